package org.tbdynamics.internal.model.declaration;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.tbdynamics.internal.util.Lists;

/**
 * A reset of the state, made whenever a condition on the time or the state turns true.
 *
 * @param inTurn whether the new values are computed after the earlier jumps at the same time have been made
 * @param priority the formula that orders the jumps that wait at one time, or empty
 * @param cancellable whether it is dropped if its condition turns false while it waits
 */
public record JumpDeclaration(
        String name,
        String condition,
        List<Assignment> assignments,
        boolean inTurn,
        String priority,
        boolean cancellable)
        implements Serializable {
    /** A stream from a release without priorities holds null for one. */
    public JumpDeclaration {
        priority = Objects.requireNonNullElse(priority, "");
    }

    /** A compartment and the expression for its new value. */
    public record Assignment(String compartment, String value) implements Serializable {}

    JumpDeclaration rewrite(UnaryOperator<String> edit) {
        List<Assignment> edited =
                Lists.map(assignments, old -> new Assignment(edit.apply(old.compartment), edit.apply(old.value)));
        return new JumpDeclaration(
                name,
                edit.apply(condition),
                edited,
                inTurn,
                priority.isEmpty() ? "" : edit.apply(priority),
                cancellable);
    }
}
