package org.tbdynamics.scenario;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * Finds a local minimum over a {@link BudgetSet} by sequential quadratic programming, with damped BFGS updates. A model
 * may be undefined beyond a programme's bounds, so every iterate is feasible, which those of Hipparchus's SQP are not.
 * Every tolerance is relative, so the units of money and of the outcome play no part. Thread-safe.
 */
final class BudgetDescent {
    /** The relative error of an outcome. */
    static final double ERROR = 1e-11;

    /** A smaller relative change may come from the solver's choice of steps alone. */
    static final double NO_EFFECT = 10 * ERROR;

    /** The error of an outcome near 0, as a fraction of its typical size. */
    private static final double ERROR_NEAR_ZERO = 1e-14;

    private static final double STEP_TOLERANCE = 1e-8;

    /** At a stationary point, the first-order gain is below this fraction of what the money spent is worth. */
    private static final double GAP_TOLERANCE = 1e-4;

    /** Or else it is below this many errors of the outcome, which finite differences magnify. */
    private static final double GAP_IN_ERRORS = 1e4;

    /** A descent has joined a known minimum once every programme is within this fraction of its money there. */
    private static final double SAME_BASIN = 0.05;

    /** A programme with no money is assumed to keep its return over at least this fraction of its cap. */
    private static final double FIRST_GRANT = 0.05;

    /** The curvature is estimated anew once a programme's money grows by this factor. */
    private static final double FAR = 2;

    private static final double ARMIJO = 1e-4;
    private static final double DAMPING = 0.2;

    /** The least curvature assumed, as a fraction of that which would stop the steepest programme at the total. */
    private static final double MIN_CURVATURE = 1e-6;

    private static final int MAX_ITERATIONS = 100;
    private static final int MAX_BACKTRACKS = 15;
    private static final double BACKTRACK = 0.3;

    /** A programme is on a plateau if it loses this fraction of its money with no effect. */
    private static final double PLATEAU_PROBE = 1e-3;

    /** Halfway across, a plateau has risen by less than this fraction of its rise, and a gentle slope by half. */
    private static final double LEVEL = 0.25;

    private static final double PLATEAU_TOLERANCE = 1e-9;
    private static final int MAX_HALVINGS = 100;

    /**
     * Amounts above the minimums, and their outcome.
     *
     * @param settled whether the point is known to be a local minimum
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Point(double[] extra, double value, boolean settled) {}

    final SpendingResponse response;
    final BudgetSet set;
    final double typical;
    private final int size;

    /** A value below which the outcome is known not to go, or negative infinity. A descent that reaches it is over. */
    private final double floor;

    BudgetDescent(SpendingResponse response, BudgetSet set, double typical, double floor) {
        this.floor = floor;
        this.response = response;
        this.set = set;
        this.typical = typical;
        this.size = response.size();
    }

    double error(double value) {
        return ERROR * Math.abs(value) + ERROR_NEAR_ZERO * typical;
    }

    boolean improves(Point candidate, Point present) {
        return candidate.value < present.value - error(present.value);
    }

    /**
     * Descends from a point, and takes back money that buys nothing, to spend it elsewhere if that helps.
     *
     * @param known the end of another descent, at which this one ends too if it comes close
     */
    Point minimize(Point start, @Nullable Point known) {
        Point best = descend(start, known);
        for (int round = 0; round <= size; round++) {
            if (best.value <= floor) {
                return best;
            }
            Point trimmed = trim(best);
            if (Arrays.equals(trimmed.extra, best.extra)) {
                return best;
            }
            Point next = descend(trimmed, null);
            if (!improves(next, best)) {
                return trimmed;
            }
            best = next;
        }
        return new Point(best.extra, best.value, false);
    }

    /** Gives each programme that is on a plateau the least money that does as well. */
    Point trim(Point point) {
        double[] extra = point.extra.clone();
        double value = point.value;
        for (int i = 0; i < size; i++) {
            double slack = NO_EFFECT * Math.abs(value);
            double allowed = value + slack;
            double enough = extra[i] * (1 - PLATEAU_PROBE);
            if (extra[i] > 0 && response.at(extra, i, enough) <= allowed) {
                double tooLittle = 0;
                enough = response.at(extra, i, 0) <= allowed ? 0 : enough;
                for (int k = 0; k < MAX_HALVINGS && enough - tooLittle > PLATEAU_TOLERANCE * enough; k++) {
                    double middle = (tooLittle + enough) / 2;
                    if (response.at(extra, i, middle) <= allowed) {
                        enough = middle;
                    } else {
                        tooLittle = middle;
                    }
                }
                if (enough == 0 || response.at(extra, i, (enough + extra[i]) / 2) <= value + LEVEL * slack) {
                    extra[i] = enough;
                    value = response.at(extra);
                }
            }
        }
        return Arrays.equals(extra, point.extra) ? point : new Point(extra, value, point.settled);
    }

    FiniteDifference.Section section(Point point, int i) {
        return new FiniteDifference.Section(
                amount -> response.at(point.extra, i, amount),
                response.range(i),
                point.extra[i],
                point.value,
                error(point.value));
    }

