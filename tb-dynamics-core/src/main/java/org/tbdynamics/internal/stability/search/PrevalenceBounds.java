package org.tbdynamics.internal.stability.search;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.hipparchus.fraction.BigFraction;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Rationals;
import org.tbdynamics.internal.stability.certificate.LinearProof.Bound;
import org.tbdynamics.internal.stability.certificate.LinearProof.Comparison;
import org.tbdynamics.internal.stability.certificate.LinearProof.Row;
import org.tbdynamics.internal.stability.certificate.LinearProof.Term;
import org.tbdynamics.internal.stability.certificate.TermSum;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/**
 * Raises the lower bounds on the groups that divide, in numbers. The first bounds let everyone die at the highest rate.
 * But those who die faster, H, leave quickly and enter slowly, so H &le; q N for some small share q in each group. That
 * limits the force of infection, which gives a smaller q, and so on.
 */
final class PrevalenceBounds {
    private static final int MAX_ROUNDS = 12;
    private static final int BISECTIONS = 12;
    private static final int DIGITS = 3;
    private static final double SMALLEST_SHARE = 1e-9;

    /** A round that leaves more than this fraction of the share is the last. */
    private static final double PROGRESS = 0.9;

    private final ProofDraft draft;
    private final RegionSearch region;
    private final List<BitSet> groups;
    private final List<RegionSearch.Estimate> sizes = new ArrayList<>();
    private final List<BitSet> frail = new ArrayList<>();

    private PrevalenceBounds(ProofDraft draft, RegionSearch region) {
        this.draft = draft;
        this.region = region;
        this.groups = region.divisors;
    }

    /** Returns whether it has added any bounds to a region. */
    static boolean tighten(ProofDraft draft, RegionSearch region) {
        List<BitSet> groups = region.divisors;
        return !groups.isEmpty()
                && groups.stream().mapToInt(BitSet::cardinality).sum()
                        == groups.stream().reduce(new BitSet(), Indexing::union).cardinality()
                && new PrevalenceBounds(draft, region).run();
    }

