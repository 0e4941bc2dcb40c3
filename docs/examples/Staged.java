import static org.tbdynamics.model.Incidence.standard;

import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;

/** Latency in three stages, and a counter of deaths. The numbers are made up. */
public class Staged {
    public static void main(String[] arguments) {
        ModelBuilder seir = Model.builder("SEIR")
            .compartments("S", "E", "I", "R")
            .parameter("Lambda", 100).parameter("mu", 0.02).parameter("beta", 3)
            .parameter("k", 0.2).parameter("r", 0.8).parameter("d", 0.2)
            .inflow("S", "Lambda")
            .infection("S", "E", standard("beta", "I"))
            .transition("E", "I", "k").transition("I", "R", "r").mortality("mu")
            .initial("S", 4990).initial("I", 10);

        Model model = seir.stages("E", 3).counter("D").transition("I", "D", "d").build();
        System.out.println(model.compartments());
        System.out.println(NextGeneration.of(model).formula());

        Trajectory run = Simulation.of(model).until(10).run();
        System.out.printf("%.0f latent, %.0f cases, %.0f deaths%n",
            run.value("E", 10), run.total("E->I", 0, 10), run.value("D", 10));
    }
}
