package org.tbdynamics.reproduction;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.math.solve.ThresholdSearch;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.periodic.PeriodicR0;
import org.tbdynamics.internal.periodic.Periodicity;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * How a periodic R0 depends on a parameter. A parameter that is the period or the frequency takes the period with it.
 *
 * <p>R0 = 1 / x solves f(x, p) = 0, where f is the logarithm of the monodromy matrix's radius. Its elasticity is
 * therefore (p df/dp) / (x df/dx). Both are extrapolated differences, in which the disease-free state is found anew, so
 * they include its change, and that of the times of pulses and steps. For one thread.
 */
final class PeriodicSensitivity {
    /** The relative steps of the differences, of which the first that gives a consistent derivative is used. */
    private static final double[] STEPS = {7e-4, 7e-5, 7e-6, 7e-7};

    /** The second step over the first. It is irrational, so that a phase cannot move by whole periods in both. */
    private static final double RATIO = (1 + Math.sqrt(5)) / 2;

    /** Differences of the second order that agree to this extrapolate to about its square. */
    private static final double CONSISTENT = 3e-5;

    /** An elasticity below this is noise, and strains whose numbers agree to it tie. */
    private static final double RESOLUTION = 1e-8;

    /** Strains that tie have a common elasticity if theirs agree to this. */
    private static final double TIE_TOLERANCE = 1e-6;

    /** R0 must be this close to 1 at a critical value. */
    private static final double CRITICAL_TOLERANCE = 1e-6;

    /** How far the search for a critical value goes in turn, in multiples of the parameter. Far values are stiff. */
    private static final double[] REACHES = {1, 30, 1e3, 1e6};

    /** The greatest factor by which that search changes the period. */
    private static final double MAX_STRETCH = 1e3;

    private final PeriodicLinearisation base;

    /** For each block that has the largest R0: f at its root, which is nearly 0, and x df/dx. */
    private record Root(PeriodicR0.Block block, double value, double slope) {}

    private final Lazy<List<Root>> roots = new Lazy<>(this::dominant);

    PeriodicSensitivity(PeriodicLinearisation base) {
        this.base = base;
    }

    /** Returns the elasticities of all parameters but those that cannot change while the model stays periodic. */
    Map<String, Double> elasticities() {
        Map<String, Double> all = new LinkedHashMap<>();
        for (String name : Internals.structure(base.model).vocabulary().parameters()) {
            if (base.model.parameter(name).value() == 0 || power(name).isPresent()) {
                all.put(name, elasticity(name));
            }
        }
        return Collections.unmodifiableMap(all);
    }

    double elasticity(String name) {
        double value = base.model.parameter(name).value();
        List<Root> tied = roots.get();
        if (value == 0) {
            return 0;
        }
        int power = requirePower(name);
        double[] found = NumberArrays.map(tied, root -> {
            DoubleUnaryOperator change = step ->
                    at(name, value * (1 + step), power).number.logRadius(root.block, 1 / root.block.r0()) - root.value;
            return derivative(name, change, root.slope) / root.slope;
        });
        if (Arrays.stream(found)
                .anyMatch(other -> Math.abs(other - found[0]) > TIE_TOLERANCE * (1 + Math.abs(other)))) {
            throw Exceptions.notApplicable("R0 has no derivative by '" + name + "', because " + tied.size()
                    + " strains tie for it; name one strain's compartments with infected(..)");
        }
        return Math.abs(found[0]) < RESOLUTION ? 0 : found[0];
    }

    /** Searches for where the Floquet exponent is 0, which takes one monodromy matrix where R0 takes several. */
    OptionalDouble criticalValue(String name, double minimum, double maximum) {
        double present = base.model.parameter(name).value();
        int power = requirePower(name);
        double start = Math.max(minimum, Math.min(maximum, present));
        double unit = start == 0 ? 1 : Math.abs(start);
        Exponent exponent = new Exponent(name, power, start);
        OptionalDouble found = OptionalDouble.empty();
        for (int i = 0; i < REACHES.length && found.isEmpty(); i++) {
            boolean whole = i == REACHES.length - 1 && Double.isFinite(maximum - minimum);
            double reach = whole ? maximum - minimum : REACHES[i] * unit;
            found = ThresholdSearch.of(
                    exponent::ratio, present, Math.max(minimum, start - reach), Math.min(maximum, start + reach));
        }
        if (found.isEmpty() && exponent.failure != null) {
            throw Exceptions.numericalFailure("no critical value of '" + name
                    + "' was found, but part of its range could not be tried, so narrow it: "
                    + exponent.failure.getMessage());
        }
        if (found.isPresent()
                && Math.abs(at(name, found.getAsDouble(), power).number.value() - 1) > CRITICAL_TOLERANCE) {
            throw Exceptions.numericalFailure("the critical value of '" + name + "' cannot be resolved near "
                    + Numbers.brief(found.getAsDouble()) + "; give a narrower range");
        }
        return found;
    }

    /** The Floquet exponent along a parameter. A failure may take a second, so no value beyond one is tried. */
    private final class Exponent {
        @Nullable
        TbDynamicsException failure;

