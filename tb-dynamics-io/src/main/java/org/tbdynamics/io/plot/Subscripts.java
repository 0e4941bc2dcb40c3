package org.tbdynamics.io.plot;

import java.util.ArrayList;
import java.util.List;
import org.tbdynamics.io.internal.Symbols;

/** Reads the subscripts that {@link Symbols#typeset} marks in a text. */
final class Subscripts {
    /** A subscript's size, and how far it is lowered, as fractions of the size of the font. */
    static final float SIZE = 0.75f;

    static final float DROP = 0.25f;

    record Run(String text, boolean lowered) {}

    private Subscripts() {}

    static List<Run> runs(String text) {
        List<Run> runs = new ArrayList<>();
        int start = 0;
        boolean lowered = false;
        for (int i = 0; i <= text.length(); i++) {
            char next = i < text.length() ? text.charAt(i) : Symbols.END_SUBSCRIPT;
            if (next == Symbols.START_SUBSCRIPT || next == Symbols.END_SUBSCRIPT) {
                if (i > start) {
                    runs.add(new Run(text.substring(start, i), lowered));
                }
                lowered = next == Symbols.START_SUBSCRIPT;
                start = i + 1;
            }
        }
        return runs;
    }

    /** Returns a text with an underscore before each subscript. */
    static String plain(String text) {
        return text.replace(Symbols.START_SUBSCRIPT, '_').replace(String.valueOf(Symbols.END_SUBSCRIPT), "");
    }
}
