package org.tbdynamics.internal.math.linear;

import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.tbdynamics.internal.util.Exceptions;

/** The eigenvalues of a symmetric matrix, the least first, with orthonormal eigenvectors. Immutable. */
public final class SymmetricEigen {
    private final double[] values;
    private final double[][] vectors;

    private SymmetricEigen(double[] values, double[][] vectors) {
        this.values = values;
        this.vectors = vectors;
    }

    /** Decomposes a matrix, which it leaves as it is. */
    public static SymmetricEigen of(DMatrixRMaj matrix) {
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(matrix.numRows, true, true);
        if (MatrixFeatures_DDRM.hasUncountable(matrix) || !eigen.decompose(matrix.copy())) {
            throw Exceptions.numericalFailure("the eigenvalues of a symmetric matrix cannot be found");
        }
        int[] order = IntStream.range(0, matrix.numRows)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> eigen.getEigenvalue(k).real))
                .mapToInt(Integer::intValue)
                .toArray();
        return new SymmetricEigen(
                IntStream.of(order)
                        .mapToDouble(k -> eigen.getEigenvalue(k).real)
                        .toArray(),
                IntStream.of(order).mapToObj(k -> eigen.getEigenVector(k).data).toArray(double[][]::new));
    }

    /** Returns an eigenvalue. */
    public double value(int rank) {
        return values[rank];
    }

    /** Returns an eigenvector. */
    public double[] vector(int rank) {
        return vectors[rank].clone();
    }

    /** Returns the matrix with the same eigenvectors and a function of each eigenvalue, such as its square root. */
    public DMatrixRMaj map(DoubleUnaryOperator function) {
        int size = values.length;
        double[][] rows = new double[size][size];
        for (int k = 0; k < size; k++) {
            double value = function.applyAsDouble(values[k]);
            for (int i = 0; i < size; i++) {
                Vectors.addScaled(rows[i], value * vectors[k][i], vectors[k], size);
            }
        }
        return new DMatrixRMaj(rows);
    }
}
