package org.tbdynamics.internal.compiler.autodiff;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntSupplier;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.util.Indexing;

/**
 * Reverse differentiation of a graph: the gradient of a weighted sum of outputs by any number of variables, in a small
 * multiple of the outputs' own operations. An infinite derivative makes the result not finite, even at a weight of 0,
 * unless it is in a branch that is not taken.
 */
public final class ReverseAd {
    private final ExpressionDag graph;
    private final BitSet varying;

    /** What the users of each node contribute to its adjoint. */
    private final Map<Integer, List<Integer>> contributions = new HashMap<>();

    /** For each node, one that is not 0 where some branch that is taken uses it. */
    private final Map<Integer, Integer> needed = new HashMap<>();

    /** That of the node being pulled back. */
    private int isNeeded;

    private ReverseAd(ExpressionDag graph, BitSet varying) {
        this.graph = graph;
        this.varying = varying;
        this.isNeeded = graph.constant(1);
    }

    /** Returns w'J, where J is the Jacobian of the outputs by some parameter or state nodes and w is the weights. */
    public static int[] of(ExpressionDag graph, int[] outputs, int[] weights, int[] variables) {
        BitSet varying = dependents(graph, outputs, variables);
        ReverseAd sweep = new ReverseAd(graph, varying);
        for (int i = 0; i < outputs.length; i++) {
            sweep.add(outputs[i], weights[i], graph.constant(1));
        }
        for (int node = varying.length() - 1; node >= 0; node = varying.previousSetBit(node - 1)) {
            if (graph.op(node).arity() > 0 && sweep.contributions.containsKey(node)) {
                sweep.pullBack(node, sweep.adjoint(node));
            }
        }
        return Arrays.stream(variables).map(sweep::adjoint).toArray();
    }

    /** Returns the variables, and those nodes that the outputs need which may have a derivative by one of them. */
    public static BitSet dependents(ExpressionDag graph, int[] outputs, int[] variables) {
        BitSet varying = Indexing.setOf(Arrays.stream(variables));
        graph.reach(outputs).stream().forEach(node -> {
            if (!graph.op(node).steps() && graph.operands(node).anyMatch(varying::get)) {
                varying.set(node);
            }
        });
        return varying;
    }

    private int adjoint(int node) {
        return graph.sum(contributions.getOrDefault(node, List.of()));
    }

    private void pullBack(int node, int adjoint) {
        Op op = graph.op(node);
        int a = graph.operand(node, 0);
        int b = op.arity() > 1 ? graph.operand(node, 1) : a;
        isNeeded = Objects.requireNonNull(needed.get(node));
        switch (op) {
            case ADD, SUBTRACT -> {
                add(a, adjoint, isNeeded);
                add(b, op == Op.ADD ? adjoint : graph.negate(adjoint), isNeeded);
            }
            case MULTIPLY -> {
                give(a, () -> times(adjoint, b));
                give(b, () -> times(adjoint, a));
            }
            case DIVIDE -> {
                give(a, () -> graph.divide(adjoint, b));
                give(b, () -> graph.negate(times(graph.divide(adjoint, b), node)));
            }
            case POWER -> {
                give(a, () -> times(adjoint, SparseForwardAd.byBase(graph, node)));
                give(b, () -> times(adjoint, SparseForwardAd.byExponent(graph, node)));
            }
            case MIN -> choose(graph.apply(Op.LESS_OR_EQUAL, a, b), a, b, adjoint);
            case MAX -> choose(graph.apply(Op.LESS_OR_EQUAL, b, a), a, b, adjoint);
            case SELECT -> choose(a, b, graph.operand(node, 2), adjoint);
            default -> give(a, () -> times(adjoint, SparseForwardAd.derivative(graph, node)));
        }
    }

    /** Keeps a sign outside the product, where the next addition absorbs it. */
    private int times(int adjoint, int factor) {
        return graph.op(adjoint) == Op.NEGATE
                ? graph.negate(graph.multiply(graph.operand(adjoint, 0), factor))
                : graph.multiply(adjoint, factor);
    }

    private void choose(int condition, int then, int otherwise, int adjoint) {
        int zero = graph.constant(0);
        add(then, graph.select(condition, adjoint, zero), graph.select(condition, isNeeded, zero));
        add(otherwise, graph.select(condition, zero, adjoint), graph.select(condition, zero, isNeeded));
    }

    /** Adds a product with a partial derivative, which may have no value where it is not needed. */
    private void give(int node, IntSupplier product) {
        if (varying.get(node)) {
            add(node, graph.select(isNeeded, product.getAsInt(), graph.constant(0)), isNeeded);
        }
    }

    private void add(int node, int contribution, int where) {
        if (varying.get(node)) {
            contributions.computeIfAbsent(node, none -> new ArrayList<>()).add(contribution);
            needed.merge(node, where, this::either);
        }
    }

    private int either(int first, int second) {
        return first == second || graph.is(second, 1) ? second : graph.select(first, graph.constant(1), second);
    }
}
