/** A model for analyses of the long run: without its counters and, if it changes size, in proportions. Not API. */
@NullMarked
package org.tbdynamics.internal.steadystate.reduction;

import org.jspecify.annotations.NullMarked;
