package org.tbdynamics.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.io.internal.calendar.TimeLabels;

/**
 * A header whose upper row groups the columns of its lower row, as an indicator does its years. An upper heading that
 * is merged over several columns is repeated for each.
 */
final class TwoRowHeader {
    private final TableRow lower;
    private final List<TableCell> upper = new ArrayList<>();

    /** Whether the lower row could be the header alone, so that the upper may be a title. */
    private final boolean lowerLeads;

    private TwoRowHeader(TableRow above, TableRow lower, boolean lowerLeads) {
        this.lowerLeads = lowerLeads;
        this.lower = lower;
        for (int column = 0; column < Math.max(above.end(), lower.end()); column++) {
            boolean merged = column > 0
                    && above.cell(column).isBlank()
                    && !lower.cell(column).isBlank();
            upper.add(merged ? upper.get(column - 1) : above.cell(column));
        }
    }

    /** Returns the header that a row forms with the one below it or above it, if any. */
    static Optional<TwoRowHeader> around(CellGrid grid, int index) {
        List<TableRow> rows = grid.rows();
        TableRow row = rows.get(index);
        if (index + 2 < rows.size()
                && !grid.followsGap(index + 1)
                && continues(row, rows.get(index + 1), rows.get(index + 2))) {
            return Optional.of(new TwoRowHeader(row, rows.get(index + 1), false));
        }
        if (index > 0 && !grid.followsGap(index)) {
            TableRow above = rows.get(index - 1);
            if (isHeadings(above)
                    && above.end() > Math.max(row.start(), Math.min(above.start(), row.start()) + 1)
                    && above.end() <= row.end()) {
                return Optional.of(new TwoRowHeader(above, row, true));
            }
        }
        return Optional.empty();
    }

    private static boolean isHeadings(TableRow row) {
        List<TableCell> numbers = Lists.filter(row.filled(), cell -> !cell.isLabel());
        return numbers.isEmpty() || (numbers.size() > 1 && numbers.stream().allMatch(TableCell::isYear));
    }

    /** Whether the row under a header is more headings or units, and not data with faulty values. */
    private static boolean continues(TableRow header, TableRow below, TableRow data) {
        List<Integer> overValues = IntStream.range(0, below.end())
                .filter(column ->
                        !below.cell(column).isBlank() && data.cell(column).isNumber())
                .boxed()
                .toList();
        return isHeadings(below)
                && !overValues.isEmpty()
                && ((below.cell(header.start()).isBlank() && !below.hasNumber())
                        || overValues.stream()
                                .anyMatch(column -> column > header.start()
                                        && (header.cell(column).isBlank()
                                                || header.text(column).equals(header.text(column - 1)))));
    }

    TableRow lower() {
        return lower;
    }

    /** Returns one heading for each column: whichever of its two is unique, or else both. */
    TableRow joined() {
        List<String> below = Lists.tabulate(upper.size(), lower::text);
        List<String> above = Lists.map(upper, TableCell::text);
        boolean timed = below.stream().anyMatch(HeaderMatcher::isTime);
        int width = Math.max(upper.size(), lower.cells().size());
        return new TableRow(lower.number(), Lists.tabulate(width, column -> {
            TableCell own = lower.cell(column);
            if (column >= upper.size() || upper.get(column).isBlank()) {
                return own;
            }
            if (own.isBlank()) {
                return timed && lowerLeads && TableLayout.namesTime(above.get(column)) ? own : upper.get(column);
            }
            boolean units = own.text().matches("[(（\\[].*") || (!lowerLeads && lower.start() > 0);
            boolean part = TimeLabels.isYearly(above.get(column)) && TimeLabels.partUnit(own.text(), null) != null;
            if (units && !part && isUnique(above, column) && !own.isYear()) {
                return upper.get(column);
            }
            return isUnique(below, column) && !part ? own : TableCell.of(above.get(column) + " " + own.text());
        }));
    }

    private static boolean isUnique(List<String> texts, int index) {
        return texts.indexOf(texts.get(index)) == texts.lastIndexOf(texts.get(index));
    }

    /** Returns the headings of both rows that group columns. */
    List<String> groups() {
        return Stream.of(upper, lower.cells())
                .flatMap(List::stream)
                .map(TableCell::text)
                .distinct()
                .filter(name -> !name.isEmpty() && group(name).isPresent())
                .toList();
    }

    /** Returns the headings of a group's columns in the other row, and blanks for the other columns. */
    Optional<List<TableCell>> group(String name) {
        String key = HeaderMatcher.key(name);
        List<TableCell> under = Lists.tabulate(
                upper.size(), column -> matches(upper.get(column), key) ? lower.cell(column) : TableCell.BLANK);
        if (under.stream().anyMatch(cell -> !cell.isBlank())) {
            return Optional.of(under);
        }
        List<TableCell> over = Lists.tabulate(
                upper.size(), column -> matches(lower.cell(column), key) ? upper.get(column) : TableCell.BLANK);
        return Optional.of(over)
                .filter(cells -> Lists.filter(cells, cell -> !cell.isBlank()).size() > 1);
    }

    /** Returns the column that both its headings name together, or -1. */
    int column(String name) {
        return Lists.tabulate(
                        upper.size(),
                        column -> HeaderMatcher.key(upper.get(column).text() + " " + lower.text(column)))
                .indexOf(HeaderMatcher.key(name));
    }

    /** Finds a column before the first group whose heading recurs in the groups, as when theirs are centred. */
    Optional<Integer> stray() {
        List<String> below = Lists.tabulate(upper.size(), lower::text);
        return IntStream.range(0, upper.size())
                .filter(column -> isUngrouped(column) && !lower.cell(column).isBlank() && !isUnique(below, column))
                .boxed()
                .findFirst();
    }

    /** Whether a column has no upper heading, and so belongs to every group. */
    boolean isUngrouped(int column) {
        return upper.get(column).isBlank();
    }

    private static boolean matches(TableCell cell, String key) {
        return !cell.isBlank() && HeaderMatcher.key(cell.text()).equals(key);
    }
}
