package org.tbdynamics.internal.nextgeneration;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.function.ElementaryFunction;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.util.Lists;

/**
 * Finds the compartments that drive a rate, as opposed to those that only scale it: I in {@code beta * I / N}, in
 * {@code I * (1 - V / N)} and in {@code 1 - exp(-a * I)}. Thread-safe.
 */
final class Drivers {
    /**
     * The compartments, which must not be changed, and whether the form of the expression shows it to be zero when they
     * all are.
     */
    record Result(BitSet compartments, boolean vanishes) {}

    private static final Result CONSTANT = new Result(new BitSet(), false);
    private static final Result ZERO = new Result(new BitSet(), true);

    private final SymbolTable vocabulary;
    private final IntPredicate candidate;
    private final IntUnaryOperator unlikely;
    private final Map<String, Result> definitions = new HashMap<>();

    /**
     * Prepares for a model's expressions.
     *
     * @param candidate the compartments that can be drivers; the others count as constants
     * @param unlikely ranks the compartments; of the factors that would make a product zero, the lowest count
     */
    Drivers(SymbolTable vocabulary, IntPredicate candidate, IntUnaryOperator unlikely) {
        this.vocabulary = vocabulary;
        this.candidate = candidate;
        this.unlikely = unlikely;
        vocabulary.definitions().forEach((name, definition) -> definitions.put(name, of(definition)));
    }

    Result of(Expression expression) {
        return expression.fold(this::combine);
    }

    Result combine(Expression node, List<Result> operands) {
        return switch (node.operator()) {
            case NUMBER -> node.is(0) ? ZERO : CONSTANT;
            case NAME -> named(node.name());
            case SUM, MAX -> union(operands, operands.stream().allMatch(Result::vanishes));
            case PRODUCT, MIN -> product(operands);
            case NEGATION -> operands.get(0);
            case POWER -> operands.get(0).vanishes ? operands.get(0) : union(operands, false);
            case IF -> union(operands.subList(1, 3), operands.get(1).vanishes && operands.get(2).vanishes);
            case RECIPROCAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL, EQUAL, NOT_EQUAL, AND, OR, NOT -> CONSTANT;
            default -> ElementaryFunction.of(node.operator()).value(0) == 0 ? operands.get(0) : union(operands, false);
        };
    }

    private Result named(String name) {
        int compartment = vocabulary.compartment(name);
        if (compartment < 0 || !candidate.test(compartment)) {
            return definitions.getOrDefault(name, CONSTANT);
        }
        BitSet single = new BitSet();
        single.set(compartment);
        return new Result(single, true);
    }

    private Result product(List<Result> factors) {
        List<Result> vanishing = new ArrayList<>(factors);
        vanishing.removeIf(factor -> !factor.vanishes);
        if (vanishing.size() < 2) {
            return vanishing.isEmpty() ? union(factors, false) : vanishing.get(0);
        }
        ToIntFunction<Result> rank =
                factor -> factor.compartments.stream().map(unlikely).max().orElse(0);
        int lowest = vanishing.stream().mapToInt(rank).min().orElseThrow();
        return union(Lists.filter(vanishing, factor -> rank.applyAsInt(factor) == lowest), true);
    }

    private static Result union(List<Result> parts, boolean vanishes) {
        BitSet all = new BitSet();
        parts.forEach(part -> all.or(part.compartments));
        return new Result(all, vanishes);
    }
}
