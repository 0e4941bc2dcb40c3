import static org.tbdynamics.model.Incidence.bilinear;

import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.equilibrium.EquilibriumFormula;
import org.tbdynamics.model.Model;
import org.tbdynamics.models.Models;
import org.tbdynamics.reproduction.NextGeneration;

/** Equilibria, elasticities and conditions as formulas in the parameters. */
public class InSymbols {
    public static void main(String[] arguments) {
        Model seir = Model.builder("SEIR").compartments("S", "E", "I", "R")
            .parameter("A", 10).parameter("beta", 0.01).parameter("k", 0.1)
            .parameter("r", 0.8).parameter("mu", 0.02)
            .inflow("S", "A").mortality("mu")
            .infection("S", "E", bilinear("beta", "I"))
            .transition("E", "I", "k").transition("I", "R", "r")
            .build();
        EquilibriumFormula endemic = Equilibria.of(seir).endemicFormula();
        System.out.println(endemic);
        System.out.println("I = " + endemic.expression("I"));
        System.out.println("elasticity: " + NextGeneration.of(seir).elasticityFormula("k"));

        System.out.println(Equilibria.of(Models.get("age-environment").model()).endemicFormula());

        Model reinfection = Models.get("exogenous-reinfection").model();
        System.out.println(Equilibria.of(reinfection).bifurcationFormula("beta"));

        System.out.println(Equilibria.of(seir).routhHurwitzFormula(Equilibrium.Kind.ENDEMIC));
    }
}
