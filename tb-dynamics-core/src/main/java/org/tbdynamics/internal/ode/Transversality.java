package org.tbdynamics.internal.ode;

import org.tbdynamics.internal.math.linear.Vectors;

/**
 * Tests whether a solution meets a root of a switching function at a speed that its error cannot explain. One that only
 * tends to a threshold, as {@code 1 - exp(-t)} does to 1, is sooner or later carried across by that error.
 */
final class Transversality {
    /** A crossing is slow if the tolerance leaves its time uncertain by this fraction of the time since the origin. */
    private static final double UNCERTAINTY = 0.01;

    /** A start within so many errors of a root leaves no approach to judge. A steady one from further is never slow. */
    private static final double NEAR = 10 / UNCERTAINTY;

    /** Whoever asks for a looser relative tolerance than this accepts uncertain times. */
    private static final double LOOSEST = 1e-8;

    private final SwitchingFunction function;
    private final double origin;
    private final double[] initial;

    /** Prepares for a smooth part of a run, which starts at a time and a state. The run began at the origin. */
    Transversality(SwitchingFunction function, double origin, double time, double[] state) {
        this.function = function;
        this.origin = origin;
        this.initial = values(time, state);
    }

    /**
     * Returns whether some components have reached their roots, and each has come from afar and all but stopped.
     *
     * @param state the solution at the roots or shortly before
     * @param reached the components at the roots
     */
    boolean fails(Stepper stepper, double time, double[] state, double[] reached) {
        double[] probe = state.clone();
        double[] here = values(time, probe);
        double[] errors = errors(stepper.tolerance, time, probe, here);
        double[] rates = new double[probe.length];
        stepper.rates(time, probe, rates);
        double span = UNCERTAINTY * (time - origin);
        Vectors.addScaled(probe, span, rates, stepper.size);
        double[] ahead = values(time + span, probe);
        boolean slow = false;
        for (int i = 0; i < here.length; i++) {
            if (reached[i] < errors[i] && Math.abs(initial[i]) > NEAR * errors[i]) {
                if (Math.abs(ahead[i] - here[i]) >= errors[i]) {
                    return false;
                }
                slow = true;
            } else if (reached[i] < 0) {
                return false;
            }
        }
        return slow;
    }

    /** Returns how far each component may be off if each variable is off by its tolerance. */
    private double[] errors(Tolerance tolerance, double time, double[] state, double[] here) {
        double relative = Math.min(tolerance.relative(), LOOSEST);
        double[] errors = new double[here.length];
        double[] moved = new double[here.length];
        for (int j : function.variables()) {
            double value = state[j];
            state[j] += tolerance.absolute() + relative * Math.abs(value);
            function.evaluate(time, state, moved);
            state[j] = value;
            for (int i = 0; i < errors.length; i++) {
                errors[i] += Math.abs(moved[i] - here[i]);
            }
        }
        return errors;
    }

    private double[] values(double time, double[] state) {
        double[] values = new double[function.size()];
        function.evaluate(time, state, values);
        return values;
    }
}
