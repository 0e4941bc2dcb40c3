package org.tbdynamics.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.model.Incidence;
import org.tbdynamics.model.Interpolation;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.testing.RandomModel;
import org.tbdynamics.testing.Textbook;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Prior;
import org.tbdynamics.uncertainty.Sensitivity;

/** The default solver takes Taylor steps where it can, and {@link Solver#EXPLICIT} never does. */
class SeriesTest {
    private static Model rising(String rate, double start) {
        return Model.builder("rising")
                .compartments("X")
                .inflow("X", rate)
                .initial("X", start)
                .build();
    }

    @Property(tries = 60, seed = "91")
    void theSeriesAgreesWithRungeKuttaEverywhere(@ForAll long seed) {
        Model model = RandomModel.open(seed, 4).model();
        Trajectory series = Simulation.of(model).until(30).run();
        Trajectory plain = Simulation.of(model)
                .until(30)
                .solver(Solver.EXPLICIT)
                .tolerance(1e-12, 1e-14)
                .run();
        for (double time : series.times(23)) {
            assertClose(series.state(time).toArray(), plain.state(time).toArray(), 1e-7, 1e-9);
        }
        model.flows()
                .forEach(flow ->
                        assertClose(series.total(flow.name(), 3.3, 30), plain.total(flow.name(), 3.3, 30), 1e-7));
    }

    @Property(tries = 60, seed = "92")
    void theFusedSeriesAgreesWithRungeKutta(@ForAll long seed) {
        Simulation simulation = Simulation.of(RandomModel.open(seed, 4).model());
        for (double end : new double[] {0.7, 30}) {
            Simulation plain = simulation.until(end).solver(Solver.EXPLICIT).tolerance(1e-12, 1e-14);
            assertClose(
                    simulation.until(end).finalState().toArray(),
                    plain.finalState().toArray(),
                    1e-7,
                    1e-9);
        }
    }

    @Test
    void aFinalStateTakesFewerStepsThanAPath() {
        Simulation simulation = Simulation.of(Textbook.fastSlow().build()).until(100);
        Trajectory path = simulation.run();
        assertClose(
                simulation.maxSteps(path.steps() * 3 / 4).finalState().toArray(),
                path.finalState().toArray(),
                1e-8,
                1e-10);
    }

    @Test
    void termsThatVanishByChanceHideNothingFromAPath() {
        Model model = rising("1 + X * X * X", 0);
        double time = (Math.log(2) + Math.PI / Math.sqrt(3)) / 3;
        assertClose(Simulation.of(model).until(time).run().finalState().value("X"), 1, 1e-8);
    }

    @Test
    void itTakesFarFewerSteps() {
        Simulation simulation = Simulation.of(Textbook.fastSlow().build()).until(100);
        assertThat(simulation.run().steps())
                .isLessThan(simulation.solver(Solver.EXPLICIT).run().steps() / 3);
    }

    @Test
    void termsThatVanishByChanceHideNothing() {
        // From 0 this series has only every third power, and neither of the last two.
        Model model = rising("1 + X * X * X", 0);
        double time = (Math.log(2) + Math.PI / Math.sqrt(3)) / 3;
        assertClose(Simulation.of(model).until(time).finalState().value("X"), 1, 1e-8);
    }

    @Test
    void switchesAndTablesInTimeKeepTheirSides() {
        Model table = Model.builder("table")
                .compartments("X")
                .parameter("p", TimeSeries.of(new double[] {0, 2, 7}, new double[] {1, 5, 2}), Interpolation.LINEAR)
                .inflow("X", "p")
                .build();
        assertClose(Simulation.of(table).until(9).finalState().value("X"), 6 + 17.5 + 4, 1e-12);
        Map<String, Double> areas = Map.of(
                "max(0, (t - 5)^2)",
                250.0 / 3,
                "abs(t - 0.1 * 3)",
                47.09,
                "min(t, 2 + t / 3)",
                4.5 + 14 + 91.0 / 6,
                "if(t <= 4, t, exp(-t))",
                8 + Math.exp(-4) - Math.exp(-10),
                "exp(-1e4 * (t - 7)^2)",
                Math.sqrt(Math.PI) / 100);
        areas.forEach((rate, area) -> assertClose(
                Simulation.of(rising(rate, 0)).until(10).finalState().value("X"), area, 1e-8));
    }

