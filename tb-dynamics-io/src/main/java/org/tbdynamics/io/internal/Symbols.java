package org.tbdynamics.io.internal;

import org.tbdynamics.expression.Expression;

/** Writes a name as a paper would, as far as plain text can: {@code beta1} becomes β₁. */
public final class Symbols {
    /** Two characters of no width, between which a plot lowers the text. */
    public static final char START_SUBSCRIPT = 0x206E;

    public static final char END_SUBSCRIPT = 0x206F;

    private Symbols() {}

    /** Returns a name's symbol for a plot, with the same subscript as in the equations, whether digits or not. */
    public static String typeset(String name) {
        if (Expression.isName(name)) {
            MathNode symbol = MathNode.of(Expression.named(name).toLatex());
            if (symbol.tag().equals("msub") && !symbol.children().get(1).plain().matches("[0-9]+")) {
                return symbol.children().get(0).plain()
                        + START_SUBSCRIPT
                        + symbol.children().get(1).plain()
                        + END_SUBSCRIPT;
            }
        }
        return of(name);
    }

    /** Returns a name's symbol. Anything else, and a name with a word after an underscore, stays as it is. */
    public static String of(String name) {
        if (!Expression.isName(name)) {
            return name;
        }
        MathNode symbol = MathNode.of(Expression.named(name).toLatex());
        String below = symbol.tag().equals("msub") ? symbol.children().get(1).plain() : "";
        if (!below.matches("[0-9]+")) {
            return name.contains("_") ? name : symbol.plain();
        }
        StringBuilder text = new StringBuilder(symbol.children().get(0).plain());
        below.chars().forEach(digit -> text.append((char) ('₀' + digit - '0')));
        return text.toString();
    }
}
