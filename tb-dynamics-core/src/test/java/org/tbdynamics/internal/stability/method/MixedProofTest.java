package org.tbdynamics.internal.stability.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.force;
import static org.tbdynamics.model.Incidence.standard;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.hipparchus.fraction.BigFraction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.internal.stability.certificate.EndemicCore;
import org.tbdynamics.internal.stability.certificate.EndemicCore.Bound;
import org.tbdynamics.internal.stability.certificate.MixedFunction;
import org.tbdynamics.internal.stability.check.MixedChecker;
import org.tbdynamics.internal.stability.proof.Lyapunov;
import org.tbdynamics.internal.stability.proof.Problem;
import org.tbdynamics.internal.stability.proof.Proof;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Incidence;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Split;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.stability.Finding;
import org.tbdynamics.stability.GlobalStability;
import org.tbdynamics.stability.Verdict;

class MixedProofTest {
    static ModelBuilder seir(String name, Incidence incidence) {
        return Model.builder(name)
                .compartments("S", "E", "I", "R")
                .inflow("S", "100")
                .mortality("0.02")
                .infection("S", "E", incidence)
                .transition("E", "I", "0.05")
                .transition("I", "R", "0.8")
                .outflow("I", "0.1")
                .initial("S", 4000)
                .initial("I", 20);
    }

    private static Model closedSirs() {
        return Model.builder("closed SIRS")
                .compartments("S", "I", "R")
                .infection("S", "I", standard("2", "I"))
                .transition("I", "R", "0.8")
                .transition("R", "S", "0.1")
                .initial("S", 990)
                .initial("I", 10)
                .build();
    }

    private static Model media() {
        return seir("media", bilinear("0.001 * exp(-0.01 * I)", "I")).build();
    }

    static Stream<Model> models() {
        return Stream.of(
                closedSirs(),
                media(),
                seir("standard incidence with deaths", standard("5", "I")).build(),
                seir("SEIRS", bilinear("0.001", "I"))
                        .transition("R", "S", "0.1")
                        .build(),
                seir("SEIS", bilinear("0.002", "I"))
                        .transition("I", "S", "0.5")
                        .transition("E", "S", "0.03")
                        .build(),
                seir("power", force("0.0000004 * S^1.01 * I")).build(),
                seir("imports", bilinear("0.001", "I")).inflow("E", "2").build(),
                seir("environment", force("0.0005 * I + W / (500 + W)"))
                        .reservoir("W")
                        .shedding("I", "W", "0.3")
                        .outflow("W", "2")
                        .build());
    }

    static List<Problem> stablePoints(Model model) {
        return points(model, true);
    }

    private static List<Problem> points(Model model, boolean stable) {
        return Equilibria.of(model).all().stream()
                .filter(point -> point.kind() == Equilibrium.Kind.ENDEMIC && point.isStable() == stable)
                .map(point -> new Problem(
                        model,
                        false,
                        new Problem.Point(
                                model.compartments().stream()
                                        .mapToDouble(point.state()::value)
                                        .toArray(),
                                point.jacobian(),
                                point.residual())))
                .toList();
    }

    static boolean holds(Proof proof) {
        Map<String, Boolean> found = new HashMap<>();
        proof.check(found::put);
        return !found.containsValue(false);
    }

    private static boolean isProved(Problem problem) {
        try {
            return holds(MixedProof.find(problem));
        } catch (TbDynamicsException e) {
            return false;
        }
    }

    @ParameterizedTest
    @MethodSource("models")
    void theFunctionFallsAlongARun(Model model) {
        MixedProof proof = MixedProof.find(stablePoints(model).get(0));
        Lyapunov lyapunov = proof.lyapunov().orElseThrow();
        List<Map<String, Double>> states = Stream.of(20.0, 20.001, 25.0, 40.0)
                .map(time -> Simulation.of(model).until(time).run().finalState())
                .map(state -> {
                    Map<String, Double> values = new HashMap<>();
                    model.compartments().forEach(name -> values.put(name, state.value(name)));
                    return values;
                })
                .toList();
        List<Double> heights = Lists.map(states, lyapunov.function()::evaluate);

        assertThat(holds(proof)).isTrue();
        assertThat(heights).isSortedAccordingTo((a, b) -> Double.compare(b, a));
        assertThat(lyapunov.derivative().evaluate(states.get(0)))
                .isCloseTo((heights.get(1) - heights.get(0)) / 0.001, withinPercentage(1));
    }

    @Test
    void standardIncidenceWithDeathsIsProvedThroughThePublicCall() {
        Finding finding =
                GlobalStability.of(seir("deaths", standard("5", "I")).build()).endemic();

        assertThat(finding.verdict()).isEqualTo(Verdict.PROVED);
        assertThat(finding.reason()).contains("outward-rounded");
        assertThat(finding.toLatex()).contains("Krawczyk");
    }

    /** The function is strict, so a slight change leaves it valid. These are large. */
    @Test
    void anAlteredWeightFails() {
        MixedProof proof = MixedProof.find(stablePoints(closedSirs()).get(0));

        for (String name : proof.lyapunov().orElseThrow().weights().keySet()) {
            assertThat(holds(proof.withWeight(name, 1e4))).as(name).isFalse();
            assertThat(holds(proof.withWeight(name, -1e3))).as(name).isFalse();
        }
    }

