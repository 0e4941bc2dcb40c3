package org.tbdynamics.internal.math.exact;

import java.math.BigInteger;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import org.hipparchus.fraction.BigFraction;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.polynomial.Monomial;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.util.Exceptions;

/**
 * An exact rational function of the variables of one {@link Algebra}: a fraction times whole powers of polynomials.
 * Factors cancel, so an identity holds where no divisor is zero. The factors need not be irreducible: {@link #equals}
 * compares how two ratios are written, and {@link #isSameAs} their values. Immutable.
 */
public final class Ratio {
    private final Algebra algebra;
    private final BigFraction scale;

    /** Each is a variable or a sum without a common factor, and has a positive first coefficient. */
    private final Map<Polynomial, Integer> factors;

    Ratio(Algebra algebra, BigFraction scale, Map<Polynomial, Integer> factors) {
        this.algebra = algebra;
        this.scale = scale;
        this.factors = scale.signum() == 0 ? Map.of() : Collections.unmodifiableMap(factors);
    }

    /** Takes the common number and variables out of a polynomial, and any of some likely factors. */
    static Ratio of(Algebra algebra, Polynomial polynomial, Set<Polynomial> likely) {
        if (polynomial.isZero()) {
            return algebra.zero();
        }
        Monomial first = polynomial.terms().firstKey();
        Monomial shared = polynomial.terms().keySet().stream().reduce(first, Monomial::common);
        BigInteger content = polynomial.terms().values().stream()
                .reduce(BigInteger.ZERO, (a, b) -> a.equals(BigInteger.ONE) ? a : a.gcd(b))
                .multiply(BigInteger.valueOf(
                        polynomial.terms().values().iterator().next().signum()));
        Map<Polynomial, Integer> factors = new LinkedHashMap<>();
        shared.variables().forEach(variable -> factors.merge(Polynomial.variable(variable), 1, Integer::sum));
        Polynomial rest =
                Objects.requireNonNull(polynomial.dividedBy(Polynomial.of(content, shared), algebra.budget()));
        for (Polynomial factor : likely) {
            while (factor.size() > 1 && rest.size() > 1) {
                Polynomial quotient = rest.dividedBy(factor, algebra.budget());
                if (quotient == null) {
                    break;
                }
                factors.merge(factor, 1, Integer::sum);
                rest = quotient;
            }
        }
        if (!rest.equals(Polynomial.ONE)) {
            factors.merge(rest, 1, Integer::sum);
        }
        return new Ratio(algebra, new BigFraction(content), factors);
    }

    public Algebra algebra() {
        return algebra;
    }

    public boolean isZero() {
        return scale.signum() == 0;
    }

    /** Returns whether the two are the same function. */
    public boolean isSameAs(Ratio other) {
        return equals(other) || minus(other).isZero();
    }

    /** Returns whether this is written as a number, which {@link #scale} then is. */
    public boolean isNumber() {
        return factors.isEmpty();
    }

    /** Returns the number that multiplies the factors. */
    public BigFraction scale() {
        return scale;
    }

    /** Returns the factors with their powers, which are negative for divisors. */
    public Map<Polynomial, Integer> factors() {
        return factors;
    }

    /** Returns the product of the factors that pass a test, with their powers, and without the scale. */
    public Ratio select(BiPredicate<Polynomial, Integer> test) {
        Map<Polynomial, Integer> kept = new LinkedHashMap<>(factors);
        kept.entrySet().removeIf(factor -> !test.test(factor.getKey(), factor.getValue()));
        return new Ratio(algebra, BigFraction.ONE, kept);
    }

    public Ratio negate() {
        return new Ratio(algebra, scale.negate(), factors);
    }

    public Ratio plus(Ratio other) {
        requireSameAlgebra(other);
        if (isZero() || other.isZero()) {
            return isZero() ? other : this;
        }
        if (factors.equals(other.factors)) {
            algebra.spend(scale, other.scale);
            return new Ratio(algebra, scale.add(other.scale), factors);
        }
        Set<Polynomial> all = new LinkedHashSet<>(factors.keySet());
        all.addAll(other.factors.keySet());
        Map<Polynomial, Integer> shared = new LinkedHashMap<>();
        all.forEach(f -> shared.put(f, Math.min(factors.getOrDefault(f, 0), other.factors.getOrDefault(f, 0))));
        shared.values().removeIf(power -> power == 0);
        BigInteger first = scale.getDenominator();
        BigInteger second = other.scale.getDenominator();
        Ratio common = new Ratio(
                algebra,
                new BigFraction(BigInteger.ONE, first.divide(first.gcd(second)).multiply(second)),
                shared);
        Polynomial sum =
                dividedBy(common).numerator().plus(other.dividedBy(common).numerator());
        all.removeIf(factor -> shared.getOrDefault(factor, 0) >= 0);
        return common.times(of(algebra, sum, all));
    }

    public Ratio minus(Ratio other) {
        return plus(other.negate());
    }

    public Ratio times(Ratio other) {
        requireSameAlgebra(other);
        algebra.spend(scale, other.scale);
        Map<Polynomial, Integer> product = new LinkedHashMap<>(factors);
        other.factors.forEach((factor, power) -> product.merge(factor, power, Math::addExact));
        product.values().removeIf(power -> power == 0);
        return new Ratio(algebra, scale.multiply(other.scale), product);
    }

    /** Returns the quotient, or throws if the divisor is identically zero. */
    public Ratio dividedBy(Ratio other) {
        return times(other.pow(-1));
    }

