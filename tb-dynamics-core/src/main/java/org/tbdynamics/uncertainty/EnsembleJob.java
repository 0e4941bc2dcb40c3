package org.tbdynamics.uncertainty;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.tbdynamics.Execution;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.model.inputs.Inputs;
import org.tbdynamics.internal.ode.lanes.LaneSolver;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Model;

/**
 * What an ensemble computes, apart from where. It is serialisable, and its samples can be run in ranges on any machines
 * and {@linkplain Ensemble#merge merged}, with the same bits as one run. Immutable.
 */
public final class EnsembleJob implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int MAX_SAMPLES_HELD = 1 << 16;
    private static final int MAX_VALUES_HELD = 1 << 20;

    final Inputs inputs;
    final Points points;
    final List<Outcome> outcomes;
    final RunSettings setting;

    EnsembleJob(Inputs inputs, Points points, RunSettings setting, List<Outcome> outcomes) {
        this.inputs = inputs;
        this.points = points;
        this.setting = setting;
        this.outcomes = outcomes;
        for (Outcome outcome : outcomes) {
            if (Double.isNaN(setting.from()) && Inputs.looksLikeAYear(outcome.until())) {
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
            throw Exceptions.limitExceeded(count + " samples of " + outcomes.size()
                    + " outcomes do not fit in memory; summarize them, or run them in ranges");
        }
        return new RangeRun(this, first, count).run(execution);
    }

    /**
     * Computes every sample but keeps only a summary of each outcome, so that memory does not grow with their number.
     */
    public List<Summary> summarize(Execution execution) {
        List<Summary> summaries = new ArrayList<>();
        int held = Math.max(LaneSolver.WIDTH, Math.min(MAX_SAMPLES_HELD, MAX_VALUES_HELD / outcomes.size()));
        for (int first = 0; first < size(); first += held) {
            int done = first;
            int end = Math.min(size(), first + held);
            Ensemble block = run(
                    first,
                    end,
                    execution.progress(
                            fraction -> execution.progress().accept((done + fraction * (end - done)) / size())));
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

    /** Returns values that are equal for two jobs if they were set up alike. */
    List<Object> traits() {
        Model model = inputs.model();
        return List.of(
                JobFingerprint.of(model),
                inputs.names(),
                points.traits(),
                traits(model),
                traitsAt(0),
                traitsAt(size() - 1));
    }

    /** Two variants may agree on the model as given and differ on a sample. */
    private Object traitsAt(int sample) {
        try {
            return traits(inputs.setter().apply(points.get(sample)));
        } catch (TbDynamicsException e) {
            return e.getMessage();
        }
    }

    private List<Object> traits(Model model) {
        return List.of(
                setting.traits(model),
                outcomes.stream().map(outcome -> outcome.traits(model)).toList());
    }
}
