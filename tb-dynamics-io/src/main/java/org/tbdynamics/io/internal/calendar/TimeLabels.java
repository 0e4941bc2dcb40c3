package org.tbdynamics.io.internal.calendar;

import java.time.LocalDate;
import java.time.Month;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.util.Lists;

/** The way into this package: recognises times among headings and cells, and reads them. */
public final class TimeLabels {
    /** Years of two digits that seem to lie further apart than this have been put in the wrong centuries. */
    private static final int LONGEST_GAP = 60;

    private TimeLabels() {}

    /** Returns whether a heading names a column of times, as "Quarter", "YearMonth" and "年月" do. */
    public static boolean namesTime(String heading) {
        return TimeHeading.of(heading).isTime();
    }

    /** Returns whether a text may be a date or a period with its year. A plain year is not one. */
    public static boolean isPeriod(String text) {
        return TimeTokens.of(text).filter(TimeLabels::isPeriod).isPresent();
    }

    private static boolean isPeriod(TimeTokens time) {
        return TimeFormat.USUAL.stream()
                .anyMatch(format ->
                        new StampReader(format, null, false).read(time).isPresent());
    }

    /**
     * Returns whether a row is a header with times across it, even though they look like numbers: two or more codes
     * such as 201501 or 2015.01 that follow each other, or a year's heading and then 1 to 12.
     */
    public static boolean listsTimes(List<String> row) {
        List<TimeTokens> numbers = row.stream()
                .filter(text -> !text.isEmpty() && Character.isDigit(text.charAt(0)))
                .flatMap(text -> TimeTokens.of(text).stream())
                .filter(time -> time.decimal() && !time.isYear())
                .toList();
        List<String> texts = Lists.map(numbers, TimeTokens::text);
        if (areMonthNumbers(texts)) {
            return row.stream().anyMatch(text -> TimeHeading.of(text).unit() == CalendarUnit.YEAR);
        }
        return numbers.size() > 1
                && row.stream()
                        .filter(text -> text.matches("[-+]?[\\d.,]+"))
                        .noneMatch(text -> !texts.contains(text) && text.length() != 4)
                && TimeFormat.USUAL.stream()
                        .flatMap(format -> Reading.of(numbers, new StampReader(format, null, false)).stream())
                        .anyMatch(reading -> reading.coverage() >= Reading.REGULAR
                                && Set.copyOf(texts).size() > 1);
    }

    /** Returns whether texts are the numbers 1 to 12, in order. */
    public static boolean areMonthNumbers(List<String> texts) {
        return texts.size() == 12
                && IntStream.range(0, 12).allMatch(i -> texts.get(i).matches("0?" + (i + 1) + "(?:\\.0)?"));
    }

    /** Returns the period that a text names by a word or letter, as 2015Q1 and March do, or null. */
    public static @Nullable CalendarUnit spelledUnit(String text) {
        return TimeTokens.of(text).map(TimeTokens::unit).orElse(null);
    }

    /**
     * Returns the period of a text that lacks its year, or null if it is no such text.
     *
     * @param named the period that its heading names, of which a bare number is then one
     */
    public static @Nullable CalendarUnit partUnit(String text, @Nullable CalendarUnit named) {
        if (text.matches("\\d\\d?(?:[.,]0+)?")) {
            return named == CalendarUnit.YEAR ? null : named;
        }
        return TimeTokens.of(text)
                .filter(TimeTokens::isPart)
                .map(TimeTokens::unit)
                .orElse(null);
    }

    /** Reads a month's name or number. */
    public static Optional<Month> month(String text) {
        return TimeTokens.of(text.matches("\\d+") ? "m" + text : text)
                .filter(part ->
                        part.isPart() && part.unit() == CalendarUnit.MONTH && part.index() >= 1 && part.index() <= 12)
                .map(part -> Month.of(part.index()));
    }

    /** Returns the first day of one time that stands alone, or nothing if it is no date or period. */
    public static Optional<LocalDate> start(String text, TimeOptions options) throws UnclearTimeException {
        return read(List.of(text), TimeHeading.NONE, options).map(dating -> dating.start(text));
    }

    /** Returns whether headings list the periods of a year, unlike the quartiles q1 and q3 or the models m1 and m2. */
    public static boolean listsParts(List<String> headings, CalendarUnit unit) {
        List<TimeTokens> parts =
                headings.stream().flatMap(text -> TimeTokens.of(text).stream()).toList();
        boolean words = parts.stream().allMatch(part -> !part.text().matches("[a-zA-Z][-_ .]?\\d+"));
        return parts.size() >= (words ? 2 : Math.min(unit.perYear, 12));
    }