    @Test
    void anAlteredRegionOrEquilibriumFails() {
        Model model = media();
        Problem problem = stablePoints(model).get(0);
        double[] state = problem.equilibrium().state();
        MixedFunction function = MixedProof.find(problem).function();
        EndemicCore core = function.core();
        Bound least = core.least();
        Bound most = core.most();
        BigFraction more = new BigFraction(1001, 1000);
        List<EndemicCore> altered = List.of(
                with(core, false, least, new Bound(most.limit().divide(more), most.rate())),
                with(core, false, least, new Bound(most.limit(), most.rate().negate())),
                with(core, false, new Bound(least.limit().multiply(more), least.rate()), most),
                with(core, true, most, most),
                new EndemicCore(core.members(), List.of(), false, least, most, List.of()),
                new EndemicCore(List.of(0, 1, 3), List.of(2), false, least, most, List.of()));
        double[] moved = state.clone();
        moved[2] *= 1.0001;

        assertThat(passes(model, state, function)).isTrue();
        assertThat(passes(model, moved, function)).isFalse();
        assertThat(altered)
                .noneMatch(other ->
                        passes(model, state, new MixedFunction(other, function.volterra(), function.quadratic())));
    }

    private static EndemicCore with(EndemicCore core, boolean closed, Bound least, Bound most) {
        return new EndemicCore(core.members(), core.followers(), closed, least, most, core.reservoirs());
    }

    private static boolean passes(Model model, double[] state, MixedFunction function) {
        return !MixedChecker.check(model, state, function, 1_000_000)
                .hypotheses()
                .containsValue(false);
    }

    /** The method is called directly, so that no refutation gets in first. */
    @Test
    void aSecondAttractorIsNeverMissed() {
        Model backward = seir("saturated treatment", bilinear("0.0005", "I"))
                .flow("I", "R", "2 * I / (1 + 0.5 * I)")
                .build();
        Model quadratic =
                seir("I squared", force("0.0001 * I^2 / (1 + 0.001 * I^2)")).build();

        for (Model model : List.of(backward, quadratic)) {
            assertThat(stablePoints(model)).hasSize(1).noneMatch(MixedProofTest::isProved);
        }
    }

    @Test
    void aCycleIsNeverProvedAway() {
        Model staged = Model.builder("three stages of immunity")
                .compartments("S", "I", "R1", "R2", "R3")
                .infection("S", "I", bilinear("1030", "I"))
                .transition("I", "R1", "1000")
                .transition("R1", "R2", "1")
                .transition("R2", "R3", "1")
                .transition("R3", "S", "1")
                .initial("S", 0.99)
                .initial("I", 0.01)
                .build();

        assertThat(points(staged, false)).hasSize(1).noneMatch(MixedProofTest::isProved);
    }

    /**
     * The extra infection is confined to a narrow band of I, far from the equilibrium, where it makes a second stable
     * one. A function for the model without it passes every hypothesis but the last.
     */
    @Test
    void theBoxesFindANarrowBandOfTrouble() {
        ModelBuilder plain = Model.builder("SIS")
                .compartments("S", "I")
                .inflow("S", "100")
                .mortality("0.02")
                .infection("S", "I", bilinear("0.0002", "I"))
                .transition("I", "S", "0.8");
        Problem problem = stablePoints(plain.build()).get(0);
        MixedFunction function = MixedProof.find(problem).function();
        Model banded = plain.infection("S", "I", force("0.01 * I * exp(-(I - 3000)^2)"))
                .build();

        MixedChecker.Outcome outcome =
                MixedChecker.check(banded, problem.equilibrium().state(), function, 1_000_000);

        assertThat(outcome.radius()).isPositive();
        assertThat(outcome.hypotheses()).containsValue(false);
    }

    @Test
    void noRunContradictsAProofAtRandomValues() {
        SplittableRandom random = new SplittableRandom(17);
        int proved = 0;
        for (int trial = 0; trial < 8; trial++) {
            Model model = Model.builder("random")
                    .compartments("S", "E", "I")
                    .parameter("beta", random.nextDouble(4, 20))
                    .parameter("f", random.nextDouble(0.05, 0.3))
                    .parameter("p", random.nextDouble(0, 0.4))
                    .inflow("S", "100")
                    .mortality("0.02")
                    .infection("S", Split.of("I", "f").rest("E"), standard("beta", "I"))
                    .infection("E", "I", standard("p * f * beta", "I"))
                    .transition("E", "I", "0.01")
                    .transition("I", "S", "1")
                    .outflow("I", "0.1")
                    .build();
            for (Problem problem : Lists.filter(stablePoints(model), MixedProofTest::isProved)) {
                proved++;
                for (double infectious : new double[] {1e-6, 1e4}) {
                    Model start = model.withInitial("S", 3000).withInitial("I", infectious);
                    assertThat(Simulation.of(start)
                                    .until(5000)
                                    .run()
                                    .finalState()
                                    .value("I"))
                            .isCloseTo(problem.equilibrium().state()[2], withinPercentage(0.01));
                }
            }
        }
        assertThat(proved).isGreaterThan(3);
    }
}
