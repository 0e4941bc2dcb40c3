package org.tbdynamics.cli;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.tbdynamics.CancelledException;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.io.internal.ZeroElasticities;
import org.tbdynamics.reproduction.ClosedForm;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.reproduction.Strain;

/** The part of a report that is about R0. */
final class ThresholdSection {
    private record StrainRow(List<String> compartments, double r0) {}

    private ThresholdSection() {}

    static void add(Report report, NextGeneration generation) {
        report.number("r0", "R0", generation.r0());
        if (generation.period().isPresent()) {
            addPeriodic(report, generation, generation.period().getAsDouble());
            return;
        }
        ClosedForm formula = generation.formula();
        if (formula.exists()) {
            report.text("formula", "Formula", formula.toString());
            report.data("formulaLatex", formula.toLatex());
        } else {
            report.missing("formula", "Formula", formula.toString());
        }
        report.number("growthRate", "Growth rate", generation.growthRate());
        List<Strain> strains = generation.strains();
        report.block(
                "strains",
                strains.stream()
                        .map(strain -> new StrainRow(strain.compartments(), strain.r0()))
                        .toList(),
                "Strains",
                lines(strains));
        InvasionSection.add(report, generation);
        report.block("routes", generation.routes(), "Parts of R0", lines(generation.routes()));
        addElasticitiesAndState(report, generation);
        report.matrix("F", "New infections F", generation.f());
        report.matrix("V", "Transitions V", generation.v());
        report.matrix("K", "Next-generation matrix K = F V^-1", generation.k());
        GrowthSection.add(report, generation);
        report.warnings().addAll(generation.warnings());
    }

    private static void addPeriodic(Report report, NextGeneration generation, double period) {
        report.number("period", "Period", period);
        double rate = generation.growthRate();
        double multiplier = Math.exp(rate * period);
        if (Double.isFinite(multiplier)) {
            report.number("floquetMultiplier", "Floquet multiplier", multiplier);
        } else {
            report.missing("floquetMultiplier", "Floquet multiplier", "too large for a number");
        }
        if (Double.isFinite(rate)) {
            report.number("growthRate", "Growth rate", rate);
        } else {
            report.missing("growthRate", "Growth rate", "none, because a jump leaves nobody infected");
        }
        report.missing("formula", "Formula", "none, because the model is periodic");
        if (generation.populationGrowthRate() != 0) {
            report.number("populationGrowthRate", "Growth rate of the population", generation.populationGrowthRate());
        }
        addElasticitiesAndState(report, generation);
        report.number(
                "diseaseFreeTime",
                "Time of that state",
                generation.diseaseFreeState().time());
        report.warnings().addAll(generation.warnings());
    }

    private static void addElasticitiesAndState(Report report, NextGeneration generation) {
        try {
            Map<String, Double> elasticities = generation.elasticities();
            report.numbers("elasticities", "Elasticities of R0", elasticities);
            ZeroElasticities zeros = ZeroElasticities.of(generation, elasticities);
            List<String> sentences = zeros.sentences(name -> name, "R0");
            if (sentences.isEmpty()) {
                report.data("zeroElasticities", zeros);
            } else {
                report.block("zeroElasticities", zeros, "Elasticities of 0", lines(sentences));
            }
        } catch (CancelledException e) {
            throw e;
        } catch (TbDynamicsException e) {
            report.missing("elasticities", "Elasticities of R0", e.getMessage());
        }
        report.numbers(
                "diseaseFree",
                generation.populationGrowthRate() == 0 ? "Disease-free state" : "Disease-free proportions",
                generation.diseaseFreeState().toMap());
    }

    private static String lines(List<?> items) {
        return items.stream().map(Object::toString).collect(Collectors.joining("\n"));
    }
}
