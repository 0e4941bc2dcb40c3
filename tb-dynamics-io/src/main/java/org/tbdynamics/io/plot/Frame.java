package org.tbdynamics.io.plot;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.calendar.Timeline;

/**
 * A plot's size and axes.
 *
 * @param timeline how times stand for dates, if a series in the plot is dated
 * @param across the range of the horizontal axis, if it is set
 * @param up the range of the vertical axis, if it is set
 */
record Frame(
        int width,
        int height,
        boolean logarithmic,
        @Nullable Timeline timeline,
        @Nullable AxisRange across,
        @Nullable AxisRange up) {
    static final Frame USUAL = new Frame(720, 380, false, null, null, null);

    /** About a pixel, as a fraction of the width of a curve. */
    private static final double TAIL = 1e-3;

    Frame {
        if (width < 280 || height < 180 || width > 4000 || height > 4000) {
            throw new TbDynamicsException(
                    "a plot's size must be from 280 by 180 to 4000 by 4000, not " + width + " by " + height);
        }
        if (logarithmic && up != null && up.low() <= 0) {
            throw new TbDynamicsException("the range of a logarithmic axis must start above 0, not at " + up.low());
        }
    }

    Frame sized(int newWidth, int newHeight) {
        return new Frame(newWidth, newHeight, logarithmic, timeline, across, up);
    }

    Frame inLogarithms() {
        return new Frame(width, height, true, timeline, across, up);
    }

    Frame dated(@Nullable Timeline other) {
        return new Frame(width, height, logarithmic, other, across, up);
    }

    Frame within(@Nullable AxisRange horizontal, @Nullable AxisRange vertical) {
        return new Frame(width, height, logarithmic, timeline, horizontal, vertical);
    }

    /** Cuts a chart to the ranges, and takes out of the legend each layer of which nothing is then drawn. */
    Chart crop(Chart chart) {
        return chart.showing(chart.layers().stream().map(this::crop).toList());
    }

    private Layer crop(Layer whole) {
        Layer layer =
                across == null ? whole : across.clip(whole.transposed(), false).transposed();
        if (up != null) {
            layer = up.clip(layer, logarithmic);
        } else if (logarithmic && (layer.mark() == Layer.Mark.LINE || layer.mark() == Layer.Mark.DASHED)) {
            layer = withoutTails(layer);
        }
        return isDrawn(layer) ? layer : layer.labelled("");
    }

    /** A curve that ends at zero falls through any number of decades in its last pixel, which would fill the axis. */
    private static Layer withoutTails(Layer layer) {
        double[] x = layer.x();
        double[] y = layer.y().clone();
        DoubleSummaryStatistics span = Arrays.stream(x).filter(Double::isFinite).summaryStatistics();
        double pixel = TAIL * (span.getMax() - span.getMin());
        for (int step : new int[] {1, -1}) {
            int end = step > 0 ? 0 : y.length - 1;
            if (y.length > 2 && y[end] == 0) {
                int i = end + step;
                while (i + step >= 0
                        && i + step < y.length
                        && y[i] < y[i + step]
                        && Math.abs(x[i + step] - x[end]) < pixel) {
                    y[i] = Double.NaN;
                    i += step;
                }
            }
        }
        return new Layer(layer.mark(), layer.label(), layer.group(), x, y);
    }

    private boolean isDrawn(Layer layer) {
        int needed = layer.mark().isPoint() || layer.mark().isArea() ? 1 : 2;
        int run = 0;
        for (int i = 0; i < layer.y().length && run < needed; i++) {
            double y = layer.y()[i];
            run = Double.isNaN(y) || (logarithmic && y <= 0 && Double.isFinite(y)) ? 0 : run + 1;
        }
        return run == needed;
    }
}
