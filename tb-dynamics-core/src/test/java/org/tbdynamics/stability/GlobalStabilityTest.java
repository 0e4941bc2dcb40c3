package org.tbdynamics.stability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.force;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.hipparchus.analysis.differentiation.Gradient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.stability.certificate.AffineForm;
import org.tbdynamics.internal.stability.certificate.LyapunovFunction;
import org.tbdynamics.internal.stability.check.ComparisonBounds;
import org.tbdynamics.internal.stability.check.RateProperties;
import org.tbdynamics.internal.stability.proof.Problem;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Split;
import org.tbdynamics.model.State;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.testing.RandomModel;
import org.tbdynamics.testing.Textbook;

class GlobalStabilityTest {
    private final Model bilinear = Textbook.fastSlow()
            .infection("S", Split.of("I", "f").rest("E"), bilinear("beta / 70000", "I"))
            .replacing("infection")
            .build();

    @Test
    void bistabilityRefutesBothPoints() {
        GlobalStability stability =
                GlobalStability.of(Textbook.exogenousReinfection().build());
        assertThat(stability.diseaseFree().verdict()).isEqualTo(Verdict.REFUTED);
        assertThat(stability.diseaseFree().otherEquilibrium().orElseThrow().value("I"))
                .isPositive();
        assertThat(stability.endemic().verdict()).isEqualTo(Verdict.REFUTED);
    }

    @Test
    void anOscillationRefutesTheEndemicPoint() {
        Finding finding = GlobalStability.of(Textbook.stagedWaning().build()).endemic();
        assertThat(finding.verdict()).isEqualTo(Verdict.REFUTED);
        assertThat(finding.unstableEigenvalue().orElseThrow().getImaginary()).isNotZero();
    }

    @Test
    void theLinearFunctionIsTheLeftPerronVector() {
        Model model = Textbook.fastSlow().build().with("beta", 2);
        Map<String, Double> weights = GlobalStability.of(model)
                .diseaseFree()
                .certificate()
                .orElseThrow()
                .weights();
        assertClose(
                weights.get("E") / weights.get("I"),
                0.003 / (0.003 + 1.0 / 70 + NextGeneration.of(model).growthRate()),
                1e-10);
    }

    @Test
    void aClosedPopulationIsDecidedForItsOwnSize() {
        Finding finding = GlobalStability.of(Textbook.stagedWaning().build().with("beta", 0.9))
                .diseaseFree();
        assertThat(finding.toString()).startsWith("PROVED").contains("initial size", "N <= 1");
    }

    @Test
    void saysWhichConditionFailed() {
        Model exponential = Textbook.fastSlow()
                .infection("S", "E", force("1e-3 * (1 - exp(-I))"))
                .build();
        assertThat(GlobalStability.of(exponential).endemic().toString())
                .startsWith("UNDECIDED")
                .contains("flow 'S->E'");
        Model atThreshold = Textbook.fastSlow().build().with("beta", 7 / Textbook.fastSlowR0());
        assertThat(GlobalStability.of(atThreshold).diseaseFree().toString())
                .startsWith("UNDECIDED")
                .contains("zero");
        assertThat(GlobalStability.of(Textbook.fastSlow().flow("I", "R", "1").build())
                        .positivity()
                        .toString())
                .startsWith("UNDECIDED")
                .contains("drains", "I->R#2");
        assertThat(GlobalStability.of(Textbook.closedSir().inflow("S", "1").build())
                        .invariantRegion()
                        .verdict())
                .isEqualTo(Verdict.UNDECIDED);
        assertRefused(
                () -> GlobalStability.of(Textbook.fastSlow().outflow("I", "t").build())
                        .endemic(),
                "frozenAt");
    }

    @Test
    void aConservedFunctionFailsLaSallesStep() {
        // Lotka and Volterra's own model: V is constant, and every other orbit is a cycle.
        Model model = Model.builder("m")
                .compartments("S", "I")
                .inflow("S", "S")
                .infection("S", "I", bilinear("1", "I"))
                .outflow("I", "1")
                .initial("S", 1)
                .build();
        Equilibrium centre = Equilibria.of(model).endemic().get(0);
        Problem.Point point = new Problem.Point(centre.state().toArray(), centre.jacobian(), centre.residual());
        Certificate certificate = new Certificate(
                centre,
                new FloatingPointProof(
                        new Problem(model, false, point),
                        ComparisonBounds.of(new RateProperties(model)),
                        new LyapunovFunction(Map.of(AffineForm.of(0), 1.0, AffineForm.of(1), 1.0), List.of())));
        assertThat(certificate.check())
                .filteredOn(hypothesis -> !hypothesis.holds())
                .first()
                .asString()
                .contains("LaSalle");
    }

