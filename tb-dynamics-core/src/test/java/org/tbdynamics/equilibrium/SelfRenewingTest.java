package org.tbdynamics.equilibrium;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.model.Incidence.standard;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.stability.GlobalStability;
import org.tbdynamics.stability.Verdict;

/** Equilibria at which something that arises only from itself is absent, and those that no population can be in. */
class SelfRenewingTest {
    private static void assertStates(Equilibria found, double[]... expected) {
        assertThat(found.all()).hasSize(expected.length);
        for (double[] state : expected) {
            assertThat(found.all())
                    .as(Arrays.toString(state))
                    .anyMatch(point -> IntStream.range(0, state.length)
                            .allMatch(i -> Math.abs(point.state().toArray()[i] - state[i]) <= 1e-8 * state[i]));
        }
    }

    private static Equilibria imitation(double size, double efficacy, double omega) {
        return Equilibria.of(Model.builder("imitation")
                .compartments("S", "I", "R")
                .reservoir("p")
                .parameter("K", size)
                .parameter("e", efficacy)
                .parameter("omega", omega)
                .equation("S", "0.02 * K * (1 - e * p) - 2 * S * I / K - 0.02 * S")
                .equation("I", "2 * S * I / K - 0.52 * I")
                .equation("R", "0.02 * K * e * p + 0.5 * I - 0.02 * R")
                .equation("p", "0.5 * p * (1 - p) * (I / K - omega)")
                .build());
    }

    /** With disease S is 0.26 of the population, and births less the deaths of S replace the infectious. */
    private static double[] endemic(double size, double efficacy, double p) {
        double infectious = 0.02 * (0.74 - efficacy * p) / 0.52;
        return new double[] {0.26 * size, infectious * size, (0.74 - infectious) * size, p};
    }

    @Test
    void aGameOfImitationHasEachOfItsEquilibriaOnce() {
        for (double size : new double[] {1, 1e5}) {
            double[] nobody = {size, 0, 0, 0};
            double[] everybody = {0, 0, size, 1};
            Equilibria costly = imitation(size, 1, 0.05);
            assertStates(costly, nobody, everybody, endemic(size, 1, 0));
            assertThat(costly.warnings()).isEmpty();
            assertStates(imitation(size, 1, 0.01), nobody, everybody, endemic(size, 1, 0), endemic(size, 1, 0.48));
            assertStates(
                    imitation(size, 0.6, 0.01),
                    nobody,
                    new double[] {0.4 * size, 0, 0.6 * size, 1},
                    endemic(size, 0.6, 0),
                    endemic(size, 0.6, 0.8),
                    endemic(size, 0.6, 1));
        }
    }

    @Test
    void aGrowingModelHasTheSameProportionsHoweverItIsTyped() {
        String susceptible = "0.3 * N - 0.5 * S * I / N - 0.02 * S + 0.1 * I";
        String infectious = "0.5 * S * I / N - 0.12 * I";
        double[][] expected = {{1, 0}, {0.8, 0.2}};
        Equilibria flows = Equilibria.of(
                sis().flow(null, "S", susceptible).flow(null, "I", infectious).build());
        assertStates(flows, expected);
        Equilibria equations = Equilibria.of(
                sis().equation("S", susceptible).equation("I", infectious).build());
        assertStates(equations, expected);
        assertThat(equations.isExhaustive()).isTrue();
    }

    private static ModelBuilder sis() {
        return Model.builder("SIS").compartments("S", "I").initial("S", 4000).initial("I", 20);
    }

    @Test
    void oneGroupCanOutgrowAnother() {
        Model model = sis().compartments("U")
                .initial("U", 100)
                .inflow("S", "0.3 * (S + I)")
                .inflow("U", "0.2 * U")
                .mortality("0.02")
                .infection("S", "I", standard("0.9", "I"))
                .transition("I", "S", "0.1")
                .outflow("I", "0.25")
                .build();
        assertStates(Equilibria.of(model), new double[] {1, 0, 0}, new double[] {8.0 / 13, 5.0 / 13, 0}, new double[] {
            0, 0, 1
        });
    }

    @Test
    void anEquilibriumWithMoreInfectedThanPeopleIsLeftOut() {
        Model model = sis().compartments("N")
                .initial("N", 4020)
                .equation("S", "0.03 * N - 0.01 * S - 3 * S * I / N")
                .equation("I", "3 * S * I / N - 1.11 * I")
                .equation("N", "0.02 * N - 0.1 * I")
                .build();
        // With s = (1.13 - 0.1 i) / 3, i solves 0.29 i^2 - 3.274 i + 0.0561 = 0, whose other root is 11.3.
        double share = (3.274 - Math.sqrt(3.274 * 3.274 - 4 * 0.29 * 0.0561)) / 0.58;
        Equilibria found = Equilibria.of(model);
        assertStates(found, new double[] {1, 0, 1}, new double[] {(1.13 - 0.1 * share) / 3, share, 1});
        assertThat(found.warnings()).singleElement().asString().contains("S + I above N");
        assertThat(GlobalStability.of(model).endemic().verdict()).isNotEqualTo(Verdict.REFUTED);
    }

    @Test
    void aCompartmentCalledNThatBoundsNothingHidesNoEquilibrium() {
        Model model = sis().compartments("N")
                .equation("S", "100 - 0.001 * S * I - 0.02 * S")
                .equation("I", "0.001 * S * I - 0.5 * I - 0.01 * N * I")
                .equation("N", "10 - N")
                .build();
        assertStates(Equilibria.of(model), new double[] {5000, 0, 10}, new double[] {600, 88 / 0.6, 10});
    }
}
