package org.tbdynamics.internal.model.resolved;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.compiler.interval.Breakpoints;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.compiler.ir.RoundingScale;
import org.tbdynamics.internal.math.function.ElementaryFunction;
import org.tbdynamics.internal.util.Exceptions;

/**
 * The compiled conditions of a model's jumps. A condition can change only at a breakpoint in time, at a jump, or where
 * one of its <em>switches</em> changes sides: a comparison, floor, kink, pole or square of the state.
 *
 * <p>Both programs take the compartments followed by a second time, at which comparisons of the time alone are read.
 *
 * @param truths gives 1 for each condition that holds, and otherwise 0
 * @param switches gives three numbers for each switch: its side, its argument, and the scale of that one's rounding
 *     error. A comparison's side is 1 or 0, and its argument is positive on the side 1. A floor's side is its value.
 * @param floors which of the switches are floors
 * @param onState whether any condition depends on the state
 * @param held the compartments that no flow changes
 */
public record JumpConditions(
        Program truths, Program switches, BitSet floors, Breakpoints breakpoints, boolean onState, BitSet held) {

    /** Returns the conditions of a structure, or throws if one of them cannot be located. */
    public static JumpConditions of(ResolvedModel structure) {
        return structure.derived(JumpConditions.class, JumpConditions::compile);
    }

    /** Throws unless the times of all jumps and their order are known before a run, as the named result needs. */
    public static void requireScheduled(ResolvedModel structure, String result) {
        for (ResolvedJump jump : structure.jumps()) {
            boolean triggered = Formula.of(structure, jump.condition()).onState();
            if (triggered || jump.priority().isPresent()) {
                throw Exceptions.notApplicable(result + " cannot take the jump '" + jump.name() + "', "
                        + (triggered ? "whose condition depends on the state" : "which has a priority"));
            }
        }
    }

    /** Says why the jumps cannot be dropped, if the rates read a compartment that nothing else changes. */
    public static Optional<String> whyIndispensable(ResolvedModel structure) {
        for (ResolvedJump jump : structure.jumps()) {
            for (int changed : jump.values().keySet()) {
                String name = structure.compartments().get(changed);
                if (structure.edges().stream().noneMatch(edge -> edge.from() == changed || edge.to() == changed)
                        && structure
                                .vocabulary()
                                .closure(structure.edges().stream()
                                        .flatMap(edge -> edge.rate().names().stream())
                                        .toList())
                                .contains(name)) {
                    return Optional.of("its rates use " + name + ", which the jump '" + jump.name() + "' sets");
                }
            }
        }
        return Optional.empty();
    }

    /**
     * Says why rounding would decide whether a condition ever holds, if it would.
     *
     * @param moves tells the compartments that change between jumps
     */
    public static Optional<String> whyUnreliable(ExpressionDag graph, int root, IntPredicate moves) {
        BitSet continuous = continuous(graph, new int[] {root}, true, moves);
        // An equality inside a compared value only guards a formula, as in if(N == 0, 0, I / N) > 0.1.
        BitSet deciding = new BitSet();
        deciding.set(root);
        for (int node = root; node >= 0; node = deciding.previousSetBit(node - 1)) {
            if (graph.op(node) == Op.SELECT) {
                graph.operands(node).forEach(deciding::set);
            }
        }
        for (int node : graph.reach(root).stream().toArray()) {
            if (graph.op(node) != Op.EQUAL || graph.operands(node).noneMatch(continuous::get)) {
                continue;
            }
            if (graph.onState(node) ? deciding.get(node) : !comparesTimeWithConstant(graph, node)) {
                return Optional.of("tests a function of " + (graph.onState(node) ? "the state" : "time")
                        + " for equality, which rounding may never give; use >= or <=");
            }
        }
        return Optional.empty();
    }

    private static boolean comparesTimeWithConstant(ExpressionDag graph, int node) {
        return IntStream.of(0, 1)
                .anyMatch(side ->
                        graph.op(graph.operand(node, side)) == Op.TIME && graph.isFixed(graph.operand(node, 1 - side)));
    }

    private static JumpConditions compile(ResolvedModel structure) {
        Lowering lowering = new Lowering(structure);
        ExpressionDag graph = lowering.graph();
        int[] roots = lowering.lower(
                structure.jumps().stream().map(ResolvedJump::condition).toList());
        BitSet held = new BitSet();
        held.set(0, structure.size());
        structure.edges().stream()
                .flatMapToInt(edge -> IntStream.of(edge.from(), edge.to()))
                .filter(end -> end != ResolvedFlow.OUTSIDE)
                .forEach(held::clear);
        IntPredicate moves = compartment -> !held.get(compartment);
        for (int i = 0; i < roots.length; i++) {
            String name = structure.jumps().get(i).name();
            whyUnreliable(graph, roots[i], moves).ifPresent(problem -> {
                throw new TbDynamicsException("the condition of jump '" + name + "' " + problem);
            });
        }
        int[] switches = switches(graph, roots, moves);
        BitSet integrated = continuous(graph, switches, false, moves);
        BitSet floors = new BitSet();
        List<Integer> outputs = new ArrayList<>();
        for (int node : switches) {
            boolean floor = !graph.op(node).compares();
            floors.set(outputs.size() / 3, floor);
            int argument =
                    floor ? graph.operand(node, 0) : graph.subtract(graph.operand(node, 1), graph.operand(node, 0));
            // A timer such as t - last >= 1 has no noise from the solver, and switches exactly.
            boolean noisy = graph.operands(node).anyMatch(integrated::get);
            outputs.addAll(
                    List.of(node, argument, noisy ? RoundingScale.firstOrder(graph, argument) : graph.constant(0)));
        }
        return new JumpConditions(
                program(graph, roots, structure.size()),
                program(graph, outputs.stream().mapToInt(node -> node).toArray(), structure.size()),
                floors,
                new Breakpoints(graph, roots),
                Arrays.stream(roots).anyMatch(graph::onState),
                held);
    }

    private static int[] switches(ExpressionDag graph, int[] roots, IntPredicate moves) {
        BitSet continuous = continuous(graph, roots, true, moves);
        return graph.reach(roots).stream()
                .filter(node -> graph.onState(node) && graph.operands(node).anyMatch(continuous::get))
                .flatMap(node -> switchOf(graph, node, continuous))
                .distinct()
                .toArray();
    }

    private static IntStream switchOf(ExpressionDag graph, int node, BitSet continuous) {
        Op op = graph.op(node);
        if (op.isFunction()) {
            ElementaryFunction.Smoothness smoothness = op.function().smoothness();
            return smoothness == ElementaryFunction.Smoothness.KINK_AT_ZERO
                    ? IntStream.of(graph.apply(Op.LESS, graph.operand(node, 0), graph.constant(0)))
                    : smoothness == ElementaryFunction.Smoothness.STEPS ? IntStream.of(node) : IntStream.empty();
        }
        return switch (op) {
            case LESS, LESS_OR_EQUAL -> IntStream.of(node);
            case MIN, MAX -> IntStream.of(graph.apply(Op.LESS, graph.operand(node, 0), graph.operand(node, 1)));
            // A narrow peak, which samples could miss, lies at a pole or at the zero of a square.
            case DIVIDE -> signOf(graph, graph.operand(node, 1), continuous);
            case POWER -> signOf(graph, graph.operand(node, 0), continuous);
            case MULTIPLY ->
                graph.operand(node, 0) == graph.operand(node, 1)
                        ? signOf(graph, graph.operand(node, 0), continuous)
                        : IntStream.empty();
            default -> IntStream.empty();
        };
    }

    private static IntStream signOf(ExpressionDag graph, int node, BitSet continuous) {
        return continuous.get(node) && graph.onState(node)
                ? IntStream.of(graph.apply(Op.LESS, node, graph.constant(0)))
                : IntStream.empty();
    }

    /** Returns the nodes that vary continuously with some compartments, and with the time if that is asked for. */
    private static BitSet continuous(ExpressionDag graph, int[] roots, boolean withTime, IntPredicate moves) {
        BitSet continuous = new BitSet();
        for (int node : graph.reach(roots).stream().toArray()) {
            Op op = graph.op(node);
            continuous.set(
                    node,
                    (op == Op.TIME && withTime)
                            || (op == Op.STATE && moves.test(graph.index(node)))
                            || (!op.steps() && graph.operands(node).anyMatch(continuous::get)));
        }
        return continuous;
    }

    private static Program program(ExpressionDag graph, int[] outputs, int size) {
        int time = graph.time();
        int secondTime = graph.state(size);
        return Program.adaptive(
                graph,
                graph.substitute(
                        outputs,
                        node -> graph.op(node).steps() && !graph.onState(node)
                                ? graph.substitute(new int[] {node}, inner -> inner == time ? secondTime : -1)[0]
                                : -1));
    }
}
