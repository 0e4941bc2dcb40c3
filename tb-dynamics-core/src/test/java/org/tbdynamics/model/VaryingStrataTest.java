package org.tbdynamics.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.standard;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;

/** Tables and expressions by stratum, and contact matrices. */
class VaryingStrataTest {
    private static final Strata TWO = Strata.of("group", "a", "b").shares(0.25, 0.75);
    private static final List<TimeSeries> TABLES = List.of(
            TimeSeries.of(new double[] {0, 2}, new double[] {0, 1}),
            TimeSeries.of(new double[] {0, 1}, new double[] {0.5, 0.25}));
    private static final double[][] CONTACTS = {{4, 2, 1}, {3, 6, 2}, {1, 1, 5}};

    private static final Model SIR = sir(standard("beta", "I"));

    private static Model sir(Incidence incidence) {
        return Model.builder("SIR")
                .compartments("S", "I", "R")
                .parameter("beta", 2)
                .parameter("k", 0.5)
                .within(0, 1)
                .parameter("x", 0.5)
                .infection("S", "I", incidence)
                .named("infection")
                .transition("I", "R", "k")
                .initial("S", 900)
                .initial("I", 100)
                .build();
    }

    private static double[] leftAfterTwo(Strata strata) {
        Trajectory run = Simulation.of(SIR.with("beta", 0).stratify(strata))
                .until(2)
                .tolerance(1e-10, 1e-10)
                .run();
        return new double[] {-Math.log(run.value("I_a", 2) / 25), -Math.log(run.value("I_b", 2) / 75)};
    }

    @Test
    void eachStratumFollowsItsTableOrExpression() {
        assertThat(leftAfterTwo(TWO.values("k", TABLES, Interpolation.LINEAR)))
                .containsExactly(new double[] {1, 0.625}, within(1e-8));
        assertThat(leftAfterTwo(TWO.multiply("k", TABLES, Interpolation.STEP)))
                .containsExactly(new double[] {0, 0.375}, within(1e-8));
        assertThat(leftAfterTwo(TWO.values("k", "x * t", "x^2"))).containsExactly(new double[] {1, 0.5}, within(1e-8));
        assertThat(leftAfterTwo(TWO.multiply("k", "1", "exp(-x)")))
                .containsExactly(new double[] {1, Math.exp(-0.5)}, within(1e-8));
        assertThat(leftAfterTwo(TWO.values("k", TABLES, Interpolation.LINEAR).values("k", 0.1, 0.2)))
                .containsExactly(new double[] {0.2, 0.4}, within(1e-8));
    }

    @Test
    void oneParameterShapesWeightsAndMixing() {
        Model weighted = SIR.stratify(TWO.infectiousness("x", "1").susceptibility("1", "x^2"))
                .with("x", 0.2);
        assertThat(NextGeneration.of(weighted).r0()).isCloseTo(4 * (0.25 * 0.2 + 0.75 * 0.04), within(1e-10));
        Model mixed = SIR.stratify(TWO.mixing(new String[][] {{"1", "x"}, {"4 * x", "1"}}))
                .with("x", 0.2);
        assertThat(NextGeneration.of(mixed).r0()).isCloseTo(4 * (1 + 2 * 0.2), within(1e-10));
        assertThatThrownBy(() -> mixed.with("x", -0.1)).hasMessageContaining("row 'a' of the mixing matrix");
    }

