package org.tbdynamics.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tbdynamics.model.Incidence.standard;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tbdynamics.CancelledException;
import org.tbdynamics.Execution;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.TbDynamicsException.Reason;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Split;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.uncertainty.Outcome;

class AllocationTest {
    private static final double UNLIMITED = Double.POSITIVE_INFINITY;
    private static final List<String> PROGRAMMES = List.of("find", "prevent", "vaccinate");
    private static final Outcome CASES = Outcome.totalInto("I", 0, 15);

    private static final Model TB = Model.builder("Three programmes")
            .compartments("S", "E", "I", "R")
            .parameter("find", 0)
            .parameter("prevent", 0)
            .parameter("vaccinate", 0)
            .parameter("findCost", 60)
            .parameter("preventCost", 120)
            .parameter("vaccinateCost", 40)
            .parameter("beta", 7)
            .define("transmission", "beta * (1 - 0.3 * (1 - exp(-vaccinate / vaccinateCost)))")
            .inflow("S", "1000")
            .infection("S", Split.of("I", "0.05").rest("E"), standard("transmission", "I"))
            .transition("E", "I", "0.003")
            .transition("I", "R", "0.85 + 1 - exp(-find / findCost)")
            .transition("E", "R", "0.1 * (1 - exp(-prevent / preventCost))")
            .outflow("I", "0.06")
            .mortality("1 / 70")
            .initial("S", 45_000)
            .initial("E", 20_000)
            .initial("I", 100)
            .initial("R", 4000)
            .build();

    /** R0 is 4 / ((1 + a / 10) (1 + b / 20)), and I settles at 1000 (1 - 1 / R0). */
    private static final Model SIS = Model.builder("SIS")
            .compartments("S", "I")
            .parameter("a", 0)
            .parameter("b", 0)
            .parameter("unused", 0)
            .within(0, 50)
            .inflow("S", "100")
            .mortality("0.1")
            .infection("S", "I", standard("4 / (1 + a / 10)", "I"))
            .transition("I", "S", "0.9 + b / 20")
            .initial("S", 990)
            .initial("I", 10)
            .build();

    private static Allocation three(Model model, double most) {
        return Allocation.of(model)
                .spend("find", 0, most)
                .spend("prevent", 0, most)
                .spend("vaccinate", 0, most)
                .minimize(CASES);
    }

    private static Allocation sis() {
        return Allocation.of(SIS).spend("a", 0, 100).spend("b", 0, 100).minimize(Outcome.r0());
    }

    /** Minimises X(1) = exp(-rate), which is to maximise the rate. */
    private static Allocation decay(String rate) {
        Model model = Model.builder("Decay")
                .compartments("X")
                .parameter("a", 0)
                .parameter("b", 0)
                .parameter("c", 0)
                .outflow("X", rate)
                .initial("X", 1)
                .build();
        return Allocation.of(model).minimize(Outcome.value("X", 1));
    }

    private static Allocation two(String rate) {
        return decay(rate).spend("a", 0, UNLIMITED).spend("b", 0, UNLIMITED);
    }

    @Test
    void aFaintEffectGetsTheWholeBudgetAndAWarning() {
        Allocation.Result result =
                two("0.1 + 1e-8 * (2 * log(10 + a) + log(10 + b))").budget(100).run();
        assertSpends(result, 0.5, 70, 30);
        assertThat(result.unspent()).isZero();
        assertThat(result.warnings()).anyMatch(warning -> warning.contains("numerical error"));
    }

    @Test
    void everySaturatedProgrammeStopsWhereItsEffectEnds() {
        Allocation.Result result =
                two("2 - exp(-a / 10) - exp(-b / 20)").budget(1e6).run();
        assertSpends(result, 25, 10 * Math.log(1e10), 20 * Math.log(1e10));
    }

