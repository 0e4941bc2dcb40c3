package org.tbdynamics.uncertainty;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.ode.lanes.Readout;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.State;
import org.tbdynamics.simulation.Trajectory;

/** One sample's model, and the solutions that its outcomes share. For one thread. */
final class SampleRun {
    /** How far the runs go, and whether any outcome needs more than their end. */
    record Plan(RunSettings setting, double until, boolean path) {}

    final int number;
    final Model model;
    private final Plan plan;
    private final @Nullable SampleRun parent;

    /**
     * The size of what was subtracted for the outcome last measured, to which that outcome's error is in proportion.
     */
    double cancelled;

    /** What was read from this run and those that were solved beside it, if it was solved in lanes. */
    private @Nullable Map<Readout.Source, double[]> readouts;

    private int lane;
    private @Nullable State end;
    private @Nullable Trajectory trajectory;
    private @Nullable StableEquilibrium settled;
    private @Nullable Map<Variant, SampleRun> variants;

    SampleRun(int number, Model model, Plan plan) {
        this(number, model, plan, null);
    }

    private SampleRun(int number, Model model, Plan plan, @Nullable SampleRun parent) {
        this.parent = parent;
        this.number = number;
        this.model = model;
        this.plan = plan;
    }

    void solved(Map<Readout.Source, double[]> columns, int place) {
        readouts = columns;
        lane = place;
    }

    /** Returns what the lanes have read, or else measures the run alone. */
    double read(Readout.Source source, Outcome.Measure<SampleRun> alone) {
        double[] column = readouts == null ? null : readouts.get(source);
        return column == null ? alone.of(this) : column[lane];
    }

    /** Lets go of the paths, which a block of samples has no room for. */
    void release() {
        trajectory = null;
        variants = null;
    }

    double value(String expression, double time) {
        if (plan.path) {
            return trajectory().value(expression, time);
        }
        if (end == null) {
            end = plan.setting.simulation(model).until(time).finalState();
        }
        return end.value(expression);
    }

    double difference(double first, double second) {
        if (parent != null) {
            return parent.difference(first, second);
        }
        cancelled = Math.max(cancelled, Math.max(Math.abs(first), Math.abs(second)));
        return first - second;
    }

    Trajectory trajectory() {
        if (trajectory == null) {
            trajectory = plan.setting.simulation(model).until(plan.until).run();
        }
        return trajectory;
    }

    StableEquilibrium settled() {
        if (settled == null) {
            settled = new StableEquilibrium(model);
        }
        return settled;
    }

    SampleRun under(Variant variant) {
        if (variants == null) {
            variants = new HashMap<>();
        }
        return variants.computeIfAbsent(variant, same -> new SampleRun(number, variant.applyTo(model), plan, this));
    }
}
