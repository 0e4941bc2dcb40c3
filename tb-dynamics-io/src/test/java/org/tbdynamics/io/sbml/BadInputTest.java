package org.tbdynamics.io.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tbdynamics.io.sbml.Documents.assertRefused;
import static org.tbdynamics.io.sbml.Documents.event;
import static org.tbdynamics.io.sbml.Documents.level3;
import static org.tbdynamics.io.sbml.Documents.list;
import static org.tbdynamics.io.sbml.Documents.parameters;
import static org.tbdynamics.io.sbml.Documents.rate;
import static org.tbdynamics.io.sbml.Documents.reaction;
import static org.tbdynamics.io.sbml.Documents.rule;
import static org.tbdynamics.io.sbml.Documents.species;
import static org.tbdynamics.io.sbml.Documents.start;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tbdynamics.TbDynamicsException;

class BadInputTest {
    private static final String SOUND = level3(
            species(2, "A=1 B=0"),
            parameters("k=2 x=0"),
            list("Rules", rate("x", "(times k A)")),
            list("Reactions", reaction("R", "A", "B", "(times k A)")),
            list("Events", event("E", "(gt $time 1)", "B", "5")));

    @Test
    void unsupportedConstructsAreNamed() {
        assertRefused(withRule(rate("x", "($delay x 1)")), "line 3", "'delay'");
        assertRefused(withRule("<algebraicRule>{x}</algebraicRule>"), "algebraic rule");
        assertRefused(withRule(rate("x", "(gcd 4 6)")), "<gcd>");
        assertRefused(
                level3(
                        parameters("x=0"),
                        list(
                                "Events",
                                event("E", "(gt $time 1)", "x", "0")
                                        .replace("</trigger>", "</trigger><delay>{1}</delay>"))),
                "delay of event 'E'");
        assertRefused(
                level3(parameters("x=0"), list("Events", event("E", "(eq (sin $time) 0.5)", "x", "1"))),
                "'E'",
                "equality");
        assertRefused(SOUND.replace("id='R'", "id='R' fast='true'"), "fast reaction 'R'");
        assertRefused(
                SOUND.replace(
                        "<sbml ",
                        "<sbml xmlns:c='http://www.sbml.org/sbml/level3/version1/comp/version1' c:required='true' "),
                "required package 'comp'");
        assertRefused("<sbml xmlns='http://www.sbml.org/sbml/level1' level='1' version='2'/>", "Level 1");
        assertRefused("<html/>", "not SBML");
    }

    @Test
    void anOptionalPackageIsPassedOverOnlyIfDeclared() {
        String drawn = SOUND.replace("</model>", "<l:listOfLayouts/></model>")
                .replace("<sbml ", "<sbml xmlns:l='http://www.sbml.org/sbml/level3/version1/layout/version1' ");
        assertRefused(drawn, "'layout'");
        assertThat(Sbml.parse(drawn.replace("<sbml ", "<sbml l:required='false' "))
                        .model())
                .hasToString(Sbml.parse(SOUND).model().toString());
    }

    @Test
    void mistakesAreNotReadAsSomethingElse() {
        assertRefused(SOUND.replace("value='2'", "value='2,5'"), "line 3", "'2,5'");
        assertRefused(SOUND.replace("stoichiometry=", "stoichiometery="), "did you mean 'stoichiometry'");
        assertRefused(SOUND.replace("listOfRules", "listOfRule"), "<listOfRule>");
        assertRefused(SOUND.replace("boundaryCondition='false'", "boundaryCondition='yes'"), "true or false");
        assertRefused(SOUND.replace("id='x'", "id='A'"), "'A' is used twice");
        assertRefused(SOUND.replace("value='2'", ""), "'k' has no value");
        assertRefused(SOUND.replace("initialConcentration='1'", ""), "'A' has no initial value");
        assertRefused(SOUND.replace("<ci>k</ci>", "<ci>q</ci>"), "unknown identifier 'q'");
        assertRefused(SOUND.replace("variable='x'", "variable='A'"), "reactions change it too");
        assertRefused(SOUND.replace("value='0' constant='false'", "value='0' constant='true'"), "'x' is constant");
        assertRefused(SOUND.replaceAll("<kineticLaw>.*</kineticLaw>", ""), "no kinetic law");
        assertRefused(withRule(rate("x", "(divide 1 2 3)")), "<divide> cannot take 3");
        assertRefused(withRule(rule("x", "(plus x 1)")), "circular");
        assertRefused(
                level3(parameters("a b"), list("InitialAssignments", start("a", "b"), start("b", "a"))), "circular");
        assertRefused(SOUND.replace("</listOfRules>", "</listOfRule>"), "line 4", "malformed");
    }

