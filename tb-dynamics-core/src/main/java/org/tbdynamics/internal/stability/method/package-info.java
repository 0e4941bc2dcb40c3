/** The methods of proof: each joins a search to its checker, and puts the argument into words. Not API. */
@NullMarked
package org.tbdynamics.internal.stability.method;

import org.jspecify.annotations.NullMarked;
