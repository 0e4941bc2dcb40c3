package org.tbdynamics.internal.symbolic;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;

/**
 * Sentences and displayed equations, which print as text or as LaTeX. Sums that recur, or that make a line too long,
 * get names, which are defined at the end. It must not be changed once it is shared.
 */
public final class Passage {
    /** Formulas of up to this many symbols are left as they are. */
    private static final int SHORT = 14;

    /** The number of symbols that fit on a line of a page. */
    private static final int LINE = 20;

    /** A sum that recurs gets a name if that saves this many symbols. */
    private static final int WORTH_A_NAME = 4;

    /** A sentence with a {@code {}} for each formula or, without a sentence, a displayed equation or inequality. */
    private record Part(String sentence, List<Expression> formulas) {}

    private final List<Part> parts = new ArrayList<>();
    private final Map<Expression, Expression> definitions = new LinkedHashMap<>();
    private final Set<String> taken;

    /** Takes the names that an abbreviation must not have. */
    public Passage(Collection<String> taken) {
        this.taken = new HashSet<>(taken);
    }

    /** Returns the first of some stems that, with digits after it, looks like no name that is taken. */
    public static String freeStem(Collection<String> taken, String... stems) {
        for (String prefix = ""; ; prefix += "x") {
            for (String stem : stems) {
                Pattern alike = Pattern.compile(prefix + stem + "_?[0-9₀-₉]+");
                if (taken.stream().noneMatch(name -> alike.matcher(name).matches())) {
                    return prefix + stem;
                }
            }
        }
    }

    /** Adds a sentence, with a formula for each {@code {}}. Sentences that follow each other make a paragraph. */
    public Passage say(String sentence, Expression... formulas) {
        parts.add(new Part(sentence, List.of(formulas)));
        return this;
    }

    /** Displays an equation. */
    public Passage show(Expression left, Expression right) {
        return show(Expression.of(Operator.EQUAL, List.of(left, right)));
    }

    /** Displays a comparison. */
    public Passage show(Expression comparison) {
        parts.add(new Part("", List.of(comparison)));
        return this;
    }

    /** Defines a name at the end, if it is used and has no definition yet. */
    public void define(String name, Expression value) {
        definitions.putIfAbsent(Expression.named(name), value);
    }

    /** Starts a new paragraph, unless this is the beginning. */
    public Passage paragraph() {
        return parts.isEmpty() ? this : say("");
    }

    /** Goes on with another passage. */
    public Passage append(Passage other) {
        parts.addAll(other.parts);
        taken.addAll(other.taken);
        other.definitions.forEach(definitions::putIfAbsent);
        return this;
    }

    /** Returns the number of symbols that are printed. */
    public long length() {
        return abbreviated().stream()
                .flatMap(part -> part.formulas.stream())
                .mapToLong(ShortestForms::length)
                .sum();
    }

    /** Returns paragraphs and {@code align*} environments, each environment's lines on lines of their own. */
    public String toLatex() {
        return print(
                formula -> "$" + formula.toLatex() + "$",
                lines -> lines.stream()
                        .map(Passage::aligned)
                        .collect(Collectors.joining(" \\\\\n", "\\begin{align*}\n", "\n\\end{align*}")));
    }

    @Override
    public String toString() {
        Function<Expression, String> plain = formula -> formula.toString().replace(" == ", " = ");
        return print(
                plain,
                lines -> lines.stream().map(line -> "  " + plain.apply(line)).collect(Collectors.joining("\n")));
    }

    private String print(Function<Expression, String> inline, Function<List<Expression>, String> display) {
        List<Part> all = abbreviated();
        StringJoiner text = new StringJoiner("\n");
        List<Expression> lines = new ArrayList<>();
        for (int i = 0; i < all.size(); i++) {
            Part part = all.get(i);
            if (!isDisplayed(part)) {
                Iterator<Expression> formulas = part.formulas.iterator();
                text.add(Pattern.compile("\\{}")
                        .matcher(part.sentence)
                        .replaceAll(any -> Matcher.quoteReplacement(inline.apply(formulas.next()))));
                continue;
            }
            lines.add(part.formulas.get(0));
            if (i + 1 == all.size() || !isDisplayed(all.get(i + 1))) {
                text.add(display.apply(lines));
                lines.clear();
            }
        }
        return text.toString();
    }

    private static boolean isDisplayed(Part part) {
        return part.sentence.isEmpty() && !part.formulas.isEmpty();
    }

