package org.tbdynamics.reproduction;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.CancelledException;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.model.proportions.Homogeneity;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.nextgeneration.Agents;
import org.tbdynamics.internal.nextgeneration.Agents.Agent;
import org.tbdynamics.internal.nextgeneration.CompartmentRoles;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.nextgeneration.InvaderFV;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Model;
import org.tbdynamics.reproduction.Invasion.Persistence;
import org.tbdynamics.reproduction.SteadyStates.Kind;
import org.tbdynamics.reproduction.SteadyStates.Point;

/**
 * Finds invasion numbers: takes an agent's compartments out of the model, finds the stable equilibrium of what is left,
 * and applies the next-generation method to the agent there. For one thread.
 */
final class InvasionAnalysis {
    /** In a model with more compartments, the search for equilibria is too slow for a printed form. */
    private static final int MAX_SUMMARISED = 60;

    /** An invasion number this close to 1 decides nothing. */
    private static final double TIE = 1e-9;

    /** An invasion number, and the resident equilibrium at which it holds. */
    private record Invaded(double number, Point resident, List<String> warnings) {}

    private final ReducedModel reduced;
    private final Model model;
    private final ResolvedModel structure;
    private final double[] parameters;

    /** The initial state with the infected put back, so that a closed population keeps its size without the invader. */
    private final double[] healthy;

    private final Agents agents;

    /**
     * Finds the agents.
     *
     * @param chosen the infected compartments, if the user named them
     */
    InvasionAnalysis(Model whole, @Nullable BitSet chosen, boolean ignoreImports) {
        InfectedSubsystem inferred = InfectedSubsystem.of(Internals.structure(whole));
        if (chosen != null && !chosen.equals(inferred.infected())) {
            throw Exceptions.notApplicable(
                    "invasion numbers need every infected compartment, so leave out infected(..)");
        }
        reduced = ReducedModel.of(whole).requireAutonomous("resident equilibrium and no invasion numbers");
        Model people = reduced.inPeople();
        parameters = Internals.parameters(people);
        healthy = Agents.withoutDisease(Internals.structure(people), Internals.start(people));
        BitSet imports = ignoreImports
                ? InfectedSubsystem.of(Internals.structure(people))
                        .diseaseFree()
                        .imports(parameters, healthy)
                : new BitSet();
        model = Submodel.of(people, new BitSet(), imports);
        structure = Internals.structure(model);
        agents = Agents.of(structure, parameters, healthy);
    }

    /** Returns the lines on the agents for an analysis's printed form, if it has several and they are quick to find. */
    static Optional<String> summary(NextGeneration generation) {
        if (generation.model().compartments().size() > MAX_SUMMARISED) {
            return Optional.empty();
        }
        try {
            List<String> lines = Lists.map(generation.invasions(), invasion -> "agent in " + invasion);
            return lines.isEmpty() ? Optional.empty() : Optional.of(String.join("\n", lines));
        } catch (TbDynamicsException e) {
            // R0 stands without these lines, and invasions() gives the reason.
            Interruption.check("the search for equilibria");
            return Optional.empty();
        }
    }

    /** Returns the invasion number of the agent that a compartment carries, or that all of its strata do. */
    double number(String compartment) {
        SymbolTable names = Internals.structure(reduced.whole()).vocabulary();
        List<Agent> carried = new ArrayList<>();
        for (String member : names.members(compartment)) {
            names.requireCompartment(member);
            int index = structure.vocabulary().compartment(member);
            List<Agent> own = index < 0 ? List.of() : agents.carriedBy(index);
            if (own.size() > 1) {
                throw noSingleAgent(member, own);
            }
            own.stream().filter(agent -> !carried.contains(agent)).forEach(carried::add);
        }
        if (carried.isEmpty()) {
            throw new TbDynamicsException("'" + compartment + "' carries no agent, so it has no invasion number; "
                    + (agents.all().isEmpty() ? "no infection spreads" : "name one of " + examples(agents.all())));
        }
        if (anyMeet(carried)) {
            throw noSingleAgent(compartment, carried);
        }
        Agent invader = new Agent(new BitSet(), new BitSet(), new BitSet());
        for (Agent part : carried) {
            invader.carriers().or(part.carriers());
            invader.siphon().or(part.siphon());
        }
        return invade(invader, compartment).number;
    }

