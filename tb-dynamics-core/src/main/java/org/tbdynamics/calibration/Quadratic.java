package org.tbdynamics.calibration;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tbdynamics.internal.math.linear.SymmetricEigen;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.uncertainty.Interval;

/**
 * What the curvature at a fit says of its inputs. It stands in for the profiles of inputs whose priors are not flat,
 * when there are so many that those would take minutes. Immutable.
 */
final class Quadratic {
    private static final int MAX_PROFILED = 20;

    /** The information that a direction is given if it has less, so that the matrix has an inverse. */
    private static final double MIN_INFORMATION = 1e-8;

    private final Objective objective;
    private final Objective.Point best;
    private final DMatrixRMaj covariance;
    private final DMatrixRMaj withoutPriors;

    Quadratic(Objective objective, Objective.Point best) {
        this.objective = objective;
        this.best = best;
        DMatrixRMaj jacobian = new DMatrixRMaj(best.jacobian(best.levels));
        this.covariance = covariance(jacobian);
        this.withoutPriors = covariance(CommonOps_DDRM.extract(jacobian, 0, best.means.length, 0, objective.size()));
    }

    /** Returns whether a fit's summary takes an input from the curvature, and not from its profile. */
    static boolean standsIn(Objective objective, int input) {
        return objective.axis(input).isPenalised()
                && Indexing.where(objective.size(), i -> objective.axis(i).isPenalised()).length > MAX_PROFILED;
    }

    /** Returns the 95% interval of an input, which is symmetric in the z-score of its prior. */
    Interval interval(int input) {
        ParameterTransform axis = objective.axis(input);
        double reach = Statistics.Z_95 * Math.sqrt(covariance.get(input, input));
        return new Interval(
                axis.value(axis.clamp(best.coordinates[input] - reach)),
                axis.value(axis.clamp(best.coordinates[input] + reach)));
    }

    /** Returns whether the data narrow an input's prior, and would close its interval without any prior. */
    boolean isIdentified(int input) {
        double reach = Statistics.Z_95 * Math.sqrt(withoutPriors.get(input, input));
        return Math.sqrt(covariance.get(input, input)) <= Identifiability.NARROWED
                && !objective.axis(input).isEnd(Math.abs(best.coordinates[input]) + reach);
    }

    private static DMatrixRMaj covariance(DMatrixRMaj jacobian) {
        return SymmetricEigen.of(CommonOps_DDRM.multTransA(jacobian, jacobian, null))
                .map(information -> 1 / Math.max(MIN_INFORMATION, information));
    }
}
