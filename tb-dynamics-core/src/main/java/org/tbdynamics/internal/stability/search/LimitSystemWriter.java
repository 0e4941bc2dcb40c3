package org.tbdynamics.internal.stability.search;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.model.declaration.FlowKind;
import org.tbdynamics.internal.model.resolved.RangeConstraint;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.certificate.LimitSystem.Group;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Model;

/** Puts a constant wherever a model has the size of a group, by its name or as a sum. For one use. */
final class LimitSystemWriter {
    private final ExactModel exact;
    private final List<Group> groups;
    private final List<String> names;

    /** The derived quantities that are totals of whole groups, with their constants. */
    private final Map<String, Expression> totals = new HashMap<>();

    LimitSystemWriter(ExactModel exact, List<Group> groups) {
        this.exact = exact;
        this.groups = groups;
        this.names = exact.structure().compartments();
    }

    /** Returns the limit system with the parameters of a model, unless no flow changes. */
    Optional<Model> write(Model model, boolean constant) {
        ResolvedModel structure = Internals.structure(model);
        SymbolTable vocabulary = structure.vocabulary();
        Map<String, Expression> definitions = new LinkedHashMap<>();
        groups.stream()
                .filter(group -> !group.isFree())
                .forEach(group -> definitions.put(group.symbol(), group.size()));
        Set<String> changed = new HashSet<>();
        Map<String, List<String>> divided = new LinkedHashMap<>();
        vocabulary.definitions().forEach((name, value) -> {
            Expression written = replace(value);
            boolean total = !written.equals(value)
                    && written.names().stream()
                            .allMatch(each -> groups.stream()
                                    .anyMatch(group -> group.symbol().equals(each)));
            definitions.put(name, total ? value : written);
            if (total) {
                totals.put(name, written);
            } else if (!written.equals(value)) {
                changed.add(name);
            }
            if (vocabulary.hasMembers(name)) {
                divided.put(name, vocabulary.members(name));
            }
        });
        List<ResolvedFlow> edges = new ArrayList<>(Lists.map(structure.edges(), this::replace));
        if (constant) {
            groups.forEach(group -> openTurnover(group, edges));
        }
        if (edges.equals(structure.edges())
                && edges.stream()
                        .flatMap(edge -> vocabulary.closure(edge.rate().names()).stream())
                        .noneMatch(changed::contains)) {
            return Optional.empty();
        }
        SymbolTable symbols = new SymbolTable(
                names,
                Set.copyOf(model.reservoirs()),
                vocabulary.parameters(),
                vocabulary.tables(),
                definitions,
                vocabulary.populations(),
                new SymbolTable.Divided(divided, Map.of()));
        List<RangeConstraint> checks = Lists.map(
                structure.checks(),
                check -> new RangeConstraint(
                        check.subject(), replace(check.value()), check.low(), check.high(), check.requirement()));
        ResolvedModel limit =
                new ResolvedModel(symbols, edges, checks, structure.initialFormulas(), List.of(), structure.signed());
        return Optional.of((Model) Internals.restricted(
                model, limit, IntStream.range(0, names.size()).toArray()));
    }

    /**
     * Where everyone in a group returns to one compartment at the same rate c, they may as well die at that rate, and
     * be replaced by c times the group's size.
     */
    private void openTurnover(Group group, List<ResolvedFlow> edges) {
        for (ResolvedFlow first : List.copyOf(edges)) {
            int target = first.to();
            if (target == ResolvedFlow.OUTSIDE || !group.members().get(target) || first.infection()) {
                continue;
            }
            Ratio rate = exact.of(first.rate());
            int source = exact.compartmentsIn(rate).nextSetBit(0);
            Ratio perHead = source < 0 ? rate : rate.dividedBy(exact.algebra().variable(source));
            if (source < 0 || rate.isZero() || !exact.compartmentsIn(perHead).isEmpty()) {
                continue;
            }
            Map<Integer, ResolvedFlow> returns = new LinkedHashMap<>();
            group.members().stream()
                    .forEach(i -> edges.stream()
                            .filter(edge -> edge.to() == target
                                    && !edge.infection()
                                    && edge.fraction().is(1))
                            .filter(edge -> (edge.from() == i || !edge.drainsSource())
                                    && exact.of(edge.rate())
                                            .isSameAs(perHead.times(
                                                    exact.algebra().variable(i))))
                            .findFirst()
                            .ifPresent(edge -> returns.put(i, edge)));
            if (group.members().stream().allMatch(i -> i == target || returns.containsKey(i))) {
                Expression turnover = perHead.toExpression();
                returns.values().forEach(edges::remove);
                group.members().stream()
                        .filter(i -> !returns.containsKey(i) || returns.get(i).drainsSource())
                        .forEach(i -> edges.add(flow(i, ResolvedFlow.OUTSIDE, turnover, names.get(i))));
                edges.add(flow(ResolvedFlow.OUTSIDE, target, turnover, group.symbol()));
                return;
            }
        }
    }

    private static ResolvedFlow flow(int from, int to, Expression perHead, String heads) {
        Expression rate = perHead.times(Expression.named(heads));
        boolean death = to == ResolvedFlow.OUTSIDE;
        return new ResolvedFlow(
                "turnover of " + heads,
                death ? FlowKind.OUTFLOW : FlowKind.INFLOW,
                from,
                from,
                to,
                rate,
                death ? perHead : null,
                Expression.ONE,
                Expression.ONE,
                rate,
                null);
    }

    private ResolvedFlow replace(ResolvedFlow edge) {
        return new ResolvedFlow(
                edge.name(),
                edge.kind(),
                edge.source(),
                edge.from(),
                edge.to(),
                replace(edge.rate()),
                replaceIfAny(edge.perCapita()),
                replace(edge.fraction()),
                replace(edge.drained()),
                replace(edge.whole()),
                replaceIfAny(edge.force()));
    }

    private @Nullable Expression replaceIfAny(@Nullable Expression expression) {
        return expression == null ? null : replace(expression);
    }

    private Expression replace(Expression expression) {
        return expression.fold((node, operands) -> {
            if (node.operator() == Operator.NAME) {
                return totals.getOrDefault(node.name(), node);
            }
            List<Expression> parts = node.operator() == Operator.SUM ? withoutGroups(operands) : operands;
            return parts.equals(node.operands()) ? node : Expression.of(node.operator(), parts);
        });
    }

    /** Replaces the terms of a sum that add up to a whole group. */
    private List<Expression> withoutGroups(List<Expression> terms) {
        List<Expression> rest = new ArrayList<>(terms);
        for (Group group : groups) {
            List<String> members = exact.structure().vocabulary().compartments(group.members());
            List<Expression> inside = Lists.filter(rest, term -> {
                Set<String> read = exact.structure().vocabulary().closure(term.names());
                return term.operator() == Operator.NAME
                        && read.stream().anyMatch(members::contains)
                        && read.stream().filter(names::contains).allMatch(members::contains);
            });
            if (inside.size() > 1
                    && exact.of(Expression.of(Operator.SUM, inside)).isSameAs(exact.of(group.total(names)))) {
                rest.removeAll(inside);
                rest.add(Expression.named(group.symbol()));
            }
        }
        return rest;
    }
}
