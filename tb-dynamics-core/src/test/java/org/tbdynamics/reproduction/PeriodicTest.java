package org.tbdynamics.reproduction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.model.Incidence.bilinear;
import static org.tbdynamics.model.Incidence.standard;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.model.Interpolation;
import org.tbdynamics.model.Jump;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.model.Split;
import org.tbdynamics.model.Strata;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.uncertainty.Ensemble;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Prior;
import org.tbdynamics.uncertainty.Sensitivity;

class PeriodicTest {
    private static final String SEASON = "beta * (1 + a * cos(2 * pi * t))";

    /** With one infected compartment, R0 is the mean rate of infection over the mean rate of removal: here 3 / 2.1. */
    private static ModelBuilder sir(String contact) {
        return closed(contact).inflow("S", "100").mortality("mu");
    }

    private static ModelBuilder closed(String contact) {
        return base().infection("S", "I", standard(contact, "I"));
    }

    private static ModelBuilder base() {
        return Model.builder("SIR")
                .compartments("S", "I", "R")
                .parameter("beta", 3)
                .parameter("gamma", 2)
                .parameter("mu", 0.1)
                .parameter("a", 0.5)
                .parameter("pi", Math.PI)
                .initial("S", 990)
                .initial("I", 10)
                .transition("I", "R", "gamma");
    }

    /** The model of Liu, Zhao and Zhou, in units of time of which a year has some. */
    private static ModelBuilder season(double units) {
        String wave = " * (1 + a * cos(2 * pi * t / year))";
        return Model.builder("season")
                .compartments("S", "L", "I", "R")
                .parameter("Lambda", 1000 / units)
                .parameter("mu", 0.014 / units)
                .parameter("beta0", 6 / units)
                .parameter("k0", 0.003 / units)
                .parameter("r", 0.8 / units)
                .parameter("d", 0.06 / units)
                .parameter("a", 0.6)
                .parameter("q", 0.05)
                .parameter("pi", Math.PI)
                .parameter("year", units)
                .initial("S", 50000)
                .initial("I", 100)
                .inflow("S", "Lambda")
                .mortality("mu")
                .infection("S", Split.of("I", "q").rest("L"), standard("beta0" + wave, "I"))
                .transition("L", "I", "k0" + wave)
                .transition("I", "R", "r")
                .outflow("I", "d");
    }

    private static Model pulsed() {
        return sir("beta")
                .parameter("p", 0.2)
                .parameter("T", 2)
                .jump(Jump.named("campaign")
                        .when("t / T - floor(t / T) < 0.5")
                        .set("S", "(1 - p) * S")
                        .set("R", "R + p * S"))
                .build();
    }

    private static double pulsedR0(double p, double period) {
        double kept = Math.exp(-0.1 * period);
        double immune = p / (1 - (1 - p) * kept);
        return 3 / 2.1 * (1 - immune * (1 - kept) / (0.1 * period));
    }

    private static double r0(ModelBuilder builder, double period) {
        return NextGeneration.of(builder.build()).period(period).r0();
    }

    private static void refused(Model model, double period, String... words) {
        assertThatThrownBy(NextGeneration.of(model).period(period)::r0)
                .isInstanceOf(TbDynamicsException.class)
                .hasMessageContainingAll(words);
    }

    private static double elasticity(DoubleUnaryOperator f, double at) {
        return Math.log(f.applyAsDouble(at * (1 + 1e-5)) / f.applyAsDouble(at * (1 - 1e-5))) / 2e-5;
    }

    @Test
    void matchesTheValuesFromSciPy() {
        assertThat(r0(season(1), 1)).isCloseTo(1.4979798131, within(5e-11));
        assertThat(r0(season(1), 3)).isCloseTo(1.4979798131, within(5e-11));
        assertThat(r0(season(365), 365)).isCloseTo(1.4979798131, within(5e-11));
        ModelBuilder latent = Model.builder("SEI")
                .compartments("S", "E", "I")
                .initial("S", 1)
                .infection("S", "E", standard("1 + 0.8 * cos(t)", "I"))
                .transition("E", "I", "0.3")
                .transition("I", "S", "1");
        assertThat(r0(latent, 2 * Math.PI)).isCloseTo(0.9629186572, within(5e-11));
    }

