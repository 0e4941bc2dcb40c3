package org.tbdynamics.internal.model.assembly;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.FlowDeclaration;
import org.tbdynamics.internal.model.declaration.FlowDeclaration.Branch;
import org.tbdynamics.internal.model.declaration.FlowKind;
import org.tbdynamics.internal.model.declaration.IncidenceDeclaration;
import org.tbdynamics.internal.model.declaration.IncidenceForm;
import org.tbdynamics.internal.model.equations.LogisticInflow;
import org.tbdynamics.internal.model.equations.Symbols;
import org.tbdynamics.internal.model.resolved.RangeConstraint;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.text.Names;

/** Turns declared flows into edges with absolute rates, and into the checks on their rates and fractions. */
final class FlowAssembler {

    final List<ResolvedFlow> edges = new ArrayList<>();
    final List<RangeConstraint> checks = new ArrayList<>();
    final Set<Expression> populations = new LinkedHashSet<>();

    /** The infectious part of each incidence, which must depend on some compartment, and its flow. */
    final Map<Expression, String> infectious = new LinkedHashMap<>();

    private final Blueprint blueprint;
    private final Scope scope;
    private final Lazy<Symbols> symbols;

    private final Set<Expression> rates = new HashSet<>();

    FlowAssembler(Blueprint blueprint, Map<String, Expression> definitions, Scope scope) {
        this.symbols = new Lazy<>(() -> EquationAssembler.symbols(blueprint, List.of(), definitions));

        this.blueprint = blueprint;
        this.scope = scope;
        if (!blueprint.allowsNegative()) {
            populations.add(Expression.named(ResolvedModel.POPULATION));
        }
        blueprint.flows().forEach(this::add);
    }

    private void add(FlowDeclaration flow) {
        String place = "flow '" + flow.name() + "'";
        if (flow.drainsEveryone()) {
            Optional<Expression> rate = nonNegative("the rate of " + place, flow.rate());
            blueprint.compartments().stream()
                    .filter(name -> !blueprint.reservoirs().contains(name))
                    .forEach(name -> rate.ifPresent(r -> addEdge(flow, name, null, Expression.ONE, Expression.ONE, r)));
            return;
        }
        String from = flow.from();
        boolean sourceKnown = from == null || scope.compartment(place, from) >= 0;
        Map<String, Expression> fractions = flow.to().isEmpty() ? Map.of() : fractions(place, flow.to());
        Optional<Expression> given = flow.kind() == FlowKind.INFECTION
                ? force(place, flow.incidences())
                : from == null
                        ? inflow("the rate of " + place, flow.rate(), fractions.keySet())
                        : nonNegative("the rate of " + place, flow.rate());
        if (!sourceKnown || given.isEmpty() || !endsFit(place, flow, fractions.keySet())) {
            return;
        }
        if (flow.to().isEmpty()) {
            addEdge(flow, from, null, Expression.ONE, Expression.ONE, given.get());
            return;
        }
        boolean hasRemainder = flow.to().stream().anyMatch(branch -> branch.fraction() == null);
        int first = edges.size();
        fractions.forEach((to, fraction) -> addEdge(
                flow,
                from,
                to,
                fraction,
                hasRemainder ? Expression.of(edges.size() == first ? 1 : 0) : fraction,
                given.get()));
    }

    /** Reads the rate of an inflow. A logistic one may be negative, provided that its births are not. */
    private Optional<Expression> inflow(String subject, String text, Set<String> destinations) {
        Optional<Expression> rate = scope.read(subject, text);
        rate.filter(any -> !blueprint.allowsNegative()).ifPresent(net -> {
            Optional<Expression> births =
                    scope.allRead() ? LogisticInflow.births(net, destinations, symbols.get()) : Optional.empty();
            if (births.isPresent()) {
                requireNonNegative(subject, Expression.of(Operator.MAX, List.of(net, births.get())));
            } else if (scope.allRead() && LogisticInflow.subtractsState(net, symbols.get()) && rates.add(net)) {
                checks.add(new RangeConstraint(
                        subject,
                        net,
                        0,
                        Double.MAX_VALUE,
                        "be finite and not negative; a whole right-hand side goes in equation(..)"));
            } else {
                requireNonNegative(subject, net);
            }
        });
        return rate;
    }

    /** Multiplies by the source, in the order that papers use: {@code beta * S * I / N}, {@code k * E}. */
    private static Expression total(FlowDeclaration flow, Expression source, Expression perCapita) {
        if (flow.kind() != FlowKind.INFECTION) {
            return perCapita.times(source);
        }
        if (perCapita.operator() != Operator.PRODUCT) {
            return source.times(perCapita);
        }
        List<Expression> factors = new ArrayList<>(perCapita.operands());
        factors.add(1, source);
        return Expression.of(Operator.PRODUCT, factors);
    }

    private void addEdge(
            FlowDeclaration flow,
            @Nullable String from,
            @Nullable String to,
            Expression fraction,
            Expression drained,
            Expression given) {
        boolean drains = from != null && flow.kind().drainsSource();
        boolean absolute = flow.kind() == FlowKind.GENERAL;
        Expression whole = from == null || absolute ? given : total(flow, Expression.named(from), given);
        Expression rate = fraction.times(whole);

        int source = from == null ? ResolvedFlow.OUTSIDE : scope.compartment("", from);
        edges.add(new ResolvedFlow(
                flow.name(),
                flow.kind(),
                source,
                drains ? source : ResolvedFlow.OUTSIDE,
                to == null ? ResolvedFlow.OUTSIDE : scope.compartment("", to),
                rate,
                drains && !absolute ? given : null,
                fraction,
                drained,
                whole,
                flow.kind() == FlowKind.INFECTION ? given : null));
    }

