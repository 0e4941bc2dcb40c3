package org.tbdynamics.internal.steadystate.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.math.polynomial.BareissElimination;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.math.polynomial.Dyadic;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.math.polynomial.PolynomialGcd;
import org.tbdynamics.internal.math.polynomial.RealRootIsolation;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.util.Lists;

/**
 * Finds every equilibrium of a model that has at most two couplings, both rational. In exact arithmetic, the linear
 * system gives x = P(u) / Q(u); putting that into u = g(x) gives polynomials in u; a resultant leaves one unknown at a
 * time; and its roots are isolated. Nothing can be missed, provided Q is never zero for u that is not negative.
 *
 * <p>A candidate is dropped only if an equation fails, or a compartment is negative, by more than rounding can explain.
 * Any other doubt makes the whole search give up.
 */
final class ResultantSolver {
    private static final int MAX_COMPARTMENTS = 120;
    private static final long WORK = 400_000;
    /** A pair of roots that belong together leaves far less than this of each equation. */
    private static final double MATCHED = 1e-11;

    /** A value this small, as a fraction of its terms, is zero. */
    private static final double CANCELLED = 1e-15;

    /** The most that rounding, in the root and in the sum, can change a value, as a fraction of its terms. */
    private static final double MAX_ROUNDING = 1e-12;

    /** A correction larger than this may have led Newton's method to a different root. */
    private static final double MAX_CORRECTION = 1e-6;

    private final LogNewtonSolver balance;
    private final double[] healthy;
    private final ForceOfInfectionReduction couplings;
    private final Budget budget = new Budget(WORK);

    private ResultantSolver(LogNewtonSolver balance, double[] healthy) {
        this.healthy = healthy;
        this.balance = balance;
        this.couplings = ForceOfInfectionReduction.of(balance.structure);
    }

    /**
     * Returns the states, or null if the method does not apply. The given state shows where people are without disease.
     */
    static @Nullable List<double[]> run(LogNewtonSolver balance, double[] healthy) {
        ResultantSolver search = new ResultantSolver(balance, healthy);
        try {
            return search.couplings.count() > 2 || balance.structure.size() > MAX_COMPARTMENTS ? null : search.states();
        } catch (Budget.Exhausted | RealRootIsolation.OutOfRange e) {
            return null;
        }
    }

    private @Nullable List<double[]> states() {
        BareissElimination elimination = new BareissElimination(linearSystem(), budget);
        Polynomial shared = elimination.determinant();
        if (shared.constant().signum() == 0 || !shared.hasOneSign()) {
            return null;
        }
        Polynomial[] numerators = elimination.solve(balance.structure.size());
        List<Polynomial> equations =
                RationalCouplings.of(balance.structure).equations(balance.parameters, numerators, shared, budget);
        List<double[]> roots = equations == null ? null : roots(equations);
        if (roots == null) {
            return null;
        }
        List<double[]> states = new ArrayList<>();
        for (double[] root : roots) {
            Polynomial.Value denominator = shared.at(root);
            List<Polynomial.Value> values =
                    Arrays.stream(numerators).map(each -> each.at(root)).toList();
            if (values.stream().anyMatch(value -> value.relative() * Math.signum(denominator.sum()) < -MAX_ROUNDING)) {
                continue;
            }
            double[] state = state(values, denominator);
            if (state == null) {
                return null;
            }
            states.add(state);
        }
        return states;
    }

    /** Returns the equilibrium that the quotients stand for, or null if it cannot be confirmed. */
    private double @Nullable [] state(List<Polynomial.Value> numerators, Polynomial.Value denominator) {
        double[] state = new double[numerators.size()];
        for (int i = 0; i < state.length; i++) {
            if (!(Math.abs(numerators.get(i).relative()) <= CANCELLED)) {
                state[i] = numerators.get(i).dividedBy(denominator);
                if (!(state[i] > 0 && Double.isFinite(state[i]))) {
                    return null;
                }
            }
        }
        double[] polished = balance.isEquilibrium(state) ? state : balance.solve(state);
        return polished != null && EquilibriumSearch.isSame(state, polished, MAX_CORRECTION) ? polished : null;
    }

    private @Nullable List<double[]> roots(List<Polynomial> equations) {
        List<double[]> points = List.of(new double[equations.size()]);
        for (int i = 0; i < equations.size(); i++) {
            int unknown = i;
            Polynomial alone = equations.size() == 1
                    ? equations.get(0)
                    : BareissElimination.resultant(equations.get(0), equations.get(1), 1 - unknown, budget);
            if (alone.isZero()) {
                return equations.size() == 1 ? null : rootsWithoutCommonFactor(equations);
            }
            double[] values = RealRootIsolation.nonNegative(alone, unknown, budget);
            points = points.stream()
                    .flatMap(point -> Arrays.stream(values).mapToObj(value -> {
                        double[] extended = point.clone();
                        extended[unknown] = value;
                        return extended;
                    }))
                    .toList();
        }
        return Lists.filter(
                points,
                point -> equations.size() == 1
                        || equations.stream()
                                .noneMatch(
                                        equation -> Math.abs(equation.at(point).relative()) > MATCHED));
    }