    @Test
    void followsVectorsThatBreedInASeason() {
        // From SciPy's DOP853 and brentq, after eight years without disease.
        ModelBuilder model = Model.builder("vectors")
                .compartments("S", "I", "M", "J")
                .parameter("pi", Math.PI)
                .initial("S", 1000)
                .initial("M", 10)
                .inflow("M", "20 * M * (1 + 0.6 * cos(2 * pi * t)) * (1 + sin(2 * pi * t))")
                .outflow("M", "10 + 0.001 * M")
                .outflow("J", "10 + 0.001 * M")
                .infection("S", "I", bilinear("0.01", "J"))
                .infection("M", "J", bilinear("0.01", "I"))
                .transition("I", "S", "5");
        assertThat(r0(model, 1)).isCloseTo(2.63740409206, within(1e-9));
    }

    @Test
    void keepsItsDigitsThroughALongOffSeason() {
        // From a product of two matrix exponentials at 40 digits. Prevalence falls by 1e-127 between seasons.
        ModelBuilder model = Model.builder("days")
                .compartments("S", "E", "I")
                .initial("S", 1e6)
                .infection("S", "E", standard("if(t / 365 - floor(t / 365) < 0.2, 10, 0)", "I"))
                .transition("E", "I", "5")
                .transition("I", "S", "1");
        assertThat(r0(model, 365)).isCloseTo(1.11285912645613, within(1e-10));
    }

    @Test
    void strataAndCountersChangeNothing() {
        ModelBuilder counted = season(1).counter("C").shedding("I", "C", "exp(-0.03 * t)");
        assertThat(r0(counted, 1)).isCloseTo(1.4979798131, within(1e-10));
        assertThat(NextGeneration.of(season(1).build().stratify(Strata.byAge(0, 15, 65)))
                        .period(1)
                        .r0())
                .isCloseTo(1.4979798131, within(1e-9));
    }

    @Test
    void stepsAndNarrowPeaksCountByTheirMeans() {
        Map<String, Double> means = Map.of(
                "if(t - floor(t) < 0.25, 9, 1)", 3.0,
                "if(abs(t - floor(t) - 0.3) < 0.0005, 1000, 0)", 1.0,
                "4 * sin(pi * t)^2", 2.0,
                "abs(cos(pi * t))", 2 / Math.PI,
                "3 + 0 * t + (a - 0.5) * exp(t)", 3.0);
        means.forEach(
                (contact, mean) -> assertThat(r0(sir(contact), 1)).as(contact).isCloseTo(mean / 2.1, within(1e-9)));
    }

    @Test
    void tablesAreReadWhereTheyRepeat() {
        double[] times =
                IntStream.rangeClosed(0, 36).mapToDouble(i -> 2015 + i / 12.0).toArray();
        double[] values = IntStream.rangeClosed(0, 36)
                .mapToDouble(i -> 1 + Math.abs(i % 12 - 6))
                .toArray();
        Model model = sir("beta").build();
        for (Interpolation interpolation : Interpolation.values()) {
            NextGeneration analysis = NextGeneration.of(model.with("beta", TimeSeries.of(times, values), interpolation))
                    .period(1);
            assertThat(analysis.r0()).isCloseTo(4 / 2.1, within(1e-9));
            assertThat(analysis.warnings()).singleElement().asString().contains("'beta'", "repeat");
        }
        values[30] += 0.01;
        refused(model.with("beta", TimeSeries.of(times, values), Interpolation.STEP), 1, "table of 'beta'", "2016.5");
        TimeSeries change = TimeSeries.of(new double[] {0, 10}, new double[] {3, 2});
        refused(model.with("beta", change, Interpolation.STEP), 1, "table of 'beta'");
        refused(model.with("beta", change, Interpolation.STEP), 20, "must cover a whole period");
    }

