package org.tbdynamics.internal.compiler.autodiff;

import java.util.Arrays;
import org.tbdynamics.internal.compiler.codegen.Evaluator;

/**
 * The vector-Jacobian product: multiplies weights on some outputs by their Jacobian, without allocating. For one
 * thread.
 */
public final class VectorJacobianProduct {
    /** The last product: one entry for each variable, and then room for the Jacobian's shared subexpressions (hubs). */
    public final double[] product;
    /** For each entry, the sum of the absolute values of its terms. */
    public final double[] sizes;

    private final Jacobian jacobian;
    private final Evaluator evaluator;
    private final double[] entries;
    private final int compartments;

    /** Binds a Jacobian whose first variables are so many compartments. */
    public VectorJacobianProduct(Jacobian jacobian, double[] parameters, int compartments) {
        this.compartments = compartments;
        this.jacobian = jacobian;
        this.evaluator = jacobian.program().bind(parameters);
        this.entries = new double[jacobian.program().outputs()];
        this.product = new double[jacobian.variables() + jacobian.hubs()];
        this.sizes = new double[product.length];
    }

    /** Multiplies, leaving out the derivatives that are not finite because a compartment is empty. */
    public void multiply(double time, double[] input, double[] weights) {
        multiply(time, input, weights, true);
    }

    /** Multiplies, leaving out nothing. */
    public void multiplyStrictly(double time, double[] input, double[] weights) {
        multiply(time, input, weights, false);
    }

    private void multiply(double time, double[] input, double[] weights, boolean lenient) {
        evaluator.evaluate(time, input, entries);
        Arrays.fill(product, 0);
        Arrays.fill(sizes, 0);
        int hubs = jacobian.hubs();
        for (int row = hubs + weights.length - 1; row >= 0; row--) {
            double weight = row < hubs ? product[jacobian.variables() + row] : weights[row - hubs];
            for (int entry = jacobian.start(row); weight != 0 && entry < jacobian.start(row + 1); entry++) {
                int column = jacobian.column(entry);
                // A fractional power has no finite derivative at an empty compartment, which no small change fills.
                boolean singular = lenient
                        && !Double.isFinite(entries[entry])
                        && (column < compartments ? input[column] == 0 : column >= jacobian.variables());
                double term = singular ? 0 : weight * entries[entry];
                product[column] += term;
                sizes[column] += Math.abs(term);
            }
        }
    }
}
