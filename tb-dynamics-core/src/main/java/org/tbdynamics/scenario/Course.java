package org.tbdynamics.scenario;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Interpolation;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;

/** The values that a parameter takes in a scenario, each from its time until the next. */
record Course(String parameter, TimeSeries values) implements Serializable {
    /** The table holds the parameter's own value, so an ensemble that varies that needs a model for every sample. */
    private static final int MAX_TEMPLATES = 8;

    private record Templates(Map<List<Object>, VariantTemplate> byStart) {}

    double start() {
        return values.times()[0];
    }

    double end() {
        return values.times()[values.size() - 1];
    }

    /** Throws for a series that lies wholly outside a run, as when one is in calendar years and the other is not. */
    void requireWithin(Scenario scenario, double from, double until) {
        if (start() >= until || end() < from) {
            throw new TbDynamicsException("in scenario '" + scenario.name() + "', " + this
                    + ", which is outside the runs from " + Numbers.exact(from) + " to " + Numbers.exact(until));
        }
    }

    /** Returns the model with the parameter as a table, which has its own value before the course starts. */
    Model applyTo(Model model) {
        if (model.parameter(parameter).series().isPresent()
                || model.definitions().containsKey(parameter)) {
            throw Exceptions.notApplicable("'" + parameter + "' varies in time already, so it cannot follow a series;"
                    + " multiply it by a new parameter, and use that");
        }
        Map<List<Object>, VariantTemplate> known = Internals.structure(model)
                .derived(Templates.class, this, same -> new Templates(new ConcurrentHashMap<>()))
                .byStart();
        if (known.size() > MAX_TEMPLATES) {
            known.clear();
        }
        return known.computeIfAbsent(
                        List.of(model.parameter(parameter).value(), Internals.startsByFormula(model)),
                        same -> new VariantTemplate(model, build(model), Map.of()))
                .at(model);
    }

    private Model build(Model model) {
        Model started = model;
        for (String compartment : Internals.structure(model).startsThatUse(List.of(parameter))) {
            started = started.toBuilder()
                    .initial(compartment, model.initialState().value(compartment))
                    .build();
        }
        TimeSeries table = TimeSeries.of(
                prepend(start() - Math.max(1, Math.abs(start())), values.times()),
                prepend(model.parameter(parameter).value(), values.values()));
        return started.with(parameter, table, Interpolation.STEP);
    }

    @Override
    public String toString() {
        return parameter + " follows a series from " + Numbers.brief(start()) + " to " + Numbers.brief(end());
    }

    private static double[] prepend(double first, double[] others) {
        return DoubleStream.concat(DoubleStream.of(first), Arrays.stream(others))
                .toArray();
    }
}
