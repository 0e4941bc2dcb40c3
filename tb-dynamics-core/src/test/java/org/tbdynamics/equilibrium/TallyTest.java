package org.tbdynamics.equilibrium;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tbdynamics.model.Jump;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.State;
import org.tbdynamics.model.Strata;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.stability.Finding;
import org.tbdynamics.stability.GlobalStability;
import org.tbdynamics.stability.Verdict;

class TallyTest {
    static Stream<Model> tallied() {
        return Stream.of(
                sis().reservoir("C").shedding("I", "C", "0.7").build(),
                sis().compartments("C").transition("I", "C", "0.1").build(),
                sis().compartments("C")
                        .transition("I", "C", "0.1")
                        .build()
                        .stratify(Strata.of("place", "town", "country").shares(0.4, 0.6)));
    }

    @ParameterizedTest
    @MethodSource("tallied")
    void aTallyIsNamedAndHidesNoEndemicState(Model model) {
        Equilibria equilibria = Equilibria.of(model);
        assertThat(equilibria.toString()).contains("left out, since the rest of the model does not read");
        assertThat(equilibria.warnings()).isEmpty();
        assertThat(equilibria.endemic()).hasSize(1);
        Equilibrium point = equilibria.endemic().get(0);
        State end = Simulation.of(model.withInitial("S", 100).withInitial("I", 1))
                .until(3000)
                .run()
                .finalState();
        assertClose(point.value("I"), end.value("I"), 1e-6);
        assertRefused(() -> point.value("2 * C"), "has no value at this equilibrium");
        assertThat(Equilibria.of(model.with("beta", 1e-5)).endemic()).isEmpty();
    }

    @Test
    void countersChangeNoEquilibriumDiagramOrVerdict() {
        Model plain = sis().outflow("I", "0.3").named("death").build();
        Model counted = sis().counter("D")
                .transition("I", "D", "0.3")
                .counter("C")
                .shedding("I", "C", "1 + sin(t)")
                .build();
        assertThat(Equilibria.of(counted).leftOut()).containsExactly("D", "C");
        Equilibrium point = Equilibria.of(counted).endemic().get(0);
        assertClose(point.value("S"), 132, 1e-12);
        assertThat(point.eigenvalues())
                .isEqualTo(Equilibria.of(plain).endemic().get(0).eigenvalues());
        assertThat(Continuation.of(counted).along("beta", 0.001, 0.01).run().toString())
                .startsWith(
                        Continuation.of(plain).along("beta", 0.001, 0.01).run().toString());
        for (double beta : new double[] {0.001, 0.01}) {
            assertThat(verdicts(counted.with("beta", beta))).isEqualTo(verdicts(plain.with("beta", beta)));
        }
    }

    @Test
    void anUnreadReservoirThatDecaysHasItsEquilibriumValue() {
        Model model =
                sis().reservoir("W").shedding("I", "W", "3").outflow("W", "2").build();
        Equilibrium point = Equilibria.of(model).endemic().get(0);
        assertThat(point.unsettled()).isEmpty();
        assertClose(point.value("W"), 1.5 * (1000 - 102), 1e-12);
    }

    @Test
    void onlyAJumpOfWhatIsLeftOutIsIgnored() {
        Jump reset = Jump.named("reset").when("t >= 1").set("C", "0");
        Model counted = sis().counter("C").shedding("I", "C", "1").jump(reset).build();
        assertClose(Equilibria.of(counted).endemic().get(0).value("S"), 102, 1e-12);
        Model switched = counted.toBuilder()
                .reservoir("on")
                .transition("I", "S", "on")
                .named("campaign")
                .jump(Jump.named("start").when("I > 500").set("on", "1"))
                .build();
        assertRefused(Equilibria.of(switched)::all, "jump");
    }

    private static List<Verdict> verdicts(Model model) {
        GlobalStability stability = GlobalStability.of(model);
        return Stream.of(
                        stability.diseaseFree(),
                        stability.endemic(),
                        stability.persistence(),
                        stability.positivity(),
                        stability.invariantRegion())
                .map(Finding::verdict)
                .toList();
    }

    private static ModelBuilder sis() {
        return Model.builder("m")
                .compartments("S", "I")
                .parameter("beta", 0.01)
                .inflow("S", "20")
                .outflow("S", "0.02")
                .outflow("I", "0.02")
                .infection("S", "I", bilinear("beta", "I"))
                .transition("I", "S", "1");
    }
}
