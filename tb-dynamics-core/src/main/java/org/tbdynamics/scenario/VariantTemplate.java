package org.tbdynamics.scenario;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.model.Model;

/** A variant that was built from one copy of a model and serves the others, so that an ensemble compiles it once. */
final class VariantTemplate {
    private final Model variant;

    /** The indices of the parameters that both have, in the original and in the variant. */
    private final int[] sources;

    private final int[] targets;

    /** Takes the variant's names for the parameters that it has renamed. */
    VariantTemplate(Model original, Model variant, Map<String, String> renamed) {
        List<String> names = Internals.structure(original).vocabulary().parameters();
        SymbolTable symbols = Internals.structure(variant).vocabulary();
        int[] places = names.stream()
                .mapToInt(name -> symbols.parameter(renamed.getOrDefault(name, name)))
                .toArray();
        this.variant = variant;
        this.sources = Indexing.where(places.length, i -> places[i] >= 0);
        this.targets = Arrays.stream(sources).map(i -> places[i]).toArray();
    }

    /** Returns the variant at the values of a copy of the original. */
    Model at(Model copy) {
        Model changed =
                (Model) Internals.withValues(variant, targets, Indexing.gather(Internals.parameters(copy), sources));
        double[] start = Internals.start(copy);
        for (int i = 0; i < start.length; i++) {
            changed = Internals.start(changed)[i] == start[i]
                            || Internals.initialFormula(changed, i).isPresent()
                    ? changed
                    : changed.withInitial(copy.compartments().get(i), start[i]);
        }
        return changed;
    }
}
