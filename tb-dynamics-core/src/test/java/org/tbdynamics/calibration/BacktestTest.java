package org.tbdynamics.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.time.Period;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tbdynamics.Execution;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.model.Interpolation;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.uncertainty.Prior;

class BacktestTest {
    private static final Model DECAY = Model.builder("decay")
            .compartments("X")
            .parameter("k", 0.2)
            .parameter("level", 5)
            .outflow("X", "k")
            .named("loss")
            .initial("X", 1000)
            .build();

    private static final double[] YEARS =
            IntStream.range(0, 15).asDoubleStream().toArray();

    @Test
    void anExponentialHasTheErrorsOfTheClosedForms() {
        ForecastScores scores = Backtest.of(decay(Observation.value(
                        "X", series(YEARS, t -> 1000 * Math.exp(-0.1 * t)))))
                .origins(6, 9)
                .horizon(3)
                .withoutIntervals()
                .run();
        assertThat(scores.logError("X", "model")).isCloseTo(0, within(1e-5));
        assertThat(scores.logError("X", "log-linear")).isCloseTo(0, within(1e-12));
        assertThat(column(scores.horizonTable(), "last value", "logError"))
                .containsExactly(new double[] {0.1, 0.2, 0.3}, within(1e-12));
        assertThat(column(scores.horizonTable(), "damped trend", "logError"))
                .containsExactly(new double[] {0.1 - 0.09, 0.2 - 0.171, 0.3 - 0.2439}, within(1e-12));
        assertThat(scores.coverage("X", "model")).isNaN();
        assertThat(scores.coverage("X", "last value")).isEqualTo(1);
        assertThat(scores.toString()).startsWith("Forecasts from 6, 9").contains("by horizon");
    }

    @Test
    void theIntervalScoreIsThatWorkedByHand() {
        List<Double> quantiles = List.of(2.0, 8.0, 10.0, 13.0, 22.0);
        // The 50% interval scores 5 + 4 * 2, and the 95% interval 20: (5 / 2 + 13 / 4 + 20 / 40) / 2.5.
        Forecast above = new Forecast(new Forecast.Target("X", 0, 1, 1, 15), "model", 10, quantiles);
        assertThat(above.intervalScore()).isCloseTo(2.5, within(1e-12));
        assertThat(above.covers(Forecast.MIDDLE_50)).isFalse();
        assertThat(above.covers(Forecast.MIDDLE_95)).isTrue();
        // They score 5 + 4 * 7 and 20 + 40 * 1: (9 / 2 + 33 / 4 + 60 / 40) / 2.5.
        assertThat(new Forecast(new Forecast.Target("X", 0, 1, 1, 1), "model", 10, quantiles).intervalScore())
                .isCloseTo(5.7, within(1e-12));
    }

    /** A constant fitted to four data of deviation 2 predicts their mean, with a variance of 4 * (1 + 1 / 4). */
    @Test
    void aConstantHasTheNormalPredictiveDistribution() {
        ForecastScores scores = Backtest.of(constant(Noise.normal(2), 100, 104, 96, 108, 103, 112))
                .origins(3)
                .posterior(fit -> Refitting.of(fit).draws(1500).run())
                .run();
        ResultTable forecasts = scores.forecastTable();
        assertThat(column(forecasts, "model", "forecast")).containsExactly(new double[] {102, 102}, within(1e-3));
        assertThat(column(forecasts, "model", "97.5%")[0]).isCloseTo(102 + 1.96 * Math.sqrt(5), within(0.45));
        assertThat(scores.coverage("level", "model")).isEqualTo(0.5);

        // The last value has erred by three steps, and Student's 97.5% point for three degrees of freedom is 3.182446.
        double steps = Math.sqrt((square(Math.log(1.04)) + square(Math.log(96 / 104.0)) + square(Math.log(1.125))) / 3);
        assertThat(column(forecasts, "last value", "97.5%"))
                .containsExactly(
                        new double[] {108 * Math.exp(3.182446 * steps), 108 * Math.exp(3.182446 * steps * Math.sqrt(2))
                        },
                        within(1e-3));
    }

