package org.tbdynamics.calibration;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.tbdynamics.bench.Race;
import org.tbdynamics.bench.Stopwatch;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.models.Models;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.uncertainty.Prior;

/**
 * The gradient of a fit's objective in ten parameters, beside central differences. It is in this package since users
 * never ask for the gradient itself.
 */
public final class GradientRace {
    private static final List<String> INPUTS =
            List.of("A", "gamma", "beta1", "beta3", "beta4", "c", "phi", "h", "k", "sigma");

    private GradientRace() {}

    /** Prints both times. */
    public static void run() {
        Model model = Models.get("age-environment").model();
        TimeSeries data = Simulation.of(model.with("A", 60)).until(30).run().series("I", 30);
        Calibration calibration = Calibration.of(model).observe("I", data, Noise.normal(1));
        for (String input : INPUTS) {
            calibration = calibration.estimate(
                    input, Prior.around(model.parameter(input).value(), 0.2));
        }
        Objective objective = calibration.objective();
        double[] middle = INPUTS.stream().mapToDouble(input -> 0.5).toArray();
        DoubleSupplier differences = () -> INPUTS.stream()
                .mapToDouble(input -> squares(model, input, 1.0001, data) - squares(model, input, 0.9999, data))
                .sum();
        new Race("gradient")
                .add("exact", () -> Stopwatch.seconds(() -> objective.at(middle).gradient()[0]))
                .add("central differences", () -> Stopwatch.seconds(differences))
                .print();
    }

    private static double squares(Model model, String input, double factor, TimeSeries data) {
        Trajectory run = Simulation.of(
                        model.with(input, factor * model.parameter(input).value()))
                .until(30)
                .tolerance(ForwardSensitivities.TIGHT, 1e-11)
                .run();
        double[] times = data.times();
        double[] values = data.values();
        return IntStream.range(0, times.length)
                .mapToDouble(i -> Math.pow(run.value("I", times[i]) - values[i], 2))
                .sum();
    }
}
