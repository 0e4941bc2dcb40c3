package org.tbdynamics.internal.math.exact;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hipparchus.fraction.BigFraction;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lists;

/**
 * Reads expressions as exact rational functions. It numbers the variables: names, and whatever is not rational, such as
 * exp(-m I). Relations among those are unknown to it, so it may miss an identity but never finds a false one. All the
 * arithmetic is charged to one budget, and throws {@link Budget.Exhausted} past it. For one thread.
 */
public final class Algebra {
    private static final int MAX_POWER = 32;

    private record Variable(Operator operator, String name, List<Ratio> arguments) {}

    private final Budget budget;
    private final List<Variable> variables = new ArrayList<>();
    private final Map<Variable, Integer> indices = new HashMap<>();

    /** Starts with no variables. */
    public Algebra(Budget budget) {
        this.budget = budget;
    }

    public Budget budget() {
        return budget;
    }

    public Ratio zero() {
        return of(BigFraction.ZERO);
    }

    public Ratio one() {
        return of(BigFraction.ONE);
    }

    public Ratio of(long number) {
        return of(new BigFraction(number));
    }

    public Ratio of(BigFraction number) {
        return new Ratio(this, number, Map.of());
    }

    public Ratio of(Polynomial polynomial) {
        return Ratio.of(this, polynomial, Set.of());
    }

    /** Reads an expression, taking each number as the decimal that it prints as. */
    public Ratio of(Expression expression) {
        return of(expression, Map.of());
    }

    /** Reads an expression in which some names have values. */
    public Ratio of(Expression expression, Map<String, Ratio> values) {
        Interruption.check("exact arithmetic");
        return expression.fold((Expression node, List<Ratio> operands) -> switch (node.operator()) {
            case NUMBER -> of(Rationals.decimal(node.value()));
            case NAME -> {
                Ratio value = values.get(node.name());
                yield value != null ? value : variable(node.name());
            }
            default -> apply(node.operator(), operands);
        });
    }

    public Ratio sum(List<Ratio> terms) {
        return terms.stream().reduce(zero(), Ratio::plus);
    }

    /** Returns the number of a name, giving it the next one if it is new. */
    public int index(String name) {
        return index(new Variable(Operator.NAME, name, List.of()));
    }

    public Ratio variable(String name) {
        return variable(index(name));
    }

    public Ratio variable(int index) {
        return new Ratio(this, BigFraction.ONE, Map.of(Polynomial.variable(index), 1));
    }

    /** Returns the function that a variable stands for, or {@link Operator#NAME}. */
    public Operator operator(int variable) {
        return variables.get(variable).operator;
    }

    /** Returns the arguments of the function that a variable stands for; a name has none. */
    public List<Ratio> arguments(int variable) {
        return variables.get(variable).arguments;
    }

    /** Applies an operator. What has no rational value becomes a variable. */
    public Ratio apply(Operator operator, List<Ratio> operands) {
        Ratio a = operands.get(0);
        Ratio b = operands.get(operands.size() - 1);
        boolean numbers = a.isNumber() && b.isNumber();
        int order = numbers ? a.scale().compareTo(b.scale()) : 0;
        Ratio known = switch (operator) {
            case SUM -> sum(operands);
            case PRODUCT -> operands.stream().reduce(one(), Ratio::times);
            case NEGATION -> a.negate();
            case RECIPROCAL -> a.pow(-1);
            case POWER -> power(a, b);
            case EXP, COS -> a.isZero() ? one() : null;
            case LOG -> a.equals(one()) ? zero() : null;
            case SQRT -> a.isZero() || a.equals(one()) ? a : null;
            case SIN, ATAN, TANH -> a.isZero() ? a : null;
            case ABS -> numbers ? of(a.scale().abs()) : null;
            case MIN -> numbers ? (order <= 0 ? a : b) : null;
            case MAX -> numbers ? (order >= 0 ? a : b) : null;
            case LESS -> numbers ? of(order < 0 ? 1 : 0) : null;
            case LESS_OR_EQUAL -> numbers ? of(order <= 0 ? 1 : 0) : null;
            case GREATER -> numbers ? of(order > 0 ? 1 : 0) : null;
            case GREATER_OR_EQUAL -> numbers ? of(order >= 0 ? 1 : 0) : null;
            case EQUAL -> numbers ? of(order == 0 ? 1 : 0) : null;
            case NOT_EQUAL -> numbers ? of(order != 0 ? 1 : 0) : null;
            case IF -> a.isNumber() ? operands.get(a.isZero() ? 2 : 1) : null;
            default -> null;
        };
        return known != null ? known : variable(index(new Variable(operator, "", List.copyOf(operands))));
    }

