package org.tbdynamics.equilibrium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.VaryingFractions;
import org.tbdynamics.internal.nextgeneration.CompartmentRoles;
import org.tbdynamics.internal.nextgeneration.UndeclaredInfections;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.steadystate.search.EquilibriumSearch;
import org.tbdynamics.internal.steadystate.search.FeasibleRegion;
import org.tbdynamics.internal.steadystate.search.LogNewtonSolver;
import org.tbdynamics.internal.steadystate.search.Populations;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.model.Model;
import org.tbdynamics.reproduction.NextGeneration;

/** The equilibria of one reduced model, all in people or all in proportions. Immutable. */
final class EquilibriumList {
    /** A compartment that holds less than this fraction of its population may be empty but for rounding. */
    private static final double NEGLIGIBLE = 1e-10;

    /** Near a singular point, states that differ by less than this fraction of the population are the same. */
    private static final double SAME_POINT = 1e-6;

    private record Found(
            List<Equilibrium> points, boolean exhaustive, List<String> warnings, List<String> impossible) {}

    private final ReducedModel reduced;
    private final Model model;
    private final Found found;

    /** Runs the search. The model must be autonomous. */
    EquilibriumList(ReducedModel reduced) {
        this.reduced = reduced;
        this.model = reduced.model();
        this.found = search();
    }

    List<Equilibrium> all() {
        return found.points;
    }

    boolean isExhaustive() {
        return found.exhaustive;
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>(found.warnings);
        if (!isExhaustive()
                && warnings.isEmpty()
                && !Completeness.indicesAddUp(all())
                && !Completeness.indicesAddUpBelowOne(all())) {
            warnings.add("the equilibria found cannot be all those of a bounded model: "
                    + (reduced.isInProportions()
                            ? "Newton's method converged to no others"
                            : "either Newton's method converged to no others, or the population can grow for ever"));
        }
        found.impossible.forEach(bound -> warnings.add("the equations also have an equilibrium with " + bound
                + ", which is not listed: no population can be in that state, or reach it"));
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

    private Optional<String> undeclared() {
        ResolvedModel structure = Internals.structure(reduced.inPeople());
        return CompartmentRoles.of(structure).sources().isEmpty()
                ? Optional.of(Equilibrium.NO_INFECTION)
                : UndeclaredInfections.of(structure)
                        .warning("an equilibrium at which only it persists counts as disease-free");
    }

    private Found search() {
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
            NextGeneration generation = NextGeneration.of(model).ignoringImports();
            // The disease-free proportions of a population that changes size are no equilibrium in people.
            return generation.populationGrowthRate() == 0
                    ? Optional.of(generation.diseaseFreeState().toArray())
                    : Optional.empty();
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
        List<Equilibrium> candidates = new ArrayList<>();
        List<String> impossible = new ArrayList<>();
        // A bound on the classes holds in proportions just as it does in people.
        FeasibleRegion region =
                new FeasibleRegion(Internals.structure(reduced.inPeople()), Internals.parameters(model));
        for (double[] state : search.states()) {
            region.violation(state)
                    .ifPresentOrElse(impossible::add, () -> candidates.add(new Equilibrium(reduced, laws, state)));
        }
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
                warnings.stream().distinct().toList(),
                impossible.stream().distinct().toList());
    }

    /**
     * Returns the point without what is negligible in it, if that is at equilibrium too, as on a line of disease-free
     * states.
     */
    private Optional<Equilibrium> withoutTraces(Equilibrium point, ConservationLaws laws) {
        LogNewtonSolver balance = new LogNewtonSolver(model, laws);
        return Optional.of(balance.withoutTraces(point.values, NEGLIGIBLE))
                .filter(state -> !Arrays.equals(state, point.values) && balance.isEquilibrium(state))
                .map(state -> new Equilibrium(reduced, laws, state));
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
