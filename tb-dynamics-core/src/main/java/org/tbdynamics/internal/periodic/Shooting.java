package org.tbdynamics.internal.periodic;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.math.linear.Spectrum;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * Finds the periodic disease-free state that a start leads to: a fixed point of the Poincaré map P, by Newton's method.
 * The left null vectors of 1 - P' are totals that the map conserves, and each step keeps them. Where P is not affine,
 * it is followed until Newton's steps are short, so as to stay in the start's basin of attraction. For one thread.
 */
final class Shooting {
    /** A singular value of the scaled 1 - P' below this belongs to a conserved total. */
    private static final double NEUTRAL = 1e-9;

    /** The longest step over which a map that is not affine is taken to be so, relative to the population. */
    private static final double TRUSTED_STEP = 0.1;

    /** A step this short ends the search, as does a residual that is all rounding. */
    private static final double CONVERGED = 1e-10;

    /** A population that falls to this fraction of its start has died out. */
    private static final double EXTINCT = 1e-9;

    /** One that rises to this multiple of what it is after a period grows without bound. */
    private static final double UNBOUNDED = 1e30;

    /** A multiplier this far above 1 makes a fixed point unstable. */
    private static final double UNSTABLE = 1e-7;

    private static final int MAX_NEWTON_STEPS = 20;
    private static final int MAX_LEAPS = 2000;

    /** Each doubling of the periods in a leap also doubles the rounding error in a conserved total. */
    private static final int MAX_DOUBLINGS = 16;

    private final PoincareMap map;
    private int laws;

    Shooting(PoincareMap map) {
        this.map = map;
    }

    /** Returns the moving compartments at the start of the period, or throws if they settle in no such cycle. */
    double[] find() {
        double[] state = map.start();
        Tangent tangent = new Tangent(state, state);
        double initial = map.people(state);
        double largest = UNBOUNDED * map.people(tangent.image);
        for (int leap = 0; leap < MAX_LEAPS; leap++) {
            double[] fixed = newton(tangent);
            if (map.people(fixed == null ? tangent.image : fixed) <= EXTINCT * initial) {
                throw none("is empty or dies out, so give it births or an initial size");
            }
            if (fixed != null) {
                return fixed;
            }
            if (map.isAffine() && leap > 0 && tangent.rotates()) {
                break;
            }
            if ((map.isAffine() && leap > 0) || map.people(state) > largest) {
                throw none("grows without bound");
            }
            state = tangent.leap();
            tangent = new Tangent(state, state);
        }
        throw none("does not settle into a cycle of that period");
    }

    /** Returns the number of totals that the state found conserves. */
    int laws() {
        return laws;
    }

    /** Returns the stable fixed point that Newton's method reaches, or null. */
    private double @Nullable [] newton(Tangent first) {
        Tangent tangent = first;
        for (int iteration = 0; iteration < MAX_NEWTON_STEPS; iteration++) {
            DMatrixRMaj conserved = tangent.conserved();
            DMatrixRMaj step = tangent.newtonStep(conserved);
            double[] next = step == null || !tangent.trusts(step) ? null : tangent.after(step);
            if (step == null || next == null) {
                return null;
            }
            if (norm(step) <= CONVERGED || norm(tangent.residual) <= PoincareMap.ROUNDING) {
                laws = conserved.numRows;
                DMatrixRMaj moved = tangent.scaledChange(first.state, next);
                boolean keepsTotals = laws == 0
                        || (norm(times(conserved, moved)) <= NEUTRAL * (1 + norm(moved))
                                && norm(times(conserved, tangent.residual)) <= Propagator.NOISE);
                boolean reached = !tangent.rotates() || norm(moved) <= CONVERGED;
                return keepsTotals && reached && tangent.isStable() ? next : null;
            }
            tangent = new Tangent(next, first.state);
        }
        return null;
    }

    /** The map linearised at a state. Its matrices are in the units of its scales. */
    private final class Tangent {
        final double[] state;
        final double[] image;
        final DMatrixRMaj residual;
        private final int size;
        private final double[] scales;
        private final DMatrixRMaj derivative;

        /** A group that is empty takes its scale from an earlier state. */
        Tangent(double[] state, double[] earlier) {
            this.state = state;
            size = state.length;
            image = map.apply(state);
            scales = map.scales(NumberArrays.tabulate(
                    size, i -> Math.max(Math.max(state[i], image[i]), EXTINCT * earlier[i])));
            residual = scaledChange(state, image);
            derivative = map.derivative(state, scales);
        }

