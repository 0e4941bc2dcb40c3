package org.tbdynamics.uncertainty;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.ode.lanes.LaneSolver;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.model.Model;
import org.tbdynamics.simulation.Simulation;

/**
 * How every sample of an ensemble is run.
 *
 * @param from the time of the initial state, or NaN if it was not given
 * @param relative the solver's tolerance, which like the absolute one is NaN if it was not given
 * @param variant a change to every sample's model
 */
record RunSettings(
        double from,
        double relative,
        double absolute,
        double longestStep,
        @Nullable Variant variant) implements Serializable {
    private static final double MIN_RELATIVE_ERROR = 1e-11;

    private static final double USUAL_RELATIVE_ERROR = 1e-7;

    static final RunSettings USUAL =
            new RunSettings(Double.NaN, Double.NaN, Double.NaN, Double.POSITIVE_INFINITY, null);

    RunSettings startingAt(double time) {
        return new RunSettings(time, relative, absolute, longestStep, variant);
    }

    RunSettings within(double newRelative, double newAbsolute) {
        return new RunSettings(from, newRelative, newAbsolute, longestStep, variant);
    }

    RunSettings stepsUpTo(double length) {
        return new RunSettings(from, relative, absolute, length, variant);
    }

    RunSettings under(Variant later) {
        Variant earlier = variant;
        return new RunSettings(
                from,
                relative,
                absolute,
                longestStep,
                earlier == null ? later : model -> later.applyTo(earlier.applyTo(model)));
    }

    double start() {
        return Double.isNaN(from) ? 0 : from;
    }

    /** Returns the error to be expected in a simulated value of some size. */
    double error(double size, Model model) {
        if (!Double.isNaN(relative)) {
            return Math.max(MIN_RELATIVE_ERROR, 10 * relative) * size + 10 * absolute;
        }
        double usual =
                Tolerance.usual(Internals.start(model), model.allowsNegative()).absolute();
        return USUAL_RELATIVE_ERROR * size + 10 * (size < Tolerance.LOST * usual ? Tolerance.DEEPEST : usual);
    }

    Model varied(Model sample) {
        return variant == null ? sample : variant.applyTo(sample);
    }

    LaneSolver.Options inLanes(double until, int runs) {
        return new LaneSolver.Options(
                start(), until, Double.isNaN(relative) ? null : new Tolerance(relative, absolute), longestStep, runs);
    }

    Simulation simulation(Model model) {
        Simulation simulation = Simulation.of(model).from(start()).maxStepSize(longestStep);
        return Double.isNaN(relative) ? simulation : simulation.tolerance(relative, absolute);
    }

    List<Object> traits(Model model) {
        return List.of(
                start(),
                relative,
                absolute,
                longestStep,
                variant == null ? List.of() : JobFingerprint.of(variant, model));
    }
}
