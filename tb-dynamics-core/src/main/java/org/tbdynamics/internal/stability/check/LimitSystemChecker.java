package org.tbdynamics.internal.stability.check;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Signs;
import org.tbdynamics.internal.math.function.ElementaryFunction;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.certificate.LimitSystem;
import org.tbdynamics.internal.stability.certificate.LimitSystem.Group;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.steadystate.search.LogNewtonSolver;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Model;

/**
 * Verifies in exact arithmetic that every limit set of a model is a compact invariant set of its limit system, or, if
 * the sizes are constant, that its solutions are those of the limit system. For one thread.
 */
public final class LimitSystemChecker {
    private static final long WORK = 2_000_000;

    private final LimitSystem system;
    private final ExactModel model;
    private final ExactModel limit;
    private final List<String> names;
    private final List<Expression> conditions;
    private final List<Ratio> equations;

    /** Prepares the check, under the conditions of a theorem for all parameters. */
    public LimitSystemChecker(Model original, LimitSystem system, boolean forAll, List<Expression> conditions) {
        Budget budget = new Budget(WORK);
        this.system = system;
        Set<String> zeros = zeros(conditions);
        this.model =
                forAll ? ExactModel.forAllParameters(original, zeros, budget) : ExactModel.atValues(original, budget);
        this.limit = forAll
                ? ExactModel.forAllParameters(system.limit(), zeros, budget)
                : ExactModel.atValues(system.limit(), budget);
        this.names = original.compartments();
        this.conditions = conditions;
        this.equations = Lists.tabulate(names.size(), model::equation);
    }

    /** Returns the parameters that conditions set to zero, which then need not be positive. */
    public static Set<String> zeros(List<Expression> conditions) {
        return conditions.stream()
                .filter(condition -> condition.operator() == Operator.EQUAL
                        && condition.operands().get(0).operator() == Operator.NAME
                        && condition.operands().get(1).is(0))
                .map(condition -> condition.operands().get(0).name())
                .collect(Collectors.toSet());
    }

    /** Reports each hypothesis, and whether it holds. */
    public void check(BiConsumer<String, Boolean> report) {
        Signs signs = model.assuming(conditions);
        boolean partition = names.equals(system.limit().compartments())
                && IntStream.range(0, names.size())
                        .allMatch(i -> system.groups().stream()
                                        .filter(group -> group.members().get(i))
                                        .count()
                                == (model.structure().vocabulary().isReservoir(i) ? 0 : 1));
        boolean positive =
                system.groups().stream().allMatch(group -> group.isFree() || signs.isPositive(model.of(group.size())));
        report.accept(
                system.constant() ? "the population is constant" : "the population tends to a constant",
                partition && positive && (system.constant() ? isConstant() : relaxes(model) && relaxes(limit)));
        report.accept(
                "at that size the model agrees with its limit system",
                agrees() && conservesNothingElse() && assumesNothingElse());
        if (!system.constant()) {
            report.accept("the model's rates are Lipschitz wherever there are people", isLipschitz(signs));
            report.accept(
                    "the model's solutions are bounded and not negative",
                    IntStream.range(0, names.size())
                            .allMatch(i -> signs.isNonNegative(whenEmpty(equations.get(i), i))
                                    && (!model.structure().vocabulary().isReservoir(i) || decays(i, signs))));
        }
    }

    /** Returns the rate of change of each group's size, as a linear form in the sizes. */
    public List<Expression> changes() {
        return Lists.map(system.groups(), group -> {
            Ratio rest = change(model, group);
            List<Expression> terms = new ArrayList<>();
            for (Group other : system.groups()) {
                Ratio slope = rest.derivative(other.members().nextSetBit(0));
                rest = rest.minus(slope.times(model.of(other.total(names))));
                terms.add(slope.toExpression().times(Expression.named(other.name())));
            }
            terms.add(0, rest.toExpression());
            return Expression.of(Operator.SUM, terms);
        });
    }

    /**
     * Returns compartments that are positive at any point of a limit set at which the given ones are. In an invariant
     * set of states that are not negative, a compartment can be empty only where its derivative is zero.
     */
    public BitSet filledBy(BitSet occupied) {
        BitSet filled = (BitSet) occupied.clone();
        List<Ratio> gains = Lists.tabulate(names.size(), i -> whenEmpty(limit.equation(i), i));
        Signs signs = limit.assuming(conditions);
        for (int i = filled.nextSetBit(0); i >= 0; i = filled.nextSetBit(i + 1)) {
            signs = signs.assumingPositive(limit.algebra().variable(i));
        }
        for (int before = -1; before != filled.cardinality(); ) {
            before = filled.cardinality();
            for (int i = filled.nextClearBit(0); i < names.size(); i = filled.nextClearBit(i + 1)) {
                if (signs.isPositive(gains.get(i))) {
                    filled.set(i);
                    signs = signs.assumingPositive(limit.algebra().variable(i));
                }
            }
        }
        return filled;
    }

    private boolean isConstant() {
        return system.groups().stream().allMatch(group -> change(model, group).isZero());
    }

