package org.tbdynamics.internal.model.stratification;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.assembly.Definitions;
import org.tbdynamics.internal.model.assembly.Scope;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.DeclarationException;
import org.tbdynamics.internal.model.declaration.StrataDeclaration;
import org.tbdynamics.internal.model.declaration.StrataOption;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;

/**
 * Rewrites expressions whose parameters differ by stratum: for the people of one cell, as a total over everyone, or
 * for a selection. Not thread-safe.
 */
public final class StratumSubstitution {
    final LinearForms forms;

    private final CompartmentTree tree;
    private final Map<String, Expression> definitions;
    private final Set<String> adjusted = new HashSet<>();
    private final Map<String, Set<Integer>> dimensions = new HashMap<>();
    private final Map<String, Optional<Expression>> totals = new HashMap<>();
    private final Set<String> pending = new LinkedHashSet<>();

    /** Prepares to rewrite expressions over a blueprint that has been built without problems. */
    public static StratumSubstitution of(Blueprint source, CompartmentTree tree) {
        return new StratumSubstitution(
                tree, Definitions.ordered(source, Map.of(), new Scope(source, tree.names(), Map.of())));
    }

    /** Takes the definitions, each after those that it uses. */
    StratumSubstitution(CompartmentTree tree, Map<String, Expression> definitions) {
        this.tree = tree;
        this.definitions = definitions;
        for (StrataDeclaration strata : tree.strata()) {
            adjusted.addAll(strata.subjects(StrataOption.VALUES, StrataOption.FACTORS));
        }
        Map<String, Expression> transparent = new LinkedHashMap<>(definitions);
        transparent.keySet().removeAll(adjusted);
        forms = new LinearForms(tree, transparent);
        definitions.forEach((name, definition) -> {
            if (adjusted.contains(name) && !forms.compartments(definition).isEmpty()) {
                throw new DeclarationException(
                        "'" + name + "' counts people, so it cannot be given by stratum; give one of its parameters by "
                                + "stratum instead");
            }
        });
        definitions.keySet().forEach(this::dimensions);
    }

    /** Returns the stratifications by which an expression's parameters differ. */
    Set<Integer> dimensions(Expression expression) {
        Set<Integer> found = new TreeSet<>();
        expression.names().forEach(name -> found.addAll(dimensions(name)));
        return found;
    }

    /** Returns the one value of a derived quantity, unless it has one for each stratum. */
    Optional<Expression> definition(String name) {
        Optional<Expression> known = totals.get(name);
        if (known == null) {
            known = total(Objects.requireNonNull(definitions.get(name)), StratumIndex.NONE);
            totals.put(name, known);
        }
        return known;
    }

    /** Gives each parameter its value in a cell. Compartments stay totals. */
    Expression at(Expression expression, StratumIndex cell) {
        Map<String, Expression> local = new HashMap<>();
        for (String name : expression.names()) {
            if (!dimensions(name).isEmpty()) {
                local.put(name, at(name, cell));
            }
        }
        return local.isEmpty() ? expression : expression.substitute(local);
    }

    /**
     * Gives each parameter its value for the people that it multiplies, so that {@code r * I} is the sum of
     * {@code r_i * I_i}, or else its value in a cell. Returns nothing if neither determines it.
     */
    Optional<Expression> total(Expression expression, StratumIndex known) {
        return expression.fold((node, operands) -> {
            if (node.operator() == Operator.NAME) {
                return known.dimensions().containsAll(dimensions(node.name()))
                        ? Optional.of(at(node, known))
                        : Optional.empty();
            }
            if (operands.stream().allMatch(Optional::isPresent)) {
                List<Expression> parts =
                        operands.stream().map(Optional::orElseThrow).toList();
                return Optional.of(parts.equals(node.operands()) ? node : Expression.of(node.operator(), parts));
            }
            return node.operator() == Operator.PRODUCT ? distribute(node, operands, known) : Optional.empty();
        });
    }

    /** Returns an expression in which every compartment, and N, means only its members in the chosen strata. */
    public Expression within(
            Expression expression, Map<Integer, Set<Integer>> chosen, Function<String, RuntimeException> error) {
        StratumIndex known = StratumIndex.NONE;
        for (Map.Entry<Integer, Set<Integer>> entry : chosen.entrySet()) {
            known = entry.getValue().size() == 1
                    ? known.with(entry.getKey(), entry.getValue().iterator().next())
                    : known;
        }
        Expression whole =
                total(forms.inline(expression), known).orElseThrow(() -> error.apply(whyNoTotal(expression)));
        return chosen.isEmpty() ? whole : restrict(whole, chosen, error);
    }

    String whyNoTotal(Expression expression) {
        return "'" + Names.shorten(expression.toString())
                + "' has no single value, because of what differs by stratum ("
                + Names.list(Lists.filter(
                        expression.names(), name -> !dimensions(name).isEmpty())) + ")";
    }

