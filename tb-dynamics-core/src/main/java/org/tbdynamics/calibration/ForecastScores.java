package org.tbdynamics.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.calendar.Timeline;
import org.tbdynamics.internal.model.inputs.Timelines;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.model.TimeSeries;

/**
 * The result of a {@link Backtest}. Its methods are "model", "last value", "log-linear" and "damped trend". All are
 * scored on the same data: a datum that the model failed to forecast counts for none, so read the {@link #failures}
 * first. A score of no data is NaN. Immutable.
 */
public final class ForecastScores {
    private static final List<String> METHODS =
            Lists.prepend(Forecast.MODEL, Lists.map(List.of(SimpleForecasts.Method.values()), method -> method.label));

    private static final List<String> SCORES =
            List.of("forecasts", "logError", "absoluteError", "intervals", "intervalScore", "coverage50", "coverage95");

    private final Map<String, TimeSeries> data = new LinkedHashMap<>();
    private final List<Forecast> forecasts;
    private final List<String> failures;
    private final List<String> warnings;

    /** The data that the model did not forecast, and those for which it lacks the intervals that were asked for. */
    private final Set<Forecast.Target> missed;

    private final Set<Forecast.Target> unbanded;

    ForecastScores(
            List<Observation> series,
            List<Forecast> forecasts,
            boolean banded,
            List<String> failures,
            List<String> warnings) {
        series.forEach(one -> data.put(one.name, one.data));
        this.forecasts = List.copyOf(forecasts);
        this.failures = List.copyOf(failures);
        this.warnings = List.copyOf(warnings);
        missed = targets(forecasts, forecast -> Double.isNaN(forecast.point()));
        unbanded = targets(
                forecasts, forecast -> banded && forecast.method().equals(Forecast.MODEL) && !forecast.hasIntervals());
    }

    /**
     * Returns the mean absolute error of the logarithm, in which 0.05 is about 5%. If the series has a zero, half its
     * least positive value is first added to data and forecasts. It is NaN if the series has a negative value.
     *
     * @throws TbDynamicsException if there is no such series or method
     */
    public double logError(String series, String method) {
        return group(series, method).logError();
    }

    /**
     * Returns the mean weighted interval score of the median and the middle 50% and 95%, in the unit of the series.
     * Lower is better. See Bracher, Ray, Gneiting and Reich, 2021, "Evaluating epidemic forecasts in an interval
     * format".
     */
    public double intervalScore(String series, String method) {
        return group(series, method).intervalScore();
    }

    /** Returns the share of the data that lie inside their 95% intervals. */
    public double coverage(String series, String method) {
        return group(series, method).coverage(Forecast.MIDDLE_95);
    }

    /** Returns each set-up, fit, posterior or forecast that failed, with its origin and the reason. */
    public List<String> failures() {
        return failures;
    }

    /** Returns the {@link #failures}, and then the doubts about the fits and posteriors that were scored. */
    public List<String> warnings() {
        return Stream.concat(failures.stream(), warnings.stream()).toList();
    }

    /** Returns a row for each series and method, with the numbers of forecasts and of intervals that were scored. */
    public ResultTable table() {
        List<List<Object>> rows = new ArrayList<>();
        for (String series : data.keySet()) {
            METHODS.forEach(method -> rows.add(group(series, method).row(series, method)));
        }
        return new ResultTable(withScores("series", "method"), rows);
    }

    /** Returns a row for each series, method and horizon, which counts the series' own steps from the origin. */
    public ResultTable horizonTable() {
        List<List<Object>> rows = new ArrayList<>();
        for (String series : data.keySet()) {
            for (String method : METHODS) {
                Group all = group(series, method);
                all.horizons().forEach(horizon -> rows.add(all.at(horizon).row(series, method, horizon)));
            }
        }
        return new ResultTable(withScores("series", "method", "horizon"), rows);
    }

