package org.tbdynamics.internal.stability.proof;

import org.tbdynamics.TbDynamicsException;

/** One way to prove one kind of statement. It is asked only after the search for a counterexample has failed. */
@FunctionalInterface
public interface ProofMethod {
    /**
     * Searches for a proof, which counts only once its {@link Proof#check} has passed.
     *
     * @throws TbDynamicsException if the method does not apply, finds nothing or runs out of its budget. The message is
     *     the reason that the user reads
     */
    Proof prove(Problem problem);
}
