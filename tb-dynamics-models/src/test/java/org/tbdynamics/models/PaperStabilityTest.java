package org.tbdynamics.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tbdynamics.model.Model;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.stability.GlobalStability;
import org.tbdynamics.stability.Verdict;

class PaperStabilityTest {
    @ParameterizedTest
    @CsvSource({
        "age-environment, extinction, PROVED, REFUTED",
        "age-environment, endemic, REFUTED, PROVED",
        "standard-seir, extinction, PROVED, REFUTED",
        "standard-seir, endemic, REFUTED, PROVED",
        "migration-sveir, extinction, PROVED, REFUTED",
        "migration-sveir, migration, REFUTED, PROVED",
        "drug-resistant, no-relapse, PROVED, REFUTED",
        "drug-resistant, resistant-only, REFUTED, PROVED",
        "vaccination, baseline, REFUTED, PROVED",
        "vaccination, unvaccinated, REFUTED, PROVED",
        "vaccination, slower-progression, REFUTED, PROVED"
    })
    void eachScenarioGetsItsVerdicts(String id, String scenario, Verdict diseaseFree, Verdict endemic) {
        GlobalStability stability = GlobalStability.of(Models.get(id).scenario(scenario));
        assertThat(stability.diseaseFree().verdict()).isEqualTo(diseaseFree);
        assertThat(stability.endemic().verdict()).isEqualTo(endemic);
        assertThat(stability.invariantRegion().verdict()).isEqualTo(Verdict.PROVED);
        assertThat(stability.persistence().verdict())
                .isEqualTo(diseaseFree == Verdict.PROVED ? Verdict.REFUTED : Verdict.PROVED);
    }

    @Property(tries = 400, seed = "51")
    void vaccinationIsProvedBelowTheThresholdAndWhereverTheorem3Holds(@ForAll long seed) {
        Model model = ByHand.random("vaccination", seed);
        if (NextGeneration.of(model).r0() < 1) {
            assertThat(GlobalStability.of(model).diseaseFree().toString()).startsWith("PROVED");
        } else if (Published.endemic(model).value(Vaccination.THEOREM_3) != 0) {
            assertThat(GlobalStability.of(model).endemic().toString()).startsWith("PROVED");
        }
    }

    @Property(tries = 60, seed = "52")
    void migrationIsProvedAtAnyValues(@ForAll long seed) {
        assertThat(GlobalStability.of(ByHand.random("migration-sveir", seed))
                        .endemic()
                        .toString())
                .startsWith("PROVED");
    }

    @Test
    void theWeightsOfVaccinationAreTheChancesOfFallingIll() {
        Model model = Models.get("vaccination").model();
        Map<String, Double> weights =
                GlobalStability.of(model).endemic().certificate().orElseThrow().weights();
        Map.of("Su", "f1 + (1 - f1) * k1 / (k1 + mu)", "Ev", "k2 / (k2 + mu)", "I", "1")
                .forEach((name, chance) -> assertThat(weights.get(name))
                        .isCloseTo(model.initialState().value(chance), within(1e-10)));
    }
}
