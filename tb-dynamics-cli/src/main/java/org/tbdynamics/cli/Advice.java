package org.tbdynamics.cli;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewords the library's advice, which names Java methods, for someone who has only the command line. */
final class Advice {
    private static final Map<String, String> OPTIONS = Map.of(
            "with from(time)", "with --from",
            "with between(from, to)", "with --between",
            "with infected(..)", "with --infected",
            "name the infected species, or call nonNegative()", "name the infected species with --infected",
            "ignoringImports() gives", "'analyze --ignore-imports' gives",
            "give it as the mark of missing values", "give it with --missing",
            "ask for that country", "name that country with --contacts-of",
            "period(T)", "--period T",
            "model.frozenAt(time)", "'analyze --frozen-at T'",
            "only flows declared with infection(..) count as one", "name the flows that infect with --new-infections");

    /** What differs in a report, which takes some options itself and leaves large models to another command. */
    private static final Map<String, String> IN_REPORT = Map.of(
            "model.frozenAt(time)", "--frozen-at T",
            "NextGeneration.of(model) does", "'tbdyn analyze' does",
            "Equilibria.of(model) does", "'tbdyn analyze' does",
            "GlobalStability.of(model) does", "'tbdyn analyze' does",
            "naming a parameter and its range", "--along name=LOW..HIGH",
            "Name a parameter and its range", "Give --along name=LOW..HIGH");

    private static final Pattern REMARK = Pattern.compile("<p class=\"(why|warning)\">[^<]*");

    private Advice() {}

    static String reworded(String message) {
        return replaced(message, OPTIONS);
    }

    /** Rewords the refusals and warnings in the HTML of a report. */
    static String inReport(String html) {
        return REMARK.matcher(html)
                .replaceAll(remark -> Matcher.quoteReplacement(reworded(replaced(remark.group(), IN_REPORT))));
    }

    private static String replaced(String message, Map<String, String> wordings) {
        String text = message;
        for (Map.Entry<String, String> option : wordings.entrySet()) {
            text = text.replace(option.getKey(), option.getValue());
        }
        return text;
    }
}
