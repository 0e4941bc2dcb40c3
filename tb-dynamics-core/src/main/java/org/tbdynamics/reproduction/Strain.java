package org.tbdynamics.reproduction;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * An irreducible block of the next-generation matrix: infection that sustains itself, such as one strain, or one of
 * several populations that do not mix. R0 is the largest of the strains' numbers. Immutable.
 */
public final class Strain {
    private final List<String> compartments;
    private final double r0;
    private final boolean inProportions;
    private final Supplier<List<Route>> routes;
    private final Supplier<ClosedForm> formula;
    private final Supplier<Map<String, Double>> elasticities;

    Strain(PerronVectors mode, Formulas formulas, boolean inProportions) {
        this.inProportions = inProportions;
        this.compartments = mode.names();
        this.r0 = mode.radius;
        this.routes = mode::routes;
        this.formula = () -> formulas.largest(List.of(mode.group), mode.radius);
        this.elasticities = () -> new Elasticities(List.of(mode)).all();
    }

    /** Makes a strain of bare matrices. */
    Strain(List<String> compartments, double r0, Supplier<List<Route>> routes) {
        this.compartments = compartments;
        this.r0 = r0;
        this.inProportions = false;
        this.routes = routes;
        this.formula = () -> {
            throw BareMatrices.needsModel("formula");
        };
        this.elasticities = () -> {
            throw BareMatrices.needsModel("elasticities");
        };
    }

    /** Returns the infected compartments through which this strain passes on. */
    public List<String> compartments() {
        return compartments;
    }

    /** Returns the strain's own basic reproduction number or, in proportions, the threshold of its proportion. */
    public double r0() {
        return r0;
    }

    /** Returns that number as a formula. */
    public ClosedForm formula() {
        return formula.get();
    }

    /** Returns that number's parts, as {@link NextGeneration#routes} does. */
    public List<Route> routes() {
        return routes.get();
    }

    /**
     * Returns that number's elasticities, as {@link NextGeneration#elasticities} does.
     *
     * @throws TbDynamicsException if the number is 0, or has no derivative by some parameter
     */
    public Map<String, Double> elasticities() {
        return elasticities.get();
    }

    @Override
    public String toString() {
        return Names.list(compartments())
                + (inProportions ? ": threshold of the infected proportion = " : ": R0 = ")
                + Numbers.brief(r0());
    }
}
