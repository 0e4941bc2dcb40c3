package org.tbdynamics.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.tbdynamics.calibration.Calibration;
import org.tbdynamics.calibration.Posterior;
import org.tbdynamics.calibration.Sampler;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.uncertainty.Prior;
import org.tbdynamics.uncertainty.Sensitivity;

class DecisionTest {
    /** A million susceptible people, kept so, of whom a share c falls ill each year. */
    private static final Model STEADY = Model.builder("steady")
            .compartments("S", "I")
            .parameter("c", 0.001)
            .within(0, 1)
            .parameter("beta", 0)
            .parameter("d", 2)
            .parameter("w", 0.3)
            .inflow("S", "c * S")
            .transition("S", "I", "c")
            .named("onset")
            .infection("S", "I", bilinear("beta", "I"))
            .outflow("I", "d")
            .initial("S", 1e6)
            .initial("I", 500)
            .build();

    /** In ten years it averts 5e6 c cases. */
    private static final Scenario HALVE =
            Scenario.named("halve").from(2020).scale("c", 0.5).setUpCost(1e6);

    private static final Comparison BASE =
            Comparison.of(STEADY).from(2020).until(2030).with(HALVE);

    private static double[] column(ResultTable table, String heading) {
        return (double[]) table.column(heading);
    }

    private static Sensitivity at(String input, double... values) {
        return Sensitivity.of(STEADY)
                .over(
                        List.of(input),
                        Arrays.stream(values)
                                .mapToObj(value -> new double[] {value})
                                .toList());
    }

    /**
     * The cases averted are uniform on [0, 10,000], and 100 midpoints integrate exactly when the kink lies between two
     * cells. At a price p the programme wins above k = 1e6 / p cases.
     */
    @Test
    void aUniformEffectGivesTheCurveAndTheValueOfInformationInClosedForm() {
        double[] shares = new double[100];
        Arrays.setAll(shares, i -> 0.002 * (i + 0.5) / 100);
        Decision decision = BASE.runOver(at("c", shares), Effect.CASES);
        ResultTable curve = decision.acceptability(0, 125, 400, 1000);
        assertClose(column(curve, "P(halve)"), new double[] {0, 0.2, 0.75, 0.9}, 1e-12, 0);
        assertClose(column(curve, "P(baseline)"), new double[] {1, 0.8, 0.25, 0.1}, 1e-12, 0);
        assertThat((String[]) curve.column("best")).containsExactly("baseline", "baseline", "halve", "halve");
        // The loss is a triangle: p (10,000 - k)^2 / 20,000 if the baseline is chosen, and else p k^2 / 20,000.
        assertClose(column(curve, "evpi"), new double[] {0, 25_000, 125_000, 50_000}, 1e-6, 0);
        assertClose(column(decision.costEffectiveness(), "incrementalRatio")[1], 200, 1e-7);
        assertThat(decision.warnings()).isEmpty();
    }

    @Test
    void theBestOnAverageNeedNotBeTheMostOftenBest() {
        ResultTable curve = BASE.runOver(at("c", 0, 0, 0.003), Effect.CASES).acceptability(400);
        assertClose(column(curve, "P(halve)")[0], 1.0 / 3, 1e-12);
        assertThat((String[]) curve.column("best")).containsExactly("halve");
        assertClose(column(curve, "evpi")[0], 2e6 / 3, 1e-7);
    }

    @Test
    void eachSampleIsSetAgainstItsOwnBaselineAndFailuresAreLeftOut() {
        Decision decision = BASE.costPer("onset", 10).discount(0.03).runOver(at("c", 0.001, -1, 0.003), Effect.CASES);
        double years = (1 - Math.pow(1.03, -10)) / Math.log(1.03);
        ResultTable table = decision.table();
        assertThat(table.columns())
                .containsExactly("sample", "scenario", "cost", "cases", "extraCost", "casesAverted", "c");
        assertClose(column(table, "casesAverted")[5], 1500 * years, 1e-7);
        assertClose(column(table, "extraCost")[1], 1e6 - 5000 * years, 1e-7);
        assertThat(column(table, "cost")[2]).isNaN();
        assertClose(column(decision.costEffectiveness(), "casesAverted")[1], 1000 * years, 1e-7);
        assertClose(column(decision.acceptability(1e4), "P(halve)")[0], 1, 1e-12);
        assertThat(decision.toString()).contains("Means of 2 samples", "1 of 3 samples failed");
    }

