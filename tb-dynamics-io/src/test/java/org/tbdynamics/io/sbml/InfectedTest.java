package org.tbdynamics.io.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.io.sbml.Documents.event;
import static org.tbdynamics.io.sbml.Documents.list;
import static org.tbdynamics.io.sbml.Documents.parameters;
import static org.tbdynamics.io.sbml.Documents.rate;
import static org.tbdynamics.io.sbml.Documents.reaction;
import static org.tbdynamics.io.sbml.Documents.read;
import static org.tbdynamics.io.sbml.Documents.rule;
import static org.tbdynamics.io.sbml.Documents.species;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.model.Incidence;
import org.tbdynamics.model.Model;
import org.tbdynamics.reproduction.NextGeneration;

class InfectedTest {
    private static final List<String> INFECTED = List.of("E", "I");
    private static final String VALUES = "beta=0.03 p=0.25 k=0.4 r=0.7 mu=0.1 births=10";
    private static final double R0 = 0.03 * 100 * (0.25 + 0.75 * 0.4 / 0.5) / 0.8;

    @Test
    void reactionsWithCatalystsAndSharesGiveTheTextbookR0() {
        SbmlModel file = read(
                species(4, "S=20 E=0 I=1"),
                parameters(VALUES),
                list(
                        "Reactions",
                        reaction("turnover", "", "S", "(minus births (times mu S C))"),
                        reaction("contact", "S I", "0.75*E 1.25*I", "(times beta S I C C)"),
                        reaction("onset", "E", "I", "(times k E C)"),
                        reaction("death", "E", "", "(times mu E C)"),
                        reaction("removal", "I", "", "(times (plus r mu) I C)")));
        SbmlModel people = file.infected(INFECTED);
        assertThat(people.newInfections()).containsExactly("contact:S->I", "contact:S->E");
        assertThat(people.nextGeneration().r0()).isCloseTo(R0, within(1e-12));
        assertThat(Equilibria.of(people.model()).endemic().get(0).value("S")).isCloseTo(100 / R0, within(1e-8));
        RoundTripTest.assertSameRun(people.model(), file, 30);
        assertThatThrownBy(() -> Equilibria.of(file.model()).all()).hasMessageContaining("name the infected species");
        assertThatThrownBy(file::nextGeneration).hasMessageContaining("among S, E, I");
        assertThatThrownBy(() -> file.infected(List.of("I")).nextGeneration().r0())
                .hasMessageContaining("depend on E");
        assertThatThrownBy(() -> file.infected(List.of("J"))).hasMessageContaining("unknown species 'J'");
        assertThatThrownBy(() -> people.newInfections(List.of("removal")))
                .hasMessageContaining("cannot be a new infection");
    }

    @Test
    void flowsAreRecoveredFromBareEquations() {
        SbmlModel file = read(
                parameters("S=80 E=0 I=1 " + VALUES),
                list(
                        "Rules",
                        rate("S", "(minus births (times S (plus mu (times beta I))))"),
                        rate("E", "(minus (times (minus 1 p) beta S I) (times (plus k mu) E))"),
                        rate("I", "(plus (times k E) (times I (minus (times S p beta) (plus r mu))))")));
        SbmlModel people = file.infected(INFECTED);
        assertThat(people.newInfections()).containsExactlyInAnyOrder("S->E", "S->I");
        assertThat(people.nextGeneration().r0()).isCloseTo(R0, within(1e-12));
        RoundTripTest.assertSameRun(people.model(), file, 30);
    }

    @Test
    void anInfectionWrittenAsTwoReactionsIsOneFlow() {
        SbmlModel file = read(
                        species(1, "S=9 I=1"),
                        list(
                                "Reactions",
                                reaction("loss", "S", "", "(times 0.3 S I)"),
                                reaction("gain", "", "I", "(times I S 0.3)"),
                                reaction("cure", "I", "S", "I")))
                .infected(List.of("I"));
        assertThat(file.newInfections()).containsExactly("S->I");
        assertThat(file.nextGeneration().r0()).isCloseTo(3, within(1e-9));
    }

