package org.tbdynamics.stability;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.internal.stability.certificate.LimitSystem;
import org.tbdynamics.internal.stability.proof.Problem;
import org.tbdynamics.internal.stability.proof.ProofMethod;
import org.tbdynamics.internal.util.Interruption;

/** Tries methods in turn on a statement that nothing refutes. */
final class Dispatch {
    private Dispatch() {}

    /**
     * Returns each method followed by the same on the limit system, if there is one. A function for the model itself
     * comes first, because it decreases along every solution and needs no way back.
     *
     * @param persists the finding on persistence, or null if the equilibrium is to attract every solution
     */
    static List<ProofMethod> withLimit(
            List<ProofMethod> methods, Optional<LimitSystem> system, @Nullable Supplier<Finding> persists) {
        List<ProofMethod> all = new ArrayList<>();
        for (ProofMethod method : methods) {
            all.add(method);
            system.ifPresent(limit -> all.add(TransferredProof.through(limit, method, persists)));
        }
        return all;
    }

    /**
     * Returns the first proof that passes its check and needs no conditions, or else the one that needs the fewest.
     * Failing that, a finding has the first proof that failed its check, or else the reason of each method.
     *
     * @param target the equilibrium of the user's model that a statement at given values is about
     */
    static Finding prove(Statement statement, @Nullable Equilibrium target, List<ProofMethod> methods) {
        Problem problem = new Problem(
                statement.reduced().model(),
                statement.forAll(),
                target == null
                        ? null
                        : new Problem.Point(
                                statement.reduced().project(target.state()), target.jacobian(), target.residual()));
        Finding best = null;
        Set<String> reasons = new LinkedHashSet<>();
        for (ProofMethod method : methods) {
            try {
                Finding finding = Finding.of(statement, method.prove(problem), target);
                best = best == null || cost(finding) < cost(best) ? finding : best;
                if (cost(best) == 0) {
                    break;
                }
            } catch (TbDynamicsException e) {
                Interruption.check("the analysis of global stability");
                reasons.add(e.getMessage());
            }
        }
        return best != null
                ? best
                : Finding.undecided(statement, reasons.isEmpty() ? "no method applies" : String.join("; ", reasons));
    }

    private static int cost(Finding finding) {
        return finding.verdict() == Verdict.PROVED ? finding.conditions().size() : Integer.MAX_VALUE;
    }
}
