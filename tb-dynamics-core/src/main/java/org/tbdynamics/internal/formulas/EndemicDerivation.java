package org.tbdynamics.internal.formulas;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.symbolic.FactoredRational;
import org.tbdynamics.internal.symbolic.Passage;
import org.tbdynamics.internal.symbolic.RationalAlgebra;
import org.tbdynamics.internal.symbolic.SignProver;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/** Derives the endemic equilibria in which some strains persist, and what holds of their number. For one thread. */
public final class EndemicDerivation {
    /** The range of parameter values that a claim is made for. */
    static final String ALL_VALUES = "for all parameter values inside their ranges";

    private static final long WORK_OF_SHORTENING = 300_000;

    private final SymbolicSystem system;
    private final RationalAlgebra algebra;
    private final SignProver signs;
    private final EndemicReduction found;
    private final int unknown;
    private final Expression variable;
    private final List<Threshold> thresholds;
    private final StateFormulas writer;
    private final List<FactoredRational> coefficients;
    private final Map<Integer, FactoredRational> atRoot = new TreeMap<>();
    private final List<EndemicSolution.Claim> claims = new ArrayList<>();
    private final boolean complete;

    /** The reproduction number whose passing 1 makes a root pass 0. */
    private final Optional<Threshold> governing;

    /**
     * Reduces a system to one polynomial.
     *
     * @param numbers the formulas of its reproduction numbers, by the names that they should have
     * @param absent the compartments of the strains that have died out
     * @throws TbDynamicsException if there is no such reduction within the budget
     */
    public EndemicDerivation(SymbolicSystem system, Map<String, Expression> numbers, Collection<String> absent) {
        this.system = system;
        this.algebra = system.algebra;
        this.signs = system.signs;
        this.thresholds = Threshold.all(system, numbers);
        this.found = new EndemicReduction(system, absent);
        this.unknown = found.reduction.unknown();
        this.variable = algebra.atom(unknown);
        this.writer = new StateFormulas(system, thresholds);
        List<FactoredRational> raw = Lists.map(found.reduction.polynomial().coefficientsIn(unknown), algebra::of);
        if (raw.size() - 1 > DescartesRule.HIGHEST_DEGREE) {
            throw Exceptions.limitExceeded("the polynomial would have degree " + (raw.size() - 1));
        }
        this.governing = thresholds.stream()
                .filter(each -> each.divides(raw.get(0)) && (numbers.size() == 1 || !absent.isEmpty()))
                .findFirst();
        int leading = signs.sign(raw.get(raw.size() - 1));
        int constant =
                governing.map(each -> signs.signGiven(raw.get(0), each.excess)).orElseGet(() -> signs.sign(raw.get(0)));
        this.coefficients =
                leading < 0 || (leading == 0 && constant > 0) ? Lists.map(raw, FactoredRational::negate) : raw;
        this.complete = found.reduction.complete()
                && system.rates.stream()
                        .allMatch(rate -> rate.isZero() || signs.sign(rate.select((factor, power) -> power < 0)) != 0);
        found.reduction.values().forEach((state, value) -> {
            if (Arrays.stream(system.states).anyMatch(own -> own == state)
                    || system.rates.stream().anyMatch(rate -> rate.uses(v -> v == state))) {
                atRoot.put(state, value);
            }
        });
        found.empty.stream().forEach(state -> atRoot.put(state, FactoredRational.ZERO));
    }

    /** Returns whether an exception says that there is no such equilibrium, and not that no formula was found. */
    public static boolean meansNone(TbDynamicsException refusal) {
        return refusal instanceof Elimination.Inconsistent;
    }

    public int degree() {
        return coefficients.size() - 1;
    }

