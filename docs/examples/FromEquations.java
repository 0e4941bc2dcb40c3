import org.tbdynamics.model.Model;
import org.tbdynamics.reproduction.NextGeneration;

/** Types a model in as a paper would print it, and then with a misprint. The values are assumptions. */
public class FromEquations {
    public static void main(String[] arguments) {
        Model paper = Model.builder("As printed").compartments("S", "E", "I", "R")
            .parameter("A", 100).parameter("mu", 0.02).parameter("beta", 5).parameter("p", 0.05)
            .parameter("sigma", 0.25).parameter("k", 0.005).parameter("r", 0.8).parameter("d", 0.1)
            .define("lambda", "beta * I / N")
            .equation("S", "A - (lambda + mu) * S")
            .equation("E", "(1 - p) * lambda * S + sigma * lambda * R - (k + mu) * E")
            .equation("I", "p * lambda * S + k * E - (r + d + mu) * I")
            .equation("R", "r * I - (sigma * lambda + mu) * R")
            .initial("S", 4000).initial("E", 500).initial("I", 20)
            .build();
        System.out.println(paper);
        System.out.println("R0 = " + NextGeneration.of(paper).formula());

        Model misprinted = paper.toBuilder().equation("I", "p * lambda * S + d * E - (r + d + mu) * I").build();
        misprinted.warnings().forEach(System.out::println);
    }
}
