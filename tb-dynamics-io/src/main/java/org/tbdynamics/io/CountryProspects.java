package org.tbdynamics.io;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.model.Demography;
import org.tbdynamics.model.TimeSeries;

/** Joins one country's rows of the UN's tables into a demography. A period is known by its first year. */
final class CountryProspects {
    static final String MIGRATION = "migration";

    private static final String PROJECTED = "projMed";
    private static final double THOUSAND = 1000;

    /** The UN's populations are those of 1 July, and its periods run from one such day to another. */
    private static final double MID_YEAR = 0.5;

    private static final double PERCENT_TOLERANCE = 0.5;

    /** How far, per head and year, the migration that the tables imply may be from the one that the UN states. */
    private static final double MIGRATION_TOLERANCE = 0.02;

    private static final AgeBand ALL_AGES = new AgeBand(0, Double.POSITIVE_INFINITY);

    /** One quantity by age and year, with the name of its table. */
    private record Figures(String table, Map<AgeBand, NavigableMap<Double, Double>> byAge) {}

    private final Path folder;
    private final Map<String, DataTable> tables;
    private final String country;
    private final Figures men;
    private final Figures women;
    private final List<AgeBand> groups;
    private final double[] years;

    CountryProspects(Path folder, Map<String, DataTable> tables, String country) {
        this.folder = folder;
        this.tables = tables;
        this.country = country;
        this.men = read("popM", true);
        this.women = read("popF", true);
        this.groups = List.copyOf(men.byAge.keySet());
        this.years = List.of(men, women).stream()
                .flatMap(sex -> sex.byAge.values().stream())
                .flatMap(series -> series.keySet().stream())
                .mapToDouble(Double::doubleValue)
                .distinct()
                .sorted()
                .toArray();
    }

    Demography demography() {
        requireAllAges(men);
        requireAllAges(women);
        if (!men.byAge.keySet().equals(women.byAge.keySet())) {
            throw error("popM and popF have different age groups");
        }
        Figures menDying = read("mxM", true);
        Figures womenDying = read("mxF", true);
        requireAllAges(menDying);
        requireAllAges(womenDying);
        Figures fertility = read("tfr", false);
        Figures mothers = read("percentASFR", true);
        requireSamePeriods(menDying);
        double[][] population = new double[years.length][];
        Arrays.setAll(
                population,
                date -> NumberArrays.map(
                        groups, group -> THOUSAND * (at(men, group, years[date]) + at(women, group, years[date]))));
        double[][] deathRates = new double[years.length - 1][];
        Arrays.setAll(
                deathRates,
                period -> NumberArrays.map(groups, group -> {
                    double male = mean(men, group, period);
                    double female = mean(women, group, period);
                    double maleShare = male + female > 0 ? male / (male + female) : 0.5;
                    return maleShare * deathRate(menDying, group, years[period])
                            + (1 - maleShare) * deathRate(womenDying, group, years[period]);
                }));
        Demography demography = Demography.of(
                name(),
                AgeBand.lowerBounds(groups),
                Arrays.stream(years).map(year -> year + MID_YEAR).toArray(),
                population,
                deathRates,
                NumberArrays.tabulate(years.length - 1, period -> births(fertility, mothers, period)));
        if (tables.containsKey(MIGRATION)) {
            checkMigration(demography, read(MIGRATION, false));
        }
        return demography;
    }

    private String name() {
        DataTable rows = rows("popM");
        return rows.columns().stream()
                .filter(column -> column.equalsIgnoreCase("name") || column.equalsIgnoreCase("country"))
                .flatMap(column -> rows.distinct(column).stream())
                .findFirst()
                .orElse(country);
    }

    /** Joins the rates within a group, such as those at 0 and at 1-4, by the years that a life table lives in each. */
    private double deathRate(Figures rates, AgeBand group, double year) {
        double alive = 1;
        double lived = 0;
        double deaths = 0;
        double reached = group.from();
        for (AgeBand part : rates.byAge.keySet()) {
            if (part.from() == reached && part.to() <= group.to()) {
                double rate = at(rates, part, year);
                double dying = rate == 0 ? 0 : -alive * Math.expm1(-rate * (part.to() - part.from()));
                lived += rate == 0 ? alive * (part.to() - part.from()) : dying / rate;
                deaths += dying;
                alive -= dying;
                reached = part.to();
            }
        }
        if (reached != group.to()) {
            throw error("the age groups of " + rates.table + " do not make up the population's group " + group);
        }
        return deaths / lived;
    }

