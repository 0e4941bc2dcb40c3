package org.tbdynamics.scenario;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tbdynamics.internal.util.Indexing;

/** Minimises a convex quadratic over a {@link BudgetSet}, by a primal active-set method. For one use. */
final class BudgetQuadratic {
    private static final int ROUNDS_FOR_EACH_CONSTRAINT = 10;

    private final BudgetSet set;
    private final double[] centre;
    private final double[] gradient;
    private final double[][] hessian;
    private final int size;
    private final double[] point;

    /** The working set: each programme's bound, and last the budget. */
    private final boolean[] held;

    /** The Lagrange multiplier of the budget. */
    private double price;

    BudgetQuadratic(BudgetSet set, double[] centre, double[] gradient, double[][] hessian) {
        this.set = set;
        this.centre = centre;
        this.gradient = gradient;
        this.hessian = hessian;
        this.size = centre.length;
        this.point = centre.clone();
        this.held = new boolean[size + 1];
        for (int i = 0; i < size; i++) {
            held[i] = set.caps[i] == 0;
        }
    }

    /** Returns the minimum, or the best point so far if rounding has left the Hessian indefinite. */
    double[] solve() {
        double[] step = new double[size];
        for (int round = 0; round < ROUNDS_FOR_EACH_CONSTRAINT * held.length; round++) {
            if (!newtonStep(step) || !(advance(step) || release())) {
                break;
            }
        }
        return set.retract(point);
    }

    /** Writes the step to the minimum on the working set, and returns whether there is one. */
    private boolean newtonStep(double[] step) {
        int[] free = Indexing.where(size, i -> !held[i]);
        Arrays.fill(step, 0);
        price = 0;
        if (free.length == 0) {
            return true;
        }
        DMatrixRMaj matrix = new DMatrixRMaj(free.length, free.length);
        DMatrixRMaj sides = new DMatrixRMaj(free.length, 2);
        for (int row = 0; row < free.length; row++) {
            for (int column = 0; column < free.length; column++) {
                matrix.set(row, column, hessian[free[row]][free[column]]);
            }
            sides.set(row, 0, derivative(free[row]));
            sides.set(row, 1, 1);
        }
        DMatrixRMaj solved = new DMatrixRMaj(free.length, 2);
        if (!CommonOps_DDRM.solveSPD(matrix, sides, solved)) {
            return false;
        }
        if (held[size]) {
            DMatrixRMaj sums = CommonOps_DDRM.sumCols(solved, null);
            price = -sums.get(0) / sums.get(1);
        }
        int flattest = 0;
        for (int row = 0; row < free.length; row++) {
            step[free[row]] = -solved.get(row, 0) - price * solved.get(row, 1);
            flattest = solved.get(row, 1) > solved.get(flattest, 1) ? row : flattest;
        }
        if (held[size]) {
            // Cancellation is worst in this entry, and the budget fixes it exactly.
            step[free[flattest]] = 0;
            step[free[flattest]] = -BudgetSet.sum(step);
        }
        return Arrays.stream(step).allMatch(Double::isFinite);
    }

    /** Takes a step, and returns whether a constraint stopped it. */
    private boolean advance(double[] step) {
        double length = 1;
        int blocking = -1;
        for (int i = 0; i <= size; i++) {
            double speed = i < size ? step[i] : Math.max(0, BudgetSet.sum(step));
            double room = i < size ? (speed > 0 ? set.caps[i] : 0) - point[i] : set.total - BudgetSet.sum(point);
            if (!held[i] && speed != 0 && room / speed < length) {
                length = Math.max(0, room / speed);
                blocking = i;
            }
        }
        for (int i = 0; i < size; i++) {
            point[i] = i == blocking ? (step[i] > 0 ? set.caps[i] : 0) : point[i] + length * step[i];
        }
        if (blocking >= 0) {
            held[blocking] = true;
        }
        return blocking >= 0;
    }

    /** Frees the constraint with the most negative multiplier, and returns whether there was one. */
    private boolean release() {
        int worst = size;
        double least = price;
        for (int i = 0; i < size; i++) {
            double multiplier = (point[i] > 0 ? -1 : 1) * (derivative(i) + price);
            if (held[i] && set.caps[i] > 0 && multiplier < least) {
                worst = i;
                least = multiplier;
            }
        }
        if (least < 0) {
            held[worst] = false;
        }
        return least < 0;
    }

    private double derivative(int i) {
        double sum = gradient[i];
        for (int j = 0; j < size; j++) {
            sum += hessian[i][j] * (point[j] - centre[j]);
        }
        return sum;
    }
}
