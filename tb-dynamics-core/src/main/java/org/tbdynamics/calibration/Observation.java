package org.tbdynamics.calibration;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.calendar.Timeline;
import org.tbdynamics.internal.model.inputs.Timelines;
import org.tbdynamics.internal.ode.kernels.FlowSelector;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Flow;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.simulation.Trajectory;

/** A series of data, what in the model it measures, and its noise. Immutable. */
public final class Observation {
    /** How far rounding may make two periods overlap. */
    private static final double MAX_OVERLAP = 1e-9;

    /**
     * What is measured: an expression at a time, or a total over a period, times a factor in the middle of that period.
     *
     * @param period the length of the first period, or 0 for a value
     * @param timeline what gives the length of each period, or null if all are alike
     */
    record Quantity(
            Kind kind, String text, double period, @Nullable Timeline timeline, String factor) implements Serializable {
        enum Kind {
            VALUE,
            FLOW,
            INTO,
            INTEGRAL
        }

        /** Returns the length of the period that starts at a time. Days and months differ in length. */
        double period(double time) {
            return timeline == null ? period : timeline.length(time);
        }

        /** Returns what is integrated over a period, or nothing for a value. */
        Optional<Expression> integrand(Model model) {
            if (kind == Kind.VALUE || kind == Kind.INTEGRAL) {
                return kind == Kind.VALUE ? Optional.empty() : Optional.of(parse(model, text));
            }
            List<Expression> rates = model.flows().stream()
                    .filter(counted(model))
                    .map(Flow::rate)
                    .toList();
            if (rates.isEmpty()) {
                throw new TbDynamicsException("no flow enters a compartment named '" + Names.shorten(text) + "'");
            }
            return Optional.of(Expression.of(Operator.SUM, rates));
        }

        /** Returns what is evaluated at one time. */
        Expression instant(Model model) {
            return kind == Kind.VALUE ? parse(model, text).times(parse(model, factor)) : parse(model, factor);
        }

        double in(Trajectory run, double time) {
            double length = period(time);
            return run.value(factor, time + length / 2)
                    * switch (kind) {
                        case VALUE -> run.value(text, time);
                        case INTEGRAL -> run.integral(text, time, time + length);
                        case FLOW, INTO -> run.total(counted(run.model()), time, time + length);
                    };
        }

        private Predicate<Flow> counted(Model model) {
            return kind == Kind.FLOW ? FlowSelector.named(model, text) : FlowSelector.into(model, text);
        }

        private static Expression parse(Model model, String expression) {
            return Internals.structure(model).require(Expression.parse(expression));
        }
    }

    final String name;
    final Quantity quantity;
    final TimeSeries data;
    final Noise noise;

    private final boolean periodStated;

    private Observation(String name, Quantity quantity, TimeSeries data, Noise noise, boolean periodStated) {
        this.periodStated = periodStated;
        this.name = Objects.requireNonNull(name);
        this.quantity = quantity;
        this.data = Objects.requireNonNull(data);
        this.noise = Objects.requireNonNull(noise);
    }

    /** Takes data on a compartment or an expression at each time, such as a prevalence. */
    public static Observation value(String expression, TimeSeries data) {
        return of(Quantity.Kind.VALUE, expression, 0, data);
    }

    /**
     * Takes data on the total of a flow. The datum at time t is the total over the series' own period from t, or from t
     * to t + 1 if it has none, unless a {@link #period} is given.
     */
    public static Observation total(String flow, TimeSeries data) {
        return of(Quantity.Kind.FLOW, flow, 1, data);
    }

    /** Takes data on the {@link #total} of all flows into a compartment: for I, the new cases. */
    public static Observation totalInto(String compartment, TimeSeries data) {
        return of(Quantity.Kind.INTO, compartment, 1, data);
    }

    /** Takes data on the integral of an expression over each period, as for a {@link #total} of several flows. */
    public static Observation integral(String rate, TimeSeries data) {
        return of(Quantity.Kind.INTEGRAL, rate, 1, data);
    }

    /**
     * Sets the length of the period that starts at each time.
     *
     * @throws TbDynamicsException if this is not a total, or the length is not positive
     */
    public Observation period(double length) {
        if (quantity.kind == Quantity.Kind.VALUE || !(length > 0 && Double.isFinite(length))) {
            throw new TbDynamicsException("'" + name + "' cannot have a period of " + Numbers.exact(length)
                    + ": only a total has one, and it must be positive");
        }
        return new Observation(
                name, new Quantity(quantity.kind, quantity.text, length, null, quantity.factor), data, noise, true);
    }

    /**
     * Multiplies by an expression, such as the fraction that is reported. For a total it is taken in the middle of the
     * period.
     */
    public Observation scaledBy(String factor) {
        String product = Expression.parse(quantity.factor)
                .times(Expression.parse(factor))
                .toString();
        return new Observation(
                name,
                new Quantity(quantity.kind, quantity.text, quantity.period, quantity.timeline, product),
                data,
                noise,
                periodStated);
    }

    /** Makes it a rate per 100,000 of the population. */
    public Observation per100000() {
        return scaledBy("100000 / N");
    }

    /** Sets the noise, which is otherwise that of least squares. */
    public Observation noise(Noise other) {
        return new Observation(name, quantity, data, other, periodStated);
    }

    /** Sets the name by which results know the series, which is otherwise its expression, flow or compartment. */
    public Observation named(String other) {
        return new Observation(other, quantity, data, noise, periodStated);
    }

    @Override
    public String toString() {
        return name + ": " + data;
    }

    Observation withData(TimeSeries other) {
        return new Observation(name, quantity, other, noise, periodStated);
    }

    /** Throws for what a model cannot give, and totals that would overlap unasked. */
    void requireSound(Model model) {
        quantity.integrand(model);
        quantity.instant(model);
        if (quantity.kind != Quantity.Kind.VALUE
                && !periodStated
                && data.period().isPresent()) {
            throw new TbDynamicsException(
                    "the dates of '" + name + "' do not show what period each total covers; state the period");
        }
        double[] times = data.times();
        for (int i = 1; i < times.length && !periodStated; i++) {
            if (times[i] - times[i - 1] < quantity.period - MAX_OVERLAP) {
                throw new TbDynamicsException("'" + name + "' has data at t = " + Numbers.exact(times[i - 1]) + " and "
                        + Numbers.exact(times[i]) + ", so its totals are not over periods of 1; state the period");
            }
        }
    }

    private static Observation of(Quantity.Kind kind, String text, double period, TimeSeries data) {
        Timeline timeline = Timelines.of(data)
                .filter(dated -> kind != Quantity.Kind.VALUE && !dated.period().isZero())
                .orElse(null);
        double first = timeline == null ? period : timeline.length(data.times()[0]);
        return new Observation(
                text, new Quantity(kind, text, first, timeline, "1"), data, Noise.leastSquares(), timeline != null);
    }
}
