package org.tbdynamics.stability;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.steadystate.search.LogNewtonSolver;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;
import org.tbdynamics.model.State;
import org.tbdynamics.simulation.Simulation;

/** Gathers numerical evidence on whether an equilibrium attracts solutions. The draws are seeded. For one use. */
final class RandomRuns {
    private static final double ARRIVED = 1e-4;

    /** A compartment's distance is relative to its value at the equilibrium, plus this share of the largest one. */
    private static final double FLOOR = 1e-3;

    /** A start has between these multiples of a compartment's value, or of the largest if that is zero. */
    private static final double LEAST_START = 1e-4;

    private static final double GREATEST_START = 10;
    private static final double PARAMETER_SPREAD = 4;
    private static final int DRAWS_PER_RUN = 20;

    /** A run has up to this many legs. The first is 20 relaxation times long, and each doubles the last. */
    private static final int LEGS = 6;

    private static final double FIRST_LEG = 20;
    private static final double MAX_STIFFNESS = 1e7;
    private static final int RESCALINGS = 50;

    private final SplittableRandom random = new SplittableRandom(1);
    private int runs;
    private int converged;
    private @Nullable State exception;

    /** Runs the model of a finding that has a target. */
    NumericalEvidence atValues(Finding finding, int count) {
        for (int draw = 0; runs < count && draw < DRAWS_PER_RUN * count; draw++) {
            run(finding);
        }
        return new NumericalEvidence(runs, converged, exception, false);
    }

    /**
     * Runs once at each of many values around the model's own.
     *
     * @param instance gives the statement at some values, unless they do not meet its premises
     */
    NumericalEvidence aroundValues(Model model, Function<Model, Optional<Finding>> instance, int count) {
        for (int draw = 0; runs < count && draw < DRAWS_PER_RUN * count; draw++) {
            try {
                instance.apply(model.with(values(model))).ifPresent(this::run);
            } catch (TbDynamicsException outsideTheModelsConstraints) {
                Interruption.check("the runs from random starts");
            }
        }
        return new NumericalEvidence(runs, converged, exception, true);
    }

    private Map<String, Double> values(Model model) {
        Map<String, Double> values = new HashMap<>();
        for (Parameter parameter : model.parameters()) {
            if (parameter.series().isEmpty()) {
                double centre = parameter.value() > 0 ? parameter.value() : Math.min(1, parameter.maximum()) / 10;
                double low = Math.max(parameter.minimum(), centre / PARAMETER_SPREAD);
                double high = Math.min(parameter.maximum(), centre * PARAMETER_SPREAD);
                values.put(parameter.name(), low > 0 && low < high ? logUniform(low, high) : parameter.value());
            }
        }
        return values;
    }

    private void run(Finding finding) {
        ReducedModel reduced = finding.wording().reduced();
        Optional<Equilibrium> target = finding.target();
        if (target.isEmpty()) {
            if (finding.verdict() == Verdict.REFUTED) {
                count(false, reduced.whole().initialState());
            }
            return;
        }
        double[] equilibrium = reduced.project(target.get().state());
        start(reduced.model(), equilibrium)
                .ifPresent(start -> count(
                        arrives(reduced.model(), start, equilibrium, relaxationTime(target.get())),
                        reduced.padded(start)));
    }

    private void count(boolean arrived, State start) {
        runs++;
        converged += arrived ? 1 : 0;
        exception = exception == null && !arrived ? start : exception;
    }

    /** Draws a positive state with the conserved totals of the equilibrium. */
    private Optional<double[]> start(Model model, double[] equilibrium) {
        double largest = Arrays.stream(equilibrium).max().orElseThrow();
        double[] start = NumberArrays.tabulate(
                equilibrium.length,
                i -> (equilibrium[i] > 0 ? equilibrium[i] : largest) * logUniform(LEAST_START, GREATEST_START));
        ConservationLaws laws = LogNewtonSolver.lawsOf(model);
        for (int pass = 0; pass < RESCALINGS && !laws.agree(start, equilibrium); pass++) {
            for (int own = 0; own < start.length; own++) {
                double[] law = laws.of(own);
                if (law != null) {
                    double factor = laws.total(own, equilibrium) / laws.total(own, start);
                    Arrays.setAll(start, i -> law[i] == 0 ? start[i] : start[i] * factor);
                }
            }
        }
        return Optional.of(start)
                .filter(state -> laws.agree(state, equilibrium)
                        && Arrays.stream(state).allMatch(value -> value >= 0 && Double.isFinite(value)));
    }

    private static boolean arrives(Model model, double[] start, double[] equilibrium, double relaxationTime) {
        double floor = FLOOR * Arrays.stream(equilibrium).max().orElseThrow();
        double[] state = start;
        try {
            for (int leg = 0; leg < LEGS; leg++) {
                double[] end = Simulation.of(model)
                        .from(model.state(0, state))
                        .until(FIRST_LEG * Math.scalb(relaxationTime, leg))
                        .finalState()
                        .toArray();
                if (IntStream.range(0, end.length)
                        .allMatch(i -> Math.abs(end[i] - equilibrium[i]) <= ARRIVED * (equilibrium[i] + floor))) {
                    return true;
                }
                state = Arrays.stream(end).map(value -> Math.max(0, value)).toArray();
            }
        } catch (TbDynamicsException solverFailed) {
            Interruption.check("the runs from random starts");
        }
        return false;
    }

    private static double relaxationTime(Equilibrium target) {
        double slowest = target.eigenvalues().stream()
                .mapToDouble(value -> Math.abs(value.getReal()))
                .min()
                .orElse(1);
        double fastest = target.eigenvalues().stream()
                .mapToDouble(value -> value.norm())
                .max()
                .orElse(1);
        return fastest > 0 ? 1 / Math.max(slowest, fastest / MAX_STIFFNESS) : 1;
    }

    private double logUniform(double low, double high) {
        return Math.min(high, low * Math.pow(high / low, random.nextDouble()));
    }
}
