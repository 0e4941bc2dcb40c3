package org.tbdynamics.cli;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.CancelledException;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.model.State;
import org.tbdynamics.reproduction.Invasion;
import org.tbdynamics.reproduction.NextGeneration;

/** The part of a report that is about strains or pathogens that meet. Other models have none. */
final class InvasionSection {
    private static final String KEY = "invasions";
    private static final String LABEL = "Invasion and persistence";

    private record Row(
            List<String> compartments,
            @Nullable Double number,
            @Nullable String whyNoNumber,
            @Nullable Map<String, Double> resident,
            String persistence,
            List<String> warnings) {
        Row(Invasion invasion) {
            this(
                    invasion.compartments(),
                    invasion.number().isPresent() ? invasion.number().getAsDouble() : null,
                    invasion.whyNoNumber().orElse(null),
                    invasion.resident().map(State::toMap).orElse(null),
                    invasion.persistence().toString(),
                    invasion.warnings());
        }
    }

    private InvasionSection() {}

    static void add(Report report, NextGeneration generation) {
        try {
            List<Invasion> invasions = generation.invasions();
            if (!invasions.isEmpty()) {
                report.block(
                        KEY,
                        invasions.stream().map(Row::new).toList(),
                        LABEL,
                        invasions.stream().map(Invasion::toString).collect(Collectors.joining("\n")));
            }
        } catch (CancelledException e) {
            throw e;
        } catch (TbDynamicsException e) {
            if (generation.strains().size() > 1) {
                report.missing(KEY, LABEL, e.getMessage());
            }
        }
    }
}
