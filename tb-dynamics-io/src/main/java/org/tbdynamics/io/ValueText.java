package org.tbdynamics.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The numbers in a cell's text, such as {@code 58}, {@code 5.8%} or {@code 58 [50-67]}.
 *
 * @param numbers the value alone, or the value and its low and high bounds, without percent signs
 */
record ValueText(List<String> numbers, boolean percentage) {
    private static final int MAX_LENGTH = 200;
    private static final Pattern BRACKETS = Pattern.compile(
            "([^\\[(（]+)[\\[(（](?:\\d\\d ?% ?[CU]r?I[:,]?)?([^\\[(（]+)[])）] ?([%％]?)", Pattern.CASE_INSENSITIVE);
    private static final Pattern DIVIDER = Pattern.compile("[-‐–—−~～;，]|to|, ");

    /** Which of the numbers of a cell to read. */
    enum Part {
        BEST,
        /** The best estimate, which must not be negative. */
        COUNT,
        LOW,
        HIGH
    }

    static Optional<ValueText> of(String text) {
        if (!isAnnotated(text)) {
            return NumberSyntax.isNumber(text) ? Optional.of(new ValueText(List.of(text), false)) : Optional.empty();
        }
        Matcher brackets = BRACKETS.matcher(text);
        if (!brackets.matches()) {
            return number(text).map(number -> new ValueText(List.of(number), true));
        }
        // A dash may also be the sign of a bound or of an exponent, so each is tried.
        String range = brackets.group(2);
        boolean percentage = (brackets.group(1) + range + brackets.group(3)).matches(".*[%％].*");
        List<ValueText> readings = new ArrayList<>();
        for (Matcher divider = DIVIDER.matcher(range); divider.find(); ) {
            List<Optional<String>> parts = List.of(
                    number(brackets.group(1)),
                    number(range.substring(0, divider.start())),
                    number(range.substring(divider.end())));
            if (parts.stream().allMatch(Optional::isPresent)) {
                readings.add(
                        new ValueText(parts.stream().map(Optional::orElseThrow).toList(), percentage));
            }
        }
        return readings.size() == 1 ? Optional.of(readings.get(0)) : Optional.empty();
    }

    /** Whether a text ends as one with bounds or a percent sign does. */
    static boolean isAnnotated(String text) {
        return !text.isEmpty() && text.length() <= MAX_LENGTH && "])）%％".indexOf(text.charAt(text.length() - 1)) >= 0;
    }

    private static Optional<String> number(String text) {
        return Optional.of(HeaderMatcher.trim(HeaderMatcher.trim(text).replaceFirst("[%％]$", "")))
                .filter(NumberSyntax::isNumber);
    }

    boolean hasBounds() {
        return numbers.size() > 1;
    }
}