    /** Writes the formulas. */
    public EndemicSolution solve() {
        learnSums();
        Passage passage = system.passage();
        Sheet sheet = new Sheet(system.derived);
        List<Expression> written = Lists.map(coefficients, writer::write);
        List<Expression> inParameters = Lists.map(written, sheet::inline);
        Map<String, Expression> lines = writer.write(shortenedAtRoot(), found.equations(true), v -> v == unknown);
        lines.forEach(sheet::put);
        if (degree() == 1) {
            Sheet closed = new Sheet(system.derived);
            List<Expression> conditions = linear(passage, closed);
            return new EndemicSolution(
                    passage,
                    variable.name(),
                    inParameters,
                    sheet,
                    Optional.of(closed),
                    Lists.map(conditions, closed::inline),
                    claims);
        }
        String stem = system.freshStem("A", "B", "C");
        List<Expression> names = Lists.tabulate(written.size(), k -> Expression.named(stem + k));
        found.force.ifPresentOrElse(
                force -> passage.say(
                        "At an endemic equilibrium the force of infection {} solves",
                        Expression.of(Operator.EQUAL, List.of(variable, system.forms.write(force)))),
                () -> passage.say("At an endemic equilibrium {} solves", variable));
        passage.show(Expression.ZERO, EndemicSolution.polynomial(names, variable));
        for (int k = degree(); k >= 0; k--) {
            passage.show(names.get(k), written.get(k));
        }
        passage.say("and the compartments are");
        lines.forEach((name, formula) -> passage.show(Expression.named(name), formula));
        count(passage, names, inParameters.get(0));
        Optional<Sheet> closed = Optional.empty();
        List<Expression> conditions = List.of();
        if (degree() == 2) {
            Sheet rising = atQuadraticRoot(inParameters, lines, 1);
            Sheet falling = atQuadraticRoot(inParameters, lines, -1);
            Sheet chosen =
                    !isEquilibrium(rising, lines.keySet()) && isEquilibrium(falling, lines.keySet()) ? falling : rising;
            closed = Optional.of(chosen);
            conditions = quadraticConditions(inParameters, chosen, lines.keySet());
        }
        return new EndemicSolution(passage, variable.name(), inParameters, sheet, closed, conditions, claims);
    }

    /** Returns the compartments and totals in the parameters, for a polynomial of degree 1. */
    Map<Integer, FactoredRational> closedForms() {
        FactoredRational root = coefficients.get(0).negate().over(coefficients.get(1));
        Map<Integer, FactoredRational> closed = new TreeMap<>();
        atRoot.forEach((state, value) -> closed.put(state, algebra.substitute(value, unknown, root)));
        if (found.force.isEmpty()) {
            closed.put(unknown, root);
        }
        return closed;
    }

    List<Threshold> thresholds() {
        return thresholds;
    }

    /** The sums that multiply each power of the unknown are those that a derivation by hand would name. */
    private void learnSums() {
        Stream.concat(atRoot.values().stream(), found.force.stream())
                .flatMap(value -> value.powers().keySet().stream())
                .filter(factor -> factor.degreeIn(unknown) <= 1)
                .flatMap(factor -> factor.coefficientsIn(unknown).stream())
                .filter(part -> !part.uses(system.moving::get))
                .map(part -> algebra.of(part).select((factor, power) -> signs.sign(factor) != SignProver.UNKNOWN))
                .forEach(system.forms::familiar);
    }

    /**
     * At a root, the polynomial gives the rate of births, and putting that in often shows that E is a multiple of I.
     */
    private Map<Integer, FactoredRational> shortenedAtRoot() {
        Polynomial polynomial = found.reduction.polynomial();
        Map<Integer, FactoredRational> shortest = new TreeMap<>(atRoot);
        Budget budget = new Budget(WORK_OF_SHORTENING);
        for (int births : polynomial.variables()) {
            boolean inflow = IntStream.range(0, system.rates.size())
                    .anyMatch(k -> !system.structure.edges().get(k).drainsSource()
                            && !system.rates.get(k).uses(system.moving::get)
                            && system.rates.get(k).power(Polynomial.variable(births)) == 1);
            if (inflow
                    && polynomial.degreeIn(births) == 1
                    && signs.sign(polynomial.coefficientsIn(births).get(1)) != SignProver.UNKNOWN) {
                shortest.replaceAll((state, known) -> algebra.attempt(
                                budget, () -> algebra.substitute(known, births, algebra.root(polynomial, births)))
                        .filter(other -> other.terms() < known.terms()
                                && !system.vanishes(other.select((factor, power) -> power < 0)))
                        .orElse(known));
            }
        }
        return shortest;
    }

