package org.tbdynamics.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.State;
import org.tbdynamics.simulation.Simulation;

/**
 * Direct single shooting with mesh refinement: solves one problem from several starts on a coarse grid, then on finer
 * grids until the objective converges.
 */
final class SingleShooting {
    private static final int FIRST_INTERVALS = 32;
    private static final int MIN_INTERVALS = 128;
    private static final int MAX_INTERVALS = 4096;
    private static final int MAX_ITERATIONS = 3000;
    private static final int MAX_VERIFICATIONS = 6;
    private static final double TARGET_RESIDUAL = 1e-6;
    private static final double MAX_RESIDUAL = 1e-3;
    private static final double COST_TOLERANCE = 5e-5;

    /** The residual to which each start is taken before the best is chosen. */
    private static final double SCREENING_RESIDUAL = 1e-4;

    private static final double MIN_RELATIVE_SCALE = 1e-6;
    private static final double SIMULATION_TOLERANCE = 1e-7;

    /** A limit that involves a control costs in proportion to the width of an interval, and so converges slowly. */
    private static final double FINEST_COST_TOLERANCE = 2e-4;

    private static final int MAX_INTERVALS_IF_CONTROLLED = 32_768;

    private static final int MAX_SWITCHING = 16;
    private static final double STEP_TOLERANCE = 1e-6;
    /** How far the cost of the steps may be from that of the policy's trajectory, as a fraction of its size. */
    private static final double MAX_COST_DISAGREEMENT = 1e-5;

    private static final double MAX_STATE_DISAGREEMENT = 1e-4;

    /** A compartment below this fraction of its greatest value is in a trough. */
    private static final double TROUGH = 1e-6;

    /** On a fixed grid, steps are added up to this number while the margins of the limits cost accuracy. */
    private static final int MAX_STEPS_FOR_MARGINS = 8192;

    /** Implicit steps are tried once explicit ones are unstable at about this number. */
    private static final int MAX_STEPS_IF_STIFF = 8000;

    /** An implicit step takes about as long as this many explicit ones. */
    private static final int IMPLICIT_STEP_COST = 16;

    private static final double ROUNDING = 1e-10;
    private static final int PROBE_ITERATIONS = 20;

    private final Problem problem;
    private final boolean refines;
    private final boolean mayBeImplicit;
    private final AugmentedLagrangian limits;
    private TimeGrid grid;
    /** The size of the cost, by which it is divided. */
    private double costScale = 1;
    /** Keeps the scale above zero where the cost can be brought to nothing. */
    private double minCostScale;

    /** How far the controls can move the cost, which is much less than its size if most of that is fixed. */
    private double costSpread = Double.POSITIVE_INFINITY;

    private SingleShooting(Problem problem, double from, double until, int intervals, boolean mayBeImplicit) {
        this.mayBeImplicit = mayBeImplicit;
        this.problem = problem;
        this.refines = intervals == 0;
        double[] jumps =
                ControlKernels.of(problem).breakpoints().between(from, until, Internals.parameters(problem.model()));
        this.grid = TimeGrid.of(
                from,
                until,
                !refines ? intervals : problem.limits().isEmpty() ? FIRST_INTERVALS : MIN_INTERVALS,
                jumps);
        if (!problem.limits().isEmpty() && grid.intervals.length < MIN_INTERVALS) {
            grid = grid.finer(MIN_INTERVALS / grid.intervals.length + 1);
        }
        this.limits = new AugmentedLagrangian(problem, grid);
    }

    /** Solves a problem on a number of intervals, or 0 to choose it. */
    static Policy solve(Problem problem, double from, double until, int intervals) {
        SingleShooting search = new SingleShooting(problem, from, until, intervals, true);
        try {
            return search.solve();
        } catch (TbDynamicsException e) {
            Interruption.check("the search for the optimal control");
            if (!search.grid.implicit || e instanceof InfeasibleException) {
                throw e;
            }
            // Implicit steps pass over fast transients, which a limit on a fast compartment needs to see.
            return new SingleShooting(problem, from, until, intervals, false).solve();
        }
    }

