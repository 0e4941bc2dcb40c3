package org.tbdynamics.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.time.LocalDate;
import java.time.Period;
import org.junit.jupiter.api.Test;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.uncertainty.Prior;

class DatedSeriesTest {
    private static final TimeSeries MONTHS = TimeSeries.of(
                    new double[] {2016, 2016 + 1 / 12.0, 2016 + 2 / 12.0}, new double[] {31, 29, 31})
            .withPeriod(Period.ofMonths(1));

    /** With a constant inflow, a total is the rate times the length of its period. */
    private static Fit fit(TimeSeries totals, double from) {
        Model model = Model.builder("Arrivals")
                .compartments("X")
                .parameter("rate", 2)
                .inflow("X", "rate")
                .initial("X", 1)
                .build();
        return Calibration.of(model)
                .from(from)
                .starts(1)
                .estimate("rate", Prior.uniform(0.1, 1e6))
                .observe(Observation.totalInto("X", totals).noise(Noise.normal(0.01)))
                .run();
    }

    @Test
    void monthsInDaysHaveTheirOwnLengths() {
        TimeSeries days = MONTHS.daysSince(LocalDate.of(2015, 12, 31));
        assertThat(days.times()).containsExactly(1, 32, 61);
        assertThat(days.dates()).isEqualTo(MONTHS.dates()).endsWith(LocalDate.of(2016, 3, 1));
        Fit fit = fit(days, 0);
        assertThat(fit.value("rate")).isCloseTo(1, within(1e-7));
        TimeSeries forecast = fit.predict("X", days.timesUntil(122));
        assertThat(forecast.values()).containsExactly(new double[] {30, 31}, within(1e-5));
        assertThat(forecast.toString()).contains("2016-04", "2016-05");
        assertThat(fit.residualTable().rows().get(1)).endsWith("2016-02");
        Posterior posterior = Sampler.of(fit).seed(1).run();
        assertThat(posterior.fitted("X", 92).median().values()[0]).isCloseTo(30, within(0.01));
        assertThat(posterior.predict("X", 92).table().rows().get(0)).endsWith("2016-04");
    }

    @Test
    void aDayOfALeapYearIsShorter() {
        TimeSeries days = TimeSeries.of(new double[] {2015 + 364 / 365.0, 2016}, new double[] {366, 365})
                .withPeriod(Period.ofDays(1));
        assertThat(fit(days, 2015.9).value("rate")).isCloseTo(365 * 366, within(1e-2));
        assertThat(days.timesUntil(2016 + 2 / 366.0)).containsExactly(2016 + 1 / 366.0, 2016 + 2 / 366.0);
    }

    @Test
    void whatIsUnknownIsRefused() {
        assertThatThrownBy(() -> fit(MONTHS.withPeriod(Period.ZERO), 2016)).hasMessageContaining("state the period");
        assertThatThrownBy(() -> MONTHS.withPeriod(Period.ZERO).timesUntil(2017))
                .hasMessageContaining("withPeriod");
        assertThatThrownBy(() -> MONTHS.withPeriod(Period.of(0, 1, 1))).hasMessageContaining("of months or of days");
        assertThatThrownBy(() -> MONTHS.timesUntil(1e5)).hasMessageContaining("cannot be continued");
        TimeSeries plain = TimeSeries.of(new double[] {0, 1}, new double[] {1, 2});
        assertThatThrownBy(plain::dates).hasMessageContaining("plain numbers");
        assertThatThrownBy(() -> plain.withPeriod(Period.ofDays(1))).hasMessageContaining("outside the years");
    }

    @Test
    void thePeriodIsSerialised() throws IOException, ClassNotFoundException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(MONTHS.daysSince(LocalDate.of(2016, 1, 1)));
        }
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
            assertThat(in.readObject().toString()).isEqualTo("2016-01: 31, 2016-02: 29, 2016-03: 31");
        }
    }
}
