package org.tbdynamics.internal.model.proportions;

import java.util.Optional;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.resolved.Equations;
import org.tbdynamics.internal.model.resolved.Formula;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.model.Model;

/**
 * A {@linkplain Homogeneity homogeneous} model in proportions: x' = f(x) - g(x) x, where f is the model's right-hand
 * side and g = N' / N is the growth rate of the population. The people then add up to 1 at all times.
 *
 * <p>The model in proportions has the same compartments in the same order, and the same constant parameters, derived
 * quantities and infections. Its strata are written out, so a total over strata is only a derived quantity there.
 * Counters are not divided by the growing population, and mean nothing there. Immutable.
 */
public final class Proportions {
    private final ResolvedModel structure;
    private final Homogeneity homogeneity;
    private final Expression growthRate;
    private final Model template;
    private final int[] allParameters;

    private Proportions(Model model, Homogeneity homogeneity) {
        this.structure = Internals.structure(model);
        this.homogeneity = homogeneity;
        ProportionsWriter writer = new ProportionsWriter(model, homogeneity);
        this.growthRate = writer.growthRate();
        this.template = writer.write(normalised(Internals.start(model)));
        this.allParameters =
                IntStream.range(0, structure.vocabulary().parameters().size()).toArray();
    }

    /** Returns the transformation, which a model shares with its copies, if the rates are homogeneous. */
    public static Optional<Proportions> find(Model model) {
        ResolvedModel structure = Internals.structure(model);
        return Homogeneity.of(structure, Internals.parameters(model)).holds()
                ? Optional.of(of(model))
                : Optional.empty();
    }

    /**
     * Returns the transformation, which a model shares with its copies.
     *
     * @throws TbDynamicsException if the rates are not homogeneous, or the model depends on time
     */
    public static Proportions of(Model model) {
        ResolvedModel structure = Internals.structure(model);
        Equations.of(structure).requireAutonomous("equations in proportions");
        Homogeneity homogeneity = Homogeneity.of(structure, Internals.parameters(model));
        homogeneity.whyNot().ifPresent(reason -> {
            throw Exceptions.notApplicable("the proportions have no equations of their own, because " + reason);
        });
        return structure.derived(Proportions.class, homogeneity.zeros(), same -> new Proportions(model, homogeneity));
    }

    /** Returns the model in proportions, at the parameter values and initial proportions of the model or of a copy. */
    public Model model(Model copy) {
        Model model = (Model) Internals.withValues(template, allParameters, Internals.parameters(copy));
        double[] start = normalised(Internals.start(copy));
        for (int i = 0; i < start.length; i++) {
            if (start[i] != Internals.start(template)[i]) {
                model = model.withInitial(structure.compartments().get(i), start[i]);
            }
        }
        return model;
    }

    /** Returns g, in the names of either model. It has the same value at a state and at its proportions. */
    public Expression growthRate() {
        return growthRate;
    }

    /** Returns the value of g. */
    public double growthRate(double[] parameters, double[] state) {
        return Formula.of(structure, growthRate).evaluate(parameters, 0, state);
    }

    /** Returns the proportions of a state. One without people is returned as it is. */
    public double[] normalised(double[] state) {
        double people = IntStream.range(0, state.length)
                .filter(homogeneity::isInPopulation)
                .mapToDouble(i -> state[i])
                .sum();
        return NumberArrays.tabulate(
                state.length, i -> people > 0 && homogeneity.scales(i) ? state[i] / people : state[i]);
    }
}
