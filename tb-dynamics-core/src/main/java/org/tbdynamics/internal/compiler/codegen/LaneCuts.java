package org.tbdynamics.internal.compiler.codegen;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;

/**
 * Cuts a graph into formulas that HotSpot will turn into vector instructions, by choosing the nodes to store. A part of
 * a long formula is stored in the row that the whole will have, which is the cheapest to read.
 */
final class LaneCuts {
    /**
     * HotSpot 17 does not unroll a loop of more than 60 of its own nodes, and then runs it four times slower. This many
     * are left for the formula, in which an operation takes one.
     */
    private static final int MAX_SIZE = 32;

    private static final int SIZE_OF_A_ROW = 4;
    private static final int SIZE_OF_THE_TARGET = 2;

    /** A copy of the nodes, in which each input is the component of the state that has the number of its row. */
    final ExpressionDag graph = new ExpressionDag();

    final int[] outputs;

    /** How often each node is read. An output is never read for the last time. */
    final int[] users;

    final BitSet stored = new BitSet();

    /** For a stored part, the stored node that overwrites it, and the reverse; or else -1. */
    private final int[] successor;

    private final int[] predecessor;

    LaneCuts(ExpressionDag source, int[] roots, IntUnaryOperator inputs, boolean chained) {
        outputs = copy(source, roots, inputs, chained);
        users = users(graph, outputs, node -> -1);
        successor = new int[users.length];
        Arrays.fill(successor, -1);
        predecessor = successor.clone();
        graph.reach(outputs).stream().filter(this::isComputed).forEach(this::cut);
        stored.stream().filter(node -> LaneLoop.computes(graph.op(node))).forEach(node -> {
            int part = formula(node).part;
            if (part >= 0) {
                successor[part] = node;
                predecessor[node] = part;
            }
        });
    }

    /** Returns the inputs and the stored nodes that a stored node's loop reads. */
    int[] read(int node) {
        Formula formula = formula(node);
        return IntStream.concat(formula.read.stream().mapToInt(operand -> operand), IntStream.of(formula.part))
                .filter(operand -> operand >= 0)
                .sorted()
                .toArray();
    }

    /** Returns the stored part that a node overwrites, or -1. */
    int carried(int node) {
        return predecessor[node];
    }

    /** Returns the last of the nodes that take turns in this one's row. */
    int lastInRow(int node) {
        int last = node;
        while (successor[last] >= 0) {
            last = successor[last];
        }
        return last;
    }

    /** Puts the larger operand of a sum or product first, so that more formulas have one shape. */
    int[] operandsInOrder(int node) {
        int[] operands = graph.operands(node).toArray();
        boolean commutes = graph.op(node) == Op.ADD || graph.op(node) == Op.MULTIPLY;
        return commutes && rank(operands[1]) > rank(operands[0]) ? new int[] {operands[1], operands[0]} : operands;
    }

    private int rank(int node) {
        if (graph.op(node) == Op.CONSTANT) {
            return 0;
        }
        return isInline(node) ? 2 + formula(node).size() : successor[node] >= 0 ? 2 : 1;
    }

    private void cut(int node) {
        if (!LaneLoop.computes(graph.op(node))) {
            graph.operands(node).filter(this::isComputed).forEach(stored::set);
            stored.set(node);
            return;
        }
        while (formula(node).size() > MAX_SIZE) {
            int a = graph.operand(node, 0);
            int b = graph.operand(node, graph.op(node).arity() - 1);
            stored.set(rank(a) >= rank(b) ? a : b);
        }
        stored.set(node, users[node] > 1);
    }

    private boolean isComputed(int node) {
        return graph.op(node).arity() > 0;
    }

    private boolean isInline(int node) {
        return isComputed(node) && !stored.get(node);
    }

    private Formula formula(int node) {
        Formula formula = new Formula();
        formula.add(node);
        return formula;
    }

    /** What the loop for a node holds. */
    private final class Formula {
        private final Set<Integer> read = new HashSet<>();
        private int operations;

        /** A stored node that nothing else reads, or -1. */
        private int part = -1;

        int size() {
            return operations + SIZE_OF_A_ROW * read.size() + (part >= 0 ? SIZE_OF_THE_TARGET : 0);
        }

        void add(int node) {
            operations++;
            for (int i = 0; i < graph.op(node).arity(); i++) {
                int operand = graph.operand(node, i);
                if (isInline(operand)) {
                    add(operand);
                } else if (part < 0 && stored.get(operand) && users[operand] == 1) {
                    part = operand;
                } else if (graph.op(operand) != Op.CONSTANT) {
                    read.add(operand);
                }
            }
        }
    }

    private int[] copy(ExpressionDag source, int[] roots, IntUnaryOperator inputs, boolean chained) {
        int[] reads = users(source, roots, inputs);
        BitSet inner = new BitSet();
        for (int node = 0; chained && node < reads.length; node++) {
            if (reads[node] > 0 && source.op(node) == Op.ADD && inputs.applyAsInt(node) < 0) {
                source.operands(node)
                        .filter(term -> source.op(term) == Op.ADD && reads[term] == 1 && inputs.applyAsInt(term) < 0)
                        .forEach(inner::set);
            }
        }
        int[] image = new int[reads.length];
        for (int node = 0; node < reads.length; node++) {
            if (reads[node] > 0 && !inner.get(node)) {
                int row = inputs.applyAsInt(node);
                image[node] = row >= 0 ? graph.state(row) : rebuild(source, node, image, inner);
            }
        }
        return Arrays.stream(roots).map(root -> image[root]).toArray();
    }

    private int rebuild(ExpressionDag source, int node, int[] image, BitSet inner) {
        return switch (source.op(node)) {
            case CONSTANT -> graph.constant(source.value(node));
            case TABLE -> graph.lookUp(source.table(node), image[source.operand(node, 0)]);
            case ADD -> chain(source, node, image, inner);
            default ->
                graph.apply(
                        source.op(node),
                        source.operands(node).map(operand -> image[operand]).toArray());
        };
    }

    /** Adds up the terms of a sum and of its inner sums, in the order in which they become known. */
    private int chain(ExpressionDag source, int root, int[] image, BitSet inner) {
        IntStream.Builder terms = IntStream.builder();
        Deque<Integer> sums = new ArrayDeque<>(List.of(root));
        while (!sums.isEmpty()) {
            source.operands(sums.pop()).forEach(term -> {
                if (inner.get(term)) {
                    sums.push(term);
                } else {
                    terms.add(image[term]);
                }
            });
        }
        return terms.build().sorted().reduce(graph.constant(0), graph::add);
    }

    private static int[] users(ExpressionDag graph, int[] roots, IntUnaryOperator inputs) {
        int[] users = new int[graph.size()];
        Arrays.stream(roots).forEach(root -> users[root] += 2);
        for (int node = users.length - 1; node >= 0; node--) {
            if (users[node] > 0 && inputs.applyAsInt(node) < 0) {
                graph.operands(node).forEach(operand -> users[operand]++);
            }
        }
        return users;
    }
}
