package org.tbdynamics.internal.stability.check;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Signs;
import org.tbdynamics.internal.model.resolved.RangeConstraint;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.stability.certificate.ExactFlows;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.certificate.TermSum;

/**
 * Shows in exact arithmetic that solutions are unique and do not go negative. A divisor must be positive at every
 * state, or be the size of a group: a sum of compartments with positive coefficients.
 */
final class ExactRegularity {
    private final ExactModel model;
    private final ExactFlows flows;
    private final Signs signs;
    private final Set<Expression> seen = new HashSet<>();
    private final Map<String, Set<Ratio>> groupsOfDefinition = new HashMap<>();
    private final List<Set<Ratio>> groupsOfFlow = new ArrayList<>();
    private boolean lipschitz = true;

    ExactRegularity(ExactModel model, ExactFlows flows, Signs signs) {
        this.model = model;
        this.flows = flows;
        this.signs = signs;
        Set<String> used = model.structure()
                .vocabulary()
                .closure(flows.edges().stream()
                        .flatMap(edge -> edge.rate().names().stream())
                        .toList());
        model.structure().vocabulary().definitions().forEach((name, definition) -> {
            if (used.contains(name)) {
                groupsOfDefinition.put(name, inspect(definition));
            }
        });
        flows.edges().forEach(edge -> groupsOfFlow.add(inspect(edge.rate())));
    }

    /** Returns the groups by whose sizes a flow's rate divides, as it is written. */
    Set<Ratio> groups(int flow) {
        return groupsOfFlow.get(flow);
    }

    Set<Ratio> groups() {
        return groupsOfFlow.stream().flatMap(Set::stream).collect(Collectors.toCollection(LinkedHashSet::new));
    }

    void check(BiConsumer<String, Boolean> report) {
        report.accept("each rate is Lipschitz while its divisors are positive", lipschitz);
        report.accept(
                "no flow drains an empty compartment",
                IntStream.range(0, flows.edges().size()).allMatch(this::drainsNothingEmpty));
        report.accept(
                "no divisor reaches zero in a finite time", groups().stream().allMatch(this::losesInProportion));
        if (model.structure().checks().stream().anyMatch(this::isOfVaryingShare)) {
            report.accept(
                    "the shares of each split lie in [0, 1] and add up to 1 at every state",
                    model.structure().checks().stream()
                            .filter(this::isOfVaryingShare)
                            .allMatch(this::holds));
        }
    }

    /** Notes any operation that may not be Lipschitz, and returns the groups that divide. */
    private Set<Ratio> inspect(Expression expression) {
        Set<Ratio> groups = new LinkedHashSet<>();
        expression.fold((node, operands) -> {
            Operator operator = node.operator();
            if (operator == Operator.NAME) {
                groups.addAll(groupsOfDefinition.getOrDefault(node.name(), Set.of()));
            } else if (operator == Operator.RECIPROCAL) {
                divideBy(model.of(node.operands().get(0)), groups);
            } else if (operator == Operator.POWER) {
                raise(model.of(node.operands().get(0)), model.of(node.operands().get(1)), groups);
            } else if (seen.add(node)) {
                lipschitz &= isLipschitz(node);
            }
            return true;
        });
        return groups;
    }

    private boolean isLipschitz(Expression node) {
        return switch (node.operator()) {
            case NUMBER, SUM, PRODUCT, NEGATION, EXP, SIN, COS, ATAN, TANH, ABS, MIN, MAX -> true;
            case LOG, SQRT -> {
                Ratio argument = model.of(node.operands().get(0));
                yield signs.isPositive(argument)
                        || (node.operator() == Operator.SQRT && isConstant(argument) && signs.isNonNegative(argument));
            }
            default -> isConstant(model.of(node));
        };
    }

