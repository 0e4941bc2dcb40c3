package org.tbdynamics.internal.math.exact;

import java.util.List;
import java.util.Map;
import org.hipparchus.fraction.BigFraction;
import org.tbdynamics.expression.Expression;

/**
 * An interval that certainly holds a real number: every operation rounds outwards. Where an operation may be undefined
 * the result is {@link #UNKNOWN}, and so is all that is computed from it. An infinite end is never attained.
 */
public record Enclosure(double low, double high) {
    /** The number 0. */
    public static final Enclosure ZERO = new Enclosure(0, 0);

    /** The number 1. */
    public static final Enclosure ONE = new Enclosure(1, 1);

    /** What may not be a number at all. Every comparison with its ends is false. */
    public static final Enclosure UNKNOWN = new Enclosure(Double.NaN, Double.NaN);

    private static final int MAX_POWER = 1024;

    /** Makes the result unknown unless the ends are in order. */
    public Enclosure {
        if (!(low <= high) || low == Double.POSITIVE_INFINITY || high == Double.NEGATIVE_INFINITY) {
            low = Double.NaN;
            high = Double.NaN;
        }
    }

    /** Encloses the decimal that a double prints as. */
    public static Enclosure decimal(double value) {
        return value == Math.rint(value) && Math.abs(value) < 1e15 ? new Enclosure(value, value) : around(value, value);
    }

    /** Returns the interval that holds nothing but the binary value of a double. */
    public static Enclosure exactly(double value) {
        return new Enclosure(value, value);
    }

    /** Encloses a fraction. */
    public static Enclosure of(BigFraction value) {
        double near = Rationals.toDouble(value);
        return value.isInteger() && Math.abs(near) < 1e15 ? new Enclosure(near, near) : around(near, near);
    }

    /** Encloses an expression on a box. A name outside the box, a condition or a periodic function is unknown. */
    public static Enclosure of(Expression expression, Map<String, Enclosure> box) {
        return expression.fold((Expression node, List<Enclosure> x) -> switch (node.operator()) {
            case NUMBER -> decimal(node.value());
            case NAME -> box.getOrDefault(node.name(), UNKNOWN);
            case SUM -> x.stream().reduce(ZERO, Enclosure::plus);
            case PRODUCT -> x.stream().reduce(Enclosure::times).orElse(ONE);
            case NEGATION -> x.get(0).negate();
            case RECIPROCAL -> x.get(0).reciprocal();
            case POWER -> x.get(0).pow(x.get(1));
            case EXP -> x.get(0).exp();
            case LOG -> x.get(0).log();
            case SQRT -> x.get(0).sqrt();
            case TANH -> x.get(0).tanh();
            case ATAN -> x.get(0).atan();
            case ABS -> x.get(0).abs();
            case MIN -> x.get(0).negate().max(x.get(1).negate()).negate();
            case MAX -> x.get(0).max(x.get(1));
            default -> UNKNOWN;
        });
    }

    /** Returns a number near the centre. */
    public double middle() {
        return low == high ? low : low / 2 + high / 2;
    }

    /** Returns a distance from {@link #middle} that no member exceeds. */
    public double radius() {
        double middle = middle();
        return Math.max(sumUp(high, -middle), sumUp(middle, -low));
    }

    /** Returns whether every member lies strictly inside another interval. */
    public boolean isInside(Enclosure other) {
        return low > other.low && high < other.high;
    }

    public Enclosure negate() {
        return new Enclosure(-high, -low);
    }

    public Enclosure plus(Enclosure other) {
        return new Enclosure(-sumUp(-low, -other.low), sumUp(high, other.high));
    }

    public Enclosure minus(Enclosure other) {
        return plus(other.negate());
    }

    public Enclosure times(Enclosure other) {
        if (low >= 0 && other.low >= 0) {
            return new Enclosure(-productUp(-low, other.low), productUp(high, other.high));
        }
        return new Enclosure(-negate().largestProduct(other), largestProduct(other));
    }

    public Enclosure dividedBy(Enclosure other) {
        return times(other.reciprocal());
    }

    public Enclosure reciprocal() {
        if (high < 0) {
            return negate().reciprocal().negate();
        }
        return low > 0 ? around(1 / high, 1 / low).notNegative() : UNKNOWN;
    }

    public Enclosure abs() {
        return new Enclosure(Math.max(0, Math.max(low, -high)), Math.max(-low, high));
    }

    public Enclosure max(Enclosure other) {
        return new Enclosure(Math.max(low, other.low), Math.max(high, other.high));
    }

    /** Relies on {@link Math#exp} being within one unit in the last place, as Java requires; so does the logarithm. */
    public Enclosure exp() {
        return around(Math.nextDown(Math.exp(low)), Math.nextUp(Math.exp(high))).notNegative();
    }

    public Enclosure log() {
        return low > 0 ? around(Math.nextDown(Math.log(low)), Math.nextUp(Math.log(high))) : UNKNOWN;
    }

    public Enclosure sqrt() {
        return low >= 0 ? around(Math.sqrt(low), Math.sqrt(high)).notNegative() : UNKNOWN;
    }

    public Enclosure pow(Enclosure exponent) {
        double n = exponent.low;
        if (n != exponent.high || n != Math.rint(n) || Math.abs(n) > MAX_POWER) {
            return low == 0 && n > 0
                    ? new Enclosure(0, high == 0 ? 0 : new Enclosure(Math.min(1, high), high).pow(exponent).high)
                    : log().times(exponent).exp();
        }
        Enclosure base = n % 2 == 0 ? abs() : this;
        Enclosure power = Double.isNaN(low) ? UNKNOWN : ONE;
        for (int i = 0; i < Math.abs(n); i++) {
            power = power.times(base);
        }
        return n < 0 ? power.reciprocal() : power;
    }

    private Enclosure tanh() {
        return ONE.minus(exactly(2).dividedBy(plus(this).exp().plus(ONE)));
    }

    /** Java requires {@link Math#atan} to be within one unit in the last place. */
    private Enclosure atan() {
        return around(Math.nextDown(Math.atan(low)), Math.nextUp(Math.atan(high)));
    }

    private Enclosure notNegative() {
        return new Enclosure(Math.max(0, low), high);
    }

    private double largestProduct(Enclosure other) {
        return Math.max(
                Math.max(productUp(low, other.low), productUp(low, other.high)),
                Math.max(productUp(high, other.low), productUp(high, other.high)));
    }

    private static Enclosure around(double low, double high) {
        return new Enclosure(Math.nextDown(low), Math.nextUp(high));
    }

    /** A sum that is zero, or has a term that is, is exact. */
    private static double sumUp(double a, double b) {
        return a == 0 || b == 0 || a + b == 0 ? a + b : Math.nextUp(a + b);
    }

    private static double productUp(double a, double b) {
        if (Double.isNaN(a) || Double.isNaN(b)) {
            return Double.NaN;
        }
        if (a == 0 || b == 0) {
            return 0;
        }
        return (a < 0) == (b < 0) ? Math.nextUp(a * b) : Math.min(0, Math.nextUp(a * b));
    }
}
