package org.tbdynamics.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.model.resolved.ResolvedJump;
import org.tbdynamics.internal.ode.DenseOutput;
import org.tbdynamics.internal.ode.Integrator;
import org.tbdynamics.internal.ode.OdeSystem;
import org.tbdynamics.internal.ode.Settings;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.State;

/**
 * Solves a model over time, as in {@code Simulation.of(model).from(2020).until(2050).run()}. Immutable: each option
 * returns a new simulation.
 *
 * <p>The solver stops and restarts at every breakpoint and jump. A run ends in a {@link SimulationException} if the
 * solution blows up or goes negative, a rate turns negative, a constraint breaks, jumps chatter, the steps run out, or
 * the thread is interrupted; the thread's interrupt status stays set. It also does if a compartment would come back
 * from below 1e-290, where doubles cannot follow it.
 */
public final class Simulation {

    private static final int DEFAULT_STEPS = 1_000_000;

    private final Model model;
    private final double[] start;
    private final boolean resumes;
    private final double from;
    private final double until;
    private final @Nullable Tolerance tolerance;
    private final Limits limits;

    private record Limits(Solver solver, double longestStep, int maxSteps) {}

    private Simulation(
            Model model,
            double[] start,
            boolean resumes,
            double from,
            double until,
            @Nullable Tolerance tolerance,
            Limits limits) {
        this.resumes = resumes;
        this.model = model;
        this.start = start;
        this.from = from;
        this.until = until;
        this.tolerance = tolerance;
        this.limits = limits;
    }

    /** Starts to set up a run from the model's initial state at time 0. */
    public static Simulation of(Model model) {
        Limits limits = new Limits(Solver.AUTOMATIC, Double.POSITIVE_INFINITY, DEFAULT_STEPS);
        return new Simulation(model, Internals.start(model), false, 0, Double.NaN, null, limits);
    }

    /** Sets the time at which the initial state holds. */
    public Simulation from(double time) {
        return new Simulation(model, start, resumes, finite("start", time), until, tolerance, limits);
    }

    /**
     * Starts from a state, at its time. It may come from any model with the same compartments. Jumps at that very time
     * are taken to have been made.
     */
    public Simulation from(State state) {
        return new Simulation(model, state.toArray(model), true, state.time(), until, tolerance, limits);
    }

    /** Sets the time at which the run ends. */
    public Simulation until(double time) {
        return new Simulation(model, start, resumes, from, finite("end", time), tolerance, limits);
    }

    /**
     * Allows each step an error of {@code absolute + relative * |value|} in every compartment. The defaults are 1e-9
     * and 1e-12; the latter is scaled down for initial values below 1. With the defaults, a run in which a compartment
     * nears the absolute tolerance is repeated with a far smaller one, so that small values keep their digits. With
     * others it is repeated only if the compartment would come back from there.
     *
     * @throws TbDynamicsException unless the relative one lies in [1e-14, 1) and the absolute one is positive
     */
    public Simulation tolerance(double relative, double absolute) {
        return new Simulation(model, start, resumes, from, until, Tolerance.checked(relative, absolute), limits);
    }

    /** Chooses the method; the default is {@link Solver#AUTOMATIC}. */
    public Simulation solver(Solver solver) {
        return limited(new Limits(Objects.requireNonNull(solver), limits.longestStep, limits.maxSteps));
    }

    /** Limits the length of a step. Jumps in time need no limit, but a smooth and very narrow peak in a rate may. */
    public Simulation maxStepSize(double length) {
        if (!(length > 0)) {
            throw new TbDynamicsException("the longest step must be positive, not " + Numbers.exact(length));
        }
        return limited(new Limits(limits.solver, length, limits.maxSteps));
    }

    /** Sets the number of steps, rejected ones included, after which a run gives up. The default is a million. */
    public Simulation maxSteps(int count) {
        if (count < 1) {
            throw new TbDynamicsException("the budget of steps must be positive, not " + count);
        }
        return limited(new Limits(limits.solver, limits.longestStep, count));
    }

    /**
     * Solves the model and the total of each flow, and keeps the whole path.
     *
     * @throws SimulationException if the run cannot go on
     * @throws TbDynamicsException if there is no end, or it is before the start
     */
    public Trajectory run() {
        Solution solution = solve(Kernels.of(Internals.structure(model)).systemWithTotals(), true);
        return new Trajectory(model, from, until, solution);
    }

    /**
     * Solves the model and keeps only the end. This is the fastest way, and its memory does not grow with time.
     *
     * @throws SimulationException if the run cannot go on
     */
    public State finalState() {
        return solve(Kernels.of(Internals.structure(model)).system(), false).end();
    }

    private Solution solve(OdeSystem system, boolean dense) {
        if (Double.isNaN(until)) {
            throw new TbDynamicsException("a simulation needs an end: call until(time)");
        }
        if (until < from || Double.isInfinite(until - from)) {
            throw new TbDynamicsException("a simulation cannot run from " + Numbers.exact(from) + " until "
                    + Numbers.exact(until) + (until < from ? ": the end is before the start" : ": that is too long"));
        }
        ToleranceRefinement refinement = new ToleranceRefinement(
                model,
                system,
                from,
                until,
                limits.maxSteps,
                (allowed, budget, watch) -> solve(system, dense, allowed, budget, watch));
        return tolerance == null
                ? refinement.withUsual(Tolerance.usual(start, model.allowsNegative()))
                : refinement.withGiven(tolerance);
    }

    private Solution solve(
            OdeSystem system, boolean dense, Tolerance allowed, int budget, ToleranceRefinement.Resolution watch) {
        Settings settings = new Settings(
                allowed, limits.solver != Solver.STIFF, limits.solver != Solver.EXPLICIT, limits.longestStep, budget);
        DenseOutput path = dense ? new DenseOutput(system.size()) : null;
        SimulationStepMonitor supervisor = new SimulationStepMonitor(model, start, settings, watch);
        Integrator integrator = new Integrator(system, Internals.parameters(model), settings, supervisor, path);
        List<ResolvedJump> jumps = Internals.structure(model).jumps();
        JumpLog log = jumps.isEmpty() ? null : new JumpLog(jumps, from, until, dense);
        double[] end = log == null
                ? integrator.run(from, until, start)
                : new Jumps(model, integrator, log, from, start).run(until, resumes);
        supervisor.end(until, end);
        return new Solution(
                model.state(until, Arrays.copyOf(end, start.length)),
                path,
                log,
                integrator.steps(),
                integrator.stiffSteps());
    }

    private Simulation limited(Limits changed) {
        return new Simulation(model, start, resumes, from, until, tolerance, changed);
    }

    private static double finite(String which, double time) {
        return Require.finite("the " + which + " of a simulation", time);
    }
}
