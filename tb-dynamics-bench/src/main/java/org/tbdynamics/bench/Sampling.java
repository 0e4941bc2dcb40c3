package org.tbdynamics.bench;

import static org.tbdynamics.model.Incidence.standard;

import java.util.Locale;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.stream.IntStream;
import org.tbdynamics.CancelledException;
import org.tbdynamics.Execution;
import org.tbdynamics.calibration.Calibration;
import org.tbdynamics.calibration.Fit;
import org.tbdynamics.calibration.Noise;
import org.tbdynamics.calibration.Observation;
import org.tbdynamics.calibration.Posterior;
import org.tbdynamics.calibration.Sampler;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.uncertainty.Prior;

/**
 * Prints the effective draws a second of the sampler on all cores, warm-up included, for the input that has the fewest.
 * It calls only what the first release has, so that it can be compiled against that too.
 */
public final class Sampling {
    private static final int INPUTS = 25;

    private Sampling() {}

    /** Samples with the defaults. Takes the most seconds for each posterior, which are otherwise 600. */
    public static void main(String[] arguments) {
        int seconds = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 600;
        Fit small = small();
        report("3 inputs, 4 compartments", small, Sampler.of(small), seconds);
        Fit large = AgeStudy.calibration(INPUTS).starts(1).run();
        report("25 inputs, 126 compartments", large, Sampler.of(large), seconds);
    }

    /** Prints the same for short chains, in well under a minute. */
    public static void run() {
        Fit small = small();
        report("3 inputs, 4 compartments", small, Sampler.of(small), 8);
        Fit large = AgeStudy.calibration(INPUTS).starts(1).run();
        report(
                "25 inputs, short chains",
                large,
                Sampler.of(large).chains(2).warmUp(60).draws(150),
                30);
    }

    private static void report(String name, Fit fit, Sampler sampler, int limit) {
        long start = System.nanoTime();
        DoubleAccumulator done = new DoubleAccumulator(Math::max, 0);
        try {
            Posterior posterior = sampler.execution(Execution.allCores()
                            .progress(done::accumulate)
                            .cancelWhen(() -> System.nanoTime() - start > limit * 1e9))
                    .run();
            double seconds = (System.nanoTime() - start) / 1e9;
            double least = fit.inputs().stream()
                    .mapToDouble(posterior::effectiveSize)
                    .min()
                    .orElseThrow();
            System.out.printf(
                    Locale.ROOT,
                    "%s: %.1f effective draws a second (%.0f in %.1f s), R-hat at most %.3f, %d divergences%n",
                    name,
                    least / seconds,
                    least,
                    seconds,
                    fit.inputs().stream().mapToDouble(posterior::rHat).max().orElseThrow(),
                    posterior.divergences());
        } catch (CancelledException e) {
            System.out.printf(
                    Locale.ROOT, "%s: stopped after %d s, at %.1f%% of its steps%n", name, limit, 100 * done.get());
        }
    }

    /** China's yearly cases in thousands, which leave transmission and progression to trade off. */
    private static Fit small() {
        TimeSeries cases = TimeSeries.of(
                IntStream.range(0, 15).asDoubleStream().toArray(),
                new double[] {1020, 1020, 1010, 959, 928, 905, 884, 879, 861, 827, 834, 781, 748, 741, 696});
        // spotless:off
        Model model = Model.builder("small").compartments("S", "E", "I", "R")
                .parameter("beta", 5).parameter("k", 0.002).parameter("fall", 0).parameter("mu", 1.0 / 70)
                .inflow("S", "mu * N").mortality("mu")
                .infection("S", "I", standard("0.05 * beta", "I"))
                .infection("S", "E", standard("0.95 * beta", "I"))
                .transition("E", "I", "k * exp(-fall * t)").transition("I", "R", "1")
                .initial("S", 1_000_000).initial("E", 350_000).initial("I", 1000)
                .build();
        // spotless:on
        return Calibration.of(model)
                .estimate("beta", Prior.logNormal(Math.log(5), 0.5))
                .estimate("k", Prior.logUniform(1e-4, 1e-2))
                .estimate("fall", Prior.uniform(-0.1, 0.1))
                .observe(Observation.totalInto("I", cases).noise(Noise.logNormal()))
                .run();
    }
}
