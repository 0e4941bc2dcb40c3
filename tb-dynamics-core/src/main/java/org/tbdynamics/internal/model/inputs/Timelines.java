package org.tbdynamics.internal.model.inputs;

import java.util.Optional;
import org.tbdynamics.internal.calendar.Timeline;
import org.tbdynamics.model.TimeSeries;

/** Gives the timeline of a series, which the API does not show. */
public final class Timelines {
    private Timelines() {}

    /** Returns nothing if the series is not dated. */
    public static Optional<Timeline> of(TimeSeries series) {
        return series.period().map(period -> Timeline.of(period, series.origin().orElse(null), series.times()));
    }
}
