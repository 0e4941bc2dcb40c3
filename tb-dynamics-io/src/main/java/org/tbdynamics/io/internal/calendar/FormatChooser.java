package org.tbdynamics.io.internal.calendar;

import java.time.LocalDate;
import java.time.Month;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.util.Lists;

/** Finds the one format in which all the times of a column make sense, or says why there is none. */
final class FormatChooser {
    /** The serial numbers of 1954 and 2064. */
    private static final int LEAST_SERIAL = 20_000;

    private static final int GREATEST_SERIAL = 60_000;

    private final List<TimeTokens> times;
    private final TimeHeading heading;
    private final @Nullable Month fiscalStart;
    private final String first;

    FormatChooser(List<TimeTokens> times, TimeHeading heading, @Nullable Month fiscalStart) {
        this.times = times;
        this.heading = heading;
        this.fiscalStart = fiscalStart;
        this.first = times.get(0).text();
    }

    /** Reads the times in a format that is given. */
    Reading stated(TimeFormat format) throws UnclearTimeException {
        StampReader reader = new StampReader(format, fiscalStart, true);
        boolean monthly = format.unit() == CalendarUnit.MONTH || format.unit() == CalendarUnit.WEEK;
        List<TimeTokens> whole = !monthly
                ? times
                : format.unit() == CalendarUnit.MONTH ? DecimalCodes.withOctober(times) : DecimalCodes.withTens(times);
        Optional<Reading> reading = Reading.of(whole, reader);
        if (reading.isEmpty()) {
            throw new UnclearTimeException(unread(reader).text(), "is no time in the format '" + format + "'");
        }
        return reading.get();
    }

    /** Returns nothing if the times are plain numbers, or no times at all. */
    Optional<Reading> choose() throws UnclearTimeException {
        TimeFormat order =
                heading.says("mmwr") && heading.unit() == CalendarUnit.WEEK ? TimeFormat.MMWR_WEEK : heading.order();
        if (order != null
                && Reading.of(times, new StampReader(order, fiscalStart, true)).isPresent()) {
            return Optional.of(stated(order));
        }
        List<Reading> readings = new ArrayList<>();
        for (TimeFormat format : TimeFormat.USUAL) {
            Reading.of(times, new StampReader(format, fiscalStart, false))
                    .filter(reading ->
                            readings.stream().noneMatch(other -> other.stamps().equals(reading.stamps())))
                    .ifPresent(readings::add);
        }
        boolean numbers = times.stream().allMatch(TimeTokens::decimal);
        Optional<TimeFormat> format = byHeading(readings);
        if (numbers) {
            DecimalCodes.requireNoShortMonths(times, heading);
        }
        if (format.isEmpty() && numbers && !times.stream().allMatch(TimeTokens::isYear)) {
            format = DecimalCodes.format(times, readings, heading);
            if (format.isEmpty()) {
                DecimalCodes.requireNumbers(times);
                Optional<Reading> serial = serial();
                if (serial.isEmpty()) {
                    DecimalCodes.requireNoShortCodes(times, heading);
                }
                return serial;
            }
        }
        if (readings.isEmpty()) {
            requireNoDates();
            return Optional.empty();
        }
        if (readings.get(0).unit() == CalendarUnit.DAY) {
            return Optional.of(checked(days(readings)));
        }
        return Optional.of(checked(stated(format.isPresent() ? format.get() : periods(readings)), readings));
    }

    private Optional<TimeFormat> byHeading(List<Reading> readings) {
        return readings.stream()
                .filter(reading ->
                        reading.unit() == heading.unit() && (reading.unit() != CalendarUnit.YEAR || isEven(reading)))
                .map(Reading::format)
                .findFirst();
    }

    private static boolean isEven(Reading spans) {
        return spans.stamps().stream().map(Stamp::span).distinct().count() == 1;
    }

