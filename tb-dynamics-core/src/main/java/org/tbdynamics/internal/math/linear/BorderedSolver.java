package org.tbdynamics.internal.math.linear;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * Solves one system after another whose matrices are sparse but for some rows, as in Newton's method on a stratified
 * model. Those rows become the border of a {@link BorderedLu}. Nothing says that the rest is regular, so each solution
 * is checked, and a plain factorisation takes over if it fails. For one thread.
 */
public final class BorderedSolver {
    /** The residual allowed in each equation, as a fraction of the size of its terms. */
    private static final double BACKWARD_ERROR = 1e-10;

    private static final int REFINEMENTS = 2;

    private final int inner;
    private final int[] place;
    private final BorderedLu lu;

    /** Prepares for matrices of a size, given which rows, with their columns, are the border. */
    public BorderedSolver(int size, IntPredicate inBorder) {
        int[] core = Indexing.where(size, inBorder.negate());
        int[] order = NumberArrays.concat(core, Indexing.where(size, inBorder));
        inner = core.length;
        place = new int[size];
        for (int k = 0; k < size; k++) {
            place[order[k]] = k;
        }
        lu = new BorderedLu(inner, size - inner);
    }

    /** Returns the solution, or null if the matrix is singular. */
    public double @Nullable [] solve(CsrMatrix matrix, double[] rightSide) {
        lu.clear();
        matrix.forEach((row, column, value) -> lu.set(place[row], place[column], value));
        double[] solution = new double[place.length];
        double[] residual = rightSide.clone();
        boolean regular = lu.factor();
        for (int round = 0; regular && round <= REFINEMENTS; round++) {
            double[] change = Indexing.scatter(residual, place, place.length);
            lu.solve(change);
            Arrays.setAll(solution, i -> solution[i] + change[place[i]]);
            if (satisfies(matrix, rightSide, solution, residual)) {
                return solution;
            }
        }
        Lu plain = Lu.factor(matrix);
        if (plain == null) {
            return null;
        }
        System.arraycopy(rightSide, 0, solution, 0, solution.length);
        plain.solve(solution);
        return solution;
    }

    /** Writes the residual, and returns whether it is no more than rounding in every equation. */
    private static boolean satisfies(CsrMatrix matrix, double[] rightSide, double[] solution, double[] residual) {
        boolean satisfied = true;
        for (int row = 0; row < residual.length; row++) {
            double rest = rightSide[row];
            double size = Math.abs(rest);
            for (int entry = matrix.start(row); entry < matrix.start(row + 1); entry++) {
                double term = matrix.value(entry) * solution[matrix.column(entry)];
                rest -= term;
                size += Math.abs(term);
            }
            residual[row] = rest;
            satisfied &= Math.abs(rest) <= BACKWARD_ERROR * size && Double.isFinite(size);
        }
        return satisfied;
    }
}
