package org.tbdynamics.internal.stability.check;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.resolved.RangeConstraint;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.nextgeneration.CompartmentRoles;
import org.tbdynamics.internal.stability.certificate.AffineForm;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.model.Model;

/** A model's rates with its parameter values substituted, and the properties that their form shows. Immutable. */
public final class RateProperties {
    final ResolvedModel structure;
    final List<String> names;
    final List<Expression> rates;
    final double[] start;
    private final Map<String, Expression> values = new HashMap<>();

    /** Substitutes the parameter values and the derived quantities. */
    public RateProperties(Model model) {
        structure = Internals.structure(model);
        names = structure.compartments();
        start = Internals.start(model);
        SymbolTable vocabulary = structure.vocabulary();
        for (String name : vocabulary.parameters()) {
            values.put(name, Expression.of(model.parameter(name).value()));
        }
        vocabulary.definitions().forEach((name, definition) -> values.put(name, inNumbers(definition)));
        rates = structure.edges().stream().map(edge -> inNumbers(edge.rate())).toList();
    }

    /** Returns the rate of each flow, in compartments and numbers alone. */
    public List<Expression> rates() {
        return rates;
    }

    /** Returns a flow whose rate may not be Lipschitz, even where its divisors are positive. */
    public Optional<String> nonLipschitzFlow() {
        return firstFlow(i -> !Smoothness.isLipschitz(rates.get(i)));
    }

    /** Returns a flow that may have a kink or a jump. */
    public Optional<String> flowWithKink() {
        return firstFlow(i -> !Smoothness.hasNoSwitch(rates.get(i)));
    }

    /** Returns a flow that may have no derivative at a state, so that the Jacobian there decides nothing. */
    public Optional<String> flowWithoutDerivativeAt(double[] state) {
        Map<String, Double> at = byName(state);
        return firstFlow(i -> !Smoothness.isDifferentiableAt(rates.get(i), at));
    }

    /** Returns a flow that may take from a compartment when it is empty. */
    public Optional<String> drainingFlow() {
        return firstFlow(i -> {
            ResolvedFlow edge = structure.edges().get(i);
            return (edge.from() != ResolvedFlow.OUTSIDE
                            && !RationalFunction.isNonNegative(
                                    whenEmpty(i, edge.from()).negate()))
                    || (edge.to() != ResolvedFlow.OUTSIDE && !RationalFunction.isNonNegative(whenEmpty(i, edge.to())));
        });
    }

    /**
     * Returns the requirements on fractions of splits that depend on the state, each with whether it is known to hold
     * at every state. Where one fails, the model is not defined.
     */
    public Map<String, Boolean> fractions() {
        Map<String, Boolean> requirements = new LinkedHashMap<>();
        for (RangeConstraint check : structure.checks()) {
            if (check.isOfSign() || check.requirement().isEmpty()) {
                continue;
            }
            Expression value = inNumbers(check.value());
            if (!value.names().isEmpty()) {
                boolean holds =
                        (check.low() < 0 || RationalFunction.isNonNegative(value.minus(Expression.of(check.low()))))
                                && RationalFunction.isNonNegative(
                                        Expression.of(check.high()).minus(value));
                String range =
                        check.low() == check.high() ? " is 1" : check.low() < 0 ? " is at most 1" : " is in [0, 1]";
                requirements.merge(check.subject() + range + " at every state", holds, Boolean::logicalAnd);
            }
        }
        return requirements;
    }

    /**
     * Returns the infectious compartments that can infect at these parameter values. One whose infectiousness is set to
     * zero, as that of the recovered may be, is no evidence of disease. If transmission is off altogether, returns the
     * first infectious compartments that a new infection would reach.
     */
    public BitSet transmitting() {
        CompartmentRoles roles = CompartmentRoles.of(structure);
        BitSet infectious = roles.infectious();
        BitSet transmitting = new BitSet();
        structure.edges().stream()
                .flatMap(edge -> Stream.ofNullable(edge.force()))
                .distinct()
                .map(this::inNumbers)
                .forEach(force -> infectious.stream()
                        .filter(i -> !transmitting.get(i) && raises(force, i, infectious))
                        .forEach(transmitting::set));
        if (transmitting.isEmpty()) {
            transmitting.or(roles.progression().reach(roles.destinations(), i -> !infectious.get(i)));
            transmitting.and(infectious);
        }
        return transmitting;
    }

