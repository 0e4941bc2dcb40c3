package org.tbdynamics.internal.util;

import java.math.BigDecimal;
import java.util.function.BinaryOperator;

/** Combines short decimals as they were typed, so that 0.1 + 0.2 is 0.3. Other numbers give the binary result. */
public final class Decimals {
    /** A number with more digits is taken for the result of a calculation. */
    private static final int MAX_TYPED_DIGITS = 12;

    private Decimals() {}

    /** Adds two numbers. */
    public static double sum(double a, double b) {
        return a == 0 || b == 0 ? a + b : combine(a, b, BigDecimal::add, a + b);
    }

    /** Multiplies two numbers. */
    public static double product(double a, double b) {
        return Math.abs(a) == 1 || Math.abs(b) == 1 ? a * b : combine(a, b, BigDecimal::multiply, a * b);
    }

    private static double combine(double a, double b, BinaryOperator<BigDecimal> operation, double binary) {
        if (!Double.isFinite(binary) || (a == Math.rint(a) && b == Math.rint(b))) {
            return binary;
        }
        BigDecimal first = BigDecimal.valueOf(a);
        BigDecimal second = BigDecimal.valueOf(b);
        return Math.max(first.precision(), second.precision()) <= MAX_TYPED_DIGITS
                ? operation.apply(first, second).doubleValue()
                : binary;
    }
}
