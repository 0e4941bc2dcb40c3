package org.tbdynamics.calibration;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.tbdynamics.internal.math.linear.Vectors;

/**
 * Where the density is highest over the narrow coordinates while the wide ones, which come first, stay as they are at
 * some point. It is one Gauss-Newton step from that point.
 *
 * @param position the point
 * @param heights the narrow coordinates of the crest
 * @param slopes for each of those, its derivative by each wide coordinate
 * @param distance how many standard deviations the point is from the crest
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
record Crest(double[] position, double[] heights, double[][] slopes, double distance) {
    /** Returns the crest next to a point, or nothing if the curvature there is singular. */
    static Optional<Crest> of(Nuts.Point point, DMatrixRMaj curvature, int wide) {
        int size = point.position.length;
        DMatrixRMaj inverse = CommonOps_DDRM.extract(curvature, wide, size, wide, size);
        if (!CommonOps_DDRM.invertSPD(inverse, inverse) || MatrixFeatures_DDRM.hasUncountable(inverse)) {
            return Optional.empty();
        }
        double[] pull = Arrays.copyOfRange(point.gradient, wide, size);
        double[] step = CommonOps_DDRM.mult(inverse, new DMatrixRMaj(pull), null).data;
        double[] heights = Arrays.copyOfRange(point.position, wide, size);
        Vectors.addScaled(heights, 1, step, step.length);
        DMatrixRMaj slopes = new DMatrixRMaj(size - wide, wide);
        CommonOps_DDRM.mult(-1, inverse, CommonOps_DDRM.extract(curvature, wide, size, 0, wide), slopes);
        return Optional.of(new Crest(point.position, heights, slopes.get2DData(), Math.sqrt(Vectors.dot(pull, step))));
    }
}
