package org.tbdynamics.internal.math.exact;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.math.polynomial.Monomial;
import org.tbdynamics.internal.math.polynomial.Polynomial;

/**
 * Proves the sign of a polynomial from the signs of its coefficients, after removing bounded variables one at a time. A
 * fact {@code a - b x >= 0} with {@code b > 0} and {@code x >= 0} gives {@code x = t a / b} with t in [0, 1], and the
 * Bernstein coefficients in t must have the sign. A fact {@code b x - a >= 0} gives {@code x = (a + s) / b} with
 * {@code s >= 0}, and the coefficients in s must have it. A fact is used once on each branch.
 */
final class Elimination {
    /** Says that a polynomial is at least zero, or above it. */
    record Fact(Polynomial value, boolean strict) {}

    private static final int MAX_STEPS = 400;

    private final BitSet nonNegative = new BitSet();
    private final BitSet positive = new BitSet();
    private final List<Fact> bounds = new ArrayList<>();
    private final Budget budget;
    private int steps;

    Elimination(List<Fact> facts, Budget budget) {
        this.budget = budget;
        for (Fact fact : facts) {
            Map.Entry<Monomial, BigInteger> last =
                    fact.value.terms().entrySet().stream().reduce((a, b) -> b).orElse(null);
            int constant = fact.value.constant().signum();
            boolean fromBelow = last != null
                    && last.getKey().degree() == 1
                    && last.getValue().signum() > 0
                    && fact.value.size() == (constant < 0 ? 2 : 1);
            if (fromBelow) {
                int variable = fact.value.variables()[0];
                nonNegative.set(variable);
                positive.set(variable, positive.get(variable) || fact.strict || constant < 0);
            }
            if (!fromBelow || constant < 0) {
                bounds.add(fact);
            }
        }
        bounds.sort(Comparator.comparingInt(fact -> fact.value.size()));
    }

    boolean proves(Polynomial value, boolean strict) {
        steps = 0;
        return proves(value, strict, bounds);
    }

    private boolean proves(Polynomial value, boolean strict, List<Fact> facts) {
        if (byCoefficients(value, strict)) {
            return true;
        }
        if (byCoefficients(value.negate(), !strict)) {
            return false;
        }
        for (Fact fact : facts) {
            if ((fact.strict || !strict) && byCoefficients(value.minus(fact.value), false)) {
                return true;
            }
        }
        BitSet present = new BitSet();
        for (int variable : value.variables()) {
            present.set(variable);
        }
        for (Fact fact : facts) {
            for (int variable : fact.value.variables()) {
                if (present.get(variable) && steps < MAX_STEPS && eliminate(value, strict, facts, fact, variable)) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean byCoefficients(Polynomial value, boolean strict) {
        budget.spend(1 + value.size() / 2);
        boolean above = false;
        for (Map.Entry<Monomial, BigInteger> term : value.terms().entrySet()) {
            Monomial monomial = term.getKey();
            if (term.getValue().signum() < 0
                    || monomial.variables().anyMatch(i -> !nonNegative.get(i) && monomial.degreeIn(i) % 2 != 0)) {
                return false;
            }
            above = above || monomial.variables().allMatch(positive::get);
        }
        return above || !strict;
    }

    private boolean eliminate(Polynomial value, boolean strict, List<Fact> facts, Fact fact, int variable) {
        List<Polynomial> line = fact.value.coefficientsIn(variable);
        if (line.size() != 2) {
            return false;
        }
        List<Fact> rest = new ArrayList<>(facts);
        rest.remove(fact);
        List<Polynomial> coefficients = value.coefficientsIn(variable);
        boolean equality = rest.remove(new Fact(fact.value.negate(), false));
        boolean upper = byCoefficients(line.get(1).negate(), true);
        if (!upper && !byCoefficients(line.get(1), true)) {
            return false;
        }
        // A bound is of no use on the side where the polynomial is plainly largest.
        if (!equality
                && !strict
                && coefficients.stream().skip(1).allMatch(c -> byCoefficients(upper ? c : c.negate(), false))) {
            return false;
        }
        steps++;
        Polynomial a = upper ? line.get(0) : line.get(0).negate();
        Polynomial b = upper ? line.get(1).negate() : line.get(1);
        if (upper && nonNegative.get(variable)) {
            Fact implied = new Fact(a, fact.strict || positive.get(variable));
            if (!byCoefficients(a, implied.strict)) {
                rest.add(0, implied);
            }
            List<Polynomial> bernstein = bernstein(coefficients, a, b);
            return equality
                    ? proves(bernstein.get(bernstein.size() - 1), strict, rest)
                    : onInterval(bernstein, strict, positive.get(variable), fact.strict, rest);
        }
        List<Polynomial> shifted = shifted(coefficients, a, b, upper);
        return equality ? proves(shifted.get(0), strict, rest) : onRay(shifted, strict, fact.strict, rest);
    }

    private boolean onInterval(
            List<Polynomial> coefficients, boolean strict, boolean aboveZero, boolean belowOne, List<Fact> facts) {
        if (!coefficients.stream().allMatch(c -> proves(c, false, facts))) {
            return false;
        }
        return !strict
                || ((aboveZero && belowOne)
                        ? coefficients.stream().anyMatch(c -> proves(c, true, facts))
                        : (aboveZero || proves(coefficients.get(0), true, facts))
                                && (belowOne || proves(coefficients.get(coefficients.size() - 1), true, facts)));
    }

    private boolean onRay(List<Polynomial> coefficients, boolean strict, boolean aboveZero, List<Fact> facts) {
        return coefficients.stream().allMatch(c -> proves(c, false, facts))
                && (!strict
                        || coefficients.stream()
                                .limit(aboveZero ? coefficients.size() : 1)
                                .anyMatch(c -> proves(c, true, facts)));
    }

    /** Returns the coefficients of t^k (1 - t)^(n - k) in b^n p(t a / b). */
    private List<Polynomial> bernstein(List<Polynomial> p, Polynomial a, Polynomial b) {
        int degree = p.size() - 1;
        List<Polynomial> sum = new ArrayList<>();
        for (int k = 0; k <= degree; k++) {
            // Multiplying the lower terms by t + (1 - t) raises their degree.
            sum.add(p.get(k).timesPower(a, k, budget).timesPower(b, degree - k, budget));
            for (int j = k; j > 0; j--) {
                sum.set(j, sum.get(j).plus(sum.get(j - 1)));
            }
        }
        return sum;
    }

    /** Returns the coefficients of s^k in b^n p((a + s) / b), or with -s for s if {@code down}. */
    private List<Polynomial> shifted(List<Polynomial> p, Polynomial a, Polynomial b, boolean down) {
        int degree = p.size() - 1;
        List<Polynomial> sum = new ArrayList<>();
        for (int k = degree; k >= 0; k--) {
            sum.add(Polynomial.ZERO);
            for (int j = sum.size() - 1; j >= 0; j--) {
                Polynomial lower = j == 0
                        ? p.get(k).timesPower(b, degree - k, budget)
                        : down ? sum.get(j - 1).negate() : sum.get(j - 1);
                sum.set(j, sum.get(j).times(a, budget).plus(lower));
            }
        }
        return sum;
    }
}
