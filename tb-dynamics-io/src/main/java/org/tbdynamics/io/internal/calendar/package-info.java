/** Reads dates and calendar periods from text, a whole column at a time. Not API. */
@NullMarked
package org.tbdynamics.io.internal.calendar;

import org.jspecify.annotations.NullMarked;
