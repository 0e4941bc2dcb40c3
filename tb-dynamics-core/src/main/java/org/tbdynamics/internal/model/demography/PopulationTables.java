package org.tbdynamics.internal.model.demography;

import java.io.Serial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.tbdynamics.internal.model.declaration.DeclarationException;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * A population by age group at some dates, and what happens to it in the periods between them. Within a period the
 * population changes along a straight line, and everything else is constant. Immutable.
 */
public final class PopulationTables implements Serializable {
    @Serial
    private static final long serialVersionUID = 1L;

    /** No age group dies faster than this, per year; a larger number is a rate per thousand or a count. */
    private static final double MAX_DEATH_RATE = 10;

    /** The net migration per head and year beyond which the tables cannot be of one population. */
    private static final double MAX_MIGRATION = 0.3;

    /** The size given to a band with nobody, relative to the smallest entry; no larger entry is then 1% off. */
    private static final double EMPTY_BAND = 0.01;

    private final String name;
    private final double[] ages;
    private final double[] dates;
    private final double[][] population;
    private final double[][] deathRates;
    private final double[] births;

    /** For each period, the people a year who reach the end of each group; none leaves the last. */
    private final double[][] birthdays;

    private PopulationTables(
            String name,
            double[] ages,
            double[] dates,
            double[][] population,
            double[][] deathRates,
            double[] births,
            double[][] birthdays) {
        this.name = name;
        this.ages = ages;
        this.dates = dates;
        this.population = population;
        this.deathRates = deathRates;
        this.births = births;
        this.birthdays = birthdays;
    }

    /**
     * Checks and copies tables, whose rows are dates or periods and whose columns are age groups.
     *
     * @throws DeclarationException if they do not fit together
     */
    public static PopulationTables of(
            String name, double[] ages, double[] dates, double[][] population, double[][] deathRates, double[] births) {
        PopulationTables tables = new PopulationTables(
                name,
                ages.clone(),
                dates.clone(),
                times(population, 1),
                times(deathRates, 1),
                births.clone(),
                new double[births.length][ages.length]);
        tables.checkShape();
        tables.checkValues();
        for (int period = 0; period < births.length; period++) {
            for (int group = 1; group < ages.length; group++) {
                tables.birthdays[period][group - 1] = tables.reaching(period, group);
            }
            tables.checkBalance(period);
        }
        return tables;
    }

    public String name() {
        return name;
    }

    /** Returns the lower bounds of the age groups. */
    public double[] ages() {
        return ages.clone();
    }

    public double[] dates() {
        return dates.clone();
    }

    /** Returns the period that holds a year, or else the nearest. */
    public int period(double year) {
        int found = Arrays.binarySearch(dates, year);
        return Math.max(0, Math.min(births.length - 1, found >= 0 ? found : -found - 2));
    }

    /** Returns a group's people in a year, or at the nearest date if the year is outside the dates. */
    public double population(double year, int group) {
        int period = period(year);
        double part = Math.max(0, Math.min(1, (year - dates[period]) / length(period)));
        return (1 - part) * population[period][group] + part * population[period + 1][group];
    }

    public double births(int period) {
        return births[period];
    }

    public double deathRate(int period, int group) {
        return deathRates[period][group];
    }

    /** Returns the people a year who leave a group for the next. */
    public double birthdays(int period, int group) {
        return birthdays[period][group];
    }

    /** Returns the people a year who are born into a group, or reach its age. */
    public double entrants(int period, int group) {
        return group == 0 ? births[period] : birthdays[period][group - 1];
    }

    /** Returns the change in a group's people in a year. */
    public double growth(int period, int group) {
        return (population[period + 1][group] - population[period][group]) / length(period);
    }

    /** Returns the people a year whom births, deaths and ageing leave unexplained. */
    public double netMigration(int period, int group) {
        return growth(period, group)
                - entrants(period, group)
                + birthdays[period][group]
                + deathRates[period][group] * mean(period, group);
    }

