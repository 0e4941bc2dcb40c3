package org.tbdynamics.model;

import java.io.Serial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.ToDoubleBiFunction;
import org.tbdynamics.internal.model.declaration.StrataDeclaration;
import org.tbdynamics.internal.model.demography.BandTables;
import org.tbdynamics.internal.model.demography.PopulationTables;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * A population by age and date, with its births and death rates, for {@link Strata#demography}. Immutable.
 *
 * <p>Dates are decimal years, so 1 July 1950 is 1950.5. Between dates the population follows a straight line, and the
 * births and death rates are constant. The first and the last date stand for the rest of their calendar years. Age
 * bands are given by their lower bounds, start at 0, and are made of whole groups of the tables.
 */
public final class Demography implements Serializable {
    @Serial
    private static final long serialVersionUID = 1L;

    private final PopulationTables tables;
    private final double start;
    private final double origin;

    private Demography(PopulationTables tables, double start, double origin) {
        this.tables = tables;
        this.start = start;
        this.origin = origin;
    }

    /**
     * Returns the demography with these tables. Net migration is what they leave unexplained.
     *
     * @param lowerBounds the ages, in years, at which the groups start; the last group is open
     * @param population for each date, the people in each group
     * @param deathRates for each period between two dates, the deaths per head and year in each group
     * @param births for each period, the births in a year
     * @throws ModelException if the sizes do not fit, a number is negative or not finite, or the tables contradict each
     *     other
     */
    public static Demography of(
            String name,
            double[] lowerBounds,
            double[] dates,
            double[][] population,
            double[][] deathRates,
            double[] births) {
        PopulationTables tables = ModelException.translating(() ->
                PopulationTables.of(Objects.requireNonNull(name), lowerBounds, dates, population, deathRates, births));
        return new Demography(tables, dates[0], 0);
    }

    /**
     * Makes a model start with the population of a year, in place of that of the first date. Until then the bands keep
     * those sizes, so a run may start at any earlier time.
     *
     * @throws ModelException if the tables do not cover the year
     */
    public Demography from(double year) {
        return new Demography(tables, covered(year), origin);
    }

    /**
     * Says which year the model's time 0 is, as for a model in days since a date. By default the time is the year.
     *
     * @throws ModelException unless the year is finite
     */
    public Demography timeZeroAt(double year) {
        if (!Double.isFinite(year)) {
            throw error("the year at time 0 is " + year + " but must be finite");
        }
        return new Demography(tables, start, year);
    }

    /**
     * Multiplies all numbers of people, as for a district or a stochastic run.
     *
     * @throws ModelException unless the factor is finite and positive
     */
    public Demography scaled(double factor) {
        if (!(factor > 0 && Double.isFinite(factor))) {
            throw error("the factor is " + Numbers.exact(factor) + " but must be finite and positive");
        }
        return new Demography(tables.scaled(factor), start, origin);
    }

    /** Returns the name, such as the country's. */
    public String name() {
        return tables.name();
    }

    /** Returns the ages at which the groups of the tables start. */
    public double[] lowerBounds() {
        return tables.ages();
    }

    /** Returns the first date of the tables. */
    public double firstYear() {
        return tables.dates()[0];
    }

    /** Returns the last date of the tables. */
    public double lastYear() {
        double[] dates = tables.dates();
        return dates[dates.length - 1];
    }

    /**
     * Returns the people in each band, or without bands in each group of the tables.
     *
     * @throws ModelException if the tables do not cover the year, or cannot be regrouped to the bands
     */
    public double[] population(double year, double... lowerBounds) {
        return byBand(year, lowerBounds, (bands, band) -> bands.population(year, band));
    }

    /**
     * Returns the deaths per head and year, by band as {@link #population} does.
     *
     * @throws ModelException if the tables do not cover the year, or cannot be regrouped to the bands
     */
    public double[] deathRates(double year, double... lowerBounds) {
        return byBand(year, lowerBounds, (bands, band) -> bands.deathRate(bands.period(year), band));
    }

    /**
     * Returns the immigrants less the emigrants in a year, as the mean of its period, by band as {@link #population}
     * does.
     *
     * @throws ModelException if the tables do not cover the year, or cannot be regrouped to the bands
     */
    public double[] netMigration(double year, double... lowerBounds) {
        return byBand(year, lowerBounds, (bands, band) -> bands.netMigration(bands.period(year), band));
    }

    /**
     * Returns the births in a year.
     *
     * @throws ModelException if the tables do not cover the year
     */
    public double births(double year) {
        return tables.births(tables.period(covered(year)));
    }

    @Override
    public String toString() {
        return name() + ": " + lowerBounds().length + " age groups from " + Numbers.exact(firstYear()) + " to "
                + Numbers.exact(lastYear()) + "; starts in " + Numbers.exact(start) + " with "
                + Numbers.brief(Arrays.stream(population(start)).sum()) + " people";
    }

    StrataDeclaration applyTo(StrataDeclaration ages) {
        return ModelException.translating(() -> BandTables.apply(ages, tables, start, origin));
    }

    private double[] byBand(double year, double[] bounds, ToDoubleBiFunction<PopulationTables, Integer> value) {
        covered(year);
        PopulationTables bands =
                bounds.length == 0 ? tables : ModelException.translating(() -> tables.regrouped(bounds));
        return NumberArrays.tabulate(bands.ages().length, band -> value.applyAsDouble(bands, band));
    }

    private double covered(double year) {
        if (!(year >= Math.floor(firstYear()) && year <= Math.floor(lastYear()) + 1)) {
            throw error("there are no figures for " + Numbers.exact(year) + "; the tables run from "
                    + Numbers.exact(firstYear()) + " to " + Numbers.exact(lastYear()));
        }
        return year;
    }

    private ModelException error(String problem) {
        return new ModelException(tables.error(problem).problems().get(0));
    }
}
