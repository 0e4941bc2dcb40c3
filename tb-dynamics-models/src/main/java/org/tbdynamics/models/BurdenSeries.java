package org.tbdynamics.models;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.calibration.Noise;
import org.tbdynamics.calibration.Observation;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.model.Estimates;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.uncertainty.Prior;

/**
 * A country's yearly incidence, mortality and notifications per 100,000, and how closely a fit must follow them.
 *
 * <p>An estimate errs in much the same way every year, so it gets one factor for all years and only a little noise. The
 * noise is least in the last year, from which a forecast sets out. Immutable.
 */
final class BurdenSeries {
    static final int MIN_YEARS = 5;

    /** The runs start this long before the data. */
    static final int LEAD_YEARS = 10;

    /** The number of years, the last outside the pandemic, over which a series' roughness is measured. */
    private static final int ROUGHNESS_YEARS = 10;

    /** The age at which a datum has all of its scatter. */
    private static final double FADING_YEARS = 8;

    /** The least half-width of an estimate's interval, in logarithms. */
    private static final double MIN_REACH = 0.05;

    private static final double MIN_NOTIFICATION_CHANGE = 0.03;
    private static final double NOTIFICATION_NOISE_PER_CHANGE = 2;

    /**
     * What makes up the standard deviation of an estimate's logarithm.
     *
     * @param least the part that every datum has
     * @param perRoughness the share of the series' roughness that is taken for noise
     * @param scatter the share of the estimate's own uncertainty that an old datum has
     * @param usualRoughness stands in for the roughness of a series that is too short to show it
     */
    private record Errors(double least, double perRoughness, double scatter, double usualRoughness) {}

    private static final Errors INCIDENCE = new Errors(0.01, 0.75, 0.1, 0.02);
    private static final Errors MORTALITY = new Errors(0.02, 0.45, 0.4, 0.1);

    private final TimeSeries population;
    private final Estimate incidence;
    private final Estimate mortality;
    private final TimeSeries notifications;

    /** Leaves out the years in which a value or its lower bound is 0. */
    BurdenSeries(TimeSeries population, Estimates incidence, Estimates mortality, TimeSeries notifications) {
        this.population = positive("population", population);
        this.incidence = new Estimate("incidence", incidence, INCIDENCE);
        this.mortality = new Estimate("mortality", mortality, MORTALITY);
        this.notifications = positive("notifications", notifications);
    }

    /** Returns the data as they would be if they ended in a year. */
    BurdenSeries until(double year) {
        return new BurdenSeries(
                until(year, population), incidence.until(year), mortality.until(year), until(year, notifications));
    }

    TimeSeries population() {
        return population;
    }

    /** Returns the year in which the runs start. */
    int from() {
        return first() - LEAD_YEARS;
    }

    /** Returns the first year of the data. */
    int first() {
        return (int) incidence.years[0];
    }

    /** Returns the first year after the data. */
    int end() {
        return (int) incidence.years[incidence.years.length - 1] + 1;
    }

    double incidenceRoughness() {
        return incidence.roughness();
    }

    double mortalityRoughness() {
        return mortality.roughness();
    }

    /**
     * Returns the series "incidence", "mortality" and "notifications", and adds the parameters incidenceBias and
     * mortalityBias with their priors. The model must define "reporting". Each function says which yearly total of the
     * model its data measure.
     */
    List<Observation> observe(
            ModelBuilder builder,
            Map<String, Prior> priors,
            Function<TimeSeries, Observation> cases,
            Function<TimeSeries, Observation> deaths,
            Function<TimeSeries, Observation> notified) {
        return List.of(
                incidence.observe(builder, priors, cases),
                mortality.observe(builder, priors, deaths),
                notified.apply(notifications)
                        .per100000()
                        .scaledBy("reporting")
                        .noise(Noise.logNormal(notificationNoise()))
                        .named("notifications"));
    }

    /** Returns the years in which a series is above 0, which must be enough. */
    static TimeSeries positive(String name, TimeSeries data) {
        double[] times = data.times();
        double[] values = data.values();
        int[] rows = IntStream.range(0, data.size()).filter(i -> values[i] > 0).toArray();
        if (rows.length < MIN_YEARS
                || Arrays.stream(times).anyMatch(time -> time != Math.rint(time) || time < LEAD_YEARS || time > 9999)) {
            throw new TbDynamicsException("the " + name + " must be given by calendar year, and be above 0 in at least "
                    + MIN_YEARS + "; it is in " + rows.length);
        }
        return TimeSeries.of(
                Arrays.stream(rows).mapToDouble(i -> times[i]).toArray(),
                Arrays.stream(rows).mapToDouble(i -> values[i]).toArray());
    }

