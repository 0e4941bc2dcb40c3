package org.tbdynamics.internal.compiler.codegen;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/**
 * Decides which parts of a kernel are loops, and in what order they run: tables, then in each phase the loops over
 * strata and the matrices that they feed. A loop over strata yields outputs, a matrix's terms, or the terms of a sum
 * over strata. What differs from its neighbours, as the first age group does, is left to straight-line code.
 */
final class LoopPlan {
    /** A kernel with fewer operations is one or two methods anyway. */
    private static final int MIN_WORK = 300;

    /** Loops share no values, and are dropped if that multiplies the work by more than this. */
    private static final double MAX_REPETITION = 1.5;

    /** They gain by being short, so they are also dropped if they leave more than this fraction of the code. */
    private static final double MAX_CODE = 0.5;

    /** A run gives up this many strata at most to join a loop. */
    private static final int MAX_TRIMMED = 2;

    /** How many of the latest loops a run may join. */
    private static final int OPEN_LOOPS = 12;

    private static final int FUNCTION_COST = 20;

    /**
     * Nodes that one loop could compute.
     *
     * @param stride how far apart they are as outputs, or 0 if they are wanted in the scratch array
     * @param sum the sum whose terms they are, or -1
     */
    private record Candidate(List<Integer> nodes, int firstOutput, int stride, int phase, int sum) {}

    private final ExpressionDag graph;
    private final int[] outputs;
    private final List<List<ArrayLoop>> plain = new ArrayList<>();
    private final List<Integer> constants = new ArrayList<>();
    private final List<List<ArrayLoop>> batches;

    /** Plans some outputs. The loops' own constants will follow that many others. */
    LoopPlan(ExpressionDag graph, int[] outputs, int firstSlot) {
        this.graph = graph;
        this.outputs = outputs;
        plain.add(TableBank.find(graph, outputs));
        WeightedSum.find(graph, outputs).forEach(sums -> plain.add(MatrixProduct.of(sums)));
        long work = work(plain, true);
        List<List<ArrayLoop>> rolled = work < MIN_WORK ? plain : new Search().batches();
        boolean pays = work >= MIN_WORK
                && work(rolled, true) <= MAX_REPETITION * work
                && work(rolled, false) <= MAX_CODE * work;
        batches = Lists.filter(pays ? rolled : plain, batch -> !batch.isEmpty());
        Map<List<Integer>, Integer> slots = new HashMap<>();
        for (List<ArrayLoop> batch : batches) {
            for (ArrayLoop loop : batch) {
                if (loop instanceof StrataLoop strata) {
                    strata.placeConstants(row -> slots.computeIfAbsent(row, fresh -> {
                        constants.addAll(row);
                        return firstSlot + constants.size() - row.size();
                    }));
                }
            }
        }
    }

    /** Returns the loops, in batches whose inputs need only earlier batches. */
    List<List<ArrayLoop>> batches() {
        return batches;
    }

    /** Returns the fixed nodes that the loops read, in the order of their slots. */
    int[] constants() {
        return Indexing.toArray(constants);
    }

    /** Counts the operations outside tables and matrices: those that are run, or else those that are written. */
    private long work(List<List<ArrayLoop>> plan, boolean run) {
        BitSet given = new BitSet();
        BitSet written = new BitSet();
        BitSet wanted = new BitSet();
        long work = 0;
        for (ArrayLoop loop : plan.stream().flatMap(List::stream).toList()) {
            Arrays.stream(loop.results()).forEach(given::set);
            Arrays.stream(loop.inputs()).forEach(wanted::set);
            loop.outputs().forEach(written::set);
            if (loop instanceof StrataLoop strata) {
                work += (run ? strata.lanes() : 1L)
                        * strata.computed().map(this::cost).sum();
            }
        }
        IntStream.range(0, outputs.length).filter(k -> !written.get(k)).forEach(k -> wanted.set(outputs[k]));
        for (int node = wanted.length() - 1; node >= 0; node = wanted.previousSetBit(node - 1)) {
            if (!given.get(node) && !graph.isFixed(node) && graph.op(node).arity() > 0) {
                work += cost(node);
                for (int i = 0; i < graph.op(node).arity(); i++) {
                    wanted.set(graph.operand(node, i));
                }
            }
        }
        return work;
    }

    private int cost(int node) {
        Op op = graph.op(node);
        return op == Op.POWER || (op.isFunction() && op != Op.ABS) ? FUNCTION_COST : 1;
    }

    /** The search for loops over strata. */
    private final class Search {
        private final Shapes shapes = new Shapes(graph);
        private final BitSet classified = new BitSet();
        private final BitSet stored = new BitSet();
        private final BitSet inner = innerSums();
        private final List<Candidate> candidates = new ArrayList<>();
        private final Map<Integer, List<ArrayLoop>> matrices = new HashMap<>();

        /** The first phase in which each node can be computed. */
        private final int[] phase = new int[graph.size()];