    @Test
    void weightsCanBeUncertainAndEqualStrategiesShareTheSamples() {
        Decision decision = BASE.with(
                        Scenario.named("same").from(2020).set("c", 0.0005).setUpCost(1e6))
                .disabilityWeight("I", "w")
                .runOver(at("w", 0.2, 0.4), Effect.YEARS_LIVED_WITH_DISEASE);
        double spared = 250 * (10 + Math.expm1(-20) / 2);
        double[] averted = column(decision.table(), "yearsLivedWithDiseaseAverted");
        assertClose(averted, new double[] {0, 0.2 * spared, 0.2 * spared, 0, 0.4 * spared, 0.4 * spared}, 1e-7, 0);
        assertClose(column(decision.acceptability(1e4), "P(same)")[0], 0.5, 1e-12);
    }

    @Test
    void aPosteriorGivesARowForEachDrawAndKeepsItsWarnings() {
        TimeSeries data = TimeSeries.of(new double[] {2021, 2022, 2023, 2024}, new double[] {480, 530, 490, 510});
        Posterior posterior = Sampler.of(Calibration.of(STEADY)
                        .from(2020)
                        .estimate("c", Prior.uniform(0.0005, 0.002))
                        .observe("I", data)
                        .run())
                .chains(2)
                .warmUp(100)
                .draws(20)
                .run();
        Decision decision = BASE.runOver(posterior, Effect.CASES);
        double[] draws = posterior.draws("c");
        double[] averted = column(decision.table(), "casesAverted");
        for (int i = 0; i < draws.length; i++) {
            assertClose(averted[2 * i + 1], 5e6 * draws[i], 1e-6);
        }
        assertThat(decision.warnings()).isNotEmpty().isEqualTo(posterior.warnings());
        assertRefused(() -> BASE.from(2019).runOver(posterior, Effect.CASES), "start at 2020", "comparison at 2019");
    }

    @Test
    void aScenarioCanBeTheBaselineOfTheSamples() {
        Model past = Scenario.named("past").from(2010).scale("c", 0.5).applyTo(STEADY);
        Decision decision = Comparison.of(past)
                .from(2020)
                .until(2030)
                .with(HALVE)
                .runOver(Sensitivity.of(past).over(List.of("c"), List.of(new double[] {0.002})), Effect.CASES);
        assertClose(column(decision.table(), "casesAverted")[1], 5000, 1e-7);
    }

    @Test
    void whatCannotBeDecidedIsRefused() {
        Sensitivity samples = at("c", 0.001, 0.002);
        Comparison bare = Comparison.of(STEADY).from(2020).until(2030);
        assertRefused(() -> bare.runOver(samples, Effect.CASES), "nothing to decide");
        assertRefused(
                () -> bare.with(Scenario.named("free").from(2020).set("c", 0)).runOver(samples, Effect.CASES),
                "no costs");
        assertRefused(() -> BASE.runOver(samples, Effect.DALYS), "lifeExpectancy");
        assertRefused(
                () -> BASE.runOver(
                        Sensitivity.of(STEADY.with("d", 1)).varyAround(0.1, "c").samples(2), Effect.CASES),
                "one model",
                "'d'");
        assertRefused(
                () -> BASE.runOver(
                        Sensitivity.of(STEADY.withInitial("I", 1))
                                .varyAround(0.1, "c")
                                .samples(2),
                        Effect.CASES),
                "initial value of 'I'");
        Decision decision = BASE.runOver(samples, Effect.CASES);
        assertRefused(decision::acceptability, "at least one");
        assertRefused(() -> decision.acceptability(-1), "not negative");
        assertRefused(() -> decision.acceptability(Double.MAX_VALUE), "too large");
    }
}
