package org.tbdynamics.internal.model.assembly;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.FlowKind;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;

/** Checks that no flow leaves or reads a counter, which is what lets the analyses leave counters out. */
final class Counters {
    private Counters() {}

    /**
     * Reports each flow that does, once.
     *
     * @param definitions each after those that it uses
     * @param totals the compartments that each total adds up
     */
    static void check(
            Blueprint blueprint,
            List<ResolvedFlow> edges,
            Map<String, Expression> definitions,
            Map<String, List<String>> totals,
            Scope scope) {
        if (blueprint.counters().isEmpty()) {
            return;
        }
        // The counter that each name depends on. A divided counter goes by its shortest name, the declared one.
        Map<String, String> counterOf = new HashMap<>();
        blueprint.counters().forEach(name -> counterOf.put(name, name));
        totals.forEach((total, members) -> {
            if (blueprint.counters().contains(members.get(0))) {
                counterOf.put(total, total);
                members.forEach(member -> counterOf.merge(member, total, (a, b) -> a.length() < b.length() ? a : b));
            }
        });
        Set<String> counters = Set.copyOf(counterOf.keySet());
        definitions.forEach((name, definition) ->
                firstOf(definition, counterOf).ifPresent(used -> counterOf.putIfAbsent(name, counterOf.get(used))));
        Set<String> reported = new HashSet<>();
        Set<String> causes = new HashSet<>();
        for (ResolvedFlow edge : edges) {
            String source = edge.source() == ResolvedFlow.OUTSIDE
                    ? ""
                    : blueprint.compartments().get(edge.source());
            Optional<String> problem = counters.contains(source)
                    ? Optional.of("comes from the counter '" + counterOf.get(source) + "', but nothing may leave one")
                    : firstOf(edge.rate(), counterOf)
                            .map(used -> "reads the counter '" + counterOf.get(used) + "'"
                                    + (counters.contains(used) ? "" : " through '" + used + "'")
                                    + ", but no rate may");
            // Progress through stages has the rates of the transitions, which come earlier and have been reported.
            problem.filter(text -> causes.add(text) || edge.kind() != FlowKind.MOVEMENT)
                    .filter(any -> reported.add(edge.name()))
                    .ifPresent(text -> scope.report("flow '" + edge.name() + "' " + text
                            + "; a quantity that takes part in the dynamics is a compartment or a reservoir(..)"));
        }
    }

    private static Optional<String> firstOf(Expression expression, Map<String, String> counterOf) {
        return expression.names().stream().filter(counterOf::containsKey).findFirst();
    }
}
