package org.tbdynamics.reproduction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.force;
import static org.tbdynamics.model.Incidence.standard;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.List;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.Complex_F64;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.State;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.testing.RandomModel;
import org.tbdynamics.testing.Textbook;

class NextGenerationTest {
    private final Model fastSlow = Textbook.fastSlow().build();

    @Test
    void derivesTheMatricesOfAFastAndSlowModel() {
        NextGeneration generation = NextGeneration.of(fastSlow);
        assertThat(generation.infectedCompartments()).containsExactly("E", "I");
        assertClose(generation.diseaseFreeState().toArray(), new double[] {70_000, 0, 0, 0}, 1e-14, 0);
        assertClose(generation.f().matrix().data, new double[] {0, 6.65, 0, 0.35}, 1e-14, 0);
        assertThat(generation.symbolicV().get("I", "I")).hasToString("r + d + mu");
        assertClose(generation.r0(), Textbook.fastSlowR0(), 1e-14);
        assertThat(generation.warnings()).isEmpty();
    }

    @Test
    void relapseCountsAndWaningDoesNot() {
        NextGeneration waning = NextGeneration.of(
                fastSlow.toBuilder().transition("R", "S", "0.1").build());
        assertThat(waning.infectedCompartments()).containsExactly("E", "I");
        NextGeneration relapse = NextGeneration.of(
                fastSlow.toBuilder().transition("R", "I", "0.1").build());
        double returning = 0.85 / (0.91 + 1.0 / 70) * 0.1 / (0.1 + 1.0 / 70);
        assertClose(relapse.r0(), Textbook.fastSlowR0() / (1 - returning), 1e-13);
        assertClose(relapse.infected("E", "I").r0(), Textbook.fastSlowR0(), 1e-13);
        assertThat(relapse.infected("E", "I").warnings())
                .singleElement()
                .asString()
                .contains("leave out R");
    }

    @Test
    void aClosedPopulationKeepsItsSize() {
        Model model = Textbook.closedSir()
                .infection("S", "I", bilinear("beta / 1000", "I"))
                .replacing("infection")
                .initial("R", 500)
                .build();
        assertClose(NextGeneration.of(model).diseaseFreeState().toArray(), new double[] {1500, 0, 0}, 1e-13, 0);
        assertClose(NextGeneration.of(model).r0(), 4.5, 1e-13);
    }

    @Test
    void birthsThatBalanceDeathsKeepTheSizeToo() {
        Model model = Textbook.closedSir()
                .inflow("S", "0.5 * N")
                .mortality("0.5")
                .compartments("V")
                .transition("S", "V", "1.5")
                .build();
        assertClose(NextGeneration.of(model).diseaseFreeState().toArray(), new double[] {250, 0, 0, 750}, 1e-10, 1e-10);
        assertClose(NextGeneration.of(model).r0(), 0.5, 1e-10);
    }

    @Test
    void logisticBirthsSettleAtTheirCapacity() {
        Model model =
                Textbook.closedSir().inflow("S", "N").mortality("N / 5000").build();
        assertClose(NextGeneration.of(model).diseaseFreeState().value("S"), 5000, 1e-12);
        assertClose(NextGeneration.of(model).r0(), 1.5, 1e-12);
    }

    @Test
    void importedInfectionHasNoR0UnlessIgnored() {
        Model open = fastSlow.toBuilder()
                .parameter("m", 5)
                .inflow("E", "m")
                .named("migrants")
                .build();
        assertRefused(() -> NextGeneration.of(open).r0(), "'migrants'", "ignoringImports()");
        assertClose(NextGeneration.of(open).ignoringImports().r0(), Textbook.fastSlowR0(), 1e-14);
        assertClose(NextGeneration.of(open.with("m", 0)).r0(), Textbook.fastSlowR0(), 1e-14);
    }

    @Test
    void refusesWhereThereIsNoR0() {
        assertRefused(
                () -> NextGeneration.of(Textbook.closedSir().build().with("gamma", 0))
                        .r0(),
                "V is singular",
                "I");
        assertRefused(() -> NextGeneration.of(Textbook.decay().build()).r0(), "no infection");
        assertRefused(
                () -> NextGeneration.of(Textbook.closedSir().inflow("S", "1").build())
                        .r0(),
                "no disease-free state");
        assertRefused(
                () -> NextGeneration.of(Textbook.closedSir().mortality("1").build())
                        .r0(),
                "dies out");
        assertRefused(
                () -> NextGeneration.of(Textbook.fastSlow().outflow("I", "t").build())
                        .r0(),
                "frozenAt");
        assertRefused(
                () -> NextGeneration.of(Textbook.fastSlow()
                                .infection("S", "E", force("sqrt(I)"))
                                .build())
                        .r0(),
                "finite");
        assertRefused(
                () -> NextGeneration.of(
                                Textbook.fastSlow().flow("S", "E", "S * I / N").build())
                        .r0(),
                "acts as an infection");
    }

    @Test
    void aLargeModelHasTheR0OfItsOnePatch() {
        assertClose(NextGeneration.of(Textbook.patches(334).build()).r0(), 3 / 1.1, 1e-12);
    }

    @Test
    void theEffectiveNumberIsR0TimesTheSusceptibleShare() {
        Trajectory run = Simulation.of(fastSlow).until(300).run();
        double[] expected = run.series(Textbook.fastSlowR0() + " * S / N", 20).values();
        assertClose(NextGeneration.of(fastSlow).effective(run, 20).values(), expected, 1e-12, 0);
    }