    /** Returns whether a cell, which must have all the chosen dimensions, lies in the chosen strata. */
    public boolean isChosen(
            CompartmentTree.Node member, Map<Integer, Set<Integer>> chosen, Function<String, RuntimeException> error) {
        boolean inside = true;
        for (Map.Entry<Integer, Set<Integer>> entry : chosen.entrySet()) {
            if (!member.cell().has(entry.getKey())) {
                throw error.apply(member.base() + " is not divided by "
                        + tree.strata().get(entry.getKey()).name());
            }
            inside &= entry.getValue().contains(member.cell().get(entry.getKey()));
        }
        return inside;
    }

    private Expression restrict(
            Expression expression, Map<Integer, Set<Integer>> chosen, Function<String, RuntimeException> error) {
        Expression everyone = Expression.named(ResolvedModel.POPULATION);
        return expression.fold((node, operands) -> {
            if (node.operator() == Operator.NAME && tree.names().contains(node.name())) {
                return Expression.of(
                        Operator.SUM,
                        tree.members(node.name()).stream()
                                .filter(member -> isChosen(member, chosen, error))
                                .map(member -> Expression.named(member.name()))
                                .toList());
            }
            if (node.equals(everyone) && !forms.compartments(node).isEmpty()) {
                return within(Objects.requireNonNull(definitions.get(node.name())), chosen, error);
            }
            Expression rebuilt = operands.isEmpty() ? node : Expression.of(node.operator(), operands);
            if (node.operator() == Operator.RECIPROCAL && node.operands().get(0).equals(everyone)) {
                Expression empty = Expression.of(Operator.EQUAL, List.of(operands.get(0), Expression.ZERO));
                return Expression.of(Operator.IF, List.of(empty, Expression.ZERO, rebuilt));
            }
            return rebuilt;
        });
    }

    /** Moves the factors that differ by stratum inside the sum over the compartments that they multiply. */
    private Optional<Expression> distribute(
            Expression product, List<Optional<Expression>> resolved, StratumIndex known) {
        if (forms.weights(product).isEmpty()) {
            return Optional.empty();
        }
        List<Expression> outside = new ArrayList<>();
        List<Expression> inside = new ArrayList<>();
        for (int i = 0; i < resolved.size(); i++) {
            Expression factor = product.operands().get(i);
            if (resolved.get(i).isPresent() && forms.weights(factor).isEmpty()) {
                outside.add(resolved.get(i).orElseThrow());
            } else {
                inside.add(factor);
            }
        }
        List<Expression> terms = new ArrayList<>();
        forms.forEachMember(
                Expression.of(Operator.PRODUCT, inside),
                (member, weight) ->
                        terms.add(at(weight, member.cell().or(known)).times(Expression.named(member.name()))));
        outside.add(0, Expression.of(Operator.SUM, terms));
        return Optional.of(Expression.of(Operator.PRODUCT, outside));
    }

    private Expression at(String name, StratumIndex cell) {
        Expression definition = definitions.get(name);
        Expression value =
                definition != null && definition(name).isEmpty() ? at(definition, cell) : Expression.named(name);
        Expression factor = Expression.ONE;
        for (int dimension : cell.dimensions()) {
            StrataDeclaration strata = tree.strata().get(dimension);
            if (strata.has(StrataOption.VALUES, name)) {
                value = at(Expression.named(strata.parameter(name, cell.get(dimension))), cell);
            }
            if (strata.has(StrataOption.FACTORS, name)) {
                factor = factor.times(at(
                        Expression.named(strata.parameter(name + StrataDeclaration.FACTOR, cell.get(dimension))),
                        cell));
            }
        }
        return value.times(factor);
    }

    private Set<Integer> dimensions(String name) {
        if (!adjusted.contains(name) && !definitions.containsKey(name)) {
            return Set.of();
        }
        Set<Integer> known = dimensions.get(name);
        if (known != null) {
            return known;
        }
        if (!pending.add(name)) {
            throw new DeclarationException("circular definition by stratum of " + Names.list(pending));
        }
        Set<Integer> found = new TreeSet<>();
        if (definitions.containsKey(name) && definition(name).isEmpty()) {
            found.addAll(dimensions(definitions.get(name)));
        }
        for (int dimension = 0; dimension < tree.strata().size(); dimension++) {
            StrataDeclaration strata = tree.strata().get(dimension);
            for (int i = 0; i < strata.size(); i++) {
                if (strata.has(StrataOption.VALUES, name)) {
                    found.add(dimension);
                    found.addAll(dimensions(strata.parameter(name, i)));
                }
                if (strata.has(StrataOption.FACTORS, name)) {
                    found.add(dimension);
                    found.addAll(dimensions(strata.parameter(name + StrataDeclaration.FACTOR, i)));
                }
            }
        }
        pending.remove(name);
        dimensions.put(name, found);
        return found;
    }
}
