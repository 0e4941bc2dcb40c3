package org.tbdynamics.reproduction;

import java.util.List;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.nextgeneration.NextGenerationMatrix;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;

/** The type reproduction number: the radius of one part of F, with the rest of F counted in V. */
final class TypeNumber {
    private TypeNumber() {}

    /** Takes the names of the rows, the two parts of F, V, and the names of the types. */
    static double of(
            List<String> names, CsrMatrix targeted, CsrMatrix others, CsrMatrix transfers, List<String> types) {
        double remaining = new NextGenerationMatrix(names, others, transfers).radius();
        if (remaining >= 1) {
            throw Exceptions.notApplicable("there is no type reproduction number for " + Names.list(types)
                    + ": the other infections sustain the disease by themselves, with an R0 of "
                    + Numbers.brief(remaining));
        }
        return new NextGenerationMatrix(names, targeted, transfers.plus(-1, others)).radius();
    }
}
