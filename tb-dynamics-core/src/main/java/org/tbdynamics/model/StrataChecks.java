package org.tbdynamics.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.internal.model.declaration.Doubles;
import org.tbdynamics.internal.model.declaration.ParameterDeclaration;
import org.tbdynamics.internal.model.declaration.StrataDeclaration;
import org.tbdynamics.internal.model.declaration.StrataDeclaration.Rule;
import org.tbdynamics.internal.model.declaration.StrataOption;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;

/** Checks the arguments of the options of {@link Strata}, and gives them the form in which they are kept. */
record StrataChecks(StrataDeclaration declaration) {
    private static final double SUM_TOLERANCE = 1e-12;

    /** Returns the rule that has an expression for each stratum. */
    Rule expressions(StrataOption option, String subject, String place, String[] expressions) {
        requireCount(place, expressions.length);
        return new Rule(option, subject, List.of(expressions), List.of());
    }

    /** Returns the rules that give each stratum a table of a parameter's values or factors. */
    Stream<Rule> tables(StrataOption option, String parameter, List<TimeSeries> tables, Interpolation interpolation) {
        requireCount("the tables of '" + parameter + "'", tables.size());
        Rule rule = new Rule(option, parameter, List.of());
        String what = (option == StrataOption.FACTORS ? "factor of " : "") + parameter + " in " + declaration.name();
        List<Rule> each = Lists.tabulate(tables.size(), i -> {
            ParameterDeclaration own = ParameterDeclaration.of(declaration.parameter(rule.stem(), i), 0)
                    .describedAs(what + " " + declaration.labels().get(i));
            return StrataDeclaration.table(StrataOption.TABLE, Parameter.varying(own, tables.get(i), interpolation));
        });
        return Lists.prepend(rule, each).stream();
    }

    /** Returns whether a rule is a table of a parameter's values. */
    boolean isTableOf(String parameter, Rule rule) {
        return rule.option() == StrataOption.TABLE
                && IntStream.range(0, declaration.size())
                        .anyMatch(i -> declaration.parameter(parameter, i).equals(rule.subject()));
    }

    void requireNoFactors(String parameter) {
        if (declaration.has(StrataOption.FACTORS, parameter)) {
            throw error("the factors of '" + parameter + "' are given twice");
        }
    }

    String row(int stratum) {
        return "row '" + declaration.labels().get(stratum) + "' of the mixing matrix";
    }

    /** Checks what the stratifier takes for granted of stored rules. */
    void requireWellFormed() {
        declaration
                .rules(StrataOption.MOVE)
                .forEach(move -> move.texts().subList(0, 2).forEach(label -> index("a move", label)));
        List<Rule> rows = declaration.rules(StrataOption.MIXING);
        if (!rows.isEmpty()) {
            requireCount("the rows of the mixing matrix", rows.size());
        }
        for (int i = 0; i < rows.size(); i++) {
            if (rows.get(i).texts().isEmpty()) {
                numbers(row(i), Doubles.array(rows.get(i).numbers()), false);
            } else {
                requireCount(row(i), rows.get(i).texts().size());
            }
        }
        if (declaration.has(StrataOption.DEMOGRAPHY)
                && declaration
                        .rule(StrataOption.DEMOGRAPHY, "")
                        .filter(rule -> rule.numbers().size() == 1)
                        .isEmpty()) {
            throw error("the demography lacks its year at time 0");
        }
    }

    int index(String place, String label) {
        int index = declaration.labels().indexOf(label);
        if (index < 0) {
            throw error(place + ": " + Names.unknown("stratum", label, declaration.labels()));
        }
        return index;
    }

    double[] inOrder(String place, Map<String, ? extends Number> byLabel) {
        byLabel.keySet().forEach(label -> index(place, label));
        List<String> missing = declaration.labels().stream()
                .filter(label -> byLabel.get(label) == null)
                .toList();
        if (!missing.isEmpty()) {
            throw error(place + ": nothing is given for " + Names.list(missing));
        }
        return NumberArrays.map(
                declaration.labels(),
                label -> Objects.requireNonNull(byLabel.get(label)).doubleValue());
    }

    List<Double> fractions(String place, double[] shares) {
        List<Double> exact = new ArrayList<>(numbers(place, shares, false));
        double sum = Arrays.stream(shares).sum();
        if (Math.abs(sum - 1) > SUM_TOLERANCE) {
            throw error(place + " add up to " + Numbers.exact(sum) + " but must add up to 1");
        }
        // The largest takes up the rounding, or a flow would make or lose people.
        int largest = exact.indexOf(Collections.max(exact));
        exact.set(largest, shares[largest] + (1 - sum));
        return List.copyOf(exact);
    }

    List<Double> numbers(String place, double[] numbers, boolean signed) {
        requireCount(place, numbers.length);
        for (int i = 0; i < numbers.length; i++) {
            if (!Double.isFinite(numbers[i]) || (numbers[i] < 0 && !signed)) {
                throw error(place + ": the entry for '" + declaration.labels().get(i) + "' is "
                        + Numbers.exact(numbers[i]) + " but must be finite" + (signed ? "" : " and not negative"));
            }
        }
        return Doubles.list(numbers);
    }

    void requireAges(String option) {
        if (!declaration.has(StrataOption.NEWBORNS)) {
            throw error(option + "(..) is for the age bands of byAge(..); other strata have move(..)");
        }
    }

    void requireCount(String place, int count) {
        int size = declaration.size();
        if (count != size) {
            throw error(place + ": " + count + " given for " + size + " strata"
                    + (count < size
                            ? ", so none for " + Names.list(declaration.labels().subList(count, size))
                            : ""));
        }
    }

    ModelException error(String problem) {
        return new ModelException(declaration.about(problem));
    }
}
