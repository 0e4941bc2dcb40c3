package org.tbdynamics.internal.model.equations;

import org.jspecify.annotations.Nullable;

/**
 * The two ends of a recovered flow, and the form of its rate. Terms that agree in all three make one flow.
 *
 * @param from null for a flow from outside
 * @param to null for a flow that leaves the model
 */
record Link(@Nullable String from, @Nullable String to, Form form) {
    enum Form {
        /** A coefficient times the source. */
        LINEAR,
        /** Zero unless some other compartment is occupied too, as an incidence is. */
        CONTACT,
        /** Any other rate. */
        OTHER
    }

    boolean isTransfer() {
        return from != null && to != null;
    }
}
