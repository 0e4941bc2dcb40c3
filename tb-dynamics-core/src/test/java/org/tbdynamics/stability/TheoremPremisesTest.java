package org.tbdynamics.stability;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.standard;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Split;
import org.tbdynamics.reproduction.NextGeneration;

/** A theorem must state all that its proof assumes, in words that cannot be taken to cover more. */
class TheoremPremisesTest {
    private static ModelBuilder sir(String births, double beta) {
        return Model.builder("sir")
                .compartments("S", "I", "R")
                .parameter("beta", beta)
                .parameter("r", 0.5)
                .parameter("mu", 0.2)
                .parameter("b", 0.01)
                .initial("S", 100)
                .initial("I", 1)
                .inflow("S", births)
                .mortality("mu")
                .transition("I", "R", "r");
    }

    private static GlobalStability theorems(Model model) {
        return GlobalStability.of(model).forAllParameters();
    }

    private static void assertProved(Finding finding, String words) {
        assertEquals(Verdict.PROVED, finding.verdict(), finding::toString);
        assertTrue(finding.statement().contains(words), finding::statement);
    }

    @Test
    void aZeroThatAllowsProportionsIsACondition() {
        Model model = sir("b * N", 0.3)
                .parameter("c", 0)
                .inflow("I", "c")
                .infection("S", "I", standard("beta", "I"))
                .build();
        GlobalStability all = theorems(model);
        for (Finding theorem : List.of(all.diseaseFree(), all.endemic(), all.persistence())) {
            assertProved(theorem, "in proportions");
            assertEquals(List.of(Expression.parse("c == 0")), theorem.conditions());
            assertTrue(theorem.toString().contains("provided that c == 0"));
        }
        assertEquals(List.of(), GlobalStability.of(model).diseaseFree().conditions());
    }

    @Test
    void aTheoremInProportionsSaysWhichR0ItMeans() {
        Model shrinking =
                sir("b * N", 0.6).infection("S", "I", standard("beta", "I")).build();
        assertEquals(0.6 / 0.7, NextGeneration.of(shrinking).r0(), 1e-12);
        assertEquals(
                Verdict.REFUTED, GlobalStability.of(shrinking).diseaseFree().verdict());
        assertProved(theorems(shrinking).diseaseFree(), "R0 is that of the proportions");
    }

    @Test
    void aParameterCalledR0IsNotTakenForTheThreshold() {
        for (String name : List.of("R0", "R_0")) {
            Model model = sir("b", 1)
                    .parameter(name, 1.2)
                    .infection("S", "I", bilinear(name + " * r * mu / b", "I"))
                    .build();
            assertEquals(1.2 * 0.5 / 0.7, NextGeneration.of(model).r0(), 1e-12);
            assertProved(theorems(model).endemic(), "whenever the basic reproduction number is above 1");
            for (Finding theorem :
                    List.of(theorems(model).endemic(), theorems(model).persistence())) {
                String latex = theorem.toLatex().replace("{", "").replace("}", "");
                assertFalse(latex.contains("R_0 > 1") || latex.contains("R_0 &="), latex);
            }
        }
    }

    @Test
    void conditionsThatNoValuesMeetGiveNoTheorem() {
        ModelBuilder builder = sir("b", 0.005)
                .parameter("a", 2)
                .infection("S", "I", standard("beta", "I"))
                .infection("R", "I", standard("a * beta", "I"));
        assertEquals(
                List.of(Expression.parse("a <= 1")),
                theorems(builder.build()).diseaseFree().conditions());
        Finding vacuous =
                theorems(builder.constraint("a > 1.5 || a > 3 * r + 1").build()).diseaseFree();
        assertEquals(Verdict.UNDECIDED, vacuous.verdict());
        assertTrue(vacuous.reason().contains("no values"), vacuous::reason);
    }

    @Test
    void anEndemicPointWithinRoundingOfZeroIsNotDenied() {
        Model model = sir("b", 0.70000000000002)
                .infection("S", "I", standard("beta", "I"))
                .build();
        assertEquals(Verdict.PROVED, GlobalStability.of(model).persistence().verdict());
        assertEquals(Verdict.UNDECIDED, GlobalStability.of(model).endemic().verdict());
        assertEquals(
                Verdict.REFUTED,
                GlobalStability.of(model.with("beta", 0.69)).endemic().verdict());
    }

    @Test
    void importsCountOnlyWhereTheyLeadToInfection() {
        Model model = sir("b", 1)
                .compartments("X")
                .parameter("c", 0.1)
                .parameter("q", 0)
                .within(0, 1)
                .inflow("X", "c")
                .inflow("I", "q")
                .infection("S", Split.of("I", "0.5").rest("X"), bilinear("beta", "I"))
                .build();
        assertEquals(Verdict.REFUTED, GlobalStability.of(model).endemic().verdict());
        assertProved(theorems(model).endemic(), "if infection is imported into I (");
    }

    @Test
    void theRegionDoesNotBoundATotalThatCountsTheDead() {
        Model model = Model.builder("deaths")
                .compartments("S", "I", "D")
                .inflow("S", "1")
                .outflow("S", "0.1")
                .infection("S", "I", bilinear("1", "I"))
                .transition("I", "D", "1")
                .initial("S", 1)
                .initial("I", 1)
                .initial("D", 1000)
                .build();
        for (GlobalStability analysis : List.of(GlobalStability.of(model), theorems(model))) {
            List<Expression> region = analysis.invariantRegion().region();
            assertFalse(region.isEmpty());
            region.forEach(bound -> assertEquals(1, model.initialState().value(bound.toString()), bound::toString));
        }
    }

    @Test
    void theRegionOfAClosedPartNamesItsOwnTotal() {
        Model patches = Model.builder("patches")
                .compartments("S1", "I1", "S2", "I2")
                .initial("S1", 100)
                .initial("S2", 50)
                .infection("S1", "I1", bilinear("0.1", "I2"))
                .infection("S2", "I2", bilinear("0.1", "I1"))
                .build();
        assertProved(GlobalStability.of(patches).invariantRegion(), "start with S1 + I1 = 100 and S2 + I2 = 50");
    }
}
