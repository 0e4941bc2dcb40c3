package org.tbdynamics.cli;

import java.time.LocalDate;
import java.time.Month;
import java.time.Period;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.internal.calendar.Timeline;
import org.tbdynamics.internal.model.inputs.Timelines;
import org.tbdynamics.io.internal.calendar.TimeFormat;
import org.tbdynamics.io.internal.calendar.TimeLabels;
import org.tbdynamics.io.internal.calendar.TimeOptions;
import org.tbdynamics.io.internal.calendar.UnclearTimeException;
import org.tbdynamics.model.TimeSeries;

/** Reads the times of a fit's options as its data are read: beside months, 2015.01 is January. */
final class TimeArguments {
    private static final Map<String, Period> PERIODS = Map.of(
            "day", Period.ofDays(1),
            "week", Period.ofWeeks(1),
            "month", Period.ofMonths(1),
            "quarter", Period.ofMonths(3),
            "half-year", Period.ofMonths(6),
            "year", Period.ofYears(1));

    private static final Pattern YEAR = Pattern.compile("(?<![\\d.])(?:19|20)\\d\\d");
    private static final int FIRST_YEAR = 1000;

    private final TimeSeries data;
    private final TimeOptions options;
    private final @Nullable LocalDate origin;

    /** @param data a series as it is read, before any origin is applied */
    TimeArguments(TimeSeries data, TimeOptions options, @Nullable String origin) {
        this.data = data;
        this.options = options;
        this.origin = origin == null
                ? null
                : date("--origin", origin)
                        .orElseThrow(() -> new TbDynamicsException(
                                "--origin takes a date such as 2020-01-31, not '" + origin + "'"));
    }

    static Month month(String text) {
        return TimeLabels.month(text)
                .orElseThrow(() -> new TbDynamicsException("'" + text + "' is not a month; write April or 4, say"));
    }

    /** Returns nothing unless the text is a word for a period. */
    static Optional<Period> period(String text) {
        return Optional.ofNullable(PERIODS.get(text.strip().toLowerCase(Locale.ROOT)));
    }

    /** Reads a number or a fraction. */
    static double length(String text) {
        String[] parts = text.split("/", 2);
        double length = Arrays.stream(parts).allMatch(Arguments::isNumber)
                ? Arguments.number(parts[0]) / (parts.length == 1 ? 1 : Arguments.number(parts[1]))
                : Double.NaN;
        if (!(length > 0 && Double.isFinite(length))) {
            throw new TbDynamicsException("--period takes a positive number, a fraction such as 1/12, or day, week, "
                    + "month, quarter, half-year or year, not '" + text + "'");
        }
        return length;
    }

    /** Returns the years that a range touches, whatever its ends turn out to mean, or else all times. */
    static double[] wholeYears(String range) {
        double[] years = Arrays.stream(ends(range))
                .map(YEAR::matcher)
                .mapToDouble(end -> end.find() ? Double.parseDouble(end.group()) : Double.NaN)
                .toArray();
        return years[0] <= years[1] && !range.matches(".*\\d{5}.*")
                ? new double[] {years[0], Math.nextDown(years[1] + 1)}
                : new double[] {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};
    }

    private static String[] ends(String range) {
        String[] ends = range.strip().split("\\s*\\.\\.\\s*", -1);
        if (ends.length != 2) {
            throw new TbDynamicsException("'" + range + "' is not a range such as 2010..2020");
        }
        return ends;
    }

    double[] range(String text) {
        return Arrays.stream(ends(text))
                .mapToDouble(end -> time("--between", end))
                .toArray();
    }

    TimeSeries inModelTime(TimeSeries series) {
        return origin == null ? series : series.daysSince(origin);
    }

    /** Reads a number, which is in the model's time, or a date. */
    double time(String option, String text) {
        Optional<LocalDate> date = date(option, text);
        if (date.isEmpty()) {
            if (!Arguments.isNumber(text)) {
                throw noTime(option, text);
            }
            return Arguments.number(text);
        }
        if (origin == null && data.period().isEmpty() && data.times()[0] < FIRST_YEAR) {
            throw new TbDynamicsException(option + " is a date, but the times of the data are plain numbers");
        }
        return Timelines.of(inModelTime(data))
                .orElseGet(() -> new Timeline(Period.ZERO, null, true))
                .time(date.get());
    }

    private Optional<LocalDate> date(String option, String argument) {
        String text = argument.strip();
        if (!Arguments.isNumber(text)) {
            return read(option, text, options);
        }
        Optional<TimeFormat> code = Timelines.of(data).flatMap(timeline -> code(option, text, timeline));
        return code.isEmpty()
                ? Optional.empty()
                : read(option, text, new TimeOptions(code.get(), options.fiscalStart()));
    }

    /** Returns the format in which a number is a code for one of the data's periods, if there is one. */
    private Optional<TimeFormat> code(String option, String text, Timeline timeline) {
        long months = timeline.period().toTotalMonths();
        boolean weekly = timeline.period().equals(Period.ofWeeks(1));
        // Rounded decimal years show that the data are numbers, and no codes.
        boolean exact = Arrays.stream(data.times()).allMatch(time -> time == timeline.after(time, 0));
        if (text.matches("\\d{8}")) {
            return Optional.of(TimeFormat.YEAR_MONTH_DAY);
        }
        if (weekly && text.matches("\\d{4}\\.?(?!00)[0-5]\\d")) {
            return Optional.of(options.format() == TimeFormat.MMWR_WEEK ? TimeFormat.MMWR_WEEK : TimeFormat.YEAR_WEEK);
        }
        if ((months == 3 && text.matches("\\d{4}\\.?[1-4]")) || (months == 6 && text.matches("\\d{4}\\.?[12]"))) {
            return Optional.of(months == 3 ? TimeFormat.YEAR_QUARTER : TimeFormat.YEAR_HALF);
        }
        if (months == 3 && text.matches("\\d{4}\\.?0[1-4]")) {
            throw new TbDynamicsException(
                    option + " " + text + " may be a month or a quarter; write it as 2015-Q1 or 2015-01");
        }
        if (text.matches("\\d{6}") || (exact && text.matches("\\d{4}\\.(?:0[1-9]|1[0-2])"))) {
            return Optional.of(TimeFormat.YEAR_MONTH);
        }
        if (exact && months == 1 && text.matches("\\d{4}\\.[1-46-9]")) {
            throw new TbDynamicsException(
                    option + " " + text + " may be a month or a decimal year; write a month as 2015-03");
        }
        return Optional.empty();
    }

    /** The data's format settles 01/02/2015, but must not turn away a time that is clear without it. */
    private static Optional<LocalDate> read(String option, String text, TimeOptions options) {
        try {
            if (options.fiscalStart() == null && text.matches("\\d{4}-(?:0[1-9]|1[0-2])")) {
                return TimeLabels.start(text, new TimeOptions(TimeFormat.YEAR_MONTH, null));
            }
            boolean iso = text.matches("\\d{4}-\\d\\d-\\d\\d");
            return TimeLabels.start(text, iso ? TimeOptions.NONE : options);
        } catch (UnclearTimeException doubt) {
            throw new TbDynamicsException(Reason.INVALID_INPUT, option + ": " + doubt.sentence(), doubt);
        }
    }

    private static TbDynamicsException noTime(String option, String text) {
        return new TbDynamicsException(
                option + " takes a number, or a date such as 2015-03, 2015-Q1 or 2015-03-31, not '" + text + "'");
    }
}
