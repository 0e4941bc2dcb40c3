package org.tbdynamics.internal.formulas;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.tbdynamics.internal.symbolic.SignProver;
import org.tbdynamics.internal.util.Lists;

/**
 * Descartes' rule: a polynomial has as many positive roots as its coefficients have changes of sign, or an even number
 * fewer.
 */
final class DescartesRule {
    private static final List<String> NUMBERS = List.of("none", "one", "two", "three", "four", "five", "six");

    /** The highest degree that is covered. */
    static final int HIGHEST_DEGREE = NUMBERS.size() - 1;

    private DescartesRule() {}

    /**
     * Returns the numbers of positive roots, counted with multiplicity, that some signs allow.
     *
     * @param signs those of the coefficients that are not identically 0; an unknown one may be anything, 0 included
     */
    static SortedSet<Integer> counts(int[] signs) {
        SortedSet<Integer> counts = new TreeSet<>();
        collect(signs, 0, 0, 0, counts);
        return counts;
    }

    static String words(Collection<Integer> counts) {
        List<String> words = Lists.map(counts, NUMBERS::get);
        return words.size() == 1
                ? words.get(0)
                : String.join(", ", words.subList(0, words.size() - 1)) + " or " + words.get(words.size() - 1);
    }

    private static void collect(int[] signs, int next, int last, int changes, Set<Integer> counts) {
        if (next == signs.length) {
            for (int count = changes; count >= 0; count -= 2) {
                counts.add(count);
            }
            return;
        }
        for (int sign = -1; sign <= 1; sign++) {
            if (signs[next] == SignProver.UNKNOWN || signs[next] == sign) {
                collect(signs, next + 1, sign == 0 ? last : sign, changes + (sign * last < 0 ? 1 : 0), counts);
            }
        }
    }
}
