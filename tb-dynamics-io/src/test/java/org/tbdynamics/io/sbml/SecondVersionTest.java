package org.tbdynamics.io.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.standard;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.model.Demography;
import org.tbdynamics.model.Interpolation;
import org.tbdynamics.model.Jump;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Strata;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.simulation.Simulation;

/** Version 2 of the annotation. Its files were written once. Never write them again: users' files will not be. */
class SecondVersionTest {
    private static final String FIRST = "sbml\" version=\"1\"";
    private static final String SECOND = "sbml\" version=\"2\"";
    private static final Strata AGE = Strata.byAge(0, 5, 15).shares(0.1, 0.2, 0.7);
    private static final Demography TOWN = Demography.of(
            "Town",
            new double[] {0, 5, 15},
            new double[] {0, 5},
            new double[][] {{500, 900, 4000}, {520, 950, 4100}},
            new double[][] {{0.01, 0.002, 0.02}},
            new double[] {110});
    private static final TimeSeries RISK = TimeSeries.of(new double[] {0, 4}, new double[] {0.4, 0.2});
    private static final Jump ROUND = Jump.named("round").when("t >= 1").set("E", "E / 2");

    @Test
    void theFilesGiveTheModelsThatWereStoredAndMeanWhatTheySpellOut() throws IOException {
        for (Map.Entry<String, Model> file : files().entrySet()) {
            String xml = Files.readString(Path.of("src/test/resources", file.getKey()));
            SbmlModel stored = Sbml.parse(xml);
            assertThat(stored.warnings()).isEmpty();
            // How a scenario spells its definitions may change, but not what a stored one does with its parameter.
            assertThat(Internals.blueprint(stored.model()))
                    .usingRecursiveComparison()
                    .ignoringFields("definitions")
                    .isEqualTo(Internals.blueprint(file.getValue()));
            assertThat(end(stored.model().with("r", 1)))
                    .containsExactly(end(file.getValue().with("r", 1)), within(1e-4));
            RoundTripTest.assertSameRun(stored.model(), Sbml.parse(RoundTripTest.withoutAnnotation(xml)), 5);
            assertThat(StoredFormatTest.words(Sbml.toXml(file.getValue()))).isEqualTo(StoredFormatTest.words(xml));
        }
    }

    /** The flows of equations are recovered at each reading, and must go on giving the same R0. */
    @Test
    void storedEquationsKeepTheirNewInfections() {
        Model model = Sbml.read(Path.of("src/test/resources/stored-version-2-equations.xml"))
                .model();
        double r0 = 3 * (0.1 + 0.9 * Math.pow(0.8 / 0.82, 2)) / 1.02;
        assertThat(NextGeneration.of(model).r0()).isCloseTo(r0, within(1e-12));
    }

