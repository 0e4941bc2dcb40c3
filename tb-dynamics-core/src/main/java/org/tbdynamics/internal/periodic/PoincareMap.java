package org.tbdynamics.internal.periodic;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.model.proportions.Homogeneity;
import org.tbdynamics.internal.ode.OdeSystem;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * The map P that carries the moving compartments over one period without disease. For a population that may grow or
 * shrink, it ends with a division by the population's size. For one thread.
 */
final class PoincareMap {
    static final double ROUNDING = 1e-14;

    private final PeriodicKernels kernels;
    private final Cycle cycle;
    private final List<Pulses.Pulse> pulses;
    private final double[] parameters;
    private final double[] whole;
    private final int[] moving;
    private final int size;
    private final List<int[]> groups;
    private final boolean proportions;
    private final IntPredicate counted;

    /** The columns of the last derivative. */
    private double @Nullable [][] columns;

    /** Takes the kernels' parameters, a whole state without disease, and whether to map proportions. */
    PoincareMap(
            PeriodicKernels kernels,
            Cycle cycle,
            List<Pulses.Pulse> pulses,
            double[] parameters,
            double[] whole,
            boolean proportions) {
        this.kernels = kernels;
        this.cycle = cycle;
        this.pulses = pulses;
        this.parameters = parameters;
        this.whole = whole;
        this.proportions = proportions;
        counted = proportions
                ? Homogeneity.of(
                        kernels.structure,
                        Arrays.copyOf(
                                parameters,
                                kernels.structure.vocabulary().parameters().size()))::isInPopulation
                : i -> !kernels.structure.vocabulary().isReservoir(i);
        moving = kernels.moving;
        size = moving.length;
        List<int[]> all = ConservationLaws.groups(kernels.structure, moving);
        groups = all.subList(0, all.size() - 1);
    }

    boolean isAffine() {
        return kernels.linear && !proportions;
    }

    /** Returns the moving compartments of the whole state that was given. */
    double[] start() {
        return normalised(Indexing.gather(whole, moving));
    }

    double[] apply(double[] state) {
        return normalised(carry(kernels.diseaseFree(), state, scales(state)));
    }

    /** Returns P' in the units of some scales. */
    DMatrixRMaj derivative(double[] state, double[] scales) {
        if (columns == null || !isAffine()) {
            columns = new double[size][];
            for (int column = 0; column < size; column++) {
                double scale = scales[column];
                double[] both = Arrays.copyOf(state, 2 * size);
                both[size + column] = scale;
                double[] end = normalised(carry(kernels.variational(), both, scales));
                columns[column] = NumberArrays.tabulate(size, row -> end[size + row] / scale);
            }
        }
        DMatrixRMaj derivative = CsrMatrix.dense(size, size);
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
                derivative.set(row, column, columns[column][row] * scales[column] / scales[row]);
            }
        }
        return derivative;
    }

    /** Returns the logarithm of the factor by which one period multiplies the population. */
    double logGrowth(double[] state) {
        return Math.log(people(carry(kernels.diseaseFree(), state, scales(state))) / people(state));
    }

    /** Returns a typical size for each moving compartment: the largest in its group. */
    double[] scales(double[] state) {
        double[] scales = new double[size];
        for (int[] group : groups) {
            double largest =
                    Arrays.stream(group).mapToDouble(i -> state[i]).max().orElse(0);
            Arrays.stream(group).forEach(i -> scales[i] = largest > 0 ? largest : 1);
        }
        return scales;
    }

    static double absoluteTolerance(double[] scales) {
        return Math.max(
                Tolerance.DEEPEST, ROUNDING * Arrays.stream(scales).min().orElse(1));
    }

    double people(double[] state) {
        return IntStream.range(0, size)
                .filter(i -> counted.test(moving[i]))
                .mapToDouble(i -> state[i])
                .sum();
    }

    /** Divides a state by its population, and applies the derivative of that to any tangent vector after it. */
    private double[] normalised(double[] state) {
        double total = proportions ? people(state) : 0;
        if (total == 0) {
            return state;
        }
        double change = state.length > size ? people(Arrays.copyOfRange(state, size, state.length)) : 0;
        return NumberArrays.tabulate(
                state.length, i -> (i < size ? state[i] : state[i] - state[i - size] / total * change) / total);
    }

    /** Carries a state, and the tangent vector after it if there is one, over the period. */
    private double[] carry(OdeSystem system, double[] from, double[] scales) {
        Propagator propagator = new Propagator(system, parameters, cycle, absoluteTolerance(scales), any -> {});
        double time = cycle.start();
        double[] state = from;
        for (Pulses.Pulse pulse : pulses) {
            double[] before = propagator.advance(time, pulse.time(), state);
            Pulses.Effect effect = kernels.pulses.apply(pulse, parameters, kernels.whole(whole, before));
            state = Arrays.copyOf(Indexing.gather(effect.state, moving), from.length);
            for (int row = size; row < from.length; row++) {
                for (int column = 0; column < size; column++) {
                    state[row] += effect.derivatives.get(moving[row - size], moving[column]) * before[size + column];
                }
            }
            time = pulse.time();
        }
        return propagator.advance(time, cycle.end(), state);
    }
}
