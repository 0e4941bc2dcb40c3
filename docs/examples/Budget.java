import static org.tbdynamics.model.Incidence.standard;

import org.tbdynamics.model.Model;
import org.tbdynamics.model.Split;
import org.tbdynamics.scenario.Allocation;
import org.tbdynamics.uncertainty.Outcome;

/** A budget divided among case finding, preventive treatment and vaccination. */
public class Budget {
    public static void main(String[] arguments) {
        Model model = Model.builder("Three programmes")
            .compartments("S", "E", "I", "R")
            .parameter("Lambda", 1000).parameter("mu", 1.0 / 70).parameter("beta", 7)
            .parameter("f", 0.05).parameter("k", 0.003).parameter("r", 0.85).parameter("d", 0.06)
            .parameter("find", 0).parameter("prevent", 0).parameter("vaccinate", 0)
            .define("protection", "0.3 * (1 - exp(-vaccinate / 40))")
            .infection("S", Split.of("I", "f").rest("E"), standard("beta * (1 - protection)", "I"))
            .transition("I", "R", "r + 1 - exp(-find / 60)")
            .transition("E", "R", "0.1 * (1 - exp(-prevent / 120))")
            .transition("E", "I", "k")
            .inflow("S", "Lambda").outflow("I", "d").mortality("mu")
            .initial("S", 45_000).initial("E", 20_000).initial("I", 100).initial("R", 4000)
            .build();

        Allocation cases = Allocation.of(model)
            .spend("find", 0, 100).spend("prevent", 0, 100).spend("vaccinate", 0, 100)
            .minimize(Outcome.totalInto("I", 0, 15).named("cases"));
        System.out.println(cases.budget(100).run());

        System.out.println(cases.target(900).run());

        System.out.println(cases.runOver(0, 50, 100, 200, 400));
    }
}
