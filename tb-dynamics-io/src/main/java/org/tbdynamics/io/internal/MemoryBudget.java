package org.tbdynamics.io.internal;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;

/**
 * An estimate of the memory that reading one file takes, so that a file too large for the heap is refused before the
 * heap is full. The limit depends on the heap's maximum alone, and so is the same in every run.
 */
public final class MemoryBudget {
    private static final long MEGABYTE = 1 << 20;

    private final String subject;
    private final long limit;
    private long used;

    /** Allows two thirds of the heap. The subject begins the message of a refusal. */
    public MemoryBudget(String subject) {
        this.subject = subject;
        this.limit = Runtime.getRuntime().maxMemory() / 3 * 2;
    }

    /**
     * Counts memory that is about to be taken.
     *
     * @throws TbDynamicsException if the total passes the limit
     */
    public void take(long bytes) {
        used += bytes;
        if (used > limit) {
            throw new TbDynamicsException(
                    Reason.LIMIT_EXCEEDED,
                    subject + " needs more memory than the limit of " + limit / MEGABYTE
                            + " MB, two thirds of Java's heap; raise the heap with -Xmx");
        }
    }

    /**
     * Reads a stream to its end, or to a number of bytes, and counts their memory.
     *
     * @param expected the size of the file, which is 0 for a pipe
     */
    public byte[] read(InputStream in, int expected, int most) throws IOException {
        byte[] bytes = {};
        int size = 0;
        for (int next = in.read(); next >= 0 && size < most; next = in.read()) {
            int capacity = (int) Math.min(most, Math.max(expected, 2L * size + 1));
            take(capacity);
            bytes = Arrays.copyOf(bytes, capacity);
            used -= size;
            bytes[size++] = (byte) next;
            size += in.readNBytes(bytes, size, capacity - size);
        }
        return size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
    }
}
