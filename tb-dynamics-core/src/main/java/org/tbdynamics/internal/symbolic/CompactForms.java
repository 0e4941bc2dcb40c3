package org.tbdynamics.internal.symbolic;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * Writes rational functions in the sums that a reader already knows, such as the total rate of leaving a compartment. A
 * polynomial is divided by each such sum and by each variable, and the quotient and remainder that factor best are
 * written in the same way. For one thread.
 */
public final class CompactForms {
    private static final long WORK = 2_000_000;

    /** A polynomial of up to this many terms is written by its two most promising divisions, and a longer by one. */
    private static final int SEARCHED_WIDELY = 24;

    /** The cost of a longer polynomial is only estimated, since most that are compared are never written. */
    private static final int COSTED_EXACTLY = 30;

    /** A difference costs more than a sum, whose sign a reader can see. */
    private static final double SUBTRACTION = 0.5;

    /** What each symbol of a familiar sum adds to its cost, which is low since the sum may get a name. */
    private static final double FAMILIAR_SYMBOL = 0.2;

    /** Larger coefficients are written as decimals, if the model has decimals. */
    private static final BigInteger LARGEST_WHOLE = BigInteger.valueOf(1000);

    private record Written(Expression expression, double cost) {}

    private record Division(FactoredRational multiple, FactoredRational remainder, double estimate) {}

    private final RationalAlgebra algebra;
    private final SignProver signs;
    private final Budget budget = new Budget(WORK);
    private final Set<Polynomial> familiar = new LinkedHashSet<>();
    private final Set<Polynomial> upright = new HashSet<>();
    private final Map<Integer, Double> typical = new HashMap<>();
    private final Map<Polynomial, BigInteger> scales = new HashMap<>();
    private final Map<Polynomial, Written> known = new HashMap<>();

    public CompactForms(RationalAlgebra algebra, SignProver signs) {
        this.algebra = algebra;
        this.signs = signs;
    }

    /** Takes the sums among the factors of a function as familiar. */
    public void familiar(FactoredRational function) {
        function.powers().keySet().stream().filter(factor -> factor.size() > 1).forEach(familiar::add);
    }

    /** Takes a sum as familiar, and writes it this way round where it can, as R0 - 1 and not 1 - R0. */
    public void upright(Polynomial sum) {
        familiar(algebra.of(sum));
        upright.add(sum);
    }

    /** Gives a variable a typical value. A sum is written so that it is positive at such values. */
    public void typical(int variable, double value) {
        typical.put(variable, value);
    }

    public Expression write(FactoredRational function) {
        return product(function, true).expression;
    }

    /** Returns about how many symbols a function takes when written. */
    public double cost(FactoredRational function) {
        return function.powers().keySet().stream()
                .filter(factor -> factor.uses(any -> true))
                .mapToDouble(factor ->
                        discounted(factor, factor.size() > COSTED_EXACTLY ? symbols(factor) : sum(factor).cost))
                .sum();
    }

    /** Returns a quick bound on the {@link #cost}. */
    private double estimate(FactoredRational function) {
        return function.powers().keySet().stream()
                .mapToDouble(factor -> discounted(factor, symbols(factor)))
                .sum();
    }

    private double discounted(Polynomial sum, double cost) {
        return familiar.contains(sum) || familiar.contains(sum.negate())
                ? Math.min(cost, 1 + FAMILIAR_SYMBOL * Math.min(cost, 10))
                : cost;
    }

    private boolean looksNegative(Polynomial sum) {
        int sign = signs.sign(sum);
        return sign != SignProver.UNKNOWN
                ? sign < 0
                : !upright.contains(sum)
                        && !sum.uses(variable -> !typical.containsKey(variable))
                        && sum.at(NumberArrays.tabulate(algebra.variableCount(), v -> typical.getOrDefault(v, 1.0)))
                                        .sum()
                                < 0;
    }

    private static int symbols(Polynomial polynomial) {
        return polynomial.terms().keySet().stream()
                .mapToInt(monomial -> Math.max(1, monomial.degree()))
                .sum();
    }