    private @Nullable Ratio power(Ratio base, Ratio exponent) {
        BigFraction n = exponent.scale();
        if (exponent.isNumber() && n.isInteger() && n.abs().compareTo(new BigFraction(MAX_POWER)) <= 0) {
            return base.pow(n.getNumerator().intValueExact());
        }
        return base.equals(one()) || (base.isZero() && exponent.isNumber() && n.signum() > 0) ? base : null;
    }

    /** Returns the derivative of one variable, which may be a function, by another. */
    Ratio derivative(int of, int by) {
        List<Ratio> arguments = arguments(of);
        if (of == by || arguments.stream().noneMatch(a -> a.dependencies().get(by))) {
            return of == by ? one() : zero();
        }
        Ratio self = variable(of);
        Ratio a = arguments.get(0);
        Ratio inner = a.derivative(by);
        return switch (operator(of)) {
            case EXP -> self.times(inner);
            case LOG -> inner.dividedBy(a);
            case SQRT -> inner.dividedBy(self.times(of(2)));
            case TANH -> inner.times(one().minus(self.pow(2)));
            case ATAN -> inner.dividedBy(one().plus(a.pow(2)));
            case SIN -> inner.times(apply(Operator.COS, arguments));
            case COS -> inner.times(apply(Operator.SIN, arguments)).negate();
            case POWER -> {
                Ratio b = arguments.get(1);
                Ratio ofExponent = b.derivative(by).times(apply(Operator.LOG, List.of(a)));
                yield self.times(b.times(inner).dividedBy(a).plus(ofExponent));
            }
            default -> throw Exceptions.notApplicable(self + " may have no derivative");
        };
    }

    Expression write(Ratio ratio) {
        BigFraction scale = ratio.scale();
        List<Expression> above = new ArrayList<>();
        List<Expression> below = new ArrayList<>();
        ratio.factors()
                .forEach((factor, power) -> (power > 0 ? above : below).add(power(write(factor), Math.abs(power))));
        above.add(0, Rationals.expression(scale.abs()));
        Expression size = Expression.of(Operator.PRODUCT, above);
        size = below.isEmpty() ? size : size.dividedBy(Expression.of(Operator.PRODUCT, below));
        return scale.signum() < 0 ? size.negate() : size;
    }

    private Expression write(Polynomial polynomial) {
        List<Expression> terms = new ArrayList<>();
        polynomial.terms().forEach((monomial, coefficient) -> {
            Expression term = Rationals.expression(new BigFraction(coefficient.abs()));
            for (int i : monomial.variables().distinct().toArray()) {
                Variable variable = variables.get(i);
                Expression base = variable.arguments.isEmpty()
                        ? Expression.named(variable.name)
                        : Expression.of(variable.operator, Lists.map(variable.arguments, Ratio::toExpression));
                term = term.times(power(base, monomial.degreeIn(i)));
            }
            terms.add(coefficient.compareTo(BigInteger.ZERO) < 0 ? term.negate() : term);
        });
        return Expression.of(Operator.SUM, terms);
    }

    private static Expression power(Expression base, int exponent) {
        return exponent == 1 ? base : base.pow(Expression.of(exponent));
    }

    /** Charges for an operation on two fractions, whose common divisor costs as the square of their length. */
    void spend(BigFraction a, BigFraction b) {
        long words = (bits(a) + bits(b)) / 256;
        budget.spend(1 + words * words);
    }

    static long bits(BigFraction value) {
        return (long) value.getNumerator().bitLength() + value.getDenominator().bitLength();
    }

    private int index(Variable variable) {
        return indices.computeIfAbsent(variable, added -> {
            variables.add(added);
            return variables.size() - 1;
        });
    }
}
