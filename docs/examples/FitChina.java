import static org.tbdynamics.model.Incidence.standard;

import java.util.stream.IntStream;
import org.tbdynamics.calibration.Calibration;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.calibration.Noise;
import org.tbdynamics.calibration.Observation;
import org.tbdynamics.calibration.Posterior;
import org.tbdynamics.calibration.Sampler;
import org.tbdynamics.io.ResultFormat;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Split;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.scenario.Comparison;
import org.tbdynamics.scenario.Projections;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.uncertainty.Prior;

/** Fits China's yearly cases and projects them to 2035. The other values are assumptions. */
public class FitChina {
    public static void main(String[] arguments) {
        // Thousands of incident cases: WHO's Global TB database, release of 2025-11-27.
        TimeSeries cases = TimeSeries.of(IntStream.rangeClosed(2010, 2024).asDoubleStream().toArray(),
            new double[] {1020, 1020, 1010, 959, 928, 905, 884, 879, 861, 827, 834, 781, 748, 741, 696});
        Model model = Model.builder("China, in thousands").compartments("S", "E", "I", "R")
            .parameter("beta", 5).parameter("k", 0.002).parameter("mu", 1.0 / 70)
            .inflow("S", "mu * N").mortality("mu")
            .infection("S", Split.of("I", "0.05").rest("E"), standard("beta", "I"))
            .transition("E", "I", "k * exp(-fall * (t - 2010))").parameter("fall", 0)
            .transition("I", "R", "1")
            .initial("S", 1_000_000).initial("E", 350_000).initial("I", 1000)
            .build();

        System.out.println(NextGeneration.of(model.frozenAt(2010)).r0());
        System.out.println(Simulation.of(model).from(2010).until(2025).run().totalInto("I", 2024, 2025));

        Fit fit = Calibration.of(model).from(2010)
            .estimate("k", Prior.logUniform(1e-4, 1e-2)).estimate("fall", Prior.uniform(-0.1, 0.1))
            .observe(Observation.totalInto("I", cases).noise(Noise.logNormal()))
            .run();
        System.out.println(fit);

        Posterior posterior = Sampler.of(fit).seed(1).run();
        System.out.println(posterior);
        System.out.println(posterior.predict("I", 2025, 2030, 2035));

        Scenario prevention = Scenario.named("prevention").ramp(2025, 2030).scale("k", 0.5);
        Projections projections = Comparison.of(fit.model()).with(prevention)
            .from(2010).countingFrom(2025).until(2035).run();
        ResultFormat.CSV.write(projections.table(), System.out);
    }
}
