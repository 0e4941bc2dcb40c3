package org.tbdynamics.internal.nextgeneration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.steadystate.VectorField;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lists;

/**
 * The infectious agents of a model: its strains, and its pathogens where there is co-infection. Each is found as a
 * siphon, a set of compartments that stays empty once it is empty. The siphon of a compartment holds whatever feeds it
 * without infection, and whatever drives the infections that enter it. A co-infected compartment has no least siphon,
 * since the absence of either agent keeps it empty. Immutable.
 */
public final class Agents {
    /**
     * One agent. The sets must not be changed.
     *
     * @param carriers the compartments that carry it
     * @param siphon those, and the carriers of any agent that gives rise to it, as a sensitive strain does to a
     *     resistant one
     * @param hosts the compartments that it infects
     */
    public record Agent(BitSet carriers, BitSet siphon, BitSet hosts) {
        /** Returns whether two agents meet in the same people, as one disease in two towns does not. */
        public boolean meets(Agent other) {
            return !equals(other)
                    && (hosts.intersects(other.hosts)
                            || hosts.intersects(other.carriers)
                            || carriers.intersects(other.hosts));
        }
    }

    /** A flow that fills a compartment, and the compartments that it needs besides its source. */
    private record Link(int from, int to, BitSet drivers, boolean infection) {}

    private final int size;
    private final BitSet infected;

    /** The compartments that are occupied without any infection. */
    private final BitSet naive;

    private final List<Link> links = new ArrayList<>();

    /** Leads from a compartment to those that every siphon with it must hold. */
    private final Digraph needs;

    private final List<Agent> agents = new ArrayList<>();

    private Agents(ResolvedModel structure, BitSet idle) {
        CompartmentRoles roles = CompartmentRoles.of(structure);
        size = structure.size();
        infected = roles.infected();
        double[] ones = new double[size];
        Arrays.fill(ones, 1);
        double[] healthy = withoutDisease(structure, ones);
        naive = Indexing.setOf(size, i -> healthy[i] > 0);
        link(structure, roles, idle);
        List<int[]> arcs = new ArrayList<>();
        for (Link link : links) {
            if (link.from == ResolvedFlow.OUTSIDE || naive.get(link.from)) {
                link.drivers.stream().forEach(driver -> arcs.add(new int[] {link.to, driver}));
            } else if (!link.infection) {
                arcs.add(new int[] {link.to, link.from});
            }
        }
        needs = Digraph.ofArcs(size, arcs);
        Set<BitSet> seen = new HashSet<>();
        needs.components().stream()
                .filter(group -> infected.get(group[0]))
                .map(group -> closure(group[0]))
                .filter(set -> seen.add(set) && leaks(set).isEmpty())
                .sorted(Comparator.comparingInt(BitSet::cardinality))
                .forEachOrdered(this::admit);
        agents.sort(Comparator.comparingInt(agent -> agent.carriers.nextSetBit(0)));
    }

    /** Returns the agents at some parameter values. A flow whose rate those make zero links nothing. */
    public static Agents of(ResolvedModel structure, double[] parameters, double[] start) {
        double scale = Arrays.stream(start).filter(value -> value > 0).max().orElse(1);
        double[] rates = Kernels.of(structure)
                .flowRates()
                .bind(parameters)
                .evaluate(0, VectorField.arbitraryState(structure.size(), 0.2 * scale, scale));
        BitSet idle = Indexing.setOf(rates.length, i -> rates[i] == 0);
        return structure.derived(Agents.class, idle, same -> new Agents(structure, idle));
    }

    /** Returns a state in which everyone whom only infection can have moved is put back. */
    public static double[] withoutDisease(ResolvedModel structure, double[] state) {
        return DiseaseFreeProjection.of(
                        structure, CompartmentRoles.of(structure).absent())
                .withoutDisease(state);
    }

    /** Returns the agents, in the order of their first compartments. */
    public List<Agent> all() {
        return List.copyOf(agents);
    }

    /** Returns the agents that a compartment carries. */
    public List<Agent> carriedBy(int compartment) {
        if (!infected.get(compartment)) {
            return List.of();
        }
        BitSet own = closure(compartment);
        List<Agent> exact = Lists.filter(agents, agent -> agent.siphon.equals(own));
        if (!exact.isEmpty()) {
            return exact;
        }
        // A compartment may also carry an agent that it never passes on. It is then empty whenever that agent is.
        boolean isSiphon = leaks(own).isEmpty();
        List<Agent> keeping = Lists.filter(
                agents,
                agent -> isSiphon
                        ? isWithin(agent.siphon, own)
                        : leaks(Indexing.union(own, agent.siphon)).isEmpty());
        return Lists.filter(
                agents,
                agent -> agent.carriers.get(compartment)
                        || (keeping.contains(agent)
                                && keeping.stream()
                                        .noneMatch(inner ->
                                                !inner.equals(agent) && isWithin(inner.siphon, agent.siphon))));
    }