    @Test
    void aSquareRootHasAnInfiniteReturnAtZero() {
        Allocation.Result result = two("0.02 * sqrt(a) + log(1 + b)").budget(0).run();
        assertThat(result.marginalReturn("a")).isEqualTo(UNLIMITED);
        assertThat(result.marginalReturn("b")).isCloseTo(1, within(1e-4));
    }

    @Test
    void saysWhenSpendingOnlyRaisesTheOutcome() {
        Allocation.Result result = two("1 / (1 + a + b)").budget(10).run();
        assertSpends(result, 0, 0, 0);
        assertThat(result.warnings()).anyMatch(warning -> warning.contains("only raises"));
    }

    @Test
    void namesTheBudgetThatKeepsATargetOutOfReach() {
        assertRefused(() -> sis().budget(10).target(1).run(), Reason.INFEASIBLE, "is 2,", "the budget of 10");
    }

    private static void assertSpends(Allocation.Result result, double tolerance, double... expected) {
        assertThat((double[]) result.table().column("spending")).containsExactly(expected, within(tolerance));
    }

    private static void assertRefused(ThrowingCallable call, Reason reason, String... words) {
        assertThatThrownBy(call)
                .hasMessageContainingAll(words)
                .isInstanceOfSatisfying(
                        TbDynamicsException.class, e -> assertThat(e.reason()).isEqualTo(reason));
    }

    /** The reference values are SciPy's. */
    @ParameterizedTest
    @ValueSource(doubles = {1, 1e-3, 1e3, 1e9})
    void matchesTheReferenceInAnyUnitOfMoney(double unit) {
        Model model = TB.with(Map.of("findCost", 60 * unit, "preventCost", 120 * unit, "vaccinateCost", 40 * unit));
        Allocation.Result best = three(model, 100 * unit).budget(100 * unit).run();
        assertSpends(best, 1e-4 * unit, 25.18293 * unit, 74.81707 * unit, 0);
        assertThat(best.value("vaccinate")).isZero();
        assertThat(best.objective()).isCloseTo(794.030256, within(1e-6));
        assertThat(best.baseline()).isCloseTo(1210.968525, within(1e-6));
        assertThat(best.unspent()).isZero();
        assertThat(best.warnings()).isEmpty();
        assertThat(three(model, 100 * unit).target(794.030256).run().budget())
                .isCloseTo(100 * unit, within(1e-5 * unit));
    }

    /** With returns w log(1 + x), each programme that is not on a bound has 1 + x in proportion to w. */
    @Test
    void matchesWaterFillingWithinBounds() {
        Allocation logs = decay("0.1 * log(1 + a) + 0.2 * log(1 + b) + 0.3 * log(1 + c)");
        Allocation.Result free = logs.spend("a", 0, UNLIMITED)
                .spend("b", 0, UNLIMITED)
                .spend("c", 0, UNLIMITED)
                .budget(57)
                .run();
        assertSpends(free, 1e-4, 9, 19, 29);
        double least = Math.pow(10, -0.1) * Math.pow(20, -0.2) * Math.pow(30, -0.3);
        assertThat(free.objective()).isCloseTo(least, within(1e-10));
        assertThat(free.marginalReturn("b")).isCloseTo(0.01 * least, withinPercentage(1e-3));

        Allocation.Result bound = logs.spend("a", 20, 50)
                .spend("b", 1, 50)
                .spend("c", 0, 10)
                .budget(57)
                .run();
        assertSpends(bound, 1e-9, 20, 27, 10);
        assertThat(bound.marginalReturn("a")).isCloseTo(0.1 / 21 * bound.objective(), withinPercentage(1e-3));
        assertThat(bound.marginalReturn("c")).isCloseTo(0.3 / 11 * bound.objective(), withinPercentage(1e-3));

        Allocation.Result committed =
                logs.spend("a", 0.1, 0.1).spend("b", 0.2, 1).budget(0.3).run();
        assertSpends(committed, 0, 0.1, 0.2);
        assertThat(committed.marginalReturn("a")).isNaN();
        assertThat(committed.marginalReturn("b")).isCloseTo(0.2 / 1.2 * committed.objective(), withinPercentage(1e-2));
    }

