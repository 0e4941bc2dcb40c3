package org.tbdynamics.properties;

import static org.tbdynamics.properties.Disagreement.require;
import static org.tbdynamics.properties.Disagreement.requireClose;

import java.util.Map;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.reproduction.Route;

/** R0 is the sum of its routes, and exceeds 1 just where the infection grows from an uninfected equilibrium. */
final class ReproductionProperty implements Property<Map<String, Double>> {
    /** Returns whether a model has an R0: its rates are constant, and no infection is imported. */
    static boolean hasR0(Blueprint blueprint) {
        return !blueprint.dependsOnTime() && !blueprint.has(Feature.IMPORTS);
    }

    static NextGeneration generation(Spelling spelling) {
        return spelling.shared(NextGeneration.class, NextGeneration::of);
    }

    @Override
    public boolean appliesTo(Blueprint blueprint) {
        return hasR0(blueprint);
    }

    @Override
    public Map<String, Double> answer(Spelling spelling) {
        NextGeneration generation = generation(spelling);
        return Map.of("R0", generation.r0(), "growth rate", generation.growthRate() * spelling.time(1));
    }

    @Override
    public void checkAgreement(Spelling spelling, Map<String, Double> answer) {
        NextGeneration generation = generation(spelling);
        double r0 = answer.get("R0");
        require((r0 > 1) == (answer.get("growth rate") > 0), "the signs differ in %s", answer);
        EquilibriaProperty.requireEquilibrium(spelling, generation.diseaseFreeState());
        require(spelling.infected(generation.diseaseFreeState()) == 0, "the disease-free state has infection");
        requireClose(
                "the sum of the routes",
                generation.routes().stream().mapToDouble(Route::contribution).sum(),
                r0,
                1e-7,
                0);
    }

    @Override
    public void checkEquivalence(Map<String, Double> rewritten, Map<String, Double> plain) {
        requireClose("the", rewritten, plain, 1e-7, 1e-9);
    }
}
