package org.tbdynamics.reproduction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.force;
import static org.tbdynamics.model.Incidence.standard;
import static org.tbdynamics.reproduction.Invasion.Persistence.DEPENDS_ON_START;
import static org.tbdynamics.reproduction.Invasion.Persistence.DIES_OUT;
import static org.tbdynamics.reproduction.Invasion.Persistence.PERSISTS;
import static org.tbdynamics.reproduction.Invasion.Persistence.UNDECIDED;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Strata;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.testing.Textbook;

class InvasionTest {
    /** SIS strains with R0 = b1 and b2. Strain 2 takes over hosts of strain 1 at the relative rate s. */
    private static ModelBuilder closedPair() {
        return Model.builder("pair")
                .compartments("S", "I1", "I2")
                .parameter("b1", 4)
                .parameter("b2", 2)
                .parameter("s", 0)
                .parameter("a", 0)
                .infection("S", "I1", standard("b1", "I1"))
                .infection("S", "I2", standard("b2", "I2"))
                .infection("I1", "I2", standard("s * b2", "I2"))
                .transition("I1", "I2", "a")
                .named("amplification")
                .transition("I1", "S", "1")
                .transition("I2", "S", "1")
                .initial("S", 700)
                .initial("I1", 200)
                .initial("I2", 100);
    }

    private static final Model PAIR = closedPair().build();

    // spotless:off
    private static final Model TB_HIV = Model.builder("TB and HIV")
            .compartments("S", "LT", "IT", "R", "IH", "A", "LTH", "ITH", "RH", "AT")
            .parameter("beta1", 13).parameter("beta2", 0.06).parameter("del", 1.03).parameter("psi", 1.07)
            .define("lT", "beta1 * (IT + ITH + AT) / N")
            .define("lH", "beta2 * (IH + ITH + LTH + RH + 1.02 * (A + AT)) / N")
            .inflow("S", "430").mortality("1 / 70")
            .infection("S", "LT", force("lT")).infection("R", "LT", force("0.9 * lT"))
            .infection("IH", "ITH", force("psi * lT")).infection("RH", "LTH", force("1.1 * lT"))
            .infection("S", "IH", force("lH")).infection("R", "IH", force("lH"))
            .infection("IT", "ITH", force("del * lH"))
            .transition("LT", "IT", "1").transition("LT", "R", "2").transition("IT", "R", "1")
            .transition("IH", "A", "0.1").transition("A", "IH", "0.33")
            .transition("LTH", "ITH", "1.3").transition("LTH", "RH", "1").transition("ITH", "RH", "2")
            .transition("ITH", "AT", "0.25").transition("RH", "AT", "0.125").transition("AT", "ITH", "0.33")
            .outflow("IT", "0.1").outflow("ITH", "0.1").outflow("A", "0.3").outflow("AT", "0.33")
            .initial("S", 16500).initial("LT", 9250).initial("IT", 1250).initial("IH", 500)
            .build();
    // spotless:on

    private static double invasion(Model model, String compartment) {
        return NextGeneration.of(model).invasion(compartment);
    }

    private static List<Invasion.Persistence> fates(Model model) {
        return NextGeneration.of(model).invasions().stream()
                .map(Invasion::persistence)
                .toList();
    }

    /** Three SIS strains, each of which takes over the hosts of each other at its own relative rate. */
    private static Model triple() {
        ModelBuilder builder = Model.builder("triple")
                .compartments("S", "I1", "I2", "I3")
                .inflow("S", "0.1")
                .mortality("0.1")
                .initial("S", 0.7);
        for (int i = 1; i <= 3; i++) {
            builder.parameter("b" + i, 1 + i)
                    .infection("S", "I" + i, bilinear("b" + i, "I" + i))
                    .transition("I" + i, "S", "0.9")
                    .initial("I" + i, 0.1);
            for (int j = 1; j <= 3; j++) {
                if (j != i) {
                    builder.parameter("s" + j + i, 0).infection("I" + j, "I" + i, bilinear("s" + j + i, "I" + i));
                }
            }
        }
        return builder.build();
    }

