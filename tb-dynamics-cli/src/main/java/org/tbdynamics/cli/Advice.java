package org.tbdynamics.cli;

import java.util.Map;

/** Rewords the library's advice, which names Java methods, for someone who has only the command line. */
final class Advice {
    private static final Map<String, String> OPTIONS = Map.of(
            "with from(time)", "with --from",
            "with infected(..)", "with --infected",
            "name the infected species, or call nonNegative()", "name the infected species with --infected",
            "ignoringImports() gives", "'analyze --ignore-imports' gives",
            "give it as the mark of missing values", "give it with --missing",
            "period(T)", "--period T",
            "model.frozenAt(time)", "'analyze --frozen-at T'",
            "only flows declared with infection(..) count as one", "name the flows that infect with --new-infections");

    private Advice() {}

    static String reworded(String message) {
        String text = message;
        for (Map.Entry<String, String> option : OPTIONS.entrySet()) {
            text = text.replace(option.getKey(), option.getValue());
        }
        return text;
    }
}
