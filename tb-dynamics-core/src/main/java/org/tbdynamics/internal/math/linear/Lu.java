package org.tbdynamics.internal.math.linear;

import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.data.IGrowArray;
import org.ejml.dense.row.decomposition.lu.LUDecompositionAlt_DDRM;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;
import org.jspecify.annotations.Nullable;

/**
 * An LU decomposition, dense or sparse to suit the matrix, with buffers that are reused from one matrix to the
 * next. Fill it with {@link #clear} and {@link #set}, then {@link #factor} and {@link #solve}.
 */
public abstract class Lu {
    private static final int ALWAYS_DENSE = 24;

    Lu() {}

    /** Prepares for square matrices of a size, with about this many non-zero entries. */
    public static Lu of(int size, int entries) {
        if (size <= ALWAYS_DENSE) {
            return new Dense(size);
        }
        return isDense(size, entries) ? new DenseLu(size) : new Sparse(size, entries);
    }

    static boolean isDense(int size, int entries) {
        return size <= ALWAYS_DENSE || entries > (long) size * size / 4;
    }

    /**
     * Prepares for matrices whose last rows, the border, may hold many of the entries, and that are regular without
     * them. Those rows must be scaled down so far that they are never chosen as pivots for the other columns.
     */
    public static Lu bordered(int size, int entries, int border) {
        return size <= ALWAYS_DENSE ? of(size, entries) : new BorderedLu(size - border, border);
    }

    /** Factors a square matrix, or returns null if a pivot is zero. */
    public static @Nullable Lu factor(CsrMatrix matrix) {
        Lu lu = of(matrix.rows(), matrix.start(matrix.rows()));
        matrix.forEach(lu::set);
        return lu.factor() ? lu : null;
    }

    /** Does the same, but a large matrix in block triangular order, which suits strata that age into each other. */
    public static @Nullable Lu factorInBlocks(CsrMatrix matrix) {
        if (matrix.rows() <= ALWAYS_DENSE) {
            return factor(matrix);
        }
        Lu lu = new BlockTriangularLu(matrix.rows());
        matrix.forEach(lu::set);
        return lu.factor() ? lu : null;
    }

    /** Starts on a new matrix of zeros. */
    public abstract void clear();

    /** Sets an entry, at most once. */
    public abstract void set(int row, int column, double value);

    /** Factors the matrix, and returns whether every pivot was other than zero. */
    public abstract boolean factor();

    /** Overwrites a right-hand side with the solution. */
    public abstract void solve(double[] vector);

    private static final class Dense extends Lu {
        private final DMatrixRMaj matrix;
        private final LUDecompositionAlt_DDRM decomposition = new LUDecompositionAlt_DDRM();

        Dense(int size) {
            matrix = CsrMatrix.dense(size, size);
        }

        @Override
        public void clear() {
            matrix.zero();
        }

        @Override
        public void set(int row, int column, double value) {
            matrix.unsafe_set(row, column, value);
        }

        @Override
        public boolean factor() {
            if (matrix.numRows == 0) {
                return true;
            }
            boolean regular = decomposition.decompose(matrix);
            for (int i = 0; i < matrix.numRows; i++) {
                regular &= decomposition.getLU().unsafe_get(i, i) != 0;
            }
            return regular;
        }

        @Override
        public void solve(double[] vector) {
            if (matrix.numRows > 0) {
                decomposition._solveVectorInternal(vector);
            }
        }
    }

    private static final class Sparse extends Lu {
        private final DMatrixSparseTriplet entries;
        private final DMatrixSparseCSC matrix;
        private final IGrowArray histogram = new IGrowArray();
        private final DMatrixRMaj rightSide;
        private final DMatrixRMaj solution;
        private final LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> solver =
                LinearSolverFactory_DSCC.lu(FillReducing.NONE);

        Sparse(int size, int count) {
            entries = new DMatrixSparseTriplet(size, size, count);
            matrix = new DMatrixSparseCSC(size, size, count);

            rightSide = new DMatrixRMaj(size, 1);
            solution = new DMatrixRMaj(size, 1);
        }

        @Override
        public void clear() {
            entries.zero();
        }

        @Override
        public void set(int row, int column, double value) {
            if (value != 0) {
                entries.addItem(row, column, value);
            }
        }

        @Override
        public boolean factor() {
            return solver.setA(DConvertMatrixStruct.convert(entries, matrix, histogram));
        }

        @Override
        public void solve(double[] vector) {
            System.arraycopy(vector, 0, rightSide.data, 0, rightSide.numRows);
            solver.solve(rightSide, solution);
            System.arraycopy(solution.data, 0, vector, 0, rightSide.numRows);
        }
    }
}
