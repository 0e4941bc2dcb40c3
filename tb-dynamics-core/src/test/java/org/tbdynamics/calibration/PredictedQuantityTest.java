package org.tbdynamics.calibration;

import static org.tbdynamics.testing.Close.assertClose;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.tbdynamics.internal.ode.lanes.LaneSolver;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;

class PredictedQuantityTest {
    @Test
    void everyKindOfObservationIsReadFromLanes() {
        Model model = Model.builder("decay")
                .compartments("X", "Y")
                .transition("X", "Y", "0.2")
                .named("loss")
                .initial("X", 50)
                .build();
        TimeSeries data = TimeSeries.of(new double[] {1, 2}, new double[] {1, 1});
        List<Observation> observations = List.of(
                Observation.value("X", data).per100000(),
                Observation.total("loss", data).scaledBy("t"),
                Observation.totalInto("Y", data).period(0.5),
                Observation.integral("X", data));
        double[][] read = LaneSolver.of(
                        model,
                        observations.stream()
                                .map(observation -> new PredictedQuantity(observation.quantity, 3).readout(model, 0))
                                .toList(),
                        new LaneSolver.Options(0, 4, null, Double.POSITIVE_INFINITY, 1))
                .orElseThrow()
                .solve(List.of(model));
        double year = 50 * (Math.exp(-0.6) - Math.exp(-0.8));
        assertClose(
                new double[] {read[0][0], read[1][0], read[2][0], read[3][0]},
                new double[] {1e5 * Math.exp(-0.6), 3.5 * year, 50 * (Math.exp(-0.6) - Math.exp(-0.7)), year / 0.2},
                1e-9,
                0);
    }
}
