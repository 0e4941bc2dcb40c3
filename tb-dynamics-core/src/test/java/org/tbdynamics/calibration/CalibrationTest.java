package org.tbdynamics.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.calibration.Synthetic.LINE;
import static org.tbdynamics.calibration.Synthetic.series;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hipparchus.distribution.discrete.PascalDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.hipparchus.random.RandomDataGenerator;
import org.hipparchus.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.tbdynamics.Execution;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.State;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.testing.Textbook;
import org.tbdynamics.uncertainty.Interval;
import org.tbdynamics.uncertainty.Prior;

class CalibrationTest {
    private static final Model TRUTH =
            Textbook.fastSlow().build().withInitial("I", 300).withInitial("E", 9000);
    private static final Trajectory RUN = Simulation.of(TRUTH).until(40).run();
    private static final Calibration STRAIGHT =
            Calibration.of(LINE).estimate("X", Prior.uniform(0, 100)).estimate("b", Prior.uniform(0, 10));
    private static final TimeSeries SCATTERED = series(20.1, 21.7, 24.4, 25.8, 28.5, 29.6, 32.3);

    @Test
    void aStraightLineGivesTheResultsOfLinearRegression() {
        SimpleRegression regression = new SimpleRegression();
        IntStream.range(0, 7).forEach(i -> regression.addData(i, SCATTERED.values()[i]));
        Fit fit = STRAIGHT.observe("X", SCATTERED).run();
        assertClose(fit.value("b"), regression.getSlope(), 1e-6);
        assertClose(fit.value("X"), regression.getIntercept(), 1e-6);
        assertClose(fit.interval("b").high() - fit.value("b"), regression.getSlopeConfidenceInterval(), 2e-3);
        assertClose(fit.value("b") - fit.interval("b").low(), regression.getSlopeConfidenceInterval(), 2e-3);
        assertClose(fit.rSquared("X"), regression.getRSquare(), 1e-9);
        assertClose(fit.aic(), 7 * (Math.log(2 * Math.PI * regression.getSumSquaredErrors() / 7) + 1) + 6, 1e-7);
        assertClose(fit.predict("X", 50).values()[0], regression.predict(50), 1e-6);
        assertClose(fit.residuals("X").values()[4], 28.5 - regression.predict(4), 1e-4);
        assertThat(fit.warnings()).isEmpty();
    }

    @Test
    void aNegativeValueThatTheModelCannotGiveIsNamed() {
        Fit fit = STRAIGHT.observe("X", series(20.1, -10, 24.4, 25.8, 28.5)).run();
        assertThat(fit.warnings()).anyMatch(warning -> warning.matches("'X' is never negative.* -10 at t = 1;.*"));
        Fit signed =
                STRAIGHT.observe("X - 25", series(-4.9, -3.3, -0.6, 0.8, 3.5)).run();
        assertThat(signed.warnings()).noneMatch(warning -> warning.contains("negative"));
    }

    @Test
    void exactDataOfSeveralKindsWithGapsGiveBackTheTruth() {
        double[] years = {1, 2, 5, 6, 11, 19};
        Fit fit = Calibration.of(TRUTH.with(Map.of("beta", 20, "r", 2)).withInitial("E", 100))
                .estimate("beta", Prior.uniform(1, 30))
                .estimate("r", Prior.logUniform(0.01, 10))
                .estimate("E", Prior.uniform(10, 50_000))
                .observe("reactivation", series(15, time -> RUN.total("reactivation", time, time + 1)))
                .observe(Observation.totalInto(
                                "I",
                                TimeSeries.of(
                                        years,
                                        Arrays.stream(years)
                                                .map(time -> 1e5
                                                        * RUN.totalInto("I", time, time + 0.5)
                                                        / RUN.value("N", time + 0.25))
                                                .toArray()))
                        .period(0.5)
                        .per100000())
                .observe("1e5 * I / N", series(9, time -> RUN.value("1e5 * I / N", time)))
                .run();
        assertClose(
                new double[] {fit.value("beta"), fit.value("r"), fit.value("E")},
                new double[] {7, 0.85, 9000},
                1e-5,
                0);
        assertClose(fit.forecast(40).value("I", 40), RUN.value("I", 40), 1e-5);
        assertThat(fit.warnings()).isEmpty();
    }

