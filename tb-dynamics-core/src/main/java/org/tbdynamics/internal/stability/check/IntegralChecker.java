package org.tbdynamics.internal.stability.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.hipparchus.fraction.BigFraction;
import org.tbdynamics.internal.math.exact.Algebra;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Signs;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.stability.certificate.ExactFlows;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.certificate.IntegralFunction;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Model;

/** Verifies the hypotheses of Korobeinikov's argument: exactly, but for the existence of the equilibrium. */
public final class IntegralChecker {
    private static final long WORK = 2_000_000;

    private final ExactModel model;
    private final Algebra algebra;
    private final double[] start;
    private final IntegralFunction function;
    private final int susceptible;
    private final int infectious;
    private final Ratio incidence;
    private final List<Integer> stages;
    private final Signs signs;

    /** Prepares the check. For one thread. */
    public IntegralChecker(Model subject, IntegralFunction function) {
        this.model = ExactModel.atValues(subject, new Budget(WORK));
        this.algebra = model.algebra();
        this.start = Internals.start(subject);
        this.function = function;
        this.susceptible = function.susceptible();
        this.infectious = function.infectious();
        this.incidence = model.of(function.incidence());
        this.stages = Lists.filter(function.core().members(), i -> i != function.susceptible());
        this.signs = model.signs()
                .assumingPositive(algebra.variable(susceptible))
                .assumingPositive(algebra.variable(infectious));
    }

    /** Reports each hypothesis, and whether it holds, given a state close to the equilibrium. */
    public void check(double[] state, BiConsumer<String, Boolean> report) {
        new ExactRegularity(model, ExactFlows.of(model), model.signs()).check(report);
        CoreChecker region = new CoreChecker(model, function.core());
        region.check(start, report);
        report.accept("the incidence f feeds linear stages, and nothing flows back", hasTheForm());
        report.accept("f rises with both of its arguments, and f per infectious person does not", isMonotone());
        report.accept("the weights are positive, and cancel the flows between the stages", weightsBalance());
        report.accept(
                "Krawczyk's test encloses a positive equilibrium",
                !function.core().closed()
                        && new Neighbourhood(model, function.core(), region, -1).equilibriumNear(state) != null);
    }

    private boolean hasTheForm() {
        Ratio supply = model.equation(susceptible).plus(incidence);
        Ratio loss = supply.derivative(susceptible);
        boolean holds = function.core().members().contains(susceptible)
                && stages.contains(infectious)
                && incidence.dependencies().stream()
                        .allMatch(i -> i == susceptible
                                || i == infectious
                                || !algebra.arguments(i).isEmpty())
                && model.compartmentsIn(supply).stream().allMatch(i -> i == susceptible)
                && loss.isNumber()
                && loss.scale().signum() < 0;
        Map<Integer, Set<Integer>> feeds = new HashMap<>();
        for (int i : stages) {
            Ratio rest = linear(i);
            for (int j : stages) {
                Ratio slope = linear(i).derivative(j);
                holds &= slope.isNumber() && (i == j || slope.scale().signum() >= 0);
                rest = rest.minus(slope.times(algebra.variable(j)));
                if (!slope.isZero()) {
                    feeds.computeIfAbsent(j, from -> new HashSet<>()).add(i);
                }
            }
            holds &= rest.isZero() && entry(function.shares(), i).signum() >= 0;
        }
        List<Integer> reached = new ArrayList<>(Lists.filter(
                stages, i -> entry(function.shares(), i).signum() > 0));
        for (int next = 0; next < reached.size(); next++) {
            reached.addAll(Lists.filter(feeds.getOrDefault(reached.get(next), Set.of()), i -> !reached.contains(i)));
        }
        return holds && reached.size() == stages.size();
    }

    /** A concave function that starts at zero has a ratio to its argument that does not rise. */
    private boolean isMonotone() {
        Ratio slope = incidence.derivative(infectious);
        return vanishesWith(incidence, susceptible)
                && vanishesWith(incidence, infectious)
                && isPositive(incidence)
                && isPositive(incidence.derivative(susceptible))
                && signs.isNonNegative(slope)
                && (signs.isNonNegative(incidence.minus(slope.times(algebra.variable(infectious))))
                        || signs.isNonNegative(slope.derivative(infectious).negate()));
    }

    private boolean isPositive(Ratio value) {
        return signs.isPositive(value)
                || (vanishesWith(value, infectious) && signs.isPositive(value.derivative(infectious)));
    }

    private boolean vanishesWith(Ratio value, int compartment) {
        return value.substitute(Map.of(compartment, algebra.zero())).isZero();
    }

    /** The weighted sum of the stages must have the derivative f - k I, for a positive number k. */
    private boolean weightsBalance() {
        Ratio change =
                algebra.sum(Lists.map(stages, i -> model.equation(i).times(algebra.of(entry(function.weights(), i)))));
        Ratio removal = incidence.minus(change).dividedBy(algebra.variable(infectious));
        return stages.stream().allMatch(i -> entry(function.weights(), i).signum() > 0)
                && removal.isNumber()
                && removal.scale().signum() > 0
                && stages.stream()
                        .map(i -> entry(function.weights(), i).multiply(entry(function.shares(), i)))
                        .reduce(BigFraction.ZERO, BigFraction::add)
                        .equals(BigFraction.ONE);
    }

    private Ratio linear(int stage) {
        return model.equation(stage).minus(incidence.times(algebra.of(entry(function.shares(), stage))));
    }

    private static BigFraction entry(Map<Integer, BigFraction> values, int stage) {
        return Objects.requireNonNullElse(values.get(stage), BigFraction.ZERO);
    }
}
