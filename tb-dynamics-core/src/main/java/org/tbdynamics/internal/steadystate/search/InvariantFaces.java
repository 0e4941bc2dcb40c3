package org.tbdynamics.internal.steadystate.search;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.nextgeneration.CompartmentRoles;
import org.tbdynamics.internal.nextgeneration.UndeclaredInfections;
import org.tbdynamics.internal.steadystate.VectorField;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Names;

/** The invariant faces of the orthant, one for each mix of strains, each as the set of its occupied compartments. */
final class InvariantFaces {
    private static final int MAX_FACES = 64;
    private static final int MAX_FURTHER_FACES = 16;

    private final LogNewtonSolver balance;
    private final int size;
    private final double[] typical;
    private final BitSet spreaders;

    /** Prepares for compartments of about some size. */
    InvariantFaces(LogNewtonSolver balance, double scale) {
        this.balance = balance;
        this.size = balance.structure.size();
        this.spreaders = UndeclaredInfections.of(balance.structure).spreaders();
        this.typical = VectorField.arbitraryState(size, 0.2 * scale / size, scale / size);
    }

    /** Returns the faces, the one without disease first, and reports what can prevent an equilibrium. */
    List<BitSet> all(Consumer<String> warnings) {
        BitSet everything = Indexing.setOf(size, i -> true);
        BitSet healthy = Indexing.difference(
                everything, CompartmentRoles.of(balance.structure).absent());
        healthy.andNot(UndeclaredInfections.of(balance.structure).carriers());
        Set<BitSet> seeds = new LinkedHashSet<>();
        spreaders.stream().forEach(compartment -> {
            BitSet seed = (BitSet) healthy.clone();
            seed.set(compartment);
            seeds.add(grow(seed));
        });
        List<BitSet> faces = new ArrayList<>(List.of(grow(healthy)));
        boolean complete = true;
        for (int next = 0; next < faces.size(); next++) {
            for (BitSet seed : seeds) {
                BitSet union = Indexing.union(seed, faces.get(next));
                BitSet face = faces.contains(union) ? union : grow(union);
                if (!faces.contains(face)) {
                    complete &= faces.size() < MAX_FACES;
                    faces.addAll(complete ? List.of(face) : List.of());
                }
            }
        }
        faces.add(everything);
        if (!complete) {
            warnings.accept(
                    "only " + MAX_FACES + " of the combinations of strains were searched, and that of all together");
        }
        double[] flows = balance.turnover(typical);
        BitSet traps = Indexing.setOf(size, i -> flows[i] > 0 && flows[size + i] == 0);
        if (!traps.isEmpty()) {
            warnings.accept("nothing leaves "
                    + Names.list(balance.structure.vocabulary().compartments(traps))
                    + ", so no equilibrium can exist while anything flows in there; a state in which only the other"
                    + " compartments settle is not listed");
        }
        return faces.stream().map(this::shrink).distinct().toList();
    }

    /**
     * Returns further faces, which lack something that arises only from itself and is no declared strain: a group that
     * bears its own young, a habit that spreads by imitation, or an infection typed as an inflow. The smallest come
     * first.
     */
    List<BitSet> withoutSelfRenewing(List<BitSet> known) {
        BitSet supplied = grow(new BitSet());
        CompartmentRoles roles = CompartmentRoles.of(balance.structure);
        BitSet seeds = Indexing.setOf(balance.structure.edges().stream()
                .filter(edge -> edge.from() == ResolvedFlow.OUTSIDE)
                .mapToInt(ResolvedFlow::to)
                .filter(i -> !supplied.get(i) && !roles.absent().get(i)));
        if (seeds.isEmpty()) {
            return List.of();
        }
        seeds.or(spreaders);
        seeds.or(Indexing.difference(roles.sources(), roles.absent()));
        List<BitSet> faces = new ArrayList<>(List.of(supplied));
        for (int next = 0; next < faces.size() && faces.size() < MAX_FACES; next++) {
            for (int seed : Indexing.difference(seeds, faces.get(next)).stream().toArray()) {
                BitSet seeded = (BitSet) faces.get(next).clone();
                seeded.set(seed);
                BitSet face = grow(seeded);
                if (!faces.contains(face)) {
                    faces.add(face);
                }
            }
        }
        return faces.stream()
                .map(this::shrink)
                .distinct()
                .filter(face -> !face.isEmpty() && !known.contains(face))
                .limit(MAX_FURTHER_FACES)
                .toList();
    }

    /** Adds the compartments that the others fill. */
    private BitSet grow(BitSet start) {
        BitSet face = (BitSet) start.clone();
        for (int before = -1; before != face.cardinality(); ) {
            before = face.cardinality();
            double[] flows = flows(face);
            face.or(Indexing.setOf(size, i -> flows[i] > 0));
        }
        return face;
    }

    /** Removes the compartments that nothing keeps filled. */
    private BitSet shrink(BitSet start) {
        BitSet face = (BitSet) start.clone();
        for (int before = -1; before != face.cardinality(); ) {
            before = face.cardinality();
            double[] flows = flows(face);
            face.andNot(Indexing.setOf(size, i -> flows[i] == 0 && flows[size + i] > 0));
        }
        // What is left may hold loops that feed only each other, such as treatment and relapse of an absent strain.
        double[] flows = flows(face);
        BitSet seeds =
                Indexing.setOf(size, i -> balance.start[i] > 0 && (balance.laws.count() > 0 || flows[size + i] == 0));
        balance.structure.edges().stream()
                .filter(edge -> edge.from() == ResolvedFlow.OUTSIDE)
                .forEach(edge -> seeds.set(edge.to()));
        seeds.or(spreaders);
        seeds.and(face);
        face.and(grow(seeds));
        return face;
    }

    private double[] flows(BitSet face) {
        return balance.turnover(NumberArrays.tabulate(size, i -> face.get(i) ? typical[i] : 0));
    }
}
