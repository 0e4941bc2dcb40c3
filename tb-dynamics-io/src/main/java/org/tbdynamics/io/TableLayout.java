package org.tbdynamics.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.io.ValueText.Part;
import org.tbdynamics.io.internal.calendar.TimeLabels;

/** A table's header and the rows under it, and what its columns are. */
final class TableLayout {
    private static final int SEARCHED_ROWS = 100;

    private final CellGrid grid;
    private final TableRow header;
    private final List<TableRow> body;
    private final @Nullable Character decimalMark;
    private final @Nullable TwoRowHeader twoRows;
    private final Part part;
    private final Map<Integer, TableLayout> withoutColumn = new ConcurrentHashMap<>();
    private final Map<List<Integer>, NumberReader> readers = new ConcurrentHashMap<>();

    private final Lazy<List<Integer>> timeColumns = new Lazy<>(() -> columns(TableLayout::namesTime));
    private final Lazy<List<Integer>> yearColumns =
            new Lazy<>(() -> columns(heading -> HeaderMatcher.year(heading).isPresent()));

    private TableLayout(
            CellGrid grid,
            TableRow header,
            List<TableRow> body,
            @Nullable Character decimalMark,
            @Nullable TwoRowHeader twoRows,
            Part part) {
        this.grid = grid;
        this.header = header;
        this.body = body;
        this.decimalMark = decimalMark;
        this.twoRows = twoRows;
        this.part = part;
    }

    static TableLayout of(CellGrid grid, @Nullable Integer headerRow, @Nullable Character decimalMark) {
        if (headerRow != null && headerRow == 0) {
            throw grid.refusal("a table needs a header row; only a matrix or vector can do without");
        }
        int index = headerRow == null ? findHeader(grid) : grid.indexOf(headerRow);
        TwoRowHeader twoRows = TwoRowHeader.around(grid, index).orElse(null);
        List<TableRow> rows =
                grid.body(twoRows == null ? index : grid.indexOf(twoRows.lower().number()));
        TableRow header = twoRows == null ? rows.get(0) : twoRows.joined();
        List<TableRow> body = rows.subList(1, rows.size());
        if (body.isEmpty()) {
            throw grid.refusal("there is no data under the header in row " + header.number());
        }
        body.forEach(row -> grid.requireAligned(row, header));
        return new TableLayout(grid, header, body, decimalMark, twoRows, Part.BEST);
    }

    /** Returns this layout, reading one part of cells such as {@code 58 [50-67]}. */
    TableLayout reading(Part other) {
        return new TableLayout(grid, header, body, decimalMark, twoRows, other);
    }

    /** Returns the headings that group columns, where the header has two rows. */
    List<String> groups() {
        return twoRows == null ? List.of() : twoRows.groups();
    }

    /** Returns the layout of a group of columns and those that all groups share, unless the name is a column's. */
    Optional<TableLayout> group(String name) {
        TwoRowHeader rows = twoRows;
        if (rows == null || has(name)) {
            return Optional.empty();
        }
        Optional<List<TableCell>> group = rows.group(name);
        if (group.isPresent()) {
            rows.stray().ifPresent(column -> {
                throw grid.refusal(
                        header, column, "no heading above says which group this column is in; put each over its first");
            });
        }
        return group.map(own -> headed(
                Lists.tabulate(own.size(), column -> isShared(rows, column) ? header.cell(column) : own.get(column))));
    }

    private boolean isShared(TwoRowHeader rows, int column) {
        return namesTime(header.text(column))
                || rows.isUngrouped(column)
                || body.stream().allMatch(row -> row.cell(column).isLabel());
    }

    /** Returns the layout in which a column is empty. */
    TableLayout without(int column) {
        return withoutColumn.computeIfAbsent(
                column,
                same -> headed(
                        Lists.tabulate(header.end(), each -> each == column ? TableCell.BLANK : header.cell(each))));
    }

    private TableLayout headed(List<TableCell> headings) {
        TableRow kept = new TableRow(header.number(), headings);
        return new TableLayout(grid, kept, under(kept, body), decimalMark, null, part);
    }

    /** Returns rows in which the cells without a heading are blank. */
    static List<TableRow> under(TableRow header, List<TableRow> rows) {
        return rows.stream()
                .map(row -> row.keeping(column -> !header.cell(column).isBlank()))
                .filter(row -> !row.cells().stream().allMatch(TableCell::isBlank))
                .toList();
    }