    private boolean endsFit(String place, FlowDeclaration flow, Set<String> destinations) {
        Set<String> reservoirs = blueprint.reservoirs();
        String from = flow.from();
        String problem = from == null && flow.to().isEmpty() ? "needs a compartment at one end at least" : null;
        for (String to : destinations) {
            if (flow.kind() == FlowKind.SHEDDING) {
                problem = reservoirs.contains(to) ? problem : "sheds into '" + to + "', which is not a reservoir";
            } else if (to.equals(from) && flow.to().size() == 1) {

                problem = "leads from '" + from + "' to itself";
            } else if (from != null
                    && reservoirs.contains(from) != reservoirs.contains(to)
                    && !blueprint.counters().contains(from)
                    && !blueprint.counters().contains(to)) {
                problem =
                        "joins people and a reservoir ('" + from + "', '" + to + "'); use shedding to fill a reservoir";
            }
        }
        if (problem != null) {
            scope.report(place + " " + problem);
        }
        return problem == null;
    }

    private Map<String, Expression> fractions(String place, List<Branch> branches) {
        Map<String, Expression> fractions = new LinkedHashMap<>();
        List<Expression> stated = new ArrayList<>();
        List<String> remainder = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        boolean complete = true;
        for (Branch branch : branches) {
            String to = branch.compartment();
            if (!seen.add(to)) {
                scope.report(place + ": duplicate destination '" + to + "' in the split");
            }
            boolean known = scope.compartment(place, to) >= 0;
            String subject = "the share of " + place + " that goes to " + to;
            Optional<Expression> fraction =
                    branch.fraction() == null ? Optional.of(Expression.ONE) : scope.read(subject, branch.fraction());
            complete &= known && fraction.isPresent();
            if (branch.fraction() == null) {
                remainder.add(to);
            } else if (fraction.isPresent()) {
                stated.add(fraction.get());
                checks.add(RangeConstraint.fraction(subject, fraction.get()));
            }
            fraction.ifPresent(value -> fractions.put(to, value));
        }
        if (remainder.size() > 1) {
            scope.report(place + ": only one destination can take the rest, not " + Names.list(remainder));
        }
        if (!complete) {
            return Map.of();
        }
        Expression sum = Expression.of(Operator.SUM, stated);
        if (remainder.isEmpty()) {
            checks.add(new RangeConstraint(
                    "the sum of the shares of " + place, sum, 1, 1, "be 1, unless rest(..) takes the remainder"));
        } else if (stated.size() > 1) {
            checks.add(new RangeConstraint(
                    "the sum of the shares of " + place, sum, -Double.MAX_VALUE, 1, "be at most 1"));
        }
        remainder.forEach(to -> fractions.put(to, Expression.ONE.minus(sum).simplify()));
        return fractions;
    }

    private Optional<Expression> force(String place, List<IncidenceDeclaration> incidences) {
        if (incidences.isEmpty()) {
            scope.report(place + " needs an incidence, such as standard(\"beta\", \"I\")");
        }
        List<Expression> forces = incidences.stream()
                .flatMap(incidence -> force(place, incidence).stream())
                .toList();
        return forces.size() == incidences.size() ? Optional.of(Expression.of(Operator.SUM, forces)) : Optional.empty();
    }

    private Optional<Expression> force(String place, IncidenceDeclaration incidence) {
        IncidenceForm form = incidence.form();
        boolean custom = form == IncidenceForm.CUSTOM;
        Optional<Expression> sources = nonNegative(
                (custom ? "the force of infection of " : "the infectious part of ") + place, incidence.infectious());
        sources.ifPresent(expression -> infectious.putIfAbsent(expression, place));
        if (custom) {
            return sources;
        }
        Optional<Expression> beta = nonNegative("the transmission rate of " + place, incidence.transmission());
        Optional<Expression> modifier = form == IncidenceForm.BILINEAR
                ? Optional.of(Expression.ONE)
                : nonNegative(
                        (form == IncidenceForm.STANDARD ? "the population of " : "the saturation of ") + place,
                        incidence.modifier());
        if (sources.isEmpty() || beta.isEmpty() || modifier.isEmpty()) {
            return Optional.empty();
        }
        if (form == IncidenceForm.STANDARD) {
            populations.add(modifier.get());
        }
        Expression divisor = form == IncidenceForm.SATURATED
                ? Expression.ONE.plus(modifier.get().times(sources.get()))
                : modifier.get();
        return Optional.of(
                Expression.of(Operator.PRODUCT, List.of(beta.get(), sources.get(), Expression.ONE.dividedBy(divisor))));
    }

    private Optional<Expression> nonNegative(String subject, String text) {
        Optional<Expression> value = scope.read(subject, text);
        value.filter(any -> !blueprint.allowsNegative())
                .ifPresent(expression -> requireNonNegative(subject, expression));
        return value;
    }

    private void requireNonNegative(String subject, Expression value) {
        if (rates.add(value)) {
            checks.add(RangeConstraint.nonNegative(subject, value));
        }
    }
}
