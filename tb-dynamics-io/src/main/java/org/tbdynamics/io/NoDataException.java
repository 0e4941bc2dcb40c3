package org.tbdynamics.io;

import java.io.Serial;
import org.tbdynamics.TbDynamicsException;

/** A series has no value at any of the chosen times. */
final class NoDataException extends TbDynamicsException {
    @Serial
    private static final long serialVersionUID = 1L;

    NoDataException(CellGrid grid, String problem) {
        super(grid.source() + ": " + problem);
    }
}
