package org.tbdynamics.io.report;

import org.tbdynamics.reproduction.NextGeneration;

/** The parts of a page that are about a population that grows or shrinks, and the threshold of its proportions. */
final class GrowthParts {
    private static final String SYMBOL = "R_p";

    private GrowthParts() {}

    /** Returns nothing for a population with a disease-free equilibrium. */
    static String of(NextGeneration generation) {
        double rate = generation.populationGrowthRate();
        if (rate == 0) {
            return "";
        }
        NextGeneration proportions = generation.inProportions();
        return Html.element(
                        "p",
                        "",
                        "Without disease the population " + (rate > 0 ? "grows" : "shrinks") + " at the rate "
                                + Html.number(Math.abs(rate)) + ", so its disease-free state is in proportions."
                                + " Infected numbers grow when R₀ is above 1, and the infected proportion when"
                                + " R<sub>p</sub> is.")
                + Html.attempt("threshold of the infected proportion", () -> threshold(proportions));
    }

    /** Returns the value, formula and elasticities of an analysis in proportions. */
    static String threshold(NextGeneration proportions) {
        return value(proportions) + Html.attempt("elasticities of that threshold", () -> elasticities(proportions));
    }

    private static String value(NextGeneration proportions) {
        String value = Html.element("strong", "", Html.number(proportions.r0()));
        if (proportions.infectedCompartments().size() > ThresholdParts.MAX_IN_FORMULA
                || !proportions.formula().exists()) {
            return Html.element("div", "system key", Html.equation(Html.math(SYMBOL), value));
        }
        Abbreviations sums = ThresholdParts.abbreviations(proportions.model(), "P");
        String formula = ThresholdParts.formula(SYMBOL, proportions.formula().expression(), sums);
        return Html.element("div", "system key", formula + Html.equation("", value)) + sums.definitions();
    }

    private static String elasticities(NextGeneration proportions) {
        return Html.details(
                "The elasticities of the threshold of the infected proportion",
                ThresholdParts.table(proportions.elasticities()));
    }
}
