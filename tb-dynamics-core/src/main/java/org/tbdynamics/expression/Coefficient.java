package org.tbdynamics.expression;

import static org.tbdynamics.internal.util.Decimals.product;
import static org.tbdynamics.internal.util.Decimals.sum;

import org.hipparchus.util.ArithmeticUtils;

/** A number kept as a fraction while both parts are whole, so that {@code x / 3} is not turned into decimals. */
record Coefficient(double numerator, double denominator) {
    static final Coefficient ONE = new Coefficient(1, 1);

    private static final double MAX_WHOLE = 1e15;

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
}