    /** Returns the same tables for a multiple of the people. */
    public PopulationTables scaled(double factor) {
        return new PopulationTables(
                name,
                ages,
                dates,
                times(population, factor),
                deathRates,
                Arrays.stream(births).map(born -> born * factor).toArray(),
                times(birthdays, factor));
    }

    /**
     * Joins the groups into bands. Birthdays stay those of the narrow groups, so a wide band still loses its cohorts
     * when they reach its end.
     *
     * @throws DeclarationException unless the bands start at 0 and each is made of whole groups
     */
    public PopulationTables regrouped(double[] bounds) {
        int[] first = firstGroups(bounds);
        double[][] people = new double[dates.length][bounds.length];
        double[][] rates = new double[births.length][bounds.length];
        double[][] leaving = new double[births.length][bounds.length];
        for (int band = 0; band < bounds.length; band++) {
            for (int date = 0; date < dates.length; date++) {
                people[date][band] = Arrays.stream(population[date], first[band], first[band + 1])
                        .sum();
            }
            for (int period = 0; period < births.length; period++) {
                double exposed = 0;
                double deaths = 0;
                for (int group = first[band]; group < first[band + 1]; group++) {
                    exposed += mean(period, group);
                    deaths += mean(period, group) * deathRates[period][group];
                }
                rates[period][band] = exposed > 0 ? deaths / exposed : deathRates[period][first[band]];
                leaving[period][band] = birthdays[period][first[band + 1] - 1];
            }
        }
        return new PopulationTables(name, bounds.clone(), dates, people, rates, births, leaving);
    }

    /**
     * Returns the bands with somebody in each, so that rates per head exist. Tables are rounded, and a 0 in them stands
     * for less than their smallest entry: it becomes a small part of that.
     */
    public PopulationTables inhabited(double[] bounds) {
        double least = Arrays.stream(population)
                .flatMapToDouble(Arrays::stream)
                .filter(people -> people > 0)
                .min()
                .orElseThrow();
        PopulationTables bands = regrouped(bounds);
        for (double[] row : bands.population) {
            Arrays.setAll(row, band -> row[band] > 0 ? row[band] : least * EMPTY_BAND);
        }
        return bands;
    }

    /** Returns a problem with these tables' name before it. */
    public DeclarationException error(String problem) {
        return new DeclarationException("the demography of " + Names.shorten(name) + ": " + problem);
    }

    /** Returns each band's first group, and then the number of groups. */
    private int[] firstGroups(double[] bounds) {
        requireAges(bounds, "bands");
        int[] first = new int[bounds.length + 1];
        first[bounds.length] = ages.length;
        for (int band = 0; band < bounds.length; band++) {
            first[band] = Arrays.binarySearch(ages, bounds[band] + 0.0);
            if (first[band] < 0) {
                int within = -first[band] - 2;
                throw error("no age band can start at " + Numbers.exact(bounds[band]) + ", which is inside the group "
                        + (within == ages.length - 1
                                ? Numbers.exact(ages[within]) + "+"
                                : "from " + Numbers.exact(ages[within]) + " to " + Numbers.exact(ages[within + 1]))
                        + "; bands are in years, and are made of whole groups");
            }
        }
        return first;
    }

    /**
     * Returns the people a year who reach a group's first birthday in a period. They are one cohort, which is counted
     * just below that age at the start and just above it at the end; each count is corrected for the deaths between it
     * and the birthday. Both are exact in a stationary population whose groups are as wide as the period.
     */
    private double reaching(int period, int group) {
        double age = ages[group];
        double years = length(period);
        double younger = between(period, age - years, age) + births[period] * Math.max(0, years - age);
        double hazard = deathRates[period][group - 1] * years;
        double forward = younger * StrictMath.exp(-hazard) / meanSurvival(hazard) / years;
        if (age + years > ages[ages.length - 1]) {
            return forward;
        }
        double backward =
                between(period + 1, age, age + years) / meanSurvival(deathRates[period][group] * years) / years;
        // The first group's death rate is mostly that of infants, which those about to leave it have outlived.
        return group == 1 ? backward : (forward + backward) / 2;
    }

