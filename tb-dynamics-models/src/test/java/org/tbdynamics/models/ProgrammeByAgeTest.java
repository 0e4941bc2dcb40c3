package org.tbdynamics.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.model.AgeBand;
import org.tbdynamics.model.ContactMatrix;
import org.tbdynamics.model.Demography;
import org.tbdynamics.model.Estimates;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.models.ProgrammeByAge.Intervention;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.scenario.Allocation;
import org.tbdynamics.scenario.Count;
import org.tbdynamics.scenario.Projection;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.simulation.Trajectory;

class ProgrammeByAgeTest {
    private static final double OPEN = Double.POSITIVE_INFINITY;
    private static final AgeBand CHILDREN = new AgeBand(0, 15);
    private static final AgeBand YOUNGER = new AgeBand(15, 55);
    private static final AgeBand OLDER = new AgeBand(55, OPEN);
    private static final AgeBand ADULTS = new AgeBand(15, OPEN);

    /** Ten million people at all times, 3.3 million of them aged 55 or more. */
    private static final double[] PEOPLE = {5e5, 1e6, 1.3e6, 1.3e6, 1.3e6, 1.3e6, 1.3e6, 2e6};

    private static final Demography LAND = land(1980);

    private static ProgrammeByAge programme;
    private static Fit fit;

    @BeforeAll
    static void fitOnce() {
        programme = plain().contacts(ContactMatrix.of(new double[][] {{6, 4}, {1, 9}}, 0, 15))
                .notificationsByAge(Map.of(CHILDREN, in(2013, 400), YOUNGER, in(2013, 5600), OLDER, in(2013, 8000)))
                .surveys(Map.of(ADULTS, survey(2012, 300), OLDER, survey(2012, 40)));
        fit = programme.calibration().run();
    }

    @Test
    void oneBandsR0FollowsAPersonThroughEveryEpisode() {
        Model model = AgeModel.timeless()
                .define("risk", "risk0")
                .define("fatality", "1")
                .define("detection", "detection0")
                .removeFlow("births")
                .inflow("S", "1e4")
                .build();
        ToDoubleFunction<String> of = model.initialState()::value;
        double late = of.applyAsDouble("lateRisk * slow * risk0 / (lateRisk * slow * risk0 + mu)");
        double ill =
                of.applyAsDouble("(fast * risk0 + stabilisation * " + late + ") / (fast * risk0 + stabilisation + mu)");
        double silent = of.applyAsDouble("1 / (symptoms + regression + mu)");
        double overt = silent * of.applyAsDouble("symptoms / (selfCure + detection0 + fatality0 * death + mu)");
        double cured = of.applyAsDouble("completion / (completion + fatality0 * treatedDeath + mu)");
        double recovers = silent * 0.69 + overt * of.applyAsDouble("selfCure + detection0 * " + cured);
        double again = recovers * of.applyAsDouble("(relapse + settling * " + late + ") / (relapse + settling + mu)");
        assertThat(NextGeneration.of(model).r0())
                .isCloseTo(6 * ill * (0.82 * silent + overt) / (1 - again), within(1e-8));
    }

    @Test
    void theFitFollowsThePopulationTheAgesAndTheSurvey() {
        Trajectory run = fit.forecast(2016);
        assertThat(run.value("S_65plus + Early_65plus + Late_65plus + A_65plus + I_65plus + T_65plus + R_65plus", 2014))
                .isCloseTo(2e6, withinPercentage(0.01));
        assertThat(fit.rSquared("incidence")).isGreaterThan(0.95);
        double older =
                run.total(run.model().select().where("age", "55-64", "65+").flows("notification"), 2013, 2014);
        assertThat(older / run.total("notification", 2013, 2014)).isCloseTo(8 / 14.0, within(0.08));
        ProgrammeByAge.Review review = programme.review(fit);
        assertThat(review.isPoor()).isFalse();
        assertThat(review.warnings()).isEmpty();
        double ill = run.value(run.model().select().where("age", "55-64", "65+").expression("A + I"), 2012.5);
        assertThat((double) review.surveys().rows().get(1).get(2)).isCloseTo(0.8 * ill / 33, withinPercentage(0.01));
        assertThat(review.surveys().rows())
                .extracting(row -> row.subList(6, 8))
                .containsExactly(List.of(true, true), List.of(false, false));
    }

