package org.tbdynamics.internal.compiler.codegen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.tbdynamics.internal.util.Lists;

/**
 * Orders the loops of a {@link LaneProgram} so that each finds many of its rows still in the processor's first cache.
 * The loops are so small that their speed is that of the cache they read from.
 */
final class LaneOrder {
    /** About how many rows the first cache holds. */
    private static final int CACHED_ROWS = 14;

    /** How many of the loops that could run next are compared. */
    private static final int CANDIDATES = 64;

    private final LaneCuts cuts;

    /** The nodes whose rows each stored node's loop touches. */
    private final int[][] touched;

    /** The most recently used come last. */
    private final List<Integer> cache = new ArrayList<>();

    private LaneOrder(LaneCuts cuts) {
        this.cuts = cuts;
        this.touched = new int[cuts.users.length][];
    }

    /** Returns the stored nodes, each after those that it reads. */
    static List<Integer> of(LaneCuts cuts) {
        return new LaneOrder(cuts).order();
    }

    private List<Integer> order() {
        List<List<Integer>> readers = Lists.tabulate(touched.length, node -> new ArrayList<>());
        int[] awaited = new int[touched.length];
        BitSet ready = new BitSet();
        cuts.stored.stream().forEach(node -> {
            int[] read = cuts.read(node);
            Arrays.stream(read).filter(cuts.stored::get).forEach(operand -> {
                readers.get(operand).add(node);
                awaited[node]++;
            });
            touched[node] = IntStream.concat(Arrays.stream(read), IntStream.of(node))
                    .map(cuts::lastInRow)
                    .distinct()
                    .toArray();
            ready.set(node, awaited[node] == 0);
        });
        List<Integer> order = new ArrayList<>();
        while (!ready.isEmpty()) {
            int node = best(ready);
            order.add(node);
            ready.clear(node);
            readers.get(node).forEach(reader -> ready.set(reader, --awaited[reader] == 0));
            for (Integer row : touched[node]) {
                cache.remove(row);
                cache.add(row);
            }
            cache.subList(0, Math.max(0, cache.size() - CACHED_ROWS)).clear();
        }
        return order;
    }

    private int best(BitSet ready) {
        int best = -1;
        double most = -1;
        for (int node : ready.stream().limit(CANDIDATES).toArray()) {
            double hits = Arrays.stream(touched[node]).filter(cache::contains).count();
            if (hits / touched[node].length > most) {
                most = hits / touched[node].length;
                best = node;
            }
        }
        return best;
    }
}
