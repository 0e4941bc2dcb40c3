package org.tbdynamics.model;

import java.io.Serial;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.tbdynamics.internal.model.declaration.JumpDeclaration;
import org.tbdynamics.internal.model.declaration.JumpDeclaration.Assignment;

/**
 * A sudden change of the state, as in {@code Jump.named("campaign").when("t >= 2025").set("S", "0.2 * S").set("V", "V +
 * 0.8 * S")}. It is made each time that its condition turns from false to true. All its new values are computed before
 * any is set. It is not a flow, so no total counts it. Immutable.
 */
public final class Jump implements Serializable {
    @Serial
    private static final long serialVersionUID = 2L;

    private final JumpDeclaration declaration;

    Jump(JumpDeclaration declaration) {
        this.declaration = declaration;
    }

    private Jump(
            String name,
            String condition,
            List<Assignment> assignments,
            boolean inTurn,
            String priority,
            boolean cancellable) {
        this(new JumpDeclaration(
                Objects.requireNonNull(name),
                Objects.requireNonNull(condition),
                assignments,
                inTurn,
                Objects.requireNonNull(priority),
                cancellable));
    }

    /** Starts to describe a jump. */
    public static Jump named(String name) {
        return new Jump(name, "", List.of(), false, "", false);
    }

    /**
     * Sets the condition, which may use the time, the parameters and the state, as in {@code "t >= 2025 && I > 500"}.
     * One that already holds just before the start of a run makes no jump until it has been false.
     */
    public Jump when(String condition) {
        return new Jump(name(), condition, declaration.assignments(), isInTurn(), priority(), isCancellable());
    }

    /** Adds a compartment's new value. */
    public Jump set(String compartment, String value) {
        List<Assignment> assignments = new ArrayList<>(declaration.assignments());
        assignments.add(new Assignment(Objects.requireNonNull(compartment), Objects.requireNonNull(value)));
        return new Jump(name(), condition(), List.copyOf(assignments), isInTurn(), priority(), isCancellable());
    }

    /**
     * Computes the new values after the jumps that go before it have been made, where otherwise all jumps at one time
     * see the same state.
     */
    public Jump inTurn() {
        return new Jump(name(), condition(), declaration.assignments(), true, priority(), isCancellable());
    }

    /**
     * Sets a formula that orders the jumps that are due at one time. The highest goes first, and all are computed again
     * after each jump. Jumps without a priority go last, and ties go in the order of declaration.
     */
    public Jump priority(String priority) {
        return new Jump(name(), condition(), declaration.assignments(), isInTurn(), priority, isCancellable());
    }

    /** Returns the formula for the priority, which is empty if there is none. */
    public String priority() {
        return declaration.priority();
    }

    /** Drops this jump if another at the same time goes first and turns its condition false. */
    public Jump cancellable() {
        return new Jump(name(), condition(), declaration.assignments(), isInTurn(), priority(), true);
    }

    /** Returns the name. */
    public String name() {
        return declaration.name();
    }

    /** Returns the condition. */
    public String condition() {
        return declaration.condition();
    }

    /** Returns the new values, by compartment. */
    public Map<String, String> values() {
        Map<String, String> values = new LinkedHashMap<>();
        declaration.assignments().forEach(set -> values.put(set.compartment(), set.value()));
        return Collections.unmodifiableMap(values);
    }

    /** Returns whether {@link #inTurn} was called. */
    public boolean isInTurn() {
        return declaration.inTurn();
    }

    /** Returns whether {@link #cancellable} was called. */
    public boolean isCancellable() {
        return declaration.cancellable();
    }

    @Override
    public String toString() {
        return declaration.assignments().stream()
                .map(set -> set.compartment() + " becomes " + set.value())
                .collect(Collectors.joining(
                        ", ",
                        name() + ": when " + condition() + ", ",
                        (priority().isEmpty() ? "" : "; priority " + priority())
                                + (isCancellable() ? "; cancellable" : "")));
    }

    JumpDeclaration declaration() {
        return declaration;
    }
}
