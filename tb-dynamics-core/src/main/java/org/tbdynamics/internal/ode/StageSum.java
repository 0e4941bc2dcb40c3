package org.tbdynamics.internal.ode;

import org.tbdynamics.internal.util.Indexing;

/** A weighted sum of up to six stages of a Runge-Kutta step. The JIT compiler vectorises a pass over four at most. */
final class StageSum {
    private final int[] stages;
    private final double[] weights;

    /** Takes a weight for each stage, of which one to six are not 0. */
    StageSum(double... all) {
        stages = Indexing.where(all.length, stage -> all[stage] != 0);
        weights = Indexing.gather(all, stages);
    }

    /** Writes the first components of {@code base + factor * sum}. The result may be the base. */
    void add(double[] base, double factor, double[][] rows, double[] out, int count) {
        switch (stages.length) {
            case 1, 2 -> two(base, factor, rows, out, count, 0);
            case 3, 4 -> four(base, factor, rows, out, count);
            default -> {
                four(base, factor, rows, out, count);
                two(out, factor, rows, out, count, 4);
            }
        }
    }

    private double weight(int term, double factor) {
        return term < stages.length ? factor * weights[term] : 0;
    }

    private double[] row(int term, double[][] rows) {
        return rows[stages[term < stages.length ? term : 0]];
    }

    private void two(double[] base, double factor, double[][] rows, double[] out, int count, int first) {
        double w0 = weight(first, factor);
        double w1 = weight(first + 1, factor);
        double[] r0 = row(first, rows);
        double[] r1 = row(first + 1, rows);
        for (int i = 0; i < count; i++) {
            out[i] = base[i] + (w0 * r0[i] + w1 * r1[i]);
        }
    }

    private void four(double[] base, double factor, double[][] rows, double[] out, int count) {
        double w0 = weight(0, factor);
        double w1 = weight(1, factor);
        double w2 = weight(2, factor);
        double w3 = weight(3, factor);
        double[] r0 = row(0, rows);
        double[] r1 = row(1, rows);
        double[] r2 = row(2, rows);
        double[] r3 = row(3, rows);
        for (int i = 0; i < count; i++) {
            out[i] = base[i] + (w0 * r0[i] + w1 * r1[i] + w2 * r2[i] + w3 * r3[i]);
        }
    }
}
