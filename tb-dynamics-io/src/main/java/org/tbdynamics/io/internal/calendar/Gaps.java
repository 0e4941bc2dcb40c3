package org.tbdynamics.io.internal.calendar;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The steps between successive periods, whatever the order in which they came. */
final class Gaps {
    private final long[] steps;

    Gaps(LongStream indices) {
        long[] sorted = indices.distinct().sorted().toArray();
        this.steps = IntStream.range(1, sorted.length)
                .mapToLong(i -> sorted[i] - sorted[i - 1])
                .toArray();
    }

    static Gaps of(Collection<LocalDate> dates, CalendarUnit unit) {
        return new Gaps(dates.stream().mapToLong(unit::index));
    }

    int count() {
        return steps.length;
    }

    /** Returns 0 if there is only one period. */
    long commonDivisor() {
        return Arrays.stream(steps).reduce(0, Gaps::divisor);
    }

    private static long divisor(long a, long b) {
        return b == 0 ? a : divisor(b, a % b);
    }

    long greatest() {
        return Arrays.stream(steps).max().orElse(0);
    }

    long least() {
        return Arrays.stream(steps).min().orElse(0);
    }

    /** Returns the fraction of the steps that have a size. */
    double fractionOf(long step) {
        return Arrays.stream(steps).filter(each -> each == step).count() / Math.max(1.0, steps.length);
    }

    /** Returns the fraction that is present of the periods from the first to the last, a step apart. */
    double coverage(long step) {
        return (steps.length + 1.0) / (Arrays.stream(steps).sum() / Math.max(1.0, (double) step) + 1);
    }

    /** Returns whether three steps in a row have at least a size and, if that is asked, the same one. */
    boolean hasRun(long least, boolean equal) {
        return IntStream.range(2, steps.length)
                .anyMatch(last -> IntStream.rangeClosed(last - 2, last)
                        .allMatch(i -> steps[i] >= least && (!equal || steps[i] == steps[last])));
    }
}
