package org.tbdynamics.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.Execution;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Parameter;
import org.tbdynamics.uncertainty.Bands;

/**
 * Fits a calibration to the data up to each of some origins, and scores its forecasts of the data that follow beside
 * those of three simple methods, as in {@code Backtest.of(calibration).origins(2009, 2014).horizon(5).run()}.
 * Immutable.
 */
public final class Backtest {
    private static final int DEFAULT_STEPS = 5;
    private static final int DEFAULT_ORIGINS = 5;
    private static final int DEFAULT_DRAWS = 200;

    /** What is forecast. An empty list, or a horizon of NaN, stands for the default. */
    private record Plan(List<Double> origins, double horizon, List<String> series) {}

    /** How it is forecast. Without a posterior of the user's, any bands come from new fits. */
    private record Method(
            @Nullable DoubleFunction<Calibration> setUp,
            boolean banded,
            @Nullable Function<Fit, Posterior> posterior) {}

    private final Calibration whole;
    private final Plan plan;
    private final Method method;
    private final Execution execution;

    private Backtest(Calibration whole, Plan plan, Method method, Execution execution) {
        this.whole = whole;
        this.plan = plan;
        this.method = method;
        this.execution = execution;
    }

    /**
     * Starts to set up a back-test of a calibration that holds all the data. At each origin its series are cut, and
     * its noise is estimated anew. Its model, starting values and priors stay; if they were made from the data, give a
     * {@link #setUp}.
     */
    public static Backtest of(Calibration calibration) {
        return new Backtest(
                calibration,
                new Plan(List.of(), Double.NaN, List.of()),
                new Method(null, true, null),
                calibration.execution());
    }

    /**
     * Sets the times of the last data that are fitted. With yearly totals, the origin 2014 fits the whole of 2014 and
     * forecasts from 2015 on. The default is up to five times, spread over the second half of the first scored series.
     *
     * @throws TbDynamicsException if there is none, or one is not finite or is given twice
     */
    public Backtest origins(double... times) {
        List<Double> origins = Arrays.stream(times)
                .map(time -> Require.finite("an origin", time))
                .sorted()
                .distinct()
                .boxed()
                .toList();
        if (origins.isEmpty() || origins.size() < times.length) {
            throw new TbDynamicsException("a back-test needs at least one origin, and each only once");
        }
        return new Backtest(whole, new Plan(origins, plan.horizon, plan.series), method, execution);
    }

    /**
     * Sets how far after an origin the data are forecast, in the model's unit of time. The default is five steps of the
     * first scored series.
     */
    public Backtest horizon(double length) {
        Plan other = new Plan(plan.origins, Require.positive("the horizon", length), plan.series);
        return new Backtest(whole, other, method, execution);
    }

    /**
     * Scores only some series. The others are still fitted.
     *
     * @throws TbDynamicsException if the calibration has no such series
     */
    public Backtest series(String name, String... others) {
        List<String> names =
                Lists.prepend(name, List.of(others)).stream().distinct().toList();
        names.forEach(this::observation);
        return new Backtest(whole, new Plan(plan.origins, plan.horizon, names), method, execution);
    }

    /**
     * Builds the calibration anew at each origin, for a model, priors or noise that depend on the data. The function
     * must use the data up to its argument alone, and keep the names of the series.
     */
    public Backtest setUp(DoubleFunction<Calibration> atOrigin) {
        Method other = new Method(Objects.requireNonNull(atOrigin), method.banded, method.posterior);
        return new Backtest(whole, plan, other, execution);
    }

    /**
     * Sets the source of the model's intervals, such as {@code fit -> Sampler.of(fit).run()}. The default is a {@link
     * Refitting} of 200 draws.
     */
    public Backtest posterior(Function<Fit, Posterior> ofFit) {
        return new Backtest(whole, plan, new Method(method.setUp, true, Objects.requireNonNull(ofFit)), execution);
    }

    /** Scores the best fits alone, which is far quicker. The model then has no interval score or coverage. */
    public Backtest withoutIntervals() {
        return new Backtest(whole, plan, new Method(method.setUp, false, null), execution);
    }

    /** Sets the threads, the report of progress and the means to cancel, which are otherwise the calibration's. */
    public Backtest execution(Execution how) {
        return new Backtest(whole, plan, method, Objects.requireNonNull(how));
    }

    /**
     * Makes the fits and scores them. The result names any origin at which the fit or its posterior failed.
     *
     * @throws TbDynamicsException if an origin has no data before it or none to forecast, lies inside the period of a
     *     total, a set-up holds data from after its origin, or every fit fails
     */
    public ForecastScores run() {
        if (whole.series().isEmpty()) {
            throw new TbDynamicsException("there are no data: call observe(..)");
        }
        List<Observation> scored = plan.series.isEmpty() ? whole.series() : Lists.map(plan.series, this::observation);
        double horizon =
                Double.isNaN(plan.horizon) ? DEFAULT_STEPS * ForecastOrigin.spacing(scored.get(0).data) : plan.horizon;
        List<ForecastOrigin> origins = Lists.map(
                plan.origins.isEmpty() ? defaultOrigins(scored.get(0)) : plan.origins,
                time -> ForecastOrigin.of(time, horizon, whole.series()));
        origins.forEach(origin -> origin.requireData(scored));
        List<Forecast> forecasts = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        List<String> failures = new ArrayList<>();
        for (int k = 0; k < origins.size(); k++) {
            Trial trial = new Trial(origins.get(k), k / (double) origins.size(), 1.0 / origins.size());
            forecasts.addAll(trial.run(scored));
            warnings.addAll(trial.warnings);
            failures.addAll(trial.failures);
        }
        if (forecasts.stream().noneMatch(Forecast::isOfFittedModel)) {
            throw Exceptions.notApplicable("the model gives no forecast at any origin; " + failures.get(0));
        }
        execution.progress().accept(1);
        return new ForecastScores(scored, forecasts, method.banded, failures, warnings);
    }

