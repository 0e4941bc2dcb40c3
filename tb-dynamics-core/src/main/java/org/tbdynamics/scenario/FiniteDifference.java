package org.tbdynamics.scenario;

import java.util.function.DoubleUnaryOperator;

/**
 * The derivatives of an outcome by one programme's money, from three points within the programme's bounds.
 *
 * @param slope is NaN if the outcome cannot be computed on either side
 * @param curvature is 0 if it is lost in the outcome's error
 * @param step the distance between the points, which is negative if they lie below the amount
 * @param central whether the points lie on both sides
 */
record FiniteDifference(double slope, double curvature, double step, boolean central) {
    /** The step, as a fraction of the amount. */
    private static final double STEP = 3e-4;

    /** An amount below this fraction of the programme's scale is taken to be that large, for its first step. */
    static final double SMALL_AMOUNT = 1e-3;

    /** A step is too long if the slope changes by more than this fraction over it. */
    private static final double MAX_BEND = 3e-3;

    /** A difference is significant if it is this many times the outcome's error. */
    private static final double SIGNIFICANT = 100;

    private static final double SHRINK = 10;
    private static final int MAX_SHRINKS = 8;

    /** Two powers of the money are the same if they differ by less than this. */
    private static final double SAME_POWER = 0.02;

    /** The outcome along one programme's money, from 0 to a range, with its value and error at an amount. */
    record Section(DoubleUnaryOperator outcome, double range, double amount, double value, double error) {
        /** Returns the derivatives. The scale is the most that the programme could get. */
        FiniteDifference differentiate(double scale) {
            double step = STEP * Math.max(amount, SMALL_AMOUNT * scale);
            FiniteDifference found = withStep(step);
            for (int k = 0; k < MAX_SHRINKS && step > STEP * amount && found.bends(error); k++) {
                step /= SHRINK;
                found = withStep(step);
            }
            return found;
        }

        /** Returns whether the slope jumps within a step. If not, a shorter step finds the same curvature. */
        boolean hasKink(FiniteDifference found) {
            if (!found.central || !found.bends(error)) {
                return false;
            }
            double closer = withStep(found.step / SHRINK).curvature;
            double resolved = SIGNIFICANT * error * Math.pow(SHRINK / found.step, 2);
            return !(Math.abs(closer - found.curvature) <= Math.abs(found.curvature) / 2 + resolved);
        }

        /** Returns the slope towards more money, or towards less at the maximum. */
        double onwardSlope(FiniteDifference found) {
            if (isVertical(found)) {
                return found.slope * Double.POSITIVE_INFINITY;
            }
            // The first step clears a kink that the search has stopped just short of.
            return hasKink(found) && amount + 2 * found.step <= range
                    ? (outcome.applyAsDouble(amount + 2 * found.step) - outcome.applyAsDouble(amount + found.step))
                            / found.step
                    : found.slope;
        }

        /** Returns whether the first money buys a power of itself below 1, such as its square root. */
        private boolean isVertical(FiniteDifference found) {
            if (amount > 0 || !(found.step > 0)) {
                return false;
            }
            double near = at(found.step) - value;
            double middle = at(SHRINK * found.step) - value;
            double far = at(SHRINK * SHRINK * found.step) - value;
            double power = Math.log(middle / near) / Math.log(SHRINK);
            return Math.abs(near) > error
                    && power > SAME_POWER
                    && power < 1 - SAME_POWER
                    && Math.abs(Math.log(far / middle) / Math.log(SHRINK) - power) < SAME_POWER;
        }

        private FiniteDifference withStep(double step) {
            double above = at(step);
            double below = at(-step);
            if (Double.isFinite(above) && Double.isFinite(below)) {
                return new FiniteDifference(
                        (above - below) / (2 * step), curvature(below, value, above, step), step, true);
            }
            double signed = Double.isFinite(above) ? step : -step;
            double near = Double.isFinite(above) ? above : below;
            double far = at(2 * signed);
            return Double.isFinite(near) && Double.isFinite(far)
                    ? new FiniteDifference(
                            (4 * (near - value) - (far - value)) / (2 * signed),
                            curvature(value, near, far, step),
                            signed,
                            false)
                    : new FiniteDifference(Double.NaN, 0, step, false);
        }

        private double at(double offset) {
            return amount + offset < 0 || amount + offset > range ? Double.NaN : outcome.applyAsDouble(amount + offset);
        }

        private double curvature(double first, double middle, double last, double step) {
            double difference = (first - middle) + (last - middle);
            return Math.abs(difference) > error ? difference / (step * step) : 0;
        }
    }

    private boolean bends(double error) {
        return Math.abs(curvature) * step * step > Math.max(SIGNIFICANT * error, MAX_BEND * Math.abs(slope * step));
    }
}
