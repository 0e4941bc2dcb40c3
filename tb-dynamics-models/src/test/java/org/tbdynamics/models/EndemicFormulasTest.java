package org.tbdynamics.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.equilibrium.EquilibriumFormula;
import org.tbdynamics.model.Model;

class EndemicFormulasTest {
    private static double value(Model model, EquilibriumFormula formula, String quantity) {
        assertThat(formula.expression(quantity).names()).doesNotContainAnyElementsOf(model.compartments());
        return model.initialState().value(formula.expression(quantity));
    }

    @Test
    void theQuadraticOfAgeEnvironmentGivesThePublishedPoint() {
        Model model = Models.get("age-environment").model();
        EquilibriumFormula formula = Equilibria.of(model).endemicFormula();
        assertThat(formula.toString())
                .contains("A2 * I^2", "A1 > 0, A0 > 0, so there is no positive root")
                .hasSizeLessThan(1200);
        assertThat(value(model, formula, "I")).isCloseTo(41.3, within(0.05));
        assertThat(value(model, formula, "S2")).isCloseTo(147.7, within(0.05));
    }

    @Test
    void standardSeirStaysGeneralAndPrintsThePapersCase() {
        Model model = Models.get("standard-seir").model();
        EquilibriumFormula formula = Equilibria.of(model).endemicFormula();
        assertThat(formula.toString()).contains("Let beta2 = beta1");
        assertThat(value(model, formula, "I"))
                .isCloseTo(Equilibria.of(model).endemic().get(0).value("I"), within(1e-11));
        Model apart = model.with("beta2", 20);
        assertThat(value(apart, formula, "I"))
                .isCloseTo(Equilibria.of(apart).endemic().get(0).value("I"), within(1e-11));
    }

    @Test
    void theStrainsCoexistJustWhenTheSensitiveIsFitter() {
        Model model = Models.get("drug-resistant").scenario("resistant-only");
        EquilibriumFormula formula = Equilibria.of(model).endemicFormula();
        assertThat(formula.toString()).contains("  R1 > R2\n", "  R1 > 1\n");
        assertThat(value(model, formula, "Is")).isZero();
    }

    @Test
    void aFormulaThatHoldsOnlyAtTheModelsValuesDiffers() {
        Model model =
                Models.get("exogenous-reinfection").scenario("no-reinfection").with("beta", 20);
        UnaryOperator<EquilibriumFormula> equal =
                general -> general.assuming("p", "0").assuming("sigma", "1");
        String share = "(1 - (k + mu) * (r + mu + d) / (beta * k)) * k / (k + r + mu + d)";
        assertThat(Published.endemicFormula(share, "I / N", equal)
                        .check()
                        .apply(model)
                        .verdict())
                .isEqualTo(Claim.Verdict.REPRODUCED);
        assertThat(Published.endemicFormula(share + " * r / 2", "I / N", equal)
                        .check()
                        .apply(model)
                        .verdict())
                .isEqualTo(Claim.Verdict.DIFFERS);
    }
}
