package org.tbdynamics.internal.stability.certificate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.exact.Algebra;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Rationals;
import org.tbdynamics.internal.math.exact.Signs;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.model.resolved.RangeConstraint;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;

/**
 * An autonomous model's flows as exact rational functions, at its parameter values or in its parameters. Compartment i
 * is variable i of the algebra. For one thread.
 */
public final class ExactModel {
    private final ResolvedModel structure;
    private final boolean forAllParameters;
    private final Algebra algebra;
    private final Map<String, Ratio> values = new HashMap<>();
    private final List<Expression> ranges = new ArrayList<>();
    private final List<Ratio> shares = new ArrayList<>();
    private final Map<Integer, Ratio> rates = new HashMap<>();
    private Signs signs;

    private ExactModel(Model model, boolean forAllParameters, Set<String> zeros, Budget budget) {
        this.structure = Internals.structure(model);
        this.forAllParameters = forAllParameters;
        this.algebra = new Algebra(budget);
        this.signs = new Signs(algebra);
        structure.compartments().forEach(algebra::index);
        structure.compartments().forEach(name -> signs = signs.assumingNonNegative(algebra.variable(name)));
        for (String name : structure.vocabulary().parameters()) {
            Parameter parameter = model.parameter(name);
            if (forAllParameters && isZero(parameter, zeros)) {
                values.put(name, algebra.zero());
                ranges.add(Expression.of(Operator.EQUAL, List.of(Expression.named(name), Expression.ZERO)));
            } else if (forAllParameters) {
                assumeRange(parameter);
            } else {
                values.put(name, algebra.of(Rationals.decimal(parameter.value())));
            }
        }
        if (forAllParameters) {
            structure.checks().forEach(this::assumeCheck);
        }
        readShares();
    }

    /** Takes each parameter as the decimal that its value prints as. */
    public static ExactModel atValues(Model model, Budget budget) {
        return new ExactModel(model, false, Set.of(), budget);
    }

    /** Leaves the parameters as variables, within {@link #ranges}. */
    public static ExactModel forAllParameters(Model model, Budget budget) {
        return forAllParameters(model, Set.of(), budget);
    }

    /** The same with some parameters at zero, if their ranges allow that. */
    public static ExactModel forAllParameters(Model model, Set<String> zeros, Budget budget) {
        return new ExactModel(model, true, zeros, budget);
    }

    public boolean isForAllParameters() {
        return forAllParameters;
    }

    public ResolvedModel structure() {
        return structure;
    }

    public Algebra algebra() {
        return algebra;
    }

    /** Returns the signs that follow from {@link #ranges}, with no compartment negative. */
    public Signs signs() {
        return signs;
    }

    /**
     * Returns what is assumed of the parameters: each is in its declared range, or positive if it has none, and they
     * pass the model's own checks of shares, rates and constraints. It is empty at given values.
     */
    public List<Expression> ranges() {
        return Collections.unmodifiableList(ranges);
    }

    /** Returns the signs with more conditions assumed, each a comparison in the model's names. */
    public Signs assuming(List<Expression> conditions) {
        Signs more = signs;
        for (Expression condition : conditions) {
            more = more.assuming(condition, valuesFor(condition));
        }
        return more;
    }

    /** Reads an expression in the model's names. Any other name is a new variable. */
    public Ratio of(Expression expression) {
        return algebra.of(expression, valuesFor(expression));
    }

    /** Makes a new name stand for a value in all that is read later. */
    public void define(String name, Ratio value) {
        if (structure.vocabulary().knows(name) || values.putIfAbsent(name, value) != null) {
            throw Exceptions.notApplicable("the name '" + name + "' is taken");
        }
    }

    /** Returns the fraction of its split that a flow carries. */
    public Ratio share(int flow) {
        return shares.get(flow);
    }

    /** Returns the amount that a flow moves per unit time. */
    public Ratio rate(int flow) {
        return rates.computeIfAbsent(flow, i -> {
            ResolvedFlow edge = structure.edges().get(i);
            Ratio correction = shares.get(i).minus(of(edge.fraction()));
            return correction.isZero() ? of(edge.rate()) : of(edge.whole()).times(shares.get(i));
        });
    }

