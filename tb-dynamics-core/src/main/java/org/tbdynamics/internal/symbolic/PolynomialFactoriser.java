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
            List<Polynomial> coefficients = Arrays.stream(rest.variables())
                    .mapToObj(rest::coefficientsIn)
                    .min(Comparator.comparingInt(List::size))
                    .orElseThrow();
            Polynomial smallest = shortest(coefficients);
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
            List<Polynomial> parts =
                    factor.size() > 1 && Arrays.stream(factor.variables()).allMatch(v -> factor.degreeIn(v) > 1)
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

    private static Polynomial shortest(List<Polynomial> coefficients) {
        return coefficients.stream()
                .filter(c -> !c.isZero())
                .min(Comparator.comparingInt(Polynomial::size))
                .orElseThrow();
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
        BigInteger divisor = polynomial.terms().values().stream().reduce(BigInteger.ZERO, BigInteger::gcd);
        Monomial common =
                polynomial.terms().keySet().stream().reduce(Monomial::common).orElseThrow();
        Polynomial rest = Objects.requireNonNull(polynomial.dividedBy(Polynomial.of(divisor, common), budget));
        return looksNegative(rest) ? rest.negate() : rest;
    }

    /** Lets the terms of lowest degree vote on the sign, and the first break a tie. */
    private static boolean looksNegative(Polynomial polynomial) {
        int degree = polynomial.terms().firstKey().degree();
        int[] signs = polynomial.select(monomial -> monomial.degree() == degree).terms().values().stream()
                .mapToInt(BigInteger::signum)
                .toArray();
        return 2 * Arrays.stream(signs).sum() + signs[0] < 0;
    }

    private static int symbols(Polynomial polynomial) {
        return polynomial.terms().keySet().stream()
                .mapToInt(monomial -> Math.max(1, monomial.degree()))
                .sum();
    }
}
