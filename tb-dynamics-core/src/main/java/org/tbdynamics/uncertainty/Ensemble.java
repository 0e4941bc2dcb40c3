package org.tbdynamics.uncertainty;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.tbdynamics.Execution;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.math.stats.Statistics;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.ResultTable;

/**
 * The outcomes of every sample. Its summaries are over the samples that did not {@linkplain #failures fail}. Immutable.
 */
public final class Ensemble implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final double ROUNDING = 1e-12;
    private static final int DRAWN_TOGETHER = 64;

    private final EnsembleJob job;
    private final int first;
    private final double[][] values;
    private final Failures failures;

    /** For each outcome that is a difference, the greatest size of its parts. */
    private final double[] cancelled;

    Ensemble(EnsembleJob job, int first, double[][] values, double[] cancelled, Failures failures) {
        this.cancelled = cancelled;
        this.job = job;
        this.first = first;
        this.values = values;
        this.failures = failures;
    }

    /** Returns the number of samples, failed ones included. */
    public int size() {
        return values[0].length;
    }

    /** Returns the samples that gave no result. */
    public Failures failures() {
        return failures;
    }

    /** Returns an input's value in each sample. */
    public double[] input(String name) {
        int index = job.inputs.indexOf(name);
        double[] column = new double[size()];
        forEachPoint(Execution.allCores().threads(1), (point, i) -> column[i] = point[index]);
        return column;
    }

    /**
     * Returns an outcome in each sample, with NaN where the sample failed.
     *
     * @throws TbDynamicsException if that outcome was not run
     */
    public double[] values(Outcome outcome) {
        return values[indexOf(outcome)].clone();
    }

    /**
     * Returns an outcome's mean.
     *
     * @throws TbDynamicsException if every sample failed
     */
    public double mean(Outcome outcome) {
        return Statistics.mean(succeeded(indexOf(outcome)));
    }

    /** Returns the value below which a fraction of an outcome's samples lie. */
    public double quantile(Outcome outcome, double probability) {
        return Statistics.quantile(Statistics.sorted(succeeded(indexOf(outcome))), probability);
    }

    /** Returns the partial rank correlation of an outcome with each input. */
    public Prcc prcc(Outcome outcome) {
        return prcc(indexOf(outcome), Execution.allCores());
    }

    /**
     * Joins parts of one {@link EnsembleJob}, given in any order, that leave no gap.
     *
     * @throws TbDynamicsException if the parts are of different jobs, overlap or leave a gap
     */
    public static Ensemble merge(List<Ensemble> parts) {
        if (parts.isEmpty()) {
            throw new TbDynamicsException("there is nothing to merge");
        }
        List<Ensemble> sorted = parts.stream()
                .sorted(Comparator.comparingInt(part -> part.first))
                .toList();
        Ensemble head = sorted.get(0);
        Failures failures = head.failures;
        Lazy<List<Object>> traits = new Lazy<>(head.job::traits);
        for (Ensemble part : sorted.subList(1, sorted.size())) {
            if (!head.job.equals(part.job) && !traits.get().equals(part.job.traits())) {
                throw new TbDynamicsException("cannot merge parts of different jobs");
            }
            if (part.first != head.first + failures.samples()) {
                throw new TbDynamicsException("cannot merge: the parts so far end before sample "
                        + (head.first + failures.samples()) + ", and the next starts at " + part.first);
            }
            failures = failures.merge(part.failures);
        }
        double[][] values = new double[head.values.length][];
        Arrays.setAll(
                values,
                k -> sorted.stream()
                        .flatMapToDouble(part -> Arrays.stream(part.values[k]))
                        .toArray());
        double[] cancelled = NumberArrays.maxAbsByColumn(
                sorted.stream().map(part -> part.cancelled).toArray(double[][]::new));
        return new Ensemble(head.job, head.first, values, cancelled, failures);
    }

    /** Returns a row for each sample, with its inputs and outcomes. */
    public ResultTable table() {
        return new ResultTable(
                Stream.concat(job.inputs.names().stream(), job.outcomes.stream().map(Outcome::name))
                        .toList(),
                Lists.tabulate(
                        size(),
                        i -> DoubleStream.concat(
                                        Arrays.stream(job.points.get(first + i)),
                                        Arrays.stream(values).mapToDouble(outcome -> outcome[i]))
                                .<Object>mapToObj(Double::valueOf)
                                .toList()));
    }

    /** Returns each outcome's mean, median and middle 95%. */
    @Override
    public String toString() {
        if (failures.count() == size()) {
            return failures.toString();
        }
        return new ResultTable(
                        List.of("outcome", "mean", "2.5%", "median", "97.5%"),
                        Lists.map(
                                job.outcomes,
                                outcome -> List.<Object>of(
                                        outcome.name(),
                                        mean(outcome),
                                        quantile(outcome, 0.025),
                                        quantile(outcome, 0.5),
                                        quantile(outcome, 0.975))))
                + failures.warning();
    }

    Prcc prcc(int outcome, Execution execution) {
        if (size() - failures.count() > 1) {
            requireVarying(outcome, "correlation with anything");
        }
        return prcc(outcome, ranked(execution));
    }

    Prcc prcc(int outcome, RankedInputs ranked) {
        return ranked.with(job.outcomes.get(outcome).name(), succeeded(outcome), varies(outcome), failures);
    }

    void requireVarying(int outcome, String lacks) {
        if (!varies(outcome)) {
            throw Exceptions.notApplicable(
                    "'" + job.outcomes.get(outcome) + "' is " + Numbers.brief(succeeded(outcome)[0])
                            + " in every sample, to the accuracy with which it is computed, so it has no " + lacks);
        }
    }

    Summary summary(int outcome) {
        return Summary.of(job.outcomes.get(outcome).name(), values[outcome], failures);
    }

    RankedInputs ranked(Execution execution) {
        int[] kept = Indexing.where(size(), i -> !Double.isNaN(values[0][i]));
        double[][] columns = new double[job.inputs.size()][kept.length];
        Execution silent = execution.progress(probability -> {});
        int[] rows = new int[size()];
        Arrays.fill(rows, -1);
        for (int row = 0; row < kept.length; row++) {
            rows[kept[row]] = row;
        }
        forEachPoint(silent, (point, sample) -> {
            for (int i = 0; i < point.length && rows[sample] >= 0; i++) {
                columns[i][rows[sample]] = point[i];
            }
        });
        return new RankedInputs(job.inputs.names(), columns, silent);
    }

    double[] succeeded(int outcome) {
        failures.requireSome();
        return failures.count() == 0
                ? values[outcome].clone()
                : Arrays.stream(values[outcome])
                        .filter(value -> !Double.isNaN(value))
                        .toArray();
    }

    /**
     * Returns the bands of outcomes that are one for each time. Their values are sorted where they are, since there may
     * be no room for a copy, so the ensemble must be one that nobody else holds.
     */
    Bands intoBands(double[] times) {
        for (int k = 0; k < values.length; k++) {
            values[k] = succeeded(k);
            values[k] = Statistics.sorted(values[k]);
        }
        return Bands.ofSorted(times, List.of(values), failures);
    }

    /** Draws the inputs again, in blocks, since that is faster. */
    private void forEachPoint(Execution execution, ObjIntConsumer<double[]> action) {
        Batch.run(execution, (size() + DRAWN_TOGETHER - 1) / DRAWN_TOGETHER, block -> {
            int begin = block * DRAWN_TOGETHER;
            double[][] points = job.points.get(first + begin, first + Math.min(size(), begin + DRAWN_TOGETHER));
            for (int k = 0; k < points.length; k++) {
                action.accept(points[k], begin + k);
            }
        });
    }

    /** Returns whether an outcome's values differ by more than the error of computing them. */
    private boolean varies(int outcome) {
        DoubleSummaryStatistics range = Arrays.stream(succeeded(outcome)).summaryStatistics();
        double size = Math.max(Math.abs(range.getMax()), cancelled[outcome]);
        double error = Double.isFinite(job.outcomes.get(outcome).until())
                ? job.setting.error(size, job.inputs.model())
                : ROUNDING * size;
        return range.getMax() - range.getMin() > error;
    }

    /** Looks for the outcome itself, and then for the only one of its name and variants. */
    private int indexOf(Outcome outcome) {
        if (job.outcomes.contains(outcome)) {
            return job.outcomes.indexOf(outcome);
        }
        int[] alike = Indexing.where(values.length, k -> job.outcomes.get(k).isLike(outcome));
        if (alike.length != 1) {
            throw new TbDynamicsException("'" + outcome
                    + "' is not one of the outcomes that were run, or several have its name; they are "
                    + Names.list(job.outcomes.stream().map(Outcome::name).toList()));
        }
        return alike[0];
    }
}
