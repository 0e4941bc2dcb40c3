/** Recovers flows from differential equations, and infers which of them are new infections. */
@NullMarked
package org.tbdynamics.internal.model.equations;

import org.jspecify.annotations.NullMarked;
