package org.tbdynamics.simulation;

import java.util.Arrays;
import java.util.BitSet;
import org.tbdynamics.internal.solver.Tolerance;

/**
 * Notices a compartment that sinks towards the absolute tolerance. Its digits are lost there, which matters if it
 * grows again, as an infection does when a control programme stops. The same holds for one that grows slowly from a
 * tiny seed.
 */
final class Troughs {
    private static final double BLURRED = Tolerance.BLURRED;

    private static final double SEED = 1e5;
    private static final double LOST = Tolerance.LOST;
    private static final double REBOUND = 100;

    /** A compartment that fills from empty is not expected to stay blurred for this share of a run. */
    private static final double LINGERING = 0.05;

    private final double absolute;
    private final double span;

    /** The time at which each compartment was last empty. */
    private final double[] emptyAt;

    private final boolean signed;
    /** The least value of each compartment since it was first well resolved, or infinity until then. */
    private final double[] least;

    /** The greatest size of each compartment. */
    private final double[] greatest;

    private final BitSet lingered = new BitSet();
    private boolean matter;

    Troughs(int size, double absolute, boolean signed, double from, double until) {
        this.span = until - from;
        this.emptyAt = new double[size];
        Arrays.fill(emptyAt, from);
        this.signed = signed;
        this.greatest = new double[size];
        this.absolute = absolute;
        this.least = new double[size];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
    }

    void see(double time, double[] state) {
        for (int i = 0; i < least.length; i++) {
            double size = signed ? Math.abs(state[i]) : state[i];
            greatest[i] = Math.max(greatest[i], Math.abs(size));
            if (size == 0) {
                emptyAt[i] = time;
            } else if (size > BLURRED * absolute) {
                matter |= lingered.get(i);
            } else if (time - emptyAt[i] > LINGERING * span && size < SEED * absolute && Double.isInfinite(least[i])) {
                lingered.set(i);
            }
            if (size < least[i] && (size > BLURRED * absolute || Double.isFinite(least[i]))) {
                least[i] = size;
            }
            matter |= least[i] < BLURRED * absolute && (least[i] < LOST * absolute || size > REBOUND * least[i]);
        }
    }

    /** Returns whether a rebound was seen, or may have been missed, or a value was never well resolved. */
    boolean matter() {
        return matter || Arrays.stream(greatest).anyMatch(size -> size > 0 && size < BLURRED * absolute);
    }
}