    /** Returns the right-hand side of a compartment's equation, over one denominator. */
    public Ratio equation(int compartment) {
        Ratio sum = algebra.zero();
        for (int i = 0; i < structure.edges().size(); i++) {
            ResolvedFlow edge = structure.edges().get(i);
            sum = edge.to() == compartment ? sum.plus(rate(i)) : sum;
            sum = edge.from() == compartment ? sum.minus(rate(i)) : sum;
        }
        return sum;
    }

    /** Returns the compartments on which a value depends. */
    public BitSet compartmentsIn(Ratio value) {
        return value.dependencies().get(0, structure.size());
    }

    /** Returns the values of names, having read the definitions that an expression needs. */
    private Map<String, Ratio> valuesFor(Expression expression) {
        Map<String, Expression> definitions = structure.vocabulary().definitions();
        if (expression.names().stream().anyMatch(name -> definitions.containsKey(name) && !values.containsKey(name))) {
            Set<String> needed = structure.vocabulary().closure(expression.names());
            definitions.forEach((name, definition) -> {
                if (needed.contains(name) && !values.containsKey(name)) {
                    values.put(name, algebra.of(definition, values));
                }
            });
        }
        return values;
    }

    /** A constraint that a parameter is zero takes the place of its being positive, or nothing would meet both. */
    private boolean isZero(Parameter parameter, Set<String> zeros) {
        Expression name = Expression.named(parameter.name());
        return (zeros.contains(parameter.name()) && parameter.minimum() <= 0 && parameter.maximum() >= 0)
                || structure.checks().stream()
                        .anyMatch(check -> check.value().equals(name) && check.low() == 0 && check.high() == 0);
    }

    private void assumeRange(Parameter parameter) {
        Expression name = Expression.named(parameter.name());
        if (Double.isFinite(parameter.minimum())) {
            assume(name, Operator.GREATER_OR_EQUAL, parameter.minimum());
        }
        if (Double.isFinite(parameter.maximum())) {
            assume(name, Operator.LESS_OR_EQUAL, parameter.maximum());
        }
        if (!Double.isFinite(parameter.minimum()) && !Double.isFinite(parameter.maximum())) {
            assume(name, Operator.GREATER, 0);
        }
    }

    private void assumeCheck(RangeConstraint check) {
        Expression value = check.value();
        if (structure.vocabulary().closure(value.names()).stream()
                .anyMatch(name -> structure.vocabulary().compartment(name) >= 0)) {
            return;
        }
        if (value.operator().isCondition() && check.low() == 1) {
            ranges.add(value);
            signs = assuming(List.of(value));
            return;
        }
        if (check.low() > -Double.MAX_VALUE && !signs.isNonNegative(of(value.minus(Expression.of(check.low()))))) {
            assume(value, Operator.GREATER_OR_EQUAL, check.low());
        }
        if (check.high() < Double.MAX_VALUE
                && !signs.isNonNegative(of(Expression.of(check.high()).minus(value)))) {
            assume(value, Operator.LESS_OR_EQUAL, check.high());
        }
    }

    private void assume(Expression value, Operator comparison, double bound) {
        Expression condition = Expression.of(comparison, List.of(value, Expression.of(bound)));
        Ratio excess = of(value.minus(Expression.of(bound)));
        if (signs.isPositive(comparison == Operator.LESS_OR_EQUAL ? excess : excess.negate())) {
            // A theorem would be true, but of no values at all.
            throw Exceptions.notApplicable("the model needs " + condition
                    + ", but a parameter without a declared range is taken to be positive");
        }
        ranges.add(condition);
        signs = assuming(List.of(condition));
    }

    /** The remainder of a split was rounded when the model was built, as 1 - 0.9 is. This undoes the rounding. */
    private void readShares() {
        Map<List<Object>, List<Integer>> splits = new LinkedHashMap<>();
        for (ResolvedFlow edge : structure.edges()) {
            splits.computeIfAbsent(List.of(edge.name(), edge.source(), edge.whole()), any -> new ArrayList<>())
                    .add(shares.size());
            shares.add(of(edge.fraction()));
        }
        for (List<Integer> branches : splits.values()) {
            Ratio excess =
                    algebra.sum(branches.stream().map(shares::get).toList()).minus(algebra.one());
            if (excess.isNumber() && Math.abs(Rationals.toDouble(excess.scale())) < RangeConstraint.ROUNDING) {
                int longest = Collections.max(
                        branches,
                        Comparator.comparing(i -> shares.get(i).scale().getDenominator()));
                shares.set(longest, shares.get(longest).minus(excess));
            }
        }
    }
}
