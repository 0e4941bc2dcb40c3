package org.tbdynamics.internal.symbolic;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.util.Exceptions;

/** A sign times whole powers of polynomials. The map must not be changed; a sign of 0 stands for the number 0. */
public record FactoredRational(int sign, Map<Polynomial, Integer> powers) {
    public static final FactoredRational ZERO = new FactoredRational(0, Map.of());
    public static final FactoredRational ONE = new FactoredRational(1, Map.of());

    static FactoredRational of(Polynomial factor) {
        if (factor.isZero()) {
            return ZERO;
        }
        if (factor.size() == 1 && factor.constant().signum() < 0) {
            return of(factor.negate()).negate();
        }
        return factor.isOne() ? ONE : new FactoredRational(1, Map.of(factor, 1));
    }

    /** Returns what all the terms share: with all their denominators, or with only those that each has. */
    static FactoredRational common(List<FactoredRational> terms, boolean allDenominators) {
        Map<Polynomial, Integer> shared = new LinkedHashMap<>();
        Set<Polynomial> factors = new LinkedHashSet<>();
        boolean negative = true;
        for (FactoredRational term : terms) {
            factors.addAll(term.powers.keySet());
            negative &= term.sign < 0;
        }
        for (Polynomial factor : factors) {
            int least = Integer.MAX_VALUE;
            int greatest = Integer.MIN_VALUE;
            for (FactoredRational term : terms) {
                int own = term.power(factor);
                least = Math.min(least, own);
                greatest = Math.max(greatest, own);
            }
            int power = least > 0 || allDenominators ? least : Math.min(0, greatest);
            if (power != 0) {
                shared.put(factor, power);
            }
        }
        return new FactoredRational(negative ? -1 : 1, shared);
    }

    public int power(Polynomial factor) {
        return powers.getOrDefault(factor, 0);
    }

    public FactoredRational negate() {
        return new FactoredRational(-sign, powers);
    }

    public FactoredRational times(FactoredRational other) {
        Map<Polynomial, Integer> both = new LinkedHashMap<>(powers);
        other.powers.forEach((factor, power) -> both.merge(factor, power, Integer::sum));
        both.values().removeIf(power -> power == 0);
        return sign * other.sign == 0 ? ZERO : new FactoredRational(sign * other.sign, both);
    }

    public FactoredRational pow(int exponent) {
        if (exponent == 0) {
            return ONE;
        }
        if (sign == 0 && exponent < 0) {
            throw Exceptions.notApplicable("the formula divides by zero");
        }
        Map<Polynomial, Integer> raised = new LinkedHashMap<>(powers);
        raised.replaceAll((factor, power) -> power * exponent);
        return new FactoredRational(exponent % 2 == 0 ? sign * sign : sign, raised);
    }

    /** Returns {@code this / other}. */
    public FactoredRational over(FactoredRational other) {
        return times(other.pow(-1));
    }

    public boolean isZero() {
        return sign == 0;
    }

    /** Returns the product of the factors that pass a test, given each with its power. The sign is left out. */
    public FactoredRational select(BiPredicate<Polynomial, Integer> test) {
        Map<Polynomial, Integer> kept = new LinkedHashMap<>(powers);
        kept.entrySet().removeIf(factor -> !test.test(factor.getKey(), factor.getValue()));
        return new FactoredRational(sign * sign, kept);
    }

    /** Returns whether any factor has a variable that passes a test. */
    public boolean uses(IntPredicate variable) {
        for (Polynomial factor : powers.keySet()) {
            if (factor.uses(variable)) {
                return true;
            }
        }
        return false;
    }

    /** Returns the number of terms in all the factors. */
    public int terms() {
        return powers.keySet().stream().mapToInt(Polynomial::size).sum();
    }

    /** Multiplies out a product that has no denominator. */
    Polynomial expand(Budget budget) {
        Polynomial product = Polynomial.of(BigInteger.valueOf(sign));
        for (Map.Entry<Polynomial, Integer> factor : powers.entrySet()) {
            product = product.timesPower(factor.getKey(), factor.getValue(), budget);
        }
        return product;
    }

    /** Returns a bound on the number of terms when multiplied out. */
    double expandedSize() {
        return powers.entrySet().stream()
                .mapToDouble(f -> Math.pow(f.getKey().size(), f.getValue()))
                .reduce(1, (a, b) -> a * b);
    }
}
