/** Equilibria, bifurcation coefficients and Routh-Hurwitz conditions as formulas in the parameters. Not API. */
@NullMarked
package org.tbdynamics.internal.formulas;

import org.jspecify.annotations.NullMarked;
