package org.tbdynamics.models;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.model.TimeSeries;

/**
 * One year's cases by age, in groups that cover every age once and are made of the model's bands.
 *
 * @param counts the cases of each group, youngest first
 */
record AgeDistribution(int year, Map<AgeBand, Double> counts) {
    /**
     * Returns the finest distribution of each year that has one, earliest first. The groups may overlap, and may be
     * finer than the bands.
     *
     * @throws TbDynamicsException if a count is negative, or there are data but no year has a distribution
     */
    static List<AgeDistribution> of(String name, Map<AgeBand, TimeSeries> data) {
        Map<Integer, Map<AgeBand, Double>> years = new TreeMap<>();
        data.forEach((ages, series) -> {
            for (int i = 0; i < series.size(); i++) {
                int year = calendarYear(name, series.times()[i]);
                double count = series.values()[i];
                if (count < 0) {
                    throw new TbDynamicsException("the " + name + " have a negative count, " + Numbers.exact(count)
                            + ", for the ages " + ages + " in " + year);
                }
                years.computeIfAbsent(year, any -> new TreeMap<>(YOUNGEST_FIRST))
                        .put(ages, count);
            }
        });
        List<AgeDistribution> found = years.entrySet().stream()
                .map(year -> new AgeDistribution(year.getKey(), finest(year.getValue())))
                .filter(distribution -> distribution.counts.size() > 1)
                .toList();
        if (found.isEmpty() && !years.isEmpty()) {
            throw new TbDynamicsException("the " + name + " cannot be matched to the model's bands " + AgeModel.BANDS
                    + ": in no year do the groups "
                    + data.keySet().stream().sorted(YOUNGEST_FIRST).toList()
                    + " cover every age and divide where two bands meet");
        }
        return found.stream().filter(distribution -> distribution.total() > 0).toList();
    }

    static final Comparator<AgeBand> YOUNGEST_FIRST =
            Comparator.comparingDouble(AgeBand::from).thenComparingDouble(AgeBand::to);

    static int calendarYear(String name, double time) {
        if (time != Math.rint(time)) {
            throw new TbDynamicsException(
                    "the " + name + " must be given by calendar year, not at " + Numbers.exact(time));
        }
        return (int) time;
    }

    double total() {
        return counts.values().stream().mapToDouble(Double::doubleValue).sum();
    }

    /** Finds the chain of groups from birth on that passes most bounds of bands, and adds up those between bounds. */
    private static Map<AgeBand, Double> finest(Map<AgeBand, Double> youngestFirst) {
        Map<Double, List<Map.Entry<AgeBand, Double>>> chains = new TreeMap<>(Map.of(0.0, List.of()));
        for (Map.Entry<AgeBand, Double> group : youngestFirst.entrySet()) {
            List<Map.Entry<AgeBand, Double>> before = chains.get(group.getKey().from());
            if (before != null) {
                List<Map.Entry<AgeBand, Double>> chain = new ArrayList<>(before);
                chain.add(group);
                chains.merge(group.getKey().to(), chain, (old, other) -> bounds(other) > bounds(old) ? other : old);
            }
        }
        Map<AgeBand, Double> merged = new LinkedHashMap<>();
        double from = 0;
        double sum = 0;
        for (Map.Entry<AgeBand, Double> group : chains.getOrDefault(Double.POSITIVE_INFINITY, List.of())) {
            sum += group.getValue();
            double to = group.getKey().to();
            if (AgeGroups.isBound(to)) {
                merged.put(new AgeBand(from, to), sum);
                from = to;
                sum = 0;
            }
        }
        return merged;
    }

    private static long bounds(List<Map.Entry<AgeBand, Double>> chain) {
        return chain.stream()
                .filter(group -> AgeGroups.isBound(group.getKey().to()))
                .count();
    }
}
