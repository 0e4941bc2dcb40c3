package org.tbdynamics.scenario;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.nextgeneration.CompartmentRoles;
import org.tbdynamics.internal.nextgeneration.Diseases;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Flow;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Stratum;
import org.tbdynamics.simulation.Trajectory;

/** Finds where the default flows of a count are unlikely to be those that the user means. */
final class CountWarnings {
    /** Rates that differ by less than this fraction are the same rate. */
    private static final double SAME_RATE = 1e-9;

    /** Rates may vary in time, so they are compared at both ends of this many intervals of a run. */
    private static final int INTERVALS = 16;

    private final Trajectory run;
    private final Model model;
    private final ResolvedModel structure;
    private final CompartmentRoles roles;
    private final CountedFlows tally;

    /** For each compartment, the first of those that stratification made from the same one. */
    private final int[] firstStratum;

    private CountWarnings(Trajectory run, CountedFlows tally) {
        this.run = run;
        this.tally = tally;
        model = run.model();
        structure = Internals.structure(model);
        roles = CompartmentRoles.of(structure);
        Map<String, Integer> first = new HashMap<>();
        firstStratum = IntStream.range(0, structure.size())
                .map(i -> first.computeIfAbsent(undivided(i), any -> i))
                .toArray();
    }

    /** Returns the warnings for one run. A count whose flows the user has named gets none. */
    static List<String> of(Trajectory run, CountedFlows tally) {
        return tally.inferred().isEmpty() ? List.of() : new CountWarnings(run, tally).find();
    }

    private List<String> find() {
        List<String> warnings = new ArrayList<>();
        List<Count> inferred = tally.inferred();
        BitSet susceptible = susceptible();
        BitSet fatal = fatalButNotInfectious(susceptible);
        // Whoever comes from an infectious compartment, as into treatment, has been counted as a case already.
        BitSet missed = roles.progression().reach(roles.destinations(), i -> !susceptible.get(i) && !isInfectious(i));
        missed.and(fatal);
        if (inferred.contains(Count.CASES) && !missed.isEmpty()) {
            warnings.add("the cases leave out those who enter " + names(missed)
                    + ", where people are not infectious but seem to die of the disease; if they are cases, name the"
                    + " flows with counting(Count.CASES, ..)");
        }
        if (inferred.contains(Count.DEATHS) && !fatal.isEmpty()) {
            warnings.add("the deaths leave out the outflow from " + names(fatal)
                    + ", where people are not infectious; if they die of the disease, name the flows with"
                    + " counting(Count.DEATHS, ..)");
        }
        List<BitSet> diseases = Diseases.several(structure, i -> firstStratum[i]);
        if (!diseases.isEmpty()) {
            warnings.add(
                    "the counts of " + inferred.stream().map(Count::toString).collect(Collectors.joining(", "))
                            + " seem to mix different diseases, "
                            + diseases.stream()
                                    .map(disease -> "one spread by " + names(disease))
                                    .collect(Collectors.joining(" and "))
                            + "; name the flows that you mean with counting(..)");
        }
        return List.copyOf(warnings);
    }

    /** Returns where people are before any infection: the sources of infection that births fill, or else them all. */
    private BitSet susceptible() {
        BitSet all = Indexing.difference(roles.sources(), roles.destinations());
        Set<Integer> born = structure.edges().stream()
                .filter(edge ->
                        edge.from() == ResolvedFlow.OUTSIDE && edge.to() != ResolvedFlow.OUTSIDE && all.get(edge.to()))
                .map(edge -> firstStratum[edge.to()])
                .collect(Collectors.toSet());
        return born.isEmpty() ? all : Indexing.setOf(all.stream().filter(i -> born.contains(firstStratum[i])));
    }

    /**
     * Returns the compartments after infection that are not infectious, and that people leave the population from at a
     * rate which the uninfected of the same strata do not share. Emigration of everyone is thus no sign of disease.
     */
    private BitSet fatalButNotInfectious(BitSet susceptible) {
        BitSet afterInfection = roles.progression().reach(roles.destinations(), i -> !susceptible.get(i));
        afterInfection.andNot(susceptible);
        int[] uninfected =
                Indexing.where(structure.size(), i -> isPeople(i) && !afterInfection.get(i) && !isInfectious(i));
        List<List<Stratum>> strata =
                model.compartments().stream().map(model::strataOf).toList();
        List<double[]> exits = exitRates();
        BitSet fatal = new BitSet();
        for (int i : afterInfection.stream().toArray()) {
            if (isPeople(i) && !isInfectious(i) && exits.stream().anyMatch(rates -> rates[i] != 0)) {
                int[] peers = IntStream.of(uninfected)
                        .filter(peer -> overlap(strata.get(i), strata.get(peer)))
                        .toArray();
                fatal.set(i, exits.stream().anyMatch(rates -> isExcess(rates, i, peers)));
            }
        }
        return fatal;
    }

    /** Returns, at several times, the rate per head of leaving the population by other ways than {@code mortality}. */
    private List<double[]> exitRates() {
        Evaluator evaluator = Kernels.of(structure).flowRates().bind(Internals.parameters(model));
        double[] oneEach = NumberArrays.tabulate(structure.size(), any -> 1);
        double[] rates = new double[structure.edges().size()];
        List<double[]> all = new ArrayList<>();
        for (double time : run.times(INTERVALS)) {
            evaluator.evaluate(time, oneEach, rates);
            double[] exits = new double[structure.size()];
            for (int i = 0; i < rates.length; i++) {
                ResolvedFlow edge = structure.edges().get(i);
                if (isPeople(edge.from())
                        && !isPeople(edge.to())
                        && model.flows().get(i).kind() != Flow.Kind.MORTALITY
                        && model.flows().get(i).kind() != Flow.Kind.MOVEMENT) {
                    exits[edge.from()] += rates[i];
                }
            }
            all.add(exits);
        }
        return all;
    }

    private static boolean isExcess(double[] rates, int compartment, int[] peers) {
        double rate = rates[compartment];
        return !(rate <= IntStream.of(peers).mapToDouble(i -> rates[i]).min().orElse(0))
                && IntStream.of(peers).noneMatch(i -> Math.abs(rate - rates[i]) <= SAME_RATE * rates[i]);
    }

    /** Returns whether two compartments agree in every stratification that divides both. */
    private static boolean overlap(List<Stratum> first, List<Stratum> second) {
        return first.stream()
                .noneMatch(one -> second.stream()
                        .anyMatch(other -> one.stratification().equals(other.stratification()) && !one.equals(other)));
    }

    private boolean isPeople(int compartment) {
        return compartment != ResolvedFlow.OUTSIDE && !structure.vocabulary().isReservoir(compartment);
    }

    private boolean isInfectious(int compartment) {
        return tally.isInfectious(model.compartments().get(compartment));
    }

    private String undivided(int compartment) {
        return model.unstratified(model.compartments().get(compartment));
    }

    private String names(BitSet compartments) {
        return Names.list(
                compartments.stream().mapToObj(this::undivided).distinct().toList());
    }
}
