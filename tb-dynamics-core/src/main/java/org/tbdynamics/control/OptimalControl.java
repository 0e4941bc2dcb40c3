package org.tbdynamics.control;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.scenario.Comparison;
import org.tbdynamics.simulation.SimulationException;

/**
 * Chooses how some parameters vary over time, within bounds, to minimise the integral of a running cost plus a terminal
 * cost. The result is a local minimum, the best of those from several starts. The gradient is from the discrete adjoint
 * of Hager, 2000, "Runge-Kutta methods in optimal control and the transformed adjoint system". Immutable.
 */
public final class OptimalControl {
    private static final int MAX_INTERVALS = 20_000;

    /** The model as it was given. */
    private final Model original;

    private final Problem problem;
    /** The costs and limits of the problem name these, and a run puts in their values. */
    private final Map<String, Expression> weights;

    private final double from;
    private final double until;
    private final int intervals;

    private OptimalControl(
            Model original,
            Problem problem,
            Map<String, Expression> weights,
            double from,
            double until,
            int intervals) {
        this.original = original;
        this.weights = weights;
        this.problem = problem;
        this.from = from;
        this.until = until;
        this.intervals = intervals;
    }

    /** Starts to set up a problem from the model's initial state at time 0. */
    public static OptimalControl of(Model model) {
        return new OptimalControl(
                model,
                new Problem(Objects.requireNonNull(model), List.of(), Expression.ZERO, Expression.ZERO, List.of()),
                Map.of(),
                0,
                Double.NaN,
                0);
    }

    /**
     * Makes a parameter a control between two bounds. Equal bounds hold it fixed.
     *
     * @throws TbDynamicsException if the parameter is unknown or a control already, or the bounds are not finite and
     *     in order
     */
    public OptimalControl control(String parameter, double least, double greatest) {
        Model model = problem.model();
        boolean table = model.parameter(parameter).series().isPresent();
        if (model.definitions().containsKey(parameter)) {
            throw new TbDynamicsException("'" + parameter + "' is changed by a scenario, so it cannot be a control;"
                    + " multiply it by a new parameter, and use that");
        }
        if (!(least <= greatest && Double.isFinite(greatest - least))) {
            throw new TbDynamicsException(
                    "the bounds of control '" + parameter + "' must be finite, the lower first; they are "
                            + Numbers.exact(least) + " and " + Numbers.exact(greatest));
        }
        if (problem.names().contains(parameter)) {
            throw new TbDynamicsException("'" + parameter + "' is a control already");
        }
        // An initial value that uses the parameter keeps the value that it has now.
        for (String compartment : problem.structure().startsThatUse(List.of(parameter))) {
            model = model.toBuilder()
                    .initial(compartment, model.initialState().value(compartment))
                    .build();
        }
        List<Problem.Control> controls =
                Lists.append(problem.controls(), new Problem.Control(parameter, least, greatest));
        return with(new Problem(
                table ? model.with(parameter, least) : model,
                controls,
                problem.running(),
                problem.terminal(),
                problem.limits()));
    }

    /**
     * Names a number for the costs and limits that follow, without adding a parameter to the model. Giving the name
     * again changes the number in all of them.
     *
     * @throws TbDynamicsException if the name is not one, or the model uses it, or the value is not finite
     */
    public OptimalControl weight(String name, double value) {
        Expression symbol = Expression.parse(name);
        if (symbol.operator() != Operator.NAME || !symbol.name().equals(name)) {
            throw new TbDynamicsException("'" + Names.shorten(name) + "' cannot be the name of a weight");
        }
        if (problem.structure().vocabulary().knows(name)) {
            throw new TbDynamicsException("'" + name + "' has a meaning in the model, so it cannot name a weight");
        }
        Map<String, Expression> changed = new HashMap<>(weights);
        changed.put(name, Expression.of(Require.finite("the weight '" + name + "'", value)));
        return new OptimalControl(original, problem, Map.copyOf(changed), from, until, intervals);
    }

    /** Sets the cost for each unit of time: an expression in the compartments, the controls and t. */
    public OptimalControl minimize(String runningCost) {
        return with(new Problem(
                problem.model(), problem.controls(), parse(runningCost), problem.terminal(), problem.limits()));
    }

    /** Sets a cost on the state at the end. */
    public OptimalControl terminalCost(String cost) {
        return with(new Problem(problem.model(), problem.controls(), problem.running(), parse(cost), problem.limits()));
    }

