package org.tbdynamics.calibration;

import java.util.List;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.math.linear.Vectors;

/** Gives what a model predicts for each datum, and how that changes with the inputs. Thread-safe. */
interface Predictor {
    /** Values of the inputs, the scale of each there, and samples of the values around them. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Region(double[] centre, double[] scales, List<double[]> probes) {}

    /** The mean of each datum, and the means to differentiate a function of those once. For one thread. */
    interface Linearised {
        double[] means();

        /** Returns the derivative by each input, times its scale, given that by each mean. It may throw. */
        double[] gradient(double[] byMean);
    }

    /** The mean of each datum, and for each input its derivative times that input's scale. */
    final class Prediction implements Linearised {
        final double[] means;
        final double[][] derivatives;

        Prediction(int data, int inputs) {
            means = new double[data];
            derivatives = new double[data][inputs];
        }

        @Override
        public double[] means() {
            return means;
        }

        @Override
        public double[] gradient(double[] byMean) {
            double[] gradient = new double[derivatives[0].length];
            for (int row = 0; row < means.length; row++) {
                Vectors.addScaled(gradient, byMean[row], derivatives[row], gradient.length);
            }
            return gradient;
        }
    }

    /**
     * Predicts at some values of the inputs.
     *
     * @throws TbDynamicsException if the model does not allow them, or cannot be solved there
     */
    Prediction predict(double[] values, double[] scales);

    /** Does the same for a caller that needs only one gradient, which may cost far less. */
    default Linearised linearise(double[] values, double[] scales) {
        return predict(values, scales);
    }

    /**
     * Returns whether {@link #linearise} starts from the same state as {@link #predict} at some values. If not, a
     * predictor whose region has them among its probes starts rightly everywhere.
     */
    default boolean startsRightlyAt(double[] values) {
        return true;
    }

    /** Returns the cheapest exact derivatives, unless those would miss the effect of moving a jump. */
    static Predictor of(InitialCondition start, Likelihood likelihood, double tolerance) {
        SensitivityKernels kernels = SensitivityKernels.of(start.inputs(), likelihood.series);
        if (!kernels.isExact()) {
            return new FiniteDifferencePredictor(start, likelihood);
        }
        ForwardSensitivities forward = new ForwardSensitivities(start, likelihood, kernels, tolerance);
        int inputs = start.inputs().size();
        // The costs are those of Runge-Kutta steps. Only the compiled system can take a Taylor series' longer ones.
        if (!DerivativeCosts.explicit(inputs).favourBlocks() || kernels.hasSeries()) {
            return forward;
        }
        DerivativeCosts costs =
                DerivativeCosts.of(start.inputs().model(), inputs, start.time(), likelihood.end(), tolerance);
        return costs.favourBlocks()
                ? new StagewiseSensitivities(start, likelihood, kernels, forward, costs.maxSteps())
                : forward;
    }

    /** Returns the same, but with the adjoint for gradients in a region if that is cheaper. */
    static Predictor within(Region region, InitialCondition start, Likelihood likelihood, double tolerance) {
        Predictor whole = of(start, likelihood, tolerance);
        SensitivityKernels kernels = SensitivityKernels.of(start.inputs(), likelihood.series);
        int inputs = start.inputs().size();
        if (!kernels.isExact() || !DerivativeCosts.explicit(inputs).favourAdjoint()) {
            return whole;
        }
        DerivativeCosts costs =
                DerivativeCosts.of(start.inputs().at(region.centre), inputs, start.time(), likelihood.end(), tolerance);
        ForwardSensitivities forward = new ForwardSensitivities(start, likelihood, kernels, tolerance);
        return costs.favourAdjoint()
                ? new StagewiseSensitivities(start, likelihood, kernels, forward, costs.maxSteps())
                        .within(region, whole)
                : whole;
    }
}
