package org.tbdynamics.calibration;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.model.inputs.Inputs;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.model.Model;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.uncertainty.Variant;

/**
 * Where the runs of a calibration start: at a time, from the model's initial state or from the endemic equilibrium that
 * this leads to. A population that grows or shrinks starts at its initial size, in its endemic proportions. A counter
 * starts at its initial value.
 *
 * @param frozen for an endemic start, the inputs of the model as it is at that time
 * @param tolerance the solver's tolerances, if the user gave any
 */
record InitialCondition(
        Inputs inputs,
        double time,
        @Nullable Inputs frozen,
        @Nullable Tolerance tolerance) implements Variant {
    /**
     * A model at some values, and its starting state.
     *
     * @param sensitivity gives the derivative of the state by an input
     * @param pullBack gives the derivative by each input of a function of the state, from that by the state
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Position(Model model, double[] state, IntFunction<double[]> sensitivity, UnaryOperator<double[]> pullBack) {}

    /** The starts in a region, and a slow check that the one at some values is what {@link #at} gives. */
    record Nearby(Function<double[], Position> positions, Predicate<double[]> check) {}

    static InitialCondition of(Inputs inputs, double time, boolean endemic, @Nullable Tolerance tolerance) {
        if (endemic) {
            Internals.structure(inputs.model()).requireNonNegative("endemic equilibrium");
        }
        return new InitialCondition(
                inputs, time, endemic ? new Inputs(inputs.model().frozenAt(time), inputs.names()) : null, tolerance);
    }

    /** Returns a copy of the model whose initial state is the start. */
    @Override
    public Model applyTo(Model model) {
        return frozen == null
                ? model
                : model(NumberArrays.map(inputs.names(), new Inputs(model, inputs.names())::present));
    }

    /** Sets up a run of a model from this start. */
    Simulation simulation(Model model) {
        Simulation simulation = Simulation.of(model).from(time);
        return tolerance == null ? simulation : simulation.tolerance(tolerance.relative(), tolerance.absolute());
    }

    Model model(double[] values) {
        Position position = at(values);
        Model model = position.model;
        for (int i = 0; frozen != null && i < position.state.length; i++) {
            model = model.withInitial(model.compartments().get(i), position.state[i]);
        }
        return model;
    }

    Position at(double[] values) {
        return at(inputs.at(values), values);
    }

    /**
     * Returns a quicker {@link #at} for the region around some values. An endemic equilibrium is continued from the one
     * there, unless at some probe that is not the equilibrium to which the initial state leads.
     */
    Nearby around(double[] centre, List<double[]> probes) {
        Function<double[], Model> setter = inputs.setter();
        Optional<EndemicStart> known = Optional.ofNullable(frozen)
                .map(still -> new EndemicStart(still, centre))
                .filter(start -> probes.stream().allMatch(start::continuesRightlyTo));
        return new Nearby(
                values -> {
                    Model model = setter.apply(values);
                    return known.flatMap(start -> start.continuedTo(model, values))
                            .orElseGet(() -> at(model, values));
                },
                values -> known.map(start -> start.continuesRightlyTo(values)).orElse(true));
    }

    private Position at(Model model, double[] values) {
        if (frozen != null) {
            return new EndemicStart(frozen, values).position(model);
        }
        Lazy<InitialDerivatives> derivatives = new Lazy<>(() -> new InitialDerivatives(model, inputs.names()));
        return new Position(
                model,
                Internals.start(model),
                input -> derivatives.get().by(input),
                byState -> derivatives.get().pullBack(byState));
    }
}
