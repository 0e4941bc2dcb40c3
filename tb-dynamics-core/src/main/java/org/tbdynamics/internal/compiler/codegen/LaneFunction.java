package org.tbdynamics.internal.compiler.codegen;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.compiler.ir.PiecewisePolynomial;

/** Loops for the operations that have no vector instruction, and so go lane by lane. */
final class LaneFunction {
    private LaneFunction() {}

    /** Returns the loop for a node, whose operands are in the rows at the places after the first. */
    static LaneLoop of(ExpressionDag graph, int node) {
        Op op = graph.op(node);
        if (op == Op.TABLE) {
            return new Table(graph.table(node));
        }
        return switch (op.arity()) {
            case 1 -> new Unary(op.isFunction() ? op.function()::value : value -> op.apply(value, 0, 0));
            case 2 -> op == Op.LESS ? new Less() : new Binary(op);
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

    /** Runs are mostly at about the same time, so the search for a piece starts from that of the run before. */
    private static final class Table extends LaneLoop {
        private final PiecewisePolynomial table;

        /** Where each piece begins, and the last ends. */
        private final double[] edges;

        private final double[][] pieces;

        Table(PiecewisePolynomial table) {
            this.table = table;
            this.edges = DoubleStream.concat(
                            DoubleStream.of(Double.NEGATIVE_INFINITY),
                            DoubleStream.concat(table.knots(), DoubleStream.of(Double.POSITIVE_INFINITY)))
                    .toArray();
            this.pieces = IntStream.range(0, edges.length - 1)
                    .mapToObj(table::coefficients)
                    .toArray(double[][]::new);
        }

        @Override
        void run(double[][] rows, int[] places, double[] numbers, int lanes) {
            double[] target = rows[places[0]];
            double[] times = rows[places[1]];
            int piece = 0;
            for (int lane = 0; lane < lanes; lane++) {
                double time = times[lane];
                if (!(time >= edges[piece] && time < edges[piece + 1])) {
                    piece = table.piece(time);
                }
                double[] coefficients = pieces[piece];
                double elapsed = piece == 0 ? 0 : time - edges[piece];
                double value = coefficients[coefficients.length - 1];
                for (int power = coefficients.length - 2; power >= 0; power--) {
                    value = value * elapsed + coefficients[power];
                }
                target[lane] = value;
            }
        }
    }

    private static final class Less extends LaneLoop {
        @Override
        void run(double[][] rows, int[] places, double[] numbers, int lanes) {
            double[] target = rows[places[0]];
            double[] left = rows[places[1]];
            double[] right = rows[places[2]];
            for (int lane = 0; lane < lanes; lane++) {
                target[lane] = left[lane] < right[lane] ? 1 : 0;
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
