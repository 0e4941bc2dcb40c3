package org.tbdynamics.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.model.Estimates;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.simulation.Trajectory;

/** Projects an invented country whose incidence falls by 2% a year while its notifications rise by 5%. */
class ProgrammeBaselineTest {
    private static final int FIRST = 2008;
    private static final double FALL = 0.02;

    /** Factors for 2020 to 2024: notifications dip and rebound, while incidence and deaths move to a higher level. */
    private static final double[] NOTIFIED = {0.7, 0.75, 1.15, 1.3, 1.3};

    private static final double[] ILL = {0.98, 1.08, 1.22, 1.3, 1.3};
    private static final double[] DEAD = {1.1, 1.35, 1.45, 1.35, 1.3};

    @Test
    void aFallBesideRisingNotificationsGoesOn() {
        Fit fit = fit(2019);
        double[] projected = fit.predict("incidence", years(2019, 2035)).values();
        for (int i = 1; i < projected.length; i++) {
            assertThat(projected[i] / projected[i - 1]).isBetween(1 - 2 * FALL, 1.0);
        }
        assertThat(projected[1]).isCloseTo(trend(300, -FALL, 2020), withinPercentage(2));
    }

    @Test
    void everyTrendDecaysWithTheSameTimeConstant() {
        Trajectory run = fit(2019).forecast(2035);
        for (String name : List.of("risk", "detection", "fatality")) {
            double yearly = Math.log(run.value(name, 2020) / run.value(name, 2019));
            assertThat(Math.abs(yearly)).as(name).isGreaterThan(1e-4);
            assertThat(Math.log(run.value(name, 2035) / run.value(name, 2020)) / yearly)
                    .as(name)
                    .isCloseTo(5 * (1 - Math.exp(-3)), within(0.01));
        }
    }

    /** By 2035 incidence must have fallen, and by little more than the undamped trend before the pandemic gives. */
    @ParameterizedTest
    @ValueSource(ints = {2020, 2021, 2022, 2024})
    void thePandemicIsNotReadAsATrend(int last) {
        double datum = trend(300, -FALL, last) * ILL[last - 2020];
        double[] projected =
                fit(last).predict("incidence", last, last + 1, 2035).values();
        assertThat(projected[0]).isCloseTo(datum, withinPercentage(2));
        assertThat(projected[1]).isCloseTo(datum, withinPercentage(5));
        assertThat(projected[2] / datum).isBetween(0.95 * Math.exp(-FALL * (2035 - last)), 1.0);
    }

    /** The pandemic in the later data must reach neither the knots, nor the noise, nor the population. */
    @Test
    void aBackTestForecastsAsTheDataOfItsOriginAloneDo() {
        ResultTable forecasts = programme(2024)
                .backtest()
                .series("incidence")
                .origins(2019)
                .withoutIntervals()
                .run()
                .forecastTable();
        assertThat(Arrays.copyOf((double[]) forecasts.column("forecast"), 5))
                .containsExactly(
                        programme(2019)
                                .calibration()
                                .run()
                                .predict("incidence", years(2020, 2024))
                                .values(),
                        within(1e-9));
    }

    private static Fit fit(int last) {
        return programme(last).calibration().starts(1).run();
    }

    private static Programme programme(int last) {
        return Programme.of(
                series(last, year -> trend(5e7, 0.01, year)),
                estimates(last, year -> trend(300, -FALL, year) * pandemic(ILL, year)),
                estimates(last, year -> trend(45, -0.04, year) * pandemic(DEAD, year)),
                series(last, year -> trend(90, 0.05, year) * pandemic(NOTIFIED, year)));
    }

    private static double trend(double start, double growth, int year) {
        return start * Math.exp(growth * (year - FIRST));
    }

    private static double pandemic(double[] factors, int year) {
        return year < 2020 ? 1 : factors[year - 2020];
    }

    private static Estimates estimates(int last, IntToDoubleFunction best) {
        return new Estimates(
                series(last, best),
                series(last, year -> 0.8 * best.applyAsDouble(year)),
                series(last, year -> 1.25 * best.applyAsDouble(year)));
    }

    private static TimeSeries series(int last, IntToDoubleFunction value) {
        return TimeSeries.of(
                years(FIRST, last),
                IntStream.rangeClosed(FIRST, last).mapToDouble(value).toArray());
    }

    private static double[] years(int first, int last) {
        return IntStream.rangeClosed(first, last).asDoubleStream().toArray();
    }
}
