package org.tbdynamics.internal.ode.kernels;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.compiler.codegen.Evaluator;
import org.tbdynamics.internal.compiler.interval.Breakpoints;
import org.tbdynamics.internal.ode.StepMonitor;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.model.Model;

/**
 * What every run of a model watches: the checks on its rates and constraints, and its conditions on the state. Nothing
 * is evaluated at parameter values for which none of them can fail. For one run.
 */
public abstract class ModelStepMonitor implements StepMonitor {
    protected final Model model;
    protected final Tolerance tolerance;

    /** The number of compartments, which are the first components of a state. */
    protected final int size;

    private final GuardKernel guards;
    private final boolean idle;
    private final @Nullable Evaluator evaluator;
    private final double[] nonNegative;
    private final double[] watched;
    private final double[] watchedBefore;

    protected ModelStepMonitor(Model model, Tolerance tolerance) {
        this.model = model;
        this.tolerance = tolerance;
        this.size = model.compartments().size();
        this.guards = GuardKernel.of(Internals.structure(model));
        this.idle = !model.allowsNegative() && guards.isIdle(Internals.parameters(model));
        this.watched = new double[guards.program().outputs()];
        this.watchedBefore = new double[watched.length];
        this.evaluator = watched.length == 0 || idle ? null : guards.program().bind(Internals.parameters(model));
        this.nonNegative = new double[size];
    }

    @Override
    public final boolean looksInside() {
        return !idle;
    }

    /** A constraint may read a table or a switch that no rate does, and break only briefly. */
    @Override
    public final double[] withOwnBreakpoints(double[] ofRates, double from, double until) {
        Breakpoints own = guards.breakpoints();
        return own == null
                ? ofRates
                : DoubleStream.concat(
                                Arrays.stream(ofRates),
                                Arrays.stream(own.between(from, until, Internals.parameters(model))))
                        .map(time -> time + 0.0)
                        .sorted()
                        .distinct()
                        .toArray();
    }

    @Override
    public final int keptFromDipping() {
        return idle || model.allowsNegative() ? 0 : size;
    }

    /** Returns a compartment that is further below zero than the solver's errors could have put it, or -1. */
    protected final int negativeCompartment(double[] state) {
        double floor = -Tolerance.DRIFT * tolerance.noise(state, size);
        for (int i = 0; i < size; i++) {
            if (state[i] < floor && !model.allowsNegative()) {
                return i;
            }
        }
        return -1;
    }

    /** Evaluates the guards at a state, and returns how many conditions have changed sides since {@link #remember}. */
    protected final int watch(double time, double[] state) {
        int switched = 0;
        if (evaluator != null) {
            evaluator.evaluate(time, withoutNegatives(state), watched);
            for (int i = guards.checks().size(); i < watched.length; i++) {
                switched += watched[i] == watchedBefore[i] ? 0 : 1;
            }
        }
        return switched;
    }

    /** Keeps the sides that the conditions are on at the state last watched. */
    protected final void remember() {
        if (evaluator != null) {
            System.arraycopy(watched, 0, watchedBefore, 0, watched.length);
        }
    }

    /** Explains the first check that fails at the state last watched. */
    protected final Optional<String> failedCheck(double time) {
        return evaluator == null
                ? Optional.empty()
                : guards.failure(model, watched, tolerance.relative(), time, nonNegative);
    }

    /** Removes the solver's noise below zero, which would make any rate look negative. The array is reused. */
    protected final double[] withoutNegatives(double[] state) {
        System.arraycopy(state, 0, nonNegative, 0, size);
        for (int i = 0; i < size; i++) {
            if (!(state[i] > 0) && !model.allowsNegative()) {
                nonNegative[i] = 0;
            }
        }
        return nonNegative;
    }
}
