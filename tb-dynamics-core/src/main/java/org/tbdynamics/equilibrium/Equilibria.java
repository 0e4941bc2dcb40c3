package org.tbdynamics.equilibrium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.model.resolved.Equations;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.VaryingFractions;
import org.tbdynamics.internal.nextgeneration.CompartmentRoles;
import org.tbdynamics.internal.nextgeneration.UndeclaredInfections;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.steadystate.search.EquilibriumSearch;
import org.tbdynamics.internal.steadystate.search.LogNewtonSolver;
import org.tbdynamics.internal.steadystate.search.Populations;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.reproduction.NextGeneration;

/**
 * The equilibria of a model, unstable ones included. The search runs when a result is first asked for, and throws for a
 * model that depends on time. In a closed population it keeps the totals of the initial state. Immutable.
 */
public final class Equilibria {
    /** A compartment that holds less than this fraction of its population may be empty but for rounding. */
    private static final double NEGLIGIBLE = 1e-10;

    /** Near a singular point, states that differ by less than this fraction of the population are the same. */
    private static final double SAME_POINT = 1e-6;

    private record Found(List<Equilibrium> points, boolean exhaustive, List<String> warnings) {}

    private final Model model;
    private final Lazy<Found> found = new Lazy<>(this::search);

    private Equilibria(Model model) {
        this.model = model;
    }

    /** Returns the analysis of a model at its parameter values. */
    public static Equilibria of(Model model) {
        return new Equilibria(Objects.requireNonNull(model));
    }

    /**
     * Returns the equilibria by {@link Equilibrium.Kind}, the disease-free first and the extinct last, and within a
     * kind by the number infectious.
     *
     * @throws TbDynamicsException if the model depends on time
     */
    public List<Equilibrium> all() {
        return found.get().points;
    }

    /**
     * Returns those in which a declared infection persists, whether every strain does or only some.
     *
     * @throws TbDynamicsException where an empty list would mislead: if the model declares no infection, or if
     *     the infection settles while a tally, such as cumulative cases, grows for ever
     */
    public List<Equilibrium> endemic() {
        if (!all().stream().allMatch(Equilibrium::isClassified)) {
            throw Exceptions.notApplicable(Equilibrium.NO_INFECTION);
        }
        List<Equilibrium> endemic =
                all().stream().filter(Equilibrium::hasDisease).toList();
        if (endemic.isEmpty() && !isExhaustive()) {
            requireNoneHiddenByTallies();
        }
        return endemic;
    }

    /**
     * Returns whether exact algebra has shown that there are no others, and the list agrees with R0 and the index
     * theorem. If not, the search was from many starts.
     */
    public boolean isExhaustive() {
        return found.get().exhaustive;
    }

