package org.tbdynamics.internal.model.assembly;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.declaration.JumpDeclaration;
import org.tbdynamics.internal.model.declaration.JumpDeclaration.Assignment;
import org.tbdynamics.internal.model.resolved.JumpConditions;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ResolvedJump;
import org.tbdynamics.internal.model.resolved.ResolvedModel;

/** Resolves declared jumps, and makes sure that a run can locate them. */
public final class JumpAssembler {
    private JumpAssembler() {}

    static List<ResolvedJump> assemble(List<JumpDeclaration> jumps, Scope scope, ResolvedModel names) {
        if (jumps.isEmpty()) {
            return List.of();
        }
        Lowering lowering = new Lowering(names);
        // The flows are not known here. A run checks the reservoirs, and the compartments that jumps set.
        Set<String> setByJumps = new HashSet<>();
        jumps.forEach(jump -> jump.assignments().forEach(change -> setByJumps.add(change.compartment())));
        IntPredicate moves = index -> !names.vocabulary().isReservoir(index)
                && !setByJumps.contains(names.compartments().get(index));
        List<ResolvedJump> resets = new ArrayList<>();
        for (JumpDeclaration jump : jumps) {
            String place = "jump '" + jump.name() + "'";
            if (jump.condition().isBlank() || jump.assignments().isEmpty()) {
                scope.report(place + " needs when(..) and set(..)");
                continue;
            }
            Map<Integer, Expression> values = new LinkedHashMap<>();
            for (Assignment change : jump.assignments()) {
                int index = scope.compartment(place, change.compartment());
                Optional<Expression> value = scope.read(place, change.value());
                if (index >= 0 && value.isPresent() && values.put(index, value.get()) != null) {
                    scope.report(place + " sets " + change.compartment() + " twice");
                }
            }
            Optional<Expression> priority =
                    jump.priority().isEmpty() ? Optional.empty() : scope.read(place, jump.priority());
            scope.read(place, jump.condition()).ifPresent(condition -> {
                problem(lowering, condition, moves)
                        .ifPresent(problem -> scope.report("the condition of " + place + " " + problem));
                resets.add(
                        new ResolvedJump(jump.name(), condition, values, jump.inTurn(), priority, jump.cancellable()));
            });
        }
        return resets;
    }

    private static Optional<String> problem(Lowering lowering, Expression condition, IntPredicate moves) {
        return condition.operator().isCondition()
                ? JumpConditions.whyUnreliable(lowering.graph(), lowering.lower(condition), moves)
                : Optional.of("must be a comparison, such as t >= 2025 or I > 500");
    }
}
