package org.tbdynamics.calibration;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.tbdynamics.bench.AgeStudy;
import org.tbdynamics.model.Model;

/**
 * What a posterior's gradient and a fit's Jacobian cost as the inputs grow in number, in solves for the final state at
 * the same tolerance. It is in this package since users never ask for either.
 */
public final class GradientScaling {
    private static final List<Integer> INPUTS = List.of(25, 100, 250);

    /** The sampler's tolerance on this study, and a fit's. */
    private static final double LOOSE = 1e-6;

    private static final double TIGHT = ForwardSensitivities.TIGHT;
    private static final long NANOS_FOR_EACH_SIZE = 8_000_000_000L;
    private static final long NANOS_FOR_EACH_BATCH = 50_000_000;
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    /** Keeps the results alive. */
    static volatile Object sink = "";

    private GradientScaling() {}

    /** Prints a line for each number of inputs. */
    public static void run() {
        INPUTS.forEach(GradientScaling::run);
    }

    /** Prints the least CPU times over batches that take turns, and the memory that one call allocates. */
    static void run(int inputs) {
        Calibration calibration = AgeStudy.calibration(inputs);
        Objective tight = calibration.tolerance(TIGHT, TIGHT).objective();
        Objective loose = calibration.tolerance(LOOSE, LOOSE).objective();
        double[] centre = new double[inputs];
        double[] position = new double[inputs];
        Arrays.setAll(position, i -> 0.3 * Math.sin(i));
        PosteriorDensity density = new PosteriorDensity(loose.loosened(loose.at(centre), null));
        Model model = loose.start().model(density.values(position));
        List<Supplier<Object>> works = List.of(
                () -> loose.start().simulation(model).until(AgeStudy.YEARS).finalState(),
                () -> density.logAt(position, new double[inputs]),
                () -> tight.start().simulation(model).until(AgeStudy.YEARS).finalState(),
                () -> tight.at(position));
        double[] millis = new double[works.size()];
        Arrays.fill(millis, Double.POSITIVE_INFINITY);
        for (long stop = System.nanoTime() + NANOS_FOR_EACH_SIZE; System.nanoTime() < stop; ) {
            Arrays.setAll(millis, i -> Math.min(millis[i], millis(works.get(i))));
        }
        System.out.printf(
                Locale.ROOT,
                "%d inputs; gradient %.2f ms, %.1f solves of %.2f ms, %.1f MB; Jacobian %.0f ms, %.0f solves of"
                        + " %.2f ms, %.1f MB%n",
                inputs,
                millis[1],
                millis[1] / millis[0],
                millis[0],
                megabytes(works.get(1)),
                millis[3],
                millis[3] / millis[2],
                millis[2],
                megabytes(works.get(3)));
    }

    private static double millis(Supplier<Object> work) {
        long begin = THREADS.getCurrentThreadCpuTime();
        int count = 0;
        do {
            sink = work.get();
            count++;
        } while (THREADS.getCurrentThreadCpuTime() - begin < NANOS_FOR_EACH_BATCH);
        return (THREADS.getCurrentThreadCpuTime() - begin) / 1e6 / count;
    }

    private static double megabytes(Supplier<Object> work) {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        sink = work.get();
        return (THREADS.getCurrentThreadAllocatedBytes() - before) / 1e6;
    }
}
