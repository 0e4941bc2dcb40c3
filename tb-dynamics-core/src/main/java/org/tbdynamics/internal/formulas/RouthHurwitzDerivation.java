package org.tbdynamics.internal.formulas;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.symbolic.FactoredRational;
import org.tbdynamics.internal.symbolic.Passage;
import org.tbdynamics.internal.symbolic.RationalAlgebra;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;

/**
 * The characteristic polynomial of each irreducible block of a Jacobian, and its conditions for stability in the form
 * of Liénard and Chipart: every coefficient is positive, as is every second Hurwitz determinant from the last but one
 * down. For one thread.
 */
public final class RouthHurwitzDerivation {
    /**
     * The formulas. Nothing here has been checked against numbers.
     *
     * @param factors the coefficients of each factor of the characteristic polynomial, the highest power first
     * @param existence the conditions for the equilibrium to exist
     * @param conditions those for the equilibrium to exist and be linearly stable
     */
    public record Result(
            Passage passage,
            Sheet sheet,
            String unknown,
            List<List<Expression>> factors,
            List<Expression> existence,
            List<Expression> conditions) {
        /** Returns the characteristic polynomial in the parameters and the unknown. */
        public Expression polynomial() {
            return sheet.inline(Expression.of(
                    Operator.PRODUCT, Lists.map(factors, each -> descending(each, Expression.named(unknown)))));
        }
    }

    private static final int LARGEST_BLOCK = 6;
    private static final long WORK_OF_DETERMINANTS = 2_000_000;

    private record Minor(List<Integer> rows, List<Integer> columns) {}

    private final SymbolicSystem system;
    private final RationalAlgebra algebra;
    private final List<Threshold> thresholds;
    private final StateFormulas writer;
    private final Linearisation linear;
    private final Passage passage;
    private final Sheet sheet;
    private final Expression variable;
    private final Map<Minor, FactoredRational> minors = new HashMap<>();
    private final Set<Expression> conditions = new LinkedHashSet<>();
    private final Budget budget = new Budget(WORK_OF_DETERMINANTS);

    /** The number that is above 1 wherever the equilibrium exists, if there is one. */
    private final Optional<Threshold> existence;

    private RouthHurwitzDerivation(
            SymbolicSystem system, List<Threshold> thresholds, Linearisation linear, Optional<Threshold> existence) {
        this.system = system;
        this.algebra = system.algebra;
        this.thresholds = thresholds;
        this.writer = new StateFormulas(system, thresholds);
        this.linear = linear;
        this.existence = existence;
        this.variable = Expression.named(system.fresh("s"));
        this.passage = system.passage();
        this.sheet = new Sheet(system.derived);
    }

    /** Derives the conditions at the disease-free state, given by the names of the compartments. */
    public static Result diseaseFree(
            SymbolicSystem system, Map<String, Expression> numbers, Map<String, Expression> state) {
        return new RouthHurwitzDerivation(
                        system,
                        Threshold.all(system, numbers),
                        Linearisation.withoutDisease(system, state),
                        Optional.empty())
                .solve("disease-free", List.of());
    }

    /** Derives the conditions at the equilibrium in which every strain persists. */
    public static Result endemic(SymbolicSystem system, Map<String, Expression> numbers) {
        EndemicDerivation derivation = new EndemicDerivation(system, numbers, List.of());
        if (derivation.degree() > 1) {
            throw Exceptions.notApplicable(
                    "the Routh-Hurwitz conditions need an equilibrium that is a rational function"
                            + " of the parameters, and this one is the root of a polynomial of degree "
                            + derivation.degree());
        }
        List<Expression> exists = derivation.solve().conditions();
        Sheet names = new Sheet(system.derived);
        RouthHurwitzDerivation conditions = new RouthHurwitzDerivation(
                system,
                derivation.thresholds(),
                new Linearisation(system, derivation.closedForms()),
                derivation.thresholds().stream()
                        .filter(each -> exists.contains(names.inline(each.above())))
                        .findFirst());
        return conditions.solve("endemic", exists);
    }

    private static Expression descending(List<Expression> coefficients, Expression variable) {
        return EndemicSolution.polynomial(
                Lists.tabulate(coefficients.size(), k -> coefficients.get(coefficients.size() - 1 - k)), variable);
    }

    private Result solve(String kind, List<Expression> exists) {
        conditions.addAll(exists);
        FactoredRational[][] jacobian = linear.jacobian;
        List<int[]> blocks = Digraph.of(
                        jacobian.length, i -> Indexing.where(jacobian.length, j -> !jacobian[i][j].isZero()))
                .components();
        if (blocks.stream().anyMatch(block -> block.length > LARGEST_BLOCK)) {
            throw Exceptions.limitExceeded(
                    "the characteristic polynomial has a factor of degree above " + LARGEST_BLOCK);
        }
        passage.say("The " + kind + " equilibrium is linearly stable just when each factor of its characteristic"
                + " polynomial meets the Routh-Hurwitz conditions.");
        List<List<Expression>> factors = new ArrayList<>();
        for (int[] block : blocks) {
            List<FactoredRational> coefficients =
                    coefficients(Arrays.stream(block).sorted().boxed().toList());
            if (block.length == 1 && system.signs.sign(coefficients.get(1)) > 0) {
                factors.add(Lists.map(coefficients, writer::write));
                passage.say(
                        "The factor {} has a negative root.", descending(factors.get(factors.size() - 1), variable));
            } else {
                factors.add(factor(coefficients));
            }
        }
        return new Result(passage, sheet, variable.name(), factors, exists, List.copyOf(conditions));
    }

