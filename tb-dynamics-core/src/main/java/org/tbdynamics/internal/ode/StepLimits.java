package org.tbdynamics.internal.ode;

import java.util.Arrays;

/** The longest step at each time that a {@link TangentRun} found the sensitivities to allow. Immutable. */
public final class StepLimits {
    /** The times from which each limit holds, ascending from the start of the run. */
    private final double[] starts;

    private final double[] limits;

    StepLimits(double[] starts, double[] limits) {
        this.starts = starts;
        this.limits = limits;
    }

    /** Returns no limit, for a run from a time. */
    public static StepLimits none(double from) {
        return new StepLimits(new double[] {from + 0.0}, new double[] {Double.POSITIVE_INFINITY});
    }

    /** Returns the longest step from a time that is within the limit of every stretch it enters. */
    double from(double time) {
        int found = Arrays.binarySearch(starts, time + 0.0);
        double longest = Double.POSITIVE_INFINITY;
        for (int i = found >= 0 ? found : -found - 2; i < starts.length && starts[i] - time < longest; i++) {
            longest = Math.min(longest, Math.max(limits[i], starts[i] - time));
        }
        return longest;
    }
}
