package org.tbdynamics.stochastic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Stratum;

/**
 * Rounds a state by the largest remainder method, one stratification after another. Each compartment's total over its
 * strata goes to the nearest whole number, halves up. Each stratum, and each total that has a name, goes to a whole
 * number next to it.
 */
final class Apportionment {
    /** The rounding error, as a fraction of a total, that dividing it among strata may leave. */
    private static final double RELATIVE_ERROR = 1e-14;

    private static final double MAX_ERROR = 1e-6;

    private final Model model;
    private final double[] values;
    private final double[] counts;
    private final double tolerance;

    /** What rounding has taken from each stratum so far, so that the same one does not win every tie. */
    private final Map<Stratum, Double> owed = new HashMap<>();

    private Apportionment(Model model, double[] values, double[] counts, List<Integer> members) {
        this.model = model;
        this.values = values;
        this.counts = counts;
        tolerance = Math.min(
                MAX_ERROR,
                RELATIVE_ERROR * members.stream().mapToDouble(i -> values[i]).sum());
    }

    /** Returns the whole numbers for a state, or throws a value that is not in the range of counts. */
    static double[] round(Model model, double[] values) {
        List<String> names = model.compartments();
        IntStream.range(0, values.length).forEach(i -> Counts.requireInRange(names.get(i), values[i]));
        double[] counts = new double[values.length];
        for (List<Integer> members :
                groups(IntStream.range(0, values.length).boxed().toList(), i -> model.unstratified(names.get(i)))) {
            Apportionment one = new Apportionment(model, values, counts, members);
            double remainder = one.remainder(members, 0);
            one.distribute(members, 0, Math.round(members.size() == 1 ? remainder : remainder + one.tolerance));
        }
        return counts;
    }

    /** Gives some strata their whole parts, and shares a number of further units among them. */
    private void distribute(List<Integer> members, int depth, long units) {
        if (members.size() == 1) {
            counts[members.get(0)] = Math.floor(values[members.get(0)]) + (double) units;
            return;
        }
        List<List<Integer>> parts = new ArrayList<>(groups(members, i -> stratum(i, depth)));
        double[] quotas =
                parts.stream().mapToDouble(part -> remainder(part, depth + 1)).toArray();
        long[] given = Arrays.stream(quotas).mapToLong(quota -> (long) quota).toArray();
        List<Stratum> strata =
                parts.stream().map(part -> stratum(part.get(0), depth)).toList();
        IntStream.range(0, quotas.length)
                .filter(k -> quotas[k] % 1 > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -(quotas[k] % 1 + owed.getOrDefault(strata.get(k), 0.0))))
                .limit(units - Arrays.stream(given).sum())
                .forEachOrdered(k -> given[k]++);
        for (int k = 0; k < given.length; k++) {
            owed.merge(strata.get(k), quotas[k] - (double) given[k], Double::sum);
            distribute(parts.get(k), depth + 1, given[k]);
        }
    }

    /** Returns the sum of the fractional parts of some strata, made whole if it is so but for rounding error. */
    private double remainder(List<Integer> members, int depth) {
        double sum = members.size() == 1
                ? values[members.get(0)] % 1
                : groups(members, i -> stratum(i, depth)).stream()
                        .mapToDouble(part -> remainder(part, depth + 1))
                        .sum();
        return Math.abs(sum - Math.rint(sum)) <= tolerance ? Math.rint(sum) : sum;
    }

    /** Erlang stages are the level below the last stratification. */
    private Stratum stratum(int compartment, int depth) {
        String name = model.compartments().get(compartment);
        List<Stratum> strata = model.strataOf(name);
        return depth < strata.size() ? strata.get(depth) : new Stratum("", name);
    }

    private static <K> Collection<List<Integer>> groups(List<Integer> members, Function<Integer, K> key) {
        return members.stream()
                .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
                .values();
    }
}
