package org.tbdynamics.model;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.stratification.CompartmentTree;

/**
 * One arrow of a model's diagram. A split gives one flow for each destination, and mortality one for each compartment
 * of people, and a stratified flow one for each stratum; those have the same name. Immutable.
 */
public final class Flow {
    /** The builder method that made a flow. */
    public enum Kind {
        INFLOW,
        TRANSITION,
        OUTFLOW,
        MORTALITY,
        /** Only these are new infections in the next-generation matrix. */
        INFECTION,
        /** The only kind that does not drain the compartment it comes from. */
        SHEDDING,
        /** A flow between compartments that was given by its absolute rate. */
        GENERAL,
        /** Ageing, another move between the strata of one compartment, or the migration of a {@link Demography}. */
        MOVEMENT
    }

    private final String name;
    private final Kind kind;
    private final @Nullable String from;
    private final @Nullable String to;
    private final Expression rate;
    private final List<Stratum> strata;

    Flow(ResolvedFlow edge, List<String> compartments, CompartmentTree tree) {
        name = edge.name();
        kind = Kind.valueOf(edge.kind().name());
        from = edge.source() == ResolvedFlow.OUTSIDE ? null : compartments.get(edge.source());
        to = edge.to() == ResolvedFlow.OUTSIDE ? null : compartments.get(edge.to());
        rate = edge.rate();
        strata = tree.strata().isEmpty()
                ? List.of()
                : Stratum.of(tree, tree.cell(from).or(tree.cell(to)));
    }

    /** Returns the name given with {@link ModelBuilder#named}, or else one like {@code E->I}. */
    public String name() {
        return name;
    }

    /** Returns the kind. */
    public Kind kind() {
        return kind;
    }

    /** Returns the compartment that the flow comes from, unless it comes from outside the model. */
    public Optional<String> from() {
        return Optional.ofNullable(from);
    }

    /** Returns the compartment that the flow enters, unless it leaves the model. */
    public Optional<String> to() {
        return Optional.ofNullable(to);
    }

    /** Returns the amount moved per unit time, not the rate per head. */
    public Expression rate() {
        return rate;
    }

    /** Returns the strata that the flow comes from or, where its source is not divided, those that it enters. */
    public List<Stratum> strata() {
        return strata;
    }

    @Override
    public String toString() {
        return name + ": " + from().orElse("outside") + " to " + to().orElse("outside") + " at " + rate;
    }
}