    private List<Expression> linear(Passage passage, Sheet closed) {
        Map<Integer, FactoredRational> values = closedForms();
        passage.say("The endemic equilibrium is");
        writer.write(values, found.equations(false), v -> false).forEach((name, formula) -> {
            closed.put(name, formula);
            passage.show(Expression.named(name), formula);
        });
        found.force.ifPresent(force -> closed.put(
                variable.name(), writer.write(coefficients.get(0).negate().over(coefficients.get(1)))));
        List<FactoredRational> occupied = Lists.filter(values.values(), value -> !value.isZero());
        if (complete && governing.isPresent()) {
            Threshold threshold = governing.get();
            FactoredRational root = coefficients.get(0).negate().over(coefficients.get(1));
            if (occupied.stream().allMatch(value -> signs.signGiven(value, threshold.excess) > 0)
                    && Stream.concat(Stream.of(root), occupied.stream())
                            .anyMatch(value -> signs.signGiven(value, threshold.excess.negate()) < 0)) {
                passage.say("It is positive just when {}, " + ALL_VALUES + ".", threshold.above());
                claim(threshold.above(), Set.of(1));
                claim(threshold.below(), Set.of(0));
                sayUnique(passage);
                return List.of(threshold.above());
            }
        }
        List<Expression> conditions = Inequalities.allPositive(system, thresholds, occupied);
        passage.say(conditions.isEmpty() ? "It is positive " + ALL_VALUES + "." : "It is positive just when");
        conditions.forEach(passage::show);
        sayUnique(passage);
        return conditions;
    }

    private void sayUnique(Passage passage) {
        boolean determined = signs.sign(coefficients.get(1)) != SignProver.UNKNOWN
                || governing.stream()
                        .anyMatch(each -> signs.signGiven(coefficients.get(1), each.excess) != SignProver.UNKNOWN
                                && signs.signGiven(coefficients.get(1), each.excess.negate()) != SignProver.UNKNOWN);
        if (complete && determined) {
            passage.say("There is no other " + kind() + ".");
        }
    }

    private String kind() {
        return found.empty.isEmpty()
                ? "equilibrium with every compartment positive"
                : "equilibrium with just these compartments positive";
    }

    private void claim(Expression condition, Set<Integer> counts) {
        claims.add(new EndemicSolution.Claim(new Sheet(system.derived).inline(condition), counts));
    }

    private boolean everyRootIsPositive() {
        return atRoot.values().stream().allMatch(value -> value.isZero() || signs.sign(value) > 0);
    }

    private void count(Passage passage, List<Expression> names, Expression constant) {
        if (!complete) {
            passage.say("The derivation divides by a quantity whose sign is not known, so nothing is claimed about the"
                    + " number of equilibria at other parameter values. Declaring ranges may settle that sign.");
            return;
        }
        passage.say(
                everyRootIsPositive()
                        ? "Each positive root gives one " + kind() + ", and there are no others."
                        : "Each " + kind()
                                + " comes from a positive root, but a root may make a compartment negative.");
        passage.say("By Descartes' rule of signs, " + ALL_VALUES + ", with a double root counted twice:");
        if (governing.isPresent()) {
            Threshold threshold = governing.get();
            claim(threshold.above(), count(passage, names, threshold.excess, threshold.above()));
            claim(threshold.below(), count(passage, names, threshold.excess.negate(), threshold.below()));
        } else if (signs.sign(coefficients.get(0)) == SignProver.UNKNOWN) {
            for (int sign = -1; sign <= 1; sign += 2) {
                FactoredRational given =
                        sign > 0 ? coefficients.get(0) : coefficients.get(0).negate();
                claim(
                        Inequalities.sign(constant, sign),
                        count(passage, names, given, Inequalities.sign(names.get(0), sign)));
            }
        } else {
            claim(Expression.ONE, count(passage, names, FactoredRational.ONE, Expression.ONE));
        }
    }

