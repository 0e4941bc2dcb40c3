package org.tbdynamics.cli;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.io.DataTable;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.model.Estimates;
import org.tbdynamics.model.TimeSeries;

/**
 * Takes a country's data by age from WHO's files, where sexes, risk factors and case definitions stand side by side, or
 * from a plain table. The groups that come back may overlap.
 */
final class WhoAgeTables {
    private static final double OPEN = Double.POSITIVE_INFINITY;
    private static final String NOTIFIED = "newrel_";
    private static final String ADULTS = "15plus";

    /** The endings of WHO's headings for notifications, and their ages. */
    private static final SortedMap<String, AgeBand> CODES = new TreeMap<>(Map.ofEntries(
            Map.entry("04", new AgeBand(0, 5)),
            Map.entry("514", new AgeBand(5, 15)),
            Map.entry("014", new AgeBand(0, 15)),
            Map.entry("1524", new AgeBand(15, 25)),
            Map.entry("2534", new AgeBand(25, 35)),
            Map.entry("3544", new AgeBand(35, 45)),
            Map.entry("4554", new AgeBand(45, 55)),
            Map.entry("5564", new AgeBand(55, 65)),
            Map.entry("65", new AgeBand(65, OPEN)),
            Map.entry(ADULTS, new AgeBand(15, OPEN))));

    /** The adults' finer groups lack those of unknown sex, and are left out if they are more than this share. */
    private static final double MAX_UNKNOWN_SEX = 0.02;

    private WhoAgeTables() {}

    static Map<AgeBand, TimeSeries> notifications(DataTable country) {
        DataTable table = country.nonNegative();
        if (table.columns().stream().noneMatch(heading -> heading.startsWith(NOTIFIED))) {
            return table.byAge();
        }
        Map<Double, Double> adults = notified(table, ADULTS);
        Map<Double, Double> unknown = optional(table, NOTIFIED + "sexunk" + ADULTS);
        Map<AgeBand, TimeSeries> groups = new LinkedHashMap<>();
        CODES.forEach((code, ages) -> {
            Map<Double, Double> counts = notified(table, code);
            if (ages.from() >= 15 && !code.equals(ADULTS)) {
                counts.keySet()
                        .removeIf(year ->
                                unknown.getOrDefault(year, 0.0) > MAX_UNKNOWN_SEX * adults.getOrDefault(year, 0.0));
            }
            if (!counts.isEmpty()) {
                groups.put(ages, series(counts.keySet(), counts));
            }
        });
        return groups;
    }

    static Map<AgeBand, TimeSeries> incidence(DataTable country) {
        DataTable table = country.nonNegative();
        if (!table.columns().containsAll(List.of("sex", "best"))) {
            return table.byAge();
        }
        table = only(only(only(table, "measure", "inc"), "unit", "num"), "risk_factor", "all");
        if (!table.distinct("sex").containsAll(List.of("f", "m"))) {
            return table.where("sex", "a").byAge("best");
        }
        Map<AgeBand, TimeSeries> women = table.where("sex", "f").byAge("best");
        Map<AgeBand, TimeSeries> men = table.where("sex", "m").byAge("best");
        if (!women.keySet().equals(men.keySet())) {
            throw new TbDynamicsException("the incidence by age has the groups " + women.keySet() + " for women, but "
                    + men.keySet() + " for men");
        }
        Map<AgeBand, TimeSeries> both = new LinkedHashMap<>(women);
        men.forEach((ages, counts) -> both.merge(ages, counts, (one, other) -> {
            Map<Double, Double> sum = sum(byYear(one), byYear(other));
            return series(sum.keySet(), sum);
        }));
        return both;
    }

    /** Returns the bacteriologically confirmed prevalence, for both sexes and all areas, where it has an interval. */
    static Map<AgeBand, Estimates> surveys(DataTable country) {
        Map<AgeBand, Estimates> found = new LinkedHashMap<>();
        DataTable table = country.nonNegative();
        for (List<String> filter : List.of(List.of("case.type", "b"), List.of("sex", "a"), List.of("area.type", "a"))) {
            if (table.columns().contains(filter.get(0))
                    && !table.distinct(filter.get(0)).contains(filter.get(1))) {
                return found;
            }
            table = only(table, filter.get(0), filter.get(1));
        }
        for (String label : table.distinct("age.group")) {
            DataTable group = table.where("age.group", label);
            Map<Double, Double> best = column(group, "prev");
            Map<Double, Double> low = column(group, "prev.lo");
            Map<Double, Double> high = column(group, "prev.hi");
            Collection<Double> years = sum(best, sum(low, high)).keySet();
            if (!years.isEmpty()) {
                found.put(
                        label.equalsIgnoreCase("all")
                                ? new AgeBand(0, OPEN)
                                : group.byAge("prev").keySet().iterator().next(),
                        new Estimates(series(years, best), series(years, low), series(years, high)));
            }
        }
        return found;
    }

    /** Adds up a group's sexes, in the years that have both men and women or else neither. */
    private static Map<Double, Double> notified(DataTable table, String code) {
        Map<Double, Double> men = optional(table, NOTIFIED + "m" + code);
        Map<Double, Double> women = optional(table, NOTIFIED + "f" + code);
        Map<Double, Double> all = sum(men, women);
        optional(table, NOTIFIED + "sexunk" + code).forEach((year, count) -> {
            if (count > 0 && men.containsKey(year) == women.containsKey(year)) {
                all.merge(year, count, Double::sum);
            }
        });
        return all;
    }

    private static Map<Double, Double> optional(DataTable table, String heading) {
        return table.columns().contains(heading) ? column(table, heading) : Map.of();
    }

    /** Returns a column's values by year, of which there may be none. */
    private static Map<Double, Double> column(DataTable table, String heading) {
        return table.distinct(heading).stream().allMatch("NA"::equals) ? Map.of() : byYear(table.series(heading));
    }

    private static DataTable only(DataTable table, String column, String value) {
        return table.columns().contains(column) ? table.where(column, value) : table;
    }

    private static Map<Double, Double> byYear(TimeSeries data) {
        double[] years = data.times();
        double[] values = data.values();
        Map<Double, Double> map = new TreeMap<>();
        for (int i = 0; i < years.length; i++) {
            map.put(years[i], values[i]);
        }
        return map;
    }

    /** Returns the sums of the years that both have, in order. */
    private static Map<Double, Double> sum(Map<Double, Double> one, Map<Double, Double> other) {
        Map<Double, Double> sum = new TreeMap<>(one);
        sum.keySet().retainAll(other.keySet());
        sum.replaceAll((year, value) -> value + other.getOrDefault(year, 0.0));
        return sum;
    }

    private static TimeSeries series(Collection<Double> years, Map<Double, Double> values) {
        return TimeSeries.of(
                years.stream().mapToDouble(year -> year).toArray(),
                years.stream()
                        .mapToDouble(year -> values.getOrDefault(year, Double.NaN))
                        .toArray());
    }
}
