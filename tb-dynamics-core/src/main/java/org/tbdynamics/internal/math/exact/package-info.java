/** Arithmetic for proofs: rationals, outward-rounded intervals, rational functions and their signs. */
@NullMarked
package org.tbdynamics.internal.math.exact;

import org.jspecify.annotations.NullMarked;