    @Test
    void copesWithReturnsThatAreInfinitelySteepAtZero() {
        Allocation roots =
                decay("0.1 * sqrt(a) + 0.2 * sqrt(b)").spend("a", 0, 9).spend("b", 0, 9);
        assertSpends(roots.budget(5).run(), 1e-4, 1, 4);
    }

    @Test
    void minimisesR0AndAnEquilibrium() {
        Allocation.Result r0 = sis().budget(15).run();
        assertSpends(r0, 1e-4, 12.5, 2.5);
        assertThat(r0.objective()).isCloseTo(4 / 2.25 / 1.125, within(1e-10));
        Allocation.Result endemic =
                sis().minimize(Outcome.equilibrium("I")).starts(0).budget(15).run();
        assertSpends(endemic, 1e-4, 12.5, 2.5);
        assertThat(endemic.objective()).isCloseTo(367.1875, within(1e-6));
    }

    @Test
    void findsTheLeastBudgetThatMeetsATarget() {
        Allocation.Result least = sis().target(1).run();
        assertThat(least.budget()).isCloseTo(2 * Math.sqrt(800) - 30, within(1e-5));
        assertSpends(least, 1e-4, Math.sqrt(800) - 10, Math.sqrt(800) - 20);
        assertThat(least.objective()).isLessThanOrEqualTo(1);
        assertThat(least.toString()).startsWith("Least budget for a target of 1: 26.5685");
        assertThat(sis().target(5).run().budget()).isZero();
    }

    @Test
    void findsTheLeastBudgetWhereTheOutcomeStaysAtTheTarget() {
        Allocation.Result least = Allocation.of(SIS)
                .spend("a", 0, 100)
                .minimize(Outcome.of(
                        "gap",
                        model -> Math.max(0, 4 / (1 + model.parameter("a").value() / 10) - 1)))
                .target(0)
                .run();
        assertThat(least.budget()).isCloseTo(30, within(1e-5));
    }

    @Test
    void leavesMoneyUnspentIfItHarmsOrBuysNothing() {
        Allocation.Result best = decay("1 + a / 50 * exp(-a / 30) + min(1, b / 20) + 1 / (1 + c)")
                .spend("a", 0, 100)
                .spend("b", 0, 100)
                .spend("c", 5, 100)
                .starts(0)
                .budget(100)
                .run();
        assertSpends(best, 1e-3, 30, 20, 5);
        assertThat(best.unspent()).isCloseTo(45, within(1e-3));
        assertThat(best.marginalReturn("c")).isCloseTo(-best.objective() / 36, withinPercentage(1e-2));
        assertThat(best.toString()).contains("of which 45 is unspent");
    }

    @Test
    void balancesTwoStrainsAtTheKinkInR0() {
        Model strains = Model.builder("Two strains")
                .compartments("S", "I", "J")
                .parameter("a", 0)
                .parameter("b", 0)
                .parameter("c", 0)
                .inflow("S", "1")
                .mortality("1")
                .infection("S", "I", standard("4 / sqrt((1 + a) * (1 + b))", "I"))
                .infection("S", "J", standard("6 / (1 + c)", "J"))
                .initial("S", 1)
                .build();
        Allocation.Result best = Allocation.of(strains)
                .spend("a", 0, 20)
                .spend("b", 0, 20)
                .spend("c", 0, 20)
                .minimize(Outcome.r0())
                .budget(11)
                .run();
        assertSpends(best, 1e-4, 3, 3, 5);
        assertThat(best.objective()).isCloseTo(1, within(1e-8));
        assertThat(best.warnings()).singleElement().asString().contains("kink");
    }

