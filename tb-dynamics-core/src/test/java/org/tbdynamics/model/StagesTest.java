package org.tbdynamics.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.standard;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.stochastic.StochasticSimulation;
import org.tbdynamics.testing.Serialised;

class StagesTest {
    private static final double TOLERANCE = 1e-6;

    @Test
    void theStayIsErlangAndDeathsActOnAllStages() {
        Trajectory run = Simulation.of(
                        cohort().mortality("0.1").outflow("E", "0.2").build())
                .until(3)
                .run();
        assertClose(run.value("E", 3), 1000 * survival(3) * Math.exp(-0.9), TOLERANCE);
    }

    @Test
    void competingTransitionsAndSplitsKeepTheirShares() {
        Model model = cohort().compartments("A", "B")
                .transition("E", Split.of("A", "0.25").rest("B"), "1.5")
                .build();
        State end = Simulation.of(model).until(0.75).finalState();
        double left = 1000 * (1 - survival(3));
        assertClose(end.value("I"), left / 4, TOLERANCE);
        assertClose(end.value("A"), left * 3 / 16, TOLERANCE);
        assertClose(end.value("B"), left * 9 / 16, TOLERANCE);
    }

    @Test
    void anAbsoluteRateThatIsProportionalIsATransition() {
        Model model = cohort().flow("E", "I", "k * E").replacing("E->I").build();
        assertClose(Simulation.of(model).until(3).finalState().value("E"), 1000 * survival(3), TOLERANCE);
    }

    @Test
    void infectionsActOnAllStages() {
        Model model = cohort().compartments("X")
                .reservoir("W")
                .initial("W", 3)
                .infection("E", "X", Incidence.bilinear("0.1", "W"))
                .build();
        assertClose(
                Simulation.of(model).until(3).finalState().value("E"), 1000 * survival(3) * Math.exp(-0.9), TOLERANCE);
    }

    @Test
    void r0AndItsFormulaAreTheClosedForm() {
        for (int[] counts : new int[][] {{1, 1}, {3, 1}, {2, 4}}) {
            Model model = seir().stages("E", counts[0]).stages("I", counts[1]).build();
            NextGeneration generation = NextGeneration.of(model);
            assertClose(generation.r0(), r0(counts[0], counts[1], 0.2), 1e-12);
            assertClose(
                    model.with("k", 0.7)
                            .initialState()
                            .value(generation.formula().toString()),
                    r0(counts[0], counts[1], 0.7),
                    1e-12);
        }
    }

    @Test
    void equationsTakeStagesAsTheirFlowsDo() {
        ModelBuilder printed = seir();
        seir().build().flows().stream().map(Flow::name).distinct().forEach(printed::removeFlow);
        Model model = printed.equation("S", "100 - beta * S * I / N - mu * S")
                .equation("E", "beta * S * I / N - (k + mu) * E")
                .equation("I", "k * E - (r + d + mu) * I")
                .equation("R", "r * I - mu * R")
                .counter("D")
                .equation("D", "d * I")
                .stages("E", 3)
                .stages("I", 2)
                .build();
        assertClose(NextGeneration.of(model).r0(), r0(3, 2, 0.2), 1e-12);
    }

    @Test
    void ageingKeepsTheStageAndTheOrderOfCallsDoesNotMatter() {
        Strata age = Strata.byAge(0, 1, 2).shares(0.5, 0.3, 0.2);
        Model model = cohort().build().stratify(age);
        State end = Simulation.of(model).until(3).finalState();
        assertClose(end.value("E"), 1000 * survival(3), TOLERANCE);
        assertClose(end.value("E_0"), 500 * survival(3) * Math.exp(-3), TOLERANCE);
        assertClose(end.value("E_stage1"), 1000 * Math.exp(-4.5), TOLERANCE);
        Model later = cohort().stages("E", 1).build().stratify(age).toBuilder()
                .stages("E", 3)
                .build();
        assertThat(later).hasToString(model.toString());
        assertClose(
                NextGeneration.of(seir().stages("E", 3).stages("I", 2).build().stratify(age))
                        .r0(),
                r0(3, 2, 0.2),
                1e-10);
    }

    @Test
    void eachStratumAdvancesAtItsOwnRate() {
        Model model = cohort().build()
                .stratify(Strata.of("hiv", "no", "yes").shares(0.6, 0.4).multiply("k", 1, 2));
        State end = Simulation.of(model).until(3).finalState();
        assertClose(end.value("E_no"), 600 * survival(3), TOLERANCE);
        assertClose(end.value("E_yes"), 400 * survival(6), TOLERANCE);
    }

