package org.tbdynamics.equilibrium;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.saturated;
import static org.tbdynamics.model.Incidence.standard;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.symbolic.RationalAlgebra;
import org.tbdynamics.model.Jump;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.testing.Textbook;

class EquilibriumFormulaTest {
    private static final String R0 = "(A * beta * k / (mu * (k + mu) * (r + mu)))";

    private static ModelBuilder stages() {
        return Model.builder("SEIR")
                .compartments("S", "E", "I", "R")
                .parameter("beta", 0.01)
                .parameter("k", 0.1)
                .parameter("r", 0.8)
                .parameter("mu", 0.02)
                .mortality("mu")
                .transition("E", "I", "k")
                .transition("I", "R", "r")
                .initial("S", 999)
                .initial("I", 1);
    }

    private static ModelBuilder open() {
        return stages().parameter("A", 10).inflow("S", "A");
    }

    private static Model seir() {
        return open().infection("S", "E", bilinear("beta", "I")).build();
    }

    private static void assertSame(Expression derived, String textbook) {
        assertThat(RationalAlgebra.isIdenticallyZero(derived.minus(Expression.parse(textbook))))
                .as(derived + " against " + textbook)
                .isTrue();
    }

    private static Map<String, Double> values(Model model) {
        Map<String, Double> values = new HashMap<>();
        model.parameters().forEach(each -> values.put(each.name(), each.value()));
        return values;
    }

    private static boolean holds(EquilibriumFormula formula, Model model) {
        return formula.conditions().stream().allMatch(each -> each.evaluate(values(model)) != 0);
    }

    @Test
    void writesTheTextbookFormulaWithR0() {
        EquilibriumFormula formula = Equilibria.of(seir()).endemicFormula();
        assertThat(formula.toString()).contains("I = mu * (R0 - 1) / beta", "positive just when R0 > 1");
        assertThat(formula.toLatex()).contains("I &= \\frac{\\mu \\, \\left(R_{0} - 1\\right)}{\\beta}");
        assertSame(formula.expression("I"), "mu * (" + R0 + " - 1) / beta");
        assertSame(formula.expression("N"), "A / mu");
        assertSame(formula.polynomial().substitute(Map.of("lambda", formula.expression("beta * I"))), "0");
        assertThat(holds(formula, seir())).isTrue();
        assertThat(holds(formula, seir().with("beta", 0.001))).isFalse();
    }

    @Test
    void aClosedPopulationHasItsInitialSize() {
        ModelBuilder closed = stages().infection("S", "E", standard("300 * beta", "I"));
        String infectious = "1000 * mu * (300 * beta * k / ((k + mu) * (r + mu)) - 1) / (300 * beta)";
        assertSame(
                Equilibria.of(closed.build().toBuilder().inflow("S", "mu * N").build())
                        .endemicFormula()
                        .expression("I"),
                infectious);
        Model balanced = closed.parameter("b", 0.02).inflow("S", "b * N").build();
        EquilibriumFormula formula = Equilibria.of(balanced).endemicFormula();
        assertClose(
                formula.expression("I").evaluate(values(balanced)),
                Expression.parse(infectious).evaluate(values(balanced)),
                1e-12);
        assertThat(holds(formula, balanced)).isTrue();
        assertThat(holds(formula, balanced.with("b", 0.03))).isFalse();
    }

    @Test
    void takesSaturationStagesAndCounters() {
        Model model = open().parameter("alpha", 0.1)
                .infection("S", "E", saturated("beta", "I", "alpha"))
                .stages("E", 2)
                .counter("C")
                .shedding("I", "C", "r")
                .build();
        EquilibriumFormula formula = Equilibria.of(model).endemicFormula();
        assertSame(
                formula.expression("I"), "(A * beta * (2 * k / (2 * k + mu))^2 / (r + mu) - mu) / (beta + alpha * mu)");
        assertClose(
                formula.expression("E").evaluate(values(model)),
                Equilibria.of(model).endemic().get(0).value("E"),
                1e-9);
        assertRefused(() -> formula.expression("C"), "no formula for C");
        assertRefused(() -> formula.expression("X"), "X");
    }

    @Test
    void aTypedModelGivesTheSameFormula() {
        Model typed = Model.builder("typed")
                .compartments("S", "I")
                .parameter("A", 10)
                .parameter("beta", 3)
                .parameter("d", 0.4)
                .parameter("mu", 0.02)
                .equation("S", "A - beta * S * I / (S + I) - mu * S")
                .equation("I", "beta * S * I / (S + I) - (mu + d) * I")
                .build();
        assertSame(Equilibria.of(typed).endemicFormula().expression("I"), "A * (beta / (mu + d) - 1) / (beta - d)");
    }