    @Test
    void hivInvadesTheTbOnlyEquilibrium() {
        // The values were computed with SciPy and NumPy.
        assertClose(invasion(TB_HIV, "IH"), 0.4398136016, 2e-10);
        assertThat(invasion(TB_HIV, "A")).isEqualTo(invasion(TB_HIV, "IH"));
        assertRefused(() -> invasion(TB_HIV, "ITH"), "'ITH' carries 2 agents", "IT, IH");
        assertRefused(() -> invasion(TB_HIV, "R"), "'R' carries no agent", "IT, IH");
        assertClose(invasion(TB_HIV, "IT"), 6.849692247148832, 1e-10);
        assertRefused(() -> invasion(TB_HIV, "IHH"), "IHH");
        assertThat(fates(TB_HIV)).containsExactly(PERSISTS, DIES_OUT);
    }

    @Test
    void withoutSuperinfectionTheLargerR0Wins() {
        assertClose(invasion(PAIR, "I1"), 2, 1e-10);
        assertClose(invasion(PAIR, "I2"), 0.5, 1e-10);
        assertThat(invasion(PAIR.with("b2", 0), "I2")).isZero();
        assertClose(
                NextGeneration.of(PAIR)
                        .invasions()
                        .get(1)
                        .resident()
                        .orElseThrow()
                        .toArray(),
                new double[] {250, 750, 0},
                1e-10,
                0);
        assertThat(NextGeneration.of(PAIR).toString())
                .contains("I1: invasion number 2; persists", "I2: invasion number 0.5; absent");
        assertThat(fates(PAIR.with("b2", 4))).containsExactly(UNDECIDED, UNDECIDED);
    }

    @Test
    void superinfectionIsAGainToOneStrainAndALossToTheOther() {
        Model model = PAIR.with("s", 0.5);
        assertClose(invasion(model, "I2"), 2 * (0.25 + 0.5 * 0.75), 1e-10);
        assertClose(invasion(model, "I1"), 4 * 0.5 / (1 + 0.5 * 2 * 0.5), 1e-10);
        assertThat(fates(model)).containsExactly(PERSISTS, PERSISTS);
    }

    @Test
    void aSecondInfectionCountsEvenIfWrittenAsATransition() {
        Model model = closedPair().transition("I1", "I2", "0.5 * b2 * I2 / N").build();
        assertClose(invasion(model, "I2"), 1.25, 1e-10);
        assertClose(invasion(model, "I1"), 4.0 / 3, 1e-10);
    }

    @Test
    void theModelAsEquationsHasTheSameNumbers() {
        ModelBuilder typed =
                Model.builder("typed").compartments(TB_HIV.compartments().toArray(String[]::new));
        TB_HIV.parameters().forEach(parameter -> typed.parameter(parameter.name(), parameter.value()));
        List.of("lT", "lH")
                .forEach(name ->
                        typed.define(name, TB_HIV.definitions().get(name).toString()));
        TB_HIV.compartments()
                .forEach(name -> typed.equation(name, TB_HIV.equation(name).toString()));
        assertClose(invasion(typed.build(), "IH"), 0.4398136016, 2e-10);
    }

    @Test
    void aStrainThatArisesFromAnotherHasNoResidentButPersists() {
        Model model = PAIR.with("a", 0.25);
        assertClose(invasion(model, "I1"), 4 / 1.25 / 2, 1e-10);
        assertRefused(() -> invasion(model, "I2"), "no resident equilibrium", "'amplification'");
        assertThat(fates(model.with("b2", 0.5))).containsExactly(PERSISTS, PERSISTS);
        assertThat(fates(model.with("b1", 2))).containsExactly(DIES_OUT, PERSISTS);
    }