    @Test
    void aReviewSaysWhatTheFitMisses() {
        ProgrammeByAge.Review review = plain().surveys(Map.of(ADULTS, survey(2012, 900)))
                .notificationsByAge(Map.of(CHILDREN, in(2013, 7000), ADULTS, in(2013, 7000)))
                .review(fit);
        assertThat(review.isPoor()).isTrue();
        assertThat(review.warnings()).hasSize(2);
        assertThat(review.warnings().get(0)).contains("poor", "wrong age group");
        assertThat(review.warnings().get(1)).contains("outside the interval of the survey of 2012");
        assertThatThrownBy(() -> programme.upTo(2012).review(fit)).hasMessageContaining("not of the calibration");
    }

    @Test
    void costsCountThePeopleReached() {
        // Over ten years, a rise that takes five has a mean of three quarters.
        assertThat(programme.yearlyCost(
                        Intervention.caseFinding(OLDER).coverage(0.5).unitCost(2), 2024))
                .isCloseTo(0.75 * 3.3e6, withinPercentage(0.01));
        // The first courses once; then a tenth of the vaccinated, and a tenth of the band below, each year.
        assertThat(programme.yearlyCost(Intervention.vaccine(OLDER), 2024))
                .isCloseTo(7 * (3.3e6 / 10 + 0.75 * (3.3e5 + 1.3e5)), withinPercentage(0.01));
    }

    @Test
    void anAllocationThatCanAffordEverythingIsTheScenario() {
        List<Intervention> both = List.of(Intervention.preventiveTreatment(YOUNGER), Intervention.vaccine(OLDER));
        Scenario scenario = programme.scenario("both", both);
        Projection projection =
                programme.comparison(fit).until(2021).with(scenario).run().get("both");
        Allocation.Result best =
                programme.allocation(fit, both, 2020).budget(1e9).run();
        assertThat(best.objective()).isCloseTo(projection.total(Count.CASES), withinPercentage(0.001));
        assertThat(best.objective()).isLessThan(0.95 * best.baseline());
        assertThat(6 * (1e9 - best.unspent())).isCloseTo(projection.cost(), withinPercentage(0.001));
    }

    @Test
    void eachYearsFinestCoverIsTaken() {
        List<AgeDistribution> found = AgeDistribution.of(
                "cases",
                Map.of(
                        new AgeBand(0, 5),
                        in(2011, 1),
                        new AgeBand(5, 10),
                        in(2011, 2),
                        new AgeBand(10, 15),
                        in(2011, 4),
                        CHILDREN,
                        TimeSeries.of(new double[] {2010, 2011, 2012}, new double[] {9, 7, 8}),
                        ADULTS,
                        TimeSeries.of(new double[] {2010, 2011}, new double[] {90, 70})));
        assertThat(found)
                .containsExactly(
                        new AgeDistribution(2010, Map.of(CHILDREN, 9.0, ADULTS, 90.0)),
                        new AgeDistribution(
                                2011, Map.of(new AgeBand(0, 5), 1.0, new AgeBand(5, 15), 6.0, ADULTS, 70.0)));
    }

    @Test
    void laterDataAreLeftOutOfABackTest() {
        ProgrammeByAge early = programme.upTo(2011);
        assertThat(early.end()).isEqualTo(2012);
        assertThat(early.notes()).anyMatch(note -> note.contains("no prevalence survey"));
        assertThat(early.notes()).anyMatch(note -> note.contains("no cases by age"));
        assertThat(programme.notes()).isEmpty();
        assertThat(plain().notes().get(0)).contains("no contact matrix");
        assertThatThrownBy(() -> programme.upTo(2007)).hasMessageContaining("incidence", "at least 5");
    }

