package org.tbdynamics.io.internal.calendar;

import java.time.LocalDate;

/**
 * One reading of a time.
 *
 * @param span of years such as 2015-2020, the last less the first; otherwise 0
 * @param lack what must be said before the start can be trusted, or empty
 */
record Stamp(LocalDate start, CalendarUnit unit, int span, String lack) {
    Stamp(LocalDate start, CalendarUnit unit) {
        this(start, unit, 0, "");
    }
}
