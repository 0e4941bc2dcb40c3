package org.tbdynamics.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.random.RandomDataGenerator;
import org.tbdynamics.Execution;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.internal.ode.Tolerance;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.Seeds;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.uncertainty.Bands;
import org.tbdynamics.uncertainty.Ensemble;
import org.tbdynamics.uncertainty.Interval;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Sensitivity;

/** Draws from a posterior. Read its {@link #warnings} before its numbers. Immutable. */
public final class Posterior {
    private static final double MIXED = 1.01;
    private static final double ENOUGH = 400;

    private final Fit fit;

    /** The inputs and then the levels of noise, in each draw of each chain in turn. */
    private final List<double[]> draws;

    private final List<McmcDiagnostics> convergence;
    /** The number of chains, or 0 if the draws are independent. */
    private final int chains;

    /** The draws that diverged, or the new fits that failed. */
    private final int lost;

    /** The number of modes that no chain reached. */
    private final int missed;

    /** The number of draws before any thinning. */
    private final int drawn;

    private final long seed;
    private final Execution execution;

    Posterior(Fit fit, List<double[]> draws, int chains, int lost, int missed, long seed, Execution execution) {
        this.fit = fit;
        this.draws = draws;
        this.chains = chains;
        this.lost = lost;
        this.missed = missed;
        this.drawn = draws.size();
        this.seed = seed;
        this.execution = execution;
        this.convergence = Lists.tabulate(
                draws.get(0).length,
                i -> chains == 0
                        ? new McmcDiagnostics(Double.NaN, draws.size())
                        : McmcDiagnostics.of(
                                draws.stream().mapToDouble(draw -> draw[i]).toArray(), chains));
    }

    private Posterior(Posterior whole, List<double[]> kept) {
        this.fit = whole.fit;
        this.draws = kept;
        this.chains = whole.chains;
        this.lost = whole.lost;
        this.missed = whole.missed;
        this.drawn = whole.drawn;
        this.seed = whole.seed;
        this.execution = whole.execution;
        this.convergence = whole.convergence;
    }

    /**
     * Returns at most some number of the draws, evenly spaced over all the chains, for quicker projections. The
     * diagnostics and the warnings stay those of the whole.
     *
     * @throws org.tbdynamics.TbDynamicsException unless the number lies in [20, 1000000]
     */
    public Posterior thinned(int count) {
        return Sampler.checkedDraws(count) >= draws.size()
                ? this
                : new Posterior(this, Lists.tabulate(count, i -> draws.get((int) ((long) i * draws.size() / count))));
    }

    /** Returns an input's draws, chain after chain. */
    public double[] draws(String input) {
        int index = indexOf(input);
        return draws.stream().mapToDouble(draw -> draw[index]).toArray();
    }

    /** Returns an input's mean. */
    public double mean(String input) {
        return Statistics.mean(draws(input));
    }

    /** Returns the value below which a fraction of an input's draws lie. */
    public double quantile(String input, double probability) {
        return Statistics.quantile(Statistics.sorted(draws(input)), probability);
    }

    /** Returns the middle 95% of an input's draws. */
    public Interval interval(String input) {
        return new Interval(quantile(input, 0.025), quantile(input, 0.975));
    }

    /**
     * Returns the split R-hat of an input's ranks, which is near 1 if the chains agree, and NaN for a {@link
     * Refitting}. It and the effective size are those of Vehtari and others, 2021, "Rank-normalization, folding, and
     * localization: an improved R-hat for assessing convergence of MCMC".
     */
    public double rHat(String input) {
        return convergence.get(indexOf(input)).rHat();
    }

    /** Returns how many independent draws an input's are worth, for the middle of its distribution. */
    public double effectiveSize(String input) {
        return convergence.get(indexOf(input)).effectiveSize();
    }

    /**
     * Returns the number of draws whose path diverged, or ran into values at which the model fails. It is 0 for a
     * {@link Refitting}.
     */
    public int divergences() {
        return chains == 0 ? 0 : lost;
    }

    /**
     * Returns whether every input and level of noise has an R-hat of at most 1.01 and an effective size of at least
     * 400, and the chains have reached every optimum that the fit found to matter. It is false for a {@link
     * Refitting}, which has no such check. {@link #divergences} are a separate reason for doubt.
     */
    public boolean converged() {
        return missed == 0 && convergence.stream().allMatch(Posterior::isConverged);
    }

