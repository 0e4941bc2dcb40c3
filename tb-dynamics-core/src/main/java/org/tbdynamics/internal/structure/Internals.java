package org.tbdynamics.internal.structure;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.FlowDeclaration;
import org.tbdynamics.internal.model.declaration.StrataDeclaration;
import org.tbdynamics.internal.model.resolved.Formula;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.TotalDerivative;
import org.tbdynamics.internal.util.Lists;

/** Gives the analyses the parts of a model that are not API. The arrays are the model's own and must not be changed. */
public final class Internals {
    private Internals() {}

    /** Returns the model's structure. */
    public static ResolvedModel structure(Instance model) {
        return model.origin.structure();
    }

    /** Returns the values of the constant parameters. */
    public static double[] parameters(Instance model) {
        return model.parameterValues;
    }

    /** Returns a checked copy with other values for the constant parameters at some indices. */
    public static Instance withValues(Instance model, int[] indices, double[] values) {
        return model.origin.withValues(model, indices, values);
    }

    /**
     * Returns a model of some compartments alone, given their structure, which has the same parameters. It is for
     * analyses only: its variants and its serial form would be those of the whole model.
     */
    public static Instance restricted(Instance model, ResolvedModel part, int[] kept) {
        return model.origin.restricted(model, part, kept);
    }

    /** Returns whether two models have the same equations and parameter values, whatever their initial states. */
    public static boolean haveSameRates(Instance first, Instance second) {
        if (structure(first).equals(structure(second))) {
            return Arrays.equals(first.parameterValues, second.parameterValues);
        }
        Function<Blueprint, List<Object>> rates = all -> List.of(
                all.compartments(),
                List.copyOf(all.parameters().values()),
                all.definitions(),
                all.flows(),
                all.equations(),
                all.stages(),
                all.strata());
        return rates.apply(blueprint(first)).equals(rates.apply(blueprint(second)));
    }

    /** Returns what would build the model at its present values, before any strata are applied. */
    public static Blueprint blueprint(Instance model) {
        return model.origin.blueprint(model);
    }

    /** Returns the constraints once the strata are applied. */
    public static List<String> stratifiedConstraints(Instance model) {
        return List.copyOf(model.origin.expanded().constraints());
    }

    /** Returns the flows as declared or as recovered from equations, one for each stratum and stage. */
    public static List<FlowDeclaration> expandedFlows(Instance model) {
        return List.copyOf(model.origin.expanded().flows());
    }

    /** Gives a builder a stratification that was stored. */
    public static void restore(Restorable builder, StrataDeclaration strata) {
        builder.addStrata.accept(builder, strata);
    }

    /** Returns the formula for a compartment's initial value, unless a number gives it. */
    public static Optional<Expression> initialFormula(Instance model, int compartment) {
        return Optional.ofNullable(structure(model).initialFormulas().get(compartment))
                .filter(any -> Double.isNaN(model.given[compartment]));
    }

    /** Returns the initial state. */
    public static double[] start(Instance model) {
        return model.start;
    }

    /** Returns the compartments whose initial values follow from the parameters. */
    public static List<Integer> startsByFormula(Instance model) {
        return Lists.filter(structure(model).initialFormulas().keySet(), i -> Double.isNaN(model.given[i]));
    }

    /** Returns the derivative of the initial state by a parameter. */
    public static double[] startSensitivity(Instance model, String parameter) {
        String own = structure(model).vocabulary().ownValue(parameter);
        double[] shift = new double[model.start.length];
        structure(model).initialFormulas().forEach((compartment, formula) -> {
            if (Double.isNaN(model.given[compartment])) {
                shift[compartment] = Formula.of(structure(model), TotalDerivative.of(structure(model), formula, own))
                        .evaluate(model.parameterValues, 0, model.start);
            }
        });
        return shift;
    }
}
