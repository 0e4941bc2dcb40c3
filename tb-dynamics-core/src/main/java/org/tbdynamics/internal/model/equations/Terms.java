package org.tbdynamics.internal.model.equations;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.util.Decimals;
import org.tbdynamics.internal.util.Lists;

/** A sum of numbers times products of powers, in the order in which they first appear. Immutable. */
record Terms(Map<Map<Expression, Double>, Double> coefficients) {
    static final Terms ZERO = new Terms(Map.of());
    static final Terms ONE = of(Map.of(), 1);

    /** The relative difference up to which two coefficients are the same. */
    static final double ROUNDING = 2e-15;

    private static final int MAX_TERMS = 500;
    private static final int MAX_DEPTH = 60;

    static Terms of(Map<Expression, Double> powers, double coefficient) {
        return coefficient == 0 ? ZERO : new Terms(Map.of(powers, coefficient));
    }

    static Terms of(Expression factor) {
        return of(Map.of(factor, 1.0), 1);
    }

    /**
     * Multiplies out.
     *
     * @param opened gives the expression that stands in for a part, or null to keep that part whole
     */
    static Terms expand(Expression expression, Function<Expression, @Nullable Expression> opened) {
        return expand(expression, opened, 0);
    }

    private static Terms expand(Expression given, Function<Expression, @Nullable Expression> opened, int depth) {
        Terms whole = of(Map.of(given, 1.0), 1);
        Expression node = depth > MAX_DEPTH || given.operands().size() > MAX_TERMS ? null : opened.apply(given);
        if (node == null) {
            return whole;
        }
        List<Expression> operands = node.operands();
        return switch (node.operator()) {
            case NUMBER -> of(Map.of(), node.value());
            case NEGATION -> expand(operands.get(0), opened, depth + 1).negate();
            case SUM ->
                operands.stream().map(term -> expand(term, opened, depth + 1)).reduce(ZERO, Terms::plus);
            case PRODUCT -> {
                Terms product = of(Map.of(), 1);
                for (Expression factor : operands) {
                    Terms next = expand(factor, opened, depth + 1);
                    if (product.coefficients.size() * next.coefficients.size() > MAX_TERMS) {
                        yield whole;
                    }
                    product = product.times(next);
                }
                yield product;
            }
            case RECIPROCAL -> operands.get(0).is(0) ? whole : power(operands.get(0), -1);
            case POWER ->
                operands.get(1).operator() == Operator.NUMBER
                        ? power(operands.get(0), operands.get(1).value())
                        : whole;
            default -> whole;
        };
    }

    private static Terms power(Expression base, double exponent) {
        List<Expression> operands = base.operands();
        Terms whole = exponent == 0 ? ONE : of(Map.of(base, exponent), 1);
        if (exponent != Math.rint(exponent)) {
            return whole;
        }
        return switch (base.operator()) {
            case NUMBER ->
                Double.isFinite(Math.pow(base.value(), exponent))
                        ? of(Map.of(), Math.pow(base.value(), exponent))
                        : whole;
            case PRODUCT ->
                operands.stream().map(factor -> power(factor, exponent)).reduce(ONE, Terms::times);
            case RECIPROCAL -> power(operands.get(0), -exponent);
            default -> whole;
        };
    }

    /** Adds, and drops the terms that cancel. */
    Terms plus(Terms other) {
        Map<Map<Expression, Double>, Double> sum = new LinkedHashMap<>(coefficients);
        other.coefficients.forEach((powers, coefficient) -> {
            if (Math.abs(sum.merge(powers, coefficient, Decimals::sum)) <= ROUNDING * Math.abs(coefficient)) {
                sum.remove(powers);
            }
        });
        return new Terms(sum);
    }

    Terms minus(Terms other) {
        return plus(other.negate());
    }

    /** Changes every sign. */
    Terms negate() {
        return times(of(Map.of(), -1));
    }

    Terms times(Terms other) {
        List<Terms> products = new ArrayList<>();
        coefficients.forEach((first, a) -> other.coefficients.forEach((second, b) -> {
            Map<Expression, Double> powers = new LinkedHashMap<>(first);
            second.forEach((base, exponent) -> powers.merge(base, exponent, Double::sum));
            powers.values().removeIf(exponent -> exponent == 0);
            products.add(of(powers, Decimals.product(a, b)));
        }));
        return products.stream().reduce(ZERO, Terms::plus);
    }

    /** Returns the quotient, if there is one in which nothing is divided by more than it is here. */
    Optional<Terms> dividedBy(Terms divisor) {
        if (divisor.isZero()) {
            return Optional.empty();
        }
        Terms lead = divisor.highest();
        Terms reciprocal = lead.inverseOfFirst();
        if (divisor.size() == 1) {
            return each().stream().allMatch(lead::divides) ? Optional.of(times(reciprocal)) : Optional.empty();
        }
        Terms quotient = ZERO;
        Terms left = this;
        for (int step = 0; step < size() && !left.isZero() && lead.divides(left.highest()); step++) {
            Terms next = left.highest().times(reciprocal);
            quotient = next.plus(quotient);
            left = left.minus(next.times(divisor));
        }
        return left.isZero() ? Optional.of(quotient) : Optional.empty();
    }

