package org.tbdynamics.internal.stability.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.RatioMatrix;
import org.tbdynamics.internal.math.exact.Rationals;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.nextgeneration.CompartmentRoles;
import org.tbdynamics.internal.stability.certificate.LinearProof.Bound;
import org.tbdynamics.internal.stability.certificate.LinearProof.Comparison;
import org.tbdynamics.internal.stability.certificate.LinearProof.Row;
import org.tbdynamics.internal.stability.certificate.LinearProof.Term;
import org.tbdynamics.internal.stability.certificate.TermSum;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/**
 * Finds bounds by comparison with linear systems: on the population, on the groups whose sizes divide, on compartments
 * that infection only drains, and on reservoirs.
 */
final class RegionSearch {
    /** A sum this close to 1 is that of proportions, which were rounded. */
    private static final double UNIT_TOLERANCE = 1e-13;

    /** A rate of change: an affine function, plus terms that are not negative. */
    record Estimate(Polytope.Affine linear, List<Term> terms) {}

    final List<Comparison> comparisons = new ArrayList<>();
    final Polytope polytope;
    final Map<BitSet, Ratio> conserved = new LinkedHashMap<>();
    final List<BitSet> divisors;
    private final ProofDraft draft;
    private final BitSet people;
    private final double[] start;

    /** Finds the conserved totals. */
    RegionSearch(ProofDraft draft, double[] start) {
        this.draft = draft;
        this.start = start;
        this.polytope = new Polytope(draft.size);
        this.people = Indexing.setOf(
                draft.size, i -> !draft.model.structure().vocabulary().isReservoir(i));
        this.divisors = IntStream.range(0, draft.flows.edges().size())
                .mapToObj(draft.flows::parts)
                .flatMap(List::stream)
                .flatMap(part -> part.select((factor, power) -> power < 0).factors().keySet().stream())
                .distinct()
                .map(draft.algebra::of)
                .filter(divisor -> !draft.isPositive(divisor))
                .map(draft.model::compartmentsIn)
                .filter(members -> !members.isEmpty())
                .distinct()
                .toList();
        List<BitSet> parts = parts();
        polytope.families.add(List.of(people));
        polytope.families.add(parts);
        parts.forEach(this::conserve);
        if (conserved.isEmpty()) {
            conserve(people);
        }
    }

    /**
     * Finds the other bounds.
     *
     * @param always whether to cap the compartments of a closed population too, which need not start within such caps
     */
    void run(boolean always) {
        List<BitSet> groups = new ArrayList<>();
        Stream.concat(divisors.stream(), strata())
                .filter(group -> !group.equals(people) && !group.isEmpty())
                .forEach(group -> {
                    if (groups.stream().noneMatch(group::intersects)) {
                        groups.add(group);
                    }
                });
        if (!groups.isEmpty()) {
            polytope.families.add(groups);
        }
        for (List<BitSet> family : polytope.families) {
            if (conserved.size() < 2 || !family.equals(List.of(people))) {
                compare(family, false, Map.of());
                compare(family, true, Map.of());
            }
        }
        divisors.stream()
                .filter(group -> !staysPositive(group))
                .forEach(group -> compare(List.of(group), false, Map.of()));
        BitSet unbounded = (BitSet) people.clone();
        polytope.uppers.keySet().forEach(unbounded::andNot);
        if (!unbounded.isEmpty()) {
            shrink();
        }
        if (divisors.stream().allMatch(this::staysPositive)
                && (always || comparisons.stream().noneMatch(Comparison::fromStart))) {
            compare(singly(people), true, Map.of());
        }
        compare(singly(Indexing.setOf(draft.size, i -> !people.get(i))), true, Map.of());
    }

    /** Returns the strata, by the endings that stratification gave to the names of the susceptible. */
    private Stream<BitSet> strata() {
        SymbolTable vocabulary = draft.model.structure().vocabulary();
        BitSet sources = CompartmentRoles.of(draft.model.structure()).sources();
        return vocabulary.definitions().keySet().stream()
                .filter(vocabulary::hasMembers)
                .flatMap(total -> vocabulary.members(total).stream()
                        .filter(name -> name.startsWith(total)
                                && vocabulary.compartment(name) >= 0
                                && sources.get(vocabulary.compartment(name)))
                        .map(name -> name.substring(total.length())))
                .distinct()
                .map(ending -> Indexing.setOf(
                        people.stream().filter(i -> draft.compartment(i).endsWith(ending))))
                .filter(group -> group.cardinality() > 1);
    }

