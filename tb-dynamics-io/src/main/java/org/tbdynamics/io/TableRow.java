package org.tbdynamics.io;

import java.util.AbstractList;
import java.util.List;
import java.util.function.IntPredicate;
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

    /** Returns a view in which only some columns are filled. */
    TableRow keeping(IntPredicate kept) {
        return new TableRow(number, new AbstractList<>() {
            @Override
            public TableCell get(int column) {
                return kept.test(column) ? cell(column) : TableCell.BLANK;
            }

            @Override
            public int size() {
                return cells.size();
            }
        });
    }

    boolean hasNumber() {
        return filled().stream().anyMatch(TableCell::isNumber);
    }
}
