package org.tbdynamics.scenario;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.calibration.Posterior;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.inputs.Inputs;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.uncertainty.Sensitivity;

/** Runs scenarios beside the unchanged model, and compares what they avert, meet and cost. Immutable. */
public final class Comparison {
    /**
     * The run starts at the time given, or at 0 if that is NaN; totals and costs are those from {@code counted} until
     * {@code until}.
     */
    record Horizon(double given, double counted, double until) {
        double from() {
            return Double.isNaN(given) ? 0 : given;
        }
    }

    final Model model;
    final Horizon horizon;
    final Costing costing;
    final Map<Count, List<String>> named;
    private final List<Scenario> scenarios;
    private final List<Target> targets;

    private Comparison(
            Model model,
            Horizon horizon,
            Costing costing,
            Map<Count, List<String>> named,
            List<Scenario> scenarios,
            List<Target> targets) {
        this.model = model;
        this.horizon = horizon;
        this.costing = costing;
        this.named = named;
        this.scenarios = scenarios;
        this.targets = targets;
    }

    /** Takes the model as it is for the baseline, starting at time 0. */
    public static Comparison of(Model model) {
        return new Comparison(
                Objects.requireNonNull(model),
                new Horizon(Double.NaN, Double.NaN, Double.NaN),
                Costing.NONE,
                Map.of(),
                List.of(),
                List.of());
    }

    /**
     * Adds scenarios.
     *
     * @throws TbDynamicsException if two have the same name
     */
    public Comparison with(Scenario... more) {
        List<Scenario> all =
                Stream.concat(scenarios.stream(), Arrays.stream(more)).toList();
        Set<String> names = new HashSet<>(Set.of(Projections.BASELINE));
        all.stream().filter(scenario -> !names.add(scenario.name())).findFirst().ifPresent(twice -> {
            throw new TbDynamicsException("there is already a scenario named '" + twice.name() + "'");
        });
        return new Comparison(model, horizon, costing, named, all, targets);
    }

    /** Sets the time at which the initial state holds. */
    public Comparison from(double time) {
        return over(new Horizon(finite(time), horizon.counted, horizon.until));
    }

    /** Counts totals and costs only from a later time, to which costs are also discounted. */
    public Comparison countingFrom(double time) {
        return over(new Horizon(horizon.given, finite(time), horizon.until));
    }

    /** Sets the time at which the counting ends. The runs go on as far as the targets need. */
    public Comparison until(double time) {
        return over(new Horizon(horizon.given, horizon.counted, finite(time)));
    }

    /** Names the flows of a count, instead of inferring them. */
    public Comparison counting(Count count, String flow, String... others) {
        Map<Count, List<String>> changed = new HashMap<>(named);
        changed.put(
                count,
                Stream.concat(Stream.of(flow), Arrays.stream(others))
                        .map(name -> CountedFlows.requireFlow(model, name))
                        .toList());
        return new Comparison(model, horizon, costing, Map.copyOf(changed), scenarios, targets);
    }

    /** Adds targets. */
    public Comparison targets(Target... more) {
        return targets(List.of(more));
    }

    /** Adds targets, such as {@link Target#endTb}. */
    public Comparison targets(List<Target> more) {
        List<Target> all =
                Stream.concat(targets.stream(), more.stream()).distinct().toList();
        return new Comparison(model, horizon, costing, named, scenarios, all);
    }

    /** Adds a cost for each unit of time, which is an expression, to the baseline and every scenario. */
    public Comparison cost(String perUnitTime) {
        return costed(costing.plus(expression(perUnitTime)));
    }

    /** Adds a cost for each person whom a flow moves, to the baseline and every scenario. */
    public Comparison costPer(String flow, double amount) {
        CountedFlows.requireFlow(model, flow);
        return costed(costing.plus(Expression.of(finite(amount))
                .times(CountedFlows.rate(model, candidate -> candidate.name().equals(flow)))));
    }

    /** Discounts costs, and the effects that they are set against, at a yearly rate such as 0.03. */
    public Comparison discount(double rate) {
        if (!(rate >= 0 && rate < 1)) {
            throw new TbDynamicsException(
                    "the discount rate must lie in [0, 1), as 0.03 does for 3%; not " + Numbers.exact(rate));
        }
        return costed(new Costing(costing.rates(), rate, costing.weights(), costing.resolution()));
    }

    /**
     * Lets the ranking take two extra costs, or two effects averted, as equal if they differ by less than this
     * fraction, as it should if the scenarios come from a search. Of two equal scenarios the first is preferred.
     *
     * @throws TbDynamicsException unless the fraction lies in [0, 1)
     */
    public Comparison tiesWithin(double fraction) {
        if (!(fraction >= 0 && fraction < 1)) {
            throw new TbDynamicsException("the fraction for ties must lie in [0, 1); not " + Numbers.exact(fraction));
        }
        return costed(new Costing(costing.rates(), costing.discount(), costing.weights(), fraction));
    }