    private boolean staysPositive(BitSet group) {
        return polytope.lowers.entrySet().stream()
                .anyMatch(lower -> Indexing.difference(lower.getKey(), group).isEmpty()
                        && draft.isPositive(lower.getValue().value()));
    }

    private static List<BitSet> singly(BitSet compartments) {
        return compartments.stream()
                .mapToObj(i -> Indexing.setOf(IntStream.of(i)))
                .toList();
    }

    /** Returns the sets of compartments that people move within. */
    private List<BitSet> parts() {
        List<int[]> arcs = draft.flows.edges().stream()
                .filter(edge -> edge.from() >= 0 && edge.to() >= 0 && people.get(edge.from()) && people.get(edge.to()))
                .map(edge -> new int[] {edge.from(), edge.to()})
                .toList();
        return Digraph.ofArcs(draft.size, arcs).undirected().components().stream()
                .map(part -> Indexing.setOf(Arrays.stream(part)))
                .filter(people::intersects)
                .toList();
    }

    private void conserve(BitSet members) {
        if (draft.flows.change(draft.flows.ones(members)).isZero(draft.model.signs())) {
            Ratio size = initialSize(members);
            conserved.put(members, size);
            comparisons.add(new Comparison(
                    List.of(
                            new Row(note(members, true, size), Map.of(), List.of()),
                            new Row(note(members, false, size), Map.of(), List.of())),
                    true));
        }
    }

    /** Bounds a population that never grows by its initial size. */
    private void shrink() {
        Estimate estimate = estimate(people, true);
        if (estimate != null
                && draft.isNonNegative(estimate.linear.constant)
                && estimate.linear.slopes.values().stream().allMatch(draft::isNonNegative)) {
            addRemainder(estimate.terms, estimate.linear, draft.algebra.one());
            Row row = new Row(note(people, true, initialSize(people)), Map.of(), List.copyOf(estimate.terms));
            comparisons.add(new Comparison(List.of(row), true));
        }
    }

    private Ratio initialSize(BitSet members) {
        if (draft.model.isForAllParameters()) {
            return draft.initialTotal();
        }
        Ratio sum = draft.algebra.sum(members.stream()
                .mapToObj(i -> draft.algebra.of(Rationals.decimal(start[i])))
                .toList());
        return Math.abs(Rationals.toDouble(sum.scale()) - 1) < UNIT_TOLERANCE ? draft.algebra.one() : sum;
    }

    private Bound note(BitSet members, boolean upper, Ratio limit) {
        if (limit.isNumber() && !Double.isFinite(Rationals.toDouble(limit.scale()))) {
            throw new NoLyapunovFunctionException("a bound on the solutions overflows");
        }
        Bound bound = new Bound(draft.total(members), upper, limit.toExpression());
        Polytope.Limit known = new Polytope.Limit(limit, bound.slack());
        (upper ? polytope.uppers : polytope.lowers).put(members, known);
        if (upper && members.cardinality() == 1) {
            polytope.caps.put(members.nextSetBit(0), known);
        }
        return bound;
    }

    /**
     * Bounds as many of some disjoint totals as form a stable linear system.
     *
     * @param improved estimates to use for some of the totals, even if they have bounds already
     */
    void compare(List<BitSet> family, boolean upper, Map<BitSet, Estimate> improved) {
        Map<BitSet, Estimate> rows = new LinkedHashMap<>();
        for (BitSet members : family) {
            boolean known = (upper ? polytope.uppers : polytope.lowers).containsKey(members);
            Estimate estimate =
                    improved.containsKey(members) ? improved.get(members) : known ? null : estimate(members, upper);
            if (estimate != null) {
                rows.put(members, withPopulation(members, upper, estimate));
            }
        }
        for (int before = -1; before != rows.size(); ) {
            before = rows.size();
            BitSet covered = rows.keySet().stream().reduce(new BitSet(), Indexing::union);
            rows.entrySet().removeIf(row -> !fits(row.getKey(), row.getValue().linear, upper, covered));
        }
        if (!rows.isEmpty()) {
            solve(List.copyOf(rows.keySet()), List.copyOf(rows.values()), upper);
        }
    }

