package org.tbdynamics.model;

import java.io.Serial;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.text.Names;
import org.tbdynamics.internal.text.Numbers;

/**
 * A way to divide a model's people, for {@link Model#stratify}. Immutable: each option returns new strata, and refuses
 * at once, with a {@link ModelException}, what no model could use.
 *
 * <p>Numbers by stratum are given in the order of the {@link #labels}, or by label, and no stratum may be left out.
 */
public final class Strata implements Serializable {
    @Serial
    private static final long serialVersionUID = 1L;

    private static final double ROUNDING = 1e-12;

    private final String name;
    private final String[] labels;
    private final StrataRules rules;

    private Strata(String name, String[] labels, StrataRules rules) {
        this.name = name;
        this.labels = labels;
        this.rules = rules;
    }

    /**
     * Returns the age bands with these lower bounds, in the model's unit of time. {@code byAge(0, 5, 15)} is named
     * {@code age} and has the labels {@code 0-4}, {@code 5-14} and {@code 15+}. The flow {@code ageing} takes people to
     * the next band at the rate 1 / width, and inflows enter the first band.
     */
    public static Strata byAge(double... lowerBounds) {
        AgeBands bands = new AgeBands(lowerBounds);
        Strata strata = of("age", bands.labels());
        strata.rules.newborns = true;
        strata.rules.assumedShares = bands.shares();
        for (int band = 0; band + 1 < lowerBounds.length; band++) {
            strata.rules.moves.add(
                    new StrataRules.Move("ageing", band, band + 1, Numbers.exact(1 / bands.width(band)), null));
        }
        return strata;
    }

    /** Returns the {@linkplain #byAge(double...) age bands} with these whole lower bounds. */
    public static Strata byAge(int[] lowerBounds) {
        return byAge(Arrays.stream(lowerBounds).asDoubleStream().toArray());
    }

    /** Returns other strata, as in {@code of("hiv", "negative", "positive")}. They need {@link #shares}. */
    public static Strata of(String name, String... labels) {
        Strata strata = new Strata(name, labels.clone(), new StrataRules());
        if (!Expression.isName(name)) {
            throw strata.refusal("that is not a name: use a letter or '_', then letters, digits and '_'");
        }
        if (labels.length == 0) {
            throw strata.refusal("there must be at least one stratum");
        }
        Map<String, String> seen = new HashMap<>();
        for (int i = 0; i < labels.length; i++) {
            String earlier = seen.put(strata.suffix(i), labels[i]);
            if (labels[i].isBlank() || earlier != null) {
                throw strata.refusal(
                        earlier == null
                                ? "label " + (i + 1) + " is blank"
                                : "the labels '" + earlier + "' and '" + labels[i] + "' would give the same names");
            }
        }
        return strata;
    }

    /** Returns the name of the stratification. */
    public String name() {
        return name;
    }

    /** Returns the labels of the strata, in order. */
    public List<String> labels() {
        return List.of(labels);
    }

    /** Divides only these compartments. The default is all the people and no reservoir. */
    public Strata only(String first, String... others) {
        return changed(copy -> {
            copy.only.clear();
            copy.only.add(first);
            copy.only.addAll(List.of(others));
        });
    }

    /**
     * Sets the shares, which add up to 1, in which initial values are divided. They also divide every flow that enters
     * the strata from outside and has no {@link #entering} shares, but for inflows into age bands.
     */
    public Strata shares(double... shares) {
        return changed(copy -> copy.shares = checkedShares("the shares", shares));
    }

    /** Sets the {@link #shares(double...)} by label. */
    public Strata shares(Map<String, ? extends Number> shares) {
        return shares(inOrder("the shares", shares));
    }

    /** Sets the shares in which one compartment's initial value is divided. */
    public Strata initialShares(String compartment, double... shares) {
        return changed(copy ->
                copy.initialShares.put(compartment, checkedShares("the initial shares of " + compartment, shares)));
    }

    /** Sets the shares in which an inflow, or a flow from a compartment that is not divided, enters the strata. */
    public Strata entering(String flow, double... shares) {
        return entering(
                flow,
                checkedShares("the shares of flow '" + flow + "'", shares).stream()
                        .map(Numbers::exact)
                        .toArray(String[]::new));
    }

