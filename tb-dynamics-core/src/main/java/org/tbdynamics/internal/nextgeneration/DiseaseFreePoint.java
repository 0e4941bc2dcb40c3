package org.tbdynamics.internal.nextgeneration;

import java.util.BitSet;

/** A disease-free state: an equilibrium, or the proportions of a population that changes size. Not to be changed. */
public final class DiseaseFreePoint {
    /** Every compartment's value. The people add up to 1 unless the {@link #growthRate} is 0. */
    public final double[] state;

    /** The exponential rate N' / N, which is exactly 0 at an equilibrium. */
    public final double growthRate;

    /** The unread compartments that were not solved for. They keep their initial values, or are 0 in proportions. */
    public final BitSet held;

    DiseaseFreePoint(double[] state, double growthRate, BitSet held) {
        this.state = state;
        this.growthRate = growthRate;
        this.held = held;
    }
}
