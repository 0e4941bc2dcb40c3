package org.tbdynamics.io.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.standard;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.tbdynamics.control.OptimalControl;
import org.tbdynamics.control.OptimalityConditions;
import org.tbdynamics.control.Strategies;
import org.tbdynamics.model.Model;
import org.tbdynamics.scenario.Allocation;
import org.tbdynamics.scenario.Comparison;
import org.tbdynamics.scenario.Effect;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Sensitivity;

/** Reads the pages on control and budgets as text, with a bar after each cell of a table. */
class DecisionPagesTest {
    private static final Model SIS = Model.builder("SIS")
            .compartments("S", "I1")
            .parameter("beta", 0.002)
            .parameter("r", 1)
            .infection("S", "I1", bilinear("beta", "I1"))
            .transition("I1", "S", "r")
            .initial("S", 900)
            .initial("I1", 100)
            .build();
    private static final OptimalControl TREATMENT =
            OptimalControl.of(SIS).control("r", 1, 3).minimize("I1 + 100 * r^2").until(2);

    @Test
    void pontryaginsConditionsAreTypeset() {
        String html = ResultRenderer.of(TREATMENT.terminalCost("5 * I1").conditions(), "");
        assertThat(html).doesNotContain("<pre", "lambda", "multiplier");
        assertThat(html).contains("<msub><mi>λ</mi><msub><mi>I</mi><mn>1</mn></msub></msub>");
        assertThat(text(html))
                .contains(
                        "H=I1+100r2+λS(",
                        "dλSdt=βI1(λS−λI1)",
                        "λI1(tf)=5",
                        "λS(tf)=0",
                        "∂H∂r=200r+I1(λS−λI1)",
                        "r∗=min(3,max(1,I1(λI1−λS)200))");
    }

    @Test
    void thePopulationsPartOfTheAdjointsIsWrittenOnceAndChangesNoValue() {
        Model model = Model.builder("SEI")
                .compartments("S", "E", "I")
                .parameter("beta", 3)
                .parameter("u", 1)
                .define("force", "beta * I / N")
                .inflow("S", "N / 50")
                .infection("S", "E", standard("beta", "I"))
                .transition("E", "I", "force / 4")
                .transition("I", "S", "u")
                .build();
        OptimalityConditions conditions = OptimalControl.of(model)
                .control("u", 0, 2)
                .minimize("I / N + u^2")
                .conditions();
        PopulationTerm term = new PopulationTerm(conditions);
        Map<String, Double> at = new HashMap<>(Map.of("S", 6.0, "E", 3.0, "I", 1.0, "N", 10.0, "force", 0.3));
        at.putAll(Map.of("beta", 3.0, "u", 0.7, "lambda_S", 0.2, "lambda_E", 1.1, "lambda_I", 2.9));
        for (String name : model.compartments()) {
            assertThat(term.adjoint(name, term.slope()).evaluate(at))
                    .isCloseTo(conditions.adjoint(name).evaluate(at), within(1e-12));
        }
        assertThat(text(ResultRenderer.of(conditions, ""))).contains("−Q", "Q=∂H∂N=");
    }

    @Test
    void eachKindOfControlAndLimitIsExplained() {
        assertThat(ResultRenderer.of(
                        TREATMENT.minimize("I1 + r").keepAtEnd("I1 <= 50").conditions(), ""))
                .contains("switching function", "<mtable", "multiplier");
        assertThat(ResultRenderer.of(TREATMENT.minimize("I1 + r^4").conditions(), ""))
                .contains("no explicit formula");
    }

    @Test
    void anAdjointNeverLooksLikeANameOfTheModel() {
        Model model = Model.builder("decay")
                .compartments("H")
                .parameter("lambda_H", 1)
                .outflow("H", "lambda_H")
                .build();
        OptimalControl problem =
                OptimalControl.of(model).control("lambda_H", 0, 2).minimize("H + lambda_H^2");
        assertThat(text(ResultRenderer.of(problem.conditions(), ""))).contains("ℋ=", "dψHdt=λHψH−1");
    }

    @Test
    void strategiesAreATableWithItsKey() {
        String html = ResultRenderer.of(Strategies.of(TREATMENT).cost("100 * r").run(), "");
        assertThat(html).doesNotContain("<pre", "NaN").contains("<svg", "ICER is the", "when not in use: r = 1");
        // The baseline costs 100 for each of two years, and averts nothing.
        assertThat(text(html)).contains("infectionsaverted|IAR|cost|ACER|ICER|status|", "|0|200|–|–|efficient|");
    }

    @Test
    void scenariosAreATable() {
        Comparison comparison = Comparison.of(SIS)
                .with(Scenario.named("<more>").from(0).cost("7"))
                .until(2);
        assertThat(text(ResultRenderer.of(comparison.run(), "")))
                .contains("scenario|baseline|&lt;more&gt;|", "cost|0|14|ACER|–|–|", "&lt;more&gt;|14|0|dominated|–|");
    }

    @Test
    void yearsOfLifeAndDecisionsOverSamplesHavePlainHeadings() {
        Comparison comparison = Comparison.of(SIS)
                .with(Scenario.named("idle").from(0).cost("7"))
                .disabilityWeight("I1", "0.3")
                .until(2);
        assertThat(ResultRenderer.of(comparison.run(), ""))
                .contains(">years lived with disease averted<")
                .doesNotContain("Averted");
        Sensitivity samples =
                Sensitivity.of(SIS).varyAround(0.1, "r").samples(4).seed(1);
        assertThat(text(ResultRenderer.of(comparison.runOver(samples, Effect.YEARS_LIVED_WITH_DISEASE), "")))
                .contains("Meansof4samples.", "idle|14|0|dominated|–|");
    }

    @Test
    void allocationsAreTables() {
        // X(1) = 100 exp(-a - b / 2), so a is filled first.
        Model model = Model.builder("decay")
                .compartments("X")
                .parameter("a", 0)
                .parameter("b", 0)
                .outflow("X", "a + b / 2")
                .initial("X", 100)
                .build();
        Allocation allocation =
                Allocation.of(model).spend("a", 0, 1).spend("b", 0, 4).minimize(Outcome.value("X", 1));
        String result = ResultRenderer.of(allocation.budget(3).run(), "");
        String curve = ResultRenderer.of(allocation.runOver(0, 6), "");
        assertThat(result + curve).doesNotContain("<pre");
        assertThat(text(result)).contains("Budget3.", "against100", "a|1|0|1|13.53", "b|2|0|4|6.76");
        assertThat(text(curve)).contains("budget|a|b|unspent|", "0|0|0|0|100|", "6|1|4|1|4.97");
    }

    private static String text(String html) {
        return html.replaceAll("</t[dh]>", "|").replaceAll("<[^>]*>|\\s", "");
    }
}
