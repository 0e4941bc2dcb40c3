/** Tables of population, births and deaths, and the rates with which age bands follow them. */
@NullMarked
package org.tbdynamics.internal.model.demography;

import org.jspecify.annotations.NullMarked;
