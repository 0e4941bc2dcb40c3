package org.tbdynamics.calibration;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.util.Pair;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * Levenberg-Marquardt with an active set for the bounds. It runs Hipparchus's method in rounds, from one start. That
 * knows no bounds, so an input that reaches one is held there until its gradient points back in. Each round also has a
 * proximal term, a weakening spring to its start, which keeps an input that the data hardly see from being flung to a
 * bound. For one thread.
 */
final class BoundedLevenbergMarquardt {
    private static final double COST_TOLERANCE = 1e-9;

    private static final double PARAMETER_TOLERANCE = 1e-13;

    private static final int MAX_EVALUATIONS = 3000;
    private static final int ROUND_EVALUATIONS = 12;
    private static final double WEAKEST_SPRING = 1e-3;
    private static final double FAILED_RESIDUAL = 1e100;

    Objective.Point best;
    boolean converged;

    /** Why the model failed just beyond the result, if the search ended against such values. */
    @Nullable
    String blocked;

    private final Objective objective;
    private final int fixed;
    private int evaluations;

    /** Prepares to move every input but one, or all of them if that is -1. */
    BoundedLevenbergMarquardt(Objective objective, Objective.Point start, int fixed) {
        this.objective = objective;
        this.best = start;
        this.fixed = fixed;
    }

    /** Descends until nothing is gained or the evaluations run out, after which it may be called again. */
    BoundedLevenbergMarquardt run(boolean nearby) {
        double spring = nearby
                ? WEAKEST_SPRING
                : Math.sqrt(Arrays.stream(best.residuals(best.levels))
                        .map(r -> r * r)
                        .sum());
        boolean release = true;
        int limit = evaluations + MAX_EVALUATIONS;
        while (!converged && evaluations < limit) {
            Objective.Point before = best;
            int[] free = free(release);
            blocked = null;
            if (free.length > 0) {
                evaluations++;
                round(free, Math.max(spring, WEAKEST_SPRING));
            }
            boolean stalled = before.cost - best.cost <= objective.settled();
            converged = stalled && spring <= WEAKEST_SPRING && Arrays.equals(free, free(true));
            // Inputs that have just reached a bound are held for a round, so that they do not bounce off it.
            release = stalled || Arrays.stream(free).noneMatch(this::isEnd);
            spring /= stalled ? 100 : 4;
        }
        return this;
    }

    private int[] free(boolean release) {
        double[] gradient = best.gradient();
        IntPredicate pulledInside =
                i -> best.coordinates[i] <= objective.axis(i).low() ? gradient[i] < 0 : gradient[i] > 0;
        return Indexing.where(objective.size(), i -> i != fixed && (!isEnd(i) || (release && pulledInside.test(i))));
    }

    private RealVector clamp(int[] free, RealVector at) {
        return new ArrayRealVector(
                NumberArrays.tabulate(free.length, k -> objective.axis(free[k]).clamp(at.getEntry(k))), false);
    }

    private boolean isEnd(int input) {
        return objective.axis(input).isEnd(best.coordinates[input]);
    }

    private void round(int[] free, double spring) {
        Objective.Point origin = best;
        int first = evaluations;
        try {
            new LevenbergMarquardtOptimizer()
                    .withCostRelativeTolerance(COST_TOLERANCE)
                    .withParameterRelativeTolerance(PARAMETER_TOLERANCE)
                    .withInitialStepBoundFactor(1e3)
                    .optimize(new LeastSquaresBuilder()
                            .start(NumberArrays.tabulate(free.length, k -> origin.coordinates[free[k]]))
                            .target(new double[origin.means.length + objective.size() + free.length])
                            .model(at -> evaluate(origin, free, at, spring))
                            .parameterValidator(at -> clamp(free, at))
                            .checker((iteration, previous, current) -> current.getCost() < previous.getCost()
                                    && (evaluations - first >= ROUND_EVALUATIONS
                                            || (previous.getCost() - current.getCost()) * previous.getCost()
                                                    <= (spring > WEAKEST_SPRING
                                                            ? 0.01 * Math.pow(previous.getCost(), 2)
                                                            : objective.settled() / 10)
                                            || Arrays.stream(free).anyMatch(this::isEnd)))
                            .maxEvaluations(10 * ROUND_EVALUATIONS)
                            .maxIterations(Integer.MAX_VALUE)
                            .build());
        } catch (MathIllegalStateException e) {
            // It could get no further in this round, and the best point is kept apart.
        }
    }

    private Pair<RealVector, RealMatrix> evaluate(Objective.Point origin, int[] free, RealVector at, double spring) {
        double[] coordinates = origin.coordinates.clone();
        for (int k = 0; k < free.length; k++) {
            coordinates[free[k]] = at.getEntry(k);
        }
        int rows = origin.means.length + objective.size();
        RealVector residuals = new ArrayRealVector(rows + free.length, FAILED_RESIDUAL);
        RealMatrix jacobian = new Array2DRowRealMatrix(rows + free.length, free.length);
        boolean moved = !Arrays.equals(coordinates, origin.coordinates);
        evaluations += moved ? 1 : 0;
        (moved ? objective.tryAt(coordinates, reason -> blocked = reason) : Optional.of(origin)).ifPresent(point -> {
            best = point.cost < best.cost ? point : best;
            double[] own = point.residuals(origin.levels);
            double[][] derivatives = point.jacobian(origin.levels);
            for (int row = 0; row < rows; row++) {
                residuals.setEntry(row, own[row]);
                for (int k = 0; k < free.length; k++) {
                    jacobian.setEntry(row, k, derivatives[row][free[k]]);
                }
            }
            for (int k = 0; k < free.length; k++) {
                double stiffness = objective.axis(free[k]).isZScore() ? spring / 6 : spring;
                residuals.setEntry(rows + k, stiffness * (coordinates[free[k]] - origin.coordinates[free[k]]));
                jacobian.setEntry(rows + k, k, stiffness);
            }
        });
        return new Pair<>(residuals, jacobian);
    }
}
