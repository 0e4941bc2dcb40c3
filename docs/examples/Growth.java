import static org.tbdynamics.model.Incidence.standard;

import java.util.Locale;
import org.tbdynamics.model.Model;
import org.tbdynamics.reproduction.NextGeneration;

/** The two thresholds of a population that grows. */
public class Growth {
    public static void main(String[] arguments) {
        Model model = Model.builder("A growing population")
                .compartments("S", "E", "I", "R")
                .parameter("b", 0.025)
                .parameter("mu", 0.02)
                .parameter("beta", 5)
                .parameter("k", 0.05)
                .parameter("d", 0.1)
                .parameter("r", 0.8)
                .initial("S", 4000)
                .initial("I", 20)
                .inflow("S", "b * N")
                .mortality("mu")
                .infection("S", "E", standard("beta", "I"))
                .transition("E", "I", "k")
                .outflow("I", "d")
                .transition("I", "R", "r")
                .build();
        NextGeneration numbers = NextGeneration.of(model);
        System.out.println(numbers);
        System.out.println(numbers.formula());
        NextGeneration proportion = numbers.inProportions();
        System.out.printf(Locale.ROOT, "%.5f = %s%n", proportion.r0(), proportion.formula());
    }
}
