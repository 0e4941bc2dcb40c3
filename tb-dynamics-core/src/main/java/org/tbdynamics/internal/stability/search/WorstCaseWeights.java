package org.tbdynamics.internal.stability.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Rationals;
import org.tbdynamics.internal.stability.certificate.LinearProof.Stage;
import org.tbdynamics.internal.stability.certificate.LinearProof.Term;
import org.tbdynamics.internal.util.Lists;

/**
 * Finds weights in numbers. Each group of terms is bounded by its value at its worst state in the region, which gives
 * x' &le; M x. The weights are the left Perron vector of M. The worst states depend on the weights, so the two steps
 * are repeated, beginning at the disease-free state.
 */
final class WorstCaseWeights {
    private static final int MAX_ITERATIONS = 12;
    private static final int MAX_VERTICES = 50;

    /** The largest value of a group per member of its driver, with the proof of that and a state that gives it. */
    private record Worst(Ratio value, Polytope.Split split, Map<Integer, Ratio> state) {}

    private final ProofDraft draft;
    private final DriverGroups groups;
    private final Polytope polytope;
    private final List<List<Polytope.Total>> families;
    private final int[] members;
    private final Map<DriverGroups.Group, Map<Integer, Ratio>> cases = new LinkedHashMap<>();

    WorstCaseWeights(
            ProofDraft draft, DriverGroups groups, Polytope polytope, BitSet empty, Map<Integer, Ratio> diseaseFree) {
        this.draft = draft;
        this.groups = groups;
        this.polytope = polytope;
        // The caps alone come first, since they give the shortest proof.
        this.families = Lists.map(
                Lists.prepend(List.<BitSet>of(), List.copyOf(polytope.families)),
                family -> polytope.totals(family, empty));
        this.members = groups.members.stream().toArray();
        groups.groups.keySet().forEach(group -> cases.put(group, diseaseFree));
    }

    /** Returns a function that falls everywhere in the region, or throws. */
    Stage find() {
        Map<Integer, Ratio> weights = perron(null);
        String failure = "";
        for (int iteration = 0; weights != null && iteration < MAX_ITERATIONS; iteration++) {
            Map<DriverGroups.Group, Worst> worst = new LinkedHashMap<>();
            Polytope.Affine growth = new Polytope.Affine(draft.algebra.zero());
            for (DriverGroups.Group group : groups.groups.keySet()) {
                Worst found = worst(group, groups.numerator(group, weights));
                worst.put(group, found);
                cases.put(group, found.state);
                growth.add(group.driver(), found.value);
            }
            int[] growing = Arrays.stream(members)
                    .filter(i -> growth.slope(i).scale().signum() >= 0)
                    .toArray();
            if (growing.length == 0) {
                return stage(weights, growth, worst);
            }
            failure = " from " + draft.compartment(growing[0]);
            weights = perron(weights);
        }
        throw new NoLyapunovFunctionException("the bound on the flows" + failure
                + " allows the infection to grow somewhere in the region, although R0 is below 1");
    }

    private Stage stage(Map<Integer, Ratio> weights, Polytope.Affine growth, Map<DriverGroups.Group, Worst> worst) {
        List<Term> terms = new ArrayList<>();
        growth.slopes.forEach(
                (i, slope) -> draft.addTerm(terms, slope.negate(), draft.algebra.variable(i), Expression.ONE));
        worst.forEach((group, found) -> groups.addTerms(terms, group, found.split));
        groups.addShortfalls(terms, weights);
        return new Stage(ThresholdWeights.write(draft, weights), List.copyOf(terms), null, false);
    }

    private Worst worst(DriverGroups.Group group, Polytope.Affine numerator) {
        Polytope.Affine divisor = groups.divisor(group);
        Map<Integer, Ratio> known = Objects.requireNonNull(cases.get(group));
        if (numerator.slopes.isEmpty() && divisor.slopes.isEmpty()) {
            Polytope.Split none = new Polytope.Split(new Polytope.Affine(draft.algebra.zero()));
            return new Worst(numerator.constant.dividedBy(divisor.constant), none, known);
        }
        return families.stream()
                .map(totals -> maximise(numerator, divisor, totals, known))
                .flatMap(Optional::stream)
                .min(Comparator.comparing(found -> found.value.scale()))
                .orElseThrow(() -> new NoLyapunovFunctionException("no bound is known on the number that one member of "
                        + draft.compartment(group.driver()) + " can infect"));
    }

    /** Maximises a quotient by moving to the vertex that most exceeds its present value (Dinkelbach's method). */
    private Optional<Worst> maximise(
            Polytope.Affine numerator, Polytope.Affine divisor, List<Polytope.Total> totals, Map<Integer, Ratio> from) {
        Map<Integer, Ratio> state = from;
        for (int step = 0; step < MAX_VERTICES && divisor.at(state).scale().signum() > 0; step++) {
            Ratio value = numerator.at(state).dividedBy(divisor.at(state));
            Polytope.Split split = polytope.minimise(
                    new Polytope.Affine(draft.algebra.zero())
                            .plus(value, divisor)
                            .plus(draft.algebra.of(-1), numerator),
                    totals);
            if (split == null) {
                break;
            }
            if (split.rest.constant.scale().signum() >= 0) {
                return Optional.of(new Worst(value, split, state));
            }
            state = split.vertex;
        }
        return Optional.empty();
    }

    /** Returns positive weights v for which v M is negative, or null if M lets the infection grow. */
    private @Nullable Map<Integer, Ratio> perron(@Nullable Map<Integer, Ratio> before) {
        DMatrixRMaj transposed = new DMatrixRMaj(members.length, members.length);
        double[] losses = new double[members.length];
        cases.forEach((group, state) -> {
            int row = Arrays.binarySearch(members, group.driver());
            double divisor = number(groups.divisor(group).at(state));
            double[] gains = new double[members.length];
            for (DriverGroups.Entry entry :
                    before == null ? Objects.requireNonNull(groups.groups.get(group)) : groups.entries(group, before)) {
                Ratio other = entry.other() < 0 ? draft.algebra.one() : state.get(entry.other());
                if (other != null && !other.isZero() && divisor > 0) {
                    double rate = number(entry.coefficient()) * number(other) / divisor;
                    entry.gains().forEach((i, gain) -> gains[Arrays.binarySearch(members, i)] += rate * number(gain));
                }
            }
            losses[row] -= Math.min(0, gains[row]);
            for (int column = 0; column < members.length; column++) {
                // What a driver takes from another compartment is charged to the driver, at the last weights.
                if (gains[column] >= 0 || column == row) {
                    transposed.add(row, column, gains[column]);
                } else if (before != null) {
                    Ratio relative = Objects.requireNonNull(before.get(members[column]))
                            .dividedBy(Objects.requireNonNull(before.get(group.driver())));
                    transposed.add(row, row, gains[column] * number(relative));
                }
            }
        });
        double[] weights = LinearSearch.fallingWeights(transposed, losses);
        if (weights == null || !Arrays.stream(weights).allMatch(weight -> weight > 0 && Double.isFinite(weight))) {
            return null;
        }
        Map<Integer, Ratio> exact = new TreeMap<>();
        IntStream.range(0, members.length)
                .forEach(i -> exact.put(members[i], draft.algebra.of(Rationals.decimal(weights[i]))));
        return exact;
    }

    private static double number(Ratio value) {
        return Rationals.toDouble(value.scale());
    }
}
