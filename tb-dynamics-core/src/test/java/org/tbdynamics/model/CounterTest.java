package org.tbdynamics.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tbdynamics.model.Incidence.standard;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.tbdynamics.calibration.Calibration;
import org.tbdynamics.calibration.Observation;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.stochastic.StochasticRun;
import org.tbdynamics.stochastic.StochasticSimulation;
import org.tbdynamics.testing.Serialised;
import org.tbdynamics.uncertainty.Prior;

class CounterTest {
    private static final double TOLERANCE = 1e-6;
    private static final Strata AGE = Strata.byAge(0, 15).shares(0.3, 0.7).multiply("k", 2, 1);

    @Test
    void countersChangeNothingAndHoldTheTotalsOfTheirFlows() {
        Trajectory plain = Simulation.of(seis().build()).until(10).run();
        Model model = Serialised.copy(counted().build());
        State end = Simulation.of(model).until(10).finalState();
        assertThat(model.counters()).containsExactly("C", "D");
        assertClose(end.value("N"), plain.value("N", 10), TOLERANCE);
        assertClose(end.value("C"), plain.total("E->I", 0, 10), TOLERANCE);
        assertClose(end.value("D"), plain.total("I->", 0, 10), TOLERANCE);
        assertClose(NextGeneration.of(model).r0(), 3 * 0.2 / 0.22 / 1.02, 1e-12);
        assertThat(NextGeneration.of(model).infectedCompartments()).containsExactly("E", "I");
    }

    @Test
    void aCounterIsDividedByStrataAndDoesNotAge() {
        Model plain = seis().build().stratify(AGE);
        double children = Simulation.of(plain)
                .until(10)
                .run()
                .total(plain.select().where("age", "0-14").flows("E->I"), 0, 10);
        State end = Simulation.of(counted().build().stratify(AGE)).until(10).finalState();
        assertClose(end.value("C_0_14"), children, TOLERANCE);
    }

    @Test
    void aCounterOfAnAbsoluteInflowStaysWhole() {
        Model model = seis().counter("C").inflow("C", "k * E").build().stratify(AGE);
        Trajectory run = Simulation.of(model).until(10).run();
        assertThat(model.counters()).containsExactly("C");
        assertClose(run.value("C", 10), run.total("E->I", 0, 10), TOLERANCE);
    }

    @Test
    void aJumpResetsACounterInEveryStratum() {
        Model model = counted()
                .jump(Jump.named("new year").when("t >= 4").set("C", "0"))
                .build()
                .stratify(AGE);
        Trajectory run = Simulation.of(model).until(10).run();
        assertClose(run.value("C", 10), run.total("E->I", 4, 10), TOLERANCE);
    }

    @Test
    void aStochasticRunCountsThoseWhoMoveIntoACounter() {
        StochasticRun run =
                StochasticSimulation.of(counted().build()).until(5).seed(3).run();
        double arrivals = run.total("->S");
        assertThat(run.value("D", 5)).isPositive();
        assertThat(run.value("N + D", 5)).isEqualTo(5040 + arrivals - run.total("mortality"));
    }

    @Test
    void aRateIsFittedToACounter() {
        Model model = Model.builder("decay")
                .compartments("I")
                .counter("D")
                .parameter("d", 1)
                .transition("I", "D", "d")
                .initial("I", 100)
                .build();
        double[] times = {1, 2, 4, 8};
        double[] deaths =
                Arrays.stream(times).map(t -> -100 * Math.expm1(-0.3 * t)).toArray();
        Model fitted = Calibration.of(model)
                .from(0)
                .estimate("d", Prior.uniform(0.01, 2))
                .observe(Observation.value("D", TimeSeries.of(times, deaths)))
                .run()
                .model();
        assertClose(fitted.parameter("d").value(), 0.3, 1e-4);
    }

    @Test
    void aFlowThatReadsOrLeavesACounterIsOneError() {
        assertRefused(() -> counted().outflow("S", "1e-6 * C").build(), "flow 'S->' reads the counter 'C'");
        assertRefused(() -> counted().transition("C", "S", "1").build(), "'C->S' comes from the counter 'C'");
        assertRefused(() -> counted().infection("I", "E", standard("1", "D")).build(), "'I->E' reads the counter 'D'");
        assertRefused(() -> counted().define("N", "S + E + I + D").build(), "reads the counter 'D' through 'N'");
        Model divided = counted().define("alarm", "D / 100").build().stratify(AGE);
        assertThatThrownBy(() -> divided.toBuilder()
                        .stages("E", 2)
                        .define("care", "1 + alarm")
                        .transition("E", "S", "care")
                        .build())
                .hasMessageContaining("reads the counter 'D' through 'care'")
                .hasMessageNotContaining("problems");
    }

    private static ModelBuilder counted() {
        return seis().counter("C")
                .shedding("E", "C", "k")
                .counter("D")
                .removeFlow("I->")
                .transition("I", "D", "0.2");
    }

    private static ModelBuilder seis() {
        return Model.builder("SEIS")
                .compartments("S", "E", "I")
                .parameter("k", 0.2)
                .inflow("S", "100")
                .infection("S", "E", standard("3", "I"))
                .transition("E", "I", "k")
                .transition("I", "S", "0.8")
                .outflow("I", "0.2")
                .mortality("0.02")
                .initial("S", 5000)
                .initial("I", 40);
    }
}
