package org.tbdynamics.scenario;

import java.util.List;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.simulation.Trajectory;

/**
 * The costs that every strategy bears, how health is weighed, and how the future is discounted.
 *
 * @param rates amounts for each unit of time
 * @param discount the yearly rate r, by which an amount t years on counts (1 + r)^-t
 * @param resolution the fraction within which the ranking takes two extra costs or two effects as equal
 */
record Costing(List<Expression> rates, double discount, HealthWeights weights, double resolution) {
    static final Costing NONE = new Costing(List.of(), 0, HealthWeights.NONE, 0);

    Costing plus(Expression rate) {
        return new Costing(Lists.append(rates, rate), discount, weights, resolution);
    }

    Costing weighing(HealthWeights changed) {
        return new Costing(rates, discount, changed, resolution);
    }

    /** Returns an effect between two times, discounted to the first. */
    double effect(Effect effect, Trajectory run, CountedFlows tally, double first, double last) {
        if (weights.effects().contains(effect)) {
            weights.requireInRange(run, first, last);
        }
        return presentValue(run, rate(effect, run.model(), tally), first, first, last);
    }

    /** Returns the value at the first time of a rate that runs from a time until the last. */
    double presentValue(Trajectory run, Expression rate, double first, double from, double last) {
        Expression elapsed = Expression.named(ResolvedModel.TIME).minus(Expression.of(first));
        Expression discounted =
                discount == 0 ? rate : rate.times(Expression.of(1 + discount).pow(elapsed.negate()));
        return run.integral(discounted.toString(), Math.min(last, Math.max(first, from)), last);
    }

    double total(Scenario scenario, Trajectory run, double first, double last) {
        double total = presentValue(run, Expression.of(Operator.SUM, rates), first, first, last);
        for (Scenario.Cost cost : scenario.costs) {
            if (cost.once() && (cost.time() < first || cost.time() > last)) {
                throw new TbDynamicsException("the set-up cost of '" + scenario.name() + "' at "
                        + Numbers.exact(cost.time()) + " lies outside the time that is counted");
            }
            total += cost.once()
                    ? cost.amount().value() * Math.pow(1 + discount, first - cost.time())
                    : presentValue(run, cost.amount(), first, cost.time(), last);
        }
        return total;
    }

    private Expression rate(Effect effect, Model model, CountedFlows tally) {
        return switch (effect) {
            case INFECTIONS -> CountedFlows.rate(model, tally.of(Count.INFECTIONS));
            case CASES -> CountedFlows.rate(model, tally.of(Count.CASES));
            case DEATHS -> CountedFlows.rate(model, tally.of(Count.DEATHS));
            case YEARS_OF_LIFE_LOST -> weights.lifeLost(model, tally.of(Count.DEATHS), discount);
            case YEARS_LIVED_WITH_DISEASE -> weights.livedWithDisease();
            case DALYS -> rate(Effect.YEARS_OF_LIFE_LOST, model, tally).plus(weights.livedWithDisease());
        };
    }
}
