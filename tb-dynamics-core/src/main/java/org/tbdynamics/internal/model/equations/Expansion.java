package org.tbdynamics.internal.model.equations;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.ScheduledParameters;
import org.tbdynamics.internal.util.Lists;

/**
 * Multiplies equations out, so that a term looks the same in each however it was factored or abbreviated. Derived
 * quantities are written out, except populations and births. Parts that cannot be multiplied out, such as {@code 1 + a
 * * I} in a divisor, get one spelling.
 */
final class Expansion {
    /** A derived quantity with more parts than this, written out, stays a name. */
    private static final int MAX_PARTS = 5000;

    /** A formula as it was first written, and with the operands of its sums and products sorted. */
    private record Spelling(Expression written, Expression sorted) {}

    private final Symbols symbols;
    private final Set<String> populations = new HashSet<>();
    private final List<String> births;
    private final Map<String, Spelling> opened = new HashMap<>();
    private final Map<Expression, Spelling> spellings = new HashMap<>();
    private final Map<String, Terms> equations = new LinkedHashMap<>();

    Expansion(Symbols symbols, Map<String, Expression> given) {
        this.symbols = symbols;
        if (symbols.definitions().containsKey(ResolvedModel.POPULATION)) {
            populations.add(ResolvedModel.POPULATION);
        }
        given.values().forEach(this::findPopulations);
        symbols.definitions().values().forEach(this::findPopulations);
        symbols.definitions().forEach((name, definition) -> {
            Spelling spelling = spell(definition);
            if (populations.contains(name) && spelling.sorted.operator() == Operator.SUM) {
                spellings.put(spelling.sorted, new Spelling(Expression.named(name), Expression.named(name)));
            } else if (spelling.written.size() <= MAX_PARTS && !isScheduled(name)) {
                opened.put(name, spelling);
            }
        });
        given.forEach((name, rate) -> equations.put(name, of(rate)));
        births = Lists.filter(opened.keySet(), name -> addsToBirths(name, given));
        if (!births.isEmpty()) {
            births.forEach(opened::remove);
            given.forEach((name, rate) -> equations.put(name, of(rate)));
        }
        Divisors.unify(equations, symbols, this::of);
        equations.replaceAll((name, rate) -> Divisors.cancel(rate, this::of));
        Divisors.separateFatality(equations, symbols, this::of);
    }

    /** Returns each compartment's rate of change. */
    Map<String, Terms> equations() {
        return equations;
    }

    /** Multiplies out another formula in the same way. */
    Terms of(Expression formula) {
        return of(formula, part -> false);
    }

    /** Multiplies out a formula, except for some of its parts. */
    Terms of(Expression formula, Predicate<Expression> whole) {
        return Terms.expand(spell(formula).written, part -> saturates(part) || whole.test(part) ? null : part);
    }

    /** Returns whether some term is divided by a factor. */
    boolean isDivisor(Expression factor) {
        return equations.values().stream()
                .flatMap(equation -> equation.coefficients().keySet().stream())
                .anyMatch(powers -> powers.getOrDefault(factor, 0.0) < 0);
    }

    /** Groups terms by their factors that depend on the state, and returns the coefficient of each such product. */
    Map<Terms, Terms> byState(Terms terms) {
        return terms.by(symbols::isOnState);
    }

    /** Returns whether a part is a derived quantity that was kept whole because it only adds to births. */
    boolean isBirths(Expression part) {
        return part.operator() == Operator.NAME && births.contains(part.name());
    }

    boolean isPopulation(Expression part) {
        return part.operator() == Operator.NAME && populations.contains(part.name());
    }

    /**
     * Returns the compartments, other than a flow's source, without which a product of powers is 0: I in {@code S * I /
     * N} and in {@code S * (1 - exp(-a * I))}, but not in {@code S / (1 + a * I)}.
     */
    Set<String> drivers(Terms part, String source) {
        Set<String> drivers = new LinkedHashSet<>();
        part.powers().forEach((base, exponent) -> {
            Expression factor = base.pow(Expression.of(exponent));
            Set<String> found = zeros(factor, source, name -> !populations.contains(name));
            // The infectious in all may be a divisor somewhere, and still drive the flows out of other compartments.
            drivers.addAll(found.isEmpty() ? zeros(factor, source, name -> !countsAmong(source, name)) : found);
        });
        return drivers;
    }

    /** Returns the compartments in a factor and in the chosen derived quantities, if it is 0 without them. */
    private Set<String> zeros(Expression factor, String source, Predicate<String> looksInto) {
        Set<String> read = symbols.closure(factor, looksInto);
        read.retainAll(symbols.compartments());
        read.remove(source);
        return !read.isEmpty() && symbols.vanishesWith(factor, read) ? read : Set.of();
    }

