package org.tbdynamics.internal.util;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Sets of indices, and the arrays that they index. No method changes its arguments. */
public final class Indexing {
    private Indexing() {}

    /** Returns the indices below a size that pass a test, ascending. */
    public static int[] where(int size, IntPredicate test) {
        int[] passed = new int[size];
        int count = 0;
        for (int i = 0; i < size; i++) {
            if (test.test(i)) {
                passed[count++] = i;
            }
        }
        return Arrays.copyOf(passed, count);
    }

    /** Returns the same indices as a set. */
    public static BitSet setOf(int size, IntPredicate test) {
        return setOf(IntStream.range(0, size).filter(test));
    }

    /** Collects some indices into a set. */
    public static BitSet setOf(IntStream indices) {
        return indices.collect(BitSet::new, BitSet::set, BitSet::or);
    }

    /** Returns the members of either set. */
    public static BitSet union(BitSet first, BitSet second) {
        BitSet union = (BitSet) first.clone();
        union.or(second);
        return union;
    }

    /** Returns the members of the first set that are not in the second. */
    public static BitSet difference(BitSet first, BitSet second) {
        BitSet difference = (BitSet) first.clone();
        difference.andNot(second);
        return difference;
    }

    /** Unboxes some indices, in the order of their collection. */
    public static int[] toArray(Collection<Integer> indices) {
        return indices.stream().mapToInt(i -> i).toArray();
    }

    /** Returns the first of some indices at which a function is greatest. */
    public static OptionalInt argMax(int[] indices, IntToDoubleFunction function) {
        return Arrays.stream(indices)
                .reduce((a, b) -> Double.compare(function.applyAsDouble(a), function.applyAsDouble(b)) >= 0 ? a : b);
    }

    /** Returns the first index below a positive size at which a function is largest. NaN is larger than any number. */
    public static int argMax(int size, IntToDoubleFunction function) {
        return argMax(IntStream.range(0, size).toArray(), function).orElseThrow();
    }

    /** Returns the entries at some indices. */
    public static double[] gather(double[] values, int[] indices) {
        return NumberArrays.tabulate(indices.length, k -> values[indices[k]]);
    }

    /** Returns the entries at some indices. */
    public static int[] gather(int[] values, int[] indices) {
        return Arrays.stream(indices).map(i -> values[i]).toArray();
    }

    /** Returns the elements at some indices. */
    public static <T> List<T> gather(List<T> values, int[] indices) {
        return Arrays.stream(indices).mapToObj(values::get).toList();
    }

    /** Returns an array of a size that has the values at some indices, and zeros elsewhere. */
    public static double[] scatter(double[] values, int[] indices, int size) {
        double[] whole = new double[size];
        for (int k = 0; k < indices.length; k++) {
            whole[indices[k]] = values[k];
        }
        return whole;
    }
}
