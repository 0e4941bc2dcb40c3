package org.tbdynamics.cli;

import org.tbdynamics.CancelledException;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.reproduction.ClosedForm;
import org.tbdynamics.reproduction.NextGeneration;

/** The part of a report that is about a population that grows or shrinks, and the threshold of its proportions. */
final class GrowthSection {
    private static final String THRESHOLD = "Threshold of the infected proportion";
    private static final String FORMULA = "Formula of that threshold";
    private static final String ELASTICITIES = "Elasticities of that threshold";

    private GrowthSection() {}

    /** Adds nothing for a population with a disease-free equilibrium. */
    static void add(Report report, NextGeneration generation) {
        if (generation.populationGrowthRate() == 0) {
            return;
        }
        report.number("populationGrowthRate", "Growth rate of the population", generation.populationGrowthRate());
        NextGeneration proportions = generation.inProportions();
        if (!attempt(
                report,
                "proportionThreshold",
                THRESHOLD,
                () -> report.number("proportionThreshold", THRESHOLD, proportions.r0()))) {
            return;
        }
        ClosedForm formula = proportions.formula();
        if (formula.exists()) {
            report.text("proportionFormula", FORMULA, formula.toString());
        } else {
            report.missing("proportionFormula", FORMULA, formula.toString());
        }
        attempt(
                report,
                "proportionElasticities",
                ELASTICITIES,
                () -> report.numbers("proportionElasticities", ELASTICITIES, proportions.elasticities()));
    }

    /** Adds an entry, or the reason why it is missing, and returns whether it could be added. */
    private static boolean attempt(Report report, String key, String label, Runnable entry) {
        try {
            entry.run();
            return true;
        } catch (CancelledException e) {
            throw e;
        } catch (TbDynamicsException e) {
            report.missing(key, label, e.getMessage());
            return false;
        }
    }
}