    private void link(ResolvedModel structure, CompartmentRoles roles, BitSet idle) {
        Drivers infectious = new Drivers(structure.vocabulary(), roles.infectious()::get, any -> 0);
        Drivers parents = new Drivers(structure.vocabulary(), infected::get, any -> 0);
        for (int k = 0; k < structure.edges().size(); k++) {
            ResolvedFlow edge = structure.edges().get(k);
            if (edge.to() == ResolvedFlow.OUTSIDE) {
                continue;
            }
            BitSet drivers = new BitSet();
            boolean infects = edge.infection();
            if (infects) {
                drivers = infectious.of(Objects.requireNonNull(edge.force())).compartments();
            } else if (edge.perCapita() != null && infected.get(edge.from()) && infected.get(edge.to())) {
                // A second infection may be written as a transition, since R0 does not see it.
                Drivers.Result result = infectious.of(edge.perCapita());
                infects = result.vanishes() && !result.compartments().isEmpty();
                drivers = infects ? result.compartments() : drivers;
            } else if (infected.get(edge.to()) && (!edge.drainsSource() || !infected.get(edge.from()))) {
                // Shedding, births to the infected and a vector's feeding have drivers. Imports have none.
                Drivers.Result result = parents.of(edge.rate());
                drivers = result.vanishes() ? result.compartments() : drivers;
            }
            // An agent is still one when its own transmission is switched off.
            if (!idle.get(k)
                    || (edge.infection()
                            && roles.progression().reach(single(edge.to())).intersects(drivers))) {
                links.add(new Link(edge.from(), edge.to(), drivers, infects));
            }
        }
    }

    /**
     * Grows a compartment towards a siphon. An infection into the set stops if its source or its drivers are empty. The
     * source joins the set if only the set can fill it, and failing that the drivers join if the source is uninfected.
     */
    private BitSet closure(int compartment) {
        BitSet set = needs.reach(single(compartment));
        while (true) {
            Interruption.check("the search for a model's agents");
            List<Link> leaks = leaks(set);
            BitSet fillable = leaks.isEmpty() ? naive : fillableWithout(set);
            BitSet added = new BitSet();
            leaks.stream().filter(link -> !fillable.get(link.from)).forEach(link -> added.set(link.from));
            if (added.isEmpty()) {
                leaks.stream().filter(link -> !infected.get(link.from)).forEach(link -> added.or(link.drivers));
            }
            if (added.isEmpty()) {
                return set;
            }
            set = needs.reach(Indexing.union(set, added));
        }
    }

    /** Returns the infections that can enter a set while it is empty. */
    private List<Link> leaks(BitSet set) {
        return Lists.filter(
                links,
                link -> link.infection && set.get(link.to) && !set.get(link.from) && !isWithin(link.drivers, set));
    }

    /** Returns the compartments that can be occupied while a set is empty, if all other infections are introduced. */
    private BitSet fillableWithout(BitSet set) {
        List<int[]> arcs = new ArrayList<>();
        for (Link link : links) {
            if (set.get(link.to) || (!link.drivers.isEmpty() && isWithin(link.drivers, set))) {
                continue;
            }
            if (link.from != ResolvedFlow.OUTSIDE) {
                arcs.add(new int[] {link.from, link.to});
            } else {
                link.drivers.stream().forEach(driver -> arcs.add(new int[] {driver, link.to}));
            }
        }
        return Digraph.ofArcs(size, arcs).reach(naive);
    }

    /** Takes the siphons from the smallest up. What a siphon adds to those inside it is an agent if it infects. */
    private void admit(BitSet siphon) {
        BitSet carriers = (BitSet) siphon.clone();
        agents.stream().filter(inner -> isWithin(inner.siphon, siphon)).forEach(inner -> carriers.andNot(inner.siphon));
        BitSet hosts = new BitSet();
        links.stream()
                .filter(link -> link.infection && carriers.get(link.to) && link.drivers.intersects(carriers))
                .filter(link -> !carriers.get(link.from))
                .forEach(link -> hosts.set(link.from));
        if (!hosts.isEmpty()) {
            agents.add(new Agent(carriers, siphon, hosts));
        }
    }

    private static BitSet single(int compartment) {
        BitSet set = new BitSet();
        set.set(compartment);
        return set;
    }

    private static boolean isWithin(BitSet part, BitSet whole) {
        return Indexing.difference(part, whole).isEmpty();
    }
}
