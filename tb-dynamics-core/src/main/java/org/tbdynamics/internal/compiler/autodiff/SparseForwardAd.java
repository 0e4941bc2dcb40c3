package org.tbdynamics.internal.compiler.autodiff;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.function.IntFunction;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.NodeArithmetic;
import org.tbdynamics.internal.compiler.ir.Op;

/**
 * Sparse forward differentiation of a graph.
 *
 * <p>A node that has a wide gradient and many users, such as the total population or a force of infection, becomes a
 * <em>hub</em>: its users treat it as one more variable, and its own gradient is kept once. The number of derivative
 * nodes therefore stays near the size of the graph even when the Jacobian is dense.
 */
final class SparseForwardAd {
    /** A node becomes a hub when copying its gradient to each further user would add more entries than this. */
    static final int MAX_COPIED = 48;

    /** The same for a Jacobian that is never factored, where a hub costs only its row. */
    static final int MAX_COPIED_FOR_PRODUCTS = 4;

    private static final Gradient NONE = new Gradient(new int[0], new int[0]);

    /** The partial derivatives that are not identically zero, by ascending column. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Gradient(int[] columns, int[] nodes) {}

    private final ExpressionDag graph;
    private final int zero;
    private final Gradient[] gradients;
    private final List<Gradient> hubs = new ArrayList<>();

    /** Differentiates the outputs. Variable i is column i, and the hubs take the columns after those. */
    SparseForwardAd(ExpressionDag graph, int[] outputs, int[] variables, int maxCopied) {
        this(graph, outputs, variables, i -> unit(graph, i), maxCopied);
    }

    /** Differentiates the outputs, given the gradient of each variable. */
    SparseForwardAd(ExpressionDag graph, int[] outputs, int[] variables, IntFunction<Gradient> seeds) {
        this(graph, outputs, variables, seeds, MAX_COPIED);
    }

    private SparseForwardAd(
            ExpressionDag graph, int[] outputs, int[] variables, IntFunction<Gradient> seeds, int maxCopied) {
        this.graph = graph;
        this.zero = graph.constant(0);
        BitSet live = graph.reach(outputs);
        int[] users = new int[graph.size()];
        BitSet scaled = new BitSet();
        Arrays.stream(outputs).forEach(output -> users[output]++);
        live.stream().forEach(node -> {
            for (int i = 0; i < graph.op(node).arity(); i++) {
                users[graph.operand(node, i)]++;
                scaled.set(graph.operand(node, i), scaled.get(graph.operand(node, i)) || graph.op(node) == Op.MULTIPLY);
            }
        });
        gradients = new Gradient[graph.size()];
        Arrays.fill(gradients, NONE);
        for (int i = 0; i < variables.length; i++) {
            gradients[variables[i]] = seeds.apply(i);
        }
        for (int node = live.nextSetBit(0); node >= 0; node = live.nextSetBit(node + 1)) {
            if (varies(node)) {
                gradients[node] = differentiate(node);
                // A product makes a new node for each entry, which costs as much as one more user.
                int copies = users[node] - (scaled.get(node) && gradients[node].columns.length > maxCopied ? 0 : 1);
                if ((gradients[node].columns.length - 1L) * copies > maxCopied) {
                    hubs.add(gradients[node]);
                    gradients[node] = unit(graph, variables.length + hubs.size() - 1);
                }
            }
        }
    }

    Gradient of(int output) {
        return gradients[output];
    }

    /** Returns the gradient of each hub, which involves earlier hubs only. */
    List<Gradient> hubs() {
        return hubs;
    }

    private boolean varies(int node) {
        for (int i = 0; i < graph.op(node).arity(); i++) {
            if (gradients[graph.operand(node, i)].columns.length > 0) {
                return true;
            }
        }
        return false;
    }

