package org.tbdynamics.stochastic;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.text.Numbers;

/** The times at which a run is recorded, from its start to its end. Immutable. */
final class OutputTimes {
    private static final int USUAL_INTERVALS = 100;
    private static final int MAX_INTERVALS = 10_000_000;
    private static final int ULPS_OF_ROUNDING = 4;

    private final double[] times;

    private OutputTimes(double from, double until, DoubleStream between) {
        times = DoubleStream.concat(DoubleStream.of(from, until), between)
                .map(time -> time + 0.0)
                .sorted()
                .distinct()
                .toArray();
    }

    /** Returns the ends and some times between them. */
    static OutputTimes at(double from, double until, double[] times) {
        for (double time : times) {
            if (!(time >= from && time <= until)) {
                throw new TbDynamicsException("cannot record t = " + Numbers.exact(time) + ": the run goes from "
                        + Numbers.exact(from) + " until " + Numbers.exact(until));
            }
        }
        return new OutputTimes(from, until, Arrays.stream(times));
    }

    /** Returns evenly spaced times and the end. They are added up as decimals, so that three tenths are 0.3. */
    static OutputTimes every(double from, double until, double interval) {
        double count = (until - from) / interval;
        if (count > MAX_INTERVALS) {
            throw Exceptions.limitExceeded(
                    "recording every " + Numbers.exact(interval) + " gives more than " + MAX_INTERVALS + " times");
        }
        BigDecimal start = BigDecimal.valueOf(from);
        BigDecimal step = BigDecimal.valueOf(interval);
        return new OutputTimes(
                from,
                until,
                IntStream.rangeClosed(1, (int) count)
                        .mapToDouble(i ->
                                start.add(step.multiply(BigDecimal.valueOf(i))).doubleValue())
                        .filter(time -> time < until - ULPS_OF_ROUNDING * Math.ulp(until)));
    }

    /** Returns at most 100 intervals, of 1, 2 or 5 times a power of ten. */
    static OutputTimes usual(double from, double until) {
        double least = Math.max((until - from) / USUAL_INTERVALS, Double.MIN_NORMAL);
        int exponent = (int) Math.floor(Math.log10(least));
        return every(
                from,
                until,
                IntStream.of(1, 2, 5, 10, 20)
                        .mapToDouble(
                                digits -> BigDecimal.valueOf(digits, -exponent).doubleValue())
                        .filter(interval -> interval >= least)
                        .findFirst()
                        .orElseThrow());
    }

    int size() {
        return times.length;
    }

    double get(int index) {
        return times[index];
    }

    double until() {
        return times[times.length - 1];
    }

    double[] toArray() {
        return times.clone();
    }

    /** Returns the position of a time, or throws one that was not recorded. */
    int indexOf(double time) {
        int found = Arrays.binarySearch(times, time + 0.0);
        if (found >= 0) {
            return found;
        }
        int after = -found - 1;
        for (int i = Math.max(0, after - 1); i <= after && i < times.length; i++) {
            if (Math.abs(times[i] - time) <= ULPS_OF_ROUNDING * Math.ulp(times[i])) {
                return i;
            }
        }
        throw new TbDynamicsException("t = " + Numbers.exact(time)
                + (after == 0 || after == times.length
                        ? " is outside the run, which goes from " + Numbers.exact(times[0]) + " until "
                                + Numbers.exact(until())
                        : " was not recorded, but " + Numbers.exact(times[after - 1]) + " and "
                                + Numbers.exact(times[after]) + " were; choose the times with at(..) or every(..)"));
    }
}
