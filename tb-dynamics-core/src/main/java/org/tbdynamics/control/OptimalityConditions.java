package org.tbdynamics.control;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.TotalDerivative;
import org.tbdynamics.internal.symbolic.FormulaSimplifier;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.model.Model;

/**
 * Pontryagin's necessary conditions. The adjoint of a compartment S is called {@code lambda_S}, and the multiplier of
 * the first limit {@code eta_1}, with more underscores if the model uses that name. The multiplier of a limit at the
 * end or on a total is a constant. Immutable.
 */
public final class OptimalityConditions {
    private static final Set<Operator> CORNERS = Set.of(Operator.MIN, Operator.MAX, Operator.ABS);

    private record Line(Expression left, String mark, Expression right) {}

    private final Problem problem;
    private final ResolvedModel structure;
    private final Map<String, Expression> weights;
    private final Expression costs;
    private final Expression terminalCosts;
    private final Expression hamiltonian;

    OptimalityConditions(Problem problem, Map<String, Expression> weights) {
        this.weights = weights;
        this.problem = problem;
        this.structure = problem.structure();
        List<Expression> terms = new ArrayList<>(List.of(problem.running()));
        Expression atEnd = problem.terminal();
        for (int k = 0; k < problem.limits().size(); k++) {
            Limit limit = problem.limits().get(k);
            Expression multiplier = symbol("eta_" + (k + 1));
            switch (limit.kind()) {
                case ALWAYS -> terms.add(multiplier.times(limit.excess()));
                case AT_END -> atEnd = atEnd.plus(multiplier.times(limit.excess()));
                case TOTAL ->
                    terms.add(multiplier.times(
                            limit.isUpper() ? limit.left() : limit.left().negate()));
            }
        }
        this.terminalCosts = atEnd;
        this.costs = Expression.of(Operator.SUM, List.copyOf(terms));
        for (String name : structure.compartments()) {
            terms.add(lambda(name).times(problem.model().equation(name)));
        }
        this.hamiltonian = Expression.of(Operator.SUM, terms);
    }

    /** Returns the model that is controlled. */
    public Model model() {
        return problem.model();
    }

    /** Returns the names of the controls, in the order in which they were given. */
    public List<String> controls() {
        return problem.names();
    }

    /** Returns the name that a compartment's adjoint has in these formulas. */
    public String adjointName(String compartment) {
        structure.vocabulary().requireCompartment(compartment);
        return lambda(compartment).name();
    }

    /**
     * Returns H: the running cost, plus each adjoint times its equation, plus each multiplier times its limit's excess,
     * or for a total what is added up. A limit at the end enters the {@link #transversality} conditions instead.
     */
    public Expression hamiltonian() {
        return hamiltonian;
    }

    /** Returns the rate of change of a compartment's adjoint, which is -dH/dx. */
    public Expression adjoint(String compartment) {
        structure.vocabulary().requireCompartment(compartment);
        return derivativeByFlows(compartment, true);
    }

    /** Returns the value of a compartment's adjoint at the end. */
    public Expression transversality(String compartment) {
        structure.vocabulary().requireCompartment(compartment);
        return TotalDerivative.of(structure, terminalCosts, compartment);
    }

    /** Returns dH/du, which is zero between the bounds. If it is free of u, its sign chooses the bound. */
    public Expression stationarity(String control) {
        bounds(control);
        return derivativeByFlows(control, false);
    }