    private Policy solve() {
        List<double[]> starts = starts();
        measureCostSpread(starts);
        if (!problem.limits().isEmpty()) {
            limits.use(grid);
            starts = List.of(limits.feasible(starts));
        }
        costScale = Math.min(
                costSpread,
                starts.stream()
                        .mapToDouble(this::costSize)
                        .filter(size -> size > 0)
                        .min()
                        .orElse(Double.isFinite(costSpread) ? costSpread : 1));
        minCostScale = MIN_RELATIVE_SCALE * costScale;
        limits.use(grid);
        double[] policy = starts.size() == 1
                ? starts.get(0)
                : starts.stream()
                        .map(start ->
                                new ProjectedLbfgs(sweep(grid), start).run(SCREENING_RESIDUAL, MAX_ITERATIONS / 10))
                        .filter(descent -> !Double.isNaN(descent.value))
                        .min(Comparator.comparingDouble(descent -> descent.value))
                        .orElseThrow()
                        .policy;
        double before = Double.NaN;
        while (true) {
            rescale(costScaleAt(policy));
            ProjectedLbfgs descent = minimise(policy);
            policy = descent.policy;
            ControlKernels.of(problem).guards().requireNoneEmpties(problem, grid.nodes, descent.sweep.statesAtNodes());
            if (shortenSteps(policy) || costScaleAt(policy) < costScale / 10) {
                continue;
            }
            if (Double.isInfinite(descent.residual)) {
                throw Exceptions.numericalFailure("the optimal control did not converge: its gradient is not finite; a"
                        + " compartment may sink below 1e-300 before it rebounds, or a cost or a rate may have"
                        + " no finite derivative");
            }
            double cost = descent.sweep.cost;
            double allowed = grid.size() < MAX_INTERVALS ? COST_TOLERANCE : FINEST_COST_TOLERANCE;
            boolean settled =
                    !refines || (grid.size() >= MIN_INTERVALS && Math.abs(before - cost) <= allowed * costScale);
            boolean atLast = !refines && grid.intervals.length >= MAX_STEPS_FOR_MARGINS;
            TimeGrid next = !settled || !(atLast || limits.priceOfPeaks(descent) <= allowed / 2)
                    ? refined(policy)
                    : refines ? refineAtBursts(descent) : grid;
            if (next.equals(grid)) {
                Policy verified = finish(descent, atLast ? Double.POSITIVE_INFINITY : cost + allowed * costScale);
                if (verified != null) {
                    return verified;
                }
                policy = descent.policy;
                next = refined(policy);
            }
            if (refines && grid.size() >= maxIntervals()) {
                throw Exceptions.numericalFailure("the optimal control did not converge: at " + grid.size()
                        + " intervals the objective still moves from " + Numbers.brief(before) + " to "
                        + Numbers.brief(descent.sweep.cost)
                        + "; intervals(n) asks for the best policy on a fixed grid");
            }
            policy = TimeGrid.carry(policy, grid.nodes, next.nodes);
            use(next);
            before = withoutLimits(grid, policy).cost;
        }
    }

    private int maxIntervals() {
        return problem.limits().stream().anyMatch(problem::isControlled) ? MAX_INTERVALS_IF_CONTROLLED : MAX_INTERVALS;
    }

    private TimeGrid refined(double[] policy) {
        return refines ? split(policy) : grid.finer(2);
    }

    /** Halves the intervals, and divides those beside a few sharp switches further. */
    private TimeGrid split(double[] policy) {
        int count = problem.controls().size();
        BitSet switching = new BitSet();
        IntStream.range(count, policy.length)
                .filter(i -> Math.abs(policy[i] - policy[i - count]) > 0.25)
                .forEach(i -> switching.set(i / count - 1, i / count + 1));
        boolean sharp = grid.size() >= MIN_INTERVALS && switching.cardinality() <= MAX_SWITCHING;
        return grid.split(k -> sharp && switching.get(k) ? 8 : 2);
    }

    /**
     * Lets the controls change at every step, and returns the grid with the changes that matter. Halving alone misses a
     * burst that is much shorter than an interval.
     */
    private TimeGrid refineAtBursts(ProjectedLbfgs found) {
        if (grid.intervals.length == grid.size()) {
            return grid;
        }
        TimeGrid steps = grid.withNodes(grid.times);
        ProjectedLbfgs probe = new ProjectedLbfgs(sweep(steps), TimeGrid.carry(found.policy, grid.nodes, steps.nodes))
                .run(COST_TOLERANCE, PROBE_ITERATIONS);
        if (!(found.value - probe.value > COST_TOLERANCE)) {
            return grid;
        }
        int count = problem.controls().size();
        double[] changes = NumberArrays.tabulate(
                steps.size(),
                step -> step == 0 || grid.intervals[step] != grid.intervals[step - 1]
                        ? 0
                        : IntStream.range(step * count, (step + 1) * count)
                                .mapToDouble(i -> Math.abs(probe.policy[i] - probe.policy[i - count]))
                                .sum());
        double largest = Arrays.stream(changes).max().orElseThrow();
        return grid.withNodes(DoubleStream.concat(
                        Arrays.stream(grid.nodes),
                        IntStream.range(0, changes.length)
                                .filter(step -> changes[step] > largest / 10)
                                .mapToDouble(step -> grid.times[step]))
                .sorted()
                .toArray());
    }

