package org.tbdynamics.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.TextTable;

/** The names of a matrix's rows and columns. */
record Axes(List<String> rows, List<String> columns) {
    private static final int MAX_PRINTED = 40;
    private static final int MAX_COMPOUNDED = 64;

    Axes {
        rows = List.copyOf(rows);
        columns = List.copyOf(columns);
    }

    /** Returns the index pairs i &lt; j that number the rows and columns of a second compound matrix. */
    List<int[]> pairs() {
        if (!rows.equals(columns) || rows.size() > MAX_COMPOUNDED) {
            throw new ModelException("a compound needs a matrix with the same rows and columns, and at most "
                    + MAX_COMPOUNDED + " of them");
        }
        return IntStream.range(0, rows.size())
                .boxed()
                .flatMap(i -> IntStream.range(i + 1, rows.size()).mapToObj(j -> new int[] {i, j}))
                .toList();
    }

    List<String> pairNames() {
        return Lists.map(pairs(), pair -> rows.get(pair[0]) + "," + rows.get(pair[1]));
    }

    /** Passes on the signed entries that add up to one entry of the second additive compound. */
    static void compound(int[] row, int[] column, CsrMatrix.Visitor term) {
        for (int i = 0; i < 2; i++) {
            for (int j = 0; j < 2; j++) {
                if (row[1 - i] == column[1 - j]) {
                    term.visit(row[i], column[j], i == j ? 1 : -1);
                }
            }
        }
    }

    int row(String name) {
        return find("row", name, rows);
    }

    int column(String name) {
        return find("column", name, columns);
    }

    String table(BiFunction<Integer, Integer, String> cell) {
        if (Math.max(rows.size(), columns.size()) > MAX_PRINTED) {
            return rows.size() + " by " + columns.size() + " matrix, too large to print";
        }
        TextTable table = new TextTable()
                .row(Stream.concat(Stream.of(""), columns.stream()).toList());
        for (int row = 0; row < rows.size(); row++) {
            List<String> line = new ArrayList<>(List.of(rows.get(row)));
            for (int column = 0; column < columns.size(); column++) {
                line.add(cell.apply(row, column));
            }
            table.row(line);
        }
        return table.toString();
    }

    private static int find(String what, String name, List<String> names) {
        int index = names.indexOf(name);
        if (index < 0) {
            throw new ModelException(Names.unknown(what, name, names));
        }
        return index;
    }
}
