package org.tbdynamics.control;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * Projected L-BFGS: minimises over the unit box by limited-memory BFGS in the variables that are not held at a bound,
 * with a line search along the projected path: Bertsekas, 1982, "Projected Newton methods for optimization problems
 * with simple constraints". Every step lowers the value. Hipparchus has no method that takes both gradients and bounds.
 * Where this is slow, as along a limit, {@link StagewiseNewton} takes over. For one thread.
 */
final class ProjectedLbfgs {
    private static final int MEMORY = 12;
    private static final int MAX_HALVINGS = 60;
    private static final int MAX_NEWTON_STEPS = 300;
    private static final int MAX_SHARPENING_STEPS = 100;
    private static final double SHARP_RESIDUAL = 1e-10;

    /** The fraction of the decrease predicted to first order that a step must achieve. */
    static final double ARMIJO = 1e-4;

    /** A smaller relative decrease is lost in rounding. */
    static final double MIN_DECREASE = 1e-16;

    /** A pair is skipped if the cosine between its step and its change of gradient is smaller. */
    private static final double MIN_CURVATURE = 1e-12;

    /** A step, and the change in the gradient over it. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Pair(double[] move, double[] change) {}

    /** A pair that the first loop of the two-loop recursion used, with what the second needs of it. */
    private record Used(Pair pair, double factor, double curvature) {}

    double[] policy;
    double value;
    /** How far the policy is from satisfying the minimum principle, as {@link Policy#residual} defines it. */
    double residual = Double.POSITIVE_INFINITY;

    final DiscreteAdjoint sweep;
    private final double[] widths;
    private final Deque<Pair> pairs = new ArrayDeque<>();
    private double[] gradient = {};
    private @Nullable StagewiseNewton newton;
    /** The quasi-Newton steps that remain before Newton's method is worth its cost. */
    private int stepsBeforeNewton;

    ProjectedLbfgs(DiscreteAdjoint sweep, double[] start) {
        this.sweep = sweep;
        this.policy = start;
        int controls = start.length / sweep.grid.size();
        this.widths = NumberArrays.tabulate(start.length, i -> sweep.metric(i / controls));
        int width = sweep.problem.size() + controls;
        this.stepsBeforeNewton = (sweep.problem.limits().isEmpty() ? 200 : 20) + width * width / 2;
    }

    /**
     * Descends until the residual is small or no step helps, and leaves the sweep at the result. The objective must be
     * scaled to about 1.
     */
    ProjectedLbfgs run(double tolerance, int maxIterations) {
        pairs.clear();
        value = sweep.value(policy);
        residual = Double.POSITIVE_INFINITY;
        if (Double.isNaN(value) || !accept(policy, value)) {
            return this;
        }
        int newtonSteps = StagewiseNewton.fits(sweep) ? MAX_NEWTON_STEPS : 0;
        for (int iteration = 0; iteration < maxIterations && residual > tolerance; iteration++) {
            Interruption.check("the search for the optimal control");
            if (stepsBeforeNewton <= 0 && newtonSteps > 0) {
                newtonSteps = newtonStep() ? newtonSteps - 1 : 0;
            } else if (lineSearch(direction())) {
                stepsBeforeNewton--;
            } else if (!pairs.isEmpty()) {
                pairs.clear();
            } else if (newtonSteps > 0) {
                stepsBeforeNewton = 0;
            } else {
                break;
            }
        }
        sweep.value(policy);
        return this;
    }

    /** Goes on well past the usual tolerance if that may turn a steep ramp of a control into a switch. */
    ProjectedLbfgs sharpen() {
        if (Switching.looksUnfinished(sweep.grid, policy)) {
            double[] before = policy;
            double reached = residual;
            if (!(run(SHARP_RESIDUAL, MAX_SHARPENING_STEPS).residual <= reached)) {
                policy = before;
                run(reached, 0);
            }
        }
        return this;
    }

    private boolean newtonStep() {
        if (newton == null) {
            newton = new StagewiseNewton(sweep);
        }
        pairs.clear();
        sweep.value(policy);
        double[] better = newton.step(policy, value, gradient);
        return better != null && accept(better, sweep.value(better));
    }

