package org.tbdynamics.internal.ode;

import java.util.stream.IntStream;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * Finds a component that goes below zero and comes back within one Runge-Kutta or Rosenbrock step. The step's error
 * estimate misses that if the equations change only in a thin layer next to zero.
 */
final class NegativityDetector {
    private static final int PARTS = 32;

    /** The greatest weight of each Dormand-Prince stage at the points looked at. The second has none. */
    private static final double[] REACH = NumberArrays.tabulate(DormandPrince.DENSE.length, NegativityDetector::reach);

    private final int count;
    private final double[] bounds;
    private final double[] rows;

    /** Watches the first components of a system of some size. */
    NegativityDetector(int count, int size) {
        this.count = count;
        this.bounds = new double[count];
        this.rows = new double[DenseOutput.ROWS * size];
    }

    /** Looks along the step just attempted, whose ends are judged elsewhere. */
    boolean within(Stepper stepper, double stepSize) {
        double[][] slopes = stepper.slopes();
        if (slopes != null && staysPositive(stepper.state, stepSize, slopes)) {
            return false;
        }
        stepper.interpolant(stepSize, rows);
        int size = stepper.size;
        double margin = Tolerance.DRIFT * stepper.tolerance.noise(stepper.state, count);
        for (int i = 0; i < count; i++) {
            double start = stepper.state[i];
            double end = stepper.next[i];
            double lowest = Math.min(start, end);
            double floor = Math.min(lowest, 0) - margin;
            double reach = (Math.abs(rows[size + i]) + Math.abs(rows[2 * size + i]) + Math.abs(rows[3 * size + i])) / 4;
            for (int part = 1; part < PARTS && lowest - reach < floor; part++) {
                if (DenseOutput.between(start, end, rows, i, (double) part / PARTS) < floor) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Returns whether even all slopes together could not empty any component, which settles nearly every step. */
    private boolean staysPositive(double[] state, double stepSize, double[][] slopes) {
        lower(state, stepSize, slopes, 0, 2, 3);
        lower(bounds, stepSize, slopes, 4, 5, 6);
        for (double bound : bounds) {
            if (!(bound >= 0)) {
                return false;
            }
        }
        return true;
    }

    private void lower(double[] from, double stepSize, double[][] slopes, int first, int second, int third) {
        double a = stepSize * REACH[first];
        double b = stepSize * REACH[second];
        double c = stepSize * REACH[third];
        double[] p = slopes[first];
        double[] q = slopes[second];
        double[] r = slopes[third];
        double[] out = bounds;
        for (int i = 0; i < out.length; i++) {
            out[i] = from[i] - (a * Math.abs(p[i]) + b * Math.abs(q[i]) + c * Math.abs(r[i]));
        }
    }

    private static double reach(int stage) {
        int last = DormandPrince.DENSE.length - 1;
        double whole = stage < last ? DormandPrince.WEIGHTS[last][stage] : 0;
        double[] terms = new double[DenseOutput.ROWS];
        DormandPrince.interpolant(
                terms, 0, whole, stage == 0 ? 1 : 0, stage == last ? 1 : 0, DormandPrince.DENSE[stage]);
        return IntStream.range(1, PARTS)
                .mapToDouble(part -> Math.abs(DenseOutput.between(0, whole, terms, 0, (double) part / PARTS)))
                .max()
                .orElseThrow();
    }
}
