package org.tbdynamics.reproduction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Strata;

/** A growing SIR model whose paper drops the recovered, and gives the population an equation in their place. */
class PopulationEquationTest {
    private static ModelBuilder sir(String beta) {
        return Model.builder("SIR")
                .compartments("S", "I", "N")
                .parameter("b", 0.03)
                .parameter("mu", 0.01)
                .parameter("v", 0.01)
                .define("lambda", beta + " * I / N")
                .equation("S", "b * N - (mu + v) * S - lambda * S")
                .equation("I", "lambda * S - (mu + 1 + 0.1) * I")
                .equation("N", "(b - mu) * N - 0.1 * I");
    }

    private static Model started(ModelBuilder builder) {
        return builder.initial("S", 99).initial("I", 1).initial("N", 100).build();
    }

    @Test
    void theDiseaseFreeProportionsAreFractionsOfN() {
        NextGeneration constant = NextGeneration.of(started(sir("3")));
        NextGeneration seasonal = NextGeneration.of(started(sir("(3 + cos(6.283185307179586 * t))")))
                .period(1);
        for (NextGeneration analysis : List.of(constant, seasonal)) {
            assertThat(analysis.diseaseFreeState().toArray()).containsExactly(new double[] {0.75, 0, 1}, within(1e-9));
            assertThat(analysis.r0()).isCloseTo(3 * 0.75 / 1.11, within(1e-9));
            assertThat(analysis.populationGrowthRate()).isCloseTo(0.02, within(1e-10));
            assertThat(analysis.elasticity("v")).isCloseTo(-0.25, within(1e-6));
        }
        assertThat(constant.symbolicDiseaseFreeState().get("S").evaluate(Map.of("b", 0.2, "mu", 0.1, "v", 0.3)))
                .isCloseTo(0.4, within(1e-12));
        assertThat(constant.inProportions().strain("I"))
                .hasToString("I: threshold of the infected proportion = 1.99115");
    }

    @Test
    void theStrataOfNAddUpToOne() {
        Model divided = started(sir("3")).stratify(Strata.of("group", "a", "b").shares(0.3, 0.7));
        assertThat(NextGeneration.of(divided).diseaseFreeState().value("S")).isCloseTo(0.75, within(1e-9));
    }

    @Test
    void theEndemicProportionsAreFractionsOfN() {
        // With s = (1.13 - 0.1 i) / 3, the equation 0.03 = (0.04 + 2.9 i) s is a quadratic in i.
        double infected = (3.273 - Math.sqrt(3.273 * 3.273 - 4 * 0.29 * 0.0448)) / 0.58;
        for (Model model : List.of(started(sir("3")), sir("3").build())) {
            Equilibrium point = Equilibria.of(model).endemic().stream()
                    .filter(Equilibrium::isStable)
                    .findFirst()
                    .orElseThrow();
            assertThat(point.state().toArray())
                    .containsExactly(new double[] {(1.13 - 0.1 * infected) / 3, infected, 1}, within(1e-10));
            assertThat(point.growthRate()).isCloseTo(0.02 - 0.1 * infected, within(1e-12));
        }
    }

    @Test
    void aCompartmentOfTheNonInfectiousIsNoPopulation() {
        Model model = Model.builder("smear-negative cases")
                .compartments("S", "I", "N")
                .define("P", "S + I + N")
                .equation("S", "0.03 * P - 0.01 * S - 3 * S * I / P")
                .equation("I", "3 * S * I / P - 1.01 * I")
                .equation("N", "I - 0.01 * N")
                .initial("S", 100)
                .build();
        assertThat(Equilibria.of(model).endemic().get(0).value("P")).isCloseTo(1, within(1e-12));
    }
}
