package org.tbdynamics.internal.model.resolved;

import java.util.ArrayList;
import java.util.List;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.text.Names;

/** Each compartment's rate of change as an expression, with its losses per head collected as papers write them. */
public final class Equations {
    private final List<Expression> equations = new ArrayList<>();
    private final List<String> timeDependent;
    private final boolean rounds;
    private final ResolvedModel structure;

    private Equations(ResolvedModel structure) {
        List<List<Expression>> terms = new ArrayList<>();
        List<List<Expression>> losses = new ArrayList<>();
        for (int i = 0; i < structure.size(); i++) {
            terms.add(new ArrayList<>());
            losses.add(new ArrayList<>());
        }
        for (ResolvedFlow edge : structure.edges()) {
            if (edge.to() != ResolvedFlow.OUTSIDE) {
                terms.get(edge.to()).add(edge.rate());
            }
        }
        for (ResolvedFlow edge : structure.edges()) {
            if (edge.perCapita() != null && !edge.infection()) {
                losses.get(edge.from()).add(edge.drained().times(edge.perCapita()));
            } else if (edge.from() != ResolvedFlow.OUTSIDE) {
                terms.get(edge.from()).add(edge.drained().times(edge.whole()).negate());
            }
        }
        for (int i = 0; i < structure.size(); i++) {
            Expression compartment = Expression.named(structure.compartments().get(i));
            Expression lost = Expression.of(Operator.SUM, losses.get(i)).times(compartment);
            equations.add(Expression.of(Operator.SUM, terms.get(i)).minus(lost));
        }
        this.structure = structure;
        Lowering lowering = new Lowering(structure);
        ExpressionDag graph = lowering.graph();
        rounds = graph.reach(lowering.rates()).stream()
                .anyMatch(node -> graph.onState(node)
                        && graph.op(node).isFunction()
                        && graph.op(node).steps());
        timeDependent = structure.edges().stream()
                .filter(edge -> lowering.graph().onTime(lowering.lower(edge.rate())))
                .map(ResolvedFlow::name)
                .distinct()
                .toList();
    }

    /** Returns the equations of a structure. */
    public static Equations of(ResolvedModel structure) {
        return structure.derived(Equations.class, Equations::new);
    }

    /** Returns a compartment's rate of change, simplified. */
    public Expression get(int compartment) {
        return equations.get(compartment).simplify();
    }

    /** Throws for a model that allows negative values or rounds its state, which has no such result. */
    public void requireDifferentiable(String result) {
        structure.requireNonNegative(result);
        if (rounds) {
            throw Exceptions.notApplicable(
                    "a model whose rates take the floor or the factorial of its state has no " + result + " here");
        }
    }

    /** Returns whether the state jumps or any flow depends on the time. */
    public boolean isTimeDependent() {
        return !timeDependent.isEmpty() || !structure.jumps().isEmpty();
    }

    /**
     * Throws for a model that depends on the time, allows negative values or rounds its state, for which the named
     * result is not defined.
     */
    public void requireAutonomous(String result) {
        requireAutonomous(result, "");
    }

    /** Does the same, and offers a further remedy, which ends in a semicolon and a space, before the usual one. */
    public void requireAutonomous(String result, String remedy) {
        requireDifferentiable(result);
        if (!structure.jumps().isEmpty()) {
            boolean triggered = structure.jumps().stream()
                    .anyMatch(jump -> Formula.of(structure, jump.condition()).onState());
            throw Exceptions.notApplicable("a model whose state jumps has no " + result + ", and it does at "
                    + structure.jumpNames() + "; " + (triggered ? "" : remedy)
                    + (JumpConditions.whyIndispensable(structure).isPresent()
                            ? "build it without the jumps, and with a parameter for any switch that they set"
                            : "model.frozenAt(time) leaves the jumps out"));
        }
        if (isTimeDependent()) {
            throw Exceptions.notApplicable("a model that depends on time has no " + result + ", and these flows do: "
                    + Names.list(timeDependent)
                    + "; " + remedy + "model.frozenAt(time) holds the rates at their values at one time");
        }
    }
}