    @Test
    void noEntityIsLoaded(@TempDir Path folder) throws IOException {
        Path other = Files.writeString(folder.resolve("other.txt"), "2");
        assertRefused(
                "<!DOCTYPE sbml [<!ENTITY e SYSTEM '" + other.toUri() + "'>]>"
                        + SOUND.replace("<cn>5</cn>", "<cn>&e;</cn>"),
                "DOCTYPE");
        assertRefused("<!DOCTYPE sbml SYSTEM '" + other.toUri() + "'>" + SOUND, "DOCTYPE");
    }

    @Test
    void sizeAndDepthAreLimited(@TempDir Path folder) throws IOException {
        assertRefused(
                SOUND.replace("<cn>5</cn>", "<apply><abs/>".repeat(5000) + "<cn>5</cn>" + "</apply>".repeat(5000)),
                "nested more than");
        assertThat(Sbml.parse(SOUND.replace(
                                "<cn>5</cn>",
                                "<apply><plus/><cn>1</cn>".repeat(580) + "<cn>5</cn>" + "</apply>".repeat(580)))
                        .model()
                        .jumps())
                .hasSize(1);
        String doubling = IntStream.range(1, 60)
                .mapToObj(i -> "<functionDefinition id='f" + i + "'>{(lambda (bvar x) (plus (@f" + (i - 1) + " x) (@f"
                        + (i - 1) + " x)))}</functionDefinition>")
                .collect(Collectors.joining());
        for (String[] first : new String[][] {{"x", "too large"}, {"(@f59 x)", "calls itself"}}) {
            assertRefused(
                    level3(
                            list(
                                    "FunctionDefinitions",
                                    "<functionDefinition id='f0'>{(lambda (bvar x) " + first[0]
                                            + ")}</functionDefinition>",
                                    doubling),
                            parameters("x=1"),
                            list("Rules", rate("x", "(@f59 x)"))),
                    first[1]);
        }
        Path large = folder.resolve("large.xml");
        try (RandomAccessFile file = new RandomAccessFile(large.toFile(), "rw")) {
            file.setLength(XmlReader.MAX_BYTES + 1);
        }
        assertThatThrownBy(() -> Sbml.read(large)).hasMessageContaining("100 MB");
        assertThatThrownBy(() -> Sbml.read(folder.resolve("absent.xml"))).hasMessageContaining("no such file");
    }

    @Test
    void theMarkedEncodingIsFollowed(@TempDir Path folder) throws IOException {
        String named = SOUND.replace("id='m'", "name='Côte'");
        for (String charset : List.of("UTF-8", "UTF-16", "windows-1252")) {
            String text = (charset.equals("UTF-8") ? "\uFEFF" : "") + "<?xml version='1.0' encoding='" + charset
                    + "'?>\r\n" + named;
            assertThat(Sbml.read(Files.writeString(folder.resolve("m.xml"), text, Charset.forName(charset)))
                            .model()
                            .name())
                    .isEqualTo("Côte");
        }
    }

    @Test
    void aDamagedFileIsReadOrRefusedButNeverCrashes() {
        SplittableRandom random = new SplittableRandom(3);
        Pattern part =
                Pattern.compile(" \\w+='[^']*'|<\\w+[^<>]*/>|<(\\w+)[^<>]*>.*?</\\1>|(?<=')\\w+(?=')|(?<=>)\\w+(?=<)");
        Matcher parts = part.matcher(SOUND);
        int refused = 0;
        for (int round = 0; round < 400; round++) {
            if (parts.find(random.nextInt(SOUND.length()))) {
                String replacement = List.of("", parts.group() + parts.group(), "A", "-1", "C", "R", "INF", "NaN")
                        .get(random.nextInt(8));
                try {
                    Sbml.parse(SOUND.substring(0, parts.start()) + replacement + SOUND.substring(parts.end()))
                            .nonNegative();
                } catch (TbDynamicsException e) {
                    assertThat(e.getMessage()).doesNotContain("null", "Exception");
                    refused++;
                }
            }
        }
        assertThat(refused).isBetween(100, 390);
    }

    private static String withRule(String rule) {
        return level3(parameters("x=0"), list("Rules", rule));
    }
}
