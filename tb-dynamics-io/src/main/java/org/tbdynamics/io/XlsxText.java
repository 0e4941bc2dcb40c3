package org.tbdynamics.io;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;

/** Gathers the text of a workbook's cell from its runs, without the phonetic guides of East Asian text. */
final class XlsxText {
    /** Excel's own limit is 32,767. */
    private static final int MAX_CHARACTERS = 1_000_000;

    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    private final String file;
    private final StringBuilder text = new StringBuilder();
    private boolean inside;
    private boolean phonetic;

    XlsxText(String file) {
        this.file = file;
    }

    void start(String element) {
        phonetic |= element.equals("rPh");
        inside = !phonetic && (element.equals("t") || element.equals("v"));
    }

    void append(char[] characters, int start, int length) {
        if (inside && text.append(characters, start, length).length() > MAX_CHARACTERS) {
            throw new TbDynamicsException(
                    Reason.LIMIT_EXCEEDED, file + " has a cell longer than the limit of a million characters");
        }
    }

    void end(String element) {
        phonetic &= !element.equals("rPh");
        inside = false;
    }

    /** Returns the text so far, and starts afresh. */
    String take() {
        String taken = text.toString();
        text.setLength(0);
        return taken.contains("_x")
                ? ESCAPE.matcher(taken)
                        .replaceAll(code ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))))
                : taken;
    }
}
