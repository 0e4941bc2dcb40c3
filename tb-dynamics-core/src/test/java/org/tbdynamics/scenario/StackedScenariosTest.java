package org.tbdynamics.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.model.Incidence.standard;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.tbdynamics.calibration.Calibration;
import org.tbdynamics.control.OptimalControl;
import org.tbdynamics.model.Interpolation;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Strata;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.testing.Serialised;
import org.tbdynamics.uncertainty.Prior;
import org.tbdynamics.uncertainty.Sensitivity;

class StackedScenariosTest {
    private static final Model SIS = Model.builder("SIS")
            .compartments("S", "I")
            .parameter("r", 0.8)
            .within(0, 10)
            .infection("S", "I", standard("3", "I"))
            .transition("I", "S", "r + 0.2")
            .initial("S", 990)
            .initial("I", "8 / r")
            .build();

    private static final Scenario PAST = Scenario.named("past").ramp(5, 10).scale("r", 1.5);
    private static final Scenario NEXT = Scenario.named("next").from(20).scale("r", 2);
    private static final Scenario EARLY = Scenario.named("early").from(-1e-7).set("r", 1);

    private static double r(Model model, double time) {
        return model.state(time, model.initialState().toArray()).value("r");
    }

    @Test
    void changesApplyInOrderOfTimeWhicheverScenarioHoldsThem() {
        for (Model stacked : new Model[] {
            NEXT.applyTo(PAST.applyTo(EARLY.applyTo(SIS))),
            EARLY.applyTo(PAST.applyTo(NEXT.applyTo(SIS))),
            PAST.applyTo(
                    Serialised.copy(EARLY.applyTo(NEXT.applyTo(SIS).toBuilder().build())))
        }) {
            assertClose(
                    new double[] {r(stacked, -1), r(stacked, 1), r(stacked, 7.5), r(stacked, 15), r(stacked, 30)},
                    new double[] {0.8, 1, 1.25, 1.5, 3},
                    1e-14,
                    0);
        }
    }

    @Test
    void theNameStandsForTheValueBeforeTheChanges() {
        Model changed = PAST.applyTo(SIS);
        assertThat(changed.parameter("r").value()).isEqualTo(0.8);
        assertClose(r(changed.with("r", 2), 30), 3, 1e-14);
        assertClose(r(NEXT.applyTo(changed.with("r", 2)), 30), 6, 1e-14);
        assertClose(changed.with("r", 2).initialState().value("I"), 4, 1e-14);
        assertClose(r(changed.with("r_before", 2).with("r_change1", 2), 30), 4, 1e-14);
        assertRefused(() -> changed.with(Map.of("r", 1, "r_before", 2)), "given twice");
        assertRefused(() -> Sensitivity.of(changed).varyAround(0.1, "r", "r_before"), "given twice");
        assertRefused(() -> OptimalControl.of(changed).control("r", 0, 1), "changed by a scenario");
    }

    @Test
    void aTableCanReplaceTheValueBeforeTheChanges() {
        TimeSeries table = TimeSeries.of(new double[] {0, 40}, new double[] {1, 2});
        Model fixedStart = SIS.withInitial("I", 10);
        Model tabled = PAST.applyTo(fixedStart).with("r", table, Interpolation.LINEAR);
        assertClose(r(NEXT.applyTo(tabled), 30), 1.75 * 3, 1e-14);
    }

    @Test
    void aFrozenModelHasElasticitiesAndTakesFurtherChanges() {
        Model frozen = PAST.applyTo(SIS).frozenAt(15);
        assertClose(NextGeneration.of(frozen).elasticity("r"), -1.2 / 1.4, 1e-12);
        assertClose(NextGeneration.of(frozen).criticalValue("r").orElseThrow(), 2.8 / 1.5, 1e-9);
        assertClose(r(NEXT.applyTo(frozen), 0), 1.2, 1e-14);
        assertClose(r(NEXT.applyTo(frozen).with("r", 1), 30), 3, 1e-14);
    }

    @Test
    void strataKeepTheirFactors() {
        Model split = SIS.withInitial("I", 10)
                .stratify(Strata.of("place", "town", "country").shares(0.5, 0.5).multiply("r", 1, 0.5));
        assertClose(
                Simulation.of(NEXT.applyTo(PAST.applyTo(split)).with("r", 0.5))
                        .until(22)
                        .finalState()
                        .toArray(),
                Simulation.of(PAST.from(20).scale("r", 2).applyTo(split.with("r", 0.5)))
                        .until(22)
                        .finalState()
                        .toArray(),
                1e-9,
                0);
    }

    @Test
    void aFitRecoversTheValueBeforeTheChanges() {
        double[] times = {0, 1, 2, 4, 8, 12};
        Model truth = PAST.applyTo(SIS.with("r", 1.1));
        var run = Simulation.of(truth).until(12).run();
        TimeSeries data = TimeSeries.of(
                times, Arrays.stream(times).map(t -> run.value("I", t)).toArray());
        var fit = Calibration.of(PAST.applyTo(SIS))
                .estimate("r", Prior.uniform(0.5, 2))
                .observe("I", data)
                .starts(1)
                .run();
        assertClose(fit.value("r"), 1.1, 1e-5);
    }
}
