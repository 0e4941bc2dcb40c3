package org.tbdynamics.internal.periodic;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** The midpoint rule over one period, with points in every stretch between breakpoints, however short. */
final class Samples {
    /** A stretch shorter than this fraction of the period lies between two roundings of one time. */
    private static final double SLIVER = 1e-7;

    private final double[] times;
    private final double[] weights;

    private Samples(double[] times, double[] weights) {
        this.times = times;
        this.weights = weights;
    }

    /** Spreads at least that many points over a period that has these breakpoints, in any order. */
    static Samples of(Cycle cycle, double[] breakpoints, int count) {
        double[] cuts = DoubleStream.concat(DoubleStream.of(cycle.start(), cycle.end()), Arrays.stream(breakpoints))
                .sorted()
                .toArray();
        DoubleStream.Builder times = DoubleStream.builder();
        DoubleStream.Builder weights = DoubleStream.builder();
        for (int i = 1; i < cuts.length; i++) {
            double length = cuts[i] - cuts[i - 1];
            double fraction = length / cycle.period();
            // An odd number has a point in the middle, where a symmetric rate is least or greatest.
            int parts = fraction < SLIVER ? 0 : (int) Math.ceil(count * fraction) | 1;
            for (int part = 0; part < parts; part++) {
                times.add(cuts[i - 1] + length * (part + 0.5) / parts);
                weights.add(fraction / parts);
            }
        }
        return new Samples(times.build().toArray(), weights.build().toArray());
    }

    /** Returns the times, ascending. */
    double[] times() {
        return times;
    }

    /** Returns the fraction of the period that a point stands for. */
    double weight(int point) {
        return weights[point];
    }
}
