package org.tbdynamics.internal.compiler.codegen;

import java.util.function.DoubleUnaryOperator;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;

/** Loops for the operations that have no vector instruction, and so go lane by lane. */
final class LaneFunction {
    private LaneFunction() {}

    /** Returns the loop for a node, whose operands are in the rows at the places after the first. */
    static LaneLoop of(ExpressionDag graph, int node) {
        Op op = graph.op(node);
        if (op == Op.TABLE) {
            return new Unary(graph.table(node)::at);
        }
        return switch (op.arity()) {
            case 1 -> new Unary(op.isFunction() ? op.function()::value : value -> op.apply(value, 0, 0));
            case 2 -> new Binary(op);
            default -> new Selection();
        };
    }

    /** Runs that have stopped at the same breakpoint ask for the same value, so the last one is kept. */
    private static final class Unary extends LaneLoop {
        private final DoubleUnaryOperator function;

        Unary(DoubleUnaryOperator function) {
            this.function = function;
        }

        @Override
        void run(double[][] rows, int[] places, double[] numbers, int lanes) {
            double[] target = rows[places[0]];
            double[] argument = rows[places[1]];
            for (int lane = 0; lane < lanes; lane++) {
                boolean same = lane > 0
                        && Double.doubleToRawLongBits(argument[lane]) == Double.doubleToRawLongBits(argument[lane - 1]);
                target[lane] = same ? target[lane - 1] : function.applyAsDouble(argument[lane]);
            }
        }
    }

    private static final class Binary extends LaneLoop {
        private final Op op;

        Binary(Op op) {
            this.op = op;
        }

        @Override
        void run(double[][] rows, int[] places, double[] numbers, int lanes) {
            double[] target = rows[places[0]];
            double[] left = rows[places[1]];
            double[] right = rows[places[2]];
            for (int lane = 0; lane < lanes; lane++) {
                target[lane] = op.apply(left[lane], right[lane], 0);
            }
        }
    }

    private static final class Selection extends LaneLoop {
        @Override
        void run(double[][] rows, int[] places, double[] numbers, int lanes) {
            double[] target = rows[places[0]];
            double[] condition = rows[places[1]];
            double[] then = rows[places[2]];
            double[] otherwise = rows[places[3]];
            for (int lane = 0; lane < lanes; lane++) {
                target[lane] = condition[lane] != 0 ? then[lane] : otherwise[lane];
            }
        }
    }
}