    /** Returns whether a text is a year or, like 2015/16 and FY2015, a fiscal year. */
    public static boolean isYearly(String text) {
        return TimeTokens.of(text)
                .filter(time -> time.isYear()
                        || new StampReader(TimeFormat.YEAR_YEAR, null, false)
                                .read(time)
                                .filter(stamp -> stamp.unit() == CalendarUnit.YEAR && stamp.span() == 0)
                                .isPresent())
                .isPresent();
    }

    /**
     * Returns whether the parts of one year are named months that run on past December, as from April to March. That
     * year is a fiscal one.
     */
    public static boolean passDecember(List<String> parts) {
        List<Month> months = parts.stream()
                .filter(part -> spelledUnit(part) == CalendarUnit.MONTH)
                .flatMap(part -> month(part).stream())
                .distinct()
                .toList();
        return months.size() > 2
                && months.indexOf(Month.JANUARY) > 0
                && IntStream.range(1, months.size())
                        .allMatch(i -> months.get(i - 1).plus(1) == months.get(i));
    }

    /** Marks a plain year as a fiscal one. */
    public static String fiscal(String year) {
        return StampReader.isYear(year) ? "FY" + year : year;
    }

    /** Returns whether what look like years may be months such as 1912 and 2001, which lack their century. */
    public static boolean mayBeShortMonths(List<String> years, TimeHeading heading) {
        return DecimalCodes.mayBeShortMonths(years, heading);
    }

    /** Writes a year and a part of it as one time. A bare number gets the letter of its unit. */
    public static String join(String year, String part, CalendarUnit unit) {
        String index = part.replaceFirst("^(\\d+)[.,]0+$", "$1");
        boolean bare = index.matches("\\d+") && unit != CalendarUnit.DAY;
        return year + " " + (bare ? unit.name().substring(0, 1) : "") + index;
    }

    /**
     * Reads the distinct texts of a column. Returns nothing if they are plain numbers or years, or mostly no times at
     * all.
     */
    public static Optional<Dating> read(Collection<String> texts, TimeHeading heading, TimeOptions options)
            throws UnclearTimeException {
        TimeFormat format = options.format();
        if (format == TimeFormat.NUMBER) {
            return Optional.empty();
        }
        List<TimeTokens> times = new ArrayList<>();
        List<String> others = new ArrayList<>();
        texts.forEach(text -> TimeTokens.of(text).ifPresentOrElse(times::add, () -> others.add(text)));
        if (!others.isEmpty()
                && (format != null || times.stream().anyMatch(time -> !time.decimal() && isPeriod(time)))) {
            throw new UnclearTimeException(others.get(0), "is not a number, nor a date in a known form");
        }
        if (!others.isEmpty() || times.isEmpty()) {
            return Optional.empty();
        }
        FormatChooser chooser = new FormatChooser(times, heading, options.fiscalStart());
        Optional<Reading> reading = format == null ? chooser.choose() : Optional.of(chooser.stated(format));
        if (reading.isPresent()) {
            requireSound(times, reading.get());
        }
        return reading.map(found -> Dating.of(Lists.map(times, TimeTokens::text), found, heading));
    }

    private static void requireSound(List<TimeTokens> times, Reading reading) throws UnclearTimeException {
        for (int i = 0; i < times.size(); i++) {
            Stamp stamp = reading.stamps().get(i);
            if (!stamp.lack().isEmpty()) {
                throw new UnclearTimeException(times.get(i).text(), stamp.lack());
            }
            if (stamp.unit() != reading.unit()) {
                throw new UnclearTimeException(
                        times.get(i).text(),
                        "is a " + stamp.unit() + ", but "
                                + UnclearTimeException.quote(times.get(0).text()) + " is a " + reading.unit()
                                + "; keep the rows of one kind");
            }
        }
        boolean shortYears = times.get(0).numbers().stream().allMatch(number -> number.length() <= 2);
        if (shortYears && Gaps.of(reading.starts(), CalendarUnit.YEAR).greatest() > LONGEST_GAP) {
            throw new UnclearTimeException(times.get(0).text(), "leaves its century in doubt; write the years in full");
        }
    }
}
