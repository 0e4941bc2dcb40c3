package org.tbdynamics.internal.model.declaration;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;

/** A stratification: its labels, and the rules that were given for each option. Immutable. */
public record StrataDeclaration(String name, List<String> labels, Map<StrataOption, List<Rule>> options)
        implements Serializable {
    /** What a parameter's name gains in the names of its factors. */
    public static final String FACTOR = "_factor";

    /** The name of the flow from each age band to the next. */
    public static final String AGEING = "ageing";

    private static final Pattern NOT_IN_NAMES = Pattern.compile("[^\\p{L}\\p{Nd}_]");

    /** One setting of a stratification. {@link StrataOption} says what the other components mean. */
    public record Rule(StrataOption option, String subject, List<String> texts, List<Double> numbers)
            implements Serializable {
        /** Makes a rule without texts. */
        public Rule(StrataOption option, String subject, List<Double> numbers) {
            this(option, subject, List.of(), numbers);
        }

        private Rule rewrite(UnaryOperator<String> edit) {
            return switch (option) {
                case ONLY, INITIAL_FRACTIONS -> new Rule(option, edit.apply(subject), numbers);
                case ENTERING, LOCAL_INFLOW ->
                    new Rule(
                            option,
                            FlowDeclaration.rewriteName(subject, edit),
                            texts.stream().map(edit).toList(),
                            numbers);
                case MOVE ->
                    new Rule(option, subject, List.of(texts.get(0), texts.get(1), edit.apply(texts.get(2))), numbers);
                case VALUES,
                        FACTORS,
                        FRACTIONS,
                        DEFAULT_FRACTIONS,
                        INFECTIOUSNESS,
                        SUSCEPTIBILITY,
                        MIXING,
                        NEWBORNS,
                        UNITS_PER_YEAR -> this;
            };
        }
    }

    /** Groups rules by option. A rule replaces an earlier one on the same subject, except for moves and matrix rows. */
    public static StrataDeclaration of(String name, List<String> labels, Stream<Rule> rules) {
        Map<StrataOption, List<Rule>> options = new EnumMap<>(StrataOption.class);
        rules.forEachOrdered(rule -> {
            List<Rule> given = options.computeIfAbsent(rule.option, none -> new ArrayList<>());
            int earlier = rule.option == StrataOption.MOVE || rule.option == StrataOption.MIXING
                    ? -1
                    : given.stream().map(Rule::subject).toList().indexOf(rule.subject);
            if (earlier < 0) {
                given.add(rule);
            } else {
                given.set(earlier, rule);
            }
        });
        return new StrataDeclaration(name, labels, options);
    }

    /** Returns all the rules, in the order of their options. */
    public Stream<Rule> rules() {
        return options.values().stream().flatMap(List::stream);
    }

    /** Returns the rules for one option. */
    public List<Rule> rules(StrataOption option) {
        return options.getOrDefault(option, List.of());
    }

    /** Returns the compartments, flows or parameters for which some options are given. */
    public List<String> subjects(StrataOption... wanted) {
        return Stream.of(wanted)
                .flatMap(option -> rules(option).stream())
                .map(Rule::subject)
                .toList();
    }

    /** Returns the rule for an option and a subject. */
    public Optional<Rule> rule(StrataOption option, String subject) {
        return rules(option).stream()
                .filter(rule -> rule.subject.equals(subject))
                .findFirst();
    }

    /** Returns whether an option is given. */
    public boolean has(StrataOption option) {
        return options.containsKey(option);
    }

    /** Returns whether an option is given for a subject. */
    public boolean has(StrataOption option, String subject) {
        return has(option) && rule(option, subject).isPresent();
    }

    /** Returns the numbers of an option that has no subject, or none if it is not given. */
    public List<Double> numbers(StrataOption option) {
        return has(option) ? rules(option).get(0).numbers : List.of();
    }

    /** Returns the mixing matrix, which has no rows if it is not given. */
    public double[][] mixing() {
        return rules(StrataOption.MIXING).stream()
                .map(row -> Doubles.array(row.numbers))
                .toArray(double[][]::new);
    }

    /** Returns a copy without the moves of a name. */
    public StrataDeclaration withoutMove(String flow) {
        return of(name, labels, rules().filter(rule -> rule.option != StrataOption.MOVE || !rule.subject.equals(flow)));
    }

    /** Returns the number of strata. */
    public int size() {
        return labels.size();
    }

    /** Returns what a stratum adds to a compartment's name. */
    public String suffix(int stratum) {
        return "_"
                + NOT_IN_NAMES.matcher(labels.get(stratum).replace("+", "plus")).replaceAll("_");
    }

    /** Returns the name of a stratum's own parameter. */
    public String parameter(String stem, int stratum) {
        return stem + "_" + name + suffix(stratum);
    }

    /** Returns a problem with the name of these strata before it. */
    public String about(String problem) {
        return "strata '" + Names.shorten(name) + "': " + problem;
    }

    /** Returns a parameter for each number that is given by stratum. A value has the range of the one it replaces. */
    public List<ParameterDeclaration> parameters(Map<String, ParameterDeclaration> declared) {
        List<ParameterDeclaration> made = new ArrayList<>();
        ParameterDeclaration free = ParameterDeclaration.of("", 0);
        ParameterDeclaration weight = free.within(0, Double.POSITIVE_INFINITY);
        rules(StrataOption.VALUES)
                .forEach(rule -> made.addAll(
                        each(rule.subject, rule.numbers, declared.getOrDefault(rule.subject, free), rule.subject)));
        rules(StrataOption.FACTORS)
                .forEach(rule ->
                        made.addAll(each(rule.subject + FACTOR, rule.numbers, weight, "factor of " + rule.subject)));
        for (StrataOption option : List.of(StrataOption.INFECTIOUSNESS, StrataOption.SUSCEPTIBILITY)) {
            made.addAll(each(option.word(), numbers(option), weight, "relative " + option.word()));
        }
        for (Rule move : rules(StrataOption.MOVE)) {
            move.numbers.forEach(rate -> made.add(ParameterDeclaration.of(move.texts.get(2), rate)
                    .within(0, Double.POSITIVE_INFINITY)
                    .describedAs("rate of " + move.subject)));
        }
        return made;
    }

    StrataDeclaration rewrite(UnaryOperator<String> edit) {
        return of(name, labels, rules().map(rule -> rule.rewrite(edit)));
    }

    private List<ParameterDeclaration> each(String stem, List<Double> given, ParameterDeclaration range, String what) {
        return Lists.tabulate(
                given.size(),
                i -> ParameterDeclaration.of(parameter(stem, i), given.get(i))
                        .within(range.minimum(), range.maximum())
                        .describedAs(what + " in " + name + " " + labels.get(i)));
    }
}
