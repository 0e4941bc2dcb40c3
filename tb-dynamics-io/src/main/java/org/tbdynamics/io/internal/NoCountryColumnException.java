package org.tbdynamics.io.internal;

import java.io.Serial;
import org.tbdynamics.TbDynamicsException;

/** A country was asked of a table that does not say whose its rows are. */
public final class NoCountryColumnException extends TbDynamicsException {
    @Serial
    private static final long serialVersionUID = 1L;

    /** Creates the exception, with a message that names the file. */
    public NoCountryColumnException(String message) {
        super(message);
    }
}
