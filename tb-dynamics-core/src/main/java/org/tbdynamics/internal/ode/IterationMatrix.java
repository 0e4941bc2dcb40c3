package org.tbdynamics.internal.ode;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.math.linear.Lu;

/**
 * A system's Jacobian J at one point, and the linear systems (shift I - J) x = b that a stiff step solves with it.
 */
final class IterationMatrix {
    private static final int POWER_STEPS = 12;
    private static final int POWER_STEPS_MEASURED = 4;

    /** The derivative of the right-hand side by the time. */
    final double[] byTime;

    private final Jacobian jacobian;
    private final Evaluator evaluator;
    private final int coupled;
    private final double[] entries;

    /** The coupled components, the time, then the hubs: the Jacobian's columns, and the unknowns of the solve. */
    private final double[] bordered;

    private final double[] product;
    private final BitSet dormant = new BitSet();
    private @Nullable Lu lu;
    private double shift;

    IterationMatrix(OdeSystem system, double[] parameters) {
        jacobian = system.jacobian();
        evaluator = jacobian.program().bind(parameters);
        coupled = system.coupled();
        entries = new double[jacobian.program().outputs()];
        bordered = new double[jacobian.variables() + jacobian.hubs()];
        product = new double[coupled];
        byTime = new double[system.size()];
    }

    /** Moves to a point, and returns whether the Jacobian is finite there. */
    boolean moveTo(double time, double[] state) {
        evaluator.evaluate(time, state, entries);
        Arrays.fill(bordered, 0);
        bordered[coupled] = 1;
        jacobian.multiply(entries, bordered, byTime);
        for (double entry : entries) {
            if (!Double.isFinite(entry)) {
                return false;
            }
        }
        return true;
    }

    /** Returns J times a vector of the coupled components. The next call overwrites the result. */
    double[] times(double[] vector) {
        System.arraycopy(vector, 0, bordered, 0, coupled);
        bordered[coupled] = 0;
        jacobian.multiply(entries, bordered, product);
        return product;
    }

    /** Estimates the largest modulus of an eigenvalue, by a few steps of the power method. */
    double fastestRate() {
        for (int i = 0; i < coupled; i++) {
            product[i] = (i * 0.6180339887498949) % 1 - 0.4;
        }
        double norm = 1;
        double growth = 1;
        for (int step = 0; step < POWER_STEPS && norm > 0; step++) {
            for (int i = 0; i < coupled; i++) {
                product[i] /= norm;
            }
            norm = 0;
            for (double component : times(product)) {
                norm = Math.max(norm, Math.abs(component));
            }
            growth *= step >= POWER_STEPS - POWER_STEPS_MEASURED || norm == 0 ? norm : 1;
        }
        return Math.pow(growth, 1.0 / POWER_STEPS_MEASURED);
    }

    /**
     * Finds the empty compartments that only each other could fill, such as those of an absent strain. Pivoting would
     * leak rounding errors into them, and with R0 above 1 those would grow into an epidemic.
     */
    void findDormant(double[] state, double[] derivative) {
        dormant.clear();
        for (int i = 0; i < coupled; i++) {
            if (state[i] == 0 && derivative[i] == 0) {
                dormant.set(i);
            }
        }
        boolean changed = !dormant.isEmpty();
        dormant.set(coupled, changed ? bordered.length : coupled);
        while (changed) {
            changed = false;
            for (int i = dormant.nextSetBit(0); i >= 0; i = dormant.nextSetBit(i + 1)) {
                if (i != coupled && feedsOnOthers(storedRow(i))) {
                    dormant.clear(i);
                    changed = true;
                }
            }
        }
    }

    /** Factors shift I - J, and returns whether that worked. */
    boolean factor(double newShift) {
        shift = newShift;
        if (lu == null) {
            lu = Lu.bordered(
                    bordered.length, jacobian.start(jacobian.hubs() + coupled) + bordered.length, jacobian.hubs());
        }
        lu.clear();
        lu.set(coupled, coupled, 1);
        for (int i = 0; i < bordered.length; i++) {
            if (i != coupled) {
                double scale = i < coupled ? 1 : Jacobian.HUB_SCALE;
                double diagonal = i < coupled ? shift : 1;
                int row = storedRow(i);
                for (int entry = jacobian.start(row); entry < jacobian.start(row + 1); entry++) {
                    int column = jacobian.column(entry);
                    if (column == i) {
                        diagonal -= entries[entry];
                    } else if (column != coupled) {
                        lu.set(i, column, -scale * entries[entry]);
                    }
                }
                lu.set(i, i, scale * diagonal);
            }
        }
        return lu.factor();
    }

    /** Overwrites a right-hand side, as long as the system, with the solution. */
    void solve(double[] vector) {
        System.arraycopy(vector, 0, bordered, 0, coupled);
        Arrays.fill(bordered, coupled, bordered.length, 0);
        boolean staysDormant = true;
        for (int i = dormant.nextSetBit(0); i >= 0; i = dormant.nextSetBit(i + 1)) {
            staysDormant &= bordered[i] == 0;
        }
        Objects.requireNonNull(lu).solve(bordered);
        for (int i = dormant.nextSetBit(0); i >= 0 && staysDormant; i = dormant.nextSetBit(i + 1)) {
            bordered[i] = 0;
        }
        System.arraycopy(bordered, 0, vector, 0, coupled);
        for (int i = coupled; i < byTime.length; i++) {
            vector[i] = (vector[i] + jacobian.dot(jacobian.hubs() + i, entries, bordered)) / shift;
        }
    }

    private int storedRow(int unknown) {
        return unknown < coupled ? jacobian.hubs() + unknown : unknown - jacobian.variables();
    }

    private boolean feedsOnOthers(int row) {
        for (int entry = jacobian.start(row); entry < jacobian.start(row + 1); entry++) {
            if (entries[entry] != 0 && !dormant.get(jacobian.column(entry))) {
                return true;
            }
        }
        return false;
    }
}
