package org.tbdynamics.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.standard;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.tbdynamics.model.Jump;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.State;

class TriggeredJumpTest {
    static final Model LOCKDOWN = Model.builder("SIR")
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

    /** X = t, with Y and Z for jumps to set. */
    private static ModelBuilder clock() {
        return Model.builder("clock")
                .reservoir("X")
                .reservoir("Y")
                .reservoir("Z")
                .inflow("X", "1");
    }

    private static Jump counting(String condition) {
        return Jump.named("count").when(condition).set("Y", "Y + 1");
    }

    private static Trajectory run(ModelBuilder builder, double until) {
        return Simulation.of(builder.build()).until(until).run();
    }

    /** The values are SciPy's, at a relative tolerance of 1e-12. */
    @Test
    void everySolverFindsTheSwitchesOfALockdown() {
        for (Solver solver : Solver.values()) {
            Simulation simulation = Simulation.of(LOCKDOWN).solver(solver).until(300);
            Trajectory run = simulation.run();
            assertThat(Arrays.copyOf(run.jumpTimes("start"), 2))
                    .containsExactly(new double[] {16.519169, 40.327482}, within(1e-6));
            assertThat(Arrays.copyOf(run.jumpTimes("stop"), 2))
                    .containsExactly(new double[] {29.941146, 51.709042}, within(1e-6));
            assertThat(run.value("S", 300)).isCloseTo(3160.16843, within(2e-5));
            assertThat(simulation.finalState().value("S")).isCloseTo(3160.16843, within(2e-5));
            assertThat(run.toString()).contains("jump 'start': at t = 16.519");
        }
    }

    @Test
    void aRunResumesAtASwitchAndBetweenTwo() {
        Trajectory whole = Simulation.of(LOCKDOWN).until(300).run();
        for (double time : new double[] {whole.jumpTimes("start")[0], 20, 35, 40.327481}) {
            Trajectory rest =
                    Simulation.of(LOCKDOWN).from(whole.state(time)).until(300).run();
            assertThat(rest.value("S", 300)).isCloseTo(3160.16843, within(2e-5));
            assertThat(rest.jumpTimes("start")[0]).isCloseTo(40.327482, within(1e-6));
        }
    }

    @Test
    void aConditionThatHoldsOnlyBrieflyIsNotMissed() {
        for (Solver solver : Solver.values()) {
            for (String condition : new String[] {
                "X > 37 && X < 37.000001",
                "(X - 37.0000005)^2 < 0.25e-12",
                "abs(X - 37.0000005) < 0.5e-6",
                "exp(-((X - 37.001) / 0.001)^2) > exp(-1)",
                "1 / (X - 37) > 1000"
            }) {
                Model model = clock().jump(counting(condition)).build();
                assertThat(Simulation.of(model).solver(solver).until(100).run().jumpTimes("count"))
                        .as(solver + ": " + condition)
                        .containsExactly(new double[] {37}, within(1e-9));
            }
            Model waves = clock().jump(counting("sin(X) > 0.999999")).build();
            assertThat(Simulation.of(waves)
                            .solver(solver)
                            .until(200 * Math.PI)
                            .finalState()
                            .value("Y"))
                    .isEqualTo(100);
        }
    }

    /** The peak of an SIR epidemic is N - (1 + ln(R0 S(0) / N)) N / R0. */
    @Test
    void aThresholdJustUnderThePeakIsReachedAndOneJustOverIsNot() {
        double peak = 10_000 - 5000 * (1 + Math.log(9990.0 / 5000));
        for (Solver solver : Solver.values()) {
            for (int side : new int[] {-1, 1}) {
                Model model = LOCKDOWN.with("effect", 0).with("level", peak * (1 + side * 1e-7));
                assertThat(Simulation.of(model).solver(solver).until(100).run().jumpTimes("start"))
                        .hasSize(side < 0 ? 1 : 0);
            }
        }
    }

