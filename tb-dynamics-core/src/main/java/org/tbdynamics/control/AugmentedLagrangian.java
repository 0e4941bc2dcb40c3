package org.tbdynamics.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.resolved.Formula;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.simulation.Trajectory;

/**
 * The augmented Lagrangian method (method of multipliers), which imposes the limits of one problem as path constraints,
 * on one grid after another. For one thread.
 */
final class AugmentedLagrangian {
    private static final int MAX_ROUNDS = 60;
    private static final int MAX_STALLS = 8;
    private static final int MAX_ITERATIONS = 3000;
    private static final double MAX_RHO = 1e9;
    private static final double TARGET_RESIDUAL = 3e-5;
    private static final double STALLED_RESIDUAL = 1e-3;
    private static final double FEASIBILITY_RESIDUAL = 1e-12;
    private static final double WIDE_MARGIN = 1e-2;

    /** How far inside a limit the search aims, as a fraction of its bound. */
    private static final double MARGIN = 1e-6;

    /** The excess that is left at the checkpoints of a grid that may yet be refined. */
    private static final double ROUGH_EXCESS = 2e-5;

    private static final double COMPLEMENTARITY = 2e-6;

    /** A round that adds this much to the relative excess is repeated with a larger penalty parameter. */
    private static final double ESCAPE = 0.25;

    /** A larger excess in a simulation is no error of the steps, and no margin should hide it. */
    private static final double MAX_REPAIRED_EXCESS = 1e-3;

    /** The search for a first feasible policy tries a wide margin too, since it approaches its aim from outside. */
    private static final double[] FEASIBLE_MARGINS = {WIDE_MARGIN, MARGIN};

    private final Problem problem;
    private TimeGrid grid;
    private PenaltyTerm penalty;
    private boolean hasMargins;

    /** A policy that is as far inside the limits as the margins ask, wherever one can be, and its intervals. */
    private double[] interior = {};

    private double[] interiorNodes = {};

    AugmentedLagrangian(Problem problem, TimeGrid grid) {
        this.problem = problem;
        this.grid = grid;
        this.penalty = new PenaltyTerm(problem, grid);
        ControlKernels.of(problem).equalities().requireExact(problem, grid);
        requireKeptAtStart();
    }

    PenaltyTerm penalty() {
        return penalty;
    }

    /** Carries the multipliers over to another grid. */
    void use(TimeGrid next) {
        PenaltyTerm carried = new PenaltyTerm(problem, next);
        carried.continueFrom(penalty);
        penalty = carried;
        grid = next;
        hasMargins = false;
    }

    /** Returns a policy that keeps the limits at the checkpoints, by minimising the excess alone from each start. */
    double[] feasible(List<double[]> starts) {
        double least = Double.POSITIVE_INFINITY;
        double[] closest = {};
        for (double[] start : starts) {
            DiscreteAdjoint sweep = new DiscreteAdjoint(problem, grid, penalty, 0);
            ProjectedLbfgs descent = new ProjectedLbfgs(sweep, start);
            for (double margin : FEASIBLE_MARGINS) {
                sweep.value(descent.policy);
                along(descent.policy, sweep::state).measureSizes();
                Arrays.fill(penalty.margins, margin);
                descent.run(FEASIBILITY_RESIDUAL, margin == MARGIN ? MAX_ITERATIONS : MAX_ITERATIONS / 30);
                double excess = Double.isNaN(descent.value) ? Double.NaN : largest(sweep.excesses);
                if (excess <= PathConstraints.ROUNDING) {
                    interior = descent.policy;
                    interiorNodes = grid.nodes;
                    return interior;
                }
                if (excess < least) {
                    least = excess;
                    closest = sweep.finalState();
                }
            }
        }
        String wanted = problem.limits().stream().map(Limit::toString).collect(Collectors.joining(" and "));
        if (Double.isInfinite(least)) {
            throw Exceptions.numericalFailure("a side of " + wanted + " is not a finite number at some time");
        }
        // A miss is no percentage of a bound of zero.
        boolean relative = problem.limits().stream()
                .noneMatch(limit -> limit.left().is(0) || limit.right().is(0));
        String reached = reached(closest);
        throw new InfeasibleException("no policy within the bounds was found to keep " + wanted + ": searching from "
                + starts.size() + " constant policies, the closest misses that"
                + (relative || reached.isEmpty() ? " by " + Numbers.brief(100 * Math.sinh(least)) + "%" : "")
                + reached);
    }

