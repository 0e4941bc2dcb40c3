/** What a method of proof is asked, and what it answers: a proof with its steps, in text and in LaTeX. Not API. */
@NullMarked
package org.tbdynamics.internal.stability.proof;

import org.jspecify.annotations.NullMarked;
