package org.tbdynamics.internal.stability.search;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.exact.Algebra;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Signs;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.stability.certificate.ExactFlows;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.certificate.LinearProof;
import org.tbdynamics.internal.stability.certificate.LinearProof.Comparison;
import org.tbdynamics.internal.stability.certificate.LinearProof.Rest;
import org.tbdynamics.internal.stability.certificate.LinearProof.Stage;
import org.tbdynamics.internal.stability.certificate.LinearProof.Term;
import org.tbdynamics.internal.stability.certificate.ThresholdName;
import org.tbdynamics.internal.symbolic.FormulaSimplifier;
import org.tbdynamics.model.Model;

/**
 * What the search for a {@link LinearProof} has named and assumed so far. Its formulas are in the symbols, which keeps
 * them short, and are expanded when a sign is asked for.
 */
final class ProofDraft {
    private static final long BUDGET = 20_000_000;

    /** Operations on formulas cost more than those on numbers, and grow faster. */
    private static final long SYMBOLIC_BUDGET = 600_000;

    /** Only so many formulas are shortened, and none with more parts than the second limit. */
    private static final int MAX_TIDIED = 40;

    private static final int MAX_TIDIED_SIZE = 1000;
    private static final int MAX_CONDITIONS = 8;

    final ExactModel model;
    final Algebra algebra;
    final ExactFlows flows;
    final int size;
    private final Model subject;
    private final Set<String> zeros;
    private final List<String> totals = new ArrayList<>();
    private final Map<String, Expression> symbols = new LinkedHashMap<>();
    private final Map<Integer, Ratio> values = new LinkedHashMap<>();
    private final List<Expression> conditions = new ArrayList<>();
    private int tidied;
    private Signs signs;

    ProofDraft(Model subject, boolean forAllParameters, Set<String> zeros) {
        this.subject = subject;
        this.zeros = Collections.unmodifiableSet(new LinkedHashSet<>(zeros));
        this.model = forAllParameters
                ? ExactModel.forAllParameters(subject, zeros, new Budget(SYMBOLIC_BUDGET))
                : ExactModel.atValues(subject, new Budget(BUDGET));
        this.algebra = model.algebra();
        this.flows = ExactFlows.of(model);
        this.size = model.structure().size();
        this.signs = model.signs();
    }

    LinearProof finish(List<Comparison> region, List<Stage> stages, @Nullable Rest rest) {
        return new LinearProof(
                zeros,
                List.copyOf(totals),
                Collections.unmodifiableMap(new LinkedHashMap<>(symbols)),
                List.copyOf(conditions),
                List.copyOf(region),
                List.copyOf(stages),
                rest);
    }

    String compartment(int index) {
        return model.structure().compartments().get(index);
    }

    Ratio sum(BitSet members) {
        return algebra.sum(members.stream().mapToObj(algebra::variable).toList());
    }

    /** Writes a sum of compartments, by its name if the model has one for it. */
    Expression total(BitSet members) {
        List<Expression> terms =
                members.stream().mapToObj(i -> Expression.named(compartment(i))).toList();
        Set<Expression> wanted = Set.copyOf(terms);
        return model.structure().vocabulary().definitions().entrySet().stream()
                .filter(definition -> definition.getValue().operator() == Operator.SUM
                        && definition.getValue().operands().size() == terms.size()
                        && Set.copyOf(definition.getValue().operands()).equals(wanted))
                .map(definition -> Expression.named(definition.getKey()))
                .findFirst()
                .orElseGet(() -> Expression.of(Operator.SUM, terms));
    }

    /** Returns a new positive symbol for the initial size of a population. */
    Ratio initialTotal() {
        String name = fresh("N_0");
        totals.add(name);
        signs = signs.assumingPositive(algebra.variable(name));
        return algebra.variable(name);
    }

    /** Returns a symbol for a formula: an earlier one if {@code shared} and there is one, and none for a number. */
    Ratio name(String wanted, Ratio formula, boolean shared) {
        Ratio value = value(formula);
        if (value.isNumber() || formula.toExpression().operator() == Operator.NAME) {
            return value.isNumber() ? value : formula;
        }
        return values.entrySet().stream()
                .filter(known -> shared && known.getValue().isSameAs(value))
                .map(known -> algebra.variable(known.getKey()))
                .findFirst()
                .orElseGet(() -> define(wanted, formula));
    }

    /** Returns a new symbol for a formula. */
    Ratio define(String wanted, Ratio formula) {
        String name = fresh(wanted);
        symbols.put(name, tidy(formula));
        values.put(algebra.index(name), value(formula));
        return algebra.variable(name);
    }

    Ratio value(Ratio formula) {
        return formula.substitute(values);
    }

    boolean isZero(Ratio formula) {
        return signs.isZero(value(formula));
    }

    boolean isPositive(Ratio formula) {
        return signs.isPositive(value(formula));
    }

    boolean isNonNegative(Ratio formula) {
        return signs.isNonNegative(value(formula));
    }

    /** Returns whether a sign holds, or could as a condition on the parameters. */
    boolean allows(Ratio formula, boolean strict) {
        Ratio core = value(core(formula, strict));
        return (strict ? isPositive(formula) : isNonNegative(formula))
                || (model.isForAllParameters() && !signs.isNonNegative(core.negate()));
    }

