package org.tbdynamics.io;

import java.nio.file.Path;
import java.time.Month;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.io.internal.calendar.TimeFormat;
import org.tbdynamics.io.internal.calendar.TimeOptions;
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
     * Returns a column with its bounds, which are headed as WHO does: with {@code _lo} and {@code _hi} added.
     *
     * @throws TbDynamicsException if {@link #estimates(String, String, String, String)} would, or there is not exactly
     *     one column of times
     */
    public Estimates estimates(String column) {
        int best = reader().valueColumn(column);
        return reader().estimates(
                        reader().times(best), best, layout.column(column + "_lo"), layout.column(column + "_hi"));
    }

    /**
     * Returns a column with its bounds.
     *
     * @throws TbDynamicsException if a column is unknown, a cell that is used is faulty, or an estimate lacks a bound
     *     or lies outside its bounds
     */
    public Estimates estimates(String timeColumn, String bestColumn, String lowColumn, String highColumn) {
        return reader().estimates(
                        reader().times(timeColumn),
                        layout.column(bestColumn),
                        layout.column(lowColumn),
                        layout.column(highColumn));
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
