package org.tbdynamics.io.internal.calendar;

import java.time.LocalDate;
import java.time.Period;
import java.util.Locale;

/** The kinds of period, the shortest first. */
public enum CalendarUnit {
    DAY(0, 366),
    WEEK(0, 53),
    MONTH(1, 12),
    QUARTER(3, 4),
    HALF_YEAR(6, 2),
    YEAR(12, 1);

    /** Zero for days and weeks. */
    final int months;

    /** The most that a year can have. */
    final int perYear;

    CalendarUnit(int months, int perYear) {
        this.months = months;
        this.perYear = perYear;
    }

    Period period() {
        return months > 0 ? Period.ofMonths(months) : Period.ofDays(this == WEEK ? 7 : 1);
    }

    /** Numbers the periods, so that the next after n is n + 1. */
    long index(LocalDate date) {
        return months > 0
                ? (12L * date.getYear() + date.getMonthValue() - 1) / months
                : Math.floorDiv(date.toEpochDay(), this == WEEK ? 7 : 1);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
