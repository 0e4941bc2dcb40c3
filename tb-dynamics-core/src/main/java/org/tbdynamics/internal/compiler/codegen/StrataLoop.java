package org.tbdynamics.internal.compiler.codegen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.util.Lists;

/**
 * Some formulas, computed for one stratum after another by one generated loop. Each stratum, or lane, gets the very
 * operations that straight-line code would give it. The loop is a fraction of the size, so the JIT compiler takes it
 * sooner and it stays in the processor's cache of instructions.
 */
final class StrataLoop implements ArrayLoop {
    /** Keeps the generated method well under the size that HotSpot compiles. */
    private static final int MAX_STRANDS = 240;

    private static final int MAX_TARGETS = 60;
    private static final int UNFIT = -1;

    /** Where the values of a strand come from. */
    enum Origin {
        CONSTANTS,
        STATE,
        SCRATCH,
        COMPUTED
    }

    /**
     * One node for each lane. Those that are read lie {@code stride} apart, which is 0 if all lanes share one.
     *
     * @param operands the strands that a computed one is computed from
     */
    record Strand(List<Integer> nodes, Origin origin, int stride, List<Integer> operands) {
        int first() {
            return nodes.get(0);
        }
    }

    /** A strand that is stored: as evenly spaced outputs, or in the scratch array if the stride is 0. */
    record Target(int strand, int firstOutput, int stride) {}

    private final Shapes shapes;
    private final ExpressionDag graph;
    private final int lanes;
    private final List<Strand> strands = new ArrayList<>();
    private final Map<List<Integer>, Integer> known = new HashMap<>();
    private final List<Target> targets = new ArrayList<>();
    private final Map<Integer, Integer> slots = new HashMap<>();
    private int reused;

    StrataLoop(Shapes shapes, int lanes) {
        this.shapes = shapes;
        this.graph = shapes.graph();
        this.lanes = lanes;
    }

    int lanes() {
        return lanes;
    }

    /** Returns how many strands some nodes have in common with this loop, or a negative number if they do not fit. */
    int overlap(List<Integer> nodes) {
        int before = strands.size();
        reused = 0;
        int root = targets.size() < MAX_TARGETS ? strand(nodes, before, 0) : UNFIT;
        while (strands.size() > before) {
            known.remove(strands.remove(strands.size() - 1).nodes);
        }
        return root == UNFIT ? UNFIT : reused;
    }

    /** Takes on nodes that fit; see {@link Target}. */
    void add(List<Integer> nodes, int firstOutput, int stride) {
        targets.add(new Target(strand(nodes, 0, 0), firstOutput, stride));
    }

    /** Returns the nodes of the first lane that are computed. */
    IntStream computed() {
        return strands.stream().filter(each -> each.origin == Origin.COMPUTED).mapToInt(Strand::first);
    }

    /** Has the fixed values put in the constants, by a function that returns the first of consecutive slots. */
    void placeConstants(ToIntFunction<List<Integer>> slotOf) {
        for (int k = 0; k < strands.size(); k++) {
            Strand strand = strands.get(k);
            if (strand.origin == Origin.CONSTANTS) {
                slots.put(k, slotOf.applyAsInt(strand.stride == 0 ? List.of(strand.first()) : strand.nodes));
            }
        }
    }

    private int strand(List<Integer> nodes, int old, int depth) {
        Integer found = known.get(nodes);
        if (found != null) {
            Strand strand = strands.get(found);
            reused += found < old && strand.stride != 0 && strand.origin != Origin.CONSTANTS ? 1 : 0;
            return found;
        }
        int first = nodes.get(0);
        boolean shared = nodes.stream().allMatch(node -> node == first);
        if (nodes.stream().allMatch(graph::isFixed)) {
            return keep(new Strand(nodes, Origin.CONSTANTS, shared ? 0 : 1, List.of()));
        }
        if (graph.op(first) == Op.STATE || shapes.source(first) > 0) {
            return given(nodes);
        }
        if (shared) {
            return keep(new Strand(nodes, Origin.SCRATCH, 0, List.of()));
        }
        Op op = graph.op(first);
        if (op == Op.TABLE
                || depth > MAX_STRANDS
                || nodes.stream().anyMatch(node -> graph.op(node) != op || shapes.isGiven(node))) {
            return UNFIT;
        }
        List<Integer> operands = new ArrayList<>();
        for (int i = 0; i < op.arity(); i++) {
            int side = i;
            operands.add(strand(Lists.map(nodes, node -> shapes.operand(node, side)), old, depth + 1));
            if (operands.get(i) == UNFIT) {
                return UNFIT;
            }
        }
        return keep(new Strand(nodes, Origin.COMPUTED, 1, operands));
    }

    private int given(List<Integer> nodes) {
        int first = nodes.get(0);
        int source = shapes.source(first);
        int stride = shapes.position(nodes.get(1)) - shapes.position(first);
        for (int lane = 0; lane < lanes; lane++) {
            int node = nodes.get(lane);
            if (shapes.source(node) != source
                    || (source == 0 && graph.op(node) != Op.STATE)
                    || shapes.position(node) != shapes.position(first) + lane * stride) {
                return UNFIT;
            }
        }
        return keep(new Strand(nodes, source == 0 ? Origin.STATE : Origin.SCRATCH, stride, List.of()));
    }

    private int keep(Strand strand) {
        if (strands.size() == MAX_STRANDS) {
            return UNFIT;
        }
        known.put(strand.nodes, strands.size());
        strands.add(strand);
        return strands.size() - 1;
    }

    @Override
    public int[] inputs() {
        return strands.stream()
                .filter(strand -> strand.origin == Origin.SCRATCH)
                .mapToInt(Strand::first)
                .toArray();
    }

    @Override
    public int[] results() {
        return targets.stream()
                .filter(target -> target.stride == 0)
                .flatMap(target -> strands.get(target.strand).nodes.stream())
                .mapToInt(node -> node)
                .toArray();
    }

    @Override
    public IntStream outputs() {
        return targets.stream()
                .filter(target -> target.stride != 0)
                .flatMapToInt(target -> new Shapes.Run(target.firstOutput, target.stride, lanes).members());
    }

    @Override
    public Kernel kernel(IntUnaryOperator place) {
        int[] starts = new int[strands.size()];
        Arrays.setAll(starts, k -> switch (strands.get(k).origin) {
            case STATE -> graph.index(strands.get(k).first());
            case SCRATCH -> place.applyAsInt(strands.get(k).first());
            default -> slots.getOrDefault(k, 0);
        });
        return new StrataLoopWriter(graph, strands, starts).write(lanes, targets, place);
    }
}