    @Test
    void aThirdStrainMeetsTheWinnerOrThePair() {
        Model model = triple();
        assertClose(invasion(model, "I1"), 2.0 / 4, 1e-10);
        assertClose(invasion(model, "I3"), 4.0 / 3, 1e-10);
        // Where 2 and 3 coexist, 4 S - s I2 = 1 = 3 S + s I3, so S = s / (1 + s).
        assertClose(invasion(model.with("s32", 0.4), "I1"), 2 * 0.4 / 1.4, 1e-9);
    }

    @Test
    void strainsThatReplaceEachOtherInTurnAreUndecided() {
        Model cyclic = triple().with(Map.of("b1", 3, "b2", 3, "b3", 3, "s12", 1, "s23", 1, "s31", 1));
        assertClose(invasion(cyclic, "I1"), 1 + 2.0 / 3, 1e-9);
        assertThat(fates(cyclic)).containsOnly(UNDECIDED);
    }

    @Test
    void residentsThatExcludeEachOtherAreRefused() {
        // Each of two strains shortens the other's infections.
        Model model = triple().toBuilder()
                .transition("I2", "S", "5 * I3")
                .transition("I3", "S", "5 * I2")
                .build();
        assertRefused(() -> invasion(model, "I1"), "2 stable resident equilibria");
        assertThat(fates(model)).containsExactly(DIES_OUT, DEPENDS_ON_START, DEPENDS_ON_START);
    }

    @Test
    void aResidentThatCyclesIsRefused() {
        Model model = Model.builder("waning")
                .compartments("S", "I", "J", "R")
                .stages("R", 14)
                .infection("S", "I", standard("10", "I"))
                .infection("S", "J", standard("3", "J"))
                .transition("I", "R", "5")
                .transition("J", "S", "1")
                .transition("R", "S", "0.1")
                .initial("S", 100)
                .build();
        assertRefused(() -> invasion(model, "J"), "unstable");
    }

    @Test
    void countersAndStrataChangeNothing() {
        Model counted = closedPair().counter("C").shedding("I2", "C", "1").build();
        assertClose(invasion(counted.with("s", 0.5), "I2"), 1.25, 1e-10);
        assertRefused(() -> invasion(counted, "C"), "carries no agent");
        Model split =
                counted.with("s", 0.5).stratify(Strata.of("place", "a", "b").shares(0.3, 0.7));
        assertClose(invasion(split, "I2"), 1.25, 1e-9);
        assertClose(invasion(split, "I2_a"), 1.25, 1e-9);
        assertThat(NextGeneration.of(split).invasions().get(1).compartments()).containsExactly("I2");
    }

    @Test
    void strataThatDoNotMixGiveTheLargestNumber() {
        Strata apart = Strata.of("place", "a", "b").shares(0.5, 0.5).mixing(new double[][] {{1, 0}, {0, 1}});
        Model split = PAIR.stratify(apart.multiply("b2", 1, 3));
        assertClose(invasion(split, "I2_a"), 0.5, 1e-9);
        assertClose(invasion(split, "I2"), 1.5, 1e-9);
        assertThat(NextGeneration.of(Textbook.closedSis().build().stratify(apart))
                        .invasions())
                .isEmpty();
    }

    @Test
    void aGrowingPopulationDilutesTheInvader() {
        Model growing = closedPair().inflow("S", "0.5 * N").mortality("0.1").build();
        // In proportions each strain is lost at 1 + 0.5, whatever the death rate.
        assertClose(invasion(growing.with("s", 0.5), "I2"), 2 * (0.375 + 0.5 * 0.625) / 1.5, 1e-9);
        assertThat(NextGeneration.of(growing).invasions().get(0).warnings()).anyMatch(text -> text.contains("size"));
    }

    @Test
    void aPopulationThatOnlyTheInvaderKillsKeepsItsSize() {
        Model model = Model.builder("lethal")
                .compartments("S", "I", "J")
                .infection("S", "I", bilinear("0.004", "I"))
                .infection("S", "J", bilinear("0.001", "J"))
                .infection("I", "J", bilinear("0.002", "J"))
                .transition("I", "S", "1")
                .outflow("J", "2")
                .initial("S", 900)
                .initial("J", 100)
                .build();
        assertClose(invasion(model, "J"), (0.25 + 1.5) / 2, 1e-10);
        Model renewed =
                model.toBuilder().inflow("S", "0.1 * N").mortality("0.1").build();
        assertRefused(() -> invasion(renewed, "I"), "no resident equilibrium");
    }

