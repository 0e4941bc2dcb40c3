package org.tbdynamics.internal.model.declaration;

import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.util.Lists;

/**
 * One call that added a flow. The rate is empty for an infection, and the incidences are empty for all other kinds.
 *
 * @param from null for a flow from outside, and for mortality from every compartment
 * @param to empty for a flow that leaves the model
 */
public record FlowDeclaration(
        String name,
        FlowKind kind,
        @Nullable String from,
        List<Branch> to,
        String rate,
        List<IncidenceDeclaration> incidences)
        implements Serializable {
    /** A destination and its fraction of the flow, which is null if it takes the remainder. */
    public record Branch(String compartment, @Nullable String fraction) implements Serializable {}

    /** Returns a copy under another name. */
    public FlowDeclaration named(String newName) {
        return new FlowDeclaration(newName, kind, from, to, rate, incidences);
    }

    /** Returns whether this stands for one flow out of each compartment of people. */
    public boolean drainsEveryone() {
        return kind == FlowKind.MORTALITY && from == null;
    }

    /** Returns a name such as {@code E->I}, {@code ->S}, {@code I->} or {@code S->I|E}. */
    public String defaultName() {
        return kind == FlowKind.MORTALITY
                ? "mortality"
                : (from == null ? "" : from) + "->"
                        + to.stream().map(Branch::compartment).collect(Collectors.joining("|"));
    }

    /** Edits a flow's name if it was made from the names of compartments. */
    static String rewriteName(String name, UnaryOperator<String> edit) {
        return name.contains("->") ? edit.apply(name) : name;
    }

    FlowDeclaration rewrite(UnaryOperator<String> edit) {
        return new FlowDeclaration(
                rewriteName(name, edit),
                kind,
                from == null ? null : edit.apply(from),
                Lists.map(
                        to,
                        b -> new Branch(edit.apply(b.compartment), b.fraction == null ? null : edit.apply(b.fraction))),
                edit.apply(rate),
                incidences.stream().map(incidence -> incidence.rewrite(edit)).toList());
    }
}
