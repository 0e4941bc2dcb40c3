package org.tbdynamics.internal.math.linear;

import java.util.BitSet;

/**
 * Solves with a matrix [A B; C D] whose last rows and columns couple a sparse core A, as mixing couples age groups. The
 * core and the Schur complement D - C A^-1 B are each factored in block triangular order. A column of the complement
 * costs as much as the part of the core that it reaches, so separate regions cost what they would one by one. The core
 * must be regular.
 */
final class BorderedLu extends Lu {
    private final int inner;
    private final int border;
    private final BlockTriangularLu core;
    private final BlockTriangularLu complement;

    /** The columns of B, C and D. */
    private final Entries[] right;

    private final Entries[] below;
    private final Entries[] corner;
    private final Entries reached = new Entries();
    private final BitSet filled = new BitSet();
    private final double[] work;
    private final double[] tail;
    private final double[] column;

    BorderedLu(int inner, int border) {
        this.inner = inner;
        this.border = border;
        core = new BlockTriangularLu(inner);
        complement = new BlockTriangularLu(border);
        right = Entries.many(border);
        below = Entries.many(inner);
        corner = Entries.many(border);
        work = new double[inner];
        tail = new double[border];
        column = new double[border];
    }

    @Override
    public void clear() {
        core.clear();
        Entries.clear(right);
        Entries.clear(below);
        Entries.clear(corner);
    }

    @Override
    public void set(int row, int column, double value) {
        if (value == 0) {
            return;
        }
        if (row >= inner) {
            (column < inner ? below[column] : corner[column - inner]).add(row - inner, value);
        } else if (column >= inner) {
            right[column - inner].add(row, value);
        } else {
            core.set(row, column, value);
        }
    }

    @Override
    public boolean factor() {
        if (!core.factor()) {
            return false;
        }
        complement.clear();
        for (int k = 0; k < border; k++) {
            core.solve(right[k], reached);
            accumulate(corner[k], 1);
            for (int entry = 0; entry < reached.size; entry++) {
                accumulate(below[reached.indices[entry]], -reached.values[entry]);
            }
            for (int row = filled.nextSetBit(0); row >= 0; row = filled.nextSetBit(row + 1)) {
                complement.set(row, k, column[row]);
                column[row] = 0;
            }
            filled.clear();
        }
        return complement.factor();
    }

    private void accumulate(Entries line, double factor) {
        for (int entry = 0; entry < line.size; entry++) {
            int row = line.indices[entry];
            if (column[row] == 0) {
                filled.set(row);
            }
            column[row] += factor * line.values[entry];
        }
    }

    @Override
    public void solve(double[] vector) {
        System.arraycopy(vector, 0, work, 0, inner);
        System.arraycopy(vector, inner, tail, 0, border);
        core.solve(work);
        for (int i = 0; i < inner; i++) {
            below[i].addTo(tail, -work[i]);
        }
        complement.solve(tail);
        for (int k = 0; k < border; k++) {
            right[k].addTo(vector, -tail[k]);
        }
        core.solve(vector);
        System.arraycopy(tail, 0, vector, inner, border);
    }
}
