package org.tbdynamics.internal.ode;

import java.io.Serializable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.text.Numbers;

/** The error allowed in each component over one step: {@code absolute + relative * |value|}. */
public record Tolerance(double relative, double absolute) implements Serializable {
    private static final double USUAL_RELATIVE = 1e-9;

    private static final double USUAL_ABSOLUTE = 1e-12;

    /** Below this many absolute tolerances a value has fewer than seven good digits. */
    public static final double BLURRED = 1e7;

    /** Below this many absolute tolerances a value has hardly a good digit. */
    public static final double LOST = 100;

    /** The smallest absolute tolerance with which a run is repeated. Not far below it, doubles lose digits. */
    public static final double DEEPEST = 1e-290;

    /** How many times the {@link #noise} the solver's own errors may carry a compartment below zero. */
    public static final double DRIFT = 1000;

    private static final double ROUNDING = 1e-14;

    private static final double CANCELLATION = 1e-3;
    private static final double MIN_RELATIVE = 1e-14;

    /** An initial value below this fraction of 1, or of the largest, does not set the scale of a run. */
    private static final double MIN_SCALE = 1e-12;

    /** Returns a user's tolerances, or throws if they cannot be met. */
    public static Tolerance checked(double relative, double absolute) {
        if (!(relative >= MIN_RELATIVE && relative < 1 && absolute > 0 && Double.isFinite(absolute))) {
            throw new TbDynamicsException("the relative tolerance must lie in [1e-14, 1) and the absolute one must be"
                    + " positive and finite; they are " + Numbers.exact(relative) + " and " + Numbers.exact(absolute));
        }
        return new Tolerance(relative, absolute);
    }

    /** Returns 1e-9 and 1e-12, the latter scaled down by the smallest initial value that counts, if that is below 1. */
    public static Tolerance usual(double[] start, boolean signed) {
        double largest = 0;
        for (double value : start) {
            largest = Math.max(largest, signed ? Math.abs(value) : value);
        }
        double seed = MIN_SCALE * Math.min(1, largest);
        double scale = 1;
        for (double value : start) {
            double size = signed ? Math.abs(value) : value;
            scale = size > seed ? Math.min(scale, size) : scale;
        }
        return new Tolerance(USUAL_RELATIVE, Math.max(USUAL_ABSOLUTE * scale, DEEPEST));
    }

    /** Returns this tolerance with a fraction of its absolute part, but no less than {@link #DEEPEST}. */
    public Tolerance scaled(double fraction) {
        return new Tolerance(relative, Math.min(absolute, Math.max(absolute * fraction, DEEPEST)));
    }

    /** Returns whether the change in a running total is so small beside the total that it has too few good digits. */
    public static boolean cancels(double change, double total) {
        return Math.abs(change) < CANCELLATION * Math.abs(total);
    }

    /** Returns how far from zero one step may leave an empty compartment, among the first components of a state. */
    public double noise(double[] state, int count) {
        double largest = 0;
        for (int i = 0; i < count; i++) {
            largest = state[i] > largest ? state[i] : largest;
        }
        return absolute + ROUNDING * largest;
    }

    /** Returns an error as a multiple of what is allowed for a value that went from {@code before} to {@code after}. */
    double ratio(double error, double before, double after) {
        return Math.abs(error) / (absolute + relative * 0.5 * (Math.abs(before) + Math.abs(after)));
    }

    /** Writes the {@link #ratio} of as many components as {@code out} has, in a loop that is vectorised. */
    void ratios(double[] errors, double[] before, double[] after, double[] out) {
        double floor = absolute;
        double half = relative * 0.5;
        for (int i = 0; i < out.length; i++) {
            out[i] = Math.abs(errors[i]) / (floor + half * (Math.abs(before[i]) + Math.abs(after[i])));
        }
    }
}
