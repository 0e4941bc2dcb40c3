package org.tbdynamics.model;

import java.io.Serializable;
import java.util.List;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.internal.util.text.TextTable;

/**
 * A result as rows under named columns, ready to print or to write to a file. Immutable.
 *
 * @param columns the headings, at least one
 * @param rows a cell for each column: a String, Double, Long, Integer or Boolean, where NaN means missing
 */
public record ResultTable(List<String> columns, List<List<Object>> rows) implements Serializable {
    private static final int PRINTED_ROWS = 50;

    /**
     * Copies and checks the headings and cells.
     *
     * @throws ModelException if there is no column, a row has the wrong length, or a cell is of another type
     */
    public ResultTable {
        columns = List.copyOf(columns);
        if (columns.isEmpty()) {
            throw new ModelException("a table needs at least one column");
        }
        int number = 0;
        for (List<Object> row : rows) {
            check(columns, row, ++number);
        }
        rows = rows.stream().map(List::copyOf).toList();
    }

    private static void check(List<String> columns, List<Object> row, int number) {
        if (row.size() != columns.size()) {
            throw new ModelException(
                    "row " + number + " of a table has " + row.size() + " cells for " + columns.size() + " columns");
        }
        for (int i = 0; i < row.size(); i++) {
            Object cell = row.get(i);
            if (!(cell instanceof Double
                    || cell instanceof String
                    || cell instanceof Long
                    || cell instanceof Integer
                    || cell instanceof Boolean)) {
                throw new ModelException("row " + number + ", column '" + columns.get(i) + "' of a table holds "
                        + (cell == null ? "null" : "a " + cell.getClass().getSimpleName())
                        + "; a cell is a String, Double, Long, Integer or Boolean, and NaN if missing");
            }
        }
    }

    /**
     * Returns the first column with a heading as a new array, which is what Python and R make a data frame from.
     * Numbers give a {@code double[]}, Booleans a {@code boolean[]}, and anything else a {@code String[]} with null for
     * what is missing.
     *
     * @throws TbDynamicsException if there is no such column
     */
    public Object column(String heading) {
        int index = Require.indexOf("column", heading, columns);
        List<Object> cells = Lists.map(rows, row -> row.get(index));
        if (cells.stream().allMatch(Number.class::isInstance)) {
            return NumberArrays.map(cells, cell -> ((Number) cell).doubleValue());
        }
        if (cells.stream().allMatch(Boolean.class::isInstance)) {
            boolean[] flags = new boolean[cells.size()];
            for (int i = 0; i < flags.length; i++) {
                flags[i] = (Boolean) cells.get(i);
            }
            return flags;
        }
        return cells.stream()
                .map(cell -> cell instanceof Double value && value.isNaN() ? null : cell.toString())
                .toArray(String[]::new);
    }

    /** Returns the first 50 rows in aligned columns, with six significant digits and "NA" for what is missing. */
    @Override
    public String toString() {
        TextTable text = new TextTable().row(columns);
        rows.stream()
                .limit(PRINTED_ROWS)
                .forEach(row -> text.row(row.stream().map(ResultTable::brief).toList()));
        return text + (rows.size() > PRINTED_ROWS ? "\nand " + (rows.size() - PRINTED_ROWS) + " more rows" : "");
    }

    private static String brief(Object cell) {
        if (cell instanceof Double value) {
            return value.isNaN() ? "NA" : Numbers.brief(value);
        }
        return cell.toString();
    }
}
