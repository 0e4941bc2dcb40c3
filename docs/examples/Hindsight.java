import static org.tbdynamics.model.Incidence.standard;

import java.util.stream.IntStream;
import org.tbdynamics.calibration.Backtest;
import org.tbdynamics.calibration.Calibration;
import org.tbdynamics.calibration.ForecastScores;
import org.tbdynamics.calibration.Noise;
import org.tbdynamics.calibration.Observation;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Split;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.uncertainty.Prior;

/** Tests the forecasts of a model of China's yearly cases against later years. Its fixed values are assumptions. */
public class Hindsight {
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
        Calibration calibration = Calibration.of(model).from(2010)
            .estimate("k", Prior.logUniform(1e-4, 1e-2)).estimate("fall", Prior.uniform(-0.1, 0.1))
            .observe(Observation.totalInto("I", cases).noise(Noise.logNormal()).named("cases"));

        ForecastScores scores = Backtest.of(calibration).origins(2017, 2019, 2021).horizon(3).run();
        System.out.println(scores);
    }
}
