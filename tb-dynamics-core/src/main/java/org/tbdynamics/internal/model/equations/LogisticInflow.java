package org.tbdynamics.internal.model.equations;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;

/**
 * An inflow that turns negative above a capacity, as the difference of two rates that never do: {@code g S (1 - S / K)}
 * is births {@code g S} less the deaths from crowding {@code g S^2 / K}.
 */
public final class LogisticInflow {
    /** The signs are tried with every compartment at each power of ten in this range. */
    private static final int SMALLEST_POWER = -9;

    private static final int LARGEST_POWER = 30;

    private LogisticInflow() {}

    /** Returns the births, if the inflow depends on one of its destinations and changes sign as they grow. */
    public static Optional<Expression> births(Expression rate, Collection<String> destinations, Symbols symbols) {
        if (!subtractsState(rate, symbols)
                || Collections.disjoint(symbols.compartmentsOf(rate), destinations)
                || !isSomewhere(rate, symbols, value -> value < 0)
                || !isSomewhere(rate, symbols, value -> value > 0)) {
            return Optional.empty();
        }
        Map<String, Expression> equation = Map.of("", rate);
        Expansion expansion = new Expansion(symbols, equation);
        Terms terms = expansion.of(withPositiveLogarithms(expansion.of(rate).toExpression(), symbols));
        Terms births = Terms.ZERO;
        for (Map.Entry<Terms, Terms> term : expansion.byState(terms).entrySet()) {
            if (isSomewhere(term.getValue().toExpression(), symbols, value -> value > 0)) {
                births = births.plus(term.getValue().times(term.getKey()));
            }
        }
        // A - mu * S is no growth law, but an outflow that was typed into an inflow.
        if (rate.operator() == Operator.SUM && !symbols.isOnState(births.toExpression())) {
            return Optional.empty();
        }
        Expression crowding = births.minus(terms).toExpression();
        return Optional.of(births.toExpression())
                .filter(gross -> !isSomewhere(gross, symbols, value -> value < 0)
                        && !isSomewhere(crowding, symbols, value -> value < 0));
    }

    /** Returns whether a rate depends on the state and has a minus sign, which ordinary inflows do not. */
    public static boolean subtractsState(Expression rate, Symbols symbols) {
        return subtracts(rate, symbols)
                || symbols.closure(rate, name -> true).stream()
                        .anyMatch(name -> subtracts(symbols.definitions().getOrDefault(name, Expression.ONE), symbols));
    }

    private static boolean subtracts(Expression formula, Symbols symbols) {
        return formula.<Boolean>fold((node, operands) -> operands.contains(true)
                        || node.operator() == Operator.NEGATION
                        || node.operator() == Operator.LOG
                        || (node.operator() == Operator.NUMBER && node.value() < 0))
                && symbols.isOnState(formula);
    }

    /** Writes log(x) as log(1 + x) - log(1 + 1 / x), for Gompertz growth. */
    private static Expression withPositiveLogarithms(Expression rate, Symbols symbols) {
        return rate.fold((node, operands) -> {
            if (node.operator() != Operator.LOG || !symbols.isOnState(node)) {
                return operands.isEmpty() ? node : Expression.of(node.operator(), operands);
            }
            Expression x = operands.get(0);
            return log1p(x).minus(log1p(Expression.ONE.dividedBy(x).simplify()));
        });
    }

    private static Expression log1p(Expression x) {
        return Expression.of(Operator.LOG, List.of(Expression.ONE.plus(x)));
    }

    /** Tests a rate at the model's parameters, except that none is 0: a copy of the model may change that. */
    private static boolean isSomewhere(Expression rate, Symbols symbols, DoublePredicate test) {
        return IntStream.rangeClosed(SMALLEST_POWER, symbols.isOnState(rate) ? LARGEST_POWER : SMALLEST_POWER)
                .mapToDouble(power -> symbols.evaluate(rate, name -> {
                    if (symbols.compartments().contains(name)) {
                        return Math.pow(10, power);
                    }
                    double value = symbols.parameter(name);
                    return value == 0 ? Symbols.arbitrary(name) : value;
                }))
                .anyMatch(test);
    }
}
