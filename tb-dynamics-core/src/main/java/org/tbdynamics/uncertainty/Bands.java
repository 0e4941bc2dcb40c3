package org.tbdynamics.uncertainty;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.calendar.Timeline;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.internal.model.inputs.Timelines;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.model.TimeSeries;

/**
 * The spread of an outcome at each of some times. The quantiles hold for each time apart, not for whole paths.
 * Immutable.
 */
public final class Bands {
    private static final double[] SHOWN = {0.025, 0.25, 0.5, 0.75, 0.975};

    /** The times, with their period and origin. Its values are not used. */
    private final TimeSeries axis;

    private final List<double[]> sorted;
    private final Failures failures;

    private Bands(TimeSeries axis, List<double[]> sorted, Failures failures) {
        this.axis = axis;
        this.sorted = sorted;
        this.failures = failures;
    }

    /** Returns the bands of some draws, which are given for each time. */
    public static Bands of(double[] times, List<double[]> draws, Failures failures) {
        return ofSorted(times, draws.stream().map(Statistics::sorted).toList(), failures);
    }

    /** Keeps the arrays that it is given, each of which is ascending. */
    static Bands ofSorted(double[] times, List<double[]> draws, Failures failures) {
        if (draws.size() != times.length
                || draws.stream()
                        .anyMatch(values ->
                                values.length == 0 || !Arrays.stream(values).allMatch(Double::isFinite))) {
            throw new TbDynamicsException("bands need finite draws at each of their " + times.length + " times");
        }
        return new Bands(TimeSeries.of(times, times), draws, failures);
    }

    /** Returns the bands with a series' period and origin, so that their table and plot have dates. */
    public Bands datedAs(TimeSeries series) {
        return new Bands(series.withPoints(axis.times(), axis.values()), sorted, failures);
    }

    /** Returns the values below which a fraction of the samples lie. */
    public TimeSeries quantile(double probability) {
        return axis.withPoints(
                axis.times(), NumberArrays.map(sorted, values -> Statistics.quantile(values, probability)));
    }

    /** Returns the medians. */
    public TimeSeries median() {
        return quantile(0.5);
    }

    /** Returns the means. */
    public TimeSeries mean() {
        return axis.withPoints(
                axis.times(), sorted.stream().mapToDouble(Statistics::mean).toArray());
    }

    /** Returns the samples that were left out. */
    public Failures failures() {
        return failures;
    }

    /** Returns a row for each time, with the median, the ends of the middle 50% and 95%, and any date. */
    public ResultTable table() {
        double[] times = axis.times();
        Optional<Timeline> timeline = Timelines.of(axis);
        return new ResultTable(
                List.of("t", "2.5%", "25%", "median", "75%", "97.5%", "date").subList(0, timeline.isPresent() ? 7 : 6),
                Lists.tabulate(times.length, k -> {
                    List<Object> row = Lists.prepend(
                            times[k], Lists.tabulate(SHOWN.length, j -> Statistics.quantile(sorted.get(k), SHOWN[j])));
                    return timeline.map(dated -> Lists.append(row, dated.label(times[k])))
                            .orElse(row);
                }));
    }

    @Override
    public String toString() {
        return table() + failures.warning();
    }
}
