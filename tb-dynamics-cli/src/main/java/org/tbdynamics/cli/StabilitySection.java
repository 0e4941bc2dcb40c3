package org.tbdynamics.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.stability.Finding;
import org.tbdynamics.stability.GlobalStability;
import org.tbdynamics.stability.LiMuldowney;

/** The part of a report that is about all the solutions of a model. */
final class StabilitySection {
    private StabilitySection() {}

    static void add(Report report, GlobalStability stability) {
        Map<String, Finding> findings = new LinkedHashMap<>();
        findings.put("diseaseFree", stability.diseaseFree());
        findings.put("endemic", stability.endemic());
        findings.put("positivity", stability.positivity());
        findings.put("invariantRegion", stability.invariantRegion());
        findings.put("persistence", stability.persistence());
        Map<String, Object> data = new LinkedHashMap<>();
        findings.forEach((key, finding) -> data.put(key, data(finding)));
        report.block(
                "globalStability",
                data,
                "Global stability",
                findings.values().stream().map(Finding::toString).collect(Collectors.joining("\n")));
    }

    static void addLiMuldowney(Report report, LiMuldowney.Evidence evidence) {
        report.block("liMuldowney", evidence.averages(), "Li-Muldowney quantity", evidence.toString());
    }

    private static Map<String, Object> data(Finding finding) {
        Map<String, Object> data = new LinkedHashMap<>();
        data.put("verdict", finding.verdict());
        data.put("statement", finding.statement());
        data.put("reason", finding.reason());
        data.put("hypotheses", finding.hypotheses());
        data.put("region", finding.region().stream().map(Expression::toString).toList());
        data.put(
                "conditions",
                finding.conditions().stream().map(Expression::toString).toList());
        finding.proofKind().ifPresent(kind -> {
            data.put("proofKind", kind);
            data.put("proofLatex", finding.toLatex());
        });
        if (finding.certificate().isEmpty() && !finding.weights().isEmpty()) {
            data.put(
                    "weightFormulas",
                    Report.byName(
                            List.copyOf(finding.weights().keySet()),
                            name -> String.valueOf(finding.weights().get(name))));
        }
        finding.evidence().ifPresent(runs -> {
            data.put("evidenceRuns", runs.runs());
            data.put("evidenceConverged", runs.converged());
        });
        finding.certificate().ifPresent(certificate -> {
            data.put("weights", certificate.weights());
            data.put("function", certificate.function().toString());
            data.put("derivative", certificate.derivative().toString());
            data.put("latex", certificate.toLatex());
        });
        return data;
    }
}
