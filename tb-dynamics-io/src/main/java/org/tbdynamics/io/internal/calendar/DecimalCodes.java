package org.tbdynamics.io.internal.calendar;

import java.time.Month;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.util.Lists;

/** Tells codes such as 2015.01, 2015.4 and 201501 from the numbers that they look like. */
final class DecimalCodes {
    /** Fewer values than this show no pattern. */
    private static final int FEW = 3;

    /** Above this fraction of codes, the rest of a column are faulty codes and not numbers. */
    private static final double MOST = 0.6;

    private static final List<TimeFormat> CODES =
            List.of(TimeFormat.YEAR_MONTH, TimeFormat.YEAR_QUARTER, TimeFormat.YEAR_WEEK, TimeFormat.YEAR_MONTH_DAY);

    /** A series with gaps still covers this much of its range. */
    private static final double PATCHY = 0.5;

    private static final Pattern SHORT_MONTH = Pattern.compile("\\d\\d(?:0[1-9]|1[0-2])");

    private DecimalCodes() {}

    /**
     * Puts back the zero that a spreadsheet takes from October's 2015.10. Beside 2015.01, 2015.1 is October. Where no
     * month has a leading zero, it is the one of January and October that lies within the other months' range.
     */
    static List<TimeTokens> withOctober(List<TimeTokens> times) throws UnclearTimeException {
        List<TimeTokens> dotted = Lists.filter(times, DecimalCodes::isDotted);
        if (dotted.stream().anyMatch(time -> fraction(time).length() > 2 || code(time) > 12)) {
            return times;
        }
        boolean padded = dotted.stream().anyMatch(DecimalCodes::isPadded);
        if (!padded && dotted.stream().anyMatch(time -> fraction(time).equals("10"))) {
            return times;
        }
        IntSummaryStatistics others = dotted.stream()
                .filter(time -> !fraction(time).equals("1"))
                .mapToInt(time -> 12 * year(time) + code(time))
                .summaryStatistics();
        List<TimeTokens> restored = new ArrayList<>();
        for (TimeTokens time : times) {
            boolean october = isDotted(time) && fraction(time).equals("1");
            if (october && !padded) {
                october = adjoins(others, 12 * year(time) + 10);
                if (october == adjoins(others, 12 * year(time) + 1)) {
                    throw new UnclearTimeException(
                            time.text(),
                            "may be January, or October without the zero that a spreadsheet drops; write the months"
                                    + " as " + year(time) + "-01 and " + year(time) + "-10");
                }
            }
            restored.add(october ? time.withNumbers(List.of(time.numbers().get(0), "10")) : time);
        }
        return restored;
    }

    /** Puts back the zeros of the weeks 2015.10 to 2015.50, which a spreadsheet drops. */
    static List<TimeTokens> withTens(List<TimeTokens> times) throws UnclearTimeException {
        List<TimeTokens> dotted = Lists.filter(times, DecimalCodes::isDotted);
        List<TimeTokens> doubtful = Lists.filter(dotted, time -> fraction(time).matches("[1-5]"));
        if (dotted.stream().anyMatch(DecimalCodes::isPadded)) {
            return Lists.map(
                    times,
                    time -> doubtful.contains(time)
                            ? time.withNumbers(List.of(time.numbers().get(0), fraction(time) + "0"))
                            : time);
        }
        if (!doubtful.isEmpty()
                && dotted.stream().noneMatch(time -> fraction(time).matches("[1-5]0"))
                && dotted.stream().anyMatch(time -> code(time) > 10)) {
            TimeTokens time = doubtful.get(0);
            throw new UnclearTimeException(
                    time.text(),
                    "may have lost a final zero in a spreadsheet; write the weeks as " + year(time) + "-W10");
        }
        return times;
    }

    private static boolean adjoins(IntSummaryStatistics range, int month) {
        return range.getCount() > 0 && month >= range.getMin() - 1 && month <= range.getMax() + 1;
    }

    /** Returns the format of numbers whose heading names no period, or nothing if they are plain numbers. */
    static Optional<TimeFormat> format(List<TimeTokens> times, List<Reading> readings, TimeHeading heading)
            throws UnclearTimeException {
        if (readings.isEmpty()) {
            return Optional.empty();
        }
        boolean dotted = times.stream().allMatch(DecimalCodes::isDotted);
        TimeFormat format = dotted ? dotted(times, readings) : compact(times, readings);
        if (dotted && heading.unit() == CalendarUnit.YEAR && areScattered(times, readings)) {
            // The years of a few surveys, such as 2000.1 and 2003.4.
            format = format == TimeFormat.NUMBER || times.stream().noneMatch(DecimalCodes::isPadded)
                    ? TimeFormat.NUMBER
                    : null;
        }
        if (format == null || (format == TimeFormat.YEAR_MONTH && heading.isTime() && stopShort(readings.get(0)))) {
            List<TimeFormat> possible = new ArrayList<>(Lists.map(readings, Reading::format));
            if (Reading.of(times, new StampReader(TimeFormat.YEAR_MONTH_DAY, null, true))
                    .isPresent()) {
                possible.add(TimeFormat.YEAR_MONTH_DAY);
            }
            throw UnclearTimeException.ambiguous(
                    times.get(0).text(),
                    "may be a code for a period or a plain number",
                    Lists.append(possible, TimeFormat.NUMBER));
        }
        return format == TimeFormat.NUMBER ? Optional.empty() : Optional.of(format);
    }

