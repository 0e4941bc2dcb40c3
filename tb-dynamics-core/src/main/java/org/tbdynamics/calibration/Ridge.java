package org.tbdynamics.calibration;

import java.util.Arrays;
import org.tbdynamics.internal.math.linear.Vectors;

/**
 * A change of variables that straightens a curved ridge. Each narrow coordinate is measured from the crest, which is a
 * smooth function of the wide ones: a linear one plus a sum of hyperbolas, each across its own direction. The wide
 * coordinates stay as they are, so the Jacobian is 1, and the density is exactly the same whatever the crest.
 * Thread-safe once {@link RidgeRegression} has set its coefficients.
 */
final class Ridge {
    /** The number of wide coordinates, which come first. */
    final int wide;

    /** For each wide coordinate and then for a constant, its coefficient in the argument of each hyperbola. */
    final double[][] directions;

    /** For each narrow coordinate, the coefficients of the terms: hyperbolas, wide coordinates and a constant. */
    final double[][] heights;

    /** The number of hyperbolas. */
    final int bends;

    Ridge(int wide, int narrow, int bends) {
        this.wide = wide;
        this.bends = bends;
        this.directions = new double[wide + 1][bends];
        this.heights = new double[narrow][bends + wide + 1];
    }

    /** Returns the terms of the crest at a position, and writes the slope of each hyperbola. */
    double[] terms(double[] position, double[] slopes) {
        double[] terms = Arrays.copyOf(directions[wide], bends + wide + 1);
        for (int i = 0; i < wide; i++) {
            Vectors.addScaled(terms, position[i], directions[i], bends);
        }
        for (int k = 0; k < bends; k++) {
            double height = Math.sqrt(1 + terms[k] * terms[k]);
            slopes[k] = terms[k] / height;
            terms[k] = height - 1;
        }
        System.arraycopy(position, 0, terms, bends, wide);
        terms[bends + wide] = 1;
        return terms;
    }

    /** Returns a density in the straightened coordinates. */
    Density straighten(Density curved) {
        return (position, gradient) -> {
            double[] slopes = new double[bends];
            double log = curved.logAt(shifted(position, slopes, 1), gradient);
            addPull(gradient, slopes, 1);
            return log;
        };
    }

    /** Returns a point in the straightened coordinates. */
    Nuts.Point straighten(Nuts.Point curved) {
        return shifted(curved, -1);
    }

    /** Returns a point of the straightened density in the curved one's coordinates. */
    Nuts.Point bend(Nuts.Point straight) {
        return shifted(straight, 1);
    }

    private Nuts.Point shifted(Nuts.Point point, int sign) {
        double[] slopes = new double[bends];
        double[] position = shifted(point.position, slopes, sign);
        double[] gradient = point.gradient.clone();
        addPull(gradient, slopes, -sign);
        return new Nuts.Point(position, gradient, point.log);
    }

    private double[] shifted(double[] position, double[] slopes, int sign) {
        double[] terms = terms(position, slopes);
        double[] shifted = position.clone();
        for (int k = 0; k < heights.length; k++) {
            shifted[wide + k] += sign * Vectors.dot(heights[k], terms);
        }
        return shifted;
    }

    /** Adds to the gradient by the wide coordinates what they do through the crest. */
    private void addPull(double[] gradient, double[] slopes, int sign) {
        double[] byTerm = new double[bends + wide];
        for (int k = 0; k < heights.length; k++) {
            Vectors.addScaled(byTerm, sign * gradient[wide + k], heights[k], byTerm.length);
        }
        for (int k = 0; k < bends; k++) {
            byTerm[k] *= slopes[k];
        }
        for (int i = 0; i < wide; i++) {
            gradient[i] += byTerm[bends + i] + Vectors.dot(directions[i], byTerm);
        }
    }
}
