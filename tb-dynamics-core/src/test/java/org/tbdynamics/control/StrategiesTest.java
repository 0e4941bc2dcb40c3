package org.tbdynamics.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import org.junit.jupiter.api.Test;
import org.tbdynamics.model.Interpolation;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.scenario.Count;

class StrategiesTest {
    /** With constant controls, S ends at 1000 exp(-(0.5 - a - b)) after one year, and all the others are cases. */
    private static final Model EXPOSURE = Model.builder("exposure")
            .compartments("S", "I")
            .parameter("a", 0)
            .parameter("b", 0)
            .initial("S", 1000)
            .transition("S", "I", "0.5 - a - b")
            .named("infection")
            .build();

    /** The controls cost nothing in the objective, so those in use are at their upper bounds. */
    private static final OptimalControl PROBLEM = OptimalControl.of(EXPOSURE)
            .control("a", 0, 0.1)
            .control("b", 0, 0.3)
            .weight("price", 1000)
            .terminalCost("I")
            .until(1);

    private static Strategies strategies(OptimalControl problem) {
        return Strategies.of(problem).counting(Count.CASES, "infection").counting(Count.INFECTIONS, "infection");
    }

    private static double cases(double prevented) {
        return 1000 * (1 - Math.exp(prevented - 0.5));
    }

    private static double cell(ResultTable table, String column, int row) {
        return ((double[]) table.column(column))[row];
    }

    @Test
    void theTableHasTheClosedForms() {
        StrategyTable result = strategies(PROBLEM).cost("price * (a + 2 * b)").run();
        ResultTable table = result.table();
        assertThat(result.names()).containsExactly("baseline", "a", "b", "a + b");
        double[] prevented = {0, 0.1, 0.3, 0.4};
        double[] costs = {0, 100, 600, 700};
        for (int row = 1; row < 4; row++) {
            double averted = cases(0) - cases(prevented[row]);
            assertClose(cell(table, "objective", row), cases(prevented[row]), 1e-6);
            assertClose(cell(table, "cost", row), costs[row], 1e-6);
            assertClose(cell(table, "casesAverted", row), averted, 1e-6);
            assertClose(cell(table, "infectionAvertedRatio", row), averted / cases(0), 1e-6);
            assertClose(cell(table, "costPerCaseAverted", row), costs[row] / averted, 1e-6);
        }
        assertThat((String[]) table.column("status"))
                .containsExactly("efficient", "efficient", "extendedly dominated", "efficient");
        assertClose(cell(table, "incrementalRatio", 3), 600 / (cases(0.1) - cases(0.4)), 1e-6);
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void aDearerStrategyThatAvertsLessIsDominatedAndCostsAreDiscounted() {
        ResultTable table =
                strategies(PROBLEM).cost("10 * a + b").discount(0.03).run().table();
        assertThat(((String[]) table.column("status"))[1]).isEqualTo("dominated");
        assertClose(cell(table, "cost", 1), (1 - 1 / 1.03) / Math.log(1.03), 1e-6);
    }

    @Test
    void aStrategyThatCannotKeepALimitIsListedWithHowCloseItComes() {
        StrategyTable result = strategies(PROBLEM.keepAtEnd("I <= 200")).run();
        assertThat((String[]) result.table().column("status"))
                .containsExactly("infeasible", "infeasible", "feasible", "feasible");
        assertThat(result.policy("a")).isEmpty();
        assertThat(result.toString()).contains("'a' is infeasible", "I = 329.68");
        assertThatThrownBy(() -> strategies(PROBLEM.keepAtEnd("I <= 50")).run())
                .isInstanceOf(InfeasibleException.class)
                .hasMessageContainingAll("no strategy", "I = 95.16");
    }

    @Test
    void anIdleControlKeepsTheModelsValueAndAFixedOneItsBound() {
        StrategyTable result = strategies(OptimalControl.of(EXPOSURE.with("a", 0.02))
                        .control("a", 0.05, 0.1)
                        .control("b", 0.2, 0.2)
                        .terminalCost("I")
                        .from(2020)
                        .until(2021))
                .run();
        assertThat(result.names()).containsExactly("baseline", "a");
        assertClose(cell(result.table(), "objective", 0), cases(0.22), 1e-6);
        assertClose(cell(result.table(), "casesAverted", 1), cases(0.22) - cases(0.3), 1e-6);
    }

    /** All meet the target exactly, by preventing 0.05, so none buys a further case and the cheapest dominates. */
    @Test
    void strategiesThatMeetOneTargetAvertTheSame() {
        OptimalControl problem =
                PROBLEM.terminalCost("0").minimize("a^2 + 3 * b^2").keepAtEnd("I <= " + cases(0.05));
        assertThat((String[])
                        strategies(problem).cost("a + 2 * b").run().table().column("status"))
                .containsExactly("infeasible", "efficient", "dominated", "dominated");
        assertThat((String[])
                        strategies(problem).cost("2 * a + b").run().table().column("status"))
                .containsExactly("infeasible", "dominated", "efficient", "dominated");
    }

    /** The budget goes further on a, so adding b changes nothing. */
    @Test
    void ofTwoStrategiesWithOnePolicyTheSimplerIsEfficient() {
        ResultTable table = strategies(PROBLEM.keepTotal("a + 2 * b <= 0.05"))
                .cost("a + 2 * b")
                .run()
                .table();
        assertThat((String[]) table.column("status"))
                .containsExactly("efficient", "efficient", "dominated", "dominated");
        assertClose(cell(table, "incrementalRatio", 1), 0.05 / (cases(0) - cases(0.05)), 1e-5);
    }

    @Test
    void aControlThatIsNotWorthUsingAvertsNothing() {
        assertThat(cell(strategies(PROBLEM.minimize("1e6 * a")).run().table(), "casesAverted", 1))
                .isZero();
    }

    @Test
    void aControlThatFollowsATableHasNoBaseline() {
        Model model =
                EXPOSURE.with("a", TimeSeries.of(new double[] {0, 1}, new double[] {0.02, 0.04}), Interpolation.STEP);
        assertRefused(
                () -> Strategies.of(OptimalControl.of(model)
                        .control("a", 0, 0.1)
                        .minimize("I")
                        .until(1)),
                "follows a table");
    }

    @Test
    void whatCannotBeComparedIsRefused() {
        assertRefused(
                () -> Strategies.of(
                        OptimalControl.of(EXPOSURE).control("a", 0, 0.1).minimize("I")),
                "until");
        assertRefused(
                () -> Strategies.of(OptimalControl.of(EXPOSURE)
                        .control("a", 0, 0)
                        .minimize("I")
                        .until(1)),
                "no strategies");
        assertRefused(() -> Strategies.of(PROBLEM).cost("prize * a"), "prize");
    }
}
