package org.tbdynamics.internal.model.declaration;

import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;
import org.tbdynamics.internal.util.Lists;

/**
 * A reset of the state, made whenever a condition on the time becomes true.
 *
 * @param inTurn whether the new values are computed after the earlier jumps at the same time have been made
 */
public record JumpDeclaration(String name, String condition, List<Assignment> assignments, boolean inTurn)
        implements Serializable {
    /** A compartment and the expression for its new value. */
    public record Assignment(String compartment, String value) implements Serializable {}

    JumpDeclaration rewrite(UnaryOperator<String> edit) {
        List<Assignment> edited =
                Lists.map(assignments, old -> new Assignment(edit.apply(old.compartment), edit.apply(old.value)));
        return new JumpDeclaration(name, edit.apply(condition), edited, inTurn);
    }
}
