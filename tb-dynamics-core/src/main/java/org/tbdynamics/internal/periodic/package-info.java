/** Periodic models: the proof of periodicity, the disease-free orbit, the monodromy matrix and R0. Not API. */
@NullMarked
package org.tbdynamics.internal.periodic;

import org.jspecify.annotations.NullMarked;
