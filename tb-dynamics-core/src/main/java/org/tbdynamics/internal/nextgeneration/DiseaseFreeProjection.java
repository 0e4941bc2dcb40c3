package org.tbdynamics.internal.nextgeneration;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hipparchus.analysis.differentiation.UnivariateDerivative1;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.steadystate.FlowGraph;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.text.Names;

/**
 * Projects an initial state onto the disease-free subspace, for a closed population, whose disease-free state depends
 * on where people are. Those in compartments that only infection can fill go back to the nearest compartments they can
 * have come from, in proportion to the numbers there.
 */
public final class DiseaseFreeProjection {
    private final ResolvedModel structure;
    private final BitSet empty;
    private final BitSet homes = new BitSet();
    private final Digraph origins;
    private final int groups;

    private DiseaseFreeProjection(ResolvedModel structure, BitSet empty) {
        this.structure = structure;
        this.empty = empty;
        CompartmentRoles roles = CompartmentRoles.of(structure);
        Digraph transfers = FlowGraph.transfers(structure.size(), structure.edges());
        origins = transfers.reversed();
        BitSet seeds = transfers.reach(empty);
        seeds.flip(0, structure.size());
        seeds.or(naive(roles.sources(), transfers));
        seeds.andNot(empty);
        homes.or(roles.progression().reach(seeds, compartment -> !empty.get(compartment)));
        homes.andNot(empty);
        groups = (int) transfers.undirected().components().stream()
                .filter(group -> !structure.vocabulary().isReservoir(group[0]))
                .count();
    }

    /** Returns the projection that empties some compartments. */
    public static DiseaseFreeProjection of(ResolvedModel structure, BitSet empty) {
        return structure.derived(
                DiseaseFreeProjection.class, empty, same -> new DiseaseFreeProjection(structure, empty));
    }

    /** Returns the susceptible compartments that are not irreversibly downstream of another, as R is of S. */
    private BitSet naive(BitSet sources, Digraph flows) {
        BitSet reached = flows.reach(sources);
        BitSet later = new BitSet();
        for (int[] group : flows.components()) {
            if (reached.get(group[0])) {
                Arrays.stream(group)
                        .flatMap(flows::successors)
                        .filter(next -> Arrays.binarySearch(group, next) < 0)
                        .forEach(later::set);
            }
        }
        return Indexing.difference(sources, flows.reach(later));
    }

    /** Returns an initial state with its infected put back where they came from. */
    public double[] withoutDisease(double[] start) {
        return Arrays.stream(move(start, new double[start.length]))
                .mapToDouble(UnivariateDerivative1::getValue)
                .toArray();
    }

    /** Returns the derivative of {@link #withoutDisease}, given that of the initial state. */
    double[] sensitivity(double[] start, double[] startSensitivity) {
        return Arrays.stream(move(start, startSensitivity))
                .mapToDouble(UnivariateDerivative1::getFirstDerivative)
                .toArray();
    }

    private UnivariateDerivative1[] move(double[] values, double[] derivatives) {
        UnivariateDerivative1[] start = new UnivariateDerivative1[values.length];
        Arrays.setAll(start, i -> new UnivariateDerivative1(values[i], derivatives[i]));
        UnivariateDerivative1[] state = start.clone();
        UnivariateDerivative1 zero = new UnivariateDerivative1(0, 0);
        for (int away = homes.nextClearBit(0); away < start.length; away = homes.nextClearBit(away + 1)) {
            if (values[away] == 0 && derivatives[away] == 0) {
                continue;
            }
            BitSet nearest = new BitSet();
            nearest.set(away);
            nearest = origins.reach(nearest, compartment -> !homes.get(compartment));
            nearest.and(homes);
            UnivariateDerivative1 residents =
                    nearest.stream().mapToObj(home -> start[home]).reduce(zero, UnivariateDerivative1::add);
            for (int home : nearest.stream().toArray()) {
                state[home] = state[home].add(
                        residents.getValue() > 0
                                ? start[away].multiply(start[home].divide(residents))
                                : start[away].divide(nearest.cardinality()));
            }
            state[away] = nearest.isEmpty() && !empty.get(away) ? start[away] : zero;
        }
        return state;
    }

    /** Warns if the conserved totals leave a choice of disease-free states, and the initial state made it. */
    public Optional<String> warning(double[] start, int laws) {
        List<String> occupied = IntStream.range(0, start.length)
                .filter(i ->
                        start[i] > 0 && !empty.get(i) && !structure.vocabulary().isReservoir(i))
                .mapToObj(structure.compartments()::get)
                .toList();
        return laws <= groups || occupied.size() <= groups
                ? Optional.empty()
                : Optional.of("the disease-free state is not unique and was taken from the initial values of "
                        + Names.list(occupied) + ", with everyone whom only infection can have moved put back;"
                        + " the effective reproduction number takes a state as it is");
    }
}