    @Test
    void forwardSensitivitiesEqualFiniteDifferences() {
        Model model = TRUTH.toBuilder()
                .initial("S", "0.9 * Lambda / mu")
                .parameter("q", 0.6)
                .outflow("E", "if(t < 3, 0, q / 50)")
                .build();
        Model closed =
                Textbook.closedSis().parameter("q", 0.6).parameter("Lambda", 1).build();
        for (Model each : List.of(model, closed)) {
            Calibration calibration = Calibration.of(each)
                    .estimate("beta", Prior.uniform(2, 12))
                    .estimate("q", Prior.beta(2, 3))
                    .estimate("Lambda", Prior.logUniform(100, 3000))
                    .estimate("I", Prior.gamma(3, 50))
                    .observe(Observation.totalInto("I", series(8, time -> 1))
                            .scaledBy("q")
                            .per100000())
                    .observe("I / N", series(8, time -> 1))
                    .observe(Observation.integral("beta * I", series(3, time -> 1)));
            for (Objective objective : List.of(
                    calibration.objective(),
                    calibration.fromEndemicEquilibrium().objective())) {
                double[] values = {7, 0.6, 1000, 200};
                assertThat(objective.predictor()).isInstanceOf(ForwardSensitivities.class);
                Predictor.Prediction exact = objective.predictor().predict(values, values);
                Predictor.Prediction rough = new FiniteDifferencePredictor(objective.start(), objective.likelihood())
                        .predict(values, values);
                assertClose(exact.means, rough.means, 1e-6, 0);
                IntStream.range(0, exact.means.length)
                        .forEach(i ->
                                assertClose(exact.derivatives[i], rough.derivatives[i], 1e-4, 2e-5 * exact.means[i]));
            }
        }
    }

    @Test
    void aRunFromTheEndemicEquilibriumRecoversBothSidesOfAChange() {
        Model model = TRUTH.toBuilder()
                .parameter("gain", 0.3)
                .transition("I", "R", "if(t < 2003, 0, gain)")
                .build();
        State rest = Equilibria.of(model.frozenAt(2000)).endemic().get(0).state();
        Trajectory run = Simulation.of(model)
                .from(model.state(2000, rest.toArray()))
                .until(2012)
                .run();
        double[] years = IntStream.range(2000, 2012).asDoubleStream().toArray();
        Fit fit = Calibration.of(model.with(Map.of("beta", 1, "gain", 1)))
                .from(2000)
                .fromEndemicEquilibrium()
                .estimate("beta", Prior.uniform(1, 30))
                .estimate("gain", Prior.uniform(0, 2))
                .observe(
                        "I",
                        TimeSeries.of(
                                years,
                                Arrays.stream(years)
                                        .map(year -> run.value("I", year))
                                        .toArray()))
                .run();
        assertClose(new double[] {fit.value("beta"), fit.value("gain")}, new double[] {7, 0.3}, 1e-6, 0);
        assertClose(fit.model().initialState().toArray(), rest.toArray(), 1e-5, 0);
        assertThat(fit.warnings()).anyMatch(warning -> warning.contains("could not be run at"));
    }

    @Test
    void theTimeOfAJumpCanBeEstimated() {
        Model model = LINE.toBuilder()
                .parameter("onset", 2)
                .inflow("X", "if(t < onset, 0, 3)")
                .build();
        Fit fit = Calibration.of(model)
                .estimate("onset", Prior.uniform(1, 9))
                .observe("X", series(11, time -> 10 + time + 3 * Math.max(0, time - 6.4)))
                .run();
        assertClose(fit.value("onset"), 6.4, 1e-6);
    }

    @Test
    void countsHaveTheirTextbookLikelihoods() {
        TimeSeries counts = series(3, 0, 9, 4, 14);
        Calibration rate = Calibration.of(LINE).estimate("b", Prior.logUniform(0.01, 100));
        Fit poisson = rate.observe("arrivals", counts, Noise.poisson()).run();
        assertClose(poisson.value("b"), 6, 1e-4);
        assertClose(
                poisson.logLikelihood(),
                Arrays.stream(counts.values())
                        .map(y -> new PoissonDistribution(6).logProbability((int) y))
                        .sum(),
                1e-7);
        assertThat(poisson.warnings()).anyMatch(warning -> warning.contains("scatters"));
        Fit spread = rate.observe("arrivals", counts, Noise.negativeBinomial(2)).run();
        assertClose(
                spread.logLikelihood(),
                Arrays.stream(counts.values())
                        .map(y -> new PascalDistribution(2, 0.25).logProbability((int) y))
                        .sum(),
                1e-7);
    }