    @Test
    void warnsIfStartsDisagreeAndDoesNotDependOnThreads() {
        Allocation sigmoid = decay("3 * a^4 / (a^4 + 60^4) + 3.2 * b^4 / (b^4 + 65^4)")
                .spend("a", 0, 100)
                .spend("b", 0, 100)
                .budget(100);
        Allocation.Result best =
                sigmoid.execution(Execution.allCores().threads(3)).run();
        assertSpends(best, 0, 0, 100);
        assertThat(best.warnings()).singleElement().asString().contains("starts disagree", "a = 100, b = 0");
        assertThat(sigmoid.execution(Execution.allCores().threads(1)).run()).hasToString(best.toString());
    }

    @Test
    void warnsOfTiesAndOfAllocationsWithNoOutcome() {
        Allocation.Result tie =
                decay("(a + b) / 9").spend("a", 0, 9).spend("b", 0, 9).budget(9).run();
        assertThat(tie.warnings()).singleElement().asString().contains("not unique");
        Allocation.Result partly = sis().minimize(Outcome.of("partial", model -> {
                    double a = model.parameter("a").value();
                    return a > 12
                            ? Double.NaN
                            : 1 + Math.pow(a - 5, 2) - model.parameter("b").value();
                }))
                .budget(15)
                .run();
        assertSpends(partly, 1e-4, 4.5, 10.5);
        assertThat(partly.warnings()).singleElement().asString().contains("could not be computed", "NaN");
    }

