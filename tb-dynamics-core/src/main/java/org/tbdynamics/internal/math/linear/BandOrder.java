package org.tbdynamics.internal.math.linear;

import java.util.Arrays;
import java.util.BitSet;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.util.Indexing;

/**
 * Orders the rows and columns of a sparse matrix so that its entries lie near the diagonal: backwards along a
 * breadth-first search, with the few that touch very many others last.
 */
final class BandOrder {
    /** A vertex is crowded with this many times the mean number of neighbours. */
    private static final double CROWDED = 5;

    private BandOrder() {}

    /** Returns the vertices of a matrix's graph in their new order. */
    static int[] of(Digraph graph, int size) {
        Digraph both = graph.undirected();
        int[][] neighbours = new int[size][];
        Arrays.setAll(neighbours, vertex -> both.successors(vertex).toArray());
        double mean =
                Arrays.stream(neighbours).mapToInt(all -> all.length).average().orElse(0);
        BitSet seen = Indexing.setOf(size, vertex -> neighbours[vertex].length > CROWDED * mean);
        int[] order = new int[size];
        int free = size;
        for (int crowded : seen.stream().toArray()) {
            order[--free] = crowded;
        }
        for (int root = seen.nextClearBit(0); root < size; root = seen.nextClearBit(root)) {
            seen.set(root);
            order[--free] = root;
            for (int next = free; next >= free; next--) {
                for (int vertex : neighbours[order[next]]) {
                    if (!seen.get(vertex)) {
                        seen.set(vertex);
                        order[--free] = vertex;
                    }
                }
            }
        }
        return order;
    }
}
