package org.tbdynamics.internal.math.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.testing.Close.assertClose;

import java.util.Objects;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.tbdynamics.internal.util.NumberArrays;

class BorderedLuTest {
    @Property(tries = 40, seed = "17")
    void solvesAsADenseFactorisationDoesWhileThePatternChanges(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int inner = random.nextInt(1, 60);
        int size = inner + random.nextInt(1, 50);
        Lu lu = new BorderedLu(inner, size - inner);
        for (int round = 0; round < 3; round++) {
            double inBorder = round == 1 ? 0.01 : 0.4;
            DMatrixRMaj matrix = new DMatrixRMaj(size, size);
            lu.clear();
            for (int row = 0; row < size; row++) {
                for (int column = 0; column < size; column++) {
                    if (row == column
                            || random.nextDouble() < (row < inner && column < inner ? 2.0 / inner : inBorder)) {
                        matrix.set(row, column, random.nextDouble(-1, 1) + (row == column ? 4 : 0));
                        lu.set(row, column, matrix.get(row, column));
                    }
                }
            }
            double[] vector = random.doubles(size).toArray();
            DMatrixRMaj expected = new DMatrixRMaj(size, 1);
            assertThat(CommonOps_DDRM.solve(matrix, new DMatrixRMaj(vector), expected))
                    .isTrue();
            assertThat(lu.factor()).isTrue();
            lu.solve(vector);
            assertClose(vector, expected.data, 1e-11, 1e-13);
        }
    }

    @Test
    void aSingularComplementIsReported() {
        Lu lu = new BorderedLu(1, 1);
        lu.set(0, 0, 2);
        lu.set(0, 1, 4);
        lu.set(1, 0, 1);
        lu.set(1, 1, 2);
        assertThat(lu.factor()).isFalse();
    }

    @Property(tries = 20, seed = "18")
    void aLargeSparseBlockIsReorderedAndSolved(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int size = random.nextInt(30, 120);
        int crowded = random.nextInt(size);
        CsrMatrix.Builder rows = new CsrMatrix.Builder(size, size);
        for (int row = 0; row < size; row++) {
            rows.add(row, 4);
            rows.add((row + 7) % size, random.nextDouble(-1, 1));
            rows.add(crowded, random.nextDouble(-1, 1));
            rows.add(random.nextInt(size), random.nextDouble(-1, 1));
            rows.endRow();
        }
        CsrMatrix matrix = rows.build();
        double[] expected = random.doubles(size).toArray();
        double[] vector = NumberArrays.tabulate(size, row -> matrix.dot(row, expected));
        double[] bordered = new BorderedSolver(size, row -> row % 9 == 0).solve(matrix, vector);
        Objects.requireNonNull(Lu.factorInBlocks(matrix)).solve(vector);
        assertClose(vector, expected, 1e-12, 1e-13);
        assertClose(Objects.requireNonNull(bordered), expected, 1e-12, 1e-13);
    }

    @Test
    void aCoreThatIsSingularOrNearlySoIsLeftToThePlainFactors() {
        for (double core : new double[] {0, 1e-300, 1e-17}) {
            CsrMatrix.Builder rows = new CsrMatrix.Builder(2, 2);
            rows.add(0, core);
            rows.add(1, 1);
            rows.endRow();
            rows.add(0, 1);
            rows.add(1, 1);
            rows.endRow();
            double[] found = new BorderedSolver(2, row -> row == 1).solve(rows.build(), new double[] {2, 5});
            assertClose(Objects.requireNonNull(found), new double[] {3, 2}, 1e-12, 0);
        }
    }
}
