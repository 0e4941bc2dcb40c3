package org.tbdynamics.calibration;

import java.util.Arrays;
import java.util.Optional;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.simulation.Trajectory;

/**
 * Predicts by plain simulations, and differentiates by central differences. Each run locates its own jumps, so the
 * differences include the effect of moving one. Where that moves a jump past a datum, its difference is one-sided.
 */
record FiniteDifferencePredictor(InitialCondition start, Likelihood likelihood) implements Predictor {
    private static final double MIN_FRACTION_OF_SCALE = 1e-6;

    private static final double STEP = 1e-4;

    /** The mean of each datum, and how many jumps have been made by its time. */
    @SuppressWarnings("ArrayRecordComponent") // compared by identity
    private record Run(double[] means, int[] jumpsMade) {}

    @Override
    public Prediction predict(double[] values, double[] scales) {
        return around(run(values), values, scales);
    }

    /** Adds the derivatives to means that are already known, of a model without jumps. */
    Prediction around(double[] means, double[] values, double[] scales) {
        return around(new Run(means, new int[means.length]), values, scales);
    }

    private Prediction around(Run centre, double[] values, double[] scales) {
        Prediction prediction = new Prediction(likelihood.size(), values.length);
        System.arraycopy(centre.means, 0, prediction.means, 0, likelihood.size());
        for (int input = 0; input < values.length; input++) {
            // A range may be far wider than the value in it.
            double step = values[input] == 0
                    ? STEP
                    : STEP * Math.max(MIN_FRACTION_OF_SCALE, Math.min(1, Math.abs(values[input]) / scales[input]));
            Run above = moved(values, input, step * scales[input]).orElse(centre);
            Run below = moved(values, input, -step * scales[input]).orElse(centre);
            for (int i = 0; i < likelihood.size(); i++) {
                boolean smoothAbove = above.jumpsMade[i] == centre.jumpsMade[i];
                boolean smoothBelow = below.jumpsMade[i] == centre.jumpsMade[i];
                Run up = smoothAbove || !smoothBelow ? above : centre;
                Run down = smoothBelow || !smoothAbove ? below : centre;
                double width = up.equals(centre) || down.equals(centre) ? step : 2 * step;
                prediction.derivatives[i][input] = (up.means[i] - down.means[i]) / width;
            }
        }
        return prediction;
    }

    double[] means(double[] values) {
        return run(values).means;
    }

    private Run run(double[] values) {
        Trajectory run =
                start.simulation(start.model(values)).until(likelihood.end()).run();
        double[] jumps = run.model().jumps().stream()
                .flatMapToDouble(jump -> Arrays.stream(run.jumpTimes(jump.name())))
                .toArray();
        int[] made = new int[likelihood.size()];
        for (double time : jumps) {
            Arrays.setAll(made, i -> made[i] + (time <= likelihood.data.get(i).time() ? 1 : 0));
        }
        return new Run(
                NumberArrays.map(
                        likelihood.data, datum -> likelihood.quantity(datum).in(run, datum.time())),
                made);
    }

    /** Returns nothing beyond a bound of the model, where the difference becomes one-sided. */
    private Optional<Run> moved(double[] values, int input, double step) {
        double[] moved = values.clone();
        moved[input] += step;
        try {
            return Optional.of(run(moved));
        } catch (TbDynamicsException e) {
            Batch.requireRunning();
            return Optional.empty();
        }
    }
}
