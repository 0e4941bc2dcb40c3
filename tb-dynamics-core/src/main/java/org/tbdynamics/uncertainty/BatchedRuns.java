package org.tbdynamics.uncertainty;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.lanes.LaneSolver;
import org.tbdynamics.internal.ode.lanes.Readout;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Model;

/**
 * Solves a job's samples in vector lanes, under one chain of variants. A sample that the lanes do not finish solves its
 * own run when it is measured. Which samples those are depends on the job alone. Thread-safe.
 */
final class BatchedRuns {
    /** Another thread may drop a variant's cached model between two samples, but hardly this often. */
    private static final int ATTEMPTS = 3;

    private record Prepared(ResolvedModel structure, Optional<LaneSolver> solver) {}

    private final List<Variant> variants;
    private final List<Readout.Source> sources;
    private final LaneSolver.Options options;
    private volatile @Nullable Prepared latest;

    private BatchedRuns(List<Variant> variants, List<Readout.Source> sources, LaneSolver.Options options) {
        this.variants = variants;
        this.sources = sources;
        this.options = options;
    }

    /** Returns one for each run of a sample, apart from those whose whole path is needed or that suit no lanes. */
    static List<BatchedRuns> of(EnsembleJob job, SampleRun.Plan plan) {
        Map<List<Variant>, List<Outcome>> readers = new LinkedHashMap<>();
        for (Outcome outcome : job.outcomes) {
            outcome.runs()
                    .forEach(run -> readers.computeIfAbsent(run, same -> new ArrayList<>())
                            .add(outcome));
        }
        List<BatchedRuns> batches = new ArrayList<>();
        readers.forEach((variants, outcomes) -> {
            if (outcomes.stream().allMatch(outcome -> outcome.source().isPresent())) {
                Set<Readout.Source> seen = Collections.newSetFromMap(new IdentityHashMap<>());
                List<Readout.Source> sources = outcomes.stream()
                        .flatMap(outcome -> outcome.source().stream())
                        .filter(seen::add)
                        .toList();
                batches.add(new BatchedRuns(variants, sources, job.setting.inLanes(plan.until(), job.size())));
            }
        });
        return Lists.filter(batches, batch -> batch.suits(job));
    }

    /** Gives each trial that the lanes finish its readouts. */
    void solve(List<SampleRun> trials) {
        List<SampleRun> waiting = new ArrayList<>(trials.size());
        for (SampleRun trial : trials) {
            try {
                SampleRun changed = trial;
                for (int k = 0; k < variants.size(); k++) {
                    changed = changed.under(variants.get(k));
                }
                waiting.add(changed);
            } catch (TbDynamicsException e) {
                // The sample fails when it is measured.
                Batch.requireRunning();
            }
        }
        while (!waiting.isEmpty()) {
            ResolvedModel structure = Internals.structure(waiting.get(0).model);
            List<SampleRun> alike = new ArrayList<>(waiting.size());
            List<SampleRun> others = new ArrayList<>();
            waiting.forEach(trial -> (structure.equals(Internals.structure(trial.model)) ? alike : others).add(trial));
            solverFor(alike.get(0).model).ifPresent(solver -> {
                int width = solver.width();
                for (int first = 0; first < alike.size(); first += width) {
                    solve(solver, alike.subList(first, Math.min(alike.size(), first + width)));
                }
            });
            waiting = others;
        }
    }

    private void solve(LaneSolver solver, List<SampleRun> trials) {
        double[][] columns = solver.solve(Lists.map(trials, trial -> trial.model));
        IdentityHashMap<Readout.Source, double[]> readouts = new IdentityHashMap<>();
        for (int k = 0; k < columns.length; k++) {
            readouts.put(sources.get(k), columns[k]);
        }
        for (int lane = 0; lane < trials.size(); lane++) {
            if (!Double.isNaN(columns[0][lane])) {
                trials.get(lane).solved(readouts, lane);
            }
        }
    }

    /** Tries the first sample and the last. A variant that builds each a model of its own leaves nothing to share. */
    private boolean suits(EnsembleJob job) {
        try {
            for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
                Model first = model(job, 0);
                if (Internals.structure(first).equals(Internals.structure(model(job, job.size() - 1)))) {
                    return solverFor(first).isPresent();
                }
            }
            return false;
        } catch (TbDynamicsException e) {
            Batch.requireRunning();
            return true;
        }
    }

    private Model model(EnsembleJob job, int sample) {
        Model model = job.setting.varied(job.inputs.setter().apply(job.points.get(sample)));
        for (Variant variant : variants) {
            model = variant.applyTo(model);
        }
        return model;
    }

    private Optional<LaneSolver> solverFor(Model model) {
        Prepared known = latest;
        if (known == null || !known.structure.equals(Internals.structure(model))) {
            known = new Prepared(Internals.structure(model), prepare(model));
            latest = known;
        }
        return known.solver;
    }

    private Optional<LaneSolver> prepare(Model model) {
        try {
            return LaneSolver.of(model, Lists.map(sources, source -> source.readout(model, options.from())), options);
        } catch (TbDynamicsException e) {
            // Each sample meets the same fault when it is measured, and reports it.
            Batch.requireRunning();
            return Optional.empty();
        }
    }
}
