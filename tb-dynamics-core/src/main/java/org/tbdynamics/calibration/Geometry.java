package org.tbdynamics.calibration;

import java.util.ArrayList;
import java.util.List;
import org.hipparchus.random.RandomGenerator;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * The coordinates in which the chains around one optimum move: the principal axes of the curvature there, a curved
 * ridge made straight, and a metric. The chains pool what they learn between the windows of the warm-up, and nothing
 * changes after it. Any thread may read it while none is learning.
 */
final class Geometry {
    /** The roughness of a metric above which a ridge is looked for. */
    private static final double ROUGH = 1.1;

    /** A ridge must bring the roughness down to this fraction. */
    private static final double WORTHWHILE = 0.97;

    /** The most points that are learnt from. */
    private static final int MAX_POINTS = 8000;

    /** A chain's step size may be this many times what it found itself, if the others found that. */
    private static final double MAX_STEP_RISE = 1.5;

    final PrincipalAxes axes;
    final List<Chain> chains = new ArrayList<>();
    Straightening ridges = Straightening.NONE;
    Metric metric;

    private final RandomGenerator random;
    private List<Nuts.Point> visited = List.of();
    private Straightening lastFitted = Straightening.NONE;

    Geometry(PrincipalAxes axes, RandomGenerator random) {
        this.axes = axes;
        this.random = random;
        this.metric = Metric.identity(axes.size());
    }

    /** Returns about the step size that suits a normal density under its own metric. */
    double idealStepSize() {
        return 1.4 / Math.pow(axes.size(), 0.25);
    }

    /** Learns from the window that the chains have just run. */
    void learn() {
        List<Nuts.Point> recent =
                thinned(chains.stream().flatMap(chain -> chain.trail.stream()).toList());
        int draws = chains.stream().mapToInt(chain -> chain.window).sum();
        if (recent.size() < Math.max(2, draws)) {
            return;
        }
        List<Nuts.Point> all = new ArrayList<>(visited);
        all.addAll(recent);
        visited = List.copyOf(all.subList(Math.max(0, all.size() - MAX_POINTS), all.size()));
        ridges = Straightening.NONE;
        metric = Metric.of(recent, draws);
        if (metric.roughness > ROUGH) {
            lastFitted = lastFitted.refitted(axes, visited, random);
            Metric straightened = Metric.of(Lists.map(recent, lastFitted::straighten), draws);
            if (straightened.roughness < WORTHWHILE * metric.roughness) {
                ridges = lastFitted;
                metric = straightened;
            }
        }
        chains.forEach(chain -> chain.stepSize = Math.min(idealStepSize(), 2 * chain.stepSize));
    }

    /** Gives the chains their median step size, which is less noisy than each one's own. */
    void settle() {
        double median = Statistics.quantile(Statistics.sorted(NumberArrays.map(chains, chain -> chain.stepSize)), 0.5);
        chains.forEach(chain -> chain.stepSize = Math.min(median, MAX_STEP_RISE * chain.stepSize));
    }

    private static List<Nuts.Point> thinned(List<Nuts.Point> points) {
        return points.size() <= MAX_POINTS
                ? points
                : Lists.tabulate(MAX_POINTS, i -> points.get((int) ((long) i * points.size() / MAX_POINTS)));
    }
}
