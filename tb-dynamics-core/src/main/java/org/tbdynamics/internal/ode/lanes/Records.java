package org.tbdynamics.internal.ode.lanes;

/**
 * What a block of runs leaves behind.
 *
 * @param components by time, component and run: a compartment's value, or what an integral gained since the time before
 * @param finished whether each run reached its end with nothing unusual on the way
 * @param absolute each run's absolute tolerance
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
record Records(double[][][] components, boolean[] finished, double[] absolute) {}
