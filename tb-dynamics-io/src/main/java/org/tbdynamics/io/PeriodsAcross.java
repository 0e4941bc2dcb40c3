package org.tbdynamics.io;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.io.internal.calendar.CalendarUnit;
import org.tbdynamics.io.internal.calendar.Dating;
import org.tbdynamics.io.internal.calendar.TimeFormat;
import org.tbdynamics.io.internal.calendar.TimeHeading;
import org.tbdynamics.io.internal.calendar.TimeLabels;
import org.tbdynamics.io.internal.calendar.TimeOptions;
import org.tbdynamics.io.internal.calendar.UnclearTimeException;
import org.tbdynamics.model.TimeSeries;

/**
 * Reads a series whose periods run across the columns: whole ones such as 2015Q1, or months beside a column of years,
 * or years beside a column of months.
 */
final class PeriodsAcross {
    /** A cell of values, and the text of its time. Cells of one kind are dated together. */
    private record Entry(TableRow row, int column, String time, String kind) {}

    /** The values of one kind, by their times. */
    private record Points(Dating dating, NavigableMap<Double, Entry> entries) {}

    /** The kind of the plain years that stand among shorter periods. */
    private static final String YEARS = "plain years";

    private static final double ROUNDING = 1e-9;

    private final TableLayout layout;
    private final RowSelection selection;
    private final TimeOptions options;
    private final List<Integer> columns;
    private final List<Entry> entries = new ArrayList<>();

    private PeriodsAcross(TimeColumns times, RowSelection selection, List<Integer> columns) {
        this.layout = times.layout();
        this.selection = selection;
        this.options = times.options();
        this.columns = columns;
    }

    /** Returns nothing if the table has no such columns, or only plain years. */
    static Optional<PeriodsAcross> find(TimeColumns times, RowSelection selection) {
        TableLayout layout = times.layout();
        List<Integer> years = layout.yearColumns();
        List<Integer> periods = layout.columns(TimeLabels::isPeriod);
        boolean spans = layout.names(periods).stream().allMatch(heading -> heading.matches("\\d{4}\\D+\\d{4}"));
        if (periods.size() > (years.isEmpty() && times.headed().isEmpty() ? 0 : 1) && !(spans && years.size() > 1)) {
            return Optional.of(new PeriodsAcross(times, selection, periods).whole(years));
        }
        if (!years.isEmpty()) {
            for (int column : layout.columns()) {
                CalendarUnit unit = years.contains(column) ? null : times.part(column);
                if (unit != null
                        && unit != CalendarUnit.DAY
                        && (selection.rows().size() > 1 || times.headed().contains(column))
                        && varies(layout, column)) {
                    return Optional.of(new PeriodsAcross(times, selection, years).partsDown(column, unit));
                }
            }
            return times.options().fiscalStart() == null || !times.headed().isEmpty()
                    ? Optional.empty()
                    : Optional.of(new PeriodsAcross(times, selection, years).whole(List.of()));
        }
        List<Integer> parts = parts(layout);
        List<Integer> down = parts.isEmpty() ? List.of() : times.years(-1);
        return down.size() == 1
                ? Optional.of(new PeriodsAcross(times, selection, parts).yearsDown(down.get(0)))
                : Optional.empty();
    }

    /** A month that is the same in every row, such as that of a census, is a remark on a yearly table. */
    private static boolean varies(TableLayout layout, int column) {
        return layout.body().stream().map(row -> row.text(column)).distinct().count() > 1;
    }

    private static List<Integer> parts(TableLayout layout) {
        List<Integer> numbered = layout.columns(NumberSyntax::isNumber);
        List<Integer> parts =
                new ArrayList<>(TimeLabels.areMonthNumbers(layout.names(numbered)) ? numbered : List.of());
        for (CalendarUnit unit : CalendarUnit.values()) {
            List<Integer> own = layout.columns(heading -> TimeLabels.partUnit(heading, null) == unit);
            if (TimeLabels.listsParts(layout.names(own), unit)) {
                parts.addAll(own);
            }
        }
        return parts;
    }

