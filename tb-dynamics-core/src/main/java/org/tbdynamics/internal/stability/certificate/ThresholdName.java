package org.tbdynamics.internal.stability.certificate;

import org.tbdynamics.internal.model.resolved.ResolvedModel;

/** The name by which a theorem refers to the basic reproduction number. */
public final class ThresholdName {
    private ThresholdName() {}

    /**
     * Returns whether a model has a name of its own that reads or is typeset as R0. That need not be its basic
     * reproduction number: with {@code beta = R0 * gamma} it is not, if anyone dies while latent.
     */
    public static boolean isTaken(ResolvedModel structure) {
        return structure.vocabulary().knows("R0") || structure.vocabulary().knows("R_0");
    }
}
