package org.tbdynamics.io.report;

import java.util.Collection;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tbdynamics.CancelledException;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.io.internal.Markup;
import org.tbdynamics.io.internal.MathNode;
import org.tbdynamics.model.ResultTable;

/** Pieces of a page. A parameter called {@code html} is markup; any other text is escaped. */
final class Html {
    /** The size of the largest formula that is shown. */
    static final int MAX_FORMULA_SIZE = 400;

    private static final int MAX_ROWS = 300;

    private Html() {}

    static String element(String tag, String kind, String html) {
        return "<" + tag + (kind.isEmpty() ? "" : " class=\"" + kind + "\"") + ">" + html + "</" + tag + ">\n";
    }

    static String text(String tag, String kind, String text) {
        return element(tag, kind, Markup.escape(text));
    }

    static String paragraph(String text) {
        return text("p", "", text);
    }

    /** Returns the reason why something is missing or cut short. */
    static String why(String reason) {
        return text("p", "why", reason);
    }

    static String warnings(List<String> warnings) {
        return join(warnings, warning -> text("p", "warning", "Warning: " + warning));
    }

    /** Returns a part of a page or, if making it throws, the exception's message. */
    static String attempt(String what, Supplier<String> html) {
        try {
            return html.get();
        } catch (CancelledException e) {
            throw e;
        } catch (TbDynamicsException e) {
            return why("No " + what + ": " + e.getMessage() + ".");
        }
    }

    static <T> String join(Collection<T> items, Function<T, String> html) {
        return items.stream().map(html).collect(Collectors.joining());
    }

    static String math(String latex) {
        return MathNode.of(latex).toHtml();
    }

    static String math(Expression formula) {
        return formula.size() <= MAX_FORMULA_SIZE
                ? math(formula.toLatex())
                : text("span", "muted", "a formula of " + formula.size() + " parts, too long to show");
    }

    static String symbol(String name) {
        return Expression.isName(name) ? math(Expression.named(name)) : Markup.escape(name);
    }

    /** Returns a formula on a line of its own, which scrolls if it cannot be broken. */
    static String equation(String leftHtml, String rightHtml) {
        return relation(leftHtml, "=", rightHtml);
    }

    /** As {@link #equation}, with another sign, which is LaTeX. */
    static String relation(String leftHtml, String sign, String rightHtml) {
        return element(
                "div",
                "equation",
                element("div", "left", leftHtml) + element("div", "", math(sign)) + element("div", "right", rightHtml));
    }

    static String number(double value) {
        String[] parts = Numbers.brief(value).replace('-', '−').split("e", -1);
        return parts.length == 1 ? parts[0] : parts[0] + "×10<sup>" + parts[1] + "</sup>";
    }

    static String badge(String word) {
        String tone = switch (word) {
            case "stable", "proved", "reproduced", "efficient", "met" -> "yes";
            case "unstable", "refuted", "differs", "dominated", "extendedly dominated", "infeasible", "not met" -> "no";
            case "approximate" -> "near";
            case "marginal", "undecided", "underdetermined" -> "open";
            default -> "";
        };
        return tone.isEmpty() ? Markup.escape(word) : text("span", "badge " + tone, word);
    }

    static String details(String summary, String html) {
        return element("details", "", text("summary", "", summary) + html);
    }

    static String figure(String svg, String caption) {
        return element(
                "figure",
                "",
                element("div", "scroll", svg) + (caption.isEmpty() ? "" : text("figcaption", "", caption)));
    }

    /**
     * Returns a table of markup. Each letter aligns a column, l or r, and the last letter also aligns any further
     * columns.
     */
    static <T> String table(String alignment, List<String> headings, List<T> rows, Function<T, List<String>> html) {
        BiFunction<String, List<String>, String> row = (tag, cells) -> element(
                "tr",
                "",
                IntStream.range(0, cells.size())
                        .mapToObj(i -> element(
                                tag,
                                alignment.charAt(Math.min(i, alignment.length() - 1)) == 'r' ? "number" : "",
                                cells.get(i)))
                        .collect(Collectors.joining()));
        String head = element(
                "thead",
                "",
                row.apply("th", headings.stream().map(Markup::escape).toList()));
        String body = element(
                "tbody",
                "",
                join(rows.subList(0, Math.min(rows.size(), MAX_ROWS)), item -> row.apply("td", html.apply(item))));
        return element("div", rows.size() > 30 ? "scroll long" : "scroll", element("table", "", head + body))
                + (rows.size() > MAX_ROWS
                        ? why("Only the first " + MAX_ROWS + " of " + rows.size()
                                + " rows are shown, to keep the page readable.")
                        : "");
    }

    /** Returns the letters that align a table's numbers to the right. */
    static String alignment(ResultTable table) {
        return IntStream.range(0, table.columns().size())
                .mapToObj(i -> table.rows().stream().anyMatch(row -> row.get(i) instanceof Number) ? "r" : "l")
                .collect(Collectors.joining());
    }

    static String table(ResultTable table) {
        return table(
                alignment(table),
                table.columns(),
                table.rows(),
                row -> row.stream()
                        .map(cell -> cell instanceof Double value ? number(value) : badge(cell.toString()))
                        .toList());
    }
}
