package org.tbdynamics.bench;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.tbdynamics.Execution;
import org.tbdynamics.model.Interpolation;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.models.Models;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Sensitivity;

/**
 * Ensembles of {@code age-environment} on one core at the usual tolerance: in vector lanes beside samples
 * solved one by one, as a user's own outcome has them, and at ten times the samples.
 */
public final class Ensembles {
    private static final int RUNS = 1024;
    private static final int SINGLE_RUNS = 64;
    private static final int FEW = 10_000;
    private static final int TIMES = 20;
    private static final double END = 100;
    private static final double AGREEMENT = 1e-6;

    private Ensembles() {}

    /** Prints the figures. */
    public static void main(String[] arguments) {
        run();
    }

    /** Prints the figures. */
    public static void run() {
        Model model = Models.get("age-environment").model();
        Outcome cases = Outcome.totalInto("I", 0, END);
        Outcome alone = Outcome.ofRun("cases", END, run -> run.totalInto("I", 0, END));
        Scenario campaign = Scenario.named("campaign").ramp(20, 30).scale("h", 1.5);
        race("cases averted by a scenario", model, cases.avertedBy(campaign), alone.avertedBy(campaign));
        double[] years = IntStream.rangeClosed(0, TIMES)
                .mapToDouble(k -> END * k / TIMES)
                .toArray();
        double[] births = IntStream.rangeClosed(0, TIMES)
                .mapToDouble(k -> 65 + 10 * Math.sin(k))
                .toArray();
        race("births from a table", model.with("A", TimeSeries.of(years, births), Interpolation.LINEAR), cases, alone);
        race("treatment that saturates", treated(model, "h / (1 + I / 50)"), cases, alone);
        race("treatment with an exponential", treated(model, "h * exp(-I / 100)"), cases, alone);
        for (int samples : new int[] {FEW, 10 * FEW}) {
            Sensitivity study = study(model, samples);
            double[] times = Arrays.copyOfRange(years, 1, years.length);
            grow(
                    "bands",
                    samples,
                    () -> study.bands(times, time -> Outcome.value("I", time))
                            .median()
                            .values()[0]);
        }
    }

    private static Model treated(Model model, String rate) {
        return model.toBuilder()
                .transition("I", "R", rate)
                .replacing("recovery")
                .build();
    }

    private static Sensitivity study(Model model, int samples) {
        return Sensitivity.of(model)
                .varyAround(0.2)
                .samples(samples)
                .execution(Execution.allCores().threads(1));
    }

    private static void race(String work, Model model, Outcome inLanes, Outcome alone) {
        Sensitivity study = study(model, RUNS);
        DoubleSupplier together = () -> study.run(inLanes).mean(inLanes);
        Sensitivity smaller = study(model, SINGLE_RUNS);
        DoubleSupplier apart = () -> smaller.run(alone).mean(alone);
        if (!(Math.abs(smaller.run(inLanes).mean(inLanes) / apart.getAsDouble() - 1) < AGREEMENT)) {
            throw new IllegalStateException("lanes and single runs disagree on " + work);
        }
        new Race("a sample of " + work)
                .add("lanes", () -> Stopwatch.seconds(together) / RUNS)
                .add("single runs", () -> Stopwatch.seconds(apart) / SINGLE_RUNS)
                .print();
    }

    private static void grow(String work, int samples, DoubleSupplier ensemble) {
        ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        long before = threads.getCurrentThreadAllocatedBytes();
        Stopwatch.sink = ensemble.getAsDouble();
        long bytes = threads.getCurrentThreadAllocatedBytes() - before;
        System.out.printf(
                Locale.ROOT,
                "%s of %,d samples at %d times; %.2f us and %,d bytes allocated for each sample%n",
                work,
                samples,
                TIMES,
                1e6 * Stopwatch.seconds(ensemble) / samples,
                bytes / samples);
    }
}
