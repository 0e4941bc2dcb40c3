package org.tbdynamics.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * The data of all series end to end, and how likely they are. Data whose noise is estimated together form a group.
 * Immutable.
 */
final class Likelihood {
    private static final double MIN_DATA_SCALE = 1e-30;

    private static final double LEVEL_RELATIVE_TOLERANCE = 1e-6;

    private static final double LEVEL_ABSOLUTE_TOLERANCE = 1e-5;

    /** Noise is not estimated to be below this fraction of the data, where the solver's own error would pass for it. */
    private static final double MIN_NOISE = 1e-6;

    private static final double MIN_SIZE = 1e-3;
    private static final double MAX_SIZE = 1e9;

    /** One datum. Its group is -1 if its level of noise is known. */
    record Datum(int series, double time, double value, ErrorDistribution scatter, double known, int group) {
        double level(double[] levels) {
            return group < 0 ? known : levels[group];
        }

        double residual(double mean, double[] levels) {
            return scatter.residual(value, mean, level(levels));
        }

        /** Returns the derivative of the residual by the mean. */
        double derivative(double mean, double[] levels, double residual) {
            return scatter.derivative(value, mean, level(levels), residual);
        }
    }

    final List<Observation> series;
    final List<Datum> data = new ArrayList<>();
    private final List<List<Integer>> groups = new ArrayList<>();

    Likelihood(List<Observation> series) {
        this.series = series;
        int shared = -1;
        for (int k = 0; k < series.size(); k++) {
            Observation observed = series.get(k);
            int group = !observed.noise.isEstimated()
                    ? -1
                    : observed.noise.isShared() && shared >= 0 ? shared : groups.size();
            shared = observed.noise.isShared() ? group : shared;
            if (group == groups.size()) {
                groups.add(new ArrayList<>());
            }
            double[] times = observed.data.times();
            double[] values = observed.data.values();
            for (int i = 0; i < times.length; i++) {
                if (group >= 0) {
                    groups.get(group).add(data.size());
                }
                data.add(new Datum(
                        k,
                        times[i],
                        values[i],
                        observed.noise.scatter,
                        observed.noise.levelFor(observed.name, times[i], values[i]),
                        group));
            }
        }
    }

    int size() {
        return data.size();
    }

    int groups() {
        return groups.size();
    }

    /** Returns what a datum measures. */
    Observation.Quantity quantity(Datum datum) {
        return series.get(datum.series).quantity;
    }

    /** Returns the time that the runs must reach. */
    double end() {
        return data.stream()
                .mapToDouble(datum -> datum.time + quantity(datum).period(datum.time))
                .max()
                .orElseThrow();
    }

    /** Returns a group's first datum. */
    Datum first(int group) {
        return data.get(groups.get(group).get(0));
    }

    int sizeOf(int group) {
        return groups.get(group).size();
    }

    /** Returns whether a group's level is the size of a negative binomial, and not a deviation. */
    boolean isOfCounts(int group) {
        return first(group).scatter == ErrorDistribution.COUNT;
    }

    /** Returns the positions of a series' data. */
    int[] of(int index) {
        return Indexing.where(size(), i -> data.get(i).series == index);
    }

    int indexOf(String name) {
        return Require.indexOf("series", name, names());
    }

    List<String> names() {
        return series.stream().map(observed -> observed.name).toList();
    }

    /** Returns minus the log-likelihood, or throws if a datum is impossible. */
    double cost(double[] means, double[] levels) {
        double cost = 0;
        for (int i = 0; i < means.length; i++) {
            Datum datum = data.get(i);
            double residual = datum.residual(means[i], levels);
            if (!Double.isFinite(residual * residual)) {
                throw Exceptions.notApplicable("the model gives " + Numbers.brief(means[i]) + " for '"
                        + series.get(datum.series).name + "' at t = " + Numbers.brief(datum.time)
                        + ", from which its noise cannot reach " + Numbers.brief(datum.value));
            }
            cost += residual * residual / 2 + datum.scatter.constant(datum.value, datum.level(levels));
        }
        return cost;
    }

    /** Returns the most likely level of noise in each group. */
    double[] bestLevels(double[] means) {
        return NumberArrays.tabulate(
                groups(), group -> isOfCounts(group) ? bestSize(group, means) : bestDeviation(group, means));
    }

    double minLevel(int group) {
        return switch (first(group).scatter) {
            case COUNT -> MIN_SIZE;
            case LOG_NORMAL -> MIN_NOISE;
            case NORMAL -> MIN_NOISE * Math.max(MIN_DATA_SCALE, rootMeanSquare(group, i -> data.get(i).value));
        };
    }

    private double bestDeviation(int group, double[] means) {
        double deviation = rootMeanSquare(group, i -> data.get(i).scatter.residual(data.get(i).value, means[i], 1));
        return Math.max(minLevel(group), deviation);
    }

    private double rootMeanSquare(int group, IntToDoubleFunction term) {
        return Math.sqrt(groups.get(group).stream()
                        .mapToDouble(i -> Math.pow(term.applyAsDouble(i), 2))
                        .sum()
                / sizeOf(group));
    }

    private double bestSize(int group, double[] means) {
        UnivariateObjectiveFunction cost = new UnivariateObjectiveFunction(logSize -> groups.get(group).stream()
                .mapToDouble(i ->
                        Math.pow(ErrorDistribution.COUNT.residual(data.get(i).value, means[i], Math.exp(logSize)), 2)
                                        / 2
                                + ErrorDistribution.COUNT.constant(data.get(i).value, Math.exp(logSize)))
                .sum());
        return Math.exp(new BrentOptimizer(LEVEL_RELATIVE_TOLERANCE, LEVEL_ABSOLUTE_TOLERANCE)
                .optimize(
                        new MaxEval(1000),
                        cost,
                        GoalType.MINIMIZE,
                        new SearchInterval(Math.log(MIN_SIZE), Math.log(MAX_SIZE), 2))
                .getPoint());
    }
}
