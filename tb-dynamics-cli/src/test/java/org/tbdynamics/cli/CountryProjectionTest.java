package org.tbdynamics.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.tbdynamics.calibration.Calibration;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.calibration.Noise;
import org.tbdynamics.calibration.Observation;
import org.tbdynamics.calibration.Posterior;
import org.tbdynamics.calibration.Refitting;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Prior;

class CountryProjectionTest {
    @Test
    void theFallOfAnExponentialIsDrivenByItsRateAlone() {
        Model model = Model.builder("decay")
                .compartments("I")
                .parameter("k", 0.1, "the yearly fall")
                .parameter("size", 100)
                .outflow("I", "k")
                .initial("I", "size")
                .build();
        Fit fit = Calibration.of(model)
                .from(2015)
                .estimate("k", Prior.logNormal(Math.log(0.1), 0.3))
                .estimate("size", Prior.logNormal(Math.log(100), 0.3))
                .observe(Observation.value(
                                "I", TimeSeries.of(new double[] {2015, 2015.01, 2015.02}, new double[] {100, 100, 100}))
                        .noise(Noise.logNormal(0.1)))
                .run();
        Posterior posterior = Refitting.of(fit).draws(101).run();
        IntFunction<Outcome> value = year -> Outcome.value("I", year);
        CountryProjection projection = new CountryProjection(
                posterior,
                List.of(),
                Map.of(
                        CountryProjection.INCIDENCE,
                        value,
                        CountryProjection.DEATHS,
                        year -> Outcome.value("2 * I", year)),
                2015,
                2025);

        List<List<Object>> drivers = projection.drivers(fit).rows();
        assertThat(drivers).hasSize(1);
        assertThat(drivers.get(0)).startsWith("k", "the yearly fall").endsWith("fewer cases");
        assertThat((Double) drivers.get(0).get(2)).isCloseTo(100, within(1e-9));
        List<Object> in2035 = projection.targets().rows().get(1);
        assertThat((Double) in2035.get(4))
                .isCloseTo(100 * (1 - Math.exp(-20 * posterior.quantile("k", 0.5))), within(1e-4));
    }

    @Test
    void rankCorrelationIsSpearmans() {
        // The ranks differ by 1 in four places: 1 - 6 * 4 / (5 * 24).
        assertThat(Statistics.rankCorrelation(new double[] {1, 2, 3, 4, 50}, new double[] {0.2, 0.1, 9, 8, 10}))
                .isCloseTo(0.8, within(1e-12));
    }
}
