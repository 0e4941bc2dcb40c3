package org.tbdynamics.internal.stability.proof;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds where a line of LaTeX may be broken: outside all braces, brackets and environments. */
public final class LineBreaks {
    private static final Pattern TOKEN = Pattern.compile("\\\\[a-zA-Z]+|\\\\.|.", Pattern.DOTALL);
    private static final List<String> OPENING = List.of("{", "\\left", "\\begin");
    private static final List<String> CLOSING = List.of("}", "\\right", "\\end");
    private static final List<String> RELATIONS = List.of("=", "<", ">", "\\le", "\\ge");

    /** An equation, cut at its first relation, and then before each term on the right. */
    public record Equation(String left, String relation, List<String> terms) {}

    private LineBreaks() {}

    /** Cuts an equation. A formula without a relation is all on the right. */
    public static Equation of(String latex) {
        String left = "";
        String relation = "";
        List<String> terms = new ArrayList<>();
        int start = 0;
        int depth = 0;
        for (Matcher tokens = TOKEN.matcher(latex); tokens.find(); ) {
            String token = tokens.group();
            depth += OPENING.contains(token) ? 1 : CLOSING.contains(token) ? -1 : 0;
            if (depth > 0) {
                continue;
            }
            String before = latex.substring(start, tokens.start()).strip();
            boolean relates = RELATIONS.contains(token);
            if (relates && relation.isEmpty()) {
                left = latex.substring(0, tokens.start()).strip();
                relation = token;
                terms.clear();
                start = tokens.end();
            } else if ((relates || token.equals("+") || token.equals("-") || token.equals("\\;"))
                    && !before.isEmpty()
                    && !RELATIONS.contains(before)) {
                terms.add(before);
                start = tokens.start();
            }
        }
        terms.add(latex.substring(start).strip());
        return new Equation(left, relation, List.copyOf(terms));
    }
}
