package org.tbdynamics.internal.math.linear;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.tbdynamics.internal.util.Exceptions;

/** An immutable matrix stored as the non-zero entries of each row, in no particular order. */
public final class CsrMatrix {
    private static final long MAX_ENTRIES = 50_000_000;

    private final int width;
    private final int[] starts;
    private final int[] columns;
    private final double[] values;

    private CsrMatrix(int width, int[] starts, int[] columns, double[] values) {
        this.width = width;
        this.starts = starts;
        this.columns = columns;
        this.values = values;
    }

    /** Returns a dense matrix of zeros, or throws if it would be too large. */
    public static DMatrixRMaj dense(int rows, int columns) {
        requireRoom((long) rows * columns);
        return new DMatrixRMaj(rows, columns);
    }

    /** Returns the number of rows. */
    public int rows() {
        return starts.length - 1;
    }

    /** Returns the first entry of a row; the row ends where the next starts. */
    public int start(int row) {
        return starts[row];
    }

    /** Returns the column of an entry. */
    public int column(int entry) {
        return columns[entry];
    }

    /** Returns the value of an entry. */
    public double value(int entry) {
        return values[entry];
    }

    /** Returns the value at a row and column. */
    public double get(int row, int column) {
        for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
            if (columns[entry] == column) {
                return values[entry];
            }
        }
        return 0;
    }

    /** Returns the columns in which a row is not zero. */
    public int[] pattern(int row) {
        return Arrays.copyOfRange(columns, starts[row], starts[row + 1]);
    }

    /** Returns a row times a vector. */
    public double dot(int row, double[] vector) {
        double sum = 0;
        for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
            sum += values[entry] * vector[columns[entry]];
        }
        return sum;
    }

    /** Returns consecutive rows, and the first columns. */
    public CsrMatrix block(int firstRow, int rowCount, int columnCount) {
        int[] kept = IntStream.range(firstRow, firstRow + rowCount).toArray();
        return submatrix(kept, columnCount, column -> column < columnCount ? column : -1);
    }

    /** Returns the matrix with every sign changed. */
    public CsrMatrix negate() {
        double[] negated = new double[starts[rows()]];
        Arrays.setAll(negated, entry -> -values[entry]);
        return new CsrMatrix(width, starts, columns, negated);
    }

    /** Returns this matrix plus a multiple of another. */
    public CsrMatrix plus(double factor, CsrMatrix other) {
        Builder sum = new Builder(rows(), width);
        for (int row = 0; row < rows(); row++) {
            sum.addRow(this, row, 1);
            sum.addRow(other, row, factor);
            sum.endRow();
        }
        return sum.build();
    }

    /** Returns some rows, in ascending order, and the same columns. */
    public CsrMatrix principal(int[] kept) {
        return submatrix(kept, kept.length, column -> Arrays.binarySearch(kept, column));
    }

    /** Returns some rows, with each column moved to a new place, or dropped if that is negative. */
    private CsrMatrix submatrix(int[] kept, int columnCount, IntUnaryOperator place) {
        Builder block = new Builder(kept.length, columnCount);
        for (int row : kept) {
            for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
                int column = place.applyAsInt(columns[entry]);
                if (column >= 0) {
                    block.add(column, values[entry]);
                }
            }
            block.endRow();
        }
        return block.build();
    }

    /** Returns a row with its zeros. */
    public double[] denseRow(int row) {
        double[] dense = new double[width];
        for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
            dense[columns[entry]] = values[entry];
        }
        return dense;
    }

    /** Returns the transpose. */
    public CsrMatrix transpose() {
        int count = starts[rows()];
        int[] ends = new int[width + 2];
        for (int entry = 0; entry < count; entry++) {
            ends[columns[entry] + 2]++;
        }
        for (int column = 2; column < ends.length; column++) {
            ends[column] += ends[column - 1];
        }
        int[] rowOf = new int[count];
        double[] moved = new double[count];
        forEach((row, column, value) -> {
            int place = ends[column + 1]++;
            rowOf[place] = row;
            moved[place] = value;
        });
        return new CsrMatrix(rows(), Arrays.copyOf(ends, width + 1), rowOf, moved);
    }

    /** Visits every entry that is not zero. */
    public void forEach(Visitor visitor) {
        for (int row = 0; row < rows(); row++) {
            for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
                visitor.visit(row, columns[entry], values[entry]);
            }
        }
    }

    /** Returns a dense copy. */
    public DMatrixRMaj toDense() {
        DMatrixRMaj dense = dense(rows(), width);
        forEach(dense::unsafe_set);
        return dense;
    }

    static void requireRoom(long entries) {
        if (entries > MAX_ENTRIES) {
            throw Exceptions.limitExceeded("the matrix would have more than " + MAX_ENTRIES + " entries");
        }
    }

    /** Receives the entries of a matrix. */
    @FunctionalInterface
    public interface Visitor {
        /** Receives one entry. */
        void visit(int row, int column, double value);
    }

    /** Fills the rows in order, adding up what is given for the same place. */
    public static final class Builder {
        private final int[] starts;
        private final int[] entryOf;
        private int[] columns = new int[16];
        private double[] values = new double[16];
        private int row;
        private int count;

        /** Starts on the first row of a matrix of this shape. */
        public Builder(int rows, int columns) {
            starts = new int[rows + 1];
            entryOf = new int[columns];
        }

        /** Adds to an entry of the current row. */
        public void add(int column, double value) {
            if (entryOf[column] > 0) {
                values[entryOf[column] - 1] += value;
                return;
            }
            if (count == columns.length) {
                requireRoom(count);
                columns = Arrays.copyOf(columns, count + count / 2);
                values = Arrays.copyOf(values, count + count / 2);
            }
            columns[count] = column;
            values[count] = value;
            entryOf[column] = ++count;
        }

        /** Adds a multiple of a finished row, of this or another builder, to the current row. */
        public void addRow(Builder source, int sourceRow, double factor) {
            for (int entry = source.starts[sourceRow]; entry < source.starts[sourceRow + 1]; entry++) {
                add(source.columns[entry], factor * source.values[entry]);
            }
        }

        /** Adds a multiple of a matrix's row to the current row. */
        public void addRow(CsrMatrix source, int sourceRow, double factor) {
            for (int entry = source.starts[sourceRow]; entry < source.starts[sourceRow + 1]; entry++) {
                add(source.columns[entry], factor * source.values[entry]);
            }
        }

        /** Finishes the current row. */
        public void endRow() {
            int kept = starts[row];
            for (int entry = kept; entry < count; entry++) {
                entryOf[columns[entry]] = 0;
                if (values[entry] != 0) {
                    columns[kept] = columns[entry];
                    values[kept++] = values[entry];
                }
            }
            count = kept;
            starts[++row] = count;
        }

        /** Returns the matrix. Every row must be finished. */
        public CsrMatrix build() {
            return new CsrMatrix(entryOf.length, starts, columns, values);
        }
    }
}
