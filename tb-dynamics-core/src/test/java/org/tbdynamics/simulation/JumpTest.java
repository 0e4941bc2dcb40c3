package org.tbdynamics.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.bilinear;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.calibration.Calibration;
import org.tbdynamics.control.OptimalControl;
import org.tbdynamics.equilibrium.Continuation;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.model.Jump;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.State;
import org.tbdynamics.model.Strata;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.scenario.Comparison;
import org.tbdynamics.stability.GlobalStability;
import org.tbdynamics.stochastic.StochasticSimulation;
import org.tbdynamics.uncertainty.Prior;

/** Jumps of the state, negative values and the functions that move in steps, and what each analysis makes of them. */
class JumpTest {
    private static final Model SIS = Model.builder("SIS")
            .compartments("S", "I")
            .parameter("r", 1)
            .infection("S", "I", bilinear("3", "I"))
            .transition("I", "S", "r")
            .initial("S", 0.9)
            .initial("I", 0.1)
            .build();

    private static Model dosed(String condition) {
        return Model.builder("doses")
                .compartments("X")
                .outflow("X", "1")
                .jump(Jump.named("dose").when(condition).set("X", "X + 1"))
                .build();
    }

    @Test
    void repeatedDosesFollowTheGeometricSeriesWithEitherSolver() {
        for (Solver solver : Solver.values()) {
            Simulation simulation =
                    Simulation.of(dosed("t - floor(t) < 0.5")).solver(solver).until(10);
            double peak = (1 - Math.exp(-11)) / (1 - Math.exp(-1));
            Trajectory run = simulation.run();
            assertThat(run.value("X", 10)).isCloseTo(peak, within(1e-7));
            assertThat(simulation.finalState().value("X")).isCloseTo(peak, within(1e-7));
            assertThat(run.value("X", Math.nextDown(1.0))).isCloseTo(Math.exp(-1), within(1e-7));
            assertThat(run.total("X->")).isCloseTo(11 - peak, within(1e-7));
            assertThat(run.integral("X", 0, 10)).isCloseTo(11 - peak, within(1e-7));
            assertThat(run.firstCrossing("X", Math.exp(-0.99999)).orElseThrow()).isCloseTo(0.99999, within(1e-7));
        }
    }

    @Test
    void aJumpIsMadeOnceWhereverARunIsCut() {
        for (String condition : List.of("t >= 2", "t > 2", "t == 2", "t^2 >= 4")) {
            Model model = dosed(condition);
            State cut = Simulation.of(model).until(2).finalState();
            assertThat(cut.value("X")).isEqualTo(condition.equals("t > 2") ? 0 : 1);
            assertThat(Simulation.of(model).from(cut).until(3).finalState().value("X"))
                    .isCloseTo(Math.exp(-1), within(1e-8));
            assertThat(Simulation.of(model).from(2).until(3).finalState().value("X"))
                    .isCloseTo(Math.exp(-1), within(1e-8));
        }
    }

    @Test
    void unsoundJumpsAreRefused() {
        assertThatThrownBy(() -> dosed("2025")).hasMessageContaining("must be a comparison");
        assertThatThrownBy(() -> dosed("sin(t) == 0.5")).hasMessageContaining("equality");
        Model drained = SIS.toBuilder()
                .jump(Jump.named("cull").when("t >= 1").set("S", "S - 5"))
                .build();
        assertThatThrownBy(() -> Simulation.of(drained).until(1).run()).hasMessageContaining("'cull' sets S to -");
    }

    @Test
    void analysesThatCannotTakeJumpsNameThem() {
        Model model = SIS.toBuilder()
                .jump(Jump.named("screening").when("t >= 1").set("I", "0").set("S", "N"))
                .build();
        for (Runnable analysis : List.<Runnable>of(
                () -> NextGeneration.of(model).r0(),
                () -> Equilibria.of(model).all(),
                () -> Continuation.of(model).along("r", 1, 2).run(),
                () -> GlobalStability.of(model).endemic(),
                () -> Dynamics.of(model).ode(),
                () -> StochasticSimulation.of(model),
                () -> Comparison.of(model).until(5).run(),
                () -> OptimalControl.of(model)
                        .control("r", 1, 2)
                        .minimize("I")
                        .until(5)
                        .run())) {
            assertThatThrownBy(analysis::run)
                    .isInstanceOf(TbDynamicsException.class)
                    .hasMessageContaining("'screening'");
        }
        assertThat(NextGeneration.of(model.frozenAt(0)).r0()).isCloseTo(3, within(1e-9));
        Model disguised = SIS.toBuilder()
                .reservoir("u")
                .outflow("I", "u")
                .jump(Jump.named("on").when("t > 1").set("u", "1"))
                .build();
        assertThatThrownBy(() -> disguised.frozenAt(2)).hasMessageContaining("its rates use u");
    }

