package org.tbdynamics.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.standard;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tbdynamics.model.Flow;
import org.tbdynamics.model.Interpolation;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.testing.RandomModel;
import org.tbdynamics.testing.Textbook;

class SimulationTest {
    @Test
    void theStiffSolverFinishesADrainThatStopsAtZero() {
        for (double stock : new double[] {5, 0.37, 1234}) {
            Model model = Model.builder("stock")
                    .compartments("Z", "Y")
                    .initial("Z", stock)
                    .flow("Z", "Y", "if(Z > 0, 1, 0)")
                    .build();
            Trajectory run = Simulation.of(model)
                    .solver(Solver.STIFF)
                    .maxSteps(5000)
                    .tolerance(1e-9, 1e-12)
                    .until(2 * stock)
                    .run();
            assertThat(run.value("Y", 2 * stock)).isCloseTo(stock, within(1e-9 * stock));
        }
    }

    @Test
    void integratesAnExpressionAcrossItsOwnJumps() {
        Trajectory run = Simulation.of(Textbook.decay().build()).until(4).run();
        assertClose(run.integral("X^2", 1, 3), Math.exp(-1) - Math.exp(-3), 1e-8);
        assertClose(run.integral("if(abs(t - 2) < 1e-4, X, 0)", 0, 4), 2e-4 * Math.exp(-1), 1e-7);
        assertRefused(() -> run.integral("1 / (t - 2)^2", 0, 4), "not finite");
    }

    @ParameterizedTest
    @EnumSource(Solver.class)
    void followsLogisticGrowthBetweenSteps(Solver solver) {
        Model model = Model.builder("SI")
                .compartments("S", "I")
                .infection("S", "I", standard("2", "I"))
                .initial("S", 99)
                .initial("I", 1)
                .build();
        Trajectory run =
                Simulation.of(model).from(2020).until(2026).solver(solver).run();
        for (double time : run.times(997)) {
            assertClose(run.value("I", time), 100 / (1 + 99 * Math.exp(-2 * (time - 2020))), 2e-8);
        }
        assertThat(run.firstCrossing("I / N", 0.5).orElseThrow()).isCloseTo(2020 + Math.log(99) / 2, within(1e-8));
        assertThat(run.firstCrossing("I", 101)).isEmpty();
    }

