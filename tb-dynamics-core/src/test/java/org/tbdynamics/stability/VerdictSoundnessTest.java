package org.tbdynamics.stability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.force;
import static org.tbdynamics.model.Incidence.standard;
import static org.tbdynamics.testing.Close.assertClose;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Split;
import org.tbdynamics.model.State;
import org.tbdynamics.model.Strata;
import org.tbdynamics.simulation.Simulation;

/** Models on which a theorem's hypothesis fails, beside similar ones on which it holds. */
class VerdictSoundnessTest {
    /** Has S = 5000 without disease. */
    private static ModelBuilder open() {
        return Model.builder("open")
                .compartments("S", "I", "R")
                .inflow("S", "100")
                .mortality("0.02")
                .initial("S", 5000)
                .initial("I", 5);
    }

    /** Has R0 = 5000 beta / 0.52. */
    private static ModelBuilder sir(String beta) {
        return open().infection("S", "I", bilinear(beta, "I")).transition("I", "R", "0.5");
    }

    private static State end(Model model) {
        return Simulation.of(model).until(3000).finalState();
    }

    @ParameterizedTest
    @ValueSource(strings = {"I + J", "I + 0.5 * J", "2 * (I + J)", "(I + 3 * J) / 7"})
    void aGroupThatLosesAFixedNumberMayEmpty(String group) {
        GlobalStability stability = GlobalStability.of(open().compartments("J")
                .inflow("I", "5")
                .infection("S", "I", standard("0.5", "I + J"))
                .transition("I", "J", "0.3")
                .flow("I", "R", "200 * I / (" + group + ")")
                .flow("J", "R", "200 * J / (" + group + ")")
                .initial("J", 50)
                .build());
        for (Finding finding : List.of(stability.persistence(), stability.positivity(), stability.invariantRegion())) {
            assertThat(finding.verdict()).isEqualTo(Verdict.UNDECIDED);
            assertThat(finding.reason()).contains("no divisor reaches zero", "see flow");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0.3 * I / N, PROVED",
        "0.3 * I / (I + R), PROVED",
        "30 / (1 + I), PROVED",
        "30 / (S + R), PROVED",
        "300 / N, UNDECIDED",
        "30 / (I + R), UNDECIDED",
        "30 * S / (I + R), UNDECIDED",
        "1 / (10 - R), UNDECIDED"
    })
    void aDivisorStaysPositiveIfItsLossesShrinkWithIt(String deathRate, Verdict verdict) {
        Model model = sir("0.001").outflow("I", deathRate).build();
        assertThat(GlobalStability.of(model).positivity().verdict()).isEqualTo(verdict);
    }

    @Test
    void anImportDoesNotPersistIfRemovalPerHeadGrowsWithoutBound() {
        // A decays, so I tends to 0 in proportion to A + B, although no divisor is ever zero.
        Model model = Model.builder("m")
                .compartments("S", "I", "A", "B")
                .inflow("S", "100")
                .inflow("I", "5")
                .mortality("0.02")
                .infection("S", "I", bilinear("1e-5", "I"))
                .transition("I", "S", "1 / (A + B)")
                .initial("S", 5000)
                .initial("A", 1)
                .build();
        assertClose(Simulation.of(model).until(500).finalState().value("I"), 5 * Math.exp(-10), 1e-3);
        assertThat(GlobalStability.of(model).positivity().verdict()).isEqualTo(Verdict.PROVED);
        assertThat(GlobalStability.of(model).persistence().verdict()).isEqualTo(Verdict.UNDECIDED);
        Model refilled = model.toBuilder().inflow("A", "1").build();
        assertThat(GlobalStability.of(refilled).persistence().verdict()).isEqualTo(Verdict.PROVED);
    }

    @Test
    void groupsThatMixKeepTheirProofs() {
        double[][] mixing = {{0.5, 0.5}, {0.2, 0.8}};
        Model ageing = open().infection("S", "I", standard("5", "I"))
                .transition("I", "R", "0.5")
                .build()
                .stratify(Strata.byAge(0, 15).mixing(mixing));
        Model closed = Model.builder("closed")
                .compartments("S", "I")
                .infection("S", "I", standard("5", "I"))
                .transition("I", "S", "0.5")
                .initial("S", 99)
                .initial("I", 1)
                .build()
                .stratify(Strata.of("town", "a", "b").shares(0.5, 0.5).mixing(mixing));
        assertThat(GlobalStability.of(ageing).persistence().verdict()).isEqualTo(Verdict.PROVED);
        assertThat(GlobalStability.of(closed).persistence().verdict()).isEqualTo(Verdict.PROVED);
    }

