package org.tbdynamics.internal.model.stratification;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.assembly.Scope;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.JumpDeclaration;
import org.tbdynamics.internal.model.declaration.JumpDeclaration.Assignment;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;

/**
 * Rewrites jumps for the strata. A divided compartment is set within each stratum, which has one meaning only if its
 * new value is linear in compartments that have those strata too: the parts then add up to the undivided jump.
 */
final class JumpStratifier {
    /** How an expression depends on the divided compartments. */
    private enum Form {
        ZERO,
        CONSTANT,
        LINEAR,
        OTHER;

        boolean isLinear() {
            return this == ZERO || this == LINEAR;
        }

        boolean isConstant() {
            return this == ZERO || this == CONSTANT;
        }
    }

    private final Blueprint source;
    private final StratifiedBlueprint stratified;
    private final CompartmentTree tree;
    private final StratumSubstitution substitution;
    private final Scope scope;
    private final Map<String, Expression> population = new HashMap<>();

    JumpStratifier(
            Blueprint source,
            StratifiedBlueprint stratified,
            StratumSubstitution substitution,
            Map<String, Expression> definitions,
            Scope scope) {
        this.source = source;
        this.stratified = stratified;
        this.tree = stratified.tree();
        this.substitution = substitution;
        this.scope = scope;
        Expression everyone = definitions.get(ResolvedModel.POPULATION);
        if (everyone != null && !substitution.forms.compartments(everyone).isEmpty()) {
            population.put(ResolvedModel.POPULATION, substitution.forms.inline(everyone));
        }
    }

    /** Returns the jump in the compartments that the strata make, and reports what has no one meaning there. */
    JumpDeclaration stratify(JumpDeclaration jump) {
        String place = "jump '" + jump.name() + "'";
        Stream.of(jump.condition(), jump.priority())
                .filter(text -> !text.isEmpty())
                .flatMap(text -> scope.read(place, text).stream())
                .filter(expression -> !substitution.dimensions(expression).isEmpty())
                .forEach(expression -> scope.report(place + ": " + substitution.whyNoTotal(expression)));
        List<Assignment> assignments = new ArrayList<>();
        for (Assignment set : jump.assignments()) {
            if (set.value().isEmpty()) {
                assignments.add(set); // The assembler reports it.
            } else {
                scope.read(place, set.value()).ifPresent(value -> assignments.addAll(assign(place, set, value)));
            }
        }
        return new JumpDeclaration(
                jump.name(), jump.condition(), assignments, jump.inTurn(), jump.priority(), jump.cancellable());
    }

    private List<Assignment> assign(String place, Assignment set, Expression value) {
        String name = set.compartment();
        if (!tree.totals().containsKey(name)) {
            return substitution.dimensions(value).isEmpty()
                    ? List.of(set)
                    : inCell(place, name, value, StratumIndex.NONE);
        }
        if (value.is(0) && source.counters().contains(tree.require(name).base())) {
            return Lists.map(tree.members(name), member -> new Assignment(member.name(), set.value()));
        }
        Set<Integer> dimensions = tree.summedOver(name);
        if (dimensions.isEmpty()) {
            return inCell(place, name, value, StratumIndex.NONE);
        }
        Expression whole = substitution.forms.inline(value).substitute(population);
        Form form = whole.fold((node, operands) -> formOf(node, operands, dimensions));
        if (!form.isLinear()) {
            scope.report(place + " sets " + name + ", which is divided, to '" + Names.shorten(set.value())
                    + "', which is not a sum of multiples of compartments with the same strata, so each stratum's part"
                    + " is unknown; add the jump after the strata, and set "
                    + Names.list(tree.totals().getOrDefault(name, List.of())));
            return List.of();
        }
        List<Assignment> assignments = new ArrayList<>();
        for (StratumIndex cell : tree.cells(dimensions)) {
            Map<String, Expression> parts = new HashMap<>();
            whole.names().stream()
                    .filter(other -> isDivided(other, dimensions))
                    .forEach(other -> parts.put(other, part(other, cell)));
            List<Assignment> own = inCell(place, part(name, cell).name(), whole.substitute(parts), cell);
            if (own.isEmpty()) {
                return own;
            }
            assignments.addAll(own);
        }
        return assignments;
    }

    /** Sets one compartment, or its stages, with each parameter at its value for the people that it multiplies. */
    private List<Assignment> inCell(String place, String name, Expression value, StratumIndex cell) {
        Optional<Expression> local = substitution.total(value, cell);
        if (local.isEmpty()) {
            scope.report(place + ": " + substitution.whyNoTotal(value));
            return List.of();
        }
        Map<String, Expression> values = tree.totals().containsKey(name)
                ? new Stages(tree, substitution.forms).afterJump(name, local.get())
                : Map.of(name, local.get());
        return Lists.map(values.entrySet(), entry -> new Assignment(entry.getKey(), stratified.text(entry.getValue())));
    }

    /** Returns the part of a total that lies in a cell. It is one name if the total has no other strata. */
    private Expression part(String total, StratumIndex cell) {
        boolean staged = tree.stages(tree.require(total)) > 1;
        List<Expression> parts = tree.members(total).stream()
                .filter(member -> member.cell().keeping(cell.dimensions()).equals(cell))
                .map(member -> staged && member.parent() != null ? member.parent() : member.name())
                .distinct()
                .map(Expression::named)
                .toList();
        return parts.size() == 1 ? parts.get(0) : Expression.of(Operator.SUM, parts);
    }

    private boolean isDivided(String name, Set<Integer> dimensions) {
        return tree.totals().containsKey(name) && tree.summedOver(name).containsAll(dimensions);
    }

    private Form formOf(Expression node, List<Form> operands, Set<Integer> dimensions) {
        if (node.operator() == Operator.NAME) {
            return isDivided(node.name(), dimensions) ? Form.LINEAR : Form.CONSTANT;
        }
        if (operands.stream().allMatch(Form::isConstant)) {
            return node.is(0) ? Form.ZERO : Form.CONSTANT;
        }
        boolean linear = switch (node.operator()) {
            case SUM, NEGATION -> operands.stream().allMatch(Form::isLinear);
            case PRODUCT -> Lists.filter(operands, form -> !form.isConstant()).equals(List.of(Form.LINEAR));
            case IF -> operands.get(0).isConstant() && operands.stream().skip(1).allMatch(Form::isLinear);
            default -> false;
        };
        return linear ? Form.LINEAR : Form.OTHER;
    }
}
