package org.tbdynamics.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.control.EndAndTotalLimitsTest.DECAY;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import org.junit.jupiter.api.Test;
import org.tbdynamics.model.Interpolation;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.scenario.Comparison;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;

class PolicyTest {
    private static final OptimalControl FREE =
            OptimalControl.of(DECAY).control("u", 0, 1).until(5);

    /** Treating one person at s costs 2, and saves (1 - exp(-0.1 (5 - s))) / 0.1 years of disease. */
    @Test
    void aBangBangControlSwitchesWhereTreatmentStopsPaying() {
        Policy policy = FREE.minimize("I + 2 * u * I").run();
        assertThat(policy.switchingTimes("u")).containsExactly(new double[] {5 + 10 * Math.log(0.8)}, within(5e-3));
        assertThat(policy.toString()).contains("u is bang-bang, and switches at t = 2.7");
    }

    @Test
    void aStockRunsOutAtTheSwitch() {
        assertThat(FREE.minimize("I").keepTotal("u * I <= 600").run().switchingTimes("u"))
                .containsExactly(new double[] {-Math.log(0.34) / 1.1}, within(1e-3));
    }

    /** Half are in I and half in J, so together they decay as I does in the other tests. */
    @Test
    void theRoundingOfFastRatesDoesNotHideASwitch() {
        Model stiff = Model.builder("stiff")
                .compartments("I", "J", "R")
                .counter("C")
                .parameter("k", 1e6)
                .parameter("u", 0)
                .initial("I", 1000)
                .equation("I", "k * (J - I)")
                .equation("J", "k * (I - J) - 2 * (0.1 + u) * J")
                .equation("R", "2 * (0.1 + u) * J")
                .equation("C", "2 * u * J")
                .build();
        Policy policy = OptimalControl.of(stiff)
                .control("u", 0, 1)
                .from(2020)
                .until(2025)
                .minimize("I + J")
                .keepAtEnd("C <= 600")
                .run();
        assertThat(policy.switchingTimes("u"))
                .containsExactly(new double[] {2020 - Math.log(0.34) / 1.1}, within(1e-4));
    }

    @Test
    void aSmallStockIsUsedInOneShortBurst() {
        assertThat(FREE.minimize("I").keepTotal("u * I <= 45").run().switchingTimes("u"))
                .containsExactly(new double[] {-Math.log(1 - 0.0495) / 1.1}, within(1e-4));
    }

    @Test
    void aControlThatRestsBetweenItsBoundsIsNotBangBang() {
        Policy smooth = FREE.minimize("I + 100 * u^2").run();
        assertThat(smooth.isBangBang("u")).isFalse();
        assertRefused(() -> smooth.switchingTimes("u"), "not bang-bang");
        assertThat(FREE.minimize("I").keepTotal("u <= 2.5").intervals(5).run().isBangBang("u"))
                .isFalse();
        assertThat(FREE.minimize("I").run().switchingTimes("u")).isEmpty();
    }

    /** With a quadratic cost the control is continuous, even if it falls to zero within the last interval. */
    @Test
    void aSteepRampIsNotASwitch() {
        assertThat(FREE.minimize("I + 0.1 * u^2").run().isBangBang("u")).isFalse();
    }

    @Test
    void aSwitchKeepsTheIntegralOfTheControl() {
        double[] nodes = {0, 1, 2, 3, 4, 5};
        assertThat(Switching.times(nodes, new double[] {0.25, 0, 0.25, 1, 0}, 2).orElseThrow())
                .containsExactly(0.25, 2.75, 4);
        assertThat(Switching.times(nodes, new double[] {1, 1, 1, 1, 0.75}, 2).orElseThrow())
                .containsExactly(4.75);
        assertThat(Switching.times(nodes, new double[] {0, 0, 0.5, 0, 0}, 2)).isEmpty();
        assertThat(Switching.times(nodes, new double[] {1, 0.5, 0.5, 0.5, 0}, 2))
                .isEmpty();
    }

    /** The policy is u = 0.4 from 2 until 7, and the other model has u = 0.05 before that. */
    @Test
    void aPolicyIsAScenarioForAnotherModel() {
        Scenario scenario =
                FREE.from(2).until(7).minimize("u^2").keepTotal("u >= 2").run().scenario("best");
        Model other = DECAY.with("u", 0.05).withInitial("I", 500);
        Trajectory run =
                Comparison.of(other).with(scenario).until(8).run().get("best").trajectory();
        assertClose(run.value("I", 7), 500 * Math.exp(-0.7 - 0.1 - 2), 1e-5);
        assertClose(run.value("u", 8), 0.4, 1e-3);
        assertRefused(
                () -> Comparison.of(other).with(scenario).from(2020).until(2030).run(), "outside the runs");
    }

    @Test
    void aSeriesCombinesWithChangesToOtherParametersOnly() {
        TimeSeries series = TimeSeries.of(new double[] {0, 1}, new double[] {1, 0});
        Scenario scenario = Scenario.named("s").follow("u", series);
        Model model = DECAY.toBuilder()
                .parameter("d", 0)
                .outflow("I", "d")
                .initial("R", "10 + u")
                .build();
        Trajectory run = Simulation.of(scenario.from(1).set("d", 2).applyTo(model))
                .until(2)
                .run();
        assertClose(run.value("I", 2), 1000 * Math.exp(-0.2 - 1 - 2), 1e-6);
        assertClose(run.value("R", 0), 10, 1e-12);
        assertRefused(() -> scenario.from(1).set("u", 2), "already changes");
        assertRefused(() -> scenario.applyTo(DECAY.with("u", series, Interpolation.STEP)), "varies in time already");
    }
}