    /** Returns whether one infectious compartment alone may raise a force of infection above its external part. */
    private boolean raises(Expression force, int compartment, BitSet infectious) {
        Map<String, Expression> othersEmpty = zeros(infectious);
        othersEmpty.remove(names.get(compartment));
        Expression alone = force.substitute(othersEmpty);
        return force.substitute(zeros(infectious)).is(0)
                ? !alone.is(0)
                : !(OrthantInterval.of(alone.derivative(names.get(compartment))).high() <= 0);
    }

    /** Returns whether the equations of some compartments are linear in them, once some others are empty. */
    public boolean isLinear(BitSet compartments, BitSet empty) {
        Map<String, Expression> zeros = zeros(empty);
        List<String> own = structure.vocabulary().compartments(compartments);
        return compartments.stream()
                .mapToObj(i -> equation(i).substitute(zeros).simplify())
                .allMatch(equation -> equation.names().stream()
                        .filter(own::contains)
                        .allMatch(name ->
                                Collections.disjoint(equation.derivative(name).names(), own)));
    }

    /** Returns whether nothing enters some compartments while they are all empty. */
    public boolean staysEmpty(BitSet compartments) {
        Map<String, Expression> zeros = zeros(compartments);
        return compartments.stream()
                .allMatch(i -> equation(i).substitute(zeros).simplify().is(0));
    }

    /** Returns, in a new map, the substitution that empties some compartments. */
    Map<String, Expression> zeros(BitSet compartments) {
        Map<String, Expression> zeros = new HashMap<>();
        compartments.stream().forEach(i -> zeros.put(names.get(i), Expression.ZERO));
        return zeros;
    }

    Map<String, Double> byName(double[] state) {
        return IntStream.range(0, state.length).boxed().collect(Collectors.toMap(names::get, i -> state[i]));
    }

    Expression equation(int compartment) {
        List<Expression> terms = new ArrayList<>();
        for (int i = 0; i < rates.size(); i++) {
            ResolvedFlow edge = structure.edges().get(i);
            terms.add(edge.to() == compartment ? rates.get(i) : Expression.ZERO);
            terms.add(edge.from() == compartment ? rates.get(i).negate() : Expression.ZERO);
        }
        return Expression.of(Operator.SUM, terms).simplify();
    }

    /** Returns an expression as an affine form, or null if it is not affine. */
    @Nullable
    AffineForm form(Expression expression) {
        if (!Smoothness.hasNoSwitch(expression)) {
            return null;
        }
        Map<Integer, Double> coefficients = new HashMap<>();
        for (String name : expression.names()) {
            Expression derivative = expression.derivative(name);
            if (!derivative.names().isEmpty()) {
                return null;
            }
            coefficients.put(names.indexOf(name), derivative.evaluate(Map.of()));
        }
        AffineForm form = AffineForm.of(
                expression.evaluate(expression.names().stream().collect(Collectors.toMap(name -> name, name -> 0.0))),
                coefficients);
        return form.isFinite() ? form : null;
    }

    private Expression whenEmpty(int flow, int compartment) {
        return rates.get(flow).substitute(Map.of(names.get(compartment), Expression.ZERO));
    }

    Optional<String> firstFlow(IntPredicate test) {
        return IntStream.range(0, rates.size())
                .filter(test)
                .mapToObj(i -> structure.edges().get(i).name())
                .findFirst();
    }

    /** Substitutes the parameters and folds constants. A sum that cancels to within rounding becomes 0. */
    private Expression inNumbers(Expression expression) {
        return expression
                .substitute(values)
                .<Expression>fold((node, operands) -> {
                    Expression rebuilt = operands.isEmpty() ? node : Expression.of(node.operator(), operands);
                    if (operands.isEmpty()
                            || operands.stream().anyMatch(operand -> operand.operator() != Operator.NUMBER)) {
                        return rebuilt;
                    }
                    double value = rebuilt.evaluate(Map.of());
                    boolean cancels = node.operator() == Operator.SUM
                            && Math.abs(value)
                                    < operands.stream()
                                            .mapToDouble(term -> AffineForm.CANCELLATION * Math.abs(term.value()))
                                            .sum();
                    return Expression.of(cancels ? 0 : value);
                })
                .simplify();
    }
}
