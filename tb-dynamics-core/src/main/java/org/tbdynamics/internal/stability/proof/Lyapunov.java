package org.tbdynamics.internal.stability.proof;

import java.util.List;
import java.util.Map;
import org.tbdynamics.expression.Expression;

/**
 * A Lyapunov function as a user sees it. In a theorem for all parameters, {@code S_star} is S at the equilibrium. At
 * given values the weights are numbers, and the other expressions have no names but compartments.
 *
 * @param weights the weight of each compartment or term of V, in order
 * @param function V
 * @param derivative dV/dt, or an upper bound on it in the region
 * @param display the equations to print: V, dV/dt and the notation that they use
 */
public record Lyapunov(
        Map<String, Expression> weights, Expression function, Expression derivative, List<MathText> display) {
    /** Returns a function that prints as its expressions do. The relation is {@code =} or {@code <=}. */
    public static Lyapunov of(
            Map<String, Expression> weights, Expression function, String relation, Expression derivative) {
        return new Lyapunov(
                weights,
                function,
                derivative,
                List.of(
                        MathText.of("V = {}", MathText.brief(function)),
                        MathText.of("dV/dt " + relation + " {}", MathText.brief(derivative))));
    }
}
