package org.tbdynamics.internal.ode;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.math.linear.Vectors;

/**
 * A one-step method with an estimate of its error. It owns its buffers, and allocates nothing after its
 * first step. The arrays {@link #state} and {@link #next} may be longer than the system.
 */
abstract class Stepper {
    final int size;
    final Tolerance tolerance;
    double[] state;
    double[] next;
    double earliest = Double.NEGATIVE_INFINITY;
    double latest = Double.POSITIVE_INFINITY;

    private final Evaluator rates;
    private double @Nullable [] rows;
    private double[] ratios = {};

    Stepper(OdeSystem system, double[] parameters, Tolerance tolerance, int length) {
        this.size = system.size();
        this.tolerance = tolerance;
        this.rates = system.rates().bind(parameters);
        this.state = new double[length];
        this.next = new double[length];
    }

    /**
     * Starts anew from a state. The right-hand side will be evaluated strictly between the two given breakpoints, so
     * that a jump at either is seen from this side.
     */
    final void restart(double time, double[] from, double segmentStart, double segmentEnd) {
        System.arraycopy(from, 0, state, 0, size);
        earliest = Math.nextUp(segmentStart);
        latest = Math.max(earliest, Math.nextDown(segmentEnd));
        begin(time);
    }

    final double inside(double time) {
        return time < earliest ? earliest : time > latest ? latest : time;
    }

    final void rates(double time, double[] at, double[] out) {
        rates.evaluate(inside(time), at, out);
    }

    /** Returns the largest error of the attempted step, as a multiple of what is allowed. */
    final double largestRatio(double[] error) {
        if (ratios.length == 0) {
            ratios = new double[size];
        }
        tolerance.ratios(error, state, next, ratios);
        double worst = 0;
        for (double ratio : ratios) {
            if (!(ratio <= worst)) {
                if (Double.isNaN(ratio)) {
                    return ratio;
                }
                worst = ratio;
            }
        }
        return worst;
    }

    /** Writes a multiple of a weighted sum of the first stages. */
    final void combine(double factor, double[] weights, double[][] stages, double[] sum) {
        Arrays.fill(sum, 0);
        for (int stage = 0; stage < weights.length; stage++) {
            Vectors.addScaled(sum, factor * weights[stage], stages[stage], size);
        }
    }

    /** Makes the attempted step the current state. */
    void accept() {
        double[] old = state;
        state = next;
        next = old;
    }

    /** Returns the number of rows that a step takes in a {@link DenseOutput}. */
    int rows() {
        return DenseOutput.ROWS;
    }

    /** Returns the right-hand side at each stage of the attempted step, if those are Dormand and Prince's. */
    double @Nullable [][] slopes() {
        return null;
    }

    /** Returns whether the method is implicit. */
    boolean isStiff() {
        return false;
    }

    /**
     * Returns whether the method derives each step's length from the solution itself. Such steps are several times as
     * long as a controller's, and another method must take over where the length is not finite.
     */
    boolean choosesOwnSteps() {
        return false;
    }

    /** Returns whether a shorter step might succeed where the last attempt failed. */
    boolean gainsByShrinking() {
        return true;
    }

    /** Returns the first step after a restart. */
    double firstStep(StepControl control, double time, double span) {
        return control.first(this, time, span);
    }

    /** Returns the step that follows an accepted one. */
    double nextStep(StepControl control, double stepSize, double error) {
        return stepSize * control.afterAccepted(error);
    }

    /** Writes the dense output: the state some time into the step that was last attempted. */
    void evaluate(double stepSize, double elapsed, double[] values) {
        if (rows == null) {
            rows = new double[DenseOutput.ROWS * size];
        }
        interpolant(stepSize, rows);
        for (int i = 0; i < size; i++) {
            values[i] = DenseOutput.between(state[i], next[i], rows, i, elapsed / stepSize);
        }
    }

    /** Forgets what was kept from earlier steps. */
    abstract void begin(double time);

    /** Tries a step into {@link #next}, and returns its largest error ratio: NaN or above 1 if it must be rejected. */
    abstract double attempt(double time, double stepSize);

    /**
     * Writes the attempted step's rows of interpolation coefficients after the first row; see {@link
     * DenseOutput}.
     */
    abstract void interpolant(double stepSize, double[] rows);
}
