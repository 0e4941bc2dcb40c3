package org.tbdynamics.internal.formulas;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.math.polynomial.Dyadic;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.math.polynomial.RealRootIsolation;
import org.tbdynamics.internal.symbolic.Passage;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lists;

/**
 * The endemic equilibria in which some strains persist, as formulas. Nothing here has been checked against numbers.
 *
 * @param unknown the name of the force of infection, or of a compartment
 * @param coefficients those of the polynomial that it solves, from the constant up, in the parameters
 * @param atRoot the compartments, given the parameters and a root
 * @param closed the compartments, given the parameters alone, if the degree is 1 or 2. Of two roots it takes the
 *     one that is an equilibrium at the model's values
 * @param conditions where the closed form is an endemic equilibrium
 * @param claims what the passage says of the number of equilibria
 */
public record EndemicSolution(
        Passage passage,
        String unknown,
        List<Expression> coefficients,
        Sheet atRoot,
        Optional<Sheet> closed,
        List<Expression> conditions,
        List<Claim> claims) {
    private static final long WORK_OF_ISOLATION = 1_000_000;

    /** The numbers of positive equilibria that there can be where a condition holds. */
    public record Claim(Expression condition, Set<Integer> counts) {}

    public int degree() {
        return coefficients.size() - 1;
    }

    /** Returns the polynomial, in the parameters and the unknown. */
    public Expression polynomial() {
        return polynomial(coefficients, Expression.named(unknown));
    }

    static Expression polynomial(List<Expression> coefficients, Expression variable) {
        int degree = coefficients.size() - 1;
        return Expression.of(
                Operator.SUM,
                Lists.tabulate(
                        degree + 1, k -> coefficients.get(degree - k).times(variable.pow(Expression.of(degree - k)))));
    }

    /** Returns the positive roots at some parameter values. */
    public double[] roots(Map<String, Double> parameters) {
        double[] values = coefficients.stream()
                .mapToDouble(each -> each.evaluate(parameters))
                .toArray();
        if (!Arrays.stream(values).allMatch(Double::isFinite)
                || Arrays.stream(values).allMatch(value -> value == 0)) {
            throw Exceptions.notApplicable("the general formula does not hold at these parameter values");
        }
        int places = Arrays.stream(values).mapToInt(Dyadic::places).max().orElseThrow();
        Budget budget = new Budget(WORK_OF_ISOLATION);
        Polynomial sum = Polynomial.ZERO;
        for (int k = 0; k < values.length; k++) {
            sum = sum.plus(
                    Polynomial.of(Dyadic.whole(values[k], places)).timesPower(Polynomial.variable(0), k, budget));
        }
        return Arrays.stream(RealRootIsolation.nonNegative(sum, 0, budget))
                .filter(root -> root > 0)
                .toArray();
    }
}
