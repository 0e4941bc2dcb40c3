package org.tbdynamics.io.report;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.io.internal.MathNode;

/** Names the long sums of a formula that would not fit a line, as a paper does. */
final class Abbreviations {
    /** The number of characters that fit on a line. */
    static final int LINE = 85;

    private static final int MAX_SUM_LENGTH = 20;
    private static final int MAX_NAMES = 25;

    private final Map<Expression, Expression> names = new LinkedHashMap<>();
    private final Set<String> taken;
    private final String letter;
    private int counter;

    /** Takes the names that are in use, so that no abbreviation repeats one, and the letter that they start with. */
    Abbreviations(Collection<String> inUse, String letter) {
        this.letter = letter;
        this.taken =
                inUse.stream().map(name -> Expression.named(name).toLatex()).collect(Collectors.toSet());
    }

    static int letters(Expression formula) {
        return formula.size() > Html.MAX_FORMULA_SIZE
                ? formula.size()
                : MathNode.of(formula.toLatex()).plain().length();
    }

    /** Returns an equal formula, given the {@link #definitions}. */
    Expression shorten(Expression formula) {
        if (letters(formula) <= 2 * LINE - 30 && formula.operands().stream().allMatch(part -> letters(part) <= LINE)) {
            return formula;
        }
        Set<Expression> before = Set.copyOf(names.keySet());
        Expression shorter = formula.fold((node, operands) -> {
            Expression part = operands.isEmpty() ? node : Expression.of(node.operator(), operands);
            return part.operator() == Operator.SUM && !node.equals(formula) && letters(part) > MAX_SUM_LENGTH
                    ? names.computeIfAbsent(part, any -> next())
                    : part;
        });
        if (names.size() > MAX_NAMES) {
            names.keySet().retainAll(before);
            return formula;
        }
        return shorter;
    }

    String definitions() {
        return names.isEmpty()
                ? ""
                : Html.paragraph("where")
                        + Html.element(
                                "div",
                                "system",
                                Html.join(
                                        names.entrySet(),
                                        each -> Html.equation(Html.math(each.getValue()), Html.math(each.getKey()))));
    }

    private Expression next() {
        Expression name;
        do {
            counter++;
            name = Expression.named(letter + counter);
        } while (taken.contains(name.toLatex()));
        return name;
    }
}
