package org.tbdynamics.properties;

import java.util.Arrays;
import java.util.Optional;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.State;
import org.tbdynamics.simulation.Dynamics;

/**
 * The reference for simulations: Hipparchus's integrator on the logarithms of the compartments, which keeps every
 * compartment's relative accuracy however deep it sinks.
 */
final class LogarithmicRun {
    private static final int MAX_EVALUATIONS = 200_000;

    private LogarithmicRun() {}

    /** Returns the final state, unless the state jumps, a compartment starts empty or the integrator gives up. */
    static Optional<State> finalState(Spelling spelling) {
        Model model = spelling.model();
        double[] start = model.initialState().toArray();
        if (!model.jumps().isEmpty() || Arrays.stream(start).anyMatch(value -> value == 0)) {
            return Optional.empty();
        }
        Dynamics dynamics = Dynamics.of(model);
        double[] ends = Arrays.copyOf(
                dynamics.breakpoints(0, spelling.horizon()), dynamics.breakpoints(0, spelling.horizon()).length + 1);
        ends[ends.length - 1] = spelling.horizon();
        var integrator = new DormandPrince853Integrator(0, spelling.time(1), 1e-10, 0);
        integrator.setMaxEvaluations(MAX_EVALUATIONS);
        double[] logs = Arrays.stream(start).map(Math::log).toArray();
        double time = 0;
        try {
            for (double end : ends) {
                integrator.setInitialStepSize(spelling.time(1e-6));
                logs = integrator
                        .integrate(inLogarithms(dynamics.ode(), time, end), new ODEState(time, logs), end)
                        .getPrimaryState();
                time = end;
            }
        } catch (MathRuntimeException e) {
            return Optional.empty();
        }
        return Optional.of(model.state(time, Arrays.stream(logs).map(Math::exp).toArray()));
    }

    /** Rates may jump at breakpoints, so they are read strictly between them. */
    private static OrdinaryDifferentialEquation inLogarithms(
            OrdinaryDifferentialEquation equations, double from, double until) {
        double margin = 1e-12 * until;
        return new OrdinaryDifferentialEquation() {
            @Override
            public int getDimension() {
                return equations.getDimension();
            }

            @Override
            public double[] computeDerivatives(double time, double[] logs) {
                double[] state = new double[logs.length];
                Arrays.setAll(state, i -> Math.exp(Math.max(-700, Math.min(100, logs[i]))));
                double inside = Math.max(from + margin, Math.min(until - margin, time));
                double[] rates = equations.computeDerivatives(inside, state).clone();
                Arrays.setAll(rates, i -> rates[i] / state[i]);
                return rates;
            }
        };
    }
}
