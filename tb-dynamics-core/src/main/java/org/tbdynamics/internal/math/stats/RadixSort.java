package org.tbdynamics.internal.math.stats;

import java.util.Arrays;

/** Sorts many numbers as {@link Arrays#sort} does, in about a quarter of its time. */
final class RadixSort {
    private static final int MIN_COUNT = 1000;
    private static final int DIGIT_BITS = 11;
    private static final int DIGITS = 3;
    private static final int MASK = (1 << DIGIT_BITS) - 1;

    private RadixSort() {}

    /** Orders by the first 33 bits in which the values differ, and then sorts each run that agrees in those. */
    static double[] sorted(double[] values) {
        double[] from = values.clone();
        if (from.length < MIN_COUNT) {
            Arrays.sort(from);
            return from;
        }
        long differing = 0;
        for (double value : from) {
            differing |= key(value) ^ key(from[0]);
        }
        int lowest = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(differing) - DIGITS * DIGIT_BITS);
        double[] to = new double[from.length];
        for (int digit = 0; digit < DIGITS; digit++) {
            distribute(from, to, lowest + digit * DIGIT_BITS);
            double[] old = from;
            from = to;
            to = old;
        }
        int first = 0;
        for (int i = 1; i <= from.length; i++) {
            if (i == from.length || (key(from[i]) ^ key(from[first])) >>> lowest != 0) {
                if (i - first > 1) {
                    Arrays.sort(from, first, i);
                }
                first = i;
            }
        }
        return from;
    }

    private static void distribute(double[] from, double[] to, int shift) {
        int[] places = new int[MASK + 2];
        for (double value : from) {
            places[((int) (key(value) >>> shift) & MASK) + 1]++;
        }
        for (int digit = 1; digit <= MASK; digit++) {
            places[digit] += places[digit - 1];
        }
        for (double value : from) {
            to[places[(int) (key(value) >>> shift) & MASK]++] = value;
        }
    }

    /** Returns bits whose order as unsigned numbers is that of {@link Double#compare}. */
    private static long key(double value) {
        long bits = Double.doubleToLongBits(value);
        return bits ^ ((bits >> 63) | Long.MIN_VALUE);
    }
}