    /** Of the rows above the data, takes the one that names the time or lists years, or else the fullest. */
    private static int findHeader(CellGrid grid) {
        List<TableRow> rows =
                grid.rows().subList(0, Math.min(SEARCHED_ROWS, grid.rows().size()));
        int fullest = rows.stream().mapToInt(row -> row.filled().size()).max().orElse(0);
        int best = -1;
        int bestWidth = 0;
        int dataRows = 0;
        for (int i = 0; i < rows.size() && dataRows < 2; i++) {
            TableRow row = rows.get(i);
            List<TableCell> cells = row.filled();
            boolean wide = 2 * cells.size() > fullest;
            boolean periods =
                    TimeLabels.listsTimes(cells.stream().map(TableCell::text).toList());
            if (!periods && !isHeading(cells)) {
                dataRows = wide ? dataRows + 1 : 0;
                continue;
            }
            dataRows = 0;
            boolean dated = wide && !isDetail(rows, i);
            if (dated && (periods || cells.stream().anyMatch(cell -> HeaderMatcher.isTime(cell.text())))) {
                return i;
            }
            int width = cells.size() + Math.min(row.start(), 1);
            // "Report date" or "Quarter" may be in a title, so a better header may yet follow.
            if (wide
                    && (width > bestWidth
                            || (dated && cells.stream().anyMatch(cell -> TimeLabels.namesTime(cell.text())))
                            || (width == bestWidth && width <= 2 && !row.hasNumber() && grid.followsGap(i)))) {
                best = i;
                bestWidth = width;
                if (cells.stream().filter(TableCell::isYear).count() > 1) {
                    break;
                }
            }
        }
        if (best < 0
                && fullest == 2
                && rows.get(0).start() == 1
                && isHeading(rows.get(0).filled())) {
            // One column of values after an index that has no name.
            return 0;
        }
        if (best < 0) {
            throw grid.refusal("found no header row of names or years above the data; add one, or give its number");
        }
        return best;
    }

    static boolean namesTime(String heading) {
        return HeaderMatcher.isTime(heading) || TimeLabels.namesTime(heading);
    }

    /** Whether the row is metadata of the export, such as "Date, 1 May", above the real header. */
    private static boolean isDetail(List<TableRow> rows, int index) {
        TableRow row = rows.get(index);
        return row.filled().size() == 2
                && row.text(row.end() - 1).matches(".*\\d{4}.*")
                && index + 1 < rows.size()
                && !rows.get(index + 1).hasNumber();
    }

    private static boolean isHeading(List<TableCell> cells) {
        long years = cells.stream().filter(TableCell::isYear).count();
        boolean quantiles = cells.stream().anyMatch(cell -> HeaderMatcher.isTime(cell.text()));
        boolean named = cells.stream().anyMatch(cell -> cell.isLabel() && !cell.isYear());
        return cells.stream()
                        .allMatch(cell -> cell.isLabel()
                                || cell.isYear()
                                || (quantiles && cell.text().matches("(2\\.5|50|97\\.5) ?%")))
                && (named || years > 1);
    }

    CellGrid grid() {
        return grid;
    }

    TableRow header() {
        return header;
    }

    List<TableRow> body() {
        return body;
    }

    /** Returns the columns that have a heading. */
    List<Integer> columns() {
        return columns(heading -> !heading.isEmpty());
    }

    /** Returns the columns that are headed as times. */
    List<Integer> timeColumns() {
        return timeColumns.get();
    }

    /** Returns the columns that a year heads. */
    List<Integer> yearColumns() {
        return yearColumns.get();
    }

    List<Integer> columns(Predicate<String> heading) {
        return IntStream.range(0, header.end())
                .filter(column -> heading.test(header.text(column)))
                .boxed()
                .toList();
    }

    List<String> names(List<Integer> columns) {
        return columns.stream().map(header::text).toList();
    }

    /**
     * Finds a column by its exact heading, or else by one that differs only in case, accents, spaces or underscores.
     */
    int column(String name) {
        List<Integer> found = matching(name);
        if (found.isEmpty()) {
            throw grid.refusal(
                    Names.unknown("column", name, names(columns())) + " (the header is row " + header.number() + ")");
        }
        if (found.size() > 1) {
            throw grid.refusal(
                    header,
                    found.get(1),
                    HeaderMatcher.quote(name) + " also heads column " + CellGrid.letters(found.get(0))
                            + "; rename one");
        }
        return found.get(0);
    }

    boolean has(String name) {
        return !matching(name).isEmpty();
    }

    private List<Integer> matching(String name) {
        List<Integer> found = columns(name::equals);
        if (found.isEmpty()) {
            String key = HeaderMatcher.key(name.replace('_', ' '));
            found = columns(heading -> !heading.isEmpty()
                    && HeaderMatcher.key(heading.replace('_', ' ')).equals(key));
        }
        int joined = found.isEmpty() && twoRows != null ? twoRows.column(name) : -1;
        return joined < 0 ? found : List.of(joined);
    }

    /** The decimal mark is inferred from all rows, so that no filter changes how a cell is read. */
    NumberReader numbers(List<Integer> columns) {
        boolean times = names(columns).stream().allMatch(HeaderMatcher::isTime);
        return readers.computeIfAbsent(
                columns, same -> new NumberReader(grid, decimalMark, body, columns, times ? Part.BEST : part));
    }

    /**
     * Keeps the rows that pass a test of some columns. Throws if the row after one leaves those columns blank, as
     * merged cells do, since the filter would silently drop it from its group.
     */
    List<TableRow> select(List<TableRow> rows, Predicate<TableRow> test, List<Integer> labels) {
        List<TableRow> kept = new ArrayList<>();
        boolean previous = false;
        for (TableRow row : rows) {
            boolean passes = test.test(row);
            if (passes) {
                kept.add(row);
            } else if (previous
                    && labels.stream().allMatch(column -> row.cell(column).isBlank())
                    && row.hasNumber()
                    && !HeaderMatcher.isTotal(row.text(row.start()))) {
                throw grid.refusal(
                        row,
                        labels.get(labels.size() - 1),
                        "the cell is empty or merged, so the row may belong to the one above; fill it in");
            }
            previous = passes;
        }
        return List.copyOf(kept);
    }
}