    /** Chooses for times such as 2015-03 and 2011-12. */
    private TimeFormat periods(List<Reading> readings) throws UnclearTimeException {
        if (readings.size() == 1
                && (readings.get(0).unit() != CalendarUnit.WEEK || times.get(0).unit() != null)) {
            return readings.get(0).format();
        }
        for (Reading reading : readings) {
            if (reading.unit() == CalendarUnit.YEAR && isEven(reading)) {
                if (times.size() > 1
                        || (fiscalStart != null && reading.stamps().get(0).span() == 0)) {
                    return reading.format();
                }
                if (reading.stamps().get(0).span() == 0) {
                    throw ambiguous("may be a fiscal year or a part of one year", readings);
                }
            }
        }
        Reading likeliest = readings.get(0);
        if (likeliest.unit() == CalendarUnit.MONTH
                || (likeliest.spansYears() && likeliest.coverage() >= Reading.REGULAR)) {
            return likeliest.format();
        }
        Optional<TimeTokens> odd = times.stream()
                .filter(time -> new StampReader(TimeFormat.YEAR_MONTH, null, false)
                        .read(time)
                        .isEmpty())
                .findFirst();
        throw UnclearTimeException.ambiguous(
                odd.map(TimeTokens::text).orElse(first), "is no month", Lists.map(readings, Reading::format));
    }

    /** Chooses the order of day, month and year, where no cell rules out the others. */
    private Reading days(List<Reading> readings) throws UnclearTimeException {
        List<Reading> monthly = Lists.filter(readings, Reading::isMonthly);
        if (readings.size() > 1 && heading.unit() == CalendarUnit.MONTH && monthly.size() == 1) {
            return monthly.get(0);
        }
        List<Reading> plausible = Lists.filter(readings, reading -> reading.coverage() >= Reading.SCATTERED);
        if (plausible.size() == 1 && plausible.get(0).coverage() >= Reading.REGULAR) {
            return plausible.get(0);
        }
        // 01-Mar-15 is a spreadsheet's own form.
        if (readings.size() == 1 || times.stream().allMatch(TimeTokens::named)) {
            return readings.get(0);
        }
        int row = IntStream.range(0, times.size())
                .filter(i -> !readings.get(0)
                        .stamps()
                        .get(i)
                        .equals(readings.get(1).stamps().get(i)))
                .findFirst()
                .orElseThrow();
        throw UnclearTimeException.ambiguous(
                times.get(row).text(),
                "may be "
                        + String.join(
                                " or ",
                                Lists.map(
                                        readings, each -> each.starts().get(row).toString()))
                        + ", and no other date tells day from month",
                Lists.map(readings, Reading::format));
    }

    /** A spreadsheet set to another country turns the firsts of the months into the first twelve days of January. */
    private Reading checked(Reading days) throws UnclearTimeException {
        if (heading.unit() == CalendarUnit.YEAR && days.starts().stream().allMatch(StampReader::isSerialOfYear)) {
            throw new UnclearTimeException(
                    first, "is what a spreadsheet makes of a year with the format of a date; format it as a number");
        }
        boolean early =
                days.starts().stream().allMatch(day -> day.getMonth() == Month.JANUARY && day.getDayOfMonth() <= 12);
        boolean twelve = days.starts().size() == 12 && heading.unit() == CalendarUnit.MONTH;
        if (early
                && (days.spansYears() || twelve)
                && !days.isMonthly()
                && days.starts().size() > 3) {
            throw UnclearTimeException.ambiguous(
                    first,
                    "and all the other dates lie from 1 to 12 January, as if day and month had been exchanged",
                    List.of(TimeFormat.YEAR_DAY_MONTH, TimeFormat.YEAR_MONTH_DAY));
        }
        return days;
    }

