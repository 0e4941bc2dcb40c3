package org.tbdynamics.calibration;

import static org.tbdynamics.model.Incidence.standard;
import static org.tbdynamics.testing.Close.assertClose;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.uncertainty.Prior;

/** The infected proportion here settles at (beta - b - d - 1) / (beta - d). */
class EndemicStartTest {
    private static final double[] TIMES = {0, 1, 2, 3};

    private static Model sis(String births) {
        return Model.builder("m")
                .compartments("S", "I")
                .parameter("beta", 3)
                .parameter("b", 0.3)
                .parameter("d", 0.2)
                .inflow("S", births)
                .mortality("0.1")
                .outflow("I", "d")
                .infection("S", "I", standard("beta", "I"))
                .transition("I", "S", "1")
                .counter("C")
                .shedding("I", "C", "1")
                .reservoir("W")
                .shedding("I", "W", "d")
                .outflow("W", "b")
                .initial("S", 990)
                .initial("I", 10)
                .initial("C", 7)
                .build();
    }

    @Test
    void aGrowingPopulationStartsAtItsInitialSizeInItsEndemicProportions() {
        Fit fit = Calibration.of(sis("b * N"))
                .fromEndemicEquilibrium()
                .estimate("beta", Prior.uniform(2, 10))
                .observe("I / N", TimeSeries.of(TIMES, new double[] {0.5, 0.5, 0.5, 0.5}))
                .run();
        assertClose(fit.value("beta"), 2.8, 1e-6);
        assertClose(fit.model().initialState().toArray(), new double[] {500, 500, 7, 0}, 1e-6, 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"b * N", "1000 * b", "0.1 * N + d * I"})
    void theSensitivitiesOfTheStartEqualFiniteDifferences(String births) {
        TimeSeries data = TimeSeries.of(TIMES, new double[] {1, 1, 1, 1});
        Objective objective = Calibration.of(sis(births))
                .fromEndemicEquilibrium()
                .estimate("beta", Prior.uniform(2, 10))
                .estimate("b", Prior.uniform(0.1, 1))
                .estimate("d", Prior.uniform(0.1, 1))
                .estimate("S", Prior.uniform(100, 2000))
                .estimate("C", Prior.uniform(1, 20))
                .observe("I", data)
                .observe("C", data)
                .observe("1 + W", data)
                .objective();
        double[] values = {3, 0.3, 0.2, 990, 7};
        Predictor.Prediction exact = objective.predictor().predict(values, values);
        Predictor.Prediction rough =
                new FiniteDifferencePredictor(objective.start(), objective.likelihood()).predict(values, values);
        for (int i = 0; i < exact.means.length; i++) {
            assertClose(exact.derivatives[i], rough.derivatives[i], 1e-4, 2e-5 * exact.means[i]);
        }
    }
}