    /**
     * Adds a limit that must hold at all times, such as {@code "I <= 20"} or {@code "u1 + u2 <= 1"}. A condition on t
     * confines it to a window or an instant, as in {@code "if(t >= 5, I, 0) <= 300"}.
     *
     * @throws TbDynamicsException unless the limit is one comparison with {@code <=} or {@code >=}, in names that the
     *     model knows
     */
    public OptimalControl keep(String limit) {
        return limited(Limit.Kind.ALWAYS, limit);
    }

    /**
     * Adds a limit on the state at the end, such as {@code "I <= 300"}. It cannot involve a control.
     *
     * @throws TbDynamicsException as {@link #keep} does
     */
    public OptimalControl keepAtEnd(String limit) {
        return limited(Limit.Kind.AT_END, limit);
    }

    /**
     * Adds a limit on an integral over the horizon, such as a budget or a stock of doses. In {@code "u * S <= 5000"}
     * the left side is an amount for each unit of time, and the right side is a fixed bound on its total.
     *
     * @throws TbDynamicsException as {@link #keep} does
     */
    public OptimalControl keepTotal(String limit) {
        return limited(Limit.Kind.TOTAL, limit);
    }

    /** Sets the time at which the initial state holds. */
    public OptimalControl from(double time) {
        return new OptimalControl(original, problem, weights, time, until, intervals);
    }

    /** Sets the end of the horizon. */
    public OptimalControl until(double time) {
        return new OptimalControl(original, problem, weights, from, time, intervals);
    }

    /**
     * Holds the controls constant on this many equal intervals, such as years. By default they are refined as needed.
     *
     * @throws TbDynamicsException unless the count is from 1 to 20,000
     */
    public OptimalControl intervals(int count) {
        return new OptimalControl(
                original, problem, weights, from, until, Require.count("intervals", count, 1, MAX_INTERVALS));
    }

    /**
     * Returns the Hamiltonian, the adjoint equations and the conditions on the controls, without solving them.
     *
     * @throws TbDynamicsException if there is no control or no cost, no flow depends on a control, or the state jumps
     */
    public OptimalityConditions conditions() {
        problem.substitute(weights).requireValid();
        return new OptimalityConditions(problem, weights);
    }

    /**
     * Returns the optimal policy.
     *
     * @throws InfeasibleException if none is found that keeps the limits
     * @throws TbDynamicsException if the search does not converge, or a simulation does not confirm its result
     */
    public Policy run() {
        return solve(checked());
    }

    /** Returns the problem with the values of its weights, or throws if it cannot be solved as it stands. */
    Problem checked() {
        Problem weighted = problem.substitute(weights);
        weighted.requireValid();
        if (!(until - from > TimeGrid.MIN_WIDTH * Math.abs(from) && Double.isFinite(until - from))) {
            throw new TbDynamicsException(
                    Double.isNaN(until)
                            ? "a control problem needs an end: call until(time)"
                            : "the horizon from " + Numbers.exact(from) + " until " + Numbers.exact(until)
                                    + " is empty or not finite");
        }
        return weighted;
    }

    boolean replacesTable(String control) {
        return original.parameter(control).series().isPresent();
    }

    Comparison overHorizon(Comparison comparison) {
        return comparison.from(from).until(until);
    }

    /** Reads an expression, and puts in the values of the weights. */
    Expression weighted(String text) {
        return parse(text).substitute(weights);
    }

    Policy solve(Problem weighted) {
        try {
            return new SearchBox(weighted, from, until)
                    .solve(bounded -> SingleShooting.solve(bounded, from, until, intervals));
        } catch (SimulationException e) {
            // A simulation that verifies the policy reports an interruption as its own failure.
            Interruption.check("the search for the optimal control");
            throw e;
        }
    }

    private OptimalControl limited(Limit.Kind kind, String limit) {
        Expression given = parse(limit);
        if (given.operator() != Operator.LESS_OR_EQUAL && given.operator() != Operator.GREATER_OR_EQUAL) {
            throw new TbDynamicsException(
                    "a limit must be one comparison with <= or >=, not '" + Names.shorten(limit) + "'"
                            + (given.operator() == Operator.EQUAL
                                    ? "; give the side that the cost pushes against, or both sides of a narrow band"
                                    : ""));
        }
        List<Limit> limits = Lists.append(problem.limits(), new Limit(kind, given));
        return with(new Problem(problem.model(), problem.controls(), problem.running(), problem.terminal(), limits));
    }

    private Expression parse(String text) {
        Expression parsed = Expression.parse(text);
        problem.structure().require(parsed.substitute(weights));
        return parsed;
    }

    private OptimalControl with(Problem changed) {
        return new OptimalControl(original, changed, weights, from, until, intervals);
    }
}
