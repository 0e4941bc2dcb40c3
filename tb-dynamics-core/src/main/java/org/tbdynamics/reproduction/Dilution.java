package org.tbdynamics.reproduction;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.model.proportions.Homogeneity;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * The term g W that the population's growth rate g adds to V, for a diagonal W. For infected numbers W is 0, except
 * that a concentration, which counts for more as the population grows, has -1. For proportions W is greater by 1.
 */
final class Dilution {
    private final int[] infected;

    /** The diagonal of W, in the order of the infected compartments. */
    final double[] weights;

    Dilution(InfectedSubsystem partition, double[] parameters, boolean inProportions) {
        Homogeneity homogeneity = Homogeneity.of(partition.structure(), parameters);
        infected = partition.infected().stream().toArray();
        weights = NumberArrays.tabulate(
                infected.length,
                i -> homogeneity.holds() ? (inProportions ? 1 : 0) - (homogeneity.scales(infected[i]) ? 0 : 1) : 0);
    }

    /** Returns whether W is 0. */
    boolean isAbsent() {
        return Arrays.stream(weights).allMatch(weight -> weight == 0);
    }

    /** Returns V + g W. */
    CsrMatrix addedTo(CsrMatrix transfers, double growthRate) {
        CsrMatrix.Builder diagonal = new CsrMatrix.Builder(weights.length, weights.length);
        for (int row = 0; row < weights.length; row++) {
            diagonal.add(row, weights[row]);
            diagonal.endRow();
        }
        return transfers.plus(growthRate, diagonal.build());
    }

    /** Returns y W x, for vectors by compartment of the model. */
    double between(double[] left, double[] right) {
        return IntStream.range(0, weights.length)
                .mapToDouble(i -> left[infected[i]] * weights[i] * right[infected[i]])
                .sum();
    }
}
