package org.tbdynamics.scenario;

import java.util.Arrays;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.Seeds;
import org.tbdynamics.scenario.BudgetDescent.Point;

/**
 * Carries on without derivatives, by CMA-ES, where a descent has stalled. That happens at a kink, such as where two
 * strains have the same R0 or a coverage reaches its ceiling. For one use.
 */
final class KinkSearch {
    /** The spread of the first generation, as a fraction of each programme's cap. */
    private static final double FIRST_SPREAD = 0.02;

    /** The spread in a restart, as a fraction of what each programme has. */
    private static final double LATER_SPREAD = 1e-3;

    /** A restart that gains no more than this many errors of the outcome confirms the minimum. */
    private static final double CONFIRMED = 1000;

    private static final int MAX_RESTARTS = 8;
    private static final int GENERATIONS_FOR_EACH_PROGRAMME = 200;

    /** Ranks a point with no outcome below all others, and keeps the optimiser's arithmetic finite. */
    private static final double UNDEFINED = 1e100;

    private final BudgetDescent descent;
    private final long seed;
    private Point best;

    KinkSearch(BudgetDescent descent, Point start, long seed) {
        this.descent = descent;
        this.best = start;
        this.seed = seed;
    }

    /** Returns a local minimum, or throws. */
    Point run() {
        Point start = best;
        double[] caps = descent.set.caps;
        for (int restart = 0; restart < MAX_RESTARTS; restart++) {
            Point before = best;
            evolve(
                    restart == 0
                            ? caps
                            : NumberArrays.tabulate(
                                    caps.length,
                                    i -> Math.max(before.extra()[i], FiniteDifference.SMALL_AMOUNT * caps[i])),
                    restart);
            if (restart > 0 && before.value() - best.value() <= CONFIRMED * descent.error(best.value())) {
                Point found = descent.improves(best, start) ? best : start;
                return descent.trim(new Point(found.extra(), found.value(), true));
            }
        }
        throw Exceptions.numericalFailure("the search for the least '" + descent.response.outcome
                + "' did not converge; it stopped at " + descent.response.describe(best.extra())
                + ". The outcome may be noisy, or have no minimum");
    }

    private void evolve(double[] scales, int restart) {
        Point centre = best;
        // CMA-ES needs two variables.
        int dimension = Math.max(2, scales.length);
        double[] spread = new double[dimension];
        Arrays.fill(spread, restart == 0 ? FIRST_SPREAD : LATER_SPREAD);
        new CMAESOptimizer(
                        GENERATIONS_FOR_EACH_PROGRAMME * dimension,
                        0,
                        true,
                        0,
                        0,
                        Seeds.generator(seed, restart),
                        false,
                        null)
                .optimize(
                        MaxEval.unlimited(),
                        new ObjectiveFunction(move -> fitness(centre, scales, move)),
                        GoalType.MINIMIZE,
                        SimpleBounds.unbounded(dimension),
                        new InitialGuess(new double[dimension]),
                        new CMAESOptimizer.Sigma(spread),
                        new CMAESOptimizer.PopulationSize(6 + (int) (3 * Math.log(dimension))));
    }

    /** Returns the relative change in the outcome at an allowed point nearby, plus the squared distance to it. */
    private double fitness(Point centre, double[] scales, double[] move) {
        double[] wanted = NumberArrays.tabulate(scales.length, i -> centre.extra()[i] + scales[i] * move[i]);
        double[] allowed = descent.set.retract(wanted);
        double value = descent.response.at(allowed);
        if (value < best.value()) {
            best = new Point(allowed, value, false);
        }
        double penalty = 0;
        for (int i = 0; i < move.length; i++) {
            double distance = i < scales.length && scales[i] > 0 ? (wanted[i] - allowed[i]) / scales[i] : move[i];
            penalty += distance * distance;
        }
        double size = Math.max(Double.MIN_NORMAL, descent.error(centre.value()) / BudgetDescent.ERROR);
        return Math.min(UNDEFINED, (value - centre.value()) / size) + penalty;
    }
}
