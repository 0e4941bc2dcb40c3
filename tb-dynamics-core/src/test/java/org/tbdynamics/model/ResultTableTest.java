package org.tbdynamics.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class ResultTableTest {
    @Test
    void printsAlignedAndKeepsItsOwnCopy() {
        List<Object> row = new ArrayList<>(List.of("beta", 1.0 / 3, Double.NaN, 12_345_678L, true));
        ResultTable table = new ResultTable(List.of("name", "value", "low", "n", "fitted"), List.of(row));
        row.set(0, "changed");
        assertThat(table).hasToString("""
                name  value     low  n         fitted
                beta  0.333333  NA   12345678  true""");
        assertThat(new ResultTable(List.of("x"), Collections.nCopies(53, List.of(1))).toString())
                .hasLineCount(52)
                .endsWith("and 3 more rows");
    }

    @Test
    void refusesRaggedRowsAndOtherTypes() {
        assertThatThrownBy(() -> new ResultTable(List.of(), List.of())).hasMessageContaining("one column");
        assertThatThrownBy(() -> new ResultTable(List.of("a", "b"), List.of(List.of(1))))
                .hasMessageContaining("row 1 of a table has 1 cells for 2 columns");
        assertThatThrownBy(() -> new ResultTable(List.of("a"), List.of(List.of(1f))))
                .hasMessageContaining("column 'a' of a table holds a Float");
        assertThatThrownBy(() -> new ResultTable(List.of("a"), List.of(Collections.singletonList(null))))
                .hasMessageContaining("holds null");
    }

    @Test
    void aColumnIsAnArrayOfItsCellsType() {
        ResultTable table = new ResultTable(
                List.of("name", "count", "met"), List.of(List.of("a", 3L, true), List.of(Double.NaN, 0.5, false)));

        assertThat(table.column("name")).isEqualTo(new String[] {"a", null});
        assertThat(table.column("count")).isEqualTo(new double[] {3, 0.5});
        assertThat(table.column("met")).isEqualTo(new boolean[] {true, false});
        assertThatThrownBy(() -> table.column("cont")).hasMessageContaining("did you mean 'count'");
    }
}