    private Observation observation(String name) {
        return whole.series().get(Require.indexOf("series", name, Lists.map(whole.series(), one -> one.name)));
    }

    private static List<Double> defaultOrigins(Observation first) {
        double[] times = first.data.times();
        int least = (times.length - 1) / 2;
        int choices = Math.max(1, times.length - 1 - least);
        int count = Math.min(DEFAULT_ORIGINS, choices);
        return IntStream.range(0, count)
                .mapToObj(k -> times[least + k * choices / count])
                .toList();
    }

    /** The work at one origin. */
    private final class Trial {
        final List<String> warnings = new ArrayList<>();
        final List<String> failures = new ArrayList<>();
        private final ForecastOrigin origin;
        private final double progressBefore;
        private final double progressShare;

        Trial(ForecastOrigin origin, double progressBefore, double progressShare) {
            this.origin = origin;
            this.progressBefore = progressBefore;
            this.progressShare = progressShare;
        }

        List<Forecast> run(List<Observation> scored) {
            Optional<Fit> fit = attempt("the set-up", this::calibration)
                    .map(this::checked)
                    .flatMap(known -> attempt("the fit", known.execution(half(0))::run));
            Optional<Posterior> posterior =
                    fit.filter(any -> method.banded).flatMap(best -> attempt("the posterior", () -> posterior(best)));
            posterior
                    .map(Posterior::warnings)
                    .or(() -> fit.map(Warnings::ofNoise))
                    .ifPresent(doubts -> doubts.forEach(this::warn));
            List<Forecast> forecasts = new ArrayList<>();
            for (Observation series : scored) {
                Optional<Observation> known = origin.known(series);
                List<Forecast.Target> targets = origin.targets(series);
                if (known.isEmpty() && !targets.isEmpty()) {
                    warn("'" + series.name + "' has no data yet, and is not scored");
                } else if (!targets.isEmpty()) {
                    forecasts.addAll(ofModel(series.name, targets, fit, posterior));
                    forecasts.addAll(new SimpleForecasts(known.orElseThrow().data).of(targets));
                }
            }
            return forecasts;
        }

        private Calibration calibration() {
            return method.setUp != null
                    ? Objects.requireNonNull(method.setUp.apply(origin.time()))
                    : whole.withSeries(whole.series().stream()
                            .flatMap(series -> origin.known(series).stream())
                            .toList());
        }

        /** Refuses data from after the origin. A table may as well be a plan as data, so it only earns a warning. */
        private Calibration checked(Calibration known) {
            known.series().forEach(origin::requireKnown);
            List<String> tables = known.model().parameters().stream()
                    .filter(parameter ->
                            parameter.series().filter(origin::isPassedBy).isPresent())
                    .map(Parameter::name)
                    .toList();
            if (!tables.isEmpty()) {
                warn("the model has later values of " + tables.get(0)
                        + (tables.size() > 1 ? " and " + (tables.size() - 1) + " more" : "")
                        + "; unless they were known then, the scores flatter it, and it needs a setUp");
            }
            return known;
        }

        private Posterior posterior(Fit fit) {
            return method.posterior != null
                    ? Objects.requireNonNull(method.posterior.apply(fit))
                    : Refitting.of(fit).draws(DEFAULT_DRAWS).execution(half(1)).run();
        }

        private List<Forecast> ofModel(
                String series, List<Forecast.Target> targets, Optional<Fit> fit, Optional<Posterior> posterior) {
            double[] times = targets.stream().mapToDouble(Forecast.Target::time).toArray();
            Optional<double[]> points = fit.flatMap(best -> attempt(
                    "the forecast of '" + series + "'",
                    () -> best.predict(series, times).values()));
            Optional<Bands> bands = posterior
                    .filter(any -> points.isPresent())
                    .flatMap(draws -> attempt("the intervals of '" + series + "'", () -> draws.predict(series, times)));
            bands.filter(found -> found.failures().count() > 0)
                    .ifPresent(found -> warn("for '" + series + "', " + found.failures()));
            Optional<List<double[]>> quantiles = bands.map(found ->
                    Lists.map(Forecast.LEVELS, level -> found.quantile(level).values()));
            return Lists.tabulate(
                    times.length,
                    i -> new Forecast(
                            targets.get(i),
                            Forecast.MODEL,
                            points.map(values -> values[i]).orElse(Double.NaN),
                            quantiles
                                    .map(all -> Lists.map(all, values -> values[i]))
                                    .orElse(List.of())));
        }

        private <T> Optional<T> attempt(String what, Supplier<T> task) {
            try {
                return Optional.of(task.get());
            } catch (TbDynamicsException e) {
                if (e.reason() == TbDynamicsException.Reason.CANCELLED) {
                    throw e;
                }
                Batch.requireRunning();
                failures.add(at() + what + " failed: " + e.getMessage());
                return Optional.empty();
            }
        }

        private void warn(String warning) {
            warnings.add(at() + warning);
        }

        private String at() {
            return "at the origin " + Numbers.exact(origin.time()) + ", ";
        }

        /** Returns the execution of the fit or of the posterior, each of which is half of this origin's progress. */
        private Execution half(int which) {
            return execution.progress(fraction -> execution
                    .progress()
                    .accept(Math.min(Math.nextDown(1.0), progressBefore + progressShare * (which + fraction) / 2)));
        }
    }
}
