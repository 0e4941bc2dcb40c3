package org.tbdynamics.internal.solver;

/** The error allowed in each component over one step: {@code absolute + relative * |value|}. */
public record Tolerance(double relative, double absolute) {
    /** Below this many absolute tolerances a value has fewer than seven good digits. */
    public static final double BLURRED = 1e7;

    /** Below this many absolute tolerances a value has hardly a good digit. */
    public static final double LOST = 100;

    /** The least share of the usual absolute tolerance with which a run that lost its digits is repeated. */
    public static final double DEEPEST = 1e-88;

    /** How many times the {@link #noise} the solver's own errors may carry a compartment below zero. */
    public static final double DRIFT = 1000;

    private static final double ROUNDING = 1e-14;

    /** Returns 1e-9 and 1e-12, the latter scaled down by the smallest initial value that counts, if that is below 1. */
    public static Tolerance usual(double[] start, boolean signed) {
        double scale = 1;
        for (double value : start) {
            scale = value > 0 || (value < 0 && signed) ? Math.min(scale, Math.abs(value)) : scale;
        }
        return new Tolerance(1e-9, 1e-12 * Math.max(scale, 1e-30));
    }

    /** Returns how far from zero one step may leave an empty compartment, among the first components of a state. */
    public double noise(double[] state, int count) {
        double largest = 0;
        for (int i = 0; i < count; i++) {
            largest = Math.max(largest, state[i]);
        }
        return absolute + ROUNDING * largest;
    }

    /** Returns an error as a multiple of what is allowed for a value that went from {@code before} to {@code after}. */
    double ratio(double error, double before, double after) {
        return Math.abs(error) / (absolute + relative * 0.5 * (Math.abs(before) + Math.abs(after)));
    }
}
