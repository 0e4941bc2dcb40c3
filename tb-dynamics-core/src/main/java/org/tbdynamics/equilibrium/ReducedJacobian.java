package org.tbdynamics.equilibrium;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.complex.Complex;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.math.linear.Perron;
import org.tbdynamics.internal.math.linear.Spectrum;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.steadystate.search.LogNewtonSolver;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.model.Model;

/** The Jacobian at an equilibrium, without the compartments that conservation laws determine. Immutable. */
final class ReducedJacobian {
    /** The relative change in the loss rates that rounding may amount to. */
    static final double RATE_ROUNDING = 1e-12;

    /** A real part above this fraction of the fastest rate has a sign that rounding cannot change. */
    private static final double CLEAR_SIGN = 1e-9;

    /** The compartment of each row and column. */
    final int[] free;

    final DMatrixRMaj matrix;
    final double[] lossRates;
    private final Lazy<List<Complex>> eigenvalues;

    ReducedJacobian(Model model, ConservationLaws allLaws, double[] state) {
        LogNewtonSolver balance = new LogNewtonSolver(model, allLaws);
        ConservationLaws laws = allLaws.preferring(state);
        free = Indexing.where(state.length, i -> laws.of(i) == null);
        CsrMatrix jacobian = balance.jacobian(state);
        jacobian.forEach((row, column, value) -> {
            if (!Double.isFinite(value)) {
                throw Exceptions.notApplicable(
                        "the equation of " + model.compartments().get(row) + " has no finite derivative by "
                                + model.compartments().get(column)
                                + " at this equilibrium, so linearising cannot tell its stability");
            }
        });
        matrix = laws.eliminatedFrom(jacobian, free);
        double[] rates = balance.lossRates(state);
        lossRates = NumberArrays.tabulate(free.length, k -> Double.isFinite(rates[free[k]]) ? rates[free[k]] : 0);
        eigenvalues = new Lazy<>(() -> Spectrum.of(matrix));
    }

    List<Complex> eigenvalues() {
        return eigenvalues.get();
    }

    /** Returns the least rate of loss that is not zero. */
    double slowest() {
        return Arrays.stream(lossRates).filter(rate -> rate > 0).min().orElse(0);
    }

    Stability stability() {
        if (free.length == 0) {
            return Stability.STABLE;
        }
        double leading = eigenvalues().get(0).getReal();
        double fastest = DoubleStream.concat(
                        Arrays.stream(lossRates), eigenvalues().stream().mapToDouble(Complex::norm))
                .max()
                .orElseThrow();
        if (Math.abs(leading) > CLEAR_SIGN * fastest) {
            return leading < 0 ? Stability.STABLE : Stability.UNSTABLE;
        }
        return leadingWithLosses(-RATE_ROUNDING) < 0
                ? Stability.STABLE
                : leadingWithLosses(RATE_ROUNDING) > 0 ? Stability.UNSTABLE : Stability.MARGINAL;
    }

    /** Returns the rows of the compartments that are occupied in a state, or of those that are empty. */
    int[] rows(double[] state, boolean occupied) {
        return Indexing.where(free.length, i -> (state[free[i]] != 0) == occupied);
    }

    /** Returns a diagonal block, which may have no rows. */
    DMatrixRMaj block(int[] rows) {
        return rows.length == 0 ? new DMatrixRMaj(0, 0) : Perron.block(matrix, rows);
    }

    private double leadingWithLosses(double extra) {
        DMatrixRMaj changed = matrix.copy();
        for (int i = 0; i < free.length; i++) {
            changed.add(i, i, -extra * lossRates[i]);
        }
        return Spectrum.of(changed).get(0).getReal();
    }
}
