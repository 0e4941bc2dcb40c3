package org.tbdynamics.internal.model.demography;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.Doubles;
import org.tbdynamics.internal.model.declaration.Interpolant;
import org.tbdynamics.internal.model.declaration.ParameterDeclaration;
import org.tbdynamics.internal.model.declaration.StrataDeclaration;
import org.tbdynamics.internal.model.declaration.StrataDeclaration.Rule;
import org.tbdynamics.internal.model.declaration.StrataOption;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * Turns population tables into the parameters of age bands. All have the same few knots. Before the start and after the
 * last date the bands keep their sizes: births, deaths and ageing go on, and migration takes up the growth.
 */
public final class BandTables {
    /** Added to emigration and so to immigration, per head and year, so that rounding leaves neither negative. */
    private static final double ROUNDING_MARGIN = 1e-12;

    private final StrataDeclaration ages;
    private final PopulationTables tables;
    private final double origin;

    /** The start, and the dates after it. */
    private final double[] knots;

    private BandTables(StrataDeclaration ages, PopulationTables tables, double start, double origin) {
        this.ages = ages;
        this.tables = tables;
        this.origin = origin;
        double[] dates = tables.dates();
        double first = Math.max(start, dates[0]);
        this.knots = DoubleStream.concat(
                        DoubleStream.of(first), Arrays.stream(dates).filter(date -> date > first))
                .toArray();
    }

    /**
     * Returns age bands that follow tables from a year on.
     *
     * @param origin the year at the model's time 0
     */
    public static StrataDeclaration apply(
            StrataDeclaration ages, PopulationTables groups, double start, double origin) {
        // A label starts with its band's lower bound.
        double[] bounds =
                NumberArrays.map(ages.labels(), label -> Double.parseDouble(label.replaceFirst("(?<![eE])[-+].*", "")));
        BandTables bands = new BandTables(ages, groups.inhabited(bounds), start, origin);
        Stream<Rule> kept = ages.withoutMove(StrataDeclaration.AGEING).rules();
        return StrataDeclaration.of(ages.name(), ages.labels(), Stream.concat(kept, bands.rules().stream()));
    }

    /** Makes the bands of a blueprint whose tables have become constants keep the sizes that they then have. */
    public static void holdSizes(Blueprint frozen) {
        Map<String, ParameterDeclaration> parameters = frozen.parameters();
        ToDoubleFunction<String> value =
                name -> Objects.requireNonNull(parameters.get(name)).values().get(0);
        for (StrataDeclaration ages : frozen.strata()) {
            for (int band = 0; ages.has(StrataOption.DEMOGRAPHY) && band < ages.size(); band++) {
                double leaving =
                        band + 1 < ages.size() ? value.applyAsDouble(BandQuantity.ENTRANTS.of(ages, band + 1)) : 0;
                double emigration = emigration(
                        value.applyAsDouble(BandQuantity.ENTRANTS.of(ages, band)) - leaving,
                        value.applyAsDouble(BandQuantity.POPULATION.of(ages, band)),
                        value.applyAsDouble(BandQuantity.DEATH_RATE.of(ages, band)));
                parameters.computeIfPresent(BandQuantity.GROWTH.of(ages, band), (name, old) -> old.with(0));
                parameters.computeIfPresent(
                        BandQuantity.EMIGRATION_RATE.of(ages, band), (name, old) -> old.with(emigration));
            }
        }
    }

    /** Returns the least rate of emigration that, with the deaths, takes a surplus of people out of a band. */
    private static double emigration(double surplus, double people, double deathRate) {
        return Math.max(0, surplus / people - deathRate + ROUNDING_MARGIN);
    }

    private List<Rule> rules() {
        List<Rule> rules = new ArrayList<>();
        rules.add(new Rule(StrataOption.DEMOGRAPHY, "", List.of(tables.name()), List.of(origin)));
        double[] sizes = NumberArrays.tabulate(ages.size(), band -> tables.population(knots[0], band));
        double everyone = Arrays.stream(sizes).sum();
        rules.add(new Rule(
                StrataOption.DEFAULT_FRACTIONS,
                "",
                Arrays.stream(sizes).mapToObj(size -> size / everyone).toList()));
        for (int band = 0; band < ages.size(); band++) {
            addBand(band, rules);
        }
        return rules;
    }

    private void addBand(int band, List<Rule> rules) {
        // A step table keeps its first value before its first knot, so one that changes at the start needs another.
        double[] steps = DoubleStream.concat(DoubleStream.of(knots[0] - 1), Arrays.stream(knots))
                .toArray();
        rules.add(table(BandQuantity.POPULATION, band, knots, year -> tables.population(year, band)));
        rules.add(table(BandQuantity.GROWTH, band, steps, year -> growth(year, band)));
        rules.add(table(BandQuantity.ENTRANTS, band, knots, year -> tables.entrants(period(year), band)));
        rules.add(table(BandQuantity.DEATH_RATE, band, knots, year -> tables.deathRate(period(year), band)));
        rules.add(table(BandQuantity.EMIGRATION_RATE, band, steps, year -> emigration(year, band)));
        if (band + 1 < ages.size()) {
            String rate = BandQuantity.ENTRANTS.of(ages, band + 1) + " / " + BandQuantity.POPULATION.of(ages, band);
            rules.add(new Rule(
                    StrataOption.MOVE,
                    StrataDeclaration.AGEING,
                    List.of(ages.labels().get(band), ages.labels().get(band + 1), rate),
                    List.of()));
        }
    }

    private Rule table(BandQuantity quantity, int band, double[] years, DoubleUnaryOperator value) {
        return StrataDeclaration.table(
                StrataOption.DEMOGRAPHY,
                ParameterDeclaration.of(quantity.of(ages, band), 0)
                        .describedAs(quantity.description(ages, band))
                        .with(
                                quantity == BandQuantity.POPULATION ? Interpolant.LINEAR : Interpolant.STEP,
                                Doubles.list(Arrays.stream(years)
                                        .map(year -> year - origin)
                                        .toArray()),
                                Doubles.list(Arrays.stream(years).map(value).toArray())));
    }

    private int period(double year) {
        return tables.period(Math.max(year, knots[0]));
    }

    private boolean isHeld(double year) {
        return year < knots[0] || year >= knots[knots.length - 1];
    }

    private double growth(double year, int band) {
        return isHeld(year) ? 0 : tables.growth(period(year), band);
    }

    /** The rate that a band needs is monotone in a period, so the larger of those at its ends is enough throughout. */
    private double emigration(double year, int band) {
        int period = period(year);
        double from = Math.max(year, knots[0]);
        double surplus = tables.entrants(period, band) - tables.birthdays(period, band) - growth(year, band);
        return DoubleStream.of(from, isHeld(year) ? from : tables.dates()[period + 1])
                .map(end -> emigration(surplus, tables.population(end, band), tables.deathRate(period, band)))
                .max()
                .orElseThrow();
    }
}
