package org.tbdynamics.io.report;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.resolved.TotalDerivative;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;
import org.tbdynamics.model.State;
import org.tbdynamics.model.SymbolicMatrix;
import org.tbdynamics.reproduction.NextGeneration;

/** The parameter of a bifurcation diagram, and its range. */
record ParameterRange(String parameter, double first, double last) {
    private static final int MAX_TRIED = 8;

    /** A smaller elasticity is rounding error. */
    private static final double NO_EFFECT = 1e-9;

    /**
     * Chooses a parameter of transmission, and a range that holds both its value and the one that brings R0 to 1. If
     * none does that alone, as when a second strain persists, it is the one with the largest elasticity. Only a model
     * without such a parameter is drawn along another, and then those that raise R0 are tried first.
     */
    static ParameterRange acrossThreshold(Model model, NextGeneration ofNumbers) {
        // A diagram in proportions bifurcates at their threshold, and not where R0 is 1.
        NextGeneration generation = ofNumbers.populationGrowthRate() == 0 ? ofNumbers : ofNumbers.inProportions();
        List<Map.Entry<String, Double>> acting = generation.elasticities().entrySet().stream()
                .filter(each -> Math.abs(each.getValue()) > NO_EFFECT
                        && model.parameter(each.getKey()).value() > 0)
                .sorted(Comparator.<Map.Entry<String, Double>, Boolean>comparing(each -> each.getValue() < 0)
                        .thenComparingDouble(each -> -Math.abs(each.getValue())))
                .toList();
        Predicate<String> transmits = transmission(ofNumbers);
        List<Map.Entry<String, Double>> transmitting =
                Lists.filter(acting, each -> each.getValue() > 0 && transmits.test(each.getKey()));
        List<Parameter> candidates = (transmitting.isEmpty() ? acting : transmitting)
                .stream()
                        .limit(MAX_TRIED)
                        .map(each -> model.parameter(each.getKey()))
                        .toList();
        if (candidates.isEmpty()) {
            throw new TbDynamicsException(
                    Reason.NOT_APPLICABLE, "no positive parameter has an elasticity other than 0");
        }
        for (Parameter parameter : candidates) {
            double critical = generation.criticalValue(parameter.name()).orElse(0);
            if (critical > 0) {
                return around(parameter, critical);
            }
        }
        Parameter first = candidates.get(0);
        // If the leading strain's number is proportional to it, this is where that strain crosses 1.
        return around(first, transmitting.isEmpty() ? first.value() : first.value() / generation.r0());
    }

    /**
     * Tests whether a parameter raises the sum of F at a fixed disease-free state. Recruitment, which only moves that
     * state, does not; nor does a share of fast progression, which only divides the new infections.
     */
    private static Predicate<String> transmission(NextGeneration generation) {
        SymbolicMatrix f = generation.symbolicF();
        Expression total = f.rows().stream()
                .flatMap(row -> f.columns().stream().map(column -> f.get(row, column)))
                .reduce(Expression.ZERO, Expression::plus);
        State state = generation.diseaseFreeState();
        double least = NO_EFFECT * Math.abs(state.value(total));
        return name -> {
            Expression slope = TotalDerivative.of(Internals.structure(state.model()), total, name);
            return state.value(Expression.named(name).times(slope)) > least;
        };
    }

    /** The range excludes 0, where a rate may make the model degenerate. */
    private static ParameterRange around(Parameter parameter, double critical) {
        return new ParameterRange(
                parameter.name(),
                Math.max(parameter.minimum(), Math.min(critical, parameter.value()) / 10),
                Math.min(parameter.maximum(), 1.5 * Math.max(critical, parameter.value())));
    }
}
