package org.tbdynamics.scenario;

import java.io.Serial;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.uncertainty.Variant;

/**
 * Named changes to a model's parameters, as in {@code Scenario.named("Scale-up").ramp(2025, 2030).scale("r", 1.5)}.
 * Each change and cost takes the timing given last before it. Immutable.
 */
public final class Scenario implements Variant {
    private static final long serialVersionUID = 1L;

    /** A change starts at one time and is complete at another, which may be the same. */
    record Timing(double start, double end) implements Serializable {
        @Override
        public String toString() {
            return start == end
                    ? "from " + Numbers.brief(start)
                    : "between " + Numbers.brief(start) + " and " + Numbers.brief(end);
        }
    }

    record Change(String parameter, double amount, boolean scales, Timing timing) implements Serializable {
        @Override
        public String toString() {
            return parameter + (scales ? " times " : " to ") + Numbers.brief(amount) + " " + timing;
        }
    }

    /** An amount for each unit of time from some time on, or once at that time. */
    record Cost(Expression amount, boolean once, double time) implements Serializable {}

    final List<Change> changes;
    final List<Cost> costs;
    final List<Course> courses;
    private final String name;
    private final @Nullable Timing timing;

    private Scenario(
            String name, @Nullable Timing timing, List<Change> changes, List<Cost> costs, List<Course> courses) {
        this.courses = courses;
        this.name = name;
        this.timing = timing;
        this.changes = changes;
        this.costs = costs;
    }

    /** Starts a scenario with no changes. */
    public static Scenario named(String name) {
        if (name.isBlank()) {
            throw new TbDynamicsException("a scenario's name cannot be blank");
        }
        return new Scenario(name, null, List.of(), List.of(), List.of());
    }

    /** Makes the changes that follow take effect at once at a time. */
    public Scenario from(double time) {
        return ramp(time, time);
    }

    /** Makes the changes that follow grow linearly from nothing at one time to their whole at another. */
    public Scenario ramp(double start, double end) {
        if (!(start <= end && Double.isFinite(end - start))) {
            throw new TbDynamicsException("scenario '" + name + "' cannot make a change from " + Numbers.exact(start)
                    + " to " + Numbers.exact(end));
        }
        return new Scenario(name, new Timing(start, end), changes, costs, courses);
    }

    /**
     * Moves a parameter to a value.
     *
     * @throws TbDynamicsException if no timing has been given
     */
    public Scenario set(String parameter, double value) {
        return change(parameter, value, false);
    }

    /** Multiplies a parameter, as the model and the earlier changes leave it, by a factor. */
    public Scenario scale(String parameter, double factor) {
        return change(parameter, factor, true);
    }

    /**
     * Makes a constant parameter take each value of a series from its time until the next. Before the first time it
     * keeps its own value, and the last value holds from then on. This needs no timing.
     *
     * @throws TbDynamicsException if the series is empty, or the scenario changes the parameter already
     */
    public Scenario follow(String parameter, TimeSeries values) {
        if (values.size() == 0) {
            throw new TbDynamicsException("'" + parameter + "' cannot follow an empty series");
        }
        if (follows(parameter) || changes.stream().anyMatch(change -> change.parameter.equals(parameter))) {
            throw new TbDynamicsException("scenario '" + name + "' already changes '" + parameter + "'");
        }
        return new Scenario(name, timing, changes, costs, Lists.append(courses, new Course(parameter, values)));
    }

    /** Adds a cost for each unit of time, which is an expression, from the start of the present timing on. */
    public Scenario cost(String perUnitTime) {
        return costing(Expression.parse(perUnitTime), false);
    }

    /** Adds a cost that is paid once, at the start of the present timing. */
    public Scenario setUpCost(double amount) {
        return costing(Expression.of(Require.finite("a set-up cost", amount)), true);
    }

    /** Returns the name. */
    @Override
    public String name() {
        return name;
    }

    /**
     * Returns the model with these changes. In expressions and outputs, a changed parameter r is the value in force at
     * the time. To {@code with}, {@code parameter}, priors and fits it is the value before the changes, which the model
     * lists as {@code r_before}, beside the amounts {@code r_change1}, {@code r_change2} and so on. Changes that the
     * model has from another scenario are kept, and all apply in order of time. A parameter that follows a series
     * becomes a table.
     */
    @Override
    public Model applyTo(Model model) {
        if (!changes.isEmpty()
                && changes.stream().noneMatch(change -> change.timing.equals(timing))
                && costs.stream().noneMatch(cost -> cost.time == timing().start)) {
            throw new TbDynamicsException("scenario '" + name + "' ends with a timing, " + timing
                    + ", that no change follows; put from(..) or ramp(..) before the changes that it is for");
        }
        Model following = model;
        for (Course course : courses) {
            following = course.applyTo(following);
        }
        return ScheduledModel.of(following, this).at(following);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Scenario that
                && name.equals(that.name)
                && Objects.equals(timing, that.timing)
                && changes.equals(that.changes)
                && costs.equals(that.costs)
                && courses.equals(that.courses);
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    @Override
    public String toString() {
        return name + ": "
                + (changes.isEmpty() && courses.isEmpty()
                        ? "no change"
                        : Stream.concat(courses.stream(), changes.stream())
                                .map(Object::toString)
                                .collect(Collectors.joining(", ")));
    }

    /** A scenario that was stored before there were courses has none. */
    @Serial
    private Object readResolve() {
        return new Scenario(name, timing, changes, costs, Objects.requireNonNullElse(courses, List.of()));
    }

    private boolean follows(String parameter) {
        return courses.stream().anyMatch(course -> course.parameter().equals(parameter));
    }

    private Scenario change(String parameter, double amount, boolean scales) {
        if (follows(parameter)) {
            throw new TbDynamicsException("scenario '" + name + "' already changes '" + parameter + "'");
        }
        Require.finite("a change to '" + parameter + "'", amount);
        Change change = new Change(parameter, amount, scales, timing());
        return new Scenario(name, timing, Lists.append(changes, change), costs, courses);
    }

    private Scenario costing(Expression amount, boolean once) {
        return new Scenario(
                name, timing, changes, Lists.append(costs, new Cost(amount, once, timing().start)), courses);
    }

    private Timing timing() {
        if (timing == null) {
            throw new TbDynamicsException(
                    "scenario '" + name + "' must say when it starts: call from(time) or ramp(start, end) first");
        }
        return timing;
    }
}
