package org.tbdynamics.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.testing.Close.assertClose;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.tbdynamics.internal.ode.lanes.LaneSolver;
import org.tbdynamics.internal.ode.lanes.Readout;
import org.tbdynamics.model.Incidence;
import org.tbdynamics.model.Model;

class CostingTest {
    @Test
    void lanesReadTheCostsAndEffectsOfASingleRunUnlessAWeightLeavesItsRange() {
        Model model = Model.builder("treated")
                .compartments("S", "I")
                .parameter("r", 0.3)
                .parameter("w", 0.3)
                .infection("S", "I", Incidence.standard("0.8", "I"))
                .transition("I", "S", "r")
                .outflow("I", "0.05")
                .named("deaths")
                .initial("S", 900)
                .initial("I", 60)
                .build();
        Scenario scenario =
                Scenario.named("care").ramp(4, 7).scale("r", 2).cost("3 * I").setUpCost(500);
        Comparison comparison = Comparison.of(model)
                .with(scenario)
                .from(0)
                .countingFrom(2)
                .until(15)
                .counting(Count.DEATHS, "deaths")
                .cost("0.1 * N")
                .discount(0.03)
                .lifeExpectancy("30 - t")
                .disabilityWeight("I", "w * (1 + t / 20)");
        Projection single = comparison.run().get("care");
        Model changed = scenario.applyTo(model);
        List<Readout> readouts = List.of(
                comparison.costing.total(scenario, 2, 15),
                comparison.costing.effect(Effect.DALYS, changed, new CountedFlows(model, comparison.named), 2, 15));
        double[][] read = LaneSolver.of(
                        changed, readouts, new LaneSolver.Options(0, 15, null, Double.POSITIVE_INFINITY, 1))
                .orElseThrow()
                .solve(List.of(changed, changed.with("w", 0.6)));
        assertClose(
                new double[] {read[0][0], read[1][0]},
                new double[] {single.cost(), single.discounted(Effect.DALYS)},
                1e-8,
                0);
        assertThat(read[1][1]).isNaN();
    }
}
