package org.tbdynamics.calibration;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tbdynamics.internal.math.linear.SymmetricEigen;
import org.tbdynamics.internal.math.linear.Vectors;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * A density along the axes of its curvature at a centre, the widest first, in units of the standard deviation that the
 * curvature gives. A normal density becomes the standard one. Thread-safe.
 */
final class PrincipalAxes implements Density {
    private final Density density;
    private final Curvature curvature;
    private final double[] centre;
    private final double[] widths;
    private final double[][] axes;

    /** Takes a precision matrix that includes standard normal priors, so that no axis is wider than 1. */
    PrincipalAxes(Density density, Curvature curvature, double[] centre, DMatrixRMaj precision) {
        this.density = density;
        this.curvature = curvature;
        this.centre = centre;
        SymmetricEigen eigen = SymmetricEigen.of(precision);
        this.widths = NumberArrays.tabulate(centre.length, k -> 1 / Math.sqrt(Math.max(1, eigen.value(k))));
        this.axes = new double[centre.length][];
        for (int k = 0; k < axes.length; k++) {
            axes[k] = eigen.vector(k);
        }
    }

    int size() {
        return centre.length;
    }

    /** Returns the logarithm of the product of the standard deviations. */
    double logVolume() {
        return Arrays.stream(widths).map(Math::log).sum();
    }

    /** Returns the number of axes that are at least some fraction as wide as the widest. */
    int widerThan(double fraction) {
        int count = 0;
        while (count < widths.length && widths[count] >= fraction * widths[0]) {
            count++;
        }
        return count;
    }

    /** Returns a position in the density's own coordinates. */
    double[] original(double[] position) {
        double[] original = centre.clone();
        for (int k = 0; k < axes.length; k++) {
            Vectors.addScaled(original, widths[k] * position[k], axes[k], original.length);
        }
        return original;
    }

    /** Returns how many standard deviations from the centre a position in the density's own coordinates lies. */
    double distanceTo(double[] original) {
        double[] position = along(original);
        return Math.sqrt(Vectors.dot(position, position));
    }

    /** Returns where the centre of other axes lies along these. */
    double[] centreOf(PrincipalAxes other) {
        return along(other.centre);
    }

    private double[] along(double[] original) {
        double[] offset = NumberArrays.tabulate(size(), i -> original[i] - centre[i]);
        return NumberArrays.tabulate(size(), k -> Vectors.dot(axes[k], offset) / widths[k]);
    }

    /** Returns the curvature at a position, or nothing if the model fails there. */
    Optional<DMatrixRMaj> curvature(double[] position) {
        DMatrixRMaj scaled = new DMatrixRMaj(axes);
        CommonOps_DDRM.multRows(widths, scaled);
        return curvature
                .at(original(position))
                .map(own -> CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(scaled, own, null), scaled, null));
    }

    @Override
    public double logAt(double[] position, double[] gradient) {
        double[] own = new double[size()];
        double log = density.logAt(original(position), own);
        for (int k = 0; k < axes.length; k++) {
            gradient[k] = widths[k] * Vectors.dot(axes[k], own);
        }
        return log;
    }
}
