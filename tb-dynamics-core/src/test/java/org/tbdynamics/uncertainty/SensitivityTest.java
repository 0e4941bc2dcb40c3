package org.tbdynamics.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.stat.correlation.PearsonsCorrelation;
import org.hipparchus.stat.ranking.NaturalRanking;
import org.hipparchus.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.api.Test;
import org.tbdynamics.CancelledException;
import org.tbdynamics.Execution;
import org.tbdynamics.model.Model;
import org.tbdynamics.testing.Textbook;

class SensitivityTest {
    private static final Model PLAIN = Model.builder("plain")
            .compartments("X")
            .parameter("a", 1)
            .parameter("b", 1)
            .parameter("c", 1)
            .parameter("k", 1)
            .outflow("X", "k")
            .named("loss")
            .initial("X", 1)
            .build();
    private static final Sensitivity CUBE = Sensitivity.of(PLAIN)
            .vary("a", Prior.uniform(0, 1))
            .vary("b", Prior.uniform(0, 1))
            .vary("c", Prior.uniform(0, 1));

    private static Outcome formula(String expression) {
        return Outcome.of(expression, model -> model.initialState().value(expression));
    }

    @Test
    void bothEvenDesignsPutOneSampleInEachSlice() {
        for (Design design : List.of(Design.LATIN_HYPERCUBE, Design.SOBOL)) {
            int count = design == Design.SOBOL ? 256 : 301;
            Ensemble ensemble = CUBE.design(design).samples(count).seed(3).run(formula("a"));
            for (String input : List.of("a", "b", "c")) {
                assertThat(Arrays.stream(ensemble.input(input))
                                .mapToInt(x -> (int) (x * count))
                                .distinct()
                                .count())
                        .isEqualTo(count);
            }
        }
        Ensemble sobol = CUBE.design(Design.SOBOL).samples(256).run(formula("a"));
        assertThat(IntStream.range(0, 256)
                        .map(i -> 16 * (int) (16 * sobol.input("a")[i]) + (int) (16 * sobol.input("b")[i]))
                        .distinct()
                        .count())
                .isEqualTo(256);
    }

    @Test
    void aGridTakesEveryCombination() {
        Outcome code = formula("18 * a + 6 * b + 2 * c");
        assertThat(CUBE.grid(3).run(code).values(code))
                .containsExactly(IntStream.range(0, 27).asDoubleStream().toArray());
    }

    @Test
    void prccIsTheCorrelationOfRegressionResiduals() {
        Outcome tied = formula("max(0.3, a - b^2 + sin(90 * c) / 3)");
        Ensemble ensemble = CUBE.samples(60).run(tied);
        NaturalRanking ranking = new NaturalRanking();
        double[] a = ranking.rank(ensemble.input("a"));
        double[] b = ranking.rank(ensemble.input("b"));
        Function<double[], double[]> residuals = values -> {
            OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
            regression.newSampleData(
                    ranking.rank(values),
                    IntStream.range(0, 60)
                            .mapToObj(i -> new double[] {a[i], b[i]})
                            .toArray(double[][]::new));
            return regression.estimateResiduals();
        };
        double r = new PearsonsCorrelation()
                .correlation(residuals.apply(ensemble.input("c")), residuals.apply(ensemble.values(tied)));
        Prcc prcc = ensemble.prcc(tied);
        assertClose(prcc.coefficient("c"), r, 1e-10);
        assertClose(
                prcc.pValue("c"),
                2 * new TDistribution(56).cumulativeProbability(-Math.abs(r) * Math.sqrt(56 / (1 - r * r))),
                1e-9);
    }

    @Test
    void anIdleInputIsSignificantOneTimeInTwenty() {
        List<Prcc> repeats = IntStream.range(0, 1000)
                .mapToObj(seed -> CUBE.samples(30)
                        .seed(seed)
                        .execution(Execution.allCores().threads(1))
                        .prcc(formula("a + b")))
                .toList();
        assertThat(repeats.stream().filter(prcc -> prcc.pValue("c") < 0.05).count())
                .isBetween(30L, 70L);
        assertThat(repeats.stream()
                        .filter(prcc -> prcc.interval("c").contains(0))
                        .count())
                .isBetween(930L, 970L);
    }

