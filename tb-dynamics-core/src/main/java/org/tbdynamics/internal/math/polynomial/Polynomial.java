package org.tbdynamics.internal.math.polynomial;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A polynomial in numbered variables with whole coefficients, in exact arithmetic. Immutable. */
public final class Polynomial {
    /** The number 0. */
    public static final Polynomial ZERO = new Polynomial(new TreeMap<>());

    /** The number 1. */
    public static final Polynomial ONE = of(BigInteger.ONE);

    /**
     * The value {@code sum * 2^exponent}, whose range is not that of a double.
     *
     * @param size the sum of the absolute values of the terms, on the same scale
     */
    public record Value(double sum, double size, int exponent) {
        /** Returns the value as a fraction of its terms: 0 if it has none, and NaN if it is unknown. */
        public double relative() {
            return size == 0 ? 0 : sum / size;
        }

        /** Returns the quotient, which is 0 or infinite if a double cannot hold it. */
        public double dividedBy(Value divisor) {
            return Math.scalb(sum / divisor.sum, exponent - divisor.exponent);
        }
    }

    private final NavigableMap<Monomial, BigInteger> terms;

    /** The hash code, or 0 until it is first asked for. */
    private int knownHash;

    private volatile int @Nullable [] knownVariables;

    private Polynomial(NavigableMap<Monomial, BigInteger> terms) {
        this.terms = terms;
    }

    /** Returns a constant. */
    public static Polynomial of(BigInteger constant) {
        return of(constant, Monomial.ONE);
    }

    /** Returns a variable. */
    public static Polynomial variable(int index) {
        return of(BigInteger.ONE, Monomial.of(index, 1));
    }

    public static Polynomial of(BigInteger coefficient, Monomial monomial) {
        TreeMap<Monomial, BigInteger> single = new TreeMap<>();
        add(single, monomial, coefficient);
        return new Polynomial(single);
    }

    /** Returns whether this is 0. */
    public boolean isZero() {
        return terms.isEmpty();
    }

    public boolean isOne() {
        return terms.size() == 1 && constant().equals(BigInteger.ONE);
    }

    /** Returns whether no two coefficients differ in sign. */
    public boolean hasOneSign() {
        int signs = 0;
        for (BigInteger coefficient : terms.values()) {
            signs += coefficient.signum();
        }
        return Math.abs(signs) == size();
    }

    /** Returns the term without variables. */
    public BigInteger constant() {
        return terms.getOrDefault(Monomial.ONE, BigInteger.ZERO);
    }

    /** Returns {@code this + other}. */
    public Polynomial plus(Polynomial other) {
        if (isZero() || other.isZero()) {
            return isZero() ? other : this;
        }
        TreeMap<Monomial, BigInteger> sum = new TreeMap<>(terms);
        other.terms.forEach((monomial, coefficient) -> add(sum, monomial, coefficient));
        return new Polynomial(sum);
    }

    /** Returns {@code this - other}. */
    public Polynomial minus(Polynomial other) {
        return plus(other.negate());
    }

    /** Returns {@code -this}. */
    public Polynomial negate() {
        TreeMap<Monomial, BigInteger> negated = new TreeMap<>(terms);
        negated.replaceAll((monomial, coefficient) -> coefficient.negate());
        return new Polynomial(negated);
    }

    /** Returns {@code this * other}. */
    public Polynomial times(Polynomial other, Budget budget) {
        if (isZero() || other.isZero()) {
            return ZERO;
        }
        budget.spend(work(other));
        if (isOne() || other.isOne()) {
            return isOne() ? other : this;
        }
        TreeMap<Monomial, BigInteger> product = new TreeMap<>();
        terms.forEach((m, a) -> other.terms.forEach((n, b) -> add(product, m.times(n), a.multiply(b))));
        return new Polynomial(product);
    }

    /** Multiplies by a base as many times as the count is above zero. */
    public Polynomial timesPower(Polynomial base, int count, Budget budget) {
        Polynomial product = this;
        for (int i = 0; i < count; i++) {
            product = product.times(base, budget);
        }
        return product;
    }

