package org.tbdynamics.internal.stability.certificate;

import java.util.List;
import org.tbdynamics.internal.math.exact.Enclosure;

/**
 * A Volterra function plus a quadratic form. With z_i = x_i / x_i* for the members of a core, it is the sum of
 * c_i (z_i - 1 - ln z_i) and of p_ij (z_i - 1) (z_j - 1) for j &le; i. Each number stands for the decimal that it
 * prints as.
 *
 * @param volterra the weights c
 * @param quadratic the rows of p, of which row i has i + 1 entries
 */
public record MixedFunction(EndemicCore core, List<Double> volterra, List<List<Double>> quadratic) {
    /** Returns an entry of the Hessian of the quadratic form. */
    public Enclosure hessian(int i, int j) {
        return Enclosure.decimal(quadratic.get(Math.max(i, j)).get(Math.min(i, j)))
                .times(Enclosure.exactly(i == j ? 2 : 1));
    }
}
