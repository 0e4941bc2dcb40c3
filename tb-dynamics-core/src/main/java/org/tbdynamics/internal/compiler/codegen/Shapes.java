package org.tbdynamics.internal.compiler.codegen;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;

/**
 * Finds nodes that are one formula applied to evenly spaced values, as the equations of a compartment's strata are.
 *
 * <p>A node has a hash of its formula, its shape, and a hash of where its values lie that is linear in those places.
 * The places of some nodes of one shape are therefore evenly spaced just if that second hash is. The hashes only
 * propose: {@link StrataLoop} checks every node.
 */
final class Shapes {
    /** A shorter loop would cost more to enter than it saves. */
    static final int MIN_LANES = 6;

    /** How far apart in a list the members of a run may be. */
    private static final int MAX_STRIDE = 16;

    private static final long FIXED = 1;
    private static final long STATE = 2;
    private static final long GOLDEN = 0x9E3779B97F4A7C15L;

    private final ExpressionDag graph;
    private final long[] shape;
    private final long[] where;

    /** The sum of the places that a node reads. It orders operands of one shape alike in every stratum. */
    private final long[] rank;

    /** For a result of a loop over data, that loop, counting from 1, and its position among the results. */
    private final int[] source;

    private final int[] position;
    private int sources;

    /** Evenly spaced members of a list of nodes. */
    record Run(int first, int stride, int lanes) {
        IntStream members() {
            return IntStream.range(0, lanes).map(lane -> first + lane * stride);
        }
    }

    Shapes(ExpressionDag graph) {
        this.graph = graph;
        shape = new long[graph.size()];
        where = new long[graph.size()];
        rank = new long[graph.size()];
        source = new int[graph.size()];
        position = new int[graph.size()];
    }

    ExpressionDag graph() {
        return graph;
    }

    /** Takes the results of a loop as given values, like the state. */
    void give(int[] results) {
        sources++;
        for (int k = 0; k < results.length; k++) {
            int node = results[k];
            source[node] = sources;
            position[node] = k;
            shape[node] = STATE + sources;
            where[node] = k;
            rank[node] = k;
        }
    }

    /** Returns which loop gives a node, or 0 if none does. */
    int source(int node) {
        return source[node];
    }

    /** Returns the place of a given node among its loop's results, or that of a state node in the state. */
    int position(int node) {
        return source[node] > 0 ? position[node] : graph.index(node);
    }

    /** Returns whether a node is read and not computed. */
    boolean isGiven(int node) {
        return source[node] > 0 || graph.isFixed(node) || graph.op(node).arity() == 0;
    }

    /** Gives a node a shape that no other has. */
    void setApart(int node) {
        shape[node] = mix(-1L - node);
        where[node] = 0;
        rank[node] = 0;
    }

    /** Finds the shape of a node whose operands have theirs. */
    void classify(int node) {
        Op op = graph.op(node);
        if (graph.isFixed(node)) {
            shape[node] = FIXED;
        } else if (op == Op.STATE) {
            shape[node] = STATE;
            where[node] = graph.index(node);
            rank[node] = graph.index(node);
        } else if (op == Op.TIME || op == Op.TABLE) {
            setApart(node);
        } else {
            long hash = mix(op.name().hashCode());
            for (int i = 0; i < op.arity(); i++) {
                int operand = operand(node, i);
                hash = mix(hash + shape[operand]);
                where[node] += (hash | 1) * where[operand];
                rank[node] += rank[operand];
            }
            shape[node] = hash;
        }
    }

    /** Returns an operand, with those of a sum or a product in an order that does not depend on the stratum. */
    int operand(int node, int i) {
        Op op = graph.op(node);
        if (op != Op.ADD && op != Op.MULTIPLY) {
            return graph.operand(node, i);
        }
        int a = graph.operand(node, 0);
        int b = graph.operand(node, 1);
        boolean swapped = shape[a] == shape[b] ? rank[a] > rank[b] : shape[a] > shape[b];
        return graph.operand(node, swapped ? 1 - i : i);
    }

    /** Returns runs among some nodes that vary. No two share a member. */
    List<Run> runs(int[] nodes) {
        List<Run> runs = new ArrayList<>();
        BitSet taken = new BitSet();
        for (int first = 0; first < nodes.length; first = taken.nextClearBit(first + 1)) {
            Run best = new Run(first, 1, 0);
            for (int stride = 1; stride <= MAX_STRIDE && !graph.isFixed(nodes[first]); stride++) {
                int lanes = length(nodes, first, stride, taken);
                best = lanes > best.lanes ? new Run(first, stride, lanes) : best;
            }
            if (best.lanes >= MIN_LANES) {
                runs.add(best);
                best.members().forEach(taken::set);
            }
        }
        return runs;
    }

    private int length(int[] nodes, int first, int stride, BitSet taken) {
        int lanes = 1;
        for (int at = first + stride; at < nodes.length && !taken.get(at); at += stride) {
            long step = where[nodes[first + stride]] - where[nodes[first]];
            if (shape[nodes[at]] != shape[nodes[first]] || where[nodes[at]] != where[nodes[first]] + lanes * step) {
                break;
            }
            lanes++;
        }
        return lanes;
    }

    private static long mix(long value) {
        long mixed = (value ^ (value >>> 31)) * GOLDEN;
        mixed = (mixed ^ (mixed >>> 29)) * GOLDEN;
        return mixed ^ (mixed >>> 32);
    }
}
