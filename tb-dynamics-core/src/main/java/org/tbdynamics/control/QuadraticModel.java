package org.tbdynamics.control;

import java.util.Arrays;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.math.linear.Vectors;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;

/**
 * The linear-quadratic subproblem of Newton's method: the derivatives that it needs, exact for the steps of a {@link
 * DiscreteAdjoint}. The variables of an interval are the state at its start, in {@link #units}, and then its fractions
 * of the controls. For one thread.
 */
final class QuadraticModel {
    /** For each interval, the derivative of the state at its end by its variables. */
    final double[][][] transitions;
    /** For each interval, the Hessian of its part of the Lagrangian. */
    final double[][][] hessians;

    /** A unit for each node and compartment, which keeps the square of a trough's huge adjoint finite. */
    final double[][] units;

    private final DiscreteAdjoint sweep;
    private final int size;
    private final int width;
    private final Product rateJacobian;
    private final Product rateHessian;
    private final Product endJacobian;
    private final Product endHessian;
    private final double[] input;

    /** The derivatives of the state and the controls by the variables: at the start of a step, a stage and its end. */
    private final double[][] atStart;

    private final double[][] atStage;
    private final double[][] atEnd;

    /** Multiplies a Jacobian by a dense matrix. */
    private final class Product {
        final double[][] rows;
        private final Jacobian jacobian;
        private final Evaluator evaluator;
        private final double[] entries;

        Product(Jacobian jacobian) {
            this.jacobian = jacobian;
            this.evaluator = jacobian.program().bind(Internals.parameters(sweep.problem.model()));
            this.entries = new double[jacobian.program().outputs()];
            this.rows = new double[jacobian.hubs() + jacobian.outputs()][width];
        }

        void multiply(double time, double[][] matrix) {
            evaluator.evaluate(time, input, entries);
            for (int row = 0; row < rows.length; row++) {
                Arrays.fill(rows[row], 0);
                for (int entry = jacobian.start(row); entry < jacobian.start(row + 1); entry++) {
                    int column = jacobian.column(entry);
                    // A fractional power has no finite derivative at zero.
                    if (Double.isFinite(entries[entry])) {
                        addScaled(rows[row], entries[entry], column < width ? matrix[column] : rows[column - width]);
                    }
                }
            }
        }

        double[] row(int output) {
            return rows[jacobian.hubs() + output];
        }

        /** Adds the transpose of a matrix, times this Hessian, times the matrix. */
        void addCongruent(double time, double[][] matrix, double[][] sum) {
            multiply(time, matrix);
            for (int k = 0; k < width; k++) {
                int stored = jacobian.hubs() + k;
                for (int i = 0; i < width && jacobian.start(stored) < jacobian.start(stored + 1); i++) {
                    addScaled(sum[i], matrix[k][i], rows[stored]);
                }
            }
        }
    }

    QuadraticModel(DiscreteAdjoint sweep) {
        this.sweep = sweep;
        Problem problem = sweep.problem;
        size = problem.size();
        width = size + problem.controls().size();
        ControlKernels kernels = ControlKernels.of(problem);
        Hessians second = Hessians.of(problem);
        rateJacobian = new Product(kernels.rateJacobian());
        endJacobian = new Product(kernels.endJacobian());
        rateHessian = new Product(second.rates());
        endHessian = new Product(second.ends());
        input = new double[width + Math.max(size, problem.limits().size()) + 1];
        transitions = new double[sweep.grid.size()][size][width];
        hessians = new double[sweep.grid.size()][width][width];
        units = new double[sweep.grid.nodes.length][size];
        atStart = new double[width][width];
        atStage = new double[width][width];
        atEnd = new double[width][width];
        for (int k = size; k < width; k++) {
            Problem.Control control = problem.controls().get(k - size);
            atStart[k][k] = control.upper() - control.lower();
            atStage[k][k] = atStart[k][k];
            atEnd[k][k] = atStart[k][k];
        }
    }

    /** Differentiates along the policy that the sweep last evaluated. */
    void update(double[] policy) {
        double[] adjoints = sweep.stageAdjoints(policy);
        TimeGrid grid = sweep.grid;
        for (int node = 0; node < units.length; node++) {
            double[] adjoint = sweep.adjoints[node];
            Arrays.setAll(units[node], i -> 1 / Math.max(1, Math.abs(adjoint[i])));
        }
        for (int step = 0; step < grid.intervals.length; step++) {
            int interval = grid.intervals[step];
            double[][] hessian = hessians[interval];
            if (step == 0 || grid.intervals[step - 1] != interval) {
                for (int i = 0; i < width; i++) {
                    Arrays.fill(hessian[i], 0);
                }
                for (int i = 0; i < size; i++) {
                    Arrays.fill(atEnd[i], 0);
                    atEnd[i][i] = units[interval][i];
                }
            }
            copyState(atEnd, atStart);
            copyState(atEnd, atStage);
            if (grid.implicit) {
                addImplicitStep(policy, step, adjoints, hessian);
            } else {
                addExplicitStep(policy, step, adjoints, hessian);
            }
            Checkpoints points = sweep.penalty.checkpoints;
            for (int point = points.first(step); point < points.first(step + 1); point++) {
                addLimits(policy, point, hessian);
            }
            for (int i = 0; i < size; i++) {
                Arrays.fill(transitions[interval][i], 0);
                addScaled(transitions[interval][i], 1 / units[interval + 1][i], atEnd[i]);
            }
        }
        int limits = sweep.penalty.limits;
        sweep.input(policy, grid.intervals.length - 1, 4, input);
        Arrays.fill(input, width, width + limits, 0);
        input[width + limits] = sweep.costWeight;
        endHessian.addCongruent(grid.nodes[grid.size()], atEnd, hessians[grid.size() - 1]);
    }

