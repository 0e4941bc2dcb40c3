package org.tbdynamics.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.hipparchus.random.RandomGenerator;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * One Markov chain. Its warm-up tunes the step by dual averaging, and the metric in windows that double in length. For
 * one thread.
 */
final class Chain {
    private static final double MIN_START_DISTANCE = 1e-3;

    private static final double MIN_PADDING = 1e-14;

    private static final int FIRST_WINDOW = 25;

    final List<double[]> draws = new ArrayList<>();
    int divergences;

    private final Nuts nuts;
    private final double acceptance;
    private final Runnable stepDone;
    private DMatrixRMaj covariance;
    private Nuts.Point point;

    /** Starts about twice as far from a centre as a guess at the covariance makes likely. */
    Chain(
            Density density,
            double[] centre,
            DMatrixRMaj covariance,
            double acceptance,
            RandomGenerator random,
            Runnable stepDone) {
        this.covariance = covariance;
        this.acceptance = acceptance;
        this.stepDone = stepDone;
        this.nuts = new Nuts(density, choleskyFactor(covariance), random);
        double[] normal = NumberArrays.tabulate(centre.length, i -> random.nextGaussian());
        double[] offset = CommonOps_DDRM.mult(nuts.choleskyFactor, new DMatrixRMaj(normal), null).data;
        point = new Nuts.Point(density, centre);
        for (double reach = 2; reach > MIN_START_DISTANCE; reach /= 2) {
            double fraction = reach;
            Nuts.Point away = new Nuts.Point(
                    density, NumberArrays.tabulate(centre.length, i -> centre[i] + fraction * offset[i]));
            if (Double.isFinite(away.log) && away.log > point.log - 10.0 * centre.length - 20) {
                point = away;
                break;
            }
        }
        if (!Double.isFinite(point.log)) {
            throw Exceptions.numericalFailure("the sampler cannot start: the model fails close to the fit");
        }
    }

    Chain run(int warmUp, int count) {
        int edge = warmUp * 15 / 100;
        tune(edge);
        int left = warmUp - 2 * edge;
        for (int window = FIRST_WINDOW; left > 0; window *= 2) {
            int length = left < 3 * window ? left : window;
            reshape(tune(length));
            left -= length;
        }
        tune(edge);
        while (draws.size() < count) {
            point = nuts.next(point);
            draws.add(point.position);
            divergences += nuts.diverged ? 1 : 0;
            stepDone.run();
        }
        return this;
    }

    /** Uses the constants of Hoffman and Gelman, and returns the positions visited. */
    private List<double[]> tune(int steps) {
        List<double[]> visited = new ArrayList<>();
        double anchor = Math.log(2 * nuts.stepSize);
        double average = Math.log(nuts.stepSize);
        double shortfall = 0;
        for (int step = 1; step <= steps; step++) {
            point = nuts.next(point);
            visited.add(point.position);
            shortfall += (acceptance - nuts.acceptance() - shortfall) / (step + 10);
            double logStep = anchor - Math.sqrt(step) / 0.05 * shortfall;
            average += Math.pow(step, -0.75) * (logStep - average);
            nuts.stepSize = Math.exp(logStep);
            stepDone.run();
        }
        nuts.stepSize = Math.exp(average);
        return visited;
    }

    /** Blends the covariance of some positions with the last, which counts as a few more for each dimension. */
    private void reshape(List<double[]> positions) {
        int size = covariance.numRows;
        DMatrixRMaj centred = new DMatrixRMaj(positions.toArray(double[][]::new));
        double[] sums = CommonOps_DDRM.sumCols(centred, null).data;
        Arrays.setAll(centred.data, i -> centred.data[i] - sums[i % size] / positions.size());
        double weight = 2.0 * size + 5;
        DMatrixRMaj blend = CommonOps_DDRM.multTransA(centred, centred, null);
        CommonOps_DDRM.addEquals(blend, weight, covariance);
        CommonOps_DDRM.divide(blend, weight + positions.size() - 1);
        covariance = blend;
        nuts.choleskyFactor = choleskyFactor(blend);
    }

    private static DMatrixRMaj choleskyFactor(DMatrixRMaj covariance) {
        CholeskyDecompositionInner_DDRM cholesky = new CholeskyDecompositionInner_DDRM(true);
        for (double padding = MIN_PADDING; padding < 10; padding *= 100) {
            DMatrixRMaj padded = covariance.copy();
            for (int i = 0; i < padded.numRows; i++) {
                padded.set(i, i, (1 + padding) * padded.get(i, i));
            }
            if (cholesky.decompose(padded)) {
                return cholesky.getT(null);
            }
        }
        throw Exceptions.numericalFailure("the sampler cannot find the shape of the posterior");
    }
}