    @Test
    void derivesTheRegionOfPeopleAndReservoirs() {
        Model model = Textbook.fastSlow()
                .reservoir("W")
                .shedding("I", "W", "3")
                .outflow("W", "2")
                .build();
        assertThat(GlobalStability.of(model).invariantRegion().toString())
                .startsWith("PROVED")
                .contains("N >= 13461.5, N <= 70000, W <= 105000");
    }

    @Test
    void persistenceNeedsEveryStrainToLeadToOneThatGrows() {
        assertThat(GlobalStability.of(bilinear).persistence().verdict()).isEqualTo(Verdict.PROVED);
        Model withWeakStrain = bilinear.toBuilder()
                .compartments("J")
                .infection("S", "J", bilinear("1e-9", "J"))
                .build();
        assertThat(GlobalStability.of(withWeakStrain).persistence().verdict()).isEqualTo(Verdict.UNDECIDED);
    }

    @Test
    void aCandidateIsDifferentiatedAndRefutedIfItEverGrows() {
        GlobalStability stability = GlobalStability.of(bilinear);
        String susceptible = "(f * mu + k) / (k + mu) * (S - S_star * log(S))";
        String rest = " + k / (k + mu) * (E - E_star * log(E)) + I - I_star * log(I)";
        assertThat(stability.candidate(susceptible + rest).counterexample()).isEmpty();
        Candidate wrong = stability.candidate("1.05 * " + susceptible + rest);
        State state = wrong.counterexample().orElseThrow();
        State later = Simulation.of(bilinear)
                .from(state)
                .until(1e-6)
                .tolerance(1e-13, 1e-20)
                .finalState();
        assertThat(later.value(wrong.function())).isGreaterThan(state.value(wrong.function()));
        assertThat(stability.candidate("R").derivative()).hasToString("r * I - mu * R");
        assertRefused(() -> stability.candidate("Q"), "unknown name");
        assertRefused(() -> stability.candidate("I * t"), "time");
    }

    @ParameterizedTest
    @EnumSource(LiMuldowney.Norm.class)
    void theLiMuldowneyQuantityOfALinearModelHasItsClosedForm(LiMuldowney.Norm norm) {
        Model model = Model.builder("m")
                .compartments("A", "B", "C")
                .inflow("A", "1")
                .transition("A", "B", "1")
                .transition("B", "C", "2")
                .outflow("C", "4")
                .initial("A", 1)
                .build();
        // Scaled, the compound has the diagonal -3, -5, -6, and below it 2 * 2 and 1 / 2.
        double expected = switch (norm) {
            case SUM -> 1;
            case MAXIMUM -> -1;
            case MIXED -> -0.5;
        };
        LiMuldowney.Evidence evidence = LiMuldowney.of(model)
                .scaling("1", "2", "1")
                .norm(norm)
                .until(60)
                .run();
        assertClose(evidence.largest(), expected, 1e-9);
        assertThat(evidence.toString()).contains("not a proof");
    }

    @Test
    void aScalingAddsItsOwnGrowthRate() {
        Model model = Model.builder("m")
                .compartments("A", "B")
                .outflow("A", "1")
                .outflow("B", "2")
                .initial("A", 1)
                .build();
        assertClose(LiMuldowney.of(model).scaling("A").until(3).run().largest(), -4, 1e-9);
        assertRefused(() -> LiMuldowney.of(model).scaling("1", "1").until(1).run(), "1 entries");
    }

    @Test
    void whateverIsProvedOfRandomModelsIsTrue() {
        int[] proved = new int[2];
        for (long seed = 0; seed < Integer.getInteger("random.models", 120); seed++) {
            RandomModel random = RandomModel.open(seed, 3);
            GlobalStability stability = GlobalStability.of(random.model());
            // The check on boxes is slow, so only the first few models get as far as that.
            List<Finding> findings = seed < 3 || hasVolterraFunction(random.model())
                    ? List.of(stability.diseaseFree(), stability.endemic())
                    : List.of(stability.diseaseFree());
            for (int i = 0; i < findings.size(); i++) {
                if (findings.get(i).verdict() == Verdict.PROVED) {
                    proved[i]++;
                    assertSound(random, findings.get(i), new SplittableRandom(seed));
                }
            }
        }
        assertThat(proved[0]).isGreaterThan(20);
        assertThat(proved[1]).isGreaterThan(10);
    }

