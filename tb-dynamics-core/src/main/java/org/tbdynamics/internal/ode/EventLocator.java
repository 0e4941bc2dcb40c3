package org.tbdynamics.internal.ode;

import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.math.solve.Bisection;

/**
 * Finds the first event within a step, on the dense output. Each component of the switching function is interpolated
 * at Chebyshev points, and the step is halved until the coefficients show every component to be positive or monotonic
 * on each panel. An excursion between two samples is thus found, however brief. Bisection then gives the root.
 */
final class EventLocator {
    private static final int DEGREE = 8;

    /** The Chebyshev-Lobatto points, ascending from 0 to 1. */
    private static final double[] POINTS = new double[DEGREE + 1];

    /** The discrete cosine transform from values at those points to Chebyshev coefficients. */
    private static final double[][] TRANSFORM = new double[DEGREE + 1][DEGREE + 1];

    /** The last two coefficients count this many times, to stand for the error of interpolation. */
    private static final double TAIL_WEIGHT = 5;

    /** A smooth excursion within so short a panel is lost in rounding. */
    private static final int MAX_DEPTH = 26;

    /** A step that needs more panels than this holds rounding noise, and the rest of it is halved less often. */
    private static final int MAX_PANELS = 4096;

    private static final int DEPTH_IN_NOISE = 10;
    private static final int MAX_HALVINGS = 80;

    /** A step that is repeated to end near a root goes this many times as far as the root. */
    private static final double OVERSHOOT = 1.001;

    /** The speed at a root is read this fraction of the way there, since a rate may itself switch at the root. */
    private static final double SHORTLY_BEFORE = 0.99;

    static {
        for (int j = 0; j <= DEGREE; j++) {
            POINTS[j] = (1 - Math.cos(Math.PI * j / DEGREE)) / 2;
            for (int k = 0; k <= DEGREE; k++) {
                double weight = (j % DEGREE == 0 ? 0.5 : 1) * (k % DEGREE == 0 ? 0.5 : 1);
                TRANSFORM[k][j] = 2 * weight * Math.cos(Math.PI * j * k / DEGREE) / DEGREE;
            }
        }
    }

    private final SwitchingFunction function;
    private final double[] probe;
    private final double[][] samples;
    private final Transversality transversality;
    private final double[] crossed;
    private boolean asymptotic;
    private boolean wavers;
    private boolean found;
    private int panels;

    /** Whether the last step was cut just before its root, which then lies where the next one is accurate. */
    private boolean fellShort;

    /** Prepares for a smooth part of a run, which starts at a time and a state. The run began at the origin. */
    EventLocator(SwitchingFunction function, int size, double origin, double time, double[] state) {
        this.function = function;
        this.probe = new double[size];
        this.samples = new double[DEGREE + 1][function.size()];
        this.crossed = new double[function.size()];
        this.transversality = new Transversality(function, origin, time, state);
    }

    /**
     * Cuts the step just attempted at its first event, if it has one, and returns the time at which it then ends. The
     * state there is just past the root. A step may also be cut short of an event, which {@link #found} tells.
     */
    double cut(Stepper stepper, double time, double end) {
        transversality.reviewAllowances();
        double length = end - time;
        double root = firstRoot(stepper, time, length);
        if (OVERSHOOT * root < length && !fellShort && !stepper.choosesOwnSteps()) {
            // Only near its ends is the dense output of such a step as accurate as the step itself.
            if (stepper.attempt(time, OVERSHOOT * root) <= 1) {
                length = OVERSHOOT * root;
                root = firstRoot(stepper, time, length);
            } else {
                stepper.attempt(time, length);
            }
        }
        found = !Double.isNaN(root);
        fellShort = !found && length < end - time;
        if (found) {
            sample(stepper, time, length, root, crossed);
            stepper.evaluate(length, SHORTLY_BEFORE * root, probe);
            double before = stepper.inside(time + SHORTLY_BEFORE * root);
            asymptotic = transversality.fails(stepper, before, probe, crossed);
            wavers = transversality.wavers(stepper, before, probe, crossed);
        }
        if (found && root < length) {
            stepper.evaluate(length, root, probe);
            stepper.attempt(time, root);
            System.arraycopy(probe, 0, stepper.next, 0, probe.length);
            length = root;
        }
        return length == end - time ? end : Math.min(end, Math.max(time + length, Math.nextUp(time)));
    }

