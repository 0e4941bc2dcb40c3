package org.tbdynamics.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tbdynamics.io.sbml.Sbml;
import org.tbdynamics.model.Incidence;
import org.tbdynamics.model.Jump;
import org.tbdynamics.model.Model;

/** The model's R0 is beta / gamma = 1.5, and 2.25 if it is frozen at t = 0. */
class PeriodCommandTest {
    private String file = "";

    @BeforeEach
    void writeTheModel(@TempDir Path folder) {
        Path path = folder.resolve("seasonal.xml");
        Sbml.write(
                Model.builder("SIS")
                        .compartments("S", "I")
                        .parameter("beta", 3)
                        .parameter("gamma", 2)
                        .initial("S", 99)
                        .initial("I", 1)
                        .infection("S", "I", Incidence.standard("beta * (1 + 0.5 * cos(6.283185307179586 * t))", "I"))
                        .transition("I", "S", "gamma")
                        .build(),
                path);
        file = path.toString();
    }

    @Test
    void analyzeGivesThePeriodicR0() {
        Invocation.of("analyze", file).assertFailed("--period T");
        Invocation.of("analyze", file, "--period", "0.7").assertFailed("does not repeat");
        Invocation.of("analyze", file, "--period", "1", "--frozen-at", "0").assertFailed("not both");
        JsonObject result =
                Invocation.of("analyze", file, "--period", "1", "--json").json();
        assertThat(result.get("r0").getAsDouble()).isCloseTo(1.5, within(1e-10));
        assertThat(result.get("floquetMultiplier").getAsDouble()).isCloseTo(Math.E, within(1e-9));
        assertThat(result.getAsJsonObject("elasticities").get("gamma").getAsDouble())
                .isCloseTo(-1, within(1e-7));
        assertThat(result.get("equilibria").isJsonNull()).isTrue();
    }

    @Test
    void aReportIsPeriodicOrFrozen() {
        assertThat(Invocation.of("report", file, "--period", "1", "--until", "3")
                        .success())
                .contains("<strong>1.5</strong>", "Floquet multiplier", "Periodic R₀");
        assertThat(Invocation.of("report", file, "--frozen-at", "0", "--until", "3")
                        .success())
                .contains("<strong>2.25</strong>", "Frozen at t = 0");
        Invocation.of("report", file, "--period", "0.7").assertFailed("does not repeat");
    }

    @Test
    void aCounterThatDependsOnTimeNeedsNoPeriod() {
        Model constant = Sbml.read(Path.of(file)).model().frozenAt(0);
        Sbml.write(
                constant.toBuilder()
                        .counter("cost")
                        .shedding("I", "cost", "exp(-0.03 * t)")
                        .build(),
                Path.of(file));
        JsonObject result = Invocation.of("analyze", file, "--json").json();
        assertThat(result.get("r0").getAsDouble()).isCloseTo(2.25, within(1e-12));
        assertThat(result.getAsJsonArray("equilibria")).hasSize(2);
        assertThat(Invocation.of("report", file).success()).contains("The equilibria along");
    }

    @Test
    void aReportAdvisesOptionsAndNotMethods() {
        assertThat(Invocation.of("report", file, "--until", "3").success())
                .contains("--period T gives", "--frozen-at T holds")
                .doesNotContain("period(T)", "frozenAt");
    }

    @Test
    void freezingIsAdvisedOnlyWhereItWorks() {
        Model constant = Sbml.read(Path.of(file)).model().frozenAt(0);
        for (String condition : List.of("I > 5", "t >= 5")) {
            Jump jump = Jump.named("response").when(condition);
            Sbml.write(constant.toBuilder().jump(jump.set("I", "I / 2")).build(), Path.of(file));
            Invocation.of("analyze", file).assertFailed("--frozen-at T");
            Model switched = constant.toBuilder()
                    .reservoir("alert")
                    .transition("I", "S", "alert")
                    .named("tracing")
                    .jump(jump.set("alert", "1"))
                    .build();
            Sbml.write(switched, Path.of(file));
            assertThat(Invocation.of("analyze", file).err()).isNotEmpty().doesNotContain("frozen");
            assertThat(Invocation.of("report", file, "--until", "3").success()).doesNotContain("frozen");
        }
    }

    @Test
    void sensitivityLeavesTheFrequencyAlone() {
        Model model = Sbml.read(Path.of(file)).model().toBuilder()
                .parameter("pi", Math.PI)
                .transition("I", "S", "1 + sin(2 * pi * t)")
                .named("screening")
                .build();
        Sbml.write(model, Path.of(file));
        Invocation run = Invocation.of("sensitivity", file, "--samples", "20", "--period", "1");
        assertThat(run.out()).contains("beta", "gamma").doesNotContain("pi", "failed");
        assertThat(run.err()).contains("pi is not varied");
    }

    @Test
    void sensitivityTakesAPeriod() {
        Invocation.of("sensitivity", file, "--samples", "20").assertFailed("--period T");
        assertThat(Invocation.of("sensitivity", file, "--samples", "20", "--period", "1")
                        .success())
                .contains("PRCC of R0 with the period 1");
        Invocation.of("sensitivity", file, "--period", "1", "--outcome", "I@3").assertFailed("--period");
    }
}