    @Test
    void allOfItSurvivesJavaSerialisation() throws IOException, ClassNotFoundException {
        for (Model model : files().values()) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
                out.writeObject(model);
            }
            Model copy = (Model) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
            assertThat(Sbml.toXml(copy)).isEqualTo(Sbml.toXml(model));
        }
    }

    @Test
    void eachNewWordNeedsVersion2AndIsRefusedInVersion1() {
        Map.of(
                        "a counter", seis().counter("C").build(),
                        "an equation", printed().build(),
                        "Erlang stages", seis().stages("E", 2).jump(ROUND).build(),
                        "unitsPerYear", seis().build().stratify(AGE.unitsPerYear(12)),
                        "a demography", seis().build().stratify(AGE.demography(TOWN)),
                        "a table by stratum",
                                seis().build()
                                        .stratify(AGE.multiply("k", List.of(RISK, RISK, RISK), Interpolation.STEP)),
                        "an expression by stratum", seis().build().stratify(AGE.multiply("k", "r", "1", "1")),
                        "reciprocal mixing",
                                seis().build()
                                        .stratify(AGE.mixing(new double[][] {{1, 2, 3}, {1, 2, 3}, {1, 2, 3}})
                                                .reciprocal()),
                        "priority", seis().jump(ROUND.priority("k")).build(),
                        "cancellable", seis().jump(ROUND.cancellable()).build())
                .forEach((word, model) -> Documents.assertRefused(
                        assertComesBack(model, SECOND).replace(SECOND, FIRST), word, "needs version 2"));
        assertComesBack(seis().jump(ROUND.when("I > 45")).build(), SECOND);
    }

    @Test
    void whatVersion1CanHoldIsWrittenInIt() {
        List.of(
                        seis().stages("E", 1).jump(ROUND).build(),
                        seis().build().stratify(AGE.unitsPerYear(1).ageing("k", "0.2")),
                        seis().build().stratify(AGE).toBuilder()
                                .removeFlow("ageing")
                                .build(),
                        seis().build().stratify(AGE).toBuilder()
                                .transition("S_0_4", "S_15plus", "k")
                                .replacing("ageing")
                                .build(),
                        stacked(seis().build()))
                .forEach(model -> assertComesBack(model, FIRST));
    }

    @Test
    void aStackedScenarioKeepsItsParameterInAFile() {
        Model model = stacked(seis().build());
        Model back = Sbml.parse(Sbml.toXml(model)).model();
        assertThat(end(back.with("r", 2)))
                .containsExactly(end(stacked(seis().build().with("r", 2))));
    }

    @Test
    void theAmountInAStageCanBeEdited() {
        String xml = Sbml.toXml(seis().stages("E", 2).build());
        Model edited = Sbml.parse(xml.replace("initialAmount=\"300\"", "initialAmount=\"7\""))
                .model();
        assertThat(edited.initialState().toArray()).containsExactly(5000, 7, 0, 40);
    }

    private static String assertComesBack(Model model, String version) {
        String xml = Sbml.toXml(model);
        Model back = Sbml.parse(xml).model();
        assertThat(xml).contains(version);
        assertThat(Sbml.toXml(back)).isEqualTo(xml);
        assertThat(end(back)).containsExactly(end(model));
        RoundTripTest.assertSameRun(model, Sbml.parse(RoundTripTest.withoutAnnotation(xml)), 5);
        return xml;
    }

    private static double[] end(Model model) {
        return Simulation.of(model).until(5).finalState().toArray();
    }

    static Map<String, Model> files() {
        return Map.of(
                "stored-version-2.xml",
                staged(),
                "stored-version-2-equations.xml",
                printed().counter("C").equation("C", "k * E").stages("E", 2).build(),
                "stored-version-2-demography.xml",
                seis().build()
                        .stratify(AGE.demography(TOWN)
                                .values("k", List.of(RISK, RISK, RISK), Interpolation.LINEAR)
                                .infectiousness("r / 2", "1", "1")
                                .mixing(new String[][] {{"1", "r", "2"}, {"1", "2", "3"}, {"0.5", "1", "4"}})
                                .reciprocal()));
    }

    private static ModelBuilder printed() {
        return Model.builder("as printed")
                .compartments("S", "E", "I")
                .parameter("k", 0.4)
                .parameter("r", 0.8)
                .parameter("p", 0.1)
                .parameter("mu", 0.02)
                .equation("I", "p * 3 * S * I / N + k * E - (r + mu + 0.2) * I")
                .equation("E", "(1 - p) * 3 * S * I / N - (k + mu) * E")
                .equation("S", "100 + r * I - S * (3 * I / N + mu)")
                .initial("S", 5000)
                .initial("I", 40);
    }

    private static Model staged() {
        return stacked(seis()
                .stages("E", 3)
                .reservoir("on")
                .counter("C")
                .shedding("E", "C", "k")
                .counter("D")
                .transition("I", "D", "0.2")
                .outflow("I", "0.5 * on")
                .jump(Jump.named("alert").when("I > 45").set("on", "1").priority("1 + k"))
                .jump(Jump.named("new year").when("t >= 2").set("C", "0").cancellable())
                .initial("E_stage2", "100 * k")
                .build()
                .stratify(AGE.ageing("k", "0.1").unitsPerYear(12))
                .toBuilder()
                .jump(Jump.named("round").when("t >= 3").set("E_0_4", "E_0_4 / 2 + 1"))
                .build());
    }

    private static Model stacked(Model model) {
        return Scenario.named("second")
                .from(3)
                .scale("r", 1.5)
                .applyTo(Scenario.named("first").ramp(1, 2).scale("r", 2).applyTo(model));
    }

    private static ModelBuilder seis() {
        return Model.builder("SEIS")
                .compartments("S", "E", "I")
                .parameter("k", 0.4)
                .parameter("r", 0.8)
                .inflow("S", "100")
                .infection("S", "E", standard("3", "I"))
                .transition("E", "I", "k")
                .transition("I", "S", "r")
                .mortality("0.02")
                .initial("S", 5000)
                .initial("E", 300)
                .initial("I", 40);
    }
}
