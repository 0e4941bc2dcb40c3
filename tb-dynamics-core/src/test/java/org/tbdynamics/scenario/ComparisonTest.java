package org.tbdynamics.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.model.Interpolation;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.testing.Textbook;
import org.tbdynamics.uncertainty.Ensemble;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Prior;
import org.tbdynamics.uncertainty.Sensitivity;

class ComparisonTest {
    /** A million susceptible people, kept so, of whom a share c falls ill each year. Nobody is ill for long. */
    private static final Model STEADY = Model.builder("steady")
            .compartments("S", "I")
            .parameter("c", 0.001)
            .within(0, 1)
            .parameter("beta", 0)
            .parameter("d", 2)
            .inflow("S", "c * S")
            .transition("S", "I", "c")
            .named("onset")
            .infection("S", "I", bilinear("beta", "I"))
            .outflow("I", "d")
            .initial("S", 1e6)
            .initial("I", 500)
            .build();

    private static final Comparison BASE = Comparison.of(STEADY).from(2015).until(2040);

    @Test
    void thoseWhoMoveIntoACounterAreDeaths() {
        Model counted = Model.builder("counted")
                .compartments("S", "I")
                .counter("D")
                .infection("S", "I", bilinear("0.1", "I"))
                .transition("I", "D", "0.5")
                .initial("I", 100)
                .build();
        assertClose(Comparison.of(counted).until(2).run().baseline().total(Count.DEATHS), 100 * -Math.expm1(-1), 1e-7);
    }

    @Test
    void aStepAndARampAvertTheAreasUnderThem() {
        Projections result = BASE.with(
                        Scenario.named("step").from(2020).scale("c", 0.5),
                        Scenario.named("ramp").ramp(2020, 2030).set("c", 0.0002),
                        Scenario.named("twice")
                                .from(2030)
                                .scale("c", 0.5)
                                .from(2020)
                                .set("c", 0.0008))
                .run();
        assertClose(result.baseline().total(Count.CASES), 25_000, 1e-8);
        assertClose(result.get("step").averted(Count.CASES), 10_000, 1e-8);
        assertClose(result.get("step").shareAverted(Count.CASES), 0.4, 1e-8);
        // Deaths lag: the 250 by which I falls die all the same.
        assertClose(result.get("step").averted(Count.DEATHS), 9750, 1e-8);
        assertClose(result.get("ramp").averted(Count.CASES), 4000 + 8000, 1e-8);
        assertClose(result.get("twice").averted(Count.CASES), 2000 + 6000, 1e-8);
        assertClose(result.get("step").incidence(2039), 1e5 * 500 / 1_000_250, 1e-8);
        assertThat(result.toString()).contains("40.0%", "cases: onset, S->I; deaths: I->");
    }

    @Test
    void aChangeActsOnTopOfATable() {
        Model falling = STEADY.with(
                "c", TimeSeries.of(new double[] {2015, 2040}, new double[] {0.001, 0}), Interpolation.LINEAR);
        Projections result = Comparison.of(falling)
                .from(2015)
                .until(2040)
                .with(Scenario.named("half").from(2030).scale("c", 0.5))
                .run();
        assertClose(result.get("half").averted(Count.CASES), 0.5 * 400 * 10 / 2, 1e-8);
    }

    @Test
    void targetsAreMetInTimeLateOrNotAtAll() {
        // A year's cases are 1000 - 47 (year + 0.5 - 2015), so 200 is passed in 2032, and 100 in 2034.
        Projections result = BASE.targets(Target.endTb())
                .with(Scenario.named("decline").ramp(2015, 2035).set("c", 0.00006))
                .run();
        Projection decline = result.get("decline");
        assertThat(decline.firstYear(Target.END_TB_INCIDENCE_2030)).hasValue(2032);
        assertThat(decline.meets(Target.END_TB_INCIDENCE_2030)).isFalse();
        assertThat(decline.firstYear(Target.END_TB_INCIDENCE_2035)).hasValue(2034);
        assertThat(decline.meets(Target.END_TB_INCIDENCE_2035)).isTrue();
        assertThat(decline.firstYear(Target.END_TB_DEATHS_2035)).isEmpty();
        assertThat(result.baseline().firstYear(Target.END_TB_INCIDENCE_2030)).isEmpty();
        assertThat(result.toString()).contains("late, in 2032", "met in 2034", "not met");
    }

