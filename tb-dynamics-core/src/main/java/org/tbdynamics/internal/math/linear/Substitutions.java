package org.tbdynamics.internal.math.linear;

import java.util.Arrays;

/**
 * The steps of solving with small factors, as one list. Loops over rows of two or three entries would spend most of
 * their time on starting.
 */
final class Substitutions {
    private int[] targets = new int[16];
    private int[] sources = new int[16];
    private double[] values = new double[16];
    private int size;

    int size() {
        return size;
    }

    void clear() {
        size = 0;
    }

    /** Adds the step that subtracts a multiple of one unknown from another, or divides it if they are the same. */
    void add(int target, int source, double value) {
        if (size == targets.length) {
            targets = Arrays.copyOf(targets, 2 * size);
            sources = Arrays.copyOf(sources, 2 * size);
            values = Arrays.copyOf(values, 2 * size);
        }
        targets[size] = target;
        sources[size] = source;
        values[size++] = value;
    }

    /** Takes a range of the steps. */
    void apply(double[] vector, int first, int end) {
        for (int step = first; step < end; step++) {
            int target = targets[step];
            int source = sources[step];
            vector[target] =
                    target == source ? vector[target] / values[step] : vector[target] - values[step] * vector[source];
        }
    }
}