    @Test
    void aStatementNamesEveryConservedTotal() {
        Model model = Model.builder("partly closed")
                .compartments("S", "I", "A", "B", "C", "D")
                .inflow("S", "100")
                .outflow("S", "0.02")
                .outflow("I", "0.5")
                .infection("S", "I", bilinear("0.001", "I"))
                .transition("A", "B", "1")
                .transition("B", "A", "2")
                .transition("C", "D", "1")
                .initial("S", 5000)
                .initial("I", 5)
                .initial("A", 30)
                .initial("C", 7)
                .build();
        Finding finding = GlobalStability.of(model).endemic();
        assertThat(finding.verdict()).isEqualTo(Verdict.PROVED);
        assertThat(finding.statement()).contains("among those", "A + B", "C + D", "empty too: C");
        assertClose(
                finding.certificate().orElseThrow().equilibrium().state().toArray(),
                new double[] {500, 180, 20, 10, 0, 7},
                1e-9,
                1e-12);
        assertThat(GlobalStability.of(model).positivity().statement()).isEqualTo("no solution goes negative");
        assertThat(GlobalStability.of(sir("0.001").build()).endemic().statement())
                .isEqualTo("the endemic equilibrium attracts every positive solution");
    }

    @Test
    void aRegionThatOnlyAttractsSaysSo() {
        Model model = Model.builder("closed")
                .compartments("V", "S", "I")
                .transition("V", "S", "0.1")
                .infection("S", "I", bilinear("0.0001", "I"))
                .transition("I", "S", "1")
                .initial("V", 900)
                .initial("S", 99)
                .initial("I", 1)
                .build();
        Finding people = GlobalStability.of(model).invariantRegion();
        assertThat(people.verdict()).isEqualTo(Verdict.PROVED);
        assertThat(people.region()).map(Expression::toString).containsExactly("N >= 1000", "N <= 1000");
        assertThat(people.statement()).doesNotContain("tend");
        Finding withReservoir = GlobalStability.of(model.toBuilder()
                        .reservoir("W")
                        .shedding("I", "W", "1")
                        .outflow("W", "1")
                        .initial("W", 1e6)
                        .build())
                .invariantRegion();
        assertThat(withReservoir.toString()).contains("PROVED", "W <= 1000", "tend to it from outside");
    }

    @Test
    void ofCompetingStrainsOnlyTheTotalPersists() {
        Model model = sir("0.001")
                .compartments("J")
                .infection("S", "J", bilinear("0.0008", "J"))
                .transition("J", "R", "0.5")
                .initial("J", 5)
                .build();
        assertThat(end(model).value("J")).isLessThan(1e-9);
        assertThat(GlobalStability.of(model).persistence().toString()).contains("PROVED", "in total", "may die out");
        assertThat(GlobalStability.of(model).endemic().toString()).contains("PROVED", "empty too: J");
        assertThat(GlobalStability.of(sir("0.001").build()).persistence().statement())
                .isEqualTo("the infection persists uniformly");
    }

    @Test
    void withoutADeclaredInfectionNothingIsDiseaseFreeOrEndemic() {
        GlobalStability stability = GlobalStability.of(open().flow("S", "I", "5 * S * I / N")
                .transition("I", "R", "0.5")
                .build());
        for (Finding finding : List.of(stability.diseaseFree(), stability.endemic(), stability.persistence())) {
            assertThat(finding.verdict()).isEqualTo(Verdict.UNDECIDED);
            assertThat(finding.reason()).contains("infection(..)");
        }
        assertThat(stability.invariantRegion().verdict()).isEqualTo(Verdict.PROVED);
    }

    @Test
    void wholeEquationsTypedAsInflowsStayPositive() {
        Model model = Model.builder("typed")
                .compartments("S", "I")
                .flow(null, "S", "100 - 5 * S * I / N - 0.02 * S")
                .flow(null, "I", "5 * S * I / N - 0.52 * I")
                .initial("S", 100)
                .build();
        assertThat(GlobalStability.of(model).positivity().verdict()).isEqualTo(Verdict.PROVED);
        Model drained = model.toBuilder().flow(null, "I", "-200 * I / N").build();
        assertThat(GlobalStability.of(drained).positivity().verdict()).isEqualTo(Verdict.UNDECIDED);
    }

