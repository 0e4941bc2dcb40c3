package org.tbdynamics.model;

import java.io.Serializable;
import java.util.List;
import org.tbdynamics.internal.model.declaration.StrataDeclaration;
import org.tbdynamics.internal.model.stratification.CompartmentTree;
import org.tbdynamics.internal.model.stratification.StratumIndex;
import org.tbdynamics.internal.util.Lists;

/**
 * One part of a stratification.
 *
 * @param stratification the {@linkplain Strata#name name} of the stratification, such as {@code age}
 * @param label the part, such as {@code 5-14}
 */
public record Stratum(String stratification, String label) implements Serializable {
    static List<Stratum> of(CompartmentTree tree, StratumIndex cell) {
        return Lists.map(cell.dimensions(), d -> of(tree.strata().get(d), cell.get(d)));
    }

    static Stratum of(StrataDeclaration strata, int index) {
        return new Stratum(strata.name(), strata.labels().get(index));
    }

    @Override
    public String toString() {
        return stratification + " " + label;
    }
}
