package org.tbdynamics.stability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.force;
import static org.tbdynamics.model.Incidence.standard;
import static org.tbdynamics.testing.Close.assertClose;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Split;
import org.tbdynamics.model.State;
import org.tbdynamics.model.Strata;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.simulation.Simulation;

class DiseaseFreeProofTest {
    private static final double[][] CONTACTS = {{2, 2, 6}, {1, 8, 6}, {0.5, 1, 10}};

    private static ModelBuilder seir() {
        return Model.builder("seir")
                .compartments("S", "E", "I", "R")
                .parameter("A", 100)
                .parameter("mu", 0.02)
                .parameter("beta", 0.001)
                .parameter("k", 0.05)
                .parameter("r", 0.8)
                .parameter("d", 0.1)
                .parameter("m", 0.01)
                .transition("E", "I", "k")
                .transition("I", "R", "r")
                .initial("S", 3000)
                .initial("E", 3000)
                .initial("I", 1000);
    }

    private static ModelBuilder open() {
        return seir().inflow("S", "A").mortality("mu").outflow("I", "d");
    }

    private static Model at(double r0, Model model) {
        return model.with(
                "beta",
                model.parameter("beta").value() * r0 / NextGeneration.of(model).r0());
    }

    /** Requires an exact proof, and a run that ends without infection and within the region. */
    private static Finding assertDiesOut(Model model) {
        Finding finding = GlobalStability.of(model).diseaseFree();
        assertThat(finding.verdict()).as("%s", finding).isEqualTo(Verdict.PROVED);
        assertThat(finding.proofKind()).contains(ProofKind.EXACT);
        State end = Simulation.of(model).until(10_000).run().finalState();
        assertThat(end.value("I / N")).isLessThan(1e-8);
        return finding;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "beta * I * exp(-m * I)",
                "beta * I / (1 + 0.001 * S + m * I)",
                "beta * I / ((1 + 0.001 * S) * (1 + m * I))",
                "beta * I / (1 + m * I^2)",
                "beta * I / sqrt(1 + m * I)",
                "beta * (1 - exp(-m * I / N))",
                "beta * (1 - 0.5 * I / (m + I)) * I"
            })
    void anIncidenceBelowItsLinearisationHasTheSharpThreshold(String force) {
        Model model = open().infection("S", "E", force(force)).build();
        assertDiesOut(at(0.9, model));
        Finding theorem = GlobalStability.of(model).forAllParameters().diseaseFree();
        assertThat(theorem.verdict()).isEqualTo(Verdict.PROVED);
        assertThat(theorem.conditions()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"beta * I * (1 + 10 * m * I)", "beta * I * exp(10 * m * I / (1 + m * I))"})
    void anIncidenceAboveItsLinearisationHasNoTheorem(String force) {
        Model model = at(0.999, open().infection("S", "E", force(force)).build());
        assertThat(GlobalStability.of(model).diseaseFree().verdict()).isEqualTo(Verdict.REFUTED);
        assertThat(GlobalStability.of(model).forAllParameters().diseaseFree().verdict())
                .isNotEqualTo(Verdict.PROVED);
    }

    @Test
    void logisticGrowthNeedsSomeoneToStartFrom() {
        Model model = seir().inflow("S", "m * S * (1 - S / (50 * A))")
                .outflow("E", "mu")
                .outflow("I", "mu")
                .outflow("R", "d")
                .infection("S", "E", bilinear("beta", "I"))
                .build();
        assertThat(assertDiesOut(at(0.9, model)).statement()).endsWith("every solution that starts with some S");
        assertThat(GlobalStability.of(model).forAllParameters().diseaseFree().statement())
                .startsWith("whenever R0 <= 1");
    }

    @Test
    void provesStrataThatMixAndAge() {
        Strata ages = Strata.byAge(0, 5, 15).shares(0.07, 0.13, 0.8).mixing(CONTACTS);
        Split fastOrSlow = Split.of("I", "0.05").rest("E");
        assertDiesOut(at(
                0.9,
                open().infection("S", fastOrSlow, standard("beta", "I")).build().stratify(ages)));
        assertDiesOut(at(
                0.9,
                open().infection("S", fastOrSlow, bilinear("beta", "I"))
                        .transition("R", "S", "0.05")
                        .build()
                        .stratify(ages)));
    }

    @Test
    void provesAGrowingPopulationInProportions() {
        Model model = seir().inflow("S", "0.021 * N")
                .mortality("mu")
                .outflow("I", "d")
                .infection("S", "E", standard("beta", "I"))
                .build();
        assertThat(assertDiesOut(at(0.9, model)).statement()).startsWith("in proportions");
    }

    @Test
    void removesOneDiseaseAtATime() {
        Model model = open().compartments("H", "C")
                .define("tb", "beta * (I + C) / N")
                .infection("S", "E", force("tb"))
                .infection("H", "C", force("tb"))
                .infection("S", "H", standard("0.05", "H + C"))
                .outflow("H", "0.1")
                .outflow("C", "0.3")
                .initial("H", 100)
                .build()
                .with("beta", 1.15);
        assertThat(assertDiesOut(model).certificate().orElseThrow().weights()).containsOnlyKeys("H", "C");
    }

    /** The weights are the time that each of the infected has yet to spend infectious, and v (F - V) has R0's sign. */
    @Test
    void theWeightsAreThoseOfTheTextbook() {
        Model model = open().infection("S", "E", bilinear("beta", "I")).build();
        Finding theorem = GlobalStability.of(model).forAllParameters().diseaseFree();
        assertThat(theorem.statement()).startsWith("whenever R0 <= 1");
        Map<String, Double> values = Map.of("mu", 0.3, "k", 0.7, "r", 1.1, "d", 0.6);
        assertClose(theorem.weights().get("I").evaluate(values), 1 / 2.0, 1e-14);
        assertClose(theorem.weights().get("E").evaluate(values), 0.7 / 2.0, 1e-14);
    }

    /** A backward bifurcation needs one of the conditions to fail, and does occur when one does. */
    @Test
    void reinfectionBecomesAConditionThatRulesOutEndemicStates() {
        Model model = open().parameter("p", 0.4)
                .parameter("sigma", 0.9)
                .infection("S", "E", standard("beta", "I"))
                .infection("E", "I", standard("p * beta", "I"))
                .infection("R", "E", standard("sigma * beta", "I"))
                .build();
        Finding theorem = GlobalStability.of(model).forAllParameters().diseaseFree();
        assertThat(theorem.conditions()).map(Expression::toString).containsExactly("mu * p <= k", "sigma <= 1");
        SplittableRandom random = new SplittableRandom(3);
        int[] counts = new int[2];
        for (int trial = 0; trial < 20; trial++) {
            Map<String, Double> values = new HashMap<>(Map.of("mu", 0.02, "k", 0.05));
            values.put("p", random.nextDouble(6));
            values.put("sigma", random.nextDouble(1.5));
            Model variant = at(0.99, model.with("p", values.get("p")).with("sigma", values.get("sigma")));
            Verdict verdict = GlobalStability.of(variant).diseaseFree().verdict();
            if (theorem.conditions().stream().allMatch(condition -> condition.evaluate(values) == 1)) {
                assertThat(verdict).isEqualTo(Verdict.PROVED);
                counts[0]++;
            }
            counts[1] += verdict == Verdict.REFUTED ? 1 : 0;
        }
        assertThat(counts[0]).isPositive();
        assertThat(counts[1]).isPositive();
    }

    @Test
    void importsMustBeZeroAndAShareWithNoRangeIsAFraction() {
        Model model = open().parameter("q", 0.1)
                .inflow("E", "m * A")
                .infection("S", Split.of("I", "q").rest("E"), bilinear("beta", "I"))
                .build();
        GlobalStability theorems = GlobalStability.of(model).forAllParameters();
        assertThat(theorems.diseaseFree().conditions())
                .map(Expression::toString)
                .containsExactly("m == 0");
        assertThat(theorems.invariantRegion().conditions()).isEmpty();
        assertThat(theorems.persistence().statement()).startsWith("whenever R0 > 1");
    }

    @Test
    void aRangeThatAllowsNoMortalityGivesNoRegion() {
        Model model = seir().parameter("nu", 0.02)
                .within(0, 1)
                .inflow("S", "A")
                .mortality("nu")
                .infection("S", "E", bilinear("beta", "I"))
                .build();
        GlobalStability theorems = GlobalStability.of(model).forAllParameters();
        assertThat(theorems.positivity().verdict()).isEqualTo(Verdict.PROVED);
        assertThat(theorems.invariantRegion().verdict()).isEqualTo(Verdict.UNDECIDED);
        assertThat(theorems.diseaseFree().conditions())
                .map(Expression::toString)
                .containsExactly("0 < nu");
    }

    @Test
    void aFixedRemovalMayDrainAnEmptyCompartment() {
        Model model = open().infection("S", "E", bilinear("beta", "I"))
                .flow("S", "R", "m")
                .build();
        GlobalStability theorems = GlobalStability.of(model).forAllParameters();
        assertThat(theorems.positivity().verdict()).isEqualTo(Verdict.UNDECIDED);
        assertThat(theorems.diseaseFree().verdict()).isEqualTo(Verdict.UNDECIDED);
    }

    @Test
    void rangesThatNothingMeetsGiveNoTheorem() {
        Model model = open().parameter("z", -1)
                .infection("S", "E", bilinear("beta", "I"))
                .transition("R", "S", "-z")
                .build();
        assertThat(GlobalStability.of(model).forAllParameters().diseaseFree().toString())
                .contains("UNDECIDED", "is taken to be positive");
    }
}
