package org.tbdynamics.io;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.io.internal.calendar.CalendarUnit;
import org.tbdynamics.io.internal.calendar.Dating;
import org.tbdynamics.io.internal.calendar.TimeHeading;
import org.tbdynamics.io.internal.calendar.TimeLabels;
import org.tbdynamics.io.internal.calendar.TimeOptions;

/** Finds the columns that give the chosen rows their times. */
record TimeColumns(TableLayout layout, List<TableRow> rows, TimeOptions options) {
    /** Two columns give the same time if they differ by less than this many years, which is under a day. */
    private static final double SAME_DAY = 0.002;

    /** A week, in years. The first week of a year may start in the year before. */
    private static final double WEEK = 0.02;

    private static final Pattern YEAR_WORD = Pattern.compile("year|yr|年|jahr|annee|\\bann?o\\b");

    /** Returns the columns that are headed as times. */
    List<Integer> headed() {
        return layout.timeColumns();
    }

    /** Reads a column that the user names. One of months or the like takes its years from another if it needs them. */
    RowTimes named(int column) {
        if (part(column) != null) {
            List<Integer> years = years(column);
            if (years.size() == 1
                    && dates(years.get(0), List.of(column))
                    && (texts(years.get(0)).size() > 1 || most(column, text -> !NumberSyntax.isNumber(text)))) {
                return times(List.of(years.get(0), column));
            }
        }
        return times(List.of(column));
    }

    /** Finds the times for a column of values, or for none if it is -1. */
    RowTimes find(int values) {
        List<Integer> headed = Lists.filter(headed(), column -> column != values);
        List<Integer> filled = headed.size() == 1
                ? headed
                : Lists.filter(headed, column -> !texts(column).isEmpty());
        List<Integer> found = filled.isEmpty() ? headed : filled;
        if (found.size() == 1
                && HeaderMatcher.isTime(layout.header().text(found.get(0)))
                && part(found.get(0)) == null) {
            return times(found);
        }
        List<Integer> years = years(values);
        List<Integer> parts = Lists.filter(found, column -> part(column) != null);
        List<Integer> whole = Lists.filter(found, column -> !years.contains(column) && !parts.contains(column));
        if (years.size() == 1 && !parts.isEmpty() && whole.isEmpty()) {
            if (dates(years.get(0), parts)) {
                return joined(years.get(0), parts).orElseThrow(() -> unclear(found));
            }
            if (found.size() == 1) {
                return times(found);
            }
        }
        // A table with a row for each year is yearly, whatever else it dates.
        List<Integer> usual = Lists.filter(
                found, column -> HeaderMatcher.isTime(layout.header().text(column)));
        if (years.size() == 1
                && years.containsAll(usual)
                && (whole.isEmpty() || texts(years.get(0)).size() == rows.size())) {
            return times(years);
        }
        if (found.isEmpty()) {
            return unheaded(years, values);
        }
        if (found.size() == 1) {
            return times(found);
        }
        // A model's own time is no date, so those beside it do not matter.
        if (usual.size() == 1 && years.isEmpty() && isModelTime(usual.get(0))) {
            return times(usual);
        }
        Optional<RowTimes> shortest = shortest(whole, years);
        if (shortest.isEmpty() && usual.size() != 1) {
            throw unclear(found);
        }
        return shortest.orElseGet(() -> times(usual));
    }

    private boolean isModelTime(int column) {
        CalendarUnit unit = part(column);
        return (unit == null || unit == CalendarUnit.DAY)
                && texts(column).stream().allMatch(text -> text.matches("\\d{1,3}(?:[.,]\\d+)?"));
    }

    /** A population of 2000 beside the months 1, 2 and 3 of a model is not their year. */
    private boolean dates(int years, List<Integer> parts) {
        String heading = layout.header().text(years);
        return headed().contains(years)
                || YEAR_WORD.matcher(HeaderMatcher.key(heading)).find()
                || parts.stream().anyMatch(part -> most(part, text -> !NumberSyntax.isNumber(text)));
    }

    /** Returns the columns that have a heading, and the first if it has none, as the index from R or pandas. */
    private List<Integer> candidates() {
        int index = layout.header().start() - 1;
        return index < 0 || !headed().isEmpty() ? layout.columns() : Lists.append(layout.columns(), index);
    }

