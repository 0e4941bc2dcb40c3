package org.tbdynamics.model;

import java.io.Serial;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;

/** Finite values at strictly increasing times. Immutable. */
public final class TimeSeries implements Serializable {
    @Serial
    private static final long serialVersionUID = 1L;

    private final double[] times;
    private final double[] values;

    private TimeSeries(double[] times, double[] values) {
        this.times = times;
        this.values = values;
        if (times.length != values.length || times.length == 0) {
            throw new ModelException("a time series needs one value for each time, and at least one; it has "
                    + times.length + " times and " + values.length + " values");
        }
        for (int i = 0; i < times.length; i++) {
            if (!Double.isFinite(times[i]) || !Double.isFinite(values[i])) {
                throw new ModelException("a time series must be finite, but has the value " + Numbers.exact(values[i])
                        + " at time " + Numbers.exact(times[i]));
            }
            if (i > 0 && times[i] <= times[i - 1]) {
                throw new ModelException("the times of a time series must increase, but " + Numbers.exact(times[i])
                        + " follows " + Numbers.exact(times[i - 1]));
            }
        }
    }

    /**
     * Copies the times and values into a series.
     *
     * @throws ModelException unless there is at least one time and one value for each, all are finite, and the times
     *     increase
     */
    public static TimeSeries of(double[] times, double[] values) {
        return new TimeSeries(Arrays.stream(times).map(time -> time + 0.0).toArray(), values.clone());
    }

    /** Returns the number of points. */
    public int size() {
        return times.length;
    }

    /** Returns a copy of the times. */
    public double[] times() {
        return times.clone();
    }

    /** Returns a copy of the values. */
    public double[] values() {
        return values.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TimeSeries that
                && Arrays.equals(times, that.times)
                && Arrays.equals(values, that.values);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(times) + Arrays.hashCode(values);
    }

    @Override
    public String toString() {
        return Names.list(Lists.tabulate(size(), i -> Numbers.brief(times[i]) + ": " + Numbers.brief(values[i])));
    }
}
