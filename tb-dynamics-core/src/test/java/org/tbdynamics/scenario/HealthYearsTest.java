package org.tbdynamics.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import org.junit.jupiter.api.Test;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.model.Strata;

class HealthYearsTest {
    /** A thousand patients, who die at the rate d or are cured at the rate r. Nobody else falls ill. */
    private static final Model COHORT = Model.builder("cohort")
            .compartments("S", "I", "R")
            .parameter("beta", 0)
            .parameter("d", 0.2)
            .parameter("r", 0.3)
            .parameter("left", 30)
            .infection("S", "I", bilinear("beta", "I"))
            .transition("I", "R", "r")
            .outflow("I", "d")
            .initial("S", 1000)
            .initial("I", 1000)
            .build();

    private static final Comparison BASE = Comparison.of(COHORT).until(10);
    private static final double FORCE = Math.log(1.03);

    private static double area(double rate, double length) {
        return -Math.expm1(-rate * length) / rate;
    }

    @Test
    void withNoDiscountTheYearsAreDeathsAndTimeIllTimesTheirWeights() {
        Projection run =
                BASE.lifeExpectancy("left").disabilityWeight("I", "0.333").run().baseline();
        double ill = 1000 * area(0.5, 10);
        assertClose(run.discounted(Effect.YEARS_OF_LIFE_LOST), 30 * 0.2 * ill, 1e-7);
        assertClose(run.discounted(Effect.YEARS_LIVED_WITH_DISEASE), 0.333 * ill, 1e-7);
        assertClose(run.discounted(Effect.DALYS), 6.333 * ill, 1e-7);
    }

    @Test
    void eachLostYearIsDiscountedToTheStartOfTheCounting() {
        Projections result = BASE.countingFrom(2)
                .discount(0.03)
                .lifeExpectancy("30")
                .disabilityWeight("I", "0.333")
                .with(Scenario.named("cure").from(2).set("r", 0.8).setUpCost(5000))
                .run();
        double before = 1000 * Math.exp(-1) * area(0.5 + FORCE, 8);
        double after = 1000 * Math.exp(-1) * area(1 + FORCE, 8);
        double averted = (0.2 * area(FORCE, 30) + 0.333) * (before - after);
        assertClose(result.baseline().discounted(Effect.DEATHS), 0.2 * before, 1e-7);
        assertClose(result.baseline().discounted(Effect.YEARS_OF_LIFE_LOST), 0.2 * before * area(FORCE, 30), 1e-7);
        assertClose(result.get("cure").discountedAverted(Effect.DALYS), averted, 1e-7);
        assertClose(((double[]) result.table().column("costPerDalyAverted"))[1], 5000 / averted, 1e-7);
        ResultTable ranked = result.costEffectiveness(Effect.DALYS);
        assertClose(((double[]) ranked.column("dalysAverted"))[1], averted, 1e-7);
        assertClose(((double[]) ranked.column("incrementalRatio"))[1], 5000 / averted, 1e-7);
        // It averts no case, so by cases it is a waste of money.
        assertThat(result.costEffectiveness().get(1).status()).isEqualTo(Standing.Status.DOMINATED);
        assertThat(result.toString()).contains("years of life lost, discounted", "per DALY averted");
    }

    @Test
    void strataTakeTheirOwnWeights() {
        Model model = COHORT.stratify(Strata.of("age", "young", "old").shares(0.25, 0.75));
        String young = model.compartments().stream()
                .filter(name -> model.unstratified(name).equals("I"))
                .findFirst()
                .orElseThrow();
        Comparison partial = Comparison.of(model).until(10).lifeExpectancy(young, "60");
        assertRefused(partial::run, "have no life expectancy");
        Projection run = partial.lifeExpectancy("20")
                .disabilityWeight("I", "0.4")
                .disabilityWeight(young, "0.2")
                .run()
                .baseline();
        double ill = 1000 * area(0.5, 10);
        assertClose(run.discounted(Effect.YEARS_OF_LIFE_LOST), (0.25 * 60 + 0.75 * 20) * 0.2 * ill, 1e-7);
        assertClose(run.discounted(Effect.YEARS_LIVED_WITH_DISEASE), (0.25 * 0.2 + 0.75 * 0.4) * ill, 1e-7);
    }

    @Test
    void aCostOrWeightThatMissesTheMultipliersOfStrataIsWarnedOf() {
        Model model = COHORT.stratify(Strata.of("age", "young", "old")
                .shares(0.25, 0.75)
                .multiply("r", 1, 2)
                .multiply("left", 2, 0.5));
        Comparison base = Comparison.of(model).until(10);
        Scenario paid = Scenario.named("paid").from(0).scale("r", 2).cost("r * I");
        assertThat(base.cost("r * I").run().warnings())
                .singleElement()
                .asString()
                .contains("a cost", "'r'", "age");
        assertThat(base.with(paid).run().warnings()).singleElement().asString().contains("a cost", "'r'");
        assertThat(base.lifeExpectancy("left").run().warnings())
                .singleElement()
                .asString()
                .contains("life expectancy", "'left'");
        Projections mended = base.cost(model.select().expression("r * I"))
                .lifeExpectancy("I_young", model.select().where("age", "young").expression("left"))
                .lifeExpectancy("I_old", model.select().where("age", "old").expression("left"))
                .run();
        double young = 250 * area(0.5, 10);
        double old = 750 * area(0.8, 10);
        assertThat(mended.warnings()).isEmpty();
        assertClose(mended.baseline().cost(), 0.3 * young + 0.6 * old, 1e-7);
        assertClose(mended.baseline().discounted(Effect.YEARS_OF_LIFE_LOST), 0.2 * (60 * young + 15 * old), 1e-7);
    }

    @Test
    void yearsInAModelOfDaysAreWarnedOf() {
        Comparison days = Comparison.of(COHORT.stratify(Strata.byAge(0, 15).unitsPerYear(365)))
                .until(10);
        assertThat(days.run().warnings()).isEmpty();
        assertThat(days.disabilityWeight("I", "0.3").run().warnings())
                .singleElement()
                .asString()
                .contains("time in years", "365");
    }

    @Test
    void missingAndImpossibleWeightsAreRefused() {
        assertRefused(() -> BASE.lifeExpectancy("30").run().baseline().discounted(Effect.DALYS), "disabilityWeight");
        assertRefused(
                () -> BASE.disabilityWeight("I", "0.3").run().baseline().discounted(Effect.DALYS), "lifeExpectancy");
        assertRefused(() -> BASE.disabilityWeight("I", "33").run(), "[0, 1]");
        assertRefused(() -> BASE.lifeExpectancy("5 - t").run(), "not negative");
        assertRefused(() -> BASE.lifeExpectancy("30").lifeExpectancy("R", "20").run(), "'R'", "counted as deaths");
        assertRefused(() -> BASE.disabilityWeight("J", "0.3"), "'J'");
        assertRefused(() -> BASE.lifeExpectancy("lft"), "'lft'");
    }
}