    @Test
    void costsAndCasesAreDiscountedAlike() {
        Projection half = BASE.countingFrom(2020)
                .discount(0.03)
                .costPer("onset", 10)
                .with(Scenario.named("half")
                        .from(2025)
                        .scale("c", 0.5)
                        .cost("20000")
                        .setUpCost(1e5))
                .run()
                .get("half");
        DoubleBinaryOperator annuity = (from, to) -> (Math.pow(1.03, -from) - Math.pow(1.03, -to)) / Math.log(1.03);
        double extra = 15_000 * annuity.applyAsDouble(5, 20) + 1e5 * Math.pow(1.03, -5);
        assertClose(half.cost(), 10_000 * annuity.applyAsDouble(0, 20) + extra, 1e-8);
        assertClose(half.costPerCaseAverted().orElseThrow(), extra / (500 * annuity.applyAsDouble(5, 20)), 1e-8);
    }

    @Test
    void dominatedStrategiesLeaveTheFrontier() {
        List<Standing> ranked = BASE.with(
                        buying("dear", 10_000, 9e5),
                        buying("small", 5000, 1e5),
                        buying("mixed", 6000, 2e5),
                        buying("large", 20_000, 7e5))
                .run()
                .costEffectiveness();
        assertThat(ranked)
                .extracting(standing -> standing.name() + " " + standing.status())
                .containsExactly(
                        "baseline efficient",
                        "small efficient",
                        "mixed extendedly dominated",
                        "large efficient",
                        "dear dominated");
        assertClose(ranked.get(1).incrementalRatio().orElseThrow(), 20, 1e-7);
        assertClose(ranked.get(3).incrementalRatio().orElseThrow(), 40, 1e-7);
    }

    @Test
    void theLeastChangeJustMeetsItsTarget() {
        Scenario timing = Scenario.named("cut").from(2020);
        LeastChange search = LeastChange.of(BASE, timing, Target.END_TB_DEATHS_2035);
        double value = search.set("c", 0, 0.01).run().value().orElseThrow();
        assertClose(value, 0.00005, 1e-6);
        assertThat(BASE.with(timing.set("c", value)).run().get("cut").meets(Target.END_TB_DEATHS_2035))
                .isTrue();
        assertThat(search.set("c", 0.0001, 0.01).run().value()).isEmpty();
        assertThat(LeastChange.of(BASE, timing, Target.atMost("I", 600, 2030))
                        .set("c", 0, 1)
                        .run()
                        .value())
                .hasValue(0.001);
    }

    @Test
    void badScenariosAreRefusedByName() {
        Scenario timed = Scenario.named("x").from(2020);
        assertRefused(() -> Scenario.named("x").set("c", 0), "when it starts");
        assertRefused(() -> timed.ramp(2030, 2020), "from 2030 to 2020");
        assertRefused(() -> BASE.with(timed, timed), "already a scenario named 'x'");
        assertRefused(() -> BASE.with(timed.set("cc", 0)).run(), "did you mean 'c'");
        assertRefused(() -> BASE.with(timed.set("c", 2)).run(), "c <= 1");
        assertRefused(() -> BASE.costPer("onsets", 1), "did you mean 'onset'");
        assertRefused(() -> BASE.discount(3), "0.03");
        assertRefused(() -> BASE.until(2010).run(), "until 2010");
        assertRefused(() -> BASE.from(2020).targets(Target.endTb()).run(), "first year");
        assertRefused(() -> BASE.run().costEffectiveness(), "no costs");
        assertRefused(
                () -> Comparison.of(Textbook.closedSir().build())
                        .until(5)
                        .run()
                        .baseline()
                        .total(Count.DEATHS),
                "counting(..)");
    }

    private static Scenario buying(String name, double cases, double cost) {
        return Scenario.named(name).from(2015).scale("c", 1 - cases / 25_000).setUpCost(cost);
    }

