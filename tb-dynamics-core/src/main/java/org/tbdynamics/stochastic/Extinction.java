package org.tbdynamics.stochastic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.model.proportions.Homogeneity;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.nextgeneration.BranchingRates;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.State;
import org.tbdynamics.reproduction.ImportedInfectionException;
import org.tbdynamics.reproduction.NextGeneration;

/**
 * The probability that an introduction dies out, as in {@code Extinction.of(model).introduce("I", 3).run()}.
 *
 * <p>It is that of the multitype branching process at the disease-free state: each infected person, and each unit of a
 * reservoir, infects, sheds, moves and leaves independently, at the rates of the linearised flows. A model needs an R0
 * to have one. Immutable: each option returns a new analysis.
 */
public final class Extinction {
    /** An R0 this near to 1 is 1 but for rounding. */
    private static final double CRITICAL = 1 + 1e-13;

    /** The fraction by which one person's rates may differ from the linearised ones without a warning. */
    private static final double NEARLY_LINEAR = 0.05;

    private final Model model;
    private final NextGeneration generation;
    private final Map<String, Long> introduced;
    private final boolean rounding;

    private Extinction(Model model, NextGeneration generation, Map<String, Long> introduced, boolean rounding) {
        this.model = model;
        this.generation = generation;
        this.introduced = introduced;
        this.rounding = rounding;
    }

    /**
     * Starts on a model. Unless {@link #introduce} is called, the introduction is the infected of its initial state.
     */
    public static Extinction of(Model model) {
        return new Extinction(model, NextGeneration.of(model), Map.of(), false);
    }

    /** Sets how many are introduced into an infected compartment. It may be called for several. */
    public Extinction introduce(String compartment, long count) {
        Internals.structure(model).vocabulary().requireCompartment(compartment);
        if (count < 0) {
            throw new TbDynamicsException("cannot introduce " + count + " into " + compartment + ": that is negative");
        }
        Map<String, Long> more = new LinkedHashMap<>(introduced);
        if (more.put(compartment, count) != null) {
            throw new TbDynamicsException("the introduction into " + compartment + " is given twice");
        }
        return new Extinction(model, generation, more, rounding);
    }

    /** Names the infected compartments instead of inferring them, as {@link NextGeneration#infected} does. */
    public Extinction infected(String first, String... others) {
        return new Extinction(model, generation.infected(first, others), introduced, rounding);
    }

    /**
     * Rounds the initial state as {@link StochasticSimulation#roundingInitialValues} does, so that the introduction is
     * the one from which those runs start.
     */
    public Extinction roundingInitialValues() {
        return new Extinction(model, generation, introduced, true);
    }

    /**
     * Solves the branching process.
     *
     * @throws TbDynamicsException if the model has no R0, imports infection, or nobody is introduced
     */
    public Fate run() {
        double r0 = r0();
        ResolvedModel structure = Internals.structure(model);
        List<String> types = generation.infectedCompartments();
        Map<String, Long> introduction = introduction(types);
        BitSet infected = Indexing.setOf(types.stream().mapToInt(structure.vocabulary()::compartment));
        BitSet growing = new BitSet();
        generation.strains().stream()
                .filter(strain -> strain.r0() > CRITICAL)
                .forEach(strain -> strain.compartments().forEach(name -> growing.set(types.indexOf(name))));
        State diseaseFree = diseaseFree(infected);
        BranchingRates lives = BranchingRates.of(InfectedSubsystem.of(structure, infected));
        BranchingRates.Rates rates = lives.at(Internals.parameters(model), diseaseFree.toArray());
        List<String> warnings = new ArrayList<>(generation.warnings());
        curvature(diseaseFree, types, lives.flows(), rates.byFlow()).ifPresent(warnings::add);
        return new Fate(types, SurvivalProbability.of(rates, growing), introduction, r0, warnings);
    }

    /** Returns the disease-free state. Proportions are scaled to the initial population. */
    private State diseaseFree(BitSet infected) {
        State state = generation.diseaseFreeState();
        if (generation.populationGrowthRate() == 0) {
            return state;
        }
        ResolvedModel structure = Internals.structure(model);
        Homogeneity homogeneity = Homogeneity.of(structure, Internals.parameters(model));
        if (!infected.stream().allMatch(homogeneity::scales)) {
            throw Exceptions.notApplicable("there is no branching process with constant rates: the population changes"
                    + " size, and an infectious reservoir is a concentration");
        }
        double[] start = Internals.start(model);
        double people = IntStream.range(0, start.length)
                .filter(i -> !structure.vocabulary().isReservoir(i))
                .mapToDouble(i -> start[i])
                .sum();
        double[] shares = state.toArray();
        return model.state(
                0,
                NumberArrays.tabulate(
                        shares.length, i -> homogeneity.scales(i) && people > 0 ? people * shares[i] : shares[i]));
    }

    private double r0() {
        try {
            return generation.r0();
        } catch (ImportedInfectionException e) {
            throw new TbDynamicsException(
                    Reason.NOT_APPLICABLE,
                    "infection cannot die out for good in model '" + model.name()
                            + "', because these flows import it: " + Names.list(e.flows())
                            + "; set their rates to 0 to follow one introduction",
                    e);
        }
    }

    private Map<String, Long> introduction(List<String> types) {
        for (String name : introduced.keySet()) {
            if (!types.contains(name)) {
                throw new TbDynamicsException("cannot introduce infection into " + name
                        + ", which is not among the infected compartments: " + Names.list(types));
            }
        }
        if (!introduced.isEmpty()) {
            return introduced;
        }
        Map<String, Long> initial = new LinkedHashMap<>();
        State start =
                rounding ? model.state(0, Apportionment.round(model, Internals.start(model))) : model.initialState();
        types.stream()
                .filter(name -> start.value(name) != 0)
                .forEach(name -> initial.put(name, (long) Counts.whole(
                        name,
                        start.value(name),
                        "say how many arrive with introduce(..), or call roundingInitialValues()")));
        if (initial.isEmpty()) {
            throw new TbDynamicsException("nobody is infected at the start; say how many arrive with introduce(..)");
        }
        return initial;
    }

    /** Warns where even the first person meets other rates than the linearised ones, as under strong saturation. */
    private Optional<String> curvature(State diseaseFree, List<String> types, int[] flows, CsrMatrix byFlow) {
        ResolvedModel structure = Internals.structure(model);
        Evaluator rates = Kernels.of(structure).flowRates().bind(Internals.parameters(model));
        double[] found = new double[structure.edges().size()];
        for (int type = 0; type < types.size(); type++) {
            rates.evaluate(0, diseaseFree.with(types.get(type), 1).toArray(), found);
            double[] linear = byFlow.denseRow(type);
            double all = Arrays.stream(linear).sum();
            for (int i = 0; i < flows.length; i++) {
                if (!(Math.abs(found[flows[i]] - linear[i]) <= NEARLY_LINEAR * (linear[i] > 0 ? linear[i] : all))) {
                    return Optional.of("with one in " + types.get(type) + ", flow '"
                            + structure.edges().get(flows[i]).name()
                            + "' has the rate " + Numbers.brief(found[flows[i]]) + " and not the "
                            + Numbers.brief(linear[i])
                            + " of the branching process, so stochastic runs will differ from it");
                }
            }
        }
        return Optional.empty();
    }
}
