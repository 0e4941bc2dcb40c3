package org.tbdynamics.equilibrium;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.steadystate.VectorField;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.steadystate.search.LogNewtonSolver;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.model.Model;
import org.tbdynamics.simulation.Dynamics;

/** A reduced model at every value of one parameter in a range. */
final class OneParameterFamily {
    /** The least {@link #scale}, as a fraction of the range. */
    private static final double MIN_SCALE = 1e-4;

    /** The smallest sample of a range that starts at 0, as a fraction of its end. */
    private static final double MIN_SAMPLE = 1e-8;

    final String parameter;
    final double from;
    final double to;
    final ConservationLaws laws;
    final ReducedModel reduced;

    OneParameterFamily(Model model, String parameter, double from, double to) {
        // Inside the range, so that a value at which births happen to balance deaths does not decide the units.
        this.reduced = ReducedModel.of(model.with(parameter, from + 0.382 * (to - from)))
                .requireAutonomous("equilibria")
                .inProportionsIfSizeChanges();
        this.parameter = parameter;
        this.from = from;
        this.to = to;
        this.laws = LogNewtonSolver.lawsOf(reduced.model());
        Model other = at(from + 0.618 * (to - from));
        double scale =
                Math.max(1, Arrays.stream(Internals.start(at(from))).max().orElseThrow());
        double[] anywhere = VectorField.arbitraryState(other.compartments().size(), 0, scale);
        if (laws.count() > 0 && !laws.annihilate(Dynamics.of(other).derivatives(other.state(0, anywhere)))) {
            throw Exceptions.notApplicable(
                    "cannot continue along '" + parameter + "', because it changes which totals the model conserves");
        }
    }

    Model at(double value) {
        return reduced.model().with(parameter, value);
    }

    LogNewtonSolver balance(double value) {
        return new LogNewtonSolver(at(value), laws);
    }

    Equilibrium equilibrium(double value, double[] state) {
        return new Equilibrium(reduced.with(parameter, value), laws, state);
    }

    EquilibriumList equilibria(double value) {
        return new EquilibriumList(reduced.with(parameter, value));
    }

    /** Returns the change in the parameter that counts as much as a factor of e in the compartments. */
    double scale(double value) {
        return Math.min((to - from) / 10, Math.max(Math.abs(value), MIN_SCALE * (to - from)));
    }

    /** Returns values inside the range, evenly spaced and, where it spans decades, by ratio as well. */
    double[] samples() {
        DoubleStream even = DoubleStream.of(0.5137, 0.001, 0.999, 0.1213, 0.2471, 0.3733, 0.6287, 0.7517, 0.8779)
                .map(fraction -> from + fraction * (to - from));
        double least = from > 0 ? from : MIN_SAMPLE * to;
        DoubleStream byRatio = from >= 0 && to > 100 * least
                ? IntStream.range(0, 8).mapToDouble(i -> least * Math.pow(to / least, (i + 0.01) / 8))
                : DoubleStream.empty();
        return DoubleStream.concat(even, byRatio).toArray();
    }
}
