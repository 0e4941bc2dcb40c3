package org.tbdynamics.reproduction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.standard;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tbdynamics.model.Model;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.testing.RandomModel;
import org.tbdynamics.testing.Textbook;

class ThresholdQuestionsTest {
    private final NextGeneration fastSlow =
            NextGeneration.of(Textbook.fastSlow().build());

    @Property(tries = 60, seed = "46")
    void elasticitiesEqualFiniteDifferencesAndRoutesAddUp(@ForAll long seed) {
        Model model = RandomModel.open(seed, 5).model();
        NextGeneration generation = NextGeneration.of(model);
        generation.elasticities().forEach((name, elasticity) -> {
            DoubleUnaryOperator scaled = step -> Math.log(
                    NextGeneration.of(model.with(name, model.parameter(name).value() * Math.exp(step)))
                            .r0());
            assertThat(elasticity)
                    .as(name)
                    .isCloseTo((scaled.applyAsDouble(1e-5) - scaled.applyAsDouble(-1e-5)) / 2e-5, within(1e-7));
        });
        assertClose(
                generation.routes().stream().mapToDouble(Route::contribution).sum(), generation.r0(), 1e-11);
    }

    @Test
    void aShareOfOneStillHasAnElasticity() {
        assertClose(
                NextGeneration.of(Textbook.fastSlow().build().with("f", 1)).elasticity("f"),
                (1.0 / 70) / (0.003 + 1.0 / 70),
                1e-12);
    }

    @Test
    void anElasticityActsThroughTheSizeOfAClosedPopulation() {
        Model model =
                Textbook.closedSis()
                        .infection("S", "I", bilinear("beta", "I"))
                        .replacing("infection")
                        .build()
                        .toBuilder()
                        .parameter("size", 3)
                        .initial("S", "size")
                        .build();
        assertClose(NextGeneration.of(model).elasticity("size"), 0.75, 1e-12);
    }

    @Test
    void refusesAnElasticityThatDoesNotExist() {
        NextGeneration tied = NextGeneration.of(Textbook.groups(new double[][] {{2, 0}, {0, 2}})
                .build());
        assertRefused(() -> tied.elasticity("b00"), "2 strains tie");
        assertClose(tied.strain("I0").elasticities().get("b00"), 1, 1e-12);
        NextGeneration balanced = NextGeneration.of(Textbook.closedSir()
                .parameter("b", 1)
                .inflow("S", "b * N")
                .flow("I", "R", "I^2")
                .mortality("1")
                .build());
        assertRefused(() -> balanced.elasticity("b"), "'b'", "balance");
        assertClose(balanced.elasticity("gamma"), -0.5, 1e-12);
        assertRefused(() -> fastSlow.elasticity("bet"), "did you mean 'beta'");
    }

    @Test
    void strainsAreTheIrreducibleBlocks() {
        Model model = Textbook.groups(new double[][] {{2, 0}, {7, 3}}).build();
        assertClose(
                NextGeneration.of(model).strains().stream()
                        .mapToDouble(Strain::r0)
                        .toArray(),
                new double[] {2, 3},
                1e-14,
                0);
        assertThat(NextGeneration.of(model.with("b01", 1)).strains())
                .singleElement()
                .extracting(Strain::compartments)
                .isEqualTo(List.of("I0", "I1"));
        assertThat(NextGeneration.of(Textbook.fastSlow().build().with("beta", 0))
                        .strain("I")
                        .r0())
                .isZero();
    }

    @Test
    void theTypeReproductionNumberOfTwoGroupsHasItsClosedForm() {
        NextGeneration generation = NextGeneration.of(Textbook.groups(new double[][] {{2, 3}, {0.7, 0.5}})
                .build());
        assertClose(generation.typeReproductionNumber("I0"), 2 + 3 * 0.7 / (1 - 0.5), 1e-12);
        assertClose(generation.typeReproductionNumber("S0", "S1"), generation.r0(), 1e-12);
        assertRefused(() -> generation.typeReproductionNumber("I1"), "by themselves", "R0 of 2");
        assertRefused(() -> fastSlow.typeReproductionNumber("R"), "not a type");
    }

    @Test
    void theGrowthRateIsThatOfASmallOutbreak() {
        Model model = Textbook.fastSlow().build().withInitial("S", 70_000).withInitial("I", 1e-6);
        Trajectory run = Simulation.of(model).until(100).run();
        assertClose(fastSlow.growthRate(), Math.log(run.value("I", 100) / run.value("I", 90)) / 10, 1e-6);
        assertClose(NextGeneration.of(Textbook.closedSir().build()).growthRate(), 2, 1e-14);
    }

    @Test
    void findsWhereR0IsOneOrThatItNeverIs() {
        assertClose(fastSlow.criticalValue("beta").orElseThrow(), 7 / Textbook.fastSlowR0(), 1e-12);
        assertClose(
                fastSlow.criticalValue("r").orElseThrow(),
                (0.91 + 1.0 / 70) * Textbook.fastSlowR0() - 0.06 - 1.0 / 70,
                1e-12);
        assertThat(fastSlow.criticalValue("f")).isEmpty();
        assertThat(fastSlow.criticalValue("Lambda")).isEmpty();
        assertThat(fastSlow.criticalValue("beta", 5, 9)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            0.999999 + (beta - 7.3)^2; 7.299
            1e12 * beta; 1e-12
            if(beta < 2, 0.5, beta); 0
            """)
    void findsANarrowOrDistantCrossingAndIsNotFooledByAJump(String rate, double expected) {
        Model model = Textbook.closedSis()
                .infection("S", "I", standard(rate, "I"))
                .replacing("infection")
                .build();
        assertClose(NextGeneration.of(model).criticalValue("beta").orElse(0), expected, 1e-9);
    }
}
