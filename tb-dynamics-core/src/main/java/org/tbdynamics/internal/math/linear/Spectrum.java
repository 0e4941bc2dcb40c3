package org.tbdynamics.internal.math.linear;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.hipparchus.complex.Complex;
import org.tbdynamics.internal.util.Exceptions;

/**
 * The eigenvalues of a general matrix, by the QR iteration. That alone loses accuracy when entries span many orders
 * of magnitude, so the matrix is first split into irreducible blocks and balanced, and the small eigenvalues of a stiff
 * block are taken from its inverse.
 */
public final class Spectrum {
    private static final int LARGEST = 2000;

    /** From this size on {@link HessenbergQr} is tried first. */
    private static final int LARGE = 100;

    private static final double STIFF = 1e5;

    private Spectrum() {}

    /** Returns the eigenvalues of a finite matrix, the greatest real part first. */
    public static List<Complex> of(DMatrixRMaj matrix) {
        List<Complex> values = new ArrayList<>();
        for (int[] block : Perron.blocks(matrix)) {
            if (block.length > LARGEST) {
                throw Exceptions.limitExceeded("eigenvalues are limited to " + LARGEST
                        + " compartments that affect each other, and there are " + block.length);
            }
            values.addAll(ofBlock(Perron.block(matrix, block)));
        }
        values.sort(Comparator.comparingDouble(Complex::getReal)
                .thenComparingDouble(Complex::getImaginary)
                .reversed());
        return List.copyOf(values);
    }

    private static List<Complex> ofBlock(DMatrixRMaj block) {
        if (block.numRows == 1) {
            return List.of(new Complex(block.data[0] + 0.0));
        }
        balance(block);
        List<Complex> direct = bySize(block);
        double largest = direct.get(direct.size() - 1).norm();
        DMatrixRMaj inverse = block.copy();
        if (largest <= STIFF * direct.get(0).norm()
                || !CommonOps_DDRM.invert(inverse)
                || !Double.isFinite(CommonOps_DDRM.elementSumAbs(inverse))) {
            return direct;
        }
        balance(inverse);
        List<Complex> inverted = bySize(inverse);
        Collections.reverse(inverted);
        // Each side is accurate relative to its own largest value. They are joined at a gap, so no pair is split.
        double middle = Math.sqrt(largest / inverted.get(0).norm());
        int small = 0;
        while (small < direct.size() && 1 / inverted.get(small).norm() < middle) {
            small++;
        }
        while (small > 0
                && small < direct.size()
                && inverted.get(small - 1).norm() < 1.01 * inverted.get(small).norm()) {
            small--;
        }
        for (int i = 0; i < small; i++) {
            Complex value = inverted.get(i).reciprocal();
            direct.set(i, new Complex(value.getReal(), value.getImaginary() + 0.0));
        }
        return direct;
    }

    /** Returns the eigenvalues, the smallest modulus first. */
    private static List<Complex> bySize(DMatrixRMaj matrix) {
        int exponent = Math.getExponent(CommonOps_DDRM.elementMaxAbs(matrix));
        DMatrixRMaj scaled = matrix.copy();
        CommonOps_DDRM.scale(Math.scalb(1.0, -exponent), scaled);
        List<Complex> values = matrix.numRows >= LARGE ? HessenbergQr.eigenvalues(scaled) : null;
        return (values == null ? byEjml(scaled) : values)
                .stream()
                        .map(value -> new Complex(
                                Math.scalb(value.getReal(), exponent),
                                Math.scalb(value.getImaginary(), exponent) + 0.0))
                        .sorted(Comparator.comparingDouble(Complex::norm))
                        .collect(Collectors.toCollection(ArrayList::new));
    }

    private static List<Complex> byEjml(DMatrixRMaj matrix) {
        var decomposition = DecompositionFactory_DDRM.eig(matrix.numRows, false, false);
        if (!decomposition.decompose(matrix)) {
            throw Exceptions.numericalFailure("the search for the eigenvalues did not converge");
        }
        return IntStream.range(0, matrix.numRows)
                .mapToObj(decomposition::getEigenvalue)
                .map(value -> new Complex(value.real, value.imaginary))
                .toList();
    }

    /** Parlett and Reinsch, 1969, "Balancing a matrix for calculation of eigenvalues and eigenvectors". */
    private static void balance(DMatrixRMaj matrix) {
        int size = matrix.numRows;
        for (boolean changed = true; changed; ) {
            changed = false;
            for (int i = 0; i < size; i++) {
                double row = 0;
                double column = 0;
                for (int j = 0; j < size; j++) {
                    row += i == j ? 0 : Math.abs(matrix.unsafe_get(i, j));
                    column += i == j ? 0 : Math.abs(matrix.unsafe_get(j, i));
                }
                double factor = Math.scalb(1.0, (Math.getExponent(row) - Math.getExponent(column)) / 2);
                if (row > 0 && column > 0 && column * factor + row / factor < 0.95 * (column + row)) {
                    changed = true;
                    for (int j = 0; j < size; j++) {
                        if (j != i) {
                            matrix.data[i * size + j] /= factor;
                            matrix.data[j * size + i] *= factor;
                        }
                    }
                }
            }
        }
    }
}
