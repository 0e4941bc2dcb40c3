package org.tbdynamics.calibration;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tbdynamics.internal.math.linear.SymmetricEigen;
import org.tbdynamics.internal.math.linear.Vectors;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * The linear change of variables under which positions and gradients have the same covariance, as they do in a standard
 * normal density. Its square is the geometric mean of the positions' covariance and the inverse of the gradients'. For
 * a normal density that is exact however few the points are, and directions that they do not span keep their scale.
 * Immutable.
 */
final class Metric {
    /** A guess at the metric counts as this many draws for each dimension. */
    private static final double WEIGHT_OF_GUESS = 0.5;

    /** The first estimate is the guess for the second, so that a bad guess is soon forgotten. */
    private static final int PASSES = 2;

    /** The most by which a scale may differ from that of the curvature. */
    private static final double MAX_RESCALING = 1e6;

    private final double[][] rows;
    private final double[][] columns;

    /** The mean square of the gradient under this metric: 1 for a normal density, and more for any other. */
    final double roughness;

    private Metric(DMatrixRMaj factor, double roughness) {
        this.rows = factor.get2DData();
        this.columns = CommonOps_DDRM.transpose(factor, null).get2DData();
        this.roughness = roughness;
    }

    static Metric identity(int size) {
        return new Metric(CommonOps_DDRM.identity(size), 1);
    }

    /** Estimates the metric from points that are worth some number of draws. */
    static Metric of(List<Nuts.Point> points, int draws) {
        DMatrixRMaj positions = covariance(points, point -> point.position);
        DMatrixRMaj gradients = covariance(points, point -> point.gradient);
        int size = positions.numRows;
        double share = draws / (draws + WEIGHT_OF_GUESS * size);
        double[] scales = NumberArrays.tabulate(size, i -> {
            double scale = Math.pow(positions.get(i, i) / gradients.get(i, i), 0.25);
            return scale > 1 / MAX_RESCALING && scale < MAX_RESCALING ? scale : 1;
        });
        DMatrixRMaj factor = CommonOps_DDRM.diag(scales);
        DMatrixRMaj inverse = CommonOps_DDRM.diag(NumberArrays.tabulate(size, i -> 1 / scales[i]));
        for (int pass = 0; pass < PASSES; pass++) {
            DMatrixRMaj spread = shrunk(congruent(inverse, positions), share);
            SymmetricEigen pull =
                    SymmetricEigen.of(shrunk(congruent(CommonOps_DDRM.transpose(factor, null), gradients), share));
            double least = 1 - share;
            DMatrixRMaj root = pull.map(value -> Math.sqrt(Math.max(least, value)));
            SymmetricEigen middle = SymmetricEigen.of(congruent(root, spread));
            DoubleUnaryOperator scale = value -> Math.pow(Math.max(least * least, value), 0.25);
            factor = product(
                    product(factor, pull.map(value -> 1 / Math.sqrt(Math.max(least, value)))), middle.map(scale));
            inverse = product(middle.map(value -> 1 / scale.applyAsDouble(value)), product(root, inverse));
        }
        double pulls = CommonOps_DDRM.trace(congruent(CommonOps_DDRM.transpose(factor, null), gradients));
        return new Metric(factor, Math.sqrt(pulls * CommonOps_DDRM.trace(congruent(inverse, positions))) / size);
    }

    /** Returns the covariance of a vector over some points. */
    static DMatrixRMaj covariance(List<Nuts.Point> points, Function<Nuts.Point, double[]> vector) {
        int size = vector.apply(points.get(0)).length;
        double[] mean = new double[size];
        points.forEach(point -> Vectors.addScaled(mean, 1.0 / points.size(), vector.apply(point), size));
        double[][] sums = new double[size][size];
        for (Nuts.Point point : points) {
            double[] offset = vector.apply(point).clone();
            Vectors.addScaled(offset, -1, mean, size);
            for (int i = 0; i < size; i++) {
                Vectors.addScaled(sums[i], offset[i] / points.size(), offset, size);
            }
        }
        return new DMatrixRMaj(sums);
    }

    /** Returns a weighted mean of a covariance, which it overwrites, and the identity. */
    static DMatrixRMaj shrunk(DMatrixRMaj covariance, double share) {
        CommonOps_DDRM.scale(share, covariance);
        CommonOps_DDRM.addEquals(covariance, 1 - share, CommonOps_DDRM.identity(covariance.numRows));
        return covariance;
    }

    /** Moves a position at the velocity that a momentum gives. */
    void drift(double[] position, double[] momentum, double time) {
        for (int k = 0; k < columns.length; k++) {
            Vectors.addScaled(position, time * momentum[k], columns[k], position.length);
        }
    }

    /** Changes a momentum by the force that a gradient gives. */
    void kick(double[] momentum, double[] gradient, double time) {
        for (int i = 0; i < rows.length; i++) {
            Vectors.addScaled(momentum, time * gradient[i], rows[i], momentum.length);
        }
    }

    private static DMatrixRMaj congruent(DMatrixRMaj map, DMatrixRMaj covariance) {
        return CommonOps_DDRM.multTransB(product(map, covariance), map, null);
    }

    private static DMatrixRMaj product(DMatrixRMaj left, DMatrixRMaj right) {
        return CommonOps_DDRM.mult(left, right, null);
    }
}
