package org.tbdynamics.internal.stability.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.stability.certificate.ExactFlows;
import org.tbdynamics.internal.stability.certificate.LinearProof.Term;
import org.tbdynamics.internal.stability.certificate.TermSum;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/**
 * The rate of change of a weighted sum of some infected compartments, in groups. Each group is one of them, the driver,
 * times a linear function over a linear divisor. A flow of any other form is replaced by such a bound where it adds to
 * the sum, and by zero where it takes away.
 */
final class DriverGroups {
    /** The terms that are proportional to one compartment and share a divisor. */
    record Group(int driver, Ratio divisor) {}

    /**
     * A term of a group's numerator.
     *
     * @param other the compartment in it, or -1
     * @param gains what one unit of the flow adds to each compartment
     * @param onlyAsGain whether it is an upper bound on a flow, and so counts only if the flow adds to the sum
     */
    record Entry(int other, Ratio coefficient, Map<Integer, Ratio> gains, boolean onlyAsGain) {}

    /** A flow that is not negative, and its upper bound if one is known. */
    private record Curved(
            String name, Ratio shape, @Nullable Ratio bound, Map<Integer, Ratio> gains) {}

    final BitSet members;
    final Map<Group, List<Entry>> groups = new LinkedHashMap<>();
    private final Map<Ratio, Curved> curved = new LinkedHashMap<>();
    private final Map<Ratio, Polytope.Affine> divisors = new HashMap<>();
    private final ProofDraft draft;
    private final BitSet infected;

    DriverGroups(ProofDraft draft, ExactFlows flows, BitSet members, BitSet infected) {
        this.draft = draft;
        this.members = members;
        this.infected = infected;
        for (int i = 0; i < flows.edges().size(); i++) {
            ResolvedFlow edge = flows.edges().get(i);
            Map<Integer, Ratio> gains = new HashMap<>();
            if (edge.to() >= 0 && members.get(edge.to())) {
                gains.put(edge.to(), draft.algebra.one());
            }
            if (edge.from() >= 0 && members.get(edge.from())) {
                gains.merge(edge.from(), draft.algebra.of(-1), Ratio::plus);
            }
            for (Ratio part : gains.isEmpty() ? List.<Ratio>of() : flows.parts(i)) {
                if (isSimple(part)) {
                    add(part, edge, gains, false);
                } else {
                    addCurved(part, edge, gains);
                }
            }
        }
    }

    Polytope.Affine divisor(Group group) {
        return divisors.computeIfAbsent(group.divisor, divisor -> {
            TermSum sum = new TermSum(draft.model).add(divisor);
            Polytope.Affine affine = new Polytope.Affine(draft.algebra.zero());
            sum.terms().forEach((shape, coefficient) -> affine.add(sum.compartment(shape), coefficient));
            return affine;
        });
    }

    Polytope.Affine numerator(Group group, Map<Integer, Ratio> weights) {
        Polytope.Affine sum = new Polytope.Affine(draft.algebra.zero());
        for (Entry entry : entries(group, weights)) {
            sum.add(entry.other, entry.coefficient.times(gain(entry.gains, weights)));
        }
        return sum;
    }

    /** Returns the entries of a group that count with some weights. */
    List<Entry> entries(Group group, Map<Integer, Ratio> weights) {
        return Lists.filter(
                Objects.requireNonNull(groups.get(group)), entry -> !entry.onlyAsGain || adds(entry.gains, weights));
    }

    /** Adds the terms of -dV/dt by which the flows that were replaced fall short of their bounds. */
    void addShortfalls(List<Term> terms, Map<Integer, Ratio> weights) {
        for (Curved flow : curved.values()) {
            Ratio gain = gain(flow.gains, weights);
            if (!adds(flow.gains, weights)) {
                draft.addTerm(terms, gain.negate(), flow.shape, Expression.ONE);
            } else if (flow.bound == null) {
                throw unsuitable(flow.name);
            } else {
                draft.require(gain, false, "the effect of flow '" + flow.name + "' has no known sign");
                draft.addTerm(terms, gain, flow.bound.minus(flow.shape), Expression.ONE);
            }
        }
    }

    /** Adds the terms of -dV/dt by which a group falls short of its bound. */
    void addTerms(List<Term> terms, Group group, Polytope.Split split) {
        Ratio shape = draft.algebra.variable(group.driver).dividedBy(group.divisor);
        split.slacks.forEach((slack, level) -> draft.addTerm(terms, level, shape, slack));
        draft.addTerm(terms, split.rest.constant, shape, Expression.ONE);
        split.rest.slopes.forEach(
                (i, slope) -> draft.addTerm(terms, slope, shape.times(draft.algebra.variable(i)), Expression.ONE));
    }

    private boolean adds(Map<Integer, Ratio> gains, Map<Integer, Ratio> weights) {
        return !draft.isNonNegative(gain(gains, weights).negate());
    }

    private Ratio gain(Map<Integer, Ratio> gains, Map<Integer, Ratio> weights) {
        return draft.algebra.sum(Lists.map(
                gains.entrySet(), gain -> gain.getValue().times(Objects.requireNonNull(weights.get(gain.getKey())))));
    }

