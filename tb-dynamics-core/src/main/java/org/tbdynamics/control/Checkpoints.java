package org.tbdynamics.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tbdynamics.internal.util.Indexing;

/**
 * The times at which a grid imposes the limits: the end of every step, its start too if a limit involves a control, and
 * before, at and after each breakpoint. The start and the end of the horizon count as breakpoints. Immutable.
 */
final class Checkpoints {
    /** Where a checkpoint lies in its step. */
    enum Kind {
        AT_BREAKPOINT,
        AFTER_BREAKPOINT,
        AFTER_START,
        BEFORE_END,
        BEFORE_BREAKPOINT,
        AT_HORIZON;

        /** Returns 0 at the start of a step and 1 at its end. */
        int side() {
            return compareTo(BEFORE_END) < 0 ? 0 : 1;
        }

        boolean isInstant() {
            return this == AT_BREAKPOINT || this == AT_HORIZON;
        }
    }

    private record Point(int step, Kind kind, double time, double weight) {}

    private final List<Point> points = new ArrayList<>();
    private final int[] first;

    Checkpoints(TimeGrid grid, boolean limited, boolean controlled) {
        int steps = grid.intervals.length;
        first = new int[steps + 1];
        double[] breakpoints = grid.breakpoints;
        for (int step = 0; step < steps && limited; step++) {
            double start = grid.times[step];
            double end = grid.times[step + 1];
            double fraction = (end - start) / grid.span();
            // A multiplier can be a point mass at a breakpoint, so its weight must not shrink with the step.
            double mass = 1.0 / (breakpoints.length + 2);
            if (step == 0 || Arrays.binarySearch(breakpoints, start) >= 0) {
                points.add(new Point(step, Kind.AT_BREAKPOINT, start, mass));
                points.add(new Point(step, Kind.AFTER_BREAKPOINT, grid.afterStart(step), mass));
            } else if (controlled) {
                points.add(new Point(step, Kind.AFTER_START, grid.afterStart(step), fraction));
            }
            if (step + 1 == steps || Arrays.binarySearch(breakpoints, end) >= 0) {
                points.add(new Point(step, Kind.BEFORE_BREAKPOINT, grid.beforeEnd(step), mass));
            } else {
                points.add(new Point(step, Kind.BEFORE_END, grid.beforeEnd(step), fraction));
            }
            if (step + 1 == steps) {
                points.add(new Point(step, Kind.AT_HORIZON, end, mass));
            }
            first[step + 1] = points.size();
        }
    }

    int count() {
        return points.size();
    }

    /** Returns the first checkpoint of a step; its last comes just before the first of the next. */
    int first(int step) {
        return first[step];
    }

    int step(int point) {
        return points.get(point).step;
    }

    Kind kind(int point) {
        return points.get(point).kind;
    }

    double time(int point) {
        return points.get(point).time;
    }

    double weight(int point) {
        return points.get(point).weight;
    }

    /** Returns, for each checkpoint, the nearest of its kind among some others. */
    int[] nearestIn(Checkpoints others) {
        int[] nearest = new int[count()];
        for (Kind kind : Kind.values()) {
            int[] candidates = Indexing.where(others.count(), point -> others.kind(point) == kind);
            int next = 0;
            for (int point = 0; point < count() && candidates.length > 0; point++) {
                if (kind(point) == kind) {
                    while (next + 1 < candidates.length
                            && others.time(candidates[next + 1]) - time(point)
                                    < time(point) - others.time(candidates[next])) {
                        next++;
                    }
                    nearest[point] = candidates[next];
                }
            }
        }
        return nearest;
    }
}
