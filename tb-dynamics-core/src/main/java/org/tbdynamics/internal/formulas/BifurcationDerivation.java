package org.tbdynamics.internal.formulas;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.symbolic.FactoredRational;
import org.tbdynamics.internal.symbolic.FormulaSimplifier;
import org.tbdynamics.internal.symbolic.Passage;
import org.tbdynamics.internal.symbolic.RationalAlgebra;
import org.tbdynamics.internal.symbolic.SignProver;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/**
 * The coefficients a = v · D²f(w, w) and b = v · (dJ/dp) w of Castillo-Chavez and Song's theorem, at the disease-free
 * state where a parameter p makes R0 equal 1. Here w and v are the right and left null vectors of J. For one thread.
 */
public final class BifurcationDerivation {
    /**
     * The formulas. Nothing here has been checked against numbers.
     *
     * @param sheet the critical value, under the parameter's name, and what follows from it
     * @param right w, for every compartment
     * @param left v, for every compartment
     * @param existence the conditions for the critical value to be inside the parameter's range
     * @param conditions those, and the one for a positive a
     */
    public record Result(
            Passage passage,
            Sheet sheet,
            Expression a,
            Expression b,
            List<Expression> right,
            List<Expression> left,
            List<Expression> existence,
            List<Expression> conditions) {}

    private static final long WORK_OF_SUBSTITUTION = 1_000_000;

    private final SymbolicSystem system;
    private final RationalAlgebra algebra;
    private final Threshold threshold;
    private final Linearisation linear;
    private final int parameter;
    private final FactoredRational critical;
    private final Budget budget = new Budget(WORK_OF_SUBSTITUTION);

    /** Takes R0 by its name, and the disease-free state by those of the compartments. */
    public BifurcationDerivation(
            SymbolicSystem system, Map<String, Expression> numbers, Map<String, Expression> diseaseFree, String name) {
        this.system = system;
        this.algebra = system.algebra;
        this.threshold = Threshold.all(system, numbers).stream()
                .findFirst()
                .orElseThrow(() -> Exceptions.notApplicable("R0 is not a short rational function of the parameters"));
        this.parameter = algebra.variable(Expression.named(name));
        Polynomial equation = algebra.numerator(threshold.excess);
        boolean hidden = IntStream.range(0, algebra.variableCount())
                .anyMatch(v -> v != parameter && algebra.atom(v).names().contains(name));
        if (equation.degreeIn(parameter) != 1
                || hidden
                || system.derived.entrySet().stream()
                        .anyMatch(each -> !each.getKey().equals(threshold.name.name())
                                && each.getValue().names().contains(name))) {
            throw Exceptions.notApplicable("R0 = 1 is not a linear equation in '" + name
                    + "' alone; choose a parameter that R0 is proportional to");
        }
        this.critical = algebra.root(equation, parameter);
        this.linear = Linearisation.withoutDisease(system, diseaseFree);
    }

