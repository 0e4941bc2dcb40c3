package org.tbdynamics.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.standard;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import org.junit.jupiter.api.Test;
import org.tbdynamics.equilibrium.Continuation;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.io.report.HtmlReport;
import org.tbdynamics.model.Model;
import org.tbdynamics.models.Models;

class EquilibriumSectionTest {
    /** The infected proportion settles at 1 / 2, and the population then grows at 0.3 - 0.1 - 0.2 / 2. */
    private static final Model GROWING = Model.builder("m")
            .compartments("S", "I")
            .parameter("beta", 2.8)
            .inflow("S", "0.3 * N")
            .mortality("0.1")
            .infection("S", "I", standard("beta", "I"))
            .transition("I", "S", "1")
            .counter("D")
            .transition("I", "D", "0.2")
            .initial("S", 100)
            .build();

    @Test
    void theTextAndTheJsonLabelProportionsAndGiveACounterNoValue() {
        Report report = new Report();
        EquilibriumSection.add(report, Equilibria.of(GROWING));
        assertThat(report.toString()).contains("Equilibria in proportions", "growth rate", "does not read it: D");
        JsonObject json = JsonParser.parseString(report.json()).getAsJsonObject();
        JsonObject endemic = json.getAsJsonArray("equilibria").get(1).getAsJsonObject();
        assertThat(endemic.get("inProportions").getAsBoolean()).isTrue();
        assertThat(endemic.get("growthRate").getAsDouble()).isCloseTo(0.1, within(1e-12));
        assertThat(endemic.getAsJsonObject("state").get("I").getAsDouble()).isCloseTo(0.5, within(1e-12));
        assertThat(endemic.getAsJsonObject("state").get("D").isJsonNull()).isTrue();
        assertThat(json.get("leftOut").toString()).isEqualTo("[\"D\"]");
    }

    @Test
    void theEndemicFormulaIsPrintedAndTypesetOrItsAbsenceExplained() {
        Report report = new Report();
        EquilibriumSection.addFormula(report, Equilibria.of(GROWING));
        assertThat(report.toString()).contains("Endemic formula: none", "grows or shrinks");
        Equilibria strains = Equilibria.of(Models.get("drug-resistant").model());
        EquilibriumSection.addFormula(report, strains);
        assertThat(report.toString()).contains("Ir = mu * (R2 - 1) / betaR");
        assertThat(HtmlReport.titled("m")
                        .add("Formula", strains.endemicFormula())
                        .toHtml())
                .contains("With only strain 2", "<mfrac>")
                .doesNotContain("align*", "\\frac");
    }

    @Test
    void thePageAndItsPlotLabelThemToo() {
        assertThat(HtmlReport.titled("m")
                        .add("Equilibria", Equilibria.of(GROWING))
                        .toHtml())
                .contains("proportions", "Growth rate", "does not read it: D");
        assertThat(HtmlReport.titled("m")
                        .add(
                                "Diagram",
                                Continuation.of(GROWING).along("beta", 1, 2.8).run())
                        .toHtml())
                .contains("at equilibrium, in proportions", "growth rate from 0.1 to 0.2", "does not read it: D");
    }
}
