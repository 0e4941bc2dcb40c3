package org.tbdynamics.models;

import java.util.List;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.text.Names;

/** The prebuilt models. Each is built once, so that all its users share the compiled code. */
public final class Models {
    private static final List<PrebuiltModel> ALL = List.of(
            AgeEnvironment.prebuilt(),
            StandardSeir.prebuilt(),
            MigrationSveir.prebuilt(),
            DrugResistant.prebuilt(),
            Vaccination.prebuilt(),
            ExogenousReinfection.prebuilt(),
            ProgrammeModel.prebuilt(),
            AgeModel.prebuilt());

    private Models() {}

    /** Returns every prebuilt model. */
    public static List<PrebuiltModel> all() {
        return ALL;
    }

    /**
     * Returns a model by its id, such as {@code "vaccination"}.
     *
     * @throws TbDynamicsException if there is none
     */
    public static PrebuiltModel get(String id) {
        return ALL.stream()
                .filter(model -> model.id().equals(id))
                .findFirst()
                .orElseThrow(() -> new TbDynamicsException(Names.unknown(
                        "model", id, ALL.stream().map(PrebuiltModel::id).toList())));
    }
}