    @Test
    void laterDataChangeNoForecast() {
        List<ResultTable> tables = List.of(1.0, 0.0).stream()
                .map(later -> Backtest.of(constant(Noise.normal(), 9, 12, 8, 11, 13, 10, 12 * later, 30 * later))
                        .origins(5)
                        .posterior(fit -> Refitting.of(fit).draws(20).run())
                        .run()
                        .forecastTable())
                .toList();
        for (String column : List.of("forecast", "2.5%", "median", "97.5%")) {
            assertThat((double[]) tables.get(0).column(column))
                    .doesNotContain(Double.NaN)
                    .containsExactly((double[]) tables.get(1).column(column));
        }
        assertThat(tables.get(0).column("observed")).isNotEqualTo(tables.get(1).column("observed"));
    }

    @Test
    void zerosGetAnOffsetAndNegativeDataNoLogError() {
        ForecastScores counts = Backtest.of(constant(Noise.poisson(), 4, 0, 6, 2, 0))
                .origins(3)
                .withoutIntervals()
                .run();
        assertThat(counts.logError("level", "model")).isCloseTo(Math.log(3 + 1), within(1e-3));
        assertThat(counts.logError("level", "last value")).isCloseTo(Math.log(2 + 1), within(1e-12));

        ForecastScores signed = Backtest.of(constant(Noise.normal(1), -1, 1, 3, 5, 8))
                .origins(3)
                .withoutIntervals()
                .run();
        assertThat(signed.logError("level", "model")).isNaN();
        assertThat(column(signed.table(), "log-linear", "absoluteError")[0]).isCloseTo(1, within(1e-12));
    }

    @Test
    void monthsAreCountedAndTheTrendIsDampedByTheYear() {
        double[] months =
                IntStream.range(0, 48).mapToDouble(m -> 2010 + m / 12.0).toArray();
        TimeSeries monthly = series(months, t -> lost(t - 2010, 1 / 12.0)).withPeriod(Period.ofMonths(1));
        TimeSeries yearly = series(new double[] {2010, 2011, 2012, 2013}, t -> lost(t - 2010, 1));
        Calibration both = decay(Observation.total("loss", monthly))
                .observe(Observation.total("loss", yearly).named("yearly").noise(Noise.logNormal(0.1)))
                .from(2010);
        ForecastScores scores = Backtest.of(both)
                .origins(2012.4167)
                .horizon(1)
                .posterior(fit -> {
                    // The origin is June, when the year's total is not yet known.
                    assertThat(fit.observed("loss").size()).isEqualTo(30);
                    assertThat(fit.observed("yearly").times()).containsExactly(2010, 2011);
                    return Refitting.of(fit).draws(10).run();
                })
                .run();
        double[] errors = column(scores.horizonTable(), "damped trend", "logError");
        assertThat(errors).hasSize(12 + 1);
        assertThat(errors[11]).isCloseTo(0.1 - 0.09, within(1e-9));
        assertThat(scores.logError("yearly", "model")).isCloseTo(0, within(1e-4));
        assertThat((String[]) scores.forecastTable().column("date")).startsWith("2012-07");

        TimeSeries days = monthly.daysSince(LocalDate.of(2010, 1, 1));
        ForecastScores inDays = Backtest.of(Calibration.of(DECAY.with("k", 1e-3))
                        .estimate("k", Prior.uniform(1e-5, 1e-2))
                        .observe("loss", days, Noise.logNormal(0.1))
                        .starts(1))
                .origins(days.times()[25])
                .horizon(365)
                .withoutIntervals()
                .run();
        assertThat(column(inDays.horizonTable(), "damped trend", "forecasts"))
                .hasSize(12)
                .containsOnly(1);
        assertThat(column(inDays.horizonTable(), "damped trend", "logError")[11])
                .isCloseTo(0.01, within(1e-3));
    }