    private PeriodsAcross whole(List<Integer> years) {
        for (TableRow row : selection.rows()) {
            for (int column : columns) {
                String time = RowTimes.year(layout.header().text(column));
                entries.add(new Entry(
                        row,
                        column,
                        time,
                        Objects.requireNonNullElse(TimeLabels.spelledUnit(time), CalendarUnit.MONTH)
                                .toString()));
            }
            for (int column : years) {
                entries.add(new Entry(row, column, RowTimes.year(layout.header().text(column)) + "-01-01", YEARS));
            }
        }
        return this;
    }

    private PeriodsAcross yearsDown(int year) {
        boolean fiscal =
                TimeHeading.of(layout.header().text(year)).isFiscal() || TimeLabels.passDecember(layout.names(columns));
        for (TableRow row : labelled(year)) {
            String label = year(row.text(year), fiscal);
            columns.forEach(column -> add(row, column, label, layout.header().text(column), CalendarUnit.MONTH));
        }
        return this;
    }

    private PeriodsAcross partsDown(int part, CalendarUnit unit) {
        boolean fiscal = TimeLabels.passDecember(Lists.map(layout.body(), row -> row.text(part)));
        for (TableRow row : labelled(part)) {
            columns.forEach(
                    column -> add(row, column, year(layout.header().text(column), fiscal), row.text(part), unit));
        }
        return this;
    }

    private static String year(String text, boolean fiscal) {
        return fiscal ? TimeLabels.fiscal(RowTimes.year(text)) : RowTimes.year(text);
    }

    private void add(TableRow row, int column, String year, String part, CalendarUnit unit) {
        String time = TimeLabels.join(year, part, unit);
        entries.add(new Entry(
                row,
                column,
                time,
                Objects.requireNonNullElse(TimeLabels.spelledUnit(time), unit).toString()));
    }

    /** Returns the rows but for totals, and throws if one has values and no label. */
    private List<TableRow> labelled(int label) {
        List<TableRow> rows = Lists.filter(
                selection.rows(),
                row -> !RowTimes.isTotal(row.text(label))
                        && !(row.cell(label).isMissing() && RowTimes.isTotal(row.text(row.start())))
                        && columns.stream().anyMatch(column -> !row.cell(column).isMissing()));
        for (TableRow row : rows) {
            if (row.cell(label).isMissing()) {
                throw layout.grid().refusal(row, label, "the time is missing for the values of this row");
            }
        }
        return rows;
    }

    /** Returns the rows that the series is read from. */
    List<TableRow> rows() {
        return entries.stream().map(Entry::row).distinct().toList();
    }

    /**
     * Returns the shortest periods that have values. Longer ones are their subtotals.
     *
     * @param advice what to do about two rows with the same time
     */
    TimeSeries series(BiFunction<TableRow, TableRow, String> advice) {
        requireHeadings();
        Map<String, List<Entry>> kinds =
                entries.stream().collect(Collectors.groupingBy(Entry::kind, LinkedHashMap::new, Collectors.toList()));
        TimeFormat format = options.format();
        List<Entry> asked = format == null ? null : kinds.get(String.valueOf(format.unit()));
        List<Points> found = (asked == null ? kinds.values() : List.of(asked))
                .stream()
                        .map(kind -> points(kind, advice))
                        .filter(points -> !points.entries().isEmpty())
                        .sorted(Comparator.comparingDouble(
                                points -> points.dating().years()))
                        .toList();
        if (found.isEmpty()) {
            throw new NoDataException(layout.grid(), "there are no data" + selection.description());
        }
        Points shortest = found.get(0);
        found.subList(1, found.size()).forEach(longer -> requireSubtotals(longer, shortest));
        NumberReader numbers = layout.numbers(columns);
        return shortest.dating()
                .dated(TimeSeries.of(
                        NumberArrays.map(shortest.entries().keySet(), time -> time),
                        NumberArrays.map(
                                shortest.entries().values(), entry -> numbers.read(entry.row(), entry.column()))));
    }

