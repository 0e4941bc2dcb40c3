package org.tbdynamics.io.internal.calendar;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.time.temporal.TemporalAdjusters;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.io.internal.calendar.TimeTokens.Fiscal;

/**
 * Reads single times in one format.
 *
 * @param stated whether the user or a heading gave the format, so that forms too doubtful to guess are read too
 */
record StampReader(TimeFormat format, @Nullable Month fiscalStart, boolean stated) {
    /** A year of two digits up to this is in the 2000s, and a later one in the 1900s. */
    private static final int PIVOT = 50;

    private static final int LONGEST_SPAN = 50;
    private static final LocalDate SERIAL_ORIGIN = LocalDate.of(1899, 12, 30);

    static boolean isYear(String digits) {
        return digits.length() == 4 && digits.compareTo("1800") >= 0 && digits.compareTo("2199") <= 0;
    }

    /** Returns whether a date's serial number is a year, as 2015 is that of 7 July 1905. */
    static boolean isSerialOfYear(LocalDate date) {
        return isYear(Long.toString(date.toEpochDay() - SERIAL_ORIGIN.toEpochDay()));
    }

    /** Returns nothing if the text is no time in this format. */
    Optional<Stamp> read(TimeTokens tokens) {
        try {
            CalendarUnit unit = tokens.unit();
            return Optional.ofNullable(unit == null ? bare(tokens) : marked(tokens, unit));
        } catch (DateTimeException noSuchDay) {
            return Optional.empty();
        }
    }

    private @Nullable Stamp marked(TimeTokens tokens, CalendarUnit unit) {
        List<String> numbers = tokens.numbers();
        if (numbers.size() == 1) {
            return part(numbers.get(0), unit, tokens.index(), tokens.fiscal(), tokens.named());
        }
        if (numbers.size() != 2 || unit != CalendarUnit.MONTH || tokens.fiscal() != Fiscal.NO) {
            return null;
        }
        boolean yearFirst = isYear(numbers.get(0))
                || (!isYear(numbers.get(1))
                        && tokens.position() == 1
                        && (format == TimeFormat.YEAR_MONTH_DAY || !tokens.named()));
        return day(numbers.get(yearFirst ? 0 : 1), Integer.toString(tokens.index()), numbers.get(yearFirst ? 1 : 0));
    }

    private @Nullable Stamp bare(TimeTokens tokens) {
        List<String> numbers = tokens.numbers();
        if (tokens.fiscal() != Fiscal.NO || tokens.isYear()) {
            boolean fiscal = tokens.fiscal() != Fiscal.NO || fiscalStart != null;
            return fiscal && numbers.size() == 1
                    ? part(numbers.get(0), CalendarUnit.YEAR, 1, tokens.fiscal(), false)
                    : null;
        }
        return switch (numbers.size()) {
            case 1 -> compact(numbers.get(0));
            case 2 -> pair(numbers.get(0), numbers.get(1), tokens.decimal());
            case 3 -> triple(numbers.get(0), numbers.get(1), numbers.get(2));
            default -> null;
        };
    }

    /** Reads 20151, 201503, 20150301 and the like. */
    private @Nullable Stamp compact(String code) {
        int length = code.length();
        if (format == TimeFormat.SERIAL) {
            return length == 5 ? new Stamp(SERIAL_ORIGIN.plusDays(Integer.parseInt(code)), CalendarUnit.DAY) : null;
        }
        if (length < 5) {
            return null;
        }
        if (format == TimeFormat.MONTH_YEAR) {
            return pair(code.substring(0, length - 4), code.substring(length - 4), false);
        }
        if (format.unit() != CalendarUnit.DAY) {
            boolean whole = length == 6 || (length == 5 && (stated || format == TimeFormat.YEAR_QUARTER));
            Stamp stamp = whole ? pair(code.substring(0, 4), code.substring(4), false) : null;
            return stamp == null || stamp.span() > 0 ? null : stamp;
        }
        if (length < 8 && !stated) {
            return null;
        }
        // A spreadsheet drops the zero of 01032015.
        String digits = length % 2 == 0 ? code : "0" + code;
        boolean yearFirst = format == TimeFormat.YEAR_MONTH_DAY || format == TimeFormat.YEAR_DAY_MONTH;
        int first = yearFirst ? digits.length() - 4 : 2;
        return triple(digits.substring(0, first), digits.substring(first, first + 2), digits.substring(first + 2));
    }

