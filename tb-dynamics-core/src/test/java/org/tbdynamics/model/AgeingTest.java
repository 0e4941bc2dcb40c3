package org.tbdynamics.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import org.junit.jupiter.api.Test;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.testing.Serialised;

class AgeingTest {
    private static final double TOLERANCE = 1e-7;
    private static final Strata AGE = Strata.byAge(0, 5, 15).shares(0.1, 0.2, 0.7);
    private static final Model PEOPLE = Model.builder("people")
            .compartments("S")
            .parameter("a", 0.5)
            .initial("S", 10_000)
            .build();

    @Test
    void agesAreInYearsForAModelInDays() {
        Model model = Serialised.copy(PEOPLE.stratify(AGE.unitsPerYear(365)));
        assertClose(children(model), 1000 * Math.exp(-30.0 / (5 * 365)), TOLERANCE);
        assertThat(model.strata().get(0).labels()).containsExactly("0-4", "5-14", "15+");
        assertClose(
                children(PEOPLE.stratify(AGE.unitsPerYear(365).unitsPerYear(12))), 1000 * Math.exp(-0.5), TOLERANCE);
    }

    @Test
    void ageingTakesOtherRatesInEitherOrder() {
        for (Strata age : new Strata[] {
            AGE.ageing("a", "0.1").unitsPerYear(12), AGE.unitsPerYear(12).ageing("a", "0.1")
        }) {
            assertClose(children(PEOPLE.stratify(age).with("a", 0.4)), 1000 * Math.exp(-1), TOLERANCE);
        }
    }

    @Test
    void ageingCanBeRemovedOrReplaced() {
        Model aged = PEOPLE.stratify(AGE);
        Model still = Serialised.copy(aged.toBuilder().removeFlow("ageing").build());
        assertThat(still.flows()).isEmpty();
        assertThat(PEOPLE.stratify(still.strata().get(0)).flows()).isEmpty();
        Model replaced = aged.toBuilder()
                .transition("S_0_4", "S_15plus", "0.01")
                .replacing("ageing")
                .build();
        assertThat(replaced.flows()).extracting(Flow::name).containsExactly("ageing");
        assertClose(children(replaced), 1000 * Math.exp(-0.3), TOLERANCE);
    }

    @Test
    void badAgeingIsRefusedByName() {
        for (double units : new double[] {0, -1, Double.NaN, Double.POSITIVE_INFINITY}) {
            assertRefused(() -> AGE.unitsPerYear(units), "finite and positive");
        }
        assertRefused(() -> Strata.of("hiv", "no", "yes").unitsPerYear(365), "byAge");
        assertRefused(() -> AGE.ageing("1"), "1 given", "need 2");
        assertRefused(() -> PEOPLE.stratify(AGE.ageing("1", "b")), "'ageing'", "'b'");
        assertRefused(() -> PEOPLE.stratify(AGE).toBuilder().removeFlow("aging").build(), "'aging'", "ageing");
    }

    private static double children(Model model) {
        return Simulation.of(model).until(30).finalState().value("S_0_4");
    }
}
