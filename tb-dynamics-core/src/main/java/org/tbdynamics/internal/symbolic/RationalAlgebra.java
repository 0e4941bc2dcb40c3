package org.tbdynamics.internal.symbolic;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lists;

/**
 * Exact arithmetic on rational functions, which are kept in factors and in lowest terms. The variables are atoms:
 * names, and functions that are not rational. For one thread.
 */
public final class RationalAlgebra {
    private static final int HIGHEST_POWER = 24;
    private static final int LARGEST_DENOMINATOR = 400;

    /** A polynomial with more terms is beyond any use, and ends the work at once. */
    private static final int MOST_TERMS = 6000;

    private static final long WORK_OF_AN_IDENTITY = 5_000_000;
    private static final int LARGEST_TRIAL_DIVISOR = 100;

    /** A factor, and its value at a fixed point of whole numbers, which divides that of any multiple. */
    private record Divisor(Polynomial polynomial, BigInteger value) {}

    private final List<Expression> atoms = new ArrayList<>();
    private final Map<Object, Integer> indices = new HashMap<>();
    private final Map<Polynomial, FactoredRational> factored = new HashMap<>();

    /** The sums met as factors, shortest first. */
    private final List<Divisor> seen = new ArrayList<>();

    private Budget budget;
    private boolean metFractions;

    /** Allows about this many operations on terms, after which any method throws {@link Budget.Exhausted}. */
    public RationalAlgebra(long operations) {
        budget = new Budget(operations);
    }

    /** Returns whether an expression is 0 for all values of its names, as a rational function of its atoms. */
    public static boolean isIdenticallyZero(Expression expression) {
        return new RationalAlgebra(WORK_OF_AN_IDENTITY).of(expression).isZero();
    }

    /** Does optional work on another budget, and returns nothing if that runs out. */
    public <T> Optional<T> attempt(Budget allowed, Supplier<T> work) {
        Budget outer = budget;
        budget = allowed;
        try {
            return Optional.of(work.get());
        } catch (Budget.Exhausted e) {
            return Optional.empty();
        } finally {
            budget = outer;
        }
    }

    /** Returns the index of the variable that an expression is taken for, which is new on first use. */
    public int variable(Expression atom) {
        return variable(atom, atom);
    }

    public Expression atom(int variable) {
        return atoms.get(variable);
    }

    /** Returns whether a number was read that is not whole, so that large coefficients may be only cleared decimals. */
    boolean hasFractions() {
        return metFractions;
    }

    public int variableCount() {
        return atoms.size();
    }

    /** Returns a variable as a function. */
    public static FactoredRational symbol(int variable) {
        return FactoredRational.of(Polynomial.variable(variable));
    }

    /** Reads an expression. */
    public FactoredRational of(Expression expression) {
        return expression.fold((node, operands) -> switch (node.operator()) {
            case NUMBER -> of(node.value());
            case NAME -> symbol(variable(node));
            case NEGATION -> operands.get(0).negate();
            case SUM -> sum(operands);
            case PRODUCT -> operands.stream().reduce(FactoredRational.ONE, FactoredRational::times);
            case RECIPROCAL -> operands.get(0).pow(-1);
            default -> function(node, operands);
        });
    }

    /** Returns a finite number as a simple fraction that rounds to it, or else as the decimal that it prints as. */
    public FactoredRational of(double number) {
        if (!Double.isFinite(number)) {
            throw Exceptions.notApplicable("a formula has a number that is not finite");
        }
        for (int below = 1; below <= LARGEST_DENOMINATOR; below++) {
            double above = Math.rint(number * below);
            if (above / below == number && Math.abs(above) <= Integer.MAX_VALUE) {
                metFractions |= below > 1;
                return whole(BigInteger.valueOf((long) above)).over(whole(BigInteger.valueOf(below)));
            }
        }
        metFractions = true;
        BigDecimal decimal = BigDecimal.valueOf(number);
        return whole(decimal.unscaledValue()).times(whole(BigInteger.TEN).pow(-decimal.scale()));
    }

    /** Factors a polynomial. */
    public FactoredRational of(Polynomial polynomial) {
        if (polynomial.isZero()) {
            return FactoredRational.ZERO;
        }
        FactoredRational product = factored.get(polynomial);
        if (product == null) {
            Interruption.check("the derivation of formulas");
            budget.spend(polynomial.size() > MOST_TERMS ? Integer.MAX_VALUE : 10L * polynomial.size());
            product = factor(polynomial);
            factored.put(polynomial, product);
        }
        return product;
    }

    public FactoredRational sum(List<FactoredRational> all) {
        List<FactoredRational> terms = Lists.filter(all, term -> !term.isZero());
        if (terms.size() <= 1) {
            return terms.isEmpty() ? FactoredRational.ZERO : terms.get(0);
        }
        FactoredRational common = FactoredRational.common(terms, true);
        Polynomial sum = Polynomial.ZERO;
        for (FactoredRational term : terms) {
            sum = sum.plus(term.over(common).expand(budget));
        }
        return common.times(of(sum));
    }

    public FactoredRational minus(FactoredRational first, FactoredRational second) {
        return sum(List.of(first, second.negate()));
    }

