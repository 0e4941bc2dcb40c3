package org.tbdynamics.internal.steadystate.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.internal.nextgeneration.CompartmentRoles;
import org.tbdynamics.internal.nextgeneration.UndeclaredInfections;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * Newton's method from many starts on each face. The starts run from nearly everyone infected to nearly nobody, and
 * each is first moved to the equilibrium of the linear system that its forces of infection give.
 */
final class MultiStart {
    private static final int LARGE = 100;
    private static final double DECADES = 10;
    private static final int SWEEPS = 30;

    /** Losses below this fraction of the terms of a compartment's gains may be nothing but their rounding. */
    private static final double RESIDUE = 1e-10;

    private final LogNewtonSolver balance;
    private final ForceOfInfectionReduction couplings;
    private final BitSet infected;
    private final int[] reservoirs;
    private final double[] healthy;
    private final double population;

    /** The size of the population that each compartment belongs to. */
    private final double[] sizes;

    private final SplittableRandom random = new SplittableRandom(1);

    /** Takes the disease-free state, or failing that any state of the right size. */
    MultiStart(LogNewtonSolver balance, double[] healthy) {
        this.balance = balance;
        this.couplings = ForceOfInfectionReduction.of(balance.structure);
        this.infected = Indexing.union(
                CompartmentRoles.of(balance.structure).infected(),
                UndeclaredInfections.of(balance.structure).carriers());
        this.healthy = healthy;
        this.reservoirs = infected.stream()
                .filter(balance.structure.vocabulary()::isReservoir)
                .toArray();
        double total = IntStream.range(0, healthy.length)
                .filter(i -> !balance.structure.vocabulary().isReservoir(i))
                .mapToDouble(i -> healthy[i])
                .sum();
        this.population = total > 0 ? total : 1;
        this.sizes = Arrays.stream(Populations.of(balance.structure).totals(healthy))
                .map(size -> size > 0 ? size : population)
                .toArray();
    }

    /** Returns the equilibria found, repeats included. */
    List<double[]> run(Consumer<String> warnings) {
        List<double[]> found = new ArrayList<>();
        int levels = healthy.length > LARGE ? 4 : 24;
        InvariantFaces invariant = new InvariantFaces(balance, population);
        List<BitSet> faces = new ArrayList<>(invariant.all(warnings));
        if (healthy.length <= LARGE) {
            faces.addAll(invariant.withoutSelfRenewing(faces));
        }
        for (BitSet face : faces) {
            double[] swept = start(face, 0.1, 0);
            for (int sweep = 0; sweep < SWEEPS; sweep++) {
                swept = settle(swept);
            }
            List<double[]> starts = new ArrayList<>(List.of(swept));
            for (int level = 0; level < levels; level++) {
                double prevalence = Math.pow(10, 1 - DECADES * level / (levels - 1));
                starts.add(settle(start(face, prevalence, 0)));
                starts.add(level % 2 == 0 ? settle(start(face, prevalence, 6)) : start(face, prevalence, 6));
            }
            starts.stream()
                    .map(balance::solve)
                    .filter(Objects::nonNull)
                    .map(this::withoutResidue)
                    .forEach(found::add);
        }
        return found;
    }

    /**
     * Empties the compartments that hold only what rounding leaves of terms that cancel, as S does under births
     * {@code mu * (1 - p)} at p = 1. Each start would otherwise give that equilibrium with another residue.
     */
    private double[] withoutResidue(double[] state) {
        double[] gains = balance.turnover(state);
        double[] rates = balance.lossRates(state);
        double[] cleared = NumberArrays.tabulate(
                state.length, i -> rates[i] > 0 && state[i] * rates[i] < RESIDUE * gains[i] ? 0 : state[i]);
        if (Arrays.equals(cleared, state)) {
            return state;
        }
        // What the residue fed goes with it.
        for (int before = -1; before != LogNewtonSolver.occupied(cleared).length; ) {
            before = LogNewtonSolver.occupied(cleared).length;
            double[] flows = balance.turnover(cleared);
            Arrays.setAll(cleared, i -> flows[i] == 0 && flows[cleared.length + i] > 0 ? 0 : cleared[i]);
        }
        return Stream.of(cleared, balance.withoutTraces(cleared, RESIDUE))
                .filter(balance::isEquilibrium)
                .findFirst()
                .orElse(state);
    }

    /** Returns a state on a face, each value scattered by up to a factor of e^scatter. */
    private double[] start(BitSet face, double prevalence, double scatter) {
        double[] state = new double[healthy.length];
        face.stream()
                .forEach(i -> state[i] =
                        healthy[i] > 0 && !infected.get(i) ? healthy[i] : prevalence * sizes[i] / face.cardinality());
        scaleReservoirs(state);
        face.stream().forEach(i -> state[i] *= Math.exp(scatter * random.nextDouble(-1, 1)));
        return state;
    }

    /** A reservoir has a unit of its own, so it starts at the size at which it loses what the people shed into it. */
    private void scaleReservoirs(double[] state) {
        for (int sweep = 0; sweep < Math.min(reservoirs.length, SWEEPS); sweep++) {
            double[] flows = balance.turnover(state);
            for (int i : reservoirs) {
                double balanced = state[i] * (flows[i] / flows[state.length + i]);
                state[i] = balanced > 0 && Double.isFinite(balanced) ? balanced : state[i];
            }
        }
    }

    private double[] settle(double[] state) {
        return Objects.requireNonNullElse(couplings.equilibriumWithCouplingsOf(state, balance), state);
    }
}
