package org.tbdynamics.equilibrium;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.force;
import static org.tbdynamics.model.Incidence.standard;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.hipparchus.analysis.differentiation.Gradient;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tbdynamics.internal.math.linear.Spectrum;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.NamedMatrix;
import org.tbdynamics.model.Split;
import org.tbdynamics.model.SymbolicMatrix;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.simulation.Dynamics;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.testing.RandomModel;
import org.tbdynamics.testing.Textbook;

class EquilibriaTest {
    @Test
    void findsBothEndemicPointsBelowTheThreshold() {
        Equilibria equilibria = Equilibria.of(Textbook.exogenousReinfection().build());
        assertThat(equilibria.isExhaustive()).isTrue();
        assertThat(equilibria.all()).extracting(Equilibrium::isStable).containsExactly(true, false, true);
        // Computed with SymPy.
        assertClose(
                equilibria.all().get(1).state().toArray(),
                new double[] {8769.69092887154, 12046.498024819955, 100.31188683112217, 4519.049866782869},
                1e-9,
                0);
        assertClose(
                equilibria.all().get(2).state().toArray(),
                new double[] {1208.8822764622842, 13208.474893658968, 852.5502248451155, 5464.1536997516605},
                1e-9,
                0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e-9 * I", "1e-9 * abs(I)"})
    void stocksMayRangeFromAThousandthToABillion(String force) {
        Model model = Model.builder("m")
                .compartments("S", "I")
                .inflow("S", "1e7")
                .outflow("S", "0.01")
                .infection("S", "I", force(force + " * 2e9"))
                .outflow("I", "1e9")
                .build();
        Equilibria equilibria = Equilibria.of(model);
        assertThat(equilibria.isExhaustive()).isEqualTo(!force.contains("abs"));
        assertThat(equilibria.all())
                .extracting(Equilibrium::stability)
                .containsExactly(Stability.UNSTABLE, Stability.STABLE);
        assertClose(equilibria.all().get(1).state().toArray(), new double[] {5e8, 5e-3}, 1e-12, 0);
    }

    @Test
    void aConservationLawAddsNoEigenvalue() {
        List<Equilibrium> points = Equilibria.of(Textbook.closedSis().build()).all();
        assertClose(points.get(0).value("S"), 100, 1e-14);
        assertClose(points.get(1).value("I"), 200.0 / 3, 1e-14);
        assertThat(points.get(1).eigenvalues())
                .singleElement()
                .satisfies(value -> assertClose(value.getReal(), -2, 1e-13));
        assertThat(points.get(1).isStable()).isTrue();
    }

    @Test
    void aClosedSirRestsAtItsInitialSizeAndIsNotCalledUnstableBelowTheThreshold() {
        Equilibria equilibria = Equilibria.of(Textbook.closedSir().build().with("beta", 0.5));
        assertThat(equilibria.all()).singleElement().hasToString("disease-free, marginal: S = 1000, I = 0, R = 0");
        assertThat(equilibria.isExhaustive()).isFalse();
        assertThat(equilibria.warnings()).anyMatch(warning -> warning.contains("nothing leaves R"));
    }

    @ParameterizedTest
    @CsvSource({"0.999999999, 1, STABLE", "1, 1, MARGINAL", "1.000000001, 2, UNSTABLE"})
    void resolvesTheThreshold(double r0, int count, Stability diseaseFree) {
        List<Equilibrium> points = Equilibria.of(
                        Textbook.fastSlow().build().with("beta", 7 * r0 / Textbook.fastSlowR0()))
                .all();
        assertThat(points).hasSize(count);
        assertThat(points.get(0).stability()).isEqualTo(diseaseFree);
    }

    @Test
    void diseaseCanHoldAGrowingPopulationStill() {
        Model model = Model.builder("m")
                .compartments("S", "I")
                .inflow("S", "0.03 * N")
                .mortality("0.01")
                .infection("S", "I", bilinear("0.01", "I"))
                .outflow("I", "2")
                .initial("S", 100)
                .build();
        assertThat(Equilibria.of(model).endemic())
                .singleElement()
                .satisfies(point -> assertClose(point.state().toArray(), new double[] {201, 4.02 / 1.98}, 1e-12, 0));
    }

    @Test
    void logisticGrowthHasAnExtinctStateToo() {
        Model model = Model.builder("m")
                .compartments("S", "I")
                .inflow("S", "S * (1 - N / 1000)")
                .infection("S", "I", bilinear("0.01", "I"))
                .outflow("I", "2")
                .initial("S", 100)
                .build();
        List<Equilibrium> points = Equilibria.of(model).all();
        assertClose(
                points.stream().mapToDouble(point -> point.value("N")).toArray(),
                new double[] {1000, 200 + 0.8 / 0.011, 0},
                1e-12,
                0);
        assertThat(points.get(2).kind()).isEqualTo(Equilibrium.Kind.EXTINCT);
    }

    @Test
    void threeStrainsHaveOneBoundaryPointEach() {
        ModelBuilder builder =
                Model.builder("m").compartments("S").inflow("S", "1").mortality("1");
        IntStream.of(2, 3, 4)
                .forEach(r0 -> builder.compartments("I" + r0).infection("S", "I" + r0, bilinear("" + r0, "I" + r0)));
        Equilibria equilibria = Equilibria.of(builder.build());
        assertClose(
                equilibria.all().stream().mapToDouble(point -> point.value("S")).toArray(),
                new double[] {1, 0.5, 1.0 / 3, 0.25},
                1e-12,
                0);
        assertThat(equilibria.all()).extracting(Equilibrium::isStable).containsExactly(false, false, false, true);
        assertThat(equilibria.warnings()).isEmpty();
    }

    @Test
    void saysSoWhenNothingConverges() {
        Equilibria equilibria = Equilibria.of(Model.builder("m")
                .compartments("X")
                .inflow("X", "1 + 2 * X^2")
                .outflow("X", "1 + exp(-X)")
                .build());
        assertThat(equilibria.all()).isEmpty();
        assertThat(equilibria.warnings()).hasSize(2).first().asString().contains("converged to no others");
    }

    @Test
    void aLargeModelHasTheEquilibriumOfItsOnePatch() {
        assertThat(Equilibria.of(Textbook.patches(100).build()).endemic())
                .singleElement()
                .satisfies(point -> assertClose(point.value("S57"), 1100.0 / 3, 1e-11));
    }

    @Test
    void aModelThatDependsOnTimeMustBeFrozen() {
        Model model = Textbook.closedSis().transition("I", "S", "t").build();
        assertRefused(() -> Equilibria.of(model).all(), "I->S", "frozenAt");
        assertClose(Equilibria.of(model.frozenAt(0.5)).all().get(1).value("I"), 50, 1e-13);
    }

    @Test
    void thePolynomialAndTheCompoundMatchTheEigenvalues() {
        Equilibrium point =
                Equilibria.of(Textbook.exogenousReinfection().build()).all().get(2);
        List<Complex> values = point.eigenvalues();
        double[] a = point.characteristicPolynomial().coefficients();
        assertClose(a[1], -values.stream().mapToDouble(Complex::getReal).sum(), 1e-12);
        assertClose(a[4], values.stream().reduce(Complex.ONE, Complex::multiply).getReal(), 1e-11);
        double third = a[3] * (a[1] * a[2] - a[3]) - a[1] * a[1] * a[4];
        assertClose(
                point.characteristicPolynomial().hurwitzDeterminants(),
                new double[] {a[1], a[1] * a[2] - a[3], third, a[4] * third},
                1e-11,
                0);
        NamedMatrix compound = point.jacobian().secondAdditiveCompound();
        double[] sums = IntStream.range(0, 4)
                .boxed()
                .flatMapToDouble(i -> IntStream.range(0, i)
                        .mapToDouble(j -> values.get(i).add(values.get(j)).getReal()))
                .sorted()
                .toArray();
        assertClose(
                Spectrum.of(compound.matrix()).stream()
                        .mapToDouble(Complex::getReal)
                        .sorted()
                        .toArray(),
                sums,
                1e-9,
                0);
        SymbolicMatrix symbolic =
                Dynamics.of(point.state().model()).symbolicJacobian().secondAdditiveCompound();
        assertClose(point.state().value(symbolic.get("S,E", "E,I")), compound.get("S,E", "E,I"), 1e-12);
    }

    @Property(tries = 80, seed = "47")
    void everyPointIsAtRestAndARunEndsAtAStableOne(@ForAll long seed) {
        RandomModel random = RandomModel.open(seed, 5);
        Equilibria equilibria = Equilibria.of(random.model());
        assertThat(equilibria.warnings()).isEmpty();
        for (Equilibrium point : equilibria.all()) {
            assertThat(Arrays.stream(point.state().toArray()).min().orElseThrow())
                    .isNotNegative();
            assertThat(Arrays.stream(random.oracle(point.state().toArray())).map(Gradient::getValue))
                    .allMatch(rate -> Math.abs(rate) < 1e-11);
            assertThat(point.characteristicPolynomial().isHurwitz()).isEqualTo(point.isStable());
        }
        double[] end = Simulation.of(random.model())
                .until(1e5)
                .tolerance(1e-9, 1e-12)
                .finalState()
                .toArray();
        assertThat(equilibria.all())
                .filteredOn(Equilibrium::isStable)
                .anySatisfy(point -> assertClose(point.state().toArray(), end, 1e-6, 1e-8));
    }

    @Property(tries = 300, seed = "49")
    void birthsThatBalanceDeathsLoseNoPointToRounding(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Model model = Textbook.closedSir()
                .compartments("V")
                .parameter("mu", random.nextInt(1, 30) / 1000.0)
                .parameter("c", random.nextInt(1, 10) / 10.0)
                .inflow(Split.of("V", "c").rest("S"), "mu * N")
                .mortality("mu")
                .infection("R", "I", standard("0.1 * beta", "I"))
                .build()
                .with("beta", random.nextInt(1, 9));
        boolean spreads = NextGeneration.of(model).r0() > 1;
        assertThat(Equilibria.of(model).all())
                .hasSize(spreads ? 2 : 1)
                .allSatisfy(point -> assertClose(point.value("N"), 1000, 1e-12));
        Equilibria deadly = Equilibria.of(model.toBuilder().outflow("I", "0.1").build());
        assertThat(deadly.endemic()).allMatch(point -> point.isInProportions() && point.growthRate() < 0);
        assertClose(deadly.all().get(0).value("N"), 1000, 1e-9);
    }

    @Test
    void anEmptySubpopulationCannotBeInvaded() {
        Model model = Textbook.closedSis()
                .compartments("A", "B")
                .infection("A", "B", standard("50", "B", "A + B"))
                .outflow("A", "1")
                .outflow("B", "1")
                .build();
        assertThat(Equilibria.of(model.with("beta", 0.5)).all()).singleElement().matches(Equilibrium::isStable);
    }
}