    private void raise(Ratio base, Ratio exponent, Set<Ratio> groups) {
        if (exponent.isNumber() && exponent.scale().isInteger()) {
            if (exponent.scale().signum() < 0) {
                divideBy(base, groups);
            }
        } else if (!signs.isPositive(base)) {
            lipschitz &= signs.isNonNegative(base)
                    && isConstant(exponent)
                    && (isConstant(base)
                            ? signs.isPositive(exponent)
                            : signs.isNonNegative(exponent.minus(model.algebra().one())));
        }
    }

    private void divideBy(Ratio divisor, Set<Ratio> groups) {
        lipschitz &= !divisor.isZero();
        divisor.factors().forEach((polynomial, power) -> {
            Ratio factor = model.algebra().of(polynomial);
            if (power > 0 && !signs.isPositive(factor) && !signs.isPositive(factor.negate())) {
                TermSum sum = new TermSum(model).add(factor);
                lipschitz &= sum.terms().entrySet().stream()
                        .allMatch(term -> sum.compartment(term.getKey()) >= 0 && signs.isPositive(term.getValue()));
                groups.add(factor);
            }
        });
    }

    private boolean drainsNothingEmpty(int flow) {
        ResolvedFlow edge = flows.edges().get(flow);
        return flows.parts(flow).stream()
                .allMatch(part ->
                        isNonNegativeWithout(part.negate(), edge.from()) && isNonNegativeWithout(part, edge.to()));
    }

    private boolean isNonNegativeWithout(Ratio part, int compartment) {
        return compartment == ResolvedFlow.OUTSIDE
                || signs.isNonNegative(
                        part.substitute(Map.of(compartment, model.algebra().zero())));
    }

    /** Returns whether G' &ge; -C G on bounded sets: each loss is a member of the group times something bounded. */
    private boolean losesInProportion(Ratio group) {
        BitSet members = model.compartmentsIn(group);
        return flows.change(flows.ones(members)).terms().entrySet().stream()
                .allMatch(term -> signs.isNonNegative(term.getKey().times(term.getValue()))
                        || members.stream()
                                .anyMatch(i -> isBounded(
                                        term.getKey().dividedBy(model.algebra().variable(i)))));
    }

    /** Returns whether a shape is bounded on bounded sets: each divisor that may vanish has a member above it. */
    private boolean isBounded(Ratio shape) {
        List<Integer> above = new ArrayList<>();
        List<Ratio> below = new ArrayList<>();
        shape.factors().forEach((polynomial, power) -> {
            Ratio factor = model.algebra().of(polynomial);
            if (power > 0 && polynomial.size() == 1) {
                above.addAll(Collections.nCopies(power, polynomial.variables()[0]));
            } else if (power < 0 && !signs.isPositive(factor)) {
                below.addAll(Collections.nCopies(-power, factor));
            }
        });
        for (Ratio divisor : below) {
            Optional<Integer> member = above.stream()
                    .filter(i -> signs.isPositive(new TermSum(model)
                            .add(divisor)
                            .coefficient(model.algebra().variable(i))))
                    .findFirst();
            if (member.isEmpty()
                    || !signs.isNonNegative(divisor)
                    || !new TermSum(model).add(divisor).isAffine()) {
                return false;
            }
            above.remove(member.get());
        }
        return shape.variables().stream()
                .mapToObj(model.algebra()::arguments)
                .flatMap(List::stream)
                .flatMap(argument -> new TermSum(model).add(argument).terms().keySet().stream())
                .allMatch(this::isBounded);
    }

    private boolean isOfVaryingShare(RangeConstraint check) {
        return !check.isOfSign() && !check.requirement().isEmpty() && !isConstant(model.of(check.value()));
    }

    private boolean holds(RangeConstraint check) {
        Expression value = check.value();
        return (check.low() < 0 || signs.isNonNegative(model.of(value.minus(Expression.of(check.low())))))
                && signs.isNonNegative(model.of(Expression.of(check.high()).minus(value)));
    }

    private boolean isConstant(Ratio value) {
        return model.compartmentsIn(value).isEmpty();
    }
}
