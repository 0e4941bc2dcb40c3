package org.tbdynamics.scenario;

import java.util.ArrayList;
import java.util.Collection;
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
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lists;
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
        List<Expression> years = new ArrayList<>(expectancies.values());
        if (usualExpectancy != null) {
            years.add(usualExpectancy);
        }
        require(years, Double.MAX_VALUE, "a life expectancy must be finite and not negative", run, first, last);
        require(disabilities.values(), 1, "a disability weight must lie in [0, 1]", run, first, last);
    }

    private static void require(
            Collection<Expression> weights, double greatest, String rule, Trajectory run, double first, double last) {
        for (String weight :
                weights.stream().map(Expression::toString).distinct().toList()) {
            for (int i = 0; i <= INTERVALS; i++) {
                double time = Math.min(last, first + (last - first) * i / INTERVALS);
                double value = run.value(weight, time);
                if (!(value >= 0 && value <= greatest)) {
                    throw new TbDynamicsException(rule + ", but '" + weight + "' is " + Numbers.brief(value)
                            + " at t = " + Numbers.brief(time));
                }
            }
        }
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
