package org.tbdynamics.io.plot;

import java.awt.Font;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.font.TextLayout;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.awt.geom.PathIterator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Recovers a chart's text by matching glyph outlines. XChart paints only the outlines, whereas real text can be
 * searched, read aloud and edited.
 */
final class GlyphTextRecovery {
    /** A character of zero width. */
    static final String BLANK = "\u200B";
    /** How XChart measures text. The same must be used throughout, or the outlines differ. */
    static final FontRenderContext CONTEXT = new FontRenderContext(null, true, false);

    /** The part of a text that stays in place when the reader has another font. */
    enum Anchor {
        START(0),
        MIDDLE(0.5),
        END(1);

        final double fraction;

        Anchor(double fraction) {
            this.fraction = fraction;
        }
    }

    /** A text, and how far its anchor is from its start. */
    record PlacedText(String text, Font font, Anchor anchor, double offset, boolean sideways) {
        /** Returns the outline, with the anchor at the origin. */
        Shape outline() {
            Path2D outline = new Path2D.Double();
            double advance = 0;
            for (Subscripts.Run run : Subscripts.runs(text)) {
                Font sized = run.lowered() ? font.deriveFont(Subscripts.SIZE * font.getSize()) : font;
                TextLayout layout = new TextLayout(run.text(), sized, new FontRenderContext(null, true, true));
                double drop = run.lowered() ? Subscripts.DROP * font.getSize() : 0;
                outline.append(layout.getOutline(AffineTransform.getTranslateInstance(advance, drop)), false);
                advance += layout.getAdvance();
            }
            return outline.createTransformedShape(AffineTransform.getTranslateInstance(-anchor.fraction * advance, 0));
        }
    }

    private final Map<List<Float>, PlacedText> known = new HashMap<>();

    static double width(String text, Font font) {
        return font.getStringBounds(text, CONTEXT).getWidth();
    }

    /**
     * Returns what to give XChart for a text. It centres a row of text on its outline, so a bar of full height, which
     * is never drawn, keeps the baselines level. That also tells the same text under two anchors apart.
     */
    String expect(String text, Font font, Anchor anchor) {
        if (text.isBlank()) {
            return "";
        }
        String plain = text.replaceAll("\\p{Cntrl}", " ");
        String given = anchor == Anchor.START ? plain + " |" : anchor == Anchor.END ? "|" + plain : plain;
        TextLayout layout = new TextLayout(given, font, CONTEXT);
        double offset = anchor.fraction * layout.getAdvance();
        known.put(key(layout.getOutline(null)), new PlacedText(plain, font, anchor, offset, false));
        known.put(
                key(layout.getOutline(AffineTransform.getQuadrantRotateInstance(-1))),
                new PlacedText(plain, font, anchor, offset, true));
        return given;
    }

    Optional<PlacedText> read(Shape shape) {
        return Optional.ofNullable(known.get(key(shape)));
    }

    private static List<Float> key(Shape shape) {
        List<Float> points = new ArrayList<>();
        float[] segment = new float[6];
        for (PathIterator path = shape.getPathIterator(null); !path.isDone(); path.next()) {
            if (path.currentSegment(segment) != PathIterator.SEG_CLOSE) {
                // Adding 0.0 turns -0.0 into 0.0.
                points.add(segment[0] + 0f);
                points.add(segment[1] + 0f);
            }
        }
        return points;
    }
}
