package org.tbdynamics.internal.stability.search;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.nextgeneration.CompartmentRoles;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.stability.certificate.ExactFlows;
import org.tbdynamics.internal.stability.certificate.LinearProof;
import org.tbdynamics.internal.stability.certificate.LinearProof.Stage;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Model;

/**
 * Finds {@link LinearProof}s, at a model's parameter values or for all of them. The methods throw a
 * {@link TbDynamicsException} with the reason if they find none.
 */
public final class LinearProofSearch {
    private final ProofDraft draft;
    private final RegionSearch region;
    private final BitSet infected;
    private final RestSearch rest;

    private LinearProofSearch(Model model, boolean forAllParameters) {
        this.infected = InfectedSubsystem.of(Internals.structure(model)).infected();
        ProofDraft first = new ProofDraft(model, forAllParameters, Set.of());
        Set<String> imports = forAllParameters ? imports(first, model) : Set.of();
        this.draft = imports.isEmpty() ? first : new ProofDraft(model, true, imports);
        if (!draft.flows.staysEmpty(infected, draft.model.signs())) {
            throw new NoLyapunovFunctionException("infection arises even where there is none");
        }
        this.region = new RegionSearch(draft, Internals.start(model));
        this.rest = new RestSearch(draft, infected, region.conserved);
        region.run(true);
    }

    /** Returns the certificate of positivity, which has nothing in it: the checker needs only the model. */
    public static LinearProof positivity() {
        return new LinearProof(Set.of(), List.of(), Map.of(), List.of(), List.of(), List.of(), null);
    }

    /** Returns the bounds that solutions keep or tend to. */
    public static LinearProof region(Model model, boolean forAllParameters) {
        ProofDraft draft = new ProofDraft(model, forAllParameters, Set.of());
        RegionSearch region = new RegionSearch(draft, Internals.start(model));
        region.run(false);
        return draft.finish(region.comparisons, List.of(), null);
    }

    /** Returns a proof that the disease dies out. */
    public static LinearProof extinction(Model model, boolean forAllParameters) {
        LinearProofSearch search = new LinearProofSearch(model, forAllParameters);
        return search.finish(forAllParameters ? search.byThresholds() : search.inNumbers());
    }

    /** Returns a proof that the disease persists. */
    public static LinearProof persistence(Model model, boolean forAllParameters) {
        LinearProofSearch search = new LinearProofSearch(model, forAllParameters);
        return search.finish(search.inTurn(search.strains(), (members, empty) -> {
            ThresholdWeights found = search.thresholdWeights(members, empty);
            if (found.threshold == null) {
                throw new NoLyapunovFunctionException("some of the infected infect nobody");
            }
            return found.stage(List.of());
        }));
    }

    private LinearProof finish(List<Stage> stages) {
        return draft.finish(region.comparisons, stages, rest.rest());
    }

    /** Tries one function, then one for each strain, then both in a smaller region, then the weights for R0 = 1. */
    private List<Stage> inNumbers() {
        List<Supplier<List<Stage>>> attempts = new ArrayList<>();
        Supplier<List<Stage>> together = () -> List.of(byWorstCase(infected, new BitSet()));
        attempts.add(together);
        attempts.add(this::byWorstCaseInTurn);
        attempts.add(() -> PrevalenceBounds.tighten(draft, region) ? together.get() : List.of());
        attempts.add(this::byWorstCaseInTurn);
        attempts.add(this::byThresholds);
        NoLyapunovFunctionException first = null;
        for (Supplier<List<Stage>> attempt : attempts) {
            try {
                List<Stage> stages = attempt.get();
                if (!stages.isEmpty()) {
                    return stages;
                }
            } catch (NoLyapunovFunctionException e) {
                first = first == null ? e : first;
            }
        }
        throw Objects.requireNonNull(first);
    }

    /** Removes one strain at a time, taking any that can be shown to die out whatever the others do. */
    private List<Stage> byWorstCaseInTurn() {
        List<Stage> stages = new ArrayList<>();
        BitSet empty = new BitSet();
        while (!empty.equals(infected)) {
            int before = stages.size();
            for (BitSet members : closedSets(empty)) {
                if (stages.size() == before && !members.equals(infected)) {
                    attempt(members, empty).ifPresent(stage -> {
                        stages.add(stage);
                        empty.or(members);
                    });
                }
            }
            if (stages.size() == before) {
                return List.of();
            }
        }
        return stages;
    }

