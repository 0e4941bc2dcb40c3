package org.tbdynamics.internal.stability.check;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.stability.certificate.AffineForm;

/**
 * A rational function: an expression over a common denominator, which shows signs that interval arithmetic cannot, such
 * as that of 1 - I / (K + I). Both parts are polynomials, from powers to coefficients, in quantities that are not
 * negative. Every coefficient of the denominator is positive.
 */
record RationalFunction(
        Map<Map<Expression, Integer>, Double> numerator, Map<Map<Expression, Integer>, Double> denominator) {
    private static final int MAX_TERMS = 2000;
    private static final Map<Map<Expression, Integer>, Double> ONE = Map.of(Map.of(), 1.0);

    /** Returns whether an expression is known to be zero or more at every state where it is defined. */
    static boolean isNonNegative(Expression expression) {
        return OrthantInterval.of(expression).low() >= 0
                || expression
                        .fold(RationalFunction::combine)
                        .filter(quotient -> isPositive(quotient.numerator))
                        .isPresent();
    }

    /** Returns whether a sum is known to be zero wherever it is defined. Terms with one denominator are added first. */
    static boolean isZero(List<Expression> terms) {
        Map<Map<Map<Expression, Integer>, Double>, Optional<RationalFunction>> byDenominator = new LinkedHashMap<>();
        for (Expression term : terms) {
            Optional<RationalFunction> quotient = term.fold(RationalFunction::combine);
            if (quotient.isEmpty()) {
                return false;
            }
            byDenominator.merge(quotient.get().denominator, quotient, RationalFunction::sum);
        }
        return byDenominator.values().stream()
                .reduce(Optional.of(constant(0)), RationalFunction::sum)
                .filter(total -> total.numerator.isEmpty())
                .isPresent();
    }

    private static Optional<RationalFunction> sum(Optional<RationalFunction> first, Optional<RationalFunction> second) {
        return first.flatMap(a -> second.flatMap(a::plus));
    }

    private static Optional<RationalFunction> combine(Expression node, List<Optional<RationalFunction>> operands) {
        Optional<RationalFunction> result = switch (node.operator()) {
            case NUMBER -> Optional.of(constant(node.value()));
            case SUM -> operands.stream().reduce(Optional.of(constant(0)), RationalFunction::sum);
            case PRODUCT ->
                operands.stream().reduce(Optional.of(constant(1)), (a, b) -> a.flatMap(x -> b.flatMap(x::times)));
            case NEGATION -> operands.get(0).flatMap(constant(-1)::times);
            case RECIPROCAL ->
                operands.get(0)
                        .filter(divisor -> !divisor.numerator.isEmpty())
                        .map(divisor -> new RationalFunction(
                                /* numerator= */ divisor.denominator, /* denominator= */ divisor.numerator));
            default ->
                OrthantInterval.of(node).low() >= 0
                        ? Optional.of(new RationalFunction(Map.of(powers(node), 1.0), ONE))
                        : Optional.empty();
        };
        return result.filter(quotient -> isPositive(quotient.denominator));
    }

    /** Returns a quantity as a monomial, in which I^2 is the same as I times I. */
    private static Map<Expression, Integer> powers(Expression node) {
        boolean isSquare = node.operator() == Operator.POWER
                && node.operands().get(0).operator() == Operator.NAME
                && node.operands().get(1).is(2);
        return isSquare ? Map.of(node.operands().get(0), 2) : Map.of(node, 1);
    }

    private static RationalFunction constant(double value) {
        return new RationalFunction(value == 0 ? Map.of() : Map.of(Map.of(), value), ONE);
    }

    private Optional<RationalFunction> plus(RationalFunction other) {
        if (isTooLargeWith(other)) {
            return Optional.empty();
        }
        boolean common = denominator.equals(other.denominator);
        Map<Map<Expression, Integer>, Double> sum = multiply(numerator, common ? ONE : other.denominator);
        multiply(other.numerator, common ? ONE : denominator).forEach((powers, value) -> add(sum, powers, value));
        return Optional.of(new RationalFunction(sum, multiply(denominator, common ? ONE : other.denominator)));
    }

    private Optional<RationalFunction> times(RationalFunction other) {
        return isTooLargeWith(other)
                ? Optional.empty()
                : Optional.of(new RationalFunction(
                        multiply(numerator, other.numerator), multiply(denominator, other.denominator)));
    }

    private boolean isTooLargeWith(RationalFunction other) {
        return (numerator.size() + denominator.size()) * (other.numerator.size() + other.denominator.size())
                > MAX_TERMS;
    }

    private static Map<Map<Expression, Integer>, Double> multiply(
            Map<Map<Expression, Integer>, Double> first, Map<Map<Expression, Integer>, Double> second) {
        Map<Map<Expression, Integer>, Double> product = new HashMap<>();
        first.forEach((left, a) -> second.forEach((right, b) -> {
            Map<Expression, Integer> powers = new HashMap<>(left);
            right.forEach((base, power) -> powers.merge(base, power, Integer::sum));
            // A coefficient that underflows has lost its sign.
            add(product, powers, a * b == 0 ? Double.NaN : a * b);
        }));
        return product;
    }

    private static void add(Map<Map<Expression, Integer>, Double> sum, Map<Expression, Integer> powers, double value) {
        if (Math.abs(sum.merge(powers, value, Double::sum)) < AffineForm.CANCELLATION * Math.abs(value)) {
            sum.remove(powers);
        }
    }

    private static boolean isPositive(Map<Map<Expression, Integer>, Double> polynomial) {
        return polynomial.values().stream().allMatch(value -> value > 0 && Double.isFinite(value));
    }
}