    private Reading checked(Reading chosen, List<Reading> readings) throws UnclearTimeException {
        if (chosen.unit() == CalendarUnit.WEEK && heading.says("epi", "epidemiological", "mmwr")) {
            throw UnclearTimeException.ambiguous(
                    first,
                    "is an epidemiological week, which starts on Monday (ISO) or Sunday (MMWR)",
                    List.of(TimeFormat.YEAR_WEEK, TimeFormat.MMWR_WEEK));
        }
        if (chosen.unit() != CalendarUnit.MONTH || heading.unit() == CalendarUnit.MONTH) {
            return chosen;
        }
        for (Reading other : readings) {
            boolean longer = other.unit() == CalendarUnit.QUARTER || other.unit() == CalendarUnit.HALF_YEAR;
            if (longer
                    && other.spansYears()
                    && other.coverage() > Reading.SCATTERED
                    && chosen.starts().stream()
                                    .map(LocalDate::getMonth)
                                    .distinct()
                                    .count()
                            > 1) {
                throw ambiguous("may be a month, but no year has a month after April", List.of(chosen, other));
            }
        }
        if (times.stream()
                        .allMatch(time ->
                                time.unit() != null && time.numbers().get(0).length() == 2)
                && couldBeDays(chosen)) {
            throw UnclearTimeException.ambiguous(
                    first, "may be a month and a year, or a day without its year", List.of(TimeFormat.MONTH_YEAR));
        }
        return chosen;
    }

    /** Jan-15 and Feb-15 are months, while Jan-15 and Jan-16 may be days. */
    private boolean couldBeDays(Reading months) {
        List<LocalDate> days = new ArrayList<>();
        for (LocalDate start : months.starts()) {
            int day = start.getYear() % 100;
            if (day < 1 || day > start.getMonth().maxLength()) {
                return false;
            }
            days.add(LocalDate.of(2000, start.getMonth(), day));
        }
        Gaps gaps = Gaps.of(days, CalendarUnit.DAY);
        double asDays = Math.max(gaps.fractionOf(1), gaps.fractionOf(7));
        Gaps own = Gaps.of(months.starts(), CalendarUnit.MONTH);
        return times.size() == 1 || (asDays > 0 && asDays >= Math.max(own.fractionOf(1), own.fractionOf(3)));
    }

    /** Dates lose their format in a spreadsheet, and become numbers such as 42005. */
    private Optional<Reading> serial() {
        boolean inRange = times.stream()
                .allMatch(time -> time.numbers().size() == 1
                        && Integer.parseInt(time.numbers().get(0)) >= LEAST_SERIAL
                        && Integer.parseInt(time.numbers().get(0)) <= GREATEST_SERIAL);
        boolean dated = heading.says("date", "日期") || (heading.unit() != null && heading.unit() != CalendarUnit.DAY);
        return Reading.of(times, new StampReader(TimeFormat.SERIAL, null, true))
                .filter(reading -> inRange && (dated || (times.size() > 3 && reading.isMonthly())));
    }

    /** Throws if most of the times can be read in one format, and names one that cannot. */
    private void requireNoDates() throws UnclearTimeException {
        StampReader best = TimeFormat.USUAL.stream()
                .map(format -> new StampReader(format, fiscalStart, false))
                .max(Comparator.comparingLong(reader -> count(reader)))
                .orElseThrow();
        if (2 * count(best) >= times.size()) {
            TimeTokens model = times.stream()
                    .filter(time -> best.read(time).isPresent())
                    .findFirst()
                    .orElseThrow();
            throw new UnclearTimeException(
                    unread(best).text(),
                    "is no " + best.read(model).orElseThrow().unit() + " in the form of "
                            + UnclearTimeException.quote(model.text()) + "; correct it or filter it out");
        }
    }

    private long count(StampReader reader) {
        return times.stream().filter(time -> reader.read(time).isPresent()).count();
    }

    private TimeTokens unread(StampReader reader) {
        return times.stream()
                .filter(time -> reader.read(time).isEmpty())
                .findFirst()
                .orElse(times.get(0));
    }

    private UnclearTimeException ambiguous(String problem, List<Reading> readings) {
        return UnclearTimeException.ambiguous(first, problem, Lists.map(readings, Reading::format));
    }
}
