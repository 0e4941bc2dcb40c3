import static org.tbdynamics.model.Incidence.standard;

import org.tbdynamics.model.Model;
import org.tbdynamics.reproduction.NextGeneration;

/** Two strains, of which the less transmissible survives by superinfection. */
public class Invading {
    public static void main(String[] arguments) {
        Model model = Model.builder("superinfection").compartments("S", "I1", "I2")
            .parameter("beta1", 4).parameter("beta2", 2).parameter("sigma", 0.5)
            .infection("S", "I1", standard("beta1", "I1"))
            .infection("S", "I2", standard("beta2", "I2"))
            .infection("I1", "I2", standard("sigma * beta2", "I2"))
            .transition("I1", "S", "1").transition("I2", "S", "1")
            .initial("S", 1000).build();
        System.out.println(NextGeneration.of(model).invasion("I2"));
        NextGeneration.of(model).invasions().forEach(System.out::println);
    }
}