    private Points points(List<Entry> kind, BiFunction<TableRow, TableRow, String> advice) {
        Dating dating = dating(kind);
        NavigableMap<Double, Entry> byTime = new TreeMap<>();
        for (Entry entry : kind) {
            double time = dating.time(entry.time());
            Entry earlier = selection.includes(time) ? byTime.put(time, entry) : null;
            if (earlier != null) {
                throw layout.grid()
                        .refusal(
                                entry.row(),
                                entry.column(),
                                "the time " + HeaderMatcher.quote(entry.time())
                                        + (earlier.row().number() == entry.row().number()
                                                ? " heads two columns"
                                                : " is also in row "
                                                        + earlier.row().number()
                                                        + advice.apply(earlier.row(), entry.row())));
            }
        }
        byTime.values().removeIf(entry -> entry.row().cell(entry.column()).isMissing());
        return new Points(dating, byTime);
    }

    private Dating dating(List<Entry> kind) {
        Map<String, Entry> texts = new LinkedHashMap<>();
        kind.forEach(entry -> texts.putIfAbsent(entry.time(), entry));
        Entry faulty = kind.get(0);
        String problem = HeaderMatcher.quote(faulty.time()) + " is no date in a known form";
        try {
            Optional<Dating> dating = faulty.kind().equals(YEARS)
                    ? TimeLabels.read(texts.keySet(), TimeHeading.of("year"), TimeOptions.NONE)
                    : TimeLabels.read(texts.keySet(), TimeHeading.NONE, options);
            if (dating.isPresent()) {
                return dating.get();
            }
        } catch (UnclearTimeException doubt) {
            faulty = texts.getOrDefault(doubt.text(), faulty);
            problem = doubt.sentence();
        }
        boolean heading = faulty.time().equals(layout.header().text(faulty.column()));
        throw layout.grid().refusal(heading ? layout.header() : faulty.row(), faulty.column(), problem);
    }

    /** A series has one period, so longer ones that are no subtotals cannot be dropped in silence. */
    private void requireSubtotals(Points longer, Points shortest) {
        longer.entries().forEach((time, entry) -> {
            Double within = shortest.entries().ceilingKey(time);
            if (within == null || within >= time + longer.dating().years() - ROUNDING) {
                Entry other = shortest.entries().firstEntry().getValue();
                throw layout.grid()
                        .refusal(
                                entry.row(),
                                entry.column(),
                                "the value under "
                                        + HeaderMatcher.quote(layout.header().text(entry.column()))
                                        + " is for a longer period than "
                                        + HeaderMatcher.quote(other.time())
                                        + ", and a series has one period; keep the times of one"
                                        + " kind with between(from, to), or give the time format, such as '"
                                        + TimeFormat.YEAR_MONTH + "' or '"
                                        + TimeFormat.YEAR_QUARTER + "'");
            }
        });
    }

    /** A heading such as 2015-03* would lose its value. */
    private void requireHeadings() {
        TableRow header = layout.header();
        int first = Collections.min(columns);
        int last = Collections.max(columns);
        Set<Integer> read = entries.stream().map(Entry::column).collect(Collectors.toSet());
        for (TableRow row : rows()) {
            for (int column = 0; column < row.end(); column++) {
                String heading = header.text(column);
                boolean suspect = (column > first && (column < last || heading.isEmpty()))
                        || TimeLabels.spelledUnit(heading.replaceFirst("\\W+$", "")) != null
                        || heading.matches("(?:19|20)\\d\\d\\b.+");
                if (suspect && !read.contains(column) && row.cell(column).isNumber() && !RowTimes.isTotal(heading)) {
                    throw layout.grid()
                            .refusal(
                                    header,
                                    column,
                                    HeaderMatcher.quote(heading)
                                            + " is not a time like the others, but has a value under it");
                }
            }
        }
    }
}
