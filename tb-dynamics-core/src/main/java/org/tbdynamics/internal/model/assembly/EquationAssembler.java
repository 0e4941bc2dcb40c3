package org.tbdynamics.internal.model.assembly;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.DeclarationException;
import org.tbdynamics.internal.model.declaration.FlowDeclaration;
import org.tbdynamics.internal.model.declaration.FlowDeclaration.Branch;
import org.tbdynamics.internal.model.declaration.FlowKind;
import org.tbdynamics.internal.model.declaration.ParameterDeclaration;
import org.tbdynamics.internal.model.declaration.StrataOption;
import org.tbdynamics.internal.model.equations.FlowRecovery;
import org.tbdynamics.internal.model.equations.Symbols;
import org.tbdynamics.internal.util.Lists;

/** Checks a blueprint's equations and replaces them by flows. This comes before strata and stages, which need flows. */
public final class EquationAssembler {
    /**
     * A blueprint without equations, and what was recovered from them.
     *
     * @param source what the flows were made from, in which flows that were read as equations have become equations
     */
    public record Result(Blueprint source, Blueprint blueprint, FlowRecovery.Result recovered) {}

    private EquationAssembler() {}

    /**
     * Returns the blueprint with flows in place of its equations, or itself if it has none.
     *
     * @param parts the compartments and totals that strata and stages will make
     * @throws DeclarationException if the equations cannot be used; it then lists the earlier problems too
     */
    public static Result apply(Blueprint source, Supplier<Collection<String>> parts, List<String> earlierProblems) {
        if (!source.equations().isEmpty()) {
            return recover(source, parts.get(), earlierProblems);
        }
        return asEquations(source)
                .flatMap(retyped -> tryToRecover(retyped, parts))
                .orElseGet(() -> new Result(source, source, FlowRecovery.Result.NONE));
    }

    /** Reads a model that is nothing but one {@code flow(null, X, ..)} for each compartment as a list of equations. */
    private static Optional<Blueprint> asEquations(Blueprint source) {
        if (source.allowsNegative()
                || !source.flows().stream().allMatch(flow -> flow.kind() == FlowKind.GENERAL && flow.from() == null)) {
            return Optional.empty();
        }
        Blueprint retyped = source.copy(source.name());
        retyped.flows().clear();
        source.flows()
                .forEach(flow -> flow.to().forEach(to -> retyped.equations().put(to.compartment(), flow.rate())));
        return Optional.of(retyped)
                .filter(any -> retyped.equations().size() == source.flows().size()
                        && retyped.equations().keySet().equals(Set.copyOf(source.compartments())));
    }

    /** Returns the flows only if there is an infection among them, and if they could not run as they were typed. */
    private static Optional<Result> tryToRecover(Blueprint retyped, Supplier<Collection<String>> parts) {
        try {
            return Optional.of(recover(retyped, parts.get(), List.of()))
                    .filter(any -> fallsAtStart(retyped, parts.get()))
                    .filter(result ->
                            result.recovered.flows().stream().anyMatch(flow -> flow.kind() == FlowKind.INFECTION));
        } catch (DeclarationException e) {
            return Optional.empty(); // the flows are then taken as they were typed, and checked as such
        }
    }

    /** Returns whether one of some checked equations is negative at the initial state, as no inflow may be. */
    private static boolean fallsAtStart(Blueprint source, Collection<String> parts) {
        Scope scope = new Scope(source, parts, Map.of());
        Symbols symbols = symbols(source, parts, Definitions.ordered(source, Map.of(), scope));
        Map<String, Double> start = new HashMap<>(source.initialValues());
        source.initialFormulas()
                .forEach((name, text) -> scope.read(name, text)
                        .ifPresent(formula -> start.put(name, symbols.valueAt(formula, Map.of()))));
        return read(source, scope).values().stream().anyMatch(rate -> symbols.valueAt(rate, start) < 0);
    }

    /** Returns what a blueprint's names stand for, with any further compartments as holding no people. */
    static Symbols symbols(Blueprint source, Collection<String> parts, Map<String, Expression> definitions) {
        Set<String> compartments = new LinkedHashSet<>(source.compartments());
        Set<String> notPeople = new HashSet<>(source.reservoirs());
        parts.stream().filter(compartments::add).forEach(notPeople::add);
        return new Symbols(compartments, notPeople, definitions, name -> {
            ParameterDeclaration parameter = source.parameters().get(name);
            return parameter == null ? 0 : parameter.values().get(0);
        });
    }

