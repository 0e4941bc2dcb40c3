package org.tbdynamics.io.report;

import java.util.List;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.io.internal.Markup;
import org.tbdynamics.io.internal.Symbols;
import org.tbdynamics.reproduction.Invasion;
import org.tbdynamics.reproduction.NextGeneration;

/** The part of a page that is about strains or pathogens that meet. */
final class InvasionParts {
    private InvasionParts() {}

    static String invasions(NextGeneration generation) {
        List<Invasion> invasions = generation.invasions();
        if (invasions.isEmpty()) {
            return "";
        }
        return Html.text("h3", "", "Invasion and persistence")
                + Html.table(
                        "lrl",
                        List.of("Agent in", "Invasion number", "Long run"),
                        invasions,
                        invasion -> List.of(
                                Markup.escape(carriers(invasion)),
                                invasion.number().isPresent()
                                        ? Html.number(invasion.number().getAsDouble())
                                        : "none",
                                invasion.persistence().toString()))
                + Html.paragraph("An agent spreads from a few cases, at the equilibrium that the others reach without"
                        + " it, if its invasion number is above 1. The long run is read from the stable equilibria"
                        + " that were found, and is no proof of global behaviour.")
                + Html.join(
                        invasions,
                        invasion -> invasion.whyNoNumber()
                                .map(reason -> Html.why("No number: " + reason + "."))
                                .orElse(""))
                + Html.warnings(invasions.stream()
                        .flatMap(invasion -> invasion.warnings().stream()
                                .map(warning -> "the agent in " + carriers(invasion) + ": " + warning))
                        .toList());
    }

    private static String carriers(Invasion invasion) {
        return Names.list(Lists.map(invasion.compartments(), Symbols::of));
    }
}