    /** Describes what a final state gives the limits that apply to it alone. */
    private String reached(double[] end) {
        List<String> parts = new ArrayList<>();
        int total = problem.structure().size();
        for (Limit limit : problem.limits()) {
            if (limit.kind() == Limit.Kind.TOTAL) {
                parts.add("a total of " + Numbers.brief(end[total++]) + " for " + limit.left());
            } else if (limit.kind() == Limit.Kind.AT_END) {
                for (Expression side : limit.comparison().operands()) {
                    Formula formula = Formula.of(problem.structure(), side);
                    if (formula.onState()) {
                        double value =
                                formula.evaluate(Internals.parameters(problem.model()), grid.nodes[grid.size()], end);
                        parts.add(side + " = " + Numbers.brief(value) + " at the end");
                    }
                }
            }
        }
        return parts.isEmpty() ? "" : ", with " + String.join(" and ", parts);
    }

    /** Continues a descent, updating the multipliers until the limits hold at the checkpoints, or else everywhere. */
    ProjectedLbfgs minimise(ProjectedLbfgs descent, boolean everywhere) {
        DiscreteAdjoint sweep = descent.sweep;
        if (!hasMargins) {
            sweep.value(descent.policy);
            along(descent.policy, sweep::state).measureSizes();
            // Where no policy is strictly inside a limit, as with u <= 0, a margin would make it infeasible.
            sweep.value(TimeGrid.carry(interior, interiorNodes, grid.nodes));
            Arrays.setAll(penalty.margins, entry -> {
                double slack = -sweep.excesses[entry];
                return Math.abs(slack) <= PathConstraints.ROUNDING ? 0 : slack > 0 ? Math.min(MARGIN, slack) : MARGIN;
            });
            hasMargins = true;
        }
        double before = Double.POSITIVE_INFINITY;
        int stalls = 0;
        for (int round = 0; round < MAX_ROUNDS && stalls < MAX_STALLS; round++) {
            double[] start = descent.policy;
            sweep.value(start);
            double excessAtStart = largest(sweep.excesses);
            descent.run(TARGET_RESIDUAL, MAX_ITERATIONS);
            if (Double.isNaN(descent.value)) {
                break;
            }
            if (everywhere) {
                descent.sharpen();
            }
            if (largest(sweep.excesses) > Math.max(0, excessAtStart) + ESCAPE && penalty.rho < MAX_RHO) {
                // Far outside a limit the excess may level off, as prevalence does, and nothing would lead back.
                descent.policy = start;
                penalty.rho = Math.min(MAX_RHO, 10 * penalty.rho);
                continue;
            }
            stalls += descent.residual <= STALLED_RESIDUAL ? 0 : 1;
            double infeasibility = penalty.infeasibility(sweep.excesses) / (everywhere ? 0.8 * MARGIN : ROUGH_EXCESS);
            double off = Math.max(infeasibility, penalty.complementarity(sweep.excesses) / COMPLEMENTARITY);
            if (off <= 1
                    && !(everywhere
                            && widenMargins(along(descent.policy, sweep::state).peaks()))) {
                return descent;
            }
            penalty.updateMultipliers(sweep.excesses);
            if (off > 1 && off > before / 3) {
                penalty.rho = Math.min(MAX_RHO, 4 * penalty.rho);
            }
            before = off <= 1 ? Double.POSITIVE_INFINITY : off;
        }
        throw Exceptions.numericalFailure(
                "the optimal control did not converge: the limits could not be met closely enough"
                        + (problem.limits().size() > 1
                                ? "; limits that leave no room between them, as <= and >= one amount do,"
                                        + " need a band of about 1e-5 of their size"
                                : ""));
    }

