package org.tbdynamics.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tbdynamics.testing.Close.assertClose;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.tbdynamics.CancelledException;
import org.tbdynamics.Execution;
import org.tbdynamics.model.Interpolation;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.testing.Textbook;

class BatchedRunsTest {
    @Test
    void aSampleHasTheSameBitsInAnyLane() {
        Outcome outcome = Outcome.value("I", 50);
        EnsembleJob job = Sensitivity.of(Textbook.fastSlow().build())
                .varyAround(0.5)
                .samples(3000)
                .job(outcome);
        double[] whole = job.run(0, 3000, Execution.allCores()).values(outcome);
        assertThat(job.run(1001, 1400, Execution.allCores()).values(outcome))
                .containsExactly(Arrays.copyOfRange(whole, 1001, 1400));
    }

    @Test
    void aBlockDrawsTheSamplesThatAreDrawnOneByOne() {
        for (Design design : Design.values()) {
            Points points = new Points.Drawn(List.of(Prior.uniform(0, 1), Prior.normal(2, 3)), design, 1100, 7);
            double[][] block = points.get(500, 800);
            for (int k = 0; k < block.length; k++) {
                assertThat(block[k]).containsExactly(points.get(500 + k));
            }
        }
    }

    @Test
    void stiffVanishingAndExplodingRunsAreLeftToTheIntegrator() {
        Model model = Model.builder("mixed")
                .compartments("X")
                .parameter("k", 1)
                .parameter("g", 0)
                .outflow("X", "k")
                .inflow("X", "g * X * X")
                .initial("X", 1)
                .build();
        Outcome outcome = Outcome.value("X", 2);
        Ensemble ensemble = Sensitivity.of(model)
                .over(
                        List.of("k", "g"),
                        List.of(new double[] {1, 0}, new double[] {40, 0}, new double[] {0, 1}, new double[] {1e9, 0}))
                .run(outcome);
        assertClose(Arrays.copyOf(ensemble.values(outcome), 2), new double[] {Math.exp(-2), Math.exp(-80)}, 1e-6, 0);
        assertThat(ensemble.failures().first()).singleElement().matches(failure -> failure.sample() == 2);
    }

    @Test
    void aBlockCanBeCancelledBetweenItsSamples() {
        AtomicInteger calls = new AtomicInteger();
        Outcome interrupting = Outcome.of("count", model -> {
            if (calls.incrementAndGet() == 5) {
                Thread.currentThread().interrupt();
            }
            return 1;
        });
        Sensitivity study = Sensitivity.of(Textbook.fastSlow().build())
                .varyAround(0.1)
                .execution(Execution.allCores().threads(1));
        assertThatThrownBy(() -> study.run(Outcome.value("I", 5), interrupting)).isInstanceOf(CancelledException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(calls).hasValue(5);
    }

    @Test
    void aConstraintThatBreaksBrieflyInTimeIsFoundByEveryKindOfRun() {
        TimeSeries spike = TimeSeries.of(new double[] {0, 5, 5.001, 5.002}, new double[] {1, 1, 9, 1});
        for (String constraint : List.of(
                "demand < cap", "9 * exp(-((t - 7) / 0.001)^2) <= cap", "t < 3.3 || t > 3.301 || X > 9 - cap")) {
            Model model = Model.builder("capped")
                    .compartments("X")
                    .parameter("cap", 10)
                    .parameter("demand", spike, Interpolation.LINEAR)
                    .outflow("X", "0.1")
                    .constraint(constraint)
                    .initial("X", 1)
                    .build();
            Sensitivity study =
                    Sensitivity.of(model).over(List.of("cap"), List.of(new double[] {5}, new double[] {10}));
            for (Outcome left : List.of(Outcome.value("X", 20), Outcome.ofRun("X", 20, run -> run.value("X", 20)))) {
                double[] values = study.run(left).values(left);
                assertThat(values[0]).as(constraint).isNaN();
                assertClose(new double[] {values[1]}, new double[] {Math.exp(-2)}, 1e-8, 0);
            }
        }
    }

    @Test
    void bandsLeaveOutTheSamplesThatFail() {
        Model model = Model.builder("decay")
                .compartments("X")
                .parameter("k", 1)
                .outflow("X", "k")
                .initial("X", 1)
                .build();
        List<double[]> rates = List.of(new double[] {1}, new double[] {-1}, new double[] {3}, new double[] {2});
        Bands bands =
                Sensitivity.of(model).over(List.of("k"), rates).bands(new double[] {1, 2}, t -> Outcome.value("X", t));
        assertThat(bands.failures().count()).isEqualTo(1);
        assertClose(bands.median().values(), new double[] {Math.exp(-2), Math.exp(-4)}, 1e-8, 0);
        assertClose(bands.quantile(1).values(), new double[] {Math.exp(-1), Math.exp(-2)}, 1e-8, 0);
    }

    @Test
    void aLimitOnTheStepFindsANarrowPeak() {
        Model model = Model.builder("peak")
                .compartments("Y")
                .reservoir("X")
                .parameter("h", 1)
                .inflow("X", "1")
                .outflow("Y", "h / (1 + (X - 50)^8)")
                .initial("Y", 1000)
                .build();
        Outcome left = Outcome.value("Y", 100);
        double area = Math.PI / 4 / Math.sin(Math.PI / 8);
        assertClose(
                Sensitivity.of(model)
                        .vary("h", Prior.uniform(1, 2))
                        .grid(2)
                        .maxStepSize(0.5)
                        .run(left)
                        .values(left),
                new double[] {1000 * Math.exp(-area), 1000 * Math.exp(-2 * area)},
                1e-7,
                0);
    }
}
