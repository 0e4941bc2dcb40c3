package org.tbdynamics.internal.calendar;

import java.io.Serializable;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Period;
import java.time.YearMonth;
import java.time.temporal.IsoFields;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How the times of a series stand for dates.
 *
 * @param period whole months or whole days, or zero if it is not known
 * @param origin the date of time 0 if the times are days, or null if they are decimal years
 * @param byMonth whether the times count months rather than days; see {@link DecimalYears}
 */
@SuppressWarnings("JavaPeriodGetDays") // The period has days or months, never both.
public record Timeline(Period period, @Nullable LocalDate origin, boolean byMonth) implements Serializable {
    /** A decimal year with two decimals lies within this many months of the month that it stands for. */
    private static final double ROUNDED_MONTH = 0.061;

    /** The rounding error, in months or days, that a computed time may have. */
    private static final double ROUNDING = 1e-6;

    private static final double DAYS_PER_YEAR = 365.2425;
    private static final int LAST_YEAR = 9999;

    /** Returns the timeline of some times. Without a period, they count months if each is the start of one. */
    public static Timeline of(Period period, @Nullable LocalDate origin, double[] times) {
        Timeline monthly = new Timeline(period, origin, true);
        boolean byMonth = period.isZero()
                ? Arrays.stream(times).allMatch(time -> monthly.covers(time) && isWhole(monthly.months(time), ROUNDING))
                : period.getDays() == 0;
        return new Timeline(period, origin, byMonth);
    }

    /** Returns whether a time lies in the years 1 to 9999. */
    public boolean covers(double time) {
        double year = origin == null ? time : DecimalYears.ofDay(origin) + time / DAYS_PER_YEAR;
        return year >= 1 && year < LAST_YEAR + 1;
    }

    /** Returns the time at which a day starts. */
    public double time(LocalDate date) {
        if (origin != null) {
            return (double) (date.toEpochDay() - origin.toEpochDay());
        }
        return byMonth
                ? DecimalYears.ofMonth(date) + (date.getDayOfMonth() - 1.0) / date.lengthOfMonth() / 12
                : DecimalYears.ofDay(date);
    }

    /** Returns the day in which a time lies. A rounded decimal year, such as 2015.08, gives the first of its month. */
    public LocalDate date(double time) {
        boolean rounded = origin == null && byMonth && isWhole(months(time), ROUNDED_MONTH);
        double day = rounded ? DecimalYears.epochDayAt(Math.rint(months(time))) : epochDay(time);
        return LocalDate.ofEpochDay((long) Math.floor(day + ROUNDING));
    }

    /** Returns the days since 1970 at a time, with their fraction. */
    public double epochDay(double time) {
        if (origin != null) {
            return origin.toEpochDay() + time;
        }
        return byMonth ? DecimalYears.epochDayAt(12 * time) : DecimalYears.epochDay(time);
    }

    /** Returns the months since the year 0 at a time, with their fraction. */
    public double months(double time) {
        return origin == null && byMonth ? 12 * time : DecimalYears.monthsAt(epochDay(time));
    }

    /** Returns the length of the period that starts at a time, in the unit of the times. */
    public double length(double time) {
        if (origin == null) {
            return byMonth
                    ? period.toTotalMonths() / 12.0
                    : DecimalYears.ofEpochDay(epochDay(time) + period.getDays()) - time;
        }
        return byMonth
                ? DecimalYears.epochDayAt(months(time) + period.toTotalMonths()) - epochDay(time)
                : period.getDays();
    }

    /** Returns the time some periods after another. */
    public double after(double time, int periods) {
        return time(date(time).plus(period.multipliedBy(periods)));
    }

    /** Names the period that starts at a time: 2015, 2015-H1, 2015-Q1, 2015-03, 2015-W09, or else its first day. */
    public String label(double time) {
        LocalDate date = date(time);
        long months = period.toTotalMonths();
        int elapsed = date.getMonthValue() - 1;
        if (period.getDays() == 7 && date.getDayOfWeek() == DayOfWeek.MONDAY) {
            return String.format(
                    Locale.ROOT,
                    "%d-W%02d",
                    date.get(IsoFields.WEEK_BASED_YEAR),
                    date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR));
        }
        if (!byMonth || date.getDayOfMonth() != 1) {
            return date.toString();
        }
        if (months <= 1) {
            return YearMonth.from(date).toString();
        }
        if ((months == 3 || months == 6) && elapsed % months == 0) {
            return date.getYear() + (months == 3 ? "-Q" : "-H") + (elapsed / months + 1);
        }
        return months == 12 && elapsed == 0 ? Integer.toString(date.getYear()) : date.toString();
    }

    private static boolean isWhole(double value, double tolerance) {
        return Math.abs(value - Math.rint(value)) <= tolerance;
    }
}
