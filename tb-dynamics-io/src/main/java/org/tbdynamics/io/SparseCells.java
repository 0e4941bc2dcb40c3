package org.tbdynamics.io;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;

/** The cells of a row, of which only those that are filled are stored. */
final class SparseCells extends AbstractList<TableCell> implements RandomAccess {
    private final int width;
    private final char[] columns;
    private final TableCell[] cells;

    /** Takes the filled cells, and their columns in rising order. */
    SparseCells(int width, char[] columns, TableCell[] cells) {
        this.width = width;
        this.columns = columns;
        this.cells = cells;
    }

    @Override
    public TableCell get(int column) {
        int index = Arrays.binarySearch(columns, (char) Objects.checkIndex(column, width));
        return index < 0 ? TableCell.BLANK : cells[index];
    }

    @Override
    public int size() {
        return width;
    }

    List<TableCell> filled() {
        return Arrays.asList(cells);
    }
}
