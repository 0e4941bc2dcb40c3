package org.tbdynamics.equilibrium;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.tbdynamics.internal.math.polynomial.BareissElimination;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.math.polynomial.Dyadic;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * det(s I - J) = s^n + a1 s^(n-1) + ... + an, and its Hurwitz determinants. Both are computed from J in exact
 * arithmetic, so their signs are an independent check on the eigenvalues. Immutable.
 */
public final class CharacteristicPolynomial {
    private static final int LARGEST = 24;

    /** Each a_k times 2^(k places). */
    private final BigInteger[] scaled;

    private final int places;
    private final Lazy<List<BigInteger>> minors = new Lazy<>(this::minors);

    CharacteristicPolynomial(DMatrixRMaj jacobian) {
        int size = jacobian.numRows;
        if (size > LARGEST) {
            throw Exceptions.limitExceeded("the characteristic polynomial is limited to degree " + LARGEST
                    + ", and this one has " + size + "; use the eigenvalues");
        }
        places = Math.max(
                0, Arrays.stream(jacobian.data).mapToInt(Dyadic::places).max().orElse(0));
        Polynomial[][] matrix = BareissElimination.zeros(size, size);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                matrix[i][j] = (i == j ? Polynomial.variable(0) : Polynomial.ZERO)
                        .minus(Polynomial.of(Dyadic.whole(jacobian.get(i, j), places)));
            }
        }
        List<Polynomial> ascending = determinant(matrix).coefficientsIn(0);
        scaled = IntStream.rangeClosed(0, size)
                .mapToObj(k -> ascending.get(size - k).constant())
                .toArray(BigInteger[]::new);
    }

    /** Returns 1, a1, ..., an. */
    public double[] coefficients() {
        return NumberArrays.tabulate(scaled.length, k -> round(scaled[k], k * places, "coefficient " + k));
    }

    /** Returns the n leading minors of the Hurwitz matrix: a1, a1 a2 - a3, and so on. */
    public double[] hurwitzDeterminants() {
        return IntStream.range(1, scaled.length)
                .mapToDouble(k -> round(minors.get().get(k - 1), k * (k + 1) / 2 * places, "Hurwitz determinant " + k))
                .toArray();
    }

    /** Returns whether every Hurwitz determinant is positive, which is when every root has a negative real part. */
    public boolean isHurwitz() {
        return minors.get().stream().allMatch(minor -> minor.signum() > 0);
    }

    @Override
    public String toString() {
        double[] coefficients = coefficients();
        int degree = coefficients.length - 1;
        return IntStream.rangeClosed(0, degree)
                .filter(k -> coefficients[k] != 0)
                .mapToObj(k -> {
                    String power = k == degree ? "" : k == degree - 1 ? " s" : " s^" + (degree - k);
                    return k == 0 && degree > 0 ? power.strip() : Numbers.brief(coefficients[k]) + power;
                })
                .collect(Collectors.joining(" + "))
                .replace("+ -", "- ");
    }

    private List<BigInteger> minors() {
        List<BigInteger> leading = new ArrayList<>();
        for (int order = 1; order < scaled.length; order++) {
            Polynomial[][] hurwitz = BareissElimination.zeros(order, order);
            for (int i = 0; i < order; i++) {
                for (int j = 0; j < order; j++) {
                    int k = 2 * j - i + 1;
                    hurwitz[i][j] = k < 0 || k >= scaled.length ? Polynomial.ZERO : Polynomial.of(scaled[k]);
                }
            }
            leading.add(determinant(hurwitz).constant());
        }
        return leading;
    }

    private static Polynomial determinant(Polynomial[][] matrix) {
        return new BareissElimination(matrix, new Budget(Long.MAX_VALUE)).determinant();
    }

    private static double round(BigInteger whole, int places, String what) {
        double value = Dyadic.toDouble(whole, places);
        if (whole.signum() != 0 && !(Math.abs(value) >= Double.MIN_NORMAL && Double.isFinite(value))) {
            throw Exceptions.limitExceeded(
                    what + " is beyond the range of a double; isHurwitz() still gives the verdict");
        }
        return value;
    }
}
