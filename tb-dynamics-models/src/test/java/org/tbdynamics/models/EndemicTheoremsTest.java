package org.tbdynamics.models;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.model.Model;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.stability.Finding;
import org.tbdynamics.stability.GlobalStability;
import org.tbdynamics.stability.ProofKind;

class EndemicTheoremsTest {
    @ParameterizedTest
    @ValueSource(strings = {"age-environment", "migration-sveir"})
    void theTheoremNeedsNoCondition(String id) {
        Finding theorem =
                GlobalStability.of(Models.get(id).model()).forAllParameters().endemic();
        assertThat(theorem.proofKind()).contains(ProofKind.EXACT);
        assertThat(theorem.conditions()).isEmpty();
    }

    /** The paper's condition is on the equilibrium, and ours on the parameters alone. */
    @Test
    void theConditionOfVaccinationIsTheSecondOfTheorem3() {
        Finding theorem = GlobalStability.of(Models.get("vaccination").model())
                .forAllParameters()
                .endemic();
        assertThat(theorem.conditions()).hasSize(1);
        String first = "(f1 + (1 - f1) * k1 / (k1 + mu))";
        String second = "(f2 + (1 - f2) * k2 / (k2 + mu))";
        Set<List<Boolean>> seen = new HashSet<>();
        for (int seed = 0; seed < 50; seed++) {
            Model model = ByHand.random("vaccination", seed);
            if (NextGeneration.of(model).r0() > 1) {
                boolean published = Equilibria.of(model)
                                .endemic()
                                .get(0)
                                .state()
                                .value("c * q * Lambda * " + second + " >= omega * Sv * " + first + " + k2 * Ev")
                        != 0;
                assertThat(model.initialState()
                                        .value(theorem.conditions().get(0).toString())
                                != 0)
                        .isEqualTo(published);
                boolean plain = model.initialState().value("(mu + omega) * " + second + " >= omega * " + first) != 0;
                seen.add(List.of(published, plain));
            }
        }
        assertThat(seen).containsExactlyInAnyOrder(List.of(true, true), List.of(true, false), List.of(false, false));
    }

    @ParameterizedTest
    @ValueSource(strings = {"baseline", "unvaccinated", "slower-progression"})
    void vaccinationIsCheckedWithoutSampling(String scenario) {
        assertThat(GlobalStability.of(Models.get("vaccination").scenario(scenario))
                        .endemic()
                        .proofKind())
                .contains(ProofKind.OUTWARD_ROUNDED);
    }
}
