package org.tbdynamics.internal.steadystate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.math.linear.Vectors;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lazy;

/**
 * The weights w for which w · f(x) = 0 at every x, so that w · x never changes.
 *
 * <p>They are the common left null space of f and its Jacobian at arbitrary states. That finds closed populations, and
 * also those kept constant by births that balance deaths, which the arrows of the diagram alone do not show. Each law
 * has weight 1 on a component of its own and 0 on those of the other laws, and so can stand in for that equation.
 */
public final class ConservationLaws {
    /** A sum this much smaller than its terms is taken to be zero. */
    private static final double CANCELLED = 1e-13;

    /**
     * Terms can cancel within a derivative, as births and deaths do in mu - mu - x. This weight on the terms of the
     * equation allows them a few units of rounding. It is only for the sum of a group, whose members share a unit.
     */
    private static final double HIDDEN_TERMS = 0.01;

    /** The relative tolerance within which a total counts as kept. */
    private static final double TOTAL_TOLERANCE = 1e-10;

    private static final int SAMPLES = 16;

    /** How many states are tried in which the groups differ widely in size, and by how many decades at most. */
    private static final int RESCALED_SAMPLES = 24;

    private static final int MAX_DECADES = 45;

    /** Terms smaller than this have lost digits to underflow. */
    private static final double MIN_MAGNITUDE = 1e-280;

    /** The field and its derivatives at one state. */
    private static final class Sample {
        final double[] state;
        final CsrMatrix columns;
        final double[] rates;
        final double[] magnitudes;

        Sample(VectorField field, double[] state) {
            this.state = state;
            columns = field.jacobian(state).transpose();
            rates = field.rates(state);
            magnitudes = field.magnitudes(state);
        }
    }

    private final int size;

    /** The laws by their own component. An empty array stands for the unit vector. */
    private final TreeMap<Integer, double[]> laws = new TreeMap<>();

    /**
     * Finds the laws of a field among the components whose scale, a typical value, is not 0; the others are held at
     * zero. The sums of its groups are tried first, because they are the usual laws and have no rounding in their
     * weights.
     */
    public ConservationLaws(VectorField field, double[] scales, List<int[]> groups) {
        size = field.size();
        SplittableRandom random = new SplittableRandom(size);
        // All but the first state are lopsided, to reach flows that run only while some compartment is small.
        List<Lazy<Sample>> samples = IntStream.range(0, SAMPLES)
                .mapToObj(i -> Arrays.stream(scales)
                        .map(scale -> scale * Math.exp(-(i == 0 ? 1.5 : 7) * random.nextDouble()))
                        .toArray())
                .map(state -> new Lazy<>(() -> new Sample(field, state)))
                .toList();
        Map<Integer, double[]> sums = new TreeMap<>();
        for (int[] group : groups) {
            int[] members = Arrays.stream(group).filter(i -> scales[i] > 0).toArray();
            if (members.length > 0 && Arrays.stream(members).noneMatch(sums::containsKey)) {
                double[] weights = new double[size];
                Arrays.stream(members).forEach(i -> weights[i] = 1);
                laws.put(members[0], weights);
                imposeAll(samples, HIDDEN_TERMS);
                sums.putAll(laws);
                laws.clear();
            }
        }
        IntStream.range(0, size)
                .filter(i -> scales[i] > 0 && !sums.containsKey(i))
                .forEach(i -> laws.put(i, new double[0]));
        imposeAll(samples, 0);
        laws.replaceAll(this::dense);
        sums.values().forEach(sum -> laws.forEach((own, other) -> subtract(sum, sum[own], other)));
        laws.putAll(sums);
        if (!laws.isEmpty() && !field.system().jacobian().isConstant()) {
            imposeAtOtherScales(field, scales, groups, random);
        }
    }

