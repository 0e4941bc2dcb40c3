package org.tbdynamics.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tbdynamics.io.sbml.Sbml;
import org.tbdynamics.model.Incidence;
import org.tbdynamics.model.Model;

class GrowthSectionTest {
    @Test
    void aGrowingPopulationShowsBothThresholds(@TempDir Path folder) {
        Path file = folder.resolve("growing.xml");
        Sbml.write(
                Model.builder("Growing")
                        .compartments("S", "I")
                        .parameter("b", 0.25)
                        .parameter("beta", 3)
                        .initial("S", 100)
                        .initial("I", 1)
                        .inflow("S", "b * N")
                        .mortality("0.2")
                        .infection("S", "I", Incidence.standard("beta", "I"))
                        .transition("I", "S", "1")
                        .build(),
                file);
        JsonObject result = Invocation.of("analyze", file.toString(), "--json").json();
        assertThat(result.get("r0").getAsDouble()).isCloseTo(3 / 1.2, within(1e-12));
        assertThat(result.get("populationGrowthRate").getAsDouble()).isCloseTo(0.05, within(1e-12));
        assertThat(result.get("proportionThreshold").getAsDouble()).isCloseTo(3 / 1.25, within(1e-12));
        assertThat(result.getAsJsonObject("proportionElasticities").get("b").getAsDouble())
                .isCloseTo(-0.2, within(1e-12));
        assertThat(Invocation.of("report", file.toString()).success()).contains("grows at the rate", ">2.5<", ">2.4<");
    }
}
