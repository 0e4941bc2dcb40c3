package org.tbdynamics.io.report;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.io.internal.Markup;

/** Typesets a passage of LaTeX as core writes it: paragraphs with {@code $..$}, and {@code align*} environments. */
final class LatexPassage {
    private static final Pattern DISPLAY =
            Pattern.compile("\\\\begin\\{align\\*}\n(.*?)\n\\\\end\\{align\\*}", Pattern.DOTALL);
    private static final Pattern LINE = Pattern.compile("(.*?) &(\\S+) (.*)");

    private LatexPassage() {}

    static String toHtml(String latex) {
        StringBuilder html = new StringBuilder();
        Matcher displays = DISPLAY.matcher(latex);
        int end = 0;
        while (displays.find()) {
            html.append(paragraphs(latex.substring(end, displays.start()))).append(display(displays.group(1)));
            end = displays.end();
        }
        return html.append(paragraphs(latex.substring(end))).toString();
    }

    private static String paragraphs(String latex) {
        return Arrays.stream(latex.split("\n\n", -1))
                .filter(paragraph -> !paragraph.isBlank())
                .map(paragraph -> {
                    String[] parts = paragraph.strip().split("\\$", -1);
                    return Html.element(
                            "p",
                            "",
                            String.join(
                                    "",
                                    Lists.tabulate(
                                            parts.length,
                                            i -> i % 2 == 0 ? Markup.escape(parts[i]) : Html.math(parts[i]))));
                })
                .collect(Collectors.joining());
    }

    /** A page breaks long lines by itself, so those that LaTeX needs broken are joined again. */
    private static String display(String latex) {
        return Html.element(
                "div",
                "system",
                Html.join(List.of(latex.replace(" \\\\\n&\\quad", "").split(" \\\\\\\\\n", -1)), line -> {
                    Matcher sides = LINE.matcher(line);
                    if (!sides.matches()) {
                        throw new IllegalArgumentException("no relation in " + Names.shorten(line));
                    }
                    return Html.relation(Html.math(sides.group(1)), sides.group(2), Html.math(sides.group(3)));
                }));
    }
}