    /** Sets the shares in which a flow enters the strata, as expressions such as {@code "p", "1 - p"}. */
    public Strata entering(String flow, String... shares) {
        requireCount("the shares of flow '" + flow + "'", shares.length);
        return changed(copy -> {
            copy.localInflows.remove(flow);
            copy.entering.put(flow, List.of(shares));
        });
    }

    /**
     * Gives each stratum an inflow of its own, in place of a share of the total. The names in its rate then mean that
     * stratum's people and values, so {@code b * N} is each region's own births.
     */
    public Strata localInflow(String flow) {
        return changed(copy -> {
            copy.entering.remove(flow);
            copy.localInflows.add(flow);
        });
    }

    /** Moves the people of every divided compartment at a rate per head, in a flow named as {@code hiv:no->yes}. */
    public Strata move(String from, String to, String perCapitaRate) {
        return move(from, to, Objects.requireNonNull(perCapitaRate), null);
    }

    /** Moves people at a rate per head that becomes a parameter, named as {@code hiv_no_to_yes}. */
    public Strata move(String from, String to, double perCapitaRate) {
        requireNonNegative("the rate of moving from '" + from + "' to '" + to + "'", perCapitaRate);
        return move(
                from, to, name + suffix(index("a move", from)) + "_to" + suffix(index("a move", to)), perCapitaRate);
    }

    /**
     * Replaces a parameter by one for each stratum, named as {@code k_age_0_4}. The original remains only if something
     * outside the strata uses it; {@link #multiply} keeps it.
     */
    public Strata values(String parameter, double... values) {
        return changed(copy -> copy.values.put(parameter, checked("the values of '" + parameter + "'", values, true)));
    }

    /** Sets the {@link #values(String, double...)} by label. */
    public Strata values(String parameter, Map<String, ? extends Number> values) {
        return values(parameter, inOrder("the values of '" + parameter + "'", values));
    }

    /** Multiplies a parameter by a new one for each stratum, named as {@code k_factor_age_0_4}. */
    public Strata multiply(String parameter, double... factors) {
        if (rules.factors.containsKey(parameter)) {
            throw refusal("the factors of '" + parameter + "' are given twice");
        }
        return changed(
                copy -> copy.factors.put(parameter, checked("the factors of '" + parameter + "'", factors, false)));
    }

    /** Sets the factors of {@link #multiply(String, double...)} by label. */
    public Strata multiply(String parameter, Map<String, ? extends Number> factors) {
        return multiply(parameter, inOrder("the factors of '" + parameter + "'", factors));
    }

    /**
     * Weights the infectious of each stratum in every incidence, by parameters named as {@code infectiousness_age_0_4}.
     */
    public Strata infectiousness(double... relative) {
        return changed(copy -> copy.infectiousness = checked("the infectiousness", relative, false));
    }

    /** Sets the {@link #infectiousness(double...)} by label. */
    public Strata infectiousness(Map<String, ? extends Number> relative) {
        return infectiousness(inOrder("the infectiousness", relative));
    }

    /** Scales every force of infection on each stratum, by parameters named as {@code susceptibility_age_0_4}. */
    public Strata susceptibility(double... relative) {
        return changed(copy -> copy.susceptibility = checked("the susceptibility", relative, false));
    }

    /** Sets the {@link #susceptibility(double...)} by label. */
    public Strata susceptibility(Map<String, ? extends Number> relative) {
        return susceptibility(inOrder("the susceptibility", relative));
    }

    /**
     * Sets who meets whom; the row is who is exposed. Stratum i meets {@code sum_j M[i][j] I_j / N_j} under standard
     * incidence, and {@code sum_j M[i][j] I_j} under the others. Without a matrix, everyone meets the totals.
     */
    public Strata mixing(double[][] matrix) {
        requireCount("the rows of the mixing matrix", matrix.length);
        double[][] rows = new double[matrix.length][];
        for (int i = 0; i < rows.length; i++) {
            checked("row '" + labels[i] + "' of the mixing matrix", matrix[i], false);
            rows[i] = matrix[i].clone();
        }
        return changed(copy -> copy.mixing = rows);
    }

