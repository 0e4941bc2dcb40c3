package org.tbdynamics.calibration;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.Execution;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.model.inputs.Inputs;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.ode.kernels.FlowSelector;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.Seeds;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.uncertainty.Prior;

/**
 * Fits parameters and initial values to data, as in {@code Calibration.of(model).estimate("beta", Prior.uniform(1,
 * 30)).observe("I", data).run()}.
 *
 * <p>A uniform or log-uniform prior only bounds its input, so that the fit is by maximum likelihood. Any other also
 * pulls the input towards its median. Immutable.
 */
public final class Calibration {
    private static final int MAX_STARTS = 100_000;
    private static final int MAX_EXTENSIONS = 5;
    private static final int MAX_MOVES = 10;

    /** Data that begin this late, with no start given, are taken to be in calendar years. */
    private static final double CALENDAR = 1000;

    /** How the model is run. */
    private record Runs(
            double from, boolean endemic, @Nullable Tolerance tolerance) {}

    /** How the best fit is sought. */
    private record MultiStart(int starts, long seed, Execution execution) {}

    private final Inputs inputs;
    private final List<Prior> priors;
    private final List<Observation> series;
    private final Runs runs;
    private final MultiStart multiStart;

    private Calibration(Inputs inputs, List<Prior> priors, List<Observation> series, Runs runs, MultiStart multiStart) {
        this.inputs = inputs;
        this.priors = priors;
        this.series = series;
        this.runs = runs;
        this.multiStart = multiStart;
    }

    /** Starts to set up a fit, from the model's initial state at time 0. */
    public static Calibration of(Model model) {
        return new Calibration(
                new Inputs(Objects.requireNonNull(model), List.of()),
                List.of(),
                List.of(),
                new Runs(Double.NaN, false, null),
                new MultiStart(0, 0, Execution.allCores()));
    }

    /**
     * Estimates a parameter, or the initial value of a compartment. The prior is cut to the range that the model
     * allows.
     *
     * @throws TbDynamicsException if the input is unknown, follows a table or is given twice
     */
    public Calibration estimate(String input, Prior prior) {
        Inputs more = inputs.plus(input);
        double[] range = inputs.range(input);
        Prior allowed = prior.within(range[0], range[1]);
        return new Calibration(more, Lists.append(priors, allowed), series, runs, multiStart);
    }

    /**
     * Adds data, by least squares, on a compartment or an expression at each time, or on a flow's total from each time
     * t to t + 1.
     */
    public Calibration observe(String what, TimeSeries data) {
        return observe(what, data, Noise.leastSquares());
    }

    /** Adds data as {@link #observe(String, TimeSeries)} does, with another noise. */
    public Calibration observe(String what, TimeSeries data, Noise noise) {
        boolean flow = FlowSelector.isFlow(inputs.model(), what, "choose with Observation.total or Observation.value");
        return observe((flow ? Observation.total(what, data) : Observation.value(what, data)).noise(noise));
    }

    /**
     * Adds a series.
     *
     * @throws TbDynamicsException if its name is taken, or the model cannot give what it measures
     */
    public Calibration observe(Observation observation) {
        if (series.stream().anyMatch(other -> other.name.equals(observation.name))) {
            throw new TbDynamicsException("there is already a series named '" + observation.name
                    + "'; give one another name with Observation.named");
        }

        observation.requireSound(inputs.model());
        return new Calibration(inputs, priors, Lists.append(series, observation), runs, multiStart);
    }

    /** Sets the time at which the initial state holds. */
    public Calibration from(double time) {
        return with(new Runs(Require.finite("the start", time), runs.endemic, runs.tolerance), multiStart);
    }

    /**
     * Starts each run from the endemic equilibrium that the initial state leads to, with the model frozen at the
     * starting time.
     */
    public Calibration fromEndemicEquilibrium() {
        return with(new Runs(runs.from, true, runs.tolerance), multiStart);
    }

    /**
     * Sets the number of starts: the model's own values, and a Latin hypercube. The default is 8, and 2 more for each
     * input.
     *
     * @throws TbDynamicsException unless the number lies in [1, 100000]
     */
    public Calibration starts(int count) {
        Require.count("starts", count, 1, MAX_STARTS);
        return with(runs, new MultiStart(count, multiStart.seed, multiStart.execution));
    }

    /** Sets the seed of the starts, which is otherwise 0. */
    public Calibration seed(long seed) {
        return with(runs, new MultiStart(multiStart.starts, seed, multiStart.execution));
    }

    /**
     * Sets the solver's tolerances, as {@link org.tbdynamics.simulation.Simulation#tolerance} does, for the fit and for
     * its profiles, forecasts and posteriors. By default the search has a relative tolerance of 1e-8, and small values
     * are followed as a simulation follows them.
     *
     * @throws TbDynamicsException unless the relative one lies in [1e-14, 1) and the absolute one is positive
     */
    public Calibration tolerance(double relative, double absolute) {
        return with(new Runs(runs.from, runs.endemic, Tolerance.checked(relative, absolute)), multiStart);
    }