    private double births(Figures fertility, Figures mothers, int period) {
        double births = 0;
        double percent = 0;
        for (AgeBand group : mothers.byAge.keySet()) {
            double share = at(mothers, group, years[period]);
            percent += share;
            births += share / 100 / (group.to() - group.from()) * mean(women, group, period);
        }
        if (Math.abs(percent - 100) > PERCENT_TOLERANCE) {
            throw error("the percentages of " + mothers.table + " for the period from " + Numbers.exact(years[period])
                    + " add up to " + Numbers.brief(percent) + ", not 100");
        }
        return THOUSAND * births * at(fertility, ALL_AGES, years[period]);
    }

    private void checkMigration(Demography demography, Figures stated) {
        for (int period = 0; period + 1 < years.length; period++) {
            double middle = (years[period] + years[period + 1]) / 2 + MID_YEAR;
            double implied = demography.netMigration(middle, 0)[0];
            double given = THOUSAND * at(stated, ALL_AGES, years[period]) / (years[period + 1] - years[period]);
            if (Math.abs(implied - given) > MIGRATION_TOLERANCE * demography.population(middle, 0)[0]) {
                throw error("the tables contradict each other in the period from " + Numbers.exact(years[period])
                        + ": the population, births and deaths imply " + Numbers.brief(implied)
                        + " net migrants a year, but " + MIGRATION + " has " + Numbers.brief(given)
                        + "; check that all are of one revision and in the UN's units");
            }
        }
    }

    /** Throws if the population skips a date at which a period starts. */
    private void requireSamePeriods(Figures rates) {
        if (years.length < 2) {
            throw error("the population is given for one year only");
        }
        for (NavigableMap<Double, Double> series : rates.byAge.values()) {
            for (double start : series.subMap(years[0], years[years.length - 1]).keySet()) {
                if (Arrays.binarySearch(years, start) < 0) {
                    throw error("popM and popF have no figures for " + Numbers.exact(start) + ", when a period of "
                            + rates.table + " starts");
                }
            }
        }
    }

    private void requireAllAges(Figures figures) {
        double reached = 0;
        for (AgeBand group : figures.byAge.keySet()) {
            reached = group.from() == reached ? group.to() : reached;
        }
        if (Double.isFinite(reached)) {
            throw error(figures.table + " has no age group that starts at " + Numbers.exact(reached));
        }
    }

    private double mean(Figures people, AgeBand group, int period) {
        return (at(people, group, years[period]) + at(people, group, years[period + 1])) / 2;
    }

    private double at(Figures figures, AgeBand group, double year) {
        NavigableMap<Double, Double> series = figures.byAge.get(group);
        Double value = series == null ? null : series.get(year);
        if (value == null) {
            throw error(figures.table + " has no figure for " + Numbers.exact(year)
                    + (group.equals(ALL_AGES) ? "" : " at age " + group));
        }
        return value;
    }

    /** Reads a table, and its projection if there is one. */
    private Figures read(String table, boolean byAge) {
        Map<AgeBand, NavigableMap<Double, Double>> figures = new LinkedHashMap<>();
        List<String> parts = tables.containsKey(table + PROJECTED) ? List.of(table, table + PROJECTED) : List.of(table);
        for (String part : parts) {
            DataTable rows = rows(part);
            (byAge ? rows.byAge() : Map.of(ALL_AGES, rows.series()))
                    .forEach((group, series) ->
                            add(part, series, figures.computeIfAbsent(group, none -> new TreeMap<>())));
        }
        return new Figures(String.join(" with ", parts), figures);
    }

    private void add(String table, TimeSeries series, Map<Double, Double> known) {
        double[] times = series.times();
        double[] values = series.values();
        for (int i = 0; i < times.length; i++) {
            Double estimate = known.put(times[i], values[i]);
            if (estimate != null && estimate != values[i]) {
                throw error(table + " contradicts the estimates for " + Numbers.exact(times[i]));
            }
        }
    }

    /** The UN lists a region that belongs to two groupings, such as Europe, twice in some tables. */
    private DataTable rows(String table) {
        return Objects.requireNonNull(tables.get(table)).country(country).withoutRepeatedRows();
    }

    private TbDynamicsException error(String problem) {
        return new TbDynamicsException(folder + ", for " + HeaderMatcher.quote(country) + ": " + problem);
    }
}
