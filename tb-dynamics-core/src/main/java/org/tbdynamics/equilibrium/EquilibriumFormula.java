package org.tbdynamics.equilibrium;

import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.symbolic.Passage;
import org.tbdynamics.internal.util.Exceptions;

/**
 * Results about an equilibrium as formulas in the parameters, each checked against the numbers at the model's values
 * and at others. They print with R0 and with names for long sums; the {@link #expression}s have neither. The size of a
 * closed population prints as N, and in an expression is that of the initial state. Immutable.
 *
 * @see Equilibria#endemicFormula
 * @see Equilibria#bifurcationFormula
 * @see Equilibria#routhHurwitzFormula
 */
public final class EquilibriumFormula {
    /** What does not print in this many symbols is of no use to a reader. */
    private static final int LONGEST = 900;

    /**
     * A polynomial and the values that follow from a root of it.
     *
     * @param atRoot reads an expression in the model's names
     */
    record Roots(String unknown, Expression polynomial, UnaryOperator<Expression> atRoot) {}

    private final FormulaRequest request;
    private final Function<FormulaRequest, EquilibriumFormula> derivation;
    private final Passage passage;
    private final UnaryOperator<Expression> inParameters;
    private final @Nullable Roots roots;
    private final List<Expression> conditions;

    EquilibriumFormula(
            FormulaRequest request,
            Function<FormulaRequest, EquilibriumFormula> derivation,
            Passage passage,
            UnaryOperator<Expression> inParameters,
            @Nullable Roots roots,
            List<Expression> conditions) {
        if (passage.length() > LONGEST) {
            throw Exceptions.limitExceeded("the formulas would have more than " + LONGEST + " symbols");
        }
        this.request = request;
        this.derivation = derivation;
        this.passage = passage;
        this.inParameters = inParameters;
        this.roots = roots;
        this.conditions = Stream.of(request.equations(), request.bounds(), conditions)
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    /**
     * Returns a quantity in the parameters alone. At the endemic equilibrium that is a compartment, or any expression
     * of the model such as {@code I / N}, and it is an equilibrium's value where the {@link #conditions} hold. For the
     * other formulas it is a name that they print, such as {@code a1}; the coefficients of a bifurcation are
     * {@code a} and {@code b} even if they print under other names, unless that is the bifurcation's own parameter.
     *
     * @throws TbDynamicsException if the name is unknown, the {@link #polynomial} is of degree 3 or more with no
     *     simpler special case, or the model has two endemic equilibria of the same kind
     */
    public Expression expression(String quantity) {
        return inParameters.apply(Expression.parse(quantity));
    }

    /**
     * Returns a polynomial in the {@link #unknown}, with coefficients in the parameters. It is 0 at an endemic
     * equilibrium; for the Routh-Hurwitz conditions it is the characteristic polynomial.
     *
     * @throws TbDynamicsException for the coefficients of a bifurcation, which have none
     */
    public Expression polynomial() {
        return roots().polynomial;
    }

    /**
     * Returns the variable of the {@link #polynomial}. For an endemic equilibrium it is {@code lambda}, the force of
     * infection, or an infected compartment where that serves better.
     */
    public String unknown() {
        return roots().unknown;
    }

    /** Returns a quantity as {@link #expression} does, but in the parameters and a root of the {@link #polynomial}. */
    public Expression atRoot(String quantity) {
        return roots().atRoot.apply(Expression.parse(quantity));
    }

    /**
     * Returns conditions on the parameters. For values inside their ranges, they all hold just when the endemic
     * {@link #expression}s are a positive equilibrium, when the bifurcation is backward, or when the equilibrium is
     * linearly stable. Any equations among them are assumptions, without which the formulas do not apply, as is
     * {@code u <= 1} where a rate has the factor {@code 1 - u}.
     *
     * @throws TbDynamicsException if there are no {@link #expression}s
     */
    public List<Expression> conditions() {
        // Without expressions, an empty list would say that there is always an equilibrium.
        expression("1");
        return conditions;
    }

    /**
     * Derives the formulas again for a special case, such as {@code assuming("beta2", "beta1")} or {@code
     * assuming("d", "0")}.
     *
     * @param value an expression in the other parameters
     */
    public EquilibriumFormula assuming(String parameter, String value) {
        return derivation.apply(request.assuming(parameter, Expression.parse(value)));
    }

    /** Returns the formulas and what follows from them, as a passage of LaTeX that needs {@code amsmath}. */
    public String toLatex() {
        return passage.toLatex();
    }

    /** Returns the same passage as text. */
    @Override
    public String toString() {
        return passage.toString();
    }

    private Roots roots() {
        if (roots == null) {
            throw Exceptions.notApplicable("the coefficients of a bifurcation come from no polynomial");
        }
        return roots;
    }
}
