package org.tbdynamics.expression;

import java.math.BigDecimal;
import java.util.function.BinaryOperator;
import org.hipparchus.util.ArithmeticUtils;

/** A number kept as a fraction while both parts are whole, so that {@code x / 3} is not turned into decimals. */
record Coefficient(double numerator, double denominator) {
    static final Coefficient ONE = new Coefficient(1, 1);

    private static final double MAX_WHOLE = 1e15;

    /** A number with more digits is taken for the result of a calculation. */
    private static final int MAX_TYPED_DIGITS = 12;

    static Coefficient of(double numerator, double denominator) {
        if (!whole(numerator) || !whole(denominator) || denominator == 0) {
            return new Coefficient(numerator / denominator, 1);
        }
        double divisor = Math.copySign((double) ArithmeticUtils.gcd((long) numerator, (long) denominator), denominator);
        return new Coefficient(numerator / divisor, denominator / divisor);
    }

    static boolean whole(double value) {
        return value == Math.rint(value) && Math.abs(value) < MAX_WHOLE;
    }

    Coefficient plus(Coefficient other) {
        return of(
                sum(product(numerator, other.denominator), product(other.numerator, denominator)),
                denominator * other.denominator);
    }

    Coefficient times(double base, double exponent) {
        double factor = Math.pow(base, Math.abs(exponent));
        return exponent < 0 ? of(numerator, denominator * factor) : of(product(numerator, factor), denominator);
    }

    private static double sum(double a, double b) {
        return a == 0 || b == 0 ? a + b : inDecimals(a, b, BigDecimal::add, a + b);
    }

    private static double product(double a, double b) {
        return Math.abs(a) == 1 || Math.abs(b) == 1 ? a * b : inDecimals(a, b, BigDecimal::multiply, a * b);
    }

    /** Combines short decimals as they were typed, so that 0.1 + 0.2 is 0.3. Other numbers give the binary result. */
    private static double inDecimals(double a, double b, BinaryOperator<BigDecimal> operation, double binary) {
        if (!Double.isFinite(binary) || (whole(a) && whole(b))) {
            return binary;
        }
        BigDecimal first = BigDecimal.valueOf(a);
        BigDecimal second = BigDecimal.valueOf(b);
        return Math.max(first.precision(), second.precision()) <= MAX_TYPED_DIGITS
                ? operation.apply(first, second).doubleValue()
                : binary;
    }
}
