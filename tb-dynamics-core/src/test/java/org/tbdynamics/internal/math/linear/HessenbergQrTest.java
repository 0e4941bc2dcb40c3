package org.tbdynamics.internal.math.linear;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.tbdynamics.internal.util.Lists;

class HessenbergQrTest {
    @Property(tries = 30, seed = "3")
    void findsWhatEjmlFinds(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int size = random.nextInt(1, 50);
        double density = random.nextDouble(0.1, 1);
        DMatrixRMaj matrix = new DMatrixRMaj(size, size);
        for (int k = 0; k < size * size; k++) {
            matrix.data[k] = k % (size + 1) == 0 || random.nextDouble() < density ? random.nextDouble(-1, 1) : 0;
        }
        var plain = DecompositionFactory_DDRM.eig(size, false, false);
        assertThat(plain.decompose(matrix.copy())).isTrue();
        assertSpectrum(
                matrix,
                Lists.tabulate(size, k -> new Complex(plain.getEigenvalue(k).real, plain.getEigenvalue(k).imaginary)));
    }

    @Test
    void aCycleOnWhichTheUsualShiftsStallHasTheRootsOfUnity() {
        int size = 64;
        DMatrixRMaj cycle = new DMatrixRMaj(size, size);
        for (int k = 0; k < size; k++) {
            cycle.set((k + 1) % size, k, 1);
        }
        assertSpectrum(cycle, Lists.tabulate(size, k -> new Complex(0, 2 * Math.PI * k / size).exp()));
    }

    private static void assertSpectrum(DMatrixRMaj matrix, List<Complex> expected) {
        List<Complex> found = new ArrayList<>(Objects.requireNonNull(HessenbergQr.eigenvalues(matrix)));
        for (Complex value : expected) {
            found.sort(Comparator.comparingDouble(other -> other.subtract(value).norm()));
            assertThat(found.remove(0).subtract(value).norm()).isLessThan(1e-10);
        }
        assertThat(found).isEmpty();
    }
}
