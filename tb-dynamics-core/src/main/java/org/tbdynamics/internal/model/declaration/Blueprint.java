package org.tbdynamics.internal.model.declaration;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * Everything that a builder was told, as text and numbers. The builder changes the collections of its own copy; a built
 * model keeps a copy that nothing changes, from which it makes variants and its serial form. Strata are kept as they
 * were given, and applied by each build.
 *
 * @param counters those of the reservoirs that only count
 * @param stages the number of Erlang stages of each compartment that has them
 * @param definitions the derived quantities, without the built-in N
 * @param equations the right-hand sides that were given whole, by compartment; each build recovers their flows
 */
public record Blueprint(
        String name,
        List<String> compartments,
        Set<String> reservoirs,
        Set<String> counters,
        Map<String, Integer> stages,
        Map<String, ParameterDeclaration> parameters,
        Map<String, String> definitions,
        List<String> constraints,
        List<FlowDeclaration> flows,
        Map<String, String> equations,
        Map<String, Double> initialValues,
        Map<String, String> initialFormulas,
        List<StrataDeclaration> strata,
        List<JumpDeclaration> jumps,
        boolean allowsNegative)
        implements Serializable {

    /** Returns a blueprint that declares nothing. */
    public static Blueprint empty(String name) {
        return new Blueprint(
                        name, List.of(), Set.of(), Set.of(), Map.of(), Map.of(), Map.of(), List.of(), List.of(),
                        Map.of(), Map.of(), Map.of(), List.of(), List.of(), false)
                .copy(name);
    }

    /** Returns a mutable copy under a name. */
    public Blueprint copy(String newName) {
        return copy(newName, allowsNegative);
    }

    /** Returns a mutable copy that allows or forbids negative values. */
    public Blueprint copy(String newName, boolean negative) {
        return new Blueprint(
                newName,
                new ArrayList<>(compartments),
                new HashSet<>(reservoirs),
                new HashSet<>(counters),
                new LinkedHashMap<>(stages),
                new LinkedHashMap<>(parameters),
                new LinkedHashMap<>(definitions),
                new ArrayList<>(constraints),
                new ArrayList<>(flows),
                new LinkedHashMap<>(equations),
                new LinkedHashMap<>(initialValues),
                new LinkedHashMap<>(initialFormulas),
                new ArrayList<>(strata),
                new ArrayList<>(jumps),
                negative);
    }

    /** Replaces a name, wherever a flow or an expression uses it, by other text. */
    public void replaceUses(String old, String replacement) {
        Pattern use = useOf(old);
        rewrite(text -> use.matcher(text).replaceAll(Matcher.quoteReplacement(replacement)));
    }

    /** Returns whether a flow or an expression uses a name. */
    public boolean uses(String candidate) {
        Pattern use = useOf(candidate);
        Set<String> texts = new HashSet<>();
        copy(name).rewrite(text -> {
            texts.add(text);
            return text;
        });
        return texts.stream().anyMatch(use.asPredicate());
    }

    private static Pattern useOf(String name) {
        String part = "[\\p{L}\\p{Nd}\\p{No}\\p{Mn}_]";
        // A name is not part of a longer one, nor the exponent of "1.e3", nor a function.
        return Pattern.compile("(?<!" + part + "|\\.)" + Pattern.quote(name) + "(?!" + part + "|\\s*\\()");
    }

    private void rewrite(UnaryOperator<String> edit) {
        definitions.replaceAll((key, text) -> edit.apply(text));
        initialFormulas.replaceAll((key, text) -> edit.apply(text));
        equations.replaceAll((key, text) -> edit.apply(text));
        constraints.replaceAll(edit);
        jumps.replaceAll(jump -> jump.rewrite(edit));
        flows.replaceAll(flow -> flow.rewrite(edit));
        strata.replaceAll(division -> division.rewrite(edit));
    }

    /** Renames a compartment wherever it is declared or used. */
    public void renameCompartment(String old, String renamed) {
        compartments.set(compartments.indexOf(old), renamed);
        if (reservoirs.remove(old)) {
            reservoirs.add(renamed);
        }
        if (counters.remove(old)) {
            counters.add(renamed);
        }
        Optional.ofNullable(stages.remove(old)).ifPresent(count -> stages.put(renamed, count));
        Optional.ofNullable(equations.remove(old)).ifPresent(text -> equations.put(renamed, text));
        Optional.ofNullable(initialValues.remove(old)).ifPresent(value -> initialValues.put(renamed, value));
        Optional.ofNullable(initialFormulas.remove(old)).ifPresent(text -> initialFormulas.put(renamed, text));
        replaceUses(old, renamed);
    }

    /** Returns whether a name is that of a compartment, a parameter or a derived quantity. */
    public boolean declares(String candidate) {
        return parameters.containsKey(candidate)
                || definitions.containsKey(candidate)
                || compartments.contains(candidate);
    }

    /** Reports an initial value that is not allowed, and returns whether it is. */
    public boolean checkInitial(String compartment, double value, Consumer<String> problems) {
        boolean allowed = (allowsNegative || value >= 0) && Double.isFinite(value);
        if (!allowed) {
            problems.accept("the initial value of " + compartment + " is " + Numbers.exact(value)
                    + " but must be finite" + (allowsNegative ? "" : " and not negative"));
        }
        return allowed;
    }
}