    @Test
    void irregularDataAreForecastAtTheirOwnTimes() {
        double[] times = {0, 1, 1.5, 3, 4, 4.5, 7.2, 20};
        ForecastScores scores = Backtest.of(decay(Observation.value(
                        "X", series(times, t -> 1000 * Math.exp(-0.1 * t)))))
                .origins(4.2)
                .horizon(3)
                .withoutIntervals()
                .run();
        assertThat(column(scores.forecastTable(), "model", "horizon")).containsExactly(1, 3);
        assertThat(scores.logError("X", "last value")).isCloseTo((0.05 + 0.32) / 2, within(1e-12));
        assertThat(scores.logError("X", "log-linear")).isCloseTo(0, within(1e-12));
    }

    @Test
    void aFailedFitIsNamedAndCountsForNoMethod() {
        Backtest test = Backtest.of(constant(Noise.normal(), 10, 20, 12, 11, 14))
                .horizon(1)
                .withoutIntervals();
        ForecastScores scores = test.origins(0, 3).run();
        assertThat(scores.failures()).singleElement().asString().contains("origin 0", "too few");
        assertThat(scores.toString()).startsWith("warning: at the origin 0, the fit failed");
        assertThat(scores.logError("level", "last value")).isCloseTo(Math.log(14 / 11.0), within(1e-12));
        assertThat(column(scores.forecastTable(), "model", "forecast")[0]).isNaN();
        assertThatThrownBy(test.origins(0)::run).hasMessageContaining("no forecast at any origin");
        assertThatThrownBy(test.execution(Execution.allCores().cancelWhen(() -> true))::run)
                .isInstanceOfSatisfying(
                        TbDynamicsException.class,
                        e -> assertThat(e.reason()).isEqualTo(TbDynamicsException.Reason.CANCELLED));
    }

    @Test
    void leaksAreRefusedOrNamed() {
        Observation totals = Observation.total("loss", series(YEARS, t -> lost(t, 1)));
        Backtest test = Backtest.of(decay(totals)).withoutIntervals();
        assertThat(column(test.run().forecastTable(), "model", "origin")).containsOnly(7, 8, 9, 11, 12);
        assertThatThrownBy(test.origins(9).setUp(origin -> decay(totals))::run)
                .hasMessageContaining("'loss' at t = 10, which is not known");
        assertThatThrownBy(test.origins(9.5)::run).hasMessageContaining("inside a period");
        assertThatThrownBy(test.origins(14)::run).hasMessageContaining("has data from 0 to 14");
        assertThatThrownBy(() -> test.series("cases")).hasMessageContaining("cases");

        Calibration tabled = Calibration.of(DECAY.with("level", series(YEARS, t -> t), Interpolation.STEP))
                .estimate("k", Prior.uniform(0.01, 1))
                .observe(totals.noise(Noise.logNormal(0.1)))
                .starts(1);
        assertThat(Backtest.of(tabled).origins(9).withoutIntervals().run().warnings())
                .singleElement()
                .asString()
                .contains("later values of level");
    }

    private static Calibration decay(Observation data) {
        return Calibration.of(DECAY)
                .estimate("k", Prior.uniform(0.01, 1))
                .observe(data.noise(Noise.logNormal(0.01)))
                .starts(1);
    }

    private static Calibration constant(Noise noise, double... data) {
        return Calibration.of(DECAY)
                .estimate("level", Prior.uniform(0, 200))
                .observe("level", TimeSeries.of(Arrays.copyOf(YEARS, data.length), data), noise)
                .starts(1);
    }

    private static double lost(double from, double length) {
        return 1000 * (Math.exp(-0.1 * from) - Math.exp(-0.1 * (from + length)));
    }

    private static double square(double value) {
        return value * value;
    }

    private static TimeSeries series(double[] times, DoubleUnaryOperator value) {
        return TimeSeries.of(times, Arrays.stream(times).map(value).toArray());
    }

    private static double[] column(ResultTable table, String method, String heading) {
        return table.rows().stream()
                .filter(row -> row.get(1).equals(method))
                .mapToDouble(row -> ((Number) row.get(table.columns().indexOf(heading))).doubleValue())
                .toArray();
    }
}
