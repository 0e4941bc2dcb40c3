package org.tbdynamics.io;

import java.util.List;
import org.tbdynamics.internal.util.Lists;

/** Removes the notes that stand to the right of a table. */
final class SideNotes {
    private static final int SEARCHED_ROWS = 100;
    private static final int MIN_COLUMNS = 2;

    private SideNotes() {}

    /**
     * Cuts the rows at the first column from which they hold only notes. That is an empty column with few cells beyond
     * it, which are no headings with values under them, or else a lone cell such as "Source: WHO" after the last
     * heading.
     */
    static CellGrid remove(CellGrid grid) {
        List<TableRow> top =
                grid.rows().subList(0, Math.min(SEARCHED_ROWS, grid.rows().size()));
        int start = top.stream().mapToInt(TableRow::start).min().orElse(0);
        int end = top.stream().mapToInt(TableRow::end).max().orElse(0);
        for (int column = start + MIN_COLUMNS; column < end; column++) {
            int cut = column;
            boolean gap = top.stream().allMatch(row -> row.cell(cut).isBlank());
            if ((gap || cut == end - 1) && holdsNotes(grid.rows(), cut, gap)) {
                List<TableRow> rows = grid.rows().stream()
                        .filter(row -> row.start() < cut)
                        .map(row -> row.cells().size() <= cut
                                ? row
                                : new TableRow(row.number(), row.cells().subList(0, cut)))
                        .toList();
                return new CellGrid(grid.source(), rows, grid.separator());
            }
            while (gap && column + 1 < end && isEmpty(top, column + 1)) {
                column++;
            }
        }
        return grid;
    }

    private static boolean isEmpty(List<TableRow> rows, int column) {
        return rows.stream().allMatch(row -> row.cell(column).isBlank());
    }

    private static boolean holdsNotes(List<TableRow> rows, int cut, boolean gap) {
        List<TableRow> beyond = Lists.filter(rows, row -> row.end() > cut);
        TableRow first = beyond.get(0);
        if (!gap) {
            return beyond.size() == 1 && HeaderMatcher.isNote(first.text(cut));
        }
        if (!isEmpty(beyond, cut)) {
            return false;
        }
        // Without words beside the header, the cells may be data whose heading is missing or further down.
        TableRow heading =
                beyond.stream().filter(row -> row.start() < cut).findFirst().orElse(first);
        List<TableCell> cells = Lists.filter(heading.cells().subList(cut, heading.end()), cell -> !cell.isBlank());
        boolean headings = cells.stream().allMatch(cell -> cell.isLabel() || cell.isYear());
        boolean lone = beyond.size() == 1;
        boolean few = 2 * beyond.size() <= rows.size() + 1
                || beyond.stream()
                        .allMatch(row -> row.cell(heading.end() - cells.size()).isLabel());
        return cells.get(0).isLabel() && !cells.get(0).isYear() && (headings ? lone && cells.size() == 1 : few);
    }
}
