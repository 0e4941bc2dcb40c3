package org.tbdynamics.internal.periodic;

import java.util.function.Consumer;
import org.tbdynamics.internal.ode.Integrator;
import org.tbdynamics.internal.ode.OdeSystem;
import org.tbdynamics.internal.ode.Settings;
import org.tbdynamics.internal.ode.StepMonitor;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.text.Numbers;

/** Carries a state over parts of one period, as accurately as a root or a difference of the results needs. */
final class Propagator implements StepMonitor {
    static final double RELATIVE_TOLERANCE = 1e-12;

    /** What the errors of a whole period may add up to, relative to the state. */
    static final double NOISE = 1e-10;

    private static final int MIN_STEPS = 8;
    private static final int MAX_STEPS = 200_000;

    private final OdeSystem system;
    private final Cycle cycle;
    private final Integrator integrator;
    private final Consumer<double[]> observer;

    /** Prepares for one period. The observer sees the state after each step, and must not keep it. */
    Propagator(OdeSystem system, double[] parameters, Cycle cycle, double absolute, Consumer<double[]> observer) {
        this.system = system;
        this.cycle = cycle;
        this.observer = observer;
        Settings settings = new Settings(
                new Tolerance(RELATIVE_TOLERANCE, absolute), true, true, cycle.period() / MIN_STEPS, MAX_STEPS);
        integrator = new Integrator(system, parameters, settings, this, null);
    }

    /** Returns the state at a later time, in a new array. A time past the end of the period stands for that end. */
    double[] advance(double from, double until, double[] state) {
        double end = Math.min(until, cycle.end());
        return from < end && system.size() > 0 ? integrator.run(from, end, state) : state.clone();
    }

    @Override
    public void accepted(double time, double[] state) {
        observer.accept(state);
    }

    @Override
    public RuntimeException explain(Failure failure, double time, double[] state, double stepSize) {
        if (failure == Failure.INTERRUPTED) {
            Interruption.check("the periodic R0");
        }
        return Exceptions.numericalFailure("the periodic R0 cannot be computed: near the disease-free state, "
                + (failure == Failure.TOO_MANY_STEPS
                        ? "one period takes more than " + MAX_STEPS + " steps"
                        : "a rate is not finite or changes too fast at t = " + Numbers.brief(time)));
    }
}