    private static boolean hasVolterraFunction(Model model) {
        try {
            return Equilibria.of(model).endemic().stream()
                    .map(point -> new Problem.Point(point.state().toArray(), point.jacobian(), point.residual()))
                    .map(point -> FloatingPointProof.volterra(new Problem(model, false, point)))
                    .anyMatch(proof -> Finding.check(proof).stream().allMatch(Hypothesis::holds));
        } catch (TbDynamicsException e) {
            return false;
        }
    }

    private static void assertSound(RandomModel random, Finding finding, SplittableRandom draws) {
        Model model = random.model();
        Certificate certificate = finding.certificate().orElseThrow();
        Expression function = certificate.function();
        Expression stated = certificate.derivative();
        List<Expression> gradient =
                model.compartments().stream().map(function::derivative).toList();
        double[] rest = certificate.equilibrium().state().toArray();
        Predicate<State> inRegion = state -> finding.region().stream().allMatch(bound -> state.value(bound) != 0);
        for (int i = 0; i < 100; i++) {
            State state = model.state(
                    0,
                    Arrays.stream(rest)
                            .map(value -> (value + 0.1) * Math.exp(draws.nextDouble(-3, 0.5)))
                            .toArray());
            Gradient[] rates = random.oracle(state.toArray());
            double change = IntStream.range(0, rest.length)
                    .mapToDouble(j -> state.value(gradient.get(j)) * rates[j].getValue())
                    .sum();
            assertThat(change).isCloseTo(state.value(stated), within(1e-8 * (1 + Math.abs(change))));
            assertThat(change <= 1e-9 || !inRegion.test(state)).isTrue();
        }
        Trajectory run =
                Simulation.of(model).until(20_000).tolerance(1e-10, 1e-13).run();
        List<Double> along = IntStream.range(0, 200)
                .mapToObj(run::state)
                .dropWhile(inRegion.negate())
                .map(state -> state.value(function))
                .toList();
        assertThat(IntStream.range(1, along.size())).allMatch(i -> along.get(i) <= along.get(i - 1) + 1e-8);
        assertClose(run.finalState().toArray(), rest, 1e-6, 1e-8);
        assertThat(Equilibria.of(model).endemic())
                .hasSize(certificate.equilibrium().kind() == Equilibrium.Kind.DISEASE_FREE ? 0 : 1);
        // A function that is checked on boxes falls with a margin, and is still valid after a slight change.
        boolean margin =
                certificate.equilibrium().kind() != Equilibrium.Kind.DISEASE_FREE && !hasVolterraFunction(model);
        certificate
                .weights()
                .forEach((name, weight) -> assertThat(certificate
                                .withWeight(name, margin ? -1e9 : weight * 1.0001)
                                .isValid())
                        .as(name)
                        .isFalse());
    }

    @Test
    void aFlowThatIsSwitchedOffImportsNothing() {
        Supplier<ModelBuilder> fading = () -> Model.builder("fading")
                .compartments("S", "E", "I", "R")
                .parameter("w", 0)
                .inflow("S", "10")
                .infection("S", "E", bilinear("0.0005", "I"))
                .transition("E", "I", "0.5")
                .transition("I", "R", "1")
                .mortality("0.02")
                .initial("S", 500)
                .initial("I", 1);
        for (ModelBuilder variant : List.of(
                fading.get().transition("S", "E", "w"),
                fading.get().inflow("R", "5").transition("R", "I", "w"))) {
            assertThat(GlobalStability.of(variant.build()).persistence().verdict())
                    .isEqualTo(Verdict.REFUTED);
            assertThat(GlobalStability.of(variant.build().with("w", 0.01))
                            .persistence()
                            .verdict())
                    .isEqualTo(Verdict.PROVED);
        }
        GlobalStability harmless = GlobalStability.of(fading.get()
                .reservoir("W")
                .inflow("W", "3")
                .outflow("W", "1")
                .infection("S", "E", bilinear("w", "W"))
                .build());
        assertThat(harmless.persistence().verdict()).isEqualTo(Verdict.REFUTED);
        assertThat(harmless.endemic().verdict()).isNotEqualTo(Verdict.PROVED);
        assertThat(harmless.diseaseFree().verdict()).isNotEqualTo(Verdict.REFUTED);
    }
}