    @Override
    public String toString() {
        return name + ": " + Names.list(labels());
    }

    StrataRules rules() {
        return rules;
    }

    int size() {
        return labels.length;
    }

    String label(int stratum) {
        return labels[stratum];
    }

    /** Returns what a stratum adds to a compartment's name. */
    String suffix(int stratum) {
        return StrataRules.suffix(labels[stratum]);
    }

    /** Returns the name of a stratum's own parameter. */
    String parameter(String stem, int stratum) {
        return stem + "_" + name + suffix(stratum);
    }

    int index(String place, String label) {
        int index = labels().indexOf(label);
        if (index < 0) {
            throw refusal(place + ": " + Names.unknown("stratum", label, labels()));
        }
        return index;
    }

    /** Returns a problem with the name of these strata before it. */
    String about(String problem) {
        return "strata '" + Names.shorten(name) + "': " + problem;
    }

    Strata rewrite(UnaryOperator<String> edit) {
        return new Strata(name, labels, rules.rewrite(edit));
    }

    private Strata move(String from, String to, String rate, @Nullable Double value) {
        StrataRules.Move move = new StrataRules.Move(
                name + ":" + from + "->" + to, index("a move", from), index("a move", to), rate, value);
        if (from.equals(to)
                || rules.moves.stream().anyMatch(earlier -> earlier.name().equals(move.name()))) {
            throw refusal("the move from '" + from + "' to '" + to + "' "
                    + (from.equals(to) ? "leads nowhere" : "is given twice"));
        }
        return changed(copy -> copy.moves.add(move));
    }

    private Strata changed(Consumer<StrataRules> change) {
        StrataRules copy = rules.rewrite(UnaryOperator.identity());
        change.accept(copy);
        return new Strata(name, labels, copy);
    }

    private double[] inOrder(String place, Map<String, ? extends Number> byLabel) {
        byLabel.keySet().forEach(label -> index(place, label));
        List<String> missing =
                labels().stream().filter(label -> byLabel.get(label) == null).toList();
        if (!missing.isEmpty()) {
            throw refusal(place + ": nothing is given for " + Names.list(missing));
        }
        return labels().stream()
                .mapToDouble(label -> Objects.requireNonNull(byLabel.get(label)).doubleValue())
                .toArray();
    }

    private List<Double> checkedShares(String place, double[] shares) {
        List<Double> exact = new ArrayList<>(checked(place, shares, false));
        double sum = Arrays.stream(shares).sum();
        if (Math.abs(sum - 1) > ROUNDING) {
            throw refusal(place + " add up to " + Numbers.exact(sum) + " but must add up to 1");
        }
        // The largest takes up the rounding, or a flow would make or lose people.
        int largest = exact.indexOf(Collections.max(exact));
        exact.set(largest, shares[largest] + (1 - sum));
        return List.copyOf(exact);
    }

    private List<Double> checked(String place, double[] numbers, boolean signed) {
        requireCount(place, numbers.length);
        for (int i = 0; i < numbers.length; i++) {
            if (!Double.isFinite(numbers[i]) || (numbers[i] < 0 && !signed)) {
                throw refusal(place + ": the entry for '" + labels[i] + "' is " + Numbers.exact(numbers[i])
                        + " but must be finite" + (signed ? "" : " and not negative"));
            }
        }
        return Arrays.stream(numbers).boxed().toList();
    }

    private void requireNonNegative(String place, double number) {
        if (!(number >= 0 && Double.isFinite(number))) {
            throw refusal(place + " is " + Numbers.exact(number) + " but must be finite and not negative");
        }
    }

    private void requireCount(String place, int count) {
        if (count != labels.length) {
            throw refusal(place + ": " + count + " given for " + labels.length + " strata"
                    + (count < labels.length
                            ? ", so none for " + Names.list(labels().subList(count, labels.length))
                            : ""));
        }
    }

    private ModelException refusal(String problem) {
        return new ModelException(about(problem));
    }
}