    private @Nullable Stamp pair(String first, String second, boolean decimal) {
        CalendarUnit unit = format.unit();
        if (isYear(first) && (isYear(second) || unit == CalendarUnit.YEAR)) {
            return decimal ? null : span(Integer.parseInt(first), second);
        }
        if (unit == null || unit == CalendarUnit.DAY || unit == CalendarUnit.YEAR) {
            return null;
        }
        boolean yearLast = isYear(second) || (!isYear(first) && format == TimeFormat.MONTH_YEAR);
        String year = yearLast ? second : first;
        String index = yearLast ? first : second;
        return index.length() <= 2 && (stated || isYear(year))
                ? part(year, unit, Integer.parseInt(index), Fiscal.NO, false)
                : null;
    }

    private @Nullable Stamp span(int first, String last) {
        int years = isYear(last)
                ? Integer.parseInt(last) - first
                : last.length() == 2 ? Math.floorMod(Integer.parseInt(last) - first, 100) : 0;
        if (years == 1) {
            return part(Integer.toString(first), CalendarUnit.YEAR, 1, Fiscal.BOTH_YEARS, false);
        }
        return years < 1 || years > LONGEST_SPAN
                ? null
                : new Stamp(LocalDate.of(first, 1, 1), CalendarUnit.YEAR, years, "");
    }

    private @Nullable Stamp triple(String first, String second, String third) {
        if (format == TimeFormat.YEAR_DAY_MONTH) {
            return day(first, third, second);
        }
        if (format == TimeFormat.YEAR_MONTH_DAY || isYear(first)) {
            return day(first, second, third);
        }
        return format == TimeFormat.DAY_MONTH_YEAR
                ? day(third, second, first)
                : format == TimeFormat.MONTH_DAY_YEAR ? day(third, first, second) : null;
    }

    private static @Nullable Stamp day(String year, String month, String day) {
        return year(year) == 0 || month.length() > 2 || day.length() > 2
                ? null
                : new Stamp(LocalDate.of(year(year), Integer.parseInt(month), Integer.parseInt(day)), CalendarUnit.DAY);
    }

    private @Nullable Stamp part(String digits, CalendarUnit unit, int index, Fiscal fiscal, boolean named) {
        int year = year(digits);
        if (year == 0 || index < 1 || index > unit.perYear) {
            return null;
        }
        if (unit == CalendarUnit.WEEK) {
            return fiscal == Fiscal.NO ? week(year, index) : null;
        }
        LocalDate calendar = LocalDate.of(year, 1 + (index - 1) * unit.months, 1);
        if (fiscal == Fiscal.NO && (fiscalStart == null || unit == CalendarUnit.MONTH || named)) {
            return new Stamp(calendar, unit);
        }
        int later = fiscalStart == null ? 0 : fiscalStart.getValue() - 1;
        boolean ending = fiscal != Fiscal.BOTH_YEARS && format == TimeFormat.ENDING_YEAR && later > 0;
        LocalDate start = calendar.plusMonths(named ? (index > later ? 0 : 12) : later);
        return new Stamp(
                ending ? start.minusYears(1) : start, unit, 0, lack(fiscal, unit == CalendarUnit.MONTH && !named));
    }

    private String lack(Fiscal fiscal, boolean numberedMonth) {
        if (fiscalStart == null) {
            return "is in a fiscal year; give the first month of the fiscal year";
        }
        if (fiscalStart == Month.JANUARY) {
            return fiscal == Fiscal.BOTH_YEARS ? "covers two years, so its fiscal year cannot start in January" : "";
        }
        if (numberedMonth) {
            return "may count its month from January or from the start of the fiscal year; write the month's name";
        }
        return fiscal == Fiscal.BOTH_YEARS || format == TimeFormat.STARTING_YEAR || format == TimeFormat.ENDING_YEAR
                ? ""
                : "may name the year in which its fiscal year starts or ends; give the time format, '"
                        + TimeFormat.STARTING_YEAR + "' or '" + TimeFormat.ENDING_YEAR + "'";
    }

    /** In both systems the first week is the one with 4 January, and a week belongs to the year of its fourth day. */
    private @Nullable Stamp week(int year, int week) {
        DayOfWeek first = format == TimeFormat.MMWR_WEEK ? DayOfWeek.SUNDAY : DayOfWeek.MONDAY;
        LocalDate start = LocalDate.of(year, 1, 4)
                .with(TemporalAdjusters.previousOrSame(first))
                .plusWeeks(week - 1L);
        return start.plusDays(3).getYear() == year ? new Stamp(start, CalendarUnit.WEEK) : null;
    }

    /** Returns 0 for what is no year. */
    private static int year(String digits) {
        int number = Integer.parseInt(digits);
        return isYear(digits) ? number : digits.length() == 2 ? number + (number <= PIVOT ? 2000 : 1900) : 0;
    }
}
