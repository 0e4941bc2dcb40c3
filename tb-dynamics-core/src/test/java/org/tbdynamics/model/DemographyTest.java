package org.tbdynamics.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tbdynamics.model.Incidence.standard;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tbdynamics.calibration.Calibration;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.calibration.Noise;
import org.tbdynamics.calibration.Observation;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.scenario.Comparison;
import org.tbdynamics.scenario.Count;
import org.tbdynamics.scenario.Projections;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.stochastic.StochasticEnsemble;
import org.tbdynamics.stochastic.StochasticSimulation;
import org.tbdynamics.uncertainty.Prior;

class DemographyTest {
    private static final double[] AGES = {0, 5, 10, 15};
    private static final double[] DATES = {2000, 2005, 2010};
    private static final double[][] PEOPLE = {{500, 400, 300, 2000}, {700, 450, 420, 2100}, {550, 690, 400, 2500}};
    private static final double[][] DEATH_RATES = {{0.02, 0.004, 0.003, 0.03}, {0.01, 0.002, 0.002, 0.025}};
    private static final Demography TOWN =
            Demography.of("Town", AGES, DATES, PEOPLE, DEATH_RATES, new double[] {150, 110});

    private static ModelBuilder sis() {
        return Model.builder("SIS")
                .compartments("S", "I")
                .parameter("beta", 1.5)
                .parameter("gamma", 0.5)
                .parameter("d", 0.1)
                .parameter("mu", 0.02)
                .inflow("S", "7")
                .named("births")
                .mortality("mu")
                .infection("S", "I", standard("beta", "I"))
                .named("infection")
                .transition("I", "S", "gamma")
                .outflow("I", "d")
                .named("disease")
                .initial("S", 0.9)
                .initial("I", 0.1);
    }

    private static Model inTown(ModelBuilder model, double... bands) {
        return model.build().stratify(Strata.byAge(bands).demography(TOWN));
    }