    @Test
    void theLeastChangeMayLieAtAJumpOrBeAFactor() {
        Scenario timing = Scenario.named("cut").from(2020);
        Target target = Target.incidenceAtMost(50, 2030);
        Model switched = STEADY.toBuilder()
                .parameter("z", 0)
                .transition("S", "I", "if(z >= 0.5, 0, c)")
                .replacing("onset")
                .build();
        assertClose(
                LeastChange.of(Comparison.of(switched).from(2015), timing, target)
                        .set("z", 0, 1)
                        .run()
                        .value()
                        .orElseThrow(),
                0.5,
                1e-12);
        Model table = STEADY.with(
                "c", TimeSeries.of(new double[] {2015, 2025}, new double[] {0.002, 0.001}), Interpolation.LINEAR);
        LeastChange search = LeastChange.of(Comparison.of(table).from(2015), timing, Target.atMost("I", 100, 2040));
        assertClose(search.scale("c", 0, 1).run().value().orElseThrow(), 0.2, 1e-6);
        assertRefused(() -> search.set("c", 0, 1).run(), "varies in time", "scale(..)");
        assertRefused(search::run, "needs a parameter");
        assertRefused(() -> search.scale("c", 0, 1).scale("c", 0, 2), "one parameter");
        Model bounded = STEADY.toBuilder().constraint("c >= 0.0009").build();
        assertRefused(
                () -> LeastChange.of(Comparison.of(bounded).from(2015), timing, target)
                        .set("c", 0, 0.002)
                        .run(),
                "could not be tried");
    }

    @Test
    void yearsBeforeTheCountingMeetNoTarget() {
        assertThat(BASE.countingFrom(2025).run().baseline().firstYear(Target.atMost("I", 600, 2030)))
                .hasValue(2025);
    }

    @Test
    void otherDeathsWrittenAsOutflowsAreNotTakenForTheDiseases() {
        Model model =
                STEADY.toBuilder().outflow("S", "0.01").outflow("I", "0.01").build();
        assertRefused(
                () -> Comparison.of(model).until(5).run().baseline().total(Count.DEATHS),
                "mortality(..)",
                "counting(..)");
    }

    @Test
    void anEnsembleGivesTheSpreadOfWhatAScenarioAverts() {
        Scenario halved = Scenario.named("halved").from(2020).scale("c", 0.5);
        Outcome averted = Outcome.total("onset", 2020, 2030).avertedBy(halved);
        Ensemble ensemble = Sensitivity.of(STEADY)
                .from(2015)
                .vary("c", Prior.uniform(0.001, 0.003))
                .vary("S", Prior.uniform(1e5, 1e6))
                .samples(50)
                .run(averted);
        for (int i = 0; i < ensemble.size(); i++) {
            assertClose(ensemble.values(averted)[i], 5 * ensemble.input("c")[i] * ensemble.input("S")[i], 1e-8);
        }
        assertThat(Internals.structure(halved.applyTo(STEADY)))
                .isSameAs(Internals.structure(halved.applyTo(STEADY.with("c", 0.5))));
    }

    @Test
    void theTableHasARowForEachScenario() {
        ResultTable table = BASE.with(buying("half", 12_500, 50))
                .targets(Target.END_TB_DEATHS_2035)
                .run()
                .table();
        IntFunction<Function<String, Object>> row =
                k -> column -> table.rows().get(k).get(table.columns().indexOf(column));
        assertThat(row.apply(1).apply("scenario")).isEqualTo("half");
        assertClose((double) row.apply(1).apply("casesAverted"), 12_500, 1e-6);
        assertClose((double) row.apply(1).apply("costPerCaseAverted"), 50 / 12_500.0, 1e-6);
        assertThat(row.apply(0).apply("costPerCaseAverted")).isEqualTo(Double.NaN);
        assertThat(row.apply(0).apply(Target.END_TB_DEATHS_2035.toString())).isEqualTo(false);
    }

    @Test
    void aComparisonThatWouldQuietlyAvertNothingIsRefused() {
        Scenario cut = Scenario.named("cut").from(2020).scale("c", 0.5);
        assertRefused(() -> Comparison.of(STEADY).with(cut).until(2035).run(), "calendar year", "from(time)");
        assertRefused(() -> BASE.with(cut).until(2020).run(), "changes nothing before");
        assertRefused(() -> BASE.with(cut.ramp(2020, 2025)).run(), "no change follows");
    }
}