        List<List<ArrayLoop>> batches() {
            plain.get(0).forEach(bank -> give(bank, 0));
            int last = 0;
            for (List<ArrayLoop> batch : plain.subList(1, plain.size())) {
                int[] inputs = batch.stream()
                        .flatMapToInt(matrix -> Arrays.stream(matrix.inputs()))
                        .toArray();
                int due = Math.max(last, classify(inputs));
                batch.forEach(matrix -> {
                    propose(matrix.inputs(), due, -1);
                    give(matrix, due + 1);
                });
                matrices.put(due, batch);
                last = due + 1;
            }
            int end = Math.max(last, classify(outputs));
            for (Shapes.Run run : shapes.runs(outputs)) {
                candidates.add(new Candidate(members(outputs, run), run.first(), run.stride(), end, -1));
            }
            // The terms of a sum that no loop needs wait for the last phase, and share the outputs' loop.
            BitSet early = graph.reach(IntStream.concat(
                            plain.stream().flatMap(List::stream).flatMapToInt(loop -> Arrays.stream(loop.inputs())),
                            candidates.stream()
                                    .flatMap(run -> run.nodes.stream())
                                    .mapToInt(node -> node))
                    .toArray());
            List<List<Candidate>> byPhase = Lists.tabulate(end + 1, none -> new ArrayList<>());
            candidates.forEach(run -> byPhase.get(run.sum < 0 || early.get(run.sum) ? run.phase : end)
                    .add(run));
            List<List<ArrayLoop>> found = new ArrayList<>(List.of(plain.get(0)));
            for (int now = 0; now <= end; now++) {
                found.add(fuse(byPhase.get(now)));
                found.add(matrices.getOrDefault(now, List.of()));
            }
            return found;
        }

        private void give(ArrayLoop loop, int from) {
            shapes.give(loop.results());
            for (int node : loop.results()) {
                classified.set(node);
                phase[node] = from;
            }
        }

        /** Classifies what some nodes need, and returns the first phase in which all can be computed. */
        private int classify(int[] roots) {
            Indexing.difference(graph.reach(roots), classified).stream().forEach(node -> {
                classified.set(node);
                shapes.classify(node);
                for (int i = 0; i < graph.op(node).arity(); i++) {
                    phase[node] = Math.max(phase[node], phase[graph.operand(node, i)]);
                }
                if (isSum(node) && !inner.get(node) && propose(terms(node), phase[node], node)) {
                    shapes.setApart(node);
                    phase[node]++;
                }
            });
            return Arrays.stream(roots).map(root -> phase[root]).max().orElse(0);
        }

        /** Looks for runs among nodes that are wanted in the scratch array, and returns whether there are any. */
        private boolean propose(int[] wanted, int due, int sum) {
            if (wanted.length < Shapes.MIN_LANES) {
                return false;
            }
            int[] nodes = Arrays.stream(wanted)
                    .filter(node -> !shapes.isGiven(node) && !stored.get(node))
                    .distinct()
                    .toArray();
            List<Shapes.Run> runs = shapes.runs(nodes);
            for (Shapes.Run run : runs) {
                candidates.add(new Candidate(members(nodes, run), 0, 0, due, sum));
                run.members().forEach(k -> stored.set(nodes[k]));
            }
            return !runs.isEmpty();
        }

        private List<Integer> members(int[] nodes, Shapes.Run run) {
            return run.members().mapToObj(k -> nodes[k]).toList();
        }

        /** Puts each run into the loop with which it has most in common, or else into a new one. */
        private List<ArrayLoop> fuse(List<Candidate> runs) {
            List<StrataLoop> loops = new ArrayList<>();
            runs.sort(Comparator.comparingInt(run -> run.nodes.size()));
            for (Candidate run : runs) {
                StrataLoop best = new StrataLoop(shapes, run.nodes.size());
                int bestScore = best.overlap(run.nodes);
                int bestOffset = 0;
                if (bestScore < 0) {
                    continue;
                }
                for (StrataLoop loop : loops.subList(Math.max(0, loops.size() - OPEN_LOOPS), loops.size())) {
                    int spare = run.nodes.size() - loop.lanes();
                    for (int offset = 0; offset <= spare && spare <= MAX_TRIMMED; offset++) {
                        int overlap = loop.overlap(run.nodes.subList(offset, offset + loop.lanes()));
                        int score = 2 * overlap + (spare == 0 ? 1 : 0);
                        if (score > bestScore) {
                            best = loop;
                            bestScore = score;
                            bestOffset = offset;
                        }
                    }
                }
                best.add(
                        run.nodes.subList(bestOffset, bestOffset + best.lanes()),
                        run.firstOutput + bestOffset * run.stride,
                        run.stride);
                if (bestScore == 0) {
                    loops.add(best);
                }
            }
            return List.copyOf(loops);
        }

        private boolean isSum(int node) {
            return (graph.op(node) == Op.ADD || graph.op(node) == Op.SUBTRACT) && !shapes.isGiven(node);
        }

        /** Returns the sums that are used only as part of one larger sum. */
        private BitSet innerSums() {
            BitSet parts = new BitSet();
            BitSet used = Indexing.setOf(Arrays.stream(outputs));
            graph.reach(outputs).stream().forEach(node -> {
                for (int i = 0; i < graph.op(node).arity(); i++) {
                    int operand = graph.operand(node, i);
                    parts.set(operand, !used.get(operand) && isSum(node) && isSum(operand));
                    used.set(operand);
                }
            });
            return parts;
        }

        /** Returns the terms of a sum, in the order in which they were made. */
        private int[] terms(int sum) {
            IntStream.Builder terms = IntStream.builder();
            Deque<Integer> pending = new ArrayDeque<>(List.of(sum));
            while (!pending.isEmpty()) {
                int node = pending.pop();
                if (node == sum || (inner.get(node) && isSum(node))) {
                    pending.push(graph.operand(node, 1));
                    pending.push(graph.operand(node, 0));
                } else {
                    terms.add(node);
                }
            }
            return terms.build().sorted().toArray();
        }
    }
}
