package org.tbdynamics.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.io.internal.SafeFile;
import org.tbdynamics.io.report.HtmlReport;
import org.tbdynamics.io.sbml.SbmlModel;
import org.tbdynamics.model.Model;
import org.tbdynamics.models.Models;
import org.tbdynamics.reproduction.NextGeneration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "report", description = "Write one HTML page on a model, from its flow diagram to its bifurcations.")
final class ReportCommand extends Subcommand {
    @Mixin
    ModelOptions options = new ModelOptions();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "The page's file; by default, standard output.")
    @Nullable
    Path output;

    @Option(names = "--from", paramLabel = "T", description = "The time at which the initial state holds.")
    @Nullable
    Double from;

    @Option(
            names = "--until",
            paramLabel = "T",
            description = "The end of the trajectories; by default, when they settle.")
    @Nullable
    Double until;

    @Option(
            names = "--along",
            paramLabel = "name=LOW..HIGH",
            description = "The parameter and range of the bifurcation diagram.")
    @Nullable
    String along;

    @Mixin
    ThresholdOptions time = new ThresholdOptions();

    @Override
    public void run() {
        options.warn(err());
        Model model = time.model(options);
        if (from != null && from > 0 && model.allowsNegative() && !model.jumps().isEmpty()) {
            throw new TbDynamicsException(
                    "the file's events count from time 0, and --from would pass over the earlier ones");
        }
        HtmlReport report = HtmlReport.of(model).subtitle(subtitle());
        boolean infects =
                options.sbml().map(file -> !file.newInfections().isEmpty()).orElse(true);
        if (time.period != null) {
            NextGeneration generation = time.generation(options, model);
            // An R0 that was asked for and does not exist is a refusal, and not a section of the page.
            generation.ignoringImports().r0();
            report = report.reproduction(generation);
        } else if (infects) {
            report = options.sbml().isPresent() ? report.reproduction(time.generation(options, model)) : report;
            adviseOnTime(model);
        }
        if (options.sbml().isPresent()) {
            report = withFile(report, options.sbml().get());
        }
        report = from == null ? report : report.from(from);
        report = until == null ? report : report.until(until);
        report = along == null ? report : along(report, along);
        if (output == null) {
            out().print(Advice.inReport(report.toHtml()));
        } else {
            options.requireOtherThan(output);
            String html = Advice.inReport(report.toHtml());
            SafeFile.writeText(output, writer -> writer.write(html));
        }
    }

    private void adviseOnTime(Model model) {
        try {
            time.requireThreshold(model);
        } catch (TbDynamicsException e) {
            err().println("warning: " + e.getMessage());
        }
    }

    private static HtmlReport withFile(HtmlReport report, SbmlModel file) {
        boolean infects = !file.newInfections().isEmpty();
        HtmlReport more = report.section("Assumptions")
                .text(
                        infects
                                ? "Taken as new infections: " + String.join(", ", file.newInfections()) + "."
                                : "No flow is taken as a new infection. For R₀, equilibria and stability, name the "
                                        + "infected species with --infected.");
        for (String warning : file.warnings()) {
            more = more.text("Warning: " + warning);
        }
        return more;
    }

    private String subtitle() {
        String source = Models.all().stream()
                .filter(model -> model.id().equals(options.id))
                .map(model -> model.citation().replaceFirst("\\.?$", ". Scenario: ") + options.scenario() + ".")
                .findFirst()
                .orElseGet(() ->
                        "Read from " + options.file().map(Path::getFileName).orElseThrow() + ".");
        return (source
                        + (options.settings.isEmpty() ? "" : " With " + String.join(", ", options.settings) + ".")
                        + (time.frozenAt == null ? "" : " Frozen at t = " + Numbers.exact(time.frozenAt) + "."))
                .strip();
    }

    private static HtmlReport along(HtmlReport report, String text) {
        Arguments.Setting setting = Arguments.setting("--along", text);
        double[] range = Arguments.range(setting.value());
        return report.along(setting.name(), range[0], range[1]);
    }
}
