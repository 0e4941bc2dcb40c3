package org.tbdynamics.internal.math.linear;

import java.util.Arrays;

/** The entries of one row or column, in a buffer that is reused. */
final class Entries {
    int[] indices = new int[4];
    double[] values = new double[4];
    int size;

    /** Returns some empty ones. */
    static Entries[] many(int count) {
        Entries[] lines = new Entries[count];
        Arrays.setAll(lines, i -> new Entries());
        return lines;
    }

    static void clear(Entries[] lines) {
        for (Entries line : lines) {
            line.size = 0;
        }
    }

    void add(int index, double value) {
        if (size == indices.length) {
            indices = Arrays.copyOf(indices, 2 * size);
            values = Arrays.copyOf(values, 2 * size);
        }
        indices[size] = index;
        values[size++] = value;
    }

    /** Adds a multiple of these entries to a vector. */
    void addTo(double[] vector, double factor) {
        for (int entry = 0; entry < size; entry++) {
            vector[indices[entry]] += factor * values[entry];
        }
    }
}
