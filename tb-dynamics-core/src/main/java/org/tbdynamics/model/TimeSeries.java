package org.tbdynamics.model;

import java.io.Serial;
import java.io.Serializable;
import java.time.LocalDate;
import java.time.Period;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.calendar.Timeline;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * Finite values at strictly increasing times. Immutable. Two series are equal if their times and values are.
 *
 * <p>A series with a {@link #period} is dated. Its times are decimal years, and each is the start of a period: month m
 * of year y is {@code y + (m - 1) / 12}, and day d of a year is {@code y + (d - 1) / its days}. {@link #daysSince}
 * turns them into days.
 */
public final class TimeSeries implements Serializable {
    @Serial
    private static final long serialVersionUID = 1L;

    private static final int MAX_PERIODS = 1_000_000;

    /** The fraction of a period by which a time may pass a limit through rounding. */
    private static final double ROUNDING = 0.01;

    private final double[] times;
    private final double[] values;
    private final @Nullable Timeline timeline;

    private TimeSeries(double[] times, double[] values, @Nullable Timeline timeline) {
        this.timeline = timeline;
        this.times = times;
        this.values = values;
        if (times.length != values.length || times.length == 0) {
            throw new ModelException("a time series needs one value for each time, and at least one; it has "
                    + times.length + " times and " + values.length + " values");
        }
        for (int i = 0; i < times.length; i++) {
            if (!Double.isFinite(times[i]) || !Double.isFinite(values[i])) {
                throw new ModelException("a time series must be finite, but has the value " + Numbers.exact(values[i])
                        + " at time " + Numbers.exact(times[i]));
            }
            if (timeline != null && !timeline.covers(times[i])) {
                throw new ModelException(
                        "the time " + Numbers.exact(times[i]) + " of a dated series lies outside the years 1 to 9999");
            }
            if (i > 0 && times[i] <= times[i - 1]) {
                throw new ModelException("the times of a time series must increase, but " + Numbers.exact(times[i])
                        + " follows " + Numbers.exact(times[i - 1]));
            }
        }
    }

    /**
     * Copies the times and values into a series.
     *
     * @throws ModelException unless there is at least one time and one value for each, all are finite, and the times
     *     increase
     */
    public static TimeSeries of(double[] times, double[] values) {
        return new TimeSeries(Arrays.stream(times).map(time -> time + 0.0).toArray(), values.clone(), null);
    }

    /**
     * Returns other points with this series' period and origin.
     *
     * @throws ModelException if {@link #of} would
     */
    public TimeSeries withPoints(double[] otherTimes, double[] otherValues) {
        TimeSeries plain = of(otherTimes, otherValues);
        return new TimeSeries(plain.times, plain.values, timeline);
    }

    /**
     * Says that each value belongs to a period of this length, such as {@code Period.ofMonths(1)}, which starts at its
     * time. The times are decimal years, unless the series has an {@link #origin}.
     *
     * @throws ModelException if the period is negative, has both months and days or is longer than 1000 years, or a
     *     time is no date
     */
    @SuppressWarnings("JavaPeriodGetDays") // The days apart from the months are what is checked.
    public TimeSeries withPeriod(Period period) {
        long months = period.toTotalMonths();
        if (period.isNegative() || (months > 0 && period.getDays() > 0) || months + period.getDays() / 30 > 12_000) {
            throw new ModelException(
                    "a series' period is a number of months or of days, from 0 to 1000 years, unlike " + period);
        }
        return new TimeSeries(times, values, Timeline.of(period.normalized(), origin().orElse(null), times));
    }

    /**
     * Returns the length of the period that starts at each time. It is empty if the times are plain numbers or years,
     * and zero if they are dates that do not show their period.
     */
    public Optional<Period> period() {
        return Optional.ofNullable(timeline).map(Timeline::period);
    }

    /** Returns the date of time 0, if the times are {@linkplain #daysSince days since} one. */
    public Optional<LocalDate> origin() {
        return Optional.ofNullable(timeline).map(Timeline::origin);
    }

    /**
     * Returns the series for a model in days, whose time 0 is the start of a date. A month then has its own 28 to 31
     * days.
     *
     * @throws ModelException unless the series is dated, or its times are whole years
     */
    public TimeSeries daysSince(LocalDate origin) {
        Timeline own = calendar();
        Timeline days = new Timeline(own.period(), Objects.requireNonNull(origin), own.byMonth());
        return new TimeSeries(
                Arrays.stream(times).map(time -> days.time(own.date(time))).toArray(), values, days);
    }

    /**
     * Returns the first day of each period.
     *
     * @throws ModelException unless the series is dated, or its times are whole years
     */
    public List<LocalDate> dates() {
        return Arrays.stream(times).mapToObj(calendar()::date).toList();
    }

    /**
     * Returns the times of a forecast: the starts of the periods after the last, up to and including a time. Without a
     * period they are 1 apart.
     *
     * @throws ModelException if the period is zero, or there would be more than a million times
     */
    public double[] timesUntil(double until) {
        double last = times[size() - 1];
        Timeline own = timeline;
        if (own != null && own.period().isZero()) {
            throw new ModelException("the dates of the series do not show its period; state it with withPeriod");
        }
        double step = own == null ? 1 : own.length(last);
        if (!((until - last) / step <= MAX_PERIODS) || (own != null && until > last && !own.covers(until))) {
            throw new ModelException("a series that ends at " + Numbers.exact(last) + " cannot be continued as far as "
                    + Numbers.exact(until));
        }
        return IntStream.iterate(1, periods -> periods + 1)
                .mapToDouble(periods -> own == null ? last + periods : own.after(last, periods))
                .takeWhile(time -> time <= until + (own == null ? 0 : ROUNDING * step))
                .toArray();
    }

    /** Returns a row for each point: its time and value and, if the series is dated, a date such as 2015-03. */
    public ResultTable table() {
        int width = timeline == null ? 2 : 3;
        return new ResultTable(
                List.of("t", "value", "date").subList(0, width),
                Lists.tabulate(
                        size(),
                        i -> List.<Object>of(times[i], values[i], label(i)).subList(0, width)));
    }

    private Timeline calendar() {
        if (timeline != null) {
            return timeline;
        }
        if (!Arrays.stream(times).allMatch(time -> time == Math.rint(time) && time >= 1000 && time <= 9999)) {
            throw new ModelException("the times of the series are plain numbers, not dates; if they are decimal years,"
                    + " state their period with withPeriod");
        }
        return new Timeline(Period.ofYears(1), null, true);
    }

    private String label(int index) {
        return timeline == null ? Numbers.brief(times[index]) : timeline.label(times[index]);
    }

    /** Returns the number of points. */
    public int size() {
        return times.length;
    }

    /** Returns a copy of the times. */
    public double[] times() {
        return times.clone();
    }

    /** Returns a copy of the values. */
    public double[] values() {
        return values.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TimeSeries that
                && Arrays.equals(times, that.times)
                && Arrays.equals(values, that.values);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(times) + Arrays.hashCode(values);
    }

    @Override
    public String toString() {
        return Names.list(Lists.tabulate(size(), i -> label(i) + ": " + Numbers.brief(values[i])));
    }
}
