package org.tbdynamics.reproduction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.force;
import static org.tbdynamics.model.Incidence.standard;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.State;
import org.tbdynamics.model.Strata;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.stochastic.Extinction;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Prior;
import org.tbdynamics.uncertainty.Sensitivity;

class GrowingPopulationTest {
    private static final Model PLAIN = seir().inflow("S", "b * N").build();
    private static final Model VACCINATED = vaccinated().build();

    /** Only adults give birth, and the old die faster, so the growth rate is the root of a cubic. */
    private static final Model BY_AGE = seir()
            .parameter("fertility", 0.06)
            .inflow("S", "0")
            .build()
            .stratify(Strata.byAge(0, 15, 50).multiply("mu", 1, 0.5, 3).susceptibility(0.3, 1, 0.6))
            .toBuilder()
            .inflow("S_0_14", "fertility * (S_15_49 + E_15_49 + R_15_49)")
            .build();

    private static final Model CONCENTRATION = seir().inflow("S", "b * N")
            .reservoir("W")
            .flow(null, "W", "3 * I / N")
            .outflow("W", "v")
            .infection("S", "E", bilinear("0.005", "W"))
            .named("by air")
            .build();

    private static final Model IMITATION =
            vaccinated().flow("S", "V", "0.1 * S * V / N").named("imitation").build();

    private static final List<Model> MODELS = List.of(
            PLAIN,
            VACCINATED.with("b", 0.012),
            vaccinated().outflow("V", "0.002").build(),
            BY_AGE,
            CONCENTRATION,
            IMITATION);

    private static ModelBuilder uninfectable() {
        return Model.builder("SEIR")
                .compartments("S", "E", "I", "R")
                .parameter("b", 0.025)
                .parameter("mu", 0.02)
                .parameter("beta", 5)
                .parameter("k", 0.05)
                .parameter("d", 0.1)
                .parameter("r", 0.8)
                .parameter("v", 0.03)
                .initial("S", 4000)
                .initial("I", 1e-6)
                .mortality("mu")
                .transition("E", "I", "k")
                .outflow("I", "d")
                .transition("I", "R", "r");
    }

    private static ModelBuilder seir() {
        return uninfectable().infection("S", "E", standard("beta", "I"));
    }

    private static ModelBuilder vaccinated() {
        return seir().compartments("V").inflow("S", "b * N").transition("S", "V", "v");
    }

    @Test
    void anAbsoluteFlowStaysHomogeneousInStrata() {
        Model treated = seir().inflow("S", "b * N")
                .flow("I", "R", "min(I, 0.1 * N)")
                .named("treatment")
                .build();
        assertClose(NextGeneration.of(treated.stratify(Strata.byAge(0, 15))).r0(), 5 * 0.05 / (0.07 * 1.92), 1e-10);
    }

    @Test
    void bothThresholdsHaveTheirTextbookFormulas() {
        NextGeneration numbers = NextGeneration.of(PLAIN);
        assertClose(numbers.r0(), 5 * 0.05 / (0.07 * 0.92), 1e-14);
        assertClose(numbers.inProportions().r0(), 5 * 0.05 / (0.075 * 0.925), 1e-14);
        assertThat(numbers.formula().expression().names()).containsExactlyInAnyOrder("beta", "k", "mu", "d", "r");
        assertThat(numbers.inProportions().formula().expression().names())
                .containsExactlyInAnyOrder("beta", "k", "b", "d", "r");
        assertThat(numbers.toString()).contains("in proportions: S = 1", "grows at the rate 0.005");
        assertThat(NextGeneration.of(PLAIN.with("b", 0.01)).toString()).contains("shrinks at the rate 0.01");
    }

    @Test
    void theStableAgeDistributionSolvesTheEulerLotkaEquation() {
        NextGeneration generation = NextGeneration.of(BY_AGE);
        double g = generation.populationGrowthRate();
        double adultsPerChild = 1 / 15.0 / (g + 0.01 + 1 / 35.0);
        assertClose(0.06 * adultsPerChild / (g + 0.02 + 1 / 15.0), 1, 1e-13);
        State shares = generation.diseaseFreeState();
        assertClose(shares.value("S_15_49") / shares.value("S_0_14"), adultsPerChild, 1e-13);
        assertClose(shares.value("N"), 1, 1e-14);
    }

    @Test
    void eachThresholdSeparatesGrowthFromDeclineInASimulation() {
        for (Model model : MODELS) {
            for (double factor : new double[] {0.98, 1.02}) {
                assertThat(growth(critical(model, same -> same, factor), state -> state.value("I")) > 1)
                        .isEqualTo(factor > 1);
                assertThat(growth(
                                        critical(model, NextGeneration::inProportions, factor),
                                        state -> state.value("I") / state.value("N"))
                                > 1)
                        .isEqualTo(factor > 1);
            }
        }
    }

    private static Model critical(Model model, UnaryOperator<NextGeneration> option, double factor) {
        double beta =
                option.apply(NextGeneration.of(model)).criticalValue("beta").orElseThrow();
        return model.with("beta", factor * beta);
    }