    /** Returns a whole power, or throws for a negative power of zero. */
    public Ratio pow(int exponent) {
        if (exponent < 0 && isZero()) {
            throw Exceptions.notApplicable("a formula divides by zero");
        }
        long size = Math.abs((long) exponent);
        algebra.budget().spend(size * size * (Algebra.bits(scale) / 64));
        Map<Polynomial, Integer> powers = new LinkedHashMap<>();
        if (exponent != 0) {
            factors.forEach((factor, power) -> {
                algebra.budget().spend(size * Math.abs(power));
                powers.put(factor, Math.multiplyExact(power, exponent));
            });
        }
        return new Ratio(algebra, exponent == 0 ? BigFraction.ONE : scale.pow(exponent), powers);
    }

    /** Returns the numerator, multiplied out. */
    public Polynomial numerator() {
        return expand(scale.getNumerator(), 1);
    }

    /** Returns the denominator, multiplied out. */
    public Polynomial denominator() {
        return expand(scale.getDenominator(), -1);
    }

    /** Returns the same function with every factor cancelled that divides the numerator. */
    public Ratio cancelled() {
        Map<Polynomial, Integer> divisors = new LinkedHashMap<>(factors);
        divisors.values().removeIf(power -> power > 0);
        Set<Polynomial> likely = new LinkedHashSet<>(divisors.keySet());
        likely.addAll(factors.keySet());
        return of(algebra, numerator(), likely)
                .times(new Ratio(algebra, new BigFraction(BigInteger.ONE, scale.getDenominator()), divisors));
    }

    /** Returns the variables that it is written in. A function such as exp(x) is one, and hides its argument. */
    public BitSet variables() {
        BitSet variables = new BitSet();
        factors.keySet()
                .forEach(factor -> factor.terms()
                        .keySet()
                        .forEach(monomial -> monomial.variables().forEach(variables::set)));
        return variables;
    }

    /** Returns the variables, and those in the arguments of its functions. */
    public BitSet dependencies() {
        BitSet all = variables();
        variables().stream().forEach(i -> algebra.arguments(i).forEach(argument -> all.or(argument.dependencies())));
        return all;
    }

    /** Replaces variables, all at once and inside functions too. Throws if a divisor becomes identically zero. */
    public Ratio substitute(Map<Integer, Ratio> replacements) {
        Map<Integer, Ratio> changed = new TreeMap<>();
        variables().stream().forEach(i -> {
            Ratio value = replacements.get(i);
            List<Ratio> arguments = algebra.arguments(i);
            if (value != null) {
                changed.put(i, value);
            } else if (!arguments.isEmpty()) {
                changed.put(
                        i,
                        algebra.apply(
                                algebra.operator(i),
                                arguments.stream()
                                        .map(argument -> argument.substitute(replacements))
                                        .toList()));
            }
        });
        if (changed.isEmpty()) {
            return this;
        }
        Ratio product = algebra.of(scale);
        for (Map.Entry<Polynomial, Integer> factor : factors.entrySet()) {
            product = product.times(substitute(factor.getKey(), changed).pow(factor.getValue()));
        }
        return product;
    }

    private Ratio substitute(Polynomial polynomial, Map<Integer, Ratio> changed) {
        for (int variable : polynomial.variables()) {
            Ratio value = changed.get(variable);
            if (value != null) {
                List<Polynomial> coefficients = polynomial.coefficientsIn(variable);
                Ratio sum = algebra.zero();
                for (int power = coefficients.size() - 1; power >= 0; power--) {
                    sum = sum.times(value).plus(substitute(coefficients.get(power), changed));
                }
                return sum;
            }
        }
        return algebra.of(polynomial);
    }

    /** Returns the partial derivative. Throws if the variable is inside a function with a corner or a jump. */
    public Ratio derivative(int variable) {
        Ratio sum = algebra.zero();
        for (Map.Entry<Polynomial, Integer> factor : factors.entrySet()) {
            Ratio inner = algebra.zero();
            for (int through : factor.getKey().variables()) {
                Ratio chain = algebra.derivative(through, variable);
                List<Polynomial> coefficients =
                        chain.isZero() ? List.of() : factor.getKey().coefficientsIn(through);
                for (int power = 1; power < coefficients.size(); power++) {
                    inner = inner.plus(algebra.of(coefficients.get(power))
                            .times(algebra.of(power))
                            .times(algebra.variable(through).pow(power - 1))
                            .times(chain));
                }
            }
            sum = sum.plus(inner.times(algebra.of(factor.getValue())).dividedBy(algebra.of(factor.getKey())));
        }
        return times(sum);
    }

    /** Writes it so that {@link Algebra#of(Expression)} reads back the same function. */
    public Expression toExpression() {
        return algebra.write(this);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Ratio that
                && algebra.equals(that.algebra)
                && scale.equals(that.scale)
                && factors.equals(that.factors);
    }

    @Override
    public int hashCode() {
        return 31 * scale.hashCode() + factors.hashCode();
    }

    @Override
    public String toString() {
        return toExpression().toString();
    }

    private Polynomial expand(BigInteger number, int side) {
        Polynomial product = Polynomial.of(number);
        for (Map.Entry<Polynomial, Integer> factor : factors.entrySet()) {
            product = product.timesPower(factor.getKey(), side * factor.getValue(), algebra.budget());
        }
        return product;
    }

    private void requireSameAlgebra(Ratio other) {
        if (!algebra.equals(other.algebra)) {
            throw new IllegalArgumentException("the ratios are of different algebras");
        }
    }
}