    @Test
    void conditionsMayMixTheTimeWithTheState() {
        assertThat(run(clock().jump(counting("t >= 5 && X > 2")), 9).jumpTimes("count"))
                .containsExactly(5);
        assertThat(run(clock().jump(counting("X > if(t < 3, 10, 1)")), 9).jumpTimes("count"))
                .containsExactly(3);
        assertThat(run(clock().jump(counting("X > -1")), 9).jumpTimes("count")).isEmpty();
        assertThat(run(clock().jump(counting("t >= 0 && X > -1")), 9).jumpTimes("count"))
                .containsExactly(0);
        assertThat(run(clock().jump(counting("X - floor(X) > 0.5")), 3).jumpTimes("count"))
                .containsExactly(new double[] {0.5, 1.5, 2.5}, within(1e-9));
        ModelBuilder timer =
                clock().jump(Jump.named("start").when("X > 2").set("Z", "t")).jump(counting("Z > 0 && t >= Z + 3"));
        assertThat(run(timer, 9).jumpTimes("count")).containsExactly(new double[] {5}, within(1e-9));
    }

    @Test
    void prioritiesAndCancellingDecideAmongJumpsAtOneTime() {
        Jump doubling =
                Jump.named("double").when("X > 1 && Y < 2").set("Y", "2 * Y").inTurn();
        Jump adding = Jump.named("add").when("X > 1").set("Y", "Y + 3").inTurn();
        assertThat(afterBoth(doubling, adding)).isEqualTo(5);
        assertThat(afterBoth(doubling.priority("0.5"), adding.priority("X"))).isEqualTo(8);
        assertThat(afterBoth(doubling.cancellable(), adding.priority("-7"))).isEqualTo(4);
        assertThatThrownBy(() -> afterBoth(doubling.priority("sqrt(-X)"), adding))
                .hasMessageContaining("priority of the jump 'double'");
    }

    private static double afterBoth(Jump first, Jump second) {
        return run(clock().initial("Y", 1).jump(first).jump(second), 2).value("Y", 2);
    }

    @Test
    void aJumpSetsOffAnotherAtTheSameTime() {
        Trajectory run = run(
                clock().jump(counting("Z == 1"))
                        .jump(Jump.named("flag").when("X > 2").set("Z", "1")),
                3);
        assertThat(run.jumpTimes("count")).hasSize(1).isEqualTo(run.jumpTimes("flag"));
    }

    @Test
    void chatterAndEndlessCascadesAreNamed() {
        Model gapless = LOCKDOWN.with("level", 100);
        for (Solver solver : Solver.values()) {
            assertThatThrownBy(() ->
                            Simulation.of(gapless).solver(solver).until(300).run())
                    .isInstanceOf(SimulationException.class)
                    .hasMessageContainingAll("chatter", "'start'", "'stop'", "gap");
        }
        ModelBuilder endless = clock().jump(
                        Jump.named("up").when("X > 1 && Y == 0").set("Y", "1"))
                .jump(Jump.named("down").when("Y == 1").set("Y", "0"));
        assertThatThrownBy(() -> run(endless, 2)).hasMessageContainingAll("cascade", "'up'", "'down'");
    }

    /** Dropped from 1/2 under unit gravity, it lands at 1, 2, 2.5 and so on, and is at rest at 3. */
    @Test
    void aBouncingBallIsFollowedUntilItsBouncesAccumulate() {
        ModelBuilder ball = Model.builder("ball")
                .allowNegative()
                .reservoir("h")
                .reservoir("v")
                .inflow("h", "v")
                .inflow("v", "-1")
                .initial("h", 0.5)
                .jump(Jump.named("bounce").when("h < 0").set("v", "-0.5 * v"));
        assertThat(run(ball, 2.8).jumpTimes("bounce")).containsExactly(new double[] {1, 2, 2.5, 2.75}, within(1e-9));
        assertThatThrownBy(() -> run(ball, 4)).hasMessageContainingAll("'bounce'", "Zeno");
    }

