package org.tbdynamics.internal.periodic;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.simple.SimpleMatrix;
import org.ejml.simple.SimpleSVD;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.math.linear.Spectrum;
import org.tbdynamics.internal.ode.OdeSystem;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * Finds the periodic disease-free state that a start leads to: a fixed point of the Poincaré map P, by Newton's method.
 * The left null vectors of P' - 1 are totals that the map conserves, and each step keeps them. Where the equations are
 * not linear, the map itself is followed until Newton's steps are short, so as to stay in the start's basin of
 * attraction. For a population that may grow or shrink, P is followed by a division by its size. For one thread.
 */
final class Shooting {
    /** A singular value of the scaled P' - 1 below this belongs to a conserved total. */
    private static final double NEUTRAL = 1e-9;

    /** The longest Newton step for equations that are not linear, relative to the population. */
    private static final double TRUSTED_STEP = 0.1;

    /** A step this short ends the search, as does a residual that is all rounding. */
    private static final double CONVERGED = 1e-10;

    private static final double ROUNDING = 1e-14;

    /** A population that falls to this fraction of its start has died out. */
    private static final double EXTINCT = 1e-9;

    /** A multiplier this far above 1 makes a fixed point unstable. */
    private static final double UNSTABLE = 1e-7;

    private static final int MAX_NEWTON_STEPS = 20;
    private static final int MAX_PERIODS = 1 << 14;

    private final PeriodicKernels kernels;
    private final Cycle cycle;
    private final List<Pulses.Pulse> pulses;
    private final double[] parameters;
    private final double[] start;
    private final int[] moving;
    private final int size;
    private final List<int[]> groups;
    private final boolean proportions;
    private final boolean linear;
    private int laws;

    /** Takes the kernels' parameters, a whole state without disease, and whether to look for proportions. */
    Shooting(
            PeriodicKernels kernels,
            Cycle cycle,
            List<Pulses.Pulse> pulses,
            double[] parameters,
            double[] start,
            boolean proportions) {
        this.proportions = proportions;
        linear = kernels.linear && !proportions;
        this.kernels = kernels;
        this.cycle = cycle;
        this.pulses = pulses;
        this.parameters = parameters;
        this.start = start;
        moving = kernels.moving;
        size = moving.length;
        List<int[]> all = ConservationLaws.groups(kernels.structure, moving);
        groups = all.subList(0, all.size() - 1);
    }

    /** Returns the moving compartments at the start of the period, or throws if they settle in no such cycle. */
    double[] find() {
        double[] state = Indexing.gather(start, moving);
        if (proportions) {
            normalise(state);
        }
        double initial = people(state, 0);
        for (int periods = 1; periods <= MAX_PERIODS; periods *= 2) {
            double[] fixed = newton(state);
            if (people(fixed == null ? state : fixed, 0) <= EXTINCT * initial && (fixed != null || periods > 1)) {
                throw none("is empty or dies out, so give it births or an initial size");
            }
            if (fixed != null) {
                return fixed;
            }
            if (linear && periods > 1) {
                throw none("grows without bound");
            }
            for (int i = 0; i < periods; i++) {
                state = map(kernels.diseaseFree(), state, scales(state));
            }
        }
        throw none("does not settle into a cycle of that period within " + 2 * MAX_PERIODS + " periods");
    }

    /** Returns the logarithm of the factor by which a period multiplies the population, from some proportions. */
    double logGrowth(double[] state) {
        return Math.log(people(carry(kernels.diseaseFree(), state, scales(state)), 0) / people(state, 0));
    }

