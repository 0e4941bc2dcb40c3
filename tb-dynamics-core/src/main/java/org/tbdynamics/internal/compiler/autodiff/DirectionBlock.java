package org.tbdynamics.internal.compiler.autodiff;

/**
 * Multiplies a {@link Jacobian} by eight directions at once. A block holds each component's eight values side by side,
 * and the sums stay in registers, which for rows this short is quicker than a loop over the directions.
 */
public final class DirectionBlock {
    /** The number of directions in a block. */
    public static final int WIDTH = 8;

    private DirectionBlock() {}

    /**
     * Multiplies by a block of the variables, whose tail has room for the hubs and is overwritten.
     *
     * @param first the component of the product at which the first output is written
     */
    public static void multiply(Jacobian jacobian, double[] entries, double[] block, double[] product, int first) {
        int hubs = jacobian.hubs();
        rows(jacobian, 0, hubs, entries, block, block, jacobian.variables());
        rows(jacobian, hubs, hubs + jacobian.outputs(), entries, block, product, first);
    }

    private static void rows(
            Jacobian jacobian, int from, int to, double[] entries, double[] block, double[] product, int first) {
        for (int row = from; row < to; row++) {
            double s0 = 0;
            double s1 = 0;
            double s2 = 0;
            double s3 = 0;
            double s4 = 0;
            double s5 = 0;
            double s6 = 0;
            double s7 = 0;
            int entry = jacobian.start(row);
            int end = jacobian.start(row + 1);
            for (; entry < end; entry++) {
                double value = entries[entry];
                int at = WIDTH * jacobian.column(entry);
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
