package org.tbdynamics.internal.util;

/**
 * The random order of {@link Seeds#permute}, for many items at once. It keeps a table of the network's rounds, whose
 * size is about the square root of the number of items. Immutable.
 */
public final class Permutation {
    private final int size;
    private final int half;

    /** For each value of half the bits, what each round flips in the other half. */
    private final char[] flips;

    /** Prepares the order of a number of items. */
    public Permutation(long seed, int size) {
        this.size = size;
        this.half = Seeds.halfBits(size);
        this.flips = new char[Seeds.ROUNDS << half];
        for (int i = 0; i < flips.length; i++) {
            flips[i] = (char) (Seeds.mix(seed + i) & ((1 << half) - 1));
        }
    }

    /** Returns the places of the items from one up to, but not including, another. */
    public int[] places(int first, int end) {
        int[] places = new int[end - first];
        int[] waiting = new int[places.length];
        for (int i = 0; i < places.length; i++) {
            places[i] = first + i;
            waiting[i] = i;
        }
        // Those that land out of range go round again. No branch decides that, so the processor overlaps the items.
        for (int count = places.length; count > 0; ) {
            int outside = 0;
            for (int k = 0; k < count; k++) {
                int item = waiting[k];
                places[item] = shuffle(places[item]);
            }
            for (int k = 0; k < count; k++) {
                int item = waiting[k];
                waiting[outside] = item;
                outside += (int) ((size - 1 - Integer.toUnsignedLong(places[item])) >>> 63);
            }
            count = outside;
        }
        return places;
    }

    private int shuffle(int value) {
        int left = value >>> half;
        int right = value & ((1 << half) - 1);
        for (int round = 0; round < Seeds.ROUNDS; round += 2) {
            left ^= flips[right * Seeds.ROUNDS + round];
            right ^= flips[left * Seeds.ROUNDS + round + 1];
        }
        return (left << half) | right;
    }
}
