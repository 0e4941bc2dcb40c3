package org.tbdynamics.internal.steadystate;

import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.math.linear.Lu;
import org.tbdynamics.internal.util.NumberArrays;

/** A square linear system, factored, in which each conservation law stands in for its own component's equation. */
public record ReducedSystem(ConservationLaws laws, Lu lu) {
    /** Puts the laws in place of their rows and factors the result, or returns null if that is singular. */
    public static @Nullable ReducedSystem factor(CsrMatrix matrix, ConservationLaws laws) {
        int size = matrix.rows();
        CsrMatrix.Builder replaced = new CsrMatrix.Builder(size, size);
        for (int row = 0; row < size; row++) {
            double[] law = laws.of(row);
            if (law == null) {
                replaced.addRow(matrix, row, 1);
            }
            for (int column = 0; law != null && column < size; column++) {
                replaced.add(column, law[column]);
            }
            replaced.endRow();
        }
        Lu lu = Lu.factorInBlocks(replaced.build());
        return lu == null ? null : new ReducedSystem(laws, lu);
    }

    /** Returns the solution, given the right-hand sides of the equations and the totals of the laws, both by row. */
    public double[] solve(double[] rightSide, IntToDoubleFunction totals) {
        double[] solution = NumberArrays.tabulate(
                rightSide.length, i -> laws.of(i) == null ? rightSide[i] : totals.applyAsDouble(i));
        lu.solve(solution);
        return solution;
    }
}
