package org.tbdynamics.uncertainty;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.model.ResultTable;

/**
 * The fraction of an outcome's variance that each input causes alone (first order), and together with others (total).
 * The estimators are those of Saltelli and others, 2010, "Variance based sensitivity analysis of model output. Design
 * and estimator for the total sensitivity index". An estimate near 0 may come out below it. Immutable.
 */
public final class SobolIndices {
    private record Index(double value, double error) {
        Interval interval() {
            return new Interval(value - Statistics.Z_95 * error, value + Statistics.Z_95 * error);
        }
    }

    private final String outcome;
    private final List<String> inputs;
    private final List<Index> first = new ArrayList<>();
    private final List<Index> total = new ArrayList<>();
    private final Failures failures;

    /** Takes the outcomes in the order of {@link Points.Swapped}. */
    SobolIndices(Outcome outcome, List<String> inputs, Ensemble ensemble) {
        this.outcome = outcome.name();
        this.inputs = inputs;
        this.failures = ensemble.failures();
        if (failures.count() > 0) {
            throw Exceptions.notApplicable(
                    "Sobol indices need inputs that can vary independently, so narrow the priors: " + failures);
        }
        ensemble.requireVarying(0, "variance to divide");
        double[] values = ensemble.values(outcome);
        int width = inputs.size() + 2;
        Function<IntToDoubleFunction, double[]> each =
                term -> NumberArrays.tabulate(values.length / width, row -> term.applyAsDouble(row * width));
        double mean = Statistics.mean(each.apply(at -> (values[at] + values[at + 1]) / 2));
        double[] spread = each.apply(at -> (Math.pow(values[at] - mean, 2) + Math.pow(values[at + 1] - mean, 2)) / 2);
        IntStream.range(2, width).forEach(swapped -> {
            first.add(ratio(each.apply(at -> (values[at + 1] - mean) * (values[at + swapped] - values[at])), spread));
            total.add(ratio(each.apply(at -> Math.pow(values[at + swapped] - values[at], 2) / 2), spread));
        });
    }

    /** Returns the name of the outcome. */
    public String outcome() {
        return outcome;
    }

    /** Returns the inputs, in the order in which they were given. */
    public List<String> inputs() {
        return inputs;
    }

    /** Returns an input's first-order index. */
    public double firstOrder(String input) {
        return first.get(indexOf(input)).value;
    }

    /** Returns an input's total index. */
    public double total(String input) {
        return total.get(indexOf(input)).value;
    }

    /** Returns a 95% interval for independent draws, which is wider than an even design needs. */
    public Interval firstOrderInterval(String input) {
        return first.get(indexOf(input)).interval();
    }

    /** Returns an interval as {@link #firstOrderInterval} does. */
    public Interval totalInterval(String input) {
        return total.get(indexOf(input)).interval();
    }

    /** Returns a row for each input. */
    public ResultTable table() {
        return new ResultTable(
                List.of("input", "first", "firstLow", "firstHigh", "total", "totalLow", "totalHigh"),
                Lists.map(
                        inputs,
                        input -> List.<Object>of(
                                input,
                                firstOrder(input),
                                firstOrderInterval(input).low(),
                                firstOrderInterval(input).high(),
                                total(input),
                                totalInterval(input).low(),
                                totalInterval(input).high())));
    }

    @Override
    public String toString() {
        return "Sobol indices of " + outcome + ", " + failures.samples() + " runs\n" + table();
    }

    private int indexOf(String input) {
        return Require.indexOf("input", input, inputs);
    }

    /** Returns a ratio of means, with its standard error by the delta method. */
    private static Index ratio(double[] top, double[] bottom) {
        double variance = Statistics.mean(bottom);
        double value = Statistics.mean(top) / variance;
        double[] influence = NumberArrays.tabulate(top.length, i -> (top[i] - value * bottom[i]) / variance);
        return new Index(value, Math.sqrt(Statistics.variance(influence) / top.length));
    }
}
