package org.tbdynamics.internal.model.proportions;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.declaration.FlowKind;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.model.Incidence;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Parameter;
import org.tbdynamics.model.Split;

/**
 * Builds the model in proportions. The term -g x becomes two flows, so that no rate is negative: births dilute every
 * compartment, and deaths raise every compartment's share. A death rate that is the same for everyone changes no
 * proportion, and is left out. For one use.
 */
final class ProportionsWriter {
    private final Model model;
    private final ResolvedModel structure;
    private final SymbolTable vocabulary;
    private final Homogeneity homogeneity;
    private final ModelBuilder builder;
    private final Set<String> flowNames = new HashSet<>();
    private final Set<Expression> declaredGroups = new HashSet<>();
    private final List<ResolvedFlow> edges;

    // The terms of g, each per head of the population.
    private final Expression births;
    private final Expression commonDeaths;
    private final Expression otherDeaths;

    ProportionsWriter(Model model, Homogeneity homogeneity) {
        this.model = model;
        this.structure = Internals.structure(model);
        this.vocabulary = structure.vocabulary();
        this.homogeneity = homogeneity;
        this.builder = Model.builder(model.name() + ", in proportions");
        this.edges = new ArrayList<>(structure.edges());
        List<Expression> people = IntStream.range(0, structure.size())
                .filter(homogeneity::isInPopulation)
                .mapToObj(i -> Expression.named(name(i)))
                .toList();
        Expression sum = Expression.of(Operator.SUM, people);
        Expression population = sum.equals(vocabulary.definitions().get(ResolvedModel.POPULATION))
                ? Expression.named(ResolvedModel.POPULATION)
                : sum;
        this.commonDeaths = removeCommonDeaths(Indexing.where(structure.size(), this::isPeople).length);
        this.births = perHead(
                edges.stream()
                        .filter(edge ->
                                !homogeneity.isInPopulation(edge.from()) && homogeneity.isInPopulation(edge.to()))
                        .map(edge -> edge.drainsSource()
                                ? edge.rate()
                                : edge.drained().times(edge.whole())),
                population);
        this.otherDeaths = perHead(
                edges.stream()
                        .filter(edge ->
                                homogeneity.isInPopulation(edge.from()) && !homogeneity.isInPopulation(edge.to()))
                        .map(ResolvedFlow::rate),
                population);
    }

    Expression growthRate() {
        return births.minus(commonDeaths).minus(otherDeaths).simplify();
    }

    Model write(double[] start) {
        declare(start);
        for (int first = 0, end = 1; first < edges.size(); first = end++) {
            while (end < edges.size() && areBranches(edges.get(first), edges.get(end))) {
                end++;
            }
            copy(edges.subList(first, end));
        }
        // A reservoir that nothing reads or drains is a counter, whether or not it was declared as one.
        Set<String> read = vocabulary.closure(
                edges.stream().flatMap(edge -> edge.rate().names().stream()).toList());
        for (int i = 0; i < structure.size(); i++) {
            if (homogeneity.scales(i) && (isPeople(i) || read.contains(name(i)))) {
                dilute(name(i), isPeople(i) ? otherDeaths : commonDeaths.plus(otherDeaths));
            }
        }
        return builder.build();
    }

    private Expression removeCommonDeaths(int people) {
        Map<Expression, Map<Integer, ResolvedFlow>> byRate = new LinkedHashMap<>();
        edges.stream()
                .filter(edge -> isDeath(edge) && edge.perCapita() != null)
                .forEach(edge -> byRate.computeIfAbsent(edge.perCapita(), rate -> new LinkedHashMap<>())
                        .putIfAbsent(edge.from(), edge));
        byRate.values().removeIf(deaths -> deaths.size() < people);
        byRate.values().forEach(deaths -> deaths.values().forEach(edges::remove));
        return Expression.of(Operator.SUM, List.copyOf(byRate.keySet()));
    }

    private static Expression perHead(Stream<Expression> rates, Expression population) {
        return Expression.of(Operator.SUM, rates.toList())
                .simplify()
                .dividedBy(population)
                .simplify();
    }