    private static Result recover(Blueprint source, Collection<String> parts, List<String> earlierProblems) {
        Scope scope = new Scope(source, parts, Map.of());
        earlierProblems.forEach(scope::report);
        Map<String, Expression> definitions = Definitions.ordered(source, Map.of(), scope);
        Map<String, Expression> equations = read(source, scope);
        Symbols symbols = symbols(source, parts, definitions);
        equations.forEach((name, rate) -> symbols.compartmentsOf(rate).stream()
                .filter(read -> !source.compartments().contains(read))
                .findFirst()
                .ifPresent(
                        part -> scope.report("the equation for '" + name + "' reads '" + part + "', but equations come"
                                + " before strata and stages; declare that term as a flow, such as infection(..)")));
        requireComplete(source, scope);
        scope.throwProblems();
        Blueprint result = source.copy(source.name());
        result.equations().clear();
        if (source.allowsNegative()) {
            equations.forEach((name, rate) -> result.flows()
                    .add(new FlowDeclaration(
                            name + "'",
                            FlowKind.INFLOW,
                            null,
                            List.of(new Branch(name, null)),
                            rate.toString(),
                            List.of())));
            return new Result(source, result, FlowRecovery.Result.NONE);
        }
        // What is wrong with the declared flows is reported when the whole model is assembled.
        FlowAssembler declared = new FlowAssembler(source, definitions, new Scope(source, parts, Map.of()));
        FlowRecovery.Result recovered = FlowRecovery.of(symbols, equations, declared.edges, scope::report);
        scope.throwProblems();
        result.flows().addAll(0, recovered.flows());
        List<String> warnings = new ArrayList<>(recovered.warnings());
        warnings.addAll(unmixedIncidences(source, recovered.flows(), symbols));
        return new Result(
                source, result, new FlowRecovery.Result(recovered.flows(), recovered.notes(), List.copyOf(warnings)));
    }

    /** Warns of a counter that repeats an incidence in totals, while strata weight the incidence itself. */
    private static List<String> unmixedIncidences(Blueprint source, List<FlowDeclaration> flows, Symbols symbols) {
        boolean weighted = source.strata().stream()
                .anyMatch(strata -> strata.has(StrataOption.MIXING)
                        || strata.has(StrataOption.INFECTIOUSNESS)
                        || strata.has(StrataOption.SUSCEPTIBILITY));
        return flows.stream()
                .filter(flow -> weighted && flow.kind() == FlowKind.INFLOW)
                .filter(flow -> source.reservoirs().contains(flow.to().get(0).compartment())
                        && symbols.compartmentsOf(Expression.parse(flow.rate())).size() > 1)
                .map(flow -> flow.to().get(0).compartment() + "' gains " + flow.rate()
                        + " in totals over strata, without their mixing, infectiousness or susceptibility;"
                        + " count new infections with a run's totals")
                .toList();
    }

    /** Returns the equations in the order of the compartments, so that the order of typing changes nothing. */
    private static Map<String, Expression> read(Blueprint source, Scope scope) {
        Map<String, Expression> equations = new LinkedHashMap<>();
        List<String> names = new ArrayList<>(Lists.filter(source.compartments(), source.equations()::containsKey));
        names.addAll(Lists.filter(
                source.equations().keySet(), name -> !source.compartments().contains(name)));
        for (String name : names) {
            String place = "the equation for '" + name + "'";
            if (source.parameters().containsKey(name) || source.definitions().containsKey(name)) {
                scope.report(place + ": it is a "
                        + (source.parameters().containsKey(name) ? "parameter" : "derived quantity")
                        + ", and only a compartment has an equation");
            } else if (scope.compartment(place, name) >= 0) {
                scope.read(place, source.equations().getOrDefault(name, "")).ifPresent(rate -> {
                    if (rate.operator().isCondition()) {
                        scope.report(place + " is a comparison; give its right-hand side alone");
                    }
                    equations.put(name, rate);
                });
            }
        }
        return equations;
    }

    /** Reports the compartments that nothing changes, unless an equation for an unknown name may be meant for them. */
    private static void requireComplete(Blueprint source, Scope scope) {
        Set<String> changed = new HashSet<>(source.equations().keySet());
        if (!source.compartments().containsAll(changed)) {
            return;
        }
        for (FlowDeclaration flow : source.flows()) {
            if (flow.from() != null && flow.kind().drainsSource()) {
                changed.add(flow.from());
            }
            flow.to().forEach(branch -> changed.add(branch.compartment()));
        }
        source.jumps().forEach(jump -> jump.assignments().forEach(set -> changed.add(set.compartment())));
        for (String name : Lists.filter(source.compartments(), name -> !changed.contains(name))) {
            scope.report("'" + name + "' has no equation and no flow; if it is constant, add equation(\"" + name
                    + "\", \"0\")");
        }
    }
}
