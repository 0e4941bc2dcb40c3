package org.tbdynamics.internal.ode;

/** Knows what a system means: it judges steps, and words the failures of the integrator. */
public interface StepMonitor {
    /** What to do with a step whose error estimate is within the tolerance. */
    enum Verdict {
        ACCEPT,
        /** Try a shorter step. */
        RETRY,
        /** A condition on the state changed sides, so the error estimate cannot be trusted. */
        SWITCHED,
        /** Several did, so the step may have crossed a window whose two sides look alike. */
        SWITCHED_SEVERAL
    }

    /** Why the integrator cannot go on. */
    enum Failure {
        STEP_TOO_SMALL,
        TOO_MANY_STEPS,

        NOT_DIFFERENTIABLE,
        OUT_OF_MEMORY,
        INTERRUPTED
    }

    /** Sees the state at the start and after each jump in time. It may throw. */
    default void begin(double time, double[] state) {
        accepted(time, state);
    }

    /**
     * Judges a step from one state to another, which ends at the given time. It may throw, and may change a value of
     * the second state that has no digits left.
     */
    default Verdict judge(double time, double[] before, double[] after) {
        return Verdict.ACCEPT;
    }

    /** Sees the state that the step last judged led to, once the step is taken. It may throw. */
    void accepted(double time, double[] state);

    /** Returns whether it must also see points inside a long step. */
    default boolean looksInside() {
        return false;
    }

    /** Returns the ascending times at which a run restarts: those that the rates need, and any that the checks do. */
    default double[] withOwnBreakpoints(double[] ofRates, double from, double until) {
        return ofRates;
    }

    /** Returns how many of the first components must be kept from going below zero and back within one step. */
    default int keptFromDipping() {
        return 0;
    }

    /** Returns the exception to throw for a failure at the last good state. */
    RuntimeException explain(Failure failure, double time, double[] state, double stepSize);
}
