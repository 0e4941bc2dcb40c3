package org.tbdynamics.internal.steadystate.search;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.math.polynomial.Dyadic;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.util.Lists;

/** The couplings as ratios of polynomials, where they are such and cannot be negative. Thread-safe. */
final class RationalCouplings {
    private static final int HIGHEST_POWER = 6;

    /** The value {@code above / below * Q^power}, where Q is the denominator that all compartments share. */
    private record Ratio(Polynomial above, Polynomial below, int power) {}

    private final ExpressionDag graph;
    private final int[] roots;
    private final int[] varying;
    private final int[] fixed;
    private final Program fixedValues;

    private RationalCouplings(ResolvedModel structure) {
        Lowering lowering = new Lowering(structure);
        graph = lowering.graph();
        roots = lowering.lower(ForceOfInfectionReduction.of(structure).expressions());
        varying = graph.reach(roots).stream().filter(graph::onState).toArray();
        IntStream operands = Arrays.stream(varying)
                .flatMap(node -> IntStream.range(0, graph.op(node).arity()).map(i -> graph.operand(node, i)));
        fixed = IntStream.concat(Arrays.stream(roots), operands)
                .filter(graph::isFixed)
                .distinct()
                .toArray();
        fixedValues = Program.interpret(graph, fixed);
    }

    static RationalCouplings of(ResolvedModel structure) {
        return structure.derived(RationalCouplings.class, RationalCouplings::new);
    }

    /** Returns u - g(x) for each coupling, cleared of fractions, given x as polynomials in u over Q; or else null. */
    @Nullable
    List<Polynomial> equations(double[] parameters, Polynomial[] state, Polynomial shared, Budget budget) {
        Ratio[] ratios = new Ratio[graph.size()];
        double[] numbers = new double[graph.size()];
        double[] values = fixedValues.bind(parameters).evaluate(0, new double[0]);
        for (int i = 0; i < fixed.length; i++) {
            if (!(values[i] >= 0 && Double.isFinite(values[i]))) {
                return null;
            }
            int places = Math.max(0, Dyadic.places(values[i]));
            numbers[fixed[i]] = values[i];
            ratios[fixed[i]] = new Ratio(
                    Polynomial.of(Dyadic.whole(values[i], places)), Polynomial.of(BigInteger.ONE.shiftLeft(places)), 0);
        }
        for (int node : varying) {
            Ratio ratio = graph.op(node) == Op.STATE
                    ? new Ratio(state[graph.index(node)], Polynomial.ONE, -1)
                    : combine(node, ratios, numbers, shared, budget);
            if (ratio == null || ratio.below.isZero()) {
                return null;
            }
            ratios[node] = ratio;
        }
        return Lists.tabulate(roots.length, i -> {
            Ratio ratio = ratios[roots[i]];
            return Polynomial.variable(i)
                    .times(ratio.below.timesPower(shared, -ratio.power, budget), budget)
                    .minus(ratio.above.timesPower(shared, ratio.power, budget));
        });
    }

    private @Nullable Ratio combine(int node, Ratio[] ratios, double[] numbers, Polynomial shared, Budget budget) {
        Ratio a = ratios[graph.operand(node, 0)];
        int second = graph.operand(node, graph.op(node).arity() > 1 ? 1 : 0);
        Ratio b = ratios[second];
        return switch (graph.op(node)) {
            case ADD -> {
                Polynomial left = a.above.timesPower(shared, a.power - b.power, budget);
                Polynomial right = b.above.timesPower(shared, b.power - a.power, budget);
                int power = Math.min(a.power, b.power);
                yield a.below.equals(b.below)
                        ? new Ratio(left.plus(right), a.below, power)
                        : new Ratio(
                                left.times(b.below, budget).plus(right.times(a.below, budget)),
                                a.below.times(b.below, budget),
                                power);
            }
            case MULTIPLY ->
                new Ratio(a.above.times(b.above, budget), a.below.times(b.below, budget), a.power + b.power);
            case DIVIDE -> new Ratio(a.above.times(b.below, budget), a.below.times(b.above, budget), a.power - b.power);
            case PER_HEAD -> new Ratio(a.below, a.above, -a.power);
            case POWER -> {
                int times = (int) numbers[second];
                yield graph.isFixed(second) && times == numbers[second] && times <= HIGHEST_POWER
                        ? new Ratio(
                                Polynomial.ONE.timesPower(a.above, times, budget),
                                Polynomial.ONE.timesPower(a.below, times, budget),
                                a.power * times)
                        : null;
            }
            default -> null;
        };
    }
}
