package org.tbdynamics.io.internal.calendar;

import java.util.Locale;

/** Brings the text of a time or a heading to lower case, with ASCII's digits, spaces and dashes. */
final class PlainText {
    private PlainText() {}

    /** Compatibility normalisation is not used, because it would turn a footnote's mark into a digit. */
    static String fold(String text) {
        char[] letters = text.toLowerCase(Locale.ROOT).toCharArray();
        for (int i = 0; i < letters.length; i++) {
            char c = letters[i];
            if (c >= '！' && c <= '～') {
                letters[i] = (char) (c - '！' + '!');
            } else if (Character.isSpaceChar(c) || Character.isWhitespace(c)) {
                letters[i] = ' ';
            } else if ("‐‑–—−至".indexOf(c) >= 0) {
                letters[i] = '-';
            } else if (c == '’') {
                letters[i] = '\'';
            }
        }
        return new String(letters).strip();
    }
}
