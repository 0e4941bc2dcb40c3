package org.tbdynamics.internal.compiler.codegen;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;

/**
 * Arithmetic on many runs side by side, each in one lane of some rows. HotSpot turns only small loops into vector
 * instructions, so the graph is cut into formulas of a few operations, and each shape of formula is compiled once. A
 * lane's result does not depend on the others. Thread-safe.
 */
public final class LaneProgram {
    /** The most operands of one formula. */
    private static final int MAX_LEAVES = 7;

    private static final Map<Op, Character> SYMBOLS =
            Map.of(Op.ADD, '+', Op.SUBTRACT, '-', Op.MULTIPLY, '*', Op.DIVIDE, '/', Op.NEGATE, '~', Op.ABS, '|');

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Pass(LaneLoop loop, int[] places, double[] numbers) {}

    private final List<Pass> passes = new ArrayList<>();
    private int rows;

    /**
     * Compiles some nodes.
     *
     * @param inputs the row of each node that is given, or -1 for one that is not
     * @param targets the row for each output, which no input shares
     * @param firstFree the first row that may be overwritten on the way
     */
    public LaneProgram(ExpressionDag graph, int[] outputs, IntUnaryOperator inputs, int[] targets, int firstFree) {
        rows = firstFree;
        int[] users = new int[graph.size()];
        BitSet live = new BitSet();
        Arrays.stream(outputs).forEach(output -> {
            live.set(output);
            users[output] += 2;
        });
        IntPredicate computed = node -> graph.op(node) != Op.CONSTANT && inputs.applyAsInt(node) < 0;
        for (int node = live.length() - 1; node >= 0; node = live.previousSetBit(node - 1)) {
            for (int i = 0; computed.test(node) && i < graph.op(node).arity(); i++) {
                live.set(graph.operand(node, i));
                users[graph.operand(node, i)]++;
            }
        }
        Cutter cutter = new Cutter(graph, inputs, users);
        live.stream().filter(computed).forEach(cutter::weigh);
        for (int k = outputs.length - 1; k >= 0; k--) {
            cutter.wanted.put(outputs[k], targets[k]);
        }
        live.stream()
                .filter(computed)
                .filter(cutter.stored::get)
                .forEach(node -> cutter.emit(node, cutter.wanted.getOrDefault(node, -1)));
        for (int k = 0; k < outputs.length; k++) {
            if (cutter.rowOf(outputs[k]) != targets[k]) {
                cutter.emit(outputs[k], targets[k]);
            }
        }
    }

    /** Returns the number of rows that it needs. */
    public int rows() {
        return rows;
    }

    /** Computes the first lanes of some rows. */
    public void run(double[][] values, int lanes) {
        for (Pass pass : passes) {
            pass.loop.run(values, pass.places, pass.numbers, lanes);
        }
    }

    /** Chooses the nodes to store, and reuses a row once its node has been read for the last time. */
    private final class Cutter {
        final BitSet stored = new BitSet();
        final Map<Integer, Integer> wanted = new HashMap<>();
        private final ExpressionDag graph;
        private final IntUnaryOperator inputs;
        private final int[] users;
        private final int[] leaves;
        private final Map<Integer, Integer> placed = new HashMap<>();
        private final Deque<Integer> free = new ArrayDeque<>();

        Cutter(ExpressionDag graph, IntUnaryOperator inputs, int[] users) {
            this.graph = graph;
            this.inputs = inputs;
            this.users = users;
            this.leaves = new int[users.length];
        }

        void weigh(int node) {
            if (!SYMBOLS.containsKey(graph.op(node))) {
                stored.set(node);
                graph.operands(node)
                        .filter(operand -> graph.op(operand) != Op.CONSTANT)
                        .forEach(stored::set);
                return;
            }
            int a = graph.operand(node, 0);
            int b = graph.operand(node, graph.op(node).arity() - 1);
            while (weight(a) + weight(b) > MAX_LEAVES) {
                stored.set(weight(a) >= weight(b) ? a : b);
            }
            leaves[node] = weight(a) + (graph.op(node).arity() == 1 ? 1 : weight(b));
            stored.set(node, users[node] > 1);
        }

        int rowOf(int node) {
            return placed.getOrDefault(node, inputs.applyAsInt(node));
        }

        void emit(int node, int target) {
            List<Integer> read = new ArrayList<>();
            DoubleStream.Builder numbers = DoubleStream.builder();
            LaneLoop loop;
            if (rowOf(node) >= 0 || graph.op(node) == Op.CONSTANT || SYMBOLS.containsKey(graph.op(node))) {
                StringBuilder formula = new StringBuilder();
                write(node, formula, read, numbers);
                loop = LaneLoop.of(formula.toString());
            } else {
                graph.operands(node).filter(operand -> rowOf(operand) < 0).forEach(constant -> emit(constant, -1));
                graph.operands(node).forEach(read::add);
                read.forEach(operand -> users[operand] -= graph.op(operand) == Op.CONSTANT ? 0 : 1);
                loop = LaneFunction.of(graph, node);
            }
            int row = target >= 0 ? target : free.isEmpty() ? rows++ : free.pop();
            passes.add(new Pass(
                    loop,
                    IntStream.concat(IntStream.of(row), read.stream().mapToInt(this::rowOf))
                            .toArray(),
                    numbers.build().toArray()));
            read.stream()
                    .distinct()
                    .filter(used -> users[used] == 0 && placed.containsKey(used) && !wanted.containsKey(used))
                    .forEach(used -> free.push(rowOf(used)));
            placed.putIfAbsent(node, row);
        }

        private int weight(int node) {
            return stored.get(node) ? 1 : Math.max(1, leaves[node]);
        }

        private void write(int node, StringBuilder formula, List<Integer> read, DoubleStream.Builder numbers) {
            if (rowOf(node) >= 0 && graph.op(node) != Op.CONSTANT) {
                if (!read.contains(node)) {
                    read.add(node);
                }
                users[node]--;
                formula.append(read.indexOf(node));
            } else if (graph.op(node) == Op.CONSTANT) {
                numbers.add(graph.value(node));
                formula.append('#');
            } else {
                for (int i = 0; i < graph.op(node).arity(); i++) {
                    write(graph.operand(node, i), formula, read, numbers);
                }
                formula.append(SYMBOLS.get(graph.op(node)));
            }
        }
    }
}
