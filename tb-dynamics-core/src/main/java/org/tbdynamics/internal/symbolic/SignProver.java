package org.tbdynamics.internal.symbolic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.math.polynomial.Monomial;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.util.Indexing;

/**
 * Proves that a rational function has one sign for all values strictly inside the ranges of its variables. Each range
 * is mapped to the positive numbers, where a polynomial whose coefficients share a sign has that sign. A variable that
 * was given no range may have any sign. For one thread.
 */
public final class SignProver {
    /** The answer when no sign is proved, and for the function 0. */
    public static final int UNKNOWN = 0;

    private static final long WORK = 1_500_000;

    private record Range(double low, double high) {}

    private final RationalAlgebra algebra;
    private final Budget budget = new Budget(WORK);
    private final Map<Integer, Range> ranges = new HashMap<>();
    private final List<BitSet> simplices = new ArrayList<>();
    private final Map<Polynomial, Integer> known = new HashMap<>();
    private final int slack;

    public SignProver(RationalAlgebra algebra) {
        this.algebra = algebra;
        this.slack = algebra.variable(Expression.of(Double.POSITIVE_INFINITY));
        positive(slack);
    }

    public void positive(int variable) {
        within(variable, 0, Double.POSITIVE_INFINITY);
    }

    /** Gives a variable a range, whose lower end is finite. */
    public void within(int variable, double low, double high) {
        ranges.put(variable, new Range(low, high));
        known.clear();
    }

    /** Makes use of functions that are positive, where that says that some positive variables add up to less than 1. */
    public void learn(List<FactoredRational> positive) {
        List<BitSet> found = new ArrayList<>();
        for (FactoredRational function : positive) {
            FactoredRational open = undecided(function);
            if (open.powers().size() == 1) {
                Polynomial rest = Polynomial.ONE.minus(algebra.numerator(open));
                int[] members = rest.variables();
                Polynomial total =
                        Arrays.stream(members).mapToObj(Polynomial::variable).reduce(Polynomial.ZERO, Polynomial::plus);
                if (rest.equals(total) && Arrays.stream(members).allMatch(this::isPositive)) {
                    found.add(Indexing.setOf(Arrays.stream(members)));
                }
            }
        }
        found.sort(Comparator.comparingInt(BitSet::cardinality).reversed());
        for (BitSet members : found) {
            if (simplices.stream().noneMatch(members::intersects)) {
                simplices.add(members);
            }
        }
        known.clear();
    }

    /** Returns 1, -1 or {@link #UNKNOWN}. */
    public int sign(Polynomial polynomial) {
        Integer sign = known.get(polynomial);
        if (sign == null) {
            sign = algebra.attempt(budget, () -> prove(polynomial)).orElse(UNKNOWN);
            known.put(polynomial, sign);
        }
        return sign;
    }

    /** Returns 1, -1 or {@link #UNKNOWN}. */
    public int sign(FactoredRational function) {
        return sign(function, this::sign);
    }

    /** Returns the sign wherever another function is positive. */
    public int signGiven(FactoredRational function, FactoredRational positive) {
        FactoredRational open = undecided(positive);
        if (open.powers().size() != 1 || open.powers().containsValue(2)) {
            return sign(function) != UNKNOWN || positive.isZero() ? sign(function) : sign(function.over(positive));
        }
        Polynomial given = algebra.numerator(open);
        return sign(
                function,
                factor -> sign(factor) != UNKNOWN
                        ? sign(factor)
                        : algebra.attempt(budget, () -> proveGiven(factor, given))
                                .orElse(UNKNOWN));
    }

    /**
     * Returns a product with the sign of a function wherever that is defined: its factors of unknown sign, each to the
     * power 1 or 2.
     */
    public FactoredRational undecided(FactoredRational function) {
        FactoredRational open = new FactoredRational(function.sign(), Map.of());
        for (Map.Entry<Polynomial, Integer> factor : function.powers().entrySet()) {
            int sign = sign(factor.getKey());
            open = open.times(
                    (sign == UNKNOWN ? FactoredRational.of(factor.getKey()) : new FactoredRational(sign, Map.of()))
                            .pow(factor.getValue() % 2 == 0 ? 2 : 1));
        }
        return open;
    }

