package org.tbdynamics.internal.model.declaration;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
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

        /** Returns what the names of the parameters by stratum start with, for values, factors or weights. */
        public String stem() {
            return subject.isEmpty() ? option.word() : option == StrataOption.FACTORS ? subject + FACTOR : subject;
        }

        private ParameterDeclaration table(ParameterDeclaration range, double unitsOfTime) {
            int count = numbers.size() / 2;
            return range.named(subject)
                    .describedAs(texts.get(1))
                    .with(
                            Interpolant.valueOf(texts.get(0)),
                            Lists.map(numbers.subList(0, count), time -> time * unitsOfTime),
                            List.copyOf(numbers.subList(count, numbers.size())));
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
                case VALUES, FACTORS, INFECTIOUSNESS, SUSCEPTIBILITY, MIXING ->
                    new Rule(option, subject, texts.stream().map(edit).toList(), numbers);
                case FRACTIONS, DEFAULT_FRACTIONS, NEWBORNS, UNITS_PER_YEAR, TABLE, DEMOGRAPHY, RECIPROCAL -> this;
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

    /** Returns the model's units of time in a year. */
    public double unitsPerYear() {
        return has(StrataOption.UNITS_PER_YEAR)
                ? numbers(StrataOption.UNITS_PER_YEAR).get(0)
                : 1;
    }

    /** Returns the rule that holds a parameter which varies in time. */
    public static Rule table(StrataOption option, ParameterDeclaration parameter) {
        return new Rule(
                option,
                parameter.name(),
                List.of(Objects.requireNonNull(parameter.interpolant()).name(), parameter.description()),
                Stream.concat(parameter.times().stream(), parameter.values().stream())
                        .toList());
    }

    /** Returns a derived quantity for each expression that is given by stratum. */
    public Map<String, String> definitions() {
        Map<String, String> made = new LinkedHashMap<>();
        Stream.of(StrataOption.VALUES, StrataOption.FACTORS, StrataOption.INFECTIOUSNESS, StrataOption.SUSCEPTIBILITY)
                .flatMap(option -> rules(option).stream())
                .forEach(rule -> IntStream.range(0, rule.texts.size())
                        .forEach(i -> made.put(parameter(rule.stem(), i), rule.texts.get(i))));
        return made;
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
        for (Rule rule : rules(StrataOption.VALUES)) {
            ParameterDeclaration range = declared.getOrDefault(rule.subject, free);
            made.addAll(each(rule.subject, rule.numbers, range, rule.subject));
            made.addAll(tables(rule.subject, range));
        }
        for (Rule rule : rules(StrataOption.FACTORS)) {
            made.addAll(each(rule.stem(), rule.numbers, weight, "factor of " + rule.subject));
            made.addAll(tables(rule.stem(), weight));
        }
        for (StrataOption option : List.of(StrataOption.INFECTIOUSNESS, StrataOption.SUSCEPTIBILITY)) {
            made.addAll(each(option.word(), numbers(option), weight, "relative " + option.word()));
        }
        for (Rule move : rules(StrataOption.MOVE)) {
            move.numbers.forEach(rate -> made.add(ParameterDeclaration.of(move.texts.get(2), rate)
                    .within(0, Double.POSITIVE_INFINITY)
                    .describedAs("rate of " + move.subject)));
        }
        rules(StrataOption.DEMOGRAPHY).stream()
                .filter(rule -> !rule.subject.isEmpty())
                .forEach(rule -> made.add(rule.table(free, unitsPerYear())));
        return made;
    }

    StrataDeclaration rewrite(UnaryOperator<String> edit) {
        return of(name, labels, rules().map(rule -> rule.rewrite(edit)));
    }

    private List<ParameterDeclaration> tables(String stem, ParameterDeclaration range) {
        return IntStream.range(0, has(StrataOption.TABLE) ? size() : 0)
                .mapToObj(i -> rule(StrataOption.TABLE, parameter(stem, i)))
                .flatMap(Optional::stream)
                .map(rule -> rule.table(range, 1))
                .toList();
    }

    private List<ParameterDeclaration> each(String stem, List<Double> given, ParameterDeclaration range, String what) {
        return Lists.tabulate(
                given.size(),
                i -> ParameterDeclaration.of(parameter(stem, i), given.get(i))
                        .within(range.minimum(), range.maximum())
                        .describedAs(what + " in " + name + " " + labels.get(i)));
    }
}
