package org.tbdynamics.io.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.tbdynamics.model.Model;
import org.tbdynamics.scenario.Scenario;

class StoredScenarioTest {
    @Test
    void aStoredScenarioTakesAnEarlierOneAndKeepsTheParametersName() {
        Model decay = Model.builder("decay")
                .compartments("X")
                .parameter("r", 1)
                .outflow("X", "r")
                .build();
        Model late = Scenario.named("late").ramp(10, 20).scale("r", 3).applyTo(decay);
        Model both = Scenario.named("early")
                .from(5)
                .set("r", 2)
                .applyTo(Sbml.parse(Sbml.toXml(late)).model())
                .with("r", 0.5);
        assertThat(both.state(0, new double[1]).value("r")).isEqualTo(0.5);
        assertThat(both.state(15, new double[1]).value("r")).isCloseTo(4, within(1e-12));
    }
}
