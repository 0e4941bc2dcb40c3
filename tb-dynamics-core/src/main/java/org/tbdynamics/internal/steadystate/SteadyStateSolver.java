package org.tbdynamics.internal.steadystate;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.CancelledException;
import org.tbdynamics.internal.math.linear.Lu;
import org.tbdynamics.internal.math.linear.MMatrix;
import org.tbdynamics.internal.ode.Integrator;
import org.tbdynamics.internal.ode.Settings;
import org.tbdynamics.internal.ode.StepMonitor;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * A steady-state solver: time stepping, finished by Newton's method, finds the equilibrium that a system tends to. It
 * integrates over longer and longer times until Newton's method, with the conservation laws in place of the equations
 * that they make redundant, finds one close by.
 */
public final class SteadyStateSolver {
    private static final int MAX_ROUNDS = 45;
    private static final int NEWTON_STEPS = 8;
    private static final double CLOSE = 1e-5;
    private static final double NEGLIGIBLE = 1e-13;
    private static final double UNBOUNDED = 1e30;

    /** Of the time stepping, which only has to bring Newton's method near. */
    private static final double RELATIVE_TOLERANCE = 1e-8;

    /** As a fraction of the smallest group. */
    private static final double ABSOLUTE_TOLERANCE = 1e-14;

    private final VectorField field;
    private final double[] start;
    private final List<int[]> groups;
    private final double scale;

    /** The typical size of each component, which is that of its group: groups need not share a unit. */
    private final double[] scales;

    private final ConservationLaws laws;

    /** Prepares the search. */
    public SteadyStateSolver(VectorField field, double[] start, List<int[]> groups) {
        this.field = field;
        this.start = start;
        double largest = Arrays.stream(start).max().orElse(0);
        this.scale = largest > 0 ? largest : 1;
        this.groups = groups;
        this.scales = Arrays.stream(largestInGroup(start))
                .map(size -> size > 0 ? Math.max(size, scale / UNBOUNDED) : scale)
                .toArray();
        this.laws = new ConservationLaws(field, NumberArrays.tabulate(start.length, i -> scale), groups);
    }

    /** Returns the equilibrium of linear equations with a way out of every component, and null for any others. */
    public static double @Nullable [] solveLinear(VectorField field) {
        double[] empty = new double[field.size()];
        Lu lu = field.system().jacobian().isConstant()
                ? MMatrix.factor(field.jacobian(empty).negate())
                : null;
        if (lu == null) {
            return null;
        }
        double[] state = field.rates(empty);
        lu.solve(state);
        for (double value : state) {
            if (!(value >= 0)) {
                return null;
            }
        }
        return field.residual(state) <= VectorField.EQUILIBRIUM_TOLERANCE ? state : null;
    }

    /** Returns the conservation laws. */
    public ConservationLaws laws() {
        return laws;
    }

    /**
     * Returns the equilibrium.
     *
     * @param refusal makes the exception for a system that has none, from a description of what it does instead
     */
    public double[] find(Function<String, RuntimeException> refusal) {
        if (field.residual(start) <= NEGLIGIBLE) {
            return start;
        }
        double smallest = Arrays.stream(scales).min().orElse(scale);
        Settings settings = new Settings(
                new Tolerance(RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE * smallest),
                true,
                true,
                Double.POSITIVE_INFINITY,
                20_000);
        double[] state = start;
        double horizon = 0.1;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            state = new Integrator(field.system(), field.parameters(), settings, new Bounds(refusal), null)
                    .run(0, horizon, state);
            double[] equilibrium = newton(state);
            if (equilibrium != null && isClose(equilibrium, state)) {
                return equilibrium;
            }
            if (field.residual(state) <= NEGLIGIBLE && isClose(state, state)) {
                return state; // at a kink, where Newton's method has nothing to go on
            }
            horizon *= 10;
        }
        throw refusal.apply("does not settle");
    }

    /** Returns, for each component, the largest value in the first group that holds it. */
    private double[] largestInGroup(double[] state) {
        double[] largest = new double[state.length];
        for (int k = groups.size() - 1; k >= 0; k--) {
            int[] group = groups.get(k);
            double value = Arrays.stream(group).mapToDouble(i -> state[i]).max().orElse(0);
            Arrays.stream(group).forEach(i -> largest[i] = value);
        }
        return largest;
    }

    private boolean isClose(double[] equilibrium, double[] state) {
        return IntStream.range(0, equilibrium.length)
                .allMatch(i -> equilibrium[i] >= 0
                        && Math.abs(equilibrium[i] - state[i]) <= CLOSE * (equilibrium[i] + CLOSE * scales[i]));
    }

    private double @Nullable [] newton(double[] guess) {
        double[] state = guess.clone();
        for (int step = 0; step < NEWTON_STEPS; step++) {
            ReducedSystem system = ReducedSystem.factor(field.jacobian(state), laws);
            if (system == null) {
                break;
            }
            double[] change = system.solve(field.rates(state), i -> laws.total(i, state) - laws.total(i, start));
            Arrays.setAll(state, i -> state[i] - change[i]);
            double[] sizes = largestInGroup(state);
            double[] tidied = NumberArrays.tabulate(
                    state.length, i -> Math.abs(state[i]) < NEGLIGIBLE * Math.max(scales[i], sizes[i]) ? 0 : state[i]);
            for (double[] candidate : List.of(tidied, state)) {
                if (step > 0 && field.residual(candidate) <= NEGLIGIBLE) {
                    return candidate;
                }
            }
        }
        return null;
    }

    private final class Bounds implements StepMonitor {
        private final Function<String, RuntimeException> refusal;

        Bounds(Function<String, RuntimeException> refusal) {
            this.refusal = refusal;
        }

        @Override
        public void accepted(double time, double[] state) {
            for (int i = 0; i < start.length; i++) {
                if (state[i] > UNBOUNDED * scale || state[i] < -CLOSE * scale) {
                    throw refusal.apply(state[i] > 0 ? "grows without bound" : "goes negative");
                }
            }
        }

        @Override
        public RuntimeException explain(Failure failure, double time, double[] state, double stepSize) {
            return failure == Failure.INTERRUPTED
                    ? new CancelledException("the search for a steady state was interrupted")
                    : refusal.apply("does not settle");
        }
    }
}
