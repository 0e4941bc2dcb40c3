package org.tbdynamics.io.internal.calendar;

import java.time.Month;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The text of a time, taken apart. "Q1 2015" and "2015年第一季度" both have the unit quarter, the index 1 and the one
 * number 2015.
 *
 * @param numbers those that no word explains, as written
 * @param unit what a word or letter says that the period is, or null
 * @param index which month, quarter and so on that is
 * @param position how many of the numbers come before that word
 * @param named whether a month is given by its name
 * @param fiscal whether the year is said to be fiscal
 * @param decimal whether the text could be a plain number
 */
record TimeTokens(
        String text,
        List<String> numbers,
        @Nullable CalendarUnit unit,
        int index,
        int position,
        boolean named,
        Fiscal fiscal,
        boolean decimal) {
    enum Fiscal {
        NO,
        /** As in FY2015, which may start or end in that year. */
        ONE_YEAR,
        /** As in FY2015/16. Only the first is among the numbers. */
        BOTH_YEARS
    }

    private static final int MAX_LENGTH = 60;
    private static final String CHINESE_DIGITS = "〇一二三四五六七八九";
    private static final Map<String, Integer> MONTHS = months();
    private static final Pattern DECIMAL = Pattern.compile("\\d+(?:[.,]\\d+)?");
    private static final Pattern TOKEN = Pattern.compile("\\G[-/.,_:~()' ]*+(\\d+|[a-z]+|$)");
    private static final Pattern CHINESE_NUMBER = Pattern.compile("[〇零一二三四五六七八九十]+");
    private static final Pattern TWO_YEARS =
            Pattern.compile("(?<!\\d)(\\d{4}|(?<=fy ?)\\d\\d) ?[-/] ?(\\d{4}|\\d\\d)(?!\\d)");
    private static final Pattern MONTH_RANGE = Pattern.compile("(?<!\\d)(\\d\\d?)月?[-~](\\d\\d?)月");

    /** Applied in order, these bring every spelling to numbers, names of months, and a letter before an index. */
    private static final List<Map.Entry<Pattern, String>> REWRITES = List.of(
            rewrite("[t ](?:0?0:00(?::00(?:\\.0+)?)?|12:00(?::00)? ?am) ?(?:z|utc|[-+]\\d\\d:?\\d\\d)?$", ""),
            rewrite("^x(?=\\d)|\\b(?:mon|tue|tues|wed|wednes|thu|thurs|fri|sat|satur|sun)(?:day)?\\b|\\bof\\b", " "),
            rewrite("(?<=\\d)(?:st|nd|rd|th)\\b", ""),
            rewrite("\\bfirst\\b", "1"),
            rewrite("\\bsecond\\b", "2"),
            rewrite("\\bthird\\b", "3"),
            rewrite("\\bfourth\\b", "4"),
            rewrite("(?:fiscal|financial)(?: year)?|财年|财政年度", " fy "),
            rewrite("上半年", " h1 "),
            rewrite("下半年", " h2 "),
            rewrite("第?(\\d+) ?季度?", " q$1 "),
            rewrite("第?(\\d+) ?周", " w$1 "),
            rewrite("(\\d+) ?月份?", " m$1 "),
            rewrite("年度?|[日号]|\\byear\\b|\\bto\\b", " "),
            rewrite("(?<!\\d)([1-4]) ?(?:quarter|qtr|q)(?![a-z])", " q$1 "),
            rewrite("(?<!\\d)([12]) ?(?:half|h)(?![a-z])", " h$1 "));

    private static final Map<String, CalendarUnit> MARKERS = Map.ofEntries(
            Map.entry("w", CalendarUnit.WEEK),
            Map.entry("wk", CalendarUnit.WEEK),
            Map.entry("week", CalendarUnit.WEEK),
            Map.entry("m", CalendarUnit.MONTH),
            Map.entry("month", CalendarUnit.MONTH),
            Map.entry("q", CalendarUnit.QUARTER),
            Map.entry("qtr", CalendarUnit.QUARTER),
            Map.entry("quarter", CalendarUnit.QUARTER),
            Map.entry("h", CalendarUnit.HALF_YEAR),
            Map.entry("s", CalendarUnit.HALF_YEAR),
            Map.entry("half", CalendarUnit.HALF_YEAR),
            Map.entry("semester", CalendarUnit.HALF_YEAR));

    private static final Set<String> STARTS = Stream.of(
                    MONTHS.keySet(),
                    MARKERS.keySet(),
                    List.of("x fy fiscal financial year first second third fourth mon tue wed thu fri sat sun"
                            .split(" ")))
            .flatMap(Collection::stream)
            .map(word -> word.substring(0, Math.min(3, word.length())))
            .collect(Collectors.toUnmodifiableSet());

    /** Returns nothing if the text has anything that is no part of a time. */
    static Optional<TimeTokens> of(String text) {
        if (text.isEmpty() || text.length() > MAX_LENGTH || hasForeignStart(text)) {
            return Optional.empty();
        }
        String plain = PlainText.fold(text);
        boolean decimal = DECIMAL.matcher(plain).matches();
        Fiscal fiscal = Fiscal.NO;
        if (plain.chars().anyMatch(c -> c == ':' || Character.isLetter(c))) {
            plain = rewritten(plain);
            Matcher years = TWO_YEARS.matcher(plain);
            if (plain.chars().anyMatch(Character::isLetter)
                    && years.find()
                    && (Integer.parseInt(years.group(2)) - Integer.parseInt(years.group(1)) - 1) % 100 == 0) {
                plain = years.replaceFirst("$1");
                fiscal = Fiscal.BOTH_YEARS;
            }
        }
        List<String> words = new ArrayList<>();
        Matcher token = TOKEN.matcher(plain);
        while (!plain.startsWith("-") && token.find()) {
            if (token.group(1).isEmpty()) {
                fiscal = words.remove("fy") && fiscal == Fiscal.NO ? Fiscal.ONE_YEAR : fiscal;
                return assemble(text, words, fiscal, decimal);
            }
            words.add(token.group(1));
        }
        return Optional.empty();
    }

    /** Spares most headings and labels the rewriting: no word of a time starts with their first three letters. */
    private static boolean hasForeignStart(String text) {
        int end = 0;
        while (end < Math.min(3, text.length()) && text.charAt(end) < 128 && Character.isLetter(text.charAt(end))) {
            end++;
        }
        return end > 0 && !STARTS.contains(text.substring(0, end).toLowerCase(Locale.ROOT));
    }

    private static Optional<TimeTokens> assemble(String text, List<String> words, Fiscal fiscal, boolean decimal) {
        List<String> numbers = new ArrayList<>();
        CalendarUnit unit = null;
        int index = 0;
        int position = 0;
        boolean named = false;
        for (int i = 0; i < words.size(); i++) {
            String word = words.get(i);
            String next = i + 1 < words.size() ? words.get(i + 1) : "";
            if (Character.isDigit(word.charAt(0))) {
                numbers.add(word);
                continue;
            }
            if (unit != null) {
                return Optional.empty();
            }
            position = numbers.size();
            Integer month = MONTHS.get(word);
            Integer last = MONTHS.get(next);
            if (month != null && last != null) {
                // Jan-Mar is a quarter, and Jul-Dec a half.
                unit = last - month == 2 ? CalendarUnit.QUARTER : CalendarUnit.HALF_YEAR;
                if (last - month + 1 != unit.months || last % unit.months != 0 || fiscal != Fiscal.NO) {
                    return Optional.empty();
                }
                index = last / unit.months;
                named = true;
                i++;
            } else if (month != null) {
                unit = CalendarUnit.MONTH;
                index = month;
                named = true;
            } else if (MARKERS.containsKey(word) && next.matches("\\d\\d?")) {
                unit = MARKERS.get(word);
                index = Integer.parseInt(next);
                i++;
            } else {
                return Optional.empty();
            }
        }
        return numbers.size() > 3 || numbers.stream().anyMatch(number -> number.length() > 8)
                ? Optional.empty()
                : Optional.of(new TimeTokens(text, numbers, unit, index, position, named, fiscal, decimal));
    }

    private static String rewritten(String text) {
        String result = CHINESE_NUMBER.matcher(text).replaceAll(number -> arabic(number.group()));
        result = MONTH_RANGE.matcher(result).replaceAll(range -> name(range.group(1)) + name(range.group(2)));
        for (Map.Entry<Pattern, String> rewrite : REWRITES) {
            result = rewrite.getKey().matcher(result).replaceAll(rewrite.getValue());
        }
        return result.replaceAll(" +", " ").strip();
    }

    private static String name(String month) {
        int number = Integer.parseInt(month);
        return number < 1 || number > 12 ? "?" : " " + Month.of(number).name().toLowerCase(Locale.ROOT) + " ";
    }

    /** Reads 二〇一五, 十二 and 二十一. */
    private static String arabic(String number) {
        String digits = number.replace('零', '〇')
                .replaceFirst("^十", "一十")
                .replaceFirst("十$", "〇")
                .replace("十", "");
        StringBuilder arabic = new StringBuilder();
        digits.chars().forEach(digit -> arabic.append(CHINESE_DIGITS.indexOf(digit)));
        return arabic.toString();
    }

    private static Map.Entry<Pattern, String> rewrite(String pattern, String replacement) {
        return Map.entry(Pattern.compile(pattern), replacement);
    }

    private static Map<String, Integer> months() {
        Map<String, Integer> months = new HashMap<>(Map.of("sept", 9));
        for (Month month : Month.values()) {
            String name = month.name().toLowerCase(Locale.ROOT);
            months.put(name, month.getValue());
            months.put(name.substring(0, 3), month.getValue());
        }
        return Map.copyOf(months);
    }

    TimeTokens withNumbers(List<String> others) {
        return new TimeTokens(text, others, unit, index, position, named, fiscal, decimal);
    }

    /** Returns whether this names a period of any year, as March, Q1 and m_03 do. */
    boolean isPart() {
        return unit != null && numbers.isEmpty() && fiscal == Fiscal.NO;
    }

    /** Returns whether this is a year and nothing else. */
    boolean isYear() {
        return unit == null && fiscal == Fiscal.NO && numbers.size() == 1 && StampReader.isYear(numbers.get(0));
    }
}