    /** Without a heading to go by, takes the one column of years or of dates. */
    private RowTimes unheaded(List<Integer> years, int values) {
        Predicate<String> date = text -> !NumberSyntax.isNumber(text) && TimeLabels.isPeriod(text);
        List<Integer> found =
                years.isEmpty() ? Lists.filter(candidates(), column -> column != values && most(column, date)) : years;
        if (found.size() != 1) {
            throw unclear(found);
        }
        return times(found);
    }

    /** Returns the columns of years that are headed as times or, if there are none, any that hold only years. */
    List<Integer> years(int except) {
        List<Integer> headed = Lists.filter(
                headed(),
                column -> column != except
                        && most(column, text -> HeaderMatcher.year(text).isPresent() || TimeLabels.isYearly(text)));
        return !headed.isEmpty()
                ? headed
                : Lists.filter(
                        candidates(),
                        column -> column != except
                                && layout.body().stream()
                                        .allMatch(row -> row.cell(column).isYear()));
    }

    /** Returns the unit of a column of months, quarters or the like without their years, or else null. */
    @Nullable
    CalendarUnit part(int column) {
        if (rows.get(0).cell(column).isYear()) {
            return null;
        }
        CalendarUnit named = TimeHeading.of(layout.header().text(column)).unit();
        List<String> texts = texts(column);
        List<CalendarUnit> units = texts.stream()
                .map(text -> TimeLabels.partUnit(text, named))
                .filter(Objects::nonNull)
                .toList();
        return 2 * units.size() > texts.size() ? units.get(0) : null;
    }

    private Optional<RowTimes> joined(int year, List<Integer> parts) {
        Map<CalendarUnit, Integer> byUnit = new EnumMap<>(CalendarUnit.class);
        parts.forEach(column -> byUnit.put(part(column), column));
        Integer day = byUnit.get(CalendarUnit.DAY);
        Integer month = byUnit.get(CalendarUnit.MONTH);
        if (day != null) {
            return month == null ? Optional.empty() : Optional.of(times(List.of(year, month, day)));
        }
        // Beside a month, a week may count from the start of that month.
        return month != null && byUnit.containsKey(CalendarUnit.WEEK)
                ? Optional.empty()
                : Optional.of(times(List.of(year, byUnit.values().iterator().next())));
    }

    /** Of several columns of dates, takes that with the shortest period, if the others and the years agree with it. */
    private Optional<RowTimes> shortest(List<Integer> whole, List<Integer> years) {
        List<RowTimes> all = new ArrayList<>();
        for (int column : whole) {
            if (most(column, text -> TimeLabels.isPeriod(text) || NumberSyntax.isNumber(text))) {
                all.add(times(List.of(column)));
            }
        }
        Optional<RowTimes> shortest = all.stream()
                .filter(times -> times.dating().isPresent())
                .min(Comparator.comparingDouble(TimeColumns::length));
        return shortest.filter(own -> rows.stream()
                .filter(row -> !own.isMissing(row) && !own.isTotal(row))
                .allMatch(row -> all.stream().allMatch(other -> agree(own, other, row))
                        && years.stream()
                                .allMatch(column -> HeaderMatcher.year(row.text(column)).stream()
                                        .allMatch(year ->
                                                own.time(row) > year - WEEK && own.time(row) < year + 1 + WEEK))));
    }

    private static boolean agree(RowTimes own, RowTimes other, TableRow row) {
        if (other.isMissing(row) || other.isTotal(row)) {
            return true;
        }
        double later = own.time(row) - other.time(row);
        return length(other) > length(own) + WEEK / 2
                ? later > -WEEK && later < length(other) + WEEK
                : Math.abs(later) < SAME_DAY;
    }

    private static double length(RowTimes times) {
        return times.dating().map(Dating::years).orElse(0.0);
    }

    private RowTimes times(List<Integer> columns) {
        return new RowTimes(layout, rows, columns, options);
    }

    private List<String> texts(int column) {
        return rows.stream()
                .map(row -> row.text(column))
                .distinct()
                .filter(text -> !HeaderMatcher.isMissing(text) && !RowTimes.isTotal(text))
                .toList();
    }

    /** A faulty cell does not change what a column is. It is refused when it is read. */
    private boolean most(int column, Predicate<String> test) {
        List<String> texts = texts(column);
        return 2 * texts.stream().filter(test).count() > texts.size();
    }

    private TbDynamicsException unclear(List<Integer> found) {
        return layout.grid()
                .refusal("name the column of times, one of "
                        + Names.list(layout.names(found.isEmpty() ? layout.columns() : found)));
    }
}
