package org.tbdynamics.internal.ode;

import java.util.Arrays;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * The adjoint of a step of an explicit Runge-Kutta method of up to six stages: Hager, 2000, "Runge-Kutta methods in
 * optimal control and the transformed adjoint system". Immutable.
 *
 * <p>The caller goes through the stages from the last to the first. It gets the {@link #weights} on a stage's rates and
 * multiplies them by the Jacobian there, into that stage's row of an array whose last row is the adjoint at the end of
 * the step. The sum of all rows is the adjoint at the start.
 */
public final class ReverseStages {
    private final StageSum[] columns;
    private final StageSum later;

    /** Takes the rows of a Butcher tableau below the diagonal, and last the weights of the step itself. */
    public ReverseStages(double[][] tableau) {
        int stages = tableau.length - 1;
        columns = new StageSum[stages];
        Arrays.setAll(
                columns,
                stage -> new StageSum(NumberArrays.tabulate(stages + 1, row -> row > stage ? tableau[row][stage] : 0)));
        later = new StageSum(NumberArrays.tabulate(stages, stage -> stage > 0 ? 1 : 0));
    }

    /** Writes the first weights on the rates of a stage, added to some others, once the later rows are filled. */
    public void weights(int stage, double[] others, double stepSize, double[][] rows, double[] out, int count) {
        columns[stage].add(others, stepSize, rows, out, count);
    }

    /** Adds the rows of all stages but the first, which the step before may share, to the adjoint. */
    public void gatherLater(double[][] rows, int count) {
        later.add(rows[columns.length], 1, rows, rows[columns.length], count);
    }
}