    /**
     * Sets the years of life that a death takes, as an expression such as {@code "30"} or a parameter's name. The years
     * are discounted, and count in full even if they reach beyond the end. Time must be in years.
     */
    public Comparison lifeExpectancy(String years) {
        return costed(costing.weighing(costing.weights().expecting(expression(years))));
    }

    /**
     * Sets the years of life that a death takes in a compartment, or in all its strata, in place of the general figure
     * and of any earlier one.
     */
    public Comparison lifeExpectancy(String compartment, String years) {
        return costed(costing.weighing(costing.weights().expecting(model, compartment, expression(years))));
    }

    /**
     * Sets the share of a healthy year, from 0 to 1, that is lost by a year in a compartment, or in all its strata. It
     * is an expression, and replaces any earlier one. Compartments with no weight lose nothing.
     */
    public Comparison disabilityWeight(String compartment, String weight) {
        return costed(costing.weighing(costing.weights().disabling(model, compartment, expression(weight))));
    }

    /**
     * Runs the baseline and every scenario.
     *
     * @throws TbDynamicsException if there is no end, a scenario or a target does not suit the times, or a run fails
     */
    public Projections run() {
        if (!(horizon.from() <= counted() && counted() < horizon.until)) {
            throw new TbDynamicsException(
                    Double.isNaN(horizon.until)
                            ? "a comparison needs an end: call until(time)"
                            : "cannot start at " + Numbers.exact(horizon.from()) + " and count from "
                                    + Numbers.exact(counted()) + " until " + Numbers.exact(horizon.until));
        }
        double end = Math.max(
                horizon.until, targets.stream().mapToDouble(this::end).max().orElse(horizon.until));
        if (Double.isNaN(horizon.given) && Inputs.looksLikeAYear(horizon.until)) {
            throw new TbDynamicsException("the end, " + Numbers.exact(horizon.until)
                    + ", looks like a calendar year, but the runs would start at 0; say when the initial "
                    + "state holds, with from(time)");
        }
        for (Scenario scenario : scenarios) {
            scenario.courses.forEach(course -> course.requireWithin(scenario, horizon.from(), end));
            if (!scenario.changes.isEmpty()
                    && scenario.changes.stream()
                            .allMatch(change -> change.timing().start() >= end)) {
                throw new TbDynamicsException("scenario '" + scenario.name()
                        + "' changes nothing before the runs end at " + Numbers.exact(end));
            }
        }
        Projection baseline = project(Scenario.named(Projections.BASELINE), model, end, null);
        Stream<Projection> others =
                scenarios.stream().map(scenario -> project(scenario, scenario.applyTo(model), end, baseline));
        return new Projections(this, Lists.prepend(baseline, others.toList()), targets);
    }

    /**
     * Runs the baseline and every scenario in each sample, for their costs and one effect. A time given with {@link
     * #from} replaces the samples' own.
     *
     * @throws TbDynamicsException if {@link #run} would, there is no scenario or no cost, the effect lacks its flows or
     *     weights, the samples are of another model, or they all fail
     */
    public Decision runOver(Sensitivity samples, Effect effect) {
        return new SampledComparison(this, effect).over(samples);
    }

    /**
     * Runs the baseline and every scenario in each draw of a posterior, from the initial state that the fit gives it.
     *
     * @throws TbDynamicsException as {@link #runOver(Sensitivity, Effect)} does, or if the fit starts at another time
     */
    public Decision runOver(Posterior posterior, Effect effect) {
        return new SampledComparison(this, effect).over(posterior);
    }

    double counted() {
        return Double.isNaN(horizon.counted) ? horizon.from() : horizon.counted;
    }

    /** Returns the time to which a target needs the runs to go. */
    double end(Target target) {
        if (target.reference.orElse(target.year()) < horizon.from() || target.year() - horizon.from() > 1000) {
            throw new TbDynamicsException(
                    "the target '" + target + "' does not suit a run from t = " + Numbers.exact(horizon.from())
                            + "; start it, with from(year), in or before the target's first year");
        }
        return target.year() + 1.0;
    }

    Projection project(Scenario scenario, Model changed, double end, @Nullable Projection baseline) {
        Simulation simulation = Simulation.of(changed).from(horizon.from()).until(end);
        return new Projection(this, scenario, simulation.run(), baseline);
    }

    private Comparison over(Horizon changed) {
        return new Comparison(model, changed, costing, named, scenarios, targets);
    }

    private Comparison costed(Costing changed) {
        return new Comparison(model, horizon, changed, named, scenarios, targets);
    }

    private Expression expression(String text) {
        return Internals.structure(model).require(Expression.parse(text));
    }

    private static double finite(double value) {
        return Require.finite("a time or a cost", value);
    }
}
