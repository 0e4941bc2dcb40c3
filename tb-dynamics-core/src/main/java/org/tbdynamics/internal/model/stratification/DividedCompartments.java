package org.tbdynamics.internal.model.stratification;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.ExpressionException;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.FlowDeclaration;
import org.tbdynamics.internal.model.declaration.StrataDeclaration;
import org.tbdynamics.internal.model.declaration.StrataOption;

/** Decides which of the declared compartments a stratification divides. */
final class DividedCompartments {
    private DividedCompartments() {}

    /** Returns those that it names, or else all the people, and each counter whose whole count has known strata. */
    static Set<String> of(Blueprint blueprint, StrataDeclaration strata) {
        Set<String> divided = new HashSet<>(strata.subjects(StrataOption.ONLY));
        if (divided.isEmpty()) {
            divided.addAll(blueprint.compartments());
            divided.removeAll(blueprint.reservoirs());
        }
        divided.addAll(blueprint.counters().stream()
                .filter(counter -> countsByStratum(blueprint, strata, counter, divided))
                .toList());
        return divided;
    }

    /** Returns whether a text is the number 0. */
    static boolean isZero(String text) {
        try {
            return Expression.parse(text).is(0);
        } catch (ExpressionException e) {
            return false; // The assembler reports it, with its place.
        }
    }

    private static boolean countsByStratum(
            Blueprint blueprint, StrataDeclaration strata, String counter, Set<String> divided) {
        List<FlowDeclaration> counted = blueprint.flows().stream()
                .filter(flow ->
                        flow.to().stream().anyMatch(to -> to.compartment().equals(counter)))
                .toList();
        return !counted.isEmpty()
                && counted.stream()
                        .allMatch(flow -> divided.contains(declared(blueprint, flow.from()))
                                || strata.has(StrataOption.ENTERING, flow.name())
                                || strata.has(StrataOption.LOCAL_INFLOW, flow.name()))
                && blueprint.jumps().stream()
                        .flatMap(jump -> jump.assignments().stream())
                        .allMatch(set -> !set.compartment().equals(counter) || isZero(set.value()));
    }

    /** Returns the declared compartment that a name such as {@code E_0_4} is part of, or "" if there is none. */
    private static String declared(Blueprint blueprint, @Nullable String name) {
        String stem = name == null ? "" : name;
        while (!stem.isEmpty() && !blueprint.compartments().contains(stem)) {
            stem = stem.substring(0, Math.max(0, stem.lastIndexOf('_')));
        }
        return stem;
    }
}
