package org.tbdynamics.internal.periodic;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.math.linear.Perron;
import org.tbdynamics.internal.ode.OdeSystem;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.util.Indexing;

/**
 * The monodromy matrix of y' = (x F(t) - V(t)) y and the pulses, for one irreducible block of the infected
 * compartments. For one thread.
 */
final class Monodromy {
    /** The absolute tolerance of the fractions u, until one falls so low that it would lose digits. */
    private static final double SHALLOW = 1e-24;

    private static final double BLURRED = 1e-15;

    /** Where the logarithm of the growth starts, since a relative tolerance would be too strict near 0. */
    private static final double OFFSET = 1;

    private final DiseaseFreeOrbit orbit;
    private final List<DMatrixRMaj> pulses;
    private final OdeSystem system;
    private final int[] block;
    private final double[] weights;
    private final double[] parameters;
    private final int first;
    private final int last;
    private final double[] peaks;
    private boolean blurred;
    private boolean deep;

    Monodromy(DiseaseFreeOrbit orbit, PeriodicCoefficients coefficients, int[] block) {
        this.orbit = orbit;
        this.block = block;
        pulses = coefficients.pulses;
        system = orbit.kernels.infected(orbit.imports());
        weights = coefficients.weights(block);
        first = orbit.kernels.moving.length;
        last = first + weights.length;
        peaks = new double[weights.length];
        int x = orbit.parameters.length;
        parameters = Arrays.copyOf(orbit.parameters, x + 1 + 2 * weights.length);
        for (int i : block) {
            parameters[x + 1 + i] = weights[i];
            parameters[x + 1 + weights.length + i] = 1 / weights[i];
        }
    }

    /** Returns the logarithm of the spectral radius when new infections are multiplied by x. It rises with x. */
    double logRadius(double x) {
        parameters[orbit.parameters.length] = x;
        double[][] columns = new double[block.length][];
        double largest = Double.NEGATIVE_INFINITY;
        for (int j = 0; j < block.length; j++) {
            columns[j] = column(block[j]);
            if (blurred && !deep) {
                deep = true;
                columns[j] = column(block[j]);
            }
            largest = Math.max(largest, columns[j][last]);
        }
        if (largest == Double.NEGATIVE_INFINITY) {
            return largest;
        }
        DMatrixRMaj matrix = CsrMatrix.dense(block.length, block.length);
        for (int j = 0; j < block.length; j++) {
            double growth = Math.exp(columns[j][last] - largest);
            for (int i = 0; i < block.length; i++) {
                // The exact value cannot be negative, so only noise is removed here.
                matrix.set(i, j, growth * Math.max(0, columns[j][first + block[i]]));
            }
        }
        return largest - OFFSET + Math.log(Perron.radius(matrix));
    }

    /** Returns the system's state after one period, from infection in one compartment. */
    private double[] column(int seeded) {
        double absolute = deep ? Tolerance.DEEPEST : Math.min(SHALLOW, orbit.absoluteTolerance);
        Propagator propagator = new Propagator(system, parameters, orbit.cycle, absolute, this::observe);
        double[] state = Arrays.copyOf(Indexing.gather(orbit.state(), orbit.kernels.moving), last + 1);
        state[first + seeded] = 1;
        state[last] = OFFSET;
        Arrays.fill(peaks, 0);
        double time = orbit.cycle.start();
        for (int k = 0; k < pulses.size(); k++) {
            double next = orbit.pulses.get(k).time();
            state = jump(k, propagator.advance(time, next, state));
            if (state[last] == Double.NEGATIVE_INFINITY) {
                return state;
            }
            time = next;
        }
        return propagator.advance(time, orbit.cycle.end(), state);
    }

    private double[] jump(int pulse, double[] before) {
        double[] after = Arrays.copyOf(Indexing.gather(orbit.effects.get(pulse).state, orbit.kernels.moving), last + 1);
        double total = 0;
        for (int i : block) {
            for (int j : block) {
                after[first + i] +=
                        weights[i] * pulses.get(pulse).get(i, j) * Math.max(0, before[first + j]) / weights[j];
            }
            total += after[first + i];
            peaks[i] = 0;
        }
        for (int i : block) {
            after[first + i] = total > 0 ? after[first + i] / total : 0;
        }
        after[last] = before[last] + Math.log(total);
        return after;
    }

    /** Notes a fraction that falls far below the others, from where it may yet come to outgrow them. */
    private void observe(double[] state) {
        for (int i : block) {
            double fraction = state[first + i];
            blurred |= fraction < BLURRED && fraction < peaks[i];
            peaks[i] = Math.max(peaks[i], fraction);
        }
    }
}
