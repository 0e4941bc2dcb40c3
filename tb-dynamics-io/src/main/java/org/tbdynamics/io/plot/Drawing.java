package org.tbdynamics.io.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.awt.geom.PathIterator;
import java.awt.geom.Point2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.io.internal.Markup;

/** A painted chart, from which both SVG and PNG are made. */
final class Drawing {
    private static final int PIXELS_PER_UNIT = 2;

    private record Item(
            Path2D shape,
            Color colour,
            @Nullable BasicStroke stroke,
            GlyphTextRecovery.@Nullable PlacedText words,
            AffineTransform transform) {}

    private final int width;
    private final int height;
    private final List<Item> items = new ArrayList<>();

    Drawing(int width, int height) {
        this.width = width;
        this.height = height;
    }

    /** XChart draws a curve piece by piece. They are joined here, or each would start its dashes anew. */
    void line(Shape shape, Color colour, BasicStroke stroke) {
        Item last = items.isEmpty() ? null : items.get(items.size() - 1);
        if (last != null && stroke.equals(last.stroke) && colour.equals(last.colour)) {
            double[] start = new double[6];
            shape.getPathIterator(null).currentSegment(start);
            last.shape.append(shape, new Point2D.Double(start[0], start[1]).equals(last.shape.getCurrentPoint()));
        } else {
            items.add(new Item(new Path2D.Double(shape), colour, stroke, null, new AffineTransform()));
        }
    }

    void fill(Shape shape, AffineTransform transform, Color colour, GlyphTextRecovery.@Nullable PlacedText words) {
        if (words != null) {
            AffineTransform anchored = new AffineTransform(transform);
            anchored.quadrantRotate(words.sideways() ? -1 : 0);
            // XChart centres a row of text as if nothing hung below its baseline.
            anchored.translate(words.offset(), words.anchor() == GlyphTextRecovery.Anchor.MIDDLE ? 0 : -2);
            if (words.sideways() && Subscripts.plain(words.text()).matches(".{1,2}|._.")) {
                // A title of one symbol is hard to read when rotated.
                anchored.setToTranslation(anchored.getTranslateX() - 5, anchored.getTranslateY() + 4);
            }
            items.add(new Item(new Path2D.Double(words.outline(), anchored), colour, null, words, anchored));
        } else if (!shape.getBounds2D().isEmpty()) {
            items.add(new Item(new Path2D.Double(shape, transform), colour, null, null, transform));
        }
    }

    void writePng(OutputStream out) throws IOException {
        BufferedImage image =
                new BufferedImage(PIXELS_PER_UNIT * width, PIXELS_PER_UNIT * height, BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = image.createGraphics();
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        graphics.scale(PIXELS_PER_UNIT, PIXELS_PER_UNIT);
        for (Item item : items) {
            graphics.setColor(item.colour);
            graphics.fill(item.stroke == null ? item.shape : item.stroke.createStrokedShape(item.shape));
        }
        graphics.dispose();
        try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
            ImageIO.write(image, "png", stream);
        }
    }

    String toSvg(String description) {
        StringBuilder svg = new StringBuilder(Markup.svg("plot", width, height, description));
        for (Item item : items) {
            String colour = String.format(Locale.ROOT, "#%06x", item.colour.getRGB() & 0xFFFFFF);
            if (item.words != null) {
                svg.append(text(item.words, item.transform, colour));
                continue;
            }
            svg.append("<path d=\"").append(path(item.shape)).append('"');
            if (item.stroke == null) {
                svg.append(" fill=\"").append(colour).append('"');
            } else {
                svg.append(" fill=\"none\" stroke-linejoin=\"round\" stroke=\"" + colour + "\" stroke-width=\""
                        + Markup.length(item.stroke.getLineWidth()) + '"');
                float[] dashes = item.stroke.getDashArray();
                if (dashes != null) {
                    svg.append(IntStream.range(0, dashes.length)
                            .mapToObj(i -> Markup.length(dashes[i]))
                            .collect(Collectors.joining(" ", " stroke-dasharray=\"", "\"")));
                }
            }
            svg.append(
                    item.colour.getAlpha() < 255
                            ? " opacity=\"" + Markup.length(item.colour.getAlpha() / 255.0) + "\"/>\n"
                            : "/>\n");
        }
        return svg.append("</svg>\n").toString();
    }

    private static String text(GlyphTextRecovery.PlacedText words, AffineTransform transform, String colour) {
        String x = Markup.length(transform.getTranslateX());
        String y = Markup.length(transform.getTranslateY());
        return "<text x=\"" + x + "\" y=\"" + y + "\" fill=\"" + colour + "\" font-size=\""
                + words.font().getSize() + "\" text-anchor=\""
                + words.anchor().name().toLowerCase(Locale.ROOT) + '"'
                + (words.font().isBold() ? " font-weight=\"bold\"" : "")
                + (transform.getShearY() == 0 ? "" : " transform=\"rotate(-90 " + x + " " + y + ")\"")
                + ">" + spans(words) + "</text>\n";
    }

    /** Shifts subscripts by dy, since not every browser knows baseline-shift. */
    private static String spans(GlyphTextRecovery.PlacedText words) {
        StringBuilder spans = new StringBuilder();
        int size = words.font().getSize();
        double baseline = 0;
        for (Subscripts.Run run : Subscripts.runs(words.text())) {
            double drop = run.lowered() ? Subscripts.DROP * size : 0;
            spans.append(
                    drop == 0 && baseline == 0
                            ? Markup.escape(run.text())
                            : "<tspan dy=\"" + Markup.length(drop - baseline) + "\" font-size=\""
                                    + Markup.length(run.lowered() ? Subscripts.SIZE * size : size) + "\">"
                                    + Markup.escape(run.text()) + "</tspan>");
            baseline = drop;
        }
        return spans.toString();
    }

    private static String path(Shape shape) {
        StringBuilder data = new StringBuilder();
        double[] points = new double[6];
        for (PathIterator path = shape.getPathIterator(null); !path.isDone(); path.next()) {
            // The kinds of segment count up from 0: move, line, quadratic, cubic, close.
            int kind = path.currentSegment(points);
            data.append("MLQCZ".charAt(kind));
            for (int i = 0; i < "22460".charAt(kind) - '0'; i++) {
                data.append(i == 0 ? "" : " ").append(Markup.length(points[i]));
            }
        }
        return data.toString();
    }
}
