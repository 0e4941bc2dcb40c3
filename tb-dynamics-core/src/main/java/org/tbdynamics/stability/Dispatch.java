package org.tbdynamics.stability;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.internal.stability.proof.Problem;
import org.tbdynamics.internal.stability.proof.ProofMethod;
import org.tbdynamics.internal.util.Interruption;

/** Tries methods in turn on a statement that nothing refutes. */
final class Dispatch {
    private Dispatch() {}

    /**
     * Returns the first proof that passes its check. Failing that, a finding has the first proof that failed its check,
     * or else the reason of each method.
     *
     * @param target the equilibrium of the user's model that a statement at given values is about
     */
    static Finding prove(
            Statement statement, Problem problem, @Nullable Equilibrium target, List<ProofMethod> methods) {
        Finding failed = null;
        Set<String> reasons = new LinkedHashSet<>();
        for (ProofMethod method : methods) {
            try {
                Finding finding = Finding.of(statement, problem, method.prove(problem), target);
                if (finding.verdict() == Verdict.PROVED) {
                    return finding;
                }
                failed = failed == null ? finding : failed;
            } catch (TbDynamicsException e) {
                Interruption.check("the analysis of global stability");
                reasons.add(e.getMessage());
            }
        }
        return failed != null
                ? failed
                : Finding.undecided(statement, reasons.isEmpty() ? "no method applies" : String.join("; ", reasons));
    }
}