    private Gradient differentiate(int node) {
        Op op = graph.op(node);
        if (op.steps()) {
            return NONE;
        }
        int a = graph.operand(node, 0);
        int b = op.arity() > 1 ? graph.operand(node, 1) : a;
        return switch (op) {
            case ADD -> merge(a, b, (da, db) -> da == zero ? db : db == zero ? da : graph.add(da, db));
            case SUBTRACT -> merge(a, b, graph::subtract);
            case MULTIPLY -> merge(a, b, (da, db) -> graph.add(scale(da, b), scale(db, a)));
            case DIVIDE -> merge(a, b, (da, db) -> graph.divide(graph.subtract(da, scale(db, node)), b));
            case POWER -> {
                int byBase = byBase(graph, node);
                int byExponent = byExponent(graph, node);
                yield merge(a, b, (da, db) -> graph.add(scale(da, byBase), scale(db, byExponent)));
            }
            case MIN -> choose(graph.apply(Op.LESS_OR_EQUAL, a, b), a, b);
            case MAX -> choose(graph.apply(Op.LESS_OR_EQUAL, b, a), a, b);
            case SELECT -> choose(a, b, graph.operand(node, 2));
            default -> {
                int derivative = derivative(graph, node);
                yield merge(a, a, (da, same) -> scale(da, derivative));
            }
        };
    }

    /** Returns the derivative of a power by its base. */
    static int byBase(ExpressionDag graph, int power) {
        int exponent = graph.operand(power, 1);
        int lower = graph.apply(Op.POWER, graph.operand(power, 0), graph.subtract(exponent, graph.constant(1)));
        return vanishingWith(graph, exponent, graph.multiply(exponent, lower));
    }

    /** Returns the derivative of a power by its exponent. */
    static int byExponent(ExpressionDag graph, int power) {
        return vanishingWith(graph, power, graph.multiply(power, graph.apply(Op.LOG, graph.operand(power, 0))));
    }

    /** Returns the derivative of a node by its only operand. */
    static int derivative(ExpressionDag graph, int node) {
        return switch (graph.op(node)) {
            case NEGATE -> graph.constant(-1);
            case PER_HEAD -> graph.negate(graph.multiply(node, node));
            case TABLE -> graph.lookUp(graph.table(node).derivative(), graph.operand(node, 0));
            default -> new NodeArithmetic(graph).derivative(node);
        };
    }

    /** Takes the limit of 0 * infinity in the derivatives of 0^p, which is 0. */
    private static int vanishingWith(ExpressionDag graph, int factor, int product) {
        return graph.select(factor, product, graph.constant(0));
    }

    private int scale(int partial, int factor) {
        return graph.is(partial, 0) ? partial : graph.multiply(partial, factor);
    }

    private Gradient choose(int condition, int then, int otherwise) {
        return merge(then, otherwise, (first, second) -> graph.select(condition, first, second));
    }

    /** Combines the gradients of two nodes column by column. */
    private Gradient merge(int first, int second, IntBinaryOperator rule) {
        Gradient left = gradients[first];
        Gradient right = gradients[second];
        int[] columns = new int[left.columns.length + right.columns.length];
        int[] nodes = new int[columns.length];
        int count = 0;
        int i = 0;
        int j = 0;
        while (i < left.columns.length || j < right.columns.length) {
            int leftColumn = i < left.columns.length ? left.columns[i] : Integer.MAX_VALUE;
            int rightColumn = j < right.columns.length ? right.columns[j] : Integer.MAX_VALUE;
            int column = Math.min(leftColumn, rightColumn);
            int partial = rule.applyAsInt(
                    leftColumn == column ? left.nodes[i++] : zero, rightColumn == column ? right.nodes[j++] : zero);
            if (partial != zero) {
                columns[count] = column;
                nodes[count++] = partial;
            }
        }
        return new Gradient(Arrays.copyOf(columns, count), Arrays.copyOf(nodes, count));
    }

    private static Gradient unit(ExpressionDag graph, int column) {
        return new Gradient(new int[] {column}, new int[] {graph.constant(1)});
    }
}
