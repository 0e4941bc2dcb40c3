package org.tbdynamics.models;

import java.util.Arrays;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.model.Selection;
import org.tbdynamics.simulation.Trajectory;

/** Reads a run of the model by age. Flows are totals over a calendar year, and stocks are taken in its middle. */
final class CountryOutcomes {
    private CountryOutcomes() {}

    static double total(Trajectory run, int year, AgeBand ages, String... flows) {
        Selection selection = AgeGroups.select(run.model(), ages);
        return Arrays.stream(flows)
                .mapToDouble(flow -> run.total(selection.flows(flow), year, year + 1))
                .sum();
    }

    static double people(Trajectory run, int year, AgeBand ages) {
        return stock(run, year, ages, "N");
    }

    static double prevalence(Trajectory run, int year, AgeBand ages) {
        return run.value(AgeGroups.prevalence(run.model(), ages), year + 0.5);
    }

    static double infected(Trajectory run, int year) {
        return run.value("1 - (S + Cleared) / N", year + 0.5);
    }

    static double infectionRisk(Trajectory run, int year) {
        return -Math.expm1(-run.total("infection", year, year + 1) / run.value("S", year + 0.5));
    }

    static double asymptomaticShare(Trajectory run, int year) {
        return stock(run, year, AgeGroups.ADULTS, "A / (A + I)");
    }

    private static double stock(Trajectory run, int year, AgeBand ages, String expression) {
        return run.value(AgeGroups.select(run.model(), ages).expression(expression), year + 0.5);
    }
}
