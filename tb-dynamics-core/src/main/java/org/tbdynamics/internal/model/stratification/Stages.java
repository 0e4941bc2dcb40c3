package org.tbdynamics.internal.model.stratification;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.DeclarationException;
import org.tbdynamics.internal.model.declaration.FlowDeclaration;
import org.tbdynamics.internal.model.declaration.FlowDeclaration.Branch;
import org.tbdynamics.internal.model.declaration.FlowKind;
import org.tbdynamics.internal.model.resolved.PerCapitaRate;
import org.tbdynamics.internal.model.stratification.CompartmentTree.Node;
import org.tbdynamics.internal.util.text.Names;

/**
 * Erlang stages, by the linear chain trick. If the transitions out of a compartment have the rates k_j, each of its n
 * stages is left at the rate n sum k_j, and the last divides its people as k_j does. Where nothing else drains the
 * compartment, the mean stay and the share of each exit are unchanged, and the variance of the stay is divided by n.
 */
public final class Stages {
    private final CompartmentTree tree;
    private final LinearForms forms;

    /** For each stage but the last, the rates of the transitions out of its compartment. */
    private final Map<Node, List<Expression>> exits = new LinkedHashMap<>();

    Stages(CompartmentTree tree, LinearForms forms) {
        this.tree = tree;
        this.forms = forms;
    }

    /** Drops the stages that cannot be made, and returns why. A single stage is the compartment, and is dropped too. */
    public static List<String> dropInvalid(Blueprint blueprint) {
        List<String> problems = new ArrayList<>();
        blueprint.stages().entrySet().removeIf(stages -> {
            String name = stages.getKey();
            if (!blueprint.compartments().contains(name)) {
                return problems.add("stages: " + Names.unknown("compartment", name, blueprint.compartments()));
            } else if (blueprint.counters().contains(name)) {
                return problems.add("'" + name + "' is a counter, so it cannot have stages");
            } else if (stages.getValue() < 1) {
                return problems.add(
                        "the number of stages of " + name + " is " + stages.getValue() + " but must be at least 1");
            }
            return stages.getValue() == 1;
        });
        return problems;
    }

    /** Returns the name of the flow from each stage of a compartment to the next. */
    static String flowName(String compartment) {
        return compartment + ":stages";
    }

    /** Returns whether a flow takes people from a compartment with stages to its other strata, as ageing does. */
    boolean keepsStage(FlowDeclaration flow, Node from) {
        return tree.stages(from) > 1
                && flow.kind() != FlowKind.INFECTION
                && !flow.to().isEmpty()
                && flow.to().stream()
                        .map(branch -> tree.require(branch.compartment()))
                        .allMatch(to -> to.base().equals(from.base()) && tree.stages(to) > 1);
    }

    /** Returns the rate per head at which a flow ends the stay in a compartment with stages, if it does that. */
    Optional<Expression> exitRate(FlowDeclaration flow, Node from, Expression rate) {
        if (tree.stages(from) == 1 || flow.to().isEmpty() || keepsStage(flow, from)) {
            return Optional.empty();
        }
        if (flow.kind() != FlowKind.GENERAL) {
            return Optional.of(rate).filter(any -> flow.kind() == FlowKind.TRANSITION);
        }
        return Optional.of(PerCapitaRate.of(forms.inline(rate), from.name())
                .filter(perCapita -> forms.compartments(perCapita).isEmpty())
                .orElseThrow(() -> new DeclarationException("flow '" + flow.name()
                        + "' has an absolute rate, which does not say from which stages of " + from.base()
                        + " it takes people; write it as a transition(..), which leaves the last stage, or as an "
                        + "infection(..), which acts on all")));
    }

    /** Adds the rate of a transition to that at which people leave a stage for the next. */
    void advance(Node stage, Expression rate) {
        exits.computeIfAbsent(stage, none -> new ArrayList<>()).add(rate);
    }

    /** Returns the compartments whose stages nobody would pass through. */
    List<String> idle(Set<String> staged) {
        return staged.stream()
                .filter(name -> tree.members(name).stream().noneMatch(exits::containsKey))
                .toList();
    }

    /** Returns the flows from each stage to the next, under names that are not among those declared. */
    List<FlowDeclaration> flows(StratifiedBlueprint stratified, Set<String> declared) {
        List<FlowDeclaration> flows = new ArrayList<>();
        exits.forEach((stage, rates) -> flows.add(new FlowDeclaration(
                GeneratedFlows.freeName(flowName(stage.base()), declared),
                FlowKind.MOVEMENT,
                stage.name(),
                List.of(new Branch(tree.member(stage.base(), stage.cell(), stage.stage() + 1), null)),
                stratified.text(Expression.of(tree.stages(tree.require(stage.base())))
                        .times(Expression.of(Operator.SUM, rates))),
                List.of())));
        return flows;
    }

    /**
     * Returns the value of each stage after a jump sets their total. The terms that are multiples of the total scale
     * every stage. What the others add enters the first stage, and what they remove leaves all stages in proportion.
     */
    Map<String, Expression> afterJump(String total, Expression value) {
        Expression size = Expression.named(total);
        List<Expression> factors = new ArrayList<>();
        List<Expression> others = new ArrayList<>();
        for (Expression term : LinearForms.flatten(Operator.SUM, forms.inline(value))) {
            PerCapitaRate.of(term, total).ifPresentOrElse(factors::add, () -> others.add(term));
        }
        // A value such as max(E - 10, 0) keeps people without showing a factor.
        boolean keeps = factors.isEmpty() && forms.inline(value).names().contains(total);
        Expression factor = keeps ? Expression.ONE : Expression.of(Operator.SUM, factors);
        Expression added = keeps ? value.minus(size) : Expression.of(Operator.SUM, others);
        // Scaling the stages by value / size is for removals, and needs someone to remove.
        Expression grows = Expression.of(
                Operator.OR,
                List.of(
                        Expression.of(Operator.AND, List.of(atLeastZero(added), atLeastZero(factor))),
                        atLeastZero(Expression.ZERO.minus(size))));
        Map<String, Expression> values = new LinkedHashMap<>();
        for (Node member : tree.members(total)) {
            Expression stage = Expression.named(member.name());
            Expression grown = factor.times(stage).plus(member.stage() == 1 ? added : Expression.ZERO);
            Expression scaled = stage.times(value).dividedBy(size);
            values.put(
                    member.name(),
                    added.is(0) || factor.is(0) ? grown : Expression.of(Operator.IF, List.of(grows, grown, scaled)));
        }
        return values;
    }

    private static Expression atLeastZero(Expression value) {
        return Expression.of(Operator.GREATER_OR_EQUAL, List.of(value, Expression.ZERO));
    }
}