    /** Returns whether G' = -M (G - G*), where M has no positive entry off its diagonal and positive column sums. */
    private boolean relaxes(ExactModel exact) {
        Signs signs = exact.assuming(conditions);
        List<Ratio> rest = new ArrayList<>(Lists.map(system.groups(), group -> change(exact, group)));
        for (Group group : system.groups()) {
            Ratio excess = exact.of(group.total(names)).minus(exact.of(group.size()));
            Ratio columnSum = exact.algebra().zero();
            for (int row = 0; row < rest.size(); row++) {
                Ratio slope = rest.get(row).derivative(group.members().nextSetBit(0));
                boolean diagonal = system.groups().get(row).equals(group);
                if (!exact.compartmentsIn(slope).isEmpty() || !(diagonal || signs.isNonNegative(slope))) {
                    return false;
                }
                rest.set(row, rest.get(row).minus(slope.times(excess)));
                columnSum = columnSum.minus(slope);
            }
            if (group.isFree() || !signs.isPositive(columnSum)) {
                return false;
            }
        }
        return rest.stream().allMatch(Ratio::isZero);
    }

    private boolean agrees() {
        Map<Integer, Ratio> atSize = new HashMap<>();
        for (Group group : system.groups()) {
            int first = group.members().nextSetBit(0);
            atSize.put(
                    first,
                    model.algebra().variable(first).plus(model.of(group.size())).minus(model.of(group.total(names))));
        }
        return IntStream.range(0, names.size())
                .allMatch(i -> equations
                        .get(i)
                        .substitute(atSize)
                        .isSameAs(model.of(limit.equation(i).toExpression()).substitute(atSize)));
    }

    /** A check on the state, such as that N / K is a fraction, must not become an unstated range of the parameters. */
    private boolean assumesNothingElse() {
        List<Expression> known = new ArrayList<>(model.ranges());
        system.groups().stream()
                .filter(Group::isFree)
                .forEach(group -> known.add(Expression.of(Operator.GREATER, List.of(group.size(), Expression.ZERO))));
        return known.containsAll(limit.ranges());
    }

    /** A proof about the limit system covers only the solutions that share its conserved totals with the start. */
    private boolean conservesNothingElse() {
        ConservationLaws laws = LogNewtonSolver.lawsOf(system.limit());
        long closed = system.groups().stream()
                .filter(group -> system.constant()
                        && !group.isFree()
                        && change(limit, group).isZero())
                .count();
        return laws.count() == closed;
    }

    /** Returns whether a reservoir obeys W' = h - d W, where d is a positive constant and h reads only people. */
    private boolean decays(int reservoir, Signs signs) {
        Ratio fed = whenEmpty(equations.get(reservoir), reservoir);
        Ratio decay = fed.minus(equations.get(reservoir))
                .dividedBy(model.algebra().variable(reservoir))
                .cancelled();
        return model.compartmentsIn(decay).isEmpty()
                && signs.isPositive(decay)
                && model.compartmentsIn(fed).stream()
                        .noneMatch(model.structure().vocabulary()::isReservoir);
    }

    private boolean isLipschitz(Signs assumed) {
        Signs signs = assumed;
        for (Group group : system.groups()) {
            signs = signs.assumingPositive(model.of(group.total(names)));
        }
        Signs populated = signs;
        SymbolTable vocabulary = model.structure().vocabulary();
        List<Expression> rates = Lists.map(model.structure().edges(), ResolvedFlow::rate);
        Set<String> read = vocabulary.closure(
                rates.stream().flatMap(rate -> rate.names().stream()).toList());
        return Stream.concat(
                        rates.stream(),
                        vocabulary.definitions().entrySet().stream()
                                .filter(definition -> read.contains(definition.getKey()))
                                .map(Map.Entry::getValue))
                .allMatch(rate -> rate.<Boolean>fold(
                        (node, operands) -> !operands.contains(false) && isLipschitz(node, populated)));
    }

    private boolean isLipschitz(Expression node, Signs signs) {
        Operator operator = node.operator();
        if (node.operands().isEmpty() || !readsState(node)) {
            return true;
        }
        Expression first = node.operands().get(0);
        return switch (operator) {
            case SUM, NEGATION, PRODUCT, MIN, MAX -> true;
            case RECIPROCAL -> signs.isPositive(model.of(first));
            case POWER ->
                signs.isPositive(model.of(first))
                        || (!readsState(node.operands().get(1))
                                && signs.isNonNegative(model.of(first))
                                && signs.isNonNegative(model.of(node.operands().get(1))
                                        .minus(model.algebra().one())));
            default ->
                ElementaryFunction.exists(operator)
                        && switch (ElementaryFunction.of(operator).smoothness()) {
                            case ANALYTIC, KINK_AT_ZERO -> true;
                            case ANALYTIC_ABOVE_ZERO -> signs.isPositive(model.of(first));
                            case STEPS, WHOLE_NUMBERS_ONLY -> false;
                        };
        };
    }

    private boolean readsState(Expression expression) {
        return model.structure().vocabulary().closure(expression.names()).stream()
                .anyMatch(names::contains);
    }

    private static Ratio whenEmpty(Ratio value, int compartment) {
        return value.substitute(Map.of(compartment, value.algebra().zero()));
    }

    private static Ratio change(ExactModel exact, Group group) {
        List<ResolvedFlow> edges = exact.structure().edges();
        BitSet entering =
                Indexing.setOf(edges.size(), i -> isIn(group, edges.get(i).to()));
        BitSet leaving =
                Indexing.setOf(edges.size(), i -> isIn(group, edges.get(i).from()));
        return exact.algebra()
                .sum(IntStream.range(0, edges.size())
                        .filter(i -> entering.get(i) != leaving.get(i))
                        .mapToObj(i ->
                                entering.get(i) ? exact.rate(i) : exact.rate(i).negate())
                        .toList())
                .cancelled();
    }

    private static boolean isIn(Group group, int compartment) {
        return compartment != ResolvedFlow.OUTSIDE && group.members().get(compartment);
    }
}