    /** Returns the quotient, or null if the division leaves a remainder. */
    public @Nullable Polynomial dividedBy(Polynomial divisor, Budget budget) {
        if (isZero() || divisor.isOne()) {
            return this;
        }
        budget.spend(work(divisor));
        return divide(divisor, 0, budget);
    }

    /**
     * As {@link #dividedBy}, for a divisor that is only a guess: it pays for each step, since most guesses fail early.
     */
    public @Nullable Polynomial trialDivision(Polynomial divisor, Budget budget) {
        if (isZero()) {
            return this;
        }
        if (terms.lastKey().dividedBy(divisor.terms.lastKey()) == null
                || terms.firstKey().dividedBy(divisor.terms.firstKey()) == null) {
            return null;
        }
        budget.spend(size());
        return divide(divisor, work(divisor) / size(), budget);
    }

    private @Nullable Polynomial divide(Polynomial divisor, long step, Budget budget) {
        Map.Entry<Monomial, BigInteger> leading = divisor.terms.lastEntry();
        Monomial[] monomials = divisor.terms.keySet().toArray(new Monomial[0]);
        BigInteger[] coefficients = divisor.terms.values().toArray(new BigInteger[0]);
        TreeMap<Monomial, BigInteger> rest = new TreeMap<>(terms);
        TreeMap<Monomial, BigInteger> quotient = new TreeMap<>();
        while (!rest.isEmpty()) {
            Map.Entry<Monomial, BigInteger> top = rest.pollLastEntry();
            Monomial monomial = top.getKey().dividedBy(leading.getKey());
            BigInteger[] parts = top.getValue().divideAndRemainder(leading.getValue());
            if (monomial == null || parts[1].signum() != 0) {
                return null;
            }
            budget.spend(step);
            quotient.put(monomial, parts[0]);
            BigInteger factor = parts[0].negate();
            for (int i = 0; i < monomials.length - 1; i++) {
                add(rest, monomials[i].times(monomial), coefficients[i].multiply(factor));
            }
        }
        return new Polynomial(quotient);
    }

    /** Returns the coefficients of the powers of a variable, from the zeroth up; none for 0. */
    public List<Polynomial> coefficientsIn(int variable) {
        List<Polynomial> coefficients = new ArrayList<>();
        terms.forEach((monomial, coefficient) -> {
            int power = monomial.degreeIn(variable);
            while (coefficients.size() <= power) {
                coefficients.add(new Polynomial(new TreeMap<>()));
            }
            Monomial rest = power == 0 ? monomial : monomial.without(Monomial.of(variable, power));
            coefficients.get(power).terms.put(rest, coefficient);
        });
        return coefficients;
    }

    /** Returns the value at a point. Exponents are kept apart, so that no term overflows or underflows. */
    public Value at(double[] point) {
        int[] exponents = new int[point.length];
        Arrays.setAll(exponents, i -> Math.getExponent(point[i]));
        double[] mantissas = new double[point.length];
        Arrays.setAll(mantissas, i -> Math.scalb(point[i], -exponents[i]));
        double sum = 0;
        double size = 0;
        int exponent = 0;
        for (Map.Entry<Monomial, BigInteger> term : terms.entrySet()) {
            int bits = term.getValue().bitLength();
            double mantissa =
                    Dyadic.toDouble(term.getValue(), bits) * term.getKey().at(mantissas);
            if (mantissa != 0) {
                int own = bits + term.getKey().weighted(exponents);
                int common = size == 0 ? own : Math.max(own, exponent);
                double value = Math.scalb(mantissa, own - common);
                sum = Math.scalb(sum, exponent - common) + value;
                size = Math.scalb(size, exponent - common) + Math.abs(value);
                exponent = common;
            }
        }
        return new Value(sum, size, exponent);
    }

