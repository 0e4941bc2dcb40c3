package org.tbdynamics.uncertainty;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.Execution;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.ode.lanes.LaneSolver;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Model;

/** Computes the outcomes of a range of a job's samples. Its threads write to different samples. */
final class RangeRun {
    private static final int MIN_LANES = 16;
    private static final int BLOCKS_FOR_EACH_THREAD = 4;

    /** Samples that take no lanes are only drawn together, and may be slow, so they are shared out more finely. */
    private static final int DRAWN_TOGETHER = 64;

    private static final int SHARES_FOR_EACH_THREAD = 64;

    private final EnsembleJob job;
    private final int first;
    private final int count;
    private final SampleRun.Plan plan;
    private final Function<double[], Model> models;
    private final Outcome[] outcomes;
    private final double[][] values;

    /** For each outcome that is a difference, the greatest size of its parts. */
    private final double[] cancelled;

    /** Why the first samples that failed did so. */
    private final TreeMap<Integer, String> reasons = new TreeMap<>();

    private int failed;

    RangeRun(EnsembleJob job, int first, int count) {
        double until = job.outcomes.stream().mapToDouble(Outcome::until).max().orElseThrow();
        this.job = job;
        this.first = first;
        this.count = count;
        this.plan = new SampleRun.Plan(
                job.setting, until, job.outcomes.stream().anyMatch(outcome -> outcome.needsPath(until)));
        this.models = job.inputs.setter();
        this.outcomes = job.outcomes.toArray(Outcome[]::new);
        this.values = new double[outcomes.length][count];
        this.cancelled = new double[outcomes.length];
    }

    Ensemble run(Execution execution) {
        List<BatchedRuns> batches = BatchedRuns.of(job, plan);
        int width = batches.isEmpty()
                ? Math.max(1, Math.min(DRAWN_TOGETHER, count / SHARES_FOR_EACH_THREAD / execution.threads()))
                : Math.max(MIN_LANES, Math.min(LaneSolver.WIDTH, count / BLOCKS_FOR_EACH_THREAD / execution.threads()));
        Batch.run(
                execution,
                (count + width - 1) / width,
                width,
                (block, stepDone) ->
                        solveTogether(batches, block * width, Math.min(count, (block + 1) * width), stepDone));
        return result();
    }

    private void solveTogether(List<BatchedRuns> batches, int begin, int end, Runnable stepDone) {
        double[][] points = job.points.get(first + begin, first + end);
        List<SampleRun> trials = new ArrayList<>(points.length);
        for (int i = 0; i < points.length; i++) {
            Batch.requireRunning();
            SampleRun trial = prepare(begin + i, points[i]);
            if (trial != null) {
                trials.add(trial);
            }
        }
        batches.forEach(batch -> batch.solve(trials));
        for (SampleRun trial : trials) {
            measure(trial);
            trial.release();
            stepDone.run();
        }
    }

    /** Returns null for a sample whose values the model does not allow. */
    private @Nullable SampleRun prepare(int number, double[] point) {
        try {
            return new SampleRun(number, plan.setting().varied(models.apply(point)), plan);
        } catch (TbDynamicsException e) {
            fail(number, e);
            return null;
        }
    }

    private void measure(SampleRun trial) {
        try {
            for (int k = 0; k < outcomes.length; k++) {
                values[k][trial.number] = outcomes[k].in(trial);
                if (trial.cancelled > 0) {
                    recordCancelled(k, trial);
                }
            }
        } catch (TbDynamicsException e) {
            fail(trial.number, e);
        }
    }

    private synchronized void recordCancelled(int outcome, SampleRun trial) {
        cancelled[outcome] = Math.max(cancelled[outcome], trial.cancelled);
        trial.cancelled = 0;
    }

    private synchronized void fail(int number, TbDynamicsException problem) {
        Batch.requireRunning();
        for (double[] outcome : values) {
            outcome[number] = Double.NaN;
        }
        failed++;
        reasons.put(first + number, problem.getMessage());
        if (reasons.size() > Failures.KEPT) {
            reasons.pollLastEntry();
        }
    }

    private synchronized Ensemble result() {
        List<Failures.Failure> kept = Lists.map(reasons.entrySet(), entry -> failure(entry.getKey(), entry.getValue()));
        return new Ensemble(job, first, values, cancelled, new Failures(failed, count, kept));
    }

    private Failures.Failure failure(int sample, String reason) {
        double[] point = job.points.get(sample);
        Map<String, Double> named = new LinkedHashMap<>();
        job.inputs.names().forEach(name -> named.put(name, point[named.size()]));
        return new Failures.Failure(sample, Collections.unmodifiableMap(named), reason);
    }
}