    /** Writes a factor and its conditions, and returns the names of its coefficients. */
    private List<Expression> factor(List<FactoredRational> coefficients) {
        int degree = coefficients.size() - 1;
        String stem = system.freshStem("a", "b", "c", "e", "g", "h", "m", "n", "p", "q");
        List<Expression> names = Lists.tabulate(degree + 1, k -> k == 0 ? Expression.ONE : Expression.named(stem + k));
        passage.say("The factor {} has", descending(names, variable));
        Map<Expression, Optional<FactoredRational>> tests = new LinkedHashMap<>();
        for (int k = 1; k <= degree; k++) {
            Expression written = writer.write(coefficients.get(k));
            sheet.put(names.get(k).name(), written);
            passage.show(names.get(k), written);
            tests.put(Inequalities.sign(names.get(k), 1), Optional.of(coefficients.get(k)));
        }
        for (int order = degree - 1; order > 1; order -= 2) {
            int size = order;
            tests.put(
                    Inequalities.positive(system.forms.write(hurwitz(Lists.map(names, algebra::of), size))),
                    algebra.attempt(budget, () -> hurwitz(coefficients, size)));
        }
        passage.say(
                "Its conditions are " + placeholders(tests.size()) + ".",
                tests.keySet().toArray(Expression[]::new));
        judge(tests, coefficients.get(degree));
        return names;
    }

    /** Says which conditions are proved, on the side of the threshold that the last coefficient demands. */
    private void judge(Map<Expression, Optional<FactoredRational>> tests, FactoredRational last) {
        Optional<Threshold> below = thresholds.stream()
                .filter(each -> existence.isEmpty() && system.signs.sign(last.over(each.excess)) < 0)
                .findFirst();
        FactoredRational given = existence
                .map(each -> each.excess)
                .or(() -> below.map(each -> each.excess.negate()))
                .orElse(FactoredRational.ONE);
        List<Expression> open = Lists.filter(
                tests.keySet(),
                test -> tests.getOrDefault(test, Optional.empty())
                        .filter(value -> system.signs.signGiven(value, given) > 0)
                        .isEmpty());
        List<Expression> formulas = new ArrayList<>();
        existence.map(Threshold::above).or(() -> below.map(Threshold::below)).ifPresent(formulas::add);
        formulas.forEach(side -> conditions.add(sheet.inline(side)));
        open.forEach(test -> conditions.add(sheet.inline(test)));
        String side = formulas.isEmpty() ? "" : below.isPresent() ? " just when {}" : " when {}";
        if (open.isEmpty()) {
            passage.say(
                    "They hold" + side + ", " + EndemicDerivation.ALL_VALUES + ".",
                    formulas.toArray(Expression[]::new));
        } else if (open.size() < tests.size()) {
            formulas.addAll(open);
            passage.say(
                    "They hold" + side + (side.isEmpty() ? " just when " : " and ") + placeholders(open.size())
                            + "; the others follow, " + EndemicDerivation.ALL_VALUES + ".",
                    formulas.toArray(Expression[]::new));
        }
    }

    private static String placeholders(int count) {
        return String.join(", ", Collections.nCopies(count, "{}"));
    }

    /** Returns 1 and, for each order, the sum of the principal minors of minus the block. */
    private List<FactoredRational> coefficients(List<Integer> block) {
        List<List<FactoredRational>> terms = Lists.tabulate(block.size() + 1, k -> new ArrayList<>());
        for (int set = 0; set < 1 << block.size(); set++) {
            int chosen = set;
            List<Integer> members = Indexing.gather(block, Indexing.where(block.size(), k -> (chosen >> k & 1) == 1));
            terms.get(members.size())
                    .add(determinant(new Minor(members, members), (i, j) -> linear.jacobian[i][j].negate(), minors));
        }
        return Lists.map(terms, algebra::sum);
    }

    private FactoredRational hurwitz(List<FactoredRational> coefficients, int order) {
        List<Integer> all = Lists.tabulate(order, k -> k);
        return determinant(
                new Minor(all, all),
                (i, j) -> {
                    int k = 2 * j - i + 1;
                    return k >= 0 && k < coefficients.size() ? coefficients.get(k) : FactoredRational.ZERO;
                },
                new HashMap<>());
    }

    /** Expands along the first row. */
    private FactoredRational determinant(
            Minor minor, BiFunction<Integer, Integer, FactoredRational> matrix, Map<Minor, FactoredRational> known) {
        FactoredRational value = minor.rows.isEmpty() ? FactoredRational.ONE : known.get(minor);
        if (value == null) {
            List<FactoredRational> terms = new ArrayList<>();
            for (int k = 0; k < minor.columns.size(); k++) {
                int column = minor.columns.get(k);
                FactoredRational entry = matrix.apply(minor.rows.get(0), column);
                if (!entry.isZero()) {
                    Minor inner = new Minor(
                            minor.rows.subList(1, minor.rows.size()),
                            Lists.filter(minor.columns, other -> other != column));
                    terms.add((k % 2 == 0 ? entry : entry.negate()).times(determinant(inner, matrix, known)));
                }
            }
            value = algebra.sum(terms);
            known.put(minor, value);
        }
        return value;
    }
}
