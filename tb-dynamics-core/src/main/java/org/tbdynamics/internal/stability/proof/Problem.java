package org.tbdynamics.internal.stability.proof;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.NamedMatrix;

/**
 * What a method is given.
 *
 * @param model an autonomous model without the compartments that nothing reads. It may be in proportions, or have a
 *     constant in place of N
 * @param forAllParameters whether the statement is for all values in the declared ranges, and not for the model's own
 * @param point the equilibrium whose stability is in question, if the statement is at the model's own values
 */
public record Problem(
        Model model, boolean forAllParameters, @Nullable Point point) {
    /**
     * An equilibrium in floating point.
     *
     * @param jacobian the Jacobian there, with one compartment eliminated for each conservation law
     * @param residual the largest derivative there, relative to the terms that make it up
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    public record Point(double[] state, NamedMatrix jacobian, double residual) {}

    /** Returns the equilibrium of a statement about stability at the model's own values. */
    public Point equilibrium() {
        return Objects.requireNonNull(point, "this problem has no equilibrium in numbers");
    }
}