    private void addExplicitStep(double[] policy, int step, double[] adjoints, double[][] hessian) {
        double length = sweep.grid.length(step);
        for (int stage = 0; stage < 4; stage++) {
            sweep.input(policy, step, stage, input);
            System.arraycopy(adjoints, (4 * step + stage) * (size + 1), input, width, size + 1);
            rateHessian.addCongruent(sweep.time(step, stage), atStage, hessian);
            rateJacobian.multiply(sweep.time(step, stage), atStage);
            copyState(atStart, atStage);
            for (int i = 0; i < size; i++) {
                addScaled(atEnd[i], DiscreteAdjoint.WEIGHTS[stage] * length, rateJacobian.row(i));
                addScaled(atStage[i], stage < 3 ? DiscreteAdjoint.NODES[stage + 1] * length : 0, rateJacobian.row(i));
            }
        }
    }

    /** Differentiates the equations of the stages, and solves them for one variable after another. */
    private void addImplicitStep(double[] policy, int step, double[] adjoints, double[][] hessian) {
        double[][] columns = new double[width][RadauStep.STAGES * size];
        for (int i = 0; i < size; i++) {
            Arrays.fill(atStage[i], 0);
        }
        for (int of = 1; of <= RadauStep.STAGES; of++) {
            sweep.input(policy, step, of, input);
            rateJacobian.multiply(sweep.time(step, of), atStage);
            for (int i = 0; i < size; i++) {
                for (int k = 0; k < width; k++) {
                    columns[k][RadauStep.index(i, of)] += atStart[i][k];
                    for (int stage = 1; stage <= RadauStep.STAGES; stage++) {
                        columns[k][RadauStep.index(i, stage)] += sweep.grid.length(step)
                                * RadauStep.coefficient(stage, of)
                                * rateJacobian.row(i)[k];
                    }
                }
            }
        }
        if (!sweep.radau().factor(policy, step, false)) {
            throw Exceptions.numericalFailure("the optimal control did not converge: an implicit step is singular");
        }
        Arrays.stream(columns).forEach(sweep.radau()::solve);
        for (int stage = 1; stage <= RadauStep.STAGES; stage++) {
            for (int i = 0; i < size; i++) {
                int row = RadauStep.index(i, stage);
                Arrays.setAll(atStage[i], k -> columns[k][row]);
            }
            sweep.input(policy, step, stage, input);
            System.arraycopy(adjoints, (4 * step + stage) * (size + 1), input, width, size + 1);
            rateHessian.addCongruent(sweep.time(step, stage), atStage, hessian);
        }
        copyState(atStage, atEnd);
    }

    private void addLimits(double[] policy, int point, double[][] hessian) {
        PenaltyTerm penalty = sweep.penalty;
        if (!sweep.limitWeights(point, input, width)) {
            return;
        }
        int side = penalty.checkpoints.kind(point).side();
        double time = penalty.checkpoints.time(point);
        sweep.input(policy, penalty.checkpoints.step(point), 4 * side, input);
        endHessian.addCongruent(time, side == 0 ? atStart : atEnd, hessian);
        endJacobian.multiply(time, side == 0 ? atStart : atEnd);
        for (int limit = 0; limit < penalty.limits; limit++) {
            if (input[width + limit] != 0) {
                int entry = point * penalty.limits + limit;
                double excess = sweep.excesses[entry];
                double scale = penalty.relativeDerivative(entry, excess);
                double curvature = penalty.checkpoints.weight(point) * penalty.rho
                        - penalty.derivative(entry, excess) * Math.tanh(Math.max(0, excess));
                double[] row = endJacobian.row(limit);
                Arrays.setAll(row, i -> row[i] * scale);
                for (int i = 0; i < width; i++) {
                    addScaled(hessian[i], curvature * row[i], row);
                }
            }
        }
    }

    private void copyState(double[][] from, double[][] to) {
        for (int i = 0; i < size; i++) {
            System.arraycopy(from[i], 0, to[i], 0, width);
        }
    }

    static void addScaled(double[] sum, double factor, double[] term) {
        Vectors.addScaled(sum, factor, term, sum.length);
    }
}
