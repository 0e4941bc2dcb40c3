package org.tbdynamics.equilibrium;

import org.tbdynamics.internal.util.text.Numbers;

/** A point at which two equilibria meet and vanish. */
public final class Fold extends Bifurcation {
    Fold(ContinuationPoint point) {
        super(point);
    }

    @Override
    public String toString() {
        return "fold at " + Numbers.brief(parameter()) + equilibrium().growth();
    }
}
