package org.tbdynamics.equilibrium;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.standard;
import static org.tbdynamics.testing.Close.assertClose;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tbdynamics.internal.steadystate.search.LogNewtonSolver;
import org.tbdynamics.model.Incidence;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.testing.Textbook;

/** No equilibrium is lost to the size of a model, to its units, or to a part that has nothing to do with it. */
class CompletenessTest {
    @ParameterizedTest
    @CsvSource({"0.029, 3", "0.01, 2", "5, 2"})
    void equallySusceptibleClassesLeaveTheSearchForTwoStrainsExhaustive(double resistant, int count) {
        Equilibria equilibria = Equilibria.of(Model.builder("two strains")
                .compartments("S", "L1", "I1", "L2", "I2", "T")
                .parameter("b", resistant)
                .inflow("S", "429")
                .mortality("0.0143")
                .infection("S", "L1", standard("13", "I1"))
                .infection("T", "L1", standard("13", "I1"))
                .infection("S", "L2", standard("b", "I2"))
                .infection("L1", "L2", standard("b", "I2"))
                .infection("T", "L2", standard("b", "I2"))
                .transition("L1", "I1", "0.5")
                .transition("L2", "I2", "1")
                .transition("L1", "T", "0.1")
                .transition("I1", "L1", "0.38")
                .transition("I1", "L2", "0.095")
                .transition("I1", "T", "0.525")
                .build());
        assertThat(equilibria.isExhaustive()).isTrue();
        assertThat(equilibria.all()).hasSize(count);
        // Alone, the resistant strain leaves N / R0 susceptible.
        double r0 = resistant / (1.0143 * 0.0143);
        assertThat(equilibria.endemic().stream().filter(point -> point.value("I1") == 0))
                .hasSize(r0 > 1 ? 1 : 0)
                .allSatisfy(point -> assertClose(point.value("S"), 30000 / r0, 1e-10));
    }

