package org.tbdynamics.internal.math.linear;

import java.util.Arrays;

/**
 * Gaussian elimination with partial pivoting. Each row is an array of its own, so that the JIT compiler vectorises the
 * updates, and a row with nothing to eliminate costs nothing.
 */
final class DenseLu extends Lu {
    private final double[][] rows;

    /** The row that was exchanged with each one. */
    private final int[] pivots;

    DenseLu(int size) {
        CsrMatrix.requireRoom((long) size * size);
        rows = new double[size][size];
        pivots = new int[size];
    }

    @Override
    public void clear() {
        for (double[] row : rows) {
            Arrays.fill(row, 0);
        }
    }

    @Override
    public void set(int row, int column, double value) {
        rows[row][column] = value;
    }

    @Override
    public boolean factor() {
        for (int k = 0; k < rows.length; k++) {
            int best = k;
            for (int i = k + 1; i < rows.length; i++) {
                best = Math.abs(rows[i][k]) > Math.abs(rows[best][k]) ? i : best;
            }
            double[] pivot = rows[best];
            if (pivot[k] == 0) {
                return false;
            }
            pivots[k] = best;
            rows[best] = rows[k];
            rows[k] = pivot;
            for (int i = k + 1; i < rows.length; i++) {
                if (rows[i][k] != 0) {
                    rows[i][k] /= pivot[k];
                    subtract(rows[i], rows[i][k], pivot, k + 1);
                }
            }
        }
        return true;
    }

    private static void subtract(double[] row, double factor, double[] pivot, int first) {
        for (int j = first; j < row.length; j++) {
            row[j] -= factor * pivot[j];
        }
    }

    @Override
    public void solve(double[] vector) {
        for (int i = 0; i < rows.length; i++) {
            double value = vector[pivots[i]];
            vector[pivots[i]] = vector[i];
            vector[i] = value - Vectors.dot(rows[i], vector, 0, i);
        }
        for (int i = rows.length - 1; i >= 0; i--) {
            vector[i] = (vector[i] - Vectors.dot(rows[i], vector, i + 1, rows.length)) / rows[i][i];
        }
    }
}
