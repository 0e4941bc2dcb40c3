package org.tbdynamics.io;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.io.internal.calendar.TimeOptions;
import org.tbdynamics.model.Estimates;
import org.tbdynamics.model.TimeSeries;

/** Takes series from the chosen rows of a table, long or wide. */
final class SeriesReader {
    private static final Pattern MARKED_YEAR = Pattern.compile("(?:19|20)\\d\\d(?!.*\\d{4}).+");

    private final TableLayout layout;
    private final CellGrid grid;
    private final List<TableRow> rows;
    private final Countries countries;
    private final RowSelection selection;
    private final TimeColumns timeColumns;

    SeriesReader(TableLayout layout, Countries countries, RowSelection selection, TimeOptions options) {
        this.timeColumns = new TimeColumns(layout, selection.rows(), options);
        this.countries = countries;
        this.layout = layout;
        this.grid = layout.grid();
        this.rows = selection.rows();
        this.selection = selection;
    }

    TimeSeries only() {
        Optional<PeriodsAcross> across = PeriodsAcross.find(timeColumns, selection);
        if (across.isPresent()) {
            TimeSeries series = across.get().series(this::advice);
            requireOneSubject(across.get().rows());
            return series;
        }
        if (isWide()) {
            return wide();
        }
        RowTimes time = times(-1);
        List<Integer> others = new ArrayList<>(layout.columns());
        others.removeAll(time.columns());
        others.removeAll(timeColumns.headed());
        others.removeAll(countries.columns());
        List<Integer> numeric = others.stream()
                .filter(column -> layout.body().stream().anyMatch(row -> hasDigitFirst(row.cell(column))))
                .toList();
        List<Integer> values = numeric.isEmpty() ? others : numeric;
        if (values.size() != 1) {
            throw grid.refusal(
                    values.isEmpty()
                            ? "there is no column of values beside the times"
                            : "name the column of values, one of " + Names.list(layout.names(values)));
        }
        return column(time, values.get(0));
    }

    /** A column of faulty numbers, such as 12% or ~300, is still a column of values. */
    private static boolean hasDigitFirst(TableCell cell) {
        return cell.isNumber()
                || cell.kind() == TableCell.Kind.UNCOMPUTED
                || cell.text().matches("[-+<>~]?\\d[\\d., ]*%?");
    }

    private List<Integer> years() {
        return layout.yearColumns();
    }

    private boolean isWide() {
        int years = years().size();
        return years > 1 || (years == 1 && layout.columns(HeaderMatcher::isTime).isEmpty());
    }

    int valueColumn(String name) {
        if (isWide() && layout.columns(HeaderMatcher::isTime).isEmpty()) {
            throw grid.refusal(
                    "the years are columns here, so a series is a row: filter down to one and name no column");
        }
        if (layout.columns(name::equals).isEmpty()
                && layout.columns(heading -> HeaderMatcher.key(heading).equals(HeaderMatcher.key(name)))
                        .isEmpty()
                && PeriodsAcross.find(timeColumns, selection).isPresent()) {
            throw grid.refusal("the periods are columns here, so filter down to one series and name no column");
        }
        return layout.column(name);
    }

    /** Finds the times for a column of values. */
    RowTimes times(int valueColumn) {
        return timeColumns.find(valueColumn);
    }

    /** Reads the times in a column that the user names. */
    RowTimes times(String timeColumn) {
        return timeColumns.named(layout.column(timeColumn));
    }

    TimeSeries column(RowTimes time, int value) {
        NumberReader numbers = layout.numbers(List.of(value));
        SortedMap<Double, Double> points = new TreeMap<>();
        byTime(time, value).forEach((at, row) -> points.put(at, numbers.read(row, value)));
        return time.dated(
                series(points, "column " + HeaderMatcher.quote(layout.header().text(value))));
    }

    Estimates estimates(RowTimes time, int best, int low, int high) {
        TimeSeries values = column(time, best);
        SortedMap<Double, TableRow> byTime = byTime(time, best);
        double[] times = values.times();
        double[] middle = values.values();
        List<TimeSeries> bounds = new ArrayList<>();
        for (int column : List.of(low, high)) {
            NumberReader numbers = layout.numbers(List.of(column));
            double[] bound = new double[times.length];
            for (int i = 0; i < times.length; i++) {
                TableRow row = Objects.requireNonNull(byTime.get(times[i]));
                bound[i] = numbers.read(row, column);
                if (Double.isNaN(bound[i])) {
                    throw grid.refusal(
                            row,
                            column,
                            "the estimate for " + time.name(row)
                                    + " has no bound; leave that time out, or read the series without bounds");
                }
                if (bounds.isEmpty() ? bound[i] > middle[i] : bound[i] < middle[i]) {
                    throw grid.refusal(
                            row,
                            column,
                            "the bound " + Numbers.exact(bound[i]) + " is on the wrong side of the estimate "
                                    + Numbers.exact(middle[i]));
                }
            }
            bounds.add(values.withPoints(times, bound));
        }
        return new Estimates(values, bounds.get(0), bounds.get(1));
    }

