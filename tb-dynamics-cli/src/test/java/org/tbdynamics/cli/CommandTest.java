package org.tbdynamics.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandTest {
    @TempDir
    Path folder;

    @Test
    void listsModelsAndClaims() {
        assertThat(Invocation.line("models").success()).contains("drug-resistant", "as-printed", "Chen and Zhou");
        assertThat(Invocation.line("papers").success())
                .containsPattern("R0 +2.706 +2.70618 +reproduced")
                .containsPattern("R0 +2.8306 +3.09939 +underdetermined")
                .containsPattern("not identified +underdetermined, on altered equations");
    }

    @Test
    void analyzesAScenarioWithChanges() {
        JsonObject json = Invocation.line("analyze standard-seir --scenario extinction --set beta1=10 --set p=0 --json")
                .json();
        assertThat(json.get("r0").getAsDouble()).isCloseTo(10 * 4.5 / (14.6 * 14.2), within(1e-14));
        assertThat(Invocation.line("analyze vaccination").success()).contains("R0: 2.70618");
    }

    @Test
    void showsTheFormulaElasticitiesAndEquilibria() {
        JsonObject json = Invocation.line("analyze drug-resistant --json").json();
        assertThat(json.get("formula").getAsString()).startsWith("max(betaS");
        assertThat(json.getAsJsonObject("elasticities").get("betaS").getAsDouble())
                .isCloseTo(1, within(1e-12));
        assertThat(json.getAsJsonArray("strains")).hasSize(2);
        assertThat(json.getAsJsonArray("equilibria").asList().stream()
                        .map(point -> point.getAsJsonObject().get("stability").getAsString()))
                .containsExactly("unstable", "unstable", "stable");
        assertThat(Invocation.line("analyze migration-sveir").success())
                .contains("Equilibria (exhaustive search)", "4.15851");
        assertThat(Invocation.line("analyze standard-seir --set beta1=0 --json")
                        .json()
                        .get("elasticities")
                        .isJsonNull())
                .isTrue();
    }

    @Test
    void showsTheProofOfGlobalStability() {
        JsonObject json = Invocation.line("analyze migration-sveir --li-muldowney 50 --json")
                .json();
        JsonObject endemic = json.getAsJsonObject("globalStability").getAsJsonObject("endemic");
        assertThat(endemic.get("verdict").getAsString()).isEqualTo("PROVED");
        assertThat(endemic.getAsJsonObject("weights").keySet()).containsExactly("S", "V", "E", "I");
        assertThat(json.getAsJsonArray("liMuldowney")).hasSize(8);
        assertThat(Invocation.line("analyze vaccination").success()).contains("dV/dt =", "LaSalle");
    }

    @Test
    void writesTheTheoremsAsALatexDocument() {
        assertThat(Invocation.line("analyze migration-sveir --latex").success())
                .startsWith("\\documentclass")
                .containsSubsequence("Refuted: ", "\\begin{theorem}", "\\dot V", "\\end{proof}", "\\end{document}");
    }

    @Test
    void givesNoR0WhereInfectionIsImported() {
        JsonObject json = Invocation.line("analyze migration-sveir --json").json();
        assertThat(json.get("r0").isJsonNull()).isTrue();
        assertThat(json.get("r0IgnoringImports").getAsDouble()).isCloseTo(3.32148, within(1e-5));
        assertThat(Invocation.line("analyze migration-sveir --ignore-imports").err())
                .contains("imported infection is ignored");
    }

    @Test
    void writesAHeaderAndOneRowMoreThanTheSteps() {
        List<String> rows = Invocation.line(
                        "simulate age-environment --from 2000 --until 2010 --steps 4 --outputs" + " I,births,min(E,I)")
                .success()
                .lines()
                .toList();
        assertThat(rows).hasSize(6).startsWith("time,I,births,\"min(E,I)\"", "2000,3,0,3");
        assertThat(Arrays.stream(rows.get(5).split(","))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .containsExactly(new double[] {2010, 48.4557, 650, 48.4557}, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            analyze vacination; did you mean 'vaccination'
            analyze vaccination --scenario nope; unknown scenario
            analyze vaccination --set bta1=1; did you mean 'beta1'
            analyze vaccination --set r; a name and a number
            analyze vaccination --set r=-1; flow 'recovery'
            analyze vaccination --set r=NaN; finite
            analyze vaccination --set I=-1; initial value of I
            analyze migration-sveir --set p=0.9; omega + p + q + h <= 1
            simulate vaccination; --until
            simulate vaccination --until -1; before the start
            simulate vaccination --until 1 --steps 0; intervals
            simulate vaccination --until 1 --outputs Q; unknown output
            run Missing.java; no file
            analyse; analyze
            """)
    void badInputGivesOneClearError(String line, String phrase) {
        Invocation.line(line).assertFailed(phrase);
    }

    @Test
    void runsAFileWithItsArguments() throws IOException {
        assertThat(run("System.out.print(\"β\" + a[0]);").success()).isEqualTo("β--help");
    }

    @Test
    void pointsAtTheLineOfAFileThatFails() throws IOException {
        run("org.tbdynamics.model.Model.builder(\"m\").build();").assertFailed("A.java:2: model 'm'");
        run("nonsense;").assertFailed("A.java:2");
    }

    private Invocation run(String body) throws IOException {
        Path file = Files.writeString(
                folder.resolve("A.java"), "class A { public static void main(String[] a) {\n" + body + "} }");
        return Invocation.of("run", file.toString(), "--help");
    }

    @Test
    void intoCountsEveryFlowThatEntersACompartment() {
        List<String> rows = Invocation.line("simulate drug-resistant --until 2 --steps 1 --outputs into:S")
                .success()
                .lines()
                .toList();
        assertThat(Double.parseDouble(rows.get(2).split(",", -1)[1])).isCloseTo(2 * 15_880_550, within(1e-3));
        assertThat(Invocation.line("sensitivity drug-resistant --samples 20 --vary Lambda=5% --outcome into:S@0..2")
                        .success())
                .contains("into S from 0 to 2");
    }

    @Test
    void analyzeExplainsItsNamesAndItsZeros() {
        assertThat(Invocation.line("analyze standard-seir --set p=0").success())
                .contains("N = S + E + I + R", "Without effect: b, beta2.", "says nothing of the effect on R0: p.");
    }
}
