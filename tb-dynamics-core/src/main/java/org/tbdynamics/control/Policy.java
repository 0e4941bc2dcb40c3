package org.tbdynamics.control;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.compiler.autodiff.VectorJacobianProduct;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.internal.util.text.TextTable;
import org.tbdynamics.model.Interpolation;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;

/** An optimal policy: controls that are constant on each of many intervals, and what follows from them. Immutable. */
public final class Policy {
    /** A smaller change in dH/du, as a fraction of its terms, is rounding. */
    private static final double ROUNDING = 1e-12;

    private final Problem problem;
    private final double[] times;
    private final double[] fractions;
    private final double[][] adjoints;
    private final double objective;
    private final double residual;
    /** Whether the grid only approximates controls that may change at any time. */
    private final boolean refined;

    private final Lazy<Trajectory> trajectory = new Lazy<>(this::simulate);

    /** Takes the objective from the trajectory, unless it is given. */
    Policy(
            Problem problem,
            double[] times,
            double[] fractions,
            double[][] adjoints,
            OptionalDouble objective,
            double residual,
            boolean refined) {
        this.refined = refined;
        this.problem = problem;
        this.times = times;
        this.fractions = fractions;
        this.adjoints = adjoints;
        this.residual = residual;
        this.objective = objective.orElseGet(() -> problem.costOf(trajectory.get()));
    }

    /** Returns the total cost along the {@link #trajectory}. */
    public double objective() {
        return objective;
    }

    /**
     * Returns how far the policy is from the minimum principle. It is the smaller of two ratios: what moving every
     * control to its better bound would gain to first order, out of the cost; and dH/du where no bound holds u, out of
     * its terms.
     */
    public double residual() {
        return residual;
    }

    /** Returns the names of the controls, in the order in which they were given. */
    public List<String> controls() {
        return List.copyOf(problem.names());
    }

    /**
     * Returns a control. Each value holds from its time until the next, and the last repeats at the end.
     *
     * @throws TbDynamicsException if there is no control of that name
     */
    public TimeSeries control(String name) {
        int index = Require.indexOf("control", name, problem.names());
        int count = problem.controls().size();
        Problem.Control control = problem.controls().get(index);
        IntToDoubleFunction value = k -> control.at(fractions[Math.min(k, times.length - 2) * count + index]);
        return TimeSeries.of(times, NumberArrays.tabulate(times.length, value));
    }

    /**
     * Returns whether a control is always at one of its bounds, apart from the instants at which it switches.
     *
     * @throws TbDynamicsException if there is no control of that name
     */
    public boolean isBangBang(String control) {
        return switches(control).isPresent();
    }

    /**
     * Returns the times at which a bang-bang control passes from one bound to the other, in order.
     *
     * @throws TbDynamicsException if there is no control of that name, or it is not {@linkplain #isBangBang bang-bang}
     */
    public double[] switchingTimes(String control) {
        return switches(control)
                .orElseThrow(() -> Exceptions.notApplicable("the control '" + control
                        + "' is not bang-bang: it spends time between its bounds; control(name) gives its values"));
    }

    /**
     * Returns a scenario in which the controls follow this policy, to compare with others or to apply to a model with
     * other values. Before the horizon they keep the model's values, and after it their last.
     */
    public Scenario scenario(String name) {
        return scenario(name, problem.names());
    }

    Scenario scenario(String name, List<String> controls) {
        Scenario scenario = Scenario.named(name);
        for (String control : controls) {
            scenario = scenario.follow(control, control(control));
        }
        return scenario;
    }

    /**
     * Returns a compartment's adjoint: what one more member at each time would add to the objective.
     *
     * @throws TbDynamicsException if there is no compartment of that name
     */
    public TimeSeries adjoint(String compartment) {
        int index = problem.structure().vocabulary().requireCompartment(compartment);
        return TimeSeries.of(
                times,
                Arrays.stream(adjoints).mapToDouble(adjoint -> adjoint[index]).toArray());
    }