    @Test
    void aPopulationThatStartsEmptyFallsBackToRungeKutta() {
        Model model = Model.builder("filling")
                .compartments("S", "I")
                .inflow("S", "1")
                .inflow("I", "1")
                .infection("S", "I", Incidence.standard("2", "I"))
                .build();
        assertClose(
                Simulation.of(model).until(3).finalState().toArray(),
                Simulation.of(model)
                        .until(3)
                        .solver(Solver.EXPLICIT)
                        .tolerance(1e-12, 1e-14)
                        .finalState()
                        .toArray(),
                1e-7,
                0);
    }

    @Test
    void whatGoesWrongInsideALongStepIsSeen() {
        assertRefused(
                () -> Simulation.of(rising("(t - 5)^2 - 9", 100)).until(10).run(), "negative");
        assertRefused(
                () -> Simulation.of(
                                rising("t", 5).toBuilder().flow("X", null, "5").build())
                        .until(10)
                        .run(),
                "X goes negative");
        Model peak = Model.builder("peak")
                .compartments("E", "I")
                .transition("E", "I", "0.1")
                .outflow("I", "0.2")
                .initial("E", 1000)
                .constraint("I <= 247.5")
                .build();
        assertRefused(() -> Simulation.of(peak).until(30).tolerance(1e-6, 1e-6).run(), "I <= 247.5");
        Model bell = rising("0", 0).toBuilder()
                .compartments("C")
                .inflow("C", "1")
                .inflow("X", "exp(-(C - 50)^2 / 25)")
                .build();
        assertClose(Simulation.of(bell).until(100).finalState().value("X"), 5 * Math.sqrt(Math.PI), 1e-7);
    }

    @Test
    void growthFromATinySeedKeepsItsDigits() {
        for (Solver solver : List.of(Solver.AUTOMATIC, Solver.EXPLICIT)) {
            assertClose(
                    Simulation.of(rising("1e-20 + 2 * X", 0))
                            .solver(solver)
                            .until(25)
                            .finalState()
                            .value("X"),
                    0.5e-20 * Math.expm1(50),
                    1e-6);
        }
    }

    @Test
    void aDrainThatDoesNotStopAtZeroIsSeenInsideALongStep() {
        // X = 1 - 2 t + t^2 / 2 is negative from 0.59 to 3.41, and its series is exact for any step.
        for (String rate : List.of("c / X", "c / N", "c / (K + X)")) {
            Model model = Model.builder("dip")
                    .compartments("X")
                    .reservoir("W")
                    .parameter("c", 2)
                    .parameter("K", 0)
                    .inflow("W", "1")
                    .inflow("X", "W")
                    .outflow("X", rate)
                    .initial("X", 1)
                    .build();
            assertThatThrownBy(() -> Simulation.of(model).until(10).finalState())
                    .isInstanceOf(SimulationException.class);
            assertThatThrownBy(() -> Sensitivity.of(model)
                            .varyAround(0.1, "c")
                            .samples(10)
                            .run(Outcome.value("X", 10)))
                    .isInstanceOf(TbDynamicsException.class);
        }
    }

    @Test
    void aSeedFarBelowTheToleranceStillGrows() {
        for (Solver solver : Solver.values()) {
            for (double seed : new double[] {1e-22, 1e-40}) {
                Simulation fed = Simulation.of(rising("X + " + seed, 0)).solver(solver);
                assertClose(fed.until(-Math.log(seed)).finalState().value("X"), 1, 1e-6);
            }
            assertClose(
                    Simulation.of(rising("X", 1e-60))
                            .solver(solver)
                            .until(60 * Math.log(10))
                            .finalState()
                            .value("X"),
                    1,
                    1e-6);
        }
    }

    @Test
    void aCompartmentThatEmptiesAndRefillsIsNotSteppedOver() {
        // I falls as 200 - 100 t + 10 t^2 and stays next to 0 until its inflow 20 t passes 100.
        // It then rises as 10 (t - 5)^2.
        for (String rate : List.of("100 / (1e-12 + I)", "100 / (1e-9 + I)")) {
            Model model = Model.builder("dip")
                    .compartments("E", "I", "T")
                    .inflow("E", "20")
                    .inflow("I", "E")
                    .transition("I", "T", rate)
                    .initial("I", 200)
                    .build();
            for (Solver solver : List.of(Solver.AUTOMATIC, Solver.STIFF)) {
                Simulation simulation = Simulation.of(model).solver(solver).until(10);
                assertClose(simulation.finalState().value("I"), 250, 1e-6);
                assertThat(simulation.run().value("I", 4)).isBetween(-1e-9, 1e-6);
            }
            Sensitivity study =
                    Sensitivity.of(model).vary("T", Prior.uniform(1, 2)).samples(20);
            assertClose(study.run(Outcome.value("I", 10)).mean(Outcome.value("I", 10)), 250, 1e-6);
        }
    }
}
