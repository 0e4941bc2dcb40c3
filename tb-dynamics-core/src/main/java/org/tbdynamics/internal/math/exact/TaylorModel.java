package org.tbdynamics.internal.math.exact;

import java.util.Arrays;

/**
 * Encloses a function on a box, to third order in the size of the box: at each point where it is defined, the function
 * is within a remainder of a quadratic in coordinates d that run from -1 to 1. Every rounding error goes into the
 * remainder. What cannot be enclosed has a bound that is infinite or NaN. Immutable.
 */
public final class TaylorModel {
    /** With at most this many coordinates, no sum has so many terms that it loses more than {@link #SLACK}. */
    public static final int MAX_COORDINATES = 12;

    /** Nine units of rounding, where a coefficient is a sum of at most four products. */
    private static final double ROUNDING = 1e-15;

    private static final double SLACK = 1e-13;
    private static final double UNDERFLOW = 1e-200;
    private static final int SWEEPS = 6;
    private static final double[] NO_BLAME = new double[MAX_COORDINATES];

    private final int size;

    /** The constant, the linear terms, and the terms in d_i d_j for j &le; i. */
    private final double[] terms;

    private final double remainder;

    /** An estimate of how much of the remainder is due to the width of each coordinate. No bound relies on it. */
    private final double[] blame;

    private final double linear;
    private final double quadratic;

    private TaylorModel(int size, double[] terms, double remainder, double[] blame) {
        this(
                size,
                terms,
                remainder,
                blame,
                absoluteSum(terms, 1, size + 1),
                absoluteSum(terms, size + 1, terms.length));
    }

    /** Takes the absolute sums of the linear and of the quadratic terms from a caller that has them. */
    private TaylorModel(int size, double[] terms, double remainder, double[] blame, double linear, double quadratic) {
        this.size = size;
        this.terms = terms;
        this.remainder = remainder * (1 + SLACK) + UNDERFLOW;
        this.blame = blame;
        this.linear = linear;
        this.quadratic = quadratic;
    }

