package org.tbdynamics.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.models.ProgrammeByAge;
import org.tbdynamics.models.ProgrammeByAge.Intervention;
import picocli.CommandLine.Option;

/** A country's interventions, and the money to divide among them. */
final class BudgetOptions {
    private static final List<String> KINDS = List.of("finding", "prevention", "vaccine");
    private static final String NUMBER = "(\\d*\\.?\\d+(?:[eE]-?\\d+)?)?";
    private static final Pattern INTERVENTION =
            Pattern.compile("([^:]+):(\\d{1,3})(?:\\+|-(\\d{1,3}))(?::" + NUMBER + "(?::" + NUMBER + ")?)?");

    /** The yearly budget for each person if none is given. */
    private static final double PER_HEAD = 0.5;

    @Option(
            names = "--budget",
            paramLabel = "AMOUNT",
            description = "The extra money a year to divide among the interventions (default: 0.5 dollars a head).")
    @Nullable
    Double budget;

    @Option(
            names = "--intervention",
            paramLabel = "KIND:AGES[:COVERAGE[:COST]]",
            description = "An intervention in place of the usual ones: finding, prevention or vaccine, its ages, its"
                    + " greatest coverage and its unit cost, as in finding:65+:0.3:4.")
    List<String> interventions = new ArrayList<>();

    boolean any() {
        return budget != null || !interventions.isEmpty();
    }

    double budget(double population) {
        return budget == null ? PER_HEAD * population : Require.positive("--budget", budget);
    }

    List<Intervention> candidates() {
        return interventions.isEmpty()
                ? ProgrammeByAge.interventions()
                : Lists.map(interventions, BudgetOptions::parse);
    }

    private static Intervention parse(String text) {
        Matcher match = INTERVENTION.matcher(text.strip());
        if (!match.matches()) {
            throw new TbDynamicsException("--intervention must be KIND:AGES[:COVERAGE[:COST]], as in finding:65+ or"
                    + " vaccine:15-54:0.6:8, not '" + Names.shorten(text) + "'");
        }
        AgeBand ages = new AgeBand(
                Integer.parseInt(match.group(2)),
                match.group(3) == null ? Double.POSITIVE_INFINITY : Integer.parseInt(match.group(3)) + 1);
        Intervention chosen = switch (match.group(1)) {
            case "finding" -> Intervention.caseFinding(ages);
            case "prevention" -> Intervention.preventiveTreatment(ages);
            case "vaccine" -> Intervention.vaccine(ages);
            default -> throw new TbDynamicsException(Names.unknown("intervention", match.group(1), KINDS));
        };
        chosen = match.group(4) == null ? chosen : chosen.coverage(Double.parseDouble(match.group(4)));
        return match.group(5) == null ? chosen : chosen.unitCost(Double.parseDouble(match.group(5)));
    }
}
