package org.tbdynamics.scenario;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.Execution;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.uncertainty.Ensemble;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Sensitivity;

/**
 * An outcome as a function of what each programme gets above its minimum. It is computed as a sample of an ensemble is,
 * with the same safeguards. Thread-safe.
 */
final class SpendingResponse {
    /** A parameter that stands for money, and its bounds. */
    record Programme(String name, double minimum, double maximum) {
        double range() {
            return maximum - minimum;
        }
    }

    /** The solver's relative tolerance, which is tight because outcomes are differenced. */
    private static final double SOLVER_TOLERANCE = 1e-11;

    /** Its absolute tolerance, as a fraction of the usual one, which goes with a relative tolerance of 1e-9. */
    private static final double TIGHTER = 1e-2;

    final List<Programme> programmes;
    final List<String> names;
    final Outcome outcome;
    private final Sensitivity runs;
    private final Execution inline;

    /** An outcome below this size has too few good digits, and is computed again with the deepest tolerance. */
    private final double blurred;

    /** Of the points that failed, the first in lexicographic order, which no race between threads changes. */
    private double @Nullable [] failed;

    private String reason = "";

    /** The thread that makes this is the one that asks the execution whether to stop. */
    SpendingResponse(Model model, List<Programme> programmes, Outcome outcome, Sensitivity runs, Execution execution) {
        Thread caller = Thread.currentThread();
        this.programmes = programmes;
        this.names = Lists.map(programmes, Programme::name);
        this.outcome = outcome;
        Tolerance usual = Tolerance.usual(Internals.start(model), model.allowsNegative());
        this.runs = runs.tolerance(SOLVER_TOLERANCE, usual.scaled(TIGHTER).absolute());
        this.blurred = Tolerance.BLURRED * usual.absolute();
        this.inline = new Execution(
                1,
                null,
                share -> {},
                () -> Thread.currentThread().equals(caller)
                        && execution.cancelled().getAsBoolean());
    }

    int size() {
        return programmes.size();
    }

    double range(int programme) {
        return programmes.get(programme).range();
    }

    double sumOfMinimums() {
        return programmes.stream().mapToDouble(Programme::minimum).sum();
    }

    double sumOfRanges() {
        return programmes.stream().mapToDouble(Programme::range).sum();
    }

    /** Returns the outcome, or infinity where it cannot be computed. */
    double at(double[] extra) {
        double value = at(extra, runs);
        return Math.abs(value) < blurred ? at(extra, runs.tolerance(SOLVER_TOLERANCE, Tolerance.DEEPEST)) : value;
    }

    /** Returns the outcome with another amount for one programme. */
    double at(double[] extra, int programme, double amount) {
        double[] changed = extra.clone();
        changed[programme] = amount;
        return at(changed);
    }

    private double at(double[] extra, Sensitivity solver) {
        Ensemble run = solver.over(names, List.of(amounts(extra))).job(outcome).run(0, 1, inline);
        if (run.failures().count() == 0) {
            return run.values(outcome)[0];
        }
        recordFailure(extra, run.failures().first().get(0).reason());
        return Double.POSITIVE_INFINITY;
    }

    /** Returns what each programme gets in all. */
    double[] amounts(double[] extra) {
        return NumberArrays.tabulate(size(), i -> {
            Programme programme = programmes.get(i);
            return extra[i] >= programme.range()
                    ? programme.maximum()
                    : Math.min(programme.maximum(), programme.minimum() + extra[i]);
        });
    }

    String describe(double[] extra) {
        double[] amounts = amounts(extra);
        return String.join(", ", Lists.tabulate(size(), i -> names.get(i) + " = " + Numbers.brief(amounts[i])));
    }

    /** Returns a place where the outcome could not be computed, and why. */
    synchronized Optional<String> failure() {
        return failed == null ? Optional.empty() : Optional.of("at " + describe(failed) + ": " + reason);
    }

    private synchronized void recordFailure(double[] extra, String why) {
        if (failed == null || Arrays.compare(extra, failed) < 0) {
            failed = extra.clone();
            reason = why;
        }
    }
}