    @Test
    void startsTheRunsAtTheGivenTime() {
        Allocation dated =
                three(TB, 100).minimize(Outcome.totalInto("I", 2025, 2040)).budget(100);
        assertSpends(dated.from(2025).run(), 1e-4, 25.18293, 74.81707, 0);
        assertRefused(dated::run, Reason.INVALID_INPUT, "from(time)");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void randomAllocationsAreOptimal(int seed) {
        Random random = new Random(seed);
        Model model = TB.with("beta", random.nextDouble(4, 14));
        Map<String, double[]> bounds = new HashMap<>();
        for (String name : PROGRAMMES) {
            model = model.with(name + "Cost", random.nextDouble(20, 150));
            bounds.put(name, new double[] {random.nextInt(2) * random.nextDouble(10), random.nextDouble(40, 200)});
        }
        Allocation allocation = Allocation.of(model).minimize(CASES).seed(seed).starts(1);
        for (String name : PROGRAMMES) {
            allocation = allocation.spend(name, bounds.get(name)[0], bounds.get(name)[1]);
        }
        double budget = random.nextDouble(40, 110);
        Allocation.Result best = allocation.budget(budget).run();
        assertThat(best.values().values().stream().mapToDouble(x -> x).sum()).isCloseTo(budget, within(1e-10));
        assertThat(cases(model, best.values())).isCloseTo(best.objective(), withinPercentage(1e-7));
        assertThat(allocation.budget(1.001 * budget).run().objective()).isLessThan(best.objective());

        List<Double> interior = new ArrayList<>();
        for (String from : PROGRAMMES) {
            assertThat(best.value(from)).isBetween(bounds.get(from)[0], bounds.get(from)[1]);
            if (best.value(from) > bounds.get(from)[0] && best.value(from) < bounds.get(from)[1]) {
                interior.add(best.marginalReturn(from));
            }
            for (String to : PROGRAMMES) {
                double most = Math.min(best.value(from) - bounds.get(from)[0], bounds.get(to)[1] - best.value(to));
                for (double share : new double[] {1e-3, random.nextDouble()}) {
                    Map<String, Double> moved = new HashMap<>(best.values());
                    moved.merge(from, -share * most, Double::sum);
                    moved.merge(to, share * most, Double::sum);
                    assertThat(cases(model, moved)).isGreaterThan(best.objective() * (1 - 1e-10));
                }
            }
        }
        assertThat(interior).allSatisfy(each -> assertThat(each).isCloseTo(interior.get(0), withinPercentage(1e-2)));
    }

    private static double cases(Model model, Map<String, Double> spending) {
        return Simulation.of(model.with(spending))
                .tolerance(1e-12, 1e-12)
                .until(15)
                .run()
                .totalInto("I", 0, 15);
    }

    @Test
    void tabulatesARangeOfBudgets() {
        Allocation.Curve curve = sis().runOver(0, 30, 5, 250);
        assertThat(curve.table().columns()).containsExactly("budget", "a", "b", "unspent", "R0");
        assertThat((double[]) curve.table().column("a")).containsExactly(new double[] {0, 20, 5, 100}, within(1e-4));
        assertThat((double[]) curve.table().column("unspent")).containsExactly(0, 0, 0, 50);
        assertThat((double[]) curve.table().column("R0"))
                .containsExactly(new double[] {4, 4 / 4.5, 4 / 1.5, 4.0 / 66}, within(1e-10));
    }

    @Test
    void saysHowCloseOneCanGet() {
        assertRefused(sis().target(0.01)::run, Reason.INFEASIBLE, "0.01", "0.0606061", "a = 100, b = 100");
        assertRefused(sis().budget(30).target(0.5)::run, Reason.INFEASIBLE, "0.888889", "a = 20, b = 10");
        Allocation committed =
                Allocation.of(SIS).spend("a", 10, 20).spend("b", 15, 20).minimize(Outcome.r0());
        assertRefused(committed.budget(20)::run, Reason.INFEASIBLE, "5 short", "add up to 25");
        assertRefused(
                sis().spend("unused", 0, 9).budget(30)::run,
                Reason.INVALID_INPUT,
                "'unused' affects nothing",
                "0.888889");
        assertRefused(
                sis().minimize(Outcome.value("N", 5)).budget(30)::run,
                Reason.NOT_APPLICABLE,
                "no spending on a, b",
                "1000");
    }

    @Test
    void givesItsMinimumToAProgrammeThatDoesNotChangeThisOutcome() {
        Allocation.Result best = decay("a / 10 + if(t > 2, b, 0)")
                .spend("a", 0, 5)
                .spend("b", 1, 5)
                .budget(9)
                .run();
        assertSpends(best, 0, 5, 1);
        assertThat(best.warnings()).singleElement().asString().contains("'b' does not change 'X at 1'");
    }

    @Test
    void refusesBadInput() {
        Allocation none = Allocation.of(SIS);
        Reason invalid = Reason.INVALID_INPUT;
        assertRefused(() -> none.spend("nobody", 0, 1), invalid, "nobody");
        assertRefused(() -> sis().spend("a", 0, 1), invalid, "twice");
        assertRefused(() -> none.spend("a", 2, 1), invalid, "between 0 and the maximum");
        assertRefused(() -> none.spend("a", -1, 1), invalid, "between 0 and the maximum");
        assertRefused(() -> none.spend("a", 0, Double.NaN), invalid, "NaN");
        assertRefused(() -> none.spend("unused", 0, 60), invalid, "only from 0 to 50");
        assertRefused(() -> none.budget(-1), invalid, "not negative");
        assertRefused(none.budget(1)::run, invalid, "spend(");
        assertRefused(none.spend("a", 0, 1).budget(1)::run, invalid, "minimize(");
        assertRefused(sis()::run, invalid, "budget(");
        assertRefused(none.spend("a", 0, UNLIMITED).minimize(Outcome.r0()).target(1)::run, invalid, "ceiling");
        assertRefused(() -> sis().target(1).runOver(1, 2), invalid, "no target");
        assertRefused(sis().minimize(Outcome.value("Q", 1)).budget(1)::run, Reason.NOT_APPLICABLE, "unknown name 'Q'");
        assertRefused(() -> sis().budget(1).run().value("c"), invalid, "unknown programme 'c'");
        assertThatThrownBy(sis().budget(1).execution(Execution.allCores().cancelWhen(() -> true))::run)
                .isInstanceOf(CancelledException.class);
    }
}
