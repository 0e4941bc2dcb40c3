package org.tbdynamics.internal.ode;

import org.tbdynamics.internal.util.Indexing;

/** A weighted sum of up to six stages of a Runge-Kutta step, in one pass that the JIT compiler vectorises. */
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
            case 1, 2 -> two(base, factor, rows, out, count);
            case 3, 4 -> four(base, factor, rows, out, count);
            default -> six(base, factor, rows, out, count);
        }
    }

    private double weight(int term, double factor) {
        return term < stages.length ? factor * weights[term] : 0;
    }

    private double[] row(int term, double[][] rows) {
        return rows[stages[term < stages.length ? term : 0]];
    }

    private void two(double[] base, double factor, double[][] rows, double[] out, int count) {
        double w0 = weight(0, factor);
        double w1 = weight(1, factor);
        double[] r0 = row(0, rows);
        double[] r1 = row(1, rows);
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

    private void six(double[] base, double factor, double[][] rows, double[] out, int count) {
        double w0 = weight(0, factor);
        double w1 = weight(1, factor);
        double w2 = weight(2, factor);
        double w3 = weight(3, factor);
        double w4 = weight(4, factor);
        double w5 = weight(5, factor);
        double[] r0 = row(0, rows);
        double[] r1 = row(1, rows);
        double[] r2 = row(2, rows);
        double[] r3 = row(3, rows);
        double[] r4 = row(4, rows);
        double[] r5 = row(5, rows);
        for (int i = 0; i < count; i++) {
            out[i] = base[i] + (w0 * r0[i] + w1 * r1[i] + w2 * r2[i] + w3 * r3[i] + w4 * r4[i] + w5 * r5[i]);
        }
    }
}
