package org.tbdynamics.uncertainty;

import java.util.Arrays;
import java.util.List;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.math.stats.Statistics;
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

    private final double[] times;
    private final List<double[]> sorted;
    private final Failures failures;

    private Bands(double[] times, List<double[]> sorted, Failures failures) {
        this.times = times;
        this.sorted = sorted;
        this.failures = failures;
    }

    /** Returns the bands of some draws, which are given for each time. */
    public static Bands of(double[] times, List<double[]> draws, Failures failures) {
        if (draws.size() != times.length
                || draws.stream()
                        .anyMatch(values ->
                                values.length == 0 || !Arrays.stream(values).allMatch(Double::isFinite))) {
            throw new TbDynamicsException("bands need finite draws at each of their " + times.length + " times");
        }
        return new Bands(
                TimeSeries.of(times, times).times(),
                draws.stream().map(Statistics::sorted).toList(),
                failures);
    }

    /** Returns the values below which a fraction of the samples lie. */
    public TimeSeries quantile(double probability) {
        return TimeSeries.of(times, NumberArrays.map(sorted, values -> Statistics.quantile(values, probability)));
    }

    /** Returns the medians. */
    public TimeSeries median() {
        return quantile(0.5);
    }

    /** Returns the means. */
    public TimeSeries mean() {
        return TimeSeries.of(
                times, sorted.stream().mapToDouble(Statistics::mean).toArray());
    }

    /** Returns the samples that were left out. */
    public Failures failures() {
        return failures;
    }

    /** Returns a row for each time, with the median and the ends of the middle 50% and 95%. */
    public ResultTable table() {
        return new ResultTable(
                List.of("t", "2.5%", "25%", "median", "75%", "97.5%"),
                Lists.tabulate(
                        times.length,
                        k -> Lists.prepend(
                                times[k],
                                Lists.tabulate(SHOWN.length, j -> Statistics.quantile(sorted.get(k), SHOWN[j])))));
    }

    @Override
    public String toString() {
        return table() + failures.warning();
    }
}
