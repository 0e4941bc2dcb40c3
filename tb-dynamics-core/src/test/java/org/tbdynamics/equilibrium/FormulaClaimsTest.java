package org.tbdynamics.equilibrium;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.model.Incidence.force;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.reproduction.NextGeneration;

/** What the formulas say at values far from those that they were derived at. */
class FormulaClaimsTest {
    private static ModelBuilder builder(Map<String, Double> parameters, String... compartments) {
        ModelBuilder builder = Model.builder("claims").compartments(compartments);
        for (String name : parameters.keySet().stream().sorted().toList()) {
            builder = builder.parameter(name, parameters.getOrDefault(name, 0.0));
        }
        return builder.initial("S", 400).initial("I", 1);
    }

    private static ModelBuilder sir() {
        return builder(Map.of("A", 10.0, "mu", 0.02, "beta", 0.01, "r", 0.5), "S", "I", "R")
                .inflow("S", "A")
                .mortality("mu")
                .transition("I", "R", "r");
    }

    private static double at(Model model, Expression formula) {
        return model.initialState().value(formula);
    }

    private static boolean holds(EquilibriumFormula formula, Model model) {
        return formula.conditions().stream().allMatch(each -> at(model, each) != 0);
    }

    private static void assertGivesTheEquilibrium(EquilibriumFormula formula, Model model) {
        assertClose(
                at(model, formula.expression("I")),
                Equilibria.of(model).endemic().get(0).value("I"),
                1e-9);
        assertThat(holds(formula, model)).isTrue();
    }

    @Test
    void aQuadraticsRootHoldsWhereItsLeadingCoefficientVanishes() {
        Model model = sir().parameter("sigma", 0.9)
                .define("lambda", "beta * I")
                .infection("S", "I", force("lambda"))
                .infection("R", "I", force("sigma * lambda"))
                .build();
        EquilibriumFormula formula = Equilibria.of(model).endemicFormula();
        assertThat(formula.unknown()).isEqualTo("lambda");
        assertGivesTheEquilibrium(formula, model);
        for (double sigma : new double[] {0, 1e-14}) {
            assertClose(at(model.with("sigma", sigma), formula.expression("I")), 10 / 0.52 - 2, 1e-11);
        }
    }

    @Test
    void aCubicThatIsLinearAtTheModelsValuesHasExpressionsThere() {
        Model model = sir().parameter("sigma", 0)
                .parameter("c", 1)
                .parameter("h", 0)
                .infection("S", "I", force("beta * I"))
                .infection("R", "I", force("sigma * beta * I"))
                .flow("I", "R", "c * I / (1 + h * I)")
                .build();
        EquilibriumFormula formula = Equilibria.of(model).endemicFormula();
        assertThat(formula.toString()).contains("A3 * I^3");
        assertClose(at(model, formula.expression("I")), 10 / 1.52 - 2, 1e-12);
        assertClose(at(model, formula.expression("beta * I")), 0.1 / 1.52 - 0.02, 1e-12);
        assertThat(holds(formula, model)).isTrue();
        assertThat(holds(formula, model.with("h", 0.1))).isFalse();
    }

    @Test
    void logisticGrowthWithSaturationHasOneEquilibrium() {
        Model model = builder(Map.of("g", 0.5, "K", 1000.0, "beta", 0.005, "h", 0.01, "r", 0.5), "S", "I")
                .equation("S", "g * S * (1 - S / K) - beta * S * I / (1 + h * I)")
                .equation("I", "beta * S * I / (1 + h * I) - r * I")
                .build();
        EquilibriumFormula formula = Equilibria.of(model).endemicFormula();
        assertThat(formula.toString()).contains("exactly one positive root");
        assertGivesTheEquilibrium(formula, model);
        assertGivesTheEquilibrium(formula, model.with("h", 30));
    }

    @Test
    void thereIsNoBifurcationWhereTheCriticalValueIsNegative() {
        Model model = builder(Map.of("A", 10.0, "d", 0.01, "beta", 0.001, "r", 0.5, "p", 100.0), "S", "I", "V")
                .equation("S", "A - d * S - beta * S * V")
                .equation("I", "beta * S * V - r * I")
                .equation("V", "p * I - 3 * V - beta * S * V")
                .build();
        EquilibriumFormula formula = Equilibria.of(model).bifurcationFormula("beta");
        assertThat(formula.toString()).contains("range of beta just when\n  p > r", "always forward");
        assertThat(at(model.with("p", 0.1), formula.expression("beta"))).isNegative();
        assertThat(holds(formula, model.with("p", 0.1))).isFalse();
    }

    @Test
    void aBifurcationNeedsNoRationalIncidence() {
        Model model = sir().parameter("m", 0.3)
                .infection("S", "I", force("beta * exp(-m * I) * I"))
                .build();
        // With w = (-(r + mu) / mu, 1, r / mu) and beta A / mu = r + mu, a = -2 (r + mu) (m + (r + mu) / A).
        assertClose(
                at(model, Equilibria.of(model).bifurcationFormula("beta").expression("a")),
                -2 * 0.52 * (0.3 + 0.052),
                1e-12);
        assertThat(Equilibria.of(model)
                        .routhHurwitzFormula(Equilibrium.Kind.DISEASE_FREE)
                        .toString())
                .contains("just when R0 < 1");
        assertRefused(() -> Equilibria.of(model).endemicFormula(), "exp(-m * I)");
    }

    @Test
    void aLeadingCoefficientMayVanishAtTheModelsOwnValues() {
        Model model = sir().parameter("cut", 0.01)
                .infection("S", "I", force("(beta - cut * I / (5 + I)) * I"))
                .build();
        EquilibriumFormula formula = Equilibria.of(model).endemicFormula();
        assertGivesTheEquilibrium(formula, model);
        assertGivesTheEquilibrium(formula, model.with("cut", 0.001));
    }

    @Test
    void closedPopulationsOfHostsAndVectorsHaveTheirSizes() {
        Model model = builder(Map.of("beta", 0.003, "c", 0.002, "r", 0.1, "g", 0.3), "S", "I", "U", "Z")
                .initial("U", 500)
                .infection("S", "I", force("beta * Z"))
                .infection("U", "Z", force("c * I"))
                .transition("I", "S", "r")
                .transition("Z", "U", "g")
                .build();
        assertClose(at(model, NextGeneration.of(model).elasticityFormula("g")), -0.5, 1e-15);
    }

    @Test
    void aTotalThatOnlyR0ReadsIsDefined() {
        Model model = builder(Map.of("beta", 0.01, "r", 1.0), "S", "I")
                .infection("S", "I", force("beta * I"))
                .transition("I", "S", "r")
                .build();
        assertThat(Equilibria.of(model)
                        .routhHurwitzFormula(Equilibrium.Kind.DISEASE_FREE)
                        .toString())
                .contains("N = 401");
    }

    @Test
    void aControlIsAFractionAndThePassageSaysSo() {
        Model model = sir().parameter("u", 0.3)
                .infection("S", "I", force("(1 - u) * beta * I"))
                .build();
        EquilibriumFormula formula = Equilibria.of(model).endemicFormula();
        assertThat(formula.toString()).contains("u <= 1", "positive just when R0 > 1");
        assertClose(at(model, formula.expression(formula.unknown())), 0.07 / 0.52 - 0.02, 1e-12);
        assertThat(formula.conditions()).contains(Expression.parse("u <= 1"));
    }
}
