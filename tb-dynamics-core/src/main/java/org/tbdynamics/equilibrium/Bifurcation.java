package org.tbdynamics.equilibrium;

import org.tbdynamics.reproduction.NextGeneration;

/** An equilibrium at which the behaviour of a model changes. Immutable. */
public abstract sealed class Bifurcation permits Fold, HopfPoint, BranchPoint {
    private final double parameter;
    private final Equilibrium equilibrium;

    Bifurcation(ContinuationPoint point) {
        this.parameter = point.parameter;
        this.equilibrium = point.equilibrium;
    }

    /** Returns the value of the parameter. */
    public final double parameter() {
        return parameter;
    }

    /** Returns the equilibrium. */
    public final Equilibrium equilibrium() {
        return equilibrium;
    }

    /**
     * Returns R0 at this value of the parameter, or throws as {@link NextGeneration#r0} does. In a population that
     * grows or shrinks it is not 1 at a branch point, where the threshold of the infected proportion is.
     */
    public final double r0() {
        return NextGeneration.of(equilibrium.reduced.inPeople()).r0();
    }
}
