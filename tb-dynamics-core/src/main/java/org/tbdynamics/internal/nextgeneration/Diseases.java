package org.tbdynamics.internal.nextgeneration;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.util.Indexing;

/**
 * Tells from the flows whether a model holds several diseases. It does if one person can carry two infections at once,
 * or if nothing links two infections. Strains of which one turns into the other, as by acquired resistance, are one
 * disease, and so are the routes of one infection through vectors or reservoirs.
 */
public final class Diseases {
    private record Arc(int from, int to) {}

    /** The compartments that drive an infection, and those that lead to one of them without a further infection. */
    private record Agent(BitSet drivers, BitSet carriers) {}

    private Diseases() {}

    /**
     * Returns the infectious compartments of each of several diseases, or nothing if there is only one.
     *
     * @param merged maps all the strata of a compartment to one of them, which then stands for them all
     */
    public static List<BitSet> several(ResolvedModel structure, IntUnaryOperator merged) {
        CompartmentRoles roles = CompartmentRoles.of(structure);
        Drivers finder = new Drivers(structure.vocabulary(), roles.infectious()::get, any -> 0);
        Map<Arc, BitSet> drivers = new LinkedHashMap<>();
        for (ResolvedFlow edge : structure.edges()) {
            if (edge.infection()) {
                BitSet found = drivers.computeIfAbsent(
                        new Arc(merged.applyAsInt(edge.from()), merged.applyAsInt(edge.to())), any -> new BitSet());
                finder.of(Objects.requireNonNull(edge.force())).compartments().stream()
                        .map(merged)
                        .forEach(found::set);
            }
        }
        List<int[]> progression = new ArrayList<>();
        roles.infected().stream()
                .forEach(from -> roles.progression()
                        .successors(from)
                        .filter(roles.infected()::get)
                        .forEach(to -> progression.add(new int[] {merged.applyAsInt(from), merged.applyAsInt(to)})));
        Digraph upstream = Digraph.ofArcs(structure.size(), progression).reversed();
        Map<Arc, Agent> infections = new LinkedHashMap<>();
        drivers.forEach((arc, set) -> infections.put(arc, new Agent(set, upstream.reach(set))));
        List<BitSet> pair = coinfecting(infections);
        return pair.isEmpty() ? unlinked(structure.size(), progression, drivers) : pair;
    }

    /** Looks for an infection that adds an agent to someone who carries another, and keeps it. */
    private static List<BitSet> coinfecting(Map<Arc, Agent> infections) {
        for (Map.Entry<Arc, Agent> infection : infections.entrySet()) {
            Arc arc = infection.getKey();
            Agent added = infection.getValue();
            if (added.carriers.get(arc.from) || !added.carriers.get(arc.to)) {
                continue;
            }
            for (Agent kept : infections.values()) {
                if (kept.carriers.get(arc.from)
                        && kept.carriers.get(arc.to)
                        && !added.drivers.stream().allMatch(kept.carriers::get)) {
                    return List.of(kept.drivers, added.drivers);
                }
            }
        }
        return List.of();
    }

    /** Groups the infectious compartments that progression or infection joins, in either direction. */
    private static List<BitSet> unlinked(int size, List<int[]> progression, Map<Arc, BitSet> drivers) {
        BitSet infectious = new BitSet();
        drivers.values().forEach(infectious::or);
        BitSet infected = Digraph.ofArcs(size, progression).reversed().reach(infectious);
        List<int[]> links = new ArrayList<>(progression);
        drivers.forEach((arc, set) -> {
            int hub = infected.get(arc.to) ? arc.to : set.nextSetBit(0);
            set.stream().forEach(driver -> links.add(new int[] {driver, hub}));
        });
        List<BitSet> groups = Digraph.ofArcs(size, links).undirected().components().stream()
                .map(members -> Indexing.setOf(IntStream.of(members).filter(infectious::get)))
                .filter(group -> !group.isEmpty())
                .sorted(Comparator.comparingInt(group -> group.nextSetBit(0)))
                .toList();
        return groups.size() > 1 ? groups : List.of();
    }
}
