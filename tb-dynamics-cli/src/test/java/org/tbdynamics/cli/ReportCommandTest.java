package org.tbdynamics.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tbdynamics.io.report.HtmlReport;
import org.tbdynamics.model.Model;
import org.tbdynamics.models.Models;
import org.tbdynamics.reproduction.NextGeneration;

class ReportCommandTest {
    @Test
    void optionsReachThePage() {
        String html = Invocation.line(
                        "report standard-seir --scenario extinction --set b=12 --from 1 --until 3 --along nu=1..400")
                .success();
        assertThat(html)
                .startsWith("<!DOCTYPE html>")
                .contains(
                        "Gong and Xue",
                        "Scenario: extinction. With b=12.",
                        "at time 1 until 3",
                        "equilibria along ν",
                        "0.0977856");
    }

    @Test
    void filesGiveReportsAndDiagrams(@TempDir Path folder) {
        String file = folder.resolve("model.xml").toString();
        Invocation.of("export", "standard-seir", "-o", file).success();
        assertThat(Invocation.of("report", file).success())
                .contains("Read from model.xml", "<strong>1.22952</strong>", "infection, reinfection");
        Invocation.of("report", file, "-o", file).assertFailed("would replace");
        assertThat(Invocation.of("export", file, "--format", "dot").success()).contains("\"E\" -> \"I\"");
        assertThat(Invocation.of("export", file, "--format", "svg").success()).startsWith("<svg");
    }

    @Test
    void mistakesAreRefused(@TempDir Path folder) {
        Invocation.line("report vaccination --along beta1=1:20").assertFailed("not a range such as");
        Invocation.line("report vaccination --along c=0..2").assertFailed("'c'");
        Invocation.line("report vaccination --until -1").assertFailed("after their start");
        Invocation.of(
                        "report",
                        "standard-seir",
                        "-o",
                        folder.resolve("no/such.html").toString())
                .assertFailed("such.html");
    }

    @Test
    void theR0OfAnotherModelIsRefused() {
        Model model = Models.get("vaccination").model();
        assertThatThrownBy(() -> HtmlReport.of(model).reproduction(NextGeneration.of(model.with("r", 2))))
                .hasMessageContaining("other equations or parameter values");
    }
}
