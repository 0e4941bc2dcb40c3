package org.tbdynamics.uncertainty;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.Execution;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.model.inputs.Inputs;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.simulation.Simulation;

/**
 * Runs a model at many values of its inputs, as in {@code Sensitivity.of(model).vary("beta", Prior.uniform(4,
 * 9)).samples(10_000).prcc(Outcome.r0())}.
 *
 * <p>An input is a parameter, or a compartment for its initial value. A sample depends on the seed and its own number
 * alone. Immutable.
 */
public final class Sensitivity {
    /**
     * How the samples are chosen: from a grid if it has levels, from given points if there are any, or else by a
     * design.
     */
    private record Sampling(
            @Nullable Design design, int samples, long seed, int levels, Points.@Nullable Given given) {}

    private final Inputs inputs;
    private final List<Prior> priors;
    private final Sampling sampling;
    private final RunSettings setting;
    private final Execution execution;

    private Sensitivity(
            Inputs inputs, List<Prior> priors, Sampling sampling, RunSettings setting, Execution execution) {
        this.inputs = inputs;
        this.priors = priors;
        this.sampling = sampling;
        this.setting = setting;
        this.execution = execution;
    }

    /** Starts to set up 1,000 samples with the seed 0, on all cores. */
    public static Sensitivity of(Model model) {
        return new Sensitivity(
                new Inputs(Objects.requireNonNull(model), List.of()),
                List.of(),
                new Sampling(null, 1000, 0, 0, null),
                RunSettings.USUAL,
                Execution.allCores());
    }

    /**
     * Draws an input from a prior.
     *
     * @throws TbDynamicsException if the input is unknown, follows a table or is given twice
     */
    public Sensitivity vary(String input, Prior prior) {
        if (sampling.given != null) {
            throw new TbDynamicsException("the samples were given, so '" + input + "' cannot be drawn as well");
        }
        return new Sensitivity(
                inputs.plus(input), Lists.append(priors, Objects.requireNonNull(prior)), sampling, setting, execution);
    }

    /**
     * Draws inputs uniformly within a fraction, such as 0.2, of their values, as far as their declared ranges allow.
     * With no names it takes every constant parameter that is not 0 and is not yet varied.
     *
     * @throws TbDynamicsException if a named input is 0
     */
    public Sensitivity varyAround(double fraction, String... names) {
        List<String> chosen = names.length > 0
                ? List.of(names)
                : Lists.filter(
                        Internals.structure(inputs.model()).vocabulary().parameters(),
                        name -> inputs.present(name) != 0 && !inputs.sets(name));
        Sensitivity varied = this;
        for (String name : chosen) {
            if (inputs.plus(name).present(name) == 0) {
                throw new TbDynamicsException("'" + name + "' is 0, so a share of it is no range; give it a prior");
            }
            double[] range = inputs.range(name);
            varied = varied.vary(
                    name, Prior.around(inputs.present(name), fraction).within(range[0], range[1]));
        }
        return varied;
    }

    /** Sets the number of samples. */
    public Sensitivity samples(int count) {
        Require.count("samples", count, 2, Points.MAX_COUNT);
        return sampled(new Sampling(sampling.design, count, sampling.seed, 0, sampling.given));
    }

    /** Sets the seed. */
    public Sensitivity seed(long seed) {
        return sampled(new Sampling(sampling.design, sampling.samples, seed, sampling.levels, sampling.given));
    }

    /** Chooses the design. The default is Sobol's for {@link #sobol}, and otherwise a Latin hypercube. */
    public Sensitivity design(Design design) {
        return sampled(
                new Sampling(Objects.requireNonNull(design), sampling.samples, sampling.seed, 0, sampling.given));
    }

    /** Takes every combination of this many evenly spaced quantiles of each prior, from end to end if it has two. */
    public Sensitivity grid(int levels) {
        if (levels < 2) {
            throw new TbDynamicsException("a grid needs at least 2 levels, not " + levels);
        }
        return sampled(new Sampling(sampling.design, sampling.samples, sampling.seed, levels, sampling.given));
    }

    /** Takes the samples as they are given, each with a value for every name, in place of any priors. */
    public Sensitivity over(List<String> names, List<double[]> samples) {
        if (!priors.isEmpty() || samples.isEmpty() || samples.stream().anyMatch(row -> row.length != names.size())) {
            throw new TbDynamicsException(
                    "given samples take the place of priors, and each needs a value for every one of "
                            + Names.list(names));
        }
        Inputs named = new Inputs(inputs.model(), List.of());
        for (String name : names) {
            named = named.plus(name);
        }
        Points.Given given =
                new Points.Given(samples.stream().map(double[]::clone).toList());
        return new Sensitivity(named, priors, new Sampling(null, samples.size(), 0, 0, given), setting, execution);
    }

