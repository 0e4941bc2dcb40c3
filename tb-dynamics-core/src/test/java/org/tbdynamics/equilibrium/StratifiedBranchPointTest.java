package org.tbdynamics.equilibrium;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.model.Incidence.standard;

import org.junit.jupiter.api.Test;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Strata;

class StratifiedBranchPointTest {
    /** Near the threshold I' = (c / 2 - 1.1) I^2, so the bifurcation turns backward at c = 2.2. */
    @Test
    void strataKeepTheDirectionThatASaturatingTreatmentGives() {
        Model model = Model.builder("SIS")
                .compartments("S", "I")
                .parameter("beta", 3)
                .parameter("c", 1)
                .inflow("S", "0.1")
                .mortality("0.1")
                .infection("S", "I", standard("beta", "I"))
                .flow("I", "S", "(1 - exp(-c * I)) / c")
                .initial("S", 1)
                .build()
                .stratify(Strata.of("group", "a", "b").shares(0.5, 0.5));
        assertThat(coefficient(model.with("c", 2.1))).isNegative();
        assertThat(coefficient(model.with("c", 2.3))).isPositive();
    }

    private static double coefficient(Model model) {
        return Continuation.of(model)
                .along("beta", 1, 1.2)
                .run()
                .branchPoints()
                .get(0)
                .a();
    }
}