    @Test
    void refusesWhatDoesNotRepeat() {
        for (String change : List.of("1e-12 * t", "exp(-(t - 500)^2)", "cos(t^2)")) {
            refused(sir(SEASON + " + " + change).build(), 1, "rate of flow", "trend or a one-off change");
        }
        refused(sir(SEASON + " + if(t > 2030, 1, 0)").build(), 1, "one-off change", "keep only what holds then");
        refused(sir("3 + cos(2 * 3.14 * t)").build(), 1, "the period 1.000507", "nine digits");
        refused(sir(SEASON).build(), 1.5, "with the period 1.5", "a part with the period 1");
        refused(sir("3 + cos(2 * pi * t) + cos(t)").build(), 1, "6.283185307");
        refused(sir("3 + cos(pi * t)").build(), 1, "a part with the period 2");
        refused(sir("if(abs(t / 2 - floor(t / 2) - 0.7) < 1e-4, 4, 3)").build(), 1, "the period 2");
        refused(
                sir("beta")
                        .jump(Jump.named("once").when("t >= 5").set("S", "S / 2"))
                        .build(),
                1,
                "jump 'once'");
        refused(
                sir("beta")
                        .jump(Jump.named("alarm").when("I > 50").set("S", "S / 2"))
                        .build(),
                1,
                "jump 'alarm'");
        refused(sir(SEASON).build().with("a", 1.2), 1, "negative");
        assertThatThrownBy(() -> NextGeneration.of(pulsed()).period(0)).hasMessageContaining("period");
    }

    @Test
    void followsSeasonalBirths() {
        // S = 1000 + 50 (0.1 cos wt + w sin wt) / (0.01 + w^2), which is read at the phase of the sine.
        Model model = base().inflow("S", "100 * (1 + a * cos(2 * pi * t))")
                .mortality("mu")
                .infection("S", "I", bilinear("0.003 * (1 + sin(2 * pi * t))", "I"))
                .build();
        double w = 2 * Math.PI;
        NextGeneration analysis = NextGeneration.of(model).period(1);
        assertThat(analysis.r0()).isCloseTo(0.003 * (1000 + 25 * w / (0.01 + w * w)) / 2.1, within(1e-10));
        assertThat(analysis.diseaseFreeState().value("S")).isCloseTo(1000 + 5 / (0.01 + w * w), within(1e-7));
    }

    @Test
    void findsTheLogisticCycleAndNotTheEmptyState() {
        // The mean of S' / S is 0 on a cycle, so the mean of S is the capacity.
        ModelBuilder logistic = base().inflow("S", SEASON.replace("beta", "0.05") + " * S")
                .outflow("S", "0.05 * S / 1e6")
                .outflow("R", "mu")
                .infection("S", "I", bilinear("3e-6", "I"));
        assertThat(r0(logistic, 1)).isCloseTo(1.5, within(1e-9));
    }

    @Test
    void reachesASlowCycleWithAShortPeriod() {
        ModelBuilder logistic = base().inflow("S", "0.002 * (1 + cos(104 * pi * t)) * S")
                .outflow("S", "0.002 * S / 1e6")
                .outflow("R", "mu")
                .infection("S", "I", bilinear("3e-6", "I"));
        assertThat(r0(logistic, 1 / 52.0)).isCloseTo(1.5, within(1e-8));
    }

    @Test
    void aGrowingPopulationIsTakenInProportions() {
        // Births at the rate b dilute the immune as deaths at that rate would in a constant population.
        Model model = closed("beta")
                .inflow("S", "0.1 * N")
                .mortality("0.04")
                .jump(pulsed().jumps().get(0))
                .parameter("p", 0.2)
                .parameter("T", 2)
                .build();
        NextGeneration analysis = NextGeneration.of(model).period(2);
        assertThat(analysis.r0()).isCloseTo(pulsedR0(0.2, 2) * 2.1 / 2.04, within(1e-9));
        assertThat(analysis.populationGrowthRate()).isCloseTo(0.06, within(1e-10));
        Jump births = Jump.named("births").when("t - floor(t) >= 0.5").set("S", "S + 0.5 * N");
        NextGeneration herd = NextGeneration.of(
                        closed(SEASON).mortality("mu").jump(births).build())
                .period(1);
        assertThat(herd.r0()).isCloseTo(3 / 2.1, within(1e-9));
        assertThat(herd.populationGrowthRate()).isCloseTo(Math.log(1.5) - 0.1, within(1e-10));
        refused(
                base().inflow("S", SEASON + " * N")
                        .infection("S", "I", bilinear("0.01", "I"))
                        .build(),
                1,
                "without bound");
        assertThatThrownBy(analysis::inProportions).hasMessageContaining("periodic");
    }

