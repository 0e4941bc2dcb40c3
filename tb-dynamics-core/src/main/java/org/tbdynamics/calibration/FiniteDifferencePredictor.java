package org.tbdynamics.calibration;

import java.util.Optional;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.simulation.Trajectory;

/** Predicts by plain simulations, and differentiates by central differences. */
record FiniteDifferencePredictor(InitialCondition start, Likelihood likelihood) implements Predictor {
    private static final double MIN_FRACTION_OF_SCALE = 1e-6;

    private static final double STEP = 1e-4;

    @Override
    public Prediction predict(double[] values, double[] scales) {
        return around(means(values), values, scales);
    }

    /** Adds the derivatives to means that are already known. */
    Prediction around(double[] means, double[] values, double[] scales) {
        Prediction prediction = new Prediction(likelihood.size(), values.length);
        System.arraycopy(means, 0, prediction.means, 0, likelihood.size());
        for (int input = 0; input < values.length; input++) {
            // A range may be far wider than the value in it.
            double step = values[input] == 0
                    ? STEP
                    : STEP * Math.max(MIN_FRACTION_OF_SCALE, Math.min(1, Math.abs(values[input]) / scales[input]));
            Optional<double[]> above = moved(values, input, step * scales[input]);
            Optional<double[]> below = moved(values, input, -step * scales[input]);
            double[] up = above.orElse(prediction.means);
            double[] down = below.orElse(prediction.means);
            double width = above.isPresent() && below.isPresent() ? 2 * step : step;
            for (int i = 0; i < up.length; i++) {
                prediction.derivatives[i][input] = (up[i] - down[i]) / width;
            }
        }
        return prediction;
    }

    double[] means(double[] values) {
        Trajectory run =
                start.simulation(start.model(values)).until(likelihood.end()).run();
        return NumberArrays.map(
                likelihood.data, datum -> likelihood.quantity(datum).in(run, datum.time()));
    }

    /** Returns nothing beyond a bound of the model, where the difference becomes one-sided. */
    private Optional<double[]> moved(double[] values, int input, double step) {
        double[] moved = values.clone();
        moved[input] += step;
        try {
            return Optional.of(means(moved));
        } catch (TbDynamicsException e) {
            Batch.requireRunning();
            return Optional.empty();
        }
    }
}
