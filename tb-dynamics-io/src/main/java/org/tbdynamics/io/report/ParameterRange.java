package org.tbdynamics.io.report;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.model.Flow;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;
import org.tbdynamics.reproduction.NextGeneration;

/** The parameter of a bifurcation diagram, and its range. */
record ParameterRange(String parameter, double first, double last) {
    private static final int MAX_TRIED = 8;

    /**
     * Chooses a parameter that can bring R0 to 1, and a range that holds both that value and its own. Those that raise
     * R0 are tried first, among them those of an infection, and then by the size of the elasticity.
     */
    static ParameterRange acrossThreshold(Model model, NextGeneration ofNumbers) {
        // A diagram in proportions bifurcates at their threshold, and not where R0 is 1.
        NextGeneration generation = ofNumbers.populationGrowthRate() == 0 ? ofNumbers : ofNumbers.inProportions();
        Set<String> transmitting = new HashSet<>();
        model.flows().stream()
                .filter(flow -> flow.kind() == Flow.Kind.INFECTION)
                .forEach(flow -> transmitting.addAll(flow.rate().names()));
        List<Map.Entry<String, Double>> candidates = generation.elasticities().entrySet().stream()
                .filter(each -> Math.abs(each.getValue()) > 1e-9)
                .sorted(Comparator.<Map.Entry<String, Double>, Boolean>comparing(each -> each.getValue() < 0)
                        .thenComparing(each -> !transmitting.contains(each.getKey()))
                        .thenComparingDouble(each -> -Math.abs(each.getValue())))
                .toList();
        for (Map.Entry<String, Double> candidate :
                candidates.stream().limit(MAX_TRIED).toList()) {
            Parameter parameter = model.parameter(candidate.getKey());
            double critical = generation.criticalValue(parameter.name()).orElse(0);
            if (critical > 0 && parameter.value() > 0) {
                return around(parameter, critical);
            }
        }
        return candidates.stream()
                .map(each -> model.parameter(each.getKey()))
                .filter(parameter -> parameter.value() > 0)
                .findFirst()
                .map(parameter -> around(parameter, parameter.value()))
                .orElseThrow(() -> new TbDynamicsException(
                        Reason.NOT_APPLICABLE, "no positive parameter has an elasticity other than 0"));
    }

    /** The range excludes 0, where a rate may make the model degenerate. */
    private static ParameterRange around(Parameter parameter, double critical) {
        return new ParameterRange(
                parameter.name(),
                Math.max(parameter.minimum(), Math.min(critical, parameter.value()) / 10),
                Math.min(parameter.maximum(), 1.5 * Math.max(critical, parameter.value())));
    }
}
