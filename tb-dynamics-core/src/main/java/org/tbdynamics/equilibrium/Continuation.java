package org.tbdynamics.equilibrium;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;

/**
 * Follows every branch of equilibria along a parameter, round folds and across branch points, by the pseudo-arclength
 * method of Keller, 1977, "Numerical solution of bifurcation and nonlinear eigenvalue problems". As in {@link
 * Equilibria}, counters take no part, and a population that grows or shrinks is followed in proportions. Immutable.
 */
public final class Continuation {
    private static final int MAX_COMPARTMENTS = 300;
    private static final double MIN_RELATIVE_RANGE = 1e-9;

    private final Model model;
    private final @Nullable String parameter;
    private final double from;
    private final double to;

    private Continuation(Model model, @Nullable String parameter, double from, double to) {
        this.model = model;
        this.parameter = parameter;
        this.from = from;
        this.to = to;
    }

    /** Starts to set up a continuation, with the other parameters at the model's values. */
    public static Continuation of(Model model) {
        return new Continuation(Objects.requireNonNull(model), null, 0, 0);
    }

    /** Chooses the parameter and the ends of its range, in either order. The model must allow both. */
    public Continuation along(String name, double first, double second) {
        model.with(name, first).with(name, second);
        if (!(Math.abs(second - first) > MIN_RELATIVE_RANGE * Math.abs(first))) {
            throw new TbDynamicsException("the range of '" + name + "' is empty or too narrow: " + Numbers.exact(first)
                    + " to " + Numbers.exact(second));
        }
        return new Continuation(model, name, Math.min(first, second), Math.max(first, second));
    }

    /**
     * Returns the branches and their bifurcations.
     *
     * @throws TbDynamicsException if the model depends on time or has over 300 compartments, or the parameter changes
     *     which totals are conserved
     */
    public BifurcationDiagram run() {
        if (parameter == null) {
            throw new TbDynamicsException("a continuation needs a parameter: call along(name, from, to)");
        }
        Model constant = model.with(parameter, from);
        int size = ReducedModel.of(constant).model().compartments().size();
        if (size > MAX_COMPARTMENTS) {
            throw Exceptions.limitExceeded(
                    "continuation is limited to " + MAX_COMPARTMENTS + " compartments, and the model has " + size);
        }
        return new DiagramBuilder(new OneParameterFamily(constant, parameter, from, to)).run();
    }
}
