package org.tbdynamics.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.properties.Disagreement.require;
import static org.tbdynamics.properties.Disagreement.requireClose;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.tbdynamics.reproduction.NextGeneration;

/** A random model whose births are in proportion to N has the same two thresholds in every spelling. */
class GrowingModelsTest {
    private static final int MODELS = Integer.getInteger("random.models", 20);

    private static final List<Feature> WITHOUT_GROWTH_OR_R0 = List.of(
            Feature.CLOSED,
            Feature.BALANCED,
            Feature.CLOSED_PARTS,
            Feature.LOCKDOWN,
            Feature.IMPORTS,
            Feature.DEMOGRAPHY);

    /** A disconnected part would not grow with the rest. */
    private static final List<Rewriting> REWRITINGS = List.of(
            Rewriting.UNITS,
            Rewriting.REORDERED_AND_RENAMED,
            Rewriting.HALVED_FLOWS,
            Rewriting.IDENTICAL_STRATA,
            Rewriting.SBML_ROUND_TRIP);

    @Test
    void bothThresholdsAreTheSameInEverySpelling() {
        int tried = 0;
        for (long seed = 0; seed < MODELS; seed++) {
            Blueprint drawn = Generator.draw(seed);
            if (Collections.disjoint(drawn.features(), WITHOUT_GROWTH_OR_R0)) {
                Blueprint blueprint = homogeneous(drawn);
                Spelling other =
                        REWRITINGS.get(tried++ % REWRITINGS.size()).apply(blueprint, new SplittableRandom(~seed));
                String label = "seed " + seed + ", " + other + ":";
                requireClose(label, thresholds(label, other), thresholds(label, Spelling.plain(blueprint)), 1e-7, 0);
            }
        }
        assertThat(tried).isGreaterThanOrEqualTo(MODELS / 4);
    }

    private static Map<String, Double> thresholds(String label, Spelling spelling) {
        NextGeneration numbers = NextGeneration.of(spelling.model());
        NextGeneration proportions = numbers.inProportions();
        double growth = spelling.parameter("Lambda") / spelling.people() - spelling.parameter("mu");
        requireClose(label + " the population's growth", numbers.populationGrowthRate(), growth, 1e-7, 0);
        requireClose(label + " the dilution", numbers.growthRate() - proportions.growthRate(), growth, 1e-5, 0);
        require((numbers.r0() > proportions.r0()) == (growth > 0), "%s the thresholds are in the wrong order", label);
        return Map.of("R0", numbers.r0(), "threshold of proportions", proportions.r0());
    }

    /** Makes every constant that counts people or a reservoir, the births among them, follow the population. */
    private static Blueprint homogeneous(Blueprint drawn) {
        Blueprint blueprint = drawn.copy();
        Map<String, String> scaled = new HashMap<>();
        for (Blueprint.Constant constant : drawn.constants()) {
            int degree = constant.dimension().entrySet().stream()
                    .filter(power -> !power.getKey().equals(Blueprint.TIME))
                    .mapToInt(Map.Entry::getValue)
                    .sum();
            if (degree != 0) {
                scaled.put(constant.name(), "(%s * (N / size)^(%d))".formatted(constant.name(), degree));
            }
        }
        blueprint.constant("size", 1, Map.of(Blueprint.PEOPLE, 1));
        blueprint.arrows().replaceAll(arrow -> arrow.map(text -> Blueprint.substitute(text, scaled)));
        return blueprint;
    }
}