    /** Returns whether no year has two of the times, and they are far apart in every reading. */
    private static boolean areScattered(List<TimeTokens> times, List<Reading> readings) {
        return times.stream().map(DecimalCodes::year).distinct().count() == times.size()
                && readings.stream().allMatch(reading -> reading.coverage() < PATCHY);
    }

    /** Codes that keep to one year and end before 12 may as well be its weeks or quarters, or the days of a month. */
    private static boolean stopShort(Reading months) {
        return !months.spansYears() && months.starts().stream().noneMatch(start -> start.getMonth() == Month.DECEMBER);
    }

    /** Returns null if the values do not tell. */
    private static @Nullable TimeFormat dotted(List<TimeTokens> times, List<Reading> readings) {
        int largest = times.stream().mapToInt(DecimalCodes::code).max().orElseThrow();
        boolean padded = times.stream().anyMatch(DecimalCodes::isPadded);
        boolean years = times.stream().map(DecimalCodes::year).distinct().count() > 1;
        double coverage = readings.stream().mapToDouble(Reading::coverage).max().orElseThrow();
        if (largest > 12) {
            // A spreadsheet turns week 2015.20 into 2015.2.
            double weeks = Math.max(
                    coverage,
                    new Gaps(times.stream()
                                    .mapToLong(time -> 52L * year(time)
                                            + code(time) * (fraction(time).length() == 1 ? 10L : 1L)))
                            .coverage(1));
            if (times.size() < FEW || (weeks < PATCHY && !(padded && times.size() > 12))) {
                return TimeFormat.NUMBER;
            }
            return years && weeks >= PATCHY ? TimeFormat.YEAR_WEEK : null;
        }
        if (padded) {
            return times.size() > 1 ? TimeFormat.YEAR_MONTH : null;
        }
        if (times.stream().map(DecimalCodes::code).distinct().count() == 1) {
            return TimeFormat.NUMBER;
        }
        if (largest > 10) {
            return coverage > Reading.SCATTERED ? TimeFormat.YEAR_MONTH : null;
        }
        if (largest <= 4) {
            return years && largest > 2 && coverage >= PATCHY ? TimeFormat.YEAR_QUARTER : null;
        }
        return largest == 10
                        || (times.size() >= FEW && coverage >= (times.size() > 2 * FEW ? Reading.SCATTERED : PATCHY))
                ? null
                : TimeFormat.NUMBER;
    }

    /** Returns null if the values do not tell. Codes with the year last, such as 3.2015, come here too. */
    private static @Nullable TimeFormat compact(List<TimeTokens> times, List<Reading> readings) {
        Reading first = readings.get(0);
        if (first.unit() == CalendarUnit.DAY) {
            return first.format();
        }
        if (first.format() == TimeFormat.YEAR_MONTH) {
            return times.size() > 1 || times.get(0).numbers().size() == 1 ? first.format() : null;
        }
        if (times.get(0).numbers().get(0).length() == 5) {
            if (first.spansYears() && first.coverage() >= PATCHY) {
                return first.format();
            }
            return first.coverage() > Reading.SCATTERED ? null : TimeFormat.NUMBER;
        }
        return readings.stream()
                .filter(reading -> reading.spansYears()
                        && (reading.unit() == CalendarUnit.YEAR || reading.coverage() >= Reading.REGULAR))
                .map(Reading::format)
                .findFirst()
                .orElse(null);
    }

    /** Throws if most of some numbers are codes, since the rest are then slips or yearly totals. */
    static void requireNumbers(List<TimeTokens> times) throws UnclearTimeException {
        boolean compact = times.stream().allMatch(time -> time.text().matches("(?:19|20)\\d\\d(?:\\d\\d){0,2}"));
        for (TimeFormat format : CODES) {
            boolean telling = areDottedCodes(Lists.filter(times, DecimalCodes::isDotted), format);
            StampReader reader = new StampReader(format, null, false);
            List<TimeTokens> codes = Lists.filter(
                    times,
                    time -> (telling || !isDotted(time)) && reader.read(time).isPresent());
            boolean most = compact
                    ? !codes.isEmpty() && 2 * codes.size() >= times.size()
                    : codes.size() >= FEW && codes.size() > MOST * times.size();
            Optional<TimeTokens> odd =
                    times.stream().filter(time -> reader.read(time).isEmpty()).findFirst();
            if (most && odd.isPresent()) {
                throw UnclearTimeException.ambiguous(
                        odd.get().text(),
                        "is no " + format.unit() + ", unlike "
                                + UnclearTimeException.quote(codes.get(0).text())
                                + "; correct it or filter it out, unless all are plain numbers",
                        List.of(TimeFormat.NUMBER));
            }
        }
    }

