package org.tbdynamics.internal.stability.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.stability.certificate.AffineForm;
import org.tbdynamics.internal.stability.certificate.LyapunovFunction;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/**
 * LaSalle's invariance principle: finds the compartments that must be at their equilibrium values on any invariant set
 * where dV/dt = 0. There each Volterra term's monomial is 1, which is a linear equation in the logarithms. A
 * compartment that this fixes has a derivative of zero, which may fix more.
 */
final class LaSalle {
    /** In the elimination, a smaller exponent counts as zero. */
    private static final double EXPONENT_TOLERANCE = 1e-9;

    private final RateProperties facts;
    private final double[] equilibrium;
    /** The compartments, then the sums that occur in terms. */
    private final List<AffineForm> forms = new ArrayList<>();

    /** For each form, its logarithm in terms of the unknowns that are still free. */
    private final double[][] logarithms;

    private final BitSet empty = new BitSet();

    LaSalle(RateProperties facts, double[] equilibrium, List<LyapunovFunction.Term> terms, SignChecker signs) {
        this.facts = facts;
        this.equilibrium = equilibrium;
        IntStream.range(0, equilibrium.length).forEach(i -> forms.add(AffineForm.of(i)));
        List<Map<AffineForm, Double>> monomials = new ArrayList<>();
        for (LyapunovFunction.Term term : terms) {
            if (!(term instanceof LyapunovFunction.Plain)) {
                monomials.add(term.powers());
            } else {
                List<AffineForm> vanishing = Lists.filter(term.powers().keySet(), form -> !signs.isPositive(form));
                if (vanishing.size() == 1
                        && vanishing.get(0).isNonNegative()
                        && term.powers().getOrDefault(vanishing.get(0), 0.0) > 0) {
                    vanishing.get(0).coefficients().keySet().forEach(empty::set);
                }
            }
        }
        monomials.stream()
                .flatMap(monomial -> monomial.keySet().stream())
                .distinct()
                .filter(form -> !forms.contains(form))
                .toList()
                .forEach(forms::add);
        logarithms = CommonOps_DDRM.identity(forms.size()).get2DData();
        monomials.forEach(this::impose);
    }

    /** Returns the compartments that are fixed. */
    BitSet fixed() {
        for (boolean changed = true; changed; ) {
            changed = false;
            for (int k = 0; k < forms.size(); k++) {
                if (isFixed(k)) {
                    changed |= solve(
                            k < equilibrium.length
                                    ? facts.equation(k)
                                    : forms.get(k).toExpression(facts.names));
                } else if (k >= equilibrium.length
                        && forms.get(k).coefficients().keySet().stream().allMatch(this::isFixed)) {
                    impose(Map.of(forms.get(k), 1.0));
                    changed = true;
                }
            }
        }
        return Indexing.setOf(equilibrium.length, this::isFixed);
    }

    /**
     * Fixes the free compartments in an expression that is constant, if they keep their ratios to each other and it is
     * monotone in all of them in the same direction. Returns whether it did.
     */
    private boolean solve(Expression constant) {
        Expression reduced = constant.substitute(facts.zeros(empty)).simplify();
        int[] free = reduced.names().stream()
                .mapToInt(facts.names::indexOf)
                .filter(i -> !isFixed(i))
                .toArray();
        if (free.length == 0
                || Arrays.stream(free).anyMatch(i -> equilibrium[i] == 0 || !areProportional(i, free[0]))) {
            return false;
        }
        Map<String, Double> at = facts.byName(equilibrium);
        List<Expression> derivatives = Arrays.stream(free)
                .mapToObj(i -> reduced.derivative(facts.names.get(i)))
                .toList();
        boolean monotone = derivatives.stream()
                        .allMatch(derivative -> OrthantInterval.of(derivative).low() >= 0)
                || derivatives.stream()
                        .allMatch(derivative -> OrthantInterval.of(derivative).high() <= 0);
        if (!monotone || derivatives.stream().noneMatch(derivative -> Math.abs(derivative.evaluate(at)) > 0)) {
            return false;
        }
        impose(Map.of(AffineForm.of(free[0]), 1.0));
        return true;
    }

    private boolean isFixed(int form) {
        return empty.get(form)
                || Arrays.stream(logarithms[form]).allMatch(entry -> Math.abs(entry) < EXPONENT_TOLERANCE);
    }

    private boolean areProportional(int first, int second) {
        return IntStream.range(0, forms.size())
                .allMatch(k -> Math.abs(logarithms[first][k] - logarithms[second][k]) < EXPONENT_TOLERANCE);
    }

    /** Uses the equation that a monomial is 1 to remove one free unknown. */
    private void impose(Map<AffineForm, Double> monomial) {
        double[] equation = new double[forms.size()];
        monomial.forEach((form, power) ->
                Arrays.setAll(equation, k -> equation[k] + power * logarithms[forms.indexOf(form)][k]));
        int pivot = Indexing.argMax(equation.length, k -> Math.abs(equation[k]));
        if (Math.abs(equation[pivot]) >= EXPONENT_TOLERANCE) {
            for (double[] row : logarithms) {
                double factor = row[pivot] / equation[pivot];
                Arrays.setAll(row, k -> row[k] - factor * equation[k]);
            }
        }
    }
}