    /** Returns the run under this policy, with the states, the controls and the totals of the flows. */
    public Trajectory trajectory() {
        return trajectory.get();
    }

    /** Returns a row for each time at which the controls may change, with their values from then on. */
    public ResultTable table() {
        List<double[]> columns = Lists.prepend(
                times, controls().stream().map(name -> control(name).values()).toList());
        return new ResultTable(
                Lists.prepend(ResolvedModel.TIME, problem.names()),
                Lists.tabulate(times.length, k -> Lists.tabulate(columns.size(), j -> columns.get(j)[k])));
    }

    /** Returns the objective, a table of the controls at six times, and the switches of bang-bang controls. */
    @Override
    public String toString() {
        int[] shown = IntStream.rangeClosed(0, 5)
                .map(i -> i * (times.length - 1) / 5)
                .distinct()
                .toArray();
        TextTable table = new TextTable();
        BiConsumer<String, double[]> row = (name, values) ->
                table.row(Stream.concat(Stream.of(name), Arrays.stream(shown).mapToObj(k -> Numbers.brief(values[k])))
                        .toList());
        row.accept(ResolvedModel.TIME, times);
        problem.names().forEach(name -> row.accept(name, control(name).values()));
        return "objective " + Numbers.brief(objective) + " on " + (times.length - 1) + " intervals, residual "
                + String.format(Locale.ROOT, "%.0e", residual) + "\n" + table
                + problem.names().stream().map(this::describeSwitches).collect(Collectors.joining());
    }

    private String describeSwitches(String control) {
        return switches(control)
                .filter(found -> found.length > 0)
                .map(found -> "\n" + control + " is bang-bang, and switches at t = "
                        + Names.list(
                                Arrays.stream(found).mapToObj(Numbers::brief).toList()))
                .orElse("");
    }

    private Optional<double[]> switches(String control) {
        int index = Require.indexOf("control", control, problem.names());
        int count = problem.controls().size();
        boolean fixed = problem.controls().get(index).isFixed();
        return Switching.times(
                        times,
                        NumberArrays.tabulate(times.length - 1, k -> fixed ? 0 : fractions[k * count + index]),
                        refined ? Switching.BLURRED_INTERVALS : 0)
                .filter(found -> IntStream.range(0, times.length - 1)
                        .noneMatch(k ->
                                !fixed && Switching.isBetween(fractions[k * count + index]) && isConvex(index, k)));
    }

    /**
     * Returns whether the Hamiltonian is strictly convex in a control on an interval. A value between the bounds is
     * then part of a steep ramp, and not a switch that the grid has blurred.
     */
    private boolean isConvex(int control, int interval) {
        int size = problem.size();
        int count = problem.controls().size();
        double time = (times[interval] + times[interval + 1]) / 2;
        double[] input = Arrays.copyOf(trajectory().state(time).toArray(), size + count);
        for (int k = 0; k < count; k++) {
            input[size + k] = problem.controls().get(k).at(fractions[interval * count + k]);
        }
        double[] weights = Arrays.copyOf(adjoints[interval], size + 1);
        weights[size] = 1;
        // Differences of H itself would carry the rounding of fast rates that do not involve the control.
        VectorJacobianProduct slope = new VectorJacobianProduct(
                ControlKernels.of(problem).rateJacobian(), Internals.parameters(problem.model()), size);
        double fraction = fractions[interval * count + control];
        input[size + control] = problem.controls().get(control).at(fraction / 2);
        slope.multiply(time, input, weights);
        double below = slope.product[size + control];
        input[size + control] = problem.controls().get(control).at((1 + fraction) / 2);
        slope.multiply(time, input, weights);
        return slope.product[size + control] - below > ROUNDING * slope.sizes[size + control];
    }

    private Trajectory simulate() {
        Model model = problem.model();
        for (String name : problem.names()) {
            model = model.with(name, control(name), Interpolation.STEP);
        }
        return Simulation.of(model)
                .from(times[0])
                .until(times[times.length - 1])
                .run();
    }
}
