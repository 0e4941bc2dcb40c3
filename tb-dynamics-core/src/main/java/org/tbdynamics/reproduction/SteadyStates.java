package org.tbdynamics.reproduction;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.complex.Complex;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.math.linear.Perron;
import org.tbdynamics.internal.math.linear.Spectrum;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.steadystate.search.EquilibriumSearch;
import org.tbdynamics.internal.steadystate.search.FeasibleRegion;
import org.tbdynamics.internal.steadystate.search.LogNewtonSolver;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Model;

/** The equilibria of a model, in proportions if its size changes, sorted by what they say about its long run. */
final class SteadyStates {
    /** A real part above this fraction of the fastest rate has a sign that rounding cannot change. */
    private static final double CLEAR_SIGN = 1e-11;

    /** A compartment that holds less than this fraction of its population may be empty but for rounding. */
    private static final double NEGLIGIBLE = 1e-10;

    /** What happens near an equilibrium. */
    enum Kind {
        STABLE,
        /** Runs leave it along a real eigenvector, or because an absent agent invades. */
        SADDLE,
        /** Runs spiral away, and may end on a cycle with the same agents. */
        OSCILLATING,
        /** Linearising cannot tell. */
        MARGINAL
    }

    /** An equilibrium, with a value for each compartment of the model, and the growth rate of its population. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Point(double[] values, Kind kind, double growthRate) {
        boolean holdsAny(BitSet compartments) {
            return compartments.stream().anyMatch(i -> values[i] > 0);
        }

        /** Returns the same point in a model that has some more compartments, all empty. */
        Point within(int[] positions, int size) {
            return new Point(Indexing.scatter(values, positions, size), kind, growthRate);
        }
    }

    final boolean inProportions;
    final List<Point> points;
    private final ReducedModel reduced;
    private final ConservationLaws laws;
    private final LogNewtonSolver balance;

    /** Runs the search. A closed population keeps the totals of a given state. */
    SteadyStates(Model model, double[] start) {
        reduced = ReducedModel.of(model).inProportionsIfSizeChanges();
        inProportions = reduced.isInProportions();
        laws = LogNewtonSolver.lawsOf(reduced.model());
        double[] totals = reduced.project(model.state(0, start));
        balance = new LogNewtonSolver(reduced.model(), laws, totals);
        Optional<double[]> diseaseFree = diseaseFree(totals);
        EquilibriumSearch search = EquilibriumSearch.of(balance, diseaseFree);
        List<Point> first = classify(search);
        // Before it is said that nothing is stable, the exact search is checked by the other.
        points = search.exhaustive() && first.stream().noneMatch(point -> point.kind == Kind.STABLE)
                ? classify(search.withSearch(balance, diseaseFree))
                : first;
    }

    List<Point> stable() {
        return Lists.filter(points, point -> point.kind == Kind.STABLE);
    }

    private Optional<double[]> diseaseFree(double[] start) {
        Model model = reduced.model();
        try {
            return Optional.of(InfectedSubsystem.of(Internals.structure(model))
                    .diseaseFree()
                    .find(Internals.parameters(model), start, warning -> {}));
        } catch (TbDynamicsException e) {
            // A model can have equilibria without having a disease-free state.
            Interruption.check("the search for equilibria");
            return Optional.empty();
        }
    }

    private List<Point> classify(EquilibriumSearch search) {
        Model people = reduced.inPeople();
        FeasibleRegion region = new FeasibleRegion(Internals.structure(people), Internals.parameters(people));
        return search.states().stream()
                .filter(state -> region.violation(state).isEmpty())
                .filter(state -> !isRoundingOfAnother(state))
                .filter(state -> Arrays.stream(state).anyMatch(value -> value > 0))
                .map(state -> new Point(reduced.lift(state).state().toArray(), kind(state), reduced.growthRate(state)))
                .toList();
    }

    /** Returns whether a state is an equilibrium without its traces too, so that they may be there only by rounding. */
    private boolean isRoundingOfAnother(double[] state) {
        double[] tidied = balance.withoutTraces(state, NEGLIGIBLE);
        return !Arrays.equals(tidied, state) && balance.isEquilibrium(tidied);
    }

    private Kind kind(double[] state) {
        ConservationLaws chosen = laws.preferring(state);
        int[] free = Indexing.where(state.length, i -> chosen.of(i) == null);
        DMatrixRMaj jacobian = chosen.eliminatedFrom(balance.jacobian(state), free);
        if (!Arrays.stream(jacobian.data).allMatch(Double::isFinite)) {
            return Kind.MARGINAL;
        }
        // No empty compartment gains from an occupied one, so the Jacobian is block triangular.
        List<Complex> inside = eigenvalues(jacobian, Indexing.where(free.length, k -> state[free[k]] != 0));
        List<Complex> across = eigenvalues(jacobian, Indexing.where(free.length, k -> state[free[k]] == 0));
        double margin = CLEAR_SIGN
                * Arrays.stream(balance.lossRates(state))
                        .filter(Double::isFinite)
                        .max()
                        .orElse(0);
        if (inside.stream().anyMatch(value -> value.getReal() > margin && Math.abs(value.getImaginary()) > margin)) {
            return Kind.OSCILLATING;
        }
        double leading = Math.max(leading(inside), leading(across));
        return leading < -margin ? Kind.STABLE : leading > margin ? Kind.SADDLE : Kind.MARGINAL;
    }

    private static List<Complex> eigenvalues(DMatrixRMaj matrix, int[] rows) {
        return rows.length == 0 ? List.of() : Spectrum.of(Perron.block(matrix, rows));
    }

    private static double leading(List<Complex> eigenvalues) {
        return eigenvalues.isEmpty()
                ? Double.NEGATIVE_INFINITY
                : eigenvalues.get(0).getReal();
    }
}