    @Test
    void badDataAreRefusedByTheirCause() {
        TimeSeries notified = yearly(year -> 140);
        assertThatThrownBy(() -> ProgrammeByAge.of(land(2000), rates(200), rates(20), notified))
                .hasMessageContaining("known from 2000");
        assertThatThrownBy(() -> ProgrammeByAge.of(LAND, rates(20), rates(200), notified))
                .hasMessageContaining("the deaths contradict the incidence");
        assertThatThrownBy(() -> ProgrammeByAge.of(LAND, rates(200), rates(20), yearly(year -> 14_000)))
                .hasMessageContaining("the notifications contradict the incidence");
        assertThatThrownBy(() -> plain().notificationsByAge(
                                Map.of(new AgeBand(0, 18), in(2013, 1000), new AgeBand(18, OPEN), in(2013, 13_000))))
                .hasMessageContaining("cannot be matched");
        assertThatThrownBy(() -> plain().notificationsByAge(Map.of(CHILDREN, in(2013, 4), ADULTS, in(2013, 136))))
                .hasMessageContaining("add up to 140, against 14000");
        assertThatThrownBy(() -> plain().surveys(Map.of(ADULTS, survey(2012, 0.3))))
                .hasMessageContaining("contradicts the incidence");
        assertThatThrownBy(() -> plain().surveys(Map.of(new AgeBand(15, 70), survey(2012, 300))))
                .hasMessageContaining("last band");
    }

    @Test
    void badInterventionsAreRefused() {
        assertThatThrownBy(() -> Intervention.caseFinding(new AgeBand(18, OPEN)))
                .hasMessageContaining("bands");
        assertThatThrownBy(() -> Intervention.vaccine(CHILDREN)).hasMessageContaining("15+");
        assertThatThrownBy(() -> Intervention.vaccine(OLDER).coverage(70)).hasMessageContaining("at most 1");
        assertThatThrownBy(() ->
                        programme.scenario("x", List.of(Intervention.vaccine(ADULTS), Intervention.vaccine(OLDER))))
                .hasMessageContaining("overlap");
        assertThatThrownBy(() -> programme.yearlyCost(Intervention.vaccine(OLDER), 2010))
                .hasMessageContaining("from 2015");
    }

    private static Demography land(double from) {
        return Demography.of(
                "Land",
                AgeBand.lowerBounds(ProgrammeByAge.bands()),
                new double[] {from, 2030},
                new double[][] {PEOPLE, PEOPLE},
                new double[][] {{0.004, 0.001, 0.001, 0.002, 0.003, 0.005, 0.01, 0.05}},
                new double[] {1.05e5});
    }

    private static ProgrammeByAge plain() {
        return ProgrammeByAge.of(LAND, rates(240), rates(25), yearly(year -> 140));
    }

    private static Estimates rates(double first) {
        IntToDoubleFunction best = year -> first * Math.exp(-0.02 * year);
        return new Estimates(
                yearly(best),
                yearly(year -> 0.75 * best.applyAsDouble(year)),
                yearly(year -> 1.3 * best.applyAsDouble(year)));
    }

    private static TimeSeries yearly(IntToDoubleFunction value) {
        return TimeSeries.of(
                IntStream.range(2005, 2015).asDoubleStream().toArray(),
                IntStream.range(0, 10).mapToDouble(value).toArray());
    }

    private static TimeSeries in(int year, double value) {
        return TimeSeries.of(new double[] {year}, new double[] {value});
    }

    private static Estimates survey(int year, double best) {
        return new Estimates(in(year, best), in(year, 0.8 * best), in(year, 1.25 * best));
    }
}
