package org.tbdynamics.internal.ode.lanes;

import java.util.BitSet;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;

/** Prepares rates for their Taylor series, and finds where a series could step over something that it cannot see. */
final class SmoothRates {
    private static final int MAX_FACTORS = 4;

    private SmoothRates() {}

    /** Writes powers as products or exponentials. A base that is not positive then gives no finite series. */
    static int[] withoutPowers(ExpressionDag graph, int[] rates) {
        BitSet live = graph.reach(rates);
        int[] image = new int[live.length()];
        live.stream().forEach(node -> {
            int[] operands = graph.operands(node).map(operand -> image[operand]).toArray();
            if (graph.isFixed(node) || operands.length == 0 || graph.op(node) == Op.TABLE) {
                image[node] = node;
            } else {
                image[node] = graph.op(node) == Op.POWER
                        ? power(graph, operands[0], operands[1])
                        : graph.apply(graph.op(node), operands);
            }
        });
        int[] rewritten = rates.clone();
        for (int i = 0; i < rates.length; i++) {
            rewritten[i] = image[rates[i]];
        }
        return rewritten;
    }

    /** Returns whether rates without powers are analytic between their breakpoints in time. */
    static boolean haveSeries(ExpressionDag graph, int[] rates) {
        return graph.reach(rates).stream().filter(node -> !graph.isFixed(node)).allMatch(node -> {
            Op op = graph.op(node);
            return switch (op) {
                case STATE, TIME, ADD, SUBTRACT, NEGATE, MULTIPLY, DIVIDE, PER_HEAD -> true;
                case LESS, LESS_OR_EQUAL, EQUAL, MIN, MAX -> !graph.onState(node);
                case SELECT -> !graph.onState(graph.operand(node, 0));
                case TABLE -> graph.op(graph.operand(node, 0)) == Op.TIME;
                default -> op.isFunction() && !op.steps() && (op.function().isAnalytic() || !graph.onState(node));
            };
        });
    }

    /** Returns about how many operations a series takes. */
    static long operations(ExpressionDag graph, int[] rates, long order) {
        return graph.reach(rates).stream()
                .filter(node -> !graph.isFixed(node))
                .mapToLong(node -> switch (graph.op(node)) {
                    case MULTIPLY -> graph.operands(node).anyMatch(graph::isFixed) ? order : order * order;
                    case DIVIDE -> graph.isFixed(graph.operand(node, 1)) ? order : order * order;
                    case PER_HEAD -> order * order;
                    default -> graph.op(node).isFunction() ? order * order : order;
                })
                .sum();
    }

    /**
     * Returns the nodes that may move only a little in one step. A bell or a sigmoid in the state is flat from afar, so
     * these are the arguments of such functions. For a root or a logarithm, it is the argument's logarithm.
     */
    static int[] arguments(ExpressionDag graph, int[] rates) {
        return graph.reach(rates).stream()
                .filter(node -> graph.onState(node) && graph.op(node).isFunction())
                .map(node -> graph.op(node) == Op.LOG || graph.op(node) == Op.SQRT
                        ? graph.apply(Op.LOG, graph.operand(node, 0))
                        : graph.operand(node, 0))
                .distinct()
                .toArray();
    }

    private static int power(ExpressionDag graph, int base, int exponent) {
        int product = base;
        for (int factors = 2; factors <= MAX_FACTORS; factors++) {
            product = graph.multiply(product, base);
            if (graph.is(exponent, factors)) {
                return product;
            }
        }
        return graph.apply(Op.EXP, graph.multiply(exponent, graph.apply(Op.LOG, base)));
    }
}
