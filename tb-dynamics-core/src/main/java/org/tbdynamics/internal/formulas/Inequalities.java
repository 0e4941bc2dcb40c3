package org.tbdynamics.internal.formulas;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.util.Lists;

/** Writes conditions on signs. */
final class Inequalities {
    private Inequalities() {}

    /** Returns {@code value > 0} for the sign 1, and {@code value < 0} for -1. */
    static Expression sign(Expression value, int sign) {
        return Expression.of(sign > 0 ? Operator.GREATER : Operator.LESS, List.of(value, Expression.ZERO));
    }

    /** Says that a value is positive, with the negative terms of a sum on the right. */
    static Expression positive(Expression value) {
        Map<Boolean, List<Expression>> sides = (value.operator() == Operator.SUM ? value.operands() : List.of(value))
                .stream()
                        .collect(Collectors.partitioningBy(term -> term.operator() == Operator.NEGATION
                                || (term.operator() == Operator.NUMBER && term.value() < 0)));
        return Expression.of(
                Operator.GREATER,
                List.of(
                        Expression.of(Operator.SUM, sides.getOrDefault(false, List.of())),
                        Expression.of(
                                Operator.SUM, Lists.map(sides.getOrDefault(true, List.of()), Expression::negate))));
    }
}
