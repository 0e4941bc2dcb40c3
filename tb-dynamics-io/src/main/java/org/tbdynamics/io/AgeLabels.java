package org.tbdynamics.io;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.tbdynamics.model.AgeBand;

/**
 * Reads the labels of age groups. The labels of a table decide together where each group ends: 0-4 before 5-9 and 0-5
 * before 5-10 both end at the fifth birthday, and a bare 5 ends where the next group starts.
 */
final class AgeLabels {
    private static final double MAX_AGE = 150;
    private static final String AGE = "(\\d{1,3}(?:\\.\\d+)?)";
    private static final Pattern HEADING = Pattern.compile(
            "ages?[ _.-]?(?:groups?|grp|gp|bands?|class|range|cat|category|name|label|in years|years)?(?: ?\\(.*\\))?"
                    + "|年龄[组段]?(?: ?\\(.*\\))?|alter|altersgruppe|edad|idade");
    private static final Pattern NO_GROUP = Pattern.compile("a|all|all[ _]?ages?|years ?all|_t|u|unk|"
            + "unknown|age ?unk(?:nown)?|not stated|age-standardi[sz]ed|不详|年龄不详|全部");
    private static final Pattern PREFIX = Pattern.compile("^(?:age ?groups?|age[sd]?|years|[xy](?=[\\d_]))[ _.:]*");
    private static final Pattern YEARS =
            Pattern.compile(" ?(?:years?|yrs?|y|ans|anos|jahre|周?岁)(?![a-z])(?: old| of age)?");
    private static final Pattern MONTHS = Pattern.compile(" ?(?:months?|个?月龄|个月)");

    private enum Form {
        /** The end is not included, as in [0,5) and "under 5". */
        HALF_OPEN("[\\[(] ?" + AGE + " ?[,;-] ?" + AGE + " ?[)\\[]|\\(" + AGE + " ?, ?" + AGE + "]|" + AGE
                + " ?(?:-|to) ?(?:<|under) ?" + AGE + "|()(?:<|under|less than|below|lt|u)[ _]?" + AGE + "|()" + AGE
                + "以下"),
        /** The end may be included or not. */
        RANGE("[\\[(]?" + AGE + "[ _]?(?:[-~〜_至到,]|to|t)[ _]?" + AGE + "[\\])]?|()(?:<=|≤|le) ?" + AGE + "|()" + AGE
                + " ?(?:(?:and|or) (?:under|younger|less)|及以下)"),
        OPEN("[\\[(]" + AGE + " ?, ?\\+?(?:inf|∞)[\\])]|(?:>=|≥|ge) ?" + AGE + "|" + AGE
                + "[ _]?(?:\\+|plus|p|(?:and|or|&) (?:over|older|above|more|up)|及?以上)"),
        /** The start may be included or not. */
        ABOVE("(?:>|over|above|more than|gt) ?" + AGE),
        START(AGE + "[-~]?");

        @SuppressWarnings("ImmutableEnumChecker") // A pattern is immutable.
        private final Pattern pattern;

        Form(String pattern) {
            this.pattern = Pattern.compile(pattern);
        }
    }

    /** A label's numbers as written, in years or months. The second is NaN if it has only one. */
    private record Label(Form form, double first, double second, int perYear) {
        double start() {
            return first / perYear;
        }

        double end(int added) {
            return (second + added) / perYear;
        }
    }

    private AgeLabels() {}

    /** Whether a heading is that of a column of ages. */
    static boolean isHeading(String heading) {
        return HEADING.matcher(HeaderMatcher.key(heading)).matches();
    }

    /** Whether a label stands for all ages together, or for unknown ones. */
    static boolean isNoGroup(String text) {
        return HeaderMatcher.isTotal(text)
                || NO_GROUP.matcher(HeaderMatcher.key(text)).matches();
    }

    /** Whether a text is an age or an age group. */
    static boolean isAge(String text) {
        return label(text).isPresent();
    }

    /** Whether a text is an age group, and more than a bare number. */
    static boolean isGroup(String text) {
        return isAge(text) && !NumberSyntax.isNumber(text);
    }

    /** Returns the bands of those texts that are ages or age groups. */
    static Map<String, AgeBand> bands(Collection<String> texts) {
        Map<String, Label> labels = new LinkedHashMap<>();
        texts.stream().distinct().forEach(text -> label(text).ifPresent(label -> labels.put(text, label)));
        Collection<Label> all = labels.values();
        double[] starts = all.stream()
                .filter(label -> label.form != Form.ABOVE)
                .mapToDouble(Label::start)
                .distinct()
                .sorted()
                .toArray();
        boolean touching = all.stream().anyMatch(label -> label.form == Form.RANGE && has(starts, label.end(0)))
                && all.stream().noneMatch(label -> label.form == Form.RANGE && has(starts, label.end(1)));
        double[] ends = all.stream()
                .mapToDouble(label -> end(label, starts, touching))
                .sorted()
                .toArray();
        Map<String, AgeBand> bands = new LinkedHashMap<>();
        labels.forEach((text, label) -> {
            boolean later = label.form == Form.ABOVE && !has(ends, label.start());
            bands.put(text, new AgeBand((label.first + (later ? 1 : 0)) / label.perYear, end(label, starts, touching)));
        });
        return bands;
    }

    private static double end(Label label, double[] starts, boolean touching) {
        return switch (label.form) {
            case HALF_OPEN -> label.end(0);
            case RANGE -> {
                boolean included = label.first == label.second
                        || has(starts, label.end(1))
                        || !(touching || has(starts, label.end(0)) || label.second != Math.rint(label.second));
                yield label.end(included ? 1 : 0);
            }
            case OPEN, ABOVE -> Double.POSITIVE_INFINITY;
            case START -> {
                int next = Arrays.binarySearch(starts, label.start()) + 1;
                yield next < starts.length ? starts[next] : Double.POSITIVE_INFINITY;
            }
        };
    }

    private static boolean has(double[] sorted, double age) {
        return Arrays.binarySearch(sorted, age) >= 0;
    }

    private static Optional<Label> label(String text) {
        String key = PREFIX.matcher(HeaderMatcher.key(text)).replaceFirst("");
        Matcher months = MONTHS.matcher(key);
        int perYear = months.find() ? 12 : 1;
        String bare =
                (perYear == 1 ? YEARS.matcher(key) : months).replaceAll("").strip();
        for (Form form : Form.values()) {
            Matcher match = form.pattern.matcher(bare);
            if (match.matches()) {
                double[] numbers = IntStream.rangeClosed(1, match.groupCount())
                        .mapToObj(match::group)
                        .filter(Objects::nonNull)
                        .mapToDouble(digits -> digits.isEmpty() ? 0 : Double.parseDouble(digits))
                        .toArray();
                double second = numbers.length > 1 ? numbers[1] : Double.NaN;
                boolean empty = second < numbers[0] || (second == numbers[0] && form == Form.HALF_OPEN);
                return empty || numbers[0] > MAX_AGE * perYear
                        ? Optional.empty()
                        : Optional.of(new Label(form, numbers[0], second, perYear));
            }
        }
        return Optional.empty();
    }

    /** Writes out one of WHO's codes, in which 04 is 0-4, 514 is 5-14 and 1524 is 15-24. Other text is unchanged. */
    static String expandCode(String code) {
        if (!code.matches("\\d[49]|\\d{3,4}")) {
            return code;
        }
        String from = code.substring(0, code.length() / 2);
        String to = code.substring(code.length() / 2);
        return Integer.parseInt(from) < Integer.parseInt(to) ? from + "-" + to : code;
    }
}
