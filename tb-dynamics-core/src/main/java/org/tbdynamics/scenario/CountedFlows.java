package org.tbdynamics.scenario;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.resolved.ResolvedJump;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.nextgeneration.CompartmentRoles;
import org.tbdynamics.internal.ode.kernels.FlowSelector;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.model.Flow;
import org.tbdynamics.model.Model;

/** Which of a model's flows make up each count. */
final class CountedFlows {
    private final Model model;
    private final Map<Count, List<String>> named;
    private final Set<String> infectious;
    private final Set<String> counters;

    /** Whether other deaths are written as outflows too, so that those from the disease cannot be told from them. */
    private final boolean mixedDeaths;

    CountedFlows(Model model, Map<Count, List<String>> named) {
        this.model = model;
        this.named = named;
        this.counters = Set.copyOf(model.counters());
        ResolvedModel structure = Internals.structure(model);
        infectious = new HashSet<>(structure
                .vocabulary()
                .compartments(CompartmentRoles.of(structure).infectious()));
        model.reservoirs().forEach(infectious::remove);
        // A stratum that infects nobody still has cases, and ageing out of it makes none.
        infectious.stream()
                .map(model::unstratified)
                .distinct()
                .toList()
                .forEach(name -> infectious.addAll(structure.vocabulary().members(name)));
        mixedDeaths = model.flows().stream().noneMatch(flow -> flow.kind() == Flow.Kind.MORTALITY)
                && model.flows().stream()
                        .anyMatch(flow -> leavesThePopulation(flow)
                                && flow.from()
                                        .filter(from -> !infectious.contains(from)
                                                && !model.reservoirs().contains(from))
                                        .isPresent());
        for (ResolvedJump jump : structure.jumps()) {
            if (jump.values().keySet().stream()
                    .anyMatch(CompartmentRoles.of(structure).infected()::get)) {
                throw Exceptions.notApplicable("a comparison counts flows, and would miss the infected whom the jump '"
                        + jump.name() + "' moves");
            }
        }
    }

    static String requireFlow(Model model, String name) {
        FlowSelector.named(model, name);
        return name;
    }

    /** Returns the sum of the rates of some flows. */
    static Expression rate(Model model, Predicate<Flow> chosen) {
        return Expression.of(
                Operator.SUM,
                model.flows().stream().filter(chosen).map(Flow::rate).toList());
    }

    boolean has(Count count) {
        return model.flows().stream().anyMatch(test(count));
    }

    /** Returns the counts that have flows which the user did not name. */
    List<Count> inferred() {
        return Arrays.stream(Count.values())
                .filter(count -> !named.containsKey(count) && has(count))
                .toList();
    }

    boolean isInfectious(String compartment) {
        return infectious.contains(compartment);
    }

    /** Returns the test for a count's flows, or throws if there are none, so that no total is 0 by mistake. */
    Predicate<Flow> of(Count count) {
        if (!has(count)) {
            throw Exceptions.notApplicable("no flow of model '" + model.name() + "' could be taken for its " + count
                    + (count == Count.DEATHS && mixedDeaths
                            ? ", since deaths from other causes are not declared with mortality(..)"
                            : "")
                    + "; name them with counting(..)");
        }
        return test(count);
    }

    List<String> describe(Count count) {
        Predicate<Flow> counted = test(count);
        Set<String> partly =
                model.flows().stream().filter(counted.negate()).map(Flow::name).collect(Collectors.toSet());
        return model.flows().stream()
                .filter(counted)
                .map(flow -> partly.contains(flow.name())
                        ? flow.from().orElse("") + "->" + flow.to().orElse("")
                        : flow.name())
                .distinct()
                .toList();
    }

    /** Those who move into a counter are no longer people of the model. Emigrants do not die. */
    private boolean leavesThePopulation(Flow flow) {
        return flow.kind() != Flow.Kind.SHEDDING
                && flow.kind() != Flow.Kind.MOVEMENT
                && flow.to().filter(to -> !counters.contains(to)).isEmpty();
    }

    private Predicate<Flow> test(Count count) {
        List<String> names = named.get(count);
        if (names != null) {
            return flow -> names.contains(flow.name());
        }
        Predicate<Flow> fromInfectious =
                flow -> flow.from().filter(infectious::contains).isPresent();
        return switch (count) {
            case INFECTIONS -> flow -> flow.kind() == Flow.Kind.INFECTION;
            case CASES ->
                flow -> flow.from().isPresent()
                        && !fromInfectious.test(flow)
                        && flow.to().filter(infectious::contains).isPresent();
            case DEATHS ->
                flow -> !mixedDeaths
                        && fromInfectious.test(flow)
                        && leavesThePopulation(flow)
                        && flow.kind() != Flow.Kind.MORTALITY;
        };
    }
}
