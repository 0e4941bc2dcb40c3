package org.tbdynamics.internal.math.exact;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.exact.Elimination.Fact;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.util.Indexing;

/**
 * Proves the signs of rational functions from assumed inequalities. A true answer is a proof, and a false one says
 * nothing. A name has no sign until one is assumed. A sign holds wherever the function is defined: whether a divisor
 * can be zero is a question of its own. For one thread.
 */
public final class Signs {
    private final Algebra algebra;
    private final List<Fact> facts;
    private final Map<Integer, List<Fact>> functions = new HashMap<>();
    private final Map<BitSet, Elimination> byFunctions = new HashMap<>();

    /** Assumes nothing. */
    public Signs(Algebra algebra) {
        this(algebra, List.of());
    }

    private Signs(Algebra algebra, List<Fact> facts) {
        this.algebra = algebra;
        this.facts = facts;
    }

    /** Also assumes that a value is defined and at least zero. */
    public Signs assumingNonNegative(Ratio value) {
        return assuming(value, false);
    }

    /** Also assumes that a value is defined and above zero. */
    public Signs assumingPositive(Ratio value) {
        return assuming(value, true);
    }

    /** Also assumes comparisons joined by {@code &&}, in which some names have values. Other conditions add nothing. */
    public Signs assuming(Expression condition, Map<String, Ratio> values) {
        List<Expression> sides = condition.operands();
        Operator operator = condition.operator();
        return switch (operator) {
            case AND -> assuming(sides.get(0), values).assuming(sides.get(1), values);
            case GREATER, GREATER_OR_EQUAL ->
                assuming(algebra.of(sides.get(0).minus(sides.get(1)), values), operator == Operator.GREATER);
            case LESS, LESS_OR_EQUAL ->
                assuming(algebra.of(sides.get(1).minus(sides.get(0)), values), operator == Operator.LESS);
            case EQUAL -> {
                Ratio difference = algebra.of(sides.get(0).minus(sides.get(1)), values);
                yield assuming(difference, false).assuming(difference.negate(), false);
            }
            default -> this;
        };
    }

    public boolean isNonNegative(Ratio value) {
        return holds(value, false) || isZero(value);
    }

    public boolean isPositive(Ratio value) {
        return holds(value, true);
    }

    /** Returns whether a value is zero identically, or by the assumptions. */
    public boolean isZero(Ratio value) {
        if (value.isNumber()) {
            return value.isZero();
        }
        Elimination known = knownOf(value);
        return value.factors().entrySet().stream()
                .filter(factor -> factor.getValue() > 0)
                .map(Map.Entry::getKey)
                .anyMatch(factor -> known.proves(factor, false) && known.proves(factor.negate(), false));
    }

    private Signs assuming(Ratio value, boolean strict) {
        if (value.isNumber()) {
            return this;
        }
        // Factors that are certainly not zero, and of a known sign, are divided out.
        Elimination known = knownOf(value);
        Polynomial rest = value.scale().signum() > 0 ? Polynomial.ONE : Polynomial.ONE.negate();
        for (Map.Entry<Polynomial, Integer> factor : value.factors().entrySet()) {
            int power = factor.getValue();
            boolean mayBeZero = power > 0 && !strict;
            if (known.proves(factor.getKey().negate(), mayBeZero)) {
                rest = power % 2 == 0 ? rest : rest.negate();
            } else if (!known.proves(factor.getKey(), mayBeZero)) {
                rest = rest.timesPower(factor.getKey(), Math.abs(power), algebra.budget());
            }
        }
        List<Fact> more = new ArrayList<>(facts);
        if (strict) {
            // No factor of a positive value is zero.
            value.factors().keySet().stream()
                    .flatMap(factor -> Stream.of(factor, factor.negate()))
                    .filter(factor -> known.proves(factor, false) && !known.proves(factor, true))
                    .forEach(factor -> more.add(new Fact(factor, true)));
        }
        Fact fact = new Fact(rest, strict);
        if (rest.variables().length > 0 && !more.contains(fact)) {
            more.add(fact);
        }
        return new Signs(algebra, List.copyOf(more));
    }

