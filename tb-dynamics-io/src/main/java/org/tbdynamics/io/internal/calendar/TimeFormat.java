package org.tbdynamics.io.internal.calendar;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.text.Names;

/** What the bare numbers of a time stand for. A time that says so itself, such as 2015Q1, reads alike in all. */
public enum TimeFormat {
    YEAR_MONTH(CalendarUnit.MONTH),
    YEAR_QUARTER(CalendarUnit.QUARTER),
    YEAR_HALF(CalendarUnit.HALF_YEAR),
    YEAR_WEEK(CalendarUnit.WEEK),
    YEAR_YEAR(CalendarUnit.YEAR),
    DAY_MONTH_YEAR(CalendarUnit.DAY),
    MONTH_DAY_YEAR(CalendarUnit.DAY),
    YEAR_MONTH_DAY(CalendarUnit.DAY),
    YEAR_DAY_MONTH(CalendarUnit.DAY),
    MONTH_YEAR(CalendarUnit.MONTH),
    /** Weeks that start on Sunday, the first of which has four days or more in the year. */
    MMWR_WEEK(CalendarUnit.WEEK),
    /** A fiscal year is named by the year in which it starts. */
    STARTING_YEAR(CalendarUnit.YEAR),
    ENDING_YEAR(CalendarUnit.YEAR),
    /** A spreadsheet's count of days, in which 42005 is 1 January 2015. */
    SERIAL(CalendarUnit.DAY),
    NUMBER(null);

    /** Those that are tried if none is given. */
    static final List<TimeFormat> USUAL = List.of(
            YEAR_MONTH, YEAR_QUARTER, YEAR_HALF, YEAR_WEEK, YEAR_YEAR, DAY_MONTH_YEAR, MONTH_DAY_YEAR, YEAR_MONTH_DAY);

    private final @Nullable CalendarUnit unit;

    TimeFormat(@Nullable CalendarUnit unit) {
        this.unit = unit;
    }

    /** Finds a format by its name, such as day-month-year. */
    public static TimeFormat named(String name) {
        List<String> names = Arrays.stream(values()).map(TimeFormat::toString).toList();
        int index = names.indexOf(name.strip().toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw new TbDynamicsException(
                    "unknown time format '" + Names.shorten(name) + "'; the formats are " + String.join(", ", names));
        }
        return values()[index];
    }

    /** Returns null for plain numbers. */
    public @Nullable CalendarUnit unit() {
        return unit;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
