package org.tbdynamics.internal.stability.proof;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.util.Lists;

/**
 * Writes steps as paragraphs of LaTeX that fit the page of the {@code article} class. Each row of an {@code align*} is
 * one line of the source, and one that continues the row above begins with {@code &\quad}.
 */
public final class LatexLayout {
    /** About how many letters of mathematics a line holds. */
    private static final double LINE = 61;

    /** Rows are aligned at their relations if no left side is wider than this. */
    private static final double ALIGNED_LEFT = 10;

    private static final Pattern SPECIAL = Pattern.compile(
            "\\bR0(?: (?:<=|<|>) 1)?\\b|<=|>=|[<>\\\\^~{}%&#$_]|\\b(?=[\\w\\p{L}]*[_\\P{ASCII}])\\p{L}[\\w\\p{L}]*",
            Pattern.UNICODE_CHARACTER_CLASS);
    private static final Map<String, String> ESCAPES = Map.of(
            "\\",
            "$\\backslash$",
            "^",
            "\\^{}",
            "~",
            "\\~{}",
            "{",
            "\\{",
            "}",
            "\\}",
            "%",
            "\\%",
            "&",
            "\\&",
            "#",
            "\\#",
            "$",
            "\\$",
            "_",
            "\\_");

    private LatexLayout() {}

    /** Returns the paragraphs. One that follows a display goes on without a break. */
    public static String of(List<Step> steps) {
        return steps.stream()
                .map(step -> paragraph(step) + (step.displayed().isEmpty() ? "\n\n" : "\n"))
                .collect(Collectors.joining())
                .strip();
    }

    private static String paragraph(Step step) {
        StringBuilder text = new StringBuilder(escape(step.prose().get(0)));
        for (int i = 0; i < step.inline().size(); i++) {
            String formula = LineBreaks.loosened(step.inline().get(i).latex(), LINE / 2);
            text.append('$')
                    .append(breakable(formula))
                    .append('$')
                    .append(escape(step.prose().get(i + 1)));
        }
        return text + (step.displayed().isEmpty() ? "" : "\n" + display(step.displayed()));
    }

    /** Lets a line end after an item of a list, unless the list is inside brackets. */
    private static String breakable(String formula) {
        return LineBreaks.terms(formula).stream()
                .reduce((line, term) -> line
                        + (line.endsWith(",") && term.startsWith("\\;") && !line.endsWith("\\,") ? "\\allowbreak" : " ")
                        + term)
                .orElse("");
    }

    private static String display(List<MathText> formulas) {
        boolean aligned = formulas.stream()
                .map(formula -> LineBreaks.of(formula.latex()))
                .allMatch(row -> LineBreaks.width(row.left()) <= ALIGNED_LEFT);
        double left = !aligned
                ? 0
                : formulas.stream()
                        .mapToDouble(formula ->
                                LineBreaks.width(LineBreaks.of(formula.latex()).left()))
                        .max()
                        .orElse(0);
        double room = LINE - left;
        List<String> rows = Lists.map(formulas, formula -> {
            String loose = LineBreaks.loosened(formula.latex(), room - 2);
            LineBreaks.Equation row = LineBreaks.of(loose);
            return aligned
                    ? row.left() + " &" + row.relation() + " " + wrap(row.terms(), room)
                    : "& " + wrap(LineBreaks.terms(loose), room);
        });
        return (rows.size() > 1 ? "\\begingroup\\allowdisplaybreaks\n" : "") + "\\begin{align*}\n"
                + String.join(" \\\\\n", rows) + "\n\\end{align*}" + (rows.size() > 1 ? "\\endgroup" : "");
    }

    private static String wrap(List<String> terms, double room) {
        List<String> lines = new ArrayList<>();
        String line = "";
        for (String term : terms) {
            if (!line.isEmpty() && LineBreaks.width(line + " " + term) > room - 2) {
                lines.add(line);
                line = "";
            }
            line = (line + " " + term).strip();
        }
        lines.add(line);
        return String.join(" \\\\\n&\\quad {} ", lines);
    }

    /** Escapes plain words. R0, comparisons and names that only math mode can set become mathematics. */
    private static String escape(String words) {
        return SPECIAL.matcher(words.replaceAll("\"([^\"]*)\"", "``$1''")).replaceAll(match -> {
            String found = match.group();
            boolean typeset = found.startsWith("R0") || "<=>=".contains(found) || Expression.isName(found);
            return Matcher.quoteReplacement(ESCAPES.getOrDefault(
                    found, typeset ? "$" + MathText.of(found).latex().strip() + "$" : found.replace("_", "\\_")));
        });
    }
}
