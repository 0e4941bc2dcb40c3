package org.tbdynamics.internal.math.linear;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Interruption;

/**
 * The spectral radius of a non-negative matrix, to a certified relative accuracy.
 *
 * <p>The matrix is split into irreducible blocks, in each of which the radius is a simple eigenvalue. For any positive
 * x, it lies between the least and the greatest of (Ax)_i / x_i (the Collatz-Wielandt bounds). Power steps, and where
 * those are slow the inverse iteration of Noda, 1971, "Note on the computation of the maximal eigenvalue of a
 * non-negative irreducible matrix", improve x until the bounds meet. A general eigenvalue routine gives no such
 * guarantee when two strains tie or the entries span many orders of magnitude.
 */
public final class Perron {
    private static final double ACCURACY = 1e-13;
    private static final int POWER_STEPS = 200;
    private static final int INVERSE_STEPS = 1000;

    private final DMatrixRMaj matrix;
    private final int size;
    private final double[] vector;
    private final double[] product;
    private double lower;
    private double upper;

    private Perron(DMatrixRMaj irreducible) {
        matrix = irreducible;
        size = matrix.numRows;
        vector = new double[size];
        product = new double[size];
        Arrays.fill(vector, 1);
    }

    /** Returns the spectral radius of a square, finite, non-negative matrix. */
    public static double radius(DMatrixRMaj matrix) {
        if (matrix.numRows <= 2) {
            return irreducibleRadius(matrix);
        }
        double radius = 0;
        for (int[] block : blocks(matrix)) {
            radius = Math.max(radius, irreducibleRadius(block(matrix, block)));
        }
        return radius;
    }

    /** Returns the spectral radius of such a matrix, whose rows are at the start of an array. */
    public static double radius(int size, double[] rows) {
        return size == 1
                ? rows[0]
                : size == 2
                        ? (rows[0] + rows[3]) / 2 + halfGap(rows)
                        : radius(DMatrixRMaj.wrap(size, size, Arrays.copyOf(rows, size * size)));
    }

    /** Returns the rows of each irreducible diagonal block. */
    public static List<int[]> blocks(DMatrixRMaj matrix) {
        int size = matrix.numRows;
        return Digraph.of(size, row -> Indexing.where(size, column -> matrix.unsafe_get(row, column) != 0))
                .components();
    }

    /** Returns the diagonal block with these rows and columns. */
    public static DMatrixRMaj block(DMatrixRMaj matrix, int[] rows) {
        return CommonOps_DDRM.extract(matrix, rows, rows.length, rows, rows.length, null);
    }

    private static double irreducibleRadius(DMatrixRMaj matrix) {
        return matrix.numRows == 0
                ? 0
                : matrix.numRows <= 2 ? radius(matrix.numRows, matrix.data) : new Perron(matrix).iterate();
    }

    /**
     * Returns half the distance between the eigenvalues of a 2 by 2 matrix, the slow way only if squares leave the
     * range.
     */
    private static double halfGap(double[] a) {
        double half = (a[0] - a[3]) / 2;
        double square = half * half + a[1] * a[2];
        return square > 1e-200 && square < 1e200
                ? Math.sqrt(square)
                : Math.hypot(half, Math.sqrt(a[1]) * Math.sqrt(a[2]));
    }

    private double iterate() {
        for (int step = 0; step < POWER_STEPS + INVERSE_STEPS; step++) {
            bound();
            if (upper - lower <= Math.max(ACCURACY, 4e-16 * size) * lower) {
                return (lower + upper) / 2;
            }
            if (step < POWER_STEPS) {
                // The shift keeps a cyclic matrix from going round for ever.
                double shift = step == 0 ? 0 : lower / 4;
                Arrays.setAll(vector, i -> product[i] + shift * vector[i]);
            } else {
                inverseStep();
            }
            double largest = Arrays.stream(vector).max().orElseThrow();
            Arrays.setAll(vector, i -> Math.max(vector[i] / largest, Double.MIN_NORMAL));
        }
        throw Exceptions.numericalFailure(
                "the spectral radius did not converge: it lies between " + lower + " and " + upper);
    }

    private void bound() {
        lower = Double.POSITIVE_INFINITY;
        upper = 0;
        for (int row = 0; row < size; row++) {
            double sum = 0;
            for (int column = 0; column < size; column++) {
                sum += matrix.unsafe_get(row, column) * vector[column];
            }
            product[row] = sum;
            lower = Math.min(lower, sum / vector[row]);
            upper = Math.max(upper, sum / vector[row]);
        }
    }

    /** Solves (upper I - A) y = x in the units of x, so that small components keep their relative accuracy. */
    private void inverseStep() {
        Interruption.check("the search for the spectral radius");
        int entries =
                (int) Arrays.stream(matrix.data).filter(value -> value != 0).count();
        Lu lu = Lu.of(size, entries);
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
                double scaled = matrix.unsafe_get(row, column) * vector[column] / vector[row];
                lu.set(row, column, (row == column ? upper * (1 + ACCURACY / 10) : 0) - scaled);
            }
        }
        if (lu.factor()) {
            Arrays.fill(product, 1);
            lu.solve(product);
            Arrays.setAll(vector, i -> vector[i] * Math.abs(product[i]));
        }
    }
}
