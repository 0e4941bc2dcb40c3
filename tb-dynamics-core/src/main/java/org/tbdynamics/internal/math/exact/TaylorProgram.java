package org.tbdynamics.internal.math.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lists;

/** Evaluates some expressions in Taylor models, each shared part once. For one thread. */
public final class TaylorProgram {
    private final int coordinates;
    private final int inputs;
    private final Map<Expression, Integer> slots = new HashMap<>();
    private final List<Function<TaylorModel[], TaylorModel>> steps = new ArrayList<>();

    /** Starts with the names whose values are the first slots. */
    public TaylorProgram(int coordinates, List<String> names) {
        this.coordinates = coordinates;
        this.inputs = names.size();
        names.forEach(name -> slots.put(Expression.named(name), slots.size()));
    }

    /** Returns the slot that will hold the value of an expression. Throws if it has a function that is not smooth. */
    public int add(Expression expression) {
        Integer slot = slots.get(expression);
        if (slot == null) {
            slot = compile(expression);
            slots.put(expression, slot);
        }
        return slot;
    }

    /** Returns the number of operations in one evaluation. */
    public int length() {
        return steps.size();
    }

    /** Returns the value of every slot, given those of the names. */
    public TaylorModel[] evaluate(TaylorModel[] names) {
        TaylorModel[] values = Arrays.copyOf(names, inputs + steps.size());
        for (int i = 0; i < steps.size(); i++) {
            values[inputs + i] = steps.get(i).apply(values);
        }
        return values;
    }

    private int compile(Expression node) {
        if (node.names().isEmpty()) {
            TaylorModel value = TaylorModel.constant(coordinates, Enclosure.of(node, Map.of()));
            return step(values -> value);
        }
        List<Expression> operands = node.operands();
        return switch (node.operator()) {
            case SUM -> combine(operands, TaylorModel::plus);
            case PRODUCT -> combine(operands, TaylorModel::times);
            case NEGATION -> apply(node, x -> x.times(Enclosure.exactly(-1)));
            case RECIPROCAL -> apply(node, x -> x.pow(Enclosure.exactly(-1)));
            case SQRT -> apply(node, x -> x.pow(Enclosure.exactly(0.5)));
            case EXP -> apply(node, TaylorModel::exp);
            case LOG -> apply(node, TaylorModel::log);
            case POWER -> {
                if (!operands.get(1).names().isEmpty()) {
                    throw Exceptions.notApplicable("the exponent of " + node + " is not constant");
                }
                Enclosure exponent = Enclosure.of(operands.get(1), Map.of());
                yield apply(node, x -> x.pow(exponent));
            }
            default -> throw Exceptions.notApplicable("interval arithmetic has no Taylor series for " + node);
        };
    }

    private int combine(List<Expression> operands, BinaryOperator<TaylorModel> operation) {
        return Lists.map(operands, this::add).stream()
                .reduce((a, b) -> step(values -> operation.apply(values[a], values[b])))
                .orElseThrow();
    }

    private int apply(Expression node, UnaryOperator<TaylorModel> operation) {
        int operand = add(node.operands().get(0));
        return step(values -> operation.apply(values[operand]));
    }

    private int step(Function<TaylorModel[], TaylorModel> operation) {
        steps.add(operation);
        return inputs + steps.size() - 1;
    }
}
