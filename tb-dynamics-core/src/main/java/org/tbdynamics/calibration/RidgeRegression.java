package org.tbdynamics.calibration;

import java.util.Arrays;
import java.util.List;
import org.hipparchus.random.RandomGenerator;
import org.tbdynamics.internal.math.linear.Vectors;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * Fits a {@link Ridge} to the heights and slopes of some crests, by stochastic gradient descent with momentum, in which
 * each coefficient's step is scaled by its recent gradients. For one thread.
 */
final class RidgeRegression {
    private static final int MAX_BENDS = 96;
    private static final int BATCH = 8;
    private static final int EPOCHS = 60;

    /** A small ridge is cheap to fit, and gets more passes over its crests. */
    private static final int EPOCHS_IN_ONE_DIMENSION = 400;

    private static final double RATE_OF_DIRECTIONS = 0.003;
    private static final double RATE_OF_HEIGHTS = 0.02;

    /** At first the argument of a hyperbola varies by about this over the density. */
    private static final double FIRST_SPREAD = 0.3;

    /** An error of more than this many widths of the ridge counts in proportion, and not by its square. */
    private static final double OUTLIER = 2;

    private static final double MOMENTUM = 0.9;
    private static final double MEMORY = 0.99;
    private static final double MIN_SQUARE = 1e-12;

    /** Coefficients with the gradient of the loss by them, and running means of that and of its square. */
    private static final class Descent {
        final double[] gradient;
        private final double[] values;
        private final double[] mean;
        private final double[] square;
        private final double rate;

        Descent(double[] values, double rate) {
            this.values = values;
            this.rate = rate;
            this.gradient = new double[values.length];
            this.mean = new double[values.length];
            this.square = new double[values.length];
        }

        void step(double pace) {
            for (int i = 0; i < values.length; i++) {
                mean[i] += (1 - MOMENTUM) * (gradient[i] - mean[i]);
                square[i] += (1 - MEMORY) * (gradient[i] * gradient[i] - square[i]);
                values[i] -= pace * rate * mean[i] / Math.sqrt(square[i] + MIN_SQUARE);
                gradient[i] = 0;
            }
        }
    }

    private final Ridge ridge;
    private final int bends;
    private final Descent[] directions;
    private final Descent[] heights;

    private RidgeRegression(List<Crest> crests, Ridge start) {
        int wide = start.wide;
        this.bends = start.bends;
        this.ridge = new Ridge(wide, start.heights.length, bends);
        this.directions = new Descent[wide + 1];
        for (int i = 0; i <= wide; i++) {
            ridge.directions[i] = start.directions[i].clone();
            directions[i] = new Descent(ridge.directions[i], RATE_OF_DIRECTIONS);
        }
        this.heights = new Descent[start.heights.length];
        for (int k = 0; k < heights.length; k++) {
            int narrow = k;
            double typical = Statistics.mean(NumberArrays.map(crests, crest -> Math.abs(crest.heights()[narrow])));
            ridge.heights[k] = start.heights[k].clone();
            heights[k] = new Descent(ridge.heights[k], RATE_OF_HEIGHTS * typical);
        }
    }

    /** Returns a straight ridge to start from, whose hyperbolas lie in random directions. */
    static Ridge guess(int wide, int narrow, RandomGenerator random) {
        Ridge ridge = new Ridge(wide, narrow, Math.min(MAX_BENDS, 4 * (1 + wide)));
        for (int i = 0; i <= wide; i++) {
            double spread = i < wide ? FIRST_SPREAD / Math.sqrt(wide) : 0.5;
            Arrays.setAll(ridge.directions[i], k -> spread * random.nextGaussian());
        }
        return ridge;
    }

    /** Returns the ridge of some points, starting from an earlier one. */
    static Ridge fit(List<Crest> crests, Ridge start, RandomGenerator random) {
        RidgeRegression regression = new RidgeRegression(crests, start);
        int epochs = Math.max(EPOCHS, EPOCHS_IN_ONE_DIMENSION / start.wide);
        int steps = epochs * crests.size() / BATCH;
        for (int step = 0; step < steps; step++) {
            Batch.requireRunning();
            for (int i = 0; i < BATCH; i++) {
                regression.addGradient(crests.get(random.nextInt(crests.size())));
            }
            // The pace rises over the first tenth of the steps, and then falls to nothing.
            double pace = Math.min(10.0 * (step + 1) / steps, 1 - step / (double) steps);
            Arrays.stream(regression.directions).forEach(descent -> descent.step(pace));
            Arrays.stream(regression.heights).forEach(descent -> descent.step(pace));
        }
        return regression.ridge;
    }

    /** Adds the gradient of one crest's loss, which counts the errors of its height and of its slopes alike. */
    private void addGradient(Crest crest) {
        int wide = ridge.wide;
        double[] slopes = new double[bends];
        double[] terms = ridge.terms(crest.position(), slopes);
        double[] byArgument = new double[bends];
        double[] byBend = new double[bends];
        double[] weights = new double[bends];
        double[] errors = new double[wide];
        double[] along = new double[bends];
        for (int k = 0; k < heights.length; k++) {
            double[] own = ridge.heights[k];
            for (int j = 0; j < bends; j++) {
                weights[j] = own[j] * slopes[j];
            }
            double error = Vectors.dot(own, terms) - crest.heights()[k];
            for (int i = 0; i < wide; i++) {
                errors[i] = own[bends + i] + dot(ridge.directions[i], weights) - crest.slopes()[k][i];
            }
            double weight = 1 / Math.sqrt(1 + (error * error + Vectors.dot(errors, errors)) / (OUTLIER * OUTLIER));
            Vectors.addScaled(heights[k].gradient, weight * error, terms, terms.length);
            Arrays.fill(along, 0);
            for (int i = 0; i < wide; i++) {
                heights[k].gradient[bends + i] += weight * errors[i];
                Vectors.addScaled(along, weight * errors[i], ridge.directions[i], bends);
                Vectors.addScaled(directions[i].gradient, weight * errors[i], weights, bends);
            }
            for (int j = 0; j < bends; j++) {
                heights[k].gradient[j] += along[j] * slopes[j];
                byBend[j] += along[j] * own[j];
                byArgument[j] += weight * error * weights[j];
            }
        }
        for (int j = 0; j < bends; j++) {
            double height = terms[j] + 1;
            byArgument[j] += byBend[j] / (height * height * height);
        }
        for (int i = 0; i <= wide; i++) {
            Vectors.addScaled(directions[i].gradient, i < wide ? crest.position()[i] : 1, byArgument, bends);
        }
    }

    /** Keeps four sums, which the processor can add at once. The length is a multiple of 4. */
    private static double dot(double[] a, double[] b) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        for (int i = 0; i < a.length; i += 4) {
            first += a[i] * b[i];
            second += a[i + 1] * b[i + 1];
            third += a[i + 2] * b[i + 2];
            fourth += a[i + 3] * b[i + 3];
        }
        return (first + second) + (third + fourth);
    }
}