    private Point descend(Point start, @Nullable Point known) {
        if (start.value <= floor) {
            return new Point(start.extra, start.value, true);
        }
        Point point = start;
        List<FiniteDifference> derivatives = differentiate(point);
        double[][] hessian = diagonal(point, derivatives);
        boolean fresh = true;
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            double[] gradient = gradient(derivatives);
            Point next = lineSearch(point, gradient, new BudgetQuadratic(set, point.extra, gradient, hessian).solve());
            if (next == null) {
                if (fresh || isStationary(point, gradient)) {
                    break;
                }
                hessian = diagonal(point, derivatives);
                fresh = true;
                continue;
            }
            if (next.value <= floor) {
                return new Point(next.extra, next.value, true);
            }
            if (known != null && joins(next, known)) {
                return known;
            }
            boolean stalled = !improves(next, point);
            if (stalled && iteration == 0 && isStationary(point, gradient)) {
                break;
            }
            derivatives = differentiate(next);
            fresh = isFar(point, next);
            if (fresh) {
                hessian = diagonal(next, derivatives);
            } else {
                update(hessian, minus(next.extra, point.extra), minus(gradient(derivatives), gradient));
            }
            point = next;
            if (stalled && isStationary(point, gradient(derivatives))) {
                break;
            }
        }
        return new Point(
                point.extra, point.value, isStationary(point, gradient(derivatives)) && isSmooth(point, derivatives));
    }

    /** Returns whether a step was too long to say anything about the curvature at its end. */
    private boolean isFar(Point from, Point to) {
        return IntStream.range(0, size).anyMatch(i -> to.extra[i] > FAR * from.extra[i]);
    }

    private boolean joins(Point point, Point known) {
        return known.settled
                && point.value >= known.value
                && IntStream.range(0, size)
                        .allMatch(i -> Math.abs(point.extra[i] - known.extra[i]) <= SAME_BASIN * known.extra[i]);
    }

    private List<FiniteDifference> differentiate(Point point) {
        return Lists.tabulate(
                size,
                i -> set.caps[i] == 0
                        ? new FiniteDifference(0, 0, 0, false)
                        : section(point, i).differentiate(set.caps[i]));
    }

    private static double[] gradient(List<FiniteDifference> derivatives) {
        return NumberArrays.map(derivatives, FiniteDifference::slope);
    }

    private boolean isStationary(Point point, double[] gradient) {
        double worth = IntStream.range(0, size)
                .mapToDouble(i -> Math.abs(gradient[i]) * point.extra[i])
                .sum();
        return set.gap(point.extra, gradient) <= GAP_TOLERANCE * worth + GAP_IN_ERRORS * error(point.value);
    }

    private boolean isSmooth(Point point, List<FiniteDifference> derivatives) {
        return IntStream.range(0, size).noneMatch(i -> section(point, i).hasKink(derivatives.get(i)));
    }

    /** Returns a positive diagonal Hessian, from the curvatures that came with the slopes. */
    private double[][] diagonal(Point point, List<FiniteDifference> derivatives) {
        double steepest = derivatives.stream()
                .mapToDouble(derivative -> Math.abs(derivative.slope()))
                .max()
                .orElseThrow();
        double[][] hessian = new double[size][size];
        for (int i = 0; i < size; i++) {
            FiniteDifference derivative = derivatives.get(i);
            // A return such as a square root is infinitely curved at 0, which would hold the programme there.
            double most = point.extra[i] > 0
                    ? Double.POSITIVE_INFINITY
                    : Math.abs(derivative.slope()) / (FIRST_GRANT * set.caps[i]);
            hessian[i][i] = Math.max(
                    Math.min(most, Math.abs(derivative.curvature())),
                    Math.max(Math.abs(derivative.slope()), MIN_CURVATURE * steepest) / set.total);
        }
        return hessian;
    }

    /** Returns a better point on the way to another, or null if there is none worth the step. */
    private @Nullable Point lineSearch(Point from, double[] gradient, double[] towards) {
        double[] step = minus(towards, from.extra);
        double expected = dot(gradient, step);
        double length = 1;
        for (int k = 0; k < MAX_BACKTRACKS && expected < 0; k++, length *= BACKTRACK) {
            double share = length;
            if (IntStream.range(0, size).allMatch(i -> share * Math.abs(step[i]) <= STEP_TOLERANCE * from.extra[i])) {
                return null;
            }
            double[] trial =
                    k == 0 ? towards : set.retract(NumberArrays.tabulate(size, i -> from.extra[i] + share * step[i]));
            double value = response.at(trial);
            // Close to the minimum the slopes still show the way when the values no longer do.
            double slack = k == 0 && -expected < error(from.value) ? error(from.value) : 0;
            if (value < from.value + ARMIJO * length * expected + slack) {
                return new Point(trial, value, false);
            }
        }
        return null;
    }

    /** Applies the BFGS update, damped so that the Hessian stays positive definite. */
    private void update(double[][] hessian, double[] step, double[] change) {
        double[] predicted = NumberArrays.tabulate(size, i -> dot(hessian[i], step));
        double assumed = dot(step, predicted);
        double found = dot(step, change);
        double weight = found >= DAMPING * assumed ? 1 : (1 - DAMPING) * assumed / (assumed - found);
        double[] damped = NumberArrays.tabulate(size, i -> weight * change[i] + (1 - weight) * predicted[i]);
        double curvature = dot(step, damped);
        if (assumed > 0 && curvature > 0) {
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < size; j++) {
                    hessian[i][j] += damped[i] * damped[j] / curvature - predicted[i] * predicted[j] / assumed;
                }
            }
        }
    }

    private static double[] minus(double[] a, double[] b) {
        return NumberArrays.tabulate(a.length, i -> a[i] - b[i]);
    }

    private static double dot(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
    }
}
