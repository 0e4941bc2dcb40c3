package org.tbdynamics.internal.ode;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Estimates how far the error in compartments that have lost their digits could have grown. The computed values cannot
 * tell: an infection that has underflowed to zero never comes back, though the true one does.
 *
 * <p>Each such compartment is given an error of one absolute tolerance, which is carried along by the linearised
 * equations. Backward Euler steps do that, since they overstate growth and understate decay. For one run.
 */
public final class ErrorGrowth {
    /** How often in a run the equations are linearised. It is irrational, so as not to keep time with seasons. */
    private static final double LINEARISATIONS = 100 * Math.PI;

    /** Rates that vary in time, as with seasons, may be linearised up to this many times as often. */
    private static final double MAX_SUBDIVISION = 100;

    /** The factor by which a step may change the largest error. More would bias its growth by over a seventh. */
    private static final double MAX_CHANGE_PER_STEP = 1.3;

    private static final double MAX_EXPLICIT_GROWTH = 1.1;
    private static final double ROUNDING = 1e-9;
    private static final int MAX_STEPS = 1_000_000;

    private final OdeSystem system;
    private final double[] parameters;
    private final double absolute;
    private final double interval;

    /** The error in each compartment, in absolute tolerances. It is 0 in those that are resolved, or truly empty. */
    private final double[] errors;

    private final double[] latest;
    private final boolean[] occupied;
    private @Nullable IterationMatrix linearisation;
    private double latestTime;
    private double reached;
    private boolean armed;
    private double stride;
    private int emergences;
    private int steps;
    private double greatest;
    private int worst;

    /**
     * Prepares to watch a run.
     *
     * @param eager whether to watch every compartment that fills from empty; otherwise nothing is computed until one
     *     sinks to the tolerance, starts there, or ends a step below it
     */
    public ErrorGrowth(
            OdeSystem system, double[] parameters, double absolute, double from, double until, boolean eager) {
        this.system = system;
        this.parameters = parameters;
        this.absolute = absolute;
        this.interval = (until - from) / LINEARISATIONS;
        this.stride = interval / MAX_SUBDIVISION;
        this.errors = new double[system.coupled()];
        this.latest = new double[errors.length];
        this.occupied = new boolean[errors.length];
        this.latestTime = from;
        this.reached = from;
        this.armed = eager;
    }

    /** Sees the state at the start and after each breakpoint, where a jump may have emptied or seeded a compartment. */
    public void begin(double time, double[] state) {
        catchUp();
        for (int i = 0; i < errors.length; i++) {
            if (state[i] != latest[i]) {
                errors[i] = 0;
                occupied[i] = state[i] != 0;
                armed |= occupied[i] && Math.abs(state[i]) < Tolerance.LOST * absolute;
                latest[i] = state[i];
            }
        }
    }

    /** Sees the state after a step. */
    public void see(double time, double[] state) {
        // In a long run, a compartment can sink and come back between two regular linearisations.
        if (armed && emergences < LINEARISATIONS && emerges(state)) {
            emergences++;
            catchUp();
        }
        double lost = Tolerance.LOST * absolute;
        for (int i = 0; i < latest.length; i++) {
            double size = Math.abs(state[i]);
            if (size < lost) {
                armed |= Math.abs(latest[i]) >= lost || (size > 0 && size < absolute);
                occupied[i] |= size != 0 || latest[i] != 0;
            }
        }
        System.arraycopy(state, 0, latest, 0, latest.length);
        latestTime = time;
        if (!armed) {
            reached = time;
        } else if (time - reached >= interval) {
            catchUp();
        }
    }

    /** Returns the greatest error so far, in absolute tolerances. It is infinite if it could not be followed. */
    public double greatest() {
        return greatest;
    }

    /** Returns whether any compartment may have lost its digits. */
    public boolean isArmed() {
        return armed;
    }

    /** Returns the compartment that has had the greatest error. */
    public int worst() {
        return worst;
    }

    /** Carries the errors up to the last state seen. */
    public void catchUp() {
        if (armed && markUnresolved() && latestTime - reached > ROUNDING * interval) {
            if (linearisation == null) {
                linearisation = new IterationMatrix(system, parameters);
            }
            // An unresolved compartment may read zero or less, where a power of it has no derivative.
            double[] point = new double[errors.length];
            Arrays.setAll(point, i -> errors[i] > 0 ? Math.max(Math.abs(latest[i]), absolute) : latest[i]);
            if (!system.isAutonomous()) {
                carryInPieces(linearisation, point);
            } else if (linearisation.moveTo(latestTime, point)) {
                carry(linearisation, latestTime - reached);
            }
        }
        reached = latestTime;
    }

