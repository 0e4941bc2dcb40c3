package org.tbdynamics.calibration;

import java.util.List;
import org.tbdynamics.Execution;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.Seeds;

/**
 * Runs chains side by side, in stages. They share what they have learnt only between stages, so the draws do not depend
 * on the threads. For one thread.
 */
final class Chains {
    /** The fractions of the warm-up at which its windows end. The last tunes the step size alone. */
    private static final double[] WINDOWS = {0.08, 0.18, 0.32, 0.52, 0.8, 1};

    /** After each window but the last, the points at which a curved ridge is surveyed, for each step of the window. */
    private static final double[] SURVEYS = {1.5, 0, 1.2, 1, 0};

    private static final int FIRST_REPEATED_WINDOW = 3;

    /** Long paths are a waste while the coordinates are still poor, so the depth of a tree starts at this. */
    private static final int FIRST_TREE_DEPTH = 5;

    private final List<Geometry> geometries;
    private final List<Chain> chains;
    private final Execution execution;
    private final long budget;
    private double progress;

    /**
     * Starts chains around each of some centres in turn.
     *
     * @param gradients the most that all the chains together should take
     */
    Chains(List<PrincipalAxes> centres, int count, long gradients, long seed, Execution execution) {
        this.execution = execution;
        this.budget = gradients / count;
        this.geometries = Lists.tabulate(
                Math.min(count, centres.size()),
                k -> new Geometry(centres.get(k), centres, Seeds.generator(seed, -2 - k)));
        this.chains = Batch.map(
                until(0),
                count,
                index -> new Chain(geometries.get(index % geometries.size()), Seeds.generator(seed, index)));
        for (int index = 0; index < count; index++) {
            geometries.get(index % geometries.size()).chains.add(chains.get(index));
        }
    }

    /** Tunes the chains, on at most half of their gradients, and reports progress up to some fraction. */
    void warmUp(int steps, double acceptance, double done) {
        tune(0, steps, acceptance, done);
    }

    /**
     * Throws the draws away, and runs the later windows of the warm-up again from where the chains are. So they learn
     * the shape of a tail that one has strayed into.
     */
    void retune(int steps, double acceptance) {
        tune(FIRST_REPEATED_WINDOW, steps, acceptance, progress);
    }

    /** Returns whether every chain has more than half of its gradients left. */
    boolean isFresh() {
        return chains.stream().allMatch(chain -> chain.gradients < budget / 2);
    }

    private void tune(int first, int steps, double acceptance, double done) {
        long spent = chains.stream().mapToLong(chain -> chain.gradients).max().orElseThrow();
        for (int window = first; window < WINDOWS.length; window++) {
            boolean last = window == WINDOWS.length - 1;
            int length = (int)
                    (Math.round(WINDOWS[window] * steps) - (window == 0 ? 0 : Math.round(WINDOWS[window - 1] * steps)));
            int depth = last ? Chain.MAX_TREE_DEPTH : FIRST_TREE_DEPTH + window;
            long limit = spent + (long) (WINDOWS[window] * (budget - spent) / 2);
            Batch.run(
                    until(WINDOWS[window] * done),
                    chains.size(),
                    length,
                    (index, stepDone) -> chains.get(index).tune(length, depth, acceptance, limit, stepDone));
            if (!last) {
                double surveys = SURVEYS[window];
                geometries.forEach(geometry -> geometry.learn(surveys, until(progress)));
            }
        }
        geometries.forEach(Geometry::settle);
    }

    /** Draws until each chain has some number or has spent its gradients, and reports progress up to some fraction. */
    void draw(int count, double done) {
        Batch.run(
                until(done),
                chains.size(),
                count - length(),
                (index, stepDone) -> chains.get(index).draw(count, budget, stepDone));
    }

    /** Returns the number of draws that every chain has. */
    int length() {
        return chains.stream().mapToInt(chain -> chain.draws.size()).min().orElseThrow();
    }

    /** Returns that many draws of each chain in turn. */
    List<double[]> draws() {
        int length = length();
        return chains.stream()
                .flatMap(chain -> chain.draws.stream().limit(length))
                .toList();
    }

    /** Returns how many of those diverged. */
    int divergences() {
        int length = length();
        return chains.stream()
                .mapToInt(chain -> chain.diverged.get(0, length).cardinality())
                .sum();
    }

    /** Returns the number of gradients taken so far. */
    long gradients() {
        return chains.stream().mapToLong(chain -> chain.gradients).sum();
    }

    /** Returns the execution of whatever follows these chains, whose progress runs on from theirs. */
    Execution remainder() {
        return until(1);
    }

    /** Returns the execution of a stage, whose progress runs from that of the last to some fraction short of 1. */
    private Execution until(double done) {
        double from = progress;
        double to = Math.max(from, Math.min(done, Math.nextDown(1.0)));
        progress = to;
        return execution.progress(fraction -> execution.progress().accept(Math.min(to, from + fraction * (to - from))));
    }
}