        DMatrixRMaj scaledChange(double[] from, double[] to) {
            return new DMatrixRMaj(NumberArrays.tabulate(size, i -> (to[i] - from[i]) / scales[i]));
        }

        /** Returns the weights of the conserved totals, as orthonormal rows. */
        DMatrixRMaj conserved() {
            SingularValueDecomposition_F64<DMatrixRMaj> svd = DecompositionFactory_DDRM.svd(true, false, false);
            if (!svd.decompose(loss())) {
                throw Exceptions.numericalFailure("the conserved totals of the disease-free state cannot be found");
            }
            double[] values = svd.getSingularValues();
            int[] rows = Indexing.where(size, i -> values[i] < NEUTRAL);
            DMatrixRMaj vectors = svd.getU(null, true);
            DMatrixRMaj conserved = new DMatrixRMaj(rows.length, size);
            Arrays.setAll(conserved.data, at -> vectors.get(rows[at / size], at % size));
            return conserved;
        }

        /** Solves (1 - P') step = residual with the conserved totals held, or returns null if that fails. */
        @Nullable
        DMatrixRMaj newtonStep(DMatrixRMaj conserved) {
            DMatrixRMaj matrix = loss();
            DMatrixRMaj right = residual.copy();
            if (conserved.numRows > 0) {
                // The range of 1 - P' lacks just the directions of the totals, so those can take their equations.
                DMatrixRMaj projector = CommonOps_DDRM.multTransA(conserved, conserved, null);
                CommonOps_DDRM.addEquals(matrix, projector);
                CommonOps_DDRM.subtractEquals(right, times(projector, residual));
            }
            DMatrixRMaj step = new DMatrixRMaj(size, 1);
            return CommonOps_DDRM.solve(matrix, right, step)
                            && Arrays.stream(step.data).allMatch(Double::isFinite)
                    ? step
                    : null;
        }

        /** A group that dwindles never comes close to 0 on its own scale, so a step that empties it is trusted too. */
        boolean trusts(DMatrixRMaj step) {
            IntPredicate isShort = i -> Math.abs(step.get(i)) <= TRUSTED_STEP;
            IntPredicate empties = i -> Math.abs(state[i] / scales[i] + step.get(i)) <= NEUTRAL;
            return map.isAffine()
                    || norm(step) <= TRUSTED_STEP
                    || (IntStream.range(0, size).allMatch(isShort.or(empties)) && isStable());
        }

        /** Returns the state after a step, or null if that is negative. */
        double @Nullable [] after(DMatrixRMaj step) {
            double[] next = new double[size];
            for (int i = 0; i < size; i++) {
                double value = state[i] + scales[i] * step.get(i);
                if (!(value >= -NEUTRAL * scales[i])) {
                    return null;
                }
                // What is left of a compartment that the step empties is rounding.
                next[i] = value <= NEUTRAL * Math.abs(scales[i] * step.get(i)) ? 0 : value;
            }
            return next;
        }

        /** Returns the state after 1, 2, 4 or more periods: as many as the linearised map can be trusted for. */
        double[] leap() {
            double[] reached = image;
            DMatrixRMaj step = residual.copy();
            DMatrixRMaj power = derivative;
            for (int doubling = 0; doubling < MAX_DOUBLINGS; doubling++) {
                CommonOps_DDRM.addEquals(step, times(power, step));
                double[] further = norm(step) <= TRUSTED_STEP ? after(step) : null;
                if (further == null) {
                    break;
                }
                reached = further;
                power = times(power, power);
            }
            return reached;
        }

        boolean isStable() {
            return Spectrum.of(derivative.copy()).stream().allMatch(multiplier -> multiplier.norm() <= 1 + UNSTABLE);
        }

        /** Returns whether the map circles round its fixed point without nearing it, as with a switch that flips. */
        boolean rotates() {
            return Spectrum.of(derivative.copy()).stream()
                    .anyMatch(multiplier -> Math.abs(multiplier.norm() - 1) <= NEUTRAL
                            && multiplier.subtract(1).norm() > UNSTABLE);
        }

        private DMatrixRMaj loss() {
            return CommonOps_DDRM.subtract(CommonOps_DDRM.identity(size), derivative, null);
        }
    }

    private static DMatrixRMaj times(DMatrixRMaj left, DMatrixRMaj right) {
        return CommonOps_DDRM.mult(left, right, null);
    }

    private static double norm(DMatrixRMaj vector) {
        return CommonOps_DDRM.elementMaxAbs(vector);
    }

    private static TbDynamicsException none(String behaviour) {
        return Exceptions.notApplicable(
                "there is no periodic disease-free state: without disease the population " + behaviour);
    }
}
