package org.tbdynamics.internal.math.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.util.Interruption;

/**
 * The eigenvalues of a large matrix whose entries are of order 1 at most, by Householder's reduction and Francis's
 * double shifts. Rows are arrays of their own, whose updates the JIT compiler vectorises, and only the part that has
 * not yet split off is updated.
 */
final class HessenbergQr {
    private static final double EPSILON = Math.ulp(1.0);
    private static final int MAX_SWEEPS = 100;

    /** After each so many sweeps without a split, an arbitrary shift breaks any symmetry. */
    private static final int PATIENCE = 10;

    /** Entries this small beside 1 count as zero, so that their squares cannot underflow. */
    private static final double TINY = 1e-150;

    private final double[][] rows;

    private HessenbergQr(DMatrixRMaj matrix) {
        int size = matrix.numRows;
        rows = new double[size][];
        Arrays.setAll(rows, i -> Arrays.copyOfRange(matrix.data, i * size, (i + 1) * size));
    }

    /** Returns the eigenvalues in any order, or null if the iteration does not converge. */
    static @Nullable List<Complex> eigenvalues(DMatrixRMaj matrix) {
        HessenbergQr qr = new HessenbergQr(matrix);
        for (int column = 0; column + 2 < matrix.numRows; column++) {
            qr.clearBelow(column);
        }
        return qr.iterate();
    }

    /** Makes a column zero below its subdiagonal entry, by a reflection from both sides. */
    private void clearBelow(int column) {
        int size = rows.length;
        int first = column + 1;
        double[] normal = new double[size];
        for (int i = first; i < size; i++) {
            normal[i] = rows[i][column];
            rows[i][column] = 0;
        }
        double length = Math.copySign(Math.sqrt(dot(normal, normal, first)), normal[first]);
        if (Math.abs(length) < TINY) {
            return;
        }
        normal[first] += length;
        double scale = 1 / (length * normal[first]);
        double[] combined = new double[size];
        for (int i = first; i < size; i++) {
            addScaled(combined, normal[i], rows[i], first);
        }
        for (int i = 0; i < size; i++) {
            addScaled(rows[i], -scale * normal[i], combined, first);
            addScaled(rows[i], -scale * dot(rows[i], normal, first), normal, first);
        }
        rows[first][column] = -length;
    }

    private @Nullable List<Complex> iterate() {
        List<Complex> values = new ArrayList<>();
        int sweeps = 0;
        for (int last = rows.length - 1; last >= 0; last = rows.length - 1 - values.size()) {
            int first = last;
            while (first > 0 && !splitsAbove(first)) {
                first--;
            }
            if (first >= last - 1) {
                values.addAll(first == last ? List.of(new Complex(rows[last][last])) : pair(first));
                sweeps = 0;
            } else if (++sweeps > MAX_SWEEPS) {
                return null;
            } else {
                Interruption.check("the search for eigenvalues");
                sweep(first, last, sweeps % PATIENCE == 0);
            }
        }
        return values;
    }

    private boolean splitsAbove(int row) {
        double beside = Math.abs(rows[row - 1][row - 1]) + Math.abs(rows[row][row]);
        if (Math.abs(rows[row][row - 1]) <= Math.max(EPSILON * beside, TINY)) {
            rows[row][row - 1] = 0;
        }
        return rows[row][row - 1] == 0;
    }

    /** Returns the eigenvalues of the block of two rows that starts at a row. */
    private List<Complex> pair(int row) {
        double corner = rows[row + 1][row + 1];
        double half = (rows[row][row] - corner) / 2;
        double product = rows[row][row + 1] * rows[row + 1][row];
        double discriminant = half * half + product;
        double root = Math.sqrt(Math.abs(discriminant));
        if (discriminant < 0) {
            return List.of(new Complex(corner + half, root), new Complex(corner + half, -root));
        }
        double far = half + Math.copySign(root, half);
        return List.of(new Complex(corner + far), new Complex(far == 0 ? corner : corner - product / far));
    }

    /** Chases down a block the bulge that two shifts make: the eigenvalues of its last two rows, as a rule. */
    private void sweep(int first, int last, boolean arbitrary) {
        double a = rows[last - 1][last - 1];
        double d = rows[last][last];
        double product = rows[last - 1][last] * rows[last][last - 1];
        if (arbitrary) {
            double size = Math.abs(rows[last][last - 1]) + Math.abs(rows[last - 1][last - 2]);
            d += 0.75 * size;
            a = d;
            product = -0.4375 * size * size;
        }
        double top = rows[first][first];
        reflect(
                first,
                first,
                last,
                ((top - a) * (top - d) - product) / rows[first + 1][first] + rows[first][first + 1],
                (top - a) + (rows[first + 1][first + 1] - d),
                rows[first + 2][first + 1]);
        for (int k = first + 1; k < last; k++) {
            reflect(k, first, last, rows[k][k - 1], rows[k + 1][k - 1], k + 2 <= last ? rows[k + 2][k - 1] : 0);
        }
    }

    /** Applies to rows and columns k to k + 2 of a block the reflection that takes (x, y, z) to the first axis. */
    private void reflect(int k, int first, int last, double x, double y, double z) {
        double size = Math.abs(x) + Math.abs(y) + Math.abs(z);
        if (size == 0) {
            return;
        }
        double norm = Math.sqrt((x / size) * (x / size) + (y / size) * (y / size) + (z / size) * (z / size));
        double length = Math.copySign(size * norm, x);
        double scale = (x + length) / length;
        double second = y / (x + length);
        double third = z / (x + length);
        // The last reflection has two rows. Its third weight is 0, so any row and column may stand in.
        int end = Math.min(k + 2, last);
        if (k > first) {
            rows[k][k - 1] = -length;
            rows[k + 1][k - 1] = 0;
            rows[end][k - 1] = 0;
        }
        reflectRows(k, end, last, scale, second, third);
        for (int i = first; i <= Math.min(k + 3, last); i++) {
            double[] row = rows[i];
            double along = scale * (row[k] + second * row[k + 1] + third * row[end]);
            row[k] -= along;
            row[k + 1] -= along * second;
            row[end] -= along * third;
        }
    }

    private void reflectRows(int k, int end, int last, double scale, double second, double third) {
        double[] p = rows[k];
        double[] q = rows[k + 1];
        double[] r = rows[end];
        for (int j = k; j <= last; j++) {
            double along = scale * (p[j] + second * q[j] + third * r[j]);
            p[j] -= along;
            q[j] -= along * second;
            r[j] -= along * third;
        }
    }

    private static void addScaled(double[] sum, double factor, double[] term, int first) {
        if (factor != 0) {
            for (int j = first; j < sum.length; j++) {
                sum[j] += factor * term[j];
            }
        }
    }

    private static double dot(double[] a, double[] b, int first) {
        return Vectors.dot(a, b, first, a.length);
    }
}