    @Test
    void isAnOutcomeOfAnEnsemble() {
        Outcome periodic = Outcome.periodicR0(1);
        Outcome exact = Outcome.of("exact", model -> model.parameter("beta").value() / 2.1);
        Ensemble ensemble = Sensitivity.of(sir(SEASON).build())
                .vary("beta", Prior.uniform(2, 4))
                .samples(20)
                .run(periodic, exact);
        assertThat(ensemble.values(periodic)).containsExactly(ensemble.values(exact), within(1e-10));
    }

    @Test
    void keepsTheTotalOfAClosedPopulation() {
        Model model = closed("beta")
                .transition("R", "S", "0.1")
                .jump(Jump.named("campaign")
                        .when("sin(2 * pi * t) > 0")
                        .set("S", "0.8 * S")
                        .set("R", "R + 0.2 * S"))
                .build();
        NextGeneration analysis = NextGeneration.of(model).period(1);
        assertThat(analysis.r0()).isCloseTo(pulsedR0(0.2, 1) * 2.1 / 2, within(1e-9));
        assertThat(analysis.diseaseFreeState().value("N")).isCloseTo(1000, within(1e-7));
    }

    @Test
    void pulseVaccinationHasItsClosedForm() {
        NextGeneration analysis = NextGeneration.of(pulsed()).period(2);
        assertThat(analysis.r0()).isCloseTo(pulsedR0(0.2, 2), within(1e-10));
        assertThat(analysis.elasticity("p")).isCloseTo(elasticity(p -> pulsedR0(p, 2), 0.2), within(1e-7));
        assertThat(analysis.elasticity("T")).isCloseTo(elasticity(t -> pulsedR0(0.2, t), 2), within(1e-7));
        assertThat(pulsedR0(analysis.criticalValue("p", 0, 1).orElseThrow(), 2)).isCloseTo(1, within(1e-9));
        assertThat(pulsedR0(0.2, analysis.criticalValue("T").orElseThrow())).isCloseTo(1, within(1e-9));
    }

    @Test
    void pulsesMayRemoveTheInfectedButNotMakeThem() {
        Jump yearly = Jump.named("screening").when("t - floor(t) >= 0.5");
        assertThat(r0(sir(SEASON).jump(yearly.set("I", "0.4 * I").set("R", "R + 0.6 * I")), 1))
                .isCloseTo(3 / (2.1 - Math.log(0.4)), within(1e-10));
        assertThat(r0(sir(SEASON).jump(yearly.set("I", "0")), 1)).isZero();
        refused(sir(SEASON).jump(yearly.set("I", "I + 1")).build(), 1, "'screening' sets I to 1");
        refused(
                sir(SEASON)
                        .jump(yearly.set("I", "I + I * S / N").set("S", "S - I * S / N"))
                        .build(),
                1,
                "infects");
        refused(sir(SEASON).jump(yearly.set("I", "20 * I")).build(), 1, "never dwindle");
    }

    @Test
    void aSwitchThatFlipsEachYearRepeatsEveryTwo() {
        Jump flip = Jump.named("flip").when("t - floor(t) >= 0.5").set("on", "1 - on");
        ModelBuilder model = sir("beta * on^2").reservoir("on").jump(flip);
        refused(model.build(), 1, "does not settle into a cycle of that period");
        assertThat(r0(model, 2)).isCloseTo(1.5 / 2.1, within(1e-10));
    }

    @Test
    void takesTheLargestStrain() {
        Model model = sir(SEASON)
                .compartments("J")
                .parameter("other", 2)
                .infection("S", "J", standard("other * (1 + sin(2 * pi * t))", "J"))
                .transition("I", "J", "0.4")
                .transition("J", "R", "0.9")
                .build();
        NextGeneration analysis = NextGeneration.of(model).period(1);
        assertThat(analysis.r0()).isCloseTo(2, within(1e-10));
        assertThat(analysis.floquetMultiplier()).isCloseTo(Math.E, within(1e-9));
        assertThat(analysis.toString()).contains("I: R0 = 1.2", "J: R0 = 2");
        assertThat(NextGeneration.of(model.with("other", 1)).period(1).r0()).isCloseTo(1.2, within(1e-10));
        assertThatThrownBy(() ->
                        NextGeneration.of(model.with("other", 1.2)).period(1).elasticity("beta"))
                .hasMessageContaining("tie");
    }