    @Test
    void theInitialValueStartsInTheFirstStageUnlessAStageHasItsOwn() {
        Model model = cohort().initial("E_stage3", "10 * k").build();
        assertThat(model.initialState().toArray()).containsExactly(1000, 0, 5, 0);
        assertThat(model.withInitial("E", 7).initialState().toArray()).containsExactly(7, 0, 0, 0);
        Model changed = cohort().build().withInitial("E", 7);
        assertThat(changed.toBuilder().stages("E", 2).build().initialState().toArray())
                .containsExactly(7, 0, 0);
        assertThat(changed.toBuilder().stages("E", 1).build().initialState().toArray())
                .containsExactly(7, 0);
    }

    @Test
    void aJumpScalesAllStagesAndAddsToTheFirst() {
        double kept = 1000 * survival(3);
        double fraction = 1 - 100 / (1000 * survival(1));
        Map.of(
                        "E / 2",
                        kept / 2,
                        "E - 100",
                        kept * fraction,
                        "max(E - 100, 0)",
                        kept * fraction,
                        "E + 100",
                        kept + 100 * survival(2),
                        "0.5 * E + 100",
                        kept / 2 + 100 * survival(2),
                        "1500 - E",
                        kept * (1500 / (1000 * survival(1)) - 1),
                        "100",
                        100 * survival(2))
                .forEach((value, expected) -> {
                    Model model = cohort().jump(
                                    Jump.named("round").when("t >= 1").set("E", value))
                            .build();
                    assertThat(Simulation.of(model).until(3).finalState().value("E"))
                            .as(value)
                            .isCloseTo(expected, within(TOLERANCE * expected));
                });
    }

    @Test
    void aJumpCannotTakePeopleFromEmptyStages() {
        Model model = cohort().jump(Jump.named("round").when("t >= 1").set("E", "E - 5"))
                .build();
        assertRefused(() -> Simulation.of(model.withInitial("E", 0)).until(3).run(), "'round' sets E_stage1 to -5");
    }

    @Test
    void aStochasticCohortHasTheErlangSurvival() {
        double p = survival(3);
        double left = StochasticSimulation.of(cohort().build().withInitial("E", 20_000))
                .until(3)
                .seed(1)
                .run()
                .value("E", 3);
        assertThat(left).isCloseTo(20_000 * p, within(4 * Math.sqrt(20_000 * p * (1 - p))));
    }

    @Test
    void stagesSurviveSerialisationAndRenaming() {
        Model model = Serialised.copy(cohort().build()).toBuilder()
                .replaceCompartment("E", "L")
                .build();
        assertClose(Simulation.of(model).until(3).finalState().value("L"), 1000 * survival(3), TOLERANCE);
    }

    @Test
    void badStagesAreRefusedByName() {
        assertRefused(() -> cohort().stages("X", 2).build(), "stages", "'X'");
        assertRefused(() -> cohort().stages("E", 0).build(), "stages of E is 0");
        assertRefused(() -> cohort().stages("E", Integer.MAX_VALUE).build(), "more than");
        assertRefused(() -> cohort().stages("I", 2).build(), "no transition leaves I");
        assertRefused(() -> cohort().counter("C").stages("C", 2).build(), "'C' is a counter");
        assertRefused(() -> cohort().parameter("E_stage2", 1).build(), "E_stage2, which is taken");
        assertRefused(() -> cohort().flow("E", "I", "E / (1 + E)").build(), "'E->I#2'", "absolute rate");
        assertRefused(() -> cohort().removeFlow("E:stages").build(), "stages(\"E\", 1)");
    }

    /** The survival function of three stages with a mean stay of 2. */
    private static double survival(double time) {
        double x = 1.5 * time;
        return Math.exp(-x) * (1 + x + x * x / 2);
    }

    private static double r0(int latent, int infectious, double k) {
        double reachesI = Math.pow(latent * k / (latent * k + 0.02), latent);
        double recovers = Math.pow(infectious * 0.8 / (infectious * 0.8 + 0.22), infectious);
        return 3 * reachesI * (1 - recovers) / 0.22;
    }

    private static ModelBuilder cohort() {
        return Model.builder("cohort")
                .compartments("E", "I")
                .parameter("k", 0.5)
                .transition("E", "I", "k")
                .stages("E", 3)
                .initial("E", 1000);
    }

    private static ModelBuilder seir() {
        return Model.builder("SEIR")
                .compartments("S", "E", "I", "R")
                .parameter("beta", 3)
                .parameter("k", 0.2)
                .parameter("r", 0.8)
                .parameter("d", 0.2)
                .parameter("mu", 0.02)
                .inflow("S", "100")
                .infection("S", "E", standard("beta", "I"))
                .transition("E", "I", "k")
                .transition("I", "R", "r")
                .outflow("I", "d")
                .mortality("mu")
                .initial("S", 5000)
                .initial("I", 10);
    }
}
