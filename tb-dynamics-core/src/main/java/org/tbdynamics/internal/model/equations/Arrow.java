package org.tbdynamics.internal.model.equations;

import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;

/** A flow at an absolute rate. An end that is null lies outside the model. */
public record Arrow(@Nullable String from, @Nullable String to, Expression rate) {}