    /** Says how many roots there are where a function is positive, and returns how many equilibria that allows. */
    private Set<Integer> count(Passage passage, List<Expression> names, FactoredRational given, Expression condition) {
        int[] present =
                Indexing.where(coefficients.size(), k -> !coefficients.get(k).isZero());
        int[] known = Arrays.stream(present)
                .map(k -> signs.signGiven(coefficients.get(k), given))
                .toArray();
        List<Expression> formulas = new ArrayList<>(condition.is(1) ? List.of() : List.of(condition));
        StringJoiner facts = new StringJoiner(", ", "", ", so ").setEmptyValue("");
        for (int k = known.length - 1; k >= 0; k--) {
            if (known[k] != SignProver.UNKNOWN
                    && !Inequalities.sign(names.get(present[k]), known[k]).equals(condition)) {
                facts.add("{}");
                formulas.add(Inequalities.sign(names.get(present[k]), known[k]));
            }
        }
        SortedSet<Integer> counts = DescartesRule.counts(known);
        String sentence = (condition.is(1) ? "" : "If {} then ")
                + facts
                + (counts.equals(Set.of(1))
                        ? "there is exactly one positive root."
                        : counts.equals(Set.of(0))
                                ? "there is no positive root."
                                : "the number of positive roots is " + DescartesRule.words(counts) + ".");
        if (degree() == 2 && counts.equals(Set.of(0, 2)) && known.length == 3 && known[0] > 0 && known[2] > 0) {
            sentence += " It is two just when {} and {}.";
            formulas.add(Inequalities.sign(names.get(1), -1));
            formulas.add(hasRealRoots(names));
        }
        passage.say(sentence, formulas.toArray(Expression[]::new));
        return everyRootIsPositive()
                ? counts
                : IntStream.rangeClosed(0, counts.last()).boxed().collect(Collectors.toSet());
    }

    private static Expression hasRealRoots(List<Expression> quadratic) {
        return Expression.of(
                Operator.GREATER_OR_EQUAL,
                List.of(
                        quadratic.get(1).pow(Expression.of(2)),
                        Expression.of(
                                Operator.PRODUCT, List.of(Expression.of(4), quadratic.get(2), quadratic.get(0)))));
    }

    /**
     * Puts in the root with one sign before its square root. That has two forms, and the sign of the middle coefficient
     * picks the one that loses no digits, and is not 0 / 0 where the first or last coefficient vanishes.
     */
    private Sheet atQuadraticRoot(List<Expression> quadratic, Map<String, Expression> lines, int sign) {
        List<Expression> sides = hasRealRoots(quadratic).operands();
        Expression root = Expression.of(Operator.SQRT, List.of(sides.get(0).minus(sides.get(1))));
        Expression signed = sign > 0 ? root : root.negate();
        Expression b = quadratic.get(1);
        Expression usual = signed.minus(b).dividedBy(Expression.of(2).times(quadratic.get(2)));
        Expression inverted = Expression.of(-2).times(quadratic.get(0)).dividedBy(b.plus(signed));
        int known = coefficients.get(1).isZero() ? -sign : signs.sign(coefficients.get(1));
        Sheet sheet = new Sheet(system.derived);
        sheet.put(
                variable.name(),
                known == SignProver.UNKNOWN
                        ? Expression.of(Operator.IF, List.of(Inequalities.sign(b, sign), inverted, usual))
                        : known == sign ? inverted : usual);
        lines.forEach(sheet::put);
        return sheet;
    }

    /** Returns whether some formulas give an endemic state at the model's values. */
    private boolean isEquilibrium(Sheet sheet, Set<String> compartments) {
        Map<String, Double> state = sheet.evaluate(system.values());
        double root = state.getOrDefault(variable.name(), 0.0);
        return root > 0
                && Double.isFinite(root)
                && compartments.stream().allMatch(name -> state.getOrDefault(name, 0.0) >= 0);
    }

    private List<Expression> quadraticConditions(List<Expression> quadratic, Sheet closed, Set<String> compartments) {
        List<Set<Integer>> counts = Lists.map(claims, EndemicSolution.Claim::counts);
        if (counts.equals(List.of(Set.of(1), Set.of(0)))) {
            return List.of(claims.get(0).condition());
        }
        if (counts.equals(List.of(Set.of(1)))) {
            return List.of();
        }
        Stream<String> open = everyRootIsPositive() ? Stream.empty() : compartments.stream();
        return Lists.prepend(
                hasRealRoots(quadratic),
                Stream.concat(Stream.of(variable.name()), open)
                        .map(name -> closed.inline(Expression.named(name)))
                        .filter(value -> !value.is(0))
                        .map(value -> Inequalities.sign(value, 1))
                        .toList());
    }
}
