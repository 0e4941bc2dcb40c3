package org.tbdynamics.internal.util;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Makes new arrays of numbers. */
public final class NumberArrays {
    private NumberArrays() {}

    /** Returns the values of a function at 0 to {@code length - 1}, which is called in that order. */
    public static double[] tabulate(int length, IntToDoubleFunction entry) {
        double[] values = new double[length];
        Arrays.setAll(values, entry);
        return values;
    }

    /** Returns a number for each item, in order. */
    public static <T> double[] map(Collection<T> items, ToDoubleFunction<? super T> entry) {
        return items.stream().mapToDouble(entry).toArray();
    }

    /** Returns the largest absolute value in each column of a matrix that has at least one row. */
    public static double[] maxAbsByColumn(double[][] rows) {
        double[] largest = new double[rows[0].length];
        for (double[] row : rows) {
            Arrays.setAll(largest, j -> Math.max(largest[j], Math.abs(row[j])));
        }
        return largest;
    }

    /** Returns the entries of one array followed by those of another. */
    public static int[] concat(int[] first, int[] second) {
        return IntStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
    }
}
