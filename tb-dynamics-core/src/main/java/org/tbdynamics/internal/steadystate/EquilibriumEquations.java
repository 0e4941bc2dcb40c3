package org.tbdynamics.internal.steadystate;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;
import org.tbdynamics.internal.math.linear.BorderedSolver;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.math.linear.Lu;
import org.tbdynamics.internal.math.linear.Vectors;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * The equations of an equilibrium, with each conservation law in place of one: Newton's method from nearby, and the
 * adjoint of the solution. The Jacobian's hubs stay further unknowns, which keeps the matrices sparse. For one thread.
 */
public final class EquilibriumEquations {
    /** The most that a step of Newton's method may be of a compartment, and of the step before. */
    private static final double MAX_STEP = 0.9;

    private static final double CONTRACTION = 0.5;

    /** After a step this short, the next would be lost in rounding. */
    private static final double LAST_STEP = 1e-7;

    private static final int MAX_DENSE = 24;

    /** The derivatives of a function of the equilibrium by the rates of change and by the state that fixes totals. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Adjoint(double[] byRates, double[] byStart) {}

    private final VectorField field;
    private final ConservationLaws laws;
    private final Jacobian jacobian;
    private final int size;
    private final @Nullable BorderedSolver bordered;

    /** Takes a field and its laws. */
    public EquilibriumEquations(VectorField field, ConservationLaws laws) {
        this.field = field;
        this.laws = laws;
        this.jacobian = field.system().jacobian();
        this.size = field.size();
        this.bordered = size <= MAX_DENSE
                ? null
                : new BorderedSolver(size + jacobian.hubs(), row -> row >= field.size() || laws.of(row) != null);
    }

    /**
     * Returns the equilibrium next to a guess, with the guess's empty compartments and the totals of a start. It is
     * null unless Newton's method contracts from its first step on, which it does not across a fold.
     */
    public double @Nullable [] solveFrom(double[] guess, double[] start) {
        double[] state = guess.clone();
        double allowed = MAX_STEP;
        while (allowed > CONTRACTION * LAST_STEP) {
            double[] change = Arrays.copyOf(field.rates(state), size + jacobian.hubs());
            for (int i = 0; i < size; i++) {
                change[i] = laws.of(i) == null ? change[i] : laws.total(i, state) - laws.total(i, start);
            }
            change = solve(matrix(state), change);
            if (change == null) {
                return null;
            }
            double longest = 0;
            for (int i = 0; i < size; i++) {
                double step = state[i] == 0 ? 0 : -change[i] / state[i];
                longest = Math.max(longest, Math.abs(step));
                state[i] *= 1 + step;
            }
            if (!(longest <= allowed)) {
                return null;
            }
            allowed = CONTRACTION * longest;
        }
        return field.residual(state) <= VectorField.EQUILIBRIUM_TOLERANCE ? state : null;
    }

    /**
     * Pulls the derivative of a function by the equilibrium back, in one transposed solve.
     *
     * @throws org.tbdynamics.TbDynamicsException if the equilibrium does not move smoothly
     */
    public Adjoint pullBack(double[] equilibrium, double[] byState) {
        double[] multipliers = solve(matrix(equilibrium).transpose(), Arrays.copyOf(byState, size + jacobian.hubs()));
        if (multipliers == null) {
            throw Exceptions.notApplicable("the state of rest does not change smoothly with the parameters");
        }
        double[] byStart = new double[size];
        for (int i = 0; i < size; i++) {
            double[] law = laws.of(i);
            if (law != null) {
                Vectors.addScaled(byStart, multipliers[i], law, size);
            }
        }
        return new Adjoint(NumberArrays.tabulate(size, i -> laws.of(i) == null ? -multipliers[i] : 0), byStart);
    }

    private double @Nullable [] solve(CsrMatrix matrix, double[] rightSide) {
        if (bordered != null) {
            return bordered.solve(matrix, rightSide);
        }
        Lu lu = Lu.factor(matrix);
        if (lu == null) {
            return null;
        }
        lu.solve(rightSide);
        return rightSide;
    }

    private CsrMatrix matrix(double[] state) {
        double[] entries = jacobian.program().bind(field.parameters()).evaluate(0, state);
        int hubs = jacobian.hubs();
        CsrMatrix.Builder matrix = new CsrMatrix.Builder(size + hubs, size + hubs);
        for (int row = 0; row < size + hubs; row++) {
            double[] law = laws.of(row);
            for (int column = 0; law != null && column < size; column++) {
                matrix.add(column, law[column]);
            }
            int stored = row < size ? hubs + row : row - size;
            for (int entry = jacobian.start(stored); law == null && entry < jacobian.start(stored + 1); entry++) {
                int column = jacobian.column(entry);
                if (column < size || column >= jacobian.variables()) {
                    matrix.add(column < size ? column : size + column - jacobian.variables(), entries[entry]);
                }
            }
            if (row >= size) {
                matrix.add(row, -1);
            }
            matrix.endRow();
        }
        return matrix.build();
    }
}
