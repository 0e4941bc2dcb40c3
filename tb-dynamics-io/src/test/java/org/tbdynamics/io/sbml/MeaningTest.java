package org.tbdynamics.io.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.io.sbml.Documents.event;
import static org.tbdynamics.io.sbml.Documents.level3;
import static org.tbdynamics.io.sbml.Documents.list;
import static org.tbdynamics.io.sbml.Documents.parameters;
import static org.tbdynamics.io.sbml.Documents.rate;
import static org.tbdynamics.io.sbml.Documents.reaction;
import static org.tbdynamics.io.sbml.Documents.read;
import static org.tbdynamics.io.sbml.Documents.rule;
import static org.tbdynamics.io.sbml.Documents.species;
import static org.tbdynamics.io.sbml.Documents.start;
import static org.tbdynamics.io.sbml.Documents.value;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tbdynamics.model.Model;
import org.tbdynamics.simulation.Simulation;

/** Parts of the specification that the public cases at hand do not reach, against closed forms. */
class MeaningTest {
    private static final Offset<Double> CLOSE = within(1e-7);

    @Test
    void aGrowingCompartmentDilutesUnlessARuleGivesTheConcentration() {
        SbmlModel file = read(
                species(2, "A=3 B=3 D=3 F"),
                parameters("r"),
                list("Rules", rate("C", "1"), rate("B", "0.5"), rule("F", "7"), rule("r", "($rateOf A)")),
                list("Reactions", reaction("R", "", "D", "1")));
        assertThat(value(file, "A", 4)).isCloseTo(6, CLOSE);
        assertThat(value(file, "[A]", 4)).isCloseTo(1, CLOSE);
        assertThat(value(file, "B", 4)).isCloseTo(30, CLOSE);
        assertThat(value(file, "[D]", 4)).isCloseTo(10.0 / 6, CLOSE);
        assertThat(value(file, "F + [F]", 4)).isCloseTo(49, CLOSE);
        assertThat(value(file, "r", 4)).isCloseTo(-6.0 / 36, CLOSE);
    }

    @Test
    void concentrationsInACompartmentWithoutDimensionsAreAmounts() {
        SbmlModel file = Sbml.parse(level3(
                        species(1, "I=100").replace("size='1.0' constant='false'", "spatialDimensions='0' size='1'"),
                        list("Reactions", reaction("R", "I", "", "(times 0.5 I)")))
                .replace("level3/version2/core' level='3' version='2'", "level2/version4' level='2' version='4'"));
        assertThat(value(file, "I", 1)).isCloseTo(100 * Math.exp(-0.5), within(1e-5));
        assertThat(file.warnings()).anyMatch(warning -> warning.matches(".*'C' has no dimensions.*amounts"));
    }

    @Test
    void conversionFactorsAndStoichiometriesScaleAReaction() {
        String xml = level3(
                        species(1, "A=0 B=0"),
                        parameters("f=3 g=5 r"),
                        list("Rules", rate("n", "1"), rule("r", "(plus R ($rateOf B))")),
                        list("Reactions", reaction("R", "A", "2*B", "0.5")))
                .replace("<model ", "<model conversionFactor='f' ")
                .replace("id='B'", "id='B' conversionFactor='g'")
                .replace("species='B'", "species='B' id='n'");
        SbmlModel file = Sbml.parse(xml);
        assertThat(value(file, "A", 2)).isCloseTo(-3, CLOSE);
        assertThat(value(file, "B", 2)).isCloseTo(0.5 * 5 * (2 * 2 + 2), CLOSE);
        assertThat(value(file, "r", 2)).isCloseTo(0.5 + 0.5 * 5 * 4, CLOSE);
    }

    @Test
    void levelTwoHasFormulasForStoichiometries() {
        String xml = level3(
                        species(1, "A=0"),
                        list(
                                "Reactions",
                                reaction("R", "", "A", "2")
                                        .replace(
                                                "stoichiometry='1' species='A'/>",
                                                "species='A'>" + "<stoichiometryMath>{$time}"
                                                        + "</stoichiometryMath></speciesReference>")))
                .replace("level3/version2/core' level='3' version='2'", "level2/version4' level='2' version='4'");
        assertThat(value(Sbml.parse(xml), "A", 3)).isCloseTo(9, CLOSE);
    }

    @Test
    void initialAssignmentsFollowChangedValues(@TempDir Path folder) throws IOException {
        String xml = level3(
                species(2, "S I=5"),
                parameters("total=100 half"),
                list("InitialAssignments", start("half", "(divide S 2)"), start("S", "(minus total I)")),
                list("Reactions", reaction("R", "S", "I", "1")));
        SbmlModel file = Sbml.parse(xml);
        assertThat(value(file, "half", 3)).isEqualTo(47.5);
        assertThat(file.model().with("total", 50).initialState().value("S")).isEqualTo(90);
        Path path = Files.writeString(folder.resolve("m.xml"), xml);
        assertThat(value(Sbml.read(path, Map.of("I", 40.0)), "[S]", 0)).isEqualTo(80);
        assertThat(value(Sbml.read(path, Map.of("[I]", 40.0, "C", 10.0)), "S", 0))
                .isEqualTo(600);
        assertThatThrownBy(() -> Sbml.read(path, Map.of("totl", 1.0))).hasMessageContaining("did you mean 'total'");
    }

