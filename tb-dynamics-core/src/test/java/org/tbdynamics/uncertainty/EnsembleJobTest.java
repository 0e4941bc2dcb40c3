package org.tbdynamics.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;
import static org.tbdynamics.testing.Serialised.copy;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.tbdynamics.Execution;
import org.tbdynamics.model.Model;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.testing.Textbook;

class EnsembleJobTest {
    private static final Execution CORES = Execution.allCores();
    private static final Sensitivity STUDY = Sensitivity.of(
                    Textbook.fastSlow().constraint("beta <= 8").build())
            .varyAround(0.3)
            .samples(200);
    private static final Outcome AVERTED =
            Outcome.value("I", 10).avertedBy(Scenario.named("care").from(2).scale("r", 2));

    @Test
    void rangesRunOnCopiesMergeToTheSameBits() {
        EnsembleJob job = STUDY.job(AVERTED, Outcome.r0());
        Ensemble whole = STUDY.run(AVERTED, Outcome.r0());
        Ensemble merged = Ensemble.merge(
                List.of(copy(copy(job).run(70, 200, CORES)), copy(copy(job).run(0, 1, CORES)), job.run(1, 70, CORES)));
        assertThat(merged.table()).isEqualTo(whole.table());
        assertThat(merged.mean(AVERTED)).isEqualTo(whole.mean(AVERTED));
        assertThat(merged.failures()).isEqualTo(whole.failures());
        assertThat(whole.failures().count()).isPositive();
    }

    @Test
    void partsThatDoNotFitAreRefused() {
        EnsembleJob job = STUDY.job(Outcome.r0());
        assertRefused(
                () -> Ensemble.merge(List.of(job.run(0, 5, CORES), job.run(6, 9, CORES))),
                "before sample 5",
                "starts at 6");
        assertRefused(
                () -> Ensemble.merge(List.of(
                        job.run(0, 5, CORES), STUDY.seed(1).job(Outcome.r0()).run(5, 9, CORES))),
                "different jobs");
        assertRefused(() -> job.run(0, 201, CORES), "not among the 200");
    }

    @Test
    void aSummaryOfSeveralBlocksIsThatOfTheUniformDistribution() {
        Summary summary = Sensitivity.of(
                        Textbook.fastSlow().constraint("beta <= 8").build())
                .vary("beta", Prior.uniform(2, 10))
                .grid(150_001)
                .job(Outcome.of("beta", model -> model.parameter("beta").value()))
                .summarize(CORES)
                .get(0);
        assertClose(
                new double[] {summary.mean(), summary.variance(), summary.minimum(), summary.maximum()},
                new double[] {5, 3, 2, 8},
                2e-5,
                0);
        assertThat(summary.failures().count()).isEqualTo(37_500);
    }

    @Test
    void jobsSetUpApartMergeOnlyIfTheyAreAlikeInEveryWay() {
        Model model = Textbook.fastSlow().build();
        Function<Sensitivity, EnsembleJob> job = study -> study.job(Outcome.r0());
        BiFunction<Model, Prior, Sensitivity> grid =
                (base, prior) -> Sensitivity.of(base).vary("beta", prior).grid(9);
        Sensitivity plain = grid.apply(model, Prior.uniform(1, 9));
        Scenario care = Scenario.named("care").from(1);
        BiFunction<EnsembleJob, EnsembleJob, Ensemble> merge =
                (head, tail) -> Ensemble.merge(List.of(head.run(0, 4, CORES), tail.run(4, 9, CORES)));
        assertThat(merge.apply(
                                job.apply(plain),
                                job.apply(grid.apply(Textbook.fastSlow().build(), Prior.uniform(1, 9))))
                        .table())
                .isEqualTo(plain.run(Outcome.r0()).table());
        for (Sensitivity other : List.of(
                grid.apply(model, Prior.logUniform(1, 9)),
                grid.apply(model.with("r", 0.8500000001), Prior.uniform(1, 9)),
                grid.apply(Textbook.fastSlow().constraint("beta <= 8").build(), Prior.uniform(1, 9)),
                plain.under(same -> same.with("r", 2)))) {
            assertRefused(() -> merge.apply(job.apply(plain), job.apply(other)), "different jobs");
        }
        assertRefused(
                () -> merge.apply(
                        plain.job(Outcome.value("I", 5).under(care.scale("r", 2))),
                        plain.job(Outcome.value("I", 5).under(care.scale("r", 3)))),
                "different jobs");
        assertRefused(
                () -> merge.apply(
                        plain.job(Outcome.value("I", 5).named("cases")),
                        plain.job(Outcome.value("S", 5).named("cases"))),
                "different jobs");
        double beta = model.parameter("beta").value();
        assertRefused(
                () -> merge.apply(
                        job.apply(plain.under(same -> same)), job.apply(plain.under(same -> same.with("beta", beta)))),
                "different jobs");
    }

    @Test
    void aDifferenceThatIsOnlyTheSolversErrorHasNoCorrelation() {
        Sensitivity study = Sensitivity.of(Textbook.fastSlow().build())
                .varyAround(0.2, "beta", "r")
                .samples(64);
        Scenario late = Scenario.named("late").from(40).scale("r", 2);
        assertRefused(() -> study.prcc(Outcome.value("I", 30).avertedBy(late)), "in every sample");
        assertRefused(() -> study.sobol(Outcome.value("I", 30).avertedBy(late)), "in every sample");

        assertRefused(
                () -> study.prcc(Outcome.value("I", 30).avertedBy(late).under(same -> same.with("k", 0.01))),
                "in every sample");
        assertThat(study.prcc(Outcome.value("I", 45).avertedBy(late)).coefficient("beta"))
                .isGreaterThan(0.9);
    }

    @Test
    void whatLiesBelowTheAbsoluteToleranceHasNoCorrelation() {
        Model decay = Model.builder("decay")
                .compartments("X")
                .parameter("k", 1)
                .outflow("X", "k")
                .initial("X", 1)
                .build();
        Sensitivity study = Sensitivity.of(decay).varyAround(0.2, "k").samples(32);
        assertRefused(() -> study.tolerance(1e-6, 1e-6).prcc(Outcome.value("X", 60)), "in every sample");
        assertThat(study.prcc(Outcome.value("X", 60)).coefficient("k")).isLessThan(-0.999);
    }
}
