package org.tbdynamics.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import java.util.function.IntToDoubleFunction;
import org.tbdynamics.Execution;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.calendar.Timeline;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.internal.model.inputs.Timelines;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.uncertainty.Interval;

/**
 * The result of a calibration. Intervals and warnings rest on profile likelihoods, which take several times as long as
 * the search. Unless the search needed them, they are computed when first asked for. Immutable and thread-safe.
 */
public final class Fit {
    final Objective objective;

    /** The result of each start that could be run, the best first. */
    final List<Objective.Point> optima;

    final Objective.Point best;
    private final MultiStartResult search;
    private final Model model;
    private final double[] means;
    private final Profiles profiles;
    private final Lazy<List<Profile>> allProfiles;
    private final Lazy<Quadratic> quadratic;
    private final Identifiability identification;

    Fit(Objective objective, MultiStartResult search, Profiles profiles, Execution execution) {
        this.objective = objective;
        this.optima = search.optima();
        this.best = search.best();
        this.search = search;
        this.model = objective.start().model(best.values);
        // A plain simulation makes every check, and has the tighter tolerance.
        this.means = new FiniteDifferencePredictor(objective.start(), objective.likelihood()).means(best.values);
        this.profiles = profiles;
        this.identification = new Identifiability(objective, best, profiles::of);
        this.quadratic = new Lazy<>(() -> new Quadratic(objective, best));
        int[] profiled = Indexing.where(objective.size(), i -> !Quadratic.standsIn(objective, i));
        this.allProfiles = new Lazy<>(() -> Batch.map(execution, profiled.length, k -> {
            identification.doubt(profiled[k]);
            return profiles.of(profiled[k]);
        }));
    }

    /** Returns the names of what was estimated. */
    public List<String> inputs() {
        return objective.start().inputs().names();
    }

    /** Returns the names of the series. */
    public List<String> series() {
        return objective.likelihood().names();
    }

    /**
     * Returns an estimate.
     *
     * @throws TbDynamicsException if that was not estimated
     */
    public double value(String input) {
        return best.values[indexOf(input)];
    }

    /** Returns the 95% interval of an input's profile likelihood. */
    public Interval interval(String input) {
        return profile(input).interval();
    }

    /** Returns an input's profile likelihood. */
    public Profile profile(String input) {
        return profiles.of(indexOf(input));
    }

    /** Returns whether an estimate is at an end of its range. */
    public boolean isOnBound(String input) {
        return objective.axis(indexOf(input)).isEnd(best.coordinates[indexOf(input)]);
    }

    /**
     * Returns whether the data alone, without the priors, single out one value of an input and close its interval on
     * both sides.
     */
    public boolean isIdentified(String input) {
        return identification.doubt(indexOf(input)).isEmpty();
    }

    /**
     * Returns the model at the estimates, with the state that the runs start from as its initial one. It does not hold
     * the time of that start, so give an analysis the same {@code from(time)}.
     */
    public Model model() {
        return model;
    }

    /** Returns the fitted model's run, from the start of the calibration until any time. */
    public Trajectory forecast(double until) {
        return objective.start().simulation(model).until(until).run();
    }

    /**
     * Returns what the fitted model gives for a series at any times, such as those of {@link TimeSeries#timesUntil}.
     *
     * @throws TbDynamicsException if there is no such series, or a time is before the start
     */
    public TimeSeries predict(String series, double... times) {
        Observation.Quantity quantity = observation(series).quantity;
        double last = observed(series).withPoints(times, times).times()[times.length - 1];
        Trajectory run = forecast(last + quantity.period(last));
        return observed(series)
                .withPoints(
                        times,
                        Arrays.stream(times).map(time -> quantity.in(run, time)).toArray());
    }

    /** Returns a series' data. */
    public TimeSeries observed(String series) {
        return observation(series).data;
    }

    /** Returns the model's values at the times of a series' data. */
    public TimeSeries fitted(String series) {
        return over(series, row -> means[row]);
    }

    /** Returns the data less the fitted values. */
    public TimeSeries residuals(String series) {
        return over(series, row -> objective.likelihood().data.get(row).value() - means[row]);
    }

