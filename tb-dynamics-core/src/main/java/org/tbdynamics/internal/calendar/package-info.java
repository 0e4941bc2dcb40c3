/** Dates as decimal years or as days from an origin, and the lengths of calendar periods. */
@NullMarked
package org.tbdynamics.internal.calendar;

import org.jspecify.annotations.NullMarked;
