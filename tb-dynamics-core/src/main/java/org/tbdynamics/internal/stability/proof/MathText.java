package org.tbdynamics.internal.stability.proof;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * A piece of mathematics, in plain text and for LaTeX's math mode. It is one line: whatever prints it breaks long sums.
 * The constructor is for what {@link #of(String, Object...)} cannot write, such as an integral.
 */
public record MathText(String text, String latex) {
    private static final String STAR = "_star";
    private static final Pattern TOKEN = Pattern.compile("\\{}|dV/dt|<=|>=|->|!=|\\p{L}[\\p{L}\\d_]*|.");

    /** A name such as S1_0, whose stem has a subscript of its own. */
    private static final Pattern TWO_SUBSCRIPTS = Pattern.compile("\\\\mathit\\{([A-Z])(\\d+|[a-z])}_\\{");

    private static final Map<String, String> SYMBOLS = Map.ofEntries(
            Map.entry("dV/dt", "\\dot V"),
            Map.entry("<=", "\\le "),
            Map.entry(">=", "\\ge "),
            Map.entry("!=", "\\ne "),
            Map.entry("->", "\\to "),
            Map.entry("*", "\\,"),
            Map.entry("(", "\\left("),
            Map.entry(")", "\\right)"),
            Map.entry("ln", "\\ln "),
            Map.entry("infinity", "\\infty "));

    /** Returns an expression, with every digit of its numbers. {@code S_star} is typeset with a raised star. */
    public static MathText of(Expression expression) {
        Map<String, Expression> stand = new HashMap<>();
        Map<String, String> starred = new HashMap<>();
        for (String name : expression.names()) {
            if (name.endsWith(STAR) && Expression.isName(name.substring(0, name.length() - STAR.length()))) {
                Expression placeholder = Expression.named("starred_" + stand.size());
                String base = Expression.named(name.substring(0, name.length() - STAR.length()))
                        .toLatex();
                stand.put(name, placeholder);
                starred.put(placeholder.toLatex(), base + "^{*}");
            }
        }
        String latex = stand.isEmpty()
                ? expression.toLatex()
                : expression
                        .<Expression>fold((node, operands) -> operands.isEmpty()
                                ? node.names().isEmpty() ? node : stand.getOrDefault(node.name(), node)
                                : Expression.of(node.operator(), operands))
                        .toLatex();
        for (Map.Entry<String, String> star : starred.entrySet()) {
            latex = latex.replace(star.getKey() + "^", "{" + star.getValue() + "}^")
                    .replace(star.getKey(), star.getValue());
        }
        return new MathText(expression.toString(), TWO_SUBSCRIPTS.matcher(latex).replaceAll("$1_{$2,"));
    }

    /**
     * Fills each pair of braces of a template with an {@link Expression}, a formula or a number, which is rounded to
     * six digits. No brackets are added. The template may have names, numbers, round brackets, primes, {@code + - * / =
     * < > <= >= != ->}, {@code dV/dt}, {@code ln} and {@code infinity}, as in {@code "dV/dt <= - {} * g({})"}.
     */
    public static MathText of(String template, Object... parts) {
        StringBuilder text = new StringBuilder();
        StringBuilder latex = new StringBuilder();
        int used = 0;
        for (Matcher tokens = TOKEN.matcher(template); tokens.find(); ) {
            String token = tokens.group();
            MathText next = token.equals("{}") ? from(parts[used++]) : new MathText(token, typeset(token));
            text.append(next.text);
            latex.append(next.latex);
        }
        if (used != parts.length) {
            throw new IllegalArgumentException("'" + template + "' has no place for " + parts.length + " parts");
        }
        return new MathText(text.toString(), latex.toString());
    }

    /** Returns an expression with every number rounded to six digits. */
    public static MathText brief(Expression expression) {
        return of(rounded(expression));
    }

    /** Rounds every number to six digits. */
    public static Expression rounded(Expression expression) {
        return expression.fold((node, operands) -> node.operator() == Operator.NUMBER
                ? Expression.of(Double.parseDouble(Numbers.brief(node.value())))
                : operands.isEmpty() ? node : Expression.of(node.operator(), operands));
    }

    /** Returns the sum of terms, each of which may begin with a minus sign. The empty sum is 0. */
    public static MathText sum(List<MathText> terms) {
        return terms.stream()
                .reduce((sum, term) -> new MathText(add(sum.text, term.text), add(sum.latex, term.latex)))
                .orElse(new MathText("0", "0"));
    }

    /** Returns formulas with commas between them. */
    public static MathText list(List<MathText> items) {
        return items.stream()
                .reduce((list, item) -> new MathText(list.text + ", " + item.text, list.latex + ", \\; " + item.latex))
                .orElse(new MathText("", ""));
    }

    @Override
    public String toString() {
        return text;
    }

    static MathText from(Object part) {
        if (part instanceof MathText formula) {
            return formula;
        }
        if (part instanceof Number number) {
            return brief(Expression.of(number.doubleValue()));
        }
        if (part instanceof Expression expression) {
            return of(expression);
        }
        throw new IllegalArgumentException("not a formula: " + part);
    }

    private static String add(String sum, String term) {
        return term.startsWith("-") ? sum + " - " + term.substring(1).strip() : sum + " + " + term;
    }

    private static String typeset(String token) {
        return SYMBOLS.getOrDefault(token, Expression.isName(token) ? of(Expression.named(token)).latex : token);
    }
}
