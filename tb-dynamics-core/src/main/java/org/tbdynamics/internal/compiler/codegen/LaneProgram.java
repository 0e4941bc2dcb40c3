package org.tbdynamics.internal.compiler.codegen;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;

/**
 * Arithmetic on many runs side by side, each in one lane of some rows. HotSpot turns only small loops into vector
 * instructions, so the graph is cut into formulas of a few operations, and each shape of formula is compiled once. A
 * lane's result does not depend on the others. Thread-safe.
 */
public final class LaneProgram {
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Pass(LaneLoop loop, int[] places, double[] numbers) {}

    private final Pass[] passes;
    private int rows;

    private LaneProgram(LaneCuts cuts, int[] targets, int firstFree) {
        rows = firstFree;
        passes = new Writer(cuts).write(targets);
    }

    /**
     * Compiles some nodes, with the rounding that they have in a {@link Program}.
     *
     * @param inputs the row of each node that is given, or -1 for one that is not
     * @param targets the row for each output, which no input shares
     * @param firstFree the first row that may be overwritten on the way
     */
    public static LaneProgram exact(
            ExpressionDag graph, int[] outputs, IntUnaryOperator inputs, int[] targets, int firstFree) {
        return new LaneProgram(new LaneCuts(graph, outputs, inputs, false), targets, firstFree);
    }

    /** Does the same, but adds the terms of each sum one after another, which takes fewer loops. */
    public static LaneProgram chained(
            ExpressionDag graph, int[] outputs, IntUnaryOperator inputs, int[] targets, int firstFree) {
        return new LaneProgram(new LaneCuts(graph, outputs, inputs, true), targets, firstFree);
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

    /** Writes a pass for each stored node, and reuses a row once its node has been read for the last time. */
    private final class Writer {
        private final LaneCuts cuts;
        private final ExpressionDag graph;
        private final int[] users;
        private final List<Pass> written = new ArrayList<>();
        private final Map<Integer, Integer> wanted = new HashMap<>();
        private final Map<Integer, Integer> placed = new HashMap<>();
        private final Deque<Integer> free = new ArrayDeque<>();

        Writer(LaneCuts cuts) {
            this.cuts = cuts;
            this.graph = cuts.graph;
            this.users = cuts.users.clone();
        }

        Pass[] write(int[] targets) {
            int[] outputs = cuts.outputs;
            for (int k = outputs.length - 1; k >= 0; k--) {
                wanted.put(outputs[k], targets[k]);
            }
            LaneOrder.of(cuts).forEach(node -> {
                int carried = cuts.carried(node);
                Integer target = carried >= 0 ? placed.get(carried) : wanted.get(cuts.lastInRow(node));
                emit(node, target == null ? freeRow() : target);
            });
            for (int k = 0; k < outputs.length; k++) {
                if (rowOf(outputs[k]) != targets[k]) {
                    emit(outputs[k], targets[k]);
                }
            }
            return written.toArray(Pass[]::new);
        }

        private void emit(int node, int target) {
            List<Integer> places = new ArrayList<>(List.of(target));
            List<Integer> read = new ArrayList<>();
            DoubleStream.Builder numbers = DoubleStream.builder();
            LaneLoop loop;
            if (rowOf(node) >= 0 || graph.op(node) == Op.CONSTANT || LaneLoop.computes(graph.op(node))) {
                StringBuilder formula = new StringBuilder();
                write(node, formula, places, read, numbers);
                loop = LaneLoop.of(formula.toString());
            } else {
                for (int operand : graph.operands(node).toArray()) {
                    if (rowOf(operand) < 0) {
                        emit(operand, rows++);
                    }
                    places.add(rowOf(operand));
                    if (graph.op(operand) != Op.CONSTANT) {
                        read.add(operand);
                    }
                }
                loop = LaneFunction.of(graph, node);
            }
            written.add(new Pass(
                    loop,
                    places.stream().mapToInt(row -> row).toArray(),
                    numbers.build().toArray()));
            for (int used : read) {
                if (--users[used] == 0 && placed.containsKey(used) && rowOf(used) != target) {
                    free.push(rowOf(used));
                }
            }
            placed.putIfAbsent(node, target);
        }

        private void write(
                int node,
                StringBuilder formula,
                List<Integer> places,
                List<Integer> read,
                DoubleStream.Builder numbers) {
            if (graph.op(node) == Op.CONSTANT) {
                numbers.add(graph.value(node));
                formula.append('#');
            } else if (rowOf(node) >= 0) {
                if (!places.contains(rowOf(node))) {
                    places.add(rowOf(node));
                }
                read.add(node);
                formula.append(places.indexOf(rowOf(node)));
            } else {
                for (int operand : cuts.operandsInOrder(node)) {
                    write(operand, formula, places, read, numbers);
                }
                formula.append(LaneLoop.symbol(graph.op(node)));
            }
        }

        private int rowOf(int node) {
            return graph.op(node) == Op.STATE ? graph.index(node) : placed.getOrDefault(node, -1);
        }

        private int freeRow() {
            return free.isEmpty() ? rows++ : free.pop();
        }
    }
}
