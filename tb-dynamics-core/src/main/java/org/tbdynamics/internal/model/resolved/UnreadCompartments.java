package org.tbdynamics.internal.model.resolved;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.util.Indexing;

/**
 * The compartments on which the rest of a model does not depend, so that it obeys the same equations without them:
 * counters, and reservoirs that are read only by their own flows or by those of other such reservoirs. Thread-safe.
 *
 * <p>The sets returned must not be changed.
 */
public final class UnreadCompartments {
    private final ResolvedModel structure;
    private final BitSet reservoirs;
    private final BitSet all;

    private UnreadCompartments(ResolvedModel structure) {
        this.structure = structure;
        int size = structure.size();
        BitSet hosts = Indexing.setOf(size, i -> !structure.vocabulary().isReservoir(i));
        BitSet sinks = sinks(hosts);
        if (hosts.cardinality() == size && sinks.isEmpty()) {
            reservoirs = new BitSet();
            all = reservoirs;
            return;
        }
        // Reservoirs that can be infected, such as a herd, have an epidemic of their own.
        structure.edges().stream().filter(ResolvedFlow::infection).forEach(edge -> hosts.set(edge.from()));
        Digraph reads = dependence();
        reservoirs = unread(reads, hosts);
        all = unread(reads, Indexing.difference(hosts, sinks));
    }

    /** Returns those of a structure. */
    public static UnreadCompartments of(ResolvedModel structure) {
        return structure.derived(UnreadCompartments.class, UnreadCompartments::new);
    }

    /** Returns the counters and the other reservoirs that have no effect on any host. */
    public BitSet reservoirs() {
        return reservoirs;
    }

    /**
     * Returns the {@link #reservoirs}, and the compartments of people that act as counters, as one for the dead does:
     * births can fill them for ever, nothing leaves them, and no rate reads them, not even through N.
     */
    public BitSet all() {
        return all;
    }

    /** Returns the people's compartments that an inflow leads to and nothing leaves. */
    private BitSet sinks(BitSet people) {
        BitSet sinks = (BitSet) people.clone();
        for (ResolvedFlow edge : structure.edges()) {
            if (edge.drainsSource()) {
                sinks.clear(edge.from());
            }
            if (edge.infection()) {
                sinks.clear(edge.to());
            }
        }
        if (!sinks.isEmpty()) {
            int outside = structure.size();
            List<int[]> arcs = structure.edges().stream()
                    .filter(edge -> edge.to() != ResolvedFlow.OUTSIDE)
                    .map(edge -> new int[] {edge.drainsSource() ? edge.from() : outside, edge.to()})
                    .toList();
            sinks.and(Digraph.ofArcs(outside + 1, arcs).reach(Indexing.setOf(outside + 1, i -> i == outside)));
        }
        return sinks;
    }

    private BitSet unread(Digraph reads, BitSet needed) {
        BitSet reached = reads.reach(needed);
        return Indexing.setOf(structure.size(), i -> !needed.isEmpty() && !reached.get(i));
    }

    /** Returns what each compartment's changes read. The derived quantities are further vertices. */
    private Digraph dependence() {
        Map<String, Integer> vertices = new HashMap<>();
        structure.compartments().forEach(name -> vertices.put(name, vertices.size()));
        Map<String, Expression> definitions = structure.vocabulary().definitions();
        definitions.keySet().forEach(name -> vertices.put(name, vertices.size()));
        List<int[]> arcs = new ArrayList<>();
        definitions.forEach((name, value) -> link(vertices.getOrDefault(name, -1), value, vertices, arcs));
        for (ResolvedFlow edge : structure.edges()) {
            IntStream.of(edge.from(), edge.to())
                    .filter(end -> end != ResolvedFlow.OUTSIDE)
                    .forEach(end -> {
                        link(end, edge.rate(), vertices, arcs);
                        link(end, edge.whole(), vertices, arcs);
                    });
            if (edge.source() != ResolvedFlow.OUTSIDE && edge.to() != ResolvedFlow.OUTSIDE) {
                arcs.add(new int[] {edge.to(), edge.source()});
            }
        }
        for (ResolvedJump jump : structure.jumps()) {
            jump.values().forEach((compartment, value) -> {
                link(compartment, value, vertices, arcs);
                link(compartment, jump.condition(), vertices, arcs);
            });
        }
        return Digraph.ofArcs(vertices.size(), arcs);
    }

    private static void link(int reader, Expression expression, Map<String, Integer> vertices, List<int[]> arcs) {
        for (String name : expression.names()) {
            Integer read = vertices.get(name);
            if (read != null) {
                arcs.add(new int[] {reader, read});
            }
        }
    }
}