    @Test
    void givesAPolynomialWhereThereAreTwoEquilibria() {
        Model model = Textbook.exogenousReinfection().build();
        EquilibriumFormula formula = Equilibria.of(model).endemicFormula();
        assertThat(formula.toString()).contains("If R0 < 1", "none or two", "At the model's values there are 2");
        assertRefused(() -> formula.expression("I"), "2 endemic equilibria", "polynomial()");
        assertRefused(formula::conditions, "2 endemic equilibria");
        Map<String, Double> values = values(model);
        for (Equilibrium point : Equilibria.of(model).endemic()) {
            double force = point.value("beta * I / N");
            values.put(formula.unknown(), force);
            assertClose(formula.atRoot("T").evaluate(values), point.value("T"), 1e-8);
            values.put(formula.unknown(), force * (1 - 1e-7));
            double below = formula.polynomial().evaluate(values);
            values.put(formula.unknown(), force * (1 + 1e-7));
            assertThat(below * formula.polynomial().evaluate(values)).isNegative();
        }
    }

    @Test
    void theConditionForABackwardBifurcationAgreesWithContinuation() {
        Model model = Textbook.exogenousReinfection().build();
        EquilibriumFormula formula = Equilibria.of(model).bifurcationFormula("beta");
        assertSame(formula.expression("beta"), "(k + mu) * (r + mu + d) / k");
        assertSame(formula.expression("b"), "k / (k + mu)");
        // The boundary is at p = 0.3212.
        for (double p : new double[] {0.3, 0.33}) {
            Model near = model.with("p", p);
            BranchPoint point = Continuation.of(near)
                    .along("beta", 8.8, 9)
                    .run()
                    .branchPoints()
                    .get(0);
            assertThat(holds(formula, near)).isEqualTo(point.direction() == BranchPoint.Direction.BACKWARD);
            assertThat(formula.expression("a").evaluate(values(near)) * point.a())
                    .isPositive();
        }
        assertThat(Equilibria.of(seir()).bifurcationFormula("beta").toString()).contains("always forward");
        assertRefused(() -> Equilibria.of(seir()).bifurcationFormula("mu"), "not a linear equation in 'mu'");
    }

    @Test
    void provesTheRouthHurwitzConditionsOfSeir() {
        EquilibriumFormula free = Equilibria.of(seir()).routhHurwitzFormula(Equilibrium.Kind.DISEASE_FREE);
        assertSame(free.polynomial(), "(s + mu)^2 * ((s + k + mu) * (s + r + mu) - A * beta * k / mu)");
        assertThat(holds(free, seir())).isFalse();
        assertThat(holds(free, seir().with("beta", 0.001))).isTrue();
        EquilibriumFormula endemic = Equilibria.of(seir()).routhHurwitzFormula(Equilibrium.Kind.ENDEMIC);
        assertSame(endemic.expression("a3"), "mu * (k + mu) * (r + mu) * (" + R0 + " - 1)");
        assertThat(endemic.conditions()).hasSize(1);
    }

    @Test
    void leavesOpenAConditionThatAHopfPointBreaks() {
        Model model = Model.builder("waning")
                .compartments("S", "I", "R")
                .parameter("beta", 1.5)
                .parameter("r", 1)
                .parameter("w", 0.2)
                .infection("S", "I", bilinear("beta", "I"))
                .transition("I", "R", "r")
                .transition("R", "S", "w")
                .stages("R", 5)
                .initial("S", 0.9)
                .initial("I", 0.1)
                .build();
        EquilibriumFormula formula = Equilibria.of(model).routhHurwitzFormula(Equilibrium.Kind.ENDEMIC);
        List<Model> both = List.of(model.with("w", 2), model.with("w", 0.02));
        assertThat(both.stream()
                        .map(each -> Equilibria.of(each).endemic().get(0).isStable()))
                .containsExactly(true, false);
        assertThat(both.stream().map(each -> holds(formula, each))).containsExactly(true, false);
    }

    @Test
    void derivesElasticities() {
        NextGeneration generation = NextGeneration.of(seir());
        assertThat(generation.elasticityFormula("k")).hasToString("mu / (k + mu)");
        assertThat(generation.elasticityFormula("beta")).hasToString("1");
        assertSame(generation.elasticityFormula("mu"), "-1 - mu / (k + mu) - mu / (r + mu)");
        assertRefused(() -> generation.elasticityFormula("kappa"), "kappa");
    }

    @Test
    void refusesByName() {
        Map<String, ModelBuilder> refused = Map.of(
                "exp(-I)", open().infection("S", "E", bilinear("beta * exp(-I)", "I")),
                "depends on time", open().infection("S", "E", bilinear("beta * (2 + sin(t))", "I")),
                "jumps",
                        seir().toBuilder()
                                .jump(Jump.named("cull").when("I > 50").set("I", "1")),
                "grows or shrinks", stages().inflow("S", "2 * mu * N").infection("S", "E", standard("beta", "I")),
                "24 compartments", seir().toBuilder().stages("E", 30));
        refused.forEach((cause, model) ->
                assertRefused(() -> Equilibria.of(model.build()).endemicFormula(), cause));
        EquilibriumFormula formula = Equilibria.of(seir()).endemicFormula();
        assertRefused(() -> formula.assuming("k", "2 * k"), "in terms of itself");
        assertRefused(() -> formula.assuming("k", "S"), "S");
    }
}