    @Test
    void sobolIndicesAreThoseOfIshigamisFunction() {
        Prior angle = Prior.uniform(-Math.PI, Math.PI);
        SobolIndices indices = Sensitivity.of(PLAIN)
                .vary("a", angle)
                .vary("b", angle)
                .vary("c", angle)
                .samples(16_384)
                .sobol(formula("1e6 + sin(a) + 7 * sin(b)^2 + 0.1 * c^4 * sin(a)"));
        double alone = Math.pow(1 + Math.pow(Math.PI, 4) / 50, 2) / 2;
        double together = 0.08 * Math.pow(Math.PI, 8) / 225;
        double variance = alone + 49.0 / 8 + together;
        Map<String, List<Double>> exact = Map.of(
                "a", List.of(alone, alone + together), "b", List.of(49.0 / 8, 49.0 / 8), "c", List.of(0.0, together));
        exact.forEach((input, parts) -> {
            assertThat(indices.firstOrder(input)).isCloseTo(parts.get(0) / variance, within(0.005));
            assertThat(indices.total(input)).isCloseTo(parts.get(1) / variance, within(0.005));
        });
    }

    @Test
    void sobolIntervalsCoverNineteenTimesInTwenty() {
        List<SobolIndices> repeats = IntStream.range(0, 300)
                .mapToObj(seed ->
                        CUBE.design(Design.RANDOM).samples(200).seed(seed).sobol(formula("a + 2 * b")))
                .toList();
        assertThat(repeats.stream()
                        .filter(indices -> indices.firstOrderInterval("a").contains(0.2))
                        .count())
                .isBetween(273L, 295L);
        assertThat(repeats.stream()
                        .filter(indices -> indices.totalInterval("b").contains(0.8))
                        .count())
                .isBetween(273L, 295L);
    }

    @Test
    void bandsAndCorrelationsFollowADecayOverTime() {
        Sensitivity decay = Sensitivity.of(PLAIN)
                .from(10)
                .vary("k", Prior.uniform(1, 2))
                .vary("a", Prior.uniform(0, 1))
                .samples(2000);
        double[] times = {10, 11, 12};
        assertClose(
                decay.bands(times, time -> Outcome.value("X", time))
                        .quantile(0.1)
                        .values()[2],
                Math.exp(-3.8),
                2e-3);
        assertClose(
                decay.bands(times, time -> Outcome.total("loss", 10, time))
                        .median()
                        .values()[1],
                1 - Math.exp(-1.5),
                2e-4);
        List<Prcc> series = decay.prcc(times, time -> Outcome.value("X", time));
        assertThat(series.get(0).coefficient("k")).isNaN();
        assertThat(series.get(1).coefficient("k")).isEqualTo(-1);
        assertThat(series.get(1).coefficient("a")).isZero();
    }

    @Test
    void anEquilibriumIsTheStableOneOnEitherSideOfTheThreshold() {
        Outcome share = Outcome.equilibrium("I / N");
        Ensemble ensemble = Sensitivity.of(Textbook.closedSis().build().with("gamma", 1))
                .vary("beta", Prior.uniform(0.5, 3))
                .samples(20)
                .run(share, Outcome.r0(), Outcome.r0("I"));
        assertClose(
                ensemble.values(share),
                Arrays.stream(ensemble.input("beta"))
                        .map(beta -> Math.max(0, 1 - 1 / beta))
                        .toArray(),
                1e-9,
                1e-12);
        assertClose(ensemble.values(Outcome.r0("I")), ensemble.input("beta"), 1e-9, 0);
    }

    @Test
    void samplesThatBreakAConstraintAreCountedAndReported() {
        Sensitivity half = Sensitivity.of(PLAIN.toBuilder().constraint("a <= 1").build())
                .vary("a", Prior.uniform(0, 4))
                .samples(100);
        Prcc prcc = half.prcc(formula("a"));
        assertThat(prcc.failures().count()).isEqualTo(75);
        assertThat(prcc.failures().first())
                .hasSize(10)
                .allMatch(failure -> failure.inputs().get("a") > 1);
        assertThat(prcc.toString()).contains("75 of 100 samples failed", "a <= 1");
        assertRefused(() -> half.sobol(formula("a")), "independently", "failed");
        assertRefused(() -> half.run(Outcome.value("Y", 1)), "100 of 100");
    }

