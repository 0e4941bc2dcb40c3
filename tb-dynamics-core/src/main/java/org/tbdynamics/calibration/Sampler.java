package org.tbdynamics.calibration;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.tbdynamics.Execution;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * Draws from the posterior of a fit's priors and data, by the No-U-Turn sampler on the exact gradient: Hoffman and
 * Gelman, 2014, "The No-U-Turn sampler: adaptively setting path lengths in Hamiltonian Monte Carlo". Immutable.
 */
public final class Sampler {
    static final int MIN_DRAWS = 20;

    private static final int MAX_DRAWS = 1_000_000;
    private static final int DEFAULT_DRAWS = 1000;

    /** Chains that run until they converge are first judged at this many draws in all. */
    private static final int FIRST_CHECK = 800;

    /** They are judged again each time that they have grown by this factor. */
    private static final double GROWTH = 1.25;

    /** Chains that run until they converge are tuned again if a draw is worth less than this. */
    private static final double SLOW = 0.04;

    private static final int MAX_RETUNINGS = 2;

    /** The draws and the gradients are 0 unless they were given. */
    private record Options(int chains, int warmUp, int draws, double acceptance, int gradients) {}

    private final Fit fit;
    private final Options options;
    private final long seed;
    private final Execution execution;

    private Sampler(Fit fit, Options options, long seed, Execution execution) {
        this.fit = fit;
        this.options = options;
        this.seed = seed;
        this.execution = execution;
    }

    /** Starts to set up 4 chains around a fit, each of 1,000 draws after 200 steps of warm-up. */
    public static Sampler of(Fit fit) {
        return new Sampler(Objects.requireNonNull(fit), new Options(4, 200, 0, 0.8, 0), 0, Execution.allCores());
    }

    /** Sets the number of chains. */
    public Sampler chains(int count) {
        return with(new Options(
                Require.count("chains", count, 1, 64),
                options.warmUp,
                options.draws,
                options.acceptance,
                options.gradients));
    }

    /** Sets the number of steps in which each chain is tuned, and which are thrown away. */
    public Sampler warmUp(int steps) {
        return with(new Options(
                options.chains,
                Require.count("warm-up steps", steps, 50, MAX_DRAWS),
                options.draws,
                options.acceptance,
                options.gradients));
    }

    /** Sets the number of draws that each chain keeps. */
    public Sampler draws(int count) {
        return with(new Options(
                options.chains, options.warmUp, checkedDraws(count), options.acceptance, options.gradients));
    }

    /**
     * Sets the mean acceptance probability that the step size is tuned for, which is otherwise 0.8. A higher one is
     * slower and diverges less.
     *
     * @throws TbDynamicsException unless it lies in [0.5, 1)
     */
    public Sampler acceptance(double probability) {
        if (!(probability >= 0.5 && probability < 1)) {
            throw new TbDynamicsException("the acceptance must lie in [0.5, 1), not " + Numbers.exact(probability));
        }
        return with(new Options(options.chains, options.warmUp, options.draws, probability, options.gradients));
    }

    /**
     * Lets the chains run until they have {@linkplain Posterior#converged converged}, or have taken about some number
     * of gradients between them, warm-up included. A gradient costs a few solves of the model, and a draw takes 7 to 30
     * of them. Any number of {@link #draws} is then the least that is drawn if the gradients last. Chains that mix
     * very slowly are tuned again, at most twice, and their draws so far are thrown away.
     *
     * @throws TbDynamicsException unless the number is positive
     */
    public Sampler untilConverged(int maxGradients) {
        Require.count("gradients", maxGradients, 1, Integer.MAX_VALUE);
        return with(new Options(options.chains, options.warmUp, options.draws, options.acceptance, maxGradients));
    }

    /** Sets the seed, which is otherwise 0. */
    public Sampler seed(long other) {
        return new Sampler(fit, options, other, execution);
    }

    /** Sets the threads, the report of progress and the means to cancel. */
    public Sampler execution(Execution how) {
        return new Sampler(fit, options, seed, Objects.requireNonNull(how));
    }

    /**
     * Runs the chains. The result says whether they converged.
     *
     * @throws TbDynamicsException if the model fails close to the fit
     */
    public Posterior run() {
        return run(
                Lists.map(Modes.candidates(fit), point -> point.values),
                options.gradients > 0 ? options.gradients : Long.MAX_VALUE,
                execution);
    }

    /**
     * Runs the chains on some number of gradients, and begins again on those that are left if a draw started wrongly.
     *
     * @param doubtful values at which an endemic start must be checked beforehand
     */
    private Posterior run(List<double[]> doubtful, long gradients, Execution how) {
        Objective objective = fit.objective.loosened(fit.best, null, doubtful);
        PosteriorDensity density = new PosteriorDensity(objective);
        boolean open = options.gradients > 0;
        Modes modes = Modes.of(fit, density, Curvature.of(objective, density));
        Chains chains = new Chains(modes.centres(), options.chains, gradients, seed, how);
        StartCheck starts = new StartCheck(objective, density, how);
        int draws = options.draws > 0
                ? options.draws
                : open ? Math.max(MIN_DRAWS, FIRST_CHECK / options.chains) : DEFAULT_DRAWS;
        // How long an open run will take is not known, so each of its stages covers a part of what is left.
        double done = open ? 0.6 : 1;
        chains.warmUp(options.warmUp, options.acceptance, done * options.warmUp / (options.warmUp + draws));
        int first = draws;
        int retunings = 0;
        while (true) {
            chains.draw(draws, done);
            List<double[]> drawn = chains.draws();
            Optional<double[]> wrong = starts.firstWrong(drawn);
            if (wrong.isPresent()) {
                return run(List.of(wrong.get()), Math.max(0, gradients - chains.gradients()), chains.remainder());
            }
            Posterior posterior = new Posterior(
                    fit,
                    Lists.map(drawn, density::values),
                    options.chains,
                    chains.divergences(),
                    modes.missed(options.chains, drawn),
                    seed,
                    execution);
            if (!open || posterior.converged() || chains.length() < draws || draws == MAX_DRAWS) {
                execution.progress().accept(1);
                return posterior;
            }
            if (retunings < MAX_RETUNINGS
                    && chains.isFresh()
                    && posterior.leastEffectiveSize() < SLOW * draws * options.chains) {
                chains.retune(options.warmUp, options.acceptance);
                retunings++;
                draws = first;
            } else {
                draws = (int) Math.min(MAX_DRAWS, GROWTH * draws);
            }
            done += (1 - done) / 4;
        }
    }

    static int checkedDraws(int count) {
        return Require.count("draws", count, MIN_DRAWS, MAX_DRAWS);
    }

    private Sampler with(Options changed) {
        return new Sampler(fit, changed, seed, execution);
    }
}
