package org.tbdynamics.io.internal.calendar;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a heading says about the times under it.
 *
 * @param isTime whether it names times and nothing else, as "Reporting quarter" does and "cases this month" does not
 * @param unit the shortest period that it names, or null
 * @param order the order of a date's parts, if it has a pattern such as dd/mm/yyyy
 */
public record TimeHeading(
        boolean isTime,
        @Nullable CalendarUnit unit,
        @Nullable TimeFormat order,
        List<String> words) {
    private static final int MAX_LENGTH = 80;
    private static final Pattern BRACKETS = Pattern.compile("[(\\[].*");
    private static final Pattern WORD =
            Pattern.compile("year|month|week|quarter|date|day|time|period|half|semester|qtr|yyyy|yy|mm(?!wr)|dd|ww"
                    + "|半年度?|年[份度]?|月[份度]?|季度?|周[次数]?|日期?|时间|时期");
    private static final Set<String> QUALIFIERS = Set.of(
            "of",
            "iso",
            "epi",
            "epidemiological",
            "mmwr",
            "calendar",
            "fiscal",
            "financial",
            "fy",
            "report",
            "reporting",
            "reported",
            "notification",
            "onset",
            "start",
            "starting",
            "beginning",
            "commencing",
            "end",
            "ending",
            "ended",
            "name",
            "number",
            "no",
            "code",
            "yr",
            "报告",
            "统计",
            "财");
    private static final Pattern QUALIFIER = Pattern.compile(String.join("|", QUALIFIERS));
    private static final Map<CalendarUnit, Pattern> UNITS = Map.of(
            CalendarUnit.DAY, Pattern.compile("day|dd|日"),
            CalendarUnit.WEEK, Pattern.compile("week|ww|周.?"),
            CalendarUnit.MONTH, Pattern.compile("month|mm|月.?"),
            CalendarUnit.QUARTER, Pattern.compile("quarter|qtr|季.?"),
            CalendarUnit.HALF_YEAR, Pattern.compile("half|semester|半年.?"),
            CalendarUnit.YEAR, Pattern.compile("year|yr|fy|yyyy|yy|年.?"));
    private static final Map<TimeFormat, Pattern> ORDERS = Map.of(
            TimeFormat.DAY_MONTH_YEAR, Pattern.compile("dd\\W?mm\\W?yy"),
            TimeFormat.MONTH_DAY_YEAR, Pattern.compile("mm\\W?dd\\W?yy"),
            TimeFormat.YEAR_MONTH_DAY, Pattern.compile("yy\\W?mm\\W?dd"));

    /** For times that have no heading. */
    public static final TimeHeading NONE = new TimeHeading(false, null, null, List.of());

    public static TimeHeading of(String heading) {
        if (heading.length() > MAX_LENGTH) {
            return NONE;
        }
        String plain = PlainText.fold(heading);
        // Most headings are turned away by their first letters.
        if (!WORD.matcher(plain).lookingAt() && !QUALIFIER.matcher(plain).lookingAt()) {
            return NONE;
        }
        String spaced = WORD.matcher(BRACKETS.matcher(plain).replaceFirst("")).replaceAll(" $0 ");
        List<String> words = Arrays.stream(spaced.split("[-_/. ]+"))
                .filter(word -> !word.isEmpty())
                .toList();
        boolean isTime = words.stream()
                        .anyMatch(
                                word -> word.equals("fy") || WORD.matcher(word).matches())
                && words.stream()
                        .allMatch(word ->
                                QUALIFIERS.contains(word) || WORD.matcher(word).matches());
        CalendarUnit unit = Arrays.stream(CalendarUnit.values())
                .filter(each -> isTime
                        && words.stream()
                                .anyMatch(UNITS.getOrDefault(each, WORD).asMatchPredicate()))
                .findFirst()
                .orElse(null);
        TimeFormat order = TimeFormat.USUAL.stream()
                .filter(format -> ORDERS.containsKey(format)
                        && ORDERS.get(format).matcher(plain).find())
                .findFirst()
                .orElse(null);
        return new TimeHeading(isTime, unit, order, isTime ? words : List.of());
    }

    /** Returns whether it says that its years are fiscal. */
    public boolean isFiscal() {
        return says("fiscal", "financial", "fy", "财");
    }

    /** Returns whether it has any of some words. */
    boolean says(String... any) {
        return Arrays.stream(any).anyMatch(words::contains);
    }
}
