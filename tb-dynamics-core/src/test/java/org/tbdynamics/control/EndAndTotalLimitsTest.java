package org.tbdynamics.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tbdynamics.model.Incidence.standard;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Split;

class EndAndTotalLimitsTest {
    /** I = 1000 exp(-0.1 t - the integral of u). */
    static final Model DECAY = Model.builder("decay")
            .compartments("I", "R")
            .parameter("u", 0)
            .initial("I", 1000)
            .transition("I", "R", "0.1 + u")
            .build();

    private static final OptimalControl FREE =
            OptimalControl.of(DECAY).control("u", 0, 1).until(5);
    private static final OptimalControl EFFORT = FREE.minimize("u^2");

    @ParameterizedTest
    @ValueSource(strings = {"I <= 300", "R >= 700", "0.3 >= I / N"})
    void aLimitAtTheEndIsKeptByAnEvenEffort(String limit) {
        Policy policy = EFFORT.keepAtEnd(limit).from(2020).until(2025).run();
        double effort = Math.log(10.0 / 3) / 5 - 0.1;
        assertClose(policy.objective(), 5 * effort * effort, 1e-5);
        assertThat(policy.trajectory().value("I", 2025)).isBetween(299.99, 300.0);
    }

    /** People pass between I and J so fast that half are in each, and the two together decay as I does above. */
    @Test
    void aVeryStiffModelHasTheOptimumOfItsSlowPart() {
        Model stiff = Model.builder("stiff")
                .compartments("I", "J", "R")
                .parameter("u", 0)
                .initial("I", 1000)
                .transition("I", "J", "1e7")
                .transition("J", "I", "1e7")
                .transition("J", "R", "2 * (0.1 + u)")
                .build();
        OptimalControl problem = OptimalControl.of(stiff).control("u", 0, 1).until(5);
        double effort = Math.log(10.0 / 3) / 5 - 0.1;
        assertClose(problem.minimize("u^2").keepAtEnd("I + J <= 300").run().objective(), 5 * effort * effort, 1e-5);
        assertClose(problem.minimize("I + J + 4 * u * J").run().switchingTimes("u")[0], 5 + 10 * Math.log(0.8), 2e-3);
    }

    /** By the Cauchy-Schwarz inequality, a budget B for u^2 buys at most an integral of sqrt(5 B) of u. */
    @ParameterizedTest
    @CsvSource({"1, 0.8", "1e9, 0.8e9", "1e-9, 0.8e-9"})
    void aBudgetIsSpentEvenlyInAnyCurrency(double price, double budget) {
        Policy policy = FREE.weight("price", price)
                .terminalCost("I")
                .keepTotal("price * u^2 <= " + budget)
                .run();
        assertClose(policy.objective(), 1000 * Math.exp(-0.5 - 2), 1e-5);
        assertThat(policy.trajectory().integral("u^2", 0, 5)).isBetween(0.79999, 0.8);
    }

    /** Treating at the full rate until s uses 1000 (1 - exp(-1.1 s)) / 1.1 courses. */
    @Test
    void aStockIsUsedAtOnce() {
        Policy policy = FREE.minimize("I").keepTotal("u * I <= 600").run();
        double end = -Math.log(1 - 0.66) / 1.1;
        assertClose(policy.objective(), 600 + 3400 * (1 - Math.exp(-0.1 * (5 - end))), 1e-5);
        assertThat(policy.trajectory().integral("u * I", 0, 5)).isBetween(599.99, 600.0);
    }

    @Test
    void aTotalCanHaveALowerBoundOrBeSlackOrAllowNothing() {
        assertClose(EFFORT.keepTotal("u >= 2").run().objective(), 5 * 0.4 * 0.4, 1e-5);
        assertClose(FREE.terminalCost("I").keepTotal("u <= 1e9").run().objective(), 1000 * Math.exp(-5.5), 1e-5);
        assertClose(FREE.terminalCost("I").keepTotal("u <= 0").run().objective(), 1000 * Math.exp(-0.5), 1e-5);
    }

    /** The first year is capped at 0.1, so the other four make up the rest evenly. */
    @Test
    void theThreeKindsOfLimitCombine() {
        Policy policy = EFFORT.keepTotal("u <= 3")
                .keep("if(t < 1, u, 0) <= 0.1")
                .keepAtEnd("I <= 100")
                .keepTotal("I <= 1e4")
                .run();
        assertClose(policy.objective(), 0.01 + Math.pow(Math.log(10) - 0.6, 2) / 4, 1e-5);
    }