    @Test
    void importsOfTheInvaderAreRefusedOrIgnored() {
        Model model = closedPair()
                .inflow("S", "100")
                .mortality("0.1")
                .inflow("I2", "1")
                .named("arrivals")
                .build();
        assertRefused(() -> invasion(model, "I2"), "'arrivals'", "ignoringImports");
        assertClose(NextGeneration.of(model).ignoringImports().invasion("I2"), 0.5, 1e-10);
    }

    @Test
    void anAgentThatNeedsAnotherInvadesItsCarriers() {
        Model model = Model.builder("satellite")
                .compartments("S", "B", "BD")
                .inflow("S", "0.1")
                .mortality("0.1")
                .infection("S", "B", force("0.4 * (B + BD)"))
                .infection("B", "BD", force("0.2 * BD"))
                .build();
        assertClose(invasion(model, "BD"), 0.2 * 0.75 / 0.1, 1e-10);
        assertRefused(() -> invasion(model, "B"), "BD never persists without it");
    }

    @Test
    void whatHasNoResidentIsRefused() {
        assertRefused(() -> invasion(Textbook.fastSlow().build(), "I"), "no other agent");
        assertRefused(() -> invasion(PAIR.with("b1", 0.5), "I2"), "no resident equilibrium");
        assertRefused(() -> NextGeneration.of(PAIR).infected("I1").invasion("I1"), "infected(..)");
        assertRefused(() -> invasion(closedPair().transition("I1", "S", "t").build(), "I2"), "time");
    }

    @Test
    void theNumberIsAboveOneExactlyWhenTheResidentIsUnstable() {
        SplittableRandom random = new SplittableRandom(5);
        Model triple = triple();
        int invading = 0;
        for (int draw = 0; draw < 24; draw++) {
            Model model = draw % 2 == 0
                    ? TB_HIV.with(Map.of(
                            "beta1", random.nextDouble(6, 20),
                            "beta2", random.nextDouble(0.08, 0.25),
                            "del", random.nextDouble(0, 5),
                            "psi", random.nextDouble(0, 3)))
                    : triple.with(Map.of(
                            "b1", random.nextDouble(2, 4),
                            "b2", random.nextDouble(1.5, 3),
                            "s32", random.nextDouble(0, 1),
                            "s21", random.nextDouble(0, 1),
                            "s13", random.nextDouble(0, 1)));
            String invader = draw % 2 == 0 ? "IH" : "I1";
            double[] resident = Simulation.of(model.withInitial(invader, 0))
                    .until(5000)
                    .finalState()
                    .toArray();
            boolean unstable = leadingEigenvalue(model, resident) > 0;
            assertThat(invasion(model, invader) > 1).as("draw %d", draw).isEqualTo(unstable);
            invading += unstable ? 1 : 0;
        }
        assertThat(invading).isBetween(6, 18);
    }

    /** Takes the Jacobian of the whole model by differences of its equations. */
    private static double leadingEigenvalue(Model model, double[] state) {
        SimpleMatrix jacobian = new SimpleMatrix(state.length, state.length);
        double step = 1e-7 * state[0];
        for (int j = 0; j < state.length; j++) {
            double[] moved = state.clone();
            moved[j] += step;
            for (int i = 0; i < state.length; i++) {
                String rate = model.equation(model.compartments().get(i)).toString();
                jacobian.set(
                        i,
                        j,
                        (model.state(0, moved).value(rate)
                                        - model.state(0, state).value(rate))
                                / step);
            }
        }
        return jacobian.eig().getEigenvalues().stream()
                .mapToDouble(value -> value.real)
                .max()
                .orElseThrow();
    }
}
