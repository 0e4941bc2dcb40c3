package org.tbdynamics.reproduction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import org.junit.jupiter.api.Test;
import org.tbdynamics.testing.RandomModel;

class BareMatricesTest {
    private static final double[][] F = {{0, 6}, {0, 0}};
    private static final double[][] V = {{0.5, 0}, {-0.25, 2}};

    @Test
    void seirHasItsClosedForms() {
        NextGeneration seir = NextGeneration.of(F, V);
        assertClose(seir.r0(), 1.5, 1e-14);
        assertClose(seir.k().matrix().data, new double[] {1.5, 3, 0, 0}, 1e-14, 0);
        assertClose(seir.growthRate(), (-2.5 + Math.sqrt(8.25)) / 2, 1e-12);
        assertThat(seir.v().get("x2", "x1")).isEqualTo(-0.25);
        assertThat(seir).hasToString("R0 = 1.5\ninfected compartments: x1, x2");
        assertThat(NextGeneration.of(new double[2][2], V).r0()).isZero();
    }

    @Test
    void aHostAndAVectorHaveTypeNumbersAndRoutes() {
        NextGeneration both = NextGeneration.of(new double[][] {{0, 8}, {1, 0}}, new double[][] {{1, 0}, {0, 2}});
        assertClose(both.r0(), 2, 1e-14);
        assertClose(both.typeReproductionNumber("x1"), 4, 1e-14);
        assertClose(both.routes().stream().mapToDouble(Route::contribution).toArray(), new double[] {1, 1}, 1e-12, 0);
        assertRefused(() -> both.typeReproductionNumber("x3"), "x3");
        assertRefused(() -> NextGeneration.of(F, V).typeReproductionNumber("x2"), "not a type");
    }

    @Test
    void blocksAreStrains() {
        NextGeneration two = NextGeneration.of(new double[][] {{2, 0}, {0, 3}}, new double[][] {{1, 0}, {-0.5, 1}});
        assertClose(two.strains().stream().mapToDouble(Strain::r0).toArray(), new double[] {2, 3}, 1e-14, 0);
        assertThat(two.strain("x2").compartments()).containsExactly("x2");
        assertThat(two.routes()).extracting(Route::flow).containsExactly("F[x2, x2]");
    }

    @Test
    void theMatricesOfAModelGiveItsResults() {
        for (int seed = 0; seed < 5; seed++) {
            NextGeneration whole = NextGeneration.of(RandomModel.open(seed, 4).model());
            NextGeneration bare = NextGeneration.of(
                    whole.f().matrix().get2DData(), whole.v().matrix().get2DData());
            assertClose(bare.r0(), whole.r0(), 1e-12);
            assertClose(bare.routes().stream().mapToDouble(Route::contribution).sum(), whole.r0(), 1e-10);
        }
    }

    @Test
    void theMatricesAreCopied() {
        double[][] f = {{3}};
        NextGeneration one = NextGeneration.of(f, new double[][] {{2}});
        f[0][0] = 0;
        assertThat(one.r0()).isEqualTo(1.5);
    }

    @Test
    void eachBrokenConditionIsNamed() {
        assertRefused(() -> NextGeneration.of(new double[0][], V), "F is empty");
        assertRefused(() -> NextGeneration.of(F, new double[][] {{1, 0}, {1}}), "V must be square", "row 2");
        assertRefused(() -> NextGeneration.of(F, new double[][] {{1}}), "F is 2 by 2 and V is 1 by 1");
        assertRefused(() -> NextGeneration.of(new double[][] {{0, Double.NaN}, {0, 0}}, V), "F[x1, x2]", "finite");
        assertRefused(() -> NextGeneration.of(new double[][] {{0, 1}, {-1, 0}}, V), "F[x2, x1] is -1", "negative");
        assertRefused(() -> NextGeneration.of(F, new double[][] {{1, 0}, {0.25, 2}}), "V[x2, x1] is 0.25");
        assertRefused(() -> NextGeneration.of(F, new double[][] {{-1, 0}, {0, 2}}), "V[x1, x1] is -1");
        assertRefused(() -> NextGeneration.of(F, new double[][] {{1, 0}, {-1, 0}}), "singular", "V[x2, x2] is 0");
        assertRefused(() -> NextGeneration.of(F, new double[][] {{1, -1}, {-1, 1}}), "singular", "x1, x2");
        assertRefused(() -> NextGeneration.of(F, new double[][] {{1, -2}, {-2, 1}}), "M-matrix");
    }

    @Test
    void whatNeedsAModelIsRefusedByName() {
        NextGeneration seir = NextGeneration.of(F, V);
        assertRefused(seir::formula, "bare", "formula");
        assertRefused(seir::elasticities, "bare", "elasticities");
        assertRefused(seir::diseaseFreeState, "bare", "disease-free state");
        assertRefused(seir::symbolicK, "bare", "formulas");
        assertRefused(() -> seir.criticalValue("beta"), "bare", "critical values");
        assertRefused(() -> seir.invasion("x1"), "bare", "invasion numbers");
        assertRefused(seir.strain("x1")::elasticities, "bare", "elasticities");
    }
}
