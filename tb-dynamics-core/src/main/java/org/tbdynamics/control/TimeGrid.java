package org.tbdynamics.control;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.internal.util.Exceptions;

/** The intervals on which the controls are constant, and the Runge-Kutta steps within them. Immutable. */
final class TimeGrid {
    private static final int MAX_STEPS = 300_000;
    private static final int MAX_IMPLICIT_STEPS = 70_000;
    private static final double ROUNDING = 1e-9;

    /** An even node gives way to a jump that is within this fraction of an interval. */
    private static final double MIN_GAP = 1e-3;

    /** A span below this fraction of the times around it counts as an instant. */
    static final double MIN_WIDTH = 1e-9;

    /** The ends of the intervals. */
    final double[] nodes;
    /** The ends of the steps. */
    final double[] times;
    /** The interval of each step. */
    final int[] intervals;

    /** The times inside the horizon at which a rate, a cost or a limit may jump. Each is a node. */
    final double[] breakpoints;

    final double longestStep;

    /** Whether the steps are those of {@link RadauStep}, and not of the classical method. */
    final boolean implicit;

    private TimeGrid(double[] nodes, double[] breakpoints, double longestStep, boolean implicit) {
        this.implicit = implicit;
        this.breakpoints = breakpoints;
        this.nodes = nodes;
        this.longestStep = longestStep;
        int allowed = implicit ? MAX_IMPLICIT_STEPS : MAX_STEPS;
        if (span() / longestStep + nodes.length > allowed) {
            throw Exceptions.limitExceeded("the problem needs more than " + allowed
                    + " steps: the model changes too fast for so long a horizon, or blows up, or a cost is not"
                    + " finite");
        }
        int[] counts = IntStream.range(0, size())
                .map(k -> (int) Math.max(1, Math.ceil(width(k) / longestStep - ROUNDING)))
                .toArray();
        intervals = IntStream.range(0, size())
                .flatMap(k -> IntStream.range(0, counts[k]).map(i -> k))
                .toArray();
        times = subdivided(k -> counts[k]);
    }

    /** Divides a span evenly, and again at each jump in time. */
    static TimeGrid of(double from, double until, int count, double[] jumps) {
        double width = (until - from) / count;
        DoubleStream even = IntStream.range(1, count)
                .mapToDouble(k -> from + width * k)
                .filter(time -> Arrays.stream(jumps).noneMatch(jump -> Math.abs(jump - time) < MIN_GAP * width));
        return new TimeGrid(
                Stream.of(DoubleStream.of(from, until), even, Arrays.stream(jumps))
                        .flatMapToDouble(part -> part)
                        .sorted()
                        .distinct()
                        .toArray(),
                jumps,
                width,
                false);
    }

    int size() {
        return nodes.length - 1;
    }

    double span() {
        return nodes[size()] - nodes[0];
    }

    double width(int interval) {
        return nodes[interval + 1] - nodes[interval];
    }

    double length(int step) {
        return times[step + 1] - times[step];
    }

    /** Returns the first time inside a step, at which a jump at its start has been made. */
    double afterStart(int step) {
        return Math.min(Math.nextUp(times[step]), beforeEnd(step));
    }

    /** Returns the last time before the end of a step. */
    double beforeEnd(int step) {
        return Math.nextDown(times[step + 1]);
    }

    /** Returns a grid with other intervals, which keep the breakpoints as nodes. */
    TimeGrid withNodes(double[] others) {
        return new TimeGrid(others, breakpoints, longestStep, implicit);
    }

    /** Divides each interval into a number of equal parts, unless it is as short as an instant. */
    TimeGrid split(IntUnaryOperator parts) {
        double shortest = Math.max(MIN_WIDTH * span(), 64 * Math.ulp(Math.abs(nodes[0]) + span()));
        return withNodes(subdivided(k -> width(k) < shortest ? 1 : parts.applyAsInt(k)));
    }

    /** Returns the nodes, with the times that cut each interval into a number of equal parts. */
    private double[] subdivided(IntUnaryOperator parts) {
        DoubleStream.Builder cuts = DoubleStream.builder();
        for (int k = 0; k < size(); k++) {
            int count = parts.applyAsInt(k);
            for (int i = 0; i < count; i++) {
                cuts.add(nodes[k] + width(k) * i / count);
            }
        }
        return cuts.add(nodes[size()]).build().toArray();
    }

    /** Shortens the steps by a factor, and keeps the intervals. */
    TimeGrid finer(int factor) {
        double longest = IntStream.range(0, intervals.length)
                .mapToDouble(i -> times[i + 1] - times[i])
                .max()
                .orElseThrow();
        return new TimeGrid(nodes, breakpoints, longest / factor, implicit);
    }

    /** Returns a grid with the same intervals, and about this many implicit steps or one for each interval. */
    TimeGrid withImplicitSteps(int count) {
        return new TimeGrid(nodes, breakpoints, span() / count, true);
    }

    /** Carries values that are constant between some times, several for each, over to other times. */
    static double[] carry(double[] values, double[] from, double[] to) {
        int each = values.length / (from.length - 1);
        double[] carried = new double[each * (to.length - 1)];
        for (int k = 0; k + 1 < to.length; k++) {
            int found = Arrays.binarySearch(from, Math.min(Math.nextDown(to[k + 1]), to[k] + (to[k + 1] - to[k]) / 2));
            System.arraycopy(
                    values, each * Math.min(from.length - 2, found >= 0 ? found : -found - 2), carried, each * k, each);
        }
        return carried;
    }
}
