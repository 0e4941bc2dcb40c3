package org.tbdynamics.calibration;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.internal.model.inputs.Timelines;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.TimeSeries;

/**
 * Divides data into those that are known at an origin and those that are forecast from it.
 *
 * @param time the origin
 * @param cutoff the end of the shortest period of totals that starts at the origin, or else the origin. A total is
 *     known if it is complete by then.
 * @param horizon how far after the origin the data are forecast
 */
record ForecastOrigin(double time, double cutoff, double horizon) {
    /** Times that differ by this fraction of a series' least gap are the same, as months typed with four decimals. */
    private static final double ROUNDING = 1e-3;

    /** The fraction by which a lead may pass a whole number of steps, since months and years differ in length. */
    private static final double UNEVENNESS = 0.15;

    /** The number of periods over which their mean length is taken: whole leap cycles of months or years. */
    private static final int CYCLE = 48;

    /** Throws if the origin would cut one of the shortest totals in two. */
    static ForecastOrigin of(double time, double horizon, List<Observation> series) {
        Optional<Observation> shortest = series.stream()
                .filter(one -> one.quantity.kind() != Observation.Quantity.Kind.VALUE && spans(one, time))
                .min(Comparator.comparingDouble(one -> one.quantity.period(time)));
        if (shortest.isEmpty()) {
            return new ForecastOrigin(time, time, horizon);
        }
        Observation totals = shortest.get();
        double slack = slack(totals.data);
        double start = Arrays.stream(totals.data.times())
                .filter(begin -> begin <= time + slack)
                .max()
                .orElseThrow();
        double end = start + totals.quantity.period(start);
        if (time > start + slack && time < end - slack) {
            throw new TbDynamicsException("the origin " + Numbers.exact(time) + " lies inside a period of '"
                    + totals.name + "'; give the time of the last total to be fitted, such as " + Numbers.exact(start));
        }
        return new ForecastOrigin(time, time <= start + slack ? end : time + totals.quantity.period(time), horizon);
    }

    private static boolean spans(Observation totals, double time) {
        double[] times = totals.data.times();
        double last = times[times.length - 1];
        double near = time + slack(totals.data);
        return times[0] <= near && near < last + totals.quantity.period(last);
    }

    /** Returns the length of a series' step: its period if it is dated, or else the median gap between its times. */
    static double spacing(TimeSeries data) {
        double[] times = data.times();
        return Timelines.of(data)
                .filter(dated -> !dated.period().isZero())
                .map(dated -> (dated.after(times[0], CYCLE) - times[0]) / CYCLE)
                .orElseGet(() -> times.length < 2 ? 1 : Statistics.quantile(gaps(times), 0.5));
    }

    /** Returns the number of steps, at least 1, that reach some time ahead. */
    static int steps(double lead, double spacing) {
        return (int) Math.max(1, Math.ceil(lead / spacing - UNEVENNESS));
    }

    /** Returns the part of a series that is known, if there is any. */
    Optional<Observation> known(Observation series) {
        int count = countKnown(series);
        return count == 0
                ? Optional.empty()
                : Optional.of(series.withData(series.data.withPoints(
                        Arrays.copyOf(series.data.times(), count), Arrays.copyOf(series.data.values(), count))));
    }

    /** Returns the data of a series that are not known, up to the horizon. */
    List<Forecast.Target> targets(Observation series) {
        double[] times = series.data.times();
        double[] values = series.data.values();
        double spacing = spacing(series.data);
        boolean periodic =
                series.data.period().filter(period -> !period.isZero()).isPresent();
        double reach = horizon + (periodic ? UNEVENNESS * spacing : slack(series.data));
        return IntStream.range(countKnown(series), times.length)
                .filter(i -> lead(series, times[i]) <= reach)
                .mapToObj(i -> new Forecast.Target(
                        series.name, time, times[i], steps(lead(series, times[i]), spacing), values[i]))
                .toList();
    }

    /** Returns how long after the origin a value lies, or how long after the cutoff a total ends. */
    private double lead(Observation series, double start) {
        return series.quantity.kind() == Observation.Quantity.Kind.VALUE
                ? start - time
                : start + series.quantity.period(start) - cutoff;
    }

    /** Throws unless some series has both data to fit and data to forecast. */
    void requireData(List<Observation> scored) {
        if (scored.stream()
                .noneMatch(one -> countKnown(one) > 0 && !targets(one).isEmpty())) {
            double[] times = scored.get(0).data.times();
            throw new TbDynamicsException("the origin " + Numbers.exact(time) + " needs data up to it, and data within "
                    + Numbers.brief(horizon) + " after it; '" + scored.get(0).name + "' has data from "
                    + Numbers.exact(times[0]) + " to " + Numbers.exact(times[times.length - 1]));
        }
    }

    /** Throws if a series holds a datum that is not known. */
    void requireKnown(Observation series) {
        int count = countKnown(series);
        if (count < series.data.size()) {
            throw new TbDynamicsException("the set-up for the origin " + Numbers.exact(time) + " has '" + series.name
                    + "' at t = " + Numbers.exact(series.data.times()[count]) + ", which is not known by then");
        }
    }

    /** Tells whether a parameter's table changes its value after the cutoff. */
    boolean isPassedBy(TimeSeries table) {
        double[] times = table.times();
        double[] values = table.values();
        double slack = slack(table);
        return IntStream.range(1, times.length).anyMatch(i -> !isBefore(times[i], slack) && values[i] != values[i - 1]);
    }

    private int countKnown(Observation series) {
        double slack = slack(series.data);
        return (int) Arrays.stream(series.data.times())
                .takeWhile(start -> series.quantity.kind() == Observation.Quantity.Kind.VALUE
                        ? isBefore(start, slack)
                        : start + series.quantity.period(start) <= cutoff + slack)
                .count();
    }

    private boolean isBefore(double instant, double slack) {
        return instant <= time + slack || instant < cutoff - slack;
    }

    private static double slack(TimeSeries data) {
        return data.size() < 2 ? 0 : ROUNDING * gaps(data.times())[0];
    }

    /** Returns the gaps between times, the least first. */
    private static double[] gaps(double[] times) {
        return Statistics.sorted(NumberArrays.tabulate(times.length - 1, i -> times[i + 1] - times[i]));
    }
}
