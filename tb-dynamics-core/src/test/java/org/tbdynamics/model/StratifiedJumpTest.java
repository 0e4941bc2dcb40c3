package org.tbdynamics.model;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tbdynamics.testing.Close.assertClose;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.tbdynamics.simulation.Simulation;

class StratifiedJumpTest {
    private static final Strata RISK = Strata.of("risk", "a", "b").shares(0.25, 0.75);
    private static final Jump ONCE = Jump.named("pulse").when("t >= 1");
    private static final Jump PULSE = ONCE.set("S", "(1 - p) * S").set("V", "V + p * S");

    private static ModelBuilder people(Jump jump) {
        return Model.builder("pulse")
                .compartments("S", "V")
                .counter("doses")
                .parameter("p", 0.4)
                .mortality("0")
                .initial("S", 1000)
                .initial("V", 200)
                .jump(jump);
    }

    private static State after(Model model) {
        return Simulation.of(model).until(2).finalState();
    }

    @Test
    void aPulseMovesEachStratumByItsOwnFraction() {
        State state = after(people(PULSE.set("doses", "doses + p * S")).build().stratify(RISK.multiply("p", 2, 0.5)));
        assertClose(state.value("S_a"), 250 * 0.2, 1e-12);
        assertClose(state.value("V_a"), 50 + 250 * 0.8, 1e-12);
        assertClose(state.value("V_b"), 150 + 750 * 0.2, 1e-12);
        assertClose(state.value("doses"), 250 * 0.8 + 750 * 0.2, 1e-12);
    }

    @Test
    void crossedStrataAndStagesKeepTheUndividedTotals() {
        Model model = people(PULSE)
                .transition("V", "S", "1e-20")
                .stages("V", 2)
                .build()
                .stratify(RISK)
                .stratify(Strata.of("sex", "f", "m").shares(0.5, 0.5));
        State state = after(model);
        assertClose(state.value("S"), 600, 1e-12);
        assertClose(state.value("V"), 600, 1e-12);
        assertClose(state.value("V_a_f_stage1"), 75, 1e-12);
    }

    @Test
    void aSourceWithMoreStrataIsSummedOverThem() {
        Model model = people(PULSE)
                .build()
                .stratify(RISK)
                .stratify(Strata.of("sex", "f", "m").only("S").shares(0.5, 0.5).multiply("p", 2, 0.5));
        assertClose(after(model).value("V_a"), 50 + 125 * 0.8 + 125 * 0.2, 1e-12);
    }

    @Test
    void derivedQuantitiesAreThoseOfTheStratum() {
        Model model = people(ONCE.set("S", "0").set("V", "if(t > 0, N - refusing, V)"))
                .define("refusing", "p * S")
                .build()
                .stratify(RISK);
        assertClose(after(model).value("V_a"), 300 - 0.4 * 250, 1e-12);
    }

    @Test
    void aValueThatIsNotLinearInTheStrataIsRefused() {
        for (String value : List.of("S + 10", "10", "max(S - 100, 0)", "S * V / N", "S + doses", "if(S > 5, S, 0)")) {
            assertThatThrownBy(() -> people(ONCE.set("S", value)).build().stratify(RISK))
                    .isInstanceOf(ModelException.class)
                    .hasMessageContaining("not a sum of multiples")
                    .hasMessageContaining("S_a, S_b");
        }
    }
}