    private boolean run() {
        for (BitSet group : groups) {
            RegionSearch.Estimate size = region.estimate(group, false);
            if (size == null) {
                return false;
            }
            BigFraction mildest = group.stream()
                    .mapToObj(i -> size.linear().slope(i).scale())
                    .max(Comparator.naturalOrder())
                    .orElseThrow();
            sizes.add(size);
            frail.add(Indexing.setOf(
                    group.stream().filter(i -> !size.linear().slope(i).scale().equals(mildest))));
        }
        if (frail.stream().allMatch(BitSet::isEmpty)) {
            return false;
        }
        double share = 1;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            double before = share;
            share = improve(before);
            if (share > PROGRESS * before) {
                break;
            }
        }
        if (share < 1) {
            raiseLowerBounds(share);
        }
        return share < 1;
    }

    /** Proves the smallest share that follows from a known one, and returns it. */
    private double improve(double known) {
        List<RegionSearch.Estimate> exits = new ArrayList<>();
        for (BitSet members : frail) {
            RegionSearch.Estimate exit = exits(members, known);
            if (exit == null) {
                return known;
            }
            exits.add(exit);
        }
        double good = known;
        double bad = SMALLEST_SHARE;
        for (int step = 0; step < BISECTIONS; step++) {
            double share = Rationals.toDouble(Rationals.rounded(Math.sqrt(good * bad), DIGITS));
            if (share < 1
                    && IntStream.range(0, groups.size()).allMatch(i -> row(i, exits.get(i), share, false) != null)) {
                good = share;
            } else {
                bad = share;
            }
        }
        double found = good;
        if (found < known) {
            region.comparisons.add(new Comparison(
                    Lists.tabulate(groups.size(), i -> Objects.requireNonNull(row(i, exits.get(i), found, true))),
                    false));
        }
        return found;
    }

    /** Estimates -H', with each share of a group in a force of infection at its known bound. */
    private RegionSearch.@Nullable Estimate exits(BitSet members, double known) {
        TermSum change = draft.flows.change(draft.flows.ones(members));
        Polytope.Affine linear = new Polytope.Affine(draft.algebra.zero());
        List<Term> terms = new ArrayList<>();
        for (Map.Entry<Ratio, Ratio> term : change.terms().entrySet()) {
            Ratio shape = term.getKey();
            Ratio gain = term.getValue();
            if (shape.isNumber() || change.compartment(shape) >= 0) {
                linear.add(change.compartment(shape), gain.negate());
            } else if (draft.isNonNegative(gain.times(shape).negate())) {
                draft.addTerm(terms, gain.negate(), shape, Expression.ONE);
            } else if (!boundInfection(shape, gain, known, linear, terms)) {
                return null;
            }
        }
        return new RegionSearch.Estimate(linear, terms);
    }

    private boolean boundInfection(Ratio shape, Ratio gain, double known, Polytope.Affine linear, List<Term> terms) {
        Ratio divisor = shape.select((factor, power) -> power < 0).pow(-1);
        int group = groups.indexOf(draft.model.compartmentsIn(divisor));
        Ratio above = shape.times(divisor);
        int[] pair = above.variables().stream().toArray();
        if (group < 0
                || !divisor.equals(draft.sum(groups.get(group)))
                || pair.length != 2
                || pair[1] >= draft.size
                || !above.equals(draft.algebra.variable(pair[0]).times(draft.algebra.variable(pair[1])))) {
            return false;
        }
        int first = frail.get(group).get(pair[0]) || !groups.get(group).get(pair[1]) ? 0 : 1;
        int source = pair[first];
        int target = pair[1 - first];
        boolean limited = known < 1 && frail.get(group).get(source);
        Ratio perHead = draft.algebra.variable(target).dividedBy(divisor);
        Ratio others = draft.sum((limited ? frail : groups).get(group)).minus(draft.algebra.variable(source));
        linear.add(target, gain.times(number(limited ? known : 1)).negate());
        draft.addTerm(terms, gain, perHead.times(others), Expression.ONE);
        if (limited) {
            draft.addTerm(terms, gain, perHead, bound(group, known).slack());
        }
        return groups.get(group).get(source);
    }

    /** Returns the row for q N - H in one group, or null if the share is too small. Its terms are optional. */
    private @Nullable Row row(int index, RegionSearch.Estimate exit, double share, boolean withTerms) {
        Ratio q = number(share);
        Polytope.Affine left = exit.linear().plus(q, sizes.get(index).linear());
        Map<Integer, Expression> coupling = new TreeMap<>();
        for (int j = 0; j < groups.size(); j++) {
            Ratio least = draft.least(Indexing.difference(groups.get(j), frail.get(j)).stream()
                    .mapToObj(left::slope)
                    .toList());
            if (j == index ? least.scale().signum() >= 0 : least.scale().signum() < 0) {
                return null;
            }
            if (!least.isZero()) {
                coupling.put(j, withTerms ? least.dividedBy(q).toExpression() : Expression.ZERO);
                groups.get(j).stream().forEach(i -> left.add(i, least.negate()));
                frail.get(j).stream().forEach(i -> left.add(i, least.dividedBy(q)));
            }
        }
        if (left.constant.scale().signum() < 0 || !left.slopes.values().stream().allMatch(draft::isNonNegative)) {
            return null;
        }
        List<Term> terms = new ArrayList<>(exit.terms());
        if (withTerms) {
            sizes.get(index)
                    .terms()
                    .forEach(term -> terms.add(new Term(Expression.of(share).times(term.multiplier()), term.slack())));
            region.addRemainder(terms, left, draft.algebra.one());
        }
        return new Row(bound(index, share), coupling, List.copyOf(terms));
    }

    private void raiseLowerBounds(double share) {
        Map<BitSet, RegionSearch.Estimate> improved = new HashMap<>();
        for (int j = 0; j < groups.size(); j++) {
            Polytope.Affine size = sizes.get(j).linear();
            Polytope.Affine linear = new Polytope.Affine(draft.algebra.zero()).plus(draft.algebra.one(), size);
            List<Term> terms = new ArrayList<>(sizes.get(j).terms());
            if (!frail.get(j).isEmpty()) {
                Ratio excess = size.slope(
                                Indexing.difference(groups.get(j), frail.get(j)).nextSetBit(0))
                        .minus(draft.least(
                                frail.get(j).stream().mapToObj(size::slope).toList()));
                frail.get(j).stream().forEach(i -> linear.add(i, excess));
                groups.get(j).stream().forEach(i -> linear.add(i, excess.times(number(-share))));
                draft.addTerm(
                        terms, excess, draft.algebra.one(), bound(j, share).slack());
            }
            improved.put(groups.get(j), new RegionSearch.Estimate(linear, terms));
        }
        region.compare(groups, false, improved);
    }

    private Bound bound(int group, double share) {
        Expression form =
                Expression.of(share).times(draft.total(groups.get(group))).minus(draft.total(frail.get(group)));
        return new Bound(form, false, Expression.ZERO);
    }

    private Ratio number(double value) {
        return draft.algebra.of(Rationals.decimal(value));
    }
}
