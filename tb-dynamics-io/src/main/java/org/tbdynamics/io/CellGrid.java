package org.tbdynamics.io;

import java.util.List;
import org.tbdynamics.TbDynamicsException;

/**
 * The rows of a file or sheet, before any is taken for a header.
 *
 * @param source the file and sheet, for messages
 * @param separator what divided the cells, or {@link #NONE} in a workbook and a single column
 */
record CellGrid(String source, List<TableRow> rows, char separator) {
    static final char NONE = '\0';

    /** Returns the rows from an index on, without the notes below the table. */
    List<TableRow> body(int from) {
        int end = rows.size();
        for (int i = end - 1; i > from; i--) {
            TableRow row = rows.get(i);
            TableCell first = row.cell(row.start());
            boolean note = HeaderMatcher.isNote(first.text())
                    && (first.text().contains(":") || first.text().contains("：") || !row.hasNumber());
            if (!note && !(row.filled().size() == 1 && first.isLabel())) {
                break;
            }
            if (note || followsGap(i)) {
                end = i;
            }
        }
        return rows.subList(from, end);
    }

    boolean followsGap(int index) {
        return rows.get(index).number() > rows.get(index - 1).number() + 1;
    }

    int indexOf(int rowNumber) {
        for (int i = 0; i < rows.size(); i++) {
            if (rows.get(i).number() == rowNumber) {
                return i;
            }
        }
        throw refusal("row " + rowNumber + " is empty, so it cannot be the header");
    }

    /** Throws if a row's cells may not line up with the columns of the reference row. */
    void requireAligned(TableRow row, TableRow model) {
        if (separator == NONE) {
            return;
        }
        int size = row.cells().size();
        int end = model.end();
        if (size < end) {
            throw refusal(
                    row,
                    size,
                    "the row ends after " + size + " cells, but row " + model.number() + " has " + end
                            + "; is the file cut short?");
        }
        // An unquoted comma in a number moves every later cell one column to the right, even if the last is empty.
        boolean longer = size > model.cells().size() && (separator == ',' || row.end() > end);
        if (longer || (separator == ',' && row.cell(end).isNumber())) {
            throw refusal(
                    row,
                    end,
                    "the row has " + size + " cells, but row " + model.number() + " has " + end
                            + "; a value with the separator in it needs quotes");
        }
    }

    TbDynamicsException refusal(String problem) {
        return new TbDynamicsException(source + ": " + problem);
    }

    TbDynamicsException refusal(TableRow row, int column, String problem) {
        return new TbDynamicsException(source + ", " + place(row, column) + ": " + problem);
    }

    static String place(TableRow row, int column) {
        return "row " + row.number() + ", column " + letters(column);
    }

    static String letters(int column) {
        return (column < 26 ? "" : letters(column / 26 - 1)) + (char) ('A' + column % 26);
    }
}