    @Test
    void whatLiesBeyondAJumpIsNotJudged() {
        Model tank = Model.builder("tank")
                .compartments("X")
                .flow("X", null, "1")
                .initial("X", 1)
                .jump(Jump.named("refill").when("X <= 0").set("X", "1"))
                .build();
        for (Solver solver : Solver.values()) {
            State end = Simulation.of(tank).solver(solver).until(10.25).finalState();
            assertThat(end.value("X")).isCloseTo(0.75, within(1e-9));
        }
    }

    @Test
    void aThresholdThatIsOnlyApproachedMakesNoJump() {
        for (Solver solver : Solver.values()) {
            for (String condition : new String[] {"X > 1", "X >= 1", "Z <= 0"}) {
                Model model = Model.builder("settling")
                        .reservoir("X")
                        .reservoir("Y")
                        .reservoir("Z")
                        .inflow("X", "1")
                        .outflow("X", "1")
                        .outflow("Z", "1")
                        .initial("Z", 1)
                        .jump(counting(condition))
                        .build();
                try {
                    assertThat(Simulation.of(model)
                                    .solver(solver)
                                    .until(800)
                                    .finalState()
                                    .value("Y"))
                            .as(solver + ": " + condition)
                            .isZero();
                } catch (SimulationException e) {
                    assertThat(e).hasMessageContainingAll("'count'", "so slowly");
                }
            }
        }
    }

    @Test
    void slowButSureCrossingsAreMade() {
        for (Solver solver : Solver.values()) {
            Model model = Model.builder("slow")
                    .reservoir("X")
                    .reservoir("Y")
                    .reservoir("Z")
                    .reservoir("W")
                    .inflow("X", "1")
                    .outflow("X", "1")
                    .inflow("W", "X")
                    .flow("Z", null, "if(Z > 0, 1, 0)")
                    .initial("Z", 1)
                    .jump(Jump.named("near").when("X > 1 - exp(-12)").set("Y", "1"))
                    .jump(Jump.named("flat").when("W > 0").set("Y", "2"))
                    .jump(Jump.named("empty").when("Z <= 0").set("Z", "100"))
                    .build();
            Trajectory run = Simulation.of(model).solver(solver).until(20).run();
            assertThat(run.jumpTimes("near")).containsExactly(new double[] {12}, within(1e-3));
            assertThat(run.jumpTimes("flat")).containsExactly(new double[] {0}, within(1e-9));
            assertThat(run.jumpTimes("empty")).containsExactly(new double[] {1}, within(1e-8));
        }
    }

    @Test
    void theFarEndOfAChainFillsOnce() {
        ModelBuilder chain =
                Model.builder("chain").reservoir("Y").compartments("C0").initial("C0", 100);
        for (int i = 1; i <= 8; i++) {
            chain.compartments("C" + i).transition("C" + (i - 1), "C" + i, "0.7");
        }
        Model model = chain.jump(counting("C8 > 0"))
                .jump(Jump.named("early").when("C3 > 0").set("Y", "Y + 1"))
                .build();
        for (Solver solver : Solver.values()) {
            for (double from : new double[] {0, 2000}) {
                assertThat(Simulation.of(model)
                                .solver(solver)
                                .from(from)
                                .until(from + 20)
                                .finalState()
                                .value("Y"))
                        .as(solver + " from " + from)
                        .isEqualTo(2);
            }
        }
    }

    @Test
    void badInputIsRefused() {
        assertThatThrownBy(() -> run(clock().jump(counting("X == 1")), 2)).hasMessageContaining("equality");
        assertThatThrownBy(
                        () -> clock().jump(counting("X > 1").priority("rank")).build())
                .hasMessageContaining("rank");
        assertThatThrownBy(() -> Simulation.of(LOCKDOWN).until(1).run().jumpTimes("strat"))
                .hasMessageContaining("start");
    }
}