    @Property(tries = 150, seed = "13")
    void r0IsAboveOneExactlyWhenTheDiseaseFreeStateIsUnstable(@ForAll long seed) {
        RandomModel random = RandomModel.open(seed, 6);
        NextGeneration generation = NextGeneration.of(random.model());
        double[] diseaseFree = generation.diseaseFreeState().toArray();
        assertThat(random.oracle(diseaseFree))
                .allSatisfy(rate -> assertThat(rate.getValue()).isCloseTo(0, within(1e-13)));
        double leading = random.jacobian(diseaseFree, random.model().compartments()).eig().getEigenvalues().stream()
                .mapToDouble(Complex_F64::getReal)
                .max()
                .orElseThrow();
        assertThat(Math.signum(generation.r0() - 1)).isEqualTo(Math.signum(leading));
    }

    @Property(tries = 80, seed = "14")
    void theMatricesAgreeWithEachOtherAndWithTheJacobian(@ForAll long seed, @ForAll boolean closed) {
        RandomModel random = closed ? RandomModel.closed(seed, 5) : RandomModel.open(seed, 5);
        NextGeneration generation = NextGeneration.of(random.model());
        List<String> infected = generation.infectedCompartments();
        Assume.that(!closed || !infected.contains("R0"));
        State diseaseFree = generation.diseaseFreeState();
        SimpleMatrix f = SimpleMatrix.wrap(generation.f().matrix());
        SimpleMatrix v = SimpleMatrix.wrap(generation.v().matrix());
        double[] k = f.mult(v.invert()).getDDRM().data;
        assertClose(
                f.minus(v).getDDRM().data,
                random.jacobian(diseaseFree.toArray(), infected).getDDRM().data,
                1e-11,
                1e-12);
        assertClose(generation.k().matrix().data, k, 1e-10, 1e-11);
        double[] symbolic = infected.stream()
                .flatMapToDouble(row -> infected.stream()
                        .mapToDouble(column ->
                                diseaseFree.value(generation.symbolicK().get(row, column))))
                .toArray();
        assertClose(symbolic, k, 1e-10, 1e-11);
        assertThat(generation.effective(diseaseFree)).isCloseTo(generation.r0(), within(1e-10 * (1 + generation.r0())));
    }

    @Property(tries = 40, seed = "15")
    void theEffectiveNumberIsOneWhereTheDiseaseSettles(@ForAll long seed) {
        Model model = RandomModel.open(seed, 4).model();
        Assume.that(NextGeneration.of(model).r0() > 1.2);
        assertClose(
                NextGeneration.of(model)
                        .effective(Simulation.of(model).until(5000).finalState()),
                1,
                1e-6);
    }

    @Test
    void aCompartmentThatOnlyScalesTheForceIsNotInfected() {
        Model model = Textbook.closedSir()
                .reservoir("C")
                .inflow("C", "0.8")
                .outflow("C", "1")
                .infection("S", "I", force("beta * C * I / N"))
                .replacing("infection")
                .build();
        assertClose(NextGeneration.of(model).r0(), 2.4, 1e-12);
    }

    @Test
    void aReservoirThatActsThroughADenominatorIsNotOverlooked() {
        Model model = Textbook.fastSlow()
                .reservoir("W")
                .shedding("I", "W", "1")
                .outflow("W", "1")
                .infection("S", "E", force("1 / (1 + 1e4 / W)"))
                .build();
        assertThat(NextGeneration.of(model).infectedCompartments()).contains("W");
        assertRefused(() -> NextGeneration.of(model).r0(), "finite");
        assertRefused(() -> NextGeneration.of(model).effective(model.initialState()), "cannot tell");
    }

    @Test
    void reinfectionDoesNotChangeTheDiseaseFreeStateOfAClosedPopulation() {
        Model model = Textbook.closedSir()
                .infection("R", "I", standard("0.1", "I"))
                .initial("R", 1000)
                .build();
        assertClose(NextGeneration.of(model).r0(), 3, 1e-12);
    }

    @Test
    void vaccinationUpToATargetIsNotMistakenForAConservationLaw() {
        Model model = Textbook.closedSir()
                .compartments("V")
                .transition("S", "V", "max(0, 0.1 - V / N)")
                .build();
        assertClose(NextGeneration.of(model).r0(), 2.7, 1e-6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.1 * (1 - exp(-2 * I))", "0.1 * (1 - 0.2^I)", "0.1 * I^2 / (4 + I^2)"})
    void theEffectiveNumberIsOneAtRestUnderASaturatedForce(String force) {
        Model model = fastSlow.toBuilder().infection("S", "E", force(force)).build();
        assertClose(
                NextGeneration.of(model)
                        .effective(Simulation.of(model).until(1e4).finalState()),
                1,
                1e-7);
    }

    @Test
    void aFlowAtRateZeroDoesNotChangeTheEffectiveNumber() {
        Model model = Textbook.fastSlow()
                .infection("R", "E", standard("beta", "I"))
                .initial("R", 30_000)
                .build();
        Model idle = model.toBuilder().transition("R", "I", "0").build();
        assertClose(
                NextGeneration.of(idle).effective(idle.initialState()),
                NextGeneration.of(model).effective(model.initialState()),
                1e-13);
    }

    @Test
    void theEffectiveNumberRefusesARunOfAnotherModel() {
        Model model = Textbook.fastSlow().build();
        Trajectory faster = Simulation.of(model.with("r", 3)).until(1).run();
        assertRefused(() -> NextGeneration.of(model).effective(faster, 2), "other equations or parameter values");
        State rebuilt = Textbook.fastSlow()
                .build()
                .withInitial("S", 1)
                .withInitial("I", 0)
                .initialState();
        assertClose(NextGeneration.of(model).effective(rebuilt), Textbook.fastSlowR0(), 1e-12);
    }
}
