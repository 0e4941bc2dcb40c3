package org.tbdynamics.io;

import java.nio.file.Path;
import java.time.Month;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.io.ValueText.Part;
import org.tbdynamics.io.internal.calendar.TimeFormat;
import org.tbdynamics.io.internal.calendar.TimeOptions;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.model.Estimates;
import org.tbdynamics.model.TimeSeries;

/**
 * Rows under a header, from which to take series. Immutable: a filter returns a new table.
 *
 * <p>Headings and values match whatever their case, accents and spare spaces. A series is sorted by time and leaves out
 * missing values. A cell that is used and is ambiguous, duplicated or not a number gives a {@link TbDynamicsException}
 * with its file, row and column.
 *
 * <p>Dates and periods such as 2015-03 or Q1 2015 become decimal years, and the series knows its
 * {@linkplain TimeSeries#period period}.
 */
public final class DataTable {
    private final TableLayout layout;
    private final Countries countries;
    private final RowSelection selection;
    private final TimeOptions times;

    DataTable(TableLayout layout, Countries countries, RowSelection selection) {
        this(layout, countries, selection, TimeOptions.NONE);
    }

    private DataTable(TableLayout layout, Countries countries, RowSelection selection, TimeOptions times) {
        this.times = times;
        this.countries = countries;
        this.layout = layout;
        this.selection = selection;
    }

    /**
     * Reads CSV, TSV or xlsx. {@link DataFile} takes options.
     *
     * @throws TbDynamicsException if the file cannot be read, is empty or too large, or its format is ambiguous
     */
    public static DataTable read(Path file) {
        return DataFile.of(file).table();
    }

    /** Returns the headings, in order. */
    public List<String> columns() {
        return layout.names(layout.columns());
    }

    /**
     * Returns the distinct texts in a column, in order of appearance and without the empty one.
     *
     * @throws TbDynamicsException if the column is unknown or ambiguous
     */
    public List<String> distinct(String column) {
        int index = layout.column(column);
        return selection.rows().stream()
                .map(row -> row.text(index))
                .filter(text -> !text.isEmpty())
                .distinct()
                .toList();
    }

    /**
     * Keeps the rows with a value in a column. 4, 004 and 4.0 are one value.
     *
     * @throws TbDynamicsException if the column is unknown or ambiguous, or no row has the value
     */
    public DataTable where(String column, String value) {
        int index = layout.column(column);
        String key = HeaderMatcher.key(value);
        double number = plainNumber(key);
        Predicate<TableRow> test =
                row -> HeaderMatcher.key(row.text(index)).equals(key) || plainNumber(row.text(index)) == number;
        List<TableRow> rows = layout.select(
                selection.rows(), test, IntStream.rangeClosed(0, index).boxed().toList());
        if (rows.isEmpty()) {
            throw layout.grid()
                    .refusal("in column " + HeaderMatcher.quote(column) + selection.description() + ", "
                            + Names.unknown("value", value, distinct(column)));
        }
        return with(selection.keep(rows, "where " + column + " is " + HeaderMatcher.quote(value)));
    }

    /** Returns NaN for 1.000, whose value depends on the decimal mark. */
    private static double plainNumber(String text) {
        double point = NumberSyntax.parse(text, '.');
        double comma = NumberSyntax.parse(text, ',');
        return Double.isNaN(point) ? comma : Double.isNaN(comma) || point == comma ? point : Double.NaN;
    }

    /**
     * Keeps a country's rows, given its English or Chinese name, its ISO code, or any label the table gives it.
     *
     * @throws TbDynamicsException if no row is that country's, or it is unclear which rows are
     */
    public DataTable country(String country) {
        List<TableRow> rows = countries.select(selection.rows(), country);
        return with(selection.keep(rows, "for " + HeaderMatcher.quote(country)));
    }

