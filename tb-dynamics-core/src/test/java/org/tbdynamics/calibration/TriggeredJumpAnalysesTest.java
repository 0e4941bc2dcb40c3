package org.tbdynamics.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.standard;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.tbdynamics.control.OptimalControl;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.model.Jump;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Strata;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.scenario.Comparison;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.stability.GlobalStability;
import org.tbdynamics.stochastic.StochasticSimulation;
import org.tbdynamics.uncertainty.Ensemble;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Prior;
import org.tbdynamics.uncertainty.Sensitivity;

/** Puts jumps that the state brings about to each analysis. */
class TriggeredJumpAnalysesTest {
    /** X grows from 1 at the rate r, and at the rate 0.1 r once it has passed the level. Y then becomes X. */
    private static final Model BRAKED = Model.builder("braked")
            .compartments("X")
            .reservoir("on")
            .reservoir("Y")
            .parameter("r", 0.5)
            .parameter("level", 4)
            .inflow("X", "r * (1 - 0.9 * on) * X")
            .initial("X", 1)
            .jump(Jump.named("brake").when("X > level").set("on", "1").set("Y", "X"))
            .build();

    private static final Model LOCKDOWN = Model.builder("SIR")
            .compartments("S", "I", "R")
            .reservoir("on")
            .parameter("effect", 0.7)
            .parameter("level", 500)
            .infection("S", "I", standard("0.5 * (1 - effect * on)", "I"))
            .transition("I", "R", "0.25")
            .jump(Jump.named("start").when("I > level").set("on", "1"))
            .jump(Jump.named("stop").when("I < 100").set("on", "0"))
            .initial("S", 9990)
            .initial("I", 10)
            .build();

    private static double braked(double r, double level, double time) {
        return Math.min(Math.exp(r * time), Math.pow(level, 0.9) * Math.exp(0.1 * r * time));
    }

    private static TimeSeries series(DoubleUnaryOperator value, double... times) {
        return TimeSeries.of(times, Arrays.stream(times).map(value).toArray());
    }

    private static Calibration calibration(Model model) {
        return Calibration.of(model).estimate("r", Prior.uniform(0.2, 1)).estimate("level", Prior.uniform(2, 8));
    }

    @Test
    void gradientsIncludeTheMovingSwitchAndAreOneSidedNextToIt() {
        double at = Math.log(4) / 0.5;
        Predictor predictor = calibration(BRAKED)
                .observe("X", series(time -> 1, 1, 6))
                .observe("Y", series(time -> 1, at - 1e-6, at + 1e-6))
                .objective()
                .predictor();
        double[][] found = predictor.predict(new double[] {0.5, 4}, new double[] {1, 1}).derivatives;
        double late = braked(0.5, 4, 6);
        double[][] expected = {{Math.exp(0.5), 0}, {0.6 * late, 0.9 * late / 4}, {0, 0}, {0, 1}};
        for (int i = 0; i < expected.length; i++) {
            assertThat(found[i]).containsExactly(expected[i], within(1e-6));
        }
    }

    @Test
    void aFitAndItsPosteriorRecoverAThreshold() {
        Fit fit = calibration(BRAKED)
                .observe("X", series(time -> braked(0.6, 5, time), 1, 2, 4, 6, 8), Noise.normal(0.02))
                .run();
        assertThat(fit.value("r")).isCloseTo(0.6, within(1e-4));
        assertThat(fit.value("level")).isCloseTo(5, within(1e-3));
        Posterior posterior =
                Sampler.of(fit).chains(2).warmUp(100).draws(100).seed(1).run();
        assertThat(posterior.mean("level")).isCloseTo(5, within(0.01));
    }

    @Test
    void eachSampleOfAnEnsembleSwitchesAtItsOwnTime() {
        Outcome late = Outcome.value("X", 6);
        Ensemble ensemble = Sensitivity.of(BRAKED)
                .vary("level", Prior.uniform(2, 30))
                .samples(300)
                .run(late);
        assertThat(ensemble.values(late))
                .containsExactly(
                        Arrays.stream(ensemble.input("level"))
                                .map(level -> braked(0.5, level, 6))
                                .toArray(),
                        within(1e-4));
    }

    @Test
    void aScenarioMayMoveTheThreshold() {
        Scenario earlier = Scenario.named("earlier").from(15).scale("level", 0.4);
        Trajectory run = Comparison.of(LOCKDOWN)
                .with(earlier)
                .until(60)
                .run()
                .get("earlier")
                .trajectory();
        assertThat(run.jumpTimes("start")[0]).isEqualTo(15);
        assertThat(run.value("I", run.jumpTimes("stop")[0])).isCloseTo(100, within(1e-6));
    }

    @Test
    void aConditionReadsTheTotalOverStrata() {
        Model divided = LOCKDOWN.stratify(Strata.of("place", "town", "country").shares(0.3, 0.7));
        Trajectory run = Simulation.of(divided).until(300).run();
        assertThat(run.jumpTimes("start")[0]).isCloseTo(16.519169, within(1e-6));
        assertThat(run.value("S", 300)).isCloseTo(3160.16843, within(2e-5));
    }

    @Test
    void aConditionReadsACounter() {
        Model model = Model.builder("counted")
                .compartments("X")
                .counter("C")
                .shedding("X", "C", "2")
                .initial("X", 1)
                .jump(Jump.named("audit").when("C >= 3").set("C", "0"))
                .build();
        assertThat(Simulation.of(model).until(4).run().jumpTimes("audit"))
                .containsExactly(new double[] {1.5, 3}, within(1e-9));
    }

    @Test
    void theOtherAnalysesRefuseByName() {
        for (Runnable analysis : List.<Runnable>of(
                () -> NextGeneration.of(LOCKDOWN).r0(),
                () -> NextGeneration.of(LOCKDOWN).period(1).r0(),
                () -> NextGeneration.of(LOCKDOWN).invasion("I"),
                () -> Equilibria.of(LOCKDOWN).all(),
                () -> GlobalStability.of(LOCKDOWN).diseaseFree(),
                () -> StochasticSimulation.of(LOCKDOWN),
                () -> OptimalControl.of(LOCKDOWN)
                        .control("effect", 0, 1)
                        .minimize("I")
                        .until(5)
                        .run())) {
            assertThatThrownBy(analysis::run).hasMessageContaining("'start'");
        }
    }
}
