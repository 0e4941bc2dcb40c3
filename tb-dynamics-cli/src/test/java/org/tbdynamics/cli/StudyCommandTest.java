package org.tbdynamics.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tbdynamics.model.Model;
import org.tbdynamics.models.Models;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Prcc;
import org.tbdynamics.uncertainty.Prior;
import org.tbdynamics.uncertainty.Sensitivity;

class StudyCommandTest {
    @TempDir
    Path folder;

    @Test
    void sensitivityGivesWhatTheLibraryGives() throws IOException {
        Path file = folder.resolve("prcc.csv");
        JsonObject result = Invocation.line(
                        "sensitivity vaccination --vary r=0.5..1 --vary k1=log-normal(-6,0.2) --vary I=30% "
                                + "--outcome reactivation@5..10 --samples 200 --seed 3 --json -o " + file)
                .json();
        Model model = Models.get("vaccination").model();
        Prcc expected = Sensitivity.of(model)
                .vary("r", Prior.uniform(0.5, 1))
                .vary("k1", Prior.logNormal(-6, 0.2))
                .vary("I", Prior.around(model.initialState().value("I"), 0.3))
                .samples(200)
                .seed(3)
                .prcc(Outcome.total("reactivation", 5, 10));
        assertThat(result.getAsJsonArray("prcc")
                        .get(1)
                        .getAsJsonObject()
                        .get("prcc")
                        .getAsDouble())
                .isEqualTo(expected.coefficient("k1"));
        assertThat(Files.readString(file)).startsWith("input,prcc,low,high,p\nr," + expected.coefficient("r"));
        String strain = "sensitivity drug-resistant --outcome r0:Ir --samples 500";
        assertThat(Invocation.line(strain).success())
                .contains("PRCC of R0 of Ir")
                .doesNotContain("failed");
        assertThat(Invocation.line(strain + " --vary cR=-0.1..1 --vary betaR=20%")
                        .success())
                .contains("samples failed");
        assertThat(Invocation.line("sensitivity age-environment --sobol --samples 64")
                        .success())
                .contains("Sobol indices of R0, 1024 runs");
    }

    @Test
    void aFitOfTwoSeriesFromASpreadsheetsFileRecoversTheTruth() throws IOException {
        Trajectory run = Simulation.of(Models.get("vaccination").model().with("r", 1.1))
                .from(2000)
                .until(2020)
                .run();
        StringBuilder table = new StringBuilder("Surveillance\n\nRegion;Year;Cases;Rate\nSouth;2000;1;1\n");
        for (int year = 2000; year < 2010; year++) {
            table.append(String.format(
                    Locale.GERMANY,
                    "North;%d;%.6f;%.6f%n",
                    year,
                    run.totalInto("I", year, year + 1),
                    run.value("1e5 * I / N", year)));
        }
        Path file = Files.writeString(folder.resolve("data.csv"), table, StandardCharsets.UTF_16);
        JsonObject result = Invocation.line("fit vaccination --data " + file
                        + " --where region=north --from 2000 --estimate r=0.1..3 --observe into:I --column "
                        + "cases --noise log-normal(0.01)"
                        + " --observe I --per-100000 --column rate --noise normal(1)"
                        + " --forecast 2015 --posterior --json")
                .json();
        assertThat(result.getAsJsonArray("estimates")
                        .get(0)
                        .getAsJsonObject()
                        .get("estimate")
                        .getAsDouble())
                .isCloseTo(1.1, within(1e-5));
        JsonObject last = result.getAsJsonArray("forecast").get(5).getAsJsonObject();
        assertThat(last.get("forecast").getAsDouble())
                .isCloseTo(run.totalInto("I", 2015, 2016), within(0.1))
                .isBetween(last.get("low").getAsDouble(), last.get("high").getAsDouble());
        assertThat(result.getAsJsonArray("residuals")).hasSize(20);
    }

    @Test
    void mistakesAreNamed() throws IOException {
        String fit = "fit vaccination --data "
                + Files.writeString(folder.resolve("data.csv"), "year,cases\n2000,5\n2001,6\n2002,8\n")
                + " --observe I --estimate ";
        Invocation.line(fit + "r=1..2").assertFailed("2000");
        Invocation.line(fit + "r=cauchy(1,2)").assertFailed("not a prior");
        Invocation.line(fit + "r=1..2 --noise loud").assertFailed("not a kind of noise");
        Invocation.line(fit + "r=1..2 -o result.txt").assertFailed(".csv or .json");
        Invocation.line("sensitivity vaccination --outcome I").assertFailed("not an outcome");
        Invocation.line("sensitivity vaccination --vary r").assertFailed("--vary takes");
    }

    @Test
    void theBarAppearsOnATerminalOnlyAndIsWiped() {
        String line = "sensitivity vaccination --samples 100";
        assertThat(Invocation.line(line).err()).isEmpty();
        System.setProperty(StudyCommand.TERMINAL, "true");
        try {
            assertThat(Invocation.line(line).err()).startsWith("\rsampling [").endsWith(" \r");
        } finally {
            System.clearProperty(StudyCommand.TERMINAL);
        }
    }
}
