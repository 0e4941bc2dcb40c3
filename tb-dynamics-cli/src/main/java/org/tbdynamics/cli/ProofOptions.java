package org.tbdynamics.cli;

import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.model.Model;
import org.tbdynamics.stability.Finding;
import org.tbdynamics.stability.GlobalStability;
import picocli.CommandLine.Option;

/** The options that say which statements about global stability are wanted, and in what form. */
final class ProofOptions {
    @Option(names = "--all-parameters", description = "Decide global stability for all parameter values.")
    boolean forAll;

    @Option(
            names = "--evidence",
            paramLabel = "N",
            description = "Where global stability stays undecided, add this many runs from random starts.")
    @Nullable
    Integer starts;

    @Option(names = "--latex", description = "Write only the theorems and their proofs, as a LaTeX document.")
    boolean latex;

    @Option(names = "--no-proofs", description = "Leave out global stability and the endemic formula, for speed.")
    boolean none;

    boolean anyAsked() {
        return forAll || latex || starts != null;
    }

    GlobalStability stability(Model model) {
        GlobalStability stability = forAll ? GlobalStability.of(model).forAllParameters() : GlobalStability.of(model);
        return starts == null ? stability : stability.withEvidence(starts);
    }

    String document(Model model) {
        GlobalStability stability = stability(model);
        return String.join(
                "\n",
                "\\documentclass{article}",
                "\\usepackage{amsmath,amsthm}",
                "\\newtheorem{theorem}{Theorem}",
                "\\begin{document}",
                section("The disease-free equilibrium", stability.diseaseFree()),
                section("The endemic equilibrium", stability.endemic()),
                section("Positivity", stability.positivity()),
                section("The invariant region", stability.invariantRegion()),
                section("Persistence", stability.persistence()),
                "\\end{document}");
    }

    private static String section(String title, Finding finding) {
        // The preamble has the environments that a passage would otherwise define.
        return "\n\\section{" + title + "}\n"
                + finding.toLatex()
                        .lines()
                        .filter(line -> !line.startsWith("\\ifdefined"))
                        .collect(Collectors.joining("\n"));
    }
}
