package org.tbdynamics.calibration;

import java.util.Optional;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.ode.Integrator;
import org.tbdynamics.internal.ode.Settings;
import org.tbdynamics.internal.ode.StepMonitor;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.ode.kernels.Kernels;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.model.Model;

/**
 * Estimates what each way to a calibration's derivatives costs, in explicit solves, from the number of inputs and the
 * steps of a trial run. Nothing is timed, so the choice is the same on every machine.
 *
 * @param solve the cost of a solve that may also take implicit steps
 * @param maxSteps the number of explicit steps beyond which a run is taken to have turned stiff
 */
record DerivativeCosts(int inputs, double solve, int maxSteps) {
    private static final double ADJOINT = 3.5;
    private static final double BLOCKS = 5;
    private static final double BLOCKS_PER_INPUT = 0.5;

    /** How many explicit steps one of a stiff run costs. */
    private static final double STIFF_STEP = 8;

    /** A run may take this many times the trial's explicit steps, and always this number of them. */
    private static final int MAX_STEP_RATIO = 20;

    private static final int STEPS_ALLOWED = 5000;

    private static final StepMonitor UNWATCHED = new StepMonitor() {
        @Override
        public void accepted(double time, double[] state) {}

        @Override
        public RuntimeException explain(Failure failure, double time, double[] state, double stepSize) {
            return new SensitivityStepMonitor.Stuck();
        }
    };

    /** Returns the costs for a model that is not stiff. */
    static DerivativeCosts explicit(int inputs) {
        return new DerivativeCosts(inputs, 1, STEPS_ALLOWED);
    }

    /** Runs a model from its own initial state, between the times of a calibration. */
    static DerivativeCosts of(Model model, int inputs, double from, double until, double relative) {
        Optional<Integrator> automatic = trial(model, from, until, relative, true);
        if (automatic.isEmpty() || automatic.get().stiffSteps() == 0) {
            return new DerivativeCosts(
                    inputs, 1, allowed(automatic.map(Integrator::steps).orElse(0)));
        }
        return trial(model, from, until, relative, false)
                .map(explicit -> new DerivativeCosts(
                        inputs,
                        Math.min(1, STIFF_STEP * automatic.get().steps() / explicit.steps()),
                        allowed(explicit.steps())))
                .orElse(new DerivativeCosts(inputs, 0, STEPS_ALLOWED));
    }

    /** Returns whether an adjoint gives a gradient for less than compiled forward sensitivities do. */
    boolean favourAdjoint() {
        return ADJOINT <= (inputs + 1) * solve;
    }

    /** Returns whether sensitivities cost less in blocks than compiled for each input. */
    boolean favourBlocks() {
        return BLOCKS + BLOCKS_PER_INPUT * inputs <= (inputs + 1) * solve;
    }

    private static int allowed(int steps) {
        return Math.min(ForwardSensitivities.MAX_STEPS, Math.max(STEPS_ALLOWED, MAX_STEP_RATIO * steps));
    }

    private static Optional<Integrator> trial(Model model, double from, double until, double relative, boolean stiff) {
        double[] start = Internals.start(model);
        Tolerance tolerance = new Tolerance(
                relative, Tolerance.usual(start, model.allowsNegative()).absolute());
        Integrator run = new Integrator(
                Kernels.of(Internals.structure(model)).system(),
                Internals.parameters(model),
                new Settings(tolerance, true, stiff, Double.POSITIVE_INFINITY, ForwardSensitivities.MAX_STEPS),
                UNWATCHED,
                null);
        try {
            run.run(from, until, start);
            return Optional.of(run);
        } catch (TbDynamicsException e) {
            Batch.requireRunning();
            return Optional.empty();
        }
    }
}
