package org.tbdynamics.properties;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Every analysis, on random models: a rewritten model gets the same answer, and the analyses agree with each other. */
class RandomModelsTest {
    private static final int QUICK_MODELS = 48;
    /** In the quick run, even the costliest analysis gets one model in this many. */
    private static final int QUICK_INTERVAL = 16;

    private static final int PROGRESS_INTERVAL = 250;

    private static final List<Survey.Entry> ANALYSES = List.of(
            new Survey.Entry("run", new SimulationProperty(), 3, 0.07),
            new Survey.Entry("finalState", new FinalStateProperty(), 1, 0.05),
            new Survey.Entry("R0", new ReproductionProperty(), 1, 0.05),
            new Survey.Entry("periodicR0", new PeriodicProperty(), 5, 0.1),
            new Survey.Entry("formula", new FormulaProperty(), 7, 0.2),
            new Survey.Entry("endemicFormula", new EndemicFormulaProperty(), 5, 0.9),
            new Survey.Entry("elasticities", new ElasticityProperty(), 3, 0.1),
            new Survey.Entry("equilibria", new EquilibriaProperty(), 1, 0.03),
            new Survey.Entry("undeclared", new UndeclaredInfectionProperty(), 29, 0.2),
            new Survey.Entry("continuation", new ContinuationProperty(), 29, 0.2),
            new Survey.Entry("diseaseFree", ProofProperty.DISEASE_FREE, 5, 0.2),
            new Survey.Entry("endemic", ProofProperty.ENDEMIC, 5, 0.7),
            new Survey.Entry("persistence", ProofProperty.PERSISTENCE, 7, 0.5),
            new Survey.Entry("invariantRegion", ProofProperty.INVARIANT_REGION, 5, 0.35),
            new Survey.Entry("diseaseFreeTheorem", TheoremProperty.DISEASE_FREE, 11, 0.75),
            // Few random models have an endemic theorem, so this one only guards against a false one.
            new Survey.Entry("endemicTheorem", TheoremProperty.ENDEMIC, 29, 1),
            new Survey.Entry("plainEndemicTheorem", TheoremProperty.ENDEMIC_OF_PLAIN_MODELS, 1, 0.4),
            new Survey.Entry("persistenceTheorem", TheoremProperty.PERSISTENCE, 14, 0.7),
            new Survey.Entry("regionTheorem", TheoremProperty.INVARIANT_REGION, 13, 0.5),
            new Survey.Entry("fit", new FitProperty(), 19, 0.2),
            new Survey.Entry("ensemble", new EnsembleProperty(), 11, 0.2),
            new Survey.Entry("comparison", new ComparisonProperty(), 11, 0.2),
            new Survey.Entry("control", new ControlProperty(), 23, 0.2),
            new Survey.Entry("rounding", new RoundingProperty(), 5, 0.15),
            new Survey.Entry("extinction", new ExtinctionProperty(), 3, 0.1),
            new Survey.Entry("report", new ReportProperty(), 149, 0));

    @Test
    @DisabledIfSystemProperty(named = "random.models", matches = ".+")
    void answersAreRightAndRefusalsAreFew() {
        Survey survey = new Survey(ANALYSES, QUICK_INTERVAL, false);
        LongStream.range(0, QUICK_MODELS).forEach(survey::examine);
        assertThat(survey.disagreements())
                .as("repeat one with -Drandom.models=1 -Drandom.seed=SEED")
                .isEmpty();
        for (Survey.Entry entry : ANALYSES) {
            Tally tally = survey.tally(entry);
            assertThat(tally.refusedFraction())
                    .as("the fraction that %s refuses%n%s", entry.name(), survey.table())
                    .isLessThanOrEqualTo(entry.maxRefused());
            assertThat(tally.unchecked)
                    .as("unchecked answers of %s%n%s", entry.name(), survey.table())
                    .isLessThanOrEqualTo(tally.answered / 4);
        }
    }

    /** The first seeds with a demography, frozen and changing, lie beyond the quick run. */
    @Test
    @DisabledIfSystemProperty(named = "random.models", matches = ".+")
    void modelsWithADemographyAgree() {
        Survey survey = new Survey(
                ANALYSES.stream()
                        .filter(entry -> entry.name().matches("run|finalState|R0|equilibria|comparison"))
                        .toList(),
                1,
                false);
        LongStream.of(54, 102, 187)
                .peek(seed ->
                        assertThat(Generator.draw(seed).has(Feature.DEMOGRAPHY)).isTrue())
                .forEach(survey::examine);
        assertThat(survey.disagreements()).isEmpty();
    }

    @Test
    @EnabledIfSystemProperty(named = "random.models", matches = ".+")
    void longRunFindsNoDisagreement() {
        int models = Integer.parseInt(System.getProperty("random.models"));
        long first = Long.parseLong(System.getProperty("random.seed", "0"));
        String chosen = System.getProperty("random.analyses", ".*");
        Survey survey = new Survey(
                ANALYSES.stream().filter(entry -> entry.name().matches(chosen)).toList(),
                models == 1 ? 1 : Integer.MAX_VALUE,
                models == 1);
        for (int done = 1; done <= models; done++) {
            survey.examine(first + done - 1);
            if (done % PROGRESS_INTERVAL == 0) {
                System.out.printf(
                        "%d of %d models, %d disagreements%n",
                        done, models, survey.disagreements().size());
            }
        }
        System.out.println(survey.table());
        assertThat(survey.disagreements().size()).as("disagreements").isZero();
    }
}
