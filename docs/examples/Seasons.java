import static org.tbdynamics.model.Incidence.standard;

import org.tbdynamics.model.Jump;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Split;
import org.tbdynamics.reproduction.NextGeneration;

/** The R0 of a model with seasons, and the yearly campaign that brings it to 1. */
public class Seasons {
    public static void main(String[] arguments) {
        Model seasonal = Model.builder("Seasonal TB")
                .compartments("S", "L", "I", "R")
                .parameter("beta", 6)
                .parameter("k", 0.003)
                .parameter("pi", Math.PI)
                .define("season", "1 + 0.6 * cos(2 * pi * t)")
                .inflow("S", "1000")
                .mortality("0.014")
                .infection("S", Split.of("I", "0.05").rest("L"), standard("beta * season", "I"))
                .transition("L", "I", "k * season")
                .transition("I", "R", "0.8")
                .outflow("I", "0.06")
                .build();
        System.out.println(NextGeneration.of(seasonal).period(1));

        Model screened = seasonal.toBuilder()
                .parameter("found", 0.2)
                .jump(Jump.named("screening")
                        .when("t - floor(t) >= 0.5")
                        .set("I", "(1 - found) * I")
                        .set("R", "R + found * I"))
                .build();
        double needed = NextGeneration.of(screened).period(1).criticalValue("found", 0, 1).orElseThrow();
        System.out.println("each campaign must find " + Math.round(100 * needed) + "% of the cases");
    }
}
