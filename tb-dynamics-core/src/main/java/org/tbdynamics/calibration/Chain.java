package org.tbdynamics.calibration;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.hipparchus.random.RandomGenerator;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.NumberArrays;

/** One Markov chain, in the coordinates that its {@link Geometry} has so far. For one thread at a time. */
final class Chain {
    static final int MAX_TREE_DEPTH = 10;

    /** A chain that has spent its gradients makes up the least number of draws with trees of this depth. */
    private static final int SPENT_TREE_DEPTH = 2;

    private static final double MIN_START_DISTANCE = 1e-3;

    /** The most by which tuning changes the logarithm of the step size at once. */
    private static final double MAX_STEP_CHANGE = 0.7;

    /** The draws, in the density's own coordinates. */
    final List<double[]> draws = new ArrayList<>();

    /** Which draws diverged. */
    final BitSet diverged = new BitSet();

    /** The points that the last window of the warm-up passed through, along the principal axes. */
    final List<Nuts.Point> trail = new ArrayList<>();

    /** The number of gradients that all steps so far have taken. */
    long gradients;

    /** The number of steps in the last window of the warm-up. */
    int window;

    double stepSize;

    private final Geometry geometry;
    private final RandomGenerator random;

    /** Where the chain is, along the principal axes. */
    private Nuts.Point point;

    /** Starts about twice as far from the centre as the curvature there makes likely. */
    Chain(Geometry geometry, RandomGenerator random) {
        this.geometry = geometry;
        this.random = random;
        int size = geometry.axes.size();
        double[] offset = NumberArrays.tabulate(size, i -> random.nextGaussian());
        point = new Nuts.Point(geometry.axes, new double[size]);
        for (double reach = 2; reach > MIN_START_DISTANCE; reach /= 2) {
            double fraction = reach;
            Nuts.Point away = new Nuts.Point(geometry.axes, NumberArrays.tabulate(size, i -> fraction * offset[i]));
            if (Double.isFinite(away.log) && away.log > point.log - 10.0 * size - 20) {
                point = away;
                break;
            }
        }
        if (!Double.isFinite(point.log)) {
            throw Exceptions.numericalFailure("the sampler cannot start: the model fails close to the fit");
        }
        stepSize = geometry.idealStepSize();
    }

    /**
     * Runs a window of the warm-up, and tunes the step size by stochastic approximation. The gain falls each time that
     * the acceptance crosses its target, so a step size that is far out is soon corrected.
     *
     * @param budget the window ends early once the chain has taken this many gradients in all
     */
    void tune(int steps, int depth, double acceptance, long budget, Runnable stepDone) {
        Straightening ridges = geometry.ridges;
        trail.clear();
        draws.clear();
        Nuts nuts = new Nuts(
                ridges.straighten(geometry.axes), geometry.metric, depth, random, at -> trail.add(ridges.bend(at)));
        Nuts.Point at = ridges.straighten(point);
        int crossings = 0;
        double last = 0;
        for (window = 0; window < steps && gradients < budget; window++) {
            at = nuts.next(at, stepSize);
            gradients += nuts.gradients;
            // The chance of rejection grows about as the square of the step size.
            double excess = (nuts.acceptance() - acceptance) / (2 * (1 - acceptance));
            crossings += excess * last < 0 ? 1 : 0;
            last = excess;
            stepSize *= Math.exp(Math.max(-MAX_STEP_CHANGE, excess / (1 + crossings)));
            stepDone.run();
        }
        point = ridges.bend(at);
    }

    /** Draws until it has some number of draws, or has taken some number of gradients in all. */
    void draw(int count, long budget, Runnable stepDone) {
        draw(count, budget, MAX_TREE_DEPTH, stepDone);
        draw(Sampler.MIN_DRAWS, Long.MAX_VALUE, SPENT_TREE_DEPTH, stepDone);
    }

    private void draw(int count, long budget, int depth, Runnable stepDone) {
        Straightening ridges = geometry.ridges;
        Nuts nuts = new Nuts(ridges.straighten(geometry.axes), geometry.metric, depth, random, at -> {});
        Nuts.Point at = ridges.straighten(point);
        while (draws.size() < count && gradients < budget) {
            at = nuts.next(at, stepSize);
            gradients += nuts.gradients;
            point = ridges.bend(at);
            diverged.set(draws.size(), nuts.diverged);
            draws.add(geometry.axes.original(point.position));
            stepDone.run();
        }
    }
}