    /** Goes on from where the last step ended, with no jump of the state. */
    void resume(double time) {
        if (found) {
            transversality.pass(time, crossed);
        }
    }

    /** Returns whether the last step ended at a root that undoes the one before, within the solver's error. */
    boolean wavers() {
        return found && wavers;
    }

    boolean watches(@Nullable SwitchingFunction other) {
        return function.equals(other);
    }

    /** Returns whether the step last cut ends at an event. */
    boolean found() {
        return found;
    }

    /** Returns whether the last step taken ended at a root that the solution may only tend to. */
    boolean isAsymptotic(Stepper stepper, double end) {
        if (found) {
            return asymptotic;
        }
        function.evaluate(stepper.inside(end), stepper.state, samples[0]);
        return transversality.fails(stepper, stepper.inside(end), stepper.state, samples[0]);
    }

    /** Returns how far into the step the first event is, or NaN. That has more digits than the time itself. */
    private double firstRoot(Stepper stepper, double time, double length) {
        panels = 0;
        return search(stepper, time, length, 0, length, 0);
    }

    private double search(Stepper stepper, double time, double length, double from, double to, int depth) {
        for (int j = 0; j <= DEGREE; j++) {
            sample(stepper, time, length, point(from, to, j), samples[j]);
        }
        if (depth < (++panels > MAX_PANELS ? DEPTH_IN_NOISE : MAX_DEPTH) && mayHideRoot()) {
            double middle = from + (to - from) / 2;
            double root = search(stepper, time, length, from, middle, depth + 1);
            return Double.isNaN(root) ? search(stepper, time, length, middle, to, depth + 1) : root;
        }
        for (int j = 1; j <= DEGREE; j++) {
            if (hasNegative(samples[j])) {
                return Bisection.boundary(
                        elapsed -> hasNegative(sample(stepper, time, length, elapsed, samples[0])),
                        point(from, to, j - 1),
                        point(from, to, j),
                        MAX_HALVINGS);
            }
            transversality.see(samples[j]);
        }
        return Double.NaN;
    }

    private double[] sample(Stepper stepper, double time, double length, double elapsed, double[] values) {
        double[] state = elapsed == 0 ? stepper.state : elapsed == length ? stepper.next : probe;
        if (elapsed != 0 && elapsed != length) {
            stepper.evaluate(length, elapsed, probe);
        }
        function.evaluate(stepper.inside(time + elapsed), state, values);
        transversality.addAllowances(values);
        return values;
    }

    /** Returns whether some component may have a root that the signs of its samples do not show. */
    private boolean mayHideRoot() {
        for (int i = 0; i < samples[0].length; i++) {
            // On [-1, 1] the polynomial T_k is at most 1 in size, and its slope at most k^2.
            double slope = Math.abs(coefficient(i, 1));
            double least = coefficient(i, 0) - slope;
            for (int k = 2; k <= DEGREE; k++) {
                double size = Math.abs(coefficient(i, k)) * (k < DEGREE - 1 ? 1 : TAIL_WEIGHT);
                least -= size;
                slope -= k * k * size;
            }
            if (least < 0 && slope <= 0) {
                return true;
            }
        }
        return false;
    }

    private double coefficient(int component, int k) {
        double sum = 0;
        for (int j = 0; j <= DEGREE; j++) {
            sum += TRANSFORM[k][j] * samples[j][component];
        }
        return sum;
    }

    private static double point(double from, double to, int j) {
        return j == DEGREE ? to : from + POINTS[j] * (to - from);
    }

    private static boolean hasNegative(double[] values) {
        for (double value : values) {
            if (value < 0) {
                return true;
            }
        }
        return false;
    }
}
