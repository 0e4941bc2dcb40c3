package org.tbdynamics.internal.structure;

import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.resolved.ResolvedModel;

/** The part of a model that its copies at other values share, and the operations that need the public class. */
public interface Origin {
    /** Returns the structure. */
    ResolvedModel structure();

    /** Returns what would build a copy at its present values, before any strata are applied. */
    Blueprint blueprint(Instance copy);

    /** Returns the blueprint with flows in place of its equations and its strata applied. It must not be changed. */
    Blueprint expanded();

    /** Returns a checked copy with other values for the constant parameters at some indices. */
    Instance withValues(Instance copy, int[] indices, double[] values);

    /** Returns a copy that has only some compartments, given the structure of those alone. */
    Instance restricted(Instance copy, ResolvedModel part, int[] kept);
}
