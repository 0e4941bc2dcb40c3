package org.tbdynamics.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tbdynamics.control.InfeasibleException;
import org.tbdynamics.control.OptimalityConditions;
import org.tbdynamics.control.Policy;
import org.tbdynamics.model.Flow;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.scenario.Comparison;
import org.tbdynamics.scenario.Count;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;

class InterventionsTest {
    /** The expected values are the optimum of a direct method on 600 steps, computed apart from this library. */
    @ParameterizedTest
    @CsvSource({
        "NONE, 17214.330036202995, 1381.3386305010936, 1187.2045485913713, 52.23416020654366",
        "VACCINATION, 1768.9586447612855, 710.4134010532835, 593.7802073029302, 26.251041510402864",
        "DOTS, 1589.9908526492059, 1039.7578205463913, 603.2880662019666, 26.29785831880388",
        "BOTH, 1236.4998010672805, 853.3797972079209, 579.1747520895152, 24.718127896177446"
    })
    void thePresetTargetMatchesADirectMethod(
            Interventions.Strategy strategy, double objective, double infections, double personTime, double peak) {
        Policy policy = Interventions.presetTarget(strategy).run();
        Trajectory run = policy.trajectory();
        assertThat(policy.objective()).isCloseTo(objective, withinPercentage(0.02));
        assertThat(run.total(flow -> flow.kind() == Flow.Kind.INFECTION, 0, 30))
                .isCloseTo(infections, withinPercentage(0.1));
        assertThat(run.integral("I", 0, 30)).isCloseTo(personTime, withinPercentage(0.1));
        assertThat(peak(policy)).isCloseTo(peak, withinPercentage(0.1));
    }

    /** The expected values are those of the direct method above. */
    @Test
    void oneCallComparesTheFourStrategies() {
        ResultTable table = Interventions.strategies().run().table();
        assertThat((String[]) table.column("strategy")).containsExactly("baseline", "u1", "u2", "u1 + u2");
        assertThat((double[]) table.column("objective"))
                .containsExactly(new double[] {17214.33, 1768.96, 1589.99, 1236.50}, within(0.2));
        assertThat((double[]) table.column("infectionsAverted"))
                .containsExactly(new double[] {0, 670.93, 341.58, 527.96}, within(0.5));
    }

    @Test
    void theCapIsKeptAndCostsLeastWithBothControls() {
        assertThatThrownBy(() ->
                        Interventions.cappedTarget(Interventions.Strategy.NONE).run())
                .isInstanceOf(InfeasibleException.class);
        Policy both = Interventions.cappedTarget(Interventions.Strategy.BOTH).run();
        Policy dots = Interventions.cappedTarget(Interventions.Strategy.DOTS).run();
        assertThat(List.of(peak(both), peak(dots)))
                .allSatisfy(peak -> assertThat(peak).isBetween(19.99, 20.0));
        assertThat(both.objective()).isLessThan(dots.objective());
    }

    @Test
    void theControlLawsAreThoseOfThePapersHamiltonian() {
        OptimalityConditions conditions =
                Interventions.presetTarget(Interventions.Strategy.BOTH).conditions();
        Map<String, Double> at = new HashMap<>(Map.of("S2", 300.0, "I", 25.0, "nu", 0.8, "B1", 0.5, "B2", 1.0));
        at.putAll(Map.of("C1", 2000.0, "C2", 200.0, "lambda_S2", 2.0, "lambda_I", 7.0, "lambda_R", 3.0));
        assertThat(conditions.law("u1").orElseThrow().evaluate(at))
                .isCloseTo(300 * (0.8 * 2 - 0.5) / 2000, within(1e-12));
        assertThat(conditions.law("u2").orElseThrow().evaluate(at)).isCloseTo(25 * (7 - 3 - 1) / 200.0, within(1e-12));
    }

    @Test
    void aScenarioFromTheStartIsThePrebuiltScenario() {
        assertThat(Interventions.vaccination().run().all()).hasSize(5).allSatisfy(projection -> {
            Model model = Models.get("vaccination").scenario(projection.name());
            assertThat(projection.total(Count.CASES))
                    .isCloseTo(Simulation.of(model).until(200).run().totalInto("I", 0, 200), withinPercentage(1e-5));
        });
    }

    private static double peak(Policy policy) {
        return Arrays.stream(policy.trajectory().series("I", 6000).values())
                .max()
                .orElseThrow();
    }

    @Test
    void theDefaultCountsSuitEveryScenarioOfThePapers() {
        for (PrebuiltModel paper : Models.all()) {
            for (String scenario : paper.claims().isEmpty() ? List.<String>of() : paper.scenarios()) {
                assertThat(Comparison.of(paper.scenario(scenario))
                                .until(1e-9)
                                .run()
                                .warnings())
                        .as(paper.id() + " " + scenario)
                        .isEmpty();
            }
        }
    }
}
