package org.tbdynamics.bench;

import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;

/** Times Java as the C++ peers time themselves, which JMH cannot do for them: the median over batches of 10 ms. */
public final class Stopwatch {
    static final double SECONDS = 0.3;
    private static final long BATCH = 10_000_000;

    /** Keeps the results alive. */
    static volatile double sink;

    private Stopwatch() {}

    /** Returns the time of some work in seconds. The first few calls also warm the JIT compiler up. */
    public static double seconds(DoubleSupplier work) {
        DoubleStream.Builder times = DoubleStream.builder();
        for (long stop = System.nanoTime() + (long) (SECONDS * 1e9); System.nanoTime() < stop; ) {
            int count = 0;
            long begin = System.nanoTime();
            do {
                sink = work.getAsDouble();
                count++;
            } while (System.nanoTime() - begin < BATCH);
            times.add((System.nanoTime() - begin) / 1e9 / count);
        }
        double[] sorted = times.build().sorted().toArray();
        return sorted[sorted.length / 2];
    }
}
