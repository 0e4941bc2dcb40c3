package org.tbdynamics.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.hipparchus.random.RandomGenerator;
import org.tbdynamics.Execution;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.Seeds;

/**
 * Randomize-then-optimize: approximates a fit's posterior by one new fit for each draw, with the data and the priors
 * that are not flat perturbed by their own errors. See Bardsley, Solonen, Haario and Laine, 2014,
 * "Randomize-then-optimize: a method for sampling from posterior distributions in nonlinear inverse problems"; their
 * weights are left out. This is exact for a linear model with known normal noise. Estimated noise stays at its
 * estimate. It suits a quick look, with few draws. Immutable.
 */
public final class Refitting {
    private final Fit fit;
    private final int draws;
    private final long seed;
    private final Execution execution;

    private Refitting(Fit fit, int draws, long seed, Execution execution) {
        this.fit = fit;
        this.draws = draws;
        this.seed = seed;
        this.execution = execution;
    }

    /** Starts to set up 1,000 draws around a fit. */
    public static Refitting of(Fit fit) {
        return new Refitting(Objects.requireNonNull(fit), 1000, 0, Execution.allCores());
    }

    /** Sets the number of new fits. */
    public Refitting draws(int count) {
        return new Refitting(fit, Sampler.checkedDraws(count), seed, execution);
    }

    /** Sets the seed, which is otherwise 0. */
    public Refitting seed(long other) {
        return new Refitting(fit, draws, other, execution);
    }

    /** Sets the threads, the report of progress and the means to cancel. */
    public Refitting execution(Execution how) {
        return new Refitting(fit, draws, seed, Objects.requireNonNull(how));
    }

    /**
     * Makes the fits. The result warns of any that did not converge, which are left out.
     *
     * @throws TbDynamicsException if most did not
     */
    public Posterior run() {
        List<double[]> found = Batch.map(execution, draws, this::refit).stream()
                .flatMap(Optional::stream)
                .toList();
        if (2 * found.size() < draws) {
            throw Exceptions.numericalFailure("only " + found.size() + " of " + draws + " new fits converged");
        }
        return new Posterior(fit, found, 0, draws - found.size(), 0, seed, execution);
    }

    private Optional<double[]> refit(int draw) {
        int data = fit.best.means.length;
        RandomGenerator random = Seeds.generator(seed, draw);
        double[] shifts = NumberArrays.tabulate(
                data + fit.objective.size(),
                row -> row < data || fit.objective.axis(row - data).isPenalised() ? random.nextGaussian() : 0);
        Objective objective = fit.objective.loosened(fit.best, new Objective.Jitter(shifts, fit.best.levels));
        return objective
                .tryAt(fit.best.coordinates, reason -> {})
                .map(start -> new BoundedLevenbergMarquardt(objective, start, -1).run(true))
                .filter(search -> search.converged)
                .map(search -> DoubleStream.concat(Arrays.stream(search.best.values), Arrays.stream(fit.best.levels))
                        .toArray());
    }
}
