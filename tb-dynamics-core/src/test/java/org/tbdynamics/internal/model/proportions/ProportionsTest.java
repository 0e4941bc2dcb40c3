package org.tbdynamics.internal.model.proportions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.force;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.model.Incidence;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Split;
import org.tbdynamics.model.Strata;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.simulation.Simulation;

class ProportionsTest {
    private static ModelBuilder growing(Incidence incidence) {
        return Model.builder("growing")
                .compartments("S", "E", "I", "R")
                .parameter("b", 0.05)
                .parameter("A", 0)
                .parameter("beta", 5)
                .initial("S", 4000)
                .initial("E", 500)
                .initial("I", 20)
                .inflow("S", "A + b * N")
                .mortality("0.02")
                .infection("S", Split.of("I", "0.1").rest("E"), incidence)
                .transition("E", "I", "0.05")
                .transition("I", "R", "0.8")
                .outflow("I", "0.1")
                .outflow("R", "0.01");
    }

    static Stream<Model> homogeneous() {
        Incidence standard = Incidence.standard("beta", "I");
        return Stream.of(
                growing(standard).build(),
                growing(standard).build().stratify(Strata.byAge(0, 5, 15)),
                growing(force("beta * (I + W) / N"))
                        .reservoir("W")
                        .shedding("I", "W", "2")
                        .outflow("W", "3")
                        .build(),
                growing(force("W / (1 + W)"))
                        .reservoir("W")
                        .shedding("I", "W", "20 / N")
                        .outflow("W", "3")
                        .reservoir("C")
                        .inflow("C", "I^2")
                        .build());
    }

    @ParameterizedTest
    @MethodSource("homogeneous")
    void aRunInProportionsIsTheRunDividedByThePopulation(Model first) {
        Proportions proportions = Proportions.of(first);
        Model model = first.with("b", 0.07).withInitial(first.compartments().get(0), 900);
        assertThat(Proportions.of(model)).isSameAs(proportions);
        double[] expected = proportions.normalised(
                Simulation.of(model).until(30).run().state(30).toArray());
        double[] found = Simulation.of(proportions.model(model))
                .until(30)
                .run()
                .state(30)
                .toArray();
        for (int i = 0; i < found.length; i++) {
            if (!model.compartments().get(i).equals("C")) {
                assertThat(found[i]).isCloseTo(expected[i], within(1e-6));
            }
        }
        assertThat(NextGeneration.of(proportions.model(model)).infectedCompartments())
                .isEqualTo(NextGeneration.of(model).infectedCompartments());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "beta * I / (S + E + I + R); true",
                "beta * I * N^-1; true",
                "beta * I^0.7 * S^0.3 / N; true",
                "beta * (1 - exp(-I / N)); true",
                "if(I > 0.1 * N, 1, beta) * min(I, S) / N; true",
                "beta * I; false",
                "beta * I / (1 + N); false",
                "if(I > 10, 1, beta) * I / N; false",
                "beta * exp(-I) * I / N; false"
            })
    void homogeneityIsReadFromTheFormOfTheRates(String force, boolean expected) {
        assertThat(Proportions.find(growing(force(force)).build()).isPresent()).isEqualTo(expected);
    }

    @Test
    void theGrowthRateIsBirthsLessDeathsPerHead() {
        Model model = homogeneous().findFirst().orElseThrow();
        assertThat(Proportions.of(model).growthRate(Internals.parameters(model), new double[] {5, 1, 2, 2}))
                .isCloseTo(0.05 - 0.02 - 0.1 * 0.2 - 0.01 * 0.2, within(1e-15));
        assertThatThrownBy(() -> Proportions.of(model.with("A", 1))).hasMessageContaining("flow '->S'");
    }
}
