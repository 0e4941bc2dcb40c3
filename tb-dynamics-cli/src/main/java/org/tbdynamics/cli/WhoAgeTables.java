package org.tbdynamics.cli;

import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.text.Names;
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

    private static final String SEX = "sex";

    private enum Sex {
        FEMALE("f|females?|wom[ae]n"),
        MALE("m|males?|m[ae]n"),
        BOTH("a|all|both|bothsexes|total"),
        UNKNOWN("u|unk|unknown|other");

        private final String labels;

        Sex(String labels) {
            this.labels = labels;
        }

        static Sex of(String label) {
            return Arrays.stream(values())
                    .filter(sex -> Headings.key(label).matches(sex.labels))
                    .findFirst()
                    .orElseThrow(() -> new TbDynamicsException(
                            "unknown sex '" + Names.shorten(label) + "'; write f, m, unknown, or all for everyone"));
        }
    }

    private WhoAgeTables() {}

    static Map<AgeBand, TimeSeries> notifications(DataTable country) {
        DataTable table = country.nonNegative();
        if (CODES.keySet().stream()
                .noneMatch(code -> Headings.find(table, NOTIFIED + "m" + code).isPresent())) {
            return bothSexes(table, DataTable::byAge);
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
        Optional<String> best = Headings.find(table, "best");
        if (best.isEmpty()) {
            return bothSexes(table, DataTable::byAge);
        }
        table = only(only(only(table, "measure", "inc"), "unit", "num"), "risk_factor", "all");
        return bothSexes(table, rows -> rows.byAge(best.get()));
    }

    /** Adds up women, men and those of unknown sex, or else takes the rows for everyone. */
    private static Map<AgeBand, TimeSeries> bothSexes(
            DataTable table, Function<DataTable, Map<AgeBand, TimeSeries>> reader) {
        if (Headings.find(table, SEX).isEmpty()) {
            return reader.apply(table);
        }
        String column = Headings.of(table, SEX);
        Map<Sex, DataTable> rows = sexes(table, column);
        DataTable female = rows.get(Sex.FEMALE);
        DataTable male = rows.get(Sex.MALE);
        if (female == null || male == null) {
            return reader.apply(Optional.ofNullable(rows.get(Sex.BOTH))
                    .orElseThrow(() -> new TbDynamicsException("the cases by age need both sexes, but column '" + column
                            + "' has only " + table.distinct(column))));
        }
        Map<AgeBand, TimeSeries> women = reader.apply(female);
        Map<AgeBand, TimeSeries> men = reader.apply(male);
        if (!women.keySet().equals(men.keySet())) {
            throw new TbDynamicsException("the cases by age have the groups " + women.keySet() + " for women, but "
                    + men.keySet() + " for men");
        }
        Map<AgeBand, TimeSeries> unknown =
                Optional.ofNullable(rows.get(Sex.UNKNOWN)).map(reader).orElse(Map.of());
        if (!women.keySet().containsAll(unknown.keySet())) {
            throw new TbDynamicsException("the cases by age have the groups " + women.keySet()
                    + " for women and men, but " + unknown.keySet() + " for those of unknown sex");
        }
        Map<AgeBand, TimeSeries> both = new LinkedHashMap<>();
        women.forEach((ages, counts) -> {
            Map<Double, Double> sum = sum(byYear(counts), byYear(Objects.requireNonNull(men.get(ages))));
            Map<Double, Double> rest = unknown.containsKey(ages) ? byYear(unknown.get(ages)) : Map.of();
            sum.replaceAll((year, count) -> count + rest.getOrDefault(year, 0.0));
            if (!sum.isEmpty()) {
                both.put(ages, series(sum.keySet(), sum));
            }
        });
        return both;
    }

    private static Map<Sex, DataTable> sexes(DataTable table, String column) {
        Map<Sex, DataTable> rows = new EnumMap<>(Sex.class);
        Map<Sex, String> labels = new EnumMap<>(Sex.class);
        for (String label : table.distinct(column)) {
            Sex sex = Sex.of(label);
            if (!labels.computeIfAbsent(sex, any -> label).equalsIgnoreCase(label)) {
                throw new TbDynamicsException(
                        "column '" + column + "' has both '" + labels.get(sex) + "' and '" + label + "'; keep to one");
            }
            rows.put(sex, table.where(column, label));
        }
        return rows;
    }

    /** Returns the bacteriologically confirmed prevalence, for both sexes and all areas, where it has an interval. */
    static Map<AgeBand, Estimates> surveys(DataTable country) {
        Map<AgeBand, Estimates> found = new LinkedHashMap<>();
        DataTable table = country.nonNegative();
        for (List<String> filter : List.of(List.of("case.type", "b"), List.of("area.type", "a"))) {
            Optional<List<String>> labels = Headings.find(table, filter.get(0)).map(table::distinct);
            if (labels.isPresent() && labels.get().stream().noneMatch(filter.get(1)::equalsIgnoreCase)) {
                return found;
            }
            table = only(table, filter.get(0), filter.get(1));
        }
        if (Headings.find(table, SEX).isPresent()) {
            table = sexes(table, Headings.of(table, SEX)).get(Sex.BOTH);
            if (table == null) {
                return found;
            }
        }
        String ages = Headings.find(table, "age.group")
                .orElse(Headings.find(table, "age").orElse("age.group"));
        for (String label : table.distinct(ages)) {
            DataTable group = table.where(ages, label);
            Map<Double, Double> best = column(group, "prev");
            Map<Double, Double> low = column(group, "prev.lo");
            Map<Double, Double> high = column(group, "prev.hi");
            Collection<Double> years = sum(best, sum(low, high)).keySet();
            if (!years.isEmpty()) {
                AgeBand band = Headings.key(label).matches("all|allages|total")
                        ? new AgeBand(0, OPEN)
                        : group.byAge(Headings.of(group, "prev"))
                                .keySet()
                                .iterator()
                                .next();
                Estimates rates = new Estimates(series(years, best), series(years, low), series(years, high));
                if (found.put(band, rates) != null) {
                    throw new TbDynamicsException("the surveys write the ages " + band + " in two ways, one of them '"
                            + label + "'; keep to one");
                }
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
        return Headings.find(table, heading).isPresent() ? column(table, heading) : Map.of();
    }

    /** Returns a column's values by year. There are none if no cell has a digit, whatever marks the missing ones. */
    private static Map<Double, Double> column(DataTable table, String name) {
        String heading = Headings.of(table, name);
        return table.distinct(heading).stream().flatMapToInt(String::chars).anyMatch(Character::isDigit)
                ? byYear(table.series(heading))
                : Map.of();
    }

    private static DataTable only(DataTable table, String column, String value) {
        return Headings.find(table, column).map(own -> table.where(own, value)).orElse(table);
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
