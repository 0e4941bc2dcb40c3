package org.tbdynamics.control;

import java.util.Arrays;
import java.util.List;

/**
 * The augmented Lagrangian's term for the limits at the checkpoints of one grid: Nocedal and Wright, 2006, "Numerical
 * Optimization". An entry is one limit at one checkpoint. For one thread.
 */
final class PenaltyTerm {
    /** The relative excess of an entry whose limit does not apply at its checkpoint. */
    private static final double SLACK = -1;

    final Checkpoints checkpoints;
    final int limits;
    /** The size of each entry's bound, to which its excess is relative. */
    final double[] sizes;

    final double[] multipliers;
    /** How far inside its limit each entry aims, so that the limit holds between the checkpoints too. */
    final double[] margins;

    private final boolean[] onlyAtEnd;

    /** The penalty parameter. */
    double rho = 100;

    PenaltyTerm(Problem problem, TimeGrid grid) {
        this(grid, problem.limits(), problem.limits().stream().anyMatch(problem::isControlled));
    }

    private PenaltyTerm(TimeGrid grid, List<Limit> imposed, boolean controlled) {
        this.limits = imposed.size();
        this.checkpoints = new Checkpoints(grid, limits > 0, controlled);
        this.sizes = new double[limits * checkpoints.count()];
        this.multipliers = new double[sizes.length];
        this.margins = new double[sizes.length];
        Arrays.fill(sizes, 1);
        this.onlyAtEnd = new boolean[limits];
        for (int limit = 0; limit < limits; limit++) {
            onlyAtEnd[limit] = imposed.get(limit).kind() != Limit.Kind.ALWAYS;
        }
    }

    /** Returns a penalty that imposes nothing. */
    static PenaltyTerm none(TimeGrid grid) {
        return new PenaltyTerm(grid, List.of(), false);
    }

    /**
     * Returns an excess as a fraction of its bound. Above zero this is the inverse hyperbolic sine, so that a limit
     * that is exceeded by many orders of magnitude is nearly linear in a rate of growth.
     */
    double relative(int entry, double excess) {
        if (entry < sizes.length - limits && onlyAtEnd[entry % limits]) {
            return SLACK;
        }
        double fraction = excess / sizes[entry];
        return fraction <= 0 ? fraction : Math.log1p(fraction + fraction * (fraction / (1 + Math.hypot(1, fraction))));
    }

    /** Returns the derivative of {@link #relative} by the excess, given its value. */
    double relativeDerivative(int entry, double relative) {
        return 1 / (sizes[entry] * (relative <= 0 ? 1 : Math.cosh(relative)));
    }

    /** Returns the derivative of {@link #value} by the relative excess. */
    double derivative(int entry, double relative) {
        return checkpoints.weight(entry / limits) * nextMultiplier(entry, relative);
    }

    double value(int entry, double relative) {
        double next = nextMultiplier(entry, relative);
        return checkpoints.weight(entry / limits)
                * (next - multipliers[entry])
                * (next + multipliers[entry])
                / (2 * rho);
    }

    /** Returns the greatest excess over a limit less its margin, or zero. */
    double infeasibility(double[] relatives) {
        double worst = 0;
        for (int entry = 0; entry < relatives.length; entry++) {
            worst = Math.max(worst, relatives[entry] + margins[entry]);
        }
        return worst;
    }

    /** Returns the change in the cost, to first order, of putting each active limit exactly at its margin. */
    double complementarity(double[] relatives) {
        double sum = 0;
        for (int entry = 0; entry < relatives.length; entry++) {
            double derivative = derivative(entry, relatives[entry]);
            sum += derivative == 0 ? 0 : derivative * Math.abs(relatives[entry] + margins[entry]);
        }
        return sum;
    }

    void updateMultipliers(double[] relatives) {
        Arrays.setAll(multipliers, entry -> nextMultiplier(entry, relatives[entry]));
    }

    /** Warm-starts the multipliers, the sizes and the penalty parameter from another grid. */
    void continueFrom(PenaltyTerm earlier) {
        rho = Math.max(rho, earlier.rho / 64);
        int[] nearest = checkpoints.nearestIn(earlier.checkpoints);
        for (int entry = 0; entry < sizes.length; entry++) {
            int source = nearest[entry / limits] * limits + entry % limits;
            sizes[entry] = earlier.sizes[source];
            multipliers[entry] = earlier.multipliers[source];
        }
    }

    private double nextMultiplier(int entry, double relative) {
        return Math.max(0, multipliers[entry] + rho * (relative + margins[entry]));
    }
}
