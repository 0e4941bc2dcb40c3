package org.tbdynamics.internal.ode;

/**
 * A vector function of the time and the state whose roots are events, such as a threshold less the prevalence. No
 * component is negative at the start of a run, and an event is the first time at which one is.
 */
public interface SwitchingFunction {
    /** Returns the number of components. */
    int size();

    /** Returns the places in the state that the components may read. */
    int[] variables();

    /** Writes the components, which must be finite and should be smooth. It must not keep or change the state. */
    void evaluate(double time, double[] state, double[] values);
}