    private static double meanSurvival(double hazard) {
        return hazard == 0 ? 1 : -StrictMath.expm1(-hazard) / hazard;
    }

    /** Counts the people between two ages below the open group, taking each group to be even. */
    private double between(int date, double from, double to) {
        double people = 0;
        for (int group = 0; group + 1 < ages.length; group++) {
            double overlap = Math.min(to, ages[group + 1]) - Math.max(from, ages[group]);
            people += population[date][group] * Math.max(0, overlap) / (ages[group + 1] - ages[group]);
        }
        return people;
    }

    private double mean(int period, int group) {
        return (population[period][group] + population[period + 1][group]) / 2;
    }

    private double length(int period) {
        return dates[period + 1] - dates[period];
    }

    private void checkShape() {
        requireAges(ages, "groups");
        if (dates.length < 2 || !rises(dates)) {
            throw error("there must be two or more dates, finite and increasing");
        }
        if (population.length != dates.length
                || deathRates.length != dates.length - 1
                || births.length != deathRates.length) {
            throw error(dates.length + " dates need " + dates.length + " rows of population, and " + (dates.length - 1)
                    + " of death rates and of births, but there are " + population.length + ", " + deathRates.length
                    + " and " + births.length);
        }
    }

    private void requireAges(double[] bounds, String what) {
        if (bounds.length == 0 || bounds[0] != 0 || !rises(bounds)) {
            throw error("the age " + what + " must start at 0 and rise, but their lower bounds are "
                    + Names.list(Arrays.stream(bounds).mapToObj(Numbers::exact).toList()));
        }
    }

    private static boolean rises(double[] numbers) {
        return IntStream.range(0, numbers.length)
                .allMatch(i -> Double.isFinite(numbers[i]) && (i == 0 || numbers[i] > numbers[i - 1]));
    }

    private void checkValues() {
        for (int date = 0; date < dates.length; date++) {
            checkRow("the population in " + Numbers.exact(dates[date]), population[date], Double.MAX_VALUE);
            if (Arrays.stream(population[date]).sum() == 0) {
                throw error("there is nobody in " + Numbers.exact(dates[date]));
            }
        }
        for (int period = 0; period < births.length; period++) {
            checkRow("the death rate " + during(period), deathRates[period], MAX_DEATH_RATE);
            if (!(births[period] > 0 && Double.isFinite(births[period]))) {
                throw error("the births " + during(period) + " are " + Numbers.exact(births[period])
                        + " but must be finite and positive");
            }
        }
    }

    private void checkRow(String what, double[] row, double limit) {
        if (row.length != ages.length) {
            throw error(what + " has " + row.length + " entries for " + ages.length + " age groups");
        }
        for (int group = 0; group < row.length; group++) {
            if (!(row[group] >= 0 && row[group] <= limit)) {
                throw error(what + " at age " + Numbers.exact(ages[group]) + " is " + Numbers.exact(row[group])
                        + " but must be "
                        + (row[group] > limit && limit == MAX_DEATH_RATE
                                ? "per head and year"
                                : "finite and not negative"));
            }
        }
    }

    private void checkBalance(int period) {
        double migrants = Arrays.stream(NumberArrays.tabulate(ages.length, group -> netMigration(period, group)))
                .sum();
        double people = Arrays.stream(NumberArrays.tabulate(ages.length, group -> mean(period, group)))
                .sum();
        if (Math.abs(migrants) > MAX_MIGRATION * people) {
            throw error("the tables contradict each other " + during(period) + ": with their births and deaths, "
                    + Numbers.brief(Math.abs(migrants)) + " of " + Numbers.brief(people) + " people would have to "
                    + (migrants > 0 ? "arrive" : "leave") + " each year; check their units");
        }
    }

    private String during(int period) {
        return "from " + Numbers.exact(dates[period]) + " to " + Numbers.exact(dates[period + 1]);
    }

    private static double[][] times(double[][] rows, double factor) {
        return Arrays.stream(rows)
                .map(row -> Arrays.stream(row).map(entry -> entry * factor).toArray())
                .toArray(double[][]::new);
    }
}
