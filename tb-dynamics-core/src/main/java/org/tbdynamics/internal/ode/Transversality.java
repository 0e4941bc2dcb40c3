package org.tbdynamics.internal.ode;

import java.util.Arrays;
import org.tbdynamics.internal.math.linear.Vectors;
import org.tbdynamics.internal.util.Indexing;

/**
 * Tests whether a solution meets a root of a switching function at a speed that its error cannot explain. One that only
 * tends to a threshold, as {@code 1 - exp(-t)} does to 1, is sooner or later carried across by that error. One
 * that leaves a threshold with zero slope may be carried to and fro.
 */
final class Transversality {
    /** A crossing is slow if the tolerance leaves its time uncertain by this fraction of the time since the origin. */
    private static final double UNCERTAINTY = 0.01;

    /** A start within so many errors of a root leaves no approach to judge. A steady one from further is never slow. */
    private static final double NEAR = 10 / UNCERTAINTY;

    /** Whoever asks for a looser relative tolerance than this accepts uncertain times. */
    private static final double LOOSEST = 1e-8;

    /** Roots within so many units in the last place of the time cannot be told apart. */
    private static final int SAME_INSTANT = 16;

    private final SwitchingFunction function;
    private final double origin;
    private final double[] initial;

    /** The greatest value of each component since the last root, if that was its own, and otherwise infinity. */
    private final double[] excursions;

    private final double[] allowances;

    /** The allowances that will hold if the run goes on from the latest root. */
    private final double[] earned;

    private double passedAt = Double.NEGATIVE_INFINITY;

    /** Prepares for a smooth part of a run, which starts at a time and a state. The run began at the origin. */
    Transversality(SwitchingFunction function, double origin, double time, double[] state) {
        this.function = function;
        this.origin = origin;
        this.initial = values(time, state);
        this.excursions = new double[initial.length];
        this.allowances = new double[initial.length];
        this.earned = new double[initial.length];
        Arrays.fill(excursions, Double.POSITIVE_INFINITY);
    }

    /** Notes the components at a point of the solution. */
    void see(double[] values) {
        for (int i = 0; i < values.length; i++) {
            excursions[i] = Math.max(excursions[i], values[i]);
        }
    }

    /** Adds what keeps a component that has wavered from stopping the run again and again. */
    void addAllowances(double[] values) {
        Vectors.addScaled(values, 1, allowances, values.length);
    }

    /** Takes its allowance from each component that has got clear of its root. Call it between steps. */
    void reviewAllowances() {
        Arrays.setAll(allowances, i -> excursions[i] > 2 * allowances[i] ? 0 : allowances[i]);
    }

    /** Notes that the run goes on from the root last given to {@link #wavers}, with these components there. */
    void pass(double time, double[] reached) {
        passedAt = time;
        Arrays.setAll(excursions, i -> reached[i] < 0 ? 0 : Double.POSITIVE_INFINITY);
        Arrays.setAll(allowances, i -> reached[i] < 0 ? earned[i] : 0);
    }

    /** Returns whether a root only undoes the last one, from which the solution never got further than its error. */
    boolean wavers(Stepper stepper, double time, double[] state, double[] reached) {
        Arrays.fill(earned, 0);
        int[] crossed = Indexing.where(reached.length, i -> reached[i] < 0);
        if (Arrays.stream(crossed).anyMatch(i -> Double.isInfinite(excursions[i]) || allowances[i] > 0)) {
            return false;
        }
        double[] errors = errors(stepper.tolerance, stepper.next, time, state.clone(), values(time, state));
        if (time - passedAt > SAME_INSTANT * Math.ulp(time)
                && Arrays.stream(crossed).anyMatch(i -> excursions[i] >= errors[i])) {
            return false;
        }
        System.arraycopy(errors, 0, earned, 0, errors.length);
        return true;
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
        double[] errors = errors(stepper.tolerance, state, time, probe, here);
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

    /** Returns how far each component may be off if each variable is off by its tolerance, at least for some sizes. */
    private double[] errors(Tolerance tolerance, double[] sizes, double time, double[] state, double[] here) {
        double relative = Math.min(tolerance.relative(), LOOSEST);
        double[] errors = new double[here.length];
        double[] moved = new double[here.length];
        for (int j : function.variables()) {
            double value = state[j];
            state[j] += tolerance.absolute() + relative * Math.max(Math.abs(value), Math.abs(sizes[j]));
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
