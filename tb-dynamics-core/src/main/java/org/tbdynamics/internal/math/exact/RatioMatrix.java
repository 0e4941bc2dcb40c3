package org.tbdynamics.internal.math.exact;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;

/** Gaussian elimination without exchanges, which suits M-matrices, on a square matrix of rational functions. */
public final class RatioMatrix {
    private final Ratio[][] rows;
    private final List<Ratio> pivots = new ArrayList<>();

    /** Eliminates as far as the first pivot that is identically zero. */
    public RatioMatrix(int size, BiFunction<Integer, Integer, Ratio> entry) {
        rows = new Ratio[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                rows[i][j] = entry.apply(i, j);
            }
        }
        for (int k = 0; k < size; k++) {
            pivots.add(rows[k][k]);
            if (rows[k][k].isZero()) {
                break;
            }
            for (int i = k + 1; i < size; i++) {
                if (!rows[i][k].isZero()) {
                    rows[i][k] = rows[i][k].dividedBy(rows[k][k]);
                    for (int j = k + 1; j < size; j++) {
                        rows[i][j] = rows[k][j].isZero() ? rows[i][j] : rows[i][j].minus(rows[i][k].times(rows[k][j]));
                    }
                }
            }
        }
    }

    /**
     * Returns the quotients of successive leading minors. A matrix with no positive entry off its diagonal is a
     * non-singular M-matrix if and only if they are all positive.
     */
    public List<Ratio> pivots() {
        return Collections.unmodifiableList(pivots);
    }

    /** Solves the system for a right-hand side, or throws if a pivot is zero. */
    public List<Ratio> solve(List<Ratio> right) {
        List<Ratio> x = new ArrayList<>(right);
        for (int i = 0; i < rows.length; i++) {
            x.set(i, reduced(x, i, 0, i));
        }
        for (int i = rows.length - 1; i >= 0; i--) {
            x.set(i, reduced(x, i, i + 1, rows.length).dividedBy(rows[i][i]));
        }
        return x;
    }

    private Ratio reduced(List<Ratio> x, int row, int from, int to) {
        Ratio rest = x.get(row);
        for (int j = from; j < to; j++) {
            rest = rows[row][j].isZero() ? rest : rest.minus(rows[row][j].times(x.get(j)));
        }
        return rest;
    }
}
