package org.tbdynamics.io.report;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.tbdynamics.control.OptimalityConditions;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.TotalDerivative;
import org.tbdynamics.internal.structure.Internals;

/**
 * Splits the adjoint equations by the chain rule. With standard incidence, what H owes to the total population N
 * recurs in each of them and makes up most of their length, so a page writes it once.
 */
final class PopulationTerm {
    private static final Expression POPULATION = Expression.named(ResolvedModel.POPULATION);

    private final OptimalityConditions conditions;
    private final ResolvedModel structure;
    private final Expression cost;

    PopulationTerm(OptimalityConditions conditions) {
        this.conditions = conditions;
        this.structure = Internals.structure(conditions.model());
        Map<String, Expression> zeros = new HashMap<>();
        structure.compartments().forEach(name -> zeros.put(conditions.adjointName(name), Expression.ZERO));
        this.cost = conditions.hamiltonian().substitute(zeros).simplify();
    }

    /** Returns the part of H that has no adjoint. */
    Expression cost() {
        return cost;
    }

    /** Returns dH/dN with the compartments held fixed. */
    Expression slope() {
        return partial(ResolvedModel.POPULATION, false);
    }

    /** Returns the rate of change of a compartment's adjoint, in which a symbol stands for the {@link #slope}. */
    Expression adjoint(String compartment, Expression symbol) {
        if (!structure.vocabulary().definitions().containsKey(ResolvedModel.POPULATION)) {
            // A compartment or a parameter called N is no total.
            return conditions.adjoint(compartment);
        }
        return partial(compartment, true)
                .minus(TotalDerivative.of(structure, POPULATION, compartment).times(symbol));
    }

    /** Differentiates H, or its negative, flow by flow, as though N did not depend on the compartments. */
    private Expression partial(String variable, boolean negated) {
        Map<String, Expression> slopes = new HashMap<>(Map.of(variable, Expression.ONE));
        structure.vocabulary().definitions().forEach((name, definition) -> {
            if (!name.equals(ResolvedModel.POPULATION)) {
                slopes.put(name, definition.derivative(slopes));
            }
        });
        Map<Expression, Expression> byGain = new LinkedHashMap<>();
        for (ResolvedFlow edge : structure.edges()) {
            Expression from = adjointOf(edge.from());
            Expression to = adjointOf(edge.to());
            byGain.merge(negated ? from.minus(to) : to.minus(from), edge.rate().derivative(slopes), Expression::plus);
        }
        Expression sum = Expression.ZERO;
        for (Map.Entry<Expression, Expression> term : byGain.entrySet()) {
            sum = sum.plus(term.getValue().simplify().times(term.getKey()));
        }
        Expression direct = cost.derivative(slopes).simplify();
        return negated ? sum.minus(direct) : sum.plus(direct);
    }

    private Expression adjointOf(int compartment) {
        return compartment == ResolvedFlow.OUTSIDE
                ? Expression.ZERO
                : Expression.named(
                        conditions.adjointName(structure.compartments().get(compartment)));
    }
}
