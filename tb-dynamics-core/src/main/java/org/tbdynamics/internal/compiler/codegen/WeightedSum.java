package org.tbdynamics.internal.compiler.codegen;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * A long sum of numbers times nodes, such as a row of a mixing matrix. It is kept as data for one small loop: as
 * straight-line code, a matrix takes the JIT compiler longer than a whole simulation does.
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
record WeightedSum(int node, int[] terms, double[] weights) {
    private static final int MIN_WEIGHTS = 16;
    private static final int MAX_DISTRIBUTED = 4;
    private static final int[] NONE = {};

    /** Returns the long sums that some outputs need, in batches whose terms need only earlier batches. */
    static List<List<WeightedSum>> find(ExpressionDag graph, int[] outputs) {
        int[] live = graph.reach(outputs).stream()
                .filter(node -> !graph.isFixed(node))
                .toArray();
        BitSet once = usedOnce(graph, live, outputs);
        BitSet inner = innerSums(graph, live, once);
        int[] weighted = new int[graph.size()];
        int[] depth = new int[graph.size()];
        List<List<WeightedSum>> batches = new ArrayList<>();
        for (int node : live) {
            for (int i = 0; i < graph.op(node).arity(); i++) {
                int operand = graph.operand(node, i);
                depth[node] = Math.max(depth[node], depth[operand]);
                weighted[node] += inner.get(operand) ? weighted[operand] : weighted(graph, operand, once).length;
            }
            if (graph.op(node) == Op.ADD && !inner.get(node) && weighted[node] >= MIN_WEIGHTS) {
                if (depth[node] == batches.size()) {
                    batches.add(new ArrayList<>());
                }
                batches.get(depth[node]++).add(collect(graph, node, inner, once));
            }
        }
        return batches;
    }

    /** Returns the sum of some of the terms, with places in the scratch array for nodes. */
    WeightedSum placed(IntPredicate keeps, IntUnaryOperator place) {
        int[] kept = Indexing.where(terms.length, k -> keeps.test(terms[k]));
        return new WeightedSum(
                place.applyAsInt(node),
                Arrays.stream(kept).map(k -> place.applyAsInt(terms[k])).toArray(),
                Indexing.gather(weights, kept));
    }

    private static BitSet usedOnce(ExpressionDag graph, int[] live, int[] outputs) {
        BitSet once = new BitSet();
        BitSet used = Indexing.setOf(Arrays.stream(outputs));
        for (int node : live) {
            for (int i = 0; i < graph.op(node).arity(); i++) {
                int operand = graph.operand(node, i);
                once.set(operand, !used.get(operand) && !graph.isFixed(operand));
                used.set(operand);
            }
        }
        return once;
    }

    /** Returns the additions that are used only as part of one larger addition. */
    private static BitSet innerSums(ExpressionDag graph, int[] live, BitSet once) {
        BitSet inner = new BitSet();
        for (int node : live) {
            for (int i = 0; i < 2 && graph.op(node) == Op.ADD; i++) {
                int operand = graph.operand(node, i);
                inner.set(operand, once.get(operand) && graph.op(operand) == Op.ADD);
            }
        }
        return inner;
    }

    /**
     * Returns what a node multiplies by a number, if anything. Equal entries in a column of a matrix share their
     * product, so a row of the transpose has that number times a short sum, whose terms are returned.
     */
    private static int[] weighted(ExpressionDag graph, int node, BitSet once) {
        int side = weightSide(graph, node);
        if (side < 0) {
            return NONE;
        }
        int[] whole = {graph.operand(node, 1 - side)};
        int[] terms = whole;
        for (int k = 0; k < terms.length && terms.length <= MAX_DISTRIBUTED && once.get(node); ) {
            int term = terms[k];
            if (graph.op(term) == Op.ADD && once.get(term)) {
                terms = NumberArrays.concat(terms, new int[] {graph.operand(term, 1)});
                terms[k] = graph.operand(term, 0);
            } else {
                k++;
            }
        }
        return terms.length <= MAX_DISTRIBUTED ? terms : whole;
    }

    /** Returns which operand of a varying product is a number, or -1. */
    private static int weightSide(ExpressionDag graph, int node) {
        if (graph.op(node) != Op.MULTIPLY || graph.isFixed(node)) {
            return -1;
        }
        return graph.op(graph.operand(node, 0)) == Op.CONSTANT
                ? 0
                : graph.op(graph.operand(node, 1)) == Op.CONSTANT ? 1 : -1;
    }

    private static WeightedSum collect(ExpressionDag graph, int root, BitSet inner, BitSet once) {
        IntStream.Builder terms = IntStream.builder();
        DoubleStream.Builder weights = DoubleStream.builder();
        Deque<Integer> pending = new ArrayDeque<>(List.of(root));
        while (!pending.isEmpty()) {
            int node = pending.pop();
            if (node == root || inner.get(node)) {
                pending.push(graph.operand(node, 1));
                pending.push(graph.operand(node, 0));
            } else {
                int side = weightSide(graph, node);
                for (int term : side < 0 ? new int[] {node} : weighted(graph, node, once)) {
                    terms.add(term);
                    weights.add(side < 0 ? 1 : graph.value(graph.operand(node, side)));
                }
            }
        }
        return new WeightedSum(root, terms.build().toArray(), weights.build().toArray());
    }

    /** Keeps two partial sums, so that an addition need not wait for the one before it. */
    double of(double[] values) {
        double even = 0;
        double odd = 0;
        int i = 0;
        for (; i + 1 < terms.length; i += 2) {
            even += weights[i] * values[terms[i]];
            odd += weights[i + 1] * values[terms[i + 1]];
        }
        return i < terms.length ? even + odd + weights[i] * values[terms[i]] : even + odd;
    }
}