    private void measureCostSpread(List<double[]> starts) {
        if (starts.size() < 2 || problem.controls().stream().allMatch(Problem.Control::isFixed)) {
            return;
        }
        DoubleSummaryStatistics costs = starts.stream()
                .mapToDouble(start -> withoutLimits(grid, start).cost)
                .summaryStatistics();
        double spread = costs.getMax() - costs.getMin();
        if (spread > ROUNDING * Math.abs(costs.getMax())) {
            costSpread = spread;
        } else if (costs.getMax() != 0 && problem.limits().isEmpty()) {
            throw Exceptions.numericalFailure("the controls move the cost, " + Numbers.brief(costs.getMax())
                    + ", by too little to tell from rounding; leave out its fixed part");
        }
    }

    /** Returns the constant policies that the model can be solved for: at its own values, the middle and each bound. */
    private List<double[]> starts() {
        List<Problem.Control> controls = problem.controls();
        List<ToDoubleFunction<Problem.Control>> fractions = List.of(
                control -> control.isFixed()
                        ? 0
                        : (problem.ownValue(control) - control.lower()) / (control.upper() - control.lower()),
                control -> 0.5,
                control -> 0,
                control -> 1);
        List<double[]> starts = new ArrayList<>();
        List<TbDynamicsException> failures = new ArrayList<>();
        for (ToDoubleFunction<Problem.Control> fraction : fractions) {
            double[] start = NumberArrays.tabulate(
                    grid.size() * controls.size(), i -> fraction.applyAsDouble(controls.get(i % controls.size())));
            TimeGrid known = grid;
            try {
                if (starts.stream().noneMatch(other -> Arrays.equals(other, start))) {
                    Simulation.of(problem.at(start, 0))
                            .from(problem.model().state(grid.nodes[0], Internals.start(problem.model())))
                            .until(grid.nodes[grid.size()])
                            .finalState();
                    shortenSteps(start);
                    starts.add(start);
                }
            } catch (TbDynamicsException e) {
                Interruption.check("the search for the optimal control");
                failures.add(e);
                grid = known;
            }
        }
        if (starts.isEmpty()) {
            throw failures.get(0);
        }
        return starts;
    }

    private ProjectedLbfgs minimise(double[] start) {
        ProjectedLbfgs descent = new ProjectedLbfgs(sweep(grid), start);
        return problem.limits().isEmpty()
                ? descent.run(TARGET_RESIDUAL, MAX_ITERATIONS)
                : limits.minimise(descent, false);
    }

    /**
     * Shortens the steps until halving them changes nothing, and returns whether that was needed. Where stability
     * rather than accuracy calls for very many, it changes to implicit steps.
     */
    private boolean shortenSteps(double[] policy) {
        boolean changed = false;
        boolean mayBeStiff = mayBeImplicit && !grid.implicit;
        for (DiscreteAdjoint coarse = withoutLimits(grid, policy); ; changed = true) {
            DiscreteAdjoint fine = withoutLimits(grid.finer(2), policy);
            if (agree(policy, coarse, fine)) {
                return changed;
            }
            boolean unstable = !Arrays.stream(coarse.finalState()).allMatch(Double::isFinite);
            if (mayBeStiff && unstable && fine.grid.intervals.length > MAX_STEPS_IF_STIFF) {
                TimeGrid trial = grid.withImplicitSteps(grid.intervals.length / IMPLICIT_STEP_COST);
                if (agree(policy, withoutLimits(trial, policy), withoutLimits(trial.finer(2), policy))) {
                    mayBeStiff = false;
                    fine = withoutLimits(grid.withImplicitSteps(MIN_INTERVALS), policy);
                }
            }
            use(fine.grid);
            coarse = fine;
        }
    }

    /** Returns whether two sweeps agree on the cost, the final state and the limits. */
    private boolean agree(double[] policy, DiscreteAdjoint coarse, DiscreteAdjoint fine) {
        double[] end = Arrays.copyOf(fine.finalState(), problem.structure().size());
        double[] rough = coarse.finalState();
        double largest = DoubleStream.concat(Arrays.stream(end), Arrays.stream(Internals.start(problem.model())))
                .map(Math::abs)
                .max()
                .orElseThrow();
        return Math.abs(fine.cost - coarse.cost) <= STEP_TOLERANCE * Math.max(fine.costSize, minCostScale)
                && IntStream.range(0, end.length).allMatch(i -> Math.abs(end[i] - rough[i]) <= STEP_TOLERANCE * largest)
                && limits.agree(policy, coarse, fine, STEP_TOLERANCE);
    }

