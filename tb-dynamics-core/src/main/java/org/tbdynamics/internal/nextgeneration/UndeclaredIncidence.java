package org.tbdynamics.internal.nextgeneration;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Names;

/**
 * The flows that take the uninfected into the infected compartments in proportion to the infected, without being
 * declared as infections. The next-generation method puts them in V, where they belong in F. Those that lead elsewhere
 * are {@link UndeclaredInfections}.
 */
public final class UndeclaredIncidence {
    /** The infected are seeded at this fraction of the largest compartment. */
    private static final double SEED_FRACTION = 1e-7;

    /** Twice the seed doubles a rate of first order, and quadruples one of second order, which leaves R0 as it is. */
    private static final double FIRST_ORDER = 3;

    private final ResolvedModel structure;
    private final BitSet infected;
    private final int[] candidates;

    private UndeclaredIncidence(ResolvedModel structure, BitSet infected) {
        this.structure = structure;
        this.infected = infected;
        Drivers uninfected = new Drivers(structure.vocabulary(), i -> !infected.get(i), any -> 0);
        this.candidates = Indexing.where(structure.edges().size(), flow -> {
            ResolvedFlow edge = structure.edges().get(flow);
            if (edge.infection() || edge.to() == ResolvedFlow.OUTSIDE || !infected.get(edge.to())) {
                return false;
            }
            // An inflow that needs the uninfected is half of an incidence. Shedding and births to the infected are not.
            return edge.drainsSource()
                    ? !infected.get(edge.from())
                    : !structure.vocabulary().isReservoir(edge.to())
                            && uninfected.of(edge.rate()).vanishes();
        });
    }

    /** Returns those of a choice of infected compartments. */
    public static UndeclaredIncidence of(InfectedSubsystem partition) {
        ResolvedModel structure = partition.structure();
        BitSet infected = partition.infected();
        return structure.derived(
                UndeclaredIncidence.class, infected, same -> new UndeclaredIncidence(structure, infected));
    }

    /** Names the flows that change the linearisation at a disease-free state, at any of some times. */
    public Optional<String> warning(double[] parameters, double[] diseaseFree, double... times) {
        if (candidates.length == 0) {
            return Optional.empty();
        }
        Evaluator rates = Kernels.of(structure).flowRates().bind(parameters);
        double seed = SEED_FRACTION * Arrays.stream(diseaseFree).max().orElse(0);
        BitSet running = new BitSet();
        for (double time : times) {
            double[] without = rates.evaluate(time, diseaseFree);
            double[] once = rates.evaluate(time, seeded(diseaseFree, seed));
            double[] twice = rates.evaluate(time, seeded(diseaseFree, 2 * seed));
            Arrays.stream(candidates)
                    .filter(i -> !(without[i] > 0) && once[i] > 0 && twice[i] < FIRST_ORDER * once[i])
                    .forEach(running::set);
        }
        List<ResolvedFlow> flows =
                running.stream().mapToObj(structure.edges()::get).toList();
        return flows.stream().findFirst().map(first -> describe(flows, first));
    }

    private String describe(List<ResolvedFlow> flows, ResolvedFlow first) {
        List<String> names =
                flows.stream().map(flow -> "'" + flow.name() + "'").distinct().toList();
        return (names.size() == 1 ? "flow " : "each of the flows ") + Names.list(names)
                + " acts as an infection but is not declared with infection(..), so R0 counts it in V and not among"
                + " the new infections, which changes its value"
                + (first.drainsSource()
                        ? "; if '" + first.name() + "' is an infection, write "
                                + UndeclaredInfections.asInfection(structure, first, first.from())
                        : "");
    }

    private double[] seeded(double[] diseaseFree, double seed) {
        return NumberArrays.tabulate(diseaseFree.length, i -> infected.get(i) ? seed : diseaseFree[i]);
    }
}