    private SortedMap<Double, TableRow> byTime(RowTimes times, int value) {
        int column = times.column();
        SortedMap<Double, TableRow> byTime = new TreeMap<>();
        for (TableRow row : rows) {
            if (times.isTotal(row) || (times.isMissing(row) && (row.cell(value).isMissing() || isTotal(row)))) {
                continue;
            }
            double time = times.time(row);
            if (Double.isNaN(time)) {
                throw grid.refusal(
                        row,
                        times.missing(row).orElse(column),
                        "the time is missing for the value " + HeaderMatcher.quote(row.text(value)));
            }
            TableRow earlier = selection.includes(time) ? byTime.put(time, row) : null;
            if (earlier != null) {
                throw grid.refusal(
                        row,
                        column,
                        "the time " + times.name(row) + " is also in row " + earlier.number() + advice(earlier, row));
            }
        }
        requireOneSubject(byTime.values());
        return byTime;
    }

    private static boolean isTotal(TableRow row) {
        return row.cells().stream().anyMatch(cell -> HeaderMatcher.isTotal(cell.text()));
    }

    /** Rows of two countries, or a row of totals, can be mixed in even where no time occurs twice. */
    private void requireOneSubject(Collection<TableRow> used) {

        TableRow first = null;
        for (TableRow row : used) {
            if (first == null) {
                first = row;
            }
            String identity = countries.identity(row);
            if (!identity.isEmpty() && !identity.equals(countries.identity(first))) {
                throw grid.refusal(
                        row,
                        countries.columns().get(0),
                        "the country differs from that in row " + first.number() + "; choose one");
            }
            if (HeaderMatcher.isTotal(row.text(row.start())) != HeaderMatcher.isTotal(first.text(first.start()))) {
                throw grid.refusal(
                        row,
                        row.start(),
                        "of this row and row " + first.number() + " only one is a total; filter by this column");
            }
        }
    }

    private String advice(TableRow one, TableRow other) {
        return layout.columns().stream()
                .filter(column ->
                        one.cell(column).isLabel() && !one.text(column).equals(other.text(column)))
                .findFirst()
                .map(column ->
                        "; filter by " + HeaderMatcher.quote(layout.header().text(column)) + ", which is "
                                + HeaderMatcher.quote(one.text(column)) + " in one row and "
                                + HeaderMatcher.quote(other.text(column))
                                + " in another")
                .orElse("; remove a row or filter it out");
    }

    private TimeSeries wide() {
        TableRow row = rows.get(0);
        if (rows.size() > 1) {
            throw grid.refusal("the years are columns, so a series is one row, but " + rows.size() + " are left"
                    + advice(row, rows.get(1)));
        }
        TableRow header = layout.header();
        List<Integer> years = years();
        for (int column = 0; column < row.end(); column++) {
            boolean among = column > years.get(0) && column < years.get(years.size() - 1);
            boolean unnamed = column > years.get(0) && header.cell(column).isBlank();
            if (!header.cell(column).isYear()
                    && row.cell(column).isNumber()
                    && (among
                            || unnamed
                            || MARKED_YEAR.matcher(header.text(column)).matches())) {
                throw grid.refusal(
                        header,
                        column,
                        HeaderMatcher.quote(header.text(column)) + " is not a year, but has a value under it");
            }
        }
        NumberReader numbers = layout.numbers(years);
        SortedMap<Double, Double> points = new TreeMap<>();
        for (int column : years) {
            double year = HeaderMatcher.year(header.text(column)).orElseThrow();
            if (selection.includes(year) && points.put(year, numbers.read(row, column)) != null) {
                throw grid.refusal(header, column, "the year " + Numbers.exact(year) + " heads two columns");
            }
        }
        return series(points, "row " + row.number());
    }

    private TimeSeries series(SortedMap<Double, Double> points, String what) {
        points.values().removeIf(value -> value.isNaN());
        if (points.isEmpty()) {
            throw new NoDataException(grid, what + " has no data" + selection.description());
        }
        return TimeSeries.of(
                points.keySet().stream().mapToDouble(Double::doubleValue).toArray(),
                points.values().stream().mapToDouble(Double::doubleValue).toArray());
    }
}