    @Test
    void anInfectionThatDrainsNoSpeciesIsPointedOut() {
        SbmlModel file = read(
                        species(1, "I=0.1"),
                        list(
                                "Reactions",
                                reaction("gain", "", "I", "(times 3 I (minus 1 I))"),
                                reaction("cure", "I", "", "I")))
                .infected(List.of("I"));
        assertThat(file.warnings()).singleElement().asString().contains("'gain", "drains no species");
        assertThatThrownBy(file::nextGeneration).hasMessageContaining("no new infection");
    }

    @Test
    void aFactorThatLessensInfectionIsNoWayBack() {
        String infection = "(times 3 S I (divide (minus 10 V) 1000))";
        SbmlModel file = read(
                parameters("S=100 I=0 V=4"),
                list(
                        "Rules",
                        rate("V", "(minus 4 V)"),
                        rate("S", "(minus (minus 100 S) " + infection + ")"),
                        rate("I", "(minus " + infection + " (times 0.5 I))")));
        assertThat(file.infected(List.of("I")).nextGeneration().r0()).isCloseTo(3.6, within(1e-9));
    }

    @Test
    void theChoiceOfNewInfectionsCanBeChanged() {
        SbmlModel file = read(
                        species(1, "S=1 I=0 M=1 W=0"),
                        list(
                                "Reactions",
                                reaction("bitten", "S", "I", "(times 3 S W)"),
                                reaction("fed", "M", "W", "(times 3 M I)"),
                                reaction("cured", "I", "S", "I"),
                                reaction("replaced", "W", "M", "W")))
                .infected(List.of("I", "W"));
        assertThat(file.nextGeneration().r0()).isCloseTo(3, within(1e-9));
        assertThat(file.newInfections(List.of("bitten")).nextGeneration().r0()).isCloseTo(9, within(1e-9));
        assertThat(file.toString()).contains("new infection bitten: S to I", "new infection fed: M to W");
    }

    @Test
    void aModelWithEventsHasAnR0OnceFrozen() {
        Model model = read(
                        species(1, "S=0.9 I=0.1"),
                        parameters("beta=3"),
                        list("Reactions", reaction("in", "S", "I", "(times beta S I)"), reaction("out", "I", "S", "I")),
                        list("Events", event("lockdown", "(gt $time 5)", "beta", "0.5")))
                .infected(List.of("I"))
                .model();
        assertThatThrownBy(() -> NextGeneration.of(model).r0()).hasMessageContaining("depends on time");
        assertThat(NextGeneration.of(model.frozenAt(0)).r0()).isCloseTo(3, within(1e-9));
        assertThat(NextGeneration.of(model.frozenAt(6)).r0()).isCloseTo(0.5, within(1e-9));
    }

    @Test
    void theOrderOfReactantsDoesNotChangeR0() {
        for (String reactants : List.of("S W", "W S")) {
            SbmlModel file = read(
                            species(1, "S=1 I=0 W=0"),
                            list(
                                    "Reactions",
                                    reaction("swallow", reactants, "I", "(times 0.5 S W)"),
                                    reaction("contact", "S", "I", "(times 0.25 S I)"),
                                    reaction("cure", "I", "S", "I"),
                                    reaction("shed", "", "W", "I"),
                                    reaction("growth", "", "W", "W"),
                                    reaction("decay", "W", "", "(times 2 W)")))
                    .infected(List.of("I", "W"));
            // A case sheds one unit, which is swallowed at the rate 0.5 and otherwise lost at the net rate 1.
            assertThat(file.nextGeneration().r0()).isCloseTo(0.25 + 0.5 / 1.5, within(1e-9));
            assertThat(file.warnings()).anyMatch(warning -> warning.contains("also uses up W"));
        }
    }

    @Test
    void aReactionThatOnlyMovesTheInfectedOnCanBeLeftOut() {
        SbmlModel file = read(
                        species(1, "S=1 I=0 H=0 B=1"),
                        list(
                                "Reactions",
                                reaction("contact", "S", "I", "(times 3 S I)"),
                                reaction("admit", "I B", "H", "(times I B)"),
                                reaction("cure", "I", "S", "I"),
                                reaction("leave", "H", "S B", "H")))
                .infected(List.of("I", "H"));
        assertThat(file.warnings()).singleElement().asString().contains("admit:B->H", "also uses up I");
        assertThat(file.newInfections(List.of("contact")).nextGeneration().r0()).isCloseTo(1.5, within(1e-9));
    }

