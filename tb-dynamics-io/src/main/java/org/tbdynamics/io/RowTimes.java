package org.tbdynamics.io;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.io.internal.calendar.CalendarUnit;
import org.tbdynamics.io.internal.calendar.Dating;
import org.tbdynamics.io.internal.calendar.TimeFormat;
import org.tbdynamics.io.internal.calendar.TimeHeading;
import org.tbdynamics.io.internal.calendar.TimeLabels;
import org.tbdynamics.io.internal.calendar.TimeOptions;
import org.tbdynamics.io.internal.calendar.UnclearTimeException;
import org.tbdynamics.model.TimeSeries;

/** The time of each row: from one column, or from a column of years and those of its parts. */
final class RowTimes {
    private static final Pattern TOTAL =
            Pattern.compile("(?:\\d{4}年?[- ]*)?(?:(?:sub|annual |year |yearly )?total|annual|all|"
                    + "all months|full year|全年|合计|小计|总计)(?: \\d{4})?");

    private static final Pattern PLAIN = Pattern.compile("\\d+|\\d{1,2}[.,]\\d+|\\d{4}[.,]\\d{1,8}");

    private final TableLayout layout;
    private final List<Integer> columns;
    private final TimeOptions options;
    private final boolean fiscal;
    private final @Nullable Dating dating;

    /** @param columns one column, or that of the years and then those of the month and the day, or the like */
    RowTimes(TableLayout layout, List<TableRow> rows, List<Integer> columns, TimeOptions options) {
        this.layout = layout;
        this.columns = columns;
        this.options = options;
        this.fiscal = columns.size() > 1 && isFiscal(rows);
        this.dating = read(rows).orElse(null);
    }

    /** January of a fiscal year may lie in another calendar year than the one beside it. */
    private boolean isFiscal(List<TableRow> rows) {
        int years = columns.get(0);
        return TimeHeading.of(layout.header().text(years)).isFiscal()
                || rows.stream()
                        .collect(Collectors.groupingBy(
                                row -> row.text(years),
                                Collectors.mapping(row -> row.text(columns.get(1)), Collectors.toList())))
                        .values()
                        .stream()
                        .anyMatch(TimeLabels::passDecember);
    }

    /** The whole column decides how it is read, unless only the chosen rows are of one kind. */
    private Optional<Dating> read(List<TableRow> rows) {
        boolean years = columns.size() == 1
                && options.fiscalStart() == null
                && rows.stream().allMatch(row -> row.cell(column()).isYear() || isMissing(row) || isTotal(row));
        String name = layout.header().text(column());
        if (years && name.equalsIgnoreCase("year")) {
            return Optional.empty();
        }
        TimeHeading heading = TimeHeading.of(name);
        if (years && !TimeLabels.mayBeShortMonths(Lists.map(rows, row -> row.text(column())), heading)) {
            return Optional.empty();
        }
        Map<String, TableRow> chosen = texts(rows);
        Map<String, TableRow> all = new LinkedHashMap<>(chosen);
        texts(layout.body()).forEach((text, row) -> {
            if (!all.containsKey(text) && (TimeLabels.isPeriod(text) || text.matches("\\d{4}[.,]\\d+"))) {
                all.put(text, row);
            }
        });
        try {
            return TimeLabels.read(all.keySet(), heading, options);
        } catch (UnclearTimeException whole) {
            UnclearTimeException doubt = whole;
            try {
                Optional<Dating> own = TimeLabels.read(chosen.keySet(), heading, options);
                if (own.isPresent()) {
                    return own;
                }
            } catch (UnclearTimeException nearer) {
                doubt = nearer;
            }
            throw layout.grid().refusal(Objects.requireNonNull(all.get(doubt.text())), column(), doubt.sentence());
        }
    }

    private Map<String, TableRow> texts(List<TableRow> rows) {
        Map<String, TableRow> texts = new LinkedHashMap<>();
        rows.stream().filter(row -> !isMissing(row) && !isTotal(row)).forEach(row -> texts.putIfAbsent(text(row), row));
        return texts;
    }

    private String text(TableRow row) {
        String text = columns.size() > 1 || options.fiscalStart() != null ? year(row.text(columns.get(0))) : code(row);
        text = fiscal ? TimeLabels.fiscal(text) : text;
        for (int part : columns.subList(1, columns.size())) {
            CalendarUnit unit = TimeHeading.of(layout.header().text(part)).unit();
            text = TimeLabels.join(text, row.text(part), unit == null ? CalendarUnit.DAY : unit);
        }
        return text;
    }

    /** A spreadsheet may write the codes 2015.09 and 201509 as 2,015.09, 2.01509E+03 or 201509.0. */
    private String code(TableRow row) {
        TableCell cell = row.cell(column());
        return cell.isNumber() && !PLAIN.matcher(cell.text()).matches()
                ? Numbers.exact(layout.numbers(columns).read(row, column()))
                : cell.text();
    }

    /** Writes 2019年 and X2019 as 2019, and leaves a fiscal year as it is. */
    static String year(String text) {
        return HeaderMatcher.year(text).stream()
                .mapToObj(Integer::toString)
                .findFirst()
                .orElse(text);
    }

    List<Integer> columns() {
        return columns;
    }

    /** Returns the column of the shortest period. */
    int column() {
        return columns.get(columns.size() - 1);
    }

    Optional<Dating> dating() {
        return Optional.ofNullable(dating);
    }

    boolean isMissing(TableRow row) {
        return columns.size() == 1
                ? row.cell(column()).isMissing()
                : missing(row).isPresent();
    }

    /** Returns the first of the columns that is empty in a row. */
    Optional<Integer> missing(TableRow row) {
        return columns.stream().filter(column -> row.cell(column).isMissing()).findFirst();
    }

    boolean isTotal(TableRow row) {
        return columns.size() == 1
                ? isTotal(row.text(column()))
                : columns.stream().anyMatch(column -> isTotal(row.text(column)));
    }

    /** Returns whether a time is the label of a total, such as "Total", "2015 total" or "全年". */
    static boolean isTotal(String text) {
        return !HeaderMatcher.isDigits(text)
                && (HeaderMatcher.isTotal(text)
                        || TOTAL.matcher(HeaderMatcher.key(text)).matches());
    }

    /** Returns NaN if the time is missing. */
    double time(TableRow row) {
        if (isMissing(row)) {
            return Double.NaN;
        }
        if (dating != null) {
            return dating.time(text(row));
        }
        TableCell cell = row.cell(column());
        if (columns.size() == 1 && cell.isYear()) {
            return HeaderMatcher.year(cell.text()).orElseThrow();
        }
        if (columns.size() > 1 || (cell.kind() == TableCell.Kind.TEXT && !cell.isNumber())) {
            boolean yearless = TimeLabels.partUnit(text(row), null) != null;
            throw layout.grid()
                    .refusal(
                            row,
                            column(),
                            HeaderMatcher.quote(text(row))
                                    + (yearless
                                            ? " has no year; add a column of years"
                                            : " is not a number, nor a date in a known form"));
        }
        return layout.numbers(columns).read(row, column()) + 0.0;
    }

    /** Names a row's time in a message. */
    String name(TableRow row) {
        return dating == null ? Numbers.exact(time(row)) : HeaderMatcher.quote(text(row));
    }

    /** Gives a series of these times its period. */
    TimeSeries dated(TimeSeries series) {
        return dating != null
                ? dating.dated(series)
                : options.format() == TimeFormat.NUMBER ? series : Dating.ofNumbers(series);
    }
}