    /**
     * Returns 1 less the sum of a series' squared residuals over that of its deviations from its mean. It is NaN for
     * constant data.
     */
    public double rSquared(String series) {
        double[] data = observed(series).values();
        double squares =
                Arrays.stream(residuals(series).values()).map(r -> r * r).sum();
        return Statistics.varies(data, 0) ? 1 - squares / (Statistics.variance(data) * (data.length - 1)) : Double.NaN;
    }

    /**
     * Returns a series' estimated standard deviation, of the logarithm for log-normal noise, or its negative binomial
     * size. It is empty if the noise was stated.
     */
    public OptionalDouble noise(String series) {
        int group = objective.likelihood().data.get(rows(series)[0]).group();
        return group < 0 ? OptionalDouble.empty() : OptionalDouble.of(best.levels[group]);
    }

    /** Returns the log-likelihood, with all its constants and without the priors. */
    public double logLikelihood() {
        return -best.misfit;
    }

    /** Returns Akaike's criterion, counting the inputs and the estimated levels of noise. */
    public double aic() {
        return 2 * best.misfit + 2 * (objective.size() + objective.likelihood().groups());
    }

    /**
     * Returns what must be said beside the estimates: inputs that are on a bound or not identified, and doubts about
     * the search or the noise.
     */
    public List<String> warnings() {
        return new Warnings(this, allProfiles.get(), identification, quadratic).all(search);
    }

    /**
     * Returns a row for each input. If more than 20 have priors that are not flat, their rows come from the curvature
     * at the fit, and a warning says so.
     */
    public ResultTable table() {
        allProfiles.get();
        return new ResultTable(
                List.of("input", "estimate", "low", "high", "identified", "onBound"),
                Lists.tabulate(objective.size(), i -> {
                    String input = inputs().get(i);
                    boolean quick = Quadratic.standsIn(objective, i);
                    Interval interval = quick ? quadratic.get().interval(i) : interval(input);
                    return List.<Object>of(
                            input,
                            value(input),
                            interval.low(),
                            interval.high(),
                            quick ? quadratic.get().isIdentified(i) : isIdentified(input),
                            isOnBound(input));
                }));
    }

    /** Returns a row for each datum. If a series is dated, a last column names each period, as in 2015-03. */
    public ResultTable residualTable() {
        List<Likelihood.Datum> data = objective.likelihood().data;
        List<Optional<Timeline>> timelines = Lists.map(series(), name -> Timelines.of(observed(name)));
        int width = timelines.stream().anyMatch(Optional::isPresent) ? 6 : 5;
        return new ResultTable(
                List.of("series", "t", "observed", "fitted", "residual", "date").subList(0, width),
                Lists.tabulate(data.size(), i -> {
                    Likelihood.Datum datum = data.get(i);
                    String date = timelines
                            .get(datum.series())
                            .map(dated -> dated.label(datum.time()))
                            .orElse("");
                    return List.<Object>of(
                                    series().get(datum.series()),
                                    datum.time(),
                                    datum.value(),
                                    means[i],
                                    datum.value() - means[i],
                                    date)
                            .subList(0, width);
                }));
    }

    /** Returns the estimates with their intervals, the quality of the fit, and the warnings. */
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner("\n").add(table().toString());
        series().forEach(name -> text.add(name + ": R^2 " + Numbers.brief(rSquared(name)) + " over "
                + observed(name).size() + " data"));
        text.add("log-likelihood " + Numbers.brief(logLikelihood()) + ", AIC " + Numbers.brief(aic()));
        warnings().forEach(warning -> text.add("warning: " + warning));
        return text.toString();
    }

    Observation observation(String series) {
        return objective.likelihood().series.get(objective.likelihood().indexOf(series));
    }

    int[] rows(String series) {
        return objective.likelihood().of(objective.likelihood().indexOf(series));
    }

    private TimeSeries over(String series, IntToDoubleFunction value) {
        return observed(series)
                .withPoints(
                        observed(series).times(),
                        Arrays.stream(rows(series)).mapToDouble(value).toArray());
    }

    private int indexOf(String input) {
        return objective.start().inputs().indexOf(input);
    }
}
