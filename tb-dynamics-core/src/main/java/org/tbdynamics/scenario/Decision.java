package org.tbdynamics.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.uncertainty.Failures;

/**
 * The discounted cost and effect of the baseline and each scenario in every sample, from {@link
 * Comparison#runOver(org.tbdynamics.uncertainty.Sensitivity, Effect)}. A sample that fails in any strategy is left out
 * of the summaries of all. Immutable.
 */
public final class Decision {
    /** The names of the inputs, the values of each in every sample, and the samples that gave no result. */
    record Samples(List<String> inputs, List<double[]> values, Failures failures) {}

    private final Effect effect;
    private final double resolution;
    private final List<String> names;

    /** By strategy, the baseline first, and then by sample. */
    private final double[][] costs;

    private final double[][] losses;
    private final Samples samples;
    private final List<String> doubts;

    /** The samples that did not fail. */
    private final int[] kept;

    Decision(
            Effect effect,
            double resolution,
            List<String> names,
            double[][] costs,
            double[][] losses,
            Samples samples,
            List<String> doubts) {
        this.effect = effect;
        this.resolution = resolution;
        this.names = names;
        this.costs = costs;
        this.losses = losses;
        this.samples = samples;
        this.doubts = doubts;
        this.kept = Indexing.where(costs[0].length, i -> !Double.isNaN(costs[0][i]));
    }

    /**
     * Returns a row for each sample and strategy: the cost and the effect, the cost beyond that sample's baseline and
     * the effect averted, and then the inputs. A sample that failed has NaN for its results.
     */
    public ResultTable table() {
        List<String> columns = new ArrayList<>(
                List.of("sample", "scenario", "cost", effect.heading(), "extraCost", effect.heading() + "Averted"));
        samples.inputs.forEach(input -> columns.add(columns.contains(input) ? "input " + input : input));
        List<List<Object>> rows = new ArrayList<>();
        for (int i = 0; i < costs[0].length; i++) {
            for (int s = 0; s < names.size(); s++) {
                List<Object> row = new ArrayList<>(List.of(
                        i,
                        names.get(s),
                        costs[s][i],
                        losses[s][i],
                        costs[s][i] - costs[0][i],
                        losses[0][i] - losses[s][i]));
                for (double[] input : samples.values) {
                    row.add(input[i]);
                }
                rows.add(row);
            }
        }
        return new ResultTable(columns, rows);
    }

    /** Returns the table of {@link Projections#costEffectiveness(Effect)} for the mean costs and the mean effects. */
    public ResultTable costEffectiveness() {
        return Standing.table(effect, names, means(costs), means(losses), resolution);
    }

    /**
     * Returns the cost-effectiveness acceptability curves and the value of information, in a row for each willingness
     * to pay for one unit of the effect averted. A strategy's net benefit is that amount times the effect averted, less
     * the extra cost.
     *
     * <p>A column {@code P(name)} for each strategy holds the share of samples in which its net benefit is the
     * greatest; strategies that tie share the sample. {@code best} is the strategy with the greatest mean net benefit.
     * {@code evpi}, the expected value of perfect information, is the mean gain from choosing in each sample instead.
     *
     * @throws TbDynamicsException if no amount is given, or one is negative or not finite
     */
    public ResultTable acceptability(double... willingnessToPay) {
        if (willingnessToPay.length == 0) {
            throw new TbDynamicsException("give at least one willingness to pay");
        }
        List<String> columns = new ArrayList<>(List.of("willingnessToPay"));
        names.forEach(name -> columns.add("P(" + name + ")"));
        columns.addAll(List.of("best", "evpi"));
        return new ResultTable(
                columns, Arrays.stream(willingnessToPay).mapToObj(this::choice).toList());
    }

    /** Returns the samples that gave no result. */
    public Failures failures() {
        return samples.failures;
    }

    /** Returns the doubts about the counts, those about a posterior, and a note of any samples that failed. */
    public List<String> warnings() {
        return failures().count() == 0
                ? doubts
                : Lists.append(doubts, "the result holds only where the model could be run: " + failures());
    }

    /** Returns the strategies ranked by their means, and any warnings. */
    @Override
    public String toString() {
        return "Means of " + kept.length + " samples\n" + costEffectiveness() + Names.warnings(warnings());
    }

    private List<Object> choice(double price) {
        if (!(price >= 0 && Double.isFinite(price))) {
            throw new TbDynamicsException(
                    "a willingness to pay must be finite and not negative, not " + Numbers.exact(price));
        }
        double[] wins = new double[names.size()];
        // What each strategy loses, on average, beside the best one of each sample.
        double[] regrets = new double[names.size()];
        for (int i : kept) {
            double[] burdens = NumberArrays.tabulate(names.size(), s -> costs[s][i] + price * losses[s][i]);
            double least = Arrays.stream(burdens).min().orElseThrow();
            double noise = Projection.NOISE * greatest(s -> Math.abs(costs[s][i]) + price * Math.abs(losses[s][i]));
            if (!Double.isFinite(noise)) {
                throw new TbDynamicsException("a willingness to pay of " + Numbers.brief(price) + " is too large");
            }
            int[] winners = Indexing.where(names.size(), s -> burdens[s] <= least + noise);
            for (int s = 0; s < names.size(); s++) {
                boolean won = burdens[s] <= least + noise;
                wins[s] += won ? 1.0 / winners.length : 0;
                regrets[s] += won ? 0 : (burdens[s] - least) / kept.length;
            }
        }
        int best = 0;
        List<Object> row = new ArrayList<>(List.of(price));
        for (int s = 0; s < names.size(); s++) {
            best = regrets[s] < regrets[best] ? s : best;
            row.add(wins[s] / kept.length);
        }
        row.addAll(List.of(names.get(best), regrets[best]));
        return row;
    }

    private double greatest(IntToDoubleFunction byStrategy) {
        return IntStream.range(0, names.size()).mapToDouble(byStrategy).max().orElseThrow();
    }

    private double[] means(double[][] values) {
        return NumberArrays.tabulate(
                names.size(), s -> Statistics.mean(NumberArrays.tabulate(kept.length, i -> values[s][kept[i]])));
    }
}
