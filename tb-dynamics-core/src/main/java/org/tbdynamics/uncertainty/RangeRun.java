package org.tbdynamics.uncertainty;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.Execution;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.sampling.Batch;
import org.tbdynamics.internal.solver.Lanes;
import org.tbdynamics.model.Model;

/** Computes the outcomes of a range of a job's samples. Its threads write to different samples. */
final class RangeRun {
    private final EnsembleJob job;
    private final int first;
    private final int count;
    private final Trial.Plan plan;
    private final Function<double[], Model> models;
    private final Outcome[] outcomes;
    private final double[][] values;

    /** Why the first samples that failed did so. */
    private final TreeMap<Integer, String> reasons = new TreeMap<>();

    private int failed;

    RangeRun(EnsembleJob job, EnsembleJob.Setting setting, int first, int count) {
        double until = job.outcomes.stream().mapToDouble(Outcome::until).max().orElseThrow();
        this.job = job;
        this.first = first;
        this.count = count;
        this.plan = new Trial.Plan(setting, until, job.outcomes.stream().anyMatch(outcome -> outcome.needsPath(until)));
        this.models = job.inputs.setter();
        this.outcomes = job.outcomes.toArray(Outcome[]::new);
        this.values = new double[outcomes.length][count];
    }

    Ensemble run(Execution execution) {
        SideBySide.lanesFor(job.inputs.model(), plan)
                .ifPresentOrElse(
                        lanes -> Batch.run(
                                execution,
                                (count + Lanes.WIDTH - 1) / Lanes.WIDTH,
                                block -> solveTogether(lanes, block)),
                        () -> Batch.run(execution, count, 0, (i, stepDone) -> measure(prepare(i))));
        return new Ensemble(job, first, values, failures());
    }

    private void solveTogether(Lanes lanes, int block) {
        List<Trial> trials = IntStream.range(block * Lanes.WIDTH, Math.min(count, (block + 1) * Lanes.WIDTH))
                .mapToObj(this::prepare)
                .filter(Objects::nonNull)
                .toList();
        SideBySide.solve(lanes, trials, plan);
        trials.forEach(this::measure);
    }

    /** Returns null for a sample whose values the model does not allow. */
    private @Nullable Trial prepare(int number) {
        try {
            Model model = models.apply(job.points.get(first + number));
            Variant variant = plan.setting().variant();
            return new Trial(number, variant == null ? model : variant.applyTo(model), plan);
        } catch (TbDynamicsException e) {
            fail(number, e);
            return null;
        }
    }

    private void measure(@Nullable Trial trial) {
        if (trial == null) {
            return;
        }
        try {
            for (int k = 0; k < outcomes.length; k++) {
                values[k][trial.number] = outcomes[k].in(trial);
            }
        } catch (TbDynamicsException e) {
            fail(trial.number, e);
        }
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

    private synchronized Failures failures() {
        return new Failures(
                failed,
                count,
                reasons.entrySet().stream()
                        .map(entry -> failure(entry.getKey(), entry.getValue()))
                        .toList());
    }

    private Failures.Failure failure(int sample, String reason) {
        double[] point = job.points.get(sample);
        Map<String, Double> named = new LinkedHashMap<>();
        job.inputs.names().forEach(name -> named.put(name, point[named.size()]));
        return new Failures.Failure(sample, Collections.unmodifiableMap(named), reason);
    }
}