    /**
     * Returns whether numbers may be months such as 1503. They are if their heading says so, or if they step from 12
     * to 01 as from 1912 to 2001. Under a heading such as "time", so is a run that cannot be years.
     */
    static boolean mayBeShortMonths(List<String> texts, TimeHeading heading) {
        CalendarUnit unit = heading.unit();
        if ((unit != null && unit != CalendarUnit.MONTH) || !texts.stream().allMatch(SHORT_MONTH.asMatchPredicate())) {
            return false;
        }
        List<Integer> codes =
                texts.stream().map(Integer::valueOf).distinct().sorted().toList();
        boolean turn = codes.stream().anyMatch(code -> code % 100 == 12 && codes.contains(code - 12 + 101));
        boolean run = codes.stream().map(code -> code / 100).distinct().count() < codes.size() - 1;
        boolean years = texts.stream().allMatch(StampReader::isYear);
        return turn || unit != null || (!years && heading.isTime() && (run || heading.says("date", "日期")));
    }

    static void requireNoShortMonths(List<TimeTokens> times, TimeHeading heading) throws UnclearTimeException {
        if (mayBeShortMonths(Lists.map(times, TimeTokens::text), heading)) {
            throw cutShort(times.get(0).text());
        }
    }

    private static UnclearTimeException cutShort(String text) {
        return UnclearTimeException.ambiguous(
                text,
                "may be a month whose year is cut short; write it as 2015-03, unless it is a plain number",
                List.of(TimeFormat.NUMBER));
    }

    /** Throws if numbers are codes that lack a century or a zero, such as 150301, 1032015 and 3.202. */
    static void requireNoShortCodes(List<TimeTokens> times, TimeHeading heading) throws UnclearTimeException {
        String first = times.get(0).text();
        boolean dated = heading.unit() == CalendarUnit.MONTH || heading.says("date", "日期");
        if (times.size() < FEW && first.length() < "yyMMdd".length()) {
            return;
        }
        if (times.stream().allMatch(time -> time.text().matches("(?:0?[1-9]|1[0-2])[.,](?:2|(?:19|20)\\d\\d?)"))
                && times.stream().anyMatch(time -> !time.text().matches("\\d+[.,]2"))) {
            throw cutShort(first);
        }
        List<TimeFormat> possible = Stream.of(
                        TimeFormat.MONTH_YEAR,
                        TimeFormat.YEAR_MONTH_DAY,
                        TimeFormat.DAY_MONTH_YEAR,
                        TimeFormat.MONTH_DAY_YEAR)
                .filter(format -> Reading.of(times, new StampReader(format, null, true))
                        .filter(reading -> dated || reading.coverage() >= PATCHY)
                        .isPresent())
                .toList();
        if (!possible.isEmpty()
                && times.stream().allMatch(time -> time.numbers().size() == 1)) {
            throw UnclearTimeException.ambiguous(
                    first, "may be a code for a date or a plain number", Lists.append(possible, TimeFormat.NUMBER));
        }
    }

    /** Returns whether fractions keep to the range of a format's codes, as those of decimal years do not. */
    private static boolean areDottedCodes(List<TimeTokens> dotted, TimeFormat format) {
        boolean years = dotted.stream().map(DecimalCodes::year).distinct().count() > 1;
        int largest = dotted.stream().mapToInt(DecimalCodes::code).max().orElse(0);
        boolean padded = dotted.stream().anyMatch(DecimalCodes::isPadded);
        return format == TimeFormat.YEAR_QUARTER
                ? years && largest <= 5
                : format == TimeFormat.YEAR_WEEK
                        ? years && padded && largest <= 54 && dotted.size() > 12
                        : padded || (years && largest == 12);
    }

    static boolean isDotted(TimeTokens time) {
        return time.decimal()
                && time.numbers().size() == 2
                && StampReader.isYear(time.numbers().get(0));
    }

    private static boolean isPadded(TimeTokens time) {
        return fraction(time).matches("0[1-9]");
    }

    private static String fraction(TimeTokens time) {
        return time.numbers().get(1);
    }

    private static int code(TimeTokens time) {
        return Integer.parseInt(fraction(time));
    }

    private static int year(TimeTokens time) {
        return Integer.parseInt(time.numbers().get(0));
    }
}