    /**
     * Limits every series to these times, both included. Either may be infinite.
     *
     * @throws TbDynamicsException if a time is NaN, or {@code from > to}
     */
    public DataTable between(double from, double to) {
        if (Double.isNaN(from) || Double.isNaN(to) || from > to) {
            throw new TbDynamicsException(
                    "there are no times from " + Numbers.exact(from) + " to " + Numbers.exact(to));
        }
        return with(selection.between(from, to));
    }

    /** Makes every series refuse a negative value, and name its cell. */
    public DataTable nonNegative() {
        return reading(Part.COUNT);
    }

    /**
     * Says how the times are written, where the data leave that in doubt.
     *
     * @param format {@code day-month-year}, {@code month-day-year}, {@code year-month-day} or {@code year-day-month}
     *     for dates; {@code year-month}, {@code month-year}, {@code year-quarter}, {@code year-half}, {@code
     *     year-week}, {@code mmwr-week} or {@code year-year} for periods; {@code starting-year} or {@code ending-year}
     *     for a fiscal year such as FY2015; {@code serial} for a spreadsheet's count of days; or {@code number}
     * @throws TbDynamicsException if it is none of those
     */
    public DataTable timeFormat(String format) {
        return new DataTable(
                layout, countries, selection, new TimeOptions(TimeFormat.named(format), times.fiscalStart()));
    }

    /** Says that the years, and their quarters and halves, are fiscal and start in a month. */
    public DataTable fiscalYearFrom(Month first) {
        return new DataTable(
                layout, countries, selection, new TimeOptions(times.format(), Objects.requireNonNull(first)));
    }

    /**
     * Returns the values under the times where those are columns, and otherwise the only column of values.
     *
     * @throws TbDynamicsException if there is not exactly one such row or column, or a cell that is used is faulty
     */
    public TimeSeries series() {
        return reader().only();
    }

    /**
     * Returns a column against the times: those headed year, date, 年份 or the like, or years beside their months.
     *
     * @throws TbDynamicsException if it is unclear which are the times, the column of values is unknown, or a cell
     *     that is used is faulty
     */
    public TimeSeries series(String valueColumn) {
        if (layout.group(valueColumn).isPresent()) {
            DataTable group = group(valueColumn);
            return new EstimatesReader(group, group.layout)
                    .best()
                    .map(group::series)
                    .orElseGet(group::series);
        }
        int value = reader().valueColumn(valueColumn);
        return reader().column(reader().times(value), value);
    }

    /**
     * Returns one column against another.
     *
     * @throws TbDynamicsException if a column is unknown or ambiguous, or a cell that is used is faulty
     */
    public TimeSeries series(String timeColumn, String valueColumn) {
        return reader().column(reader().times(timeColumn), layout.column(valueColumn));
    }

    /**
     * Returns the table's only estimates that have bounds, as {@link #series()} does its only values.
     *
     * @throws TbDynamicsException if there are none or several, or {@link #estimates(String)} would
     */
    public Estimates estimates() {
        return new EstimatesReader(this, layout).only();
    }

    /**
     * Returns a column with its bounds. They are in its cells, as in {@code 58 [50-67]}, or in columns that are headed
     * with a word such as {@code lo}, {@code low} or {@code lower}, alone or added to its heading.
     *
     * @throws TbDynamicsException if no bounds are found, there is not exactly one column of times, or {@link
     *     #estimates(String, String, String, String)} would
     */
    public Estimates estimates(String column) {
        return new EstimatesReader(this, layout).named(null, column);
    }

    /**
     * Returns a column with its bounds, against a column of times.
     *
     * @throws TbDynamicsException if a column is unknown, or {@link #estimates(String)} would
     */
    public Estimates estimates(String timeColumn, String column) {
        return new EstimatesReader(this, layout).named(Objects.requireNonNull(timeColumn), column);
    }

    /**
     * Returns a column with the columns of its bounds.
     *
     * @throws TbDynamicsException if there is not exactly one column of times, or {@link #estimates(String, String,
     *     String, String)} would
     */
    public Estimates estimates(String bestColumn, String lowColumn, String highColumn) {
        return inColumns(null, bestColumn, lowColumn, highColumn);
    }

