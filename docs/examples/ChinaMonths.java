import static org.tbdynamics.model.Incidence.standard;

import java.nio.file.Path;
import java.util.Locale;
import org.tbdynamics.calibration.Calibration;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.calibration.Noise;
import org.tbdynamics.calibration.Observation;
import org.tbdynamics.io.DataTable;
import org.tbdynamics.io.plot.Plot;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Split;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.uncertainty.Prior;

/**
 * Fits a seasonal model to China's monthly notifications. Give the CNID project's china_notifiable_diseases.csv, and
 * a name for the plot.
 */
public class ChinaMonths {
    public static void main(String[] arguments) {
        if (arguments.length != 2) {
            System.out.println("give the file of China's notifiable diseases, and a name such as months.svg");
            return;
        }
        TimeSeries cases = DataTable.read(Path.of(arguments[0])).where("Diseases", "Tuberculosis")
            .between(2015, 2018.99).series("Cases");

        // Onset follows the seasons, and fewer seek care around the Spring Festival, in early February.
        // The infected are older, so they die sooner. The values that are not estimated are assumptions.
        Model model = Model.builder("China, by month").compartments("S", "L", "I", "R")
            .parameter("beta", 10).parameter("mu", 1.0 / 70).parameter("pi", Math.PI)
            .parameter("k", 0.002).parameter("swing", 0.2).parameter("peak", 0.2).parameter("dip", 0.2)
            .define("season", "1 + swing * cos(2 * pi * (t - peak))")
            .define("care", "1 - dip * exp(20 * (cos(2 * pi * (t - 0.1)) - 1))")
            .inflow("S", "mu * N").mortality("mu")
            .infection("S", Split.of("I", "0.05 * season").rest("L"), standard("beta", "I"))
            .transition("L", "I", "k * season").outflow("L", "0.015")
            .transition("I", "R", "2 * care").named("notified")
            .transition("I", "L", "0.2").outflow("I", "0.1")
            .initial("S", 1.03e9).initial("L", 3.5e8).initial("I", 600_000)
            .build();
        // The runs start three years early, so that the guess for I has faded.
        Fit fit = Calibration.of(model).from(2012).starts(2)
            .estimate("k", Prior.logUniform(1e-4, 1e-2)).estimate("swing", Prior.uniform(0, 0.9))
            .estimate("peak", Prior.uniform(-0.25, 0.75)).estimate("dip", Prior.uniform(0, 0.9))
            .observe(Observation.total("notified", cases).noise(Noise.logNormal()))
            .run();
        System.out.println(fit);
        double r0 = NextGeneration.of(fit.model()).period(1).r0();
        System.out.printf(Locale.ROOT, "periodic R0 %.2f%n", r0);

        TimeSeries forecast = fit.predict("notified", cases.timesUntil(2019.99));
        System.out.println(forecast);
        Plot plot = Plot.empty().points("reported", cases).line("fitted", fit.fitted("notified"))
            .line("forecast", forecast).axes("month", "notifications");
        plot.write(Path.of(arguments[1]));
    }
}
