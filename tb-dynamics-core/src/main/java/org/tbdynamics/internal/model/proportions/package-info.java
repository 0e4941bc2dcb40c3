/** The homogeneity of a model's rates, and the model in proportions of a population that changes size. Not API. */
@NullMarked
package org.tbdynamics.internal.model.proportions;

import org.jspecify.annotations.NullMarked;