    @ParameterizedTest
    @CsvSource({"24, 1.4e9, 1e6", "20, 1e-9, 1e-6", "24, 1e15, 1e-15", "40, 1e15, 1e9", "40, 1e-9, 1", "130, 1e9, 1e6"})
    void manyClassesAndAReservoirKeepTheirEndemicPoint(int classes, double people, double shed) {
        double mu = 1.0 / 64;
        ModelBuilder builder = Model.builder("classes").compartments("I").reservoir("W");
        for (int i = 0; i < classes; i++) {
            builder.compartments("S" + i).infection("S" + i, "I", bilinear("beta", "W"));
            if (i > 0) {
                builder.transition("S" + (i - 1), "S" + i, "0.25");
            }
        }
        Equilibria equilibria = Equilibria.of(builder.parameter("beta", 3 * (0.25 + mu) / people / shed)
                .inflow("S0", "" + people * mu)
                .mortality("" + mu)
                .outflow("I", "0.25")
                .shedding("I", "W", "" + shed)
                .outflow("W", "1")
                .build());
        // The classes add up to the S of an SI model with R0 = 3.
        assertThat(equilibria.endemic())
                .singleElement()
                .satisfies(point -> assertClose(point.value("I"), people * mu * (1 - 1 / 3.0) / (0.25 + mu), 1e-10));
        assertThat(equilibria.isExhaustive() || classes > 24).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "1e10, 1e-7, 1e-6, 1, W",
        "1e-12, 1e12, 1e3, 1e15, W",
        "1e11, 1e-11, 1, 1e-9, abs(W)",
        "1e-9, 1e9, 1e-4, 1e15, abs(W)"
    })
    void unitsAndAClosedPartChangeNothing(double people, double cells, double time, double apart, String source) {
        String contacts = people / cells + " * " + source;
        String everyone = "S + E + I + T";
        Equilibria equilibria = Equilibria.of(Model.builder("m")
                .compartments("T", "X", "I", "S", "Y", "E")
                .reservoir("W")
                .parameter("u", time)
                .inflow("S", 417 * people + " * u")
                .outflow("S", "0.016 * u")
                .outflow("E", "0.016 * u")
                .outflow("I", "0.116 * u")
                .outflow("T", "0.016 * u")
                .infection("S", "E", standard("8 * u", contacts, everyone))
                .infection("T", "E", standard("7.2 * u", contacts, everyone))
                .infection("E", "I", standard("3.2 * u", contacts, everyone))
                .transition("E", "I", "0.005 * u")
                .transition("I", "T", "u")
                .flow("I", "T", "u * I")
                .shedding("I", "W", cells / people + " * u")
                .outflow("W", "u")
                .transition("X", "Y", "u")
                .transition("Y", "X", "u")
                .initial("S", 1000 * people)
                .initial("X", apart)
                .build());
        // Those of the model with exogenous reinfection, computed with SymPy.
        assertClose(
                equilibria.all().stream()
                        .mapToDouble(point -> point.value("I") / people)
                        .toArray(),
                new double[] {0, 100.31188683112217, 852.5502248451155},
                1e-8,
                0);
        assertThat(equilibria.isExhaustive()).isEqualTo(source.equals("W"));
        assertThat(equilibria.warnings()).isEmpty();
    }

    @Test
    void aHugeUnrelatedPartDoesNotHideThatAStrainIsAbsent() {
        Model model = Model.builder("strains")
                .compartments("S", "I", "J")
                .reservoir("Z")
                .infection("S", "I", Incidence.bilinear("2", "I"))
                .infection("S", "J", Incidence.force("0.5 * J * exp(-20 * J)"))
                .transition("I", "S", "1")
                .transition("J", "S", "1")
                .inflow("Z", "1e13")
                .outflow("Z", "1")
                .initial("S", 0.9)
                .initial("I", 0.1)
                .build();
        assertThat(Equilibria.of(model).endemic())
                .extracting(Equilibrium::kind)
                .containsExactly(Equilibrium.Kind.BOUNDARY);
    }

    @Test
    void aLargeUnrelatedPartHidesNeitherR0NorExtinction() {
        Model model = Model.builder("m")
                .compartments("S", "I", "X")
                .inflow("S", "(S + I) * (1 - (S + I) / 1e-9)")
                .outflow("S", "0.5")
                .outflow("I", "1")
                .infection("S", "I", bilinear("4e9", "I"))
                .initial("S", 1e-10)
                .initial("X", 1e15)
                .build();
        assertClose(NextGeneration.of(model).r0(), 2, 1e-10);
        assertThat(Equilibria.of(model).all())
                .extracting(Equilibrium::kind)
                .containsExactly(Equilibrium.Kind.DISEASE_FREE, Equilibrium.Kind.ENDEMIC, Equilibrium.Kind.EXTINCT);
    }

    @Test
    void aLargeReservoirDoesNotMergeDistinctPointsAtTheThreshold() {
        // R0 is 1, and 4 - I = 1 + 3 / (1 + I) has the roots 0 and 2.
        Model model = Model.builder("m")
                .compartments("S", "I")
                .reservoir("Z")
                .infection("S", "I", bilinear("1", "I"))
                .transition("I", "S", "1 + 3 / (1 + I)")
                .inflow("Z", "1e12")
                .outflow("Z", "1")
                .initial("S", 4)
                .build();
        assertThat(Equilibria.of(model).endemic())
                .singleElement()
                .satisfies(point -> assertClose(point.value("I"), 2, 1e-10));
    }

    @Test
    void aRootBeyondTheRangeOfTheExactSearchIsLeftToTheNumericalOne() {
        Equilibria equilibria = Equilibria.of(Model.builder("m")
                .compartments("S", "I")
                .reservoir("W")
                .inflow("S", "1")
                .mortality("1")
                .infection("S", "I", bilinear("2e-285", "W"))
                .shedding("I", "W", "1e285")
                .outflow("W", "1")
                .build());
        assertThat(equilibria.isExhaustive()).isFalse();
        assertClose(equilibria.endemic().get(0).value("I"), 0.5, 1e-10);
    }

    @Test
    void theCrossChecksNoticeAMissingPoint() {
        Model model = Textbook.exogenousReinfection().build();
        assertThat(new LogNewtonSolver(model, LogNewtonSolver.lawsOf(model)).isDissipative())
                .isTrue();
        List<Equilibrium> three = Equilibria.of(model).all();
        assertThat(Completeness.indicesAddUp(three)).isTrue();
        assertThat(Completeness.indicesAddUp(three.subList(0, 2))).isFalse();
        assertThat(Completeness.indicesAddUp(three.subList(1, 3))).isFalse();

        List<Equilibrium> two = Equilibria.of(model.with("beta", 20)).all();
        assertThat(Completeness.invasionLeadsSomewhere(two)).isTrue();
        assertThat(Completeness.invasionLeadsSomewhere(two.subList(0, 1))).isFalse();
    }

    @Test
    void anInvasionThatNeverSettlesIsNotCalledExhaustive() {
        // The infected breed faster than they die, so they grow for ever.
        Equilibria equilibria = Equilibria.of(Model.builder("m")
                .compartments("S", "I")
                .inflow("S", "1")
                .inflow("I", "2 * I")
                .mortality("1")
                .infection("S", "I", bilinear("1", "I"))
                .build());
        assertThat(equilibria.endemic()).isEmpty();
        assertThat(equilibria.isExhaustive()).isFalse();
    }
}