    /**
     * Returns any signs that the list is incomplete, of which an exhaustive search has none, and says so if an
     * infection may be undeclared or a fraction of a split is out of range at some point.
     */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(found.get().warnings);
        if (!isExhaustive() && warnings.isEmpty() && !Completeness.indicesAddUp(all())) {
            warnings.add("the equilibria found cannot be all those of a bounded model: either Newton's method"
                    + " converged to no others, or the population can grow for ever");
        }
        undeclared().ifPresent(warnings::add);
        VaryingFractions fractions = VaryingFractions.of(Internals.structure(model));
        all().stream()
                .filter(point -> !point.isExtinct())
                .flatMap(point -> fractions.outOfRange(Internals.parameters(model), point.values))
                .distinct()
                .forEach(check -> warnings.add("the model is not valid at every equilibrium listed: " + check.subject()
                        + " must " + check.requirement()));
        return List.copyOf(warnings);
    }

    /** Returns a line for each equilibrium, or the reason why there is no list. */
    @Override
    public String toString() {
        try {
            StringJoiner text = new StringJoiner("\n")
                    .add(all().size()
                            + (all().size() == 1 ? " equilibrium" : " equilibria")
                            + (isExhaustive() ? " (exhaustive search)" : " (heuristic search)"));
            all().forEach(point -> text.add(point.toString()));
            warnings().forEach(warning -> text.add("warning: " + warning));
            return text.toString();
        } catch (TbDynamicsException e) {
            Interruption.check("the search for equilibria");
            return "no equilibria: " + e.getMessage();
        }
    }

    /** No rate depends on a tally, so letting it decay gives it an equilibrium and changes nothing else. */
    private void requireNoneHiddenByTallies() {
        List<String> tallies = Internals.structure(model)
                .vocabulary()
                .compartments(new LogNewtonSolver(model, LogNewtonSolver.lawsOf(model)).tallies());
        if (tallies.isEmpty()) {
            return;
        }
        ModelBuilder decaying = model.toBuilder();
        tallies.stream().map(model::unstratified).distinct().forEach(tally -> decaying.outflow(tally, "1"));
        if (of(decaying.build()).all().stream().anyMatch(Equilibrium::hasDisease)) {
            throw Exceptions.notApplicable(
                    "the infection settles, but no equilibrium can exist while " + Names.list(tallies)
                            + ", which nothing leaves, can grow; leave such a tally out of the model"
                            + " to find the endemic equilibria");
        }
    }

    private Optional<String> undeclared() {
        ResolvedModel structure = Internals.structure(model);
        return CompartmentRoles.of(structure).sources().isEmpty()
                ? Optional.of(Equilibrium.NO_INFECTION)
                : UndeclaredInfections.of(structure)
                        .warning("an equilibrium at which only it persists counts as disease-free");
    }

    private Found search() {
        Equations.of(Internals.structure(model)).requireAutonomous("equilibria");
        ConservationLaws laws = LogNewtonSolver.lawsOf(model);
        LogNewtonSolver balance = new LogNewtonSolver(model, laws);
        Optional<double[]> diseaseFree = diseaseFree();
        EquilibriumSearch search = EquilibriumSearch.of(balance, diseaseFree);
        Found first = listed(search, laws);
        return !first.exhaustive || passesCrossChecks(first.points, balance)
                ? first
                : listed(search.withSearch(balance, diseaseFree), laws);
    }

    private Optional<double[]> diseaseFree() {
        try {
            return Optional.of(NextGeneration.of(model)
                    .ignoringImports()
                    .diseaseFreeState()
                    .toArray());
        } catch (TbDynamicsException e) {
            // A model can have equilibria without having a disease-free state.
            Interruption.check("the search for equilibria");
            return Optional.empty();
        }
    }

    private static boolean passesCrossChecks(List<Equilibrium> points, LogNewtonSolver balance) {
        try {
            return Completeness.invasionLeadsSomewhere(points)
                    && (Completeness.indicesAddUp(points) || !balance.isDissipative());
        } catch (TbDynamicsException e) {
            // Without eigenvalues the list cannot be checked.
            Interruption.check("the search for equilibria");
            return false;
        }
    }

    private Found listed(EquilibriumSearch search, ConservationLaws laws) {
        List<Equilibrium> points = new ArrayList<>();
        List<String> warnings = new ArrayList<>(search.warnings());
        List<Equilibrium> candidates = Lists.map(search.states(), state -> new Equilibrium(model, laws, state));
        for (Equilibrium point : candidates) {
            if (!search.exhaustive() && points.stream().anyMatch(other -> shareAContinuum(point, other))) {
                warnings.add("some equilibria are not isolated: of each continuum, only one point is listed");
            } else if (Stream.concat(candidates.stream(), withoutTraces(point, laws).stream())
                    .noneMatch(other -> isRoundingOf(point, other))) {
                points.add(point);
            }
        }
        BitSet infectious = UndeclaredInfections.of(Internals.structure(model)).spreaders();
        points.sort(Comparator.comparing(Equilibrium::nominalKind)
                .thenComparingDouble(point ->
                        infectious.stream().mapToDouble(i -> point.values[i]).sum()));
        return new Found(
                List.copyOf(points),
                search.exhaustive(),
                warnings.stream().distinct().toList());
    }

    /**
     * Returns the point without what is negligible in it, if that is at equilibrium too, as on a line of disease-free
     * states.
     */
    private Optional<Equilibrium> withoutTraces(Equilibrium point, ConservationLaws laws) {
        LogNewtonSolver balance = new LogNewtonSolver(model, laws);
        return Optional.of(balance.withoutTraces(point.values, NEGLIGIBLE))
                .filter(state -> !Arrays.equals(state, point.values) && balance.isEquilibrium(state))
                .map(state -> new Equilibrium(model, laws, state));
    }

    private boolean shareAContinuum(Equilibrium point, Equilibrium other) {
        return point.nominalKind() == other.nominalKind()
                && !point.isExtinct()
                && point.isSingular()
                && other.isSingular()
                && (point.hasDisease()
                        ? Arrays.equals(LogNewtonSolver.occupied(point.values), LogNewtonSolver.occupied(other.values))
                        : UndeclaredInfections.of(Internals.structure(model)).destinations().stream()
                                .allMatch(i -> (point.values[i] == 0) == (other.values[i] == 0)));
    }

    /**
     * Returns whether only rounding sets a point apart from a boundary point, as happens when R0 is 1. A reservoir that
     * is empty on the boundary has no size to compare with, so the people decide.
     */
    private boolean isRoundingOf(Equilibrium point, Equilibrium boundary) {
        if (LogNewtonSolver.occupied(boundary.values).length >= LogNewtonSolver.occupied(point.values).length) {
            return false;
        }
        ResolvedModel structure = Internals.structure(model);
        double[] totals = Populations.of(structure).totals(boundary.values);
        int[] compared = Indexing.where(
                totals.length, i -> totals[i] > 0 || !structure.vocabulary().isReservoir(i));
        return Arrays.stream(compared)
                        .allMatch(i -> Math.abs(point.values[i] - boundary.values[i]) <= SAME_POINT * totals[i])
                && Arrays.stream(compared).anyMatch(i -> boundary.values[i] == 0 && point.values[i] > 0)
                && boundary.isSingular();
    }
}
