package org.tbdynamics.internal.model.declaration;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.compiler.ir.PiecewisePolynomial;
import org.tbdynamics.internal.util.text.Numbers;

/** A parameter and its closed range. A constant has one value, no times and no interpolant. */
public record ParameterDeclaration(
        String name,
        String description,
        double minimum,
        double maximum,
        @Nullable Interpolant interpolant,
        List<Double> times,
        List<Double> values)
        implements Serializable {

    /** Returns a constant with no description and no bounds. */
    public static ParameterDeclaration of(String name, double value) {
        return new ParameterDeclaration(
                name, "", Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, null, List.of(), List.of(value));
    }

    /** Returns a copy that is constant. */
    public ParameterDeclaration with(double value) {
        return new ParameterDeclaration(name, description, minimum, maximum, null, List.of(), List.of(value));
    }

    /** Returns a copy that varies in time. */
    public ParameterDeclaration with(Interpolant method, List<Double> newTimes, List<Double> newValues) {
        return new ParameterDeclaration(name, description, minimum, maximum, method, newTimes, newValues);
    }

    /** Returns a copy with another name. */
    public ParameterDeclaration named(String other) {
        return new ParameterDeclaration(other, description, minimum, maximum, interpolant, times, values);
    }

    /** Returns a copy with another description. */
    public ParameterDeclaration describedAs(String text) {
        return new ParameterDeclaration(
                name, Objects.requireNonNull(text), minimum, maximum, interpolant, times, values);
    }

    /** Returns a copy with another range. */
    public ParameterDeclaration within(double lower, double upper) {
        return new ParameterDeclaration(name, description, lower, upper, interpolant, times, values);
    }

    /** Returns the function of time, unless the parameter is constant. */
    public Optional<PiecewisePolynomial> table() {
        return Optional.ofNullable(interpolant)
                .map(method -> method.table(Doubles.array(times), Doubles.array(values)));
    }

    /** Returns whether a value is finite and in range. */
    public boolean admits(double candidate) {
        return Double.isFinite(candidate) && candidate >= minimum && candidate <= maximum;
    }

    /** Reports a value that the parameter cannot take, and returns whether it can. */
    public boolean check(double candidate, Consumer<String> problems) {
        if (admits(candidate)) {
            return true;
        }
        String requirement = Double.isFinite(candidate)
                ? "lie in [" + Numbers.exact(minimum) + ", " + Numbers.exact(maximum) + "]"
                : "be a finite number";
        problems.accept("parameter '" + name + "' is " + Numbers.exact(candidate) + " but must " + requirement);
        return false;
    }
}
