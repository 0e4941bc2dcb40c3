package org.tbdynamics.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.io.internal.MemoryBudget;

/** Collects the cells of a file row by row, within the limits. Equal cells are shared, and blank ones left out. */
final class GridBuilder {
    static final int MAX_COLUMNS = 16_384;

    private static final int MAX_MILLION_CELLS = 50;
    private static final int SHARED_CELLS = 50_000;
    /** A row's objects, and its entries in the maps that filters and series make. */
    private static final int BYTES_PER_ROW = 400;

    private static final int BYTES_PER_REFERENCE = 6;
    private static final int BYTES_PER_CELL = 72;
    private static final TableCell MISSING = TableCell.of("NA");

    private final String file;
    private final MemoryBudget memory;
    private final Set<String> missing;
    private final Map<String, TableCell> shared = new HashMap<>();
    private final char[] columns = new char[MAX_COLUMNS];
    private final TableCell[] cells = new TableCell[MAX_COLUMNS];
    private List<TableRow> rows = new ArrayList<>();
    private int filled;
    private long total;

    /** Takes the texts that mark a missing value in this file, besides the usual ones. */
    GridBuilder(String file, MemoryBudget memory, Set<String> missing) {
        this.file = file;
        this.memory = memory;
        this.missing = Set.copyOf(missing.stream().map(GridBuilder::markKey).toList());
    }

    /** -10, -10.0 and -10,00 are one mark. */
    private static String markKey(String text) {
        return HeaderMatcher.key(text).replaceFirst("(?<=\\d)[.,]0{1,2}$", "");
    }

    /** Returns the cell of a text, which is the same object as before if that text is recent. */
    TableCell text(String text) {
        if (text.isEmpty()) {
            return TableCell.BLANK;
        }
        TableCell cell = shared.get(text);
        if (cell == null) {
            if (shared.size() > SHARED_CELLS) {
                shared.clear();
            }
            cell = keep(TableCell.of(text));
            shared.put(text, cell);
        }
        return cell;
    }

    /** Counts the memory of a new cell, and returns it, or a missing value if it is marked as one. */
    TableCell keep(TableCell cell) {
        memory.take(BYTES_PER_CELL + 2L * cell.text().length());
        return !missing.isEmpty() && missing.contains(markKey(cell.text())) ? MISSING : cell;
    }

    /** Adds a cell to the row, to the right of those before it. */
    void add(int column, TableCell cell) {
        if (!cell.isBlank()) {
            columns[filled] = (char) column;
            cells[filled++] = cell;
        }
    }

    /** Returns the column after the row's last filled cell. */
    int end() {
        return filled == 0 ? 0 : columns[filled - 1] + 1;
    }

    /** Ends a row of so many cells, and keeps it unless all are blank. */
    void endRow(int number, int width) {
        if (filled == 0) {
            return;
        }
        total += filled;
        if (total > MAX_MILLION_CELLS * 1_000_000L) {
            throw new TbDynamicsException(
                    Reason.LIMIT_EXCEEDED,
                    file + " has more than the limit of " + MAX_MILLION_CELLS + " million cells that are not empty");
        }
        memory.take(BYTES_PER_ROW + (long) BYTES_PER_REFERENCE * filled);
        TableCell[] own = Arrays.copyOf(cells, filled);
        rows.add(new TableRow(
                number,
                filled == width ? Arrays.asList(own) : new SparseCells(width, Arrays.copyOf(columns, filled), own)));
        filled = 0;
    }

    int rowCount() {
        return rows.size();
    }

    /** Returns the rows so far, and starts afresh for another sheet. */
    List<TableRow> takeRows() {
        List<TableRow> taken = rows;
        rows = new ArrayList<>();
        return taken;
    }
}