    /** Returns each agent's invasion, or nothing unless two agents meet in the same people. */
    List<Invasion> all() {
        if (!anyMeet(agents.all())) {
            return List.of();
        }
        SteadyStates together = new SteadyStates(model, healthy);
        return Lists.map(agents.all(), agent -> describe(agent, together));
    }

    private Invasion describe(Agent agent, SteadyStates together) {
        List<String> carriers = names(agent.carriers());
        List<String> warnings = new ArrayList<>();
        if (together.inProportions && together.points.stream().anyMatch(point -> point.growthRate() != 0)) {
            warnings.add("the population changes size, so these results are about the agent's proportion of it");
        }
        try {
            Invaded invaded = invade(agent, example(agent));
            warnings.addAll(invaded.warnings);
            return new Invasion(
                    carriers,
                    invaded.number,
                    reduced.lift(invaded.resident.values()).state(),
                    persistence(agent, together, invaded.number),
                    warnings);
        } catch (CancelledException e) {
            throw e;
        } catch (TbDynamicsException e) {
            return new Invasion(
                    carriers, String.valueOf(e.getMessage()), persistence(agent, together, Double.NaN), warnings);
        }
    }

    /** Reads the stable equilibria, and gives way to any sign that they are not all that a run can end at. */
    private Persistence persistence(Agent agent, SteadyStates together, double number) {
        BitSet spreaders = spreaders(agent);
        boolean present = together.stable().stream().anyMatch(point -> point.holdsAny(spreaders));
        boolean absent = number < 1 - TIE || together.stable().stream().anyMatch(point -> !point.holdsAny(spreaders));
        if (present && absent) {
            return Persistence.DEPENDS_ON_START;
        }
        boolean doubtful = together.points.stream()
                .filter(point -> point.kind() == Kind.OSCILLATING || point.kind() == Kind.MARGINAL)
                .anyMatch(point -> point.holdsAny(spreaders) != present);
        return together.stable().isEmpty() || doubtful || (!present && number >= 1 - TIE)
                ? Persistence.UNDECIDED
                : present ? Persistence.PERSISTS : Persistence.DIES_OUT;
    }

    private Invaded invade(Agent invader, String name) {
        BitSet absent = invader.siphon();
        BitSet residents = new BitSet();
        agents.all().forEach(agent -> residents.or(spreaders(agent)));
        residents.andNot(absent);
        BitSet ancestors = Indexing.difference(absent, invader.carriers());
        if (residents.isEmpty()) {
            throw noResident(
                    name,
                    ancestors.isEmpty()
                            ? "the model has no other agent (strains that turn into each other count as one)"
                            : origin(invader, ancestors));
        }
        int[] kept = Indexing.where(structure.size(), i -> !absent.get(i));
        SteadyStates without =
                new SteadyStates(Submodel.of(model, absent, new BitSet()), Indexing.gather(healthy, kept));
        List<Point> points = Lists.map(without.points, point -> point.within(kept, structure.size()));
        Point resident = resident(name, Lists.filter(points, point -> point.holdsAny(residents)));
        requireStaysAbsent(name, absent, resident);
        InvaderFV matrices = InvaderFV.of(structure, absent);
        IntToDoubleFunction dilution = dilution(without.inProportions, resident);
        if (!ancestors.isEmpty() && matrices.radius(parameters, resident.values(), ancestors, dilution) >= 1) {
            throw noResident(name, origin(invader, ancestors));
        }
        boolean bistable = points.stream().anyMatch(point -> point.kind() == Kind.STABLE && !point.holdsAny(residents));
        return new Invaded(
                matrices.radius(parameters, resident.values(), invader.carriers(), dilution),
                resident,
                bistable
                        ? List.of("without it the disease-free state is stable too; the number is for the state in"
                                + " which the others are established")
                        : List.of());
    }

