package org.tbdynamics.control;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.model.Model;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;

/**
 * Keeps a bound such as 1e9, which stands for "none", from setting the scale of the search and the length of its steps.
 * The search runs between nearer bounds, which move outwards for as long as they are active.
 */
final class SearchBox {
    /** A bound is remote if it would turn a compartment over more times than this within the horizon. */
    private static final double REMOTE_TURNOVER = 2e3;

    private static final double FIRST_TURNOVER = 30;
    private static final double WIDENING = 8;
    private static final int SAMPLES = 32;

    private final Problem problem;
    private final double from;
    private final double until;
    /** The model's own value of each control, within its bounds. */
    private final double[] centre;
    /** The lower and then the upper bound of each control, as given. */
    private final double[] given;
    /** The same for the present search. */
    private final double[] bounds;

    SearchBox(Problem problem, double from, double until) {
        this.problem = problem;
        this.from = from;
        this.until = until;
        this.centre = problem.controls().stream().mapToDouble(problem::ownValue).toArray();
        this.given = problem.controls().stream()
                .flatMapToDouble(control -> Arrays.stream(new double[] {control.lower(), control.upper()}))
                .toArray();
        this.bounds = given.clone();
    }

    /** Returns the optimum within the given bounds, from an optimiser that is handed nearer ones. */
    Policy solve(Function<Problem, Policy> optimiser) {
        narrow();
        while (!Arrays.equals(bounds, given)) {
            Policy policy;
            try {
                policy = optimiser.apply(within());
            } catch (InfeasibleException e) {
                IntStream.range(0, bounds.length).forEach(this::widen);
                continue;
            }
            int[] holding =
                    Indexing.where(bounds.length, side -> bounds[side] != given[side] && holdsBack(side, policy));
            if (holding.length == 0) {
                return policy;
            }
            Arrays.stream(holding).forEach(this::widen);
        }
        return optimiser.apply(problem);
    }

    /** Returns whether a policy reaches a bound, or a constant one beyond it does better, in another local minimum. */
    private boolean holdsBack(int side, Policy policy) {
        String name = problem.names().get(side / 2);
        double reach = bounds[side] - centre[side / 2];
        if (Arrays.stream(policy.control(name).values())
                .anyMatch(value -> (value - centre[side / 2]) / reach > 0.999)) {
            return true;
        }
        for (double value = bounds[side];
                value != given[side] && problem.limits().isEmpty(); ) {
            value = widened(side, value);
            try {
                if (problem.costOf(simulate(atCentre().with(name, value))) < policy.objective()) {
                    return true;
                }
            } catch (TbDynamicsException e) {
                Interruption.check("the search for the optimal control");
                // The model cannot be solved so far out, so no policy is there.
                return false;
            }
        }
        return false;
    }

    private void widen(int side) {
        bounds[side] = widened(side, bounds[side]);
    }

    private double widened(int side, double bound) {
        double distance = WIDENING * (bound - centre[side / 2]);
        return Math.abs(distance) < Math.abs(given[side] - centre[side / 2])
                ? centre[side / 2] + distance
                : given[side];
    }

    /** Moves each remote bound inwards, to where its effect on the rates along the model's own run is moderate. */
    private void narrow() {
        Trajectory run;
        try {
            run = simulate(atCentre());
        } catch (TbDynamicsException e) {
            Interruption.check("the search for the optimal control");
            // The optimiser has other starts, and reports the failure if they fail too.
            return;
        }
        double[] times = run.times(SAMPLES);
        double[][] states =
                Arrays.stream(times).mapToObj(time -> run.state(time).toArray()).toArray(double[][]::new);
        for (int side = 0; side < bounds.length; side++) {
            int control = side / 2;
            double distance = given[side] - centre[control];
            double turnover = turnover(control, given[side], times, states);
            if (turnover > REMOTE_TURNOVER) {
                // Scaling by the turnover lands at the same bound in any units; powers of the control take a few turns.
                for (int turn = 0; turn < 100 && turnover > 1.001 * FIRST_TURNOVER; turn++) {
                    distance *= Math.max(0.1, FIRST_TURNOVER / turnover);
                    turnover = turnover(control, centre[control] + distance, times, states);
                }
                bounds[side] = centre[control] + distance == centre[control] ? given[side] : centre[control] + distance;
            }
        }
    }

    /**
     * Returns how many times over the horizon a value of one control would empty a compartment, or add as many as the
     * largest holds.
     */
    private double turnover(int control, double value, double[] times, double[][] states) {
        Evaluator rates = ControlKernels.of(problem).rates().bind(Internals.parameters(problem.model()));
        int size = problem.size();
        double[] greatest = NumberArrays.maxAbsByColumn(states);
        double largest = Arrays.stream(greatest).max().orElseThrow();
        double fastest = 0;
        for (int sample = 0; sample < times.length; sample++) {
            double[] input = Arrays.copyOf(states[sample], size + centre.length);
            System.arraycopy(centre, 0, input, size, centre.length);
            double[] before = rates.evaluate(times[sample], input);
            input[size + control] = value;
            double[] after = rates.evaluate(times[sample], input);
            for (int i = 0; i < greatest.length; i++) {
                double scale = after[i] < before[i] ? greatest[i] : largest;
                double rate = scale > 0 ? Math.abs(after[i] - before[i]) / scale : 0;
                fastest = rate > fastest ? rate : fastest;
            }
        }
        return fastest * (until - from);
    }

    private Model atCentre() {
        Model model = problem.model();
        for (int k = 0; k < centre.length; k++) {
            model = model.with(problem.names().get(k), centre[k]);
        }
        return model;
    }

    private Trajectory simulate(Model model) {
        return Simulation.of(model).from(from).until(until).run();
    }

    private Problem within() {
        List<Problem.Control> controls = Lists.tabulate(
                centre.length, k -> new Problem.Control(problem.names().get(k), bounds[2 * k], bounds[2 * k + 1]));
        return problem.with(controls);
    }
}
