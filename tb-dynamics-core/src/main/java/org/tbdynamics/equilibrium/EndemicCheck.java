package org.tbdynamics.equilibrium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.formulas.EndemicSolution;
import org.tbdynamics.internal.formulas.ParameterDraws;
import org.tbdynamics.internal.model.resolved.RangeConstraint;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Model;

/**
 * Checks formulas for endemic equilibria against the numbers: what they give must balance the model's compiled rates,
 * be as many as is claimed, and include what the numerical search finds.
 */
final class EndemicCheck {
    private static final double RELATIVE_TOLERANCE = 1e-6;

    /** The number of random values, at which there is an equilibrium, that the formulas are checked at. */
    private static final int OTHER_VALUES = 3;

    private final EndemicSolution solution;
    private final List<List<String>> present;
    private final List<String> absent;

    /** Takes the compartments of each strain that persists, and of all those that do not. */
    EndemicCheck(EndemicSolution solution, List<List<String>> present, List<String> absent) {
        this.solution = solution;
        this.present = present;
        this.absent = absent;
    }

    /** Returns the number of equilibria at the model's values, or throws if the formulas fail there or elsewhere. */
    int run(FormulaRequest request) {
        int own = compare(request.reduced().whole(), true);
        long confirmed = request.draws()
                .filter(this::hasEquilibrium)
                .limit(OTHER_VALUES)
                .filter(model -> compare(model, false) > 0)
                .count();
        if (confirmed == 0) {
            throw Exceptions.notApplicable(
                    "no parameter values were found with an endemic equilibrium to check a formula against");
        }
        return own;
    }

    private boolean hasEquilibrium(Model model) {
        Map<String, Double> values = ParameterDraws.values(model);
        List<Map<String, Double>> states = states(model);
        // A parameter on the edge of its range, as a draw may leave it, is outside the claims.
        boolean inside = model.parameters().stream()
                .filter(each ->
                        each.series().isEmpty() && solution.polynomial().names().contains(each.name()))
                .allMatch(each -> each.value() != 0 && each.value() > each.minimum() && each.value() < each.maximum());
        boolean positive = states.stream()
                .allMatch(state -> solution.atRoot().names().stream().allMatch(name -> isAsDerived(name, state)));
        for (EndemicSolution.Claim claim : solution.claims()) {
            if (inside
                    && positive
                    && claim.condition().evaluate(values) != 0
                    && !claim.counts().contains(states.size())) {
                throw failure();
            }
        }
        return !states.isEmpty();
    }

    private boolean isAsDerived(String name, Map<String, Double> state) {
        return state.getOrDefault(name, 0.0) > 0
                || solution.atRoot().inline(Expression.named(name)).is(0);
    }

    /** Returns the compartments and other names at each root that gives an equilibrium of this kind. */
    private List<Map<String, Double>> states(Model model) {
        Map<String, Double> values = ParameterDraws.values(model);
        List<Map<String, Double>> states = new ArrayList<>();
        for (double root : solution.roots(values)) {
            values.put(solution.unknown(), root);
            Map<String, Double> state = solution.atRoot().evaluate(values);
            if (!state.values().stream().allMatch(Double::isFinite)) {
                throw failure();
            }
            if (solution.atRoot().names().stream().allMatch(name -> state.getOrDefault(name, 0.0) >= 0)
                    && isOfThisKind(name -> state.getOrDefault(name, 0.0))) {
                states.add(state);
            }
        }
        return states;
    }

    private boolean isOfThisKind(ToDoubleFunction<String> state) {
        return absent.stream().allMatch(name -> state.applyAsDouble(name) == 0)
                && present.stream().allMatch(strain -> strain.stream().anyMatch(name -> state.applyAsDouble(name) > 0));
    }

    private int compare(Model model, boolean own) {
        Model people = ReducedModel.of(model).model();
        List<Map<String, Double>> states = states(model);
        List<double[]> points = Lists.map(states, state -> vector(people, state));
        if (!points.stream().allMatch(point -> isBalanced(people, point))) {
            throw failure();
        }
        solution.closed().ifPresent(closed -> {
            Map<String, Double> values = ParameterDraws.values(model);
            double[] formula = vector(people, closed.evaluate(values));
            // Elsewhere the equilibrium may be a quadratic's other root, and then the conditions must say so.
            boolean claimed = own
                    || solution.degree() == 1
                    || solution.conditions().stream().allMatch(each -> each.evaluate(values) != 0);
            if (claimed && !points.isEmpty() && points.stream().noneMatch(point -> agree(point, formula))) {
                throw failure();
            }
        });
        for (Equilibrium found : Equilibria.of(model).endemic()) {
            Map<String, Double> state = found.state().toMap();
            if (isOfThisKind(name -> state.getOrDefault(name, 0.0))
                    && (found.isInProportions()
                            || points.stream().noneMatch(point -> agree(point, vector(people, state))))) {
                List<String> empty = Lists.filter(
                        people.compartments(), name -> found.value(name) == 0 && !isAsDerived(name, state));
                throw empty.isEmpty()
                        ? failure()
                        : Exceptions.notApplicable("the model can have an endemic equilibrium with " + Names.list(empty)
                                + " empty, which the formulas would leave out");
            }
        }
        return points.size();
    }

    private static double[] vector(Model model, Map<String, Double> state) {
        return model.compartments().stream()
                .mapToDouble(name -> state.getOrDefault(name, Double.NaN))
                .toArray();
    }

    private static boolean isBalanced(Model model, double[] state) {
        ResolvedModel structure = Internals.structure(model);
        double[] rates = Kernels.of(structure)
                .flowRates()
                .bind(Internals.parameters(model))
                .evaluate(0, state);
        double[] net = new double[state.length];
        double[] gross = new double[state.length];
        for (int k = 0; k < structure.edges().size(); k++) {
            ResolvedFlow edge = structure.edges().get(k);
            if (edge.to() != ResolvedFlow.OUTSIDE) {
                net[edge.to()] += rates[k];
                gross[edge.to()] += Math.abs(rates[k]);
            }
            if (edge.drainsSource()) {
                net[edge.from()] -= rates[k];
                gross[edge.from()] += Math.abs(rates[k]);
            }
        }
        // Logistic growth is one rate, whose terms cancel, so rounding is judged against the largest flow as well.
        double rounding = RangeConstraint.ROUNDING * Arrays.stream(gross).max().orElse(0);
        return IntStream.range(0, net.length)
                .allMatch(i -> Math.abs(net[i]) <= RELATIVE_TOLERANCE * gross[i] + rounding);
    }

    private static boolean agree(double[] first, double[] second) {
        return IntStream.range(0, first.length)
                .allMatch(i -> Math.abs(first[i] - second[i]) <= RELATIVE_TOLERANCE * Math.abs(first[i]));
    }

    private static TbDynamicsException failure() {
        return Exceptions.numericalFailure(
                "the formula that was derived does not agree with the equilibria that are found numerically");
    }
}