    private void declare(double[] start) {
        List<String> counters = model.counters();
        for (int i = 0; i < structure.size(); i++) {
            if (isPeople(i)) {
                builder.compartments(name(i));
            } else if (counters.contains(name(i))) {
                builder.counter(name(i));
            } else {
                builder.reservoir(name(i));
            }
            builder.initial(name(i), start[i]);
        }
        for (String name : vocabulary.parameters()) {
            Parameter parameter = model.parameter(name);
            builder.parameter(name, parameter.value(), parameter.description())
                    .within(parameter.minimum(), parameter.maximum());
        }
        vocabulary.definitions().forEach((name, definition) -> {
            if (usesNoTable(definition)) {
                builder.define(name, definition.toString());
            }
        });
        Internals.stratifiedConstraints(model).stream()
                .filter(text -> usesNoTable(Expression.parse(text)))
                .forEach(builder::constraint);
        homogeneity.zeros().stream()
                .forEach(i -> builder.constraint(vocabulary.parameters().get(i) + " == 0"));
    }

    private boolean usesNoTable(Expression expression) {
        return vocabulary.tables().isEmpty()
                || Collections.disjoint(
                        vocabulary.closure(expression.names()),
                        vocabulary.tables().keySet());
    }

    private static boolean areBranches(ResolvedFlow first, ResolvedFlow next) {
        // Inflows to several strata may share a name and a rate, so only a remainder shows them to be one split.
        boolean hasRemainder = first.drained().is(1) && next.drained().is(0);
        return !first.fraction().is(1)
                && (hasRemainder || first.drainsSource())
                && first.name().equals(next.name())
                && first.source() == next.source()
                && first.whole().equals(next.whole());
    }

    /** Copies one flow, or the branches of a split. */
    private void copy(List<ResolvedFlow> branches) {
        ResolvedFlow edge = branches.get(0);
        Expression share = branches.size() > 1 ? Expression.ONE : edge.fraction();
        Expression perCapita = edge.perCapita();
        if (edge.to() == ResolvedFlow.OUTSIDE) {
            if (perCapita == null) {
                builder.flow(name(edge.from()), null, edge.rate().toString());
            } else {
                builder.outflow(name(edge.from()), perCapita.toString());
            }
        } else if (edge.infection()) {
            builder.infection(
                    name(edge.from()), split(branches), incidences(share.times(Objects.requireNonNull(edge.force()))));
        } else if (perCapita != null) {
            builder.transition(
                    name(edge.from()), split(branches), share.times(perCapita).toString());
        } else if (edge.kind() == FlowKind.SHEDDING) {
            Expression source = Expression.named(name(edge.source()));
            builder.shedding(
                    name(edge.source()),
                    name(edge.to()),
                    edge.rate().dividedBy(source).simplify().toString());
        } else if (edge.drainsSource()) {
            builder.flow(name(edge.from()), name(edge.to()), edge.rate().toString());
        } else {
            builder.inflow(split(branches), share.times(edge.whole()).toString());
        }
        named(edge.name());
    }

    private Split split(List<ResolvedFlow> branches) {
        String last = name(branches.get(branches.size() - 1).to());
        if (branches.size() == 1) {
            return Split.whole(last);
        }
        Split split =
                Split.of(name(branches.get(0).to()), branches.get(0).fraction().toString());
        for (ResolvedFlow branch : branches.subList(1, branches.size() - 1)) {
            split = split.and(name(branch.to()), branch.fraction().toString());
        }
        return split.rest(last);
    }

    /** Standard incidence at the rate 0 adds nothing, and declares a group that may be empty where it divides. */
    private Incidence[] incidences(Expression force) {
        Stream<Incidence> groups = vocabulary.populations().stream()
                .filter(group -> usesNoTable(group) && declaredGroups.add(group))
                .map(group -> Incidence.standard("0", force.toString(), group.toString()));
        return Stream.concat(Stream.of(Incidence.force(force.toString())), groups)
                .toArray(Incidence[]::new);
    }

    private void dilute(String compartment, Expression deaths) {
        if (!births.is(0)) {
            builder.outflow(compartment, births.toString());
            named("dilution of " + compartment);
        }
        if (!deaths.is(0)) {
            builder.inflow(
                    compartment, deaths.times(Expression.named(compartment)).toString());
            named("concentration of " + compartment);
        }
    }

    /** The flows that strata made from one flow share its name, which a builder does not allow. */
    private void named(String wanted) {
        String name = wanted;
        for (int count = 2; !flowNames.add(name); count++) {
            name = wanted + " (" + count + ")";
        }
        builder.named(name);
    }

    private boolean isDeath(ResolvedFlow edge) {
        return edge.to() == ResolvedFlow.OUTSIDE && isPeople(edge.from());
    }

    private boolean isPeople(int compartment) {
        return compartment != ResolvedFlow.OUTSIDE && !vocabulary.isReservoir(compartment);
    }

    private String name(int compartment) {
        return structure.compartments().get(compartment);
    }
}
