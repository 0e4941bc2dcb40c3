package org.tbdynamics.cli;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.ResultTable;

/** Writes a country's results to three digits, which is more than such a fit knows. */
final class Figures {
    private static final MathContext DIGITS = new MathContext(3);
    private static final char NO_BREAK = '\u00a0';

    private Figures() {}

    /** Returns a number for a sentence, such as 12.3, 45,600 or 7.89 million. */
    static String of(double value) {
        BigDecimal number = round(value);
        double size = number.abs().doubleValue();
        if (size >= 1e6) {
            return number.movePointLeft(size < 1e9 ? 6 : 9).stripTrailingZeros().toPlainString()
                    + (size < 1e9 ? " million" : " billion");
        }
        return size < 1000 ? number.toPlainString() : String.format(Locale.ROOT, "%,d", number.longValue());
    }

    /** Returns a table for a terminal. */
    static ResultTable rounded(ResultTable table) {
        return new ResultTable(
                table.columns(),
                Lists.map(
                        table.rows(),
                        row -> Lists.<Object, Object>map(
                                row,
                                cell -> cell instanceof Double value && Double.isFinite(value)
                                        ? round(value).toPlainString()
                                        : cell)));
    }

    /** Returns a table for a page, with headings in words. */
    static ResultTable worded(ResultTable table, String... headings) {
        return new ResultTable(
                List.of(headings), Lists.map(table.rows(), row -> Lists.<Object, Object>map(row, Figures::word)));
    }

    private static Object word(Object cell) {
        if (cell instanceof Double value) {
            return Double.isFinite(value) ? of(value).replace(' ', NO_BREAK) : "–";
        }
        return cell instanceof Boolean flag ? (flag ? "yes" : "no") : cell.toString();
    }

    private static BigDecimal round(double value) {
        return BigDecimal.valueOf(value).round(DIGITS).stripTrailingZeros();
    }
}
