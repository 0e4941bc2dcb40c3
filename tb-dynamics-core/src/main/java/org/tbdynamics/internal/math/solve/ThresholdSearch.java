package org.tbdynamics.internal.math.solve;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Exceptions;

/**
 * Searches a parameter's range, outwards from its present value, for the nearest at which some ratio, such as R0, is 1.
 */
public final class ThresholdSearch {
    private static final int EVEN_STEPS = 64;
    private static final int HALVINGS = 52;
    private static final int MAX_EVALUATIONS = 5000;
    private static final double ROOT_TOLERANCE = 1e-15;

    /** A ratio further than this from 1 has jumped across it. */
    private static final double MAX_EXCESS = 1e-8;

    /** The ratio less 1, or NaN where the model is not allowed or has none. */
    private final DoubleUnaryOperator excess;

    /** Whether a jump to below 1 will do. */
    private final boolean below;

    private @Nullable TbDynamicsException failure;

    private ThresholdSearch(DoubleUnaryOperator ratio, boolean below) {
        this.below = below;
        excess = value -> {
            try {
                return ratio.applyAsDouble(value) - 1;
            } catch (TbDynamicsException e) {
                if (Thread.currentThread().isInterrupted()) {
                    throw e;
                }
                failure = e;
                return Double.NaN;
            }
        };
    }

    /** Returns that value, or nothing if the range holds none. */
    public static OptionalDouble of(DoubleUnaryOperator ratio, double present, double minimum, double maximum) {
        return new ThresholdSearch(ratio, false).search(present, minimum, maximum);
    }

    /**
     * Returns the nearest value at which a ratio that is now above 1 is no longer. If it finds none, and the ratio
     * could not be had somewhere, it throws.
     */
    public static OptionalDouble below(DoubleUnaryOperator ratio, double present, double minimum, double maximum) {
        ThresholdSearch search = new ThresholdSearch(ratio, true);
        OptionalDouble found = search.search(present, minimum, maximum);
        if (found.isEmpty() && search.failure != null) {
            throw Exceptions.numericalFailure("no value was found, but part of the range could not be tried,"
                    + " so narrow it: "
                    + search.failure.getMessage());
        }
        return found;
    }

    private OptionalDouble search(double present, double minimum, double maximum) {
        double start = Math.min(maximum, Math.max(minimum, present));
        double unit = present == 0 ? 1 : Math.abs(present);
        // Ratios grow with the distance: 9% near the present value, and up to 1e60 times it in all.
        DoubleStream ratios = IntStream.rangeClosed(-150, 150)
                .mapToDouble(i -> unit * Math.exp(0.085 * i + 3.7e-5 * i * i * i))
                .flatMap(x -> DoubleStream.of(x, -x));
        DoubleStream even =
                IntStream.range(0, EVEN_STEPS).mapToDouble(i -> minimum + (maximum - minimum) * i / EVEN_STEPS);
        double[] grid = Stream.of(ratios, even, DoubleStream.of(0, start, minimum, maximum))
                .flatMapToDouble(part -> part)
                .filter(x -> x >= minimum && x <= maximum && Double.isFinite(x))
                .sorted()
                .distinct()
                .toArray();
        int at = Arrays.binarySearch(grid, start);
        OptionalDouble down = first(grid, at, -1);
        OptionalDouble up = first(grid, at, 1);
        if (down.isEmpty() || up.isEmpty()) {
            return down.isEmpty() ? up : down;
        }
        return Math.abs(up.getAsDouble() - present) < Math.abs(down.getAsDouble() - present) ? up : down;
    }

    private OptionalDouble first(double[] grid, int start, int direction) {
        double[] outwards = IntStream.iterate(start, i -> i >= 0 && i < grid.length, i -> i + direction)
                .mapToDouble(i -> grid[i])
                .toArray();
        return RootScan.first(outwards, excess, this::root);
    }

    /** Returns nothing if the ratio stays on one side, or jumps across 1 without taking that value. */
    private OptionalDouble root(double from, double to) {
        if (below && excess.applyAsDouble(from) <= 0) {
            return OptionalDouble.of(from);
        }
        if (below) {
            return excess.applyAsDouble(to) <= 0
                    ? OptionalDouble.of(
                            Bisection.boundary(value -> excess.applyAsDouble(value) <= 0, from, to, HALVINGS))
                    : OptionalDouble.empty();
        }
        if (!(excess.applyAsDouble(from) * excess.applyAsDouble(to) <= 0)) {
            return OptionalDouble.empty();
        }
        double root = new BrentSolver(ROOT_TOLERANCE, Double.MIN_NORMAL, 0)
                .solve(MAX_EVALUATIONS, excess::applyAsDouble, Math.min(from, to), Math.max(from, to));
        return Math.abs(excess.applyAsDouble(root)) < MAX_EXCESS ? OptionalDouble.of(root) : OptionalDouble.empty();
    }
}
