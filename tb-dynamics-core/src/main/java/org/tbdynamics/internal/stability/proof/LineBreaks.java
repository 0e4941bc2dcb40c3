package org.tbdynamics.internal.stability.proof;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Measures a line of LaTeX, and finds where it may be broken: outside all braces, brackets and environments. */
public final class LineBreaks {
    private static final Pattern TOKEN = Pattern.compile("\\\\[a-zA-Z]+|\\\\.|.", Pattern.DOTALL);
    private static final List<String> OPENING = List.of("{", "\\left", "\\begin");
    private static final List<String> CLOSING = List.of("}", "\\right", "\\end");
    private static final List<String> RELATIONS = List.of("=", "<", ">", "\\le", "\\ge");
    private static final List<String> INVISIBLE =
            List.of(" ", "{", "}", "\\left", "\\right", "\\Bigl", "\\Bigr", "\\mathit", "\\mathrm", "\\text", "\\dot");

    /** An equation, cut at its first relation, and then before each term on the right. */
    public record Equation(String left, String relation, List<String> terms) {}

    private LineBreaks() {}

    /** Cuts an equation. A formula without a relation is all on the right. */
    public static Equation of(String latex) {
        List<String> terms = terms(latex);
        for (int i = 1; i < terms.size(); i++) {
            String first = tokens(terms.get(i)).get(0);
            if (RELATIONS.contains(first)) {
                List<String> right = new ArrayList<>(terms.subList(i, terms.size()));
                right.set(0, right.get(0).substring(first.length()).strip());
                return new Equation(String.join(" ", terms.subList(0, i)), first, List.copyOf(right));
            }
        }
        return new Equation("", "", terms);
    }

    /** Cuts before each sign, relation, item of a list and bracket that has been {@link #loosened}. */
    static List<String> terms(String latex) {
        List<String> terms = new ArrayList<>();
        StringBuilder term = new StringBuilder();
        int depth = 0;
        for (String token : tokens(latex)) {
            depth += depth(token);
            String before = term.toString().strip();
            boolean cut = RELATIONS.contains(token) || List.of("+", "-", "\\;").contains(token);
            if (depth == 0 && cut && !before.isEmpty() && !RELATIONS.contains(before) && !before.endsWith("\\Bigl(")) {
                terms.add(before);
                term.setLength(0);
            }
            term.append(token);
        }
        terms.add(term.toString().strip());
        return terms;
    }

    /**
     * Rewrites each term that is wider than a limit so that it can be broken: its brackets no longer stretch, and its
     * fractions become products with a power of -1.
     */
    static String loosened(String latex, double limit) {
        List<String> loose = new ArrayList<>();
        for (String term : terms(latex)) {
            loose.add(width(term) <= limit ? term : opened(tokens(term), limit));
        }
        return String.join(" ", loose);
    }

    /** Returns roughly the width in letters. */
    static double width(String latex) {
        return width(tokens(latex));
    }

    private static String opened(List<String> tokens, double limit) {
        StringBuilder text = new StringBuilder();
        for (int at = 0; at < tokens.size(); ) {
            String token = tokens.get(at);
            int end = end(tokens, at);
            if (token.equals("\\frac") && end < tokens.size()) {
                int middle = end(tokens, end);
                end = end(tokens, middle);
                text.append(
                        width(tokens.subList(at, end)) <= limit / 2
                                ? String.join("", tokens.subList(at, end))
                                : bracket(tokens.subList(at + 2, middle - 1), limit) + " \\; \\cdot "
                                        + bracket(tokens.subList(middle + 1, end - 1), limit) + "^{-1}");
            } else if (token.equals("\\left") && tokens.get(at + 1).equals("(") && end < tokens.size()) {
                text.append(bracket(tokens.subList(at + 2, end - 1), limit));
                end++;
            } else {
                // A product may be broken between its factors.
                text.append(token.equals("\\,") ? "\\; \\cdot " : String.join("", tokens.subList(at, end)));
            }
            at = end;
        }
        return text.toString();
    }

    private static String bracket(List<String> inside, double limit) {
        String text = String.join("", inside);
        return width(inside) <= limit / 2
                ? "\\left(" + text + "\\right)"
                : "\\Bigl(" + loosened(text, limit - 4) + "\\Bigr)";
    }

    private static double width(List<String> tokens) {
        double width = 0;
        for (int at = 0; at < tokens.size(); ) {
            String token = tokens.get(at++);
            if (token.equals("\\frac") && at < tokens.size()) {
                int middle = end(tokens, at);
                int end = end(tokens, middle);
                width += 0.5 + Math.max(width(tokens.subList(at, middle)), width(tokens.subList(middle, end)));
                at = end;
            } else if ((token.equals("_") || token.equals("^")) && at < tokens.size()) {
                int end = end(tokens, at);
                width += 0.75 * width(tokens.subList(at, end));
                at = end;
            } else if (RELATIONS.contains(token) || token.equals("+") || token.equals("-")) {
                width += 2.2;
            } else if (List.of("\\max", "\\min", "\\exp").contains(token)) {
                width += 3.5;
            } else if (!INVISIBLE.contains(token)) {
                width += token.equals("\\,") ? 0.3 : Character.isUpperCase(token.charAt(0)) ? 1.4 : 0.95;
            }
        }
        return width;
    }

    /** Returns the position after a token, or after the group that it opens. */
    private static int end(List<String> tokens, int start) {
        int at = start;
        for (int depth = 0; at < tokens.size() && (at == start || depth > 0); ) {
            depth += depth(tokens.get(at++));
        }
        return at;
    }

    private static int depth(String token) {
        return OPENING.contains(token) ? 1 : CLOSING.contains(token) ? -1 : 0;
    }

    private static List<String> tokens(String latex) {
        return TOKEN.matcher(latex).results().map(MatchResult::group).toList();
    }
}
