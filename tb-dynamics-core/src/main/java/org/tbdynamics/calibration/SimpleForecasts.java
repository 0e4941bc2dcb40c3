package org.tbdynamics.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.hipparchus.distribution.continuous.TDistribution;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.model.TimeSeries;

/**
 * The forecasts that a model should beat, from one series' past alone. They work on its logarithm, or on the series
 * itself if it has a negative value. Each takes its intervals from the errors that it would have made in that past.
 */
final class SimpleForecasts {
    enum Method {
        LAST_VALUE("last value"),
        LOG_LINEAR("log-linear"),
        DAMPED_TREND("damped trend");

        final String label;

        Method(String label) {
            this.label = label;
        }
    }

    /** The trends are fitted to the data of this many years. */
    private static final int WINDOW_YEARS = 5;

    /** The share of a damped slope that is left after a year. */
    private static final double DAMPING = 0.9;

    /** The fewest past errors from which an interval is made. */
    private static final int MIN_ERRORS = 3;

    private static final double DAYS_IN_A_YEAR = 365.25;

    /** A least-squares line through the window that ends at a datum: its height above that datum, and its slope. */
    private record Line(double height, double slope) {}

    private final double[] times;
    private final double[] values;
    private final double offset;
    private final double[] levels;
    private final double spacing;

    /** A year in the unit of time, which is taken to be years unless the series counts days; at least one step. */
    private final double year;

    private final List<Line> lines;

    SimpleForecasts(TimeSeries past) {
        times = past.times();
        values = past.values();
        offset = offset(past);
        levels = Arrays.stream(values)
                .map(value -> Double.isNaN(offset) ? value : Math.log(value + offset))
                .toArray();
        spacing = ForecastOrigin.spacing(past);
        year = Math.max(spacing, past.origin().isPresent() ? DAYS_IN_A_YEAR : 1);
        lines = Lists.tabulate(times.length, this::line);
    }

    /**
     * Returns what is added to a series before its logarithm is taken: 0 if it is positive, half its least positive
     * value if it has zeros, and NaN if it has a negative value.
     */
    static double offset(TimeSeries data) {
        double[] all = data.values();
        double least = Arrays.stream(all).min().orElseThrow();
        if (least != 0) {
            return least > 0 ? 0 : Double.NaN;
        }
        return Arrays.stream(all).filter(value -> value > 0).min().orElse(1) / 2;
    }

    /** Returns each method's forecast of each of some later data, which are in the order of time. */
    List<Forecast> of(List<Forecast.Target> targets) {
        int last = times.length - 1;
        int farthest = ForecastOrigin.steps(targets.get(targets.size() - 1).time() - times[last], spacing);
        List<Forecast> forecasts = new ArrayList<>();
        for (Method method : Method.values()) {
            NavigableMap<Integer, Errors> errors = pastErrors(method, farthest);
            for (Forecast.Target target : targets) {
                double lead = target.time() - times[last];
                double change = change(method, last, lead);
                forecasts.add(new Forecast(
                        target,
                        method.label,
                        moved(change),
                        Lists.map(spread(method, errors, lead), deviation -> moved(change + deviation))));
            }
        }
        return forecasts;
    }

    /** Returns the change in the level that a method forecasts from a datum. */
    private double change(Method method, int from, double lead) {
        Line line = lines.get(from);
        return switch (method) {
            case LAST_VALUE -> 0;
            case LOG_LINEAR -> line.height + line.slope * lead;
            case DAMPED_TREND -> line.slope * year * DAMPING * (1 - Math.pow(DAMPING, lead / year)) / (1 - DAMPING);
        };
    }

    /** Returns the last value after a change in its level. No change gives exactly that value. */
    private double moved(double change) {
        double last = values[values.length - 1];
        return Double.isNaN(offset) ? last + change : Math.max(0, last + (last + offset) * Math.expm1(change));
    }

    private Line line(int last) {
        int first = Math.max(0, last - 1);
        while (first > 0 && times[last] - times[first - 1] < WINDOW_YEARS * year - spacing / 2) {
            first--;
        }
        int start = first;
        double[] ages = NumberArrays.tabulate(last - first + 1, i -> times[start + i] - times[last]);
        double[] rises = NumberArrays.tabulate(ages.length, i -> levels[start + i] - levels[last]);
        double middle = Statistics.mean(ages);
        double slope = ages.length < 2
                ? 0
                : Arrays.stream(NumberArrays.tabulate(ages.length, i -> (ages[i] - middle) * rises[i]))
                                .sum()
                        / (Statistics.variance(ages) * (ages.length - 1));
        return new Line(Statistics.mean(rises) - slope * middle, slope);
    }

    /** The number of a method's past errors at one number of steps, and the sum of their squares. */
    private record Errors(int count, double squares) {
        Errors plus(Errors more) {
            return new Errors(count + more.count, squares + more.squares);
        }
    }

    /** Returns the errors from each earlier datum, by their number of steps where that has enough of them. */
    private NavigableMap<Integer, Errors> pastErrors(Method method, int farthest) {
        NavigableMap<Integer, Errors> errors = new TreeMap<>();
        for (int from = method == Method.LAST_VALUE ? 0 : 1; from < times.length; from++) {
            Interruption.check("back-testing");
            for (int to = from + 1; to < times.length; to++) {
                double lead = times[to] - times[from];
                int steps = ForecastOrigin.steps(lead, spacing);
                if (steps > farthest) {
                    break;
                }
                double error = levels[from] + change(method, from, lead) - levels[to];
                errors.merge(steps, new Errors(1, error * error), Errors::plus);
            }
        }
        errors.values().removeIf(found -> found.count < MIN_ERRORS);
        return errors;
    }

    /**
     * Returns the quantiles of the error at a lead, by Student's distribution, or none if the past is too short. Beyond
     * the steps that the past shows, the error grows as a random walk's for the last value, and linearly for a trend.
     */
    private List<Double> spread(Method method, NavigableMap<Integer, Errors> errors, double lead) {
        int steps = ForecastOrigin.steps(lead, spacing);
        Map.Entry<Integer, Errors> nearest = errors.floorEntry(steps);
        if (nearest == null) {
            return List.of();
        }
        Errors past = nearest.getValue();
        double scale = Math.sqrt(past.squares / past.count)
                * Math.pow(steps / (double) nearest.getKey(), method == Method.LAST_VALUE ? 0.5 : 1);
        TDistribution student = new TDistribution(past.count);
        return Lists.map(
                Forecast.LEVELS, level -> level == 0.5 ? 0 : scale * student.inverseCumulativeProbability(level));
    }
}
