package org.tbdynamics.scenario;

import java.util.List;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.lanes.Readout;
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

    /** Returns what is read from a run for an {@link #effect}. It is NaN if a weight leaves its range. */
    Readout effect(Effect effect, Model model, CountedFlows tally, double first, double last) {
        Readout amount = discounted(rate(effect, model, tally), first, first, last);
        return weights.effects().contains(effect)
                ? Readout.sum(Lists.prepend(amount, weights.rangeChecks(first, last)), 0)
                : amount;
    }

    /** Returns the value at the first time of a rate that runs from a time until the last. */
    double presentValue(Trajectory run, Expression rate, double first, double from, double last) {
        return integrate(run, discounted(rate, first, from, last));
    }

    double total(Scenario scenario, Trajectory run, double first, double last) {
        double total = setUpCosts(scenario, first, last);
        for (Readout.Integral cost : runningCosts(scenario, first, last)) {
            total += integrate(run, cost);
        }
        return total;
    }

    /** Returns what is read from a run for its total cost. */
    Readout total(Scenario scenario, double first, double last) {
        return Readout.sum(List.copyOf(runningCosts(scenario, first, last)), setUpCosts(scenario, first, last));
    }

    private List<Readout.Integral> runningCosts(Scenario scenario, double first, double last) {
        return Lists.prepend(
                discounted(Expression.of(Operator.SUM, rates), first, first, last),
                scenario.costs.stream()
                        .filter(cost -> !cost.once())
                        .map(cost -> discounted(cost.amount(), first, cost.time(), last))
                        .toList());
    }

    private double setUpCosts(Scenario scenario, double first, double last) {
        double total = 0;
        for (Scenario.Cost cost : Lists.filter(scenario.costs, Scenario.Cost::once)) {
            if (cost.time() < first || cost.time() > last) {
                throw new TbDynamicsException("the set-up cost of '" + scenario.name() + "' at "
                        + Numbers.exact(cost.time()) + " lies outside the time that is counted");
            }
            total += cost.amount().value() * Math.pow(1 + discount, first - cost.time());
        }
        return total;
    }

    private Readout.Integral discounted(Expression rate, double first, double from, double last) {
        Expression elapsed = Expression.named(ResolvedModel.TIME).minus(Expression.of(first));
        return new Readout.Integral(
                discount == 0 ? rate : rate.times(Expression.of(1 + discount).pow(elapsed.negate())),
                Math.min(last, Math.max(first, from)),
                last);
    }

    private static double integrate(Trajectory run, Readout.Integral integral) {
        return run.integral(integral.rate().toString(), integral.start(), integral.end());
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
