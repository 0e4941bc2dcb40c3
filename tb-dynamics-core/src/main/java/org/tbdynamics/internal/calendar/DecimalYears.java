package org.tbdynamics.internal.calendar;

import java.time.LocalDate;
import java.time.Year;

/**
 * Converts between dates and decimal years. There are two conventions: every month is a twelfth of a year, or every day
 * is an equal part of its year. They agree on 1 January, and differ by less than three days elsewhere.
 */
public final class DecimalYears {
    private DecimalYears() {}

    /** Returns the start of a date's month, as {@code y + (m - 1) / 12}. */
    public static double ofMonth(LocalDate date) {
        return date.getYear() + (date.getMonthValue() - 1) / 12.0;
    }

    /** Returns the start of a day, as {@code y + (d - 1) / the days of y}. */
    public static double ofDay(LocalDate date) {
        return date.getYear() + (date.getDayOfYear() - 1.0) / date.lengthOfYear();
    }

    /** Returns the decimal year, by days, at a number of days since 1970. */
    static double ofEpochDay(double day) {
        LocalDate date = LocalDate.ofEpochDay((long) Math.floor(day));
        return ofDay(date) + (day - Math.floor(day)) / date.lengthOfYear();
    }

    /** The inverse of {@link #ofEpochDay}. */
    static double epochDay(double time) {
        Year year = Year.of((int) Math.floor(time));
        return year.atDay(1).toEpochDay() + (time - year.getValue()) * year.length();
    }

    /** Returns the months since the year 0, with their fraction, at a number of days since 1970. */
    static double monthsAt(double day) {
        LocalDate date = LocalDate.ofEpochDay((long) Math.floor(day));
        double elapsed = date.getDayOfMonth() - 1 + (day - Math.floor(day));
        return 12.0 * date.getYear() + date.getMonthValue() - 1 + elapsed / date.lengthOfMonth();
    }

    /** The inverse of {@link #monthsAt}. */
    static double epochDayAt(double months) {
        LocalDate first = LocalDate.of(0, 1, 1).plusMonths((long) Math.floor(months));
        return first.toEpochDay() + (months - Math.floor(months)) * first.lengthOfMonth();
    }
}