    @Test
    void aClassWhoseInfectiousnessIsZeroIsNoEvidenceOfDisease() {
        Model model = open().parameter("w", 0)
                .inflow("R", "10")
                .infection("S", "I", bilinear("5e-5", "I + w * R"))
                .transition("I", "R", "0.5")
                .build();
        assertThat(end(model).value("I")).isLessThan(1e-9);
        GlobalStability stability = GlobalStability.of(model);
        assertThat(stability.persistence().verdict()).isNotEqualTo(Verdict.PROVED);
        assertThat(stability.endemic().verdict()).isNotEqualTo(Verdict.PROVED);
        assertThat(stability.diseaseFree().verdict()).isNotEqualTo(Verdict.REFUTED);
        assertThat(GlobalStability.of(model.with("w", 0.1)).persistence().verdict())
                .isEqualTo(Verdict.PROVED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"b * (I + w * R)", "1e-5 * (I + w * R) + 0.001", "(0.1 * (I + w * R) + 3) / N"})
    void norIsItWhenTransmissionIsOffOrComesFromOutside(String force) {
        // Nothing refills V, so infection ends whatever the force.
        Model model = open().compartments("V")
                .parameter("b", 0)
                .parameter("w", 0)
                .inflow("R", "10")
                .infection("V", "I", force(force))
                .transition("I", "R", "0.5")
                .initial("V", 100)
                .build();
        assertThat(end(model).value("I")).isLessThan(1e-9);
        GlobalStability stability = GlobalStability.of(model);
        assertThat(stability.persistence().verdict()).isNotEqualTo(Verdict.PROVED);
        assertThat(stability.endemic().verdict()).isNotEqualTo(Verdict.PROVED);
        assertThat(stability.diseaseFree().verdict()).isNotEqualTo(Verdict.REFUTED);
        Model imported = model.toBuilder().inflow("I", "1").build();
        assertClose(end(imported).value("I"), 1 / 0.52, 1e-6);
        assertThat(GlobalStability.of(imported).persistence().verdict()).isEqualTo(Verdict.PROVED);
    }

    @Test
    void importedLatentInfectionThatNeverProgressesDoesNotRefutePersistence() {
        Model model = open().compartments("E")
                .parameter("k", 0)
                .parameter("imports", 3)
                .inflow("E", "imports")
                .infection("S", "E", bilinear("0.001", "I"))
                .transition("E", "I", "k")
                .transition("I", "R", "0.5")
                .build();
        assertClose(end(model).value("E"), 3 / 0.02, 1e-6);
        assertThat(GlobalStability.of(model).persistence().toString()).contains("UNDECIDED", "infected people in E");
        assertThat(GlobalStability.of(model.with("imports", 0)).persistence().verdict())
                .isEqualTo(Verdict.REFUTED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"I^0.8", "sqrt(I)", "if(I > 0, 1, 0)"})
    void aJacobianRefutesNothingWhereARateHasNoDerivative(String shape) {
        Model model = open().infection("S", "I", standard("0.1", "I"))
                .infection("S", "I", force("0.01 * " + shape))
                .transition("I", "R", "0.5")
                .build();
        assertThat(end(model).value("I")).isGreaterThan(1);
        Finding finding = GlobalStability.of(model).persistence();
        assertThat(finding.verdict()).isEqualTo(Verdict.UNDECIDED);
        assertThat(finding.reason()).contains("no derivative");
    }

    @Test
    void aJacobianRefutesNothingWhereAPopulationIsEmpty() {
        Model model = open().infection("S", "I", standard("0.25", "I", "I + R"))
                .transition("I", "R", "0.5")
                .build();
        // At equilibrium R = 25 I, so the force of infection is 0.25 / 26.
        assertClose(end(model).value("S"), 100 / (0.02 + 0.25 / 26), 1e-6);
        assertThat(GlobalStability.of(model).persistence().verdict()).isEqualTo(Verdict.UNDECIDED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"min(0.5 * I, 20)", "max(0, 0.5 * I)", "if(I > 0, 0.5, 0) * I"})
    void aCornerThatPositiveSolutionsDoNotMeetLeavesTheJacobianValid(String recovery) {
        Model model = open().infection("S", "I", bilinear("5e-5", "I"))
                .flow("I", "R", recovery)
                .build();
        assertThat(end(model).value("I")).isLessThan(1e-9);
        assertThat(GlobalStability.of(model).persistence().verdict()).isEqualTo(Verdict.REFUTED);
    }

