package org.tbdynamics.internal.formulas;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.symbolic.RationalAlgebra;

/**
 * Replaces functions such as exp(-m I) by their Taylor polynomials about the disease-free state. A rate keeps its value
 * and its first two derivatives there, which is all that a linearisation and a bifurcation's coefficients read.
 */
final class SecondOrder {
    private static final Expression TWO = Expression.of(2);

    private final Map<String, Expression> healthy = new HashMap<>();

    SecondOrder(ResolvedModel structure) {
        InfectedSubsystem.of(structure).infected().stream()
                .forEach(i -> healthy.put(structure.compartments().get(i), Expression.ZERO));
    }

    /** Leaves alone a function that it has no polynomial for. */
    Expression expand(Expression rate) {
        return rate.fold((node, operands) -> operands.isEmpty() ? node : expand(node.operator(), operands));
    }

    private Expression expand(Operator operator, List<Expression> operands) {
        Expression whole = Expression.of(operator, operands);
        Expression u = operator == Operator.LOG ? operands.get(0).minus(Expression.ONE) : operands.get(0);
        Expression half = u.pow(TWO).dividedBy(TWO);
        return switch (operator) {
            case EXP -> isSmall(u) ? Expression.ONE.plus(u).plus(half) : whole;
            case LOG -> isSmall(u) ? u.minus(half) : whole;
            case TANH, ATAN -> isSmall(u) ? u : whole;
            default -> whole;
        };
    }

    private boolean isSmall(Expression argument) {
        return !Collections.disjoint(argument.names(), healthy.keySet())
                && RationalAlgebra.isIdenticallyZero(argument.substitute(healthy));
    }
}
