package org.tbdynamics.internal.compiler.autodiff;

import java.util.BitSet;

/**
 * Multiplies a {@link Jacobian} by eight directions at once. A block holds each component's eight values side by side,
 * and the sums stay in registers, which for rows this short is quicker than a loop over the directions. The
 * entries in the columns of variables that none of the eight moves are left out.
 */
public final class DirectionBlock {
    /** The number of directions in a block. */
    public static final int WIDTH = 8;

    private final Jacobian jacobian;

    /** The variables that have not always been zero in these directions. */
    private final BitSet moving = new BitSet();

    /** The entries that can contribute, by rows: where each row starts, which entry each is, and its column's place. */
    private final int[] starts;

    private final int[] entries;
    private final int[] places;

    /** Prepares for directions in which the first variables may move, and the others only once they are noticed to. */
    public DirectionBlock(Jacobian jacobian, int alwaysMoving) {
        this.jacobian = jacobian;
        starts = new int[jacobian.hubs() + jacobian.outputs() + 1];
        entries = new int[jacobian.program().outputs()];
        places = new int[entries.length];
        moving.set(0, alwaysMoving);
        select();
    }

    /** Takes note of the variables that are not zero in a block. */
    public void notice(double[] block) {
        int known = moving.cardinality();
        for (int i = moving.nextClearBit(0); i < jacobian.variables(); i = moving.nextClearBit(i + 1)) {
            for (int at = WIDTH * i; at < WIDTH * (i + 1); at++) {
                if (block[at] != 0) {
                    moving.set(i);
                }
            }
        }
        if (moving.cardinality() > known) {
            select();
        }
    }

    /**
     * Multiplies by a block of the variables, whose tail has room for the hubs and is overwritten.
     *
     * @param values those of the Jacobian's entries
     * @param first the component of the product at which the first output is written
     */
    public void multiply(double[] values, double[] block, double[] product, int first) {
        int hubs = jacobian.hubs();
        rows(0, hubs, values, block, block, jacobian.variables());
        rows(hubs, hubs + jacobian.outputs(), values, block, product, first);
    }

    private void select() {
        int count = 0;
        for (int row = 0; row + 1 < starts.length; row++) {
            for (int entry = jacobian.start(row); entry < jacobian.start(row + 1); entry++) {
                int column = jacobian.column(entry);
                int hub = column - jacobian.variables();
                if (hub < 0 ? moving.get(column) : starts[hub] < starts[hub + 1]) {
                    entries[count] = entry;
                    places[count++] = WIDTH * column;
                }
            }
            starts[row + 1] = count;
        }
    }

    private void rows(int from, int to, double[] values, double[] block, double[] product, int first) {
        for (int row = from; row < to; row++) {
            double s0 = 0;
            double s1 = 0;
            double s2 = 0;
            double s3 = 0;
            double s4 = 0;
            double s5 = 0;
            double s6 = 0;
            double s7 = 0;
            int end = starts[row + 1];
            for (int i = starts[row]; i < end; i++) {
                double value = values[entries[i]];
                int at = places[i];
                s7 += value * block[at + 7];
                s0 += value * block[at];
                s1 += value * block[at + 1];
                s2 += value * block[at + 2];
                s3 += value * block[at + 3];
                s4 += value * block[at + 4];
                s5 += value * block[at + 5];
                s6 += value * block[at + 6];
            }
            int at = WIDTH * (first + row - from);
            product[at + 7] = s7;
            product[at] = s0;
            product[at + 1] = s1;
            product[at + 2] = s2;
            product[at + 3] = s3;
            product[at + 4] = s4;
            product[at + 5] = s5;
            product[at + 6] = s6;
        }
    }
}