    @Test
    void aNetRateIsTakenApartHoweverItIsWritten() {
        // Each is S' = -3 S I + 2 I, with half of the cures in a net rate.
        String net = rule("u", "(minus (times 1.5 S I) (times 0.5 I))") + rule("v", "(times 2 u)");
        String cure = reaction("cure", "I", "S", "I");
        List<SbmlModel> files = List.of(
                read(
                        species(1, "S=0.9 I=0.1"),
                        parameters("u v"),
                        list("Rules", net),
                        list("Reactions", reaction("net", "S", "I", "v"), cure)),
                read(
                        parameters("S=0.9 I=0.1 u v"),
                        list("Rules", net, rate("S", "(minus I v)"), rate("I", "(minus v I)"))),
                read(
                        species(1, "S=0.9 I=0.1"),
                        list(
                                "Reactions",
                                reaction("back", "I", "S", "(minus I (times S I))"),
                                reaction("contact", "S", "I", "(times 2 S I)"),
                                cure)));
        for (SbmlModel file : files) {
            SbmlModel people = file.infected(List.of("I"));
            assertThat(people.nextGeneration().r0()).isCloseTo(1.5, within(1e-9));
            RoundTripTest.assertSameRun(people.model(), file, 3);
        }
    }

    @Test
    void anR0ThatWouldMissCasesIsRefusedUntilTheInfectionsAreNamed() {
        // The general population is a constant, and only the vaccinated are a species. All told, R0 is 0.5 + 0.25.
        SbmlModel file = read(
                        species(1, "V=1 E=0 I=0"),
                        parameters("S=1"),
                        list(
                                "Reactions",
                                reaction("general", "", "E", "(times 0.5 S I)"),
                                reaction("breakthrough", "V", "E", "(times 0.25 V I)"),
                                reaction("onset", "E", "I", "E"),
                                reaction("cure", "I", "V", "I")))
                .infected(INFECTED);
        assertThatThrownBy(file::nextGeneration)
                .isInstanceOf(TbDynamicsException.class)
                .hasMessageContainingAll("would miss", "'general'", "breakthrough");
        assertThat(file.newInfections(List.of("breakthrough")).nextGeneration().r0())
                .isCloseTo(0.25 / (1 - 0.5), within(1e-9));
    }

    @Test
    void aStoredModelThatMayBeNegativeKeepsItsInfections() {
        Model model = Model.builder("vector")
                .allowNegative()
                .compartments("S", "I₂", "M", "W")
                .infection("S", "I₂", Incidence.bilinear("3", "W"))
                .transition("M", "W", "3 * I₂")
                .transition("I₂", "S", "1")
                .transition("W", "M", "1")
                .initial("S", 1)
                .initial("M", 1)
                .build();
        SbmlModel file = Sbml.parse(Sbml.toXml(model));
        assertThat(file.infected(List.of("I₂", "W")).nextGeneration().r0()).isCloseTo(9, within(1e-9));
        assertThat(file.nonNegative().newInfections()).containsExactly("S->I₂");
    }

    @Test
    void aForceWrittenAsOneLessTheChanceOfEscapeIsAnInfection() {
        String escape = "(divide 1 (plus 1 (times 0.5 I)))";
        for (String written : List.of(escape, "escape")) {
            SbmlModel file = read(
                    species(1, "S=1 I=0"),
                    parameters("escape"),
                    list("Rules", rule("escape", escape)),
                    list(
                            "Reactions",
                            reaction("home", "S", "I", "(times S (minus 1 " + written + "))"),
                            reaction("town", "S", "I", "(times 2 S I)"),
                            reaction("cure", "I", "S", "I")));
            assertThat(file.infected(List.of("I")).nextGeneration().r0()).isCloseTo(2.5, within(1e-9));
        }
    }
}
