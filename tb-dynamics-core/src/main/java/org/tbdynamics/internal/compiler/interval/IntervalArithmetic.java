package org.tbdynamics.internal.compiler.interval;

import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.compiler.ir.PiecewisePolynomial;
import org.tbdynamics.internal.compiler.ir.Primitives;
import org.tbdynamics.internal.math.function.Interval;

/** The operations of a graph on intervals. */
public final class IntervalArithmetic {
    private static final Interval UNDECIDED = new Interval(0, 1);

    private IntervalArithmetic() {}

    /** Encloses the results of an operation. Operands that it does not have repeat the first. */
    public static Interval apply(Op op, Interval a, Interval b, Interval c) {
        if (op == Op.SELECT) {
            return a.isPoint() || !a.holdsZero()
                    ? (a.low() == 0 ? c : b)
                    : Interval.hull(b.low(), b.high(), c.low(), c.high());
        }
        if ((a.isPoint() && b.isPoint()) || Double.isNaN(a.low()) || Double.isNaN(b.low())) {
            return Interval.of(op.apply(a.low(), b.low(), 0));
        }
        return switch (op) {
            case ADD, SUBTRACT, MULTIPLY, NEGATE, MIN, MAX -> corners(op, a, b);
            case LESS, LESS_OR_EQUAL -> new Interval(op.apply(a.high(), b.low(), 0), op.apply(a.low(), b.high(), 0));
            case EQUAL -> a.high() < b.low() || b.high() < a.low() ? Interval.of(0) : UNDECIDED;
            case DIVIDE -> b.holdsZero() ? Interval.ANY : corners(op, a, b);
            case PER_HEAD ->
                a.low() < Primitives.EMPTY && a.high() > -Primitives.EMPTY ? Interval.ANY : corners(op, a, b);
            case POWER -> power(a, b);
            default -> op.function().image(a);
        };
    }

    /** Encloses a table's values between two times. Every kind of table is monotonic between its knots. */
    static Interval table(PiecewisePolynomial table, double from, double until) {
        double first = table.at(from);
        double last = table.at(until);
        double low = Math.min(first, last);
        double high = Math.max(first, last);
        for (int piece = table.piece(from), end = table.piece(until); piece < end; piece++) {
            double before = table.at(Math.nextDown(table.end(piece)));
            double after = table.at(table.end(piece));
            low = Math.min(low, Math.min(before, after));
            high = Math.max(high, Math.max(before, after));
        }
        return new Interval(low, high);
    }

    /** Encloses x * x, which is never negative. */
    static Interval square(Interval x) {
        return with(apply(Op.POWER, x, Interval.of(2), x), x.low() * x.low(), x.high() * x.high());
    }

    private static Interval with(Interval x, double first, double second) {
        return Double.isNaN(x.low()) ? x : Interval.hull(x.low(), x.high(), first, second);
    }

    private static Interval power(Interval base, Interval exponent) {
        Interval corners = corners(Op.POWER, base, exponent);
        if (base.low() >= 0) {
            return corners;
        }
        if (!exponent.isPoint() || (base.holdsZero() && exponent.low() < 0)) {
            return Interval.ANY;
        }
        if (base.high() < 0 && exponent.low() != Math.rint(exponent.low())) {
            return Interval.of(Double.NaN);
        }
        return base.holdsZero() ? with(corners, 0, 0) : corners;
    }

    private static Interval corners(Op op, Interval a, Interval b) {
        return Interval.hull(
                op.apply(a.low(), b.low(), 0),
                op.apply(a.low(), b.high(), 0),
                op.apply(a.high(), b.low(), 0),
                op.apply(a.high(), b.high(), 0));
    }
}
