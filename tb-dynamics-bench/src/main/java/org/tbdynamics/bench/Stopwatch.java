package org.tbdynamics.bench;

import java.lang.management.ManagementFactory;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;
import java.util.stream.DoubleStream;

/** Times Java as the C++ peers time themselves, which JMH cannot do for them: the median over batches of 5 ms. */
public final class Stopwatch {
    static final double SECONDS = Double.parseDouble(System.getProperty("peers.seconds", "0.2"));

    /** With {@code -Dpeers.clock=cpu}, for a busy machine, only the calling thread's time counts, and not the GC's. */
    static final String CLOCK = System.getProperty("peers.clock", "wall");

    private static final long BATCH = 5_000_000;

    /** Keeps the results alive. */
    static volatile double sink;

    private Stopwatch() {}

    /** Returns the time of some work on this thread, in seconds. The first few calls also warm the JIT compiler up. */
    public static double seconds(DoubleSupplier work) {
        return CLOCK.equals("cpu")
                ? seconds(work, ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime)
                : wallSeconds(work);
    }

    /** Returns the elapsed time of work that other threads may share. */
    public static double wallSeconds(DoubleSupplier work) {
        return seconds(work, System::nanoTime);
    }

    private static double seconds(DoubleSupplier work, LongSupplier clock) {
        DoubleStream.Builder times = DoubleStream.builder();
        long stop = clock.getAsLong() + (long) (SECONDS * 1e9);
        for (int count = 1, timed = 0; timed == 0 || clock.getAsLong() < stop; ) {
            long begin = clock.getAsLong();
            for (int i = 0; i < count; i++) {
                sink = work.getAsDouble();
            }
            long elapsed = clock.getAsLong() - begin;
            if (elapsed < BATCH) {
                count *= 2;
            } else {
                times.add(elapsed / 1e9 / count);
                timed++;
            }
        }
        double[] sorted = times.build().sorted().toArray();
        return sorted[sorted.length / 2];
    }
}