    /** Writes a product. If it stands alone, a minus sign goes into a factor that has no sign of its own. */
    private Written product(FactoredRational function, boolean alone) {
        int sign = function.sign();
        Map<Polynomial, Integer> powers = new LinkedHashMap<>();
        for (Map.Entry<Polynomial, Integer> entry : function.powers().entrySet()) {
            Polynomial factor = entry.getKey();
            boolean turned = factor.size() > 1 && (upright.contains(factor.negate()) || looksNegative(factor));
            powers.put(turned ? factor.negate() : factor, entry.getValue());
            sign *= turned && entry.getValue() % 2 != 0 ? -1 : 1;
        }
        Optional<Polynomial> open = powers.keySet().stream()
                .filter(factor -> !factor.hasOneSign() && signs.sign(factor) == SignProver.UNKNOWN)
                .filter(factor -> powers.getOrDefault(factor, 0) % 2 != 0)
                .min(Comparator.comparing(upright::contains));
        if (sign < 0 && open.isPresent() && (alone || !upright.contains(open.get()))) {
            powers.put(open.get().negate(), powers.remove(open.get()));
            sign = 1;
        }
        BigInteger[] number = {BigInteger.ONE, BigInteger.ONE};
        List<Expression> factors = new ArrayList<>();
        double cost = 0;
        for (Polynomial factor : powers.keySet().stream()
                .sorted(Comparator.comparingInt(Polynomial::size)
                        .thenComparing(factor -> factor.terms().lastKey()))
                .sorted(Comparator.comparing(factor -> upright.contains(factor) || upright.contains(factor.negate())))
                .toList()) {
            int power = powers.getOrDefault(factor, 0);
            BigInteger scale = factor.uses(any -> true) ? scale(factor) : factor.constant();
            number[power > 0 ? 0 : 1] = number[power > 0 ? 0 : 1].multiply(scale.pow(Math.abs(power)));
            if (factor.uses(any -> true)) {
                Written written = sum(factor);
                Expression base = written.expression;
                if (base.operator() == Operator.SUM && base.operands().stream().allMatch(CompactForms::isNegated)) {
                    base = Expression.of(Operator.SUM, Lists.map(base.operands(), Expression::negate));
                    sign *= power % 2 == 0 ? 1 : -1;
                }
                Expression raised = base.pow(Expression.of(Math.abs(power)));
                factors.add(power > 0 ? raised : Expression.of(Operator.RECIPROCAL, List.of(raised)));
                cost += discounted(factor, written.cost);
            }
        }
        factors.add(0, number(number[0], number[1]));
        Expression product = Expression.of(Operator.PRODUCT, factors);
        return new Written(sign == 0 ? Expression.ZERO : sign < 0 ? product.negate() : product, Math.max(1, cost));
    }

    /** Returns what a sum is divided by when written: its last coefficient if they are cleared decimals, and else 1. */
    private BigInteger scale(Polynomial sum) {
        return scales.computeIfAbsent(
                sum,
                same -> sum.terms().values().stream().anyMatch(this::isClearedDecimal)
                        ? Objects.requireNonNull(sum.terms().get(sum.terms().lastKey()))
                                .abs()
                        : BigInteger.ONE);
    }

    private boolean isClearedDecimal(BigInteger coefficient) {
        return algebra.hasFractions() && coefficient.abs().compareTo(LARGEST_WHOLE) >= 0;
    }

    private Expression number(BigInteger above, BigInteger below) {
        BigInteger common = above.gcd(below);
        return isClearedDecimal(above.divide(common)) || isClearedDecimal(below.divide(common))
                ? decimal(above, below)
                : decimal(above, common).dividedBy(decimal(below, common));
    }

    private static Expression decimal(BigInteger above, BigInteger below) {
        return Expression.of(new BigDecimal(above)
                .divide(new BigDecimal(below), MathContext.DECIMAL128)
                .doubleValue());
    }

