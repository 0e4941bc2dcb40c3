package org.tbdynamics.io.internal.calendar;

import java.time.LocalDate;
import java.time.Period;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.tbdynamics.internal.calendar.DecimalYears;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.TimeSeries;

/** The decimal year for each text of a column, and the period that they share. */
public final class Dating {
    /** A decimal year with two decimals lies within this many months of the month that it stands for. */
    private static final double ROUNDED_MONTH = 0.061;

    private final Map<String, LocalDate> starts = new HashMap<>();
    private final boolean byMonth;
    private final Period period;
    private final boolean spelled;

    /** @param spelled whether the text itself says what the period is, so that no spacing casts doubt on it */
    private Dating(List<String> texts, List<LocalDate> starts, Period period, boolean spelled) {
        this.period = period;
        this.spelled = spelled;
        this.byMonth = period.isZero()
                ? starts.stream().allMatch(start -> start.getDayOfMonth() == 1)
                : period.toTotalMonths() > 0;
        for (int i = 0; i < texts.size(); i++) {
            this.starts.put(texts.get(i), starts.get(i));
        }
    }

    static Dating of(List<String> texts, Reading reading, TimeHeading heading) {
        List<LocalDate> starts = reading.starts();
        CalendarUnit named = heading.unit();
        if (named != null && named.months > 1 && namesEnds(heading) && areLastMonths(reading, named)) {
            UnaryOperator<LocalDate> start = date -> date.withDayOfMonth(1).minusMonths(named.months - 1L);
            return new Dating(
                    texts,
                    Lists.map(starts, start),
                    Period.ofMonths(named.months).normalized(),
                    true);
        }
        return switch (reading.unit()) {
            case DAY -> ofDays(texts, reading, heading);
            case YEAR -> new Dating(texts, starts, span(reading), true);
            case MONTH -> new Dating(texts, starts, Period.ofMonths(1), false);
            case WEEK, QUARTER, HALF_YEAR ->
                new Dating(texts, starts, reading.unit().period(), true);
        };
    }

    private static boolean namesEnds(TimeHeading heading) {
        return heading.says("end", "ending", "ended");
    }

    /** Returns whether the times are months, or their last days, a whole number of longer periods apart. */
    private static boolean areLastMonths(Reading reading, CalendarUnit longer) {
        boolean lastDays = reading.starts().stream().allMatch(date -> date.getDayOfMonth() == date.lengthOfMonth());
        return (reading.unit() == CalendarUnit.MONTH || lastDays)
                && Gaps.of(reading.starts(), CalendarUnit.MONTH).commonDivisor() % longer.months == 0;
    }

    /** 2015-2020 before 2020-2025 is five years long, and so is 2015-2019 before 2020-2024. */
    private static Period span(Reading reading) {
        int span = reading.stamps().get(0).span();
        long step = Gaps.of(reading.starts(), CalendarUnit.YEAR).least();
        if (reading.stamps().stream().anyMatch(stamp -> stamp.span() != span)) {
            return Period.ZERO;
        }
        return span == 0
                ? Period.ofYears(1)
                : step == span || step == span + 1 ? Period.ofYears((int) step) : Period.ZERO;
    }

    /** Dates stand for longer periods if they are all at the start or the end of one. */
    private static Dating ofDays(List<String> texts, Reading reading, TimeHeading heading) {
        List<LocalDate> dates = reading.starts();
        CalendarUnit named = heading.unit();
        Gaps months = Gaps.of(dates, CalendarUnit.MONTH);
        int step = named != null && named.months > 0 && months.commonDivisor() % named.months == 0
                ? named.months
                : months.least() == months.commonDivisor() ? (int) months.least() : 0;
        if (reading.isMonthly() && List.of(1, 3, 6, 12).contains(step)) {
            boolean firsts = dates.get(0).getDayOfMonth() == 1;
            boolean ends = dates.stream()
                    .allMatch(date -> date.getDayOfMonth() == date.lengthOfMonth() && date.getMonthValue() % step == 0);
            if (firsts || ends || (step == 1 && named == CalendarUnit.MONTH)) {
                UnaryOperator<LocalDate> start = date -> date.withDayOfMonth(1).minusMonths(ends ? step - 1 : 0);
                return new Dating(texts, Lists.map(dates, start), Period.ofMonths(step), false);
            }
        }
        Gaps days = Gaps.of(dates, CalendarUnit.DAY);
        if (days.commonDivisor() % 7 == 0 && (days.least() == 7 || named == CalendarUnit.WEEK)) {
            int back = namesEnds(heading) ? 6 : 0;
            return new Dating(texts, Lists.map(dates, date -> date.minusDays(back)), Period.ofDays(7), false);
        }
        return new Dating(texts, dates, days.fractionOf(1) >= 0.5 ? Period.ofDays(1) : Period.ZERO, false);
    }

    /** Gives decimal years their period if they are months, quarters or halves. The times stay as they are written. */
    public static TimeSeries ofNumbers(TimeSeries series) {
        double[] years = series.times();
        if (Arrays.stream(years).allMatch(year -> year == Math.rint(year))) {
            return series;
        }
        boolean months = Arrays.stream(years)
                .allMatch(year ->
                        year >= 1800 && year < 2200 && Math.abs(12 * year - Math.rint(12 * year)) <= ROUNDED_MONTH);
        Gaps gaps = new Gaps(Arrays.stream(years).mapToLong(year -> Math.round(12 * year)));
        long step = gaps.commonDivisor();
        boolean regular = gaps.count() == years.length - 1 && gaps.count() > 1 && gaps.fractionOf(step) >= 0.5;
        return months && regular && (step == 1 || step == 3 || step == 6)
                ? series.withPeriod(Period.ofMonths((int) step))
                : series;
    }

    /** Returns the decimal year of one of the texts that were read. */
    public double time(String text) {
        return byMonth ? DecimalYears.ofMonth(start(text)) : DecimalYears.ofDay(start(text));
    }

    LocalDate start(String text) {
        return Objects.requireNonNull(starts.get(text));
    }

    /** Returns the period in years, near enough to compare it with another. */
    public double years() {
        return period.toTotalMonths() / 12.0 + period.get(ChronoUnit.DAYS) / 365.0;
    }

    /**
     * Gives a series of these times its period. January, April and July may be months or stand for quarters, so values
     * that are spaced more widely than the period leave it unknown.
     */
    public TimeSeries dated(TimeSeries series) {
        TimeSeries dated = series.withPeriod(period);
        if (spelled || period.isZero()) {
            return dated;
        }
        long months = period.toTotalMonths();
        long step = months > 0 ? months : period.get(ChronoUnit.DAYS);
        Gaps gaps = Gaps.of(dated.dates(), months > 0 ? CalendarUnit.MONTH : CalendarUnit.DAY);
        boolean wider = (gaps.count() > 1 && gaps.commonDivisor() >= 3 * step) || gaps.hasRun(3 * step, months > 0);
        return wider ? series.withPeriod(Period.ZERO) : dated;
    }
}
