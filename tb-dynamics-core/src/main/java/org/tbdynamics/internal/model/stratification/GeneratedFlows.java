package org.tbdynamics.internal.model.stratification;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.FlowDeclaration;
import org.tbdynamics.internal.model.declaration.StrataDeclaration;
import org.tbdynamics.internal.model.declaration.StrataOption;
import org.tbdynamics.internal.util.text.Names;

/** The flows that a model lists and its builder was not given: ageing, other moves, and progress through stages. */
public final class GeneratedFlows {
    private GeneratedFlows() {}

    /** Takes a flow out of the strata that generate it, or returns why it cannot. */
    public static Optional<String> remove(Blueprint draft, String name) {
        List<String> known = new ArrayList<>(
                draft.flows().stream().map(FlowDeclaration::name).toList());
        Set<String> declared = declared(draft);
        for (int dimension = 0; dimension < draft.strata().size(); dimension++) {
            StrataDeclaration strata = draft.strata().get(dimension);
            for (String move : strata.subjects(StrataOption.MOVE)) {
                if (freeName(move, declared).equals(name)) {
                    draft.strata().set(dimension, strata.withoutMove(move));
                    return Optional.empty();
                }
                known.add(freeName(move, declared));
            }
        }
        return Optional.of(draft.stages().keySet().stream()
                .filter(staged -> freeName(Stages.flowName(staged), declared).equals(name))
                .findFirst()
                .map(staged -> "flow '" + name + "' follows from the transitions out of " + staged
                        + "; change those, or undo the stages with stages(\"" + staged + "\", 1)")
                .orElseGet(() ->
                        Names.unknown("flow", name, known.stream().distinct().toList())));
    }

    static Set<String> declared(Blueprint blueprint) {
        return blueprint.flows().stream().map(FlowDeclaration::name).collect(Collectors.toSet());
    }

    /** Returns a name, with {@code #2} or the like after it if a declared flow has it. */
    static String freeName(String wanted, Set<String> declared) {
        String name = wanted;
        for (int count = 2; declared.contains(name); count++) {
            name = wanted + "#" + count;
        }
        return name;
    }
}