    /** Writes a polynomial divided by its {@link #scale}. */
    private Written sum(Polynomial polynomial) {
        Written best = known.get(polynomial);
        if (best != null) {
            return best;
        }
        best = expanded(polynomial);
        if (polynomial.size() > 2
                && scale(polynomial).equals(BigInteger.ONE)
                && polynomial.terms().lastKey().degree() > 1) {
            for (Division division :
                    algebra.attempt(budget, () -> divisions(polynomial)).orElse(List.of())) {
                Written first = product(division.multiple, false);
                Written second = product(division.remainder, false);
                double cost = first.cost
                        + second.cost
                        + (isNegated(first.expression) == isNegated(second.expression) ? 0 : SUBTRACTION);
                if (cost < best.cost) {
                    List<Expression> terms = new ArrayList<>(List.of(first.expression));
                    boolean whole = second.expression.operator() != Operator.SUM
                            || familiar.containsAll(division.remainder.powers().keySet());
                    terms.addAll(whole ? List.of(second.expression) : second.expression.operands());
                    best = new Written(add(terms), cost);
                }
            }
        }
        known.put(polynomial, best);
        return best;
    }

    private List<Division> divisions(Polynomial polynomial) {
        BitSet own = Indexing.setOf(Arrays.stream(polynomial.variables()));
        List<Polynomial> divisors = new ArrayList<>(
                Lists.filter(familiar, sum -> sum.size() < polynomial.size() && !sum.uses(v -> !own.get(v))));
        own.stream().forEach(variable -> divisors.add(Polynomial.variable(variable)));
        List<Division> found = new ArrayList<>();
        Set<Polynomial> tried = new HashSet<>();
        for (Polynomial divisor : divisors) {
            for (int variable : divisor.variables()) {
                Polynomial quotient = quotient(polynomial, divisor, variable);
                Polynomial remainder = polynomial.minus(quotient.times(divisor, budget));
                if (Math.max(quotient.size(), remainder.size()) < polynomial.size() && tried.add(remainder)) {
                    FactoredRational multiple = algebra.of(quotient).times(algebra.of(divisor));
                    FactoredRational rest = algebra.of(remainder);
                    found.add(new Division(multiple, rest, estimate(multiple) + estimate(rest)));
                }
            }
        }
        return found.stream()
                .sorted(Comparator.comparingDouble(Division::estimate))
                .limit(polynomial.size() <= SEARCHED_WIDELY ? 2 : 1)
                .toList();
    }

    /** Divides as polynomials in one variable, for as long as the leading coefficients divide. */
    private Polynomial quotient(Polynomial polynomial, Polynomial divisor, int variable) {
        int least = divisor.degreeIn(variable);
        Polynomial leading = divisor.select(monomial -> monomial.degreeIn(variable) == least);
        Polynomial quotient = Polynomial.ZERO;
        Polynomial rest = polynomial;
        while (rest.degreeIn(variable) >= least) {
            int degree = rest.degreeIn(variable);
            Polynomial part = rest.select(monomial -> monomial.degreeIn(variable) == degree)
                    .trialDivision(leading, budget);
            if (part == null) {
                break;
            }
            quotient = quotient.plus(part);
            rest = rest.minus(part.times(divisor, budget));
        }
        return quotient;
    }

    private Written expanded(Polynomial polynomial) {
        BigInteger scale = scale(polynomial);
        List<Expression> terms = new ArrayList<>();
        polynomial.terms().forEach((monomial, coefficient) -> {
            List<Expression> factors = new ArrayList<>(List.of(decimal(coefficient.abs(), scale)));
            monomial.variables()
                    .distinct()
                    .forEach(v -> factors.add(algebra.atom(v).pow(Expression.of(monomial.degreeIn(v)))));
            Expression term = Expression.of(Operator.PRODUCT, factors);
            terms.add(coefficient.signum() < 0 ? term.negate() : term);
        });
        return new Written(add(terms), symbols(polynomial) + (polynomial.hasOneSign() ? 0 : SUBTRACTION));
    }

    /** Adds with the positive terms first. */
    private static Expression add(List<Expression> terms) {
        return Expression.of(
                Operator.SUM,
                terms.stream()
                        .sorted(Comparator.comparing(CompactForms::isNegated))
                        .toList());
    }

    /** Returns whether a term is written with a minus sign. */
    public static boolean isNegated(Expression term) {
        return term.operator() == Operator.NEGATION || (term.operator() == Operator.NUMBER && term.value() < 0);
    }
}
