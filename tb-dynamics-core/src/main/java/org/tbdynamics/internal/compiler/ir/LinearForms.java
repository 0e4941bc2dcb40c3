package org.tbdynamics.internal.compiler.ir;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Moves fixed factors into the sums that they multiply, and collects terms with the same factor, where that saves
 * operations: {@code k * (a * x + b * y + b * z)} becomes {@code (k a) * x + (k b) * (y + z)}. The new factors are
 * computed once for a run. The values change only by rounding.
 */
public final class LinearForms {
    private final ExpressionDag graph;
    private final int[] uses;
    private final int[] image;

    private LinearForms(ExpressionDag graph) {
        this.graph = graph;
        this.uses = new int[graph.size()];
        this.image = new int[graph.size()];
    }

    /** Returns nodes with the same values as the roots. */
    public static int[] collect(ExpressionDag graph, int[] roots) {
        LinearForms forms = new LinearForms(graph);
        BitSet live = graph.reach(roots);
        Arrays.stream(roots).forEach(root -> forms.uses[root]++);
        live.stream().flatMap(graph::operands).forEach(operand -> forms.uses[operand]++);
        live.stream().forEach(node -> forms.image[node] = forms.rewrite(node));
        return Arrays.stream(roots).map(root -> forms.image[root]).toArray();
    }

    private int rewrite(int node) {
        Op op = graph.op(node);
        if (graph.isFixed(node) || op.arity() == 0) {
            return node;
        }
        int[] operands = graph.operands(node).map(operand -> image[operand]).toArray();
        int scaled = scaledOperand(node);
        if (scaled >= 0 && uses[scaled] == 1) {
            Map<Integer, List<Integer>> byFactor = new LinkedHashMap<>();
            int products = 1 + gather(scaled, factorOf(node), byFactor);
            if (byFactor.size() < products) {
                List<Integer> terms = new ArrayList<>();
                byFactor.forEach((factor, alike) -> terms.add(graph.multiply(factor, graph.sum(alike))));
                return graph.sum(terms);
            }
        }
        return op == Op.TABLE ? graph.lookUp(graph.table(node), operands[0]) : graph.apply(op, operands);
    }

    /** Adds the terms of a multiple of a node, and returns how many products that makes needless. */
    private int gather(int node, int factor, Map<Integer, List<Integer>> byFactor) {
        if (!graph.isFixed(node) && uses[node] == 1) {
            Op op = graph.op(node);
            if (op == Op.ADD || op == Op.SUBTRACT) {
                return gather(graph.operand(node, 0), factor, byFactor)
                        + gather(graph.operand(node, 1), op == Op.ADD ? factor : graph.negate(factor), byFactor);
            }
            if (scaledOperand(node) >= 0) {
                byFactor.computeIfAbsent(graph.multiply(factor, factorOf(node)), none -> new ArrayList<>())
                        .add(image[scaledOperand(node)]);
                return 1;
            }
        }
        byFactor.computeIfAbsent(factor, none -> new ArrayList<>()).add(image[node]);
        return 0;
    }

    /** Returns x if the node is a fixed multiple of x, and otherwise -1. */
    private int scaledOperand(int node) {
        if (graph.op(node) != Op.MULTIPLY) {
            return -1;
        }
        int a = graph.operand(node, 0);
        int b = graph.operand(node, 1);
        return graph.isFixed(a) ? b : graph.isFixed(b) ? a : -1;
    }

    private int factorOf(int multiple) {
        return graph.operand(multiple, graph.isFixed(graph.operand(multiple, 0)) ? 0 : 1);
    }
}