    /**
     * Returns the reasons not to trust the draws: an R-hat above 1.01, an effective size below 400, divergences, or
     * noise that does not suit the data.
     */
    public List<String> warnings() {
        Likelihood likelihood = fit.objective.likelihood();
        List<String> warnings = new ArrayList<>();
        for (int i = 0; chains > 0 && i < convergence.size(); i++) {
            int group = i - fit.inputs().size();
            String name = group < 0
                    ? fit.inputs().get(i)
                    : "the noise of '"
                            + fit.series().get(likelihood.first(group).series()) + "'";
            if (!isConverged(convergence.get(i))) {
                warnings.add(String.format(
                        Locale.ROOT,
                        "the chains have not converged for %s: R-hat %.3f, effective size %.0f; take more draws",
                        name,
                        convergence.get(i).rHat(),
                        convergence.get(i).effectiveSize()));
            }
        }
        if (missed > 0) {
            warnings.add("no chain reached " + missed
                    + " of the optima that may hold a part of the posterior; run more chains");
        }
        if (lost > 0) {
            warnings.add(
                    chains == 0
                            ? lost + " new fits failed, and are left out"
                            : lost + " of " + drawn
                                    + " draws diverged or met values at which the model fails,"
                                    + " so part of the posterior may"
                                    + " be missed; raise the acceptance");
        }
        warnings.addAll(Warnings.ofNoise(fit));
        return List.copyOf(warnings);
    }

    /** Computes outcomes, such as R0, for every draw. */
    public Ensemble run(Outcome outcome, Outcome... others) {
        return overDraws().run(outcome, others);
    }

    /** Returns the spread of an outcome over the draws, at each of some times. */
    public Bands bands(double[] times, DoubleFunction<Outcome> outcome) {
        return overDraws().bands(times, outcome);
    }

    /** Returns the spread of the model's value for a series, without its noise. */
    public Bands fitted(String series, double... times) {
        return bands(times, time -> outcome(series, time)).datedAs(fit.observed(series));
    }

    /**
     * Returns the spread of new data of a series: the model's value and its noise. Noise from bounds is that of the
     * nearest datum.
     */
    public Bands predict(String series, double... times) {
        List<Outcome> outcomes = Arrays.stream(TimeSeries.of(times, times).times())
                .mapToObj(time -> outcome(series, time))
                .toList();
        Ensemble ensemble =
                overDraws().run(outcomes.get(0), outcomes.stream().skip(1).toArray(Outcome[]::new));
        RandomDataGenerator random = RandomDataGenerator.of(Seeds.generator(seed, -1));
        List<double[]> noisy = new ArrayList<>();
        for (int k = 0; k < times.length; k++) {
            double time = times[k];
            Likelihood.Datum nearest = Arrays.stream(fit.rows(series))
                    .mapToObj(fit.objective.likelihood().data::get)
                    .min(Comparator.comparingDouble(datum -> Math.abs(datum.time() - time)))
                    .orElseThrow();
            double[] means = ensemble.values(outcomes.get(k));
            noisy.add(IntStream.range(0, means.length)
                    .filter(i -> !Double.isNaN(means[i]))
                    .mapToDouble(i -> nearest.scatter().draw(means[i], nearest.level(levels(draws.get(i))), random))
                    .toArray());
        }
        return Bands.of(times, noisy, ensemble.failures()).datedAs(fit.observed(series));
    }

    /** Returns a row for each input. */
    public ResultTable table() {
        return new ResultTable(
                List.of("input", "mean", "2.5%", "median", "97.5%", "rHat", "effectiveSize"),
                Lists.map(
                        fit.inputs(),
                        input -> List.<Object>of(
                                input,
                                mean(input),
                                quantile(input, 0.025),
                                quantile(input, 0.5),
                                quantile(input, 0.975),
                                rHat(input),
                                Math.round(effectiveSize(input)))));
    }

    @Override
    public String toString() {
        return table() + Names.warnings(warnings());
    }

    double leastEffectiveSize() {
        return convergence.stream()
                .mapToDouble(McmcDiagnostics::effectiveSize)
                .min()
                .orElseThrow();
    }

    private static boolean isConverged(McmcDiagnostics diagnostics) {
        return diagnostics.rHat() <= MIXED && diagnostics.effectiveSize() >= ENOUGH;
    }

    private Outcome outcome(String series, double time) {
        Observation.Quantity quantity = fit.observation(series).quantity;
        return Outcome.ofRun(
                series + " at " + Numbers.exact(time),
                time + quantity.period(time),
                new PredictedQuantity(quantity, time));
    }

    private Sensitivity overDraws() {
        InitialCondition start = fit.objective.start();
        int inputs = fit.inputs().size();
        List<double[]> samples =
                draws.stream().map(draw -> Arrays.copyOf(draw, inputs)).toList();
        Sensitivity sensitivity = Sensitivity.of(start.inputs().model())
                .over(fit.inputs(), samples)
                .from(start.time())
                .under(start)
                .execution(execution);
        Tolerance given = start.tolerance();
        return given == null ? sensitivity : sensitivity.tolerance(given.relative(), given.absolute());
    }

    /** Returns the levels of the noise, which follow the inputs in a draw. */
    private double[] levels(double[] draw) {
        return Arrays.copyOfRange(draw, fit.inputs().size(), draw.length);
    }

    private int indexOf(String input) {
        return fit.objective.start().inputs().indexOf(input);
    }
}