    /**
     * Returns the groups of some compartments that people move between, then all of the people, by position among them.
     */
    public static List<int[]> groups(ResolvedModel structure, int[] compartments) {
        List<int[]> arcs = new ArrayList<>();
        for (ResolvedFlow edge : structure.edges()) {
            int from = Arrays.binarySearch(compartments, edge.from());
            int to = Arrays.binarySearch(compartments, edge.to());
            if (from >= 0 && to >= 0) {
                arcs.addAll(List.of(new int[] {from, to}, new int[] {to, from}));
            }
        }
        List<int[]> groups =
                new ArrayList<>(Digraph.ofArcs(compartments.length, arcs).components());
        groups.add(
                Indexing.where(compartments.length, i -> !structure.vocabulary().isReservoir(compartments[i])));
        return groups;
    }

    private ConservationLaws(int size) {
        this.size = size;
    }

    /** Returns the same laws, recombined so that each stands in for a component with as high a score as can be. */
    public ConservationLaws preferring(double[] scores) {
        if (laws.isEmpty()) {
            return this;
        }
        ConservationLaws result = new ConservationLaws(size);
        List<double[]> rows = laws.values().stream().map(double[]::clone).toList();
        for (double[] row : rows) {
            int[] members = Indexing.where(size, i -> row[i] != 0);
            int own =
                    Indexing.argMax(members, i -> Math.abs(row[i]) * scores[i]).orElseThrow();
            double weight = row[own];
            Arrays.setAll(row, i -> row[i] / weight);
            rows.stream().filter(other -> other != row).forEach(other -> subtract(other, other[own], row));
            result.laws.put(own, row);
        }
        return result;
    }

    /** Returns whether two states have the same totals. */
    public boolean agree(double[] state, double[] other) {
        return laws.entrySet().stream()
                .allMatch(law -> Math.abs(total(law.getKey(), state) - total(law.getKey(), other))
                        <= TOTAL_TOLERANCE
                                * IntStream.range(0, size)
                                        .mapToDouble(i -> Math.abs(law.getValue()[i]) * (state[i] + other[i]))
                                        .sum());
    }

    /** Returns a Jacobian among the free components, those that have no law of their own, at fixed totals. */
    public DMatrixRMaj eliminatedFrom(CsrMatrix jacobian, int[] free) {
        DMatrixRMaj matrix = CsrMatrix.dense(free.length, free.length);
        jacobian.forEach((row, column, value) -> {
            int kept = Arrays.binarySearch(free, row);
            double[] law = of(column);
            if (kept >= 0 && law == null) {
                matrix.add(kept, Arrays.binarySearch(free, column), value);
            }
            for (int j = 0; kept >= 0 && law != null && j < free.length; j++) {
                matrix.add(kept, j, -value * law[free[j]]);
            }
        });
        return matrix;
    }

    /** Returns the number of laws. */
    public int count() {
        return laws.size();
    }

    /** Returns the law that stands in for a component's equation, or null. It must not be changed. */
    public double @Nullable [] of(int component) {
        return laws.get(component);
    }

    /** Returns w · x for the law that stands in for a component's equation. */
    public double total(int component, double[] state) {
        return Vectors.dot(Objects.requireNonNull(laws.get(component)), state);
    }

    /** Returns whether a change in the right-hand side leaves every law intact, to within rounding. */
    public boolean annihilate(double[] change) {
        return laws.entrySet().stream()
                .allMatch(law -> Math.abs(total(law.getKey(), change))
                        <= TOTAL_TOLERANCE
                                * IntStream.range(0, size)
                                        .mapToDouble(i -> Math.abs(law.getValue()[i] * change[i]))
                                        .sum());
    }