    /** Moves to the policy that the sweep last evaluated, unless the gradient there is not finite. */
    private boolean accept(double[] trial, double found) {
        double[] derivatives = sweep.gradient(trial);
        for (int i = 0; i < trial.length; i++) {
            if (Double.isInfinite(derivatives[i]) && trial[i] == (derivatives[i] > 0 ? 0 : 1)) {
                // Its bound holds the control, however steep the cost.
                derivatives[i] = 0;
            } else if (!Double.isFinite(derivatives[i])) {
                return false;
            }
        }
        gradient = derivatives;
        policy = trial;
        value = found;
        residual = residual();
        return true;
    }

    private boolean isActive(int i) {
        return (policy[i] <= 0 && gradient[i] >= 0) || (policy[i] >= 1 && gradient[i] <= 0);
    }

    private double residual() {
        double gain = 0;
        double unbalanced = 0;
        double size = 0;
        for (int i = 0; i < policy.length; i++) {
            gain += gradient[i] > 0 ? gradient[i] * policy[i] : -gradient[i] * (1 - policy[i]);
            unbalanced += isActive(i) ? 0 : Math.abs(gradient[i]);
            size += isActive(i) ? 0 : sweep.gradientSizes[i];
        }
        return gain == 0 ? 0 : Math.min(gain, unbalanced / Math.min(size, sweep.largestTerms));
    }

    /** Returns the quasi-Newton direction, by the two-loop recursion. */
    private double[] direction() {
        int[] free = Indexing.where(policy.length, i -> !isActive(i));
        double[] direction = new double[policy.length];
        addScaled(direction, -1, gradient, free);
        Deque<Used> used = new ArrayDeque<>();
        double scale = Double.NaN;
        for (Pair pair : pairs) {
            double[] move = pair.move;
            double[] change = pair.change;
            double curvature = dot(move, change, free);
            if (curvature > MIN_CURVATURE * Math.sqrt(dot(move, move, free) * dot(change, change, free))) {
                scale = Double.isNaN(scale)
                        ? curvature
                                / Arrays.stream(free)
                                        .mapToDouble(i -> change[i] * change[i] / widths[i])
                                        .sum()
                        : scale;
                double factor = dot(move, direction, free) / curvature;
                addScaled(direction, -factor, change, free);
                used.push(new Used(pair, factor, curvature));
            }
        }
        // With no curvature known, the steepest entry may cross its whole range, as a bang-bang control must.
        double first = Double.isNaN(scale)
                ? 1
                        / Arrays.stream(free)
                                .mapToDouble(i -> Math.abs(direction[i]) / widths[i])
                                .max()
                                .orElse(1)
                : scale;
        Arrays.setAll(direction, i -> direction[i] * first / widths[i]);
        for (Used step : used) {
            double correction = step.factor - dot(step.pair.change, direction, free) / step.curvature;
            addScaled(direction, correction, step.pair.move, free);
        }
        return direction;
    }

    private boolean lineSearch(double[] direction) {
        double length = 1;
        for (int halving = 0; halving < MAX_HALVINGS; halving++) {
            double[] trial = new double[policy.length];
            double[] move = new double[policy.length];
            double expected = 0;
            for (int i = 0; i < trial.length; i++) {
                trial[i] = Math.max(0, Math.min(1, policy[i] + length * direction[i]));
                move[i] = trial[i] - policy[i];
                expected += gradient[i] * move[i];
            }
            double found = expected < -MIN_DECREASE * Math.abs(value) ? sweep.value(trial) : Double.NaN;
            double[] before = gradient;
            if (found < value + ARMIJO * expected && accept(trial, found)) {
                Arrays.setAll(before, i -> gradient[i] - before[i]);
                pairs.push(new Pair(move, before));
                if (pairs.size() > MEMORY) {
                    pairs.removeLast();
                }
                return true;
            }
            length /= 2;
        }
        return false;
    }

    private static double dot(double[] a, double[] b, int[] indices) {
        double sum = 0;
        for (int i : indices) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    private static void addScaled(double[] sum, double factor, double[] term, int[] indices) {
        for (int i : indices) {
            sum[i] += factor * term[i];
        }
    }
}
