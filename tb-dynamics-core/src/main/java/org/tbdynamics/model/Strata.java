package org.tbdynamics.model;

import java.io.Serial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.declaration.StrataDeclaration;
import org.tbdynamics.internal.model.declaration.StrataDeclaration.Rule;
import org.tbdynamics.internal.model.declaration.StrataOption;
import org.tbdynamics.internal.model.stratification.AgeBands;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * A way to divide a model's people, for {@link Model#stratify}. Immutable: each option returns new strata, and throws a
 * {@link ModelException} at once if no model could use its arguments.
 *
 * <p>Numbers by stratum are given in the order of the {@link #labels}, or by label, and no stratum may be left out.
 */
public final class Strata implements Serializable {
    @Serial
    private static final long serialVersionUID = 2L;

    private final StrataDeclaration declaration;

    Strata(StrataDeclaration declaration) {
        this.declaration = declaration;
    }

    /**
     * Returns the age bands with these lower bounds, in the model's unit of time unless {@link #unitsPerYear} is given.
     * {@code byAge(0, 5, 15)} is named {@code age} and has the labels {@code 0-4}, {@code 5-14} and {@code 15+}. The
     * flow {@code ageing} takes people to the next band at the rate 1 / width, and inflows enter the first band.
     *
     * @throws ModelException unless there is a bound, and the bounds are finite, not negative and increasing
     */
    public static Strata byAge(double... lowerBounds) {
        AgeBands bands = ModelException.translating(() -> new AgeBands(lowerBounds));
        String[] labels = bands.labels();
        return of("age", labels)
                .with(StrataOption.NEWBORNS, "", List.of())
                .with(StrataOption.DEFAULT_FRACTIONS, "", bands.fractions())
                .ageing(IntStream.range(1, labels.length)
                        .mapToObj(band -> Numbers.exact(1 / bands.width(band - 1)))
                        .toArray(String[]::new));
    }

    /**
     * Returns the {@linkplain #byAge(double...) age bands} with these whole lower bounds.
     *
     * @throws ModelException unless there is a bound, and the bounds are finite, not negative and increasing
     */
    public static Strata byAge(int[] lowerBounds) {
        return byAge(Arrays.stream(lowerBounds).asDoubleStream().toArray());
    }

    /**
     * Returns other strata, as in {@code of("hiv", "negative", "positive")}. They need {@link #shares}.
     *
     * @throws ModelException if the name is not an identifier, there is no label, a label is blank, or two labels would
     *     give the same compartment names
     */
    public static Strata of(String name, String... labels) {
        Strata strata = new Strata(new StrataDeclaration(name, List.of(labels), Map.of()));
        if (!Expression.isName(name)) {
            throw strata.check().error("that is not a name: use a letter or '_', then letters, digits and '_'");
        }
        if (labels.length == 0) {
            throw strata.check().error("there must be at least one stratum");
        }
        Map<String, String> seen = new HashMap<>();
        for (int i = 0; i < labels.length; i++) {
            String earlier = seen.put(strata.declaration.suffix(i), labels[i]);
            if (labels[i].isBlank() || earlier != null) {
                throw strata.check()
                        .error(
                                earlier == null
                                        ? "label " + (i + 1) + " is blank"
                                        : "the labels '" + earlier + "' and '" + labels[i]
                                                + "' would give the same names");
            }
        }
        return strata;
    }

    /** Returns the name of the stratification. */
    public String name() {
        return declaration.name();
    }

    /** Returns the labels of the strata, in order. */
    public List<String> labels() {
        return declaration.labels();
    }

    /**
     * Says that the ages are in years and the model's time is not: 365 for a model in days, 12 for one in months. It
     * converts the rates of ageing and a {@link #demography}, and changes nothing else.
     *
     * @throws ModelException unless these are age bands, and the number is finite and positive
     */
    public Strata unitsPerYear(double units) {
        check().requireAges("unitsPerYear");
        if (!(units > 0 && Double.isFinite(units))) {
            throw check().error("the units of time per year are " + Numbers.exact(units)
                    + " but must be finite and positive");
        }
        return units == 1
                ? without(rule -> rule.option() == StrataOption.UNITS_PER_YEAR)
                : with(StrataOption.UNITS_PER_YEAR, "", List.of(units));
    }

    /**
     * Sets the rate per head at which people leave each age band but the last for the next, in place of 1 / width. The
     * rates are expressions, and are per year if {@link #unitsPerYear} is given.
     *
     * @throws ModelException unless these are age bands, and there is one rate for each but the last
     */
    public Strata ageing(String... perCapitaRates) {
        check().requireAges("ageing");
        if (declaration.has(StrataOption.DEMOGRAPHY)) {
            throw check().error("the demography gives the rates of ageing");
        }
        List<String> bands = labels();
        if (perCapitaRates.length != bands.size() - 1) {
            throw check().error("the rates of ageing: " + perCapitaRates.length + " given, but " + bands.size()
                    + " bands need " + (bands.size() - 1) + ", one for each but the last");
        }
        return new Strata(declaration.withoutMove(StrataDeclaration.AGEING))
                .with(IntStream.range(0, perCapitaRates.length)
                        .mapToObj(band -> new Rule(
                                StrataOption.MOVE,
                                StrataDeclaration.AGEING,
                                List.of(bands.get(band), bands.get(band + 1), perCapitaRates[band]),
                                List.of())));
    }

    /**
     * Makes each age band follow a demography. Its births replace the model's inflows into the first band, which share
     * them by their rates, and its death rates, less the model's other deaths, replace those of {@code mortality}. It
     * sets the rates of ageing, and adds the flows {@code immigration} and {@code emigration}, of people like those in
     * their band. The model's initial values become the proportions within each band.
     *
     * @throws ModelException unless these are age bands that start at 0 and are made of whole groups of the tables
     */
    public Strata demography(Demography demography) {
        check().requireAges("demography");
        return new Strata(demography.applyTo(declaration));
    }

    /**
     * Divides only these compartments. The default is all the people and no reservoir. Either way a counter is divided
     * if all that it counts is.
     */
    public Strata only(String first, String... others) {
        return without(rule -> rule.option() == StrataOption.ONLY)
                .with(Stream.concat(Stream.of(first), List.of(others).stream())
                        .map(compartment -> new Rule(StrataOption.ONLY, compartment, List.of())));
    }

    /**
     * Sets the fractions, which add up to 1, in which initial values are divided. They also divide every flow that
     * enters the strata from outside and has no {@link #entering} fractions, but for inflows into age bands.
     *
     * @throws ModelException unless there is one for each stratum, none is negative and they add up to 1
     */
    public Strata shares(double... shares) {
        return with(StrataOption.FRACTIONS, "", check().fractions("the shares", shares));
    }

    /**
     * Sets the {@link #shares(double...)} by label.
     *
     * @throws ModelException if a label is unknown or missing, or the numbers are not allowed
     */
    public Strata shares(Map<String, ? extends Number> shares) {
        return shares(check().inOrder("the shares", shares));
    }

    /**
     * Sets the fractions in which one compartment's initial value is divided.
     *
     * @throws ModelException unless there is one for each stratum, none is negative and they add up to 1
     */
    public Strata initialShares(String compartment, double... shares) {
        return with(
                StrataOption.INITIAL_FRACTIONS,
                compartment,
                check().fractions("the initial shares of " + compartment, shares));
    }

    /**
     * Sets the fractions in which an inflow, or a flow from a compartment that is not divided, enters the strata.
     *
     * @throws ModelException unless there is one for each stratum, none is negative and they add up to 1
     */
    public Strata entering(String flow, double... shares) {
        return entering(
                flow,
                check().fractions("the shares of flow '" + flow + "'", shares).stream()
                        .map(Numbers::exact)
                        .toArray(String[]::new));
    }

    /**
     * Sets the fractions in which a flow enters the strata, as expressions such as {@code "p", "1 - p"}.
     *
     * @throws ModelException unless there is one for each stratum
     */
    public Strata entering(String flow, String... shares) {
        check().requireCount("the shares of flow '" + flow + "'", shares.length);
        return without(rule -> rule.option() == StrataOption.LOCAL_INFLOW
                        && rule.subject().equals(flow))
                .with(Stream.of(new Rule(StrataOption.ENTERING, flow, List.of(shares), List.of())));
    }

    /**
     * Gives each stratum an inflow of its own, in place of a fraction of the total. The names in its rate then mean
     * that stratum's people and values, so {@code b * N} is each region's own births.
     */
    public Strata localInflow(String flow) {
        return without(rule ->
                        rule.option() == StrataOption.ENTERING && rule.subject().equals(flow))
                .with(StrataOption.LOCAL_INFLOW, flow, List.of());
    }

    /**
     * Moves the people of every divided compartment at a rate per head, in a flow named as {@code hiv:no->yes}.
     *
     * @throws ModelException if a label is unknown, the two are the same, or the move is already given
     */
    public Strata move(String from, String to, String perCapitaRate) {
        return move(from, to, Objects.requireNonNull(perCapitaRate), List.of());
    }

    /**
     * Moves people at a rate per head that becomes a parameter, named as {@code hiv_no_to_yes}.
     *
     * @throws ModelException if a label is unknown, the two are the same, the move is already given, or the rate is
     *     negative or not finite
     */
    public Strata move(String from, String to, double perCapitaRate) {
        if (!(perCapitaRate >= 0 && Double.isFinite(perCapitaRate))) {
            throw check().error("the rate of moving from '" + from + "' to '" + to + "' is "
                    + Numbers.exact(perCapitaRate) + " but must be finite and not negative");
        }
        String parameter =
                name() + declaration.suffix(index("a move", from)) + "_to" + declaration.suffix(index("a move", to));
        return move(from, to, parameter, List.of(perCapitaRate));
    }

    /**
     * Replaces a parameter by one for each stratum, named as {@code k_age_0_4}. The original remains only if something
     * outside the strata uses it; {@link #multiply} keeps it.
     *
     * @throws ModelException unless each stratum has one finite value
     */
    public Strata values(String parameter, double... values) {
        return withoutTables(parameter)
                .with(
                        StrataOption.VALUES,
                        parameter,
                        check().numbers("the values of '" + parameter + "'", values, true));
    }

    /** Sets the {@link #values(String, double...)} to expressions of parameters and the time, one for each stratum. */
    public Strata values(String parameter, String... values) {
        return withoutTables(parameter)
                .with(Stream.of(check().expressions(
                                StrataOption.VALUES, parameter, "the values of '" + parameter + "'", values)));
    }

    /** Sets the {@link #values(String, double...)} to tables in time, one for each stratum. */
    public Strata values(String parameter, List<TimeSeries> tables, Interpolation interpolation) {
        return with(check().tables(StrataOption.VALUES, parameter, tables, interpolation));
    }

    /**
     * Sets the {@link #values(String, double...)} by label.
     *
     * @throws ModelException if a label is unknown or missing, or the numbers are not allowed
     */
    public Strata values(String parameter, Map<String, ? extends Number> values) {
        return values(parameter, check().inOrder("the values of '" + parameter + "'", values));
    }

    /**
     * Multiplies a parameter by a new one for each stratum, named as {@code k_factor_age_0_4}.
     *
     * @throws ModelException unless each stratum has one finite number that is not negative, or if the parameter
     *     already has factors
     */
    public Strata multiply(String parameter, double... factors) {
        check().requireNoFactors(parameter);
        return with(
                StrataOption.FACTORS, parameter, check().numbers("the factors of '" + parameter + "'", factors, false));
    }

    /** Sets the factors of {@link #multiply(String, double...)} to expressions of parameters and the time. */
    public Strata multiply(String parameter, String... factors) {
        check().requireNoFactors(parameter);
        return with(Stream.of(
                check().expressions(StrataOption.FACTORS, parameter, "the factors of '" + parameter + "'", factors)));
    }

    /** Sets the factors of {@link #multiply(String, double...)} to tables in time, one for each stratum. */
    public Strata multiply(String parameter, List<TimeSeries> tables, Interpolation interpolation) {
        check().requireNoFactors(parameter);
        return with(check().tables(StrataOption.FACTORS, parameter, tables, interpolation));
    }

    /**
     * Sets the factors of {@link #multiply(String, double...)} by label.
     *
     * @throws ModelException if a label is unknown or missing, or the numbers are not allowed
     */
    public Strata multiply(String parameter, Map<String, ? extends Number> factors) {
        return multiply(parameter, check().inOrder("the factors of '" + parameter + "'", factors));
    }

    /**
     * Weights the infectious of each stratum in every incidence, by parameters named as {@code infectiousness_age_0_4}.
     *
     * @throws ModelException unless each stratum has one finite number that is not negative
     */
    public Strata infectiousness(double... relative) {
        return with(StrataOption.INFECTIOUSNESS, "", check().numbers("the infectiousness", relative, false));
    }

    /** Sets the {@link #infectiousness(double...)} to expressions of parameters and the time. */
    public Strata infectiousness(String... relative) {
        return with(Stream.of(check().expressions(StrataOption.INFECTIOUSNESS, "", "the infectiousness", relative)));
    }

    /**
     * Sets the {@link #infectiousness(double...)} by label.
     *
     * @throws ModelException if a label is unknown or missing, or the numbers are not allowed
     */
    public Strata infectiousness(Map<String, ? extends Number> relative) {
        return infectiousness(check().inOrder("the infectiousness", relative));
    }

    /**
     * Scales every force of infection on each stratum, by parameters named as {@code susceptibility_age_0_4}.
     *
     * @throws ModelException unless each stratum has one finite number that is not negative
     */
    public Strata susceptibility(double... relative) {
        return with(StrataOption.SUSCEPTIBILITY, "", check().numbers("the susceptibility", relative, false));
    }

    /** Sets the {@link #susceptibility(double...)} to expressions of parameters and the time. */
    public Strata susceptibility(String... relative) {
        return with(Stream.of(check().expressions(StrataOption.SUSCEPTIBILITY, "", "the susceptibility", relative)));
    }

    /**
     * Sets the {@link #susceptibility(double...)} by label.
     *
     * @throws ModelException if a label is unknown or missing, or the numbers are not allowed
     */
    public Strata susceptibility(Map<String, ? extends Number> relative) {
        return susceptibility(check().inOrder("the susceptibility", relative));
    }

    /**
     * Sets who meets whom; the row is who is exposed. Stratum i meets {@code sum_j M[i][j] I_j / N_j} under standard
     * incidence, and {@code sum_j M[i][j] I_j} under the others. Without a matrix, everyone meets the totals.
     *
     * @throws ModelException unless the matrix has a row and a column for each stratum, with finite entries that are
     *     not negative
     */
    public Strata mixing(double[][] matrix) {
        return mixing(
                matrix.length,
                i -> new Rule(StrataOption.MIXING, "", check().numbers(check().row(i), matrix[i], false)));
    }

    /** Sets the {@link #mixing(double[][])} to expressions of parameters and the time, which can vary or be fitted. */
    public Strata mixing(String[][] matrix) {
        return mixing(matrix.length, i -> check().expressions(StrataOption.MIXING, "", check().row(i), matrix[i]));
    }

    /**
     * Sets the {@link #mixing(double[][])} of age bands.
     *
     * @throws ModelException unless the matrix has these very bands
     */
    public Strata mixing(ContactMatrix matrix) {
        if (!matrix.labels().equals(labels())) {
            throw check().error("the contact matrix has the groups " + Names.list(matrix.labels())
                    + "; regrouped(..) gives it other bands");
        }
        return mixing(matrix.toArray());
    }

    /**
     * Balances the mixing matrix at every moment, so that stratum i has as many contacts with j as j has with i: it
     * becomes {@code (M[i][j] + M[j][i] N_j / N_i) / 2}. This needs standard incidence.
     */
    public Strata reciprocal() {
        return with(StrataOption.RECIPROCAL, "", List.of());
    }

    @Override
    public String toString() {
        return name() + ": " + Names.list(labels());
    }

    /** Checks stored strata. The parameters that they made are stored, and restored, with the model's others. */
    static Strata restore(StrataDeclaration stored) {
        Strata restored =
                of(stored.name(), stored.labels().toArray(String[]::new)).with(stored.rules());
        restored.check().requireWellFormed();
        stored.numbers(StrataOption.UNITS_PER_YEAR).forEach(restored::unitsPerYear);
        return restored;
    }

    StrataDeclaration declaration() {
        return declaration;
    }

    int index(String place, String label) {
        return check().index(place, label);
    }

    private StrataChecks check() {
        return new StrataChecks(declaration);
    }

    private Strata mixing(int rows, IntFunction<Rule> row) {
        check().requireCount("the rows of the mixing matrix", rows);
        return without(rule -> rule.option() == StrataOption.MIXING)
                .with(IntStream.range(0, rows).mapToObj(row));
    }

    private Strata withoutTables(String parameter) {
        return without(rule -> check().isTableOf(parameter, rule));
    }

    private Strata move(String from, String to, String rate, List<Double> value) {
        String flow = name() + ":" + from + "->" + to;
        boolean loop = index("a move", from) == index("a move", to);
        if (loop || declaration.has(StrataOption.MOVE, flow)) {
            throw check().error("the move from '" + from + "' to '" + to + "' "
                    + (loop ? "leads nowhere" : "is given twice"));
        }
        return with(Stream.of(new Rule(StrataOption.MOVE, flow, List.of(from, to, rate), value)));
    }

    private Strata with(StrataOption option, String subject, List<Double> numbers) {
        return with(Stream.of(new Rule(option, subject, numbers)));
    }

    private Strata with(Stream<Rule> added) {
        return new Strata(StrataDeclaration.of(name(), labels(), Stream.concat(declaration.rules(), added)));
    }

    private Strata without(Predicate<Rule> dropped) {
        return new Strata(
                StrataDeclaration.of(name(), labels(), declaration.rules().filter(dropped.negate())));
    }
}
