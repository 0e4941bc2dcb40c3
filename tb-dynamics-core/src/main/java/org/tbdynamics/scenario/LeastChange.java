package org.tbdynamics.scenario;

import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.math.solve.ThresholdSearch;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;

/**
 * Searches for the least change in one parameter that meets a target in its year, as in {@code
 * LeastChange.of(comparison, scenario, target).set("r", 1, 5).run()}. Immutable.
 */
public final class LeastChange {
    /** The search aims this far inside the target, so that the value returned does meet it. */
    private static final double MARGIN = 1e-7;

    /**
     * What the search found.
     *
     * @param scaled whether the value is a factor on the parameter
     * @param value the parameter's new value or the factor, or empty if none in the range meets the target
     */
    public record Result(String parameter, boolean scaled, Target target, OptionalDouble value) {
        @Override
        public String toString() {
            return value.isPresent()
                    ? parameter + (scaled ? " times " : " = ") + Numbers.brief(value.getAsDouble())
                            + " meets the target " + target
                    : "no value of " + parameter + " in its range meets the target " + target;
        }
    }

    private record Range(String parameter, boolean scaled, double minimum, double maximum) {}

    private final Comparison comparison;
    private final Scenario context;
    private final Target target;
    private final @Nullable Range range;

    private LeastChange(Comparison comparison, Scenario context, Target target, @Nullable Range range) {
        this.comparison = comparison;
        this.context = context;
        this.target = target;
        this.range = range;
    }

    /**
     * Starts to set up a search.
     *
     * @param comparison gives the model, the start and the counts; its own scenarios play no part
     * @param context gives the timing of the change, and any other changes that are made as well
     */
    public static LeastChange of(Comparison comparison, Scenario context, Target target) {
        return new LeastChange(
                Objects.requireNonNull(comparison),
                Objects.requireNonNull(context),
                Objects.requireNonNull(target),
                null);
    }

    /** Searches a range for the value of a parameter that is nearest to the model's own. */
    public LeastChange set(String parameter, double minimum, double maximum) {
        Parameter declared = comparison.model.parameter(parameter);
        if (declared.series().isPresent()) {
            throw variesInTime(parameter);
        }
        if (minimum < declared.minimum() || maximum > declared.maximum()) {
            throw new TbDynamicsException("cannot search '" + parameter + "' from " + Numbers.exact(minimum) + " to "
                    + Numbers.exact(maximum) + ": the range must be within the parameter's own");
        }
        return over(parameter, false, minimum, maximum);
    }

    /** Searches a range for the factor on a parameter that is nearest to 1. The parameter may follow a table. */
    public LeastChange scale(String parameter, double minimum, double maximum) {
        return over(parameter, true, minimum, maximum);
    }

    /**
     * Runs the search.
     *
     * @throws TbDynamicsException if no parameter was chosen, or none of the values tried meets the target and some
     *     could not be run
     */
    public Result run() {
        if (range == null) {
            throw new TbDynamicsException("the search needs a parameter: call set(..) or scale(..)");
        }
        return search(range.parameter, range.scaled, range.minimum, range.maximum);
    }

    private LeastChange over(String parameter, boolean scaled, double minimum, double maximum) {
        if (range != null) {
            throw new TbDynamicsException("a search changes one parameter, and this one has '" + range.parameter + "'");
        }
        if (!(minimum < maximum && Double.isFinite(maximum - minimum))) {
            throw new TbDynamicsException("cannot search '" + parameter + "' from " + Numbers.exact(minimum) + " to "
                    + Numbers.exact(maximum) + ": the range must be finite, the lower end first");
        }
        if (context.changes.stream().anyMatch(change -> change.parameter().equals(parameter))) {
            throw new TbDynamicsException("scenario '" + context.name() + "' already changes '" + parameter + "'");
        }
        return new LeastChange(comparison, context, target, new Range(parameter, scaled, minimum, maximum));
    }

    /** Returns the value that the change replaces, which an earlier scenario may have set. */
    private double inForce(String parameter, Scenario.Timing timing) {
        Model model = comparison.model;
        double[] state = model.initialState().toArray();
        double value = model.state(timing.start(), state).value(parameter);
        double end = Math.max(timing.start(), comparison.end(target));
        if (value != model.state(end, state).value(parameter)) {
            throw variesInTime(parameter);
        }
        return value;
    }

    private static TbDynamicsException variesInTime(String parameter) {
        return new TbDynamicsException("'" + parameter
                + "' varies in time, so no one value leaves it unchanged; search for a factor with scale(..)");
    }

    private Result search(String parameter, boolean scaled, double minimum, double maximum) {
        Scenario scenario = scaled ? context.scale(parameter, minimum) : context.set(parameter, minimum);
        int change = context.changes.size();
        double present =
                scaled ? 1 : inForce(parameter, scenario.changes.get(change).timing());
        Model changed = scenario.applyTo(comparison.model);
        String amount = ScheduledModel.of(comparison.model, scenario).amount(change);
        double end = comparison.end(target);
        Projection baseline = comparison.project(context, comparison.model, end, null);
        DoubleUnaryOperator ratio = value -> target.ratio(
                comparison.project(scenario, changed.with(amount, value), end, baseline), baseline, target.year());
        double start = Math.max(minimum, Math.min(maximum, present));
        OptionalDouble least = ratio.applyAsDouble(start) <= 1
                ? OptionalDouble.of(start)
                : ThresholdSearch.below(value -> ratio.applyAsDouble(value) + MARGIN, present, minimum, maximum);
        return new Result(parameter, scaled, target, least);
    }
}
