package org.tbdynamics.internal.math.linear;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.DMatrixSparseTriplet;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.util.Lists;

/**
 * Solves with a matrix [A B; C D] whose last rows and columns couple a sparse core A, as mixing couples age groups. The
 * core is put in block triangular order, where its factors gain few entries. What fills in is the Schur complement
 * D - C A^-1 B, which is factored on its own, dense or sparse. The core must be regular.
 */
final class BorderedLu extends Lu {
    private final int inner;
    private final int border;
    private final Lu core;

    private final DMatrixSparseTriplet inCore;

    /** The columns of B. */
    private final Line[] right;

    /** The rows of C. */
    private final Line[] below;

    /** D, which factoring turns into the complement. */
    private final double[][] corner;

    private final double[] work;
    private final double[] tail;

    /** The rows of A^-1 B, of which those that C has never read are empty. */
    private final double[][] reached;

    /**
     * Where each of the core's rows and columns goes. The first matrix decides; any order is correct for the others.
     */
    private int[] place = {};

    private Lu complement;
    private boolean dense = true;

    /** The entries of a row or column. */
    private static final class Line {
        int[] indices = new int[4];
        double[] values = new double[4];
        int size;

        void add(int index, double value) {
            if (size == indices.length) {
                indices = Arrays.copyOf(indices, 2 * size);
                values = Arrays.copyOf(values, 2 * size);
            }
            indices[size] = index;
            values[size++] = value;
        }
    }

    BorderedLu(int inner, int border, int entriesInCore) {
        this.inner = inner;
        this.border = border;
        core = Lu.of(inner, entriesInCore);
        complement = Lu.of(border, border * border);
        inCore = new DMatrixSparseTriplet(inner, inner, entriesInCore);
        right = Stream.generate(Line::new).limit(border).toArray(Line[]::new);
        below = Stream.generate(Line::new).limit(border).toArray(Line[]::new);
        corner = new double[border][border];
        work = new double[inner];
        tail = new double[border];
        reached = new double[inner][0];
    }

    @Override
    public void clear() {
        inCore.zero();
        for (int k = 0; k < border; k++) {
            right[k].size = 0;
            below[k].size = 0;
            Arrays.fill(corner[k], 0);
        }
    }

    @Override
    public void set(int row, int column, double value) {
        if (row < inner && column < inner) {
            inCore.addItem(row, column, value);
        } else if (value != 0) {
            setInBorder(row, column, value);
        }
    }

    private void setInBorder(int row, int column, double value) {
        if (row < inner) {
            right[column - inner].add(row, value);
        } else if (column < inner) {
            below[row - inner].add(column, value);
            if (reached[column].length == 0) {
                reached[column] = new double[border];
            }
        } else {
            corner[row - inner][column - inner] = value;
        }
    }

    @Override
    public boolean factor() {
        if (!factorCore()) {
            return false;
        }
        for (int column = 0; column < border; column++) {
            Arrays.fill(work, 0);
            if (right[column].size > 0) {
                addColumn(column, 1);
                core.solve(work);
            }
            for (int i = 0; i < inner; i++) {
                if (reached[i].length > 0) {
                    reached[i][column] = work[place[i]];
                }
            }
        }
        return factorComplement();
    }

    private boolean factorComplement() {
        int entries = 0;
        for (int row = 0; row < border; row++) {
            Line line = below[row];
            for (int entry = 0; entry < line.size; entry++) {
                Vectors.addScaled(corner[row], -line.values[entry], reached[line.indices[entry]], border);
            }
            for (double value : corner[row]) {
                entries += value == 0 ? 0 : 1;
            }
        }
        if (isDense(border, entries) != dense) {
            dense = !dense;
            complement = Lu.of(border, entries);
        }
        complement.clear();
        for (int row = 0; row < border; row++) {
            for (int column = 0; column < border; column++) {
                complement.set(row, column, corner[row][column]);
            }
        }
        return complement.factor();
    }

    @Override
    public void solve(double[] vector) {
        load(vector);
        core.solve(work);
        for (int row = 0; row < border; row++) {
            Line line = below[row];
            double rest = vector[inner + row];
            for (int entry = 0; entry < line.size; entry++) {
                rest -= line.values[entry] * work[place[line.indices[entry]]];
            }
            tail[row] = rest;
        }
        complement.solve(tail);
        load(vector);
        for (int column = 0; column < border; column++) {
            addColumn(column, -tail[column]);
        }
        core.solve(work);
        for (int i = 0; i < inner; i++) {
            vector[i] = work[place[i]];
        }
        System.arraycopy(tail, 0, vector, inner, border);
    }

    private boolean factorCore() {
        int[] ends = inCore.nz_rowcol.data;
        if (place.length == 0) {
            List<int[]> arcs =
                    Lists.tabulate(inCore.nz_length, entry -> new int[] {ends[2 * entry + 1], ends[2 * entry]});
            int[] order = Digraph.ofArcs(inner, arcs).components().stream()
                    .flatMapToInt(Arrays::stream)
                    .toArray();
            place = new int[inner];
            for (int k = 0; k < inner; k++) {
                place[order[k]] = k;
            }
        }
        core.clear();
        for (int entry = 0; entry < inCore.nz_length; entry++) {
            core.set(place[ends[2 * entry]], place[ends[2 * entry + 1]], inCore.nz_value.data[entry]);
        }
        return core.factor();
    }

    private void load(double[] vector) {
        for (int i = 0; i < inner; i++) {
            work[place[i]] = vector[i];
        }
    }

    private void addColumn(int column, double factor) {
        Line line = right[column];
        for (int entry = 0; entry < line.size; entry++) {
            work[place[line.indices[entry]]] += factor * line.values[entry];
        }
    }
}
