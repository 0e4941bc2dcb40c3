package org.tbdynamics.models;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tbdynamics.calibration.Backtest;
import org.tbdynamics.calibration.Calibration;
import org.tbdynamics.calibration.Observation;
import org.tbdynamics.model.Estimates;
import org.tbdynamics.model.Interpolation;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Prior;

/**
 * The {@code programme} model set up for one country, from its population and its estimated incidence, mortality and
 * notifications. The same priors serve every country. Immutable.
 */
public final class Programme {
    private static final int PHASE_IN_YEARS = 5;
    private static final int STARTS = 1;

    private final BurdenSeries data;
    private final int from;
    private final int end;
    private final Map<String, Prior> priors = new LinkedHashMap<>();
    private final List<Observation> series;
    private final Model model;

    private Programme(BurdenSeries data) {
        this.data = data;
        from = data.from();
        end = data.end();
        ModelBuilder builder = ProgrammeModel.timeless();
        priors.put("beta", Prior.logNormal(Math.log(20), 0.4));
        priors.put("risk0", Prior.logNormal(0, 0.7));
        priors.put("detection0", Prior.logNormal(Math.log(0.5), 0.8));
        priors.put("death", Prior.logNormal(Math.log(0.143), 0.5));
        priors.put("treatedDeath", Prior.logNormal(Math.log(0.06), 0.5));
        Trends.define(builder, priors, data);
        series = data.observe(
                builder,
                priors,
                cases -> Observation.totalInto("I", cases),
                deaths -> Observation.integral("dying", deaths),
                notified -> Observation.total("notification", notified));
        model = following(builder.build(), data.population());
    }

    /**
     * Sets the model up from yearly data. Years in which a value or its lower bound is 0 are left out.
     *
     * @param population the number of people in the middle of each year
     * @param incidence cases per 100,000, with a 95% interval
     * @param mortality deaths per 100,000, with a 95% interval
     * @param notifications new and relapse cases per 100,000
     */
    public static Programme of(
            TimeSeries population, Estimates incidence, Estimates mortality, TimeSeries notifications) {
        return new Programme(new BurdenSeries(population, incidence, mortality, notifications));
    }

    /**
     * Returns the fit of the series "incidence", "mortality" and "notifications", from an equilibrium ten years before
     * them. After the data, the fitted model continues its trends in risk, detection and fatality, damped alike.
     */
    public Calibration calibration() {
        Calibration calibration =
                Calibration.of(model).from(from).fromEndemicEquilibrium().starts(STARTS);
        for (Map.Entry<String, Prior> prior : priors.entrySet()) {
            calibration = calibration.estimate(prior.getKey(), prior.getValue());
        }
        for (Observation observation : series) {
            calibration = calibration.observe(observation);
        }
        return calibration;
    }

    /**
     * Returns a back-test of incidence and mortality in which the whole set-up, with its population, knots, priors and
     * noise, is made anew from the years up to each origin.
     */
    public Backtest backtest() {
        return Backtest.of(calibration())
                .series("incidence", "mortality")
                .setUp(origin -> new Programme(data.until(origin)).calibration());
    }

    /** Returns the first year after the data. */
    public int end() {
        return end;
    }

    /**
     * Returns three changes, each phased in over five years: detection twice as fast, preventive treatment for 5% of
     * the infected a year, and both.
     */
    public List<Scenario> scenarios() {
        Function<String, Scenario> phased = name -> Scenario.named(name).ramp(end, end + PHASE_IN_YEARS);
        return List.of(
                phased.apply("detection").scale("effort", 2),
                phased.apply("prevention").set("prevention", 0.05),
                phased.apply("both").scale("effort", 2).set("prevention", 0.05));
    }

    /** Returns the new and relapse cases per 100,000 in a year. */
    public static Outcome incidence(int year) {
        return Outcome.ofRun(
                "incidence in " + year,
                year + 1,
                run -> 1e5 * run.totalInto("I", year, year + 1) / run.value("N", year + 0.5));
    }

    /** Returns the number of deaths from the disease in a year, with HIV or without as in the data on mortality. */
    public static Outcome deaths(int year) {
        return Outcome.ofRun(
                "deaths in " + year,
                year + 1,
                run -> run.total("untreatedDeaths", year, year + 1) + run.total("treatedDeaths", year, year + 1));
    }

    /** Makes N pass through the population of each year. Beyond the data it grows as in the nearest years. */
    private Model following(Model unsized, TimeSeries population) {
        double[] years =
                Arrays.stream(population.times()).map(year -> year + 0.5).toArray();
        double[] logs = Arrays.stream(population.values()).map(Math::log).toArray();
        int last = years.length - 1;
        if (years[0] <= from + 1) {
            int first =
                    (int) Arrays.stream(years).filter(year -> year <= from + 1).count();
            return following(
                    unsized,
                    BurdenSeries.positive(
                            "population",
                            TimeSeries.of(
                                    population.times(),
                                    IntStream.rangeClosed(0, last)
                                            .mapToDouble(i ->
                                                    i < first ? 0 : population.values()[i])
                                            .toArray())));
        }
        // Growth is 0 at the very start, so that there is an equilibrium to start from.
        double[] times = DoubleStream.concat(
                        DoubleStream.of(from, from + 1), Arrays.stream(years).skip(1))
                .toArray();
        double[] rates = IntStream.range(0, times.length)
                .mapToDouble(k -> k == 0
                        ? 0
                        : k <= last
                                ? (logs[k] - logs[k - 1]) / (years[k] - years[k - 1])
                                : (logs[last] - logs[last - BurdenSeries.MIN_YEARS + 1])
                                        / (years[last] - years[last - BurdenSeries.MIN_YEARS + 1]))
                .toArray();
        return unsized.with("people", Math.exp(logs[0] - rates[1] * (years[0] - times[1])))
                .with("growth", TimeSeries.of(times, rates), Interpolation.STEP);
    }
}
