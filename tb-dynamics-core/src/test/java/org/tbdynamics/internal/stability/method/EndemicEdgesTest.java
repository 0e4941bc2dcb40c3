package org.tbdynamics.internal.stability.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tbdynamics.internal.stability.method.MixedProofTest.holds;
import static org.tbdynamics.internal.stability.method.MixedProofTest.stablePoints;
import static org.tbdynamics.model.Incidence.force;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.stability.proof.Problem;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.stability.GlobalStability;

class EndemicEdgesTest {
    private static ModelBuilder host(String force, String... compartments) {
        return Model.builder("host")
                .compartments(compartments)
                .inflow("S", "1")
                .mortality("0.1")
                .infection("S", "I", force(force))
                .initial("S", 9)
                .initial("I", 1);
    }

    /** Near I = 1e-7, I' / I is 1.9 - v / 2 at its least: past v = 3.8 there is a second stable state. */
    private static Model band(double v) {
        return host("0.3 * I", "S", "I")
                .transition("I", "S", "1 + " + v + " * 1e7 * I / (1 + 1e14 * I^2)")
                .build();
    }

    @Test
    void aStableStateAtATinyPrevalenceIsNotOverlooked() {
        List<Problem> two = stablePoints(band(3.85));

        assertThat(holds(MixedProof.find(stablePoints(band(3.7)).get(0)))).isTrue();
        assertThat(two).hasSize(2);
        for (Problem point : two) {
            assertThatThrownBy(() -> MixedProof.find(point)).isInstanceOf(TbDynamicsException.class);
        }
    }

    @Test
    void anIntegralFunctionAvoidsTheModelsLetters() {
        Model model = host("b * I / (1 + m * S + p * I)", "S", "I", "Q")
                .parameter("b", 0.5)
                .parameter("m", 0.2)
                .parameter("p", 0.3)
                .parameter("kappa", 0.4)
                .transition("I", "Q", "kappa")
                .build();

        assertThat(GlobalStability.of(model).endemic().proof().orElseThrow())
                .contains("S' = h - q * S - F", "y' = a * F + M * y", "F - s * I", "L = sum_i w_i a_i F_star");
    }

    @Test
    void aFunctionWithQuadraticTermsIsNotNamedAfterTheVaccinated() {
        Model model = host("0.5 * I", "S", "I", "V")
                .transition("S", "V", "0.1")
                .transition("V", "S", "0.2")
                .transition("I", "S", "1 / (1 + 0.1 * I)")
                .build();

        assertThat(GlobalStability.of(model).endemic().proof().orElseThrow())
                .contains("    L = ", "g(V / V_star)", "dL/dt")
                .doesNotContain("    V = ", "dV/dt");
    }
}
