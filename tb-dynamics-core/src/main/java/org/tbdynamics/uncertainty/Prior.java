package org.tbdynamics.uncertainty;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.distribution.RealDistribution;
import org.hipparchus.distribution.continuous.BetaDistribution;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.hipparchus.distribution.continuous.TriangularDistribution;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.internal.util.text.Numbers;

/** What is believed of an input before any data: a distribution, perhaps cut off at two ends. Immutable. */
public final class Prior implements Serializable {
    private static final double MIN_TRUNCATED_PROBABILITY = 1e-9;

    private static final double QUANTILE_RELATIVE_TOLERANCE = 1e-15;

    private static final double QUANTILE_ABSOLUTE_TOLERANCE = 1e-14;

    private static final long serialVersionUID = 1L;

    /** The kinds of distribution. */
    public enum Family {
        UNIFORM,
        LOG_UNIFORM,
        NORMAL,
        LOG_NORMAL,
        BETA,
        GAMMA,
        TRIANGULAR
    }

    private final Family family;
    private final double[] shape;
    private final double minimum;
    private final double maximum;

    /** The probabilities of the whole distribution below the minimum and between the two ends. */
    private final double below;

    private final double mass;

    private Prior(Family family, double minimum, double maximum, double... shape) {
        this.family = family;
        this.shape = shape;
        this.minimum = minimum;
        this.maximum = maximum;
        this.below = wholeShare(minimum);
        this.mass = wholeShare(maximum) - below;
    }

    /** Returns the prior that favours no value between two ends. */
    public static Prior uniform(double minimum, double maximum) {
        require(minimum < maximum, "uniform", "the minimum below the maximum", minimum, maximum, maximum - minimum);
        return new Prior(Family.UNIFORM, minimum, maximum, minimum, maximum);
    }

    /** Returns the prior that favours no order of magnitude between two ends. */
    public static Prior logUniform(double minimum, double maximum) {
        require(minimum > 0 && minimum < maximum, "log-uniform", "0 < minimum < maximum", minimum, maximum);
        return new Prior(Family.LOG_UNIFORM, minimum, maximum, Math.log(minimum), Math.log(maximum));
    }

    /** Returns the uniform prior within a fraction, such as 0.2 for 20%, on either side of a value. */
    public static Prior around(double value, double fraction) {
        require(
                value != 0 && fraction > 0 && fraction <= 1,
                "relative",
                "a value other than 0 and a share in (0, 1], as 0.2 is for 20%",
                value,
                fraction);
        return uniform(value - fraction * Math.abs(value), value + fraction * Math.abs(value));
    }

    /** Returns a normal prior. */
    public static Prior normal(double mean, double standardDeviation) {
        require(standardDeviation > 0, "normal", "a positive standard deviation", mean, standardDeviation);
        return new Prior(Family.NORMAL, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, mean, standardDeviation);
    }

    /** Returns the prior whose natural logarithm is normal, with this mean and standard deviation. */
    public static Prior logNormal(double meanOfLog, double standardDeviationOfLog) {
        require(
                standardDeviationOfLog > 0 && Math.abs(meanOfLog) < 700,
                "log-normal",
                "the mean and a positive standard deviation of the logarithm",
                meanOfLog,
                standardDeviationOfLog);
        return new Prior(Family.LOG_NORMAL, 0, Double.POSITIVE_INFINITY, meanOfLog, standardDeviationOfLog);
    }

    /** Returns a beta prior on [0, 1], whose mean is a / (a + b). */
    public static Prior beta(double a, double b) {
        require(a > 0 && b > 0, "beta", "two positive shapes", a, b);
        return new Prior(Family.BETA, 0, 1, a, b);
    }

    /** Returns a gamma prior, whose mean is the shape times the scale. */
    public static Prior gamma(double shape, double scale) {
        require(shape > 0 && scale > 0, "gamma", "a positive shape and scale", shape, scale);
        return new Prior(Family.GAMMA, 0, Double.POSITIVE_INFINITY, shape, scale);
    }

    /** Returns a triangular prior. */
    public static Prior triangular(double minimum, double mode, double maximum) {
        require(
                minimum <= mode && mode <= maximum && minimum < maximum,
                "triangular",
                "minimum, mode and maximum in that order",
                minimum,
                mode,
                maximum);
        return new Prior(Family.TRIANGULAR, minimum, maximum, minimum, mode, maximum);
    }

    /**
     * Returns this prior without the values outside a range, whose ends may be infinite.
     *
     * @throws TbDynamicsException if next to none of the prior lies in the range
     */
    public Prior within(double least, double greatest) {
        if (least <= minimum && greatest >= maximum) {
            return this;
        }
        double low = Math.max(least, minimum);
        double high = Math.min(greatest, maximum);
        if (!(low < high && wholeShare(high) - wholeShare(low) > MIN_TRUNCATED_PROBABILITY)) {
            throw new TbDynamicsException("the prior " + this + " has next to nothing between " + Numbers.exact(least)
                    + " and " + Numbers.exact(greatest));
        }
        return switch (family) {
            case UNIFORM -> uniform(low, high);
            case LOG_UNIFORM -> logUniform(low, high);
            default -> new Prior(family, low, high, shape);
        };
    }

    /** Returns the kind of distribution. */
    public Family family() {
        return family;
    }

