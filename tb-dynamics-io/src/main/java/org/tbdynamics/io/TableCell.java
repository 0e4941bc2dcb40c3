package org.tbdynamics.io;

/** A trimmed cell. Only a workbook gives it a kind other than text. */
record TableCell(String text, Kind kind) {
    static final TableCell BLANK = new TableCell("", Kind.TEXT);
    /** A formula without a stored result. */
    static final TableCell UNCOMPUTED = new TableCell("=", Kind.UNCOMPUTED);

    enum Kind {
        TEXT,
        NUMBER,
        DATE,
        PERCENTAGE,
        UNCOMPUTED
    }

    static TableCell of(String text) {
        String trimmed = HeaderMatcher.trim(text);
        return trimmed.isEmpty() ? BLANK : new TableCell(trimmed, Kind.TEXT);
    }

    boolean isBlank() {
        return text.isEmpty();
    }

    boolean isMissing() {
        return kind == Kind.TEXT && HeaderMatcher.isMissing(text);
    }

    /** Whether this is a number, perhaps as a percentage or with its bounds. */
    boolean isNumber() {
        return kind == Kind.NUMBER
                || kind == Kind.PERCENTAGE
                || (kind == Kind.TEXT && ValueText.of(text).isPresent());
    }

    boolean isYear() {
        return HeaderMatcher.year(text).isPresent();
    }

    /** Whether this could name a row or column: it is no value, not even a missing or faulty one. */
    boolean isLabel() {
        return kind == Kind.DATE
                || (kind == Kind.TEXT && !isNumber() && !isMissing() && !text.matches("[-+\\d.,\\s]+%|#[A-Z/0]+[!?]"));
    }
}