    private boolean fits(BitSet members, Polytope.Affine linear, boolean upper, BitSet covered) {
        Ratio own = leastOver(members, linear);
        return draft.isPositive(upper ? own : own.negate())
                && linear.slopes.entrySet().stream()
                        .allMatch(slope -> members.get(slope.getKey())
                                || draft.isNonNegative(slope.getValue())
                                || (upper
                                        && covered.get(slope.getKey())
                                        && draft.isNonNegative(slope.getValue().negate())));
    }

    private Ratio leastOver(BitSet members, Polytope.Affine linear) {
        return draft.least(members.stream().mapToObj(linear::slope).toList());
    }

    private void solve(List<BitSet> totals, List<Estimate> estimates, boolean upper) {
        Ratio sign = draft.algebra.of(upper ? -1 : 1);
        List<List<Ratio>> matrix = Lists.tabulate(
                totals.size(),
                i -> Lists.tabulate(totals.size(), j -> {
                    Ratio entry = sign.times(leastOver(totals.get(j), estimates.get(i).linear));
                    return i == j || draft.isNonNegative(entry) ? entry : draft.algebra.zero();
                }));
        RatioMatrix losses =
                new RatioMatrix(totals.size(), (i, j) -> matrix.get(i).get(j).negate());
        if (!losses.pivots().stream().allMatch(draft::isPositive)) {
            return;
        }
        List<Ratio> exact = losses.solve(Lists.map(estimates, row -> sign.times(row.linear.constant)));
        if (exact.stream().allMatch(limit -> !upper && draft.isNonNegative(limit.negate()))) {
            return;
        }
        List<Ratio> limits = Lists.tabulate(totals.size(), i -> {
            Expression total = draft.total(totals.get(i));
            String name = total.operator() == Operator.NAME ? total.name() : "N";
            return draft.name(name + (upper ? "_max" : "_min"), exact.get(i), true);
        });
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < totals.size(); i++) {
            Map<Integer, Expression> coupling = new TreeMap<>();
            Polytope.Affine left = new Polytope.Affine(draft.algebra.zero());
            left.slopes.putAll(estimates.get(i).linear.slopes);
            for (int j = 0; j < totals.size(); j++) {
                Ratio entry = matrix.get(i).get(j);
                if (!entry.isZero()) {
                    coupling.put(j, entry.toExpression());
                    totals.get(j).stream()
                            .forEach(k -> left.add(k, sign.times(entry).negate()));
                }
            }
            List<Term> terms = new ArrayList<>(estimates.get(i).terms);
            addRemainder(terms, left, draft.algebra.one());
            rows.add(new Row(note(totals.get(i), upper, limits.get(i)), coupling, List.copyOf(terms)));
        }
        comparisons.add(new Comparison(List.copyOf(rows), false));
    }

    /** Adds a term for each part of an affine function, times a shape. */
    void addRemainder(List<Term> terms, Polytope.Affine remainder, Ratio shape) {
        draft.addTerm(terms, remainder.constant, shape, Expression.ONE);
        remainder.slopes.forEach(
                (i, slope) -> draft.addTerm(terms, slope, shape.times(draft.algebra.variable(i)), Expression.ONE));
    }

    /** Replaces what the whole population contributes, as by births or shedding, with its bound. */
    private Estimate withPopulation(BitSet members, boolean upper, Estimate estimate) {
        Polytope.Split split = new Polytope.Split(estimate.linear);
        boolean reservoir = !members.intersects(people);
        List<BitSet> populations = conserved.size() > 1 ? List.copyOf(conserved.keySet()) : List.of(people);
        for (BitSet population : populations) {
            Polytope.Limit limit = (upper ? polytope.uppers : polytope.lowers).get(population);
            List<Ratio> slopes = Indexing.difference(population, members).stream()
                    .mapToObj(estimate.linear::slope)
                    .toList();
            if (limit == null || slopes.isEmpty() || !(upper || conserved.containsKey(population))) {
                continue;
            }
            Ratio level = upper && !reservoir
                    ? draft.least(Lists.map(slopes, Ratio::negate))
                    : draft.least(slopes).negate();
            if (draft.isNonNegative(upper ? level : level.negate())) {
                split.use(population, limit, upper, level);
            }
        }
        List<Term> terms = new ArrayList<>(estimate.terms);
        split.slacks.forEach((slack, level) -> draft.addTerm(terms, level, draft.algebra.one(), slack));
        return new Estimate(split.rest, terms);
    }

    /** Estimates the rate of change of the slack of a bound on a total, or returns null. */
    @Nullable
    Estimate estimate(BitSet members, boolean upper) {
        TermSum change = new TermSum(draft.model)
                .add(draft.algebra.of(upper ? -1 : 1), draft.flows.change(draft.flows.ones(members)))
                .cancelled();
        Estimate estimate = new Estimate(new Polytope.Affine(draft.algebra.zero()), new ArrayList<>());
        for (Map.Entry<Ratio, Ratio> term : change.terms().entrySet()) {
            Ratio shape = term.getKey();
            Ratio coefficient = term.getValue();
            if (shape.isNumber() || change.compartment(shape) >= 0) {
                estimate.linear.add(change.compartment(shape), coefficient);
                continue;
            }
            Ratio line = draft.isNonNegative(coefficient)
                    ? tangent(shape)
                    : members.cardinality() > 1 ? lineAbove(shape, members) : null;
            if (line == null || !draft.isNonNegative(coefficient.times(gap(shape, line)))) {
                return null;
            }
            TermSum linear = new TermSum(draft.model).add(line.times(coefficient));
            linear.terms().forEach((part, slope) -> estimate.linear.add(linear.compartment(part), slope));
            Ratio gap = gap(shape, line);
            boolean flip = !draft.isNonNegative(coefficient);
            draft.addTerm(
                    estimate.terms,
                    flip ? coefficient.negate() : coefficient,
                    flip ? gap.negate() : gap,
                    Expression.ONE);
        }
        return estimate;
    }

    /** Returns a shape minus a line, as a square if the line is its tangent. */
    private Ratio gap(Ratio shape, Ratio line) {
        int i = shape.variables().nextSetBit(0);
        if (!line.isZero() && shape.equals(draft.algebra.variable(i).pow(2))) {
            Ratio touching = line.derivative(i).dividedBy(draft.algebra.of(2));
            return draft.algebra.variable(i).minus(touching).pow(2);
        }
        return shape.minus(line);
    }

    /** Returns the tangent to the square of a logistic compartment at its carrying capacity, and otherwise zero. */
    private Ratio tangent(Ratio shape) {
        int i = shape.variables().nextSetBit(0);
        Ratio x = draft.algebra.variable(i);
        if (i >= draft.size || !shape.equals(x.pow(2))) {
            return draft.algebra.zero();
        }
        TermSum own = draft.flows.equation(i);
        Ratio crowding = own.coefficient(shape).negate();
        if (!draft.isPositive(crowding) || !draft.isPositive(own.coefficient(x))) {
            return draft.algebra.zero();
        }
        Ratio capacity = own.coefficient(x).dividedBy(crowding);
        return capacity.times(x.times(draft.algebra.of(2)).minus(capacity));
    }

    /** Returns a multiple of one compartment that is at least a saturating shape, or null. */
    private @Nullable Ratio lineAbove(Ratio shape, BitSet members) {
        Ratio divisor = shape.select((factor, power) -> power < 0).pow(-1);
        TermSum below = new TermSum(draft.model).add(divisor);
        Ratio above = shape.times(divisor);
        Ratio floor = below.coefficient(draft.algebra.one());
        if (below.compartment(above) >= 0 && draft.isPositive(floor)) {
            return above.dividedBy(floor);
        }
        return above.variables().stream()
                .mapToObj(draft.algebra::variable)
                .filter(x -> draft.isPositive(below.coefficient(x)))
                .map(x -> above.dividedBy(x).dividedBy(below.coefficient(x)))
                .filter(line -> new TermSum(draft.model).add(line).isAffine()
                        && Indexing.difference(draft.model.compartmentsIn(line), members)
                                .isEmpty())
                .findFirst()
                .orElse(null);
    }
}