    private boolean countsAmong(String compartment, String quantity) {
        return quantity.equals(ResolvedModel.POPULATION)
                || (populations.contains(quantity)
                        && symbols.compartmentsOf(Expression.named(quantity)).contains(compartment));
    }

    /** Returns whether a name is a parameter that a scenario changes, which must leave the flows as they were. */
    private boolean isScheduled(String name) {
        return symbols.closure(Expression.named(name), any -> true).contains(name + ScheduledParameters.CHANGE + 1);
    }

    /** Returns whether an equation has a gain in proportion to a population. */
    private boolean hasBirths(Terms equation) {
        return byState(equation).entrySet().stream()
                .anyMatch(term -> isPopulation(term.getKey().toExpression())
                        && !term.getValue().negate().isPlus());
    }

    /** Returns whether a derived quantity adds to births, as do the deaths that they replace, and has no other use. */
    private boolean addsToBirths(String name, Map<String, Expression> given) {
        Expression quantity = Expression.named(name);
        Collection<String> users = Lists.filter(
                given.keySet(),
                user -> given.getOrDefault(user, Expression.ZERO).names().contains(name));
        if (users.isEmpty()
                || !symbols.isOnState(quantity)
                || !users.stream().allMatch(user -> hasBirths(equations.getOrDefault(user, Terms.ZERO)))) {
            return false;
        }
        Terms terms = of(quantity);
        return terms.isPlus()
                && byState(terms).keySet().stream()
                        .allMatch(part -> part.toExpression().operands().isEmpty())
                && users.stream().allMatch(user -> isAddend(quantity, given.getOrDefault(user, Expression.ZERO)));
    }

    private boolean isAddend(Expression quantity, Expression equation) {
        Expression slope = equation.derivative(quantity.name());
        return !symbols.isOnState(slope) && symbols.evaluate(slope, Symbols::arbitrary) > 0;
    }

    /** Notes the derived quantities that add up compartments and that something is divided by. */
    private void findPopulations(Expression formula) {
        formula.fold((node, done) -> {
            if (node.operator() == Operator.RECIPROCAL) {
                for (Expression factor : flatten(Operator.PRODUCT, node.operands())) {
                    if (factor.operator() == Operator.NAME && isHeadCount(factor)) {
                        populations.add(factor.name());
                    }
                }
            }
            return true;
        });
    }

    /** Returns whether a formula is a plain sum of several compartments, or the name of one. */
    boolean isHeadCount(Expression formula) {
        Expression sum = formula.operator() == Operator.NAME
                ? symbols.definitions().getOrDefault(formula.name(), formula)
                : formula;
        return sum.operator() == Operator.SUM
                && flatten(Operator.SUM, sum.operands()).stream()
                        .allMatch(part -> part.operator() == Operator.NAME && symbols.isOnState(part));
    }

    /** Returns whether a sum is like {@code 1 - exp(-a * I)}, whose terms mean nothing apart. */
    private boolean saturates(Expression sum) {
        return sum.operator() == Operator.SUM
                && sum.operands().size() == 2
                && symbols.isOnState(sum)
                && sum.operands().stream().anyMatch(term -> !term.is(0) && !symbols.isOnState(term))
                && symbols.vanishesWith(
                        sum,
                        symbols.closure(sum, name -> !populations.contains(name)).stream()
                                .filter(symbols.compartments()::contains)
                                .toList());
    }

    private Spelling spell(Expression formula) {
        return formula.fold((node, operands) -> {
            if (operands.isEmpty()) {
                Spelling plain = new Spelling(node, node);
                return node.operator() == Operator.NAME ? opened.getOrDefault(node.name(), plain) : plain;
            }
            Operator operator = node.operator();
            List<Expression> sorted = Lists.map(operands, Spelling::sorted);
            if (operator == Operator.SUM || operator == Operator.PRODUCT) {
                sorted = flatten(operator, sorted);
                sorted.sort(Comparator.comparingInt(Expression::hashCode));
            }
            return spellings.computeIfAbsent(
                    Expression.of(operator, sorted),
                    key -> new Spelling(Expression.of(operator, Lists.map(operands, Spelling::written)), key));
        });
    }

    private static List<Expression> flatten(Operator operator, List<Expression> operands) {
        List<Expression> flat = new ArrayList<>();
        operands.forEach(part -> flat.addAll(part.operator() == operator ? part.operands() : List.of(part)));
        return flat;
    }
}
