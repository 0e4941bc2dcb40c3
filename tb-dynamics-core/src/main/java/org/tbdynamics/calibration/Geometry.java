package org.tbdynamics.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hipparchus.random.RandomGenerator;
import org.tbdynamics.Execution;
import org.tbdynamics.internal.math.linear.Vectors;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.Seeds;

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

    /** An optimum that is this many standard deviations from the crest, for each narrow axis, is not on it. */
    private static final double OFF_CREST = 20;

    /** The most points that are learnt from. */
    private static final int MAX_POINTS = 8000;

    /** The most points of one survey. */
    private static final int MAX_SURVEYS = 300;

    /**
     * If fewer of a survey's points than this have a crest, the ridge may turn back, as a ring does. It is then left
     * curved for good, since chains that follow one side of it would hardly reach the other.
     */
    private static final double MIN_CRESTS_FOUND = 0.7;

    /** About what a point of a survey costs. */
    private static final long GRADIENTS_PER_SURVEY = 8;

    /** A point of a survey is moved outwards, and at random, by up to this fraction of the chains' spread. */
    private static final double REACH = 0.4;

    /** It is moved further in few dimensions, where the tails take few points to cover. */
    private static final double REACH_IN_ONE_DIMENSION = 1.4;

    /** A chain's step size may be this many times what it found itself, if the others found that. */
    private static final double MAX_STEP_RISE = 1.5;

    final PrincipalAxes axes;
    final List<Chain> chains = new ArrayList<>();
    Straightening ridges = Straightening.NONE;
    Metric metric;

    private final RandomGenerator random;
    private final List<Survey> surveyed = new ArrayList<>();

    /** Where all the optima lie along the axes. */
    private final List<double[]> optima;

    private Straightening fitted;

    Geometry(PrincipalAxes axes, List<PrincipalAxes> centres, RandomGenerator random) {
        this.optima = Lists.map(centres, axes::centreOf);
        this.axes = axes;
        this.random = random;
        this.fitted = Straightening.guess(axes, random);
        this.metric = Metric.identity(axes.size());
    }

    /** Returns about the step size that suits a normal density under its own metric. */
    double idealStepSize() {
        return 1.4 / Math.pow(axes.size(), 0.25);
    }

    /** Learns from the window that the chains have just run, and from a survey of any curved ridge. */
    void learn(double surveysPerDraw, Execution execution) {
        List<Nuts.Point> trail =
                thinned(chains.stream().flatMap(chain -> chain.trail.stream()).toList());
        int draws = chains.stream().mapToInt(chain -> chain.window).sum();
        if (trail.size() < Math.max(2, draws)) {
            return;
        }
        ridges = Straightening.NONE;
        metric = Metric.of(trail, draws);
        if (!fitted.ridges().isEmpty() && metric.roughness > ROUGH) {
            int surveys = (int) Math.min(MAX_SURVEYS, surveysPerDraw * draws);
            if (surveys > 0) {
                chains.forEach(chain -> chain.gradients += GRADIENTS_PER_SURVEY * surveys / chains.size());
                survey(trail, surveys, execution);
            }
            Metric straightened = Metric.of(Lists.map(trail, fitted::straighten), draws);
            if (straightened.roughness < WORTHWHILE * metric.roughness && !doublesBack(trail)) {
                ridges = fitted;
                metric = straightened;
            }
        }
        chains.forEach(chain -> chain.stepSize = Math.min(idealStepSize(), 2 * chain.stepSize));
    }

    /**
     * Returns whether an optimum lies beside the stretch of the crest that the chains have been on, as across a ring.
     * To straighten that stretch would keep them from the way round.
     */
    private boolean doublesBack(List<Nuts.Point> trail) {
        int wide = fitted.wide();
        int size = axes.size();
        return optima.stream().anyMatch(optimum -> {
            double[] straight = fitted.straighten(new Nuts.Point(optimum, new double[size], 0)).position;
            double[] off = Arrays.copyOfRange(straight, wide, size);
            return Vectors.dot(off, off) > OFF_CREST * OFF_CREST * off.length
                    && IntStream.range(0, wide)
                            .allMatch(i -> trail.stream().anyMatch(point -> point.position[i] <= optimum[i])
                                    && trail.stream().anyMatch(point -> point.position[i] >= optimum[i]));
        });
    }

    /**
     * Finds the crest at points that are spread more widely than the chains have been, and fits the ridges again. A
     * chain that strays into a tail in which they fit badly is slow to come back.
     */
    private void survey(List<Nuts.Point> trail, int count, Execution execution) {
        long seed = random.nextLong();
        int size = axes.size();
        int wide = fitted.wide();
        List<double[]> columns = Lists.tabulate(wide, i -> NumberArrays.map(trail, point -> point.position[i]));
        double[] means = NumberArrays.map(columns, Statistics::mean);
        double[] deviations = NumberArrays.map(columns, column -> Math.sqrt(Math.max(1, Statistics.variance(column))));
        List<Optional<Survey>> found = Batch.map(execution, count, index -> {
            RandomGenerator own = Seeds.generator(seed, index);
            double[] visited = trail.get(own.nextInt(trail.size())).position;
            double[] normal = NumberArrays.tabulate(size, i -> own.nextGaussian());
            double reach = (REACH + REACH_IN_ONE_DIMENSION / Math.sqrt(wide)) * own.nextDouble();
            double[] straight = normal.clone();
            for (int i = 0; i < wide; i++) {
                straight[i] = visited[i] + reach * (visited[i] - means[i] + deviations[i] * normal[i]);
            }
            return Survey.near(axes, fitted.bend(new Nuts.Point(straight, new double[size], 0)).position, wide, normal);
        });
        // A crest that lies far below anything that the chains have seen is of no use to them.
        double lowest = trail.stream().mapToDouble(point -> point.log).min().orElseThrow() - 3.0 * size - 10;
        List<Survey> kept = found.stream()
                .flatMap(Optional::stream)
                .filter(survey -> survey.point().log > lowest)
                .toList();
        surveyed.addAll(kept);
        fitted = kept.size() < MIN_CRESTS_FOUND * count
                ? Straightening.NONE
                : fitted.refitted(surveyed, random.nextLong(), execution);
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
