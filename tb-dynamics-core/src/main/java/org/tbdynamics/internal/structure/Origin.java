package org.tbdynamics.internal.structure;

/** What the copies of a model at different values have in common, and what only they can do. */
public interface Origin {
    /** Returns the structure. */
    Structure structure();

    /** Returns what the builder of a copy was told. */
    Declarations declarations(Instance copy);

    /** Returns a checked copy with other values for the constant parameters at some indices. */
    Instance withValues(Instance copy, int[] indices, double[] values);
}
