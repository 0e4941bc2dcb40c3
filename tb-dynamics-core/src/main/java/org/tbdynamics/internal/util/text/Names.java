package org.tbdynamics.internal.util.text;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Lists names in messages and suggests the one that was probably meant. */
public final class Names {
    private static final int LISTED = 12;
    private static final int LONGEST_COMPARED = 64;

    private Names() {}

    /** Returns "unknown {@code what} 'name'", followed by the nearest known name or else a list of them. */
    public static String unknown(String what, String name, Collection<String> known) {
        String advice = nearest(name, known)
                .map(best -> "did you mean '" + best + "'?")
                .orElseGet(() -> known.isEmpty() ? "there are none" : "known: " + list(known));
        return "unknown " + what + " '" + shorten(name) + "'; " + advice;
    }

    /** Joins names with commas, and counts those that would make the list too long. */
    public static String list(Collection<String> names) {
        String first = names.stream().limit(LISTED).collect(Collectors.joining(", "));
        return names.size() <= LISTED ? first : first + " and " + (names.size() - LISTED) + " more";
    }

    /** Returns warnings to append to a printed result, each on a new line. */
    public static String warnings(List<String> warnings) {
        return warnings.stream().map(warning -> "\nwarning: " + warning).collect(Collectors.joining());
    }

    /** Cuts text that is too long to quote. */
    public static String shorten(String text) {
        return text.length() <= 100 ? text : text.substring(0, 97) + "...";
    }

    private static Optional<String> nearest(String name, Collection<String> known) {
        if (name.length() > LONGEST_COMPARED) {
            return Optional.empty();
        }
        String best = null;
        int least = Math.min(2 * name.length() - 1, 2 * (1 + name.length() / 3)) + 1;
        for (String candidate : known) {
            if (2 * Math.abs(candidate.length() - name.length()) < least) {
                int distance = distance(name, candidate);
                if (distance < least) {
                    least = distance;
                    best = candidate;
                }
            }
        }
        return Optional.ofNullable(best);
    }

    /** Edit distance in which an insertion, deletion, change or swap costs 2, and a change of case 1. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = 2 * (i + j);
                    continue;
                }
                char x = a.charAt(i - 1);
                char y = b.charAt(j - 1);
                int change = x == y ? 0 : Character.toUpperCase(x) == Character.toUpperCase(y) ? 1 : 2;
                cost[i][j] = Math.min(cost[i - 1][j - 1] + change, 2 + Math.min(cost[i - 1][j], cost[i][j - 1]));
                if (i > 1 && j > 1 && x == b.charAt(j - 2) && y == a.charAt(i - 2)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 2);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