    /** Returns 1 divided by the first term. */
    Terms inverseOfFirst() {
        Map<Expression, Double> inverse = new LinkedHashMap<>();
        powers().forEach((base, exponent) -> inverse.put(base, -exponent));
        return of(inverse, 1 / number());
    }

    /** Returns the highest term in an arbitrary order that multiplication preserves. */
    private Terms highest() {
        return Collections.max(
                each(),
                Comparator.comparingDouble(term -> term.powers().entrySet().stream()
                        .mapToDouble(power -> power.getValue()
                                * new SplittableRandom(power.getKey().hashCode()).nextDouble(1, 2))
                        .sum()));
    }

    /** Returns whether each power in this single term is a factor of another single term. */
    boolean divides(Terms term) {
        return powers().entrySet().stream()
                .allMatch(power -> term.powers().getOrDefault(power.getKey(), 0.0) / power.getValue() >= 1);
    }

    /** Returns the powers that all terms have, times their number if they all have that too. */
    Terms commonFactor() {
        if (isZero()) {
            return ONE;
        }
        Map<Expression, Double> common = new LinkedHashMap<>(powers());
        for (Map<Expression, Double> powers : coefficients.keySet()) {
            common.replaceAll((base, exponent) -> {
                double other = powers.getOrDefault(base, 0.0);
                return exponent * other <= 0 ? 0 : Math.abs(other) < Math.abs(exponent) ? other : exponent;
            });
        }
        common.values().removeIf(exponent -> exponent == 0);
        double size = Math.abs(number());
        return of(common, coefficients.values().stream().allMatch(each -> Math.abs(each) == size) ? size : 1);
    }

    /**
     * Divides a coefficient into sums that each keep the sign of their first term while fractions stay below 1. A term
     * joins one of the other sign of which it is a multiple, so {@code r - p r + mu} gives {@code r - p r} and {@code
     * mu}, and {@code b - mu} gives {@code b} and {@code -mu}.
     */
    List<Terms> groups() {
        List<Terms> terms = new ArrayList<>(each());
        terms.sort(Comparator.comparingDouble(Terms::degree));
        List<Terms> groups = new ArrayList<>();
        for (Terms term : terms) {
            Predicate<Terms> isReduced = other -> other.isPlus() != term.isPlus()
                    && other.divides(term)
                    && (other.degree() > 0 || Math.abs(term.number()) <= Math.abs(other.number()));
            // The nearest is the last, since the terms come by degree.
            int home = groups.size() - 1;
            while (home >= 0 && groups.get(home).each().stream().noneMatch(isReduced)) {
                home--;
            }
            if (home < 0) {
                groups.add(term);
            } else {
                groups.set(home, groups.get(home).plus(term));
            }
        }
        return groups;
    }

    boolean leadsWithPlus() {
        return number() > 0;
    }

    /** Returns the terms one by one. */
    List<Terms> each() {
        return Lists.map(coefficients.entrySet(), term -> of(term.getKey(), term.getValue()));
    }

    int size() {
        return coefficients.size();
    }

    /** Returns the number in the first term. */
    double number() {
        return coefficients.values().iterator().next();
    }

    /** Returns the exponent of each factor of the first term. */
    Map<Expression, Double> powers() {
        return coefficients.keySet().iterator().next();
    }

    /** Returns how many factors the first term has, divisors included. */
    double degree() {
        return powers().values().stream().mapToDouble(Math::abs).sum();
    }

    /** Returns whether there are no terms. */
    boolean isZero() {
        return coefficients.isEmpty();
    }

    /** Returns whether no term has a minus sign. */
    boolean isPlus() {
        return coefficients.values().stream().allMatch(coefficient -> coefficient > 0);
    }

    /** Groups the terms by the product of their chosen factors, and returns what multiplies each such product. */
    Map<Terms, Terms> by(Predicate<Expression> chosen) {
        Map<Terms, Terms> groups = new LinkedHashMap<>();
        coefficients.forEach((powers, coefficient) -> {
            Map<Expression, Double> key = new LinkedHashMap<>();
            Map<Expression, Double> others = new LinkedHashMap<>();
            powers.forEach((base, exponent) -> (chosen.test(base) ? key : others).put(base, exponent));
            groups.merge(of(key, 1), of(others, coefficient), Terms::plus);
        });
        return groups;
    }

    /** Returns the sum as a formula. */
    Expression toExpression() {
        List<Expression> terms = new ArrayList<>();
        coefficients.forEach((powers, coefficient) -> {
            List<Expression> factors = new ArrayList<>(List.of(Expression.of(coefficient)));
            powers.forEach((base, exponent) -> factors.add(base.pow(Expression.of(exponent))));
            terms.add(Expression.of(Operator.PRODUCT, factors));
        });
        return Expression.of(Operator.SUM, terms).simplify();
    }
}
