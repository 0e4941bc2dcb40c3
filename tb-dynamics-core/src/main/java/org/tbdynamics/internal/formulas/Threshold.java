package org.tbdynamics.internal.formulas;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.symbolic.FactoredRational;
import org.tbdynamics.internal.symbolic.RationalAlgebra;
import org.tbdynamics.internal.symbolic.SignProver;

/**
 * A reproduction number that is a rational function of the parameters, or the root of one, and formulas in terms of it.
 */
final class Threshold {
    private static final long WORK = 300_000;

    /** The name that is printed. */
    final Expression name;

    /** A function that is positive just when the number is above 1. */
    final FactoredRational excess;

    private final SymbolicSystem system;
    private final FactoredRational value;
    private final FactoredRational symbol;
    private final Budget budget = new Budget(WORK);

    private Threshold(SymbolicSystem system, Expression name, FactoredRational value, FactoredRational symbol) {
        this.system = system;
        this.name = name;
        this.value = value;
        this.symbol = symbol;
        this.excess = system.algebra.minus(value, FactoredRational.ONE);
        system.forms.familiar(value);
        system.forms.upright(system.algebra.numerator(system.algebra.minus(symbol, FactoredRational.ONE)));
    }

    /** Gives a formula a name, unless it is not in the parameters and conserved totals alone, or is a constant. */
    private static Optional<Threshold> of(SymbolicSystem system, String wanted, Expression formula) {
        boolean root = formula.operator() == Operator.SQRT;
        Expression rational = root ? formula.operands().get(0) : formula;
        if (rational.<Boolean>fold((node, inner) -> node.operator() == Operator.SQRT || inner.contains(true))) {
            return Optional.empty();
        }
        RationalAlgebra algebra = system.algebra;
        FactoredRational value = system.withoutDisease(system.read(rational));
        if (!value.uses(system::isParameter) || value.uses(system.moving::get)) {
            return Optional.empty();
        }
        system.forms.familiar(value);
        Expression written = system.forms.write(value);
        if (!root && written.operator() == Operator.NAME) {
            return Optional.of(new Threshold(system, written, value, value));
        }
        Expression name = Expression.named(system.fresh(wanted));
        system.derived.put(name.name(), root ? Expression.of(Operator.SQRT, List.of(written)) : written);
        int variable = algebra.variable(root ? name.pow(Expression.of(2)) : name);
        system.signs.positive(variable);
        return Optional.of(new Threshold(system, name, value, RationalAlgebra.symbol(variable)));
    }

    /** Names those of some formulas that can be. */
    static List<Threshold> all(SymbolicSystem system, Map<String, Expression> formulas) {
        List<Threshold> all = new ArrayList<>();
        formulas.forEach((name, formula) -> system.algebra
                .attempt(new Budget(WORK), () -> of(system, name, formula))
                .ifPresent(named -> named.ifPresent(all::add)));
        return all;
    }

    Expression above() {
        return Expression.of(Operator.GREATER, List.of(name, Expression.ONE));
    }

    /** Returns whether the two numbers compare as their {@link #excess}es do: neither is a root, or both are. */
    boolean isComparableWith(Threshold other) {
        return !name.equals(other.name) && isRoot() == other.isRoot();
    }

    private boolean isRoot() {
        return symbol.uses(variable -> system.algebra.atom(variable).operator() == Operator.POWER);
    }

    Expression below() {
        return Expression.of(Operator.LESS, List.of(name, Expression.ONE));
    }

    /** Returns whether a function is 0 where the number is 1. */
    boolean divides(FactoredRational function) {
        return power(function) > 0;
    }

    /**
     * Returns an equal function that is as short as can be, and that shows any factor R0 - 1.
     *
     * @param mayDivide whether R0 may be a divisor
     */
    FactoredRational rewrite(FactoredRational function, boolean mayDivide) {
        RationalAlgebra algebra = system.algebra;
        FactoredRational shown = function.times(
                algebra.minus(symbol, FactoredRational.ONE).over(excess).pow(power(function)));
        List<FactoredRational> forms = new ArrayList<>(List.of(shown));
        Polynomial equation = algebra.numerator(algebra.minus(value, symbol));
        for (int variable : equation.variables()) {
            if (value.power(Polynomial.variable(variable)) == 1
                    && equation.degreeIn(variable) == 1
                    && shown.uses(v -> v == variable)) {
                algebra.attempt(budget, () -> algebra.substitute(shown, variable, algebra.root(equation, variable)))
                        .ifPresent(forms::add);
            }
        }
        FactoredRational one = symbol.over(value);
        return forms.stream()
                .flatMap(form -> Stream.of(form, form.times(one), form.over(one)))
                .filter(form -> mayDivide
                        || form.equals(shown)
                        || form.powers().values().stream().allMatch(power -> power > 0))
                .min(Comparator.comparingDouble(system.forms::cost))
                .orElseThrow();
    }

    private int power(FactoredRational function) {
        return excess.powers().entrySet().stream()
                .filter(factor -> factor.getValue() == 1 && system.signs.sign(factor.getKey()) == SignProver.UNKNOWN)
                .mapToInt(factor -> function.power(factor.getKey()))
                .min()
                .orElse(0);
    }
}