    @Test
    void idsThatTheBuilderReservesKeepTheirMeaning() {
        SbmlModel file = read(
                species(1, "t=1 exp=0"),
                parameters("N=0 t_=3 if y R_k=100"),
                list("Rules", rule("if", "(plus t $time t_)"), rule("y", "(divide 1 N)")),
                list(
                        "Reactions",
                        reaction("R", "t", "exp", "(times k t)")
                                .replace(
                                        "</kineticLaw>",
                                        list("LocalParameters", "<localParameter id='k' value='2'/>")
                                                + "</kineticLaw>")));
        assertThat(value(file, "t", 1)).isCloseTo(Math.exp(-2), CLOSE);
        assertThat(value(file, "if - exp(0) * t", 1)).isCloseTo(4, CLOSE);
        assertThat(value(file, "y", 1)).isInfinite();
        assertThat(file.names())
                .containsEntry("t", "t__")
                .containsEntry("R.k", "R_k_")
                .containsEntry("N", "N");
    }

    @Test
    void eventsOnParametersBecomeStepsInWhicheverOrderTheyFall() {
        Model model = read(
                        parameters("x=0 k=1 a=2 b=5"),
                        list("Rules", rate("x", "k")),
                        list(
                                "Events",
                                event("A", "(geq $time a)", "k", "10"),
                                event("B", "(and (lt b $time) (lt $time 8))", "k", "100")))
                .model();
        assertThat(model.jumps()).isEmpty();
        ToDoubleFunction<Model> end =
                variant -> Simulation.of(variant).until(10).finalState().value("x");
        assertThat(end.applyAsDouble(model)).isCloseTo(2 + 30 + 500, CLOSE);
        assertThat(end.applyAsDouble(model.with("a", 7))).isCloseTo(5 + 200 + 30, CLOSE);
        assertThat(end.applyAsDouble(model.with("a", 0).with("b", 9))).isCloseTo(10, CLOSE);
    }

    @Test
    void stepsAndJumpsAgreeOnRandomEvents() {
        SplittableRandom random = new SplittableRandom(8);
        for (int round = 0; round < 40; round++) {
            String events = IntStream.range(0, 4)
                    .mapToObj(i -> {
                        String bound = "(" + List.of("gt", "geq", "eq").get(random.nextInt(3)) + " $time "
                                + List.of("0", "1", "2", "a", "b").get(random.nextInt(5)) + ")";
                        return event(
                                "e" + i,
                                random.nextBoolean()
                                        ? bound
                                        : "(and " + bound + " (leq $time " + random.nextInt(4) + "))",
                                "k",
                                "" + (i + 2));
                    })
                    .collect(Collectors.joining());
            String declared = parameters("k=1 x=0 a=" + random.nextInt(-1, 4) + " b=" + random.nextInt(4))
                    + list("Rules", rate("x", "k"));
            Model steps = read(declared, list("Events", events)).model();
            Model jumps = read(declared, list("Events", events + event("idle", "(gt $time 99)", "x", "0")))
                    .model();
            assertThat(steps.jumps()).isEmpty();
            assertThat(jumps.jumps()).hasSize(5);
            assertThat(Simulation.of(steps).until(4).run().series("k", 8))
                    .as(events)
                    .isEqualTo(Simulation.of(jumps).until(4).run().series("k", 8));
        }
    }

    @Test
    void anEventSetsAConcentrationAndFiresAtTheStartOnlyIfArmed() {
        String xml = level3(species(2, "A=1"), list("Events", event("E", "(geq $time 0)", "A", "(plus A 4)")));
        assertThat(value(Sbml.parse(xml), "A", 1)).isEqualTo(2);
        assertThat(value(Sbml.parse(xml.replace("initialValue='true'", "initialValue='false'")), "A", 0))
                .isEqualTo(10);
        assertThat(value(
                        read(parameters("x=1"), list("Events", event("E", "(lt (sin $time) 0)", "x", "(times 2 x)"))),
                        "x",
                        20))
                .isEqualTo(8);
    }

    @Test
    void simultaneousEventsFollowTheirPrioritiesAndTheirChoiceOfValues() {
        String xml = level3(
                parameters("x=1"),
                list(
                        "Events",
                        event("A", "(geq $time 1)", "x", "(plus x 3)")
                                .replace("</trigger>", "</trigger><priority>{1}</priority>"),
                        event("B", "(geq $time 1)", "x", "(times x 10)")
                                .replace("</trigger>", "</trigger><priority>{2}</priority>")));
        assertThat(value(Sbml.parse(xml), "x", 1)).isEqualTo(4);
        assertThat(value(Sbml.parse(xml.replace("Time='true'", "Time='false'")), "x", 1))
                .isEqualTo(13);
    }

