package org.tbdynamics.io;

import java.util.List;
import org.tbdynamics.internal.util.Lists;

/** A row that is not blank, with the number that a spreadsheet gives it. */
record TableRow(int number, List<TableCell> cells) {
    TableCell cell(int column) {
        return column < cells.size() ? cells.get(column) : TableCell.BLANK;
    }

    String text(int column) {
        return cell(column).text();
    }

    List<TableCell> filled() {
        return cells instanceof SparseCells sparse ? sparse.filled() : Lists.filter(cells, cell -> !cell.isBlank());
    }

    /** Returns the first column that is filled. */
    int start() {
        int start = 0;
        while (cells.get(start).isBlank()) {
            start++;
        }
        return start;
    }

    /** Returns the column after the last that is filled. */
    int end() {
        int end = cells.size();
        while (cells.get(end - 1).isBlank()) {
            end--;
        }
        return end;
    }

    boolean hasNumber() {
        return filled().stream().anyMatch(TableCell::isNumber);
    }
}
