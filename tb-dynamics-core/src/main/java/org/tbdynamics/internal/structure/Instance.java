package org.tbdynamics.internal.structure;

/**
 * A structure with values: the base of the public model, through which {@link Internals} gives the analyses what users
 * must not see.
 */
public abstract class Instance {
    final Origin origin;
    final double[] parameterValues;
    final double[] given;
    final double[] start;

    /** Takes over the arrays. The given initial values are NaN where a formula makes the start. */
    protected Instance(Origin origin, double[] parameterValues, double[] given, double[] start) {
        this.given = given;
        this.origin = origin;
        this.parameterValues = parameterValues;
        this.start = start;
    }
}
