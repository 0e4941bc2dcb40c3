package org.tbdynamics.scenario;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.ode.lanes.Readout;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Flow;
import org.tbdynamics.model.Model;
import org.tbdynamics.simulation.Trajectory;

/**
 * The user's weights, which turn deaths and time spent ill into years.
 *
 * @param usualExpectancy the years lost by a death in a compartment that has no figure of its own
 * @param expectancies the years lost by a death, by compartment
 * @param disabilities the share of a year lost by a year in a compartment
 */
record HealthWeights(
        @Nullable Expression usualExpectancy,
        Map<String, Expression> expectancies,
        Map<String, Expression> disabilities) {
    static final HealthWeights NONE = new HealthWeights(null, Map.of(), Map.of());

    /** Weights may vary in time, so their ranges are checked at both ends of this many intervals. */
    private static final int INTERVALS = 32;

    /** Below this rate, rounding in the value of a discounted life is greater than the discount itself. */
    private static final double LEAST_DISCOUNT = 1e-9;

    private record Range(Expression weight, double greatest, String rule) {
        boolean admits(double value) {
            return value >= 0 && value <= greatest;
        }
    }

    HealthWeights expecting(Expression years) {
        return new HealthWeights(years, expectancies, disabilities);
    }

    HealthWeights expecting(Model model, String compartment, Expression years) {
        return new HealthWeights(usualExpectancy, put(expectancies, model, compartment, years), disabilities);
    }

    HealthWeights disabling(Model model, String compartment, Expression weight) {
        return new HealthWeights(usualExpectancy, expectancies, put(disabilities, model, compartment, weight));
    }

    List<Expression> expressions() {
        return Stream.of(
                        Stream.ofNullable(usualExpectancy),
                        expectancies.values().stream(),
                        disabilities.values().stream())
                .flatMap(part -> part)
                .distinct()
                .toList();
    }

    /** Returns the effects in years that these weights define, with their sum last if there are both. */
    List<Effect> effects() {
        boolean lost = usualExpectancy != null || !expectancies.isEmpty();
        if (disabilities.isEmpty()) {
            return lost ? List.of(Effect.YEARS_OF_LIFE_LOST) : List.of();
        }
        return lost
                ? List.of(Effect.YEARS_OF_LIFE_LOST, Effect.YEARS_LIVED_WITH_DISEASE, Effect.DALYS)
                : List.of(Effect.YEARS_LIVED_WITH_DISEASE);
    }

    /** Returns the years lost for each unit of time, each life's being discounted to the time of the death. */
    Expression lifeLost(Model model, Predicate<Flow> deaths, double discount) {
        if (usualExpectancy == null && expectancies.isEmpty()) {
            throw Exceptions.notApplicable("years of life lost need a life expectancy: call lifeExpectancy(years)");
        }
        List<Flow> flows = Lists.filter(model.flows(), deaths);
        for (String compartment : expectancies.keySet()) {
            if (flows.stream().noneMatch(flow -> flow.from().orElse("").equals(compartment))) {
                throw Exceptions.notApplicable("'" + compartment + "' has a life expectancy, but no flow from it is"
                        + " counted as deaths; name the flows with counting(Count.DEATHS, ..)");
            }
        }
        return Expression.of(
                Operator.SUM, Lists.map(flows, flow -> flow.rate().times(annuity(expectancy(flow), discount))));
    }

    /** Returns the years lived with disease for each unit of time. */
    Expression livedWithDisease() {
        if (disabilities.isEmpty()) {
            throw Exceptions.notApplicable(
                    "years lived with disease need weights: call disabilityWeight(compartment, weight)");
        }
        return Expression.of(
                Operator.SUM,
                Lists.map(disabilities.entrySet(), entry -> entry.getValue().times(Expression.named(entry.getKey()))));
    }

    /** Throws if a weight leaves its range between two times of a run. */
    void requireInRange(Trajectory run, double first, double last) {
        for (Range range : ranges()) {
            String weight = range.weight.toString();
            for (double time : checkedTimes(first, last)) {
                double value = run.value(weight, time);
                if (!range.admits(value)) {
                    throw new TbDynamicsException(range.rule + ", but '" + weight + "' is " + Numbers.brief(value)
                            + " at t = " + Numbers.brief(time));
                }
            }
        }
    }

    /** Returns the same checks as readouts, which are 0 if they pass and NaN if not. */
    List<Readout> rangeChecks(double first, double last) {
        return Lists.map(
                ranges(),
                range -> new Readout.Combined(
                        Arrays.stream(checkedTimes(first, last))
                                .limit(range.weight.names().isEmpty() ? 1 : Long.MAX_VALUE)
                                .<Readout>mapToObj(time -> new Readout.Value(range.weight, time))
                                .toList(),
                        values -> Arrays.stream(values).allMatch(range::admits) ? 0 : Double.NaN));
    }

    private List<Range> ranges() {
        return Stream.concat(
                        Stream.concat(expectancies.values().stream(), Stream.ofNullable(usualExpectancy))
                                .map(years -> new Range(
                                        years, Double.MAX_VALUE, "a life expectancy must be finite and not negative")),
                        disabilities.values().stream()
                                .map(weight -> new Range(weight, 1, "a disability weight must lie in [0, 1]")))
                .distinct()
                .toList();
    }

    private static double[] checkedTimes(double first, double last) {
        return NumberArrays.tabulate(INTERVALS + 1, i -> Math.min(last, first + (last - first) * i / INTERVALS));
    }

    private Expression expectancy(Flow death) {
        Expression years = death.from().map(expectancies::get).orElse(usualExpectancy);
        if (years == null) {
            throw Exceptions.notApplicable("the deaths from '" + death.from().orElse(death.name())
                    + "' have no life expectancy; give them one, or call lifeExpectancy(years) for all the rest");
        }
        return years;
    }

    /** Returns the integral of (1 + r)^-s over the years s that are left. */
    private static Expression annuity(Expression years, double discount) {
        return discount < LEAST_DISCOUNT
                ? years
                : Expression.of(1)
                        .minus(Expression.of(1 + discount).pow(years.negate()))
                        .times(Expression.of(1 / Math.log(1 + discount)));
    }

    private static Map<String, Expression> put(
            Map<String, Expression> weights, Model model, String compartment, Expression weight) {
        Map<String, Expression> changed = new LinkedHashMap<>(weights);
        for (String member : Internals.structure(model).vocabulary().members(compartment)) {
            if (model.reservoirs().contains(member) || model.counters().contains(member)) {
                throw new TbDynamicsException("'" + member + "' holds no people, so it can have no weight");
            }
            changed.put(member, weight);
        }
        return Collections.unmodifiableMap(changed);
    }
}
