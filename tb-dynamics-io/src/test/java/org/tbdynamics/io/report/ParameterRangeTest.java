package org.tbdynamics.io.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.standard;

import org.junit.jupiter.api.Test;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Split;
import org.tbdynamics.reproduction.NextGeneration;

class ParameterRangeTest {
    @Test
    void aSecondStrainThatPersistsDoesNotMoveTheDiagramOffTransmission() {
        // The strains' numbers are a / (r + mu) = 4 and b / (r + mu) = 2, so only r or mu can bring R0 to 1.
        ParameterRange range = of(Model.builder("two strains")
                .compartments("S", "I", "J")
                .parameter("Lambda", 10)
                .parameter("mu", 0.1)
                .parameter("r", 0.9)
                .parameter("a", 4)
                .parameter("b", 2)
                .inflow("S", "Lambda")
                .mortality("mu")
                .infection("S", "I", standard("a", "I"))
                .infection("S", "J", standard("b", "J"))
                .transition("I", "S", "r")
                .transition("J", "S", "r")
                .build());
        assertThat(range.parameter()).isEqualTo("a");
        assertThat(range.first()).isCloseTo(0.1, within(1e-9));
        assertThat(range.last()).isCloseTo(6, within(1e-9));
    }

    @Test
    void transmissionIsFoundInsideADefinitionAndNotInRecruitmentOrASplit() {
        // The elasticities are 1 for Lambda, almost 1 for p, 0.6 for a and 0.4 for b.
        ParameterRange range = of(Model.builder("two routes")
                .compartments("S", "E", "I")
                .parameter("Lambda", 10)
                .parameter("mu", 0.1)
                .parameter("p", 0.5)
                .parameter("k", 0.001)
                .parameter("a", 0.003)
                .parameter("b", 0.002)
                .define("contact", "a + b")
                .inflow("S", "Lambda")
                .mortality("mu")
                .infection("S", Split.of("I", "p").rest("E"), bilinear("contact", "I"))
                .transition("E", "I", "k")
                .build());
        assertThat(range.parameter()).isEqualTo("a");
    }

    @Test
    void aModelWithoutAParameterOfTransmissionIsDrawnAlongAnother() {
        ParameterRange range = of(Model.builder("fixed contact")
                .compartments("S", "I")
                .parameter("r", 1)
                .initial("S", 100)
                .infection("S", "I", standard("2", "I"))
                .transition("I", "S", "r")
                .build());
        assertThat(range.parameter()).isEqualTo("r");
        assertThat(range.last()).isCloseTo(3, within(1e-6));
    }

    @Test
    void aGrowingPopulationIsDrawnAcrossTheThresholdOfItsProportions() {
        // The infected proportion grows if beta > r + b.
        ParameterRange range = of(Model.builder("growing")
                .compartments("S", "I")
                .parameter("b", 0.2)
                .parameter("r", 1)
                .parameter("beta", 3)
                .initial("S", 100)
                .inflow("S", "b * N")
                .infection("S", "I", standard("beta", "I"))
                .transition("I", "S", "r")
                .build());
        assertThat(range.parameter()).isEqualTo("beta");
        assertThat(range.first()).isCloseTo(0.12, within(1e-6));
    }

    private static ParameterRange of(Model model) {
        return ParameterRange.acrossThreshold(model, NextGeneration.of(model));
    }
}
