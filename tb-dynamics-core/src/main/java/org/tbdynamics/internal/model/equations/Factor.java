package org.tbdynamics.internal.model.equations;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;

/** Takes a compartment out of a rate of which it is a factor, looking into derived quantities where it has to. */
public final class Factor {
    private static final int MAX_DEPTH = 60;
    private static final int MAX_VISITS = 5000;

    private final Expression factor;
    private final Map<String, Expression> definitions;
    private int visits;

    private Factor(String compartment, Map<String, Expression> definitions) {
        this.factor = Expression.named(compartment);
        this.definitions = definitions;
    }

    /** Returns the per-capita rate, or null if the compartment is not visibly a factor. */
    public static @Nullable Expression perMember(
            Expression rate, String compartment, Map<String, Expression> definitions) {
        return new Factor(compartment, definitions).divide(rate, 0);
    }

    private @Nullable Expression divide(Expression rate, int depth) {
        if (depth > MAX_DEPTH || ++visits > MAX_VISITS) {
            return null;
        }
        List<Expression> operands = new ArrayList<>(rate.operands());
        return switch (rate.operator()) {
            case NUMBER -> rate.is(0) ? rate : null;
            case NAME -> {
                Expression definition = definitions.get(rate.name());
                yield rate.equals(factor) ? Expression.ONE : definition == null ? null : divide(definition, depth + 1);
            }
            case POWER ->
                operands.get(0).equals(factor)
                                && operands.get(1).operator() == Operator.NUMBER
                                && operands.get(1).value() >= 1
                        ? factor.pow(Expression.of(operands.get(1).value() - 1))
                        : null;
            case PRODUCT -> {
                for (int i = 0; i < operands.size(); i++) {
                    Expression quotient = divide(operands.get(i), depth + 1);
                    if (quotient != null) {
                        operands.set(i, quotient);
                        yield Expression.of(Operator.PRODUCT, operands);
                    }
                }
                yield null;
            }
            case SUM, NEGATION, IF -> {
                for (int i = rate.operator() == Operator.IF ? 1 : 0; i < operands.size(); i++) {
                    Expression quotient = divide(operands.get(i), depth + 1);
                    if (quotient == null) {
                        yield null;
                    }
                    operands.set(i, quotient);
                }
                yield Expression.of(rate.operator(), operands);
            }
            default -> null;
        };
    }
}
