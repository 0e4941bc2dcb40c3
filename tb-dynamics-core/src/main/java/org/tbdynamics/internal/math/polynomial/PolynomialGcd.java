package org.tbdynamics.internal.math.polynomial;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** The greatest common divisor of polynomials, by Euclid's algorithm on primitive pseudo-remainders. */
public final class PolynomialGcd {
    private PolynomialGcd() {}

    /**
     * Returns it, with either sign.
     *
     * @throws Budget.Exhausted if that is too much work
     */
    public static Polynomial of(Polynomial first, Polynomial second, Budget budget) {
        if (first.isZero() || second.isZero()) {
            return first.plus(second);
        }
        int variable = IntStream.concat(Arrays.stream(first.variables()), Arrays.stream(second.variables()))
                .max()
                .orElse(-1);
        if (variable < 0) {
            return Polynomial.of(first.constant().gcd(second.constant()));
        }
        Polynomial a = primitive(first, variable, budget);
        Polynomial b = primitive(second, variable, budget);
        while (!b.isZero()) {
            Polynomial remainder = pseudoRemainder(a, b, variable, budget);
            a = b;
            b = remainder.isZero() ? remainder : primitive(remainder, variable, budget);
        }
        return a.times(of(content(first, variable, budget), content(second, variable, budget), budget), budget);
    }

    private static Polynomial content(Polynomial polynomial, int variable, Budget budget) {
        return polynomial.coefficientsIn(variable).stream().reduce(Polynomial.ZERO, (a, b) -> of(a, b, budget));
    }

    private static Polynomial primitive(Polynomial polynomial, int variable, Budget budget) {
        return Objects.requireNonNull(polynomial.dividedBy(content(polynomial, variable, budget), budget));
    }

    private static Polynomial pseudoRemainder(Polynomial dividend, Polynomial divisor, int variable, Budget budget) {
        List<Polynomial> below = divisor.coefficientsIn(variable);
        Polynomial rest = dividend;
        for (List<Polynomial> above = rest.coefficientsIn(variable);
                above.size() >= below.size();
                above = rest.coefficientsIn(variable)) {
            Polynomial multiple = divisor.times(above.get(above.size() - 1), budget)
                    .timesPower(Polynomial.variable(variable), above.size() - below.size(), budget);
            rest = rest.times(below.get(below.size() - 1), budget).minus(multiple);
        }
        return rest;
    }
}
