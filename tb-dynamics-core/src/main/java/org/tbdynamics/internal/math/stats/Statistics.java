package org.tbdynamics.internal.math.stats;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.hipparchus.special.Erf;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.text.Numbers;

/** Ranks, quantiles and the standard normal distribution, on plain arrays: an ensemble has too many values to box. */
public final class Statistics {
    /** The z-score that leaves 2.5% on each side. */
    public static final double Z_95 = 1.959963984540054;

    private Statistics() {}

    /** Returns the ranks from 1 upwards. Equal values share the mean of theirs. */
    public static double[] ranks(double[] values) {
        double[] sorted = sorted(Arrays.stream(values).map(value -> value + 0.0).toArray());
        double[] shared = new double[values.length];
        int first = 0;
        for (int i = 1; i <= sorted.length; i++) {
            if (i == sorted.length || sorted[i] != sorted[first]) {
                Arrays.fill(shared, first, i, (first + i + 1.0) / 2);
                first = i;
            }
        }
        double[] ranks = new double[values.length];
        Arrays.setAll(ranks, i -> shared[Arrays.binarySearch(sorted, values[i] + 0.0)]);
        return ranks;
    }

    /** Returns Spearman's correlation, which is NaN if either has all values alike. */
    public static double rankCorrelation(double[] one, double[] other) {
        double[] a = ranks(one);
        double[] b = ranks(other);
        double centre = mean(a);
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += (a[i] - centre) * (b[i] - centre);
        }
        return sum / (a.length - 1) / Math.sqrt(variance(a) * variance(b));
    }

    /** Returns a quantile of ascending values, by linear interpolation as in R and NumPy. */
    public static double quantile(double[] sorted, double probability) {
        if (!(probability >= 0 && probability <= 1)) {
            throw new TbDynamicsException("a quantile is a share in [0, 1], not " + Numbers.exact(probability));
        }
        double position = probability * (sorted.length - 1);
        int below = (int) position;
        return below + 1 == sorted.length
                ? sorted[below]
                : sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
    }

    /** Returns the values in ascending order, in a new array. */
    public static double[] sorted(double[] values) {
        return RadixSort.sorted(values);
    }

    /** Returns the mean. */
    public static double mean(double[] values) {
        return Arrays.stream(values).sum() / values.length;
    }

    /** Returns the unbiased variance. */
    public static double variance(double[] values) {
        double mean = mean(values);
        return Arrays.stream(values)
                        .map(value -> (value - mean) * (value - mean))
                        .sum()
                / (values.length - 1);
    }

    /** Returns whether values differ by more than a fraction of their size. */
    public static boolean varies(double[] values, double fraction) {
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        return range.getMax() - range.getMin() > fraction * Math.abs(range.getMax());
    }

    /** Returns the probability that a standard normal variable lies below z. */
    public static double normalCdf(double z) {
        return Erf.erfc(-z / Math.sqrt(2)) / 2;
    }

    /** Returns the z-score below which a standard normal variable lies with some probability. */
    public static double normalQuantile(double probability) {
        double z = Math.sqrt(2) * Erf.erfInv(2 * probability - 1);
        if (probability > 0 && probability < 1e-4) {
            // Far down, 2 p - 1 has lost the digits, and Newton's method on the logarithm brings them back.
            z = Double.isFinite(z) ? z : -Math.sqrt(-2 * Math.log(probability));
            for (int step = 0; step < 4; step++) {
                z -= Math.log(normalCdf(z) / probability) * normalCdf(z) / Math.exp(logDensity(z));
            }
        }
        return z;
    }

    /** Returns the logarithm of the standard normal density. */
    public static double logDensity(double z) {
        return -(z * z + Math.log(2 * Math.PI)) / 2;
    }
}
