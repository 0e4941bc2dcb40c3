package org.tbdynamics.internal.model.equations;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;

/** What the names in some equations stand for, and how formulas in them depend on the state. Not thread-safe. */
public final class Symbols {
    /** A rate vanishes if it falls below this fraction of its ordinary size. */
    private static final double VANISHING = 1e-12;

    /** Stands for 0 where that would give 0 / 0. */
    private static final double ALMOST_EMPTY = 1e-300;

    private final Set<String> compartments;
    private final Set<String> reservoirs;
    private final Map<String, Expression> definitions;
    private final ToDoubleFunction<String> values;
    private final Map<Expression, Set<String>> read = new HashMap<>();

    /**
     * Takes a model's names.
     *
     * @param definitions the derived quantities, each after those that it uses
     * @param values the value of each parameter, and of the time
     */
    public Symbols(
            Collection<String> compartments,
            Set<String> reservoirs,
            Map<String, Expression> definitions,
            ToDoubleFunction<String> values) {
        this.compartments = new LinkedHashSet<>(compartments);
        this.reservoirs = reservoirs;
        this.definitions = definitions;
        this.values = values;
    }

    Set<String> compartments() {
        return compartments;
    }

    Map<String, Expression> definitions() {
        return definitions;
    }

    boolean isReservoir(String compartment) {
        return reservoirs.contains(compartment);
    }

    boolean isCompartment(Expression part) {
        return part.operator() == Operator.NAME && compartments.contains(part.name());
    }

    /** Returns whether a formula depends on a compartment, directly or through a derived quantity. */
    boolean isOnState(Expression formula) {
        return !compartmentsOf(formula).isEmpty();
    }

    /** Returns the compartments that a formula depends on. */
    public Set<String> compartmentsOf(Expression formula) {
        return read.computeIfAbsent(formula, same -> {
            Set<String> names = closure(formula, name -> true);
            names.retainAll(compartments);
            return names;
        });
    }

    /** Returns the names in a formula and, in turn, those in the chosen derived quantities among them. */
    Set<String> closure(Expression formula, Predicate<String> opened) {
        Set<String> names = new LinkedHashSet<>(formula.names());
        Deque<String> pending = new ArrayDeque<>(names);
        while (!pending.isEmpty()) {
            String name = pending.pop();
            Expression definition = definitions.get(name);
            if (definition != null && opened.test(name)) {
                definition.names().stream().filter(names::add).forEach(pending::add);
            }
        }
        return names;
    }

    double parameter(String name) {
        return values.applyAsDouble(name);
    }

    /** Returns the value of a coefficient at the model's parameter values. */
    double value(Expression coefficient) {
        return evaluate(coefficient, name -> compartments.contains(name) ? arbitrary(name) : parameter(name));
    }

    /** Returns the value of a formula at the model's parameter values, with 0 in the compartments not given. */
    public double valueAt(Expression formula, Map<String, Double> state) {
        return evaluate(formula, name -> compartments.contains(name) ? state.getOrDefault(name, 0.0) : parameter(name));
    }

    /** Returns whether a coefficient is not below 0 by more than rounding, at the model's parameter values. */
    boolean isNonNegative(Terms coefficient) {
        double sum = 0;
        double size = 0;
        for (Terms term : coefficient.each()) {
            double value = value(term.toExpression());
            sum += value;
            size += Math.abs(value);
        }
        return coefficient.isPlus() || sum >= -Terms.ROUNDING * size;
    }

    /**
     * Returns whether one rate stays at or below another in states of many sizes, both at the model's parameter values
     * and at arbitrary ones.
     */
    boolean isNeverAbove(Terms lower, Terms upper) {
        Expression low = lower.toExpression();
        Expression high = upper.toExpression();
        return Stream.<ToDoubleFunction<String>>of(values, Symbols::arbitrary)
                .allMatch(parameters -> DoubleStream.of(1e-6, 1e-2, 1, 1e2, 1e6).allMatch(size -> {
                    ToDoubleFunction<String> point = name ->
                            compartments.contains(name) ? size * arbitrary(name) : parameters.applyAsDouble(name);
                    return evaluate(low, point) <= (1 + VANISHING) * evaluate(high, point);
                }));
    }

    /** Returns whether a formula has no branches, so that an identity at a few arbitrary points holds everywhere. */
    static boolean isSmooth(Expression formula) {
        return formula.<Boolean>fold((node, operands) -> !operands.contains(false)
                && switch (node.operator()) {
                    case NUMBER, NAME, SUM, NEGATION, PRODUCT, RECIPROCAL, POWER, EXP, LOG, SQRT, TANH -> true;
                    default -> false;
                });
    }

    /** Returns whether a rate falls to 0 as a compartment empties, and so can be a flow out of it. */
    boolean vanishesWith(Expression rate, String compartment) {
        return Factor.perMember(rate, compartment, definitions) != null
                || (compartmentsOf(rate).contains(compartment) && vanishesWith(rate, List.of(compartment)));
    }

    /** Returns whether a rate falls to 0 as some compartments empty, at arbitrary values of all else. */
    boolean vanishesWith(Expression rate, Collection<String> emptied) {
        double ordinary = Math.abs(evaluate(rate, Symbols::arbitrary));
        return DoubleStream.of(0, ALMOST_EMPTY)
                .map(size -> evaluate(rate, name -> emptied.contains(name) ? size : arbitrary(name)))
                .anyMatch(value -> Math.abs(value) <= VANISHING * ordinary);
    }

    /** Evaluates a formula, given the value of each name that is not a derived quantity. */
    double evaluate(Expression formula, ToDoubleFunction<String> given) {
        Set<String> names = closure(formula, name -> true);
        Map<String, Double> known = new HashMap<>();
        names.stream()
                .filter(name -> !definitions.containsKey(name))
                .forEach(name -> known.put(name, given.applyAsDouble(name)));
        if (known.size() < names.size()) {
            definitions.forEach((name, definition) -> {
                if (names.contains(name)) {
                    known.put(name, definition.evaluate(known));
                }
            });
        }
        return formula.evaluate(known);
    }

    /** Returns a number that depends on the name alone, small enough that {@code 1 - p - q} is positive. */
    static double arbitrary(String name) {
        return new SplittableRandom(name.hashCode()).nextDouble(0.2, 0.3);
    }
}