    private static Trajectory run(Model model, double from, double until) {
        return Simulation.of(model)
                .from(from)
                .until(until)
                .tolerance(1e-10, 1e-10)
                .run();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.01, 0.8})
    void bandsFollowTheTablesHoweverManyDieOfTheDisease(double fatality) {
        Trajectory run = run(inTown(sis(), 0, 5, 15).with("d", fatality), 1990, 2010);
        assertThat(run.value("N_0_4", 1995)).isCloseTo(500, within(1e-6));
        assertThat(run.value("N_0_4", 2002)).isCloseTo(580, within(1e-6));
        assertThat(run.value("N_5_14", 2005)).isCloseTo(870, within(1e-6));
        assertThat(run.value("N_15plus", 2009)).isCloseTo(2420, within(1e-6));
        assertThat(run.total("births", 2000, 2010)).isCloseTo(5 * 150 + 5 * 110, within(1e-6));
    }

    @Test
    void deathsOfAllCausesAreThoseOfTheTables() {
        Trajectory run = run(inTown(sis(), 0, 5, 15).with("d", 2e-4), 2000, 2005);
        double expected = 5 * (600 * 0.02 + 425 * 0.004 + 360 * 0.003 + 2050 * 0.03);
        assertThat(run.total("disease")).isGreaterThan(0.003 * expected);
        assertThat(run.total("mortality") + run.total("disease")).isCloseTo(expected, withinPercentage(1e-3));
        assertThat(run.totalInto("I", 2000, 2005)).isCloseTo(run.total("infection"), withinPercentage(1e-9));
        assertThat(run.total("immigration") - run.total("emigration"))
                .isCloseTo(3670 - 3200 - 5 * 150 + expected, within(0.01));
    }

    @Test
    void aComparisonCountsNoMigrantAsACaseOrADeath() {
        Model model = inTown(sis(), 0, 5);
        Trajectory run = run(model, 2000, 2010);
        assertThat(run.total("emigration")).isGreaterThan(10);
        Projections projections = Comparison.of(model).from(2000).until(2010).run();
        assertThat(projections.baseline().total(Count.DEATHS)).isCloseTo(run.total("disease"), withinPercentage(1e-3));
        assertThat(projections.baseline().total(Count.CASES)).isCloseTo(run.total("infection"), withinPercentage(1e-3));
    }

    @Test
    void aStationaryPopulationHasNoMigrants() {
        double[] rates = {0.04, 0.04, 0.01, 0.2};
        double[] people = new double[4];
        double reaching = 100;
        for (int group = 0; group < 4; group++) {
            double leaving = group == 3 ? 0 : reaching * Math.exp(-5 * rates[group]);
            people[group] = (reaching - leaving) / rates[group];
            reaching = leaving;
        }
        Demography steady = Demography.of(
                "Steady",
                AGES,
                new double[] {0, 5},
                new double[][] {people, people},
                new double[][] {rates},
                new double[] {100});
        assertThat(steady.netMigration(2)).containsExactly(new double[4], within(1e-12));
    }

    @Test
    void aLargeCohortAgesOnTimeAndNeedsNoMigrants() {
        double[][] people = {{900, 100, 100, 100}, {100, 900, 100, 200}, {100, 100, 900, 300}};
        Demography boom = Demography.of("Boom", AGES, DATES, people, new double[2][4], new double[] {20, 20});
        Model model = sis().build().with("d", 0).stratify(Strata.byAge(0, 10).demography(boom));
        Trajectory run = run(model, 2000, 2010);
        assertThat(run.total("ageing", 2000, 2005)).isCloseTo(100, within(1e-6));
        assertThat(run.total("ageing", 2005, 2010)).isCloseTo(900, within(1e-6));
        assertThat(run.total("immigration") + run.total("emigration")).isCloseTo(0, within(1e-6));
    }

    @Test
    void migrantsAreLikeResidentsSoOnlyBirthsDiluteInfection() {
        Model model = inTown(sis(), 0).with("beta", 0).with("gamma", 0).with("d", 0);
        // (I / N)' = -(births / N) I / N, and N rises by 94 a year.
        assertThat(run(model, 2000, 2005).value("I / N", 2005))
                .isCloseTo(0.1 * Math.pow(3200.0 / 3670, 150.0 / 94), within(1e-9));
    }

    @Test
    void aModelInDaysSinceADateHasTheSameAnswers() {
        Model days = sis().build()
                .with("beta", 1.5 / 365)
                .with("gamma", 0.5 / 365)
                .with("d", 0.1 / 365)
                .stratify(Strata.byAge(0, 5)
                        .demography(TOWN.from(2003).timeZeroAt(2003))
                        .unitsPerYear(365));
        Model years = sis().build().stratify(Strata.byAge(0, 5).demography(TOWN.from(2003)));
        assertThat(days.initialState().value("I_0_4")).isCloseTo(62, within(1e-9));
        assertThat(run(days, 0, 6 * 365).finalState().toArray())
                .containsExactly(run(years, 2003, 2009).finalState().toArray(), within(1e-5));
        assertThatThrownBy(() -> run(days, 0, 20 * 365)).hasMessageContaining("must be at most 2011");
        Strata undated = Strata.byAge(0, 5).demography(TOWN.from(2003)).unitsPerYear(365);
        assertThatThrownBy(() -> sis().build().stratify(undated)).hasMessageContaining("timeZeroAt");
    }

    @Test
    void aFrozenModelKeepsTheSizesOfItsTime() {
        Model model = inTown(sis(), 0).with("d", 0).frozenAt(2005);
        // Whoever is born replaces somebody who dies or leaves.
        double turnover = 110.0 / 3670;
        assertThat(NextGeneration.of(model).r0()).isCloseTo(1.5 / (0.5 + turnover), within(1e-9));
        assertThat(Equilibria.of(model).endemic().get(0).value("I"))
                .isCloseTo(3670 * (1 - (0.5 + turnover) / 1.5), within(1e-5));
        assertThat(Equilibria.of(inTown(sis(), 0, 5).frozenAt(2007.5))
                        .endemic()
                        .get(0)
                        .value("N_0_4"))
                .isCloseTo(625, within(1e-5));
        assertThatThrownBy(() -> NextGeneration.of(inTown(sis(), 0)).r0()).hasMessageContaining("frozenAt");
    }

    @Test
    void aFitStartsFromTheEndemicStateOfAnyYear() {
        Model model = inTown(sis(), 0, 5);
        double[] endemic =
                Equilibria.of(model.frozenAt(2003)).endemic().get(0).state().toArray();
        Trajectory truth = Simulation.of(model)
                .from(model.state(2003, endemic))
                .until(2009)
                .run();
        double[] years = {2004, 2006, 2008};
        TimeSeries data = TimeSeries.of(
                years, Arrays.stream(years).map(year -> truth.value("I", year)).toArray());
        Fit fit = Calibration.of(model.with("beta", 2))
                .estimate("beta", Prior.uniform(1, 3))
                .observe(Observation.value("I", data).noise(Noise.normal(1)))
                .from(2003)
                .fromEndemicEquilibrium()
                .starts(1)
                .run();
        assertThat(fit.model().parameter("beta").value()).isCloseTo(1.5, within(1e-4));
    }

    @Test
    void stochasticRunsScatterAroundTheTables() {
        Model model = sis().build().stratify(Strata.byAge(0, 5).demography(TOWN.scaled(0.1)));
        StochasticSimulation runs = StochasticSimulation.of(model)
                .roundingInitialValues()
                .until(2005)
                .at(2005);
        StochasticEnsemble ensemble = runs.from(2000).ensemble(100);
        // A band's standard deviation is about 8, so that of the mean is 0.8.
        assertThat(ensemble.mean("N_0_4", 2005)).isCloseTo(70, within(3.0));
        assertThatThrownBy(() -> runs.from(2004).run()).hasMessageContaining("Demography.from(year)");
    }

    @Test
    void furtherStrataStagesCountersAndImmigrantsLeaveTheSizesAlone() {
        Model model = sis()
                .counter("dead")
                .transition("I", Split.of("dead", "0.3").rest("S"), "0.2")
                .inflow("I", "0.5")
                .named("infected births")
                .inflow("I", "12")
                .named("arrivals")
                .stages("I", 2)
                .build()
                .stratify(Strata.byAge(0, 5).demography(TOWN).entering("arrivals", 0, 1))
                .stratify(Strata.of("hiv", "no", "yes").shares(0.9, 0.1).multiply("d", 1, 5))
                .toBuilder()
                .outflow("S_5plus", "0.01")
                .build();
        Trajectory run = run(model, 2000, 2005);
        assertThat(run.value("N_0_4", 2005)).isCloseTo(700, within(1e-6));
        assertThat(run.value("N", 2005)).isCloseTo(3670, within(1e-6));
        assertThat(run.total("infected births")).isCloseTo(750 * 0.5 / 7.5, within(1e-6));
        assertThat(run.total("arrivals")).isCloseTo(60, within(1e-6));
    }

    @Test
    void initialValuesAreProportionsUnlessGivenForABand() {
        Model model = sis().build().toBuilder()
                .parameter("p", 0.1)
                .initial("I", "p")
                .build()
                .stratify(Strata.byAge(0, 5).demography(TOWN).initialShares("I", 0, 1))
                .with("p", 0.3);
        double adults = 0.9 * 2700 / 3200;
        assertThat(model.initialState().toArray())
                .containsExactly(
                        new double[] {500, 2700 * adults / (adults + 0.3), 0, 2700 * 0.3 / (adults + 0.3)},
                        within(1e-9));
        Model seeded = model.withInitial("I_0_4", 2);
        assertThat(seeded.toBuilder().build().initialState().toArray())
                .containsExactly(seeded.initialState().toArray(), within(1e-9));
        assertThat(Scenario.named("less")
                        .from(2003)
                        .scale("p", 0.5)
                        .applyTo(model)
                        .initialState()
                        .toArray())
                .containsExactly(model.initialState().toArray(), within(1e-9));
    }

    @Test
    void aBandThatTheTablesRoundToNobodyStillRuns() {
        double[][] people = {{500, 400, 1, 0}, {500, 450, 380, 0}, {500, 450, 400, 300}};
        Demography young = Demography.of("Young", AGES, DATES, people, DEATH_RATES, new double[] {100, 100});
        Trajectory run = run(sis().build().stratify(Strata.byAge(AGES).demography(young)), 2000, 2010);
        assertThat(run.value("N_15plus", 2005)).isCloseTo(0.01, within(1e-6));
        assertThat(run.value("N_15plus", 2010)).isCloseTo(300, within(1e-5));
    }

    @Test
    void wrongTimesAndReplacedParametersAreRefused() {
        Model model = inTown(sis(), 0, 5);
        assertThatThrownBy(() -> run(model, 2004, 2008)).hasMessageContaining("for t = 2000 or earlier");
        assertThatThrownBy(() -> model.with("mu", 0.1)).hasMessageContaining("replaced by the demography");
        assertThatThrownBy(() -> TOWN.from(1990)).hasMessageContaining("no figures for 1990; the tables run from 2000");
        assertThatThrownBy(() -> model.toBuilder().removeFlow("ageing").build())
                .hasMessageContaining("'ageing' cannot");
        assertThatThrownBy(() ->
                        model.toBuilder().transition("S_0_4", "S_5plus", "1").build())
                .hasMessageContaining("only by ageing");
        assertThatThrownBy(() -> model.stratify(
                        Strata.of("hiv", "no", "yes").shares(0.9, 0.1).multiply("mu", 1, 3)))
                .hasMessageContaining("differ within an age band");
    }

    @Test
    void modelsAndBandsThatDoNotFitAreRefused() {
        assertRefused(model -> model.removeFlow("births"), "where the newborn go");
        assertRefused(model -> model.removeFlow("mortality").outflow("S", "mu"), "declare the former with mortality");
        assertRefused(model -> model.build().toBuilder().initial("S", 0).initial("I", 0), "nobody starts in 0-4");
        assertThatThrownBy(() -> inTown(sis(), 0, 1, 5))
                .hasMessageContaining("start at 1, which is inside the group from 0 to 5");
        assertThatThrownBy(() -> inTown(sis(), 0, 20)).hasMessageContaining("inside the group 15+");
        assertThatThrownBy(() -> inTown(sis(), 5, 15)).hasMessageContaining("must start at 0");
        assertThatThrownBy(() -> sis().build()
                        .stratify(Strata.byAge(0, 5).demography(TOWN).only("S")))
                .hasMessageContaining("I is not divided");
    }

    @Test
    void tablesThatDoNotFitAreRefused() {
        assertThatThrownBy(() -> Demography.of("Town", AGES, DATES, PEOPLE, DEATH_RATES, new double[] {150e3, 110e3}))
                .isInstanceOf(ModelException.class)
                .hasMessageContaining("contradict each other from 2000 to 2005");
        assertThatThrownBy(() -> Demography.of("Town", AGES, DATES, PEOPLE, DEATH_RATES, new double[] {150}))
                .hasMessageContaining("3 dates need");
        double[][] perThousand = {{20, 4, 3, 30}, {10, 2, 2, 25}};
        assertThatThrownBy(() -> Demography.of("Town", AGES, DATES, PEOPLE, perThousand, new double[] {150, 110}))
                .hasMessageContaining("at age 0 is 20 but must be per head and year");
    }

    private static void assertRefused(UnaryOperator<ModelBuilder> change, String message) {
        assertThatThrownBy(() -> inTown(change.apply(sis()), 0, 5))
                .isInstanceOf(ModelException.class)
                .hasMessageContaining(message);
    }
}
