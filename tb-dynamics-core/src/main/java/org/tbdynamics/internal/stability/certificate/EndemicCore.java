package org.tbdynamics.internal.stability.certificate;

import java.math.RoundingMode;
import java.util.List;
import org.hipparchus.fraction.BigFraction;
import org.tbdynamics.internal.math.exact.Rationals;

/**
 * The compartments on which infection depends, and a bounded region that every solution enters.
 *
 * @param members those compartments, in the model's order
 * @param followers the others, each of which is fed by members and earlier followers and has a constant rate of loss
 * @param closed whether the total of the people among the members never changes; its bounds are then that total
 * @param least the lower bound on that total
 * @param most the upper bound on it
 * @param reservoirs the upper bound on each reservoir among the members, in order
 */
public record EndemicCore(
        List<Integer> members,
        List<Integer> followers,
        boolean closed,
        Bound least,
        Bound most,
        List<Bound> reservoirs) {
    /** Says that the derivative of some x is at most, or at least, rate (limit - x). */
    public record Bound(BigFraction limit, BigFraction rate) {
        private static final int DIGITS = 6;
        private static final BigFraction MARGIN = new BigFraction(1, 1_000_000);

        /** Returns a short number beyond a positive upper limit, which x gets below in a finite time. */
        public BigFraction above() {
            return Rationals.rounded(limit.add(limit.multiply(MARGIN)), DIGITS, RoundingMode.CEILING);
        }

        /** Returns a short number short of a lower limit, or zero. */
        public BigFraction below() {
            return Rationals.rounded(limit.subtract(limit.multiply(MARGIN)), DIGITS, RoundingMode.FLOOR);
        }
    }
}
