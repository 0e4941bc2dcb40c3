package org.tbdynamics.internal.model.stratification;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.resolved.PerCapitaRate;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.util.Indexing;

/** Reads expressions as weighted sums of compartments, looking through derived quantities. */
final class LinearForms {
    private final CompartmentTree tree;
    private final Map<String, Map<String, Expression>> forms = new HashMap<>();
    private final Map<String, Expression> inlined = new HashMap<>();
    private final Map<String, Set<String>> compartments = new HashMap<>();

    /** Takes the definitions that may be looked through, each after those that it uses. */
    LinearForms(CompartmentTree tree, Map<String, Expression> definitions) {
        this.tree = tree;
        definitions.forEach((name, definition) -> {
            forms.put(name, weights(definition));
            compartments.put(name, compartments(definition));
            if (!compartments(definition).isEmpty() && !name.equals(ResolvedModel.POPULATION)) {
                inlined.put(name, inline(definition));
            }
        });
    }

    /** Returns the weight of each compartment in a sum such as {@code I + 0.3 * A}, and nothing for other forms. */
    Map<String, Expression> weights(Expression expression) {
        return expression.fold(this::combine);
    }

    /** Visits each compartment in such a sum with its weight. A total stands for all its members. */
    void forEachMember(Expression sum, BiConsumer<CompartmentTree.Node, Expression> visit) {
        weights(sum).forEach((name, weight) -> tree.members(name).forEach(member -> visit.accept(member, weight)));
    }

    /** Returns the compartments and totals that an expression depends on. */
    Set<String> compartments(Expression expression) {
        Set<String> found = new LinkedHashSet<>();
        for (String name : expression.names()) {
            found.addAll(tree.names().contains(name) ? Set.of(name) : compartments.getOrDefault(name, Set.of()));
        }
        return found;
    }

    /** Writes out the derived quantities that depend on compartments, but for N. */
    Expression inline(Expression expression) {
        return expression.substitute(inlined);
    }

    /**
     * Returns an absolute rate divided by a compartment. Where that is empty, the rate's slope at half its size stands
     * in: this has the quotient's limit and also its derivative, on which the direction of a bifurcation depends.
     */
    Expression perCapita(Expression rate, String compartment) {
        Expression whole = inline(rate);
        Expression size = Expression.named(compartment);
        return PerCapitaRate.of(whole, compartment)
                .orElseGet(() -> Expression.of(
                        Operator.IF,
                        List.of(
                                Expression.of(Operator.GREATER, List.of(size, Expression.of(ResolvedModel.EMPTY))),
                                whole.dividedBy(size),
                                whole.derivative(compartment)
                                        .substitute(Map.of(compartment, size.dividedBy(Expression.of(2)))))));
    }

    /** Returns the terms of nested sums, or the factors of nested products. */
    static List<Expression> flatten(Operator operator, Expression expression) {
        return expression.operator() != operator
                ? List.of(expression)
                : expression.operands().stream()
                        .flatMap(operand -> flatten(operator, operand).stream())
                        .toList();
    }

    private Map<String, Expression> combine(Expression node, List<Map<String, Expression>> operands) {
        Map<String, Expression> weights = new LinkedHashMap<>();
        int[] linear = Indexing.where(operands.size(), i -> !operands.get(i).isEmpty());
        if (node.operator() == Operator.NAME) {
            return tree.names().contains(node.name())
                    ? Map.of(node.name(), Expression.ONE)
                    : forms.getOrDefault(node.name(), Map.of());
        } else if (node.operator() == Operator.NEGATION) {
            operands.get(0).forEach((name, weight) -> weights.put(name, weight.negate()));
        } else if (node.operator() == Operator.SUM && linear.length == operands.size()) {
            operands.forEach(term -> term.forEach((name, weight) -> weights.merge(name, weight, Expression::plus)));
        } else if (node.operator() == Operator.PRODUCT && linear.length == 1) {
            List<Expression> factors = new ArrayList<>(node.operands());
            operands.get(linear[0]).forEach((name, weight) -> {
                factors.set(linear[0], weight);
                weights.put(name, Expression.of(Operator.PRODUCT, factors));
            });
        }
        return weights;
    }
}