    @Test
    void boundsWeighTheDataAndAPriorPullsTheEstimate() {
        Noise bounds =
                Noise.normalWithin(series(4 - 1.959964, 9 - 2 * 1.959964), series(4 + 1.959964, 9 + 2 * 1.959964));
        Calibration data = Calibration.of(LINE).observe("arrivals", series(4, 9), bounds);
        assertClose(data.estimate("b", Prior.uniform(0, 20)).run().value("b"), 5, 1e-5);
        Fit pulled = data.estimate("b", Prior.normal(8, 2)).run();
        assertClose(pulled.value("b"), 5.5, 1e-5);
        assertClose(pulled.interval("b").high(), 5.5 + 1.959964 / Math.sqrt(1.5), 1e-3);
        assertThat(pulled.isIdentified("b")).isTrue();
        assertThat(data.estimate("b", Prior.normal(5, 0.1)).run().warnings())
                .anyMatch(warning -> warning.contains("as wide as its prior"));
    }

    @Test
    void intervalsCoverTheTruthNineteenTimesInTwenty() {
        Map<String, Noise> noises = Map.of(
                "normal",
                Noise.normal(),
                "log-normal",
                Noise.logNormal(),
                "Poisson",
                Noise.poisson(),
                "negative binomial",
                Noise.negativeBinomial());
        TimeSeries means = series(25, time -> RUN.totalInto("I", time, time + 1));
        noises.forEach((kind, noise) -> {
            long covered = IntStream.range(0, 200)
                    .parallel()
                    .mapToLong(seed -> {
                        RandomDataGenerator random = Synthetic.random(seed);
                        TimeSeries data = series(25, time -> {
                            double mean = means.values()[(int) time];
                            return switch (kind) {
                                case "normal" -> random.nextNormal(mean, 15);
                                case "log-normal" -> mean * Math.exp(random.nextNormal(0, 0.1));
                                case "Poisson" -> random.nextPoisson(mean);
                                default -> random.nextPoisson(random.nextGamma(30, mean / 30));
                            };
                        });
                        Fit fit = Calibration.of(TRUTH)
                                .estimate("beta", Prior.uniform(1, 30))
                                .estimate("I", Prior.uniform(1, 3000))
                                .observe(Observation.totalInto("I", data).noise(noise))
                                .starts(1)
                                .run();
                        return (fit.interval("beta").contains(7) ? 1 : 0)
                                + (fit.interval("I").contains(300) ? 1 : 0);
                    })
                    .sum();

            assertThat(covered).as(kind).isBetween(366L, 393L);
        });
    }

    @Test
    void aProductOfTwoInputsIdentifiesNeither() {
        Model model = LINE.toBuilder()
                .parameter("c", 1)
                .inflow("X", "b * c")
                .replacing("arrivals")
                .build();
        Fit fit = Calibration.of(model)
                .estimate("X", Prior.uniform(0, 100))
                .estimate("b", Prior.uniform(0.1, 9))
                .estimate("c", Prior.logUniform(0.01, 100))
                .observe("X", SCATTERED)
                .run();
        assertThat(fit.inputs().stream().filter(fit::isIdentified)).containsExactly("X");
        assertThat(fit.interval("b")).isEqualTo(new Interval(0.1, 9));
        assertThat(fit.toString()).contains("b is not identified", "c is not identified");
    }

    @Test
    void anEstimateOnABoundSaysSo() {
        Fit fit = Calibration.of(LINE)
                .estimate("X", Prior.uniform(0, 100))
                .estimate("b", Prior.uniform(0, 1.5))
                .observe("X", SCATTERED)
                .run();
        assertThat(fit.value("b")).isEqualTo(1.5);
        assertClose(fit.value("X"), Arrays.stream(SCATTERED.values()).average().orElseThrow() - 4.5, 1e-5);
        assertThat(fit.warnings()).contains("b is on its upper bound, 1.5");
    }

    @Test
    void manyStartsFindTheBestOfSeveralOptimaOnAnyThreads() {
        Model model = LINE.toBuilder()
                .parameter("w", 1)
                .inflow("X", "1 + cos(w * t)")
                .replacing("arrivals")
                .build();
        Calibration waves = Calibration.of(model)
                .estimate("w", Prior.uniform(0.5, 3))
                .observe("X", series(15, time -> 10 + time + Math.sin(2.3 * time) / 2.3), Noise.normal(0.05));
        assertThat(waves.starts(1).run().value("w")).isLessThan(2);
        double best = waves.starts(20).run().value("w");
        assertClose(best, 2.3, 1e-5);
        assertThat(waves.starts(20)
                        .execution(Execution.allCores().threads(1))
                        .run()
                        .value("w"))
                .isEqualTo(best);
    }