    @Test
    void survivesStiffnessAndSwingsBeyondTheRangeOfDoubles() {
        Model fast = sir(SEASON).build().with(Map.of("beta", 3e5, "gamma", 2e5));
        assertThat(NextGeneration.of(fast).period(1).r0()).isCloseTo(3e5 / (2e5 + 0.1), within(1e-9));
        assertThat(NextGeneration.of(fast).period(1).growthRate()).isCloseTo(1e5 - 0.1, within(1e-4));
        ModelBuilder brief = base().compartments("E")
                .infection("S", "E", standard(SEASON, "I"))
                .transition("E", "I", "1e9");
        assertThat(r0(brief, 1)).isCloseTo(1.5, within(1e-8));
    }

    @Test
    void elasticitiesAreThoseOfR0Itself() {
        Model model = season(1).build();
        NextGeneration analysis = NextGeneration.of(model).period(1);
        Map<String, Double> all = analysis.elasticities();
        assertThat(all.get("beta0")).isCloseTo(1, within(1e-8));
        assertThat(all.get("Lambda")).isZero();
        assertThat(all.get("pi")).isCloseTo(-all.get("year"), within(1e-7));
        for (String name : List.of("a", "k0", "mu", "q", "r")) {
            DoubleUnaryOperator r0 = value ->
                    NextGeneration.of(model.with(name, value)).period(1).r0();
            assertThat(all.get(name))
                    .as(name)
                    .isCloseTo(elasticity(r0, model.parameter(name).value()), within(1e-6));
        }
        assertThat(analysis.criticalValue("beta0").orElseThrow()).isCloseTo(6 / 1.4979798131, within(1e-9));
        // A fraction at the end of its range can change in one direction only.
        assertThat(NextGeneration.of(model.with(Map.of("q", 1, "a", 0)))
                        .period(1)
                        .elasticity("q"))
                .isCloseTo(0.014 / 0.017, within(1e-7));
    }

    @Test
    void aParameterThatBreaksThePeriodHasNoElasticity() {
        NextGeneration analysis =
                NextGeneration.of(sir(SEASON + " + t - floor(t)").build()).period(1);
        assertThat(analysis.elasticities()).containsOnlyKeys("beta", "gamma", "mu", "a");
        assertThatThrownBy(() -> analysis.elasticity("pi")).hasMessageContaining("does not stay periodic");
    }

    @Test
    void resultsWithoutAPeriodicMeaningAreRefusedByName() {
        NextGeneration plain = NextGeneration.of(sir(SEASON).build());
        assertThatThrownBy(plain::r0).hasMessageContaining("period(T)");
        assertThatThrownBy(NextGeneration.of(pulsed())::r0).hasMessageContaining("period(T)");
        assertThatThrownBy(plain::floquetMultiplier).hasMessageContaining("period(T)");
        NextGeneration periodic = plain.period(1);
        Map<String, Runnable> results = Map.of(
                "formula", periodic::formula,
                "matrices", periodic::k,
                "routes", periodic::routes,
                "strains", periodic::strains,
                "type reproduction", () -> periodic.typeReproductionNumber("I"),
                "invasion", () -> periodic.invasion("I"));
        results.forEach((name, result) -> assertThatThrownBy(result::run).hasMessageContainingAll("periodic", name));
    }

    @Test
    void importsAreRefusedOrIgnored() {
        Model model = sir(SEASON).inflow("I", "if(t - floor(t) > 0.99, 1, 0)").build();
        assertThatThrownBy(NextGeneration.of(model).period(1)::r0).isInstanceOf(ImportedInfectionException.class);
        assertThat(NextGeneration.of(model).period(1).ignoringImports().r0()).isCloseTo(3 / 2.1, within(1e-10));
    }
}