    @ParameterizedTest
    @CsvSource({
        "1 / (1 + 0.01 * I), PROVED",
        "I / N, PROVED",
        "I / (I + 50), PROVED",
        "exp(-I), PROVED",
        "I / 100, UNDECIDED",
        "1 + S / 6000, UNDECIDED"
    })
    void aFractionMustStayInItsRange(String fraction, Verdict verdict) {
        Model model = open().infection("S", "I", bilinear("0.001", "I"))
                .transition("I", Split.of("R", fraction).rest("S"), "0.5")
                .build();
        assertThat(GlobalStability.of(model).invariantRegion().verdict()).isEqualTo(verdict);
    }

    @ParameterizedTest
    @CsvSource({"50 / (I + 50), PROVED", "49 / (I + 50), UNDECIDED"})
    void fractionsMustAddUpToOne(String second, Verdict verdict) {
        Model model = open().infection("S", "I", bilinear("0.001", "I"))
                .transition("I", Split.of("R", "I / (I + 50)").and("S", second), "0.5")
                .build();
        assertThat(GlobalStability.of(model).positivity().verdict()).isEqualTo(verdict);
    }

    @Test
    void aSplitThatDependsOnTheStateIsDecided() {
        Model model = open().parameter("beta", 0.001)
                .infection("S", "I", bilinear("beta", "I"))
                .transition("I", Split.of("R", "1 / (1 + 0.01 * I)").rest("S"), "0.5")
                .build();
        double[] endemic = {520, 2093.95, 2386.05};
        assertClose(end(model).toArray(), endemic, 1e-5, 0);
        GlobalStability stability = GlobalStability.of(model);
        assertClose(stability.diseaseFree().unstableEigenvalue().orElseThrow().getReal(), 5 - 0.52, 1e-10);
        assertThat(stability.persistence().verdict()).isEqualTo(Verdict.PROVED);
        assertThat(stability.endemic().verdict()).isNotEqualTo(Verdict.REFUTED);
        assertClose(stability.candidate("I - I_star").function().evaluate(Map.of("I", 0.0)), -endemic[1], 1e-5);
        Model below = model.with("beta", 5e-5);
        assertThat(end(below).value("I")).isLessThan(1e-9);
        assertThat(GlobalStability.of(below).diseaseFree().verdict()).isEqualTo(Verdict.PROVED);
        assertThat(GlobalStability.of(below).persistence().verdict()).isEqualTo(Verdict.REFUTED);
    }

    @Test
    void aTallyIsNamedAndLeftOutOfProofs() {
        GlobalStability stability = GlobalStability.of(
                sir("0.001").reservoir("C").shedding("I", "C", "1").build());
        for (Finding finding : List.of(stability.endemic(), stability.invariantRegion())) {
            assertThat(finding.verdict()).isEqualTo(Verdict.PROVED);
            assertThat(finding.statement()).contains("left out", ": C");
        }
    }

    @Test
    void aPopulationThatDiesOutDoesNotRefuteFreedomFromDisease() {
        Model model = Model.builder("dying")
                .compartments("S", "I")
                .mortality("0.1")
                .infection("S", "I", bilinear("0.01", "I"))
                .initial("S", 100)
                .build();
        assertThat(GlobalStability.of(model).diseaseFree().verdict()).isEqualTo(Verdict.UNDECIDED);
        Model withBystanders =
                model.toBuilder().compartments("A").inflow("A", "1").build();
        assertClose(end(withBystanders).value("A"), 10, 1e-6);
        assertThat(GlobalStability.of(withBystanders).diseaseFree().toString()).contains("UNDECIDED", "has no hosts");
    }

    @Test
    void anOverflowIsNoBound() {
        Model model = sir("0.001")
                .parameter("huge", 1e308)
                .inflow("S", "huge")
                .inflow("S", "huge")
                .build();
        assertThat(GlobalStability.of(model).invariantRegion().verdict()).isEqualTo(Verdict.UNDECIDED);
    }
}