    /**
     * Two equations share a factor where a part of Q cancels, as it does if two classes are equally susceptible. It may
     * be divided out if no u that is not negative makes it zero.
     */
    private @Nullable List<double[]> rootsWithoutCommonFactor(List<Polynomial> equations) {
        if (equations.stream().anyMatch(Polynomial::isZero)) {
            return null;
        }
        Polynomial common = PolynomialGcd.of(equations.get(0), equations.get(1), budget);
        return common.variables().length == 0 || common.constant().signum() == 0 || !common.hasOneSign()
                ? null
                : roots(Lists.map(equations, equation -> Objects.requireNonNull(equation.dividedBy(common, budget))));
    }

    /** Returns A(u) beside -b(u), with the conservation laws in place, and each row scaled to whole numbers. */
    private Polynomial[][] linearSystem() {
        record Entry(int column, int coupling, double value) {}
        int size = balance.structure.size();
        List<List<Entry>> rows =
                Stream.<List<Entry>>generate(ArrayList::new).limit(size).toList();
        double[] coefficients = couplings.coefficients(balance.parameters);
        BitSet fed = fed(coefficients);
        for (int i = 0; i < coefficients.length; i++) {
            ForceOfInfectionReduction.Term term = couplings.terms.get(i);
            boolean constant = term.compartment() == ForceOfInfectionReduction.NONE;
            // What nothing fills is empty at any u. Its losses would only give the equations a common factor.
            int coupling = constant || fed.get(term.compartment()) ? term.coupling() : ForceOfInfectionReduction.NONE;
            int column = constant ? size : term.compartment();
            double value = coupling != term.coupling() ? 0 : constant ? -coefficients[i] : coefficients[i];
            if (!Double.isFinite(value)) {
                return BareissElimination.zeros(size, size + 1);
            }
            if (term.to() != ResolvedFlow.OUTSIDE) {
                rows.get(term.to()).add(new Entry(column, coupling, value));
            }
            if (term.from() != ResolvedFlow.OUTSIDE) {
                rows.get(term.from()).add(new Entry(column, coupling, -value));
            }
        }
        // Rounding in a law must not end up in a compartment that can be empty.
        ConservationLaws laws = balance.laws.preferring(healthy);
        Polynomial[][] matrix = BareissElimination.zeros(size, size + 1);
        for (int row = 0; row < size; row++) {
            double[] law = laws.of(row);
            double total = law == null ? 0 : laws.total(row, balance.start);
            List<Entry> entries = law == null
                    ? rows.get(row)
                    : IntStream.rangeClosed(0, size)
                            .mapToObj(i -> new Entry(i, ForceOfInfectionReduction.NONE, i < size ? law[i] : total))
                            .toList();
            int places = entries.stream()
                    .mapToInt(entry -> Dyadic.places(entry.value))
                    .max()
                    .orElse(0);
            for (Entry entry : entries) {
                Polynomial term = Polynomial.of(Dyadic.whole(entry.value, places));
                matrix[row][entry.column] = matrix[row][entry.column].plus(
                        entry.coupling == ForceOfInfectionReduction.NONE
                                ? term
                                : term.times(Polynomial.variable(entry.coupling), budget));
            }
        }
        return matrix;
    }

    private BitSet fed(double[] coefficients) {
        int size = balance.structure.size();
        BitSet fed = new BitSet();
        fed.set(0, balance.laws.count() > 0 ? size : 0);
        List<int[]> arcs = new ArrayList<>();
        for (int i = 0; i < coefficients.length; i++) {
            ForceOfInfectionReduction.Term term = couplings.terms.get(i);
            if (coefficients[i] == 0) {
                continue;
            }
            // Anything but a plain move, births above all, could let compartments keep each other filled.
            boolean move =
                    coefficients[i] > 0 && term.from() != ResolvedFlow.OUTSIDE && term.from() == term.compartment();
            for (int end : new int[] {term.to(), term.from()}) {
                if (end != ResolvedFlow.OUTSIDE) {
                    arcs.add(new int[] {move ? term.from() : size, end});
                }
            }
        }
        fed.set(size);
        return Digraph.ofArcs(size + 1, arcs).reach(fed);
    }
}