    /** Sets the threads, the report of progress and the means to cancel, for the fit and then for its profiles. */
    public Calibration execution(Execution how) {
        return with(runs, new MultiStart(multiStart.starts, multiStart.seed, Objects.requireNonNull(how)));
    }

    /**
     * Returns the best fit from all the starts. If they disagree, or an input is loosely determined, the profile
     * likelihoods are computed at once, and the fit moves to any better optimum that they find.
     *
     * @throws TbDynamicsException if the model fails at every start, or the best search does not converge
     */
    public Fit run() {
        Objective objective = objective();
        int count = multiStart.starts > 0 ? multiStart.starts : 8 + 2 * inputs.size();
        String[] reasons = new String[count];
        List<BoundedLevenbergMarquardt> searches = Batch.map(
                        multiStart.execution,
                        count,
                        start -> objective
                                .tryAt(coordinates(objective, start, count), reason -> reasons[start] = reason)
                                .map(point -> new BoundedLevenbergMarquardt(objective, point, -1).run(false)))
                .stream()
                .flatMap(Optional::stream)
                .sorted(Comparator.comparingDouble(search -> search.best.cost))
                .toList();
        if (searches.isEmpty()) {
            throw Exceptions.notApplicable(
                    "the model fails at each of " + count + " starts; at the first, " + reasons[0]);
        }
        BoundedLevenbergMarquardt best = finish(searches.get(0));
        MultiStartResult result = new MultiStartResult(
                searches.stream().map(search -> search.best).toList(), count, count - searches.size(), best.blocked);
        Profiles profiles = new Profiles(objective, result.optima());
        for (int move = 0; move < MAX_MOVES; move++) {
            Optional<Objective.Point> better = profiles.betterPoint(multiStart.execution);
            if (better.isEmpty()) {
                break;
            }
            result = result.movedTo(finish(new BoundedLevenbergMarquardt(objective, better.get(), -1).run(true)));
            profiles = new Profiles(objective, result.optima());
        }
        return new Fit(objective, result, profiles, multiStart.execution);
    }

    private static BoundedLevenbergMarquardt finish(BoundedLevenbergMarquardt search) {
        for (int extension = 0; extension < MAX_EXTENSIONS && !search.converged; extension++) {
            search.run(true);
        }
        if (!search.converged) {
            throw Exceptions.numericalFailure(
                    "the fit did not converge: the likelihood is still rising; estimate fewer inputs, or "
                            + "give them narrower priors");
        }
        return search;
    }

    Model model() {
        return inputs.model();
    }

    List<Observation> series() {
        return series;
    }

    Execution execution() {
        return multiStart.execution;
    }

    Calibration withSeries(List<Observation> others) {
        return new Calibration(inputs, priors, others, runs, multiStart);
    }

    Objective objective() {
        if (priors.isEmpty() || series.isEmpty()) {
            throw new TbDynamicsException(
                    priors.isEmpty()
                            ? "there is nothing to estimate: call estimate(input, prior)"
                            : "there are no data: call observe(..)");
        }
        Likelihood likelihood = new Likelihood(series);
        double first = likelihood.data.stream()
                .mapToDouble(Likelihood.Datum::time)
                .min()
                .orElseThrow();
        double from = Double.isNaN(runs.from) ? 0 : runs.from;
        if (first < from || (Double.isNaN(runs.from) && first >= CALENDAR)) {
            throw new TbDynamicsException(
                    "the data begin at t = " + Numbers.exact(first) + ", but the runs would start at "
                            + Numbers.exact(from) + "; say when the initial state holds, with from(time)");
        }
        InitialCondition start = InitialCondition.of(inputs, from, runs.endemic, runs.tolerance);
        double relative = runs.tolerance == null ? ForwardSensitivities.TIGHT : runs.tolerance.relative();
        Objective objective = new Objective(
                start,
                likelihood,
                Predictor.of(start, likelihood, relative),
                priors.stream().map(ParameterTransform::of).toList(),
                null);
        if (likelihood.groups() > 0 && objective.freedom() < 1) {
            throw new TbDynamicsException(likelihood.size() + " data are too few to estimate " + inputs.size()
                    + " inputs and the noise; state the noise, or estimate fewer");
        }
        return objective;
    }

    private double[] coordinates(Objective objective, int start, int count) {
        return NumberArrays.tabulate(inputs.size(), i -> {
            ParameterTransform axis = objective.axis(i);
            if (start > 0) {
                long seed = Seeds.of(multiStart.seed, i);
                return axis.draw(
                        (Seeds.permute(seed, start - 1, count - 1) + Seeds.uniform(seed, start)) / (count - 1));
            }
            double present = inputs.present(inputs.names().get(i));
            double own =
                    present >= axis.prior().minimum() && present <= axis.prior().maximum()
                            ? axis.coordinate(present)
                            : Double.NaN;
            return Double.isNaN(own) || (axis.isPenalised() && axis.isEnd(own)) ? axis.draw(0.5) : own;
        });
    }

    private Calibration with(Runs newRuns, MultiStart newStarts) {
        return new Calibration(inputs, priors, series, newRuns, newStarts);
    }
}
