package org.tbdynamics.internal.formulas;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.symbolic.CompactForms;
import org.tbdynamics.internal.symbolic.FactoredRational;
import org.tbdynamics.internal.symbolic.SignProver;
import org.tbdynamics.internal.util.Lists;

/** Writes conditions on signs. */
final class Inequalities {
    private Inequalities() {}

    /** Returns {@code value > 0} for the sign 1, and {@code value < 0} for -1. */
    static Expression sign(Expression value, int sign) {
        return Expression.of(sign > 0 ? Operator.GREATER : Operator.LESS, List.of(value, Expression.ZERO));
    }

    /** Returns few and short inequalities that hold just when some functions are all positive. */
    static List<Expression> allPositive(
            SymbolicSystem system, List<Threshold> thresholds, List<FactoredRational> functions) {
        SignProver signs = system.signs;
        List<FactoredRational> open = new ArrayList<>(Lists.map(functions, signs::undecided));
        for (int pass = 0; pass < 2; pass++) {
            for (int i = 0; i < open.size(); i++) {
                for (int j = 0; j < open.size(); j++) {
                    open.set(j, i == j ? open.get(j) : given(signs, open.get(j), open.get(i)));
                }
            }
        }
        return open.stream()
                .filter(function -> !function.equals(FactoredRational.ONE))
                .map(function -> positive(system, thresholds, function))
                .toList();
    }

    /** Returns a shorter product with the sign of one, wherever another is positive. */
    private static FactoredRational given(SignProver signs, FactoredRational product, FactoredRational positive) {
        FactoredRational quotient = product.over(positive);
        FactoredRational rest = quotient.powers().values().stream().allMatch(power -> power > 0) ? quotient : product;
        for (Map.Entry<Polynomial, Integer> entry : rest.powers().entrySet()) {
            FactoredRational factor = new FactoredRational(1, Map.of(entry.getKey(), entry.getValue()));
            int sign = signs.signGiven(factor, positive);
            rest = sign == SignProver.UNKNOWN ? rest : rest.over(sign > 0 ? factor : factor.negate());
        }
        return rest;
    }

    /** Says that a product is positive, as a comparison of reproduction numbers if it is one. */
    private static Expression positive(SymbolicSystem system, List<Threshold> thresholds, FactoredRational product) {
        for (Threshold first : thresholds) {
            FactoredRational excess = system.signs.undecided(first.excess);
            if (product.equals(excess) || product.equals(excess.negate())) {
                return product.equals(excess) ? first.above() : first.below();
            }
            for (Threshold second : thresholds) {
                if (first.isComparableWith(second)
                        && product.equals(system.signs.undecided(system.algebra.minus(first.excess, second.excess)))) {
                    return Expression.of(Operator.GREATER, List.of(first.name, second.name));
                }
            }
        }
        return positive(
                system.forms.write(system.signs.undecided(new StateFormulas(system, thresholds).rewrite(product))));
    }

    /** Says that a value is positive, with the negative terms of a sum on the right. */
    static Expression positive(Expression value) {
        List<Expression> parts = value.operands();
        if (value.operator() == Operator.PRODUCT
                && parts.size() == 2
                && parts.get(0).operator() == Operator.NUMBER
                && parts.get(0).value() > 0) {
            return positive(parts.get(1));
        }
        Map<Boolean, List<Expression>> sides = (value.operator() == Operator.SUM ? value.operands() : List.of(value))
                .stream().collect(Collectors.partitioningBy(CompactForms::isNegated));
        return Expression.of(
                Operator.GREATER,
                List.of(
                        Expression.of(Operator.SUM, sides.getOrDefault(false, List.of())),
                        Expression.of(
                                Operator.SUM, Lists.map(sides.getOrDefault(true, List.of()), Expression::negate))));
    }
}