    /**
     * Returns the control in terms of the state and the adjoints, if H is linear or quadratic in it. The quadratic case
     * takes H to be convex in it, and the linear one leaves out singular arcs, where dH/du stays zero.
     */
    public Optional<Expression> law(String control) {
        Problem.Control bounds = bounds(control);
        Expression least = Expression.of(bounds.lower());
        Expression greatest = Expression.of(bounds.upper());
        Map<String, Expression> written = new HashMap<>();
        structure.vocabulary().definitions().forEach((name, definition) -> {
            if (structure.vocabulary().closure(definition.names()).contains(control)) {
                written.put(name, definition.substitute(written));
            }
        });
        Expression derivativeByFlows = stationarity(control).substitute(written);
        if (hamiltonian
                .substitute(written)
                .<Boolean>fold((node, parts) -> parts.contains(true)
                        || (CORNERS.contains(node.operator()) && node.names().contains(control)))) {
            return Optional.empty();
        }
        Expression curvature = derivativeByFlows.derivative(control);
        if (!derivativeByFlows.names().contains(control)) {
            Expression falls = Expression.of(Operator.LESS, List.of(derivativeByFlows, Expression.ZERO));
            return Optional.of(Expression.of(Operator.IF, List.of(falls, greatest, least)));
        }
        Expression weighted = curvature.substitute(weights).simplify();
        if (curvature.names().contains(control)
                || weighted.is(0)
                || (weighted.names().isEmpty() && weighted.evaluate(Map.of()) < 0)) {
            return Optional.empty();
        }
        Expression free = derivativeByFlows(control, true)
                .substitute(written)
                .substitute(Map.of(control, Expression.ZERO))
                .simplify()
                .dividedBy(curvature.simplify());
        return Optional.of(Expression.of(
                Operator.MIN, List.of(greatest, Expression.of(Operator.MAX, List.of(least, free)))));
    }

    /** Returns the conditions in an amsmath {@code aligned} environment. */
    public String toLatex() {
        return lines().stream()
                .map(line -> line.left.toLatex() + line.mark + " &= " + line.right.toLatex())
                .collect(Collectors.joining(" \\\\\n", "\\begin{aligned}\n", "\n\\end{aligned}"));
    }

    @Override
    public String toString() {
        return lines().stream()
                .map(line -> line.left + line.mark + " = " + line.right)
                .collect(Collectors.joining("\n"));
    }

    /** Returns a derivative of H, or its negative, as papers write it: by flows, each with a difference of adjoints. */
    private Expression derivativeByFlows(String variable, boolean negated) {
        Map<Expression, Expression> byWeight = new LinkedHashMap<>();
        for (ResolvedFlow edge : structure.edges()) {
            Expression gain =
                    adjointOf(negated ? edge.from() : edge.to()).minus(adjointOf(negated ? edge.to() : edge.from()));
            byWeight.merge(gain, TotalDerivative.of(structure, edge.rate(), variable), Expression::plus);
        }
        Expression direct = TotalDerivative.of(structure, costs, variable).simplify();
        Expression sum = Expression.ZERO;
        for (Map.Entry<Expression, Expression> term : byWeight.entrySet()) {
            sum = sum.plus(tidy(term.getValue()).times(term.getKey()));
        }
        return negated ? sum.minus(direct) : direct.plus(sum);
    }

    private Expression adjointOf(int compartment) {
        return compartment == ResolvedFlow.OUTSIDE
                ? Expression.ZERO
                : lambda(structure.compartments().get(compartment));
    }

    private Expression lambda(String compartment) {
        return symbol("lambda_" + compartment);
    }

    private List<Line> lines() {
        List<Line> lines = new ArrayList<>(List.of(new Line(symbol("H"), "", hamiltonian)));
        structure.compartments().forEach(name -> lines.add(new Line(lambda(name), "'", adjoint(name))));
        structure.compartments().forEach(name -> lines.add(new Line(lambda(name), "(T)", transversality(name))));
        for (String control : problem.names()) {
            lines.add(new Line(symbol("H_" + control), "", stationarity(control)));
            law(control).ifPresent(law -> lines.add(new Line(Expression.named(control), "", law)));
        }
        return lines;
    }

    private Problem.Control bounds(String control) {
        return problem.controls().get(Require.indexOf("control", control, problem.names()));
    }

    private Expression symbol(String wanted) {
        String name = wanted;
        while (structure.vocabulary().knows(name) || weights.containsKey(name)) {
            name += "_";
        }
        return Expression.named(name);
    }

    private static Expression tidy(Expression expression) {
        try {
            Expression tidied = new FormulaSimplifier().tidy(expression);
            return FormulaSimplifier.length(tidied) < FormulaSimplifier.length(expression)
                    ? tidied
                    : expression.simplify();
        } catch (Budget.Exhausted e) {
            return expression.simplify();
        }
    }
}