    /** Aligns at the relation, and breaks a long sum on the right between its terms. */
    private static String aligned(Expression comparison) {
        Expression right = comparison.operands().get(1);
        String relation = Expression.of(comparison.operator(), List.of(Expression.named("x"), Expression.named("x")))
                .toLatex()
                .replace("x", "");
        StringBuilder text = new StringBuilder(comparison.operands().get(0).toLatex() + " &" + relation.stripLeading());
        long used = 0;
        for (Expression term : right.operator() == Operator.SUM ? right.operands() : List.of(right)) {
            String latex = term.toLatex();
            boolean first = used == 0;
            if (!first && used + ShortestForms.length(term) > LINE) {
                text.append(" \\\\\n&\\quad");
                used = 0;
            }
            text.append(first ? latex : latex.startsWith("-") ? " - " + latex.substring(1) : " + " + latex);
            used += ShortestForms.length(term);
        }
        return text.toString();
    }

    private List<Part> abbreviated() {
        Set<String> used = new HashSet<>();
        parts.forEach(part -> part.formulas.forEach(formula -> used.addAll(formula.names())));
        List<Part> all = new ArrayList<>(parts);
        // A definition may need one before it, as R0 does N.
        List<Map.Entry<Expression, Expression>> latestFirst = new ArrayList<>(definitions.entrySet());
        Collections.reverse(latestFirst);
        for (Map.Entry<Expression, Expression> definition : latestFirst) {
            if (used.contains(definition.getKey().name())) {
                used.addAll(definition.getValue().names());
            }
        }
        definitions.forEach((name, value) -> {
            if (used.contains(name.name())) {
                all.add(new Part("", List.of(Expression.of(Operator.EQUAL, List.of(name, value)))));
            }
        });
        Set<String> defined = all.stream()
                .filter(part -> isDisplayed(part) && part.formulas.get(0).operator() == Operator.EQUAL)
                .flatMap(part -> part.formulas.get(0).operands().get(0).names().stream())
                .collect(Collectors.toSet());
        used.addAll(taken);
        String stem = freeStem(used, "K", "Q", "M");
        Set<Expression> named = worthNaming(
                all.stream()
                        .filter(Passage::isDisplayed)
                        .map(part -> part.formulas.get(0))
                        .toList(),
                defined);
        Map<Expression, Expression> names = new LinkedHashMap<>();
        List<Part> abbreviations = new ArrayList<>();
        all.replaceAll(part -> !isDisplayed(part)
                ? part
                : new Part("", List.of(part.formulas.get(0).<Expression>fold((node, operands) -> {
                    Expression rebuilt = operands.isEmpty() ? node : Expression.of(node.operator(), operands);
                    return !named.contains(node)
                            ? rebuilt
                            : names.computeIfAbsent(node, same -> {
                                Expression name = Expression.named(stem + (abbreviations.size() + 1));
                                abbreviations.add(
                                        new Part("", List.of(Expression.of(Operator.EQUAL, List.of(name, rebuilt)))));
                                return name;
                            });
                }))));
        all.addAll(abbreviations);
        if (all.size() > parts.size()) {
            all.add(parts.size(), new Part("\nHere", List.of()));
        }
        return all;
    }

    /** Chooses sums to name, from the innermost out. One that recurs but has a defined name in it stays in view. */
    private static Set<Expression> worthNaming(List<Expression> lines, Set<String> defined) {
        Set<Expression> named = new HashSet<>();
        if (lines.stream().allMatch(line -> ShortestForms.length(line) <= SHORT)) {
            return named;
        }
        Map<Expression, Integer> uses = new HashMap<>();
        Deque<Expression> pending = new ArrayDeque<>(lines);
        while (!pending.isEmpty()) {
            Expression node = pending.pop();
            if (node.operator() != Operator.SUM || uses.merge(node, 1, Integer::sum) == 1) {
                pending.addAll(node.operands());
            }
        }
        for (Expression line : lines) {
            line.<Long>fold((node, lengths) -> {
                long length = Math.max(1, lengths.stream().mapToLong(n -> n).sum());
                if (node.operator() != Operator.SUM) {
                    return length;
                }
                boolean recurs = (uses.getOrDefault(node, 1) - 1) * (length - 1) >= WORTH_A_NAME
                        && length > 2
                        && Collections.disjoint(node.names(), defined);
                if (recurs || (length > SHORT && !line.operands().contains(node))) {
                    named.add(node);
                }
                return named.contains(node) ? 1 : length;
            });
        }
        return named;
    }
}
