package org.tbdynamics.internal.model.resolved;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.compiler.ir.RoundingScale;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * A value that must be finite and lie in a range.
 *
 * @param subject what the value is, as a message names it
 * @param requirement what a message says the value must be; empty for a constraint, whose value means nothing to a user
 * @param ofMean whether only a solution of the equations must keep it, and a stochastic run may stray
 */
public record RangeConstraint(
        String subject, Expression value, double low, double high, String requirement, boolean ofMean) {
    /** What rounding may leave of terms that cancel, relative to their size. */
    public static final double ROUNDING = 1e-14;

    /** Requires something of every run. */
    public RangeConstraint(String subject, Expression value, double low, double high, String requirement) {
        this(subject, value, low, high, requirement, false);
    }

    /** Requires something of the solutions of the equations. */
    public static RangeConstraint ofMean(
            String subject, Expression value, double low, double high, String requirement) {
        return new RangeConstraint(subject, value, low, high, requirement, true);
    }

    /** Requires a value not to be negative. */
    public static RangeConstraint nonNegative(String subject, Expression value) {
        return new RangeConstraint(subject, value, 0, Double.MAX_VALUE, "be finite and not negative");
    }

    /** Requires a value to be a fraction. */
    public static RangeConstraint fraction(String subject, Expression value) {
        return new RangeConstraint(subject, value, 0, 1, "lie in [0, 1]");
    }

    /** Returns the checks that a condition amounts to. Those from {@code <= >= ==} allow for rounding. */
    public static List<RangeConstraint> constraint(String subject, Expression condition) {
        List<RangeConstraint> checks = new ArrayList<>();
        Deque<Expression> pending = new ArrayDeque<>(List.of(condition));
        while (!pending.isEmpty()) {
            Expression part = pending.pop();
            Operator operator = part.operator();
            switch (operator) {
                case AND -> pending.addAll(part.operands());
                case LESS_OR_EQUAL, GREATER_OR_EQUAL, EQUAL ->
                    checks.add(new RangeConstraint(
                            subject,
                            part.operands().get(0).minus(part.operands().get(1)),
                            operator == Operator.LESS_OR_EQUAL ? -Double.MAX_VALUE : 0,
                            operator == Operator.GREATER_OR_EQUAL ? Double.MAX_VALUE : 0,
                            ""));
                default -> checks.add(new RangeConstraint(subject, part, 1, 1, ""));
            }
        }
        return checks;
    }

    /** Returns whether it asks only that the value is finite and not negative. */
    public boolean isOfSign() {
        return low == 0 && high == Double.MAX_VALUE;
    }

    /** Returns whether a value passes with no tolerance. */
    public boolean admits(double found) {
        return found >= low && found <= high;
    }

    /**
     * Explains a value that fails {@link #admits}, or returns nothing if it is out of range by no more than the
     * tolerance times the size of the terms that were added to give it: {@code 1 - 0.9 - 0.1} is not negative.
     */
    public Optional<String> failure(
            ResolvedModel structure, double found, double tolerance, double[] parameters, double time, double[] state) {
        double size = structure
                .derived(Program.class, value, this::sizeOfTerms)
                .bind(parameters)
                .evaluate(time, state)[0];
        if (Double.isFinite(found) && Math.max(low - found, found - high) <= tolerance * size) {
            return Optional.empty();
        }
        List<String> inputs = value.names().stream()
                .filter(name -> !name.equals(ResolvedModel.TIME))
                .map(name ->
                        name + " = " + Numbers.brief(Formula.of(structure, name).evaluate(parameters, time, state)))
                .toList();
        String verdict =
                requirement.isEmpty() ? " is broken" : " is " + Numbers.brief(found) + " but must " + requirement;
        return Optional.of(subject + verdict + (inputs.isEmpty() ? "" : " (" + Names.list(inputs) + ")"));
    }

    private Program sizeOfTerms(ResolvedModel structure) {
        // Signs are removed first, or lowering would fold literal numbers and hide what cancelled among them.
        Expression unsigned = value.fold((node, operands) -> switch (node.operator()) {
            case SUM, PRODUCT -> Expression.of(node.operator(), operands);
            case NEGATION -> operands.get(0);
            case NUMBER -> Expression.of(Math.abs(node.value()));
            default -> node;
        });
        Lowering lowering = new Lowering(structure);
        return Program.interpret(lowering.graph(), RoundingScale.of(lowering.graph(), lowering.lower(unsigned)));
    }
}
