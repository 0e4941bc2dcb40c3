package org.tbdynamics.control;

/**
 * The augmented Lagrangian's term for the limits at the start and the end of each step: Nocedal and Wright, "Numerical
 * Optimization". Excesses are relative to the size of each limit. For one thread.
 */
final class Penalty {
    final double[] sizes;
    /** For each step, one for each limit at its start and then at its end. */
    double[] multipliers;

    double stiffness = 100;
    /** How far inside the limits the steps aim, so that they hold between steps too. */
    double margin = 1e-6;

    Penalty(double[] sizes, int steps) {
        this.sizes = sizes;
        this.multipliers = new double[2 * sizes.length * steps];
    }

    /** Returns the derivative of {@link #value} by the excess, which is also the next multiplier. */
    double force(int entry, double excess) {
        return Math.max(0, multipliers[entry] + stiffness * (excess + margin));
    }

    double value(int entry, double excess) {
        double force = force(entry, excess);
        return (force - multipliers[entry]) * (force + multipliers[entry]) / (2 * stiffness);
    }

    /** Moves the multipliers on, and returns how far the limits were from holding with complementarity. */
    double update(double[] excesses) {
        double worst = 0;
        for (int entry = 0; entry < excesses.length; entry++) {
            double force = force(entry, excesses[entry]);
            worst = Math.max(worst, Math.abs(force - multipliers[entry]) / stiffness);
            multipliers[entry] = force;
        }
        return worst;
    }
}
