package org.tbdynamics.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.compiler.interval.Breakpoints;
import org.tbdynamics.internal.model.resolved.Formula;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.DenseOutput;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.ode.kernels.FlowSelector;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.internal.util.text.TextTable;
import org.tbdynamics.model.Flow;
import org.tbdynamics.model.Jump;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.model.State;
import org.tbdynamics.model.TimeSeries;

/** A solved model: its state at every time of the run, and the total of every flow. Immutable. */
public final class Trajectory {
    private static final int MAX_POINTS = 10_000_000;

    private final Model model;
    private final double from;
    private final double until;
    private final DenseOutput path;
    private final @Nullable JumpLog jumps;
    private final int steps;
    private final int stiffSteps;

    Trajectory(Model model, double from, double until, Solution solution) {
        this.model = model;
        this.from = from;
        this.until = until;
        this.path = Objects.requireNonNull(solution.path());
        this.jumps = solution.jumps();
        this.steps = solution.steps();
        this.stiffSteps = solution.stiffSteps();
    }

    /** Returns the model that was solved. */
    public Model model() {
        return model;
    }

    /** Returns the time at which the run starts. */
    public double from() {
        return from;
    }

    /** Returns the time at which the run ends. */
    public double until() {
        return until;
    }

    /**
     * Returns the value of a compartment, a derived quantity or an expression such as {@code "1e5 * I / N"}. One that
     * is undefined, as 0 / 0 is, gives NaN.
     *
     * @throws TbDynamicsException if the time is outside the run, or a name is unknown
     */
    public double value(String expression, double time) {
        return function(expression).applyAsDouble(within(time));
    }

    /**
     * Returns the state at a time.
     *
     * @throws TbDynamicsException if the time is outside the run
     */
    public State state(double time) {
        double[] values = new double[model.compartments().size()];
        path.state(within(time), values);
        return model.state(time, values);
    }

    /** Returns the state at the end. */
    public State finalState() {
        return state(until);
    }

    /** Returns {@code intervals + 1} evenly spaced times, from the start to the end exactly. */
    public double[] times(int intervals) {
        Require.count("intervals", intervals, 1, MAX_POINTS);
        return IntStream.rangeClosed(0, intervals)
                .mapToDouble(i -> i == intervals ? until : Math.min(until, from + (until - from) * i / intervals))
                .toArray();
    }

    /** Returns a compartment, a derived quantity or an expression at the {@link #times} of this many intervals. */
    public TimeSeries series(String expression, int intervals) {
        double[] times = times(intervals);
        return TimeSeries.of(
                times, Arrays.stream(times).map(function(expression)).toArray());
    }

    /**
     * Returns a row for each of the {@link #times} of this many intervals, with some expressions or else every
     * compartment.
     */
    public ResultTable table(int intervals, String... expressions) {
        List<String> columns = Stream.concat(
                        Stream.of(ResolvedModel.TIME),
                        expressions.length > 0 ? Arrays.stream(expressions) : model.compartments().stream())
                .toList();
        List<DoubleUnaryOperator> functions =
                columns.stream().map(this::function).toList();
        return new ResultTable(
                columns,
                Arrays.stream(times(intervals))
                        .mapToObj(time -> functions.stream()
                                .<Object>map(function -> function.applyAsDouble(time))
                                .toList())
                        .toList());
    }

    /** Returns the amount that a flow moved over the whole run. */
    public double total(String flow) {
        return total(flow, from, until);
    }

    /**
     * Returns the amount that a flow moved between two times, all the branches of a split together. It is an integral
     * that was solved with the state, so the totals add up to the change in each compartment, its jumps apart. One that
     * is tiny beside what the flow moved earlier is integrated afresh, and keeps its relative accuracy.
     *
     * @throws TbDynamicsException if the flow is unknown, or the times are out of order or outside the run
     */
    public double total(String flow, double start, double end) {
        return total(FlowSelector.named(model, flow), start, end);
    }

    /**
     * Returns the amount that entered a compartment between two times: for I, the new cases. Every flow counts but
     * ageing and other movement between strata.
     */
    public double totalInto(String compartment, double start, double end) {
        return total(FlowSelector.into(model, compartment), start, end);
    }

    /** Returns the amount that the chosen flows moved between two times. */
    public double total(Predicate<Flow> chosen, double start, double end) {
        requireForwards("a total", start, end);
        List<Flow> all = model.flows();
        int[] flows = Indexing.where(all.size(), i -> chosen.test(all.get(i)));
        double total = 0;
        double before = 0;
        for (int flow : flows) {
            int component = model.compartments().size() + flow;
            double earlier = path.value(component, start);
            total += path.value(component, end) - earlier;
            before += Math.abs(earlier);
        }
        if (start == end || !Tolerance.cancels(total, before)) {
            return total;
        }
        double integral = Quadrature.over(path.timesOver(start, end), 1, rateOf(flows));
        // A rate may be undefined where the path is a little below zero.
        return Double.isFinite(integral) ? integral : total;
    }

