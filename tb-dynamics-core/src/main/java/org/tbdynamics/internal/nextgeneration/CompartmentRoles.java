package org.tbdynamics.internal.nextgeneration;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.model.resolved.Formula;
import org.tbdynamics.internal.model.resolved.PerCapitaRate;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.text.Names;

/**
 * The roles of a model's compartments, inferred from its flows. The <em>infectious</em> drive an incidence. The
 * <em>infected</em> are those from which an infectious one can be reached by flows that are not infections.
 *
 * <p>The sets returned must not be changed.
 */
public final class CompartmentRoles {
    private static final int MAX_PROBED = 256;
    private static final double MIN_RELATIVE_EFFECT = 1e-12;

    private final ResolvedModel structure;
    private final BitSet sources = new BitSet();
    private final BitSet destinations = new BitSet();
    private final BitSet infectious = new BitSet();
    private final Drivers drivers;
    private final Digraph progression;
    private final BitSet infected;
    private final Optional<String> doubt;

    private CompartmentRoles(ResolvedModel structure) {
        this.structure = structure;
        List<ResolvedFlow> infections =
                structure.edges().stream().filter(ResolvedFlow::infection).toList();
        infections.forEach(edge -> {
            sources.set(edge.from());
            destinations.set(edge.to());
        });
        Digraph downstream = progression(
                new Drivers(structure.vocabulary(), any -> true, i -> sources.get(i) ? 1 : 0), edge -> new BitSet());
        BitSet reachable = downstream.reach(destinations);
        BitSet direct = downstream.reach(destinations, i -> destinations.get(i) || !sources.get(i));
        // What infection cannot fill, such as the fraction who wear masks, scales a force of infection and does not
        // drive it.
        drivers = new Drivers(
                structure.vocabulary(),
                any -> true,
                i -> !reachable.get(i) ? 3 : sources.get(i) ? 2 : direct.get(i) ? 0 : 1);
        BitSet carriers = Indexing.difference(direct, sources);
        infections.forEach(edge -> infectious.or(driversOf(drivers, Objects.requireNonNull(edge.force()), carriers)));
        Drivers contacts = new Drivers(structure.vocabulary(), carriers::get, any -> 0);
        progression = progression(drivers, edge -> {
            Drivers.Result result = reachable.get(edge.from()) ? null : contacts.of(edge.rate());
            return result != null && result.vanishes() ? result.compartments() : new BitSet();
        });
        infected = progression.reversed().reach(infectious);
        doubt = findDoubt();
    }

    /** Returns the roles in a structure. */
    public static CompartmentRoles of(ResolvedModel structure) {
        return structure.derived(CompartmentRoles.class, CompartmentRoles::new);
    }

    /** Returns the compartments that infections drain. */
    public BitSet sources() {
        return sources;
    }

    /** Returns the compartments that infections fill. */
    public BitSet destinations() {
        return destinations;
    }

    /** Returns the compartments that drive an incidence. */
    public BitSet infectious() {
        return infectious;
    }

    /** Returns the infected compartments. */
    public BitSet infected() {
        return infected;
    }

    /** Returns the compartments that are surely empty without disease: the infected or, in doubt, the infectious. */
    public BitSet absent() {
        return doubt.isPresent() ? infectious : infected;
    }

    /** Returns which compartment feeds which by flows that are not infections. */
    public Digraph progression() {
        return progression;
    }

    /** Returns why {@link #infected} cannot be relied on, if it cannot. */
    public Optional<String> doubt() {
        return doubt;
    }