    /** Returns the number of totals that the state found conserves. */
    int laws() {
        return laws;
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

    /** Returns the stable fixed point that Newton's method reaches, or null. */
    private double @Nullable [] newton(double[] from) {
        double[] state = from.clone();
        for (int iteration = 0; iteration < MAX_NEWTON_STEPS; iteration++) {
            double[] image = map(kernels.diseaseFree(), state, scales(state));
            double[] scales =
                    scales(NumberArrays.tabulate(size, i -> Math.max(Math.max(state[i], image[i]), EXTINCT * from[i])));
            SimpleMatrix residual =
                    new SimpleMatrix(NumberArrays.tabulate(size, i -> (image[i] - state[i]) / scales[i]));
            SimpleMatrix derivative = derivative(state, scales);
            SimpleSVD<SimpleMatrix> svd =
                    SimpleMatrix.identity(size).minus(derivative).svd();
            laws = (int) Arrays.stream(svd.getSingularValues())
                    .filter(value -> value < NEUTRAL)
                    .count();
            SimpleMatrix conserved = svd.getU().cols(size - laws, size).transpose();
            SimpleMatrix step = step(derivative, conserved, residual);
            if (step == null
                    || (!linear && !(step.elementMaxAbs() <= TRUSTED_STEP || onlyEmpties(state, scales, step)))) {
                return null;
            }
            for (int i = 0; i < size; i++) {
                double value = state[i] + scales[i] * step.get(i);
                if (!(value >= -NEUTRAL * scales[i])) {
                    return null;
                }
                // What is left of a compartment that the step empties is rounding.
                state[i] = value <= NEUTRAL * Math.abs(scales[i] * step.get(i)) ? 0 : value;
            }
            if (step.elementMaxAbs() <= CONVERGED || residual.elementMaxAbs() <= ROUNDING) {
                SimpleMatrix moved =
                        new SimpleMatrix(NumberArrays.tabulate(size, i -> (state[i] - from[i]) / scales[i]));
                boolean keepsTotals = laws == 0
                        || (conserved.mult(moved).elementMaxAbs() <= NEUTRAL * (1 + moved.elementMaxAbs())
                                && conserved.mult(residual).elementMaxAbs() <= Propagator.NOISE);
                return keepsTotals && isStable(derivative) ? state : null;
            }
        }
        return null;
    }

    /** A group that dwindles never comes close to 0 on its own scale, so a step that empties it is trusted. */
    private boolean onlyEmpties(double[] state, double[] scales, SimpleMatrix step) {
        return IntStream.range(0, size)
                .allMatch(i -> Math.abs(step.get(i)) <= TRUSTED_STEP
                        || Math.abs(state[i] / scales[i] + step.get(i)) <= NEUTRAL);
    }

    /** Solves (1 - P') step = residual with the conserved totals held, or returns null if that has no one solution. */
    private @Nullable SimpleMatrix step(SimpleMatrix derivative, SimpleMatrix conserved, SimpleMatrix residual) {
        SimpleMatrix matrix = SimpleMatrix.identity(size).minus(derivative);
        SimpleMatrix right = residual;
        if (laws > 0) {
            // The rows of 1 - P' miss just the directions of the totals, so those can take the totals' own equations.
            SimpleMatrix projector = conserved.transpose().mult(conserved);
            matrix = matrix.plus(projector);
            right = residual.minus(projector.mult(residual));
        }
        DMatrixRMaj solution = new DMatrixRMaj(size, 1);
        boolean solved = CommonOps_DDRM.solve(matrix.getDDRM(), right.getDDRM(), solution);
        return solved && Arrays.stream(solution.data).allMatch(Double::isFinite) ? SimpleMatrix.wrap(solution) : null;
    }

    private static boolean isStable(SimpleMatrix derivative) {
        return Spectrum.of(derivative.getDDRM()).stream().allMatch(multiplier -> multiplier.norm() <= 1 + UNSTABLE);
    }

    /** Returns P' in the units of the scales. */
    private SimpleMatrix derivative(double[] state, double[] scales) {
        SimpleMatrix derivative = new SimpleMatrix(size, size);
        for (int column = 0; column < size; column++) {
            double[] both = Arrays.copyOf(state, 2 * size);
            both[size + column] = scales[column];
            double[] end = map(kernels.variational(), both, scales);
            for (int row = 0; row < size; row++) {
                derivative.set(row, column, end[size + row] / scales[row]);
            }
        }
        return derivative;
    }

    private double[] map(OdeSystem system, double[] from, double[] scales) {
        double[] image = carry(system, from, scales);
        if (proportions) {
            normalise(image);
        }
        return image;
    }

    /** Divides a state by its population, and applies the derivative of that to any tangent vector after it. */
    private void normalise(double[] state) {
        double total = people(state, 0);
        if (!(total > 0)) {
            throw none("is empty or dies out, so give it births or an initial size");
        }
        double change = state.length > size ? people(state, size) : 0;
        for (int i = 0; i < state.length; i++) {
            state[i] = (i < size ? state[i] : state[i] - state[i - size] * change) / total;
        }
    }

    /** Carries a state, and the tangent vector after it if there is one, over the period. */
    private double[] carry(OdeSystem system, double[] from, double[] scales) {
        Propagator propagator = new Propagator(system, parameters, cycle, absoluteTolerance(scales), any -> {});
        double time = cycle.start();
        double[] state = from;
        for (Pulses.Pulse pulse : pulses) {
            double[] before = propagator.advance(time, pulse.time(), state);
            Pulses.Effect effect = kernels.pulses.apply(pulse, parameters, kernels.whole(start, before));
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

    private double people(double[] state, int offset) {
        return IntStream.range(0, size)
                .filter(i -> !kernels.structure.vocabulary().isReservoir(moving[i]))
                .mapToDouble(i -> state[offset + i])
                .sum();
    }

    private static TbDynamicsException none(String behaviour) {
        return Exceptions.notApplicable(
                "there is no periodic disease-free state: without disease the population " + behaviour);
    }
}
