package org.tbdynamics.control;

import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tbdynamics.internal.util.NumberArrays;

/** Reads the switches of a bang-bang control from its values on a grid. */
final class Switching {
    /** A control within this fraction of its range from a bound is at that bound. */
    private static final double AT_BOUND = 1e-6;

    /** A switch that falls between two nodes leaves up to this many intervals between the bounds. */
    static final int BLURRED_INTERVALS = 2;

    /** A search that stops early may spread the switches over up to this fraction of the horizon. */
    private static final double MAX_SPREAD = 0.05;

    private Switching() {}

    /** Returns whether some control of a policy is nearly bang-bang, so that a closer search may make it so. */
    static boolean looksUnfinished(TimeGrid grid, double[] policy) {
        int count = policy.length / grid.size();
        return IntStream.range(0, count).anyMatch(control -> {
            double[] fractions = NumberArrays.tabulate(grid.size(), k -> policy[k * count + control]);
            double spread = IntStream.range(0, fractions.length)
                    .filter(k -> isBetween(fractions[k]))
                    .mapToDouble(grid::width)
                    .sum();
            return spread <= MAX_SPREAD * grid.span()
                    && times(grid.nodes, fractions, BLURRED_INTERVALS).isEmpty();
        });
    }

    /**
     * Returns the times of the switches, or nothing unless the control is at a bound at all other times. A switch
     * within intervals is put where it leaves the integral of the control as it is.
     *
     * @param fractions the control on each interval, as a fraction of its range
     * @param blurred how many successive intervals a switch may leave between the bounds
     */
    static Optional<double[]> times(double[] nodes, double[] fractions, int blurred) {
        DoubleStream.Builder times = DoubleStream.builder();
        int last = -1;
        for (int k = 0; k <= fractions.length; k++) {
            boolean ended = k == fractions.length;
            if (!ended && isBetween(fractions[k])) {
                continue;
            }
            int between = k - last - 1;
            if (between > blurred || (last < 0 && ended)) {
                return Optional.empty();
            }
            boolean wasHigh = last < 0 ? fractions[k] < 0.5 : fractions[last] > 0.5;
            boolean inside = last >= 0 && !ended;
            boolean switches = inside ? wasHigh != (fractions[k] > 0.5) : between > 0;
            if (switches) {
                double time = nodes[last + 1];
                for (int i = last + 1; i < k; i++) {
                    time += (nodes[i + 1] - nodes[i]) * (wasHigh ? fractions[i] : 1 - fractions[i]);
                }
                times.add(time);
            } else if (between > 0) {
                return Optional.empty();
            }
            last = k;
        }
        return Optional.of(times.build().toArray());
    }

    static boolean isBetween(double fraction) {
        return fraction > AT_BOUND && fraction < 1 - AT_BOUND;
    }
}