    /** Sets the time at which the initial state holds, which is otherwise 0. */
    public Sensitivity from(double time) {
        return set(setting.startingAt(Require.finite("the start", time)));
    }

    /** Changes each sample's model, once its inputs are set and before any outcome is computed. */
    public Sensitivity under(Variant variant) {
        return set(setting.under(Objects.requireNonNull(variant)));
    }

    /** Sets the solver's tolerances, as {@link Simulation#tolerance} does. */
    public Sensitivity tolerance(double relative, double absolute) {
        Tolerance.checked(relative, absolute);
        return set(setting.within(relative, absolute));
    }

    /** Limits the length of the solver's steps, as {@link Simulation#maxStepSize} does. */
    public Sensitivity maxStepSize(double length) {
        Simulation.of(inputs.model()).maxStepSize(length);
        return set(setting.stepsUpTo(length));
    }

    /** Sets the threads, the report of progress and the means to cancel. */
    public Sensitivity execution(Execution how) {
        return new Sensitivity(inputs, priors, sampling, setting, Objects.requireNonNull(how));
    }

    /**
     * Computes some outcomes in every sample. A sample in which any of them fails is counted, and left out of all.
     *
     * @throws TbDynamicsException if nothing varies
     */
    public Ensemble run(Outcome outcome, Outcome... others) {
        return run(points(), Lists.prepend(outcome, Arrays.asList(others)));
    }

    /** Returns what {@link #run} would compute, to be summarized or run in parts elsewhere. */
    public EnsembleJob job(Outcome outcome, Outcome... others) {
        return new EnsembleJob(inputs, points(), setting, Lists.prepend(outcome, Arrays.asList(others)));
    }

    /**
     * Returns the partial rank correlation of an outcome with each input.
     *
     * @throws TbDynamicsException if too few samples succeed, or the outcome is the same in all
     */
    public Prcc prcc(Outcome outcome) {
        return run(outcome).prcc(0, execution);
    }

    /** Returns the correlations at each of some times, as for {@code t -> Outcome.value("I", t)}. */
    public List<Prcc> prcc(double[] times, DoubleFunction<Outcome> outcome) {
        Ensemble ensemble = run(points(), at(times, outcome));
        RankedInputs ranked = ensemble.ranked(execution);
        return Lists.tabulate(times.length, k -> ensemble.prcc(k, ranked));
    }

    /** Returns the spread of an outcome at each of some times. */
    public Bands bands(double[] times, DoubleFunction<Outcome> outcome) {
        return run(points(), at(times, outcome)).intoBands(times);
    }

    /**
     * Returns an outcome's Sobol indices. With k inputs each sample takes k + 2 runs, none of which may fail.
     *
     * @throws TbDynamicsException if a run fails, or the samples are not drawn from priors
     */
    public SobolIndices sobol(Outcome outcome) {
        if (!(points() instanceof Points.Drawn) || (double) sampling.samples * (inputs.size() + 2) > Points.MAX_COUNT) {
            throw new TbDynamicsException(
                    "Sobol indices need samples drawn from priors, and at most " + Points.MAX_COUNT + " runs in all");
        }
        Points doubled = new Points.Drawn(
                Stream.concat(priors.stream(), priors.stream()).toList(),
                Objects.requireNonNullElse(sampling.design, Design.SOBOL),
                sampling.samples,
                sampling.seed);
        Ensemble ensemble = run(new Points.Swapped(doubled, inputs.size()), List.of(outcome));
        return new SobolIndices(outcome, inputs.names(), ensemble);
    }

    private Ensemble run(Points points, List<Outcome> outcomes) {
        Ensemble ensemble = new EnsembleJob(inputs, points, setting, outcomes).run(0, points.count(), execution);
        ensemble.failures().requireSome();
        return ensemble;
    }

    private Points points() {
        if (inputs.size() == 0) {
            throw new TbDynamicsException("nothing varies: call vary(input, prior)");
        }
        if (sampling.given != null) {
            return sampling.given;
        }
        return sampling.levels > 0
                ? new Points.Grid(priors, sampling.levels)
                : new Points.Drawn(
                        priors,
                        Objects.requireNonNullElse(sampling.design, Design.LATIN_HYPERCUBE),
                        sampling.samples,
                        sampling.seed);
    }

    private Sensitivity set(RunSettings changed) {
        return new Sensitivity(inputs, priors, sampling, changed, execution);
    }

    private Sensitivity sampled(Sampling changed) {
        if (sampling.given != null) {
            throw new TbDynamicsException("the samples were given, so there is no design, size or seed to choose");
        }
        return new Sensitivity(inputs, priors, changed, setting, execution);
    }

    private static List<Outcome> at(double[] times, DoubleFunction<Outcome> outcome) {
        return Arrays.stream(TimeSeries.of(times, times).times())
                .mapToObj(outcome)
                .toList();
    }
}
