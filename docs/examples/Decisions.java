import org.tbdynamics.model.Model;
import org.tbdynamics.models.Models;
import org.tbdynamics.scenario.Comparison;
import org.tbdynamics.scenario.Decision;
import org.tbdynamics.scenario.Effect;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.uncertainty.Sensitivity;

/** Which intervention is worth its cost in DALYs averted, and how sure that is. The weights are for illustration. */
public class Decisions {
    public static void main(String[] arguments) {
        Model model = Models.get("vaccination").model();
        Scenario finding = Scenario.named("case finding").ramp(2025, 2030).scale("r", 3).cost("2 * N");
        Scenario preventing = Scenario.named("prevention").from(2025).scale("k1", 0.5).cost("20 * Eu");
        Comparison comparison = Comparison.of(model).from(2000).countingFrom(2025).until(2050)
            .with(finding, preventing).cost("3000 * r * I").discount(0.03);

        Comparison weighed = comparison.lifeExpectancy("30").disabilityWeight("I", "0.33");
        System.out.println(weighed.run());

        Sensitivity samples = Sensitivity.of(model).varyAround(0.3, "r", "k1", "beta1").samples(200).seed(1);
        Decision decision = weighed.runOver(samples, Effect.DALYS);
        System.out.println(decision);
        System.out.println(decision.acceptability(0, 100, 500, 1000, 5000));
    }
}
