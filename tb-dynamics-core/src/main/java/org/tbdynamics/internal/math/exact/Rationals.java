package org.tbdynamics.internal.math.exact;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import org.hipparchus.fraction.BigFraction;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.util.Exceptions;

/** Moves between doubles and exact fractions. */
public final class Rationals {
    private static final int EXACT_BITS = 49;

    private Rationals() {}

    /** Returns the decimal that a double prints as, so that 0.1 is one tenth. Throws if it is not finite. */
    public static BigFraction decimal(double value) {
        return of(BigDecimal.valueOf(finite(value)));
    }

    /** Returns a double rounded to some significant digits. Throws if it is not finite. */
    public static BigFraction rounded(double value, int digits) {
        return of(BigDecimal.valueOf(finite(value)).round(new MathContext(digits)));
    }

    /** Returns a fraction rounded to some significant digits, in the given direction. */
    public static BigFraction rounded(BigFraction value, int digits, RoundingMode direction) {
        return of(quotient(value, new MathContext(digits, direction)));
    }

    /** Returns a double within one unit in the last place, however long the numerator and denominator are. */
    public static double toDouble(BigFraction value) {
        return quotient(value, MathContext.DECIMAL128).doubleValue();
    }

    /** Writes a fraction so that {@link Algebra#of(Expression)} reads it back exactly. */
    public static Expression expression(BigFraction value) {
        if (value.signum() < 0) {
            return expression(value.negate()).negate();
        }
        double near = toDouble(value);
        return Double.isFinite(near) && decimal(near).equals(value)
                ? Expression.of(near)
                : whole(value.getNumerator()).dividedBy(whole(value.getDenominator()));
    }

    private static Expression whole(BigInteger value) {
        if (value.bitLength() <= EXACT_BITS) {
            return Expression.of(value.doubleValue());
        }
        BigInteger[] parts = value.divideAndRemainder(BigInteger.TEN.pow(14));
        return whole(parts[0]).times(Expression.of(1e14)).plus(whole(parts[1]));
    }

    private static BigDecimal quotient(BigFraction value, MathContext context) {
        return new BigDecimal(value.getNumerator()).divide(new BigDecimal(value.getDenominator()), context);
    }

    private static BigFraction of(BigDecimal value) {
        return value.scale() > 0
                ? new BigFraction(value.unscaledValue(), BigInteger.TEN.pow(value.scale()))
                : new BigFraction(value.toBigIntegerExact());
    }

    private static double finite(double value) {
        if (!Double.isFinite(value)) {
            throw Exceptions.notApplicable("exact arithmetic has no number " + value);
        }
        return value;
    }
}
