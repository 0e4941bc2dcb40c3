package org.tbdynamics.internal.model.equations;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.util.Lists;

/** Rewrites the terms that a sum divides, where the divisor hides what another equation has without it. */
final class Divisors {
    private Divisors() {}

    /** Gives one form to the divisors that differ by a constant factor, as {@code K + I} and {@code 1 + I / K} do. */
    static void unify(Map<String, Terms> equations, Symbols symbols, Function<Expression, Terms> expand) {
        Map<Expression, Terms> forms = new LinkedHashMap<>();
        Map<Expression, Terms> corrections = new HashMap<>();
        equations.values().stream()
                .flatMap(equation -> equation.each().stream())
                .flatMap(term -> sumsBelow(term).stream())
                .distinct()
                .filter(symbols::isOnState)
                .forEach(divisor -> {
                    Terms sum = expand.apply(divisor);
                    forms.forEach((form, known) -> ratio(known, sum)
                            .filter(factor -> !symbols.isOnState(factor.toExpression()))
                            .ifPresent(factor -> corrections.put(
                                    divisor, factor.times(Terms.of(divisor)).times(Terms.of(Map.of(form, -1.0), 1)))));
                    if (!corrections.containsKey(divisor)) {
                        forms.put(divisor, sum);
                    }
                });
        if (!corrections.isEmpty()) {
            equations.replaceAll((name, equation) -> equation.each().stream()
                    .map(term -> sumsBelow(term).stream()
                            .map(divisor -> corrections.getOrDefault(divisor, Terms.ONE))
                            .reduce(term, Terms::times))
                    .reduce(Terms.ZERO, Terms::plus));
        }
    }

    /** Returns the single term that one sum is of another, if there is one. */
    private static Optional<Terms> ratio(Terms above, Terms below) {
        if (above.size() != below.size() || below.isZero()) {
            return Optional.empty();
        }
        return above.each().stream()
                .map(term -> term.times(below.inverseOfFirst()))
                .filter(factor -> factor.times(below).minus(above).isZero())
                .findFirst();
    }

    /** Cancels divisors that were multiplied out above the line: {@code a / (a + b) + b / (a + b)} becomes 1. */
    static Terms cancel(Terms equation, Function<Expression, Terms> expand) {
        Terms left = equation;
        for (Terms term : equation.each()) {
            for (Expression divisor : sumsBelow(term)) {
                Terms sum = expand.apply(divisor);
                if (sum.size() < 2) {
                    continue;
                }
                Terms whole = term.times(Terms.of(divisor))
                        .dividedBy(sum.each().get(0))
                        .orElse(Terms.ZERO);
                Terms spread = whole.times(sum).times(Terms.of(Map.of(divisor, -1.0), 1));
                if (left.coefficients()
                        .entrySet()
                        .containsAll(spread.coefficients().entrySet())) {
                    left = left.minus(spread).plus(whole);
                }
            }
        }
        return left;
    }

    /**
     * Writes a loss {@code g I / (1 - f)} as {@code g I + f g I / (1 - f)} if another equation gains {@code g I}: those
     * who recover, and the fraction f who die.
     */
    static void separateFatality(Map<String, Terms> equations, Symbols symbols, Function<Expression, Terms> expand) {
        for (String name : List.copyOf(equations.keySet())) {
            List<Terms> losses =
                    Lists.filter(Objects.requireNonNull(equations.get(name)).each(), term -> !term.isPlus());
            List<Expression> survivals = losses.stream()
                    .flatMap(loss -> sumsBelow(loss).stream()
                            .filter(divisor -> !symbols.isOnState(divisor)
                                    && Terms.ONE.minus(expand.apply(divisor)).isPlus()
                                    && !isGained(loss, equations)
                                    && isGained(loss.times(Terms.of(divisor)), equations)))
                    .distinct()
                    .toList();
            for (Terms loss : losses) {
                sumsBelow(loss).stream().filter(survivals::contains).findFirst().ifPresent(survival -> {
                    Terms deaths = loss.times(Terms.ONE.minus(expand.apply(survival)));
                    equations.merge(
                            name, loss.times(Terms.of(survival)).plus(deaths).minus(loss), Terms::plus);
                });
            }
        }
    }

    private static boolean isGained(Terms loss, Map<String, Terms> equations) {
        return equations.values().stream()
                .anyMatch(equation -> equation.coefficients().getOrDefault(loss.powers(), 0.0) > 0);
    }

    private static List<Expression> sumsBelow(Terms term) {
        return Lists.filter(
                term.powers().keySet(),
                base -> base.operator() == Operator.SUM && term.powers().getOrDefault(base, 0.0) == -1);
    }
}