    @Test
    void badFitsAreRefusedByName() {
        assertRefused(STRAIGHT::run, "no data");
        assertRefused(() -> Calibration.of(LINE).observe("X", SCATTERED).run(), "nothing to estimate");
        assertRefused(() -> STRAIGHT.observe("Y", SCATTERED), "'Y'");
        assertRefused(() -> STRAIGHT.observe(Observation.total("arival", SCATTERED)), "did you mean 'arrivals'");
        assertRefused(() -> STRAIGHT.observe("X", SCATTERED).observe("X", SCATTERED), "already a series");
        assertRefused(() -> STRAIGHT.observe("X", SCATTERED).from(1).run(), "from(time)");
        assertRefused(
                () -> STRAIGHT.observe("X", TimeSeries.of(new double[] {2010, 2011, 2012}, new double[3]))
                        .run(),
                "2010",
                "from(time)");
        assertRefused(() -> STRAIGHT.observe("X", series(1, 2)).run(), "too few");
        assertRefused(() -> STRAIGHT.observe("X", SCATTERED, Noise.poisson()).run(), "20.1", "counts");
        assertRefused(
                () -> STRAIGHT.observe("X", series(1, 0, 3), Noise.logNormal()).run(), "t = 1", "positive");
        assertRefused(
                () -> STRAIGHT.observe("X", series(1, 2), Noise.normalWithin(series(0), series(3, 4)))
                        .run(),
                "t = 1",
                "missing");
        assertRefused(
                () -> Calibration.of(LINE)
                        .estimate("b", Prior.uniform(-2, -1))
                        .observe("X", SCATTERED)
                        .run(),
                "fails at each",
                "negative");
    }

    @Test
    void priorsDoNotMakeAProductIdentified() {
        Model model = LINE.toBuilder()
                .parameter("c", 1)
                .inflow("X", "b * c")
                .replacing("arrivals")
                .build();
        Fit fit = Calibration.of(model)
                .estimate("X", Prior.normal(15, 10))
                .estimate("b", Prior.logNormal(0, 1))
                .estimate("c", Prior.logNormal(0, 1))
                .observe("X", SCATTERED)
                .run();
        assertThat(fit.inputs().stream().filter(fit::isIdentified)).containsExactly("X");
        assertThat(Calibration.of(LINE)
                        .estimate("b", Prior.beta(1, 1))
                        .observe("arrivals", series(30, time -> 0), Noise.poisson())
                        .run()
                        .isIdentified("b"))
                .isFalse();
    }

    @Test
    void aProfileThatAConstraintCutsShortSaysSo() {
        Fit fit = Calibration.of(LINE.toBuilder()
                        .parameter("c", 0)
                        .inflow("X", "c * t")
                        .constraint("b + 3 * c <= 2.03")
                        .build())
                .estimate("b", Prior.uniform(0, 3))
                .estimate("c", Prior.uniform(0, 1))
                .observe("X", series(7, time -> 10 + 1.7 * time + 0.05 * time * time), Noise.normal(1))
                .run();
        assertThat(fit.warnings()).anyMatch(warning -> warning.contains("cut short"));
    }

    @Test
    void aRateWithNoFiniteSlopeAtTheStartIsFitted() {
        Model model = LINE.toBuilder()
                .compartments("Y", "Z")
                .inflow("Y", "b")
                .inflow("Z", "Y^0.5")
                .build();
        assertClose(
                Calibration.of(model)
                        .estimate("b", Prior.uniform(0.5, 9))
                        .observe("Z", series(4, time -> 4 * Math.pow(time, 1.5) / 3))
                        .starts(1)
                        .run()
                        .value("b"),
                4,
                1e-5);
    }

    @Test
    void doubtfulSeriesAreNamed() {
        assertRefused(
                () -> STRAIGHT.observe("arrivals", TimeSeries.of(new double[] {0, 0.25, 0.5}, new double[3])),
                "0.25",
                "state the period");
        Fit fit = STRAIGHT.observe("X", SCATTERED)
                .observe("X / 1000", series(0.02, 0.021, 0.025))
                .observe("arrivals", series(1, 3), Noise.normal())
                .run();
        assertThat(fit.toString()).contains("'X / 1000' the deviation of a series", "'arrivals' has too few data");
    }
}
