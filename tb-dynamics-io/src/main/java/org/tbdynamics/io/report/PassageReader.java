package org.tbdynamics.io.report;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tbdynamics.io.internal.Markup;

/** Typesets the LaTeX passage of a finding, so that a page and a paper have the same proof. For one use. */
final class PassageReader {
    private static final String CONTINUED = "&\\quad {} ";
    private static final Pattern MATH = Pattern.compile("(?<!\\\\)\\$(.*?)\\$");

    private final StringBuilder html = new StringBuilder();
    private final List<String> rows = new ArrayList<>();
    private String heading = "";
    private boolean inDisplay;

    private PassageReader() {}

    static String toHtml(String passage) {
        PassageReader reader = new PassageReader();
        passage.lines().forEach(reader::read);
        return Html.element("div", "passage", reader.html.toString());
    }

    private void read(String line) {
        if (line.startsWith("\\end{align*}")) {
            html.append(Html.join(rows, row -> Html.element("div", "display", Html.math(row))));
            rows.clear();
            inDisplay = false;
        } else if (inDisplay) {
            String row = line.endsWith(" \\\\") ? line.substring(0, line.length() - 3) : line;
            rows.add(
                    row.startsWith(CONTINUED)
                            ? rows.remove(rows.size() - 1) + " " + row.substring(CONTINUED.length())
                            : row.replaceFirst("&", ""));
        } else if (line.equals("\\begin{align*}")) {
            inDisplay = true;
        } else if (line.equals("\\begin{theorem}") || line.equals("\\begin{proof}")) {
            heading = Html.text("strong", "", line.contains("theorem") ? "Theorem." : "Proof.") + " ";
        } else if (!line.isBlank() && !line.matches("\\\\(ifdefined|begingroup|endgroup|end\\{).*")) {
            html.append(Html.element("p", "", heading + sentences(line)));
            heading = "";
        }
    }

    private static String sentences(String line) {
        StringBuilder text = new StringBuilder();
        int at = 0;
        for (Matcher math = MATH.matcher(line); math.find(); at = math.end()) {
            text.append(words(line.substring(at, math.start())));
            text.append(String.join(
                    ", ",
                    Pattern.compile(",\\\\allowbreak\\\\;")
                            .splitAsStream(math.group(1))
                            .map(Html::math)
                            .toList()));
        }
        return text + words(line.substring(at));
    }

    private static String words(String latex) {
        return Markup.escape(latex.replace("``", "“")
                .replace("''", "”")
                .replaceAll("\\\\([~^])\\{}", "$1")
                .replaceAll("\\\\(.)", "$1"));
    }
}