    /** Returns the exact value at a point of whole numbers. */
    public BigInteger atWhole(IntUnaryOperator point) {
        BigInteger sum = BigInteger.ZERO;
        for (Map.Entry<Monomial, BigInteger> term : terms.entrySet()) {
            sum = sum.add(term.getKey().timesValueAt(term.getValue(), point));
        }
        return sum;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Polynomial that && hashCode() == that.hashCode() && terms.equals(that.terms);
    }

    @Override
    public int hashCode() {
        int hash = knownHash;
        if (hash != 0) {
            return hash;
        }
        for (Map.Entry<Monomial, BigInteger> term : terms.entrySet()) {
            hash = 1_000_003 * hash
                    + 31 * term.getKey().hashCode()
                    + term.getValue().hashCode();
        }
        knownHash = hash;
        return hash;
    }

    /** Returns the terms, lowest degree first. */
    public SortedMap<Monomial, BigInteger> terms() {
        return Collections.unmodifiableSortedMap(terms);
    }

    public int size() {
        return terms.size();
    }

    /** Returns the variables in ascending order. */
    public int[] variables() {
        return sharedVariables().clone();
    }

    private int[] sharedVariables() {
        int[] known = knownVariables;
        if (known == null) {
            BitSet all = new BitSet();
            for (Monomial monomial : terms.keySet()) {
                monomial.addVariablesTo(all);
            }
            known = new int[all.cardinality()];
            for (int i = 0, variable = -1; i < known.length; i++) {
                variable = all.nextSetBit(variable + 1);
                known[i] = variable;
            }
            knownVariables = known;
        }
        return known;
    }

    /** Returns whether any variable passes a test. */
    public boolean uses(IntPredicate test) {
        for (int variable : sharedVariables()) {
            if (test.test(variable)) {
                return true;
            }
        }
        return false;
    }

    /** Returns the highest power of a variable. */
    public int degreeIn(int variable) {
        int degree = 0;
        for (Monomial monomial : terms.keySet()) {
            degree = Math.max(degree, monomial.degreeIn(variable));
        }
        return degree;
    }

    /** Puts a fraction for a variable, and multiplies by its denominator to the {@link #degreeIn} that variable. */
    public Polynomial substitute(int variable, Polynomial numerator, Polynomial denominator, Budget budget) {
        List<Polynomial> coefficients = coefficientsIn(variable);
        Polynomial sum = ZERO;
        for (int power = coefficients.size() - 1; power >= 0; power--) {
            sum = sum.times(numerator, budget)
                    .plus(coefficients.get(power).timesPower(denominator, coefficients.size() - 1 - power, budget));
        }
        return sum;
    }

    /** Returns the partial derivative. */
    public Polynomial derivative(int variable) {
        TreeMap<Monomial, BigInteger> derived = new TreeMap<>();
        terms.forEach((monomial, coefficient) -> add(
                derived,
                monomial.without(Monomial.of(variable, 1)),
                coefficient.multiply(BigInteger.valueOf(monomial.degreeIn(variable)))));
        return new Polynomial(derived);
    }

    /** Returns the terms whose monomials pass a test. */
    public Polynomial select(Predicate<Monomial> test) {
        TreeMap<Monomial, BigInteger> kept = new TreeMap<>();
        for (Map.Entry<Monomial, BigInteger> term : terms.entrySet()) {
            if (test.test(term.getKey())) {
                kept.put(term.getKey(), term.getValue());
            }
        }
        return new Polynomial(kept);
    }

    /** Estimates the cost of a product: long coefficients cost as the square of their length. */
    private long work(Polynomial other) {
        long bits = (long) terms.firstEntry().getValue().bitLength()
                * other.terms.firstEntry().getValue().bitLength();
        return (long) size() * other.size() * (1 + bits / 400_000);
    }

    private static void add(Map<Monomial, BigInteger> sum, Monomial monomial, BigInteger coefficient) {
        if (sum.merge(monomial, coefficient, BigInteger::add).signum() == 0) {
            sum.remove(monomial);
        }
    }
}
