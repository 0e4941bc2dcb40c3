package org.tbdynamics.internal.stability.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tbdynamics.internal.util.Interruption;

/**
 * The linear programme of the largest t such that a . w + t &le; 0 for each row a, with each weight in [0, 1] or
 * [-1, 1]. A barrier method stops well short of the optimum, where the weights keep clear of most rows.
 */
final class MarginProgram {
    /** The solution is accepted once the optimum is at most this much higher, relatively. */
    private static final double GAP = 0.5;

    private static final double CENTRED = 1e-2;
    private static final int MAX_NEWTON_STEPS = 40;
    private static final int MAX_HALVINGS = 40;

    private final int size;
    private final int nonNegative;

    /** Each is the coefficients of the weights and of t, and then a constant; their sum must stay negative. */
    private final List<double[]> rows = new ArrayList<>();

    /** Starts with the bounds alone. The first few weights may not be negative. */
    MarginProgram(int size, int nonNegative) {
        this.size = size;
        this.nonNegative = nonNegative;
        for (int i = 0; i < 2 * size; i++) {
            double[] row = new double[size + 2];
            row[i % size] = i < size ? 1 : -1;
            row[size + 1] = i >= size && i - size < nonNegative ? 0 : -1;
            rows.add(row);
        }
    }

    void add(double[] coefficients) {
        double[] row = Arrays.copyOf(coefficients, size + 2);
        row[size] = 1;
        rows.add(row);
    }

    /** Returns the weights and then t, which is below the smallest useful margin if the optimum is about as low. */
    double[] solve(double smallest) {
        double[] point = new double[size + 1];
        Arrays.fill(point, 0, nonNegative, 0.5);
        double highest =
                rows.stream().mapToDouble(row -> value(row, point)).max().orElseThrow();
        point[size] = -2 * Math.abs(highest) - 1;
        for (double gap = -point[size]; ; gap /= 5) {
            Interruption.check("the search for a Lyapunov function");
            for (int step = 0; step < MAX_NEWTON_STEPS && advance(point, rows.size() / gap); ) {
                step++;
            }
            if (gap <= GAP * point[size] || !(point[size] + 2 * gap >= smallest) || gap < GAP * smallest) {
                return point;
            }
        }
    }

    /** Takes a damped Newton step on - pull t - sum ln(slack), and returns whether another is worth taking. */
    private boolean advance(double[] point, double pull) {
        int n = size + 1;
        DMatrixRMaj hessian = new DMatrixRMaj(n, n);
        DMatrixRMaj descent = new DMatrixRMaj(n, 1);
        double[] slacks = new double[rows.size()];
        descent.data[size] = pull;
        for (int r = 0; r < slacks.length; r++) {
            double[] row = rows.get(r);
            slacks[r] = -value(row, point);
            for (int i = 0; i < n; i++) {
                descent.data[i] -= row[i] / slacks[r];
                double scaled = row[i] / (slacks[r] * slacks[r]);
                for (int j = 0; scaled != 0 && j <= i; j++) {
                    hessian.data[i * n + j] += scaled * row[j];
                }
            }
        }
        for (int i = 0; i < n * n; i++) {
            hessian.data[i] = hessian.get(Math.max(i / n, i % n), Math.min(i / n, i % n));
        }
        DMatrixRMaj step = new DMatrixRMaj(n, 1);
        if (!CommonOps_DDRM.solve(hessian, descent, step)) {
            return false;
        }
        double decrement = CommonOps_DDRM.dot(step, descent);
        double[] used = new double[slacks.length];
        Arrays.setAll(used, r -> (value(rows.get(r), step.data) - rows.get(r)[n]) / slacks[r]);
        double length =
                Math.min(1, 0.9 / Math.max(0.9, Arrays.stream(used).max().orElseThrow()));
        for (int halving = 0; halving < MAX_HALVINGS && decrement > CENTRED; halving++, length /= 2) {
            double gain = pull * length * step.data[size];
            for (double share : used) {
                gain += Math.log(1 - length * share);
            }
            if (gain >= 0.1 * length * decrement) {
                for (int i = 0; i < n; i++) {
                    point[i] += length * step.data[i];
                }
                return true;
            }
        }
        return false;
    }

    private double value(double[] row, double[] point) {
        double sum = row[size + 1];
        for (int i = 0; i <= size; i++) {
            sum += row[i] * point[i];
        }
        return sum;
    }
}
