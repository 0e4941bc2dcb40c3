package org.tbdynamics.io.plot;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.tbdynamics.internal.calendar.Timeline;

/** An axis of time whose ticks fall on the starts of days, weeks, months or years. */
final class DateAxis {
    private static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("d MMM uuuu", Locale.ENGLISH);
    private static final DateTimeFormatter MONTH = DateTimeFormatter.ofPattern("MMM uuuu", Locale.ENGLISH);

    /** Weeks are counted from 5 January 1970, a Monday. */
    private static final int MONDAY = 4;

    private static final int LONGEST_STEP_IN_DAYS = 14;
    private static final int LONGEST_STEP_IN_MONTHS = 24_000;

    private DateAxis() {}

    static AxisScale of(Timeline timeline, double least, double greatest, int ticks) {
        double days = timeline.epochDay(greatest) - timeline.epochDay(least);
        if (days <= (double) LONGEST_STEP_IN_DAYS * ticks && !timeline.byMonth()) {
            int step = IntStream.of(1, 2, 7)
                    .filter(each -> days <= (double) each * ticks)
                    .findFirst()
                    .orElse(LONGEST_STEP_IN_DAYS);
            return scale(
                    time -> (timeline.epochDay(time) - MONDAY) / step,
                    least,
                    greatest,
                    tick -> DAY.format(LocalDate.ofEpochDay(tick * step + MONDAY)));
        }
        double months = timeline.months(greatest) - timeline.months(least);
        int step = IntStream.of(1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000, 12_000)
                .filter(each -> months <= each * (ticks + (each <= 12 ? 0.0 : ticks / 2.0)))
                .findFirst()
                .orElse(LONGEST_STEP_IN_MONTHS);
        return scale(time -> timeline.months(time) / step, least, greatest, tick -> {
            LocalDate first = LocalDate.of(0, 1, 1).plusMonths(tick * step);
            return step > 12 ? Integer.toString(first.getYear()) : MONTH.format(first);
        });
    }

    /** XChart may put ticks between the whole units, where they get no label. */
    private static AxisScale scale(
            DoubleUnaryOperator toTicks, double least, double greatest, LongFunction<String> label) {
        double origin = Math.floor(toTicks.applyAsDouble(least));
        double low = toTicks.applyAsDouble(least) - origin;
        double high = toTicks.applyAsDouble(greatest) - origin;
        return new AxisScale(
                high - low < 1 ? 0 : low,
                high - low < 1 ? Math.max(1, high) : high,
                time -> toTicks.applyAsDouble(time) - origin,
                units -> units == Math.rint(units) ? label.apply((long) (units + origin)) : "");
    }
}
