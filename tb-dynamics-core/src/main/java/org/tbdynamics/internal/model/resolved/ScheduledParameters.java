package org.tbdynamics.internal.model.resolved;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Recognises the parameters that a scenario has changed. Such a parameter r is a derived quantity, made from its own
 * value {@code r_before} and the amounts {@code r_change1}, {@code r_change2} and so on. Those names are all the record
 * there is, so every stored form of a model keeps it.
 */
public final class ScheduledParameters {
    /** What a parameter's name gains in the name of its own value. Underscores follow if that name is taken. */
    public static final String BEFORE = "_before";

    /** What it gains, with a number, in the name of the amount of a change. */
    public static final String CHANGE = "_change";

    private ScheduledParameters() {}

    /** Returns, for each changed parameter, the parameter that holds its value before the changes. */
    static Map<String, String> ownValues(SymbolTable symbols) {
        Map<String, String> found = new HashMap<>();
        for (String name : symbols.definitions().keySet()) {
            if (symbols.knows(name + CHANGE + 1)) {
                // The suffix repeats where a later scenario has changed r_before itself.
                Pattern own = Pattern.compile(Pattern.quote(name) + "(" + BEFORE + "_*)+");
                symbols.closure(List.of(name)).stream()
                        .filter(used -> own.matcher(used).matches())
                        .filter(used -> symbols.parameters().contains(used)
                                || symbols.tables().containsKey(used))
                        .findFirst()
                        .ifPresent(used -> found.put(name, used));
            }
        }
        return found;
    }
}
