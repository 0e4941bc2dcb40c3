package org.tbdynamics.cli;

import java.util.List;
import java.util.Optional;

/**
 * Reads the plainest forms of {@code analyze}, which other programs call often, without picocli. That takes over a
 * tenth of a second to start, and its classes are too old for the JVM to archive. Every other line, and so every
 * mistake, is left to picocli.
 */
final class PlainAnalyze {
    private PlainAnalyze() {}

    /** Returns the command if there is only a model, --json, --no-proofs, --scenario, --set and --infected. */
    static Optional<AnalyzeCommand> read(String... arguments) {
        if (arguments.length < 2 || !arguments[0].equals("analyze")) {
            return Optional.empty();
        }
        AnalyzeCommand command = new AnalyzeCommand();
        ModelOptions options = command.options;
        int at = 1;
        while (at < arguments.length) {
            String word = arguments[at++];
            boolean hasValue = at < arguments.length && isPlain(arguments[at]);
            if (isPlain(word) && options.id.isEmpty()) {
                options.id = word;
            } else if (word.equals("--json") && !command.json) {
                command.json = true;
            } else if (word.equals("--no-proofs") && !command.proofs.none) {
                command.proofs.none = true;
            } else if (word.equals("--scenario") && hasValue && options.scenario == null) {
                options.scenario = arguments[at++];
            } else if (word.equals("--set") && hasValue) {
                options.settings.add(arguments[at++]);
            } else if (word.equals("--infected") && hasValue) {
                options.infected.addAll(List.of(arguments[at++].split(",")));
            } else {
                return Optional.empty();
            }
        }
        return options.id.isEmpty() ? Optional.empty() : Optional.of(command);
    }

    private static boolean isPlain(String word) {
        return !word.isEmpty() && !word.startsWith("-") && !word.endsWith(",") && !word.contains("\"");
    }
}