    private Optional<Stage> attempt(BitSet members, BitSet empty) {
        try {
            return Optional.of(byWorstCase(members, empty));
        } catch (NoLyapunovFunctionException e) {
            return Optional.empty();
        }
    }

    private Stage byWorstCase(BitSet members, BitSet empty) {
        DriverGroups groups = new DriverGroups(draft, draft.flows.without(empty), members, infected);
        return new WorstCaseWeights(draft, groups, region.polytope, empty, rest.state).find();
    }

    private List<Stage> byThresholds() {
        return inTurn(strains(), (members, empty) -> {
            DriverGroups groups = new DriverGroups(draft, draft.flows.without(empty), members, infected);
            return new ThresholdBounds(draft, groups, region.polytope, empty, rest.state)
                    .find(thresholdWeights(members, empty));
        });
    }

    private ThresholdWeights thresholdWeights(BitSet members, BitSet empty) {
        BitSet infectious = (BitSet) members.clone();
        infectious.and(CompartmentRoles.of(draft.model.structure()).infectious());
        String name = members.equals(infected)
                ? "R0"
                : "R_" + draft.compartment((infectious.isEmpty() ? members : infectious).nextSetBit(0));
        return new ThresholdWeights(draft, draft.flows.without(empty), members, rest.state, name);
    }

    private List<Stage> inTurn(List<BitSet> strains, BiFunction<BitSet, BitSet, Stage> method) {
        List<Stage> stages = new ArrayList<>();
        BitSet empty = new BitSet();
        for (BitSet members : strains) {
            stages.add(method.apply(members, empty));
            empty.or(members);
        }
        return stages;
    }

    /** Divides the infected into the smallest sets that nothing enters once they and the earlier ones are empty. */
    private List<BitSet> strains() {
        List<BitSet> strains = new ArrayList<>();
        BitSet empty = new BitSet();
        while (!empty.equals(infected)) {
            BitSet next = closedSets(empty).get(0);
            strains.add(next);
            empty.or(next);
        }
        return strains;
    }

    /** Returns sets that stay empty once they are, smallest first: all that leads to one force of infection. */
    private List<BitSet> closedSets(BitSet empty) {
        ExactFlows flows = draft.flows.without(empty);
        BitSet left = Indexing.difference(infected, empty);
        Digraph fedBy =
                CompartmentRoles.of(draft.model.structure()).progression().reversed();
        Set<BitSet> sets = new LinkedHashSet<>();
        for (int i = 0; i < flows.edges().size(); i++) {
            ResolvedFlow edge = flows.edges().get(i);
            if (edge.infection() && !infected.get(edge.from())) {
                BitSet causes = new BitSet();
                flows.parts(i)
                        .forEach(part -> causes.or(draft.model.compartmentsIn(part.select((f, power) -> power > 0))));
                causes.and(left);
                BitSet members = fedBy.reach(causes);
                members.and(left);
                sets.add(members);
            }
        }
        sets.removeIf(members ->
                members.isEmpty() || members.equals(left) || !flows.staysEmpty(members, draft.model.signs()));
        sets.add(left);
        return sets.stream()
                .sorted(Comparator.comparingInt(BitSet::cardinality))
                .toList();
    }

    /** Returns parameters whose being zero stops every import of infection, preferring those that do least else. */
    private Set<String> imports(ProofDraft free, Model model) {
        ExactFlows uninfected = free.flows.without(infected);
        Set<String> zeros = new LinkedHashSet<>();
        for (int flow = 0; flow < uninfected.edges().size(); flow++) {
            int to = uninfected.edges().get(flow).to();
            for (Ratio part : to >= 0 && infected.get(to) ? uninfected.parts(flow) : List.<Ratio>of()) {
                List<String> factors = Lists.filter(
                        free.model.structure().vocabulary().parameters(),
                        name -> model.parameter(name).minimum() <= 0
                                && part.factors().getOrDefault(Polynomial.variable(free.algebra.index(name)), 0) > 0);
                if (Collections.disjoint(factors, zeros)) {
                    factors.stream()
                            .min(Comparator.comparingLong(name -> effects(free, name)))
                            .ifPresent(zeros::add);
                }
            }
        }
        return zeros;
    }

    /** Counts the flows that stop if a parameter is zero. */
    private static long effects(ProofDraft free, String parameter) {
        Polynomial variable = Polynomial.variable(free.algebra.index(parameter));
        return IntStream.range(0, free.flows.edges().size())
                .filter(i -> free.flows.parts(i).stream()
                        .anyMatch(part -> part.factors().containsKey(variable)))
                .count();
    }
}
