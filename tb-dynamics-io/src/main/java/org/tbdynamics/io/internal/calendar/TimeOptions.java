package org.tbdynamics.io.internal.calendar;

import java.time.Month;
import org.jspecify.annotations.Nullable;

/** What the user has said about a table's times. Null means that the data must show it. */
public record TimeOptions(
        @Nullable TimeFormat format, @Nullable Month fiscalStart) {
    public static final TimeOptions NONE = new TimeOptions(null, null);
}
