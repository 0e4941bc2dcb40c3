package org.tbdynamics.internal.math.stats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class RadixSortTest {
    @Test
    void itSortsAsTheLibraryDoes() {
        SplittableRandom random = new SplittableRandom(1);
        double[] odd = {0.0, -0.0, Double.NaN, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 1, -1};
        for (DoubleSupplier source : List.<DoubleSupplier>of(
                random::nextGaussian,
                () -> 5,
                () -> 1 + 1e-14 * random.nextDouble(),
                () -> random.nextInt(-2, 2) + 1e-12 * random.nextDouble(),
                () -> odd[random.nextInt(odd.length)])) {
            double[] values = DoubleStream.generate(source).limit(3000).toArray();
            double[] sorted = RadixSort.sorted(values);
            Arrays.sort(values);
            assertThat(Arrays.mismatch(sorted, values)).isEqualTo(-1);
        }
    }
}
