package org.tbdynamics.model;

import java.io.Serial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.structure.Declarations;
import org.tbdynamics.internal.text.Numbers;

/** A named input of a model: a number, or a table of values over time. Immutable. */
public final class Parameter implements Serializable {
    @Serial
    private static final long serialVersionUID = 1L;

    private final String name;
    private final double value;
    private final @Nullable TimeSeries table;
    private final Interpolation interpolation;
    private final String description;
    private final double minimum;
    private final double maximum;

    Parameter(String name) {
        this(name, 0, null, Interpolation.STEP, "", Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    private Parameter(
            String name,
            double value,
            @Nullable TimeSeries table,
            Interpolation interpolation,
            String description,
            double minimum,
            double maximum) {
        this.name = name;
        this.value = value;
        this.table = table;
        this.interpolation = interpolation;
        this.description = description;
        this.minimum = minimum;
        this.maximum = maximum;
    }

    /** Returns the name. */
    public String name() {
        return name;
    }

    /**
     * Returns the value.
     *
     * @throws ModelException if the parameter varies in time
     */
    public double value() {
        if (table != null) {
            throw new ModelException("parameter '" + name + "' varies in time; ask for its value at a time");
        }
        return value;
    }

    /** Returns the value at a time. */
    public double valueAt(double time) {
        if (Double.isNaN(time)) {
            throw new ModelException("parameter '" + name + "' has no value at t = NaN");
        }
        return table == null ? value : interpolation.table(table).at(time);
    }

    /** Returns the table of values, if the parameter varies in time. */
    public Optional<TimeSeries> series() {
        return Optional.ofNullable(table);
    }

    /** Returns how the table is interpolated, if the parameter varies in time. */
    public Optional<Interpolation> interpolation() {
        return series().map(present -> interpolation);
    }

    /** Returns the description, which may be empty. */
    public String description() {
        return description;
    }

    /** Returns the least value allowed, which may be infinite. */
    public double minimum() {
        return minimum;
    }

    /** Returns the greatest value allowed, which may be infinite. */
    public double maximum() {
        return maximum;
    }

    @Override
    public String toString() {
        String shown = table == null
                ? Numbers.brief(value)
                : interpolation.name().toLowerCase(Locale.ROOT) + "(" + table + ")";
        return name + " = " + shown + (description.isEmpty() ? "" : "  (" + description + ")");
    }

    Parameter with(double constant) {
        return new Parameter(name, constant, null, interpolation, description, minimum, maximum);
    }

    Parameter with(TimeSeries series, Interpolation between) {
        return new Parameter(
                name,
                0,
                Objects.requireNonNull(series),
                Objects.requireNonNull(between),
                description,
                minimum,
                maximum);
    }

    Parameter describedAs(String text) {
        return new Parameter(name, value, table, interpolation, Objects.requireNonNull(text), minimum, maximum);
    }

    Parameter within(double least, double greatest) {
        return new Parameter(name, value, table, interpolation, description, least, greatest);
    }

    boolean admits(double candidate) {
        return Double.isFinite(candidate) && candidate >= minimum && candidate <= maximum;
    }

    /** Reports a value that the parameter cannot take, and returns whether it can. */
    boolean check(double candidate, Consumer<String> problems) {
        if (admits(candidate)) {
            return true;
        }
        String requirement = Double.isFinite(candidate)
                ? "lie in [" + Numbers.exact(minimum) + ", " + Numbers.exact(maximum) + "]"
                : "be a finite number";
        problems.accept("parameter '" + name + "' is " + Numbers.exact(candidate) + " but must " + requirement);
        return false;
    }

    Declarations.Input spelledOut() {
        return new Declarations.Input(
                name,
                description,
                minimum,
                maximum,
                table == null ? null : interpolation.name(),
                table == null ? List.of() : Arrays.stream(table.times()).boxed().toList(),
                table == null
                        ? List.of(value)
                        : Arrays.stream(table.values()).boxed().toList());
    }
}