    /**
     * Returns a column with its bounds.
     *
     * @throws TbDynamicsException if a column is unknown, a cell that is used is faulty, or an estimate lacks a bound
     *     or lies outside its bounds
     */
    public Estimates estimates(String timeColumn, String bestColumn, String lowColumn, String highColumn) {
        return inColumns(Objects.requireNonNull(timeColumn), bestColumn, lowColumn, highColumn);
    }

    /**
     * Returns the {@linkplain #series() only series} of each age group, in order of age. The groups are the labels in
     * a column, or else the headings. All ages together, unknown ages, and groups that would count people twice are
     * left out.
     *
     * @throws TbDynamicsException if no age groups are found, a label is none, two groups overlap in part, or {@link
     *     #series()} would for a group
     */
    public Map<AgeBand, TimeSeries> byAge() {
        return AgeSeries.read(this, layout, selection.rows(), null);
    }

    /**
     * Returns a column's series for each age group, as {@link #byAge()} does. Where the groups are headings, the name
     * is what stands before the ages in them, such as {@code newrel_m} for WHO's {@code newrel_m1524}.
     *
     * @throws TbDynamicsException if the column is unknown, or {@link #byAge()} would
     */
    public Map<AgeBand, TimeSeries> byAge(String column) {
        return AgeSeries.read(this, layout, selection.rows(), Objects.requireNonNull(column));
    }

    /**
     * Returns the matrix whose entries are listed one to a row. Its rows and columns are in order of age if their
     * labels are ages, and otherwise as they first appear.
     *
     * @throws TbDynamicsException if a column is unknown, or an entry is absent, faulty or given twice
     */
    public double[][] matrix(String rowLabels, String columnLabels, String values) {
        return new LongMatrix(
                        layout,
                        selection.rows(),
                        layout.column(rowLabels),
                        layout.column(columnLabels),
                        layout.column(values))
                .matrix();
    }

    Estimates inColumns(@Nullable String time, String best, String low, String high) {
        int column = reader().valueColumn(best);
        return reader().estimates(
                        time == null ? reader().times(column) : reader().times(time),
                        column,
                        layout.column(low),
                        layout.column(high));
    }

    /** Keeps the first of the rows that are the same in every cell. */
    DataTable withoutRepeatedRows() {
        Set<List<String>> seen = new HashSet<>();
        List<TableRow> rows = Lists.filter(selection.rows(), row -> seen.add(Lists.map(layout.columns(), row::text)));
        return rows.size() == selection.rows().size() ? this : with(selection.keep(rows, "without repeated rows"));
    }

    DataTable reading(Part part) {
        return new DataTable(layout.reading(part), countries, selection, times);
    }

    DataTable group(String name) {
        return view(layout.group(name).orElseThrow(), selection.rows(), "under " + HeaderMatcher.quote(name));
    }

    /** Returns some rows, without the column that tells them from the others. */
    DataTable part(List<TableRow> rows, String description, int column) {
        return view(layout.without(column), rows, description);
    }

    private DataTable view(TableLayout other, List<TableRow> rows, String description) {
        List<TableRow> kept = TableLayout.under(other.header(), rows);
        if (kept.isEmpty()) {
            throw new NoDataException(layout.grid(), "there is no data" + selection.description() + " " + description);
        }
        return new DataTable(other, countries, selection.keep(kept, description), times);
    }

    private DataTable with(RowSelection kept) {
        return new DataTable(layout, countries, kept, times);
    }

    private SeriesReader reader() {
        return new SeriesReader(layout, countries, selection, times);
    }

    @Override
    public String toString() {
        int size = selection.rows().size();
        return layout.grid().source() + selection.description() + ": " + size + (size == 1 ? " row" : " rows") + " of "
                + Names.list(columns());
    }
}