    private boolean isSimple(Ratio part) {
        Ratio divisor = divisorOf(part);
        TermSum below = new TermSum(draft.model).add(divisor);
        return below.isAffine()
                && below.terms().values().stream().allMatch(draft::isNonNegative)
                && new TermSum(draft.model)
                        .add(part.times(divisor)).terms().keySet().stream().allMatch(shape -> {
                            List<Integer> factors = factors(shape);
                            return factors.size() <= 2
                                    && factors.stream().allMatch(i -> i < draft.size)
                                    && factors.stream().anyMatch(members::get);
                        });
    }

    private Ratio divisorOf(Ratio part) {
        return TermSum.ofState(draft.model, part.select((factor, power) -> power < 0))
                .pow(-1);
    }

    private static List<Integer> factors(Ratio monomial) {
        return monomial.numerator().terms().firstKey().variables().boxed().toList();
    }

    private void add(Ratio part, ResolvedFlow edge, Map<Integer, Ratio> gains, boolean onlyAsGain) {
        Ratio divisor = divisorOf(part);
        // Where both factors are infected, the one that the flow moves is the susceptible. But if others than the
        // members infect it too, the flow is bounded per head of those that it moves.
        int moved = edge.from() >= 0 ? edge.from() : edge.to();
        BitSet causes = draft.model.compartmentsIn(part.times(divisor));
        causes.and(infected);
        boolean perHead = !Indexing.difference(causes, members).isEmpty();
        new TermSum(draft.model).add(part.times(divisor)).terms().forEach((shape, coefficient) -> {
            List<Integer> factors = new ArrayList<>(factors(shape));
            factors.sort(
                    Comparator.comparing((Integer i) -> !members.get(i)).thenComparing(i -> (i == moved) != perHead));
            groups.computeIfAbsent(new Group(factors.get(0), divisor), group -> new ArrayList<>())
                    .add(new Entry(factors.size() > 1 ? factors.get(1) : -1, coefficient, gains, onlyAsGain));
        });
    }

    /** The branches of a split have one shape, and are bounded together. */
    private void addCurved(Ratio part, ResolvedFlow edge, Map<Integer, Ratio> gains) {
        Ratio plain = TermSum.ofState(draft.model, part);
        Ratio shape = draft.isNonNegative(plain) ? plain : plain.negate();
        if (!draft.isNonNegative(shape)) {
            throw unsuitable(edge.name());
        }
        Curved flow = curved.computeIfAbsent(shape, any -> {
            Curved made = new Curved(edge.name(), shape, bound(shape), new HashMap<>());
            if (made.bound != null) {
                add(made.bound, edge, made.gains, true);
            }
            return made;
        });
        gains.forEach((i, gain) -> flow.gains.merge(i, gain.times(part.dividedBy(shape)), Ratio::plus));
    }

    /** Returns the first simple function that is at least a shape: its linearisation, or it without saturation. */
    private @Nullable Ratio bound(Ratio shape) {
        Ratio sizes = shape.select((factor, power) -> power < 0 && !draft.isPositive(draft.algebra.of(factor)));
        Ratio rest = shape.dividedBy(sizes);
        Ratio saturation = rest.select((factor, power) -> power < 0
                || Arrays.stream(factor.variables())
                        .anyMatch(i -> !draft.algebra.arguments(i).isEmpty()));
        Map<Integer, Ratio> none = draft.flows.zeros(members);
        Map<Integer, Ratio> nobody = draft.flows.zeros(Indexing.setOf(draft.size, i -> true));
        List<Supplier<Ratio>> candidates = new ArrayList<>(List.of(
                () -> draft.algebra.sum(members.stream()
                        .mapToObj(i -> draft.algebra
                                .variable(i)
                                .times(rest.derivative(i).substitute(none).cancelled()))
                        .toList()),
                () -> rest.dividedBy(saturation).times(saturation.substitute(nobody))));
        rest.variables().stream()
                .forEach(i -> tangents(i).forEach(line -> candidates.add(() -> rest.substitute(Map.of(i, line)))));
        for (Supplier<Ratio> candidate : candidates) {
            Ratio bound = ifDefined(candidate).times(sizes);
            if (isSimple(bound) && draft.isNonNegative(bound.minus(shape))) {
                return bound;
            }
        }
        return null;
    }

    /** Returns rational functions that a function lies on one side of. */
    private List<Ratio> tangents(int variable) {
        List<Ratio> arguments = draft.algebra.arguments(variable);
        Ratio one = draft.algebra.one();
        return switch (draft.algebra.operator(variable)) {
            case EXP -> List.of(one, one.plus(arguments.get(0)));
            case LOG -> List.of(arguments.get(0).minus(one));
            case POWER, SQRT -> List.of(one);
            case MIN, TANH, ATAN -> arguments;
            default -> List.of();
        };
    }

    /** Returns zero, which bounds no flow, for a candidate that has no value, as at a corner. */
    private Ratio ifDefined(Supplier<Ratio> candidate) {
        try {
            return candidate.get();
        } catch (TbDynamicsException e) {
            if (e.reason() != TbDynamicsException.Reason.NOT_APPLICABLE) {
                throw e;
            }
            return draft.algebra.zero();
        }
    }

    private static NoLyapunovFunctionException unsuitable(String flow) {
        return new NoLyapunovFunctionException("flow '" + flow + "' has no known bound that is linear in the infected");
    }
}
