package org.tbdynamics.equilibrium;

import java.util.List;
import java.util.Locale;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * A point at which an absent infection becomes able to invade: R0 = 1 on the disease-free branch, or the arrival of a
 * second strain on another. Near it the size z of the invasion obeys z' = a z^2 / 2 + b z (p - p*), as in
 * Castillo-Chavez and Song, 2004, "Dynamical models of tuberculosis and their applications"; z is the largest of the
 * invading compartments.
 */
public final class BranchPoint extends Bifurcation {
    /** On which side the new branch lies. */
    public enum Direction {
        /** Where the infection can invade; a is negative. */
        FORWARD,
        /** Where it cannot, so that it may persist although R0 is below 1; a is positive. */
        BACKWARD,
        /** The coefficient a is zero or undefined, and cannot tell. */
        DEGENERATE,
        /** The new branch has negative values on both sides, as when a rival strain grows faster. */
        NONE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The right null vector. */
    final double[] invasion;

    private final List<String> invaders;
    private final double a;
    private final double b;
    private final Direction direction;

    BranchPoint(
            ContinuationPoint at, List<String> invaders, double a, double b, Direction direction, double[] invasion) {
        super(at);
        this.invaders = invaders;
        this.a = a;
        this.b = b;
        this.direction = direction;
        this.invasion = invasion;
    }

    /** Returns the compartments of the strain that invades. */
    public List<String> invaders() {
        return invaders;
    }

    /** Returns on which side the new branch lies. */
    public Direction direction() {
        return direction;
    }

    /** Returns the coefficient a, or NaN where the zero eigenvalue is not simple. */
    public double a() {
        return a;
    }

    /** Returns the coefficient b, the derivative of the invader's growth rate by the parameter, or NaN as for a. */
    public double b() {
        return b;
    }

    @Override
    public String toString() {
        return "branch point at " + Numbers.brief(parameter()) + ", "
                + (direction == Direction.NONE ? "with no new branch" : direction)
                + equilibrium().growth() + ", invaded by " + Names.list(invaders);
    }
}
