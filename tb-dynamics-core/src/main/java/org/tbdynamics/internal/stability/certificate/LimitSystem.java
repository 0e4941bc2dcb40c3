package org.tbdynamics.internal.stability.certificate;

import java.util.BitSet;
import java.util.List;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.model.Model;

/**
 * A model with constants in place of the sizes of its groups, which agrees with the original where the groups have
 * those sizes. Standard incidence is bilinear in it.
 *
 * @param limit the model with the constants, and the same compartments
 * @param groups a partition of the people
 * @param constant whether the sizes never change; otherwise they tend to the constants
 * @param conditions what a theorem for all parameters must assume for that
 */
public record LimitSystem(Model limit, List<Group> groups, boolean constant, List<Expression> conditions) {
    /**
     * Some compartments whose total has a known limit.
     *
     * @param name what the total is called
     * @param symbol what the limit is called
     * @param size the limit in the parameters, or the symbol itself if it is a new parameter
     */
    public record Group(String name, BitSet members, String symbol, Expression size) {
        /** Returns the sum of the members. */
        public Expression total(List<String> compartments) {
            return Expression.of(
                    Operator.SUM,
                    members.stream()
                            .mapToObj(i -> Expression.named(compartments.get(i)))
                            .toList());
        }

        /** Returns whether a theorem covers every positive size. */
        public boolean isFree() {
            return size.equals(Expression.named(symbol));
        }
    }
}
