package org.tbdynamics.io.sbml;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.declaration.FlowDeclaration;
import org.tbdynamics.internal.model.declaration.FlowKind;
import org.tbdynamics.internal.model.equations.Factor;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Flow;
import org.tbdynamics.model.Incidence;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Split;

/** Chooses which of a model's flows are new infections. */
final class Infections {
    private static final int RAISES = 1;
    private static final int DIVIDES = 2;

    private Infections() {}

    /**
     * Returns the flows that lead from outside the infected compartments into them at a rate that the infected drive.
     */
    static List<Flow> drivenInto(Model model, List<String> infected) {
        Map<String, Integer> drivers = withDerived(model, infected);
        return model.flows().stream()
                .filter(flow -> flow.to().filter(infected::contains).isPresent()
                        && flow.from().filter(infected::contains).isEmpty()
                        && isDriven(flow.rate(), drivers))
                .toList();
    }

    /**
     * Returns a flow from outside by which infected hosts multiply without any of the flows that count as new
     * infections. R0 would leave those cases out. Shedding is no such flow, since it infects only through an infection.
     */
    static Optional<Flow> uncounted(Model model, List<String> infected) {
        Map<String, Set<String>> moves = new HashMap<>();
        Set<String> entered = new HashSet<>();
        for (Flow flow : model.flows()) {
            flow.to().filter(infected::contains).ifPresent(to -> {
                if (flow.kind() == Flow.Kind.INFECTION) {
                    entered.add(to);
                } else {
                    flow.from()
                            .ifPresent(from -> moves.computeIfAbsent(from, any -> new HashSet<>())
                                    .add(to));
                }
            });
        }
        Set<String> hosts = reach(entered, moves);
        Map<Flow, Set<String>> causes = new LinkedHashMap<>();
        drivenInto(model, infected).stream()
                .filter(flow -> flow.from().isEmpty())
                .forEach(flow -> causes.put(flow, new HashSet<>()));
        for (String name : causes.isEmpty() ? List.<String>of() : infected) {
            Map<String, Integer> drivers = withDerived(model, List.of(name));
            causes.forEach((flow, names) -> {
                if (isDriven(flow.rate(), drivers)) {
                    names.add(name);
                    moves.computeIfAbsent(name, any -> new HashSet<>())
                            .add(flow.to().orElseThrow());
                }
            });
        }
        return causes.entrySet().stream()
                .filter(cause -> {
                    Set<String> reached = reach(Set.of(cause.getKey().to().orElseThrow()), moves);
                    reached.retainAll(hosts);
                    return !Collections.disjoint(reach(reached, moves), cause.getValue());
                })
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** Returns warnings about flows whose classification is uncertain. */
    static List<String> doubts(Model model, List<String> infected) {
        List<String> doubts = new ArrayList<>();
        drivenInto(model, infected).stream()
                .filter(flow -> flow.from().isEmpty())
                .forEach(flow -> doubts.add(
                        "flow '" + flow.name() + "' adds to " + flow.to().orElseThrow()
                                + " at a rate that the infected drive, but drains no species; like shedding, it counts "
                                + "as a transition and not as a new infection"));
        Set<String> names = model.flows().stream().map(Flow::name).collect(Collectors.toSet());
        for (String flow : of(model)) {
            String reaction = flow.substring(0, Math.max(0, flow.indexOf(':')));
            infected.stream()
                    .filter(name -> names.contains(reaction + ":" + name + "->"))
                    .forEach(name -> doubts.add(
                            "flow '" + flow + "' counts as a new infection, although its reaction also uses up " + name
                                    + "; if it only moves the infected on, leave it out of the new infections"));
        }
        return doubts;
    }

    static List<String> of(Model model) {
        return model.flows().stream()
                .filter(flow -> flow.kind() == Flow.Kind.INFECTION)
                .map(Flow::name)
                .distinct()
                .toList();
    }

    /**
     * Returns the model with exactly these flows as its infections. A reaction's id stands for the flows made of it.
     */
    static Model choose(Model model, List<String> chosen) {
        Set<String> names = new HashSet<>();
        chosen.forEach(name -> names.addAll(resolve(model, name)));
        Map<String, ResolvedFlow> edges = new HashMap<>();
        Internals.structure(model).edges().forEach(edge -> edges.putIfAbsent(edge.name(), edge));
        ModelBuilder builder = model.toBuilder();
        for (FlowDeclaration flow : Internals.expandedFlows(model)) {
            ResolvedFlow edge = edges.get(flow.name());
            String from = flow.from();
            if (edge == null || from == null || edge.infection() == names.contains(flow.name())) {
                continue;
            }
            if (!model.strata().isEmpty()
                    || !Internals.blueprint(model).stages().isEmpty()) {
                throw new TbDynamicsException(
                        "the kind of flow '" + flow.name() + "' cannot be changed once the model has strata or stages");
            }
            Expression perMember = edge.perCapita() != null
                    ? edge.perCapita()
                    : Factor.perMember(edge.whole(), from, model.definitions());
            String rate = (perMember != null ? perMember : edge.whole().dividedBy(Expression.named(from))).toString();
            Split to = AnnotationReader.split(flow.to());
            (edge.infection() ? builder.transition(from, to, rate) : builder.infection(from, to, Incidence.force(rate)))
                    .replacing(flow.name());
        }
        return builder.build();
    }

    private static List<String> resolve(Model model, String name) {
        List<ResolvedFlow> flows = Internals.structure(model).edges().stream()
                .filter(flow -> flow.name().equals(name) || flow.name().startsWith(name + ":"))
                .toList();
        if (flows.isEmpty()) {
            throw new TbDynamicsException(Names.unknown(
                    "flow",
                    name,
                    model.flows().stream().map(Flow::name).distinct().toList()));
        }
        List<String> moves = flows.stream()
                .filter(flow ->
                        flow.drainsSource() && flow.to() != ResolvedFlow.OUTSIDE && flow.kind() != FlowKind.MOVEMENT)
                .map(ResolvedFlow::name)
                .toList();
        if (moves.isEmpty()) {
            throw new TbDynamicsException("flow '" + name
                    + "' cannot be a new infection, because it does not lead from one compartment to another");
        }
        return moves;
    }

    /** Returns the {@link #effect} of some names on themselves and on each derived quantity. */
    private static Map<String, Integer> withDerived(Model model, List<String> names) {
        Map<String, Integer> drivers = new HashMap<>();
        names.forEach(name -> drivers.put(name, RAISES));
        model.definitions().forEach((name, definition) -> drivers.putIfAbsent(name, effect(definition, drivers)));
        return drivers;
    }

    private static Set<String> reach(Set<String> starts, Map<String, Set<String>> moves) {
        Set<String> found = new HashSet<>(starts);
        Deque<String> pending = new ArrayDeque<>(starts);
        while (!pending.isEmpty()) {
            moves.getOrDefault(pending.pop(), Set.of()).stream()
                    .filter(found::add)
                    .forEach(pending::add);
        }
        return found;
    }

    private static boolean isDriven(Expression rate, Map<String, Integer> drivers) {
        return (effect(rate, drivers) & RAISES) != 0;
    }

    /**
     * Returns {@link #RAISES} if a formula may increase with the drivers, combined with {@link #DIVIDES} if they occur
     * in a divisor. Conditions do not count.
     */
    private static int effect(Expression formula, Map<String, Integer> drivers) {
        return formula.<Integer>fold((node, parts) -> {
            int all =
                    parts.stream().skip(node.operator() == Operator.IF ? 1 : 0).reduce(0, (a, b) -> a | b);
            int raised = (all & DIVIDES) == 0 ? 0 : RAISES;
            int inverse = raised | ((all & RAISES) == 0 ? 0 : DIVIDES);
            return switch (node.operator()) {
                case NAME -> drivers.getOrDefault(node.name(), 0);
                case RECIPROCAL -> inverse;
                case POWER -> isNegative(node.operands().get(1)) ? inverse : all;
                // 1 - 1 / (1 + I) rises with I.
                case NEGATION -> all | raised;
                case PRODUCT -> node.operands().stream().anyMatch(Infections::isNegative) ? all | raised : all;
                default -> node.operator().isCondition() ? 0 : all;
            };
        });
    }

    private static boolean isNegative(Expression part) {
        return part.operator() == Operator.NUMBER && part.value() < 0;
    }
}
