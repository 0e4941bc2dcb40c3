package org.tbdynamics.uncertainty;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.Execution;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.sampling.Inputs;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.text.Names;
import org.tbdynamics.model.Model;
import org.tbdynamics.simulation.Simulation;

/**
 * What an ensemble computes, apart from where. It is serialisable, and its samples can be run in ranges on any machines
 * and {@linkplain Ensemble#merge merged}, with the same bits as one run. Immutable.
 */
public final class EnsembleJob implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int BLOCK = 1 << 16;

    /**
     * The time of the initial state and the solver's tolerances, each NaN if not given, and a change to every sample.
     */
    record Setting(
            double from,
            double relative,
            double absolute,
            @Nullable Variant variant) implements Serializable {
        double start() {
            return Double.isNaN(from) ? 0 : from;
        }

        Simulation simulation(Model model) {
            Simulation simulation = Simulation.of(model).from(start());
            return Double.isNaN(relative) ? simulation : simulation.tolerance(relative, absolute);
        }
    }

    final Inputs inputs;
    final Points points;
    final List<Outcome> outcomes;
    private final Setting setting;

    EnsembleJob(Inputs inputs, Points points, Setting setting, List<Outcome> outcomes) {
        this.inputs = inputs;
        this.points = points;
        this.setting = setting;
        this.outcomes = outcomes;
        for (Outcome outcome : outcomes) {
            if (Double.isNaN(setting.from) && outcome.until() >= 1900 && outcome.until() <= 2200) {
                throw new TbDynamicsException("'" + outcome
                        + "' looks like a calendar year, but the runs would start at 0; say when the initial "
                        + "state holds, with from(time)");
            }
        }
    }

    /** Returns the number of samples. */
    public int size() {
        return points.count();
    }

    /** Computes the samples from one number up to, but not including, another. */
    public Ensemble run(int first, int end, Execution execution) {
        if (first < 0 || first >= end || end > size()) {
            throw new TbDynamicsException("the samples from " + first + " until " + end + " are none, or not among the "
                    + size() + " of this job");
        }
        int count = end - first;
        if ((double) count * outcomes.size() * Double.BYTES
                > Runtime.getRuntime().maxMemory() / 2.0) {
            throw new TbDynamicsException(count + " samples of " + outcomes.size()
                    + " outcomes do not fit in memory; summarize them, or run them in ranges");
        }
        return new RangeRun(this, setting, first, count).run(execution);
    }

    /**
     * Computes every sample but keeps only a summary of each outcome, so that memory does not grow with their number.
     */
    public List<Summary> summarize(Execution execution) {
        List<Summary> summaries = new ArrayList<>();
        for (int first = 0; first < size(); first += BLOCK) {
            int done = first;
            int end = Math.min(size(), first + BLOCK);
            Ensemble block = run(
                    first,
                    end,
                    execution.progress(share -> execution.progress().accept((done + share * (end - done)) / size())));
            for (int k = 0; k < outcomes.size(); k++) {
                if (first == 0) {
                    summaries.add(block.summary(k));
                } else {
                    summaries.set(k, summaries.get(k).merge(block.summary(k)));
                }
            }
        }
        summaries.get(0).failures().requireSome();
        return List.copyOf(summaries);
    }

    @Override
    public String toString() {
        return size() + " samples of " + Names.list(inputs.names()) + " in "
                + inputs.model().name() + ", for "
                + Names.list(outcomes.stream().map(Outcome::name).toList());
    }

    /** Tells copies of one job, as far as that can be told without looking into a user's functions. */
    boolean isLike(EnsembleJob other) {
        Function<EnsembleJob, List<Object>> traits = job -> List.of(
                job.size(),
                job.inputs.names(),
                job.outcomes.toString(),
                job.inputs.model().toString(),
                Arrays.toString(Internals.start(job.inputs.model())),
                job.setting.from,
                job.setting.relative,
                job.setting.absolute,
                Arrays.toString(job.points.get(0)),
                Arrays.toString(job.points.get(job.size() - 1)));
        return equals(other) || traits.apply(this).equals(traits.apply(other));
    }
}
