package org.tbdynamics.io.plot;

import java.util.Arrays;
import java.util.List;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.TimeSeries;

/**
 * One series of marks. NaN breaks a line, and an infinite coordinate stands for the end of its axis.
 *
 * @param label its entry in the legend, or empty for none
 * @param group layers of one group share a colour; the empty group is drawn in ink
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, compared or given out.
record Layer(Mark mark, String label, String group, double[] x, double[] y) {
    /** How a layer is drawn, in the order from back to front. */
    enum Mark {
        SHADE,
        BAND,
        BAR,
        GUIDE,
        WHISKER,
        LINE,
        DASHED,
        DOT,
        DIAMOND,
        SQUARE,
        TRIANGLE;

        boolean isArea() {
            return this == SHADE || this == BAND || this == BAR;
        }

        boolean isPoint() {
            return compareTo(DOT) >= 0;
        }
    }

    /** Takes points whose first two coordinates are x and y. */
    static Layer of(Mark mark, String label, String group, List<double[]> points) {
        return new Layer(
                mark,
                label,
                group,
                points.stream().mapToDouble(point -> point[0]).toArray(),
                points.stream().mapToDouble(point -> point[1]).toArray());
    }

    static Layer of(Mark mark, String label, String group, TimeSeries series) {
        return new Layer(mark, label, group, series.times(), series.values());
    }

    /** Returns the polygon between two series. */
    static Layer band(String label, String group, TimeSeries low, TimeSeries high) {
        double[] times = low.times();
        double[] lows = low.values();
        double[] highs = high.values();
        if (!Arrays.equals(times, high.times())) {
            throw new TbDynamicsException("the two edges of a band must have the same times");
        }
        int count = times.length;
        double[] x = new double[2 * count];
        double[] y = new double[2 * count];
        for (int i = 0; i < count; i++) {
            if (lows[i] > highs[i]) {
                throw new TbDynamicsException(
                        "the low edge of a band is above its high edge at t = " + Numbers.brief(times[i]));
            }
            x[i] = times[i];
            y[i] = lows[i];
            x[2 * count - 1 - i] = times[i];
            y[2 * count - 1 - i] = highs[i];
        }
        return new Layer(Mark.BAND, label, group, x, y);
    }

    static Layer level(String label, double value) {
        return new Layer(
                Mark.GUIDE, label, "", new double[] {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY}, new double[] {
                    value, value
                });
    }

    static Layer upright(Mark mark, String label, double value) {
        return new Layer(mark, label, "", new double[] {value, value}, new double[] {
            Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY
        });
    }

    Layer through(List<double[]> points) {
        return of(mark, label, group, points);
    }

    Layer transposed() {
        return new Layer(mark, label, group, y, x);
    }

    Layer labelled(String other) {
        return new Layer(mark, other, group, x, y);
    }
}