    /**
     * Returns a multiple of the standard deviation of the yearly changes in the logarithm, outside the pandemic. Left
     * to the fit, the noise could shrink to 0, since the trends can pass through every point of a short series.
     */
    private double notificationNoise() {
        double[] years = notifications.times();
        double[] values = notifications.values();
        double[] changes = IntStream.range(1, years.length)
                .filter(i -> !Trends.isDisrupted(years[i - 1]) && !Trends.isDisrupted(years[i]))
                .mapToDouble(i -> growth(years, values, i))
                .toArray();
        return NOTIFICATION_NOISE_PER_CHANGE
                * Math.max(MIN_NOTIFICATION_CHANGE, changes.length < 2 ? 0 : Math.sqrt(Statistics.variance(changes)));
    }

    private static TimeSeries until(double year, TimeSeries data) {
        double[] times =
                Arrays.stream(data.times()).filter(time -> time <= year).toArray();
        if (times.length == 0) {
            throw new TbDynamicsException("a series begins only in " + (int) data.times()[0]);
        }
        return TimeSeries.of(times, Arrays.copyOf(data.values(), times.length));
    }

    /** Returns the yearly change in the logarithm that leads to a row. */
    private static double growth(double[] years, double[] values, int row) {
        return Math.log(values[row] / values[row - 1]) / (years[row] - years[row - 1]);
    }

    /** One of the two estimated series. */
    private final class Estimate {
        /** The variance of the second difference of independent errors, over theirs. */
        private static final double SECOND_DIFFERENCE_VARIANCE = 6;

        private final String name;
        private final Estimates rates;
        private final Errors errors;
        private final double[] years;
        private final double[] best;

        /** Half the width of each year's interval, in logarithms. */
        private final double[] reach;

        Estimate(String name, Estimates rates, Errors errors) {
            this.name = name;
            this.rates = rates;
            this.errors = errors;
            years = positive(name, rates.low()).times();
            double[] all = rates.best().times();
            Function<TimeSeries, double[]> kept = column ->
                    NumberArrays.tabulate(years.length, i -> column.values()[Arrays.binarySearch(all, years[i])]);
            best = kept.apply(rates.best());
            double[] low = kept.apply(rates.low());
            double[] high = kept.apply(rates.high());
            reach = NumberArrays.tabulate(years.length, i -> Math.max(Math.log(high[i] / low[i]) / 2, MIN_REACH));
        }

        Estimates until(double year) {
            return new Estimates(
                    BurdenSeries.until(year, rates.best()),
                    BurdenSeries.until(year, rates.low()),
                    BurdenSeries.until(year, rates.high()));
        }

        /**
         * Returns the root mean square of the changes in yearly growth, less what chance in the counts explains. It is
         * near 0 for an estimate that is a smooth curve, and about 0.1 for one that follows each year's reports.
         */
        double roughness() {
            double[] squares = IntStream.iterate(years.length - 1, i -> i >= 2, i -> i - 1)
                    .filter(i -> IntStream.rangeClosed(i - 2, i).noneMatch(k -> Trends.isDisrupted(years[k])))
                    .limit(ROUGHNESS_YEARS - 2)
                    .mapToDouble(i -> Math.pow(growth(years, best, i) - growth(years, best, i - 1), 2)
                            - SECOND_DIFFERENCE_VARIANCE * poissonVariance(i - 1))
                    .toArray();
            return squares.length < MIN_YEARS - 2
                    ? errors.usualRoughness
                    : Math.sqrt(Math.max(0, Statistics.mean(squares)));
        }

        Observation observe(
                ModelBuilder builder, Map<String, Prior> priors, Function<TimeSeries, Observation> quantity) {
            builder.parameter(name + "Bias", 1, "the estimated " + name + " over the true one");
            priors.put(
                    name + "Bias", Prior.logNormal(0, Arrays.stream(reach).min().orElseThrow() / Statistics.Z_95));
            double steady = Math.hypot(errors.least, errors.perRoughness * roughness());
            IntToDoubleFunction spread = i -> {
                double faded = Math.min(1, (years[years.length - 1] - years[i]) / FADING_YEARS);
                return Math.exp(Math.hypot(
                        faded * errors.scatter * reach[i],
                        Statistics.Z_95 * Math.sqrt(steady * steady + poissonVariance(i))));
            };
            return quantity.apply(column(i -> best[i]))
                    .per100000()
                    .scaledBy(name + "Bias")
                    .named(name)
                    .noise(Noise.logNormalWithin(
                            column(i -> best[i] / spread.applyAsDouble(i)),
                            column(i -> best[i] * spread.applyAsDouble(i))));
        }

        /** Returns the variance of the logarithm of a year's count, lest a few cases be fitted as a trend. */
        private double poissonVariance(int row) {
            int found = Arrays.binarySearch(population.times(), years[row]);
            double people = population.values()[Math.min(found < 0 ? -found - 1 : found, population.size() - 1)];
            return 1 / Math.max(1, best[row] / 1e5 * people);
        }

        private TimeSeries column(IntToDoubleFunction value) {
            return TimeSeries.of(years, NumberArrays.tabulate(years.length, value));
        }
    }
}
