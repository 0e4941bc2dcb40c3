package org.tbdynamics.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.math.linear.Vectors;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * The posterior in the z-score of each input's prior, where every prior is standard normal, and the logarithm of
 * each estimated level of noise. A standard deviation has a flat prior on its logarithm; a negative binomial size k has
 * an exponential one, of mean 1, on 1 / sqrt(k). Thread-safe.
 */
final class PosteriorDensity implements Density {
    /** Keeps the precision matrix positive definite in spite of rounding. */
    private static final double DIAGONAL_PADDING = 1e-12;

    private static final double FURTHEST_START = 5;
    private static final double MAX_Z_SCORE = 8;
    private static final double MAX_SIZE = 1e12;

    private final Objective objective;
    private final Likelihood likelihood;
    private final List<ParameterTransform> zScores;

    PosteriorDensity(Objective objective) {
        this.objective = objective;
        this.likelihood = objective.likelihood();
        this.zScores = Lists.map(
                objective.axes(), axis -> new ParameterTransform(axis.prior(), ParameterTransform.Kind.Z_SCORE, true));
    }

    int size() {
        return zScores.size() + likelihood.groups();
    }

    /** Returns the values of the inputs, and then the levels of noise. */
    double[] values(double[] position) {
        return NumberArrays.tabulate(
                size(), i -> i < zScores.size() ? zScores.get(i).value(position[i]) : Math.exp(position[i]));
    }

    /** Returns the position of a fit, moved off any bound. */
    double[] position(Objective.Point point) {
        return NumberArrays.tabulate(size(), i -> {
            if (i < zScores.size()) {
                double z = zScores.get(i).coordinate(point.values[i]);
                return objective.axis(i).isEnd(point.coordinates[i]) ? Math.copySign(FURTHEST_START, z) : z;
            }
            int group = i - zScores.size();
            return Math.log(Math.max(
                    1.5 * likelihood.minLevel(group),
                    Math.min(point.levels[group], likelihood.isOfCounts(group) ? 1e6 : Double.MAX_VALUE)));
        });
    }

    /** Returns the inverse of the covariance that the posterior would have if the model were linear about a fit. */
    DMatrixRMaj precision(Objective.Point point) {
        double[] position = position(point);
        double[][] jacobian = point.jacobian(point.levels);
        DMatrixRMaj derivatives = new DMatrixRMaj(likelihood.size(), size());
        for (int i = 0; i < zScores.size(); i++) {
            double factor =
                    zScores.get(i).derivative(position[i], zScores.get(i).value(position[i]))
                            / objective.axis(i).derivative(point.coordinates[i], point.values[i]);
            for (int row = 0; row < likelihood.size(); row++) {
                derivatives.set(row, i, Double.isFinite(factor) ? factor * jacobian[row][i] : 0);
            }
        }
        DMatrixRMaj precision = CommonOps_DDRM.multTransA(derivatives, derivatives, null);
        for (int i = 0; i < size(); i++) {
            double added = i < zScores.size() ? 1 : likelihood.sizeOf(i - zScores.size());
            precision.set(i, i, precision.get(i, i) * (1 + DIAGONAL_PADDING) + added);
        }
        return precision;
    }

    @Override
    public double logAt(double[] position, double[] gradient) {
        int inputs = zScores.size();
        if (IntStream.range(0, size())
                .anyMatch(i -> !(i < inputs
                        ? Math.abs(position[i]) < MAX_Z_SCORE
                        : allows(i - inputs, Math.exp(position[i]))))) {
            return Double.NEGATIVE_INFINITY;
        }
        double[] values = values(position);
        double[] levels = Arrays.copyOfRange(values, inputs, size());
        try {
            double[] scales = NumberArrays.tabulate(inputs, i -> zScores.get(i).derivative(position[i], values[i]));
            Predictor.Linearised prediction = objective.predictor().linearise(Arrays.copyOf(values, inputs), scales);
            double[] means = prediction.means();
            double[] byMean = new double[means.length];
            double log = logPrior(position, gradient) - likelihood.cost(means, levels);
            for (int row = 0; row < likelihood.size(); row++) {
                Likelihood.Datum datum = likelihood.data.get(row);
                double mean = means[row];
                double residual = datum.residual(mean, levels);
                byMean[row] = residual * datum.derivative(mean, levels, residual);
                if (datum.group() >= 0) {
                    gradient[inputs + datum.group()] -=
                            datum.scatter().byLogLevel(datum.value(), mean, datum.level(levels), residual);
                }
            }
            Vectors.addScaled(gradient, -1, prediction.gradient(byMean), inputs);
            return log;
        } catch (TbDynamicsException e) {
            Batch.requireRunning();
            return Double.NEGATIVE_INFINITY;
        }
    }

    private boolean allows(int group, double level) {
        return level >= likelihood.minLevel(group)
                && level < (likelihood.isOfCounts(group) ? MAX_SIZE : Double.MAX_VALUE);
    }

    private double logPrior(double[] position, double[] gradient) {
        double log = 0;
        for (int i = 0; i < size(); i++) {
            gradient[i] = 0;
            if (i < zScores.size()) {
                log -= position[i] * position[i] / 2;
                gradient[i] = -position[i];
            } else if (likelihood.isOfCounts(i - zScores.size())) {
                log -= Math.exp(-position[i] / 2) + position[i] / 2;
                gradient[i] = (Math.exp(-position[i] / 2) - 1) / 2;
            }
        }
        return log;
    }
}
