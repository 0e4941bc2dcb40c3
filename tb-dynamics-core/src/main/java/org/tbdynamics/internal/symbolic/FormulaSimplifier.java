package org.tbdynamics.internal.symbolic;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.util.Lists;

/**
 * Rewrites an expression as a person would: common factors pulled out and cancelled, and each sum either left as
 * partial fractions or put over one denominator and factored, whichever is shorter. For one thread.
 */
public final class FormulaSimplifier {
    private static final int MAX_EXPANDED = 600;
    private static final int HIGHEST_POWER = 8;
    private static final long WORK = 1_500_000;

    /** One value in two ways: the shortest found, and a single fraction, in which factors can be seen to cancel. */
    private record Form(FactoredRational shortest, FactoredRational flat) {
        static Form of(FactoredRational product) {
            return new Form(product, product);
        }
    }

    private final Budget budget = new Budget(WORK);
    private final ShortestForms spellings = new ShortestForms(budget);
    private final Map<List<Form>, Form> sums = new HashMap<>();

    /**
     * Returns a short form of an expression.
     *
     * @throws Budget.Exhausted once this and earlier calls have been too much work
     */
    public Expression tidy(Expression expression) {
        return write(expression.fold(this::form).shortest).simplify();
    }

    /** Returns the number of names and numbers in an expression. */
    public static long length(Expression expression) {
        return ShortestForms.length(expression);
    }

    private Form form(Expression node, List<Form> operands) {
        return switch (node.operator()) {
            case NUMBER -> Form.of(number(node.value()));
            case NAME -> Form.of(atom(node));
            case NEGATION ->
                new Form(operands.get(0).shortest.negate(), operands.get(0).flat.negate());
            case SUM -> sum(operands);
            case PRODUCT -> product(operands);
            case RECIPROCAL -> power(operands.get(0), -1);
            default -> {
                Expression last = node.operands().get(operands.size() - 1);
                if (node.operator() == Operator.POWER
                        && last.operator() == Operator.NUMBER
                        && isSmall(last.value(), HIGHEST_POWER)) {
                    yield power(operands.get(0), (int) last.value());
                }
                yield Form.of(
                        atom(Expression.of(node.operator(), Lists.map(operands, operand -> write(operand.shortest)))));
            }
        };
    }

    private FactoredRational number(double value) {
        if (isSmall(value, 1000)) {
            return FactoredRational.of(Polynomial.of(BigInteger.valueOf((long) value)));
        }
        return value < 0 ? number(-value).negate() : atom(Expression.of(value));
    }

    private Form power(Form base, int exponent) {
        // Nobody writes a fraction inside a denominator.
        boolean nested = exponent < 0 && length(base.flat) <= 2 * length(base.shortest);
        return new Form((nested ? base.flat : base.shortest).pow(exponent), base.flat.pow(exponent));
    }

    private Form product(List<Form> factors) {
        List<FactoredRational> chosen =
                new ArrayList<>(factors.stream().map(Form::shortest).toList());
        FactoredRational shortest = multiply(chosen);
        for (int i = 0; i < factors.size(); i++) {
            FactoredRational before = chosen.set(i, factors.get(i).flat);
            if (!before.equals(chosen.get(i)) && length(multiply(chosen)) < length(shortest)) {
                shortest = multiply(chosen);
            } else {
                chosen.set(i, before);
            }
        }
        return choose(shortest, multiply(factors.stream().map(Form::flat).toList()));
    }

    private Form sum(List<Form> all) {
        List<Form> terms = all.stream().filter(term -> term.flat.sign() != 0).toList();
        if (terms.size() <= 1) {
            return terms.isEmpty() ? Form.of(FactoredRational.ZERO) : terms.get(0);
        }
        Form known = sums.get(terms);
        if (known == null) {
            budget.spend(20L * terms.size());
            known = choose(
                    partial(terms),
                    overOneDenominator(terms.stream().map(Form::flat).toList()));
            sums.put(terms, known);
        }
        return known;
    }

    private FactoredRational partial(List<Form> terms) {
        FactoredRational common =
                FactoredRational.common(terms.stream().map(Form::shortest).toList(), false);
        return common.times(atom(group(divide(terms, common))));
    }