    /**
     * Returns the integral of an expression between two times: for a compartment, the time that people spend in it.
     *
     * @throws TbDynamicsException if the integral is not finite, or the times are out of order or outside the run
     */
    public double integral(String expression, double start, double end) {
        requireForwards("an integral", start, end);
        double integral = Quadrature.over(knots(expression, start, end), function(expression));
        if (!Double.isFinite(integral)) {
            throw Exceptions.numericalFailure(
                    "the integral of '" + Names.shorten(expression) + "' is not finite, or did not converge");
        }
        return integral;
    }

    /**
     * Returns the first time at which an expression reaches a level, from either side, or nothing if it never does.
     *
     * @throws TbDynamicsException if the expression is undefined somewhere before the crossing
     */
    public OptionalDouble firstCrossing(String expression, double level) {
        Require.finite("the level to cross", level);
        DoubleUnaryOperator value = function(expression);
        return Crossing.first(knots(expression, from, until), time -> {
            double found = value.applyAsDouble(time);
            if (Double.isNaN(found)) {
                throw Exceptions.notApplicable("'" + expression + "' is not a number at t = " + Numbers.brief(time));
            }
            return found - level;
        });
    }

    /**
     * Returns the times at which a jump was made, in ascending order. The {@link #state} at such a time is the one
     * after the jump.
     *
     * @throws TbDynamicsException if the model has no jump of that name
     */
    public double[] jumpTimes(String jump) {
        List<String> names = model.jumps().stream().map(Jump::name).toList();
        if (jumps == null || !names.contains(jump)) {
            throw new TbDynamicsException(Names.unknown("jump", jump, names));
        }
        return jumps.times(jump);
    }

    /** Returns the number of steps that the solver took. */
    public int steps() {
        return steps;
    }

    /** Returns how many of the steps the stiff method took. */
    public int stiffSteps() {
        return stiffSteps;
    }

    /** Returns a table of the compartments at six times. */
    @Override
    public String toString() {
        List<State> states = Arrays.stream(times(5)).mapToObj(this::state).toList();
        TextTable table = new TextTable();
        Stream.concat(Stream.of(ResolvedModel.TIME), model.compartments().stream())
                .forEach(name -> table.row(Stream.concat(
                                Stream.of(name), states.stream().map(state -> Numbers.brief(state.value(name))))
                        .toList()));
        return jumps == null ? table.toString() : table.toString().stripTrailing() + "\n" + jumps;
    }

    /** Returns the ends of a span, and the times in it at which a step ends or the expression jumps. */
    private double[] knots(String expression, double start, double end) {
        ResolvedModel structure = Internals.structure(model);
        Lowering lowering = new Lowering(structure);
        int[] node = {lowering.lower(structure.require(Expression.parse(expression)))};
        double[] breakpoints = new Breakpoints(lowering.graph(), node).between(start, end, Internals.parameters(model));
        double[] times = path.times();
        DoubleStream beforeJumps = IntStream.range(1, times.length)
                .filter(i -> times[i] == times[i - 1])
                .mapToDouble(i -> Math.nextDown(times[i]));
        return Stream.of(DoubleStream.of(start, end), Arrays.stream(times), beforeJumps, Arrays.stream(breakpoints))
                .flatMapToDouble(part -> part)
                .filter(time -> time >= start && time <= end)
                .sorted()
                .distinct()
                .toArray();
    }

    /** Returns the sum of some flows' rates as a function of time, for one thread. */
    private DoubleUnaryOperator rateOf(int[] flows) {
        ResolvedModel structure = Internals.structure(model);
        Evaluator evaluator = Kernels.of(structure).flowRates().bind(Internals.parameters(model));
        double[] state = new double[structure.size()];
        double[] rates = new double[structure.edges().size()];
        return time -> {
            path.state(time, state);
            evaluator.evaluate(time, state, rates);
            double sum = 0;
            for (int flow : flows) {
                sum += rates[flow];
            }
            return sum;
        };
    }

    /** Returns an expression as a function of time, for one thread. */
    private DoubleUnaryOperator function(String expression) {
        ResolvedModel structure = Internals.structure(model);
        int compartment = structure.vocabulary().compartment(expression);
        if (compartment >= 0) {
            return time -> path.value(compartment, time);
        }
        Evaluator formula = Formula.of(structure, expression).program().bind(Internals.parameters(model));
        double[] state = new double[structure.size()];
        return time -> {
            path.state(time, state);
            return formula.evaluate(time, state)[0];
        };
    }

    private void requireForwards(String what, double start, double end) {
        if (within(start) > within(end)) {
            throw new TbDynamicsException(
                    what + " cannot run backwards, from " + Numbers.exact(start) + " to " + Numbers.exact(end));
        }
    }

    private double within(double time) {
        if (!(time >= from && time <= until)) {
            throw new TbDynamicsException("t = " + Numbers.exact(time) + " is outside the run, which goes from "
                    + Numbers.exact(from) + " until " + Numbers.exact(until));
        }
        return time;
    }
}
