package org.tbdynamics.stability;

import java.util.List;
import org.tbdynamics.internal.stability.certificate.InvariantRegion;
import org.tbdynamics.internal.stability.check.ComparisonBounds;
import org.tbdynamics.internal.stability.check.RateProperties;
import org.tbdynamics.internal.stability.method.IntegralProof;
import org.tbdynamics.internal.stability.method.LinearMethod;
import org.tbdynamics.internal.stability.method.MixedProof;
import org.tbdynamics.internal.stability.method.VolterraMethod;
import org.tbdynamics.internal.stability.proof.Problem;
import org.tbdynamics.internal.stability.proof.Proof;
import org.tbdynamics.internal.stability.proof.ProofMethod;

/** The methods for each statement, in the order in which they are tried. The first proof that is checked is kept. */
final class ProofMethods {
    private ProofMethods() {}

    static List<ProofMethod> diseaseFree() {
        return List.of(LinearMethod::diseaseFree, FloatingPointProof::linear);
    }

    static List<ProofMethod> diseaseFreeForAll() {
        return List.of(LinearMethod::diseaseFree);
    }

    static List<ProofMethod> endemic() {
        return List.of(ProofMethods::volterra, FloatingPointProof::volterra, IntegralProof::find, MixedProof::find);
    }

    static List<ProofMethod> endemicForAll() {
        return List.of(VolterraMethod::forAllParameters);
    }

    private static Proof volterra(Problem problem) {
        InvariantRegion region = ComparisonBounds.of(new RateProperties(problem.model()));
        return VolterraMethod.atValues(problem, GlobalAttractivity.bounds(problem.model(), region));
    }

    /** If none of these succeeds, the checks in floating point decide. So it is with the region and persistence. */
    static List<ProofMethod> positivity() {
        return List.of(LinearMethod::positivity);
    }

    static List<ProofMethod> positivityForAll() {
        return List.of(LinearMethod::positivity);
    }

    static List<ProofMethod> invariantRegion() {
        return List.of(LinearMethod::invariantRegion);
    }

    static List<ProofMethod> invariantRegionForAll() {
        return List.of(LinearMethod::invariantRegion);
    }

    static List<ProofMethod> persistence() {
        return List.of(LinearMethod::persistence);
    }

    static List<ProofMethod> persistenceForAll() {
        return List.of(LinearMethod::persistence);
    }
}