    /** Returns what it would add to a descent's value, to first order, to keep the limits between the checkpoints. */
    double priceOfPeaks(ProjectedLbfgs descent) {
        double[] peaks = along(descent.policy, descent.sweep::state).peaks();
        return IntStream.range(0, peaks.length)
                .filter(entry -> peaks[entry] > 0)
                .mapToDouble(entry -> penalty.derivative(entry, descent.sweep.excesses[entry]) * peaks[entry])
                .sum();
    }

    /** Returns whether two evaluations of a policy agree on every limit that is near its bound in either. */
    boolean agree(double[] policy, DiscreteAdjoint coarse, DiscreteAdjoint fine, double tolerance) {
        if (interior.length == 0) {
            return true;
        }
        double[] rough = along(policy, coarse::state).atCheckpoints();
        double[] exact = along(policy, fine::state).atCheckpoints();
        return IntStream.range(0, rough.length)
                .allMatch(entry -> Math.max(rough[entry], exact[entry]) < -0.1
                        || Math.abs(rough[entry] - exact[entry]) <= tolerance);
    }

    /**
     * Returns whether a policy's trajectory keeps every limit. If not, this widens the margins, or throws if it is the
     * last chance or the excess is large.
     */
    boolean verify(double[] policy, Trajectory trajectory, boolean lastChance) {
        double[] peaks = along(policy, problem.pathOf(trajectory)).peaks();
        for (int entry = 0; entry < peaks.length; entry++) {
            if (!(peaks[entry] <= (lastChance ? PathConstraints.ROUNDING : MAX_REPAIRED_EXCESS))) {
                throw Exceptions.numericalFailure(
                        "the optimal control could not be verified: a simulation of it breaks "
                                + problem.limits().get(entry % penalty.limits) + " near t = "
                                + Numbers.brief(penalty.checkpoints.time(entry / penalty.limits)));
            }
        }
        return !widenMargins(peaks);
    }

    /** Widens the margins beside every excess, and returns whether there was one. */
    private boolean widenMargins(double[] peaks) {
        if (largest(peaks) <= PathConstraints.ROUNDING) {
            return false;
        }
        for (int entry = 0; entry < peaks.length; entry++) {
            int point = entry / penalty.limits;
            boolean first = penalty.checkpoints.step(point) == 0;
            // No control can move the initial state, so the margin at the end of the first step widens more.
            boolean given = first
                    && penalty.checkpoints.kind(point).side() == 0
                    && !problem.isControlled(problem.limits().get(entry % penalty.limits));
            if (peaks[entry] > PathConstraints.ROUNDING && !given) {
                penalty.margins[entry] += (first ? 4 : 1.1) * peaks[entry] + penalty.margins[entry] / 8;
            }
        }
        return true;
    }

    /** Throws for a limit that the initial state breaks, at the first instant or just after it. */
    private void requireKeptAtStart() {
        PathConstraints start =
                along(new double[grid.size() * problem.controls().size()], time -> problem.start());
        start.measureSizes();
        double[] excesses = start.atCheckpoints();
        for (int entry = 0; entry < 2 * penalty.limits; entry++) {
            Limit limit = problem.limits().get(entry % penalty.limits);
            if (!problem.isControlled(limit) && excesses[entry] > PathConstraints.ROUNDING) {
                throw new InfeasibleException("no policy keeps " + limit + ", which is broken at the start");
            }
        }
    }

    private PathConstraints along(double[] policy, DoubleFunction<double[]> path) {
        return new PathConstraints(problem, grid, penalty, policy, path);
    }

    private static double largest(double[] values) {
        return Arrays.stream(values).max().orElse(0);
    }
}
