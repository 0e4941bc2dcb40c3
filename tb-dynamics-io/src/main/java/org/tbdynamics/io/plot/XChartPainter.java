package org.tbdynamics.io.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Rectangle;
import java.awt.geom.AffineTransform;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.internal.calendar.Timeline;

/** Lays out and paints a chart with XChart. */
final class XChartPainter {
    /** Okabe and Ito's colours, which readers with any common colour blindness tell apart, less the pale yellow. */
    private static final int[] PALETTE = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000};

    /** From yellow through green to a blue on which a line in ink still shows. */
    private static final int[] SHADES = {0xFBF3B9, 0x7FCDBB, 0x2C6FB0};

    private static final float[][] DASHES = {{7, 5}, {2, 4}, {10, 4, 2, 4}};
    private static final Color INK = new Color(0x24303C);
    private static final Color GREY = new Color(0x66717D);
    private static final int CROWDED = 60;
    private static final int ROW = 24;
    private static final int LEGEND_ROW = 22;
    private static final int MAX_ENTRY_LENGTH = 32;

    private final Chart chart;
    private final Drawing drawing;
    private final XYChart canvas;
    private final Font font = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
    private final List<String> groups;
    private final List<String> entries;
    private final boolean legendBelow;

    private XChartPainter(Chart chart, int width, int height) {
        this.chart = chart;
        this.groups = chart.layers().stream()
                .map(Layer::group)
                .filter(group -> !group.isEmpty())
                .distinct()
                .toList();
        this.entries = chart.entries();
        this.legendBelow = !chart.isShaded()
                && entries.stream()
                                .mapToDouble(entry -> 46 + GlyphTextRecovery.width(cut(entry, MAX_ENTRY_LENGTH), font))
                                .sum()
                        < width - 70;
        int needed = !chart.rows().isEmpty()
                ? ROW * chart.rows().size() + 8 + trim()
                : legendBelow ? height : Math.max(height, LEGEND_ROW * entries.size() + 70);
        this.drawing = new Drawing(width, needed);
        // XChart sets the last tick, and a legend, against its very edge.
        this.canvas = new XYChart(width - 14, needed - (legendBelow && !entries.isEmpty() ? 6 : 0));
        drawing.fill(new Rectangle(width, needed), new AffineTransform(), Color.WHITE, null);
    }

    /** Paints a chart. It is made taller if its legend needs that, and one of bars is as tall as its rows. */
    static Drawing paint(Chart chart, Frame frame) {
        XChartPainter painter = new XChartPainter(frame.crop(chart), frame.width(), frame.height());
        painter.style();
        painter.draw(frame);
        return painter.drawing;
    }

    /** Estimates the height taken by everything but the plotting area. */
    private int trim() {
        return 62 + (chart.title().isEmpty() ? 0 : 32) + (legendBelow && !entries.isEmpty() ? 26 : 0);
    }

    private void style() {
        XYStyler styler = canvas.getStyler();
        styler.setChartBackgroundColor(Color.WHITE).setChartFontColor(INK).setChartPadding(10);
        styler.setChartTitleFont(font.deriveFont(Font.BOLD, 14f)).setChartTitlePadding(9);
        styler.setPlotBackgroundColor(Color.WHITE).setPlotBorderVisible(false).setPlotContentSize(0.95);
        styler.setLegendFont(font).setLegendBorderColor(Color.WHITE).setLegendBackgroundColor(Color.WHITE);
        styler.setLegendPadding(7).setLegendSeriesLineLength(22).setLegendVisible(!entries.isEmpty());
        styler.setLegendPosition(legendBelow ? Styler.LegendPosition.OutsideS : Styler.LegendPosition.OutsideE);
        styler.setLegendLayout(legendBelow ? Styler.LegendLayout.Horizontal : Styler.LegendLayout.Vertical);
        // Years of months would run together at the full size.
        styler.setMarkerSize(
                chart.layers().stream().anyMatch(layer -> layer.mark() == Layer.Mark.DOT && layer.x().length > CROWDED)
                        ? 5
                        : 8);
        styler.setAxisTitleFont(font)
                .setAxisTitlePadding(10)
                .setAxisTickPadding(4)
                .setPlotMargin(0);
        styler.setAxisTickLabelsFont(font.deriveFont(chart.rows().isEmpty() ? 11f : 12f));
        styler.setAxisTickLabelsColor(chart.rows().isEmpty() ? GREY : INK);
        styler.setAxisTicksLineVisible(false).setAxisTicksMarksVisible(false).setPlotTicksMarksVisible(false);
        styler.setPlotGridLinesColor(new Color(0xE6EAEE)).setPlotGridLinesStroke(new BasicStroke(1));
        styler.setPlotGridHorizontalLinesVisible(chart.rows().isEmpty());
        styler.setYAxisLabelAlignment(XYStyler.TextAlignment.Right);
    }

    private void draw(Frame frame) {
        boolean logarithmic = frame.logarithmic();
        Timeline timeline = frame.timeline();
        XYStyler styler = canvas.getStyler();
        int across = canvas.getWidth() - 80 - (legendBelow ? 0 : 130);
        int up = canvas.getHeight() - trim();
        DoubleSummaryStatistics xs = range(Layer::x, false);
        DoubleSummaryStatistics ys = range(Layer::y, logarithmic);
        if (xs.getCount() == 0 || ys.getCount() == 0) {
            throw new TbDynamicsException(
                    Reason.NOT_APPLICABLE,
                    frame.across() != null || frame.up() != null
                            ? "the plot has nothing to show within the ranges of its axes"
                            : logarithmic
                                    ? "a logarithmic axis needs some positive values"
                                    : "the plot has nothing to show");
        }
        // On a short axis XChart insists on closer ticks.
        int ticks = Math.max(2, up / (up < 160 ? 30 : 48));
        double left = frame.across() == null ? xs.getMin() : frame.across().low();
        double right = frame.across() == null ? xs.getMax() : frame.across().high();
        boolean dated = timeline != null && timeline.covers(left) && timeline.covers(right);
        AxisScale x = timeline != null && dated
                ? DateAxis.of(timeline, left, right, Math.max(2, across / 75))
                : AxisScale.linear(left, right, Math.max(2, across / 75));
        String xTitle = dated && chart.xTitle().equals(Curves.TIME) ? "date" : chart.xTitle();
        AxisScale y = vertical(frame, ys, ticks);
        styler.setXAxisMin(x.low()).setXAxisMax(x.high()).setYAxisMin(y.low()).setYAxisMax(y.high());
        styler.setXAxisTickMarkSpacingHint((int) (across / Math.max(2, x.high() - x.low())));
        styler.setYAxisTickMarkSpacingHint((int) (up / Math.max(2, y.high() - y.low())));
        GlyphTextRecovery glyphs = new GlyphTextRecovery();
        Font tickFont = styler.getAxisTickLabelsFont();
        styler.setxAxisTickLabelsFormattingFunction(
                ticks(x, text -> glyphs.expect(text, tickFont, GlyphTextRecovery.Anchor.MIDDLE)));
        styler.setyAxisTickLabelsFormattingFunction(
                ticks(y, text -> glyphs.expect(text, tickFont, GlyphTextRecovery.Anchor.END)));
        boolean dropped = logarithmic && range(Layer::y, false).getMin() <= 0;
        canvas.setTitle(glyphs.expect(
                fit(chart.title(), styler.getChartTitleFont(), canvas.getWidth() - 90),
                styler.getChartTitleFont(),
                GlyphTextRecovery.Anchor.MIDDLE));
        canvas.setXAxisTitle(glyphs.expect(fit(xTitle, font, across), font, GlyphTextRecovery.Anchor.MIDDLE));
        canvas.setYAxisTitle(glyphs.expect(
                fit(chart.yTitle() + (dropped ? " (where positive)" : ""), font, up + 30),
                font,
                GlyphTextRecovery.Anchor.MIDDLE));
        plot(x, y, glyphs);
        canvas.paint(new RecordingGraphics(drawing, glyphs), canvas.getWidth(), canvas.getHeight());
    }

    private AxisScale vertical(Frame frame, DoubleSummaryStatistics ys, int ticks) {
        if (!chart.rows().isEmpty()) {
            return AxisScale.rows(
                    chart.rows().stream().map(row -> cut(row, MAX_ENTRY_LENGTH)).toList());
        }
        AxisRange set = frame.up();
        if (frame.logarithmic()) {
            return set == null
                    ? AxisScale.logarithmic(ys.getMin(), ys.getMax(), ticks)
                    : AxisScale.exponents(Math.log10(set.low()), Math.log10(set.high()), ticks);
        }
        // An axis starts at zero unless that would flatten the curves, or leave a gap below contours.
        boolean fromZero = ys.getMin() > 0 && ys.getMin() < ys.getMax() / 2 && !chart.isShaded();
        return set == null
                ? AxisScale.linear(fromZero ? 0 : ys.getMin(), ys.getMax(), ticks)
                : AxisScale.linear(set.low(), set.high(), ticks);
    }

    private void plot(AxisScale x, AxisScale y, GlyphTextRecovery glyphs) {
        // Given evenly spaced data, XChart would put its ticks on them and disregard the limits of the axis.
        hidden("uneven", new double[] {0, 1, 3}, new double[] {0, 1, 3})
                .setMarker(SeriesMarkers.NONE)
                .setLineStyle(SeriesLines.NONE);
        List<Layer> layers = chart.layers().stream()
                .filter(layer -> layer.x().length > 0)
                .sorted(Comparator.comparing(Layer::mark)
                        .thenComparing(layer -> layer.group().isEmpty()))
                .toList();
        for (Layer layer : layers) {
            // Where a band reaches zero, it runs to the foot of a logarithmic axis.
            double[] heights = Arrays.stream(layer.y())
                    .map(y::place)
                    .map(units -> Double.isNaN(units) && layer.mark().isArea() ? y.low() : units)
                    .toArray();
            dress(
                    hidden(
                            "layer " + canvas.getSeriesMap().size(),
                            Arrays.stream(layer.x()).map(x::place).toArray(),
                            heights),
                    layer);
        }
        for (String entry : entries) {
            XYSeries key = hidden("entry " + canvas.getSeriesMap().size(), new double[] {0}, new double[] {Double.NaN});
            dress(
                    key,
                    chart.layers().stream()
                            .filter(layer -> layer.label().equals(entry))
                            .findFirst()
                            .orElseThrow());
            if (key.getXYSeriesRenderStyle() == XYSeries.XYSeriesRenderStyle.PolygonArea) {
                // A thick line keeps level with the other entries, which XChart's box does not.
                key.setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.Line)
                        .setLineStyle(stroke(11, null))
                        .setLineColor(key.getFillColor());
            }
            key.setShowInLegend(true)
                    .setLabel(glyphs.expect(cut(entry, MAX_ENTRY_LENGTH), font, GlyphTextRecovery.Anchor.START));
        }
    }

    /** XChart widens its ticks until their labels differ, so a repeated or blank one is set apart by spaces. */
    private static Function<Double, String> ticks(AxisScale scale, UnaryOperator<String> expect) {
        Map<Double, String> labels = new HashMap<>();
        return units -> {
            String label = scale.label().apply(units);
            if (!labels.containsKey(units)) {
                String text = label.isBlank() ? GlyphTextRecovery.BLANK : expect.apply(label);
                while (labels.containsValue(text)) {
                    text += GlyphTextRecovery.BLANK;
                }
                labels.put(units, text);
            }
            return labels.getOrDefault(units, label);
        };
    }

    private XYSeries hidden(String name, double[] x, double[] y) {
        XYSeries series = canvas.addSeries(name, x, y);
        series.setShowInLegend(false);
        return series;
    }

    private void dress(XYSeries series, Layer layer) {
        int index = groups.indexOf(layer.group());
        Color colour = layer.mark() == Layer.Mark.SHADE
                ? shade(layer)
                : layer.mark() == Layer.Mark.GUIDE
                        ? GREY
                        : index < 0 ? INK : new Color(PALETTE[index % PALETTE.length]);
        series.setMarkerColor(colour).setLineColor(colour).setFillColor(colour);
        series.setLineStyle(
                switch (layer.mark()) {
                    case LINE ->
                        stroke(2, index < PALETTE.length ? null : DASHES[(index / PALETTE.length - 1) % DASHES.length]);
                    case DASHED -> stroke(2, DASHES[0]);
                    case GUIDE -> stroke(1.2f, new float[] {3, 3});
                    case WHISKER -> stroke(1.1f, null);
                    default -> SeriesLines.NONE;
                });
        series.setMarker(
                switch (layer.mark()) {
                    case DOT -> SeriesMarkers.CIRCLE;
                    case DIAMOND -> SeriesMarkers.DIAMOND;
                    case SQUARE -> SeriesMarkers.SQUARE;
                    case TRIANGLE -> SeriesMarkers.TRIANGLE_UP;
                    default -> SeriesMarkers.NONE;
                });
        if (layer.mark().isArea()) {
            series.setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.PolygonArea);
        }
        if (layer.mark() == Layer.Mark.BAND) {
            series.setFillColor(new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), 52));
        }
    }

    /** Returns a contour's colour, which darkens with its level. */
    private Color shade(Layer layer) {
        List<Layer> shades = chart.layers().stream()
                .filter(each -> each.mark() == Layer.Mark.SHADE)
                .toList();
        double place = (SHADES.length - 1.0) * shades.indexOf(layer) / Math.max(1, shades.size() - 1);
        int stop = Math.min((int) place, SHADES.length - 2);
        float[] from = new Color(SHADES[stop]).getRGBColorComponents(null);
        float[] to = new Color(SHADES[stop + 1]).getRGBColorComponents(null);
        float part = (float) (place - stop);
        return new Color(
                from[0] + part * (to[0] - from[0]),
                from[1] + part * (to[1] - from[1]),
                from[2] + part * (to[2] - from[2]));
    }

    private DoubleSummaryStatistics range(Function<Layer, double[]> values, boolean positive) {
        return chart.layers().stream()
                .map(values)
                .flatMapToDouble(Arrays::stream)
                .filter(value -> Double.isFinite(value) && (!positive || value > 0))
                .summaryStatistics();
    }

    private static BasicStroke stroke(float width, float @Nullable [] dashes) {
        return new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 10, dashes, 0);
    }

    private static String fit(String text, Font font, int room) {
        String shown = cut(text, 200);
        for (int length = shown.length(); length > 2 && GlyphTextRecovery.width(shown, font) > room; length--) {
            shown = cut(text, length);
        }
        return shown;
    }

    /** Cuts out the middle, since names that are long often differ only at the end. */
    private static String cut(String text, int longest) {
        int[] letters = text.strip().codePoints().toArray();
        int tail = longest / 3;
        return letters.length <= longest
                ? text.strip()
                : new String(letters, 0, longest - tail - 1) + "…" + new String(letters, letters.length - tail, tail);
    }
}
