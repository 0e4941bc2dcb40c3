package org.tbdynamics.io.sbml;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tbdynamics.model.Flow;
import org.tbdynamics.model.Incidence;
import org.tbdynamics.model.Interpolation;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Strata;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.models.Models;

/** The files of version 1 were written once. Never write them again: users' files will not be. */
class StoredFormatTest {
    private static final List<String> FILES =
            List.of("stored-version-1.xml", "stored-version-1-strata.xml", "stored-version-1-signed.xml");

    /** The plain SBML in a file records what its annotation meant when it was written. */
    @Test
    void theAnnotationStillMeansWhatTheFileSpellsOut() throws IOException {
        for (String name : FILES) {
            SbmlModel stored = Sbml.parse(text(name));
            SbmlModel plain = Sbml.parse(RoundTripTest.withoutAnnotation(text(name)));
            assertThat(stored.warnings()).as(name).isEmpty();
            assertThat(stored.newInfections()).as(name).isNotEmpty();
            assertThat(plain.variables().stream().map(stored.names()::get))
                    .containsExactlyElementsOf(stored.model().compartments());
            RoundTripTest.assertSameRun(stored.model(), plain, 5);
        }
    }

    @Test
    void theFilesGiveTheModelsThatWereStored() throws IOException {
        List<Model> models = List.of(RoundTripTest.everyFeature(), RoundTripTest.stratified(), signed());
        for (int i = 0; i < models.size(); i++) {
            assertThat(Sbml.toXml(Sbml.parse(text(FILES.get(i))).model())).isEqualTo(Sbml.toXml(models.get(i)));
        }
    }

    /** Fails when a word of the format changes, and when the library gains one that no file holds. */
    @Test
    void whatIsWrittenTodayKeepsToTheWordsOfTheFiles() throws IOException {
        Set<String> frozen = new TreeSet<>();
        for (String name : FILES) {
            frozen.addAll(words(text(name)));
        }
        Set<String> written = new TreeSet<>();
        Stream.concat(
                        Stream.of(RoundTripTest.everyFeature(), RoundTripTest.stratified(), signed()),
                        Models.all().stream()
                                .flatMap(prebuilt ->
                                        prebuilt.scenarios().stream().limit(1).map(prebuilt::scenario)))
                .forEach(model -> written.addAll(words(Sbml.toXml(model))));
        assertThat(written).isEqualTo(frozen);
        assertThat(frozen)
                .filteredOn(word -> word.startsWith("flow kind="))
                .hasSize(EnumSet.complementOf(EnumSet.of(Flow.Kind.MOVEMENT)).size());
        assertThat(frozen)
                .filteredOn(word -> word.startsWith("parameter interpolation="))
                .hasSize(Interpolation.values().length);
    }

    @Test
    void extremeNumbersKeepEveryBit() throws IOException {
        Model model = Sbml.parse(text("stored-version-1-signed.xml")).model();
        assertThat(model.parameter("tiny").value()).isEqualTo(Double.MIN_VALUE);
        assertThat(model.parameter("huge").value()).isEqualTo(-Double.MAX_VALUE);
        assertThat(model.initialState().value("X")).isEqualTo(-(0.1 + 0.2));
    }

    /** Has what the other two files lack, the rest of the syntax of expressions included. */
    static Model signed() {
        TimeSeries table = TimeSeries.of(new double[] {-1, 2}, new double[] {0.2, 0.9});
        return Model.builder("signed")
                .allowNegative()
                .compartments("S", "I")
                .reservoir("X")
                .parameter("tiny", Double.MIN_VALUE)
                .parameter("huge", -Double.MAX_VALUE)
                .parameter("k", table, Interpolation.LINEAR)
                .parameter("r", 0.5)
                .define("N", "S + 2 * I")
                .define(
                        "λ",
                        "-2^2 + 2^3^0.5 - 8 / 4 / 2 - .5E0 + max(cos(t), exp(-t), 0.1) + (t < 1 || t != 7 && t == 9)")
                .constraint("S > -1")
                .infection("S", "I", Incidence.standard("2", "I"))
                .transition("I", "S", "r")
                .outflow("I", "k")
                .flow(null, "X", "λ")
                .flow("X", null, "X / 3")
                .initial("S", 90)
                .initial("I", 10)
                .initial("X", -(0.1 + 0.2))
                .build()
                .stratify(Strata.of("région", "a", "b")
                        .only("S", "I")
                        .shares(0.25, 0.75)
                        .values("k", 0.1, 0.3)
                        .values("r", 1, 2))
                .with("r_région_a", table, Interpolation.STEP);
    }

    private static String text(String name) throws IOException {
        return Files.readString(Path.of("src/test/resources", name));
    }

    static Set<String> words(String xml) {
        Set<String> words = new TreeSet<>();
        collect(new SbmlValidator(XmlReader.read(xml)).model.first("annotation").orElseThrow(), words);
        return words;
    }

    private static void collect(Xml element, Set<String> words) {
        element.attributes.forEach((key, value) -> words.add(
                element.name + " " + key + (key.matches("kind|form|interpolation|version") ? "=" + value : "")));
        element.children.forEach(child -> collect(child, words));
    }
}
