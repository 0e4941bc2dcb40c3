package org.tbdynamics.calibration;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.tbdynamics.internal.util.NumberArrays;

/** The Gauss-Newton approximation to minus the Hessian of a log density, with that of its priors. Thread-safe. */
interface Curvature {
    /** Returns the matrix, which is positive definite, or nothing if the model fails at the position. */
    Optional<DMatrixRMaj> at(double[] position);

    /** Returns the curvature of an objective's posterior, in the coordinates of its density. */
    static Curvature of(Objective objective, PosteriorDensity density) {
        int inputs = objective.size();
        return position -> {
            double[] values = density.values(position);
            Objective.Jitter fixedNoise = new Objective.Jitter(
                    new double[objective.likelihood().size() + inputs],
                    Arrays.copyOfRange(values, inputs, values.length));
            return new Objective(
                            objective.start(),
                            objective.likelihood(),
                            objective.predictor(),
                            objective.axes(),
                            fixedNoise)
                    .tryAt(NumberArrays.tabulate(inputs, i -> objective.axis(i).coordinate(values[i])), reason -> {})
                    .map(density::precision);
        };
    }
}
