package org.tbdynamics.io;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.tbdynamics.internal.util.Lists;

/** The headings of the low and high bounds of an estimate. */
record BoundHeadings(String low, String high) {
    private static final Set<String> LOW =
            Set.of("lo", "low", "lower", "lwr", "lb", "ll", "lcl", "lci", "l95", "lowerbound", "min", "p2_5", "下限");
    private static final Set<String> HIGH = Set.of(
            "hi", "high", "up", "upper", "upr", "ub", "ul", "ucl", "uci", "u95", "upperbound", "max", "p97_5", "上限");
    private static final Set<String> BEST =
            Set.of("best", "estimate", "est", "value", "val", "mean", "median", "central", "point", "mid", "估计值");
    private static final Set<String> FILLERS = Set.of(
            "bound", "limit", "ci", "ui", "cri", "conf", "95", "interval", "confidence", "uncertainty", "credible");
    private static final Pattern CAMEL_CASE =
            Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})|(?<=CI|UI)(?=\\p{Lu}\\p{Ll})|(?=下限|上限)|"
                    + "(?<=[a-zA-Z]{2})(?=95)|(?<=95)(?=[a-zA-Z])");
    private static final Pattern QUANTILE = Pattern.compile("(?i)\\b[pqx]?(2|97)\\.5");

    /**
     * Finds the bounds of a column among the headings of a table's values. Bounds that repeat its name come first.
     * Bare ones, such as {@code lo} and {@code hi}, belong to the column before or between them, or to one headed as
     * the best estimate.
     */
    static Optional<BoundHeadings> find(String best, List<String> headings) {
        String stem = stem(best);
        Optional<BoundHeadings> named = pair(stem, best, headings);
        if (named.isPresent() || isBound(best)) {
            return named;
        }
        return pair("", best, headings).filter(bare -> {
            int at = headings.indexOf(best);
            int first = Math.min(headings.indexOf(bare.low), headings.indexOf(bare.high));
            int last = Math.max(headings.indexOf(bare.low), headings.indexOf(bare.high));
            return headings.size() == 3 || (at < last && at == (last == first + 1 ? first - 1 : first + 1));
        });
    }

    /** Whether a heading says only that its column is the best estimate. */
    static boolean isBest(String heading) {
        return stem(heading).isEmpty() && words(heading).stream().anyMatch(BEST::contains);
    }

    private static boolean isBound(String heading) {
        return words(heading).stream().anyMatch(word -> LOW.contains(word) || HIGH.contains(word));
    }

    private static Optional<BoundHeadings> pair(String stem, String best, List<String> headings) {
        List<String> others = Lists.filter(headings, heading -> !heading.equals(best));
        return side(stem, LOW, others)
                .flatMap(low -> side(stem, HIGH, others).map(high -> new BoundHeadings(low, high)));
    }

    /** Returns the only heading that is the stem and one word for the side. */
    private static Optional<String> side(String stem, Set<String> side, List<String> headings) {
        List<String> found = Lists.filter(headings, heading -> {
            String all = stem(heading);
            List<String> words = words(heading);
            return side.stream()
                    .anyMatch(word -> all.equals(stem + word)
                            || (words.contains(word)
                                    && all.replaceFirst(word, "").equals(stem)));
        });
        return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
    }

    /** Returns the words of a heading run together, less those that say nothing of what is measured. */
    private static String stem(String heading) {
        return String.join("", Lists.filter(words(heading), word -> !BEST.contains(word) && !FILLERS.contains(word)));
    }

    private static List<String> words(String heading) {
        String spaced = CAMEL_CASE.matcher(heading).replaceAll(" ").replace('_', ' ');
        String key = HeaderMatcher.key(QUANTILE.matcher(spaced).replaceAll(" p$1_5 "));
        return Lists.filter(Arrays.asList(key.split("[^\\p{L}\\p{N}_]+", -1)), word -> !word.isEmpty());
    }
}