    private static int sign(FactoredRational function, ToIntFunction<Polynomial> ofFactor) {
        int sign = function.sign();
        for (Map.Entry<Polynomial, Integer> factor : function.powers().entrySet()) {
            int own = sign == UNKNOWN ? UNKNOWN : ofFactor.applyAsInt(factor.getKey());
            sign *= factor.getValue() % 2 == 0 ? own * own : own;
        }
        return sign;
    }

    private boolean isPositive(int variable) {
        Range range = ranges.get(variable);
        return range != null && range.low >= 0;
    }

    private int prove(Polynomial polynomial) {
        if (polynomial.isZero() || polynomial.uses(variable -> !ranges.containsKey(variable))) {
            return UNKNOWN;
        }
        Polynomial mapped = polynomial;
        if (!polynomial.hasOneSign() || polynomial.uses(variable -> !isPositive(variable))) {
            for (int variable : polynomial.variables()) {
                if (simplices.stream().noneMatch(members -> members.get(variable))) {
                    mapped = fromRange(mapped, variable);
                }
            }
            for (BitSet members : simplices) {
                mapped = fromSimplex(mapped, members);
            }
        }
        return mapped.hasOneSign() ? mapped.terms().values().iterator().next().signum() : UNKNOWN;
    }

    /** Puts low + t, or (low + high t) / (1 + t), for a variable. */
    private Polynomial fromRange(Polynomial polynomial, int variable) {
        Range range = Objects.requireNonNull(ranges.get(variable));
        boolean bounded = Double.isFinite(range.high);
        if (range.low == 0 && !bounded) {
            return polynomial;
        }
        FactoredRational t = RationalAlgebra.symbol(variable);
        FactoredRational value = bounded
                ? algebra.sum(List.of(
                                algebra.of(range.low), algebra.of(range.high).times(t)))
                        .over(algebra.sum(List.of(FactoredRational.ONE, t)))
                : algebra.sum(List.of(algebra.of(range.low), t));
        return polynomial.substitute(variable, algebra.numerator(value), algebra.denominator(value), budget);
    }

    /** Puts t_i / (1 + the sum of all t) for each member, and clears the denominator. */
    private Polynomial fromSimplex(Polynomial polynomial, BitSet members) {
        ToIntFunction<Monomial> degree =
                monomial -> (int) monomial.variables().filter(members::get).count();
        int highest =
                polynomial.terms().keySet().stream().mapToInt(degree).max().orElse(0);
        Polynomial total = members.stream().mapToObj(Polynomial::variable).reduce(Polynomial.ONE, Polynomial::plus);
        Polynomial mapped = Polynomial.ZERO;
        for (int k = 0; k <= highest; k++) {
            int wanted = k;
            mapped = mapped.times(total, budget)
                    .plus(polynomial.select(monomial -> degree.applyAsInt(monomial) == wanted));
        }
        return mapped;
    }

    /**
     * Where c v + e is positive, v is (z - e) / c if c is positive, and e / (-c (1 + z)) if c is negative and v
     * positive, for some positive z. Either leaves no condition, so any variable in which the condition is linear may
     * give a proof.
     */
    private int proveGiven(Polynomial polynomial, Polynomial positive) {
        if (polynomial.equals(positive) || polynomial.equals(positive.negate())) {
            return polynomial.equals(positive) ? 1 : -1;
        }
        Polynomial z = Polynomial.variable(slack);
        List<Integer> linear = Arrays.stream(positive.variables())
                .filter(v -> positive.degreeIn(v) == 1 && polynomial.degreeIn(v) > 0 && isPositive(v))
                .boxed()
                .sorted(Comparator.comparing(
                        v -> !positive.coefficientsIn(v).get(0).hasOneSign()))
                .toList();
        for (int variable : linear) {
            Polynomial e = positive.coefficientsIn(variable).get(0);
            Polynomial c = positive.coefficientsIn(variable).get(1);
            if (sign(c) != UNKNOWN) {
                int sign = prove(
                        sign(c) > 0
                                ? polynomial.substitute(variable, z.minus(e), c, budget)
                                : polynomial.substitute(
                                        variable, e, c.negate().times(Polynomial.ONE.plus(z), budget), budget));
                if (sign != UNKNOWN) {
                    return sign;
                }
            }
        }
        return UNKNOWN;
    }
}
