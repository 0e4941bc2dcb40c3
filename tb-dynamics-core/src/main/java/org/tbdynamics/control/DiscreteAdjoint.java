package org.tbdynamics.control;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.structure.Internals;

/**
 * The discrete adjoint method: the objective of a policy by the classical Runge-Kutta method, and its gradient by the
 * adjoint of those same steps, so that the gradient is exact for the number computed: Hager, 2000, "Runge-Kutta methods
 * in optimal control and the transformed adjoint system". A policy holds, for each interval, each control as a fraction
 * of its range. For one thread.
 */
final class DiscreteAdjoint {
    static final double[] NODES = {0, 0.5, 0.5, 1};
    static final double[] WEIGHTS = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};

    final TimeGrid grid;
    final Problem problem;
    final PenaltyTerm penalty;
    final double costWeight;
    /** The relative excess of each entry of the penalty. */
    final double[] excesses;
    /** For each entry of the gradient, the sum of the absolute values of its terms. */
    final double[] gradientSizes;
    /** The adjoints at each end of an interval. */
    final double[][] adjoints;

    /**
     * A cap on the size of the gradient's terms, which divides the residual, lest large terms that cancel make it look
     * small.
     */
    double largestTerms = Double.POSITIVE_INFINITY;

    /** The cost of the last policy, without the penalty. */
    double cost;
    /** The same with every part counted as positive. */
    double costSize;

    private final int size;
    private final int controls;
    private final int limits;
    /** How many components of the state are read as zero when negative: the compartments, or none. */
    private final int clamped;

    private final Evaluator rates;
    private final Evaluator ends;
    private final VectorJacobianProduct rateJacobian;
    private final VectorJacobianProduct endJacobian;
    /** The state at the start of each stage, and then at the end. */
    private final double[] stages;

    private final double[] input;
    private final double[] atEnds;

    /** The weights on the rates at each stage, kept only once they have been asked for. */
    private double[] stageAdjoints = {};

    /** Prepares to minimise the cost times a weight, plus the penalty. */
    DiscreteAdjoint(Problem problem, TimeGrid grid, PenaltyTerm penalty, double costWeight) {
        this.problem = problem;
        ControlKernels kernels = ControlKernels.of(problem);
        this.grid = grid;
        this.penalty = penalty;
        this.costWeight = costWeight;
        size = problem.size();
        controls = problem.controls().size();
        limits = problem.limits().size();
        clamped = kernels.hasFractionalPower() && !problem.model().allowsNegative()
                ? problem.structure().size()
                : 0;
        double[] parameters = Internals.parameters(problem.model());
        rates = kernels.rates().bind(parameters);
        ends = kernels.ends().bind(parameters);
        rateJacobian = new VectorJacobianProduct(kernels.rateJacobian(), parameters, size);
        endJacobian = new VectorJacobianProduct(kernels.endJacobian(), parameters, size);
        stages = CsrMatrix.dense(4 * grid.intervals.length + 1, size).data;
        input = new double[size + controls];
        excesses = new double[penalty.sizes.length];
        atEnds = new double[limits + 1];
        gradientSizes = new double[controls * grid.size()];
        adjoints = new double[grid.nodes.length][size];
    }

    /** Integrates forwards, and returns the weighted cost plus the penalty, or NaN. */
    double value(double[] policy) {
        return value(policy, (state, interval) -> {});
    }

    /** Does the same, but first lets a feedback write the policy of each interval from the state at its start. */
    double value(double[] policy, ObjIntConsumer<double[]> feedback) {
        double[] state = problem.start();
        double[] derivative = new double[size + 1];

        double penalties = 0;
        cost = 0;
        costSize = 0;
        for (int step = 0; step < grid.intervals.length; step++) {
            double length = grid.times[step + 1] - grid.times[step];
            if (step == 0 || grid.intervals[step - 1] != grid.intervals[step]) {
                feedback.accept(state, grid.intervals[step]);
            }
            setControls(policy, step, input);
            int first = 4 * step * size;
            System.arraycopy(state, 0, stages, first, size);
            penalties += penalise(step, 0, state);
            for (int stage = 0; stage < 4; stage++) {
                for (int i = 0; i < size; i++) {
                    input[i] =
                            stage == 0 ? stages[first + i] : stages[first + i] + NODES[stage] * length * derivative[i];
                    stages[first + stage * size + i] = input[i];
                }
                evaluate(rates, time(step, stage), derivative);
                for (int i = 0; i < size; i++) {
                    state[i] += WEIGHTS[stage] * length * derivative[i];
                }
                cost += WEIGHTS[stage] * length * derivative[size];
                costSize += WEIGHTS[stage] * length * Math.abs(derivative[size]);
            }
            penalties += penalise(step, 1, state);
        }
        System.arraycopy(state, 0, stages, stages.length - size, size);
        System.arraycopy(state, 0, input, 0, size);
        evaluate(ends, grid.nodes[grid.size()], atEnds);
        cost += atEnds[limits];
        costSize += Math.abs(atEnds[limits]);
        double value = costWeight * cost + penalties;
        return Double.isFinite(value + Arrays.stream(state).sum()) ? value : Double.NaN;
    }

    /** Integrates the adjoints backwards along the policy that was last evaluated, and returns the gradient. */
    double[] gradient(double[] policy) {
        double[] gradient = new double[policy.length];
        double[] adjoint = new double[size];
        double[] later = new double[size];
        double[] weights = new double[size + 1];

        Arrays.fill(gradientSizes, 0);
        for (int step = grid.intervals.length - 1; step >= 0; step--) {
            double length = grid.times[step + 1] - grid.times[step];
            int interval = grid.intervals[step];
            setControls(policy, step, input);
            boolean last = step + 1 == grid.intervals.length;
            if (last) {
                Arrays.fill(atEnds, 0);
                atEnds[limits] = costWeight;
                pullBack(endJacobian, grid.times[step + 1], 4 * (step + 1), atEnds, adjoint, gradient, interval);
            }
            pullLimits(step, 1, adjoint, gradient);
            if (last || grid.intervals[step + 1] != interval) {
                System.arraycopy(adjoint, 0, adjoints[interval + 1], 0, size);
            }
            System.arraycopy(adjoint, 0, later, 0, size);
            for (int stage = 3; stage >= 0; stage--) {
                for (int i = 0; i < size; i++) {
                    weights[i] = length
                            * (WEIGHTS[stage] * later[i]
                                    + (stage == 3 ? 0 : NODES[stage + 1] * rateJacobian.product[i]));
                }
                weights[size] = length * WEIGHTS[stage] * costWeight;
                if (stageAdjoints.length > 0) {
                    System.arraycopy(weights, 0, stageAdjoints, (4 * step + stage) * (size + 1), size + 1);
                }
                pullBack(rateJacobian, time(step, stage), 4 * step + stage, weights, adjoint, gradient, interval);
            }
            pullLimits(step, 0, adjoint, gradient);
        }
        System.arraycopy(adjoint, 0, adjoints[0], 0, size);
        return gradient;
    }

    double[] finalState() {
        return Arrays.copyOfRange(stages, stages.length - size, stages.length);
    }

    /** Returns the weights that the gradient puts on the rates and the running cost, for each stage in turn. */
    double[] stageAdjoints(double[] policy) {
        if (stageAdjoints.length == 0) {
            stageAdjoints = new double[4 * grid.intervals.length * (size + 1)];
            gradient(policy);
        }
        return stageAdjoints;
    }

    /** Returns the state at each end of an interval. */
    double[][] statesAtNodes() {
        double[][] states = new double[grid.nodes.length][];
        states[grid.size()] = finalState();
        for (int step = grid.intervals.length - 1; step >= 0; step--) {
            states[grid.intervals[step]] = Arrays.copyOfRange(stages, 4 * step * size, (4 * step + 1) * size);
        }
        return states;
    }

    /** Returns the state at any time, by the method's cubic dense output. */
    double[] state(double time) {
        int found = Arrays.binarySearch(grid.times, time);
        int step = Math.min(grid.intervals.length - 1, found >= 0 ? found : -found - 2);
        double fraction = (time - grid.times[step]) / (grid.times[step + 1] - grid.times[step]);
        double remaining = 1 - fraction;
        double[] state = new double[size];
        for (int i = 0; i < size; i++) {
            int at = 4 * step * size + i;
            double start = stages[at];
            double change = stages[at + 4 * size] - start;
            // The derivatives of the first and the last stage, times the length of the step.
            double first = 2 * (stages[at + size] - start);
            double last =
                    6 * change - first - 4 * (stages[at + 2 * size] - start) - 2 * (stages[at + 3 * size] - start);
            state[i] = start
                    + fraction * (change + remaining * (remaining * (first - change) - fraction * (last - change)));
        }
        clampWhereUndefined(state);
        return state;
    }

    /** Writes the state and the controls of a stage. Stage 4 is the end of the step. */
    void input(double[] policy, int step, int stage, double[] target) {
        System.arraycopy(stages, (4 * step + stage) * size, target, 0, size);
        setControls(policy, step, target);
        clampWhereUndefined(target);
    }

    /** Writes the derivatives of the value by the ends at a checkpoint, and returns whether any is not zero. */
    boolean limitWeights(int point, double[] target, int offset) {
        boolean pulls = false;
        for (int limit = 0; limit < limits; limit++) {
            int entry = point * limits + limit;
            double derivative = penalty.derivative(entry, excesses[entry]);
            target[offset + limit] =
                    derivative == 0 ? 0 : derivative * penalty.relativeDerivative(entry, excesses[entry]);
            pulls |= derivative != 0;
        }
        target[offset + limits] = 0;
        return pulls;
    }

    /** Returns the weight of an interval in the length of a change of policy. */
    double metric(int interval) {
        return grid.width(interval) / grid.span();
    }

    private void evaluate(Evaluator evaluator, double time, double[] results) {
        clampWhereUndefined(input);
        evaluator.evaluate(time, input, results);
    }

    /** Reads a compartment that has strayed below zero as empty, if a fractional power would be undefined there. */
    private void clampWhereUndefined(double[] state) {
        for (int i = 0; i < clamped; i++) {
            state[i] = Math.max(0, state[i]);
        }
    }

    /** Records the excesses at the start (side 0) or the end (side 1) of a step, and returns their penalty. */
    private double penalise(int step, int side, double[] state) {
        Checkpoints points = penalty.checkpoints;
        double sum = 0;
        for (int point = points.first(step); point < points.first(step + 1); point++) {
            if (points.kind(point).side() == side) {
                System.arraycopy(state, 0, input, 0, size);
                evaluate(ends, points.time(point), atEnds);
                for (int limit = 0; limit < limits; limit++) {
                    int entry = point * limits + limit;
                    excesses[entry] = penalty.relative(entry, atEnds[limit]);
                    sum += penalty.value(entry, excesses[entry]);
                }
            }
        }
        return sum;
    }

    private void pullLimits(int step, int side, double[] adjoint, double[] gradient) {
        Checkpoints points = penalty.checkpoints;
        for (int point = points.first(step); point < points.first(step + 1); point++) {
            if (points.kind(point).side() == side && limitWeights(point, atEnds, 0)) {
                pullBack(
                        endJacobian,
                        points.time(point),
                        4 * (step + side),
                        atEnds,
                        adjoint,
                        gradient,
                        grid.intervals[step]);
            }
        }
    }

    private void pullBack(
            VectorJacobianProduct jacobian,
            double time,
            int stage,
            double[] weights,
            double[] adjoint,
            double[] gradient,
            int interval) {
        System.arraycopy(stages, stage * size, input, 0, size);
        clampWhereUndefined(input);
        jacobian.multiply(time, input, weights);
        for (int i = 0; i < size; i++) {
            if (i < clamped && stages[stage * size + i] < 0) {
                jacobian.product[i] = 0;
            }
            adjoint[i] += jacobian.product[i];
        }
        for (int k = 0; k < controls; k++) {
            Problem.Control control = problem.controls().get(k);
            double range = control.upper() - control.lower();
            gradient[interval * controls + k] += range == 0 ? 0 : range * jacobian.product[size + k];
            gradientSizes[interval * controls + k] += range == 0 ? 0 : range * jacobian.sizes[size + k];
        }
    }

    private void setControls(double[] policy, int step, double[] target) {
        for (int k = 0; k < controls; k++) {
            target[size + k] = problem.controls().get(k).at(policy[grid.intervals[step] * controls + k]);
        }
    }

    /**
     * Returns the time of a stage. It is strictly inside the step, so that a jump at either end is seen from this side.
     */
    double time(int step, int stage) {
        return stage == 0
                ? grid.afterStart(step)
                : stage == 3 ? grid.beforeEnd(step) : (grid.times[step] + grid.times[step + 1]) / 2;
    }
}