    @Test
    void everyNumberOfThreadsGivesTheSameBits() {
        Sensitivity study = Sensitivity.of(Textbook.fastSlow().build())
                .varyAround(0.3)
                .samples(300)
                .seed(9);
        Outcome outcome = Outcome.value("I", 20);
        double[] alone =
                study.execution(Execution.allCores().threads(1)).run(outcome).values(outcome);
        ExecutorService pool = Executors.newFixedThreadPool(3, task -> new Thread(task, "own"));
        try {
            Sensitivity pooled = study.execution(Execution.allCores().threads(5).on(pool));
            assertThat(pooled.run(outcome).values(outcome)).containsExactly(alone);
            Outcome onPool = Outcome.of(
                    "on the pool", model -> Thread.currentThread().getName().equals("own") ? 1 : 0);
            assertThat(pooled.run(onPool).mean(onPool)).isPositive();
        } finally {
            pool.shutdown();
        }
        assertThat(study.execution(Execution.allCores().threads(7)).run(outcome).values(outcome))
                .containsExactly(alone);
        assertThat(study.seed(10).run(outcome).values(outcome)).isNotEqualTo(alone);
    }

    @Test
    void aRunReportsProgressAndCanBeStopped() {
        for (int threads : new int[] {1, 3}) {
            List<Double> shares = new ArrayList<>();
            Execution execution = Execution.allCores().threads(threads);
            CUBE.execution(execution.progress(shares::add)).prcc(formula("a"));
            assertThat(shares).isSorted().startsWith(0.0).endsWith(1.0);
            AtomicInteger runs = new AtomicInteger();
            Sensitivity endless = CUBE.samples(5_000_000).execution(execution.cancelWhen(() -> runs.get() > 10));
            assertThatThrownBy(() -> endless.run(Outcome.of("count", model -> runs.incrementAndGet())))
                    .isInstanceOf(CancelledException.class);
            assertThat(runs.get()).isLessThan(5_000_000);
            assertThatThrownBy(() -> CUBE.execution(execution).run(Outcome.of("bug", model -> Integer.parseInt("x"))))
                    .isInstanceOf(NumberFormatException.class);
            Thread.currentThread().interrupt();
            assertThatThrownBy(() -> CUBE.execution(execution).run(formula("a")))
                    .isInstanceOf(CancelledException.class);
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void badStudiesAreRefusedByName() {
        assertRefused(() -> CUBE.vary("kk", Prior.uniform(0, 1)), "did you mean 'k'");
        assertRefused(() -> CUBE.vary("a", Prior.uniform(0, 1)), "twice");
        assertRefused(() -> Sensitivity.of(PLAIN).prcc(formula("a")), "nothing varies");
        assertRefused(() -> Sensitivity.of(PLAIN.with("a", 0)).varyAround(0.2, "a"), "'a' is 0");
        assertRefused(() -> CUBE.samples(4).prcc(formula("a")), "at least 6");
        assertRefused(() -> CUBE.prcc(formula("k")), "in every sample");
        assertRefused(() -> CUBE.run(Outcome.value("X", 2035)), "calendar year", "from(time)");
        assertRefused(
                () -> Sensitivity.of(Textbook.closedSis().build())
                        .vary("I", Prior.uniform(0.001, 0.01))
                        .samples(50)
                        .prcc(Outcome.value("I / N", 100)),
                "in every sample");
        assertRefused(() -> CUBE.grid(1000).run(formula("a")), "more than");
    }

    @Test
    void aShareAroundAValueStopsAtItsDeclaredRange() {
        Model model = Textbook.fastSlow().parameter("cover", 0.9).within(0, 1).build();
        Ensemble ensemble =
                Sensitivity.of(model).varyAround(0.2, "cover").grid(3).run(Outcome.r0());
        assertClose(ensemble.input("cover"), new double[] {0.72, 0.86, 1}, 1e-12, 0);
    }
}
