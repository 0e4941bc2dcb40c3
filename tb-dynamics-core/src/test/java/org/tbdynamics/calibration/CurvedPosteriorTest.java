package org.tbdynamics.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tbdynamics.calibration.Synthetic.LINE;
import static org.tbdynamics.calibration.Synthetic.series;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.tbdynamics.Execution;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.ModelBuilder;
import org.tbdynamics.uncertainty.Prior;

class CurvedPosteriorTest {
    private static final double WIDTH = 0.01;

    /** The data fix the sum of two rates, whose logarithms have standard normal priors. */
    private static final Fit SUM = Calibration.of(LINE.toBuilder()
                    .parameter("u", 1)
                    .parameter("w", 1)
                    .inflow("X", "u + w")
                    .replacing("arrivals")
                    .build())
            .estimate("u", Prior.logNormal(0, 1))
            .estimate("w", Prior.logNormal(0, 1))
            .observe("arrivals", series(2), Noise.normal(0.05))
            .run();

    @Test
    void aThinBananaIsDrawnExactlyInFewGradients() {
        Density banana = (x, gradient) -> {
            double off = (x[1] - x[0] * x[0] / 2) / WIDTH;
            gradient[0] = -x[0] + off * x[0] / WIDTH;
            gradient[1] = -off / WIDTH;
            return -(x[0] * x[0] + off * off) / 2;
        };
        double stiff = 1 / (WIDTH * WIDTH);
        Curvature curvature = x -> Optional.of(new DMatrixRMaj(new double[][] {
            {1 + stiff * x[0] * x[0], -stiff * x[0]}, {-stiff * x[0], stiff}
        }));
        Chains chains = warmedUp(banana, curvature, 2);
        long warmUp = chains.gradients();
        chains.draw(1000, 1);
        assertStandardNormal(chains, x -> x[0], 300);
        assertStandardNormal(chains, x -> (x[1] - x[0] * x[0] / 2) / WIDTH, 300);
        // Along straight axes a path across this ridge takes about a hundred steps.
        assertThat(chains.gradients() - warmUp).isLessThan(20 * 4000);
    }

    @Test
    void theNeckOfAFunnelIsReached() {
        Density funnel = (x, gradient) -> {
            double scaled = x[1] * Math.exp(-x[0]);
            gradient[0] = -x[0] - 1 + scaled * scaled;
            gradient[1] = -scaled * Math.exp(-x[0]);
            return -(x[0] * x[0] + scaled * scaled) / 2 - x[0];
        };
        Chains chains = warmedUp(funnel, x -> Optional.of(CommonOps_DDRM.identity(2)), 2);
        chains.draw(10_000, 1);
        assertStandardNormal(chains, x -> x[0], 2000);
        assertStandardNormal(chains, x -> x[1] * Math.exp(-x[0]), 2000);
    }

    @Test
    void fewDrawsInManyDimensionsLeaveAGoodMetricAsItIs() {
        Random random = new Random(1);
        Metric metric = Metric.of(
                Lists.tabulate(10, k -> {
                    double[] position = NumberArrays.tabulate(40, i -> random.nextGaussian());
                    return new Nuts.Point(position, NumberArrays.tabulate(40, i -> -position[i]), 0);
                }),
                10);
        double[] momentum = NumberArrays.tabulate(40, i -> random.nextGaussian());
        double[] position = new double[40];
        double[] back = new double[40];
        metric.drift(position, momentum, 1);
        metric.kick(back, position, 1);
        assertThat(back).containsExactly(momentum, within(1e-6));
    }

    @Test
    void aSumOfTwoRatesConvergesToItsQuadrature() {
        Posterior posterior = Sampler.of(SUM).untilConverged(200_000).run();
        assertThat(posterior.converged()).isTrue();
        for (double share : new double[] {0.05, 0.3, 0.5, 0.7, 0.95}) {
            assertThat(massBelow(Math.log(posterior.quantile("u", share))) / massBelow(2))
                    .isCloseTo(share, within(4 * Math.sqrt(share * (1 - share) / 400)));
        }
        Posterior thin = posterior.thinned(50);
        assertThat(thin.draws("u")).hasSize(50);
        assertThat(posterior.draws("u")).containsSubsequence(thin.draws("u"));
        assertThat(thin.rHat("u")).isEqualTo(posterior.rHat("u"));
    }

