package org.tbdynamics.internal.util;

import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;

/** Makes the exceptions that analyses throw most often. */
public final class Exceptions {
    private Exceptions() {}

    /** Returns the exception for valid input for which what was asked does not exist, or is not covered. */
    public static TbDynamicsException notApplicable(String message) {
        return new TbDynamicsException(Reason.NOT_APPLICABLE, message);
    }

    /** Returns the exception for a method that did not converge, or whose numbers overflowed. */
    public static TbDynamicsException numericalFailure(String message) {
        return new TbDynamicsException(Reason.NUMERICAL_FAILURE, message);
    }

    /** Returns the exception for work that is too large, or a budget that ran out. */
    public static TbDynamicsException limitExceeded(String message) {
        return new TbDynamicsException(Reason.LIMIT_EXCEEDED, message);
    }
}
