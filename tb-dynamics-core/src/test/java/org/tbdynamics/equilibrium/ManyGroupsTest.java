package org.tbdynamics.equilibrium;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.model.Incidence.standard;
import static org.tbdynamics.testing.Close.assertClose;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Strata;
import org.tbdynamics.reproduction.NextGeneration;

/** Groups that are all alike have the equilibria of the undivided model, which are found exactly. */
class ManyGroupsTest {
    private static final int GROUPS = 35;

    private static final Model WHOLE = Model.builder("reinfection")
            .compartments("S", "E", "I")
            .parameter("beta", 1)
            .parameter("p", 0)
            .inflow("S", "20")
            .mortality("0.02")
            .infection("S", "E", standard("beta", "I"))
            .infection("E", "I", standard("p * beta", "I"))
            .transition("E", "I", "0.005")
            .transition("I", "E", "1")
            .initial("S", 990)
            .initial("I", 10)
            .build();

    private static final Model DIVIDED = WHOLE.stratify(Strata.of(
                    "group", IntStream.range(0, GROUPS).mapToObj(k -> "g" + k).toArray(String[]::new))
            .shares(evenShares())
            .mixing(IntStream.range(0, GROUPS).mapToObj(k -> evenShares()).toArray(double[][]::new)));

    @Test
    void noneIsLostJustAboveTheThresholdOrMadeUpBelowIt() {
        double critical = 1 / NextGeneration.of(WHOLE).r0();
        assertSamePoints(critical * (1 + 1e-5), 0, 2);
        assertSamePoints(critical * 0.9, 0, 1);
    }

    @Test
    void bothBranchesOfABackwardBifurcationAreFound() {
        assertSamePoints(0.9 / NextGeneration.of(WHOLE).r0(), 0.5, 3);
    }

    private static void assertSamePoints(double beta, double reinfection, int count) {
        List<Equilibrium> exact =
                Equilibria.of(WHOLE.with("beta", beta).with("p", reinfection)).all();
        List<Equilibrium> found =
                Equilibria.of(DIVIDED.with("beta", beta).with("p", reinfection)).all();
        assertThat(exact).hasSize(count);
        assertThat(found).hasSize(count);
        for (int k = 0; k < count; k++) {
            assertClose(found.get(k).value("I"), exact.get(k).value("I"), 1e-7);
            assertThat(found.get(k).stability()).isEqualTo(exact.get(k).stability());
        }
    }

    private static double[] evenShares() {
        double[] shares = new double[GROUPS];
        Arrays.fill(shares, 1.0 / GROUPS);
        return shares;
    }
}
