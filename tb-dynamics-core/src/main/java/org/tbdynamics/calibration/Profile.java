package org.tbdynamics.calibration;

import java.util.List;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.uncertainty.Interval;

/**
 * How well the data can be fitted with one input held at each of some values, and all the others free. See Raue and
 * others, 2009, "Structural and practical identifiability analysis of partially observed dynamical models by exploiting
 * the profile likelihood".
 *
 * @param input the input that is held
 * @param points the values tried, ascending
 * @param threshold the greatest rise that the data allow, at 95%
 * @param interval the values whose rise is within that
 * @param openBelow whether the interval ends only because the input can go no lower
 * @param openAbove whether it ends only because the input can go no higher
 * @param blocked whether values at which the model fails, such as a constraint on several inputs, may have cut it short
 */
public record Profile(
        String input,
        List<Point> points,
        double threshold,
        Interval interval,
        boolean openBelow,
        boolean openAbove,
        boolean blocked) {
    /** A value, and twice the log-likelihood that is lost by holding the input there. */
    public record Point(double value, double rise) {}

    /** Copies the points. */
    public Profile {
        points = List.copyOf(points);
    }

    /** Returns a row for each point. */
    public ResultTable table() {
        return new ResultTable(
                List.of(input, "rise"), Lists.map(points, point -> List.<Object>of(point.value, point.rise)));
    }

    @Override
    public String toString() {
        return input + ": " + interval + (openBelow ? ", open below" : "") + (openAbove ? ", open above" : "")
                + (blocked ? ", perhaps cut short" : "");
    }
}
