package org.tbdynamics.properties;

import static org.tbdynamics.properties.Disagreement.requireClose;

import java.util.Map;
import org.tbdynamics.reproduction.NextGeneration;

/** A model with constant rates repeats with any period, and its periodic R0 is its ordinary one. */
final class PeriodicProperty implements Property<Map<String, Double>> {
    private static final double PERIOD = 1.7;

    @Override
    public boolean appliesTo(Blueprint blueprint) {
        return ReproductionProperty.hasR0(blueprint);
    }

    @Override
    public Map<String, Double> answer(Spelling spelling) {
        return thresholds(spelling, NextGeneration.of(spelling.model()).period(spelling.time(PERIOD)));
    }

    @Override
    public void checkAgreement(Spelling spelling, Map<String, Double> answer) {
        requireClose(
                "the periodic", answer, thresholds(spelling, ReproductionProperty.generation(spelling)), 1e-7, 1e-9);
    }

    private static Map<String, Double> thresholds(Spelling spelling, NextGeneration generation) {
        return Map.of("R0", generation.r0(), "growth rate", generation.growthRate() * spelling.time(1));
    }
}