    private static double growth(Model model, ToDoubleFunction<State> measure) {
        Trajectory run = Simulation.of(model).tolerance(1e-9, 1e-30).until(900).run();
        return measure.applyAsDouble(run.state(900)) / measure.applyAsDouble(run.state(800));
    }

    @Test
    void elasticitiesAgreeWithFiniteDifferences() {
        for (Model model : MODELS) {
            assertElasticities(model, same -> same);
            assertElasticities(model, NextGeneration::inProportions);
        }
        Model barren = seir().compartments("V")
                .inflow("S", "b * S")
                .transition("S", "V", "v")
                .infection("V", "E", standard("0.5 * beta", "I"))
                .build();
        assertElasticities(barren, NextGeneration::inProportions);
        assertElasticities(VACCINATED.with("b", 0.02), same -> same);
        assertElasticities(VACCINATED.with("b", 0.02), NextGeneration::inProportions);
    }

    private static void assertElasticities(Model model, UnaryOperator<NextGeneration> option) {
        NextGeneration generation = option.apply(NextGeneration.of(model));
        generation.elasticities().forEach((name, exact) -> {
            double value = model.parameter(name).value();
            double above = option.apply(NextGeneration.of(model.with(name, value * (1 + 1e-5))))
                    .r0();
            double below = option.apply(NextGeneration.of(model.with(name, value * (1 - 1e-5))))
                    .r0();
            assertThat(exact).as(name).isCloseTo((above - below) / 2e-5 / generation.r0(), within(1e-7));
        });
    }

    @Test
    void aFormulaHoldsAtOtherValuesThanThoseItWasDerivedAt() {
        for (Model model : List.of(VACCINATED, VACCINATED.with("b", 0.02), MODELS.get(2), CONCENTRATION)) {
            Model other = model.with("b", 0.031).with("mu", 0.017).with("v", 0.2);
            for (UnaryOperator<NextGeneration> option :
                    List.<UnaryOperator<NextGeneration>>of(same -> same, NextGeneration::inProportions)) {
                String formula =
                        option.apply(NextGeneration.of(model)).formula().toString();
                assertClose(
                        other.initialState().value(formula),
                        option.apply(NextGeneration.of(other)).r0(),
                        1e-11);
            }
        }
    }

    @Test
    void theCompiledMethodAgreesWithTheGeneralOne() {
        InfectedSubsystem partition = InfectedSubsystem.of(Internals.structure(VACCINATED));
        for (double b : new double[] {0.001, 0.0199, 0.0201, 0.5}) {
            Model model = VACCINATED.with("b", b);
            for (boolean inProportions : new boolean[] {false, true}) {
                double exit = inProportions ? b : 0.02;
                double expected = 5 * b / (b + 0.03) * 0.05 / ((0.05 + exit) * (0.9 + exit));
                assertClose(partition.directRadius(Internals.parameters(model), inProportions), expected, 1e-13);
                assertClose(
                        new DiseaseFreeLinearisation(model, partition, false, inProportions).radius.get(),
                        expected,
                        1e-13);
            }
        }
    }

    @Test
    void r0IsContinuousWhereBirthsBalanceDeaths() {
        for (double gap : new double[] {0, 2e-16, 1e-14, 1e-13, 3e-13, 1e-12, 1e-11, 1e-10}) {
            for (double b : new double[] {0.02 * (1 + gap), 0.02 * (1 - gap)}) {
                assertClose(NextGeneration.of(VACCINATED.with("b", b)).r0(), 0.4 * 0.25 / (0.07 * 0.92), 1e-9);
                assertClose(NextGeneration.of(VACCINATED.with("b", b)).elasticity("b"), 0.6, 1e-8);
                assertClose(
                        NextGeneration.of(PLAIN.with("b", b)).inProportions().elasticity("b"),
                        -2 / 7.0 - 2 / 92.0,
                        1e-8);
            }
        }
    }

    @Test
    void samplesOnBothSidesOfTheBalanceAllCount() {
        Sensitivity study = Sensitivity.of(VACCINATED)
                .vary("b", Prior.uniform(0.01, 0.03))
                .vary("beta", Prior.uniform(4, 6))
                .samples(256);
        Outcome closedForm = Outcome.of(
                "closed form",
                model -> model.initialState().value("beta * b / (b + v) * k / ((k + mu) * (mu + d + r))"));
        assertClose(
                study.prcc(Outcome.r0()).coefficient("b"),
                study.prcc(closedForm).coefficient("b"),
                1e-12);
        assertClose(
                study.sobol(Outcome.r0()).total("b"), study.sobol(closedForm).total("b"), 1e-10);
    }

    @Test
    void aTypeNumberOfTheOnlyTypeIsTheThreshold() {
        assertClose(NextGeneration.of(PLAIN).typeReproductionNumber("E"), 0.25 / (0.07 * 0.92), 1e-13);
        assertClose(
                NextGeneration.of(PLAIN).inProportions().typeReproductionNumber("E"), 0.25 / (0.075 * 0.925), 1e-13);
    }