    /**
     * A flow out of the uninfected that needs contact, as when a vector feeds, counts as coming from the compartments
     * that drive it.
     */
    private Digraph progression(Drivers finder, Function<ResolvedFlow, BitSet> causes) {
        List<int[]> arcs = new ArrayList<>();
        for (ResolvedFlow edge : structure.edges()) {
            if (edge.infection() || edge.to() == ResolvedFlow.OUTSIDE) {
                continue;
            }
            if (edge.from() != ResolvedFlow.OUTSIDE) {
                BitSet met = causes.apply(edge);
                (met.isEmpty() ? IntStream.of(edge.from()) : met.stream())
                        .forEach(from -> arcs.add(new int[] {from, edge.to()}));
                continue;
            }
            if (PerCapitaRate.of(edge.rate(), structure.compartments().get(edge.to()))
                    .isPresent()) {
                continue; // it adds nothing to an empty compartment, so it cannot bring infection there
            }
            // Shedding, and births to the infected, pass infection on. Births in proportion to everyone do not.
            BitSet parents = driversOf(finder, edge.rate(), new BitSet());
            if (structure.vocabulary().isReservoir(edge.to()) || !parents.intersects(sources)) {
                parents.stream().forEach(parent -> arcs.add(new int[] {parent, edge.to()}));
            }
        }
        return Digraph.ofArcs(structure.size(), arcs);
    }

    private Optional<String> findDoubt() {
        BitSet afterInfection = progression.reach(destinations);
        boolean noneSusceptible = sources.stream().allMatch(infected::get);
        for (ResolvedFlow edge : structure.edges()) {
            if (edge.infection()
                    || edge.from() == ResolvedFlow.OUTSIDE
                    || edge.to() == ResolvedFlow.OUTSIDE
                    || !infected.get(edge.to())) {
                continue;
            }
            String from = structure.compartments().get(edge.from());
            boolean before = !afterInfection.get(edge.from());
            if (before
                    && drivers.of(edge.rate()).compartments().intersects(infectious)
                    && !infectious.get(edge.from())) {
                return Optional.of("flow '" + edge.name() + "' acts as an infection; declare it with "
                        + UndeclaredInfections.asInfection(structure, edge, edge.from()));
            }
            if (sources.get(edge.from()) && (before || noneSusceptible) && !sources.get(edge.to())) {
                return Optional.of(
                        "flow '" + edge.name() + "' leads from the susceptible " + from + " to disease without"
                                + " infection, so the infected compartments cannot be inferred; name them with"
                                + " infected(..)");
            }
        }
        return sources.isEmpty() || !noneSusceptible
                ? Optional.empty()
                : Optional.of("every compartment that can be infected ("
                        + Names.list(structure.vocabulary().compartments(sources))
                        + ") leads to disease without infection; name the infected compartments with infected(..)");
    }

    /**
     * Where the form of a rate leaves several candidates, keeps those that change it when present alone. The suspects
     * are candidates wherever they occur, as W does in {@code 1 / (1 + K / W)}.
     */
    private BitSet driversOf(Drivers finder, Expression rate, BitSet suspects) {
        Drivers.Result result = finder.of(rate);
        if (result.vanishes()) {
            return result.compartments();
        }
        BitSet candidates = (BitSet) result.compartments().clone();
        structure.vocabulary().closure(rate.names()).stream()
                .mapToInt(structure.vocabulary()::compartment)
                .filter(i -> i >= 0 && suspects.get(i))
                .forEach(candidates::set);
        if (candidates.isEmpty() || candidates.cardinality() > MAX_PROBED) {
            return result.compartments();
        }
        SplittableRandom random = new SplittableRandom(1);
        double[] parameters = random.doubles(structure.vocabulary().parameters().size(), 0.2, 0.6)
                .toArray();
        double[] state = random.doubles(structure.size(), 0.2, 0.6).toArray();
        Evaluator formula = Formula.of(structure, rate).program().bind(parameters);
        candidates.stream().forEach(compartment -> state[compartment] = DiseaseFreeFV.FEW);
        double without = formula.evaluate(0, state)[0];
        BitSet found = new BitSet();
        candidates.stream().forEach(compartment -> {
            state[compartment] = 0.5;
            found.set(
                    compartment,
                    Math.abs(formula.evaluate(0, state)[0] - without)
                            > MIN_RELATIVE_EFFECT * Math.abs(without) + DiseaseFreeFV.NEGLIGIBLE);
            state[compartment] = DiseaseFreeFV.FEW;
        });
        return found.isEmpty() ? result.compartments() : found;
    }
}
