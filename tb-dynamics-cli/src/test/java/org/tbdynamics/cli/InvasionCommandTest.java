package org.tbdynamics.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import org.junit.jupiter.api.Test;
import org.tbdynamics.io.report.HtmlReport;
import org.tbdynamics.models.Models;
import org.tbdynamics.reproduction.NextGeneration;

class InvasionCommandTest {
    private static JsonObject row(JsonObject json, String key, int index) {
        return json.getAsJsonArray(key).get(index).getAsJsonObject();
    }

    @Test
    void theSensitiveStrainInvadesAtTheRatioOfTheTwoR0s() {
        JsonObject json = Invocation.line("analyze drug-resistant --json").json();
        double ratio = row(json, "strains", 0).get("r0").getAsDouble()
                / row(json, "strains", 1).get("r0").getAsDouble();
        assertThat(row(json, "invasions", 0).get("number").getAsDouble()).isCloseTo(ratio, within(1e-10));
        JsonObject resistant = row(json, "invasions", 1);
        assertThat(resistant.get("number").isJsonNull()).isTrue();
        assertThat(resistant.get("whyNoNumber").getAsString()).contains("acquiredResistance");
        assertThat(resistant.get("persistence").getAsString()).isEqualTo("persists");
    }

    @Test
    void aReportShowsTheAgents() {
        NextGeneration generation =
                NextGeneration.of(Models.get("drug-resistant").model());
        assertThat(HtmlReport.titled("strains").add("R0", generation).toHtml())
                .contains("Invasion and persistence", "acquiredResistance");
    }
}
