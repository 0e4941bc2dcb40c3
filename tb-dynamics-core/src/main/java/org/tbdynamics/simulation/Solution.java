package org.tbdynamics.simulation;

import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.ode.DenseOutput;
import org.tbdynamics.model.State;

/** What one run of the integrator gives. It has a path only if that was asked for, and a log if there are jumps. */
record Solution(
        State end, @Nullable DenseOutput path, @Nullable JumpLog jumps, int steps, int stiffSteps) {
    /** A repeat that would store more than this, or than a part of the heap, is given up for a coarser one. */
    private static final long MAX_REPEAT_BYTES =
            Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 5);

    /** Cuts a budget of steps for a repeat of this run to what its path has room for. */
    int stepsWithinMemory(long budget) {
        long room = path == null ? budget : Math.max(4L * steps, MAX_REPEAT_BYTES * (steps + 1L) / path.bytes());
        return (int) Math.min(Integer.MAX_VALUE, Math.min(budget, room));
    }
}
