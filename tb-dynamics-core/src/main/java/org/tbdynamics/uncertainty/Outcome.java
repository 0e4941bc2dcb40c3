package org.tbdynamics.uncertainty;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.ode.kernels.FlowSelector;
import org.tbdynamics.internal.ode.lanes.Readout;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.simulation.Trajectory;

/** A number to be computed for each sample of an ensemble. The outcomes of a sample share one simulation. Immutable. */
public final class Outcome implements Serializable {
    private static final long serialVersionUID = 1L;

    /** A user's own outcome. It is called from several threads at once. */
    @FunctionalInterface
    public interface Measure<T> extends Serializable {
        /**
         * Returns the number. A {@link TbDynamicsException} marks the sample as failed, and any other ends the
         * analysis.
         */
        double of(T subject);
    }

    private final String name;

    /** What is measured, in words that {@link #named} leaves alone. */
    private final String origin;

    private final double until;

    /** Whether it needs only the state at that time. */
    private final boolean instant;

    private final Measure<SampleRun> measure;

    /** What tells this outcome from others of its name. */
    private final List<Variant> variants;

    /** The chain of variants of each run that it measures. */
    private final List<List<Variant>> runs;

    /** What it reads from each of those runs, if that is known before they are solved. */
    private final Readout.@Nullable Source source;

    private Outcome(String name, double until, Measure<SampleRun> measure) {
        this(name, until, false, measure, null);
    }

    private Outcome(
            String name, double until, boolean instant, Measure<SampleRun> alone, Readout.@Nullable Source source) {
        this.name = Objects.requireNonNull(name);
        this.origin = name;
        this.until = until;
        this.instant = instant;
        this.measure = source == null ? alone : trial -> trial.read(source, alone);
        this.variants = List.of();
        this.runs = Double.isFinite(until) ? List.of(List.of()) : List.of();
        this.source = source;
    }

    private Outcome(
            Outcome base,
            String name,
            String origin,
            Measure<SampleRun> measure,
            List<Variant> variants,
            List<List<Variant>> runs) {
        this.origin = origin;
        this.instant = base.instant;
        this.variants = variants;
        this.name = Objects.requireNonNull(name);
        this.until = base.until;
        this.measure = measure;
        this.runs = runs;
        this.source = base.source;
    }

    /** Returns the basic reproduction number. */
    public static Outcome r0() {
        return new Outcome(
                "R0",
                Double.NEGATIVE_INFINITY,
                trial -> NextGeneration.of(trial.model).r0());
    }

    /** Returns the R0 of a model that repeats with a period, as {@link NextGeneration#period(double)} gives it. */
    public static Outcome periodicR0(double period) {
        Require.positive("the period", period);
        return of(
                "R0 with the period " + Numbers.exact(period),
                model -> NextGeneration.of(model).period(period).r0());
    }

    /** Returns the reproduction number of the strain that passes through a compartment. */
    public static Outcome r0(String compartment) {
        return of(
                "R0 of " + compartment,
                model -> NextGeneration.of(model).strain(compartment).r0());
    }

    /**
     * Returns an expression at the stable equilibrium, with or without disease. A sample that has none, or several,
     * fails.
     */
    public static Outcome equilibrium(String expression) {
        return new Outcome(
                expression + " at equilibrium",
                Double.NEGATIVE_INFINITY,
                trial -> trial.settled().value(expression));
    }

    /** Returns a compartment or an expression at a time. */
    public static Outcome value(String expression, double time) {
        return new Outcome(
                expression + " at " + Numbers.exact(time),
                finite(time),
                true,
                trial -> trial.value(expression, time),
                (model, from) -> new Readout.Value(Expression.parse(expression), time));
    }

    /** Returns the amount that a flow moves between two times. */
    public static Outcome total(String flow, double start, double end) {
        return new Outcome(
                flow + span(start, end),
                finite(end),
                false,
                trial -> trial.trajectory().total(flow, start, end),
                (model, from) -> Readout.total(model, FlowSelector.named(model, flow), start, end));
    }

    /** Returns the amount that enters a compartment between two times. */
    public static Outcome totalInto(String compartment, double start, double end) {
        return new Outcome(
                "into " + compartment + span(start, end),
                finite(end),
                false,
                trial -> trial.trajectory().totalInto(compartment, start, end),
                (model, from) -> Readout.total(model, FlowSelector.into(model, compartment), start, end));
    }

    /** Returns any function of a sample's model. */
    public static Outcome of(String name, Measure<Model> measure) {
        return new Outcome(name, Double.NEGATIVE_INFINITY, trial -> measure.of(trial.model));
    }

    /** Returns any function of a sample's simulation, which goes at least until a time. */
    public static Outcome ofRun(String name, double until, Measure<Trajectory> measure) {
        return new Outcome(
                name,
                finite(until),
                false,
                trial -> measure.of(trial.trajectory()),
                measure instanceof Readout.Source declared ? declared : null);
    }

    /** Returns this outcome in a variant of each sample's model. */
    public Outcome under(Variant variant) {
        return new Outcome(
                this,
                name + " under " + variant.name(),
                origin + " under",
                trial -> measure.of(trial.under(variant)),
                Lists.append(variants, variant),
                runsUnder(variant));
    }

    /** Returns this outcome less that in a variant, sample by sample. */
    public Outcome avertedBy(Variant variant) {
        return new Outcome(
                this,
                name + " averted by " + variant.name(),
                origin + " averted",
                trial -> trial.difference(measure.of(trial), measure.of(trial.under(variant))),
                Lists.append(variants, variant),
                Stream.concat(runs.stream(), runsUnder(variant).stream()).toList());
    }

    /** Returns this outcome by another name. */
    public Outcome named(String other) {
        return new Outcome(this, other, origin, measure, variants, runs);
    }

    /** Returns the name. */
    public String name() {
        return name;
    }

    @Override
    public String toString() {
        return name;
    }

    boolean isLike(Outcome other) {
        return name.equals(other.name) && variants.equals(other.variants);
    }

    List<Object> traits(Model model) {
        return List.of(name, origin, until, Lists.map(variants, variant -> JobFingerprint.of(variant, model)));
    }

    boolean needsPath(double end) {
        return Double.isFinite(until) && !(instant && until == end);
    }

    List<List<Variant>> runs() {
        return runs;
    }

    Optional<Readout.Source> source() {
        return Optional.ofNullable(source);
    }

    double until() {
        return until;
    }

    double in(SampleRun trial) {
        double value = measure.of(trial);
        if (!Double.isFinite(value)) {
            throw Exceptions.notApplicable("'" + name + "' is " + value);
        }
        return value;
    }

    private List<List<Variant>> runsUnder(Variant variant) {
        return Lists.map(runs, chain -> Lists.prepend(variant, chain));
    }

    private static double finite(double time) {
        return Require.finite("the time of an outcome", time);
    }

    private static String span(double start, double end) {
        return " from " + Numbers.exact(start) + " to " + Numbers.exact(end);
    }
}
