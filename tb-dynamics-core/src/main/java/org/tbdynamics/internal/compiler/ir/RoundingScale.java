package org.tbdynamics.internal.compiler.ir;

import java.util.Arrays;

/** The size that a node would have if none of its terms cancelled: the scale of its rounding error. */
public final class RoundingScale {
    private RoundingScale() {}

    /** Returns a node for the magnitude of each root. */
    public static int[] of(ExpressionDag graph, int... roots) {
        return scales(graph, roots, false);
    }

    /**
     * Returns a node for the first-order bound on a root's rounding error, in units of roundoff. It is far smaller than
     * the magnitude for a product of differences, such as (x - 1)^2 near 1.
     */
    public static int firstOrder(ExpressionDag graph, int root) {
        return scales(graph, new int[] {root}, true)[0];
    }

    private static int[] scales(ExpressionDag graph, int[] roots, boolean firstOrder) {
        int[] size = new int[graph.size()];
        graph.reach(roots).stream().forEach(node -> {
            int a = graph.operand(node, 0);
            int b = graph.operand(node, 1);
            size[node] = switch (graph.op(node)) {
                case ADD, SUBTRACT -> graph.add(size[a], size[b]);
                case NEGATE -> size[a];
                case MULTIPLY ->
                    firstOrder
                            ? graph.add(
                                    graph.multiply(size[a], graph.apply(Op.ABS, b)),
                                    graph.multiply(graph.apply(Op.ABS, a), size[b]))
                            : graph.multiply(size[a], size[b]);
                case DIVIDE -> graph.divide(size[a], graph.apply(Op.ABS, b));
                case SELECT -> graph.select(a, size[b], size[graph.operand(node, 2)]);
                case MIN -> graph.select(graph.apply(Op.LESS, a, b), size[a], size[b]);
                case MAX -> graph.select(graph.apply(Op.LESS, b, a), size[a], size[b]);
                default -> graph.op(node).isSinusoid() ? graph.constant(1) : graph.apply(Op.ABS, node);
            };
        });
        return Arrays.stream(roots).map(root -> size[root]).toArray();
    }
}
