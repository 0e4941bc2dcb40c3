package org.tbdynamics.calibration;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.uncertainty.Interval;

/**
 * Computes a profile likelihood. One input is stepped away from its estimate in each direction, and the others are
 * fitted anew, until the likelihood ratio passes its 95% threshold. For one thread.
 */
final class ProfileLikelihood {
    private static final double MIN_STRIDE_FRACTION = 1e-4;

    private static final double MIN_RISE = 1e-9;

    private static final int MAX_STEPS = 80;

    /** The walk is in the root of the rise, which is linear in the input for a normal likelihood. */
    private static final double STRIDE = 0.7;

    private static final double ACCURACY = 2e-3;

    private record End(double value, boolean open) {}

    private final Objective objective;
    private final List<Objective.Point> optima;
    private final int input;
    private final ParameterTransform axis;
    private final double limit;
    private final TreeMap<Double, Double> rises = new TreeMap<>();
    private Objective.Point lowest;
    private boolean blocked;
    private boolean lastBlocked;

    /** Takes the results of all the starts, the best first. */
    ProfileLikelihood(Objective objective, List<Objective.Point> optima, int input) {
        this.objective = objective;
        this.optima = optima;
        this.lowest = optima.get(0);
        this.input = input;
        this.axis = objective.axis(input);
        this.limit = Math.sqrt(threshold(objective));
    }

    /** Returns the chi-squared limit or, if noise is estimated, the limit that is exact for a linear model. */
    static double threshold(Objective objective) {
        if (objective.likelihood().groups() == 0) {
            return Statistics.Z_95 * Statistics.Z_95;
        }
        double t = new TDistribution(objective.freedom()).inverseCumulativeProbability(0.975);
        return objective.likelihood().size() * Math.log1p(t * t / objective.freedom());
    }

    Profile run() {
        End low = walk(-1);
        End high = walk(1);
        return new Profile(
                objective.start().inputs().names().get(input),
                Lists.map(rises.entrySet(), entry -> new Profile.Point(entry.getKey(), entry.getValue())),
                limit * limit,
                new Interval(low.value, high.value),
                low.open,
                high.open,
                blocked);
    }

    /** Returns the best point that the walk has met. */
    Objective.Point lowest() {
        return lowest;
    }

    private End walk(int side) {
        // Another start may have ended further out, in a valley of its own that fits as well.
        Objective.Point inside = optima.stream()
                .filter(point -> point.cost - optima.get(0).cost < limit * limit / 2)
                .max(Comparator.comparingDouble(point -> side * point.coordinates[input]))
                .orElseThrow();
        record(optima.get(0));
        record(inside);
        double longest = (axis.high() - axis.low()) / 8;
        double stride = Math.min(longest, STRIDE * inside.standardError(input));
        double shortest = MIN_STRIDE_FRACTION * stride;
        Objective.Point earlier = inside;
        for (int step = 0; step < MAX_STEPS && stride > shortest; step++) {
            double target = axis.clamp(inside.coordinates[input] + side * stride);
            if (target == inside.coordinates[input]) {
                break;
            }
            Objective.Point next = hold(target, earlier, inside).orElse(null);
            if (next == null) {
                stride /= 4;
            } else if (root(next) >= limit) {
                Objective.Point[] ends = {inside, next};
                Optional<End> crossing = narrow(ends);
                if (crossing.isPresent()) {
                    blocked |= lastBlocked;
                    return crossing.get();
                }
                earlier = inside;
                inside = ends[0];
                stride /= 2;
            } else {
                stride =
                        Math.min(longest, stride * Math.min(4, STRIDE / Math.max(MIN_RISE, root(next) - root(inside))));
                earlier = inside;
                inside = next;
            }
        }
        boolean atEnd = inside.coordinates[input] == (side < 0 ? axis.low() : axis.high());
        blocked |= !atEnd;
        return new End(inside.values[input], atEnd);
    }

    /**
     * Closes in on the limit from a point on each side. It gives nothing if the outer one fits after all when
     * approached more gently.
     */
    private Optional<End> narrow(Objective.Point[] ends) {

        for (int step = 0; step < MAX_STEPS / 4; step++) {
            double fraction = step % 3 == 2 ? 0.5 : (limit - root(ends[0])) / (root(ends[1]) - root(ends[0]));
            double width = ends[1].coordinates[input] - ends[0].coordinates[input];
            double target = ends[0].coordinates[input] + Math.max(fraction, 0.01) * width;
            Objective.Point next = hold(target, ends[1], ends[0]).orElse(ends[1]);
            if (Math.abs(root(next) - limit) < ACCURACY) {
                return Optional.of(new End(next.values[input], false));
            }
            ends[root(next) < limit ? 0 : 1] = next;
            if (step % 6 == 5
                    && hold(ends[1].coordinates[input], ends[0], ends[0])
                            .filter(again -> root(again) < limit)
                            .map(again -> ends[0] = again)
                            .isPresent()) {
                return Optional.empty();
            }
        }
        return Optional.of(new End(ends[1].values[input], false));
    }

    /** Fits the other inputs, from the better of a point and the line through it and another. */
    private Optional<Objective.Point> hold(double coordinate, Objective.Point other, Objective.Point from) {
        double distance = from.coordinates[input] - other.coordinates[input];
        return DoubleStream.of(distance == 0 ? 0 : (coordinate - from.coordinates[input]) / distance, 0)
                .distinct()
                .mapToObj(fraction -> NumberArrays.tabulate(objective.size(), i -> {
                    double moved = from.coordinates[i] + fraction * (from.coordinates[i] - other.coordinates[i]);
                    return i == input ? coordinate : objective.axis(i).clamp(moved);
                }))
                .flatMap(guess -> objective.tryAt(guess, reason -> {}).stream())
                .min(Comparator.comparingDouble(point -> point.cost))
                .map(guess -> {
                    BoundedLevenbergMarquardt search = new BoundedLevenbergMarquardt(objective, guess, input).run(true);
                    lastBlocked = search.blocked != null;
                    return record(search.best);
                });
    }

    private Objective.Point record(Objective.Point point) {
        lowest = point.cost < lowest.cost ? point : lowest;
        rises.merge(point.values[input], 2 * (point.cost - optima.get(0).cost), Math::min);
        return point;
    }

    private double root(Objective.Point point) {
        return Math.sqrt(2 * Math.max(0, point.cost - optima.get(0).cost));
    }
}
