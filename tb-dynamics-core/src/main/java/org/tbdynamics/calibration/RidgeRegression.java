package org.tbdynamics.calibration;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.random.RandomGenerator;
import org.tbdynamics.internal.math.linear.SymmetricEigen;
import org.tbdynamics.internal.math.linear.Vectors;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * Fits a {@link Ridge} to the gradients that a warm-up has computed anyway. From any point, a Newton step in the narrow
 * coordinates leads to the crest. Those crests are regressed on the wide coordinates, by stochastic gradient descent
 * with each coefficient's step scaled by its recent gradients. For one thread.
 */
final class RidgeRegression {
    private static final int MAX_BENDS = 64;
    private static final int BATCH = 32;
    private static final int EPOCHS = 40;
    private static final double RATE_OF_DIRECTIONS = 0.01;
    private static final double RATE_OF_HEIGHTS = 0.02;
    private static final double DECAY_D = 0.1;
    private static final double DECAY_H = 0.0;
    private static final double INIT = 0.3;

    /** An error of more than this many widths of the ridge counts in proportion, and not by its square. */
    private static final double OUTLIER = 2;

    private static final double MOMENTUM = 0.9;
    private static final double MEMORY = 0.99;

    /** Coefficients with the gradient of the loss by them, and running means of that and of its square. */
    private static final class Descent {
        final double[] gradient;
        private final double[] values;
        private final double[] mean;
        private final double[] square;
        private final double rate;
        private final double decay;

        Descent(double[] values, double rate, double decay) {
            this.values = values;
            this.rate = rate;
            this.decay = decay;
            this.gradient = new double[values.length];
            this.mean = new double[values.length];
            this.square = new double[values.length];
        }

        void step(double pace) {
            for (int i = 0; i < values.length; i++) {
                double g = gradient[i] + decay * values[i];
                mean[i] += (1 - MOMENTUM) * (g - mean[i]);
                square[i] += (1 - MEMORY) * (g * g - square[i]);
                values[i] -= pace * rate * mean[i] / Math.sqrt(square[i] + 1e-12);
                gradient[i] = 0;
            }
        }
    }

    private final List<Nuts.Point> points;
    private final double[][] crests;
    private final Ridge ridge;
    private final int bends;
    private final Descent[] directions;
    private final Descent[] heights;

    private RidgeRegression(List<Nuts.Point> points, Ridge start) {
        int wide = start.wide;
        this.points = points;
        this.bends = start.bends;
        this.ridge = new Ridge(wide, start.heights.length, bends);
        this.crests = crests(points, wide, wide + start.heights.length);
        this.directions = new Descent[wide + 1];
        for (int i = 0; i <= wide; i++) {
            ridge.directions[i] = start.directions[i].clone();
            directions[i] = new Descent(ridge.directions[i], RATE_OF_DIRECTIONS, i < wide ? DECAY_D : 0);
        }
        this.heights = new Descent[start.heights.length];
        for (int k = 0; k < heights.length; k++) {
            int narrow = k;
            double typical = Statistics.mean(NumberArrays.tabulate(crests.length, i -> Math.abs(crests[i][narrow])));
            ridge.heights[k] = start.heights[k].clone();
            heights[k] = new Descent(ridge.heights[k], RATE_OF_HEIGHTS * typical, DECAY_H / (typical * typical));
        }
    }

    /** Returns a straight ridge to start from, whose hyperbolas lie in random directions. */
    static Ridge guess(int wide, int narrow, RandomGenerator random) {
        Ridge ridge = new Ridge(wide, narrow, Math.min(MAX_BENDS, 4 + 2 * wide));
        for (int i = 0; i <= wide; i++) {
            double spread = i < wide ? INIT / Math.sqrt(wide) : 0.5;
            Arrays.setAll(ridge.directions[i], k -> spread * random.nextGaussian());
        }
        return ridge;
    }

    /** Returns the ridge of some points, starting from an earlier one. */
    static Ridge fit(List<Nuts.Point> points, Ridge start, RandomGenerator random) {
        RidgeRegression regression = new RidgeRegression(points, start);
        int steps = EPOCHS * points.size() / BATCH;
        for (int step = 0; step < steps; step++) {
            Batch.requireRunning();
            for (int i = 0; i < BATCH; i++) {
                regression.addGradient(random.nextInt(points.size()));
            }
            double pace = Math.min(10.0 * (step + 1) / steps, 1 - step / (double) steps);
            Arrays.stream(regression.directions).forEach(descent -> descent.step(pace));
            Arrays.stream(regression.heights).forEach(descent -> descent.step(pace));
        }
        return regression.ridge;
    }

    /** The curvature for the Newton step is the gradients' covariance, which is the mean curvature of a density. */
    private static double[][] crests(List<Nuts.Point> points, int wide, int size) {
        DMatrixRMaj curvature = Metric.covariance(points, point -> Arrays.copyOfRange(point.gradient, wide, size));
        double share = 1 * points.size() / (points.size() + 20.0 * (size - wide));
        double[][] inverse = SymmetricEigen.of(Metric.shrunk(curvature, share))
                .map(value -> 1 / Math.max(1 - share, value))
                .get2DData();
        return points.stream()
                .map(point -> {
                    double[] crest = Arrays.copyOfRange(point.position, wide, size);
                    for (int k = 0; k < crest.length; k++) {
                        Vectors.addScaled(crest, point.gradient[wide + k], inverse[k], crest.length);
                    }
                    return crest;
                })
                .toArray(double[][]::new);
    }

    private void addGradient(int index) {
        double[] position = points.get(index).position;
        double[] slopes = new double[bends];
        double[] terms = ridge.terms(position, slopes);
        double[] byArgument = new double[bends];
        for (int k = 0; k < heights.length; k++) {
            double error = Vectors.dot(ridge.heights[k], terms) - crests[index][k];
            double pull = Math.max(-OUTLIER, Math.min(OUTLIER, error));
            Vectors.addScaled(heights[k].gradient, pull, terms, terms.length);
            Vectors.addScaled(byArgument, pull, ridge.heights[k], bends);
        }
        for (int k = 0; k < bends; k++) {
            byArgument[k] *= slopes[k];
        }
        for (int i = 0; i <= ridge.wide; i++) {
            Vectors.addScaled(directions[i].gradient, i < ridge.wide ? position[i] : 1, byArgument, bends);
        }
    }
}
