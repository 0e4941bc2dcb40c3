package org.tbdynamics.internal.math.linear;

/** Loops over plain arrays, small enough for the JIT compiler to inline and vectorise. */
public final class Vectors {
    private Vectors() {}

    /** Adds a multiple of the first components of {@code term} to {@code sum}. */
    public static void addScaled(double[] sum, double factor, double[] term, int count) {
        if (factor != 0) {
            for (int i = 0; i < count; i++) {
                sum[i] += factor * term[i];
            }
        }
    }

    /** Returns the sum of the products of two vectors' components. */
    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** Returns that sum over a range of components, from four partial sums that need not wait for each other. */
    static double dot(double[] a, double[] b, int first, int end) {
        double p = 0;
        double q = 0;
        double r = 0;
        double s = 0;
        int i = first;
        for (; i < end - 3; i += 4) {
            p += a[i] * b[i];
            q += a[i + 1] * b[i + 1];
            r += a[i + 2] * b[i + 2];
            s += a[i + 3] * b[i + 3];
        }
        for (; i < end; i++) {
            p += a[i] * b[i];
        }
        return (p + q) + (r + s);
    }
}
