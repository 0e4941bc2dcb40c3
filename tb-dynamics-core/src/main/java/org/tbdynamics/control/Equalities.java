package org.tbdynamics.control;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.text.Numbers;

/** The conditions on the time in the limits that hold only where two sides are equal, and so often for an instant. */
final class Equalities {
    /** A difference that crosses zero smoothly is far larger this fraction of the horizon away than at the crossing. */
    private static final double NEARBY = 1e-6;

    private final int[] nodes;
    private final Program differences;

    Equalities(ExpressionDag graph, int[] excesses) {
        nodes = graph.reach(excesses).stream()
                .flatMap(node -> {
                    int a = graph.operand(node, 0);
                    if (graph.op(node) == Op.EQUAL) {
                        return IntStream.of(graph.subtract(a, graph.operand(node, 1)));
                    }
                    return graph.op(node) == Op.SELECT && !graph.op(a).compares() ? IntStream.of(a) : IntStream.empty();
                })
                .filter(graph::onTime)
                .toArray();
        differences = Program.interpret(graph, nodes);
    }

    /** Returns conditions that change at those instants. A search for changes in the equality itself can miss them. */
    IntStream crossings(ExpressionDag graph) {
        int zero = graph.constant(0);
        return Arrays.stream(nodes)
                .flatMap(node -> IntStream.of(graph.apply(Op.LESS, node, zero), graph.apply(Op.LESS, zero, node)));
    }

    /** Throws for an instant that falls between two floating-point numbers, where its limit would never apply. */
    void requireExact(Problem problem, TimeGrid grid) {
        Evaluator evaluator = differences.bind(Internals.parameters(problem.model()));
        double[] none = {};
        for (int k = 0; k < grid.nodes.length && nodes.length > 0; k++) {
            double time = grid.nodes[k];
            double[] at = evaluator.evaluate(time, none);
            double[] before = evaluator.evaluate(Math.nextDown(time), none);
            double[] after = evaluator.evaluate(Math.nextUp(time), none);
            double[] nearby = evaluator.evaluate(time + NEARBY * grid.span(), none);
            for (int i = 0; i < nodes.length; i++) {
                boolean crosses = Math.signum(at[i]) * Math.signum(before[i]) < 0
                        || Math.signum(at[i]) * Math.signum(after[i]) < 0;
                if (crosses
                        && Math.abs(at[i]) < Math.abs(nearby[i]) / 10
                        && Math.abs(before[i]) < Math.abs(nearby[i]) / 10) {
                    throw Exceptions.numericalFailure("an equality in a limit is met near t = " + Numbers.brief(time)
                            + ", but never exactly because of rounding; compare t itself with that time");
                }
            }
        }
    }
}