        private final String name;
        private final int power;
        private final double start;
        private final Map<Double, Double> known = new HashMap<>();
        private double lowest = Double.NEGATIVE_INFINITY;
        private double highest = Double.POSITIVE_INFINITY;

        Exponent(String name, int power, double start) {
            this.name = name;
            this.power = power;
            this.start = start;
        }

        /** Returns a bounded number that is on the same side of 1 as R0, or NaN. */
        double ratio(double value) {
            return known.computeIfAbsent(value, this::compute);
        }

        private double compute(double value) {
            double stretch = power == 0 ? 1 : value / base.model.parameter(name).value();
            if (value <= lowest || value >= highest || !(stretch >= 1 / MAX_STRETCH && stretch <= MAX_STRETCH)) {
                return Double.NaN;
            }
            try {
                PeriodicLinearisation other = at(name, value, power);
                return 1 + Math.atan(other.number.logThreshold() * base.period / other.period);
            } catch (TbDynamicsException e) {
                if (e.reason() == TbDynamicsException.Reason.NUMERICAL_FAILURE) {
                    failure = e;
                    lowest = value < start ? value : lowest;
                    highest = value > start ? value : highest;
                }
                throw e;
            }
        }
    }

    private List<Root> dominant() {
        double r0 = base.number.value();
        if (r0 == 0) {
            throw Exceptions.notApplicable("R0 is 0, so it has no elasticities");
        }
        return Lists.map(Lists.filter(base.number.blocks(), block -> block.r0() >= (1 - RESOLUTION) * r0), block -> {
            double value = base.number.logRadius(block, 1 / block.r0());
            DoubleUnaryOperator change = step -> base.number.logRadius(block, (1 + step) / block.r0()) - value;
            return new Root(block, value, derivative("new infections", change, 0));
        });
    }

    private PeriodicLinearisation at(String name, double value, int power) {
        double period = base.period
                * (power == 0 ? 1 : Math.pow(value / base.model.parameter(name).value(), power));
        return base.of(base.model.with(name, value), Require.positive("the period", period));
    }

    private int requirePower(String name) {
        return power(name)
                .orElseThrow(() -> Exceptions.notApplicable("the model does not stay periodic if '" + name
                        + "' alone changes, so it has no periodic R0 then"));
    }

    /** Returns the power of a parameter to which the period is proportional, if the model stays periodic. */
    private OptionalInt power(String name) {
        ResolvedModel structure = Internals.structure(base.model);
        int index = structure.vocabulary().parameter(structure.vocabulary().ownValue(name));
        if (index < 0) {
            throw Exceptions.notApplicable("'" + name + "' is a table; multiply it by a parameter, and ask about that");
        }
        double[] parameters = Internals.parameters(base.model).clone();
        double factor = 1 + RATIO * STEPS[0];
        boolean zero = parameters[index] == 0;
        parameters[index] = zero ? factor : factor * parameters[index];
        return (zero ? IntStream.of(0) : IntStream.of(0, 1, -1))
                .filter(power -> Periodicity.of(structure).holds(parameters, base.period * Math.pow(factor, power)))
                .findFirst();
    }

    /** Returns the derivative at 0 of a function that is 0 there, to a fraction of itself and of a scale. */
    private static double derivative(String name, DoubleUnaryOperator change, double scale) {
        for (double step : STEPS) {
            double up = slope(change, step);
            double down = slope(change, -step);
            if (Double.isNaN(up) && Double.isNaN(down)) {
                continue;
            }
            double[] estimates = Double.isNaN(up)
                    ? oneSided(change, -step, down)
                    : Double.isNaN(down) ? oneSided(change, step, up) : central(change, step, up, down);
            if (estimates[1] <= CONSISTENT * (Math.abs(estimates[0]) + scale)) {
                return estimates[0];
            }
        }
        throw Exceptions.notApplicable("R0 has no derivative by '" + name + "'");
    }

    /** Returns the derivative, and a measure of its error that is also large at a kink. */
    private static double[] central(DoubleUnaryOperator change, double step, double up, double down) {
        double farUp = slope(change, RATIO * step);
        double farDown = slope(change, -RATIO * step);
        double near = (up + down) / 2;
        double far = (farUp + farDown) / 2;
        double kink = (RATIO * (up - down) - (farUp - farDown)) / (RATIO - 1);
        return new double[] {near + (near - far) / (RATIO * RATIO - 1), Math.abs(near - far) + Math.abs(kink)};
    }

    /** Does the same for a parameter at the end of its range, by Neville's scheme. */
    private static double[] oneSided(DoubleUnaryOperator change, double step, double first) {
        double second = slope(change, RATIO * step);
        double third = slope(change, RATIO * RATIO * step);
        double near = first + (first - second) / (RATIO - 1);
        double far = second + (second - third) / (RATIO - 1);
        return new double[] {near + (near - far) / (RATIO * RATIO - 1), 10 * Math.abs(near - far)};
    }

    /** Returns the slope of a secant, or NaN if the model does not allow that value. */
    private static double slope(DoubleUnaryOperator change, double step) {
        try {
            return change.applyAsDouble(step) / step;
        } catch (TbDynamicsException e) {
            if (e.reason() == TbDynamicsException.Reason.INVALID_INPUT) {
                return Double.NaN;
            }
            throw e;
        }
    }
}
