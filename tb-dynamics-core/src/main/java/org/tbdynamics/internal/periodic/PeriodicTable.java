package org.tbdynamics.internal.periodic;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tbdynamics.internal.compiler.ir.PiecewisePolynomial;
import org.tbdynamics.internal.util.text.Numbers;

/** A table that may repeat from its first point to its last. Outside them it is constant, and is not read. */
final class PeriodicTable {
    /** Two values agree if they differ by no more than this fraction of the table's largest. */
    private static final double VALUE_TOLERANCE = 1e-8;

    /** Two times are one if they differ by no more than this fraction of the period. */
    private static final double TIME_TOLERANCE = 1e-9;

    /** Four points fix a cubic. */
    private static final int POINTS_PER_PIECE = 4;

    private final PiecewisePolynomial table;
    private final double[] knots;
    private final double largest;

    /** The number of pieces at each end whose slopes, for want of a neighbour, differ from those a period away. */
    private final int oneSided;

    PeriodicTable(PiecewisePolynomial table) {
        this.table = table;
        knots = table.knots().toArray();
        largest = Math.max(
                Math.abs(table.coefficients(0)[0]),
                table.knots().map(knot -> Math.abs(table.at(knot))).max().orElse(0));
        oneSided = knots.length > 2 && table.coefficients(1).length > 2 ? 1 : 0;
    }

    boolean isConstant() {
        return Arrays.stream(knots).allMatch(knot -> table.at(knot) == table.coefficients(0)[0]);
    }

    /** Returns the times between which a period may be read: clear of the ends of a cubic table, if they can be. */
    double[] range(double period) {
        int last = knots.length - 1;
        int skipped = spans(knots[oneSided], knots[last - oneSided], period) ? oneSided : 0;
        return new double[] {knots[skipped], knots[last - skipped]};
    }

    static boolean spans(double from, double until, double period) {
        return until - from >= (1 - TIME_TOLERANCE) * period;
    }

    /** Says why the table does not repeat, if it does not. */
    Optional<String> problem(double period) {
        if (isConstant()) {
            return Optional.empty();
        }
        double first = knots[0];
        double last = knots[knots.length - 1];
        if (!spans(first, last, period)) {
            return Optional.of("runs only from t = " + Numbers.brief(first) + " to " + Numbers.brief(last)
                    + "; it must cover a whole period, with its first value again at t = "
                    + Numbers.brief(first + period));
        }
        double slack = TIME_TOLERANCE * period;
        DoubleStream atKnots = Arrays.stream(knots)
                .flatMap(knot -> DoubleStream.of(knot, knot - period))
                .filter(time -> time >= first - slack && time + period <= last + slack)
                .sorted();
        return DoubleStream.concat(atKnots, betweenKnots(period))
                .filter(time -> Math.abs(near(time, slack) - near(time + period, slack)) > VALUE_TOLERANCE * largest)
                .mapToObj(time -> "is " + Numbers.exact(near(time, slack)) + " at t = " + Numbers.brief(time) + " but "
                        + Numbers.exact(near(time + period, slack)) + " one period later")
                .findFirst();
    }

    /** Steps and straight lines that agree at the knots agree everywhere. Cubics need not. */
    private DoubleStream betweenKnots(double period) {
        double end = knots[knots.length - 1 - oneSided] - period;
        return IntStream.range(oneSided, oneSided == 0 ? 0 : knots.length - 1)
                .boxed()
                .flatMapToDouble(piece -> IntStream.range(1, POINTS_PER_PIECE)
                        .mapToDouble(k -> knots[piece] + (knots[piece + 1] - knots[piece]) * k / POINTS_PER_PIECE))
                .filter(time -> time < end);
    }

    /** Returns the value at a time, or at the knot that only rounding puts after it. */
    private double near(double time, double slack) {
        int found = Arrays.binarySearch(knots, time);
        int next = found >= 0 ? found : -found - 1;
        return table.at(next < knots.length && knots[next] - time <= slack ? knots[next] : time);
    }
}
