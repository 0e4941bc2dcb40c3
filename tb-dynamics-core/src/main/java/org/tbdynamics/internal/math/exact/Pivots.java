package org.tbdynamics.internal.math.exact;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/**
 * Gaussian elimination of a square matrix of rational functions, without exchanges. If no entry off the diagonal is
 * positive, the matrix is a non-singular M-matrix exactly when every pivot is positive.
 */
public final class Pivots {
    private final Ratio[][] factors;
    private final List<Ratio> pivots = new ArrayList<>();

    /** Eliminates the principal submatrix on some indices, and stops at a pivot that is identically zero. */
    public Pivots(int[] indices, BiFunction<Integer, Integer, Ratio> entry) {
        int size = indices.length;
        factors = new Ratio[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                factors[i][j] = entry.apply(indices[i], indices[j]);
            }
        }
        for (int k = 0; k < size && (k == 0 || !pivots.get(k - 1).isZero()); k++) {
            pivots.add(factors[k][k]);
            for (int i = k + 1; i < size && !factors[k][k].isZero(); i++) {
                factors[i][k] = factors[i][k].dividedBy(factors[k][k]);
                for (int j = k + 1; j < size && !factors[i][k].isZero(); j++) {
                    factors[i][j] = factors[i][j].minus(factors[i][k].times(factors[k][j]));
                }
            }
        }
    }

    /** Returns the pivots, in order. */
    public List<Ratio> all() {
        return List.copyOf(pivots);
    }

    /** Returns the solution for a right-hand side, in the order of the indices. Throws if a pivot is zero. */
    public List<Ratio> solve(List<Ratio> right) {
        Ratio[] x = right.toArray(Ratio[]::new);
        List<Ratio> reciprocals = pivots.stream().map(pivot -> pivot.pow(-1)).toList();
        for (int i = 0; i < x.length; i++) {
            for (int j = 0; j < i; j++) {
                x[i] = x[i].minus(factors[i][j].times(x[j]));
            }
        }
        for (int i = x.length - 1; i >= 0; i--) {
            for (int j = i + 1; j < x.length; j++) {
                x[i] = x[i].minus(factors[i][j].times(x[j]));
            }
            x[i] = x[i].times(reciprocals.get(i));
        }
        return List.of(x);
    }
}
