import org.tbdynamics.model.Model;
import org.tbdynamics.models.Models;
import org.tbdynamics.scenario.Comparison;
import org.tbdynamics.scenario.LeastChange;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.scenario.Target;

/** Two interventions, compared by their effects, their costs and the End TB target. */
public class Scenarios {
    public static void main(String[] arguments) {
        Model model = Models.get("vaccination").model();
        Scenario finding = Scenario.named("case finding").ramp(2025, 2030).scale("r", 3).cost("2 * N");
        Scenario preventing = Scenario.named("prevention").from(2025).scale("k1", 0.5).cost("20 * Eu");
        Comparison comparison = Comparison.of(model).from(2000).countingFrom(2025).until(2050)
            .targets(Target.END_TB_INCIDENCE_2035)
            .cost("3000 * r * I").discount(0.03);
        System.out.println(comparison.with(finding, preventing).run());

        System.out.println(LeastChange.of(comparison, finding, Target.incidenceReduction(0.5, 2015, 2035))
            .set("k1", 0, 0.003).run());
    }
}
