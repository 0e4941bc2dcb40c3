package org.tbdynamics.equilibrium;

import org.tbdynamics.internal.util.text.Numbers;

/** A point at which a pair of eigenvalues crosses the imaginary axis, and oscillations begin or end. */
public final class HopfPoint extends Bifurcation {
    private final double frequency;

    HopfPoint(ContinuationPoint point, double frequency) {
        super(point);
        this.frequency = frequency;
    }

    /** Returns the imaginary part of the pair, in radians per unit time. */
    public double frequency() {
        return frequency;
    }

    /** Returns the period of the small oscillations. */
    public double period() {
        return 2 * Math.PI / frequency;
    }

    @Override
    public String toString() {
        return "Hopf point at " + Numbers.brief(parameter()) + ", period " + Numbers.brief(period())
                + equilibrium().growth();
    }
}
