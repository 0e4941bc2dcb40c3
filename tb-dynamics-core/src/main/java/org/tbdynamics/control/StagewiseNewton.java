package org.tbdynamics.control;

import static org.tbdynamics.control.QuadraticModel.addScaled;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Newton's method with Levenberg-Marquardt damping. A Riccati recursion solves for the step in time linear in the
 * intervals and cubic in the compartments. As in differential dynamic programming, a trial feeds the change in the
 * state back into the controls, which keeps it near a limit that it follows. For one thread.
 */
final class StagewiseNewton {
    private static final double MAX_MATRIX_ENTRIES = 5e6;
    private static final double MIN_DAMPING = 1e-9;
    private static final double MAX_DAMPING = 1e18;
    private static final int MAX_HALVINGS = 10;

    private final DiscreteAdjoint sweep;
    private final QuadraticModel model;
    private final BoxQuadratic box;
    private final int size;
    private final int controls;
    private final double[][] moves;
    private final double[][][] gains;
    private double damping = 1;
    /** The change in the value that the full step promises, to first order. */
    private double expected;

    StagewiseNewton(DiscreteAdjoint sweep) {
        this.sweep = sweep;
        this.model = new QuadraticModel(sweep);
        this.size = sweep.problem.size();
        this.controls = sweep.problem.controls().size();
        this.box = new BoxQuadratic(size, controls);
        this.moves = new double[sweep.grid.size()][controls];
        this.gains = new double[sweep.grid.size()][controls][size];
    }

    /** Returns whether the matrices of all the intervals take little enough memory. */
    static boolean fits(DiscreteAdjoint sweep) {
        double width = sweep.problem.size() + sweep.problem.controls().size();
        return width * width * sweep.grid.size() <= MAX_MATRIX_ENTRIES;
    }

    /**
     * Returns a better policy than the one that the sweep last evaluated, and leaves the sweep at it; or null if none
     * is found.
     */
    double @Nullable [] step(double[] policy, double value, double[] gradient) {
        model.update(policy);
        double[][] states = sweep.statesAtNodes();
        for (; damping < MAX_DAMPING; damping *= 4) {
            if (!backwardPass(policy, gradient)) {
                continue;
            }
            if (!(expected < -ProjectedLbfgs.MIN_DECREASE * Math.abs(value))) {
                break;
            }
            for (int halving = 0; halving < MAX_HALVINGS; halving++) {
                double length = Math.scalb(1.0, -halving);
                double[] trial = new double[policy.length];
                double found = sweep.value(trial, (state, k) -> {
                    for (int i = 0; i < controls; i++) {
                        double fraction = policy[k * controls + i] + length * moves[k][i];
                        for (int j = 0; j < size; j++) {
                            fraction += gains[k][i][j] * ((state[j] - states[k][j]) / model.units[k][j]);
                        }
                        trial[k * controls + i] = Math.max(0, Math.min(1, fraction));
                    }
                });
                if (found < value + ProjectedLbfgs.ARMIJO * length * expected) {
                    damping = Math.max(MIN_DAMPING, damping * (halving == 0 ? 0.25 : halving));
                    return trial;
                }
            }
        }
        damping = 1;
        return null;
    }

    /** Finds the moves and the gains from the end backwards, and returns false if more damping is needed. */
    private boolean backwardPass(double[] policy, double[] gradient) {
        int width = size + controls;
        // The cost to go: its Hessian, and its gradient less the adjoint.
        double[][] laterHessian = new double[size][size];
        double[] laterGradient = new double[size];
        double[][] hessian = new double[width][width];
        double[] linear = new double[width];
        double[] row = new double[width];
        expected = 0;
        for (int k = sweep.grid.size() - 1; k >= 0; k--) {
            double[][] transition = model.transitions[k];
            for (int i = 0; i < width; i++) {
                System.arraycopy(model.hessians[k][i], 0, hessian[i], 0, width);
                linear[i] = i < size ? 0 : gradient[k * controls + i - size];
                hessian[i][i] += i < size ? 0 : damping * sweep.metric(k);
            }
            for (int i = 0; i < size; i++) {
                addScaled(linear, laterGradient[i], transition[i]);
                Arrays.fill(row, 0);
                for (int j = 0; j < size; j++) {
                    addScaled(row, (laterHessian[i][j] + laterHessian[j][i]) / 2, transition[j]);
                }
                for (int j = 0; j < width; j++) {
                    addScaled(hessian[j], transition[i][j], row);
                }
            }
            double[] fractions = Arrays.copyOfRange(policy, k * controls, (k + 1) * controls);
            if (!box.solve(hessian, linear, fractions, moves[k], gains[k])) {
                return false;
            }
            for (int i = 0; i < size; i++) {
                System.arraycopy(hessian[i], 0, laterHessian[i], 0, size);
                laterGradient[i] = linear[i];
                for (int j = 0; j < controls; j++) {
                    addScaled(laterHessian[i], hessian[size + j][i], gains[k][j]);
                    laterGradient[i] += hessian[size + j][i] * moves[k][j];
                }
            }
            for (int j = 0; j < controls; j++) {
                expected += linear[size + j] * moves[k][j];
            }
        }
        return true;
    }
}
