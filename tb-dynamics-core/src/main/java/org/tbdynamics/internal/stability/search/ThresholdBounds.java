package org.tbdynamics.internal.stability.search;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.stability.certificate.LinearProof.Stage;
import org.tbdynamics.internal.stability.certificate.LinearProof.Term;
import org.tbdynamics.internal.util.Lists;

/**
 * Bounds dV/dt for {@link ThresholdWeights}, by showing that each group of terms is largest at the disease-free state.
 * A sign that this needs and that is not known becomes a condition. Failing that, a cruder bound is used, and the
 * condition is that the infection falls in spite of it.
 */
final class ThresholdBounds {
    private static final int BROKEN_COST = 10;

    /** A way to write a group's shortfall, and the formulas that must not be negative for it. */
    private record Option(Polytope.Split split, List<Ratio> needs) {}

    private final ProofDraft draft;
    private final DriverGroups groups;
    private final Polytope polytope;
    private final List<List<Polytope.Total>> families;
    private final Map<Integer, Ratio> state;

    ThresholdBounds(ProofDraft draft, DriverGroups groups, Polytope polytope, BitSet empty, Map<Integer, Ratio> state) {
        this.draft = draft;
        this.groups = groups;
        this.polytope = polytope;
        this.families = Lists.map(polytope.families, family -> polytope.totals(family, empty));
        this.state = state;
    }

    Stage find(ThresholdWeights found) {
        List<Term> shortfalls = new ArrayList<>();
        Polytope.Affine growth = new Polytope.Affine(draft.algebra.zero());
        for (DriverGroups.Group group : groups.groups.keySet()) {
            growth.add(group.driver(), bound(group, groups.numerator(group, found.weights), shortfalls));
        }
        groups.addShortfalls(shortfalls, found.weights);
        Ratio threshold = found.threshold;
        Ratio gap =
                threshold == null ? draft.algebra.one() : draft.algebra.one().minus(threshold);
        Expression slack = threshold == null ? Expression.ONE : Expression.ONE.minus(threshold.toExpression());
        List<Term> terms = new ArrayList<>();
        found.margins.forEach((i, margin) -> {
            Ratio fall = growth.slope(i).negate();
            if (draft.isZero(fall.minus(gap.times(margin)))) {
                draft.addTerm(terms, margin, draft.algebra.variable(i), slack);
            } else {
                draft.require(fall, true, unbounded(i));
                draft.addTerm(terms, fall, draft.algebra.variable(i), Expression.ONE);
            }
        });
        terms.addAll(shortfalls);
        return found.stage(terms);
    }

    /** Returns a bound on a group per member of its driver, and adds the terms by which the group falls short of it. */
    private Ratio bound(DriverGroups.Group group, Polytope.Affine numerator, List<Term> terms) {
        Polytope.Affine divisor = groups.divisor(group);
        Function<Ratio, Polytope.Affine> shortfall = value ->
                new Polytope.Affine(draft.algebra.zero()).plus(value, divisor).plus(draft.algebra.of(-1), numerator);
        Ratio atRest = numerator.at(state).dividedBy(divisor.at(state));
        Optional<Option> best = families.stream()
                .map(totals -> tight(shortfall.apply(atRest), totals))
                .flatMap(Optional::stream)
                .min(Comparator.comparingInt(this::cost));
        if (best.isPresent()) {
            best.get().needs.forEach(need -> draft.require(need, false, unbounded(group.driver())));
            groups.addTerms(terms, group, best.get().split);
            return atRest;
        }
        Polytope.Total all = families.get(0).get(0);
        Polytope.Limit upper = all.upper();
        Ratio level = draft.least(Stream.concat(
                                Stream.of(draft.algebra.zero()),
                                numerator.slopes.values().stream().map(Ratio::negate))
                        .toList())
                .negate();
        List<Ratio> values = new ArrayList<>(List.of(draft.algebra.zero()));
        divisor.slopes.forEach((i, slope) -> values.add(numerator.slope(i).dividedBy(slope)));
        for (Ratio value : values) {
            if (accept(group, new Polytope.Split(shortfall.apply(value)), terms)) {
                return value;
            }
        }
        if (upper != null && draft.isPositive(divisor.constant)) {
            Ratio value = numerator.constant.plus(level.times(upper.value())).dividedBy(divisor.constant);
            Polytope.Split split = new Polytope.Split(shortfall.apply(value));
            split.use(all.members(), upper, true, level);
            if (accept(group, split, terms)) {
                return value;
            }
        }
        throw new NoLyapunovFunctionException(unbounded(group.driver()));
    }

    private boolean accept(DriverGroups.Group group, Polytope.Split split, List<Term> terms) {
        boolean holds = draft.isNonNegative(split.rest.constant)
                && split.rest.slopes.values().stream().allMatch(draft::isNonNegative);
        if (holds) {
            groups.addTerms(terms, group, split);
        }
        return holds;
    }

    /** Writes a function that is zero at the disease-free state with only the slacks that are zero there too. */
    private Optional<Option> tight(Polytope.Affine function, List<Polytope.Total> totals) {
        Option sum = new Option(new Polytope.Split(function), new ArrayList<>());
        for (Polytope.Total total : totals) {
            List<Ratio> levels = new ArrayList<>(List.of(draft.algebra.zero()));
            total.members().stream()
                    .filter(i -> !at(i).isZero() && !function.slope(i).isZero())
                    .forEach(i -> levels.add(function.slope(i).negate()));
            Ratio chosen = null;
            int fewest = Integer.MAX_VALUE;
            for (int k = 0; k < levels.size() && fewest > 0; k++) {
                Option trial = new Option(new Polytope.Split(function), new ArrayList<>());
                if (apply(total, levels.get(k), trial) && cost(trial) < fewest) {
                    fewest = cost(trial);
                    chosen = levels.get(k);
                }
            }
            if (chosen == null || !apply(total, chosen, sum)) {
                return Optional.empty();
            }
        }
        return Optional.of(sum);
    }

    private boolean apply(Polytope.Total total, Ratio level, Option option) {
        if (!draft.isZero(level)) {
            boolean upper = !draft.isNonNegative(level.negate());
            Polytope.Limit limit = upper ? total.upper() : total.lower();
            Ratio size = draft.sum(total.members()).substitute(state);
            if (limit == null
                    || !draft.isZero(limit.value().minus(size))
                    || !need(upper ? level : level.negate(), option)) {
                return false;
            }
            option.split.use(total.members(), limit, upper, level);
        }
        for (int i : total.members().stream().toArray()) {
            Ratio slope = option.split.rest.slope(i);
            Polytope.Limit cap = polytope.caps.get(i);
            if (draft.isZero(slope) || (at(i).isZero() && need(slope, option))) {
                continue;
            }
            if (cap == null || !draft.isZero(cap.value().minus(at(i))) || !need(slope.negate(), option)) {
                return false;
            }
            option.split.cap(i, cap);
        }
        return true;
    }

    /** Counts the conditions, and those that the model's own values break many times over. */
    private int cost(Option option) {
        return option.needs.stream()
                .mapToInt(need -> draft.failsAtOwnValues(need) ? BROKEN_COST : 1)
                .sum();
    }

    private boolean need(Ratio formula, Option option) {
        return draft.isNonNegative(formula) || (draft.allows(formula, false) && option.needs.add(formula));
    }

    private Ratio at(int compartment) {
        return Objects.requireNonNull(state.get(compartment));
    }

    private String unbounded(int driver) {
        return "the flows from " + draft.compartment(driver) + " are not largest at the disease-free state";
    }
}