    @Test
    void expressionsThatCannotHoldAreRefused() {
        assertThatThrownBy(() -> SIR.stratify(TWO.values("k", "x", "3 * x"))).hasMessageContaining("is broken");
        assertThatThrownBy(() -> SIR.stratify(TWO.multiply("k", "1", "I / N")))
                .hasMessageContaining("not compartments");
        assertThatThrownBy(() -> SIR.stratify(TWO.multiply("k", "1", "y"))).hasMessageContaining("unknown name 'y'");
        assertThatThrownBy(() -> SIR.stratify(TWO.values("k", "k", "k / 2"))).hasMessageContaining("circular");
        assertThatThrownBy(() -> TWO.values("k", TABLES.subList(0, 1), Interpolation.STEP))
                .hasMessageContaining("none for b");
        assertThatThrownBy(() -> SIR.stratify(TWO.mixing(new String[][] {{"1", "I"}, {"1", "1"}})))
                .hasMessageContaining("is 'I'");
        assertThatThrownBy(() -> SIR.stratify(TWO.reciprocal())).hasMessageContaining("give mixing");
        assertThatThrownBy(() -> sir(bilinear("beta", "I"))
                        .stratify(TWO.mixing(new double[][] {{1, 2}, {3, 4}}).reciprocal()))
                .hasMessageContaining("needs standard incidence");
    }

    @Test
    void reciprocalMixingIsTheMatrixBalancedForThePresentSizes() {
        Strata ages = Strata.byAge(0, 5, 15);
        Model model = SIR.stratify(ages.mixing(CONTACTS).reciprocal());
        double[] state = {80, 150, 600, 15, 30, 10, 5, 20, 90};
        Model fixed =
                SIR.stratify(ages.mixing(ContactMatrix.of(CONTACTS, 0, 5, 15).balanced(100, 200, 700)));
        for (String band : ages.labels()) {
            assertThat(model.state(0, state)
                            .value(model.select().where("age", band).rate("infection")))
                    .isCloseTo(
                            fixed.state(0, state)
                                    .value(fixed.select().where("age", band).rate("infection")),
                            within(1e-9));
        }
    }

    @Test
    void balancingAveragesTheTwoTotals() {
        double[][] balanced =
                ContactMatrix.of(CONTACTS, 0, 5, 15).balanced(100, 200, 700).toArray();
        assertThat(balanced[0]).containsExactly(new double[] {4, 4, 4}, within(1e-12));
        assertThat(balanced[1]).containsExactly(new double[] {2, 6, 2.75}, within(1e-12));
    }

    @Test
    void regroupingAveragesRowsAndAddsColumns() {
        ContactMatrix matrix = ContactMatrix.of(CONTACTS, 0, 5, 15);
        double[][] joined =
                matrix.regrouped(new double[] {100, 300, 700}, 0, 15).toArray();
        assertThat(joined[0]).containsExactly(new double[] {8.25, 1.75}, within(1e-12));
        assertThat(joined[1]).containsExactly(new double[] {2, 5}, within(1e-12));

        double[] people = {100, 200, 100, 700};
        Demography town = Demography.of(
                "Town",
                new double[] {0, 5, 10, 15},
                new double[] {0, 5},
                new double[][] {people, people},
                new double[1][4],
                new double[] {20});
        double[][] cut = matrix.regrouped(town, 1, 0, 10).toArray();
        // 0-9 is 100 of the first group and 200 of the second's 300.
        assertThat(cut[0][0]).isCloseTo((4 + 2 * 2.0 / 3) / 3 + (3 + 6 * 2.0 / 3) * 2 / 3, within(1e-12));
        assertThat(cut[1][1]).isCloseTo((6.0 / 3 + 2) / 8 + (1.0 / 3 + 5) * 7 / 8, within(1e-12));

        assertThatThrownBy(() -> matrix.regrouped(new double[] {1, 1, 1}, 0, 10))
                .hasMessageContaining("inside the group 5-14");
        assertThatThrownBy(() -> matrix.regrouped(town, 1, 0, 40)).hasMessageContaining("ends with the group 15+");
        assertThatThrownBy(() -> matrix.balanced(1, 0, 1)).hasMessageContaining("aged 5-14 are 0");
        assertThatThrownBy(() -> Strata.byAge(0, 10, 20).mixing(matrix)).hasMessageContaining("regrouped(..)");
    }
}
