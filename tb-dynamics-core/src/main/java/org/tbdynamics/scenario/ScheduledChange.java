package org.tbdynamics.scenario;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * One change to a parameter, as the text of the derived quantity that makes it. Stored models hold that text and are
 * read back from it, so its form must stay as it is.
 *
 * @param amount the parameter that holds the new value or the factor
 */
record ScheduledChange(String amount, boolean scales, Scenario.Timing timing) {
    private static final String TEST = "if\\(t < \\((-?[0-9.]+(?:[eE][-+]?[0-9]+)?)\\), ";

    /** The groups are the start, the value before, the end of a ramp, the amount, and the rest of a product. */
    private static final Pattern FORM =
            Pattern.compile(TEST + "([^ ,]+), (?:" + TEST + "[^,]+, )?([^ ,()]+)( \\* \\2)?\\)+");

    /** A change, and the name of the value that it applies to. */
    record Reading(ScheduledChange change, String before) {}

    /** Returns the change that {@link #appliedTo} wrote, or null for any other text. */
    static @Nullable Reading read(@Nullable String text) {
        Matcher parts = FORM.matcher(text == null ? "" : text);
        if (!parts.matches()) {
            return null;
        }
        double start = Double.parseDouble(parts.group(1));
        double end = parts.group(3) == null ? start : Double.parseDouble(parts.group(3));
        ScheduledChange change =
                new ScheduledChange(parts.group(4), parts.group(5) != null, new Scenario.Timing(start, end));
        return change.appliedTo(parts.group(2)).equals(text) ? new Reading(change, parts.group(2)) : null;
    }

    /** Returns the expression for a named value with this change. */
    String appliedTo(String before) {
        String after = scales ? amount + " * " + before : amount;
        String start = "(" + Numbers.exact(timing.start()) + ")";
        String end = "(" + Numbers.exact(timing.end()) + ")";
        String between = "((" + end + " - t) * " + before + " + (t - " + start + ") * " + after + ") / (" + end + " - "
                + start + ")";
        return "if(t < " + start + ", " + before + ", "
                + (timing.start() == timing.end() ? after : "if(t < " + end + ", " + between + ", " + after + ")")
                + ")";
    }
}
