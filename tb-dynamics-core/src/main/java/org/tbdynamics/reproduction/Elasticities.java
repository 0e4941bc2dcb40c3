package org.tbdynamics.reproduction;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tbdynamics.internal.model.resolved.RangeConstraint;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.nextgeneration.DiseaseFreeSensitivity;
import org.tbdynamics.internal.nextgeneration.HessianVectorProduct;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * The elasticities (p / R) dR/dp of a block's spectral radius, by first-order eigenvalue perturbation: {@code p y d(F/R
 * - V)/dp x}, where the derivative includes that of the disease-free state. For one thread.
 */
final class Elasticities {

    /** Strains that tie have a common elasticity if theirs agree to this. */
    private static final double TIE_TOLERANCE = 1e-9;

    private final List<PerronVectors> tied;
    private final DiseaseFreeLinearisation threshold;
    private final ResolvedModel structure;
    private final List<HessianVectorProduct.Gradient> gradients;
    private final DiseaseFreeSensitivity sensitivity;

    /** Takes the blocks that share the largest radius. */
    Elasticities(List<PerronVectors> tied) {
        if (tied.isEmpty() || tied.get(0).radius == 0) {
            throw Exceptions.notApplicable("R0 is 0, so it has no elasticities");
        }
        this.tied = tied;
        threshold = tied.get(0).threshold;
        structure = threshold.partition.structure();
        HessianVectorProduct curvature =
                HessianVectorProduct.of(structure, threshold.partition.empty(), threshold.imports);
        gradients = Lists.map(
                tied,
                mode -> curvature.at(
                        threshold.parameters, threshold.diseaseFree, mode.left(), mode.right(), 1 / mode.radius));
        sensitivity = new DiseaseFreeSensitivity(
                threshold.partition, threshold.parameters, Internals.start(threshold.model), threshold.point);
    }

    Map<String, Double> all() {
        Map<String, Double> all = new LinkedHashMap<>();
        structure.vocabulary().parameters().forEach(name -> all.put(name, of(name)));
        return Collections.unmodifiableMap(all);
    }

    double of(String name) {
        double value = threshold.model.parameter(name).value();
        if (value == 0) {
            return 0;
        }
        int parameter = structure.vocabulary().parameter(name);
        DiseaseFreeSensitivity.Derivatives derivatives =
                sensitivity.by(parameter, Internals.startSensitivity(threshold.model, name));
        double[] moved = derivatives.state;
        double[] found = NumberArrays.tabulate(tied.size(), k -> {
            HessianVectorProduct.Gradient gradient = gradients.get(k);
            double sum = gradient.byParameter[parameter];
            for (int i = 0; i < moved.length; i++) {
                sum += moved[i] == 0 ? 0 : gradient.byState[i] * moved[i];
            }
            if (derivatives.growthRate != 0) {
                sum -= derivatives.growthRate
                        * threshold
                                .dilution
                                .get()
                                .between(tied.get(k).left(), tied.get(k).right());
            }
            return value * sum;
        });
        if (!Arrays.stream(found).allMatch(Double::isFinite)) {
            throw Exceptions.notApplicable("R0 has no finite derivative by '" + name + "'");
        }
        if (Arrays.stream(found)
                .anyMatch(other -> Math.abs(other - found[0]) > TIE_TOLERANCE * (1 + Math.abs(other)))) {
            throw Exceptions.notApplicable("R0 has no derivative by '" + name + "', because " + tied.size()
                    + " strains tie for it; each of strains() has its own elasticities");
        }
        return Math.abs(found[0]) < RangeConstraint.ROUNDING ? 0 : found[0];
    }
}