    @Test
    void aSmallBudgetEndsUnconvergedWithTheSameDrawsOnAnyThreads() {
        List<Double> progress = new ArrayList<>();
        Sampler sampler = Sampler.of(SUM).untilConverged(1500);
        Posterior posterior = sampler.execution(Execution.allCores().threads(1).progress(progress::add))
                .run();
        assertThat(posterior.converged()).isFalse();
        assertThat(posterior.warnings()).anyMatch(warning -> warning.contains("not converged"));
        assertThat(progress).isSorted().containsOnlyOnce(1.0);
        assertThat(sampler.execution(Execution.allCores().threads(3)).run().draws("u"))
                .containsExactly(posterior.draws("u"));
        assertThat(Sampler.of(SUM).untilConverged(1).run().draws("u")).hasSize(80);
        assertRefused(() -> sampler.untilConverged(0), "gradients");
    }

    @Test
    void manyInputsWithPriorsAreSummarisedByTheCurvature() {
        ModelBuilder builder = LINE.toBuilder();
        List<String> unseen = Lists.tabulate(20, i -> "p" + i);
        unseen.forEach(name -> builder.parameter(name, 1));
        Model model = builder.compartments("Y")
                .inflow("Y", String.join(" + ", unseen))
                .build();
        Calibration calibration = Calibration.of(model).starts(1).estimate("b", Prior.normal(12, 2));
        for (String name : unseen) {
            calibration = calibration.estimate(name, Prior.logNormal(0, 1));
        }
        Fit fit = calibration
                .observe("arrivals", series(9, 10, 8), Noise.normal(2))
                .run();
        List<List<Object>> rows = fit.table().rows();
        assertClose((Double) rows.get(0).get(2), 9.75 - Statistics.Z_95, 1e-3);
        assertClose((Double) rows.get(1).get(3), Math.exp(Statistics.Z_95), 1e-3);
        assertThat(rows.get(0).get(4)).isEqualTo(true);
        assertThat(rows.get(1).get(4)).isEqualTo(false);
        assertThat(fit.warnings()).anyMatch(warning -> warning.contains("from the curvature"));
    }

    /** Integrates the posterior of the sum by the midpoint rule, in the logarithms, up to some logarithm of u. */
    private static double massBelow(double top) {
        double step = 0.01;
        double mass = 0;
        for (double u = top - step / 2; u > -6; u -= step) {
            for (double w = -6; w < 1; w += step) {
                double off = (Math.exp(u) + Math.exp(w) - 2) / 0.05;
                mass += Math.exp(-(u * u + w * w + off * off) / 2);
            }
        }
        return mass;
    }

    private static Chains warmedUp(Density density, Curvature curvature, int size) {
        double[] centre = new double[size];
        PrincipalAxes axes = new PrincipalAxes(
                density, curvature, centre, curvature.at(centre).orElseThrow());
        Chains chains = new Chains(List.of(axes), 4, Long.MAX_VALUE, 0, Execution.allCores());
        chains.warmUp(200, 0.8, 0);
        return chains;
    }

    /** Compares the shares below some z-scores, to four standard errors at an effective size that is also checked. */
    private static void assertStandardNormal(Chains chains, ToDoubleFunction<double[]> score, int effective) {
        double[] scores = NumberArrays.map(chains.draws(), score);
        assertThat(McmcDiagnostics.of(scores, 4).effectiveSize()).isGreaterThan(effective);
        for (double z : new double[] {-2.3, -1, 0, 1, 2.3}) {
            double share = Statistics.normalCdf(z);
            assertThat(Arrays.stream(scores).filter(value -> value < z).count() / (double) scores.length)
                    .isCloseTo(share, within(4 * Math.sqrt(share * (1 - share) / effective)));
        }
    }
}
