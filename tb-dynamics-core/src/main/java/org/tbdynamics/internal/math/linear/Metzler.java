package org.tbdynamics.internal.math.linear;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;

/** The leading eigenvalue and eigenvectors of a matrix that has no negative entry off its diagonal. */
public final class Metzler {
    private static final int MAX_STEPS = 200;

    private static final int MAX_REFINED = 300;

    private Metzler() {}

    /** Returns the greatest real part of an eigenvalue. */
    public static double abscissa(DMatrixRMaj matrix) {
        return Perron.blocks(matrix).stream()
                .mapToDouble(block -> abscissa(matrix, block))
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
    }

    /** Returns the abscissa of one diagonal block. */
    public static double abscissa(DMatrixRMaj matrix, int[] rows) {
        DMatrixRMaj block = Perron.block(matrix, rows);
        double shift = IntStream.range(0, rows.length)
                .mapToDouble(i -> -block.get(i, i))
                .max()
                .orElseThrow();
        for (int i = 0; i < block.data.length; i++) {
            // Only rounding can have made an entry negative.
            block.data[i] = Math.max(0, block.data[i] + (i % (rows.length + 1) == 0 ? shift : 0));
        }
        double abscissa = Perron.radius(block) - shift;
        // Beside much faster rates, the subtraction leaves few digits.
        boolean blurred = Math.abs(abscissa) < 1e-4 * shift && rows.length > 1 && rows.length <= MAX_REFINED;
        return blurred ? Spectrum.of(Perron.block(matrix, rows)).get(0).getReal() : abscissa;
    }

    /**
     * Returns the null vector that is positive on some rows, whose block must be singular, by inverse iteration. Its
     * largest entry there is 1.
     *
     * @param lossRates the size of the terms that make up each diagonal entry, in which they may cancel
     */
    public static double[] nullVector(CsrMatrix matrix, int[] rows, double[] lossRates) {
        int size = matrix.rows();
        double[] rates =
                Arrays.stream(lossRates).map(rate -> rate > 0 ? rate : 1).toArray();
        CsrMatrix.Builder shifted = new CsrMatrix.Builder(size, size);
        for (int row = 0; row < size; row++) {
            for (int entry = matrix.start(row); entry < matrix.start(row + 1); entry++) {
                shifted.add(matrix.column(entry), -matrix.value(entry) / rates[row]);
            }
            shifted.add(row, 1e-11);
            shifted.endRow();
        }
        Lu lu = Lu.factor(shifted.build());
        BitSet own = Indexing.setOf(Arrays.stream(rows));
        BitSet reached = Digraph.of(size, matrix::pattern).reversed().reach(own);
        double[] vector = new double[size];
        Arrays.stream(rows).forEach(row -> vector[row] = 1);
        for (int step = 0; lu != null && step < MAX_STEPS; step++) {
            double[] before = vector.clone();
            lu.solve(vector);
            double largest =
                    vector[Indexing.argMax(rows, row -> Math.abs(vector[row])).orElseThrow()];
            Arrays.setAll(vector, i -> reached.get(i) ? vector[i] / largest : 0);
            if (step > 1
                    && IntStream.range(0, size)
                            .allMatch(i -> Math.abs(vector[i] - before[i]) <= 1e-12 * Math.abs(vector[i]) + 1e-15)) {
                return vector;
            }
        }
        throw Exceptions.numericalFailure("the search for the leading eigenvector did not converge");
    }
}
