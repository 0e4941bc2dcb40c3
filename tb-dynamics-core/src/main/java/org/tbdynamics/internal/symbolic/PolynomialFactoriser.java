package org.tbdynamics.internal.symbolic;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.math.polynomial.Monomial;
import org.tbdynamics.internal.math.polynomial.Polynomial;

/** Finds the factors and the groupings of a polynomial that a person would see. */
final class PolynomialFactoriser {
    /** A polynomial as {@code first * second + rest}. */
    record Grouping(Polynomial first, Polynomial second, Polynomial rest) {}

    private PolynomialFactoriser() {}

    /**
     * Returns factors whose product is the polynomial, which must not be 0: a constant, then variables, then sums. A
     * factor that lacks some variable divides each of that variable's coefficients, so it is sought among the factors
     * of one of them. This is complete if the polynomial is linear in some variable, as those of rates nearly all are.
     */
    static List<Polynomial> of(Polynomial polynomial, Budget budget) {
        return of(polynomial, budget, false);
    }

    private static List<Polynomial> of(Polynomial polynomial, Budget budget, boolean thorough) {
        Polynomial rest = primitive(polynomial, budget);
        Map.Entry<Monomial, BigInteger> content = Objects.requireNonNull(polynomial.dividedBy(rest, budget))
                .terms()
                .entrySet()
                .iterator()
                .next();
        List<Polynomial> sums = new ArrayList<>();
        if (rest.size() > 1) {
            Polynomial smallest = shortest(rest.coefficientsIn(ofLowestDegree(rest)));
            for (Polynomial candidate : thorough ? thoroughly(smallest, budget) : of(smallest, budget)) {
                Polynomial quotient = candidate.size() > 1 ? rest.trialDivision(candidate, budget) : null;
                if (quotient != null) {
                    sums.add(candidate);
                    rest = quotient;
                }
            }
        }
        boolean flipped = looksNegative(rest);
        List<Polynomial> factors = new ArrayList<>(
                List.of(Polynomial.of(flipped ? content.getValue().negate() : content.getValue())));
        content.getKey().variables().forEach(variable -> factors.add(Polynomial.variable(variable)));
        factors.addAll(sums);
        if (rest.size() > 1) {
            factors.add(flipped ? rest.negate() : rest);
        }
        return factors;
    }

    /**
     * As {@link #of}, but goes on with any factor that is linear in no variable. That is tried with the factors of its
     * shortest coefficient in each variable, and with those of its derivative, among which is any that it has twice.
     */
    static List<Polynomial> thoroughly(Polynomial polynomial, Budget budget) {
        List<Polynomial> factors = new ArrayList<>();
        for (Polynomial factor : of(polynomial, budget, true)) {
            List<Polynomial> parts = factor.size() > 1 && factor.degreeIn(ofLowestDegree(factor)) > 1
                    ? split(factor, budget)
                    : List.of();
            if (parts.isEmpty()) {
                factors.add(factor);
            }
            parts.forEach(part -> factors.addAll(thoroughly(part, budget)));
        }
        return factors;
    }

    /** Returns two proper factors, or none. */
    private static List<Polynomial> split(Polynomial polynomial, Budget budget) {
        List<Polynomial> sources = new ArrayList<>();
        for (int variable : polynomial.variables()) {
            sources.add(shortest(polynomial.coefficientsIn(variable)));
        }
        sources.sort(Comparator.comparingInt(Polynomial::size));
        Arrays.stream(polynomial.variables())
                .filter(variable -> polynomial.degreeIn(variable) == 2)
                .limit(1)
                .forEach(variable -> sources.add(polynomial.derivative(variable)));
        for (Polynomial source : sources) {
            for (Polynomial candidate : thoroughly(source, budget)) {
                Polynomial quotient = candidate.size() > 1 ? polynomial.trialDivision(candidate, budget) : null;
                if (quotient != null) {
                    return List.of(candidate, quotient);
                }
            }
        }
        return List.of();
    }

