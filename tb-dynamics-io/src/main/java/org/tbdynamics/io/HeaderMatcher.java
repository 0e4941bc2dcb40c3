package org.tbdynamics.io;

import java.text.Normalizer;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tbdynamics.internal.util.text.Names;

/** Normalises headings and labels for comparison, and recognises the usual headings of times, totals and the like. */
final class HeaderMatcher {
    private static final Set<String> MISSING = Set.of(
            "", "na", "n/a", "n.a", "#n/a", "nan", "null", "none", "no data", ".", "..", "...", "-", "--", ":", "缺失",
            "无数据");
    private static final Set<String> TIME = Set.of(
            "year",
            "years",
            "yr",
            "time",
            "t",
            "date",
            "period",
            "time_period",
            "month",
            "week",
            "day",
            "年份",
            "年",
            "年度",
            "时间",
            "日期",
            "月份",
            "jahr",
            "annee",
            "ano",
            "anno");
    private static final Set<String> TOTAL =
            Set.of("total", "totals", "total:", "grand total", "sum", "合计", "总计", "总和");
    private static final Pattern NOTE = Pattern.compile(
            "```|-{3,}$|\\*(?!\\d)|# |(data )?(sources?|notes?|from database|last updated|(资料|数据)?来源|备?注|说明) ?:");
    private static final Pattern YEAR =
            Pattern.compile("(?:x|y|yr)?((?:18|19|20|21)\\d\\d)(?:[.,]0{1,2}| ?年| \\[yr\\1])?");
    private static final Pattern UNIT = Pattern.compile(" ?[(\\[][^(\\[]*[)\\]]$");

    private HeaderMatcher() {}

    /** Returns the text without its case, accents, widths, spare spaces, typographic marks and final full stop. */
    static String key(String text) {
        if (isDigits(text)) {
            return text;
        }
        StringBuilder key = new StringBuilder();
        String plain = Normalizer.normalize(text, Normalizer.Form.NFKD).toLowerCase(Locale.ROOT);
        for (int i = 0; i < plain.length(); i++) {
            char c = plain.charAt(i);
            if (isInvisible(c)) {
                if (!key.isEmpty() && key.charAt(key.length() - 1) != ' ') {
                    key.append(' ');
                }
            } else if (c < 0x300 || c > 0x36f) {
                key.append("‘’ʼ".indexOf(c) >= 0 ? '\'' : "‐–—−".indexOf(c) >= 0 ? '-' : c);
            }
        }
        String result = key.toString().strip();
        int last = result.length() - 1;
        return last > 0 && result.charAt(last) == '.' && Character.isLetter(result.charAt(last - 1))
                ? result.substring(0, last)
                : result;
    }

    /** Most cells are bare digits, which need no pattern or folding. */
    static boolean isDigits(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return true;
    }

    static boolean isInvisible(char c) {
        return c <= ' ' || Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT;
    }

    static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isInvisible(text.charAt(start))) {
            start++;
        }
        while (start < end && isInvisible(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    static boolean isMissing(String text) {
        return isDigits(text) ? text.isEmpty() : MISSING.contains(key(text));
    }

    static boolean isTime(String heading) {
        String key = key(heading);
        return TIME.contains(
                key.endsWith(")") || key.endsWith("]") ? UNIT.matcher(key).replaceFirst("") : key);
    }

    static boolean isTotal(String text) {
        return TOTAL.contains(key(text));
    }

    static boolean isNote(String text) {
        return NOTE.matcher(key(text)).lookingAt();
    }

    /** Reads 2019, 2019年, R's X2019 and the World Bank's 2019 [YR2019]. */
    static OptionalInt year(String text) {
        if (isDigits(text)) {
            int number = text.length() == 4 ? Integer.parseInt(text) : 0;
            return number >= 1800 && number < 2200 ? OptionalInt.of(number) : OptionalInt.empty();
        }
        Matcher year = YEAR.matcher(key(text));
        return year.matches() ? OptionalInt.of(Integer.parseInt(year.group(1))) : OptionalInt.empty();
    }

    static String quote(String text) {
        return "'" + Names.shorten(text).replaceAll("\\p{Cntrl}", " ") + "'";
    }
}