    /** Returns the least value. */
    public double minimum() {
        return minimum;
    }

    /** Returns the greatest value. */
    public double maximum() {
        return maximum;
    }

    /**
     * Returns the value below which a fraction of the prior lies.
     *
     * @throws TbDynamicsException unless the fraction lies in [0, 1]
     */
    public double quantile(double fraction) {
        if (!(fraction > 0 && fraction < 1)) {
            if (fraction == 0 || fraction == 1) {
                return fraction == 0 ? minimum : maximum;
            }
            throw new TbDynamicsException("a quantile is a share in [0, 1], not " + Numbers.exact(fraction));
        }
        double unbounded = below + fraction * mass;
        double whole = unbounded > 1 ? 1 : unbounded;
        double value = switch (family) {
            case UNIFORM -> shape[0] + whole * (shape[1] - shape[0]);
            case LOG_UNIFORM -> Math.exp(shape[0] + whole * (shape[1] - shape[0]));
            case NORMAL -> shape[0] + shape[1] * Statistics.normalQuantile(whole);
            case LOG_NORMAL -> Math.exp(shape[0] + shape[1] * Statistics.normalQuantile(whole));
            case TRIANGULAR -> distribution().inverseCumulativeProbability(whole);
            case BETA, GAMMA -> invert(whole);
        };
        return value <= minimum ? minimum : value >= maximum ? maximum : value;
    }

    /** Returns the fraction of the prior that lies below a value. */
    public double shareBelow(double value) {
        return value <= minimum ? 0 : value >= maximum ? 1 : (wholeShare(value) - below) / mass;
    }

    /** Returns the natural logarithm of the density. */
    public double logDensity(double value) {
        if (value < minimum || value > maximum) {
            return Double.NEGATIVE_INFINITY;
        }
        double whole = switch (family) {
            case UNIFORM -> -Math.log(shape[1] - shape[0]);
            case LOG_UNIFORM -> -Math.log(value * (shape[1] - shape[0]));
            case NORMAL -> Statistics.logDensity((value - shape[0]) / shape[1]) - Math.log(shape[1]);
            case LOG_NORMAL ->
                value == 0
                        ? Double.NEGATIVE_INFINITY
                        : Statistics.logDensity((Math.log(value) - shape[0]) / shape[1]) - Math.log(value * shape[1]);
            case BETA, GAMMA, TRIANGULAR -> distribution().logDensity(value);
        };
        return whole - Math.log(mass);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Prior prior
                && family == prior.family
                && Arrays.equals(shape, prior.shape)
                && minimum == prior.minimum
                && maximum == prior.maximum;
    }

    @Override
    public int hashCode() {
        return Objects.hash(family.name(), Arrays.hashCode(shape), minimum + 0.0, maximum + 0.0);
    }

    @Override
    public String toString() {
        return family.name().toLowerCase(Locale.ROOT).replace('_', '-') + "("
                + list(family == Family.LOG_UNIFORM ? new double[] {minimum, maximum} : shape) + ")"
                + (mass < 1 ? " within " + list(minimum, maximum) : "");
    }

    private double wholeShare(double value) {
        if (Double.isInfinite(value)) {
            return value > 0 ? 1 : 0;
        }
        return switch (family) {
            case UNIFORM -> (value - shape[0]) / (shape[1] - shape[0]);
            case LOG_UNIFORM -> (Math.log(value) - shape[0]) / (shape[1] - shape[0]);
            case NORMAL -> Statistics.normalCdf((value - shape[0]) / shape[1]);
            case LOG_NORMAL -> value == 0 ? 0 : Statistics.normalCdf((Math.log(value) - shape[0]) / shape[1]);
            case BETA, GAMMA, TRIANGULAR -> distribution().cumulativeProbability(value);
        };
    }

    /** Solves on the scale of the logarithm, since Hipparchus's own inverse has only an absolute accuracy. */
    private double invert(double fraction) {
        RealDistribution distribution = distribution();
        double top = family == Family.BETA ? 0 : Math.log(shape[1] * (shape[0] + 50 * Math.sqrt(shape[0]) + 100));
        UnivariateFunction excess = log -> distribution.cumulativeProbability(Math.exp(log)) - fraction;
        double bottom = top - 1;
        while (bottom > -2000 && excess.value(bottom) > 0) {
            bottom -= top - bottom;
        }
        return Math.exp(new BrentSolver(QUANTILE_RELATIVE_TOLERANCE, QUANTILE_ABSOLUTE_TOLERANCE, 0)
                .solve(5000, excess, bottom, top));
    }

    private RealDistribution distribution() {
        return switch (family) {
            case BETA -> new BetaDistribution(shape[0], shape[1]);
            case GAMMA -> new GammaDistribution(shape[0], shape[1]);
            default -> new TriangularDistribution(shape[0], shape[1], shape[2]);
        };
    }

    private static void require(boolean holds, String kind, String needs, double... given) {
        if (!holds || !Arrays.stream(given).allMatch(Double::isFinite)) {
            throw new TbDynamicsException("a " + kind + " prior needs finite numbers, with " + needs + "; it has "
                    + list(kind.equals("uniform") ? Arrays.copyOf(given, 2) : given));
        }
    }

    private static String list(double... numbers) {
        return Arrays.stream(numbers).mapToObj(Numbers::brief).collect(Collectors.joining(", "));
    }
}