    /** Returns whether a formula is negative at the model's own values, as a useful condition is not. */
    boolean failsAtOwnValues(Ratio formula) {
        Expression written = value(formula).toExpression();
        Map<String, Double> own = new HashMap<>();
        written.names()
                .forEach(name -> own.put(
                        name,
                        totals.contains(name) ? 1 : subject.parameter(name).value()));
        return written.evaluate(own) < 0;
    }

    /** Makes a sign a condition of the theorem unless it is known, or throws with a reason if it cannot hold. */
    void require(Ratio formula, boolean strict, String otherwise) {
        if (strict ? isPositive(formula) : isNonNegative(formula)) {
            return;
        }
        if (!allows(formula, strict) || conditions.size() == MAX_CONDITIONS) {
            throw new NoLyapunovFunctionException(otherwise);
        }
        Ratio core = core(value(core(formula, strict)), strict);
        TermSides sides = new TermSides(core);
        Expression condition = Expression.of(
                strict ? Operator.LESS : Operator.LESS_OR_EQUAL, List.of(tidy(sides.minus), tidy(sides.plus)));
        conditions.add(condition);
        signs = signs.assuming(condition, Map.of());
    }

    /** A polynomial as the difference of two with positive coefficients. */
    private final class TermSides {
        final Ratio plus;
        final Ratio minus;

        TermSides(Ratio core) {
            Polynomial all = core.numerator().times(core.denominator(), algebra.budget());
            plus = algebra.of(all.select(monomial ->
                    Objects.requireNonNull(all.terms().get(monomial)).signum() > 0));
            minus = plus.minus(algebra.of(all));
        }
    }

    /** Leaves out the factors whose signs are known. */
    private Ratio core(Ratio formula, boolean strict) {
        Ratio core = algebra.of(formula.scale().signum());
        for (Map.Entry<Polynomial, Integer> entry : formula.factors().entrySet()) {
            Ratio factor = algebra.of(entry.getKey());
            Predicate<Ratio> known = strict ? this::isPositive : this::isNonNegative;
            if (known.test(factor.negate())) {
                core = core.times(algebra.of(-1).pow(entry.getValue()));
            } else if (!known.test(factor)) {
                core = core.times(factor.pow(entry.getValue()));
            }
        }
        return core;
    }

    /** Returns a formula that is at most each of some others: the least of them, if that is known. */
    Ratio least(Collection<Ratio> all) {
        List<Ratio> kept = new ArrayList<>();
        for (Ratio next : new LinkedHashSet<>(all)) {
            if (kept.stream().noneMatch(known -> isNonNegative(next.minus(known)))) {
                kept.removeIf(known -> isNonNegative(known.minus(next)));
                kept.add(next);
            }
        }
        boolean negative = kept.size() > 1 && kept.stream().allMatch(value -> isNonNegative(value.negate()));
        return kept.stream()
                .reduce((a, b) -> negative
                        ? algebra.apply(Operator.MAX, List.of(a.negate(), b.negate()))
                                .negate()
                        : algebra.apply(Operator.MIN, List.of(a, b)))
                .orElseThrow();
    }

    /** Adds the term {@code coefficient * shape * slack} to a list, unless it is zero. */
    void addTerm(List<Term> terms, Ratio coefficient, Ratio shape, Expression slack) {
        if (!shape.isZero() && !isZero(coefficient)) {
            terms.add(new Term(
                    model.isForAllParameters()
                            ? tidy(coefficient).times(write(shape))
                            : write(coefficient.times(shape)),
                    slack));
        }
    }

    /** Writes a formula with the model's names for the sums of compartments that divide it. */
    private Expression write(Ratio formula) {
        Ratio groups = formula.select((factor, power) ->
                power == -1 && algebra.of(factor).equals(sum(model.compartmentsIn(algebra.of(factor)))));
        Expression written = formula.dividedBy(groups).toExpression();
        for (Polynomial group : groups.factors().keySet()) {
            written = written.dividedBy(total(model.compartmentsIn(algebra.of(group))));
        }
        return written;
    }

    /** Writes a formula as briefly as can be done without changing it. */
    Expression tidy(Ratio formula) {
        Expression plain = formula.toExpression();
        if (plain.size() > MAX_TIDIED_SIZE
                || formula.factors().keySet().stream().allMatch(factor -> factor.size() <= 2)
                || ++tidied > MAX_TIDIED) {
            return plain;
        }
        try {
            Expression brief = new FormulaSimplifier().tidy(plain);
            return algebra.of(brief).isSameAs(formula) ? brief : plain;
        } catch (Budget.Exhausted e) {
            return plain;
        }
    }

    private String fresh(String wanted) {
        String name = wanted.equals("R0") && ThresholdName.isTaken(model.structure()) ? fresh("T") : wanted;
        for (int count = 2;
                model.structure().vocabulary().knows(name) || symbols.containsKey(name) || totals.contains(name);
                count++) {
            name = wanted + "_" + count;
        }
        return name;
    }
}