    private static double absoluteSum(double[] terms, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += Math.abs(terms[i]);
        }
        return sum;
    }

    /** Returns any function whose values are in an interval. */
    public static TaylorModel constant(int size, Enclosure value) {
        if (size > MAX_COORDINATES) {
            throw new IllegalArgumentException("too many coordinates: " + size);
        }
        double[] terms = new double[(size + 1) * (size + 2) / 2];
        terms[0] = value.middle();
        return new TaylorModel(size, terms, value.radius(), NO_BLAME, 0, 0);
    }

    /** Returns the coordinate that runs over an interval. */
    public static TaylorModel coordinate(int size, int index, Enclosure range) {
        double[] terms = constant(size, range).terms;
        terms[1 + index] = range.radius();
        return new TaylorModel(size, terms, 0, NO_BLAME, Math.abs(terms[1 + index]), 0);
    }

    /** Returns the value of the quadratic at the centre of the box. */
    public double centre() {
        return terms[0];
    }

    public TaylorModel plus(double number) {
        double[] sum = Arrays.copyOf(terms, terms.length);
        sum[0] += number;
        return new TaylorModel(size, sum, remainder + ROUNDING * Math.abs(sum[0]), blame, linear, quadratic);
    }

    public TaylorModel plus(TaylorModel other) {
        return plus(1, 0, other);
    }

    /** Adds a multiple of another function. */
    public TaylorModel plus(Enclosure factor, TaylorModel other) {
        return plus(factor.middle(), factor.radius(), other);
    }

    /** Adds a multiple of another function. The factor is within a radius of a number. */
    public TaylorModel plus(double factor, double radius, TaylorModel other) {
        double[] a = terms;
        double[] b = other.terms;
        double[] sum = new double[a.length];
        double[] share = new double[size];
        double scale = Math.abs(factor);
        double first = 0;
        double second = 0;
        sum[0] = a[0] + factor * b[0];
        for (int i = 0; i < share.length; i++) {
            double term = a[i + 1] + factor * b[i + 1];
            sum[i + 1] = term;
            first += Math.abs(term);
            share[i] = blame[i] + scale * other.blame[i];
        }
        for (int i = size + 1; i < sum.length; i++) {
            double term = a[i] + factor * b[i];
            sum[i] = term;
            second += Math.abs(term);
        }
        double error = scale * other.remainder
                + radius * (other.norm() + other.remainder)
                + ROUNDING * (norm() + scale * other.norm());
        return new TaylorModel(size, sum, remainder + error, share, first, second);
    }

    public TaylorModel times(Enclosure factor) {
        return constant(size, Enclosure.ZERO).plus(factor, this);
    }

    public TaylorModel times(TaylorModel other) {
        double[] a = terms;
        double[] b = other.terms;
        double[] product = new double[a.length];
        double[] share = new double[size];
        double spread = linear + quadratic;
        double otherSpread = other.linear + other.quadratic;
        double reach = norm() + remainder;
        double otherReach = other.norm() + other.remainder;
        double a0 = a[0];
        double b0 = b[0];
        double second = 0;
        product[0] = a0 * b0;
        for (int i = 1, k = size + 1; i <= size; i++) {
            double ai = a[i];
            double bi = b[i];
            product[i] = a0 * bi + ai * b0;
            double own = blame[i - 1] * otherReach
                    + other.blame[i - 1] * reach
                    + Math.abs(ai) * (other.quadratic + other.remainder)
                    + Math.abs(bi) * (quadratic + remainder);
            for (int j = 1; j <= i; j++, k++) {
                double term = a0 * b[k] + a[k] * b0 + ai * b[j] + (j < i ? a[j] * bi : 0);
                product[k] = term;
                second += Math.abs(term);
                double dropped = Math.abs(a[k]) * otherSpread + Math.abs(b[k]) * spread;
                own += dropped;
                share[j - 1] += dropped;
            }
            share[i - 1] += own;
        }
        double error = linear * other.quadratic
                + quadratic * otherSpread
                + remainder * otherReach
                + other.remainder * norm()
                + ROUNDING * norm() * other.norm();
        return new TaylorModel(size, product, error, share, absoluteSum(product, 1, size + 1), second);
    }

    /** Raises to a constant power. Unless that is a whole number, the base counts only where it is not negative. */
    public TaylorModel pow(Enclosure exponent) {
        boolean whole = exponent.low() == exponent.high() && exponent.low() == Math.rint(exponent.low());
        if (whole && exponent.low() >= 1 && exponent.low() <= MAX_COORDINATES) {
            TaylorModel power = this;
            for (int i = 1; i < exponent.low(); i++) {
                power = power.times(this);
            }
            return power;
        }
        Enclosure range = range();
        if (!(range.low() > 0)) {
            return whole
                    ? flat(range.pow(exponent))
                    : flat(range.max(Enclosure.ZERO).pow(exponent));
        }
        Enclosure centre = Enclosure.exactly(centre());
        Enclosure value = centre.pow(exponent);
        Enclosure second = exponent.times(exponent.minus(Enclosure.ONE)).times(Enclosure.exactly(0.5));
        Enclosure third = exponent.equals(Enclosure.exactly(-1))
                ? value.times(value).times(value).dividedBy(range)
                : second.times(exponent.minus(Enclosure.exactly(2)))
                        .dividedBy(Enclosure.exactly(3))
                        .times(range.pow(exponent.minus(Enclosure.exactly(3))));
        Enclosure slope = value.dividedBy(centre);
        return series(
                range.pow(exponent),
                value,
                slope.times(exponent),
                slope.dividedBy(centre).times(second),
                third);
    }

    public TaylorModel exp() {
        Enclosure value = Enclosure.exactly(centre()).exp();
        Enclosure all = range().exp();
        return series(all, value, value, value.times(Enclosure.exactly(0.5)), all.dividedBy(Enclosure.exactly(6)));
    }

    public TaylorModel log() {
        Enclosure centre = Enclosure.exactly(centre());
        Enclosure range = range();
        return series(
                range.log(),
                centre.log(),
                centre.reciprocal(),
                centre.pow(Enclosure.exactly(-2)).times(Enclosure.exactly(-0.5)),
                range.pow(Enclosure.exactly(-3)).dividedBy(Enclosure.exactly(3)));
    }

    /**
     * Returns a function that is at most the reciprocal of this one wherever this is positive, on a box on which it may
     * reach zero. With x = t (1 + e) &le; h, the identity t / x = 1 - e + e^2 t / x gives t / x &ge; 1 - e + e^2 t / h.
     *
     * @param range an interval that holds the values, with a positive upper end
     */
    public TaylorModel belowReciprocal(Enclosure range) {
        double low = Math.max(0, range.low());
        double pivot = (low + range.high()) / 2;
        Enclosure inverse = Enclosure.exactly(pivot).reciprocal();
        TaylorModel excess = plus(-pivot).times(inverse);
        TaylorModel bound = constant(size, inverse)
                .plus(inverse.negate(), excess)
                .plus(Enclosure.exactly(range.high()).reciprocal(), excess.times(excess));
        double width = (range.high() - low) / (2 * pivot);
        return bound.blaming(this, 3 * width * width * width / pivot);
    }

    /** Returns an interval that holds every value, and also the value of the quadratic at the centre. */
    public Enclosure range() {
        return new Enclosure(-termwiseBound(-1), termwiseBound(1));
    }

    /**
     * Returns an upper bound, with some extra work if the first one is not negative. Adding squares can only raise the
     * function, and these ones vanish near the highest point and cancel the products of different coordinates.
     */
    public double upperBound() {
        double plain = termwiseBound(1);
        if (plain < 0 || !(centre() + remainder < 0)) {
            return plain;
        }
        double[][] curvature = new double[size][];
        for (int i = 0, k = size + 1; i < size; i++) {
            curvature[i] = new double[size];
            for (int j = 0; j <= i; j++, k++) {
                curvature[i][j] = i == j ? -terms[k] : -terms[k] / 2;
                curvature[j][i] = curvature[i][j];
            }
        }
        double[] peak = peak(curvature);
        TaylorModel raised = this;
        for (int step = 0; step < size; step++) {
            double[] column = eliminate(curvature);
            double[] form = new double[terms.length];
            for (int i = 0; i < size; i++) {
                form[0] -= column[i] * peak[i];
                form[1 + i] = column[i];
            }
            TaylorModel root = new TaylorModel(size, form, 0, NO_BLAME);
            raised = raised.plus(root.times(root));
        }
        return Math.min(plain, raised.termwiseBound(1));
    }

    /** Returns the coordinate that it seems most useful to narrow, or -1 if nothing is known. */
    public int widest() {
        double[] share = Arrays.copyOf(blame, size);
        for (int i = 0, k = size + 1; i < size; i++) {
            for (int j = 0; j <= i; j++, k++) {
                double curved = 0.01 * Math.abs(terms[k]);
                share[i] += curved;
                share[j] += curved;
            }
        }
        int widest = -1;
        for (int i = 0; i < size; i++) {
            if (!Double.isFinite(share[i])) {
                return -1;
            }
            widest = share[i] > (widest < 0 ? 0 : share[widest]) ? i : widest;
        }
        return widest;
    }

    /** Returns a point at which the quadratic is about its highest, by ascent along one coordinate after another. */
    private double[] peak(double[][] curvature) {
        double[] point = new double[size];
        for (int sweep = 0, i = 0; sweep < SWEEPS * size; sweep++, i = i + 1 < size ? i + 1 : 0) {
            double slope = terms[1 + i];
            for (int j = 0; j < size; j++) {
                slope -= j == i ? 0 : 2 * curvature[i][j] * point[j];
            }
            point[i] = Math.abs(slope) < 2 * curvature[i][i] ? slope / (2 * curvature[i][i]) : Math.signum(slope);
        }
        return point;
    }

    /** Takes one column of a modified Cholesky factor out of a symmetric matrix. */
    private double[] eliminate(double[][] matrix) {
        int best = 0;
        for (int i = 1; i < size; i++) {
            best = matrix[i][i] > matrix[best][best] ? i : best;
        }
        double[] column = new double[size];
        if (matrix[best][best] > 0) {
            double pivot = 0;
            for (double entry : matrix[best]) {
                pivot = Math.max(pivot, Math.abs(entry));
            }
            double root = Math.sqrt(pivot);
            for (int i = 0; i < size; i++) {
                column[i] = (i == best ? pivot : matrix[best][i]) / root;
            }
            for (int i = 0; i < size; i++) {
                double[] row = matrix[i];
                for (int j = 0; j < row.length; j++) {
                    row[j] -= column[i] * column[j];
                }
            }
        }
        return column;
    }

    /** Bounds the function times a sign from above, one coordinate at a time, by 2 |d_i d_j| &le; d_i^2 + d_j^2. */
    private double termwiseBound(int sign) {
        double[] squares = new double[size];
        for (int i = 0, k = size + 1; i < size; i++) {
            for (int j = 0; j <= i; j++, k++) {
                double half = (i == j ? sign * terms[k] : Math.abs(terms[k])) / 2;
                squares[i] += half;
                squares[j] += half;
            }
        }
        double rise = 0;
        for (int i = 0; i < size; i++) {
            double slope = Math.abs(terms[1 + i]);
            rise += slope < -2 * squares[i] ? slope * (slope / (-4 * squares[i])) : slope + squares[i];
        }
        double excess = rise + remainder + SLACK * (linear + quadratic + remainder);
        return Math.nextUp(sign * terms[0] + excess);
    }

    /** Applies a function, given its range, its Taylor coefficients at the centre and a bound on the next one. */
    private TaylorModel series(Enclosure all, Enclosure value, Enclosure first, Enclosure second, Enclosure third) {
        TaylorModel step = plus(-centre());
        double reach = (step.norm() + step.remainder) * (1 + SLACK);
        double tail = third.abs().high() * reach * reach * reach;
        TaylorModel sum = constant(size, value).plus(first, step).plus(second, step.times(step));
        return sum.remainder + tail < all.radius()
                ? new TaylorModel(size, sum.terms, sum.remainder + tail, sum.blame).blaming(this, 3 * tail)
                : flat(all);
    }

    private TaylorModel flat(Enclosure values) {
        return constant(size, values).blaming(this, 3 * values.radius());
    }

    /** Returns this with some slack put down to the coordinates that another function reads, for {@link #widest}. */
    public TaylorModel blaming(TaylorModel cause, double amount) {
        double[] share = Arrays.copyOf(blame, size);
        double total = cause.linear + UNDERFLOW;
        for (double part : cause.blame) {
            total += part;
        }
        for (int i = 0; i < size; i++) {
            share[i] += amount * (Math.abs(cause.terms[1 + i]) + cause.blame[i]) / total;
        }
        return new TaylorModel(size, terms, remainder, share, linear, quadratic);
    }

    private double norm() {
        return Math.abs(terms[0]) + linear + quadratic;
    }
}