    /** Derives the coefficients. */
    public Result solve() {
        int size = linear.free.length;
        StateFormulas writer = new StateFormulas(system, List.of());
        BitSet infected = InfectedSubsystem.of(system.structure).infected();
        int unit = IntStream.range(0, size)
                .filter(k -> infected.get(linear.free[k]) && writer.isInfectious(system.states[linear.free[k]]))
                .findFirst()
                .orElseThrow(() -> Exceptions.notApplicable("no infected compartment is infectious"));
        List<FactoredRational> right = nullVector(unit, (i, j) -> linear.jacobian[i][j]);
        List<FactoredRational> left = nullVector(unit, (i, j) -> linear.jacobian[j][i]);
        List<FactoredRational> byParameter = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size && !left.get(i).isZero(); j++) {
                byParameter.add(
                        left.get(i).times(right.get(j)).times(algebra.derivative(linear.jacobian[i][j], parameter)));
            }
        }
        List<FactoredRational> formsOfA = forms(linear.curvature(left, right));
        List<FactoredRational> formsOfB = forms(algebra.sum(byParameter));

        Expression name = algebra.atom(parameter);
        Expression a = Expression.named(system.fresh("a"));
        Expression b = Expression.named(system.fresh("b"));
        Sheet sheet = new Sheet(system.derived);
        Passage passage =
                system.passage().say("The disease-free state has {} at", equal(threshold.name, Expression.ONE));
        show(passage, sheet, name, critical);
        List<FactoredRational> bounds = bounds();
        List<Expression> existence = Inequalities.allPositive(system, List.of(), bounds);
        if (!existence.isEmpty()) {
            passage.say("That is inside the range of {} just when", name);
            existence.forEach(passage::show);
        }
        passage.say(
                "There, with both null vectors of the Jacobian equal to 1 in {},"
                        + " the coefficients of Castillo-Chavez and Song are",
                algebra.atom(system.states[linear.free[unit]]));
        show(passage, sheet, a, formsOfA.get(0));
        show(passage, sheet, b, formsOfB.get(0));
        List<Expression> conditions = new ArrayList<>(existence);
        conditions.addAll(direction(passage, a, formsOfA, bounds));
        Map<Integer, FactoredRational> everywhere = linear.direction(right);
        return new Result(
                passage,
                sheet,
                a,
                b,
                Lists.tabulate(
                        system.states.length,
                        i -> system.forms.write(everywhere.getOrDefault(system.states[i], FactoredRational.ZERO))),
                Lists.tabulate(system.states.length, i -> {
                    int k = Arrays.binarySearch(linear.free, i);
                    return k < 0 ? Expression.ZERO : system.forms.write(left.get(k));
                }),
                Lists.map(existence, sheet::inline),
                Lists.map(conditions, sheet::inline));
    }

    /** Returns what must be positive for the critical value to be inside the parameter's range, and may not be. */
    private List<FactoredRational> bounds() {
        List<FactoredRational> bounds =
                Lists.map(system.bounds(parameter), bound -> algebra.substitute(bound, parameter, critical));
        if (bounds.stream().anyMatch(bound -> bound.isZero() || system.signs.sign(bound) < 0)) {
            throw Exceptions.notApplicable(
                    "no value of '" + algebra.atom(parameter).name() + "' inside its range makes R0 equal 1");
        }
        return Lists.filter(bounds, bound -> system.signs.sign(bound) == SignProver.UNKNOWN);
    }

    private static Expression equal(Expression left, Expression right) {
        return Expression.of(Operator.EQUAL, List.of(left, right));
    }

    private void show(Passage passage, Sheet sheet, Expression name, FactoredRational value) {
        Expression written = system.forms.write(value);
        sheet.put(name.name(), written);
        passage.show(name, written);
    }

    /** Returns a function as it is and with the critical value put in, the shorter first. */
    private List<FactoredRational> forms(FactoredRational function) {
        return Stream.concat(
                        algebra.attempt(budget, () -> algebra.substitute(function, parameter, critical)).stream(),
                        Stream.of(function))
                .sorted(Comparator.comparingDouble(system.forms::cost))
                .toList();
    }

    private List<Expression> direction(
            Passage passage, Expression a, List<FactoredRational> forms, List<FactoredRational> bounds) {
        Expression never = Inequalities.sign(Expression.ZERO, 1);
        if (forms.get(0).isZero()) {
            passage.say("So the theorem does not decide the direction of the bifurcation.");
            return List.of(never);
        }
        for (FactoredRational form : forms) {
            int sign = Stream.concat(Stream.of(FactoredRational.ONE), bounds.stream())
                    .mapToInt(bound -> system.signs.signGiven(form, bound))
                    .filter(each -> each != SignProver.UNKNOWN)
                    .findFirst()
                    .orElse(SignProver.UNKNOWN);
            if (sign != SignProver.UNKNOWN) {
                passage.say(
                        "So {} " + EndemicDerivation.ALL_VALUES
                                + (bounds.isEmpty() ? "" : ", the critical value included")
                                + ", and the bifurcation is always "
                                + (sign > 0 ? "backward." : "forward."),
                        Inequalities.sign(a, sign));
                return sign > 0 ? List.of() : List.of(never);
            }
        }
        Expression condition = forms.stream()
                .map(system.signs::undecided)
                .flatMap(
                        open -> Stream.concat(solved(open), Stream.of(Inequalities.positive(system.forms.write(open)))))
                .min(Comparator.<Expression, Boolean>comparing(each ->
                                each.names().contains(algebra.atom(parameter).name()))
                        .thenComparing(each -> each.operands().get(0).operator() != Operator.NAME)
                        .thenComparingLong(FormulaSimplifier::length))
                .orElseThrow();
        passage.say("The bifurcation is backward, {}, just when", Inequalities.sign(a, 1))
                .show(condition);
        return List.of(condition);
    }

    /** Solves the inequality for each parameter that R0 does not have, since those leave the critical value alone. */
    private Stream<Expression> solved(FactoredRational positive) {
        if (positive.powers().size() != 1) {
            return Stream.empty();
        }
        Polynomial polynomial = algebra.numerator(positive);
        return Arrays.stream(polynomial.variables())
                .filter(v ->
                        system.isParameter(v) && polynomial.degreeIn(v) == 1 && !threshold.excess.uses(u -> u == v))
                .boxed()
                .flatMap(v -> {
                    int sign = system.signs.sign(polynomial.coefficientsIn(v).get(1));
                    return sign == SignProver.UNKNOWN
                            ? Stream.empty()
                            : Stream.of(Expression.of(
                                    sign > 0 ? Operator.GREATER : Operator.LESS,
                                    List.of(algebra.atom(v), system.forms.write(algebra.root(polynomial, v)))));
                });
    }

    /** Solves all the equations but one by Gauss-Jordan elimination, with that one's entry fixed at 1. */
    private List<FactoredRational> nullVector(int unit, BiFunction<Integer, Integer, FactoredRational> matrix) {
        int size = linear.free.length;
        List<List<FactoredRational>> rows =
                new ArrayList<>(Lists.tabulate(size, i -> Lists.tabulate(size, j -> matrix.apply(i, j))));
        for (int step : Indexing.where(size, k -> k != unit)) {
            List<FactoredRational> top = rows.get(step);
            if (top.get(step).isZero()) {
                throw Exceptions.notApplicable(
                        "the zero eigenvalue at R0 = 1 is not simple, so the theorem does not apply");
            }
            for (int i : Indexing.where(size, k -> k != unit && k != step)) {
                List<FactoredRational> row = rows.get(i);
                FactoredRational multiplier = row.get(step).over(top.get(step));
                rows.set(i, Lists.tabulate(size, j -> algebra.minus(row.get(j), multiplier.times(top.get(j)))));
            }
        }
        return Lists.tabulate(
                size,
                i -> i == unit
                        ? FactoredRational.ONE
                        : rows.get(i).get(unit).negate().over(rows.get(i).get(i)));
    }
}