    /**
     * Makes the limits hold between the checkpoints too, and returns the policy once its own trajectory keeps them and
     * has the cost that the steps found. Returns null if that costs too much, which calls for a finer grid.
     */
    private @Nullable Policy finish(ProjectedLbfgs found, double highestCost) {
        ProjectedLbfgs descent = found;
        double disagreement = Double.POSITIVE_INFINITY;
        for (int attempt = 1; ; attempt++) {
            DiscreteAdjoint sweep = descent.sweep;
            if (problem.limits().isEmpty()) {
                descent.sharpen();
            } else if (limits.minimise(descent, true).sweep.cost > highestCost) {
                return null;
            }
            Policy policy = policyOf(descent);
            double difference = Math.abs(policy.objective() - sweep.cost);
            if (difference <= MAX_COST_DISAGREEMENT * Math.max(sweep.costSize, minCostScale)) {
                if (problem.limits().isEmpty()
                        || limits.verify(descent.policy, policy.trajectory(), attempt >= MAX_VERIFICATIONS)) {
                    return policy;
                }
            } else if (difference < disagreement / 2) {
                disagreement = difference;
                use(grid.finer(2));
                descent = minimise(descent.policy);
            } else {
                throw Exceptions.numericalFailure(
                        "the optimal control could not be verified: the search puts its cost at "
                                + Numbers.brief(sweep.cost) + " and a simulation at "
                                + Numbers.brief(policy.objective())
                                + "; a compartment may sink too low to be followed before it rebounds");
            }
        }
    }

    private Policy policyOf(ProjectedLbfgs descent) {
        if (!(descent.residual <= MAX_RESIDUAL)) {
            throw Exceptions.numericalFailure(
                    "the optimal control did not converge: its residual is " + Numbers.brief(descent.residual)
                            + "; a cost or a rate may have a corner, or no finite derivative, at the optimum");
        }
        descent.sweep.gradient(descent.policy);
        double[][] adjoints = Arrays.stream(descent.sweep.adjoints)
                .map(adjoint ->
                        Arrays.stream(adjoint).map(entry -> entry * costScale).toArray())
                .toArray(double[][]::new);
        return new Policy(
                problem, grid.nodes, descent.policy, adjoints, costByIntervals(descent), descent.residual, refines);
    }

    /**
     * Returns the cost without the policy's trajectory, which needs a model compiled anew, where a simulation of each
     * interval in turn confirms the steps. Returns nothing if there are limits or troughs, or the two differ.
     */
    private OptionalDouble costByIntervals(ProjectedLbfgs descent) {
        double[][] states = descent.sweep.statesAtNodes();
        double[] greatest = NumberArrays.maxAbsByColumn(states);
        double least = Arrays.stream(greatest).filter(size -> size > 0).min().orElse(1);
        if (!problem.limits().isEmpty()
                || Arrays.stream(states)
                        .anyMatch(state -> IntStream.range(0, state.length)
                                .anyMatch(i -> state[i] != 0 && Math.abs(state[i]) < TROUGH * greatest[i]))) {
            return OptionalDouble.empty();
        }
        State state = problem.model().state(grid.nodes[0], states[0]);
        for (int k = 0; k < grid.size(); k++) {
            state = Simulation.of(
                            problem.at(descent.policy, k * problem.controls().size()))
                    .from(state)
                    .until(grid.nodes[k + 1])
                    .tolerance(SIMULATION_TOLERANCE, Math.max(Double.MIN_NORMAL, SIMULATION_TOLERANCE * TROUGH * least))
                    .finalState();
            double[] simulated = state.toArray();
            for (int i = 0; i < simulated.length; i++) {
                if (!(Math.abs(simulated[i] - states[k + 1][i]) <= MAX_STATE_DISAGREEMENT * greatest[i])) {
                    return OptionalDouble.empty();
                }
            }
        }
        return OptionalDouble.of(withoutLimits(grid.finer(2), descent.policy).cost);
    }

    private DiscreteAdjoint sweep(TimeGrid intervals) {
        DiscreteAdjoint sweep = new DiscreteAdjoint(problem, intervals, limits.penalty(), 1 / costScale);
        sweep.largestTerms = 10 * costSpread / costScale;
        return sweep;
    }

    /** Evaluates a policy on any grid, without the penalty. */
    private DiscreteAdjoint withoutLimits(TimeGrid steps, double[] policy) {
        DiscreteAdjoint sweep = new DiscreteAdjoint(problem, steps, PenaltyTerm.none(steps), 1);
        sweep.value(policy);
        return sweep;
    }

    private double costSize(double[] policy) {
        return withoutLimits(grid, policy).costSize;
    }

    private double costScaleAt(double[] policy) {
        return Math.max(minCostScale, Math.min(costSpread, costSize(policy)));
    }

    private void rescale(double newScale) {
        double[] multipliers = limits.penalty().multipliers;
        Arrays.setAll(multipliers, i -> multipliers[i] * costScale / newScale);
        costScale = newScale;
    }

    private void use(TimeGrid next) {
        grid = next;
        limits.use(next);
    }
}
