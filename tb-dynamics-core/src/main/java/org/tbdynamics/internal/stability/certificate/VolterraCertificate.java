package org.tbdynamics.internal.stability.certificate;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;

/**
 * A Volterra function {@code V = sum of c G(x)} whose weights are formulas in the parameters and the equilibrium, with
 * {@code -dV/dt} as a sum of terms. Here {@code G(m) = m* g(m / m*)}, which is m where m* is zero.
 *
 * @param prefix before the name of a compartment, this names its weight in the terms and the floors
 * @param weights the weight of each compartment that has one
 * @param balances for a monomial m, multiples of the equations, each of which is zero at the equilibrium. The stated
 *     coefficient of G(m) differs by their sum from the one that differentiation gives
 * @param existence why there is an equilibrium
 * @param assumptions comparisons in the parameters
 * @param floors lower bounds on the equilibrium that are assumed too
 */
public record VolterraCertificate(
        String prefix,
        Map<String, Expression> weights,
        List<Term> terms,
        Map<Expression, Map<String, Expression>> balances,
        Existence existence,
        List<Expression> assumptions,
        List<Floor> floors) {
    /** Why there is an endemic equilibrium. */
    public enum Existence {
        /** It is enclosed, at given values. */
        ENCLOSED,
        /** R0 is above 1. */
        THRESHOLD,
        /** Infection is imported at all values. */
        IMPORTS,
        /** Infection is imported, or R0 is above 1. */
        EITHER
    }

    /** One term of -dV/dt. */
    public sealed interface Term {
        /** Returns the factor, which must not be negative. */
        Expression coefficient();
    }

    /** The coefficient times G of a monomial. */
    public record Gap(Expression coefficient, Expression monomial) implements Term {}

    /** The coefficient times {@code f* (g(L / L*) - g(f / f*))}, where f = L damping is a force on a host. */
    public record Saturation(Expression coefficient, String host, Expression damping) implements Term {}

    /** The coefficient times {@code ratio g(x* / x) - g(x / x*)}, for a susceptible x, which is bounded. */
    public record Cap(Expression coefficient, String compartment, double ratio) implements Term {}

    /**
     * The inequality {@code offset + slope x* >= 0} for the only infectious compartment x. It holds if the offset is
     * not negative, or if x at the level {@code -offset / slope} sustains at least itself.
     *
     * @param level the name of that level
     * @param profile names for the steady values of the susceptible while x is held at the level
     * @param gain the steady value of x that this gives, over the level
     */
    public record Floor(
            Expression offset, Expression slope, String level, Map<String, Expression> profile, Expression gain) {
        Expression condition() {
            Expression reached = Expression.of(
                    Operator.AND,
                    List.of(
                            Expression.of(Operator.GREATER, List.of(slope, Expression.ZERO)),
                            Expression.of(Operator.GREATER_OR_EQUAL, List.of(gain, Expression.ONE))));
            return Expression.of(
                    Operator.OR,
                    List.of(Expression.of(Operator.GREATER_OR_EQUAL, List.of(offset, Expression.ZERO)), reached));
        }
    }

    /** Returns all that is assumed, in the parameters and the names of {@link #definitions}. */
    public List<Expression> conditions() {
        List<Expression> conditions = new ArrayList<>(assumptions);
        floors.forEach(floor -> conditions.add(floor.condition()));
        return List.copyOf(conditions);
    }

    /** Returns the names that the conditions use, in order. */
    public Map<String, Expression> definitions() {
        Map<String, Expression> definitions = new LinkedHashMap<>();
        weights.forEach((name, weight) -> {
            if (floors.stream()
                    .anyMatch(floor -> floor.offset.plus(floor.slope).names().contains(prefix + name))) {
                definitions.put(prefix + name, weight);
            }
        });
        for (Floor floor : floors) {
            definitions.put(floor.level, floor.offset.negate().dividedBy(floor.slope));
            definitions.putAll(floor.profile);
        }
        return definitions;
    }

    /** Returns an expression with formulas in place of the names of weights. */
    public Expression expand(Expression expression) {
        Map<String, Expression> named = new LinkedHashMap<>();
        weights.forEach((name, weight) -> named.put(prefix + name, weight));
        return expression.substitute(named);
    }

    /** Returns this with other assumptions. */
    public VolterraCertificate assuming(List<Expression> others) {
        return new VolterraCertificate(prefix, weights, terms, balances, existence, List.copyOf(others), floors);
    }

    /** Returns this with one weight replaced. The stated derivative keeps the old one. */
    public VolterraCertificate withWeight(String name, Expression weight) {
        Map<String, Expression> changed = new LinkedHashMap<>(weights);
        changed.put(name, weight);
        List<Term> stated = new ArrayList<>();
        for (Term term : terms) {
            Expression coefficient = expand(term.coefficient());
            if (term instanceof Gap gap) {
                stated.add(new Gap(coefficient, gap.monomial));
            } else if (term instanceof Saturation saturation) {
                stated.add(new Saturation(coefficient, saturation.host, saturation.damping));
            } else if (term instanceof Cap cap) {
                stated.add(new Cap(coefficient, cap.compartment, cap.ratio));
            }
        }
        return new VolterraCertificate(prefix, changed, stated, balances, existence, assumptions, floors);
    }
}