    /** Returns the numerator multiplied out, with the sign. */
    public Polynomial numerator(FactoredRational function) {
        Polynomial product = function.select((factor, power) -> power > 0).expand(budget);
        return function.sign() < 0 ? product.negate() : product;
    }

    public Polynomial denominator(FactoredRational function) {
        return function.isZero() ? Polynomial.ONE : below(function).expand(budget);
    }

    /** Puts a value for a variable. */
    public FactoredRational substitute(FactoredRational function, int variable, FactoredRational value) {
        if (!function.uses(v -> v == variable)) {
            return function;
        }
        Polynomial above = numerator(value);
        Polynomial under = denominator(value);
        FactoredRational result = new FactoredRational(function.sign(), Map.of());
        for (Map.Entry<Polynomial, Integer> entry : function.powers().entrySet()) {
            Polynomial factor = entry.getKey();
            int degree = factor.degreeIn(variable);
            FactoredRational changed = degree == 0
                    ? FactoredRational.of(factor)
                    : factor.size() == 1
                            ? value
                            : of(factor.substitute(variable, above, under, budget))
                                    .over(below(value).pow(degree));
            result = result.times(changed.pow(entry.getValue()));
        }
        return result;
    }

    /** Puts values for several variables, one after the other. */
    public FactoredRational substitute(FactoredRational function, Map<Integer, FactoredRational> values) {
        FactoredRational result = function;
        for (Map.Entry<Integer, FactoredRational> value : values.entrySet()) {
            result = substitute(result, value.getKey(), value.getValue());
        }
        return result;
    }

    /** Returns the partial derivative, with every other atom held constant. */
    public FactoredRational derivative(FactoredRational function, int variable) {
        List<FactoredRational> terms = new ArrayList<>();
        function.powers()
                .forEach((factor, power) -> terms.add(
                        of(factor.derivative(variable)).times(of(power)).over(FactoredRational.of(factor))));
        return function.times(sum(terms));
    }

    /** Returns the root of a polynomial that is of degree one in a variable. */
    public FactoredRational root(Polynomial linear, int variable) {
        List<Polynomial> coefficients = linear.coefficientsIn(variable);
        return of(coefficients.get(0)).negate().over(of(coefficients.get(1)));
    }

    private static FactoredRational below(FactoredRational function) {
        return function.isZero()
                ? FactoredRational.ONE
                : function.select((factor, power) -> power < 0).pow(-1);
    }

    private int variable(Object key, Expression atom) {
        return indices.computeIfAbsent(key, same -> {
            atoms.add(atom);
            return atoms.size() - 1;
        });
    }

    private FactoredRational function(Expression node, List<FactoredRational> operands) {
        if (node.operator() == Operator.POWER) {
            for (int power = -HIGHEST_POWER; power <= HIGHEST_POWER; power++) {
                if (operands.get(1).equals(of(power))) {
                    return operands.get(0).pow(power);
                }
            }
        }
        if (node.names().isEmpty()) {
            return of(node.evaluate(Map.of()));
        }
        return symbol(variable(List.of(node.operator(), operands), node));
    }

    /** Tries the factors met before, which are most of those there are, and of which the factoriser can miss powers. */
    private FactoredRational factor(Polynomial polynomial) {
        FactoredRational product = FactoredRational.ONE;
        Polynomial rest = polynomial;
        BigInteger value = valueOf(polynomial);
        budget.spend(seen.size() / 4);
        for (Divisor divisor : seen) {
            while (rest.size() > 1 && value.remainder(divisor.value).signum() == 0) {
                Polynomial quotient = rest.trialDivision(divisor.polynomial, budget);
                if (quotient == null) {
                    break;
                }
                product = product.times(FactoredRational.of(divisor.polynomial));
                rest = quotient;
                value = value.divide(divisor.value);
            }
        }
        for (Polynomial factor : PolynomialFactoriser.thoroughly(rest, budget)) {
            product = product.times(factor.uses(any -> true) ? FactoredRational.of(factor) : whole(factor.constant()));
            BigInteger own = factor.size() > 1 ? valueOf(factor) : BigInteger.ZERO;
            if (own.signum() != 0) {
                int place = 0;
                while (place < seen.size() && seen.get(place).polynomial.size() <= factor.size()) {
                    place++;
                }
                seen.add(place, new Divisor(factor, own));
            }
        }
        return product;
    }

    private static BigInteger valueOf(Polynomial polynomial) {
        return polynomial.atWhole(v -> (int) (1009 + (v + 1L) * (v + 7) * 7919 % 30011));
    }

    /** Splits off the small primes, so that whole numbers cancel. */
    private static FactoredRational whole(BigInteger number) {
        FactoredRational product = new FactoredRational(number.signum(), Map.of());
        BigInteger rest = number.abs();
        for (int trial = 2; trial <= LARGEST_TRIAL_DIVISOR && rest.bitLength() > 1; trial++) {
            BigInteger prime = BigInteger.valueOf(trial);
            while (rest.mod(prime).signum() == 0) {
                product = product.times(FactoredRational.of(Polynomial.of(prime)));
                rest = rest.divide(prime);
            }
        }
        return product.times(FactoredRational.of(Polynomial.of(rest)));
    }
}