    /**
     * Returns a row for each forecast, with NaN for what failed. If a series is dated, a last column names each period.
     */
    public ResultTable forecastTable() {
        boolean dated = data.values().stream().map(Timelines::of).anyMatch(Optional::isPresent);
        List<String> columns = new ArrayList<>(List.of("series", "method", "origin", "horizon", "t", "observed"));
        columns.addAll(List.of("forecast", "2.5%", "25%", "median", "75%", "97.5%", "intervalScore"));
        return new ResultTable(dated ? Lists.append(columns, "date") : columns, Lists.map(forecasts, forecast -> {
            Forecast.Target target = forecast.target();
            List<Object> row = new ArrayList<>(List.of(target.series(), forecast.method(), target.origin()));
            row.addAll(List.of(target.horizon(), target.time(), target.observed(), forecast.point()));
            row.addAll(forecast.hasIntervals() ? forecast.quantiles() : Lists.map(Forecast.LEVELS, any -> Double.NaN));
            row.add(forecast.intervalScore());
            Optional<Timeline> timeline = Timelines.of(dataOf(target.series()));
            return dated
                    ? Lists.append(
                            row, timeline.map(own -> own.label(target.time())).orElse(""))
                    : row;
        }));
    }

    /** Returns any failures, the scores, the log error by horizon, and the other warnings. */
    @Override
    public String toString() {
        List<List<Object>> rows = new ArrayList<>();
        for (String series : data.keySet()) {
            List<Group> groups = Lists.map(METHODS, method -> group(series, method));
            for (int horizon : groups.get(0).horizons()) {
                List<Object> row = new ArrayList<>(List.of(series, horizon));
                groups.forEach(group -> row.add(group.at(horizon).logError()));
                rows.add(row);
            }
        }
        List<String> origins = forecasts.stream()
                .map(forecast -> Numbers.exact(forecast.target().origin()))
                .distinct()
                .toList();
        return failures.stream().map(failure -> "warning: " + failure + "\n").collect(Collectors.joining())
                + (missed.isEmpty()
                        ? ""
                        : "warning: every method's scores leave out " + missed.size() + " of the data\n")
                + "Forecasts from " + Names.list(origins) + "\n" + table()
                + "\n\nMean absolute log error by horizon\n"
                + new ResultTable(Lists.prepend("series", Lists.prepend("horizon", METHODS)), rows)
                + Names.warnings(warnings);
    }

    private Group group(String series, String method) {
        Require.indexOf("method", method, METHODS);
        return new Group(
                SimpleForecasts.offset(dataOf(series)),
                Lists.filter(
                        forecasts,
                        forecast -> forecast.method().equals(method)
                                && forecast.target().series().equals(series)
                                && !missed.contains(forecast.target())));
    }

    private TimeSeries dataOf(String series) {
        return List.copyOf(data.values()).get(Require.indexOf("series", series, List.copyOf(data.keySet())));
    }

    private static Set<Forecast.Target> targets(List<Forecast> forecasts, Predicate<Forecast> test) {
        return forecasts.stream().filter(test).map(Forecast::target).collect(Collectors.toUnmodifiableSet());
    }

    private static List<String> withScores(String... keys) {
        return Stream.concat(Arrays.stream(keys), SCORES.stream()).toList();
    }

    private static double mean(List<Forecast> some, ToDoubleFunction<Forecast> score) {
        return some.stream().mapToDouble(score).average().orElse(Double.NaN);
    }

    /** Some forecasts of one series by one method. */
    private final class Group {
        private final double offset;
        private final List<Forecast> points;
        private final List<Forecast> intervals;

        Group(double offset, List<Forecast> points) {
            this.offset = offset;
            this.points = points;
            intervals = Lists.filter(points, one -> one.hasIntervals() && !unbanded.contains(one.target()));
        }

        List<Integer> horizons() {
            return points.stream()
                    .map(forecast -> forecast.target().horizon())
                    .distinct()
                    .sorted()
                    .toList();
        }

        Group at(int horizon) {
            return new Group(offset, Lists.filter(points, one -> one.target().horizon() == horizon));
        }

        double logError() {
            return mean(points, forecast -> forecast.logError(offset));
        }

        double intervalScore() {
            return mean(intervals, Forecast::intervalScore);
        }

        double coverage(int interval) {
            return mean(intervals, forecast -> forecast.covers(interval) ? 1 : 0);
        }

        List<Object> row(Object... keys) {
            List<Object> row = new ArrayList<>(List.of(keys));
            row.add(points.size());
            row.add(logError());
            row.add(mean(points, one -> Math.abs(one.point() - one.target().observed())));
            row.addAll(List.of(
                    intervals.size(), intervalScore(), coverage(Forecast.MIDDLE_50), coverage(Forecast.MIDDLE_95)));
            return row;
        }
    }
}
