package org.tbdynamics.io.internal.calendar;

import java.io.Serial;
import java.util.Collection;
import java.util.stream.Collectors;
import org.tbdynamics.internal.util.text.Names;

/** A time cannot be read for certain. The caller knows where the text stands, and makes the refusal. */
public final class UnclearTimeException extends Exception {
    @Serial
    private static final long serialVersionUID = 1L;

    private final String text;
    private final String problem;

    UnclearTimeException(String text, String problem) {
        super(quote(text) + " " + problem);
        this.text = text;
        this.problem = problem;
    }

    static UnclearTimeException ambiguous(String text, String problem, Collection<TimeFormat> formats) {
        return new UnclearTimeException(
                text,
                problem + "; give the time format, "
                        + formats.stream().map(format -> "'" + format + "'").collect(Collectors.joining(" or ")));
    }

    static String quote(String text) {
        return "'" + Names.shorten(text).replaceAll("\\p{Cntrl}", " ") + "'";
    }

    /** Returns the time at fault. */
    public String text() {
        return text;
    }

    /** Returns the whole sentence, which starts with the text. */
    public String sentence() {
        return quote(text) + " " + problem;
    }
}
