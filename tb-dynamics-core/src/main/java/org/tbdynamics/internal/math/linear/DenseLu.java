package org.tbdynamics.internal.math.linear;

import java.util.Arrays;

/**
 * Gaussian elimination with partial pivoting. Each row is an array of its own, so that the JIT compiler vectorises the
 * updates, and a row with nothing to eliminate costs nothing.
 */
final class DenseLu extends Lu {
    /** How many pivots one pass over a row applies. */
    private static final int PANEL = 4;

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
        for (int first = 0; first < rows.length; first += PANEL) {
            int end = Math.min(first + PANEL, rows.length);
            for (int k = first; k < end; k++) {
                if (!eliminate(k, end)) {
                    return false;
                }
                for (int earlier = first; earlier < k; earlier++) {
                    subtract(rows[k], rows[k][earlier], rows[earlier], end);
                }
            }
            for (int i = end; i < rows.length; i++) {
                subtractPanel(rows[i], first);
            }
        }
        return true;
    }

    /** Chooses a column's pivot and updates the columns before {@code end}, or returns false if there is none. */
    private boolean eliminate(int k, int end) {
        int best = k;
        double largest = Math.abs(rows[k][k]);
        for (int i = k + 1; i < rows.length; i++) {
            if (Math.abs(rows[i][k]) > largest) {
                best = i;
                largest = Math.abs(rows[i][k]);
            }
        }
        double[] pivot = rows[best];
        pivots[k] = best;
        rows[best] = rows[k];
        rows[k] = pivot;
        for (int i = k + 1; i < rows.length; i++) {
            double[] row = rows[i];
            if (row[k] != 0) {
                row[k] /= pivot[k];
                for (int j = k + 1; j < end; j++) {
                    row[j] -= row[k] * pivot[j];
                }
            }
        }
        return largest != 0;
    }

    private static void subtract(double[] row, double factor, double[] pivot, int first) {
        for (int j = first; j < row.length; j++) {
            row[j] -= factor * pivot[j];
        }
    }

    private void subtractPanel(double[] row, int first) {
        double a = row[first];
        double b = row[first + 1];
        double c = row[first + 2];
        double d = row[first + 3];
        if (a == 0 && b == 0 && c == 0 && d == 0) {
            return;
        }
        double[] p = rows[first];
        double[] q = rows[first + 1];
        double[] r = rows[first + 2];
        double[] s = rows[first + 3];
        for (int j = first + PANEL; j < row.length; j++) {
            row[j] -= a * p[j] + b * q[j] + c * r[j] + d * s[j];
        }
    }

    /** Lists the steps of a solve for these unknowns, and returns true, unless rows were exchanged. */
    boolean list(int[] unknowns, Substitutions steps) {
        for (int i = 0; i < rows.length; i++) {
            if (pivots[i] != i) {
                return false;
            }
        }
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < i; j++) {
                list(i, j, unknowns, steps);
            }
        }
        for (int i = rows.length - 1; i >= 0; i--) {
            for (int j = rows.length - 1; j >= i; j--) {
                list(i, j, unknowns, steps);
            }
        }
        return true;
    }

    private void list(int row, int column, int[] unknowns, Substitutions steps) {
        if (rows[row][column] != 0) {
            steps.add(unknowns[row], unknowns[column], rows[row][column]);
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
