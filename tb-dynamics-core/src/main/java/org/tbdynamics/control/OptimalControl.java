package org.tbdynamics.control;

import java.util.List;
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
import org.tbdynamics.simulation.SimulationException;

/**
 * Chooses how some parameters vary over time, within bounds, to minimise the integral of a running cost plus a terminal
 * cost. The result is a local minimum, the best of those from several starts. The gradient is from the discrete adjoint
 * of Hager, 2000, "Runge-Kutta methods in optimal control and the transformed adjoint system". Immutable.
 */
public final class OptimalControl {
    private static final int MAX_INTERVALS = 20_000;

    private final Problem problem;
    private final double from;
    private final double until;
    private final int intervals;

    private OptimalControl(Problem problem, double from, double until, int intervals) {
        this.problem = problem;
        this.from = from;
        this.until = until;
        this.intervals = intervals;
    }

    /** Starts to set up a problem from the model's initial state at time 0. */
    public static OptimalControl of(Model model) {
        return new OptimalControl(
                new Problem(Objects.requireNonNull(model), List.of(), Expression.ZERO, Expression.ZERO, List.of()),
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
        Expression given = parse(limit);
        if (given.operator() != Operator.LESS_OR_EQUAL && given.operator() != Operator.GREATER_OR_EQUAL) {
            throw new TbDynamicsException(
                    "a limit must be one comparison with <= or >=, not '" + Names.shorten(limit) + "'");
        }
        Expression atMost = given.operator() == Operator.LESS_OR_EQUAL
                ? given
                : Expression.of(
                        Operator.LESS_OR_EQUAL,
                        List.of(given.operands().get(1), given.operands().get(0)));
        List<Expression> limits = Lists.append(problem.limits(), atMost);
        return with(new Problem(problem.model(), problem.controls(), problem.running(), problem.terminal(), limits));
    }

    /** Sets the time at which the initial state holds. */
    public OptimalControl from(double time) {
        return new OptimalControl(problem, time, until, intervals);
    }

    /** Sets the end of the horizon. */
    public OptimalControl until(double time) {
        return new OptimalControl(problem, from, time, intervals);
    }

    /**
     * Holds the controls constant on this many equal intervals, such as years. By default they are refined as needed.
     *
     * @throws TbDynamicsException unless the count is from 1 to 20,000
     */
    public OptimalControl intervals(int count) {
        return new OptimalControl(problem, from, until, Require.count("intervals", count, 1, MAX_INTERVALS));
    }

    /**
     * Returns the Hamiltonian, the adjoint equations and the conditions on the controls, without solving them.
     *
     * @throws TbDynamicsException if there is no control or no cost, no flow depends on a control, or the state jumps
     */
    public OptimalityConditions conditions() {
        problem.requireValid();
        return new OptimalityConditions(problem);
    }

    /**
     * Returns the optimal policy.
     *
     * @throws InfeasibleException if none is found that keeps the limits
     * @throws TbDynamicsException if the search does not converge, or a simulation does not confirm its result
     */
    public Policy run() {
        problem.requireValid();
        if (!(until - from > TimeGrid.MIN_WIDTH * Math.abs(from) && Double.isFinite(until - from))) {
            throw new TbDynamicsException(
                    Double.isNaN(until)
                            ? "a control problem needs an end: call until(time)"
                            : "the horizon from " + Numbers.exact(from) + " until " + Numbers.exact(until)
                                    + " is empty or not finite");
        }
        try {
            return new SearchBox(problem, from, until)
                    .solve(bounded -> new SingleShooting(bounded, from, until, intervals).solve());
        } catch (SimulationException e) {
            // A simulation that verifies the policy reports an interruption as its own failure.
            Interruption.check("the search for the optimal control");
            throw e;
        }
    }

    private Expression parse(String text) {
        return problem.structure().require(Expression.parse(text));
    }

    private OptimalControl with(Problem changed) {
        return new OptimalControl(changed, from, until, intervals);
    }
}