    /** Rates that vary in time need a linearisation for each piece of a long step. */
    private void carryInPieces(IterationMatrix jacobian, double[] point) {
        for (double done = 0, span = latestTime - reached; done < span; ) {
            double length = span - done < 2 * stride ? span - done : stride;
            // A pulse may show in the middle of a piece and not at its end, or the other way round.
            double atEnd = jacobian.moveTo(Math.nextDown(reached + done + length), point)
                    ? strideFor(jacobian.byTime, point)
                    : interval;
            if (jacobian.moveTo(reached + done + length / 2, point)) {
                stride = Math.min(2 * stride, Math.min(atEnd, strideFor(jacobian.byTime, point)));
                if (length > 2 * stride) {
                    continue;
                }
                carry(jacobian, length);
            }
            done = length == span - done ? span : done + length;
        }
    }

    /** Returns the time in which the drift of the growth rates changes an error by about a factor e. */
    private double strideFor(double[] byTime, double[] point) {
        double drift = 0;
        for (int i = 0; i < errors.length; i++) {
            drift = errors[i] > 0 ? Math.max(drift, Math.abs(byTime[i]) / point[i]) : drift;
        }
        return Math.max(interval / MAX_SUBDIVISION, Math.min(interval, 1 / Math.sqrt(drift)));
    }

    private boolean emerges(double[] state) {
        for (int i = 0; i < errors.length; i++) {
            if (isUnresolved(i, latest[i]) && !isUnresolved(i, state[i])) {
                return true;
            }
        }
        return false;
    }

    private boolean isUnresolved(int i, double value) {
        return occupied[i]
                && Math.abs(value) < (errors[i] > 0 ? Tolerance.BLURRED * errors[i] : Tolerance.LOST) * absolute;
    }

    private boolean markUnresolved() {
        boolean any = false;
        for (int i = 0; i < errors.length; i++) {
            errors[i] = isUnresolved(i, latest[i]) ? Math.max(1, errors[i]) : 0;
            any |= errors[i] > 0;
        }
        return any;
    }

    private void carry(IterationMatrix jacobian, double span) {
        double[] next = new double[system.size()];
        double length = span;
        for (double left = span; left > 0 && Double.isFinite(greatest); ) {
            length = Math.min(length, left);
            if (++steps > MAX_STEPS) {
                greatest = Double.POSITIVE_INFINITY;
            } else if (attemptExplicit(jacobian, length, next) || attempt(jacobian, length, next)) {
                for (int i = 0; i < errors.length; i++) {
                    errors[i] = errors[i] > 0 ? Math.max(1, next[i]) : 0;
                    worst = errors[i] > greatest ? i : worst;
                    greatest = Math.max(greatest, errors[i]);
                }
                left -= length;
                length *= 2;
            } else {
                length /= 4;
            }
        }
    }

    /** While the errors are small and hardly grow, their decay may be ignored, which saves a factorisation. */
    private boolean attemptExplicit(IterationMatrix jacobian, double length, double[] next) {
        double[] derivatives = jacobian.times(errors);
        for (int i = 0; i < errors.length; i++) {
            next[i] = errors[i] + length * Math.max(0, derivatives[i]);
            if (errors[i] > 0 && !(next[i] <= MAX_EXPLICIT_GROWTH * errors[i] && next[i] < Tolerance.LOST)) {
                return false;
            }
        }
        return true;
    }

    /** A step that is too long shows as a great rise, a change of sign, or a great fall of an error that had grown. */
    private boolean attempt(IterationMatrix jacobian, double length, double[] next) {
        if (!jacobian.factor(1 / length)) {
            return false;
        }
        double largest = Arrays.stream(errors).max().orElseThrow();
        Arrays.setAll(next, i -> i < errors.length ? errors[i] / largest / length : 0);
        jacobian.solve(next);
        boolean gradual = largest < Tolerance.LOST;
        for (int i = 0; i < errors.length; i++) {
            if (errors[i] > 0 && !(next[i] >= -ROUNDING && next[i] <= MAX_CHANGE_PER_STEP)) {
                return false;
            }
            gradual |= errors[i] > 0 && next[i] >= 1 / MAX_CHANGE_PER_STEP;
            next[i] *= largest;
        }
        return gradual;
    }
}