    private FactoredRational overOneDenominator(List<FactoredRational> terms) {
        FactoredRational common = FactoredRational.common(terms, true);
        List<Form> numerators = divide(terms.stream().map(Form::of).toList(), common);
        if (numerators.stream().mapToDouble(term -> term.flat.expandedSize()).sum() > MAX_EXPANDED) {
            return common.times(atom(group(numerators)));
        }
        Polynomial expanded =
                numerators.stream().map(term -> term.flat.expand(budget)).reduce(Polynomial.ZERO, Polynomial::plus);
        if (expanded.isZero()) {
            return FactoredRational.ZERO;
        }
        List<Polynomial> factors = PolynomialFactoriser.of(expanded, budget);
        if (expanded.size() > 1 && factors.contains(expanded)) {
            spellings.offer(expanded, group(numerators));
        }
        return common.times(multiply(factors.stream().map(FactoredRational::of).toList()));
    }

    /** Writes a sum, after joining the terms that share the factor whose repeats cost the most. */
    private Expression group(List<Form> terms) {
        List<Form> left = new ArrayList<>(terms);
        for (List<Form> joined = mostAlike(left); !joined.isEmpty(); joined = mostAlike(left)) {
            left.set(left.indexOf(joined.get(0)), Form.of(FactoredRational.ZERO));
            joined.subList(1, joined.size()).forEach(left::remove);
            left.set(left.indexOf(Form.of(FactoredRational.ZERO)), sum(joined));
            left.removeIf(term -> term.flat.sign() == 0);
        }
        return Expression.of(
                        Operator.SUM,
                        left.stream().map(term -> write(term.shortest)).toList())
                .simplify();
    }

    /** Returns some but not all of the terms, or none. */
    private List<Form> mostAlike(List<Form> terms) {
        Map<List<Object>, List<Form>> users = new LinkedHashMap<>();
        terms.forEach(term -> term.shortest
                .powers()
                .forEach((factor, power) -> users.computeIfAbsent(List.of(factor, power > 0), same -> new ArrayList<>())
                        .add(term)));
        return users.values().stream()
                .filter(group -> group.size() > 1 && group.size() < terms.size())
                .max(Comparator.comparingLong(group -> (group.size() - 1)
                        * length(FactoredRational.common(
                                group.stream().map(Form::shortest).toList(), false))))
                .orElse(List.of());
    }

    private Form choose(FactoredRational other, FactoredRational flat) {
        return new Form(flat.sign() == 0 || length(flat) <= length(other) ? flat : other, flat);
    }

    private FactoredRational atom(Expression expression) {
        return expression.is(0) ? FactoredRational.ZERO : FactoredRational.of(spellings.atom(expression));
    }

    private long length(FactoredRational product) {
        long length = 0;
        for (Polynomial factor : product.powers().keySet()) {
            length += length(spellings.of(factor));
        }
        budget.spend(length);
        return length;
    }

    /** Writes the plain factors before the bracketed ones. */
    private Expression write(FactoredRational product) {
        List<Expression> factors = new ArrayList<>();
        product.powers().entrySet().stream()
                .sorted(Comparator.comparingLong(factor -> length(spellings.of(factor.getKey()))))
                .forEach(factor -> {
                    Expression raised = spellings.of(factor.getKey()).pow(Expression.of(Math.abs(factor.getValue())));
                    factors.add(factor.getValue() > 0 ? raised : Expression.of(Operator.RECIPROCAL, List.of(raised)));
                });
        return Expression.of(product.sign()).times(Expression.of(Operator.PRODUCT, factors));
    }

    private static List<Form> divide(List<Form> terms, FactoredRational divisor) {
        FactoredRational inverse = divisor.pow(-1);
        return Lists.map(terms, term -> new Form(term.shortest.times(inverse), term.flat.times(inverse)));
    }

    private static FactoredRational multiply(List<FactoredRational> factors) {
        return factors.stream().reduce(FactoredRational.ONE, FactoredRational::times);
    }

    private static boolean isSmall(double value, int bound) {
        return value == Math.rint(value) && Math.abs(value) <= bound;
    }
}
