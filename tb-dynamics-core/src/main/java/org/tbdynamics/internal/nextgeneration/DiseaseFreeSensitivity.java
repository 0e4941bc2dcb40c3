package org.tbdynamics.internal.nextgeneration;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.steadystate.ConservationLaws;
import org.tbdynamics.internal.steadystate.EquilibriumSensitivity;
import org.tbdynamics.internal.steadystate.VectorField;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.NumberArrays;

/** The sensitivity of the disease-free state to each parameter, by the implicit function theorem. For one thread. */
public final class DiseaseFreeSensitivity {
    private final DiseaseFreeState finder;
    private final ResolvedModel structure;
    private final double[] parameters;
    private final double[] start;
    private final int[] others;
    private final double[] packed;
    private final @Nullable AtEquilibrium equilibrium;

    /** The derivatives by one parameter. */
    public static final class Derivatives {
        /** Of each compartment that a threshold can depend on. */
        public final double[] state;

        /** Of the growth rate of the population. */
        public final double growthRate;

        private Derivatives(double[] state, double growthRate) {
            this.state = state;
            this.growthRate = growthRate;
        }
    }

    /** Linearises at the disease-free state that an initial state led to. */
    public DiseaseFreeSensitivity(
            InfectedSubsystem partition, double[] parameters, double[] start, DiseaseFreePoint point) {
        this.finder = partition.diseaseFree();
        this.structure = partition.structure();
        this.parameters = parameters;
        this.start = start;
        this.others = finder.others;
        this.packed = Indexing.gather(point.state, others);
        this.equilibrium = point.growthRate == 0 ? new AtEquilibrium() : null;
    }

    /**
     * Returns the derivatives by one parameter.
     *
     * @param startSensitivity the derivative of the initial state, which matters in a closed population
     * @throws TbDynamicsException if the parameter would break a conservation law that R0 depends on
     */
    public Derivatives by(int parameter, double[] startSensitivity) {
        if (equilibrium != null && equilibrium.survives(parameter)) {
            double[] moved = equilibrium.laws.count() == 0
                    ? Indexing.gather(startSensitivity, others)
                    : projected(startSensitivity);
            return new Derivatives(
                    unpack(equilibrium.sensitivity.of(equilibrium.byParameter.denseRow(parameter), moved)), 0);
        }
        DiseaseFreeGrowth.Tangent tangent = finder.growth(parameters)
                .filter(growth -> equilibrium == null || growth.hasBirths(parameters, packed))
                .orElseThrow(() -> Exceptions.notApplicable(
                        "any change in '" + structure.vocabulary().parameters().get(parameter)
                                + "' alone would upset a total that the model conserves, as when births no longer"
                                + " balance deaths"))
                .tangent(parameters, packed, parameter, finder.seed(start), projected(startSensitivity));
        return new Derivatives(unpack(tangent.state), tangent.growthRate);
    }

    private double[] projected(double[] startSensitivity) {
        return Indexing.gather(
                DiseaseFreeProjection.of(structure, finder.empty).sensitivity(start, startSensitivity), others);
    }

    private double[] unpack(double[] values) {
        return Indexing.scatter(values, others, structure.size());
    }

    private final class AtEquilibrium {
        final ConservationLaws laws;
        final EquilibriumSensitivity sensitivity;
        final CsrMatrix byParameter;
        private final CsrMatrix byParameterElsewhere;

        AtEquilibrium() {
            double scale = Arrays.stream(packed).max().orElseThrow();
            VectorField field = new VectorField(finder.system, parameters);
            double[] scales = NumberArrays.tabulate(others.length, i -> scale);
            laws = new ConservationLaws(field, scales, ConservationLaws.groups(structure, others));
            sensitivity = new EquilibriumSensitivity(field.jacobian(packed), laws);
            byParameter = finder.byParameter(parameters, packed).transpose();
            double[] elsewhere = VectorField.arbitraryState(others.length, 0, scale);
            byParameterElsewhere = finder.byParameter(parameters, elsewhere).transpose();
        }

        /** Returns whether a change in a parameter leaves every conservation law intact. */
        boolean survives(int parameter) {
            // A homogeneous model conserves its size at equilibrium, even where rounding hides that law.
            return (laws.count() > 0 || finder.growth(parameters).isEmpty())
                    && laws.annihilate(byParameterElsewhere.denseRow(parameter));
        }
    }
}
