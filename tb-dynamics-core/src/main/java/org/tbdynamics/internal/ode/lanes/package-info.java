/** Many runs of one model side by side, in loops that the JIT compiler turns into vector instructions. */
@NullMarked
package org.tbdynamics.internal.ode.lanes;

import org.jspecify.annotations.NullMarked;