    private Point resident(String name, List<Point> endemic) {
        List<Point> stable = Lists.filter(endemic, point -> point.kind() == Kind.STABLE);
        if (stable.size() == 1) {
            return stable.get(0);
        }
        if (endemic.isEmpty()) {
            throw noResident(
                    name,
                    "without it no equilibrium was found at which another agent persists; its threshold at the"
                            + " disease-free state is the R0 of its strain");
        }
        String start = "'" + name + "' has no invasion number: without it ";
        throw Exceptions.notApplicable(
                stable.size() > 1
                        ? start + "there are " + stable.size() + " stable resident equilibria, and the start decides"
                                + " which one it meets"
                        : endemic.stream().anyMatch(point -> point.kind() == Kind.MARGINAL)
                                ? start + "the resident equilibrium is only marginally stable, or is not isolated"
                                : start + "every resident equilibrium found is unstable, so the others may cycle");
    }

    private void requireStaysAbsent(String name, BitSet absent, Point resident) {
        double[] rates = Kernels.of(structure).flowRates().bind(parameters).evaluate(0, resident.values());
        for (int k = 0; k < rates.length; k++) {
            ResolvedFlow edge = structure.edges().get(k);
            if (rates[k] != 0 && edge.to() != ResolvedFlow.OUTSIDE && absent.get(edge.to())) {
                throw noResident(
                        name,
                        "flow '" + edge.name() + "' fills "
                                + structure.compartments().get(edge.to()) + " even while the agent is absent"
                                + (edge.drainsSource() ? "" : "; ignoringImports() leaves out imports"));
            }
        }
    }

    /** In a population that changes size, a proportion grows only if its members multiply faster than the rest. */
    private IntToDoubleFunction dilution(boolean inProportions, Point resident) {
        if (!inProportions) {
            return any -> 0;
        }
        Homogeneity homogeneity = Homogeneity.of(structure, parameters);
        homogeneity.whyNot().ifPresent(reason -> {
            throw Exceptions.notApplicable("there is no invasion number: the residents settle only in proportions, and"
                    + " the invader has no equations in proportions, because " + reason);
        });
        return i -> homogeneity.scales(i) ? resident.growthRate() : 0;
    }

    private String origin(Agent invader, BitSet ancestors) {
        List<String> flows = structure.edges().stream()
                .filter(edge ->
                        edge.to() != ResolvedFlow.OUTSIDE && invader.carriers().get(edge.to()))
                .filter(edge -> !edge.infection() && edge.drainsSource() && ancestors.get(edge.from()))
                .map(edge -> "'" + edge.name() + "'")
                .distinct()
                .toList();
        return "the agent in " + Names.list(names(ancestors)) + " never persists without it"
                + (flows.isEmpty() ? "" : ", since flow " + Names.list(flows) + " turns the one into the other");
    }

    private BitSet spreaders(Agent agent) {
        BitSet spreaders = (BitSet) agent.carriers().clone();
        spreaders.and(CompartmentRoles.of(structure).infectious());
        return spreaders;
    }

    /** Returns a compartment that carries an agent and, if there is such a one, no other. */
    private String example(Agent agent) {
        BitSet spreaders = spreaders(agent);
        return structure
                .compartments()
                .get(spreaders.stream()
                        .filter(i -> agents.carriedBy(i).size() == 1)
                        .findFirst()
                        .orElse(agent.carriers().nextSetBit(0)));
    }

    private String examples(List<Agent> some) {
        return Names.list(Lists.map(some, this::example));
    }

    /** Returns the names of some compartments, with a total in place of all its strata. */
    private List<String> names(BitSet compartments) {
        Model whole = reduced.whole();
        List<String> names = structure.vocabulary().compartments(compartments);
        Set<String> chosen = Set.copyOf(names);
        SymbolTable vocabulary = Internals.structure(whole).vocabulary();
        return names.stream()
                .map(name -> chosen.containsAll(vocabulary.members(whole.unstratified(name)))
                        ? whole.unstratified(name)
                        : name)
                .distinct()
                .toList();
    }

    private TbDynamicsException noSingleAgent(String compartment, List<Agent> carried) {
        return new TbDynamicsException("'" + compartment + "' carries " + carried.size()
                + " agents, and an invasion number is that of one; name one of " + examples(carried));
    }

    private static boolean anyMeet(List<Agent> some) {
        return some.stream().anyMatch(agent -> some.stream().anyMatch(agent::meets));
    }

    private static TbDynamicsException noResident(String name, String reason) {
        return Exceptions.notApplicable("there is no resident equilibrium for '" + name + "' to invade: " + reason);
    }
}