    @Test
    void meetsTheFinalSizeRelationAndFindsABarelyReachedPeak() {
        Trajectory run = Simulation.of(Textbook.closedSir().build()).until(60).run();
        assertClose(Math.log(990 / run.value("S", 60)), 3 * run.value("R", 60) / 1000, 1e-8);
        double peak = 1000 - 1000.0 / 3 * (1 + Math.log(2.97));
        assertClose(run.value("S", run.firstCrossing("I", peak * (1 - 1e-7)).orElseThrow()), 1000.0 / 3, 1e-3);
        assertThat(run.firstCrossing("I", peak * (1 + 1e-7))).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(Solver.class)
    void totalsAreIntegrals(Solver solver) {
        Trajectory run =
                Simulation.of(Textbook.decay().build()).until(10).solver(solver).run();
        assertClose(run.total("loss", 1.3, 2.9), Math.exp(-0.65) - Math.exp(-1.45), 1e-8);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            if(t >= 2050 && t < 2050.001, 1000, 0); 1
            if(abs(t - 2050) < 0.0005, 1000, 0); 1
            if((t - 2050)^2 < 1e-6, 500, 0); 1
            max(0, 100 - 10000 * abs(t - 2050)); 1
            if(sin(6.283185307179586 * t) > 0.5, 3, 0); 100
            100 * exp(-(100 * (t - 2050))^2); 1.7724538509055159
            100 / exp(min(100, (100 * (t - 2050))^2)); 1.7724538509055159
            100 * 2^(-(100 * (t - 2050))^2); 2.1289340388624525
            sin(3.141592653589793 * t)^100; 7.958923738717877
            max(0, 0.75 * (1 - (t - 2050)^2) - 1e-12 * X); 1
            """)
    void noPulseIsSteppedOver(String rate, double total) {
        Model model = Model.builder("pulse").compartments("X").inflow("X", rate).build();
        for (Solver solver : Solver.values()) {
            assertClose(
                    Simulation.of(model)
                            .from(2000)
                            .until(2100)
                            .solver(solver)
                            .finalState()
                            .value("X"),
                    total,
                    1e-7);
        }
    }

    @ParameterizedTest
    @CsvSource({"STEP, 2.7", "LINEAR, 2.55"})
    void integratesATableExactly(Interpolation interpolation, double area) {
        Model model = Textbook.decay()
                .build()
                .with("k", TimeSeries.of(new double[] {1, 2, 4}, new double[] {0.1, 1, 0.4}), interpolation);
        assertClose(Simulation.of(model).until(5.25).finalState().value("X"), Math.exp(-area), 1e-8);
    }

    @Test
    void locatesAJumpThatDependsOnTheState() {
        Model model = Model.builder("m")
                .compartments("X")
                .inflow("X", "if(X < 1, 1, 3)")
                .build();
        assertClose(Simulation.of(model).until(2).finalState().value("X"), 4, 1e-8);
    }

    @Test
    void switchesToTheStiffSolverOnRobertsonsProblem() {
        Model model = Model.builder("Robertson")
                .compartments("A", "B", "C")
                .transition("A", "B", "0.04")
                .transition("B", "A", "1e4 * C")
                .transition("B", "C", "3e7 * B")
                .initial("A", 1)
                .build();
        Trajectory run = Simulation.of(model).until(1e11).tolerance(1e-9, 1e-20).run();
        // From Mazzia and Magherini, "Test set for initial value problem solvers".
        assertClose(
                run.finalState().toArray(),
                new double[] {0.2083340149701255e-7, 0.8333360770334713e-13, 0.9999999791665050},
                1e-7,
                0);
        assertThat(run.stiffSteps()).isPositive();
        assertRefused(
                () -> Simulation.of(model).until(1e11).solver(Solver.EXPLICIT).finalState(), "budget", "stiff");
    }

    @Test
    void switchesBackWhenTheStiffnessEnds() {
        Model model = Model.builder("m")
                .compartments("X")
                .inflow("X", "2 + sin(t)")
                .outflow("X", "if(t < 10, 1e7, 0.1)")
                .build();
        Trajectory run = Simulation.of(model).until(1000).run();
        assertClose(run.value("X", 1000), 20 + (0.1 * Math.sin(1000) - Math.cos(1000)) / 1.01, 1e-7);
        assertThat(run.stiffSteps()).isBetween(1, run.steps() / 2);
    }

    @Test
    void anAbsentInfectionStaysAbsent() {
        Model model = Textbook.fastSlow()
                .transition("E", "R", "1e6")
                .build()
                .withInitial("I", 0)
                .with("beta", 100);
        assertThat(Simulation.of(model)
                        .until(1e4)
                        .solver(Solver.STIFF)
                        .finalState()
                        .value("E + I"))
                .isZero();
    }

    @ParameterizedTest
    @EnumSource(names = {"EXPLICIT", "STIFF"})
    void fiveThousandCompartmentsBehaveAsTheirOnePatch(Solver solver) {
        double expected = Simulation.of(Textbook.patches(1).build())
                .until(0.5)
                .finalState()
                .value("I0");
        Model large = Textbook.patches(1667).build();
        assertClose(Simulation.of(large).until(0.5).solver(solver).finalState().value("I1666"), expected, 1e-7);
    }

    @Property(tries = 40, seed = "11")
    void solutionsStayInTheInvariantRegionAndTotalsBalance(@ForAll long seed) {
        Model model = RandomModel.open(seed, 6).model();
        Trajectory run = Simulation.of(model).until(100).run();
        double bound = model.initialState().value("max(N, births / mu)");
        for (double time : run.times(200)) {
            assertThat(Arrays.stream(run.state(time).toArray()).min().orElseThrow())
                    .isGreaterThan(-1e-11);
            assertThat(run.value("N", time)).isLessThan(bound * (1 + 1e-8));
        }
        double left =
                run.total(flow -> flow.from().equals(Optional.of("X0")) && flow.kind() != Flow.Kind.SHEDDING, 3, 77);
        assertThat(run.totalInto("X0", 3, 77) - left)
                .isCloseTo(run.value("X0", 77) - run.value("X0", 3), within(1e-10));
    }

    @Property(tries = 40, seed = "12")
    void peopleAreConserved(@ForAll long seed, @ForAll Solver solver) {
        Model model = RandomModel.closed(seed, 6).model();
        Trajectory run = Simulation.of(model).until(50).solver(solver).run();
        for (double people : run.series("N", 50).values()) {
            assertClose(people, model.initialState().value("N"), 1e-12);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"if(X > 50 && X < 60, 1, 0)", "if(abs(X - 55) < 5, 1, 0)"})
    void aWindowInTheStateIsNotSteppedOver(String rate) {
        Model model = Model.builder("m")
                .compartments("X", "Y")
                .inflow("X", "1")
                .inflow("Y", rate)
                .build();
        assertClose(Simulation.of(model).until(1000).finalState().value("Y"), 10, 1e-7);
    }

    @ParameterizedTest
    @ValueSource(doubles = {20, 35, 40, 45, 60, 150})
    void aReboundFromADeepTroughIsRight(double years) {
        Model model = Model.builder("m")
                .compartments("I")
                .parameter("T", years)
                .inflow("I", "I")
                .outflow("I", "if(t < T, 2, 0)")
                .initial("I", 100)
                .build();
        assertClose(Simulation.of(model).until(2 * years).finalState().value("I"), 100, 1e-6);
    }

    @Test
    void aTableHoldsTheCompartmentsOrWhatIsAskedFor() {
        Trajectory run = Simulation.of(Model.builder("line")
                        .compartments("X", "Y")
                        .inflow("X", "2")
                        .build())
                .from(1)
                .until(3)
                .run();
        assertThat(run.table(2).columns()).containsExactly("t", "X", "Y");
        assertThat(run.table(2, "X + 1").rows())
                .containsExactly(List.of(1.0, 1.0), List.of(2.0, 3.0), List.of(3.0, 5.0));
    }
}