    /** Returns the first variable whose highest power is the lowest. */
    private static int ofLowestDegree(Polynomial polynomial) {
        int best = -1;
        int lowest = Integer.MAX_VALUE;
        for (int variable : polynomial.variables()) {
            int degree = lowest == 1 ? lowest : polynomial.degreeIn(variable);
            if (degree < lowest) {
                best = variable;
                lowest = degree;
            }
        }
        return best;
    }

    private static Polynomial shortest(List<Polynomial> coefficients) {
        Polynomial best = Polynomial.ZERO;
        for (Polynomial coefficient : coefficients) {
            if (!coefficient.isZero() && (best.isZero() || coefficient.size() < best.size())) {
                best = coefficient;
            }
        }
        return best;
    }

    /**
     * Returns the product among the terms that saves the most symbols, or null if none does. This is the kernel
     * extraction of Brayton and McMullen, 1982, "The decomposition and factorization of Boolean expressions".
     */
    static @Nullable Grouping grouping(Polynomial polynomial, Budget budget) {
        Grouping best = null;
        int most = 0;
        for (int variable : polynomial.variables()) {
            Polynomial kernel = primitive(polynomial.select(monomial -> monomial.degreeIn(variable) > 0), budget);
            if (kernel.size() > 1) {
                Grouping grouping = multiples(polynomial, kernel, budget);
                // c (1 - r) is no shorter than c - r c, but is how it is written.
                int saved =
                        2 * (symbols(polynomial) - symbols(kernel) - symbols(grouping.first) - symbols(grouping.rest))
                                + kernel.constant().abs().signum();
                if (saved > most && !grouping.first.equals(Polynomial.ONE)) {
                    most = saved;
                    best = grouping;
                }
            }
        }
        return best;
    }

    /** Collects every multiple of a kernel whose terms all stand in the polynomial. */
    private static Grouping multiples(Polynomial polynomial, Polynomial kernel, Budget budget) {
        Polynomial lowest = kernel.select(kernel.terms().firstKey()::equals);
        Polynomial multipliers = Polynomial.ZERO;
        Polynomial rest = polynomial;
        for (Map.Entry<Monomial, BigInteger> term : polynomial.terms().entrySet()) {
            Polynomial multiplier =
                    Polynomial.of(term.getValue(), term.getKey()).dividedBy(lowest, budget);
            if (multiplier != null) {
                Polynomial part = kernel.times(multiplier, budget);
                if (rest.terms().entrySet().containsAll(part.terms().entrySet())) {
                    multipliers = multipliers.plus(multiplier);
                    rest = rest.minus(part);
                }
            }
        }
        return new Grouping(multipliers, kernel, rest);
    }

    /** Divides by what all the terms have in common, and chooses the sign as in 1 - p. */
    private static Polynomial primitive(Polynomial polynomial, Budget budget) {
        BigInteger divisor = BigInteger.ZERO;
        Monomial common = polynomial.terms().firstKey();
        for (Map.Entry<Monomial, BigInteger> term : polynomial.terms().entrySet()) {
            divisor = divisor.equals(BigInteger.ONE) ? divisor : divisor.gcd(term.getValue());
            common = common.degree() == 0 ? common : common.common(term.getKey());
        }
        Polynomial rest = Objects.requireNonNull(polynomial.dividedBy(Polynomial.of(divisor, common), budget));
        return looksNegative(rest) ? rest.negate() : rest;
    }

    /** Lets the terms of lowest degree vote on the sign, and the first break a tie. */
    private static boolean looksNegative(Polynomial polynomial) {
        int degree = polynomial.terms().firstKey().degree();
        int votes = 0;
        int weight = 3;
        for (Map.Entry<Monomial, BigInteger> term : polynomial.terms().entrySet()) {
            if (term.getKey().degree() > degree) {
                break;
            }
            votes += weight * term.getValue().signum();
            weight = 2;
        }
        return votes < 0;
    }

    private static int symbols(Polynomial polynomial) {
        int count = 0;
        for (Monomial monomial : polynomial.terms().keySet()) {
            count += Math.max(1, monomial.degree());
        }
        return count;
    }
}
