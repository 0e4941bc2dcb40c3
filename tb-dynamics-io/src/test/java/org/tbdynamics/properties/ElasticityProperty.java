package org.tbdynamics.properties;

import static org.tbdynamics.properties.Disagreement.requireClose;

import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.tbdynamics.model.Model;
import org.tbdynamics.reproduction.NextGeneration;

/** The elasticities of R0 are its central differences. */
final class ElasticityProperty implements Property<Map<String, Double>> {
    private static final Set<String> PARAMETERS = Set.of("beta", "gamma", "mu", "Lambda", "kageing1", "shed", "half");
    private static final double STEP = 1e-5;

    @Override
    public boolean appliesTo(Blueprint blueprint) {
        return ReproductionProperty.hasR0(blueprint);
    }

    @Override
    public Map<String, Double> answer(Spelling spelling) {
        NextGeneration generation = ReproductionProperty.generation(spelling);
        return spelling.blueprint().constants().stream()
                // A demography replaces the births and the mortality.
                .filter(constant -> !spelling.blueprint().has(Feature.DEMOGRAPHY)
                        || !constant.name().matches("mu|Lambda"))
                .map(Blueprint.Constant::name)
                .filter(PARAMETERS::contains)
                .collect(Collectors.toMap(name -> name, name -> generation.elasticity(spelling.text(name))));
    }

    @Override
    public void checkAgreement(Spelling spelling, Map<String, Double> elasticities) {
        elasticities.forEach((name, elasticity) -> {
            double difference = (logR0(spelling, name, STEP) - logR0(spelling, name, -STEP)) / (2 * STEP);
            requireClose("beside a difference, the elasticity to " + name, elasticity, difference, 1e-4, 1e-5);
        });
    }

    @Override
    public void checkEquivalence(Map<String, Double> rewritten, Map<String, Double> plain) {
        requireClose("the elasticity to", rewritten, plain, 1e-6, 1e-7);
    }

    private static double logR0(Spelling spelling, String parameter, double step) {
        Model model = spelling.model().with(spelling.text(parameter), spelling.parameter(parameter) * Math.exp(step));
        return Math.log(NextGeneration.of(model).r0());
    }
}
