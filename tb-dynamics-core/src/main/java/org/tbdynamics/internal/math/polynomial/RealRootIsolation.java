package org.tbdynamics.internal.math.polynomial;

import java.io.Serial;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Lists;

/**
 * Real root isolation by derivatives, for the roots that are not negative. Between two turning points there is at most
 * one, and the turning points are the roots of the derivative. Every sign that the search relies on is exact.
 */
public final class RealRootIsolation {
    /** Thrown when a root or a turning point is too large or too small to be located. */
    public static final class OutOfRange extends TbDynamicsException {
        @Serial
        private static final long serialVersionUID = 1L;

        OutOfRange() {
            super(Reason.NUMERICAL_FAILURE, "a root lies outside the range of floating-point numbers");
        }
    }

    /** A turning point this close to zero, as a fraction of the terms, is a double root to within rounding. */
    private static final double TOUCHING = 1e-15;

    /** A bound on the relative rounding error that each term adds to a value. */
    private static final double TERM_ROUNDING = 1e-15;

    private static final double MIN_ROOT = 1e-280;
    private static final double MAX_ROOT = 1e280;

    private final BigInteger[] exact;
    private final double[] rounded;
    private final boolean representable;

    /** Takes coefficients from the lowest power up, and divides out the roots at zero. */
    private RealRootIsolation(List<BigInteger> coefficients) {
        exact = coefficients.stream().dropWhile(c -> c.signum() == 0).toArray(BigInteger[]::new);
        int bits = Arrays.stream(exact).mapToInt(BigInteger::bitLength).max().orElse(0);
        rounded =
                Arrays.stream(exact).mapToDouble(c -> Dyadic.toDouble(c, bits)).toArray();
        representable = Arrays.stream(exact).allMatch(c -> c.signum() == 0 || c.bitLength() > bits - 900);
    }

    /**
     * Returns the roots of a polynomial that is not 0, ascending, each to the last digit or so.
     *
     * @throws OutOfRange if they cannot all be located
     */
    public static double[] nonNegative(Polynomial polynomial, int variable, Budget budget) {
        RealRootIsolation roots =
                new RealRootIsolation(Lists.map(polynomial.coefficientsIn(variable), Polynomial::constant));
        DoubleStream zero = polynomial.constant().signum() == 0 ? DoubleStream.of(0) : DoubleStream.empty();
        return DoubleStream.concat(zero, Arrays.stream(roots.positive(budget))).toArray();
    }

    private double[] positive(Budget budget) {
        int[] signs = Arrays.stream(exact)
                .mapToInt(BigInteger::signum)
                .filter(sign -> sign != 0)
                .toArray();
        long changes = IntStream.range(1, signs.length)
                .filter(i -> signs[i] != signs[i - 1])
                .count();
        if (changes <= 1) { // Descartes's rule of signs
            return changes == 0 ? new double[0] : new double[] {bisect(MIN_ROOT, MAX_ROOT, signs[0], budget)};
        }
        double[] turns = new RealRootIsolation(IntStream.range(1, exact.length)
                        .mapToObj(i -> exact[i].multiply(BigInteger.valueOf(i)))
                        .toList())
                .positive(budget);
        int[] at = new int[turns.length + 2];
        Arrays.setAll(
                at, i -> i == 0 ? signs[0] : i > turns.length ? signs[signs.length - 1] : sign(turns[i - 1], budget));
        DoubleStream.Builder roots = DoubleStream.builder();
        for (int i = 0; i <= turns.length; i++) {
            if (at[i] * at[i + 1] < 0) {
                roots.add(bisect(
                        i == 0 ? MIN_ROOT : turns[i - 1], i == turns.length ? MAX_ROOT : turns[i], at[i], budget));
            } else if (i < turns.length
                    && (at[i + 1] == 0 || (at[i + 1] * at[i + 2] >= 0 && touches(turns[i], budget)))) {
                roots.add(turns[i]);
            }
        }
        return roots.build().toArray();
    }

    /** Halves the range of bit patterns, which finds a root of any size in some sixty steps. */
    private double bisect(double from, double to, int signAtFrom, Budget budget) {
        long low = Double.doubleToLongBits(from);
        long high = Double.doubleToLongBits(to);
        while (high - low > 1) {
            long middle = (low + high) >>> 1;
            if (sign(Double.longBitsToDouble(middle), budget) == signAtFrom) {
                low = middle;
            } else {
                high = middle;
            }
        }
        // The signs assumed at the two extremes are those at zero and at infinity, so a root beyond them ends up here.
        if (Double.longBitsToDouble(low) <= MIN_ROOT || Double.longBitsToDouble(high) >= MAX_ROOT) {
            throw new OutOfRange();
        }
        return Double.longBitsToDouble(high);
    }

    private int sign(double x, Budget budget) {
        double sum = 0;
        double size = 0;
        // Above 1, the reversed polynomial at 1 / x has the same sign and cannot overflow.
        double at = x > 1 ? 1 / x : x;
        for (int i = 0; i < rounded.length; i++) {
            double coefficient = rounded[x > 1 ? i : rounded.length - 1 - i];
            sum = sum * at + coefficient;
            size = size * at + Math.abs(coefficient);
        }
        boolean certain = representable && Math.abs(sum) > TERM_ROUNDING * rounded.length * size;
        return certain
                ? (int) Math.signum(sum)
                : scaledValue(x, UnaryOperator.identity(), budget).signum();
    }

    private boolean touches(double x, Budget budget) {
        return Dyadic.logarithm(scaledValue(x, UnaryOperator.identity(), budget))
                        - Dyadic.logarithm(scaledValue(x, BigInteger::abs, budget))
                < Math.log(TOUCHING);
    }

    /** Returns the value times a power of two that depends on x alone. */
    private BigInteger scaledValue(double x, UnaryOperator<BigInteger> coefficient, Budget budget) {
        budget.spend(exact.length * (1L + exact[0].bitLength() / 4000));
        int places = Math.max(0, Dyadic.places(x));
        BigInteger whole = Dyadic.whole(x, places);
        BigInteger sum = BigInteger.ZERO;
        for (int i = exact.length - 1; i >= 0; i--) {
            sum = sum.multiply(whole).add(coefficient.apply(exact[i]).shiftLeft(places * (exact.length - 1 - i)));
        }
        return sum;
    }
}
