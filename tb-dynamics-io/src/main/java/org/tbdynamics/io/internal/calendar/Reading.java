package org.tbdynamics.io.internal.calendar;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.tbdynamics.internal.util.Lists;

/** All the times of a column, read in one format. */
record Reading(TimeFormat format, List<Stamp> stamps) {
    /** A reading that covers this much of its range is regular. */
    static final double REGULAR = 0.75;

    /** A reading that covers less than this is scattered. */
    static final double SCATTERED = 0.25;

    /** Returns nothing unless every time can be read. */
    static Optional<Reading> of(List<TimeTokens> times, StampReader reader) {
        List<Stamp> stamps = new ArrayList<>();
        for (TimeTokens time : times) {
            Optional<Stamp> stamp = reader.read(time);
            if (stamp.isEmpty()) {
                return Optional.empty();
            }
            stamps.add(stamp.get());
        }
        return Optional.of(new Reading(reader.format(), stamps));
    }

    CalendarUnit unit() {
        return stamps.get(0).unit();
    }

    List<LocalDate> starts() {
        return Lists.map(stamps, Stamp::start);
    }

    boolean spansYears() {
        return Gaps.of(starts(), CalendarUnit.YEAR).count() > 0;
    }

    /** Returns whether all are on one day of their months, or all on the last. */
    boolean isMonthly() {
        return starts().stream().map(LocalDate::getDayOfMonth).distinct().count() == 1
                || starts().stream().allMatch(date -> date.getDayOfMonth() == date.lengthOfMonth());
    }

    /** Returns how much of its range the reading covers. Days are taken at their own spacing, such as a week. */
    double coverage() {
        if (unit() != CalendarUnit.DAY) {
            return Gaps.of(starts(), unit()).coverage(1);
        }
        Gaps gaps = Gaps.of(starts(), isMonthly() ? CalendarUnit.MONTH : CalendarUnit.DAY);
        return gaps.coverage(gaps.commonDivisor());
    }
}
