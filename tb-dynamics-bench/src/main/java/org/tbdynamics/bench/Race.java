package org.tbdynamics.bench;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/**
 * Compares the times of several ways to do one piece of work. They take turns, and each round gives its own ratios, so
 * that a slow spell of the machine favours none of them.
 */
public final class Race {
    private static final double WARM_UP = 5 * Stopwatch.SECONDS;
    private static final int ROUNDS = 7;

    private final String work;
    private final Map<String, DoubleSupplier> timers = new LinkedHashMap<>();

    /** Names the work. */
    public Race(String work) {
        this.work = work;
    }

    /** Adds a way, with what measures its time in seconds. The others are compared with the first. */
    public Race add(String name, DoubleSupplier timer) {
        timers.put(name, timer);
        return this;
    }

    /** Prints each way's median time, and the median, least and greatest of its ratios to the first's. */
    public void print() {
        double[][] seconds = measure(List.copyOf(timers.values()));
        StringJoiner line = new StringJoiner("; ").add(work);
        int way = 0;
        for (String name : timers.keySet()) {
            double[] own = seconds[way];
            double[] ratios = IntStream.range(0, ROUNDS)
                    .mapToDouble(round -> own[round] / seconds[0][round])
                    .sorted()
                    .toArray();
            line.add(String.format(Locale.ROOT, "%s %,.3f us", name, 1e6 * median(own))
                    + (way++ == 0
                            ? ""
                            : String.format(
                                    Locale.ROOT, " %.2fx (%.2f-%.2f)", median(ratios), ratios[0], ratios[ROUNDS - 1])));
        }
        System.out.println(line);
    }

    /** Returns the median time of one way alone. */
    static double seconds(DoubleSupplier timer) {
        return median(measure(List.of(timer))[0]);
    }

    private static double[][] measure(List<DoubleSupplier> timers) {
        for (DoubleSupplier timer : timers) {
            for (long stop = System.nanoTime() + (long) (WARM_UP * 1e9); System.nanoTime() < stop; ) {
                Stopwatch.sink = timer.getAsDouble();
            }
        }
        double[][] seconds = new double[timers.size()][ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            for (int way = 0; way < seconds.length; way++) {
                seconds[way][round] = timers.get(way).getAsDouble();
            }
        }
        return seconds;
    }

    private static double median(double[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }
}
