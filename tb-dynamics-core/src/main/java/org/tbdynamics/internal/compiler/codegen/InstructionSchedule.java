package org.tbdynamics.internal.compiler.codegen;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.util.Indexing;

/**
 * The order in which a kernel computes nodes and stores results. It is depth first, so that values are used soon after
 * they are computed and few have to outlive a generated method.
 */
final class InstructionSchedule {
    static final int COMPUTE = -1;
    static final int SHELVE = -2;
    private static final int BRIEF = 1500;

    /** Computes a node, shelves it in the scratch array for a loop, or else stores it as that output. */
    record Step(int node, int output) {}

    private final ExpressionDag graph;
    private final Map<Integer, Integer> given;
    private final List<Step> steps = new ArrayList<>();
    private final NavigableMap<Integer, List<ArrayLoop>> batches = new TreeMap<>();
    private final BitSet done = new BitSet();
    private final Deque<Integer> pending = new ArrayDeque<>();

    /**
     * For each node the first output that still waits for it, or -1, and for each output the next with the same node.
     */
    private final int[] firstOutput;

    private final int[] nextOutput;

    /**
     * Schedules the outputs. Nodes in {@code given} are not computed, but read from that slot of the constants.
     *
     * @param looped the loops, in batches whose inputs need only earlier batches
     */
    InstructionSchedule(ExpressionDag graph, int[] outputs, Map<Integer, Integer> given, List<List<ArrayLoop>> looped) {
        this.graph = graph;
        this.given = given;
        firstOutput = new int[graph.size()];
        nextOutput = new int[outputs.length];
        Arrays.fill(firstOutput, -1);
        BitSet written = Indexing.setOf(looped.stream().flatMap(List::stream).flatMapToInt(ArrayLoop::outputs));
        for (int output = written.previousClearBit(outputs.length - 1);
                output >= 0;
                output = written.previousClearBit(output - 1)) {
            nextOutput[output] = firstOutput[outputs[output]];
            firstOutput[outputs[output]] = output;
        }
        BitSet shelved = new BitSet();
        for (List<ArrayLoop> batch : looped) {
            for (ArrayLoop loop : batch) {
                for (int term : loop.inputs()) {
                    if (!shelved.get(term)) {
                        compute(term);
                        steps.add(new Step(term, SHELVE));
                        shelved.set(term);
                    }
                }
            }
            batches.computeIfAbsent(steps.size(), none -> new ArrayList<>()).addAll(batch);
            batch.stream().flatMapToInt(loop -> Arrays.stream(loop.results())).forEach(result -> {
                done.set(result);
                shelved.set(result);
            });
        }
        // Where few values can outlive a method, the order in which they were made keeps independent work side by side.
        int[] left = Indexing.gather(outputs, Indexing.where(outputs.length, output -> !written.get(output)));
        boolean brief = graph.reach(left).cardinality() <= BRIEF;
        for (int output : brief ? Arrays.stream(left).sorted().toArray() : left) {
            compute(output);
            store(output);
        }
    }

    /** Returns the batches of loops, by the step before which each is due. */
    NavigableMap<Integer, List<ArrayLoop>> batches() {
        return batches;
    }

    ExpressionDag graph() {
        return graph;
    }

    List<Step> steps() {
        return steps;
    }

    boolean isInput(int node) {
        return graph.op(node).arity() == 0 || given.containsKey(node);
    }

    /** Returns the slot of the constants that holds the node, or -1. */
    int constantSlot(int node) {
        return given.getOrDefault(node, graph.op(node) == Op.PARAMETER ? graph.index(node) : -1);
    }

    /** Returns the nodes that a step reads. */
    int[] reads(Step step) {
        if (step.output != COMPUTE) {
            return new int[] {step.node};
        }
        int[] operands = new int[graph.op(step.node).arity()];
        Arrays.setAll(operands, i -> graph.operand(step.node, i));
        return operands;
    }

    private void compute(int root) {
        pending.push(root);
        while (!pending.isEmpty()) {
            int node = pending.element();
            if (isInput(node) || done.get(node)) {
                pending.pop();
            } else if (!pushMissingOperand(node)) {
                done.set(node);
                steps.add(new Step(node, COMPUTE));
                store(node);
            }
        }
    }

    private void store(int node) {
        for (; firstOutput[node] >= 0; firstOutput[node] = nextOutput[firstOutput[node]]) {
            steps.add(new Step(node, firstOutput[node]));
        }
    }

    private boolean pushMissingOperand(int node) {
        for (int i = 0; i < graph.op(node).arity(); i++) {
            int operand = graph.operand(node, i);
            if (!isInput(operand) && !done.get(operand)) {
                pending.push(operand);
                return true;
            }
        }
        return false;
    }
}