    @Test
    void oneCaseDiesOutWithTheProbabilityOfItsBranchingProcess() {
        var fate = Extinction.of(PLAIN).introduce("I", 1).run();
        assertClose(fate.probability(), 0.07 * 0.92 / 0.25, 1e-10);
        assertThat(fate.warnings()).isEmpty();
    }

    @Test
    void partsThatGrowAlikeKeepTheirInitialShares() {
        Model model = twoGroups("N").build();
        NextGeneration generation = NextGeneration.of(model);
        assertClose(generation.r0(), (2 * 0.25 + 3 * 0.75) / 1.02, 1e-10);
        assertThat(generation.warnings()).anyMatch(warning -> warning.contains("initial state"));
        assertClose(generation.elasticity("mu"), -0.02 / 1.02, 1e-8);
        assertRefused(() -> generation.elasticity("b1"), "'b1'", "different rates");
        assertClose(NextGeneration.of(model.with("b1", 0.025)).r0(), 3 / 1.02, 1e-13);
        assertRefused(
                () -> NextGeneration.of(twoGroups("S1 + I1").build().with("b1", 0.025))
                        .r0(),
                "S1 + I1",
                "tends to 0");
    }

    private static ModelBuilder twoGroups(String contacts) {
        return Model.builder("Two groups")
                .compartments("S1", "I1", "S2", "I2")
                .parameter("b1", 0.03)
                .parameter("mu", 0.02)
                .initial("S1", 100)
                .initial("S2", 300)
                .inflow("S1", "b1 * (S1 + I1)")
                .inflow("S2", "0.03 * (S2 + I2)")
                .mortality("mu")
                .transition("I1", "S1", "1")
                .transition("I2", "S2", "1")
                .infection("S1", "I1", standard("2", "I1 + I2", contacts))
                .infection("S2", "I2", standard("3", "I1 + I2"));
    }

    @Test
    void refusalsNameTheirCause() {
        Model massAction = uninfectable()
                .infection("S", "E", bilinear("beta", "I"))
                .inflow("S", "b * N")
                .build();
        assertRefused(() -> NextGeneration.of(massAction).r0(), "grows without bound", "'S->E'", "standard incidence");
        assertRefused(() -> NextGeneration.of(massAction.with("b", 0.01)).r0(), "dies out", "standard incidence");
        assertRefused(
                () -> NextGeneration.of(seir().inflow("S", "1 + b * N").build()).r0(), "'->S'", "not in proportion");
        Model outlived = Model.builder("The infected outlive the rest")
                .compartments("S", "I")
                .initial("S", 1)
                .inflow("S", "0.1 * S")
                .outflow("S", "0.5")
                .outflow("I", "0.2")
                .infection("S", "I", force("0.1 * I / N"))
                .build();
        assertClose(NextGeneration.of(outlived).r0(), 0.5, 1e-14);
        assertRefused(() -> NextGeneration.of(outlived).inProportions().r0(), "faster than the infected are removed");
        assertRefused(
                () -> NextGeneration.of(PLAIN).inProportions().effective(PLAIN.initialState()), "inProportions()");
    }

    @Test
    void whatNothingReadsDoesNotHaveToSettle() {
        for (String births : List.of("100", "b * N", "mu * N")) {
            NextGeneration generation = NextGeneration.of(seir().inflow("S", births)
                    .reservoir("personYears")
                    .shedding("S", "personYears", "1")
                    .reservoir("waste")
                    .inflow("waste", "6")
                    .outflow("waste", "2")
                    .build());
            assertClose(generation.r0(), 0.25 / (0.07 * 0.92), 1e-13);
            assertClose(generation.elasticity("beta"), 1, 1e-12);
            assertThat(generation.formula().expression().names())
                    .containsExactlyInAnyOrder("beta", "k", "mu", "d", "r");
            assertThat(generation.warnings()).singleElement().asString().contains("personYears");
            assertClose(generation.diseaseFreeState().value("waste"), births.equals("b * N") ? 0 : 3, 1e-12);
        }
    }

    @Test
    void logisticGrowthGivesAFormulaInTheCapacity() {
        ModelBuilder[] forms = {
            uninfectable().inflow("S", "b * S * max(0, 1 - N / K)"),
            uninfectable().inflow("S", "mu * S + b * S * (1 - S / K)"),
            uninfectable().compartments("V").transition("S", "V", "v").inflow("S", "b * N * (1 - N / K)"),
            uninfectable().compartments("V").transition("S", "V", "v").inflow("S", "0.1 * S * (1 - S / K)")
        };
        double[] susceptible = {700 * 0.2, 700, 700 * 0.2 * 0.4, 700 * 0.5};
        for (int i = 0; i < forms.length; i++) {
            Model model = forms[i].parameter("K", 5000)
                    .infection("S", "E", bilinear("beta", "I"))
                    .build();
            String formula = NextGeneration.of(model).formula().toString();
            assertClose(
                    model.with("K", 700).initialState().value(formula), susceptible[i] * 0.25 / (0.07 * 0.92), 1e-12);
        }
    }
}
