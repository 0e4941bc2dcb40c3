package org.tbdynamics.reproduction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.model.Incidence.force;
import static org.tbdynamics.model.Incidence.standard;
import static org.tbdynamics.testing.Close.assertClose;

import org.junit.jupiter.api.Test;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;

class UndeclaredIncidenceTest {
    private static ModelBuilder sir() {
        return Model.builder("SIR")
                .compartments("S", "I", "R")
                .inflow("S", "100")
                .mortality("0.02")
                .infection("S", "I", standard("2", "I"))
                .transition("I", "R", "0.8");
    }

    private static NextGeneration named(ModelBuilder builder) {
        return NextGeneration.of(builder.build()).infected("I");
    }

    private static void assertWarns(NextGeneration generation) {
        assertThat(generation.warnings()).anyMatch(warning -> warning.contains("acts as an infection"));
    }

    @Test
    void namingTheInfectedDoesNotHideAnIncidenceTypedAsAFlow() {
        NextGeneration beside = named(sir().flow("S", "I", "0.3 * S * I / N"));
        assertWarns(beside);
        assertThat(beside.toString()).contains("infection(\"S\", \"I\", force(\"0.3 * I / N\"))");
        assertClose(named(sir().infection("S", "I", force("0.3 * I / N"))).r0(), 2.3 / 0.82, 1e-12);

        assertWarns(named(sir().transition("S", "I", "0.3 * (1 - exp(-I / N))")));
        assertWarns(named(sir().transition("S", "R", "0.1").flow("R", "I", "0.3 * R * I / N")));
        assertWarns(named(sir().flow("S", "I", "0.3 * sin(t)^2 * S * I / N")).period(Math.PI));
    }

    @Test
    void anIncidenceTypedInTwoHalvesIsNamedToo() {
        assertWarns(NextGeneration.of(sir().flow("S", null, "0.3 * S * I / N")
                .flow(null, "I", "0.3 * S * I / N")
                .build()));
    }

    @Test
    void aFlowThatLeavesTheLinearisationAloneGetsNoWarning() {
        for (ModelBuilder builder : new ModelBuilder[] {
            sir().flow("R", "I", "3 * R * I / N"), sir().flow("S", "I", "S * I^2 / N^2"),
        }) {
            assertClose(named(builder).r0(), 2 / 0.82, 1e-12);
            assertThat(named(builder).warnings()).noneMatch(warning -> warning.contains("acts as an infection"));
        }
    }
}
