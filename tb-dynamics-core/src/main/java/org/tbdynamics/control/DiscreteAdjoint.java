package org.tbdynamics.control;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.compiler.autodiff.VectorJacobianProduct;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.ode.ReverseStages;
import org.tbdynamics.internal.structure.Internals;

/**
 * The discrete adjoint method: the objective of a policy by the classical Runge-Kutta method, and its gradient by the
 * adjoint of those same steps, so that the gradient is exact for the number computed: Hager, 2000, "Runge-Kutta methods
 * in optimal control and the transformed adjoint system". A policy holds, for each interval, each control as a fraction
 * of its range. On an implicit grid the steps are those of {@link RadauStep}. For one thread.
 */
final class DiscreteAdjoint {
    static final double[] NODES = {0, 0.5, 0.5, 1};
    static final double[] WEIGHTS = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};

    private static final ReverseStages REVERSE =
            new ReverseStages(new double[][] {{}, {NODES[1]}, {0, NODES[2]}, {0, 0, NODES[3]}, WEIGHTS});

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
    private final double[] later;
    private final double[] rateWeights;
    private final double[] zero;

    /** The rows of {@link ReverseStages}, with the running cost as a last component. */
    private final double[][] pulled;

    private @Nullable RadauStep radau;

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
        later = new double[size];
        rateWeights = new double[size + 1];
        zero = new double[size + 1];
        pulled = new double[5][size + 1];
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
            if (step == 0 || grid.intervals[step - 1] != grid.intervals[step]) {
                feedback.accept(state, grid.intervals[step]);
            }
            setControls(policy, step, input);
            System.arraycopy(state, 0, stages, 4 * step * size, size);
            penalties += penalise(step, 0, state);
            if (grid.implicit) {
                stepImplicitly(policy, step, state);
            } else {
                stepExplicitly(step, state, derivative);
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

        Arrays.fill(gradientSizes, 0);
        for (int step = grid.intervals.length - 1; step >= 0; step--) {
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
            if (grid.implicit) {
                pullImplicitly(policy, step, adjoint, gradient);
            } else {
                pullExplicitly(step, adjoint, gradient);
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
            if (grid.implicit) {
                for (int stage = 0; stage <= RadauStep.STAGES; stage++) {
                    state[i] += RadauStep.interpolation(stage, fraction) * stages[at + stage * size];
                }
                continue;
            }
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

    RadauStep radau() {
        if (radau == null) {
            radau = new RadauStep(this);
        }
        return radau;
    }

    /** Returns whether a component at a stage is read as zero, so that nothing depends on it. */
    boolean isClamped(int stage, int component) {
        return component < clamped && stages[stage * size + component] < 0;
    }

    private void stepExplicitly(int step, double[] state, double[] derivative) {
        double length = grid.length(step);
        int first = 4 * step * size;
        for (int stage = 0; stage < 4; stage++) {
            for (int i = 0; i < size; i++) {
                input[i] = stage == 0 ? stages[first + i] : stages[first + i] + NODES[stage] * length * derivative[i];
                stages[first + stage * size + i] = input[i];
            }
            evaluate(rates, time(step, stage), derivative);
            for (int i = 0; i < size; i++) {
                state[i] += WEIGHTS[stage] * length * derivative[i];
            }
            cost += WEIGHTS[stage] * length * derivative[size];
            costSize += WEIGHTS[stage] * length * Math.abs(derivative[size]);
        }
    }

    private void stepImplicitly(double[] policy, int step, double[] state) {
        if (!Double.isFinite(cost) || !radau().take(policy, step, stages)) {
            Arrays.fill(state, Double.NaN);
            cost = Double.NaN;
            costSize = Double.NaN;
            return;
        }
        System.arraycopy(stages, (4 * step + RadauStep.STAGES) * size, state, 0, size);
        for (int stage = 1; stage <= RadauStep.STAGES; stage++) {
            double part =
                    grid.length(step) * RadauStep.coefficient(RadauStep.STAGES, stage) * radau().runningCost(stage);
            cost += part;
            costSize += Math.abs(part);
        }
    }

    private void pullExplicitly(int step, double[] adjoint, double[] gradient) {
        double length = grid.length(step);
        System.arraycopy(adjoint, 0, pulled[4], 0, size);
        pulled[4][size] = costWeight;
        for (int stage = 3; stage >= 0; stage--) {
            REVERSE.weights(stage, zero, length, pulled, rateWeights, size + 1);
            pullRates(step, stage, adjoint, gradient);
            System.arraycopy(rateJacobian.product, 0, pulled[stage], 0, size);
        }
    }

    /** Solves the transposed equations of a step for the multipliers of its stages, whose sum is the adjoint. */
    private void pullImplicitly(double[] policy, int step, double[] adjoint, double[] gradient) {
        double[] multipliers = radau().multipliers(policy, step, (trial, defect) -> {
            for (int stage = 1; stage <= RadauStep.STAGES; stage++) {
                weighRates(step, stage, trial);
                input(policy, step, stage, input);
                rateJacobian.multiply(time(step, stage), input, rateWeights);
                for (int i = 0; i < size; i++) {
                    defect[RadauStep.index(i, stage)] = (stage == RadauStep.STAGES ? adjoint[i] : 0)
                            + (isClamped(4 * step + stage, i) ? 0 : rateJacobian.product[i])
                            - trial[RadauStep.index(i, stage)];
                }
            }
        });
        Arrays.fill(adjoint, 0);
        for (int stage = 1; stage <= RadauStep.STAGES; stage++) {
            for (int i = 0; i < size; i++) {
                adjoint[i] += multipliers[RadauStep.index(i, stage)];
            }
            weighRates(step, stage, multipliers);
            // The multipliers hold the effect on the state already, without the large terms that cancel here.
            pullRates(step, stage, later, gradient);
        }
    }

    /** Sets the weights that the multipliers of an implicit step put on the rates at one stage. */
    private void weighRates(int step, int stage, double[] multipliers) {
        double length = grid.length(step);
        for (int i = 0; i < size; i++) {
            rateWeights[i] = 0;
            for (int other = 1; other <= RadauStep.STAGES; other++) {
                rateWeights[i] += length * RadauStep.coefficient(other, stage) * multipliers[RadauStep.index(i, other)];
            }
        }
        rateWeights[size] = length * RadauStep.coefficient(RadauStep.STAGES, stage) * costWeight;
    }

    private void pullRates(int step, int stage, double[] adjoint, double[] gradient) {
        if (stageAdjoints.length > 0) {
            System.arraycopy(rateWeights, 0, stageAdjoints, (4 * step + stage) * (size + 1), size + 1);
        }
        pullBack(
                rateJacobian,
                time(step, stage),
                4 * step + stage,
                rateWeights,
                adjoint,
                gradient,
                grid.intervals[step]);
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
            if (isClamped(stage, i)) {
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
        if (grid.implicit && stage < RadauStep.STAGES) {
            return grid.times[step] + RadauStep.NODES[stage] * grid.length(step);
        }
        return stage == 0
                ? grid.afterStart(step)
                : stage == 3 ? grid.beforeEnd(step) : (grid.times[step] + grid.times[step + 1]) / 2;
    }
}
