package org.tbdynamics.internal.model.resolved;

import java.util.Map;
import java.util.Optional;
import org.tbdynamics.expression.Expression;

/**
 * A jump of the state, made whenever a condition on the time or the state turns true.
 *
 * @param values the new values, by compartment
 * @param inTurn whether they see what earlier jumps at the same time have done
 * @param priority what orders the jumps that wait at one time, highest first
 * @param cancellable whether it is dropped if its condition turns false while it waits
 */
public record ResolvedJump(
        String name,
        Expression condition,
        Map<Integer, Expression> values,
        boolean inTurn,
        Optional<Expression> priority,
        boolean cancellable) {}