    private void imposeAll(List<Lazy<Sample>> samples, double hiddenTerms) {
        for (int i = 0; i < samples.size() && !laws.isEmpty(); i++) {
            Sample sample = samples.get(i).get();
            CsrMatrix columns = sample.columns;
            for (int column = 0; column < size && !laws.isEmpty(); column++) {
                int first = columns.start(column);
                if (sample.state[column] > 0) {
                    int[] rows = columns.pattern(column);
                    double perMember = hiddenTerms / sample.state[column];
                    impose(
                            rows,
                            k -> columns.value(first + k),
                            k -> Math.abs(columns.value(first + k)) + perMember * sample.magnitudes[rows[k]]);
                }
            }
            impose(IntStream.range(0, size).toArray(), k -> sample.rates[k], k -> sample.magnitudes[k]);
        }
    }

    /**
     * Each group may have a unit of its own. At the wrong sizes an infection can be so fast that the deaths beside it
     * round to nothing, and a total looks conserved. Only the rates are used, since their rounding is known.
     */
    private void imposeAtOtherScales(VectorField field, double[] scales, List<int[]> groups, SplittableRandom random) {
        int[] all = IntStream.range(0, size).toArray();
        // With one population, listed again as all the people, only its size matters, and the smallest says most.
        int count = groups.size() > 2 ? RESCALED_SAMPLES : 1;
        for (int sample = 0; sample < count && !laws.isEmpty(); sample++) {
            double[] sizes = new double[size];
            for (int[] group : groups) {
                double factor = Math.pow(10, -MAX_DECADES * (sample == 0 ? 1 : random.nextDouble()));
                Arrays.stream(group).filter(i -> sizes[i] == 0).forEach(i -> sizes[i] = factor * scales[i]);
            }
            // One state can rule out only one law.
            for (int before = -1; before != laws.size(); ) {
                before = laws.size();
                double[] state = Arrays.stream(sizes)
                        .map(typical -> typical * random.nextDouble(0.2, 1))
                        .toArray();
                double[] rates = field.rates(state);
                double[] magnitudes = field.magnitudes(state);
                impose(all, k -> rates[k], k -> Math.max(magnitudes[k], MIN_MAGNITUDE));
            }
        }
    }

    /** Keeps only the combinations of the laws that are orthogonal to a sparse vector. */
    private void impose(int[] indices, IntToDoubleFunction values, IntToDoubleFunction magnitudes) {
        Map<Integer, Double> products = new TreeMap<>();
        BitSet touched = Indexing.setOf(Arrays.stream(indices));
        laws.forEach((own, weights) -> {
            if (weights.length == 0 && !touched.get(own)) {
                return;
            }
            double sum = 0;
            double magnitude = 0;
            for (int k = 0; k < indices.length; k++) {
                double weight = weights.length > 0 ? weights[indices[k]] : indices[k] == own ? 1 : 0;
                if (weight != 0) {
                    sum += weight * values.applyAsDouble(k);
                    magnitude += Math.abs(weight) * magnitudes.applyAsDouble(k);
                }
            }
            if (Math.abs(sum) > CANCELLED * magnitude) {
                products.put(own, sum);
            }
        });
        if (products.isEmpty()) {
            return;
        }
        int pivot = Collections.max(
                        products.entrySet(), Comparator.comparingDouble(entry -> Math.abs(entry.getValue())))
                .getKey();
        double pivotProduct = Objects.requireNonNull(products.remove(pivot));
        double[] removed = dense(pivot, Objects.requireNonNull(laws.remove(pivot)));
        products.forEach((own, product) -> {
            double[] weights = dense(own, Objects.requireNonNull(laws.get(own)));
            subtract(weights, product / pivotProduct, removed);
            laws.put(own, weights);
        });
    }

    private static void subtract(double[] weights, double factor, double[] other) {
        for (int i = 0; i < weights.length; i++) {
            double changed = weights[i] - factor * other[i];
            weights[i] = Math.abs(changed) <= CANCELLED * Math.abs(weights[i]) ? 0 : changed;
        }
    }

    private double[] dense(int own, double[] weights) {
        if (weights.length > 0) {
            return weights;
        }
        double[] unit = new double[size];
        unit[own] = 1;
        return unit;
    }
}
