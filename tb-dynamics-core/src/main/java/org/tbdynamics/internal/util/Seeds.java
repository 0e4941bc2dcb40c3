package org.tbdynamics.internal.util;

import java.util.stream.IntStream;
import org.hipparchus.random.RandomGenerator;
import org.hipparchus.random.Well512a;

/** Random numbers that depend on a seed and a position alone, and so not on the order in which they are asked for. */
public final class Seeds {
    static final int ROUNDS = 8;

    private Seeds() {}

    /**
     * Returns the seed of a numbered part, by the mixing function of Steele, Lea and Flood, 2014, "Fast splittable
     * pseudorandom number generators".
     */
    public static long of(long seed, long part) {
        return mix(mix(seed) + (part + 1) * 0x9E3779B97F4A7C15L);
    }

    /** Returns a number strictly between 0 and 1. */
    public static double uniform(long seed, long part) {
        return ((of(seed, part) >>> 12) + 0.5) * 0x1p-52;
    }

    /** Returns a generator for a numbered part. */
    public static RandomGenerator generator(long seed, long part) {
        return new Well512a(IntStream.range(0, 16)
                .map(i -> (int) of(of(seed, part), i))
                .toArray());
    }

    /**
     * Returns where a random order of {@code size} items puts one: a Feistel network, repeated until it lands in range.
     */
    public static int permute(long seed, int index, int size) {
        int half = halfBits(size);
        long mask = (1L << half) - 1;
        long value = index;
        do {
            for (int round = 0; round < ROUNDS; round++) {
                long right = value & mask;
                value = (right << half) | ((value >>> half) ^ (mix(seed + right * ROUNDS + round) & mask));
            }
        } while (value >= size);
        return (int) value;
    }

    static int halfBits(int size) {
        return Math.max(3, (33 - Integer.numberOfLeadingZeros(size - 1)) / 2);
    }

    static long mix(long value) {
        long mixed = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
        return mixed ^ (mixed >>> 31);
    }
}
