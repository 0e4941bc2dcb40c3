package org.tbdynamics.control;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.structure.Internals;

/**
 * Evaluates the path constraints (limits) along the path of one policy, at the checkpoints and between them. For one
 * thread.
 */
final class PathConstraints {

    /** A fixed term below this fraction of all the terms does not set the size of a limit. */
    private static final double NEGLIGIBLE = 1e-9;

    /** The least size of a limit on the controls alone, as a fraction of its terms at their bounds. */
    private static final double MIN_SIZE = 1e-3;

    /** A relative excess up to this is rounding, as when a limit is an identity. */
    static final double ROUNDING = 1e-10;

    private static final int SAMPLES = 6;
    private static final int GOLDEN_SECTIONS = 16;
    private static final double GOLDEN = (3 - Math.sqrt(5)) / 2;

    private final Problem problem;
    private final TimeGrid grid;
    private final PenaltyTerm penalty;
    private final Checkpoints points;
    private final double[] policy;
    private final DoubleFunction<double[]> path;
    private final Evaluator ends;
    private final int count;

    /** Prepares for a policy whose state at any time is known. */
    PathConstraints(
            Problem problem, TimeGrid grid, PenaltyTerm penalty, double[] policy, DoubleFunction<double[]> path) {
        this.problem = problem;
        this.grid = grid;
        this.penalty = penalty;
        this.points = penalty.checkpoints;
        this.policy = policy;
        this.path = path;
        this.ends = ControlKernels.of(problem).ends().bind(Internals.parameters(problem.model()));
        this.count = problem.limits().size();
    }

    /**
     * Sets the size of each entry to what its limit allows at that time, so that neither units nor a loose bound at
     * other times matter. A comparison with zero allows nothing, and takes the size of its terms over the whole path.
     */
    void measureSizes() {
        Evaluator terms = ControlKernels.of(problem).terms().bind(Internals.parameters(problem.model()));
        int size = problem.size();
        List<Boolean> controlled =
                problem.limits().stream().map(problem::isControlled).toList();
        double[] sizes = new double[penalty.sizes.length];
        double[] largest = new double[count];
        for (int point = 0; point < points.count(); point++) {
            double[] input = input(points.step(point), points.time(point));
            double[] present = terms.evaluate(points.time(point), input);
            for (int k = size; k < input.length; k++) {
                Problem.Control control = problem.controls().get(k - size);
                input[k] = Math.max(Math.abs(control.lower()), Math.abs(control.upper()));
            }
            double[] utmost = terms.evaluate(points.time(point), input);
            for (int limit = 0; limit < count; limit++) {
                double positive = present[3 * limit];
                double negative = present[3 * limit + 1];
                double fixed = present[3 * limit + 2];
                double all = utmost[3 * limit] + utmost[3 * limit + 1];
                double allowed = fixed > 0 || positive > 0 ? Math.max(fixed, negative) : 0;
                if (controlled.get(limit)) {
                    // Both sides may vanish with the controls.
                    allowed = fixed > NEGLIGIBLE * all ? allowed : Math.max(allowed, MIN_SIZE * all);
                }
                sizes[point * count + limit] = allowed;
                largest[limit] = Double.isFinite(all) ? Math.max(largest[limit], all) : largest[limit];
            }
        }
        for (int entry = 0; entry < sizes.length; entry++) {
            double found = sizes[entry] >= Double.MIN_NORMAL ? sizes[entry] : largest[entry % count];
            if (found >= Double.MIN_NORMAL && Double.isFinite(found)) {
                // The penalty's derivative by the excess stays as it was.
                penalty.multipliers[entry] *= Math.min(2, found / penalty.sizes[entry]);
                penalty.sizes[entry] = found;
            }
        }
    }

    /** Returns the relative excess of each entry. */
    double[] atCheckpoints() {
        double[] excesses = new double[penalty.sizes.length];
        for (int point = 0; point < points.count(); point++) {
            double[] values = at(points.step(point), points.time(point));
            for (int limit = 0; limit < count; limit++) {
                excesses[point * count + limit] = penalty.relative(point * count + limit, values[limit]);
            }
        }
        return excesses;
    }

    /** Returns, for each entry, the greatest relative excess at its checkpoint and within the steps that it bounds. */
    double[] peaks() {
        double[] peaks = atCheckpoints();
        for (int step = 0; step < grid.intervals.length && count > 0; step++) {
            double[] highest = highestIn(step);
            int first = points.first(step);
            // The end of the step before stands for the start of this one, unless a breakpoint lies between.
            first -= points.kind(first).isInstant() ? 0 : 1;
            for (int entry = first * count; entry < points.first(step + 1) * count; entry++) {
                if (!points.kind(entry / count).isInstant() && !(highest[entry % count] <= 0)) {
                    peaks[entry] = Math.max(peaks[entry], penalty.relative(entry, highest[entry % count]));
                }
            }
        }
        return peaks;
    }

    /** Returns the greatest excess over each limit strictly inside a step, exactly where it may be positive. */
    private double[] highestIn(int step) {
        double from = grid.afterStart(step);
        double until = grid.beforeEnd(step);
        DoubleUnaryOperator time = sample -> Math.min(until, from + (until - from) * sample / SAMPLES);
        double[][] samples = new double[SAMPLES + 1][];
        Arrays.setAll(samples, i -> at(step, time.applyAsDouble(i)));
        double[] highest = new double[count];
        for (int limit = 0; limit < count; limit++) {
            int best = 0;
            double curvature = 0;
            for (int i = 1; i <= SAMPLES; i++) {
                best = samples[i][limit] > samples[best][limit] || Double.isNaN(samples[i][limit]) ? i : best;
                if (i < SAMPLES) {
                    curvature =
                            Math.max(curvature, 2 * samples[i][limit] - samples[i - 1][limit] - samples[i + 1][limit]);
                }
            }
            highest[limit] = samples[best][limit];
            if (curvature > 0 && highest[limit] + curvature > 0) {
                int chosen = limit;
                highest[limit] = Math.max(
                        highest[limit],
                        maximum(
                                sample -> at(step, time.applyAsDouble(sample))[chosen],
                                Math.max(0, best - 1),
                                Math.min(SAMPLES, best + 1)));
            }
        }
        return highest;
    }

    /** Returns the maximum of a function by golden-section search. */
    private static double maximum(DoubleUnaryOperator function, double from, double until) {
        double near = from;
        double far = until;
        double best = near + GOLDEN * (far - near);
        double highest = function.applyAsDouble(best);
        for (int i = 0; i < GOLDEN_SECTIONS; i++) {
            double trial = best + GOLDEN * (far - best);
            double value = function.applyAsDouble(trial);
            if (value > highest) {
                near = best;
                best = trial;
                highest = value;
            } else {
                far = near;
                near = trial;
            }
        }
        return highest;
    }

    private double[] at(int step, double time) {
        return ends.evaluate(time, input(step, time));
    }

    private double[] input(int step, double time) {
        int size = problem.size();
        int controls = problem.controls().size();
        double[] input = Arrays.copyOf(path.apply(time), size + controls);
        for (int k = 0; k < controls; k++) {
            input[size + k] = problem.controls().get(k).at(policy[grid.intervals[step] * controls + k]);
        }
        return input;
    }
}
