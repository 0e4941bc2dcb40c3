package org.tbdynamics.control;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * The only conditions on the state that a control problem may have: those that avoid a division by an empty group, as
 * in {@code if(I > 0, x / I, 0)}. Stratification writes them. They cause no jump unless the group empties.
 */
final class DivisionGuards {
    /** A comparison with a number up to this asks whether a group is empty. */
    private static final double MAX_EMPTY = 1e-30;

    private final Program groups;

    /** Finds the guards of some outputs, and throws if these have any other condition on the state or a control. */
    DivisionGuards(ExpressionDag graph, int[] outputs, int compartments) {
        IntStream.Builder found = IntStream.builder();
        BitSet live = Indexing.setOf(Arrays.stream(outputs));
        for (int node = live.length() - 1; node >= 0; node = live.previousSetBit(node - 1)) {
            Op op = graph.op(node);
            boolean branches = op == Op.SELECT && graph.onState(graph.operand(node, 0));
            int group = branches ? guardedGroup(graph, node, compartments) : -1;
            if (group >= 0) {
                found.add(group);
                live.set(branchIfOccupied(graph, node));
            } else if (branches || (op.steps() && graph.onState(node))) {
                throw Exceptions.notApplicable(
                        "a rate or a cost jumps on a condition on the state or a control, and no gradient"
                                + " can see that; use a ramp of min and max, or keep(..) for a limit");
            } else {
                for (int i = 0; i < op.arity(); i++) {
                    live.set(graph.operand(node, i));
                }
            }
        }
        groups = Program.interpret(graph, found.build().distinct().toArray());
    }

    /** Throws if a guarded group empties between two successive states, since a rate may jump there. */
    void requireNoneEmpties(Problem problem, double[] times, double[][] states) {
        Evaluator evaluator = groups.bind(Internals.parameters(problem.model()));
        double[] before = new double[groups.outputs()];
        for (int k = 0; k < times.length && before.length > 0; k++) {
            double[] sizes = evaluator.evaluate(times[k], states[k]);
            for (int i = 0; i < sizes.length; i++) {
                if (before[i] > 0 && !(sizes[i] > 0)) {
                    throw Exceptions.notApplicable(
                            "a group that a rate or a cost divides by empties near t = " + Numbers.brief(times[k])
                                    + ", and no gradient can see the jump there; let its outflow fall to 0 with it");
                }
            }
            before = sizes;
        }
    }

    /** Returns the x of {@code if(x > 0, .. / x, ..)} or {@code if(x == 0, .., .. / x)}, or else -1. */
    private static int guardedGroup(ExpressionDag graph, int select, int compartments) {
        int condition = graph.operand(select, 0);
        if (graph.op(condition) != Op.LESS && graph.op(condition) != Op.EQUAL) {
            return -1;
        }
        int side = graph.op(condition) == Op.EQUAL && graph.onState(graph.operand(condition, 0)) ? 0 : 1;
        int group = graph.operand(condition, side);
        int empty = graph.operand(condition, 1 - side);
        boolean guards = graph.op(empty) == Op.CONSTANT
                && Math.abs(graph.value(empty)) <= MAX_EMPTY
                && graph.reach(group).stream()
                        .noneMatch(node -> graph.op(node) == Op.STATE && graph.index(node) >= compartments)
                && graph.reach(branchIfOccupied(graph, select)).stream()
                        .anyMatch(node -> (graph.op(node) == Op.DIVIDE || graph.op(node) == Op.PER_HEAD)
                                && graph.operand(node, graph.op(node).arity() - 1) == group);
        return guards ? group : -1;
    }

    private static int branchIfOccupied(ExpressionDag graph, int select) {
        return graph.operand(select, graph.op(graph.operand(select, 0)) == Op.EQUAL ? 2 : 1);
    }
}
