package org.tbdynamics.internal.ode.kernels;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.compiler.codegen.GuardedProgram;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.compiler.interval.Breakpoints;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ParameterValidator;
import org.tbdynamics.internal.model.resolved.RangeConstraint;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.model.Model;

/**
 * The compiled guards of a run: the values of the checks that depend on the state or the time, followed by the
 * conditions on the state that make a rate jump.
 *
 * @param lows the least value of each check, and {@code highs} the greatest, in arrays for the test after every step
 * @param coefficients the fixed parts of the checks, if those only add and multiply them with compartments, no rate
 * jumps, and every flow stops as its source empties
 * @param breakpoints those of the constraints, if any of them depends on the time
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record GuardKernel(
        List<RangeConstraint> checks,
        double[] lows,
        double[] highs,
        Program program,
        @Nullable GuardedProgram coefficients,
        @Nullable Breakpoints breakpoints) {
    private static final double MIN_TOLERANCE = 1e-14;

    /** Returns whether nothing that is watched can fail at some parameter values, so that a run need not look. */
    public boolean isIdle(double[] parameters) {
        return coefficients != null && coefficients.holds(parameters);
    }

    /**
     * Explains the first check that fails by more than the solver's error.
     *
     * @param watched the program's results at this time and state
     */
    public Optional<String> failure(
            Model model, double[] watched, double relativeTolerance, double time, double[] state) {
        for (int i = 0; i < lows.length; i++) {
            if (!(watched[i] >= lows[i] && watched[i] <= highs[i])) {
                Optional<String> failure = checks.get(i)
                        .failure(
                                Internals.structure(model),
                                watched[i],
                                Math.max(MIN_TOLERANCE, 10 * relativeTolerance),
                                Internals.parameters(model),
                                time,
                                state);
                if (failure.isPresent()) {
                    return failure;
                }
            }
        }
        return Optional.empty();
    }

    /** Returns the monitor of a structure. */
    public static GuardKernel of(ResolvedModel structure) {
        return structure.derived(GuardKernel.class, GuardKernel::compile);
    }

    private static GuardKernel compile(ResolvedModel structure) {
        List<RangeConstraint> checks = ParameterValidator.of(structure).varyingChecks();
        Lowering lowering = new Lowering(structure);
        ExpressionDag graph = lowering.graph();
        int[] values =
                lowering.lower(checks.stream().map(RangeConstraint::value).toList());
        int[] rates = lowering.rates();
        BitSet live = graph.reach(rates);
        IntStream jumps = live.stream().filter(node -> graph.op(node).steps());
        // A step may cross both edges of a window such as abs(X - 55) < 5, and leave the condition unchanged. So the
        // sign of X - 55 is watched too, and counts as two switches.
        IntStream middles = graph
                .reach(live.stream()
                        .filter(node -> graph.op(node).compares() || graph.op(node) == Op.MAX)
                        .toArray())
                .stream()
                .filter(node -> graph.op(node) == Op.ABS)
                .map(node -> graph.apply(Op.LESS, graph.operand(node, 0), graph.constant(0)))
                .flatMap(node -> IntStream.of(node, node));
        int[] conditions =
                IntStream.concat(jumps, middles).filter(graph::onState).toArray();
        boolean plain = conditions.length == 0
                && checks.stream().allMatch(RangeConstraint::isOfSign)
                && structure.edges().stream()
                        .allMatch(edge ->
                                edge.from() == ResolvedFlow.OUTSIDE || edge.perCapita() != null || edge.infection())
                && graph.reach(values).stream()
                        .allMatch(node -> graph.isFixed(node)
                                || switch (graph.op(node)) {
                                    case STATE, ADD, MULTIPLY, DIVIDE, PER_HEAD -> true;
                                    default -> false;
                                });
        Optional<int[]> offsets = plain ? PositivityAnalysis.offsets(structure, graph, rates) : Optional.empty();
        IntUnaryOperator aboveZero = offset -> graph.subtract(offset, graph.constant(Double.MIN_NORMAL));
        int[] timed = IntStream.range(0, values.length)
                .filter(i -> checks.get(i).requirement().isEmpty() && graph.onTime(values[i]))
                .map(i -> values[i])
                .toArray();
        return new GuardKernel(
                checks,
                NumberArrays.map(checks, RangeConstraint::low),
                NumberArrays.map(checks, RangeConstraint::high),
                Program.compile(
                        graph,
                        IntStream.concat(Arrays.stream(values), Arrays.stream(conditions))
                                .toArray()),
                offsets.map(fixed -> GuardedProgram.margins(
                                graph,
                                IntStream.concat(
                                        graph.fixedParts(values),
                                        Arrays.stream(fixed).map(aboveZero))))
                        .orElse(null),
                timed.length == 0 ? null : new Breakpoints(graph, timed));
    }
}