    @Test
    void aSignedModelOscillatesAndHasNoThreshold() {
        Model spring = Model.builder("spring")
                .allowNegative()
                .compartments("x", "v")
                .inflow("x", "v")
                .inflow("v", "-x")
                .initial("x", "-1")
                .build();
        assertThat(Simulation.of(spring.withInitial("v", -2)).until(7).run().value("x", 7))
                .isCloseTo(-Math.cos(7) - 2 * Math.sin(7), within(1e-7));
        Model signed = SIS.toBuilder().allowNegative().build();
        for (Runnable analysis : List.<Runnable>of(
                () -> NextGeneration.of(signed).r0(),
                () -> NextGeneration.of(signed).effective(signed.initialState()),
                () -> Equilibria.of(signed).all(),
                () -> StochasticSimulation.of(signed),
                () -> GlobalStability.of(signed).positivity())) {
            assertThatThrownBy(analysis::run).hasMessageContaining("allows negative values");
        }
    }

    @Test
    void calibrationSeesJumpsAndNegativeValues() {
        Model dosed = Model.builder("dose")
                .compartments("X")
                .parameter("dose", 1)
                .outflow("X", "1")
                .jump(Jump.named("dose").when("t >= 1").set("X", "dose"))
                .build();
        Model sinking = Model.builder("sinking")
                .allowNegative()
                .compartments("X")
                .parameter("dose", 1)
                .inflow("X", "-dose")
                .build();
        double[] times = {2, 3, 4};
        Map.of(
                        dosed,
                        Arrays.stream(times).map(t -> 3 * Math.exp(1 - t)),
                        sinking,
                        Arrays.stream(times).map(t -> -3 * t))
                .forEach((model, values) -> assertThat(Calibration.of(model)
                                .from(0)
                                .estimate("dose", Prior.uniform(1, 9))
                                .observe("X", TimeSeries.of(times, values.toArray()))
                                .run()
                                .value("dose"))
                        .isCloseTo(3, within(1e-5)));
    }

    @Test
    void strataKeepSignsAndTakeOnlyJumpsWithOneMeaning() {
        Strata halves = Strata.of("half", "a", "b").shares(0.5, 0.5);
        assertThatThrownBy(() -> dosed("t > 1").stratify(halves))
                .hasMessageContaining("jump 'dose' sets X, which is divided");
        Model divided = Model.builder("halves")
                .allowNegative()
                .compartments("X")
                .parameter("r", 1)
                .outflow("X", "r")
                .initial("X", -2)
                .build()
                .stratify(halves.multiply("r", 0, 0));
        Jump jump = Jump.named("dose").when("t > 1");
        assertThat(Simulation.of(divided.toBuilder().jump(jump.set("X_a", "X")).build())
                        .until(2)
                        .finalState()
                        .value("X"))
                .isEqualTo(-3);
        assertThatThrownBy(() -> divided.toBuilder().jump(jump.set("X_a", "r")).build())
                .hasMessageContaining("differs by stratum");
    }

    @Test
    void aRoundedStateIsSimulatedButNotLinearised() {
        Model stairs = Model.builder("stairs")
                .compartments("X")
                .inflow("X", "factorial(1 + floor(X))")
                .build();
        assertThat(Simulation.of(stairs)
                        .until(1 + 1.0 / 2 + 1.0 / 12)
                        .finalState()
                        .value("X"))
                .isCloseTo(2.5, within(1e-6));
        assertThatThrownBy(() -> Equilibria.of(stairs).all()).hasMessageContaining("floor");
    }

    @Test
    void smoothStepsAreNotSteppedOverAndHaveTheirSlopes() {
        Model pulse = Model.builder("pulse")
                .compartments("X")
                .inflow("X", "tanh(1000 * (t - 500)) - tanh(1000 * (t - 500.5))")
                .build();
        assertThat(Simulation.of(pulse).until(1000).finalState().value("X")).isCloseTo(1, within(1e-6));
        Model model = Model.builder("slopes")
                .compartments("X")
                .inflow("X", "atan(X) + tanh(X)")
                .initial("X", 0.5)
                .build();
        double slope = 0.8 + 1 / Math.pow(Math.cosh(0.5), 2);
        assertThat(Dynamics.of(model).jacobian(model.initialState()).get("X", "X"))
                .isCloseTo(slope, within(1e-14));
        assertThat(model.initialState().value(model.equation("X").derivative("X")))
                .isCloseTo(slope, within(1e-14));
    }
}
