package org.tbdynamics.internal.compiler.ir;

import java.util.Arrays;
import org.tbdynamics.internal.util.Exceptions;

/** The distinct nodes of a graph, in flat arrays that are quick to search and to copy. */
final class Nodes {
    private static final int MAX_NODES = 8_000_000;
    private static final Op[] OPS = Op.values();
    private static final long MIXER = 0x9E3779B97F4A7C15L;

    /** Each node is its operation and three operands. An input keeps its index there, and a constant its bits. */
    private int[] fields;

    private byte[] dependence;

    /** An open hash table, at most half full, of node numbers plus one. */
    private int[] slots;

    private int size;

    Nodes() {
        dependence = new byte[64];
        fields = new int[4 * dependence.length];
        slots = new int[2 * dependence.length];
    }

    Nodes(Nodes original) {
        fields = original.fields.clone();
        dependence = original.dependence.clone();
        slots = original.slots.clone();
        size = original.size;
    }

    int size() {
        return size;
    }

    Op op(int node) {
        return OPS[fields[4 * node]];
    }

    int operand(int node, int position) {
        return fields[4 * node + 1 + position];
    }

    int dependence(int node) {
        return dependence[node];
    }

    /** Returns the value of a constant, and 0 for any other node. */
    double value(int node) {
        return op(node) != Op.CONSTANT
                ? 0
                : Double.longBitsToDouble(((long) operand(node, 0) << 32) | Integer.toUnsignedLong(operand(node, 1)));
    }

    int constant(double value) {
        long bits = Double.doubleToLongBits(value);
        return intern(Op.CONSTANT, (int) (bits >>> 32), (int) bits, 0, 0);
    }

    /** Returns the number of a node, which is added if it is new. */
    @SuppressWarnings("EnumOrdinal") // it never leaves this object
    int intern(Op op, int a, int b, int c, int depends) {
        if (size == dependence.length) {
            grow();
        }
        int slot = find(op.ordinal(), a, b, c);
        if (slots[slot] == 0) {
            if (size == MAX_NODES) {
                throw Exceptions.limitExceeded(
                        "the model is too large: it needs more than " + MAX_NODES + " operations");
            }
            fields[4 * size] = op.ordinal();
            fields[4 * size + 1] = a;
            fields[4 * size + 2] = b;
            fields[4 * size + 3] = c;
            dependence[size] = (byte) depends;
            slots[slot] = ++size;
        }
        return slots[slot] - 1;
    }

    /** Returns the slot that holds a node, or else the empty one where it belongs. */
    private int find(int op, int a, int b, int c) {
        int mask = slots.length - 1;
        int slot = (int) (((((op * MIXER + a) * MIXER + b) * MIXER + c) * MIXER) >>> 32) & mask;
        for (; slots[slot] != 0; slot = (slot + 1) & mask) {
            int at = 4 * (slots[slot] - 1);
            if (fields[at + 1] == a && fields[at + 2] == b && fields[at + 3] == c && fields[at] == op) {
                break;
            }
        }
        return slot;
    }

    private void grow() {
        dependence = Arrays.copyOf(dependence, 2 * size);
        fields = Arrays.copyOf(fields, 8 * size);
        slots = new int[4 * size];
        for (int node = 0; node < size; node++) {
            slots[find(fields[4 * node], operand(node, 0), operand(node, 1), operand(node, 2))] = node + 1;
        }
    }
}
