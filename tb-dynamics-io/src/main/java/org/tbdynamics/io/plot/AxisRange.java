package org.tbdynamics.io.plot;

import java.util.ArrayList;
import java.util.List;
import org.tbdynamics.TbDynamicsException;

/** The values that an axis is set to show. */
record AxisRange(double low, double high) {
    AxisRange {
        if (!(low < high) || !Double.isFinite(high - low)) {
            throw new TbDynamicsException("an axis needs a finite range from low to high, not " + low + " to " + high);
        }
        if (AxisScale.isFlat(low, high)) {
            throw new TbDynamicsException("the range from " + low + " to " + high + " is too narrow for an axis");
        }
    }

    /** Returns the part of a layer whose heights are in range. Lines and areas end where they cross a limit. */
    Layer clip(Layer layer, boolean logarithmic) {
        List<double[]> points = new ArrayList<>();
        for (int i = 0; i < layer.y().length; i++) {
            double y = layer.y()[i];
            if (Double.isInfinite(y)) {
                y = y < 0 ? low : high;
            } else if (logarithmic && y <= 0) {
                y = layer.mark().isArea() ? low : Double.NaN;
            }
            points.add(new double[] {layer.x()[i], y});
        }
        return layer.through(cut(cut(points, layer.mark(), low, 1, logarithmic), layer.mark(), high, -1, logarithmic));
    }

    /** Keeps what is on one side of a limit, by Sutherland and Hodgman's method. */
    private static List<double[]> cut(
            List<double[]> points, Layer.Mark mark, double limit, int side, boolean logarithmic) {
        List<double[]> kept = new ArrayList<>();
        for (int i = 0; i < points.size(); i++) {
            double[] here = points.get(i);
            double[] before = points.get(i > 0 ? i - 1 : mark.isArea() ? points.size() - 1 : 0);
            if (!mark.isPoint() && Math.signum(before[1] - limit) * Math.signum(here[1] - limit) < 0) {
                double fraction = logarithmic
                        ? Math.log(limit / before[1]) / Math.log(here[1] / before[1])
                        : (limit - before[1]) / (here[1] - before[1]);
                double x = before[0] == here[0] ? here[0] : before[0] + fraction * (here[0] - before[0]);
                kept.add(new double[] {x, limit});
            }
            if (side * (here[1] - limit) >= 0 && !Double.isNaN(here[0])) {
                kept.add(here);
            } else if (!mark.isArea() && !kept.isEmpty()) {
                kept.add(new double[] {Double.NaN, Double.NaN});
            }
        }
        return kept;
    }
}
