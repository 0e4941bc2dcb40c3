package org.tbdynamics.models;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.equilibrium.EquilibriumFormula;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.symbolic.RationalAlgebra;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.State;
import org.tbdynamics.models.Claim.Verdict;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.stability.Finding;
import org.tbdynamics.stability.GlobalStability;

/**
 * A figure as a paper prints it, and the way to compute and judge it.
 *
 * @param uses the inputs on which the outcome depends
 * @param alteration how the check changes the scenario's equations, or empty text
 */
record Published(String text, Function<Model, Claim.Result> check, Set<Input> uses, String alteration) {
    private static final double FORMULA_TOLERANCE = 1e-9;

    private static final double NEAR = 0.02;

    /** Returns a check of the scenario as it is, at its values. */
    Published(String text, Function<Model, Claim.Result> check) {
        this(text, check, Set.of(Input.VALUES), "");
    }

    static Published r0(String printed) {
        return number(printed, model -> NextGeneration.of(model).r0());
    }

    static Published number(String printed, ToDoubleFunction<Model> compute) {
        return numbers(printed, model -> new double[] {compute.applyAsDouble(model)});
    }

    /** Returns a check of the printed values of some compartments, separated by commas. */
    static Published state(String printed, Function<Model, State> compute, String... compartments) {
        return numbers(
                printed,
                model -> Arrays.stream(compartments)
                        .mapToDouble(compute.apply(model)::value)
                        .toArray());
    }

    /** Takes printed numbers separated by commas. The verdict is that of the one furthest off. */
    static Published numbers(String printed, Function<Model, double[]> compute) {
        List<BigDecimal> figures =
                Arrays.stream(printed.split(", ", -1)).map(BigDecimal::new).toList();
        return new Published(printed, model -> {
            double[] values = compute.apply(model);
            Verdict worst = IntStream.range(0, figures.size())
                    .mapToObj(i -> judge(figures.get(i), values[i]))
                    .max(Comparator.naturalOrder())
                    .orElseThrow();
            return new Claim.Result(
                    Arrays.stream(values).mapToObj(Numbers::brief).collect(Collectors.joining(", ")), worst);
        });
    }

    /** Returns a check of a printed formula for R0, which must give the true value. */
    static Published r0Formula(String formula) {
        return formula(
                model -> NextGeneration.of(model).ignoringImports().diseaseFreeState(),
                formula,
                model -> NextGeneration.of(model).ignoringImports().r0());
    }

    /**
     * Returns a check of a printed formula, which compares its value in some state with the true one, to nine digits.
     */
    static Published formula(Function<Model, State> state, String formula, ToDoubleFunction<Model> compute) {
        return new Published("a formula", model -> {
                    double printed = state.apply(model).value(formula);
                    double computed = compute.applyAsDouble(model);
                    return Math.abs(printed - computed) <= FORMULA_TOLERANCE * computed
                            ? new Claim.Result("the same value", Verdict.REPRODUCED)
                            : new Claim.Result(
                                    Numbers.brief(computed) + ", not " + Numbers.brief(printed), Verdict.DIFFERS);
                })
                .forAllValues();
    }

    /**
     * Returns a check of a printed formula for a quantity at the endemic equilibrium. It is reproduced if it is the
     * same rational function of the parameters as the one that is derived, which exact arithmetic decides.
     *
     * @param assuming states the special case that the paper treats
     */
    static Published endemicFormula(String formula, String quantity, UnaryOperator<EquilibriumFormula> assuming) {
        return new Published("a formula", model -> {
                    Expression printed = Expression.parse(formula);
                    Expression derived = assuming.apply(Equilibria.of(model).endemicFormula())
                            .expression(quantity);
                    if (RationalAlgebra.isIdenticallyZero(printed.minus(derived))) {
                        return new Claim.Result("the same formula", Verdict.REPRODUCED);
                    }
                    State values = model.initialState();
                    return new Claim.Result(
                            "another formula: " + Numbers.brief(values.value(derived)) + " here, against "
                                    + Numbers.brief(values.value(printed)),
                            Verdict.DIFFERS);
                })
                .forAllValues();
    }

    /**
     * Returns a check of a statement. What is found instead must be worded so that it is the same text if the statement
     * holds.
     */
    static Published statement(String stated, Function<Model, String> find) {
        return new Published(stated, model -> {
            String found = find.apply(model);
            return new Claim.Result(found, found.equals(stated) ? Verdict.REPRODUCED : Verdict.DIFFERS);
        });
    }

    /** Returns a check of the statement that there is one endemic equilibrium, and that it is locally stable. */
    static Published oneStableEndemicPoint() {
        return statement("one, stable", model -> {
            List<Equilibrium> points = Equilibria.of(model).endemic();
            return points.size() == 1 ? "one, " + points.get(0).stability() : String.valueOf(points.size());
        });
    }

    /** Returns a check of a theorem, which is reproduced if the library proves it at the scenario's values. */
    static Published theorem(String stated, Function<GlobalStability, Finding> decide) {
        return new Published(
                stated, model -> switch (decide.apply(GlobalStability.of(model)).verdict()) {
                    case PROVED -> new Claim.Result("proved", Verdict.REPRODUCED);
                    case REFUTED -> new Claim.Result("refuted", Verdict.DIFFERS);
                    case UNDECIDED -> new Claim.Result("undecided", Verdict.UNDERDETERMINED);
                });
    }

    static Published diseaseFreeAttracts() {
        return theorem("globally stable", GlobalStability::diseaseFree);
    }

    static Published endemicAttracts() {
        return theorem("globally stable", GlobalStability::endemic);
    }

    /** Returns a check of a sufficient condition that a paper says holds, at the endemic equilibrium. */
    static Published condition(String condition) {
        return statement("holds", model -> endemic(model).value(condition) != 0 ? "holds" : "fails");
    }

    /**
     * Returns a check of a sufficient condition where the paper does not check it, so that there is nothing to compare
     * with.
     */
    static Published uncheckedCondition(String condition) {
        return new Published(
                "not checked",
                model ->
                        new Claim.Result(condition(condition).check.apply(model).computed(), Verdict.UNDERDETERMINED));
    }

    /** Returns the equilibrium with the most disease. */
    static State endemic(Model model) {
        List<Equilibrium> points = Equilibria.of(model).all();
        return points.get(points.size() - 1).state();
    }

    /** Adds inputs that the check reads. */
    Published using(Input... more) {
        return new Published(
                text,
                check,
                Stream.concat(uses.stream(), Arrays.stream(more)).collect(Collectors.toUnmodifiableSet()),
                alteration);
    }

    /** Marks what is stated for all values of the parameters, so that any values serve to test it. */
    Published forAllValues() {
        return new Published(text, check, Set.of(), alteration);
    }

    /** Records that the check changes the equations, and how. */
    Published altering(String how) {
        return new Published(text, check, uses, how);
    }

    private static Verdict judge(BigDecimal printed, double computed) {
        if (BigDecimal.valueOf(computed)
                        .setScale(printed.scale(), RoundingMode.HALF_UP)
                        .compareTo(printed)
                == 0) {
            return Verdict.REPRODUCED;
        }
        return Math.abs(printed.doubleValue() - computed) <= NEAR * Math.abs(computed)
                ? Verdict.APPROXIMATE
                : Verdict.DIFFERS;
    }
}