    /** At full effort I ends at 1000 exp(-5.5), and its integral is 1000 (1 - exp(-5.5)) / 1.1. */
    @Test
    void aLimitOutOfReachSaysHowCloseOneCanGet() {
        assertThatThrownBy(() -> EFFORT.keepAtEnd("I <= 1").run())
                .isInstanceOf(InfeasibleException.class)
                .hasMessageContainingAll("I <= 1 at the end", "with I = 4.08");
        assertThatThrownBy(() -> EFFORT.keepTotal("I <= 500").run())
                .isInstanceOf(InfeasibleException.class)
                .hasMessageContainingAll("the total of I <= 500", "a total of 905.3");
        assertThatThrownBy(
                        () -> EFFORT.keepAtEnd("I <= 100").keepTotal("u <= 1").run())
                .isInstanceOf(InfeasibleException.class)
                .hasMessageContainingAll("with I = ", "and a total of ");
    }

    @Test
    void aMissOfZeroIsNoPercentage() {
        assertRefused(() -> EFFORT.keepAtEnd("I <= 0").run(), "misses that, with I = 4.08");
    }

    @Test
    void anEqualityIsANarrowBand() {
        assertRefused(() -> EFFORT.keepTotal("u == 2"), "narrow band");
        assertClose(EFFORT.keepTotal("u >= 2").keepTotal("u <= 2.00002").run().objective(), 0.8, 1e-5);
    }

    @Test
    void limitsThatMeanNothingAreRefused() {
        assertRefused(() -> EFFORT.keepAtEnd("u * I <= 1").run(), "depends on a control");
        assertRefused(() -> EFFORT.keepAtEnd("I == 1"), "one comparison");
        for (String limit : new String[] {"2 >= u", "u <= I", "u <= t"}) {
            assertRefused(() -> EFFORT.keepTotal(limit).run(), "must be a fixed amount");
        }
    }

    @Test
    void theConditionsHaveTheMultipliersAndTheWeightsByName() {
        OptimalityConditions conditions = FREE.weight("B", 3)
                .minimize("B * u^2")
                .keepAtEnd("I <= 300")
                .keepTotal("u * I <= 600")
                .conditions();
        Map<String, Double> at =
                Map.of("I", 2.0, "u", 0.5, "B", 7.0, "eta_1", 11.0, "eta_2", 1.0, "lambda_I", 5.0, "lambda_R", 1.0);
        assertClose(conditions.transversality("I").evaluate(at), 11, 1e-12);
        assertClose(conditions.adjoint("I").evaluate(at), 0.6 * 4 - 0.5, 1e-12);
        assertClose(conditions.law("u").orElseThrow().evaluate(at), 2 * (4 - 1) / 14.0, 1e-12);
        assertThat(FREE.weight("B", -3).minimize("B * u^2").conditions().law("u"))
                .isEmpty();
    }

    @Test
    void aWeightCanBeChangedButNotHideAName() {
        OptimalControl problem = FREE.weight("B", 1).minimize("B * u^2").keepTotal("u >= 2");
        assertClose(problem.weight("B", 10).run().objective(), 8, 1e-5);
        for (String name : new String[] {"u", "I", "N", "t"}) {
            assertRefused(() -> FREE.weight(name, 1), "has a meaning in the model");
        }
        assertRefused(() -> FREE.weight("a + b", 1), "cannot be the name");
        assertRefused(() -> FREE.weight("B", Double.NaN), "finite");
    }

    /** The model of Jung, Lenhart and Feng with the values of Betts's test problem, as public code quotes them. */
    @Test
    void theTwoStrainProblemHasItsKnownOptimum() {
        // spotless:off
        Model model = Model.builder("two strains").compartments("S", "L1", "I1", "L2", "I2", "T")
                .parameter("u1", 0.05).parameter("u2", 0.05)
                .initial("S", 19000).initial("L1", 9000).initial("I1", 1000)
                .initial("L2", 500).initial("I2", 250).initial("T", 250)
                .inflow("S", "429").mortality("0.0143")
                .infection("S", "L1", standard("13", "I1")).infection("T", "L1", standard("13", "I1"))
                .infection("S", "L2", standard("0.029", "I2")).infection("L1", "L2", standard("0.029", "I2"))
                .infection("T", "L2", standard("0.029", "I2"))
                .transition("L1", "I1", "0.5").transition("L2", "I2", "1").transition("L1", "T", "2 * u1")
                .transition("I1", Split.of("L1", "0.4 * (1 - u2)").and("L2", "0.1 * (1 - u2)").rest("T"), "1")
                .build();
        // spotless:on
        Policy policy = OptimalControl.of(model)
                .control("u1", 0.05, 0.95)
                .control("u2", 0.05, 0.95)
                .weight("B1", 50)
                .weight("B2", 500)
                .minimize("L2 + I2 + B1 / 2 * u1^2 + B2 / 2 * u2^2")
                .until(5)
                .run();
        assertClose(policy.objective(), 5152.0731, 1e-5);
    }
}
