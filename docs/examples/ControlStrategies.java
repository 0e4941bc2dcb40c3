import static org.tbdynamics.model.Incidence.standard;

import org.tbdynamics.control.OptimalControl;
import org.tbdynamics.control.Strategies;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Split;

/** Case finding (u), preventive treatment (v) and infection control (w), with assumed rates and prices. */
public class ControlStrategies {
    public static void main(String[] arguments) {
        Model model = Model.builder("TB").compartments("S", "E", "L", "I", "R")
            .parameter("u", 0).parameter("v", 0).parameter("w", 0)
            .inflow("S", "0.014 * N").mortality("0.014").outflow("I", "0.1")
            .infection("S", "E", standard("8 * (1 - w)", "I"))
            .transition("E", Split.of("I", "0.1").rest("L"), "2").transition("L", "I", "0.002")
            .transition("I", "R", "0.6 + u").transition("L", "R", "0.1 * v")
            .initial("S", 70000).initial("L", 30000).initial("I", 300)
            .build();

        OptimalControl problem = OptimalControl.of(model).until(20)
            .control("u", 0, 1).control("v", 0, 1).control("w", 0, 0.5)
            .weight("B", 100).minimize("I + B * (u^2 + 3 * v^2 + 4 * w^2)");
        System.out.println(Strategies.of(problem).cost("1000 * u * I + 10 * v * L + 1e5 * w").run());
    }
}