    @Test
    void tinyAmountsThatStartAtZeroKeepTheirDigits() {
        SbmlModel file = read(
                species(1e-18, "A=0"), list("Reactions", reaction("R", "", "A", "(times C (minus 1 (times A A)))")));
        assertThat(value(file, "[A]", 3)).isCloseTo(Math.tanh(3), CLOSE);
    }

    @Test
    void aBrokenConstraintEndsTheRun() {
        SbmlModel file = read(
                parameters("x=0"),
                list("Rules", rate("x", "-1")),
                list("Constraints", "<constraint>{(geq x -2)}</constraint>"));
        assertThat(value(file, "x", 1)).isCloseTo(-1, CLOSE);
        assertThatThrownBy(() -> value(file, "x", 3)).hasMessageContaining("'x >= -2' is broken");
    }

    @Test
    void whatHadToBeAssumedIsSaid() {
        String xml = level3(species(1, "A=1"), list("Reactions", reaction("R", "A", "", "A")))
                .replace("size='1.0'", "")
                .replace("stoichiometry='1'", "");
        assertThat(Sbml.parse(xml).warnings())
                .hasSize(2)
                .anyMatch(warning -> warning.contains("no size"))
                .anyMatch(warning -> warning.contains("stoichiometry"));
    }

    @Test
    void flagsThatLevelThreeRequiresAreNotAssumedInSilence() {
        String xml = level3(species(2, "A=1"), list("Events", event("E", "(geq $time 0)", "A", "5")));
        assertThat(Sbml.parse(xml).warnings()).isEmpty();
        for (String flag :
                List.of("hasOnlySubstanceUnits", "boundaryCondition", "useValuesFromTriggerTime", "initialValue")) {
            assertThat(Sbml.parse(xml.replaceAll(flag + "='\\w+'", "")).warnings())
                    .singleElement()
                    .asString()
                    .contains(flag);
        }
    }

    @Test
    void onlyTheLatestVersionMayLeaveOutAFormula() {
        String rule = level3(parameters("x=1"), list("Rules", "<rateRule variable='x'/>"));
        String event = level3(parameters("x=1"), list("Events", event("E", "(gt $time 0)", "x", "5")))
                .replaceAll("<trigger.*</trigger>", "");
        assertThat(value(Sbml.parse(rule), "x", 1)).isEqualTo(1);
        assertThat(value(Sbml.parse(event), "x", 1)).isEqualTo(1);
        for (String older :
                List.of("level3/version1/core' level='3' version='1'", "level2/version4' level='2' version='4'")) {
            String latest = "level3/version2/core' level='3' version='2'";
            Documents.assertRefused(rule.replace(latest, older), "line 3", "<rateRule> lacks its <math>");
            Documents.assertRefused(event.replace(latest, older), "<event> lacks its <trigger>");
        }
    }

    @Test
    void constantsWrittenAsRulesAreParametersOrFollowThem(@TempDir Path folder) throws IOException {
        String xml = level3(
                species(2, "A=1 B"),
                parameters("life mu twice share timed moving"),
                list("InitialAssignments", start("share", "(divide 1 4)")),
                list(
                        "Rules",
                        rule("twice", "(times 2 mu)"),
                        rule("mu", "(divide 1 life)"),
                        rule("life", "(times 7 10)"),
                        rule("B", "(plus 1 2)"),
                        rule("timed", "(times mu $time)"),
                        rule("moving", "(times mu A)")),
                list("Reactions", reaction("R", "A", "", "(times twice share A C)")));
        SbmlModel file = Sbml.parse(xml);
        assertThat(file.model().parameter("life").value()).isEqualTo(70);
        assertThat(file.model().parameter("share").value()).isEqualTo(0.25);
        assertThat(value(file, "B", 1)).isEqualTo(6);
        assertThat(value(file, "timed + moving", 7)).isCloseTo(0.1 + Math.exp(-0.05) / 70, CLOSE);
        assertThat(Simulation.of(file.model().with("life", 5)).until(10).run().value("A", 10))
                .isCloseTo(2 * Math.exp(-1), CLOSE);
        Path path = Files.writeString(folder.resolve("m.xml"), xml);
        SbmlModel set = Sbml.read(path, Map.of("mu", 0.2, "[B]", 5.0));
        assertThat(set.model().parameter("mu").value()).isEqualTo(0.2);
        assertThat(value(set, "A + B", 10)).isCloseTo(2 * Math.exp(-1) + 10, CLOSE);
        for (String varying : List.of("timed", "moving")) {
            assertThatThrownBy(() -> Sbml.read(path, Map.of(varying, 1.0))).hasMessageContaining("cannot be set");
        }
    }
}