    private boolean holds(Ratio value, boolean strict) {
        if (value.isNumber()) {
            return value.scale().signum() >= (strict ? 1 : 0);
        }
        Elimination known = knownOf(value);
        Polynomial rest = value.scale().signum() > 0 ? Polynomial.ONE : Polynomial.ONE.negate();
        List<Polynomial> unknown = new ArrayList<>();
        for (Map.Entry<Polynomial, Integer> entry : value.factors().entrySet()) {
            Polynomial factor = entry.getKey();
            boolean odd = entry.getValue() % 2 != 0;
            boolean notZero = strict && entry.getValue() > 0;
            if ((!odd && !notZero) || known.proves(factor, notZero)) {
                continue;
            }
            if (known.proves(factor.negate(), notZero)) {
                rest = odd ? rest.negate() : rest;
            } else {
                unknown.addAll(odd ? List.of(factor) : List.of(factor, factor));
            }
        }
        if (unknown.size() == 1) {
            return false;
        }
        for (Polynomial factor : unknown) {
            rest = rest.times(factor, algebra.budget());
        }
        return known.proves(rest, strict);
    }

    /** Adds what is known of the functions in a value, such as that exp(-x) lies in (0, 1]. */
    private Elimination knownOf(Ratio value) {
        BitSet present = Indexing.setOf(
                value.dependencies().stream().filter(i -> !algebra.arguments(i).isEmpty()));
        Elimination known = byFunctions.get(present);
        if (known == null) {
            List<Fact> all = new ArrayList<>(facts);
            present.stream().forEach(i -> all.addAll(functions.containsKey(i) ? functions.get(i) : factsOfFunction(i)));
            known = new Elimination(all, algebra.budget());
            byFunctions.put(present, known);
        }
        return known;
    }

    private List<Fact> factsOfFunction(int variable) {
        Polynomial self = Polynomial.variable(variable);
        List<Ratio> arguments = algebra.arguments(variable);
        Ratio a = arguments.get(0);
        Ratio b = arguments.get(arguments.size() - 1);
        Operator operator = algebra.operator(variable);
        List<Fact> found = new ArrayList<>();
        for (boolean strict : new boolean[] {true, false}) {
            boolean signed = switch (operator) {
                case EXP -> true;
                case SQRT, ABS -> !strict || isPositive(a);
                case POWER, TANH, ATAN -> holds(a, strict);
                case LOG -> holds(a.minus(algebra.one()), strict);
                case MIN -> holds(a, strict) && holds(b, strict);
                case MAX -> holds(a, strict) || holds(b, strict);
                case IF -> holds(arguments.get(1), strict) && holds(b, strict);
                default -> operator.isCondition() && !strict;
            };
            if (signed) {
                found.add(new Fact(self, strict));
                break;
            }
        }
        Ratio value = algebra.variable(variable);
        Stream.concat(
                        upperBounds(operator, a, b).stream().map(above -> above.minus(value)),
                        lowerBounds(operator, a, b).stream().map(value::minus))
                .filter(gap -> gap.select((factor, power) -> power < 0).factors().keySet().stream()
                        .allMatch(divisor -> isNonNegative(algebra.of(divisor))))
                .forEach(gap -> found.add(new Fact(gap.numerator(), false)));
        functions.put(variable, found);
        return found;
    }

    private List<Ratio> lowerBounds(Operator operator, Ratio a, Ratio b) {
        Ratio one = algebra.one();
        return switch (operator) {
            case EXP -> isNonNegative(a) ? List.of(one, one.plus(a)) : List.of(one.plus(a));
            case POWER -> isNonNegative(a.minus(one)) && isNonNegative(b) ? List.of(one) : List.of();
            case SQRT -> isNonNegative(a.minus(one)) ? List.of(one) : List.of();
            case MAX -> List.of(a, b);
            case SIN, COS, TANH -> List.of(one.negate());
            default -> List.of();
        };
    }

    private List<Ratio> upperBounds(Operator operator, Ratio a, Ratio b) {
        Ratio one = algebra.one();
        return switch (operator) {
            case EXP -> isNonNegative(a.negate()) ? List.of(one) : List.of();
            case POWER -> isNonNegative(a.minus(one)) && isNonNegative(b.negate()) ? List.of(one) : List.of();
            case LOG -> List.of(a.minus(one));
            case TANH -> isNonNegative(a) ? List.of(one, a) : List.of(one);
            case ATAN -> isNonNegative(a) ? List.of(a) : List.of();
            case MIN -> List.of(a, b);
            case SIN, COS -> List.of(one);
            default -> operator.isCondition() ? List.of(one) : List.of();
        };
    }
}
