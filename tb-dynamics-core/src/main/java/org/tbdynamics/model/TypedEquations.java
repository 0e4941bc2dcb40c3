package org.tbdynamics.model;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.tbdynamics.internal.model.assembly.EquationAssembler;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.DeclarationException;
import org.tbdynamics.internal.model.declaration.FlowDeclaration;
import org.tbdynamics.internal.model.declaration.StrataOption;
import org.tbdynamics.internal.model.stratification.CompartmentTree;
import org.tbdynamics.internal.util.Lazy;

/**
 * A builder's equations. A variant of a model may retype an equation, or remove a flow that was recovered from them,
 * after which the flows stand in their place.
 */
final class TypedEquations {
    private final Blueprint original;
    private final Lazy<List<FlowDeclaration>> inherited;
    private final Set<String> typed = new HashSet<>();
    private final Set<String> dissolved = new HashSet<>();

    TypedEquations(Blueprint draft) {
        Blueprint kept = draft.equations().isEmpty() ? Blueprint.empty("") : draft.copy(draft.name());
        original = kept;
        inherited = new Lazy<>(() -> recover(kept));
    }

    /** Sets an equation, or returns why it cannot be set. */
    Optional<String> put(Blueprint draft, String compartment, String rateOfChange) {
        if (dissolved.contains(compartment)) {
            return Optional.of("the equation for '" + compartment + "' became flows when one of them was removed or"
                    + " replaced; change either the equations or their flows");
        }
        draft.equations().put(compartment, rateOfChange);
        return typed.add(compartment)
                ? Optional.empty()
                : Optional.of("there are two equations for '" + compartment + "'");
    }

    /** Returns whether the model that the builder started from recovered a flow of this name. */
    boolean recovers(String flow) {
        return dissolved.isEmpty() && !original.equations().isEmpty() && has(inherited.get(), flow);
    }

    /** Puts the recovered flows in the place of the equations if one has the name, and passes each name on. */
    void dissolveFor(String flow, Blueprint draft, Consumer<String> added, Consumer<String> problems) {
        if (draft.equations().isEmpty() || has(draft.flows(), flow)) {
            return;
        }
        try {
            // The draft may already have lost a parameter that only this flow uses.
            boolean asInherited = original.equations()
                    .entrySet()
                    .containsAll(draft.equations().entrySet());
            List<FlowDeclaration> flows = asInherited ? inherited.get() : recover(draft);
            if (has(flows, flow) || !isMadeByStrata(flow, draft)) {
                dissolved.addAll(draft.equations().keySet());
                draft.equations().clear();
                draft.flows().addAll(0, flows);
                flows.forEach(each -> added.accept(each.name()));
            }
        } catch (DeclarationException e) {
            e.problems().forEach(problems);
        }
    }

    private static boolean isMadeByStrata(String flow, Blueprint draft) {
        return draft.strata().stream()
                .anyMatch(strata -> strata.rules(StrataOption.MOVE).stream()
                        .anyMatch(move -> move.subject().equals(flow)));
    }

    private static boolean has(List<FlowDeclaration> flows, String name) {
        return flows.stream().anyMatch(flow -> flow.name().equals(name));
    }

    private static List<FlowDeclaration> recover(Blueprint source) {
        return EquationAssembler.apply(source, () -> new CompartmentTree(source).names(), List.of())
                .recovered()
                .flows();
    }
}
